"""Pretensioned strands near their ends: what bond anchors, and how such members fail."""

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem

WIDTH, DEPTH, COVER, SPAN = 300, 700, 150, 9000
AREA, BED, TRANSFER, FC = 500, 1300, 700, 45
PER_TRANSFER_LENGTH = 60 * 6.895  # 1 ksi for each diameter, and 60 diameters
RELEASE = {"name": "release", "stress": ["row"]}


def strand(member="beam", **keys):
    points = [{"x": 0, "z": COVER}, {"x": SPAN, "z": COVER}]
    row = {"type": "pretensioned", "member": member, "material": "strand", "area": AREA}
    return row | {"force": AREA * BED, "transfer_length": TRANSFER, "points": points} | keys


def girder(*stages, concrete=None, member=None, **keys):
    section = {"shape": "rectangle", "material": "concrete", "width": WIDTH, "depth": DEPTH}
    return {
        "units": {"length": "mm", "force": "N", "stress": "MPa"},
        "geometry": "small",
        "materials": {
            "concrete": {"type": "concrete", "fc": FC, "ft": 0, "density": 0} | (concrete or {}),
            "strand": {"type": "strand", "fpu": 1860, "density": 0},
            "bars": {"type": "steel", "fy": 500, "hardening": 0.01, "density": 0},
        },
        "sections": {"web": section},
        "members": {"beam": {"start": [0, 0], "end": [SPAN, 0], "section": "web"} | (member or {})},
        "supports": {
            "left": {"member": "beam", "x": 0, "fix": ["ux", "uz"]},
            "right": {"member": "beam", "x": SPAN, "fix": ["uz"]},
        },
        "tendons": {"row": strand(**keys)},
        "stages": [RELEASE, *stages],
    }


def push(x):
    return {"name": "push", "loads": [{"member": "beam", "x": x, "Fz": -1}], "until": "failure"}


def anchored(x):
    """The stress by the code's two slopes, from the prestress at a crack of 0.01%."""
    curve = fem.Model(**girder()).definition.spec.materials["strand"]
    prestress = curve.response([curve.strain_at(BED) + 1e-4])[0][0]
    return prestress * min(x / TRANSFER, 1) + PER_TRANSFER_LENGTH * max(x / TRANSFER - 1, 0)


def strength(stress):
    """The moment by the parabola-rectangle block."""
    force = AREA * stress
    return force * (DEPTH - COVER - 0.416 * force / (0.81 * FC * WIDTH))


def kinds(results):
    return [event.kind for event in results.events]


@pytest.mark.parametrize("x", [1000, 1200])
@pytest.mark.parametrize("mirrored", [False, True])
def test_a_load_within_the_development_length_is_limited_by_bond(x, mirrored):
    place = SPAN - x if mirrored else x
    results = fem.Model(**girder(push(place))).run()
    assert kinds(results)[-2:] in (["strand slip", "crushing"], ["strand slip", "mechanism"])
    assert results.events[-2].tendon == "row"
    assert results.value("stress", tendon="row", x=place) == approx(anchored(x), rel=1e-3)
    moment = results.events[-1].load_factor * x * (SPAN - x) / SPAN
    assert moment == approx(strength(anchored(x)), rel=5e-3)
    drawn_in = results.value("slip", tendon="row", x=[0, SPAN]) * (1, -1)
    assert drawn_in[int(mirrored)] > 0.1
    assert drawn_in[int(not mirrored)] == 0


@pytest.mark.parametrize("x", [300, 700, 1200])
def test_a_section_is_limited_by_bond_as_the_frame_is(x):
    curve = fem.analyse_section(fem.Model(**girder()), x=x).moment_curvature()
    assert curve.points["peak"].My == approx(strength(anchored(x)), rel=5e-3)
    assert "slips" in curve.points["slip"].description


def test_a_developed_strand_does_not_slip_although_its_ends_rotate():
    results = fem.Model(**girder(push(SPAN / 2)) | {"geometry": "large"}).run()
    assert "strand slip" not in kinds(results)
    assert results.events[-1].x == approx(SPAN / 2)
    stress = results.value("stress", tendon="row", x=SPAN / 2)
    assert results.events[-1].load_factor * SPAN / 4 == approx(strength(stress), rel=0.01)


def test_losses_lower_what_bond_anchors_and_slip_nothing_before_cracking():
    shrinkage = {"model": "EN1992", "humidity": 50}
    keys = girder({"name": "wait", "days": 10_000}, push(1000), concrete={"shrinkage": shrinkage})
    results = fem.Model(**keys).run()
    before, after = (
        results.value("stress", tendon="row", x=1000, stage=stage) for stage in ("release", "wait")
    )
    # The concrete gave back some of its shortening as the force fell.
    modulus = 2 * FC / 0.002
    flexibility = (1 + 12 * (0.5 - COVER / DEPTH) ** 2) / (WIDTH * DEPTH * modulus)
    loss = (before - after) * (1 + 195_000 * AREA * flexibility)
    assert loss > 50
    assert results.value("stress", tendon="row", x=1000) == approx(anchored(1000) - loss, rel=0.01)
    assert {event.stage for event in results.events if event.kind == "strand slip"} == {"push"}


def test_a_sleeve_has_no_strand_up_to_its_very_end():
    keys = girder(concrete={"ft": 3}, transfer_length=0, debond=2000)
    results = fem.Model(**keys).run()
    assert results.value("stress", member="beam", x=1999.9, z=0) == approx(0, abs=1e-6)


def test_a_strand_that_is_anchored_at_once_is_warned_of_where_that_matters():
    for x, is_warned in ((1000, True), (SPAN / 2, False)):
        results = fem.Model(**girder(push(x), transfer_length=0)).run()
        assert ("no-transfer-length" in [w.code for w in results.warnings]) == is_warned


def made_continuous(**concrete):
    keys = girder(concrete=concrete)
    top = {"material": "bars", "area": 1500, "depth": 50}
    keys["sections"]["web"]["bars"] = [top]
    keys["sections"]["joint"] = keys["sections"]["web"] | {"width": 800}
    keys["sections"]["joint"]["bars"] = [top, {"material": "bars", "area": 3000, "z": 50}]
    far = 2 * SPAN + 500
    keys["members"]["joint"] = {"start": [SPAN, 0], "end": [SPAN + 500, 0], "section": "joint"}
    keys["members"]["next"] = {"start": [SPAN + 500, 0], "end": [far, 0], "section": "web"}
    keys["supports"]["right"] = {"at": [far, 0], "fix": ["uz"]}
    keys["supports"]["pier"] = {"at": [SPAN + 250, 0], "fix": ["uz"]}
    keys["tendons"]["other"] = strand("next")
    settle = {"name": "settle", "loads": [{"support": "pier", "uz": -1}], "until": "failure"}
    keys["stages"] = [{"name": "release", "stress": [["row", "other"]]}, settle]
    return fem.Model(**keys).run()


@pytest.mark.parametrize("ft", [0, 3.5])
def test_a_girder_that_is_pulled_from_its_joint_cracks_and_its_strands_slip(ft):
    results, stronger = (made_continuous(ft=ft, fc=fc) for fc in (FC, 1.001 * FC))
    assert {"cracking", "strand slip"} <= set(kinds(results))
    assert not {"tendon rupture", "tendon yielding"} & set(kinds(results))
    assert (results.status, results.events[-1].stage) == ("completed", "settle")
    assert stronger.events[-1].load_factor == approx(results.events[-1].load_factor, rel=0.005)
    assert "end-crack" in [warning.code for warning in results.warnings]
    x = np.linspace(0, 1500, 61)
    stresses = results.value("stress", tendon="other", x=x)
    assert (stresses <= 1.01 * np.array([*map(anchored, x)]) + 1e-3).all()
