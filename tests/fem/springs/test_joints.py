"""Joints between segments: when they open, how far, what they carry, and when they slide."""

from importlib.resources import files

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.fem.output.plots.response_curves import failures
from models import (
    AREA,
    DEPTH,
    INERTIA,
    SPAN,
    WIDTH,
    E,
    along,
    beam_r,
    clamp,
    loaded,
    of_material,
    point,
    prestressed,
    reaction,
    run,
    straight,
    stressing,
    tendon,
    tension,
)

EI = E * INERTIA
OPENS_AT = (1000 + 1e-6 * E * AREA) * DEPTH / 6  # a joint counts as open from a strain of 1e-6
either_way = pytest.mark.parametrize("way", [1, -1])
both = pytest.mark.parametrize("formulation", ["displacement", "force"])


def squeezed(joint, *stages, way=1, thrust=1000, **member):
    """Beam R, with its thrust applied as a load."""
    squeeze = loaded(point(SPAN, fx=-way * thrust), name="thrust")
    return beam_r(
        member={"joints": [joint], "end": [way * SPAN, 0]} | member, stages=[squeeze, *stages]
    )


def first(results, kind):
    return next(event for event in results.events if event.kind == kind)


@either_way
@both
def test_a_joint_opens_at_decompression_and_then_has_a_triangle_of_stress(way, formulation):
    keys = squeezed(
        {"x": 4000, "length": 200},
        loaded(point(SPAN / 2, fz=-100)),
        way=way,
        formulation=formulation,
    )
    results = run(keys)
    event = first(results, "joint opening")
    assert (event.load_factor, event.x) == approx((OPENS_AT / 200_000, 4000), rel=2e-3)
    contact = 3 * (DEPTH / 2 - 200_000 / 1000)
    top = 2 * 1000 / WIDTH / contact
    assert along(results, "stress", 4000, z=[0, DEPTH]) == approx([0, -1000 * top], rel=2e-3)
    assert along(results, "opening", 4000) == approx(
        top / E * (DEPTH / contact - 1) * 200, rel=3e-3
    )
    kink = (top / E / contact - 200_000 / EI) * 200
    assert along(results, "uz", SPAN / 2) == approx(
        -100 * SPAN**3 / 48 / EI - kink * 2000, rel=2e-4
    )
    assert along(results, "My", [3950, 4000]) == approx([197_500, 200_000])


def uncentred(moment, shear, unit_moment, unit_shear, length=DEPTH / 2):
    """By virtual work, what a joint at the start of its length adds, as its moment acts on all."""
    crossed = (moment * unit_shear + shear * unit_moment) * length**2 / 2
    return (crossed - shear * unit_shear * length**3 / 4) / EI


def test_a_closed_joint_under_a_load_is_a_little_softer_than_the_beam():
    results = run(squeezed({"x": SPAN / 2}, loaded(point(SPAN / 2, fz=-30))))
    expected = 30 * SPAN**3 / 48 / EI + uncentred(75_000, 15, 2500, 0.5)
    assert along(results, "uz", SPAN / 2) == approx(-expected)


@pytest.mark.parametrize("x", [0, 3000, SPAN])
def test_a_closed_joint_changes_nothing(x):
    results = run(squeezed({"x": x}, loaded(point(SPAN / 2, fz=-30))))
    assert along(results, "uz", SPAN / 2) == approx(-30 * SPAN**3 / 48 / EI, rel=5e-4)
    assert along(results, "opening", x) == 0
    assert not results.events


def test_a_joint_feels_the_mean_moment_of_its_length():
    results = run(
        squeezed({"x": SPAN / 2, "length": 1000}, loaded({"member": "beam", "qz": -0.016}))
    )
    contact = 3 * (DEPTH / 2 - 0.016 * (SPAN**2 / 8 - 1000**2 / 24) / 1000)
    assert along(results, "stress", SPAN / 2, z=DEPTH) == approx(-2e6 / WIDTH / contact, rel=2e-3)


@either_way
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "joint",
    [{"friction": 0.02}, {"shear_strength": 15}, {"friction": 0.02, "shear_strength": 15}],
    ids=str,
)
def test_a_joint_slides_at_its_strength_plus_friction(way, sign, joint):
    keys = squeezed({"x": 1000} | joint, loaded(point(2000, fz=sign), until="failure"), way=way)
    results = run(keys)
    limit = joint.get("shear_strength", 0) + joint.get("friction", 0) * 1000
    assert results.stages[-1].load_factor == approx(limit / 0.8, rel=2e-3)
    assert (results.events[-1].kind, results.events[-1].x) == ("joint sliding", approx(1000))


@either_way
@pytest.mark.parametrize("x", [0, 300, 1000, SPAN])
def test_a_joint_under_a_spread_load_slides_by_the_shear_at_its_own_place(way, x):
    joint = {"x": x, "shear_strength": 15, "length": 1000}
    dead = loaded({"member": "beam", "qz": -1e-3}, name="dead")
    rising = loaded({"member": "beam", "qz": [0, -1e-3]}, until="failure")
    results = run(squeezed(joint, dead, rising, way=way))
    shear = 1e-3 * (SPAN / 6 - x**2 / SPAN / 2)
    assert results.stages[-1].load_factor == approx(
        (15 - 1e-3 * abs(SPAN / 2 - x)) / abs(shear), rel=1e-4
    )


def test_a_load_on_a_joint_that_can_slide_is_warned_of():
    for joint, warned in (({"friction": 0.6}, True), ({}, False)):
        warnings = fem.Model(**beam_r(member={"joints": [{"x": SPAN / 2} | joint]})).check()
        assert any("shear just after it" in warning for warning in warnings) == warned


@either_way
@pytest.mark.parametrize("shear", [False, True])
def test_a_joint_that_slides_passes_its_load_to_the_other_support(way, shear):
    keys = squeezed(
        {"x": 9000, "friction": 0.005},
        loaded(point(SPAN / 2, fz=-20)),
        way=way,
        shear_deformation=shear,
    )
    keys["supports"]["left"] = clamp(0)
    results = run(keys)
    assert reaction(results, "right") == approx(5, rel=1e-3)
    slide = 20 * 5 * SPAN**3 / 48 / EI - 5 * SPAN**3 / 3 / EI
    slide += shear * (20 * SPAN / 2 - 5 * SPAN) / (E / 2.4 * AREA * 5 / 6)
    assert along(results, "sliding", 9000) == approx(slide, rel=2e-3)


def test_a_sloping_tendon_relieves_the_shear_on_a_joint():
    for kind in ("external", "unbonded", "bonded"):
        cable = tendon(kind, [(0, 0), (SPAN / 2, 200), (SPAN, 0)])
        member = {"joints": [{"x": 1000, "friction": 0.05}]}
        results = run(
            prestressed(cable, loaded(point(SPAN / 2, fz=-1), until="failure"), member=member)
        )
        force, angle = tension(results, 1000), np.arctan(0.04)
        expected = 2 * force * (np.sin(angle) + 0.05 * np.cos(angle))
        assert results.stages[-1].load_factor == approx(expected, rel=3e-3), kind


def segmental(kind, bars=False):
    member = {"joints": [{"x": [3000, 5000, 7000], "bars": bars}]}
    loads = point(4000, fz=-1), point(6000, fz=-1)
    cable = tendon(kind, [(0, 0), (3000, 200), (7000, 200), (SPAN, 0)], 400, area=400)
    keys = prestressed(cable, loaded(*loads, until="failure"), member=member)
    keys["sections"]["main"]["bars"] = [{"material": "rebar", "area": 600, "z": 50}]
    keys = of_material(keys, type="concrete", fc=40, ft=0, density=0)
    keys = of_material(keys, "rebar", type="steel", fy=500)
    return of_material(keys, "strand", type="steel", fy=1600, E=195e3)


@pytest.mark.parametrize("kind", ["external", "unbonded", "bonded"])
@pytest.mark.parametrize("bars", [False, True])
def test_a_segmental_beam_fails_on_the_stress_block_of_its_joint(kind, bars):
    results = run(segmental(kind, bars))
    assert results.events[-1].kind == "crushing"
    force, steel = tension(results, SPAN / 2), 300 * bars
    block = (force + steel) / (17 / 21 * 0.04 * WIDTH) * 99 / 238
    moment = force * (500 - block) + steel * (550 - block)
    assert results.stages[-1].load_factor == approx(moment / 4000, rel=3e-3)
    if kind == "bonded":
        assert force == approx(640)


def test_creep_does_not_open_a_joint_that_is_pressed_shut():
    keys = squeezed({"x": 4000}, loaded(point(SPAN / 2, fz=-40), days=1000))
    results = run(of_material(keys, type="three_element", E1=30e3, E2=15e3, eta=15e5, density=0))
    assert along(results, "uz", SPAN / 2) == approx(-3 * 40 * SPAN**3 / 48 / EI, rel=2e-3)
    assert along(results, "opening", 4000) == 0
    assert not results.events


def test_a_joint_that_has_crept_still_opens_at_decompression():
    keys = squeezed(
        {"x": 4000, "length": 200}, {"name": "wait", "days": 2000}, loaded(point(SPAN / 2, fz=-100))
    )
    results = run(of_material(keys, type="three_element", E1=30e3, E2=15e3, eta=15e5, density=0))
    assert first(results, "joint opening").load_factor == approx(0.5, rel=5e-3)
    assert along(results, "opening", 4000) == approx(2000 / WIDTH / 300 / E * 200, rel=5e-3)


def test_a_segment_is_added_to_a_bent_cantilever_and_stressed_to_it():
    keys = beam_r(3000, supports={"root": clamp(0)})
    keys["members"]["next"] = {
        "start": [3000, 0],
        "end": [6000, 0],
        "section": "main",
        "joints": [{"x": 0, "friction": 0.6}],
    }
    keys["tendons"] = {"cable": tendon("bonded", straight(0, end=6000), member=["beam", "next"])}
    keys["stages"] = [
        loaded(point(3000, fz=-50)),
        stressing(build=["next"]),
        loaded(point(3000, "next", fz=-20), name="tip"),
    ]
    results = run(keys)
    assert along(results, "My", 0, "next") == approx(-60_000)
    assert along(results, "sliding", 0, "next") == approx(0, abs=5e-3)
    expected = 50 * 3000**2 * 15_000 / 6 / EI + 20 * 6000**3 / 3 / EI
    assert along(results, "uz", 3000, "next") == approx(-expected - uncentred(60_000, 20, 3000, 1))


def test_dry_joints_under_their_own_weight_are_held_by_the_first_stressing():
    keys = segmental("external") | {"geometry": "large", "stages": [stressing()]}
    keys["members"]["beam"]["joints"][0]["friction"] = 0.6
    results = run(of_material(keys, type="concrete", fc=40))
    assert reaction(results, "left") == approx(AREA * SPAN * 2500e-12 * 9.80665 / 2, rel=1e-3)
    # The tendon's moment beats the weight's by more than the kern allows, so the top opens.
    assert 400 * 200 - reaction(results, "left") * SPAN / 4 > 400 * DEPTH / 6
    assert along(results, "opening", 5000) > 0 == along(results, "stress", 5000, z=DEPTH)


def test_joints_with_no_prestress_carry_nothing():
    assert fem.Model(**beam_r(member={"joints": [{"x": 4000}]})).run().status == "stopped"


def test_a_joint_is_saved_and_opened(tmp_path):
    results = run(squeezed({"x": 4000, "friction": 0.6}, loaded(point(SPAN / 2, fz=-100))))
    results.save(tmp_path / "a.h5")
    again = fem.read_results(tmp_path / "a.h5")
    for quantity in ("opening", "sliding"):
        assert along(again, quantity, 4000) == along(results, quantity, 4000)


def test_the_shipped_example_opens_and_fails_as_statics_says():
    results = fem.read_model(files("fibrespan.examples") / "segmental.toml").run()
    slabs = [(6.0 * 0.22, 1.89, 0.22), (0.6 * 1.56, 1.0, 1.56), (3.0 * 0.22, 0.11, 0.22)]
    area = sum(a for a, _, _ in slabs)
    centroid = sum(a * z for a, z, _ in slabs) / area
    inertia = sum(a * ((z - centroid) ** 2 + depth**2 / 12) for a, z, depth in slabs)
    weight, per_moment = 24.517 * area, 8 / 36**2
    event = first(results, "joint opening")
    force = tension(results, 18, "cables", stage="overload", step=event.step)
    moment = force * (centroid - 0.35 + inertia / area / centroid)
    assert event.load_factor + weight == approx(moment * per_moment, rel=0.01)
    force = tension(results, 18, "cables")
    depth = 2 - centroid + results.value("eccentricity", tendon="cables", x=18)
    moment = force * (depth - 99 / 238 * force / (17 / 21 * 50e3 * 6))
    assert results.events[-1].kind == "crushing"
    assert along(results, "uz", 12, "deck") == approx(along(results, "uz", 24, "deck"), rel=1e-4)
    assert results.stages[-1].load_factor + weight == approx(moment * per_moment, rel=0.01)


def test_a_joint_opens_by_all_the_shortening_of_a_beam_that_cools_between_clamps():
    stages = [loaded({"member": "beam", "temperature": -20})]
    keys = beam_r(
        member={"joints": [{"x": 4000}]}, supports={"a": clamp(0), "b": clamp(SPAN)}, stages=stages
    )
    results = run(of_material(keys, type="concrete", fc=40, density=0))
    assert along(results, "opening", 4000) == approx(20 * 1e-5 * SPAN, rel=1e-4)


def test_a_joint_that_only_opens_is_not_drawn_as_the_failure():
    opened = run(squeezed({"x": 4000}, loaded(point(SPAN / 2, fz=-100))))
    slid = run(squeezed({"x": 1000, "friction": 0.02}, loaded(point(2000, fz=-1), until="failure")))
    assert opened.events and not failures(opened)
    assert [event.kind for event in failures(slid)] == ["joint sliding"]


def test_a_stage_runs_until_a_joint_has_opened_so_far():
    """At 200 kN·m, half of the depth is open."""
    until = {"probe": "gap", "value": 2000 / WIDTH / 300 / E * 200}
    keys = squeezed({"x": 4000, "length": 200}, loaded(point(SPAN / 2, fz=-100), until=until))
    results = run(keys | {"probes": {"gap": {"quantity": "opening", "member": "beam", "x": 4000}}})
    assert results.stages[-1].load_factor == approx(1, rel=1e-3)
