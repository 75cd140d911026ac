"""A support with an `angle` in a plane model, against statics and closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.fem.output.report.equilibrium import balance

SPAN, SLOPE, EA = 8.0, math.radians(30), 30e6 * 0.15
UNIFORM = {"member": "beam", "qz": -10}


def beam(*loads, member=None, **bearing):
    return {
        "units": {"length": "m", "force": "kN", "stress": "MPa"},
        "geometry": "small",
        "materials": {"c": {"type": "elastic", "E": 30000}},
        "sections": {"s": {"shape": "rectangle", "material": "c", "width": 0.3, "depth": 0.5}},
        "members": {"beam": {"start": [0, 0], "end": [SPAN, 0], "section": "s"} | (member or {})},
        "supports": {
            "pin": {"member": "beam", "x": 0, "fix": ["ux", "uz"]},
            "roller": {"at": [SPAN, 0], "fix": ["uz"], "angle": SLOPE} | bearing,
        },
        "stages": [{"name": "load", "loads": list(loads)}],
    }


def end_motion(results):
    return np.array([results.value(key, member="beam", x=SPAN) for key in ("ux", "uz")])


@pytest.mark.parametrize(
    ("options", "stiffness"),
    [
        ({}, math.inf),
        ({"fix": [], "springs": {"uz": 5e4}}, 5e4),
        ({"compression_only": True}, 1000 * EA / SPAN),
        ({"member": {"hinges": [SPAN]}}, 1000 * EA / SPAN),
    ],
)
def test_a_roller_slides_on_its_slope_and_pushes_square_to_it(options, stiffness):
    results = fem.Model(**beam(UNIFORM, {"at": [SPAN, 0], "fx": 5}, **options)).run()
    push, thrust = 40 / math.cos(SLOPE), 40 * math.tan(SLOPE) - 5
    assert results.value("Rz", support="roller") == approx(push)
    assert results.value("Rx", support="pin") == approx(thrust)
    assert results.value("My", member="beam", x=4) == approx(80)
    motion = end_motion(results)
    assert motion[0] == approx(-thrust * SPAN / EA)
    assert motion @ [-math.sin(SLOPE), math.cos(SLOPE)] == approx(-push / stiffness, abs=1e-12)
    assert balance(results.solution).shares.max() < 1e-9


def test_a_settlement_is_square_to_the_slope():
    results = fem.Model(**beam({"support": "roller", "uz": -0.01})).run()
    assert end_motion(results) == approx([0, -0.01 / math.cos(SLOPE)], abs=1e-12)


def test_a_bearing_that_only_pushes_lets_go():
    keys = beam({"at": [SPAN, 0], "fx": -10}, compression_only=True)
    keys["supports"]["pin"]["fix"].append("ry")
    results = fem.Model(**keys).run()
    assert results.value("Rz", support="roller") == approx(0, abs=1e-4)
    keys["stages"][0]["loads"][0]["fx"] = 10
    assert fem.Model(**keys).run().value("Rz", support="roller") > 1e-3


def test_a_bearing_under_the_soffit_and_on_a_pier():
    keys = beam(UNIFORM)
    keys["members"]["pier"] = {"start": [SPAN, -4], "end": [SPAN, -0.25], "section": "s"}
    keys["supports"]["foot"] = {"at": [SPAN, -4], "fix": ["ux", "uz", "ry"]}
    keys["supports"]["roller"] = {"member": "beam", "x": SPAN, "z": 0, "fix": ["uz"]}
    keys["supports"]["roller"] |= {"angle": SLOPE, "on": {"member": "pier", "x": 3.75}}
    results = fem.Model(**keys).run()
    push = 80 * 4 / (SPAN * math.cos(SLOPE) - 0.25 * math.sin(SLOPE))  # moments about the pin
    assert results.value("Rz", support="roller") == approx(push)
    assert results.value("Rx", support="foot") == approx(-push * math.sin(SLOPE))


def test_with_large_geometry_a_warmed_beam_climbs_the_slope():
    keys = beam({"member": "beam", "temperature": 100}) | {"geometry": "large"}
    keys["materials"]["c"]["alpha"] = 1e-3
    along = SPAN * math.cos(SLOPE)
    slide = -along + math.sqrt(along**2 + (1.1**2 - 1) * SPAN**2)  # by the cosine rule
    expected = [slide * math.cos(SLOPE), slide * math.sin(SLOPE)]
    assert end_motion(fem.Model(**keys).run()) == approx(expected)


def test_a_roller_that_points_at_the_pin_is_a_mechanism():
    with pytest.raises(fem.InputError, match="mechanism"):
        fem.Model(**beam(UNIFORM, angle="90 deg")).run()


def test_a_stage_may_run_until_the_bearing_has_moved():
    keys = beam(UNIFORM) | {"probes": {"drop": {"quantity": "uz", "member": "beam", "x": SPAN}}}
    keys["stages"][0]["until"] = {"probe": "drop", "value": -1e-4}
    drop = 40 * math.tan(SLOPE) ** 2 * SPAN / EA
    pushed = fem.Model(**keys).run().value("Rz", support="pin")
    assert pushed == approx(40 * 1e-4 / drop, rel=1e-4)


def test_an_axle_beside_the_bearing():
    keys = beam() | {"traffic": {"axle": {"member": "beam", "axles": [100]}}}
    results = fem.Model(**keys).run()
    assert results.envelope("Rz", support="roller").max == approx(100 / math.cos(SLOPE))
    assert results.envelope("Rx", support="pin").max == approx(100 * math.tan(SLOPE))
