"""Rods, tendons and bearings that go slack, and then catch the structure again."""

import math

import pytest
from pytest import approx

from fibrespan import fem
from models import (
    AREA,
    INERTIA,
    SPAN,
    E,
    along,
    beam_r,
    loaded,
    of_material,
    pin,
    point,
    prestressed,
    reaction,
    roller,
    run,
    straight,
    tendon,
    tension,
)

BAY, STOREY, DIAGONAL = 6000, 2500, 6500
WIND = 24
PULL = WIND * DIAGONAL / BAY
EULER = math.pi**2 * E * INERTIA / SPAN**2
GEOMETRIES = pytest.mark.parametrize("geometry", ["small", "large"])


def braced(*stages, storeys=1, rods=("rising", "falling"), **keys):
    """A pin-jointed frame with crossed rods that take no compression."""
    members = {}
    for storey in range(storeys):
        low, high = storey * STOREY, (storey + 1) * STOREY
        lines = {
            "left": ([0, low], [0, high]),
            "right": ([BAY, low], [BAY, high]),
            "floor": ([0, high], [BAY, high]),
            "rising": ([0, low], [BAY, high]),
            "falling": ([BAY, low], [0, high]),
        }
        for name in ("left", "right", "floor", *rods):
            start, end = lines[name]
            section = "rod" if name in rods else "post"
            line = {"start": start, "end": end, "section": section, "type": "truss"}
            members[f"{name}{storey}"] = line
    return {
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "materials": {
            "steel": {"type": "elastic", "E": 2e5},
            "rod": {"type": "multilinear", "points": [[-1, 0], [0.005, 1000]]},
        },
        "sections": {
            "post": {"shape": "rectangle", "material": "steel", "width": 100, "depth": 100},
            "rod": {"shape": "circle", "material": "rod", "diameter": 30},
        },
        "members": members,
        "supports": {
            "a": {"at": [0, 0], "fix": ["ux", "uz"]},
            "b": {"at": [BAY, 0], "fix": ["ux", "uz"]},
        },
        "stages": list(stages),
        **keys,
    }


def gravity(storeys=1, load=80, **keys):
    tops = ({"at": [x, storeys * STOREY], "fz": -load} for x in (0, BAY))
    return loaded(*tops, name="gravity", **keys)


def wind(size, name, storeys=1, **keys):
    return loaded({"at": [0, storeys * STOREY], "fx": size}, name=name, **keys)


def pulls(results, stage, storey=0):
    names = f"rising{storey}", f"falling{storey}"
    return [along(results, "N", 100, name, stage=stage) for name in names]


@GEOMETRIES
@pytest.mark.parametrize("steps", [None, 4])
@pytest.mark.parametrize("storeys", [1, 3])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_taut_rod_takes_the_wind_from_either_side(geometry, steps, storeys, sign):
    stages = (
        gravity(storeys, steps=steps),
        wind(sign * WIND, "there", storeys, steps=steps),
        wind(-2 * sign * WIND, "back", storeys, steps=steps),
    )
    results = run(braced(*stages, storeys=storeys, geometry=geometry))
    for storey in range(storeys):
        # The sway adds the weight times a drift of under 1 in 1000.
        assert pulls(results, "gravity", storey) == approx([0, 0], abs=0.1)
        assert pulls(results, "there", storey)[::sign] == approx([PULL, 0], rel=0.01)
        assert pulls(results, "back", storey)[::sign] == approx([0, PULL], rel=0.01)
    assert results.warnings == []


@GEOMETRIES
@pytest.mark.parametrize("steps", [None, 3])
def test_a_braced_frame_fails_when_its_rod_breaks(geometry, steps):
    stages = gravity(load=5), wind(WIND, "there"), wind(-1, "back", until="failure", steps=steps)
    results = run(braced(*stages, geometry=geometry))
    assert results.events[-1].kind == "rupture"
    strength = math.pi * 15**2 * BAY / DIAGONAL
    assert results.stages[-1].load_factor == approx(WIND + strength, rel=0.01)


@GEOMETRIES
def test_until_finds_a_force_in_a_rod_that_is_still_slack(geometry):
    probes = {"pull": {"quantity": "N", "member": "falling0", "x": 100}}
    back = wind(-1, "back", until={"probe": "pull", "value": PULL})
    results = run(braced(gravity(), wind(WIND, "there"), back, probes=probes, geometry=geometry))
    assert results.stages[-1].load_factor == approx(2 * WIND, rel=0.01)


def test_a_frame_with_one_rod_falls_over_when_that_goes_slack():
    stages = wind(WIND, "there"), gravity(), wind(-2 * WIND, "back")
    results = fem.Model(**braced(*stages, rods=["rising"])).run()
    assert (results.status, results.events[-1].kind) == ("stopped", "instability")
    assert results.stages[-1].load_factor == approx(0.5, abs=0.005)


def test_a_post_between_slack_rods_still_buckles():
    keys = braced(gravity(load=1, until="failure"))
    keys["members"]["left0"] |= {"type": "beam"}
    results = run(keys)
    assert results.events[-1].kind == "instability"
    euler = math.pi**2 * 200 * 100**4 / 12 / STOREY**2
    assert results.stages[0].load_factor == approx(euler, rel=0.01)


def test_rods_that_creep_of_the_posts_slackens_still_brace_the_frame():
    cool = ({"member": name, "temperature": -4} for name in ("rising0", "falling0"))
    stages = loaded(*cool), gravity(days=1000), wind(WIND, "there")
    keys = braced(*stages)
    creep = {"model": "table", "days": [1, 10, 100, 1000], "phi": [0.5, 2, 5, 9]}
    keys["materials"]["steel"] |= {"creep": creep}
    keys["materials"]["rod"] |= {"alpha": 1e-5}
    results = run(keys)
    assert pulls(results, "there") == approx([PULL, 0], rel=0.01)
    assert not any("buckle" in warning for warning in results.warnings)


@GEOMETRIES
def test_a_yielding_tie_tightens_a_slack_tendon(geometry):
    plastic = 0.02 * AREA
    warm = loaded({"tendon": "cable", "temperature": 200}, name="warm")
    pull = loaded(point(SPAN, fx=1.2 * plastic))
    keys = prestressed(tendon("external", straight(0), force=1), warm, pull, geometry=geometry)
    keys = of_material(keys, type="steel", fy=20, density=0)
    results = run(of_material(keys, "strand", type="elastic", E=2e5, alpha=1e-5))
    assert tension(results, 0, stage="warm") == 0
    assert tension(results, 0) == approx(0.2 * plastic)


def stop(x, one_way, gap):
    spring = {"stiffness": 1e3, "one_way": one_way} | ({"gap": gap} if gap else {})
    return {"member": "beam", "x": x, "springs": {"uz": spring}}


def strut(*sides):
    stops = {side: stop(SPAN / 2, side, 40) for side in sides}
    supports = {"a": pin(0), "b": roller(SPAN), **stops}
    stages = [loaded(point(SPAN, fx=-1.2 * EULER))]
    return beam_r(geometry="large", supports=supports, stages=stages)


def test_a_strut_that_buckles_onto_a_stop_goes_on_with_a_warning():
    results = run(strut("negative", "positive"))
    assert abs(along(results, "uz", SPAN / 2)) == approx(40, rel=0.01)
    assert [warning.code for warning in results.warnings] == ["slack-taken-up"]


@pytest.mark.parametrize("side", ["negative", "positive"])
def test_a_strut_with_a_stop_on_one_side_buckles_to_the_other(side):
    results = fem.Model(**strut(side)).run()
    assert (results.status, results.events[-1].kind) == ("stopped", "instability")
    assert results.stages[0].load_factor == approx(1 / 1.2, rel=0.01)


@GEOMETRIES
@pytest.mark.parametrize("gap", [0, 30])
def test_a_beam_rocks_from_one_bearing_onto_another(geometry, gap):
    ends = {"left": stop(0, "negative", 0), "right": stop(SPAN, "negative", gap)}
    stages = [
        loaded(point(SPAN / 4, fz=-100, z=600), name="left"),
        loaded(point(3 * SPAN / 4, fz=-300, z=600), name="right"),
        loaded(point(SPAN / 4, fz=-500, z=600), name="back"),
    ]
    results = run(
        beam_r(geometry=geometry, supports=ends | {"pivot": pin(SPAN / 2)}, stages=stages)
    )
    assert reaction(results, "right", stage="right") == approx(100, rel=0.2 if not gap else 0.01)
    assert reaction(results, "left") - reaction(results, "right") == approx(150, rel=0.01)


def test_a_plastic_hinge_lands_on_a_bearing_that_had_lifted():
    supports = {"a": pin(0), "b": roller(SPAN), "middle": stop(SPAN / 2, "negative", 0)}
    plastic = 4 * 0.1 * 200 * 600**2 / 4 / SPAN
    bend = {"member": "beam", "temperature_top": 300, "temperature_bottom": -300}
    stages = [loaded(bend, name="lift"), loaded(point(SPAN / 2, fz=-1.5 * plastic))]
    keys = beam_r(supports=supports, stages=stages)
    keys["materials"]["elastic"] = {"type": "steel", "fy": 100, "density": 0}
    assert reaction(run(keys), "middle") == approx(0.5 * plastic, rel=0.03)
