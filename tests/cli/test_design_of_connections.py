import json
import re
from pathlib import Path

import pytest

from fibrespan.fem.dowel import analyse_dowel

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/reference/design-formulas.md").read_text("utf-8")
FILES = {name: text for text, name in re.findall(r'```toml\n(formula = "(\w+)".*?)```', PAGE, re.S)}


def results_of(fibrespan, formula):
    Path("inputs.toml").write_text(FILES[formula])
    answer = json.loads(fibrespan("design", "inputs.toml", "--json").out)
    shown = fibrespan("design", "inputs.toml")
    assert (shown.code, answer["warnings"]) == (0, [])
    assert all(name in shown.out for name in (*answer["inputs"], *answer["results"]))
    return answer["results"]


def test_a_hole(fibrespan):
    assert results_of(fibrespan, "morishita")["strength"] == pytest.approx(355, abs=1)  # Table 10


def test_a_joint(fibrespan):
    results = results_of(fibrespan, "lopez_batiz")
    assert (results["interface"], results["stirrups"]) == pytest.approx((140, 280))


def test_a_dowel_is_as_in_python(fibrespan):
    beam = {
        "width": 300,
        "lever_arm": 320,
        "fc": 35.3,
        "bar_diameter": 22,
        "bar_count": 3,
        "fy": 392,
    }
    stirrups = {
        "stirrup_ratio": 0.006,
        "stirrup_fy": 295,
        "stirrup_spacing": 100,
        "first_stirrup": 30,
    }
    action, results = analyse_dowel(**beam, **stirrups), results_of(fibrespan, "dowel")
    assert results["splitting_length"] == pytest.approx(action.splitting_length)
    assert results["force"] == pytest.approx(action.force / 1000)


@pytest.mark.parametrize(
    ("formula", "old", "new", "code", "message"),
    [
        ("morishita", "fc = 42.5", "fc = 30", 0, "fc = 30 is outside"),
        ("morishita", '"morishita"', '"morisita"', 2, "did you mean 'morishita'"),
        ("morishita", "units =", "# =", 2, "the key 'units' is missing"),
        ("lopez_batiz", "width =", "# =", 2, "the key 'width' is missing"),
        ("lopez_batiz", '"45 deg"', "45", 2, "a bare angle is in radians"),
        ("dowel", "bar_count = 3", "bar_count = 2.5", 2, "bar_count: must be"),
    ],
)
def test_doubtful_inputs(fibrespan, formula, old, new, code, message):
    Path("inputs.toml").write_text(FILES[formula].replace(old, new))
    done = fibrespan("design", "inputs.toml")
    assert done.code == code and message in done.err


def test_a_model_is_not_a_file_of_inputs(fibrespan):
    done = fibrespan("design", ROOT / "examples/external_tendon.toml", "--formula", "morishita")
    assert done.code == 2 and "a file of its own inputs" in done.err
