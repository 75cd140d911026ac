"""Warnings of meshes that are too coarse before failure, and of bearings that pull."""

import math

import pytest
from pytest import approx

from fibrespan import fem

SPAN, WIDTH, DEPTH, FY, E = 6000, 80, 240, 350, 200_000
YIELD_MOMENT = FY * WIDTH * DEPTH**2 / 6


def beam(*loads, right=SPAN, left=None, **member):
    section = {"shape": "rectangle", "material": "steel", "width": WIDTH, "depth": DEPTH}
    return {
        "units": {"length": "mm", "force": "N", "stress": "MPa"},
        "geometry": "small",
        "materials": {"steel": {"type": "steel", "fy": FY, "E": E, "density": 0}},
        "sections": {"bar": section},
        "members": {"beam": {"start": [0, 0], "end": [SPAN, 0], "section": "bar"} | member},
        "supports": {
            "left": {"member": "beam", "x": 0, "fix": ["ux", "uz"]} | (left or {}),
            "right": {"member": "beam", "x": right, "fix": ["uz"]},
        },
        "stages": [{"name": "load", "loads": [{"member": "beam"} | load for load in loads]}],
    }


def codes(results):
    return [warning.code for warning in results.warnings]


@pytest.mark.parametrize("formulation", ["force", "displacement"])
@pytest.mark.parametrize("elements", [2, 4, 16, None])
def test_a_yielded_beam_has_its_deflection_or_a_warning(formulation, elements):
    ratio = 1.44  # of the moment at first yield
    load = {"x": SPAN / 2, "Fz": -4 * ratio * YIELD_MOMENT / SPAN}
    results = fem.Model(**beam(load, formulation=formulation, elements=elements)).run()
    at_yield = 2 * FY / (E * DEPTH) * SPAN**2 / 12
    exact = at_yield * (5 - (3 + ratio) * math.sqrt(3 - 2 * ratio)) / ratio**2
    is_right = results.value("uz", member="beam", x=SPAN / 2) == approx(-exact, rel=0.02)
    assert is_right == (elements in (16, None))
    assert codes(results) == ([] if is_right else ["coarse-mesh"])


@pytest.mark.parametrize("formulation", ["force", "displacement"])
def test_one_element_is_warned_of_only_once_the_beam_yields(formulation):
    for ratio, expected in ((0.9, []), (1.4, ["coarse-mesh"])):
        load = {"qz": -8 * ratio * YIELD_MOMENT / SPAN**2}
        assert codes(fem.Model(**beam(load, formulation=formulation, elements=1)).run()) == expected


def test_a_full_hinge_at_a_clamp_needs_no_fine_mesh_of_forces():
    load = {"qz": -10.4 * 1.5 * YIELD_MOMENT / SPAN**2}
    keys = beam(load, left={"fix": ["ux", "uz", "ry"]}, elements=16)
    assert codes(fem.Model(**keys).run()) == []


OVERHANG = {"x": SPAN, "Fz": -3000}


def test_a_bearing_that_pulls_is_warned_of_with_its_force():
    (warning,) = fem.Model(**beam(OVERHANG, right=4000)).run().warnings
    assert (warning.code, warning.place) == ("bearing-pulls", "supports.left")
    assert "1500 N" in warning


@pytest.mark.parametrize("left", [{"compression_only": False}, {"fix": ["ux", "uz", "ry"]}])
def test_a_clamp_or_a_bearing_that_is_tied_down_may_pull(left):
    results = fem.Model(**beam(OVERHANG, right=4000, left=left)).run()
    assert results.value("Rz", support="left") < -1000
    assert codes(results) == []


@pytest.mark.parametrize("kind", ["beam", "truss"])
def test_the_foot_of_a_tie_may_pull(kind):
    keys = beam(OVERHANG, right=4000, left={"fix": ["ux"]})
    keys["members"]["tie"] = {"type": kind, "start": [0, -2000], "end": [0, 0], "section": "bar"}
    keys["supports"]["foot"] = {"at": [0, -2000], "fix": ["ux", "uz"]}
    results = fem.Model(**keys).run()
    assert results.value("Rz", support="foot") < -1000
    assert codes(results) == []
