"""The report, CSV export and measured curves, on a simple beam with 100 kN at its middle."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from fibrespan import fem
from fibrespan.fem.output.report.checks import imbalances
from fibrespan.fem.output.report.equilibrium import balance
from models import INERTIA, SPAN, E, beam_r, loaded, point, run

SAG = 100 * SPAN**3 / (48 * E * INERTIA)
PROBES = {"sag": {"quantity": "uz", "member": "beam", "x": SPAN / 2}}
NAME = "=<script>$\\x$桁"


def test_a_report_marks_defaults_and_keeps_names_as_text(fibrespan, recwarn):
    keys = beam_r(title=NAME, probes=PROBES, stages=[loaded(point(SPAN / 2, fz=-100), name=NAME)])
    Path("a.json").write_text(json.dumps(keys))
    assert fibrespan("report", "a.json").code == 0
    page, model = Path("a.html").read_text(encoding="utf-8"), fem.Model(**keys)
    for text in (page, model._repr_html_(), model.run()._repr_html_()):
        assert (
            "<script" not in text
            and "&lt;script&gt;$\\x$桁" in text
            and "http" not in text.replace("http-equiv", "")
        )
    assert "0.2" in page and "†" in page and "250000" in page
    assert not [each for each in recwarn if "Glyph" in str(each.message)]


def test_the_equilibrium_check_sums_the_loads_and_sees_a_wrong_reaction():
    results = run(beam_r(stages=[loaded({"member": "beam", "qz": [0, -0.03]})]))
    found = balance(results.solution)
    assert found.loads[0, [0, 1], [2, 1]] == pytest.approx([-150e3, 150e3 * SPAN * 2 / 3])
    assert not imbalances(results.solution, found)
    results.solution.reader.records.reactions[:, 0] *= 1.03
    assert "out of balance" in imbalances(results.solution, balance(results.solution))[0]


def test_csv_has_both_sides_of_a_jump_and_keeps_names_as_text(fibrespan):
    run(beam_r(stages=[loaded(point(SPAN / 2, fz=-100), name=NAME)])).save("a.h5")
    assert fibrespan("export", "a.h5", "Vz", "My").code == 0
    rows = csv.DictReader(Path("a-results.csv").read_text(encoding="utf-8-sig").splitlines())
    middle = [row for row in rows if float(row["x [mm]"]) == SPAN / 2]
    assert [row["stage"] for row in middle] == [f"'{NAME}"] * 2
    values = [[float(row[key]) for key in ("Vz [kN]", "My [kN*mm]")] for row in middle]
    assert np.array(values) == pytest.approx(np.array([[50, 250_000], [-50, 250_000]]))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("load [kN],sag [mm]\n0,0\n125,{:.9f}", "utf-8-sig"),
        ("Versuch, Träger 1\r\n\r\nLast;Weg\r\nN;mm\r\n0;0\r\n;\r\n125.000,0;{:.9f}", "cp1252"),
        ("荷重（kN）\tたわみ（mm）\n0\t0\n125\t{:.9f}", "cp932"),
        ("sag,load factor\n0,0\n-{:.9f},1.25", "utf-16"),
    ],
)
def test_a_curve_that_is_a_quarter_stiffer_however_it_is_saved(tmp_path, text, encoding):
    sag = f"{SAG:.9f}".replace(".", "," if ";" in text else ".")
    (tmp_path / "a.csv").write_bytes(text.replace("{:.9f}", sag).encode(encoding))
    found = run(beam_r(probes=PROBES)).compare(tmp_path / "a.csv")
    assert [row[2] for row in found.figures.values()] == pytest.approx([-0.2, 0, -0.2], abs=1e-8)


@pytest.mark.parametrize(
    ("lines", "message"),
    [("1.234;5", "may be 1.234 or 1234"), ("1.5;2,5", "in one way"), ("n/a;2", "line 3")],
)
def test_a_doubtful_number_is_refused(tmp_path, lines, message):
    (tmp_path / "a.csv").write_text(f"load;sag\n0;0\n{lines}")
    with pytest.raises(fem.InputError, match=message):
        run(beam_r(probes=PROBES)).compare(tmp_path / "a.csv")
