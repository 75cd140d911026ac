"""Likely slips of unit are warned of, and what is too large is refused before it is made."""

import copy
from pathlib import Path

import pytest

from fibrespan import fem
from fibrespan.fem.model.limits import MOST

BEAM = {
    "units": {"length": "mm", "force": "kN", "stress": "MPa"},
    "materials": {
        "concrete": {"type": "concrete", "fc": 40},
        "strand": {"type": "strand", "fpu": 1860},
    },
    "sections": {
        "main": {"shape": "rectangle", "material": "concrete", "width": 400, "depth": 900}
    },
    "members": {"beam": {"start": [0, 0], "end": [12000, 0], "section": "main"}},
    "supports": {"root": {"member": "beam", "x": 0, "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}},
    "stages": [{"name": "load", "loads": [{"member": "beam", "qz": "-5 kN/m"}]}],
}
CABLE = {"type": "external", "member": "beam", "material": "strand", "area": 1000}
CABLE["points"] = [{"x": 0, "e": 0}, {"x": 12000, "e": 0}]
STRESSED = {"stages.0.stress": ["cable"]}
SPATIAL = {"members.beam.start": [0, 0, 0], "members.beam.end": [12000, 0, 0]}
TIP = {"member": "beam", "x": 12000}


def beam(changes):
    keys = copy.deepcopy(BEAM)
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        table = keys
        for step in steps:
            table = table[step]
        table[last] = value
    return fem.Model(**keys)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"materials.concrete": {"type": "elastic", "E": 30}}, "'E' of 30 MPa"),
        ({"materials.concrete": {"type": "elastic", "E": 30e6}}, "'E' of 3e+07 MPa"),
        ({"materials.concrete": {"type": "steel", "fy": 355, "E": 2.1e8}}, "far above"),
        ({"materials.concrete": {"type": "steel", "fy": 0.355}}, "'fy' of 0.355 MPa is far below"),
        ({"materials.concrete.density": 25}, "25 kg/m³"),
        ({"materials.concrete.alpha": 12}, "strain per kelvin"),
        ({"members.beam.end": [30, 0]}, "30 mm across"),
        ({"sections.main.width": 0.4, "sections.main.depth": 0.9}, "0.9 mm deep"),
        ({"stages.0.loads.0.qz": -5}, "'qz' of 5 kN/mm"),
        ({"stages.0.loads.0": TIP | {"fz": -50_000}}, "'fz' of 50000 kN"),
        (STRESSED | {"tendons": {"cable": CABLE | {"force": 18.6}}}, "1% of its strength"),
    ],
)
def test_a_slip_gives_one_warning(changes, said):
    (warning,) = beam(changes).check()
    assert said in warning


@pytest.mark.parametrize(
    "changes",
    [
        {},
        STRESSED | {"tendons": {"cable": CABLE | {"force": 1300}}},
        {"stages.0.loads.0.qz": -1, "stages.0.until": "failure"},
        {"materials.concrete": {"type": "elastic", "E": "8 GPa", "density": 420}},
    ],
)
def test_a_sound_model_gives_none(changes):
    assert beam(changes).check() == []


def test_a_dimensionless_model_is_only_warned():
    section = {"shape": "properties", "material": "concrete", "area": 1, "inertia": 1}
    changes = {"materials.concrete": {"type": "elastic", "E": 1}, "sections.main": section}
    changes |= {"members.beam.end": [1, 0], "units.force": "N", "geometry": "small"}
    results = beam(changes | {"stages.0.loads.0.qz": -8}).run()
    assert results.warnings
    assert results.value("uz", member="beam", x=1) == pytest.approx(-1)  # q·L⁴/(8·E·I)


BAR = {"material": "strand", "area": 1e-6, "z": 50, "count": 10**10}
MANY = [{"name": str(number), "steps": 100_000, "days": 600_000} for number in range(11)]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"members.beam.elements": 10**12}, "elements are beyond"),
        ({"members.beam.elements": 100_000, "sections.main.layers": 1000}, "fibres are beyond"),
        ({"members.beam.elements": 100_000, "stages.0.steps": 100_000}, "times steps are beyond"),
        ({"sections.main.layers": 10_000, "sections.main.columns": 1000}, "fibres in one shape"),
        ({"sections.main.bars": [BAR]}, "bars in one shape"),
        ({"stages": MANY}, "steps are beyond.*\n.*days are beyond"),
        ({"members.beam.hinges": [0.0] * 100_001}, "hinges: 100,001 entries"),
        ({"title": [[[0.0] * 1000] * 1000] * 1000}, "values are beyond"),
        ({"title": "x" * 10_001}, "characters"),
        ({"members.beam.end": [1e25, 0]}, "beyond 100,000 km"),
        (SPATIAL | {"stages.0.loads.0": TIP | {"mx": 1e25}}, "'mx'.*any real load"),
        (SPATIAL | {"stages.0.loads.0": TIP | {"mx": 1e13}}, "'mx'.*this structure could bear"),
    ],
)
def test_what_is_too_large_is_refused(changes, said):
    with pytest.raises(fem.InputError, match=said):
        beam(changes).check()


def test_the_largest_real_models_are_within_the_limits():
    assert beam({"members.beam.elements": 20_000, "stages.0.steps": 100}).check() == []
    assert beam({"stages.0.days": 36_500, "stages.0.steps": 6000}).check() == []


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.toml", "a." * 10**5 + "a = 1"), ("a.toml", "a = " + "[" * 10**5), ("a.json", "[" * 10**5)],
    ids=["dots", "toml", "json"],
)
def test_endless_nesting_is_refused(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(fem.InputError, match="limit of 20 levels"):
        fem.read_model(tmp_path / name)


def test_a_huge_file_is_refused(tmp_path):
    with (tmp_path / "a.toml").open("wb") as stream:
        stream.truncate(50_000_001)
    with pytest.raises(fem.InputError, match="limit of 50 MB"):
        fem.read_model(tmp_path / "a.toml")


@pytest.mark.parametrize(
    "unit", ["exit()", "__import__('os').getpid()", "9**9**9**9", "nan", "inf"]
)
def test_a_unit_is_never_evaluated(unit):
    with pytest.raises(fem.InputError, match=r"cannot read|unknown unit"):
        beam({"sections.main.width": f"1 {unit}"})


def test_the_manual_states_each_limit():
    page = (Path(__file__).resolve().parents[3] / "docs/reference/input.md").read_text("utf-8")
    assert not [what for what, most in MOST.items() if f"| {what} | {most:,} |" not in page]
