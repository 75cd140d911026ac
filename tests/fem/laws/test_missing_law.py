"""A result file that is opened without its user's law says what it leaves out."""

import json
import subprocess
import sys

import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.materials import Limits, Material, Strength
from models import SPAN, loaded, parabola, point, prestressed, tendon

OPEN = """
import json
from pathlib import Path
from matplotlib.text import Text
from fibrespan import fem

def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text))

results = fem.read_results("saved.h5")
answers = {kind: words(results.plot(kind)) for kind in ("overview", "history", "forces")}
answers |= {"summary": results.summary(), "warnings": results.report("report.html")}
print(json.dumps(answers | {"report": Path("report.html").read_text(encoding="utf-8")}))
"""


class Hookean(Material):
    E: Strength
    state_size = 1

    @property
    def initial_modulus(self):
        return self.E

    def limits(self):
        return Limits(rupture=0.1, rupture_in_compression=0.1)

    def update(self, strain, state):
        return self.E * strain, self.E, (strain,)


@pytest.mark.parametrize(("material", "probe"), [("elastic", "soffit"), ("strand", "pull")])
def test_the_summary_plots_and_report_say_what_is_left_out(material, probe, tmp_path):
    middle = {"member": "beam", "x": SPAN / 2}
    keys = prestressed(
        tendon("bonded", parabola(200)),
        loaded(point(SPAN / 2, fz=-100), days=10),
        probes={
            "moment": {"quantity": "My_total", **middle},
            "soffit": {"quantity": "stress", "z": 0, **middle},
            "pull": {"quantity": "force", "tendon": "cable", "x": SPAN / 2},
        },
        traffic={"truck": {"axles": [100], "member": "beam"}},
    )
    keys["materials"][material] = Hookean(E=keys["materials"][material]["E"])
    fem.Model(**keys).run().save(tmp_path / "saved.h5")
    opened = json.loads(subprocess.check_output([sys.executable, "-c", OPEN], cwd=tmp_path))

    probes = opened["summary"]["stages"][-1]["probes"]
    assert probes["moment"] == approx(100 * SPAN / 4) and probe not in probes
    missing = "this needs the law 'Hookean'"
    for warnings in (opened["summary"]["warnings"], opened["warnings"]):
        assert any(w.startswith(f"probes.{probe}: it is left out: {missing}") for w in warnings)
        assert any(w.startswith("tendons.cable: its force") for w in warnings) == (probe == "pull")
        assert any("'truck'" in w and missing in w for w in warnings)
    for kind in ("overview", "history"):
        omitted = opened[kind].partition("This plot has left out")[2].partition(":")[0]
        assert probe in omitted and missing in opened[kind]
    assert "the section" in opened["overview"].partition("left out")[2].partition(":")[0]
    assert "250000" in opened["forces"]
    assert "are left out: this needs the law" in opened["report"] and "250000" in opened["report"]
