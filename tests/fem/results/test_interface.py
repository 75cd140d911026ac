"""What the Python interface hands out: its names, its tables, and DataFrames in both directions."""

import numpy as np
import pytest
from girders_under_traffic import girder
from pytest import approx

from fibrespan import fem
from fibrespan.cli import main
from fibrespan.fem.api import tables
from models import INERTIA, SPAN, E, beam_r, parabola, prestressed, run, tendon

pandas = pytest.importorskip("pandas")
SAG = 100 * SPAN**3 / (48 * E * INERTIA)  # under 100 kN at the middle
PROBES = {"sag": {"quantity": "uz", "member": "beam", "x": SPAN / 2}}


@pytest.fixture(scope="module")
def beam():
    return run(beam_r(probes=PROBES))


def test_every_name_is_exported():
    assert set(tables.__all__) < set(fem.__all__)
    assert all(getattr(fem, name) for name in fem.__all__)
    assert not hasattr(fem, "Envelopes")


def test_the_version_is_that_of_the_command(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"fibrespan {fem.__version__}\n"


def test_results_as_a_dataframe(beam):
    frame = beam.to_dataframe("My", member="beam", x=["2.5 m", SPAN / 2])
    assert list(frame["My"]) == approx([50 * 2500, 100 * SPAN / 4])
    assert frame.attrs["units"] == {"time": "days", "x": "mm", "My": "kN*mm"}
    assert beam.to_dataframe()["sag"].iloc[-1] == approx(-SAG)
    assert list(beam.stage_table().to_dataframe()["load factor"]) == [1]
    assert "kind" in beam.event_table().to_dataframe()


@pytest.mark.parametrize("question", ["value", "history", "to_dataframe", "envelope"])
def test_a_misspelt_key_is_an_input_error(question):
    results = fem.Model(**girder([20])).run()
    with pytest.raises(fem.InputError, match="did you mean 'side'"):
        getattr(results, question)("My", member="beam", x=5, sid="after")


def test_the_tables_of_prestress():
    results = run(prestressed(tendon("bonded", parabola(200), 1000, friction=0.2)))
    losses = results.losses("cable").to_dataframe()
    assert losses.iloc[0, 1] == approx(1000)
    assert set(losses.attrs["units"].values()) == {"mm", "kN"}
    loads = results.equivalent_loads().to_dataframe()
    assert list(loads[["fx", "fz"]].sum()) == approx([0, 0], abs=1e-6)


def test_the_tables_of_traffic():
    results = fem.Model(**girder([20])).run()
    envelope = results.envelope("My", member="beam")
    assert isinstance(envelope.maximum, fem.Extreme)
    assert envelope.to_dataframe()["My"].max() == approx(100 * 20 / 4)
    line = results.influence_line("Rz", support="s0").to_dataframe()
    assert list(line.iloc[:, 1]) == approx(list(1 - line["x"] / 20), abs=1e-4)


def test_the_table_of_modes(beam):
    frame = beam.vibration(1, masses="load").to_dataframe()
    assert frame["period"][0] == approx(2 * np.pi * np.sqrt(SAG / 9806.65), rel=1e-3)
    assert frame.attrs["units"]["frequency"] == "Hz"


def with_units(frame, **units):
    frame.attrs["units"] = units
    return frame


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (np.array([[0, 0], [SAG, 125]]), {}),
        ([[0, 0], [SAG, 1.25]], {"against": "load factor"}),
        (np.array([[0, 0], [SAG / 1e3, 0.125]]), {"columns": ("sag [m]", "load [MN]")}),
        (pandas.DataFrame({"load [N]": [0, None, 125e3], "sag": [0, 1, SAG]}), {}),
        (with_units(pandas.DataFrame({"sag": [0, SAG], "load": [0, 125e3]}), load="N"), {}),
    ],
)
def test_a_measured_curve_that_is_a_quarter_stiffer(beam, data, options):
    errors = beam.compare(data, **options).to_dataframe()["error"]
    assert list(errors[:3]) == approx([-20, 0, -20], abs=1e-6)


@pytest.mark.parametrize("data", [np.zeros((4, 3)), np.arange(4.0), None])
def test_measured_data_of_another_shape_is_refused(beam, data):
    with pytest.raises(fem.InputError, match="two columns"):
        beam.compare(data)


def test_a_report_takes_a_dataframe(beam, tmp_path):
    frame = pandas.DataFrame({"load": [0, None, 125], "sag": [0, 1, SAG]})
    (warning,) = beam.report(tmp_path / "a.html", measured=frame)
    assert warning.code == "missing-readings"
    assert "Against the measured data" in (tmp_path / "a.html").read_text(encoding="utf-8")
