"""Total section forces equal the statics of the loads and reactions on one side of the cut."""

import lzma
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation
from spatial_models import as_section_forces, curved, forces, motions, on_arc, spatial

from fibrespan import fem
from fibrespan.core.errors import InputError
from models import (
    SPAN,
    along,
    beam_r,
    clamp,
    loaded,
    parabola,
    point,
    prestressed,
    reaction,
    run,
    straight,
    stressing,
    tendon,
    tension,
    two_spans,
)

DRAPED = [(1000, 0), (3500, 250), (6500, 250), (9000, -100)]
ROUGH = {"friction": 0.25, "anchor_set": 4}
CABLES = {
    "bonded": tendon("bonded", parabola(200, 1000, 9000), wobble=2e-6, **ROUGH),
    "unbonded": tendon("unbonded", DRAPED, **ROUGH),
    "external": tendon("external", DRAPED, **ROUGH),
    "locked": tendon("external", DRAPED, deviators="locked"),
    "pretensioned": tendon("pretensioned", straight(200), transfer_length=800, debond=[1000, 0]),
}
X = np.array([0, 500, 1000, 1234, 3500, 4321, 6500, 8000, 9000, 9999])
UNIFORM = {"member": "beam", "qz": -0.02}


def plane_totals(results, x, **keys):
    return np.array([along(results, f"{name}_total", x, **keys) for name in ("N", "Vz", "My")])


@pytest.mark.parametrize("side", ["before", "after"])
@pytest.mark.parametrize("kind", CABLES)
def test_a_simple_span_has_the_totals_of_its_load_alone(kind, side):
    results = run(prestressed(CABLES[kind], loaded(UNIFORM)))
    assert plane_totals(results, X, side=side, stage="stress") == approx(0, abs=0.05)
    axial, shear, moment = plane_totals(results, X, side=side)
    assert axial == approx(0, abs=1e-4)
    assert shear == approx(0.02 * (SPAN / 2 - X), abs=1e-4)
    assert moment == approx(0.01 * X * (SPAN - X), abs=0.05)
    assert along(results, "N", 5000) < -700


@pytest.mark.parametrize("kind", ["bonded", "unbonded", "external"])
def test_a_haunched_continuous_beam_includes_the_secondary_moment_at_every_step(kind):
    points = [(0, 0), (4000, 200), (SPAN, -150), (16_000, 200), (2 * SPAN, 0)]
    keys = prestressed(
        tendon(kind, points, **ROUGH), loaded(UNIFORM, steps=3), span=2 * SPAN, supports=two_spans()
    )
    keys["sections"]["deep"] = keys["sections"]["main"] | {"depth": 900}
    keys["members"]["beam"]["varies"] = [
        {"x": x, "section": name} for x, name in ((SPAN, "deep"), (2 * SPAN, "main"))
    ]
    results = run(keys)
    left = results.history("Rz", support="left", stage="load")[:, None]
    load = 0.02 * results.load_factors("load")[:, None]
    assert abs(left[0, 0]) > 5
    moments = results.history("My_total", member="beam", x=X, stage="load")
    assert moments == approx(left * X - load * X**2 / 2, abs=0.05)


def displaced_statics(results, x, loads):
    """N, Vz and My at x in a plane beam along the x axis, from (x, fz) behind it."""
    shift, turn = along(results, "ux", x), along(results, "ry", x)
    behind = [(0, reaction(results, "left")), *((at, fz) for at, fz in loads if at < x)]
    lift = sum(fz for _, fz in behind)
    moment = sum(fz * (x + shift - at - along(results, "ux", at)) for at, fz in behind)
    return [lift * np.sin(turn), lift * np.cos(turn), moment]


def test_an_external_tendons_loss_of_depth_is_included():
    loads = [(3000, -900), (7000, -900)]
    stage = loaded(*(point(x, fz=fz) for x, fz in loads))
    results = run(prestressed(tendon("external", straight(280)), stage, geometry="large"))
    for x in (1500, 3333, 5000, 8200):
        axial, shear, moment = displaced_statics(results, x, loads)
        assert plane_totals(results, x)[:2] == approx([axial, shear], abs=0.01)
        assert along(results, "My_total", x) == approx(moment, rel=2e-5)
    without_the_loss = along(results, "My", 5000) - along(results, "My_primary", 5000)
    lost = -along(results, "uz", 5000) * tension(results, 5000)
    assert without_the_loss - along(results, "My_total", 5000) == approx(lost, rel=0.02)
    assert lost > 0.1 * 900 * 3000


@pytest.mark.parametrize("kind", CABLES)
def test_large_geometry_gives_the_statics_of_the_deflected_beam(kind):
    loads = [(4000, -800)]
    results = run(prestressed(CABLES[kind], loaded(point(4000, fz=-800)), geometry="large"))
    for x in (500, 1000, 2777, 3500, 5000, 9000):
        axial, shear, moment = displaced_statics(results, x, loads)
        assert plane_totals(results, x)[:2] == approx([axial, shear], abs=0.01)
        assert along(results, "My_total", x) == approx(moment, abs=40)


@pytest.mark.parametrize("geometry", ["small", "large"])
def test_a_tendon_across_a_corner_is_cut_with_both_members(geometry):
    members = {
        "post": {"start": [0, 0], "end": [0, 3000], "section": "main"},
        "beam": {"start": [0, 3000], "end": [4000, 3000], "section": "main"},
    }
    cable = tendon("external", [(1000, 0), (6000, 0)], force=100, member=["post", "beam"])
    keys = prestressed(
        cable,
        loaded(point(4000, fz=-10)),
        members=members,
        supports={"foot": clamp(0, "post")},
        geometry=geometry,
    )
    results = run(keys)
    tip = 4000 + along(results, "ux", 4000)
    for member, x, drawn in (("post", 500, 0), ("post", 2000, 0), ("beam", 1700, 1700)):
        arm = tip - drawn - along(results, "ux", x, member) if geometry == "large" else 4000 - drawn
        assert along(results, "My_total", x, member) == approx(-10 * arm, rel=1e-5)
        assert plane_totals(results, x, member=member, stage="stress") == approx(0, abs=0.5)
    assert abs(along(results, "My", 1700, stage="stress")) > 5e4


def test_totals_follow_the_stages_of_a_composite_girder_and_a_removed_tendon():
    girder = {"name": "girder", "shape": "rectangle", "width": 200, "depth": 600}
    slab = {"name": "slab", "shape": "rectangle", "width": 900, "depth": 150, "z": 600}
    section = {"parts": [part | {"material": "elastic"} for part in (girder, slab)]}
    stages = [
        stressing(),
        loaded(UNIFORM, name="wet"),
        {"name": "harden", "build": ["beam.slab"]},
        loaded(UNIFORM, name="finishes"),
        {"name": "cut", "remove": ["cable"]},
    ]
    cable = tendon("external", [{"x": x, "z": 300 - e} for x, e in DRAPED], **ROUGH)
    results = run(prestressed(cable, sections={"main": section}, stages=stages))
    for stage, load in (("wet", 0.02), ("harden", 0.02), ("finishes", 0.04), ("cut", 0.04)):
        expected = load / 2 * X * (SPAN - X)
        assert along(results, "My_total", X, stage=stage) == approx(expected, abs=0.05)
    assert along(results, "My", X) == approx(expected, abs=0.05)


SIDEWAYS = [{"x": x, "e": e, "y": y} for (x, e), y in zip(DRAPED, (50, -60, 0, 70), strict=True)]
PUSH = np.array([5.0, 3.0, -20.0])


@pytest.mark.parametrize("kind", ["bonded", "unbonded", "external"])
def test_all_six_totals_of_a_curved_cantilever(kind):
    radius = 15_000
    load = loaded(point(SPAN, **dict(zip(("fx", "fy", "fz"), PUSH, strict=True))))
    cable = tendon(kind, SIDEWAYS, **ROUGH)
    results = run(curved(radius, stressing(), load, tendons={"cable": cable}))
    for x in X:
        axes = Rotation.from_rotvec([0, 0, x / radius]).as_matrix().T
        arm = np.subtract(on_arc(radius, SPAN), on_arc(radius, x))
        expected = as_section_forces(PUSH, np.cross(arm, PUSH), axes)
        for side in ("before", "after"):
            totals = forces(results, x, "_total", side=side)
            assert totals[:3] == approx(expected[:3], abs=1e-4)
            assert totals[3:] == approx(expected[3:], abs=0.2)


@pytest.mark.parametrize("kind", ["unbonded", "external"])
def test_large_geometry_in_space(kind):
    load = loaded(point(SPAN, **dict(zip(("fx", "fy", "fz"), PUSH, strict=True))))
    cable = tendon(kind, SIDEWAYS, force=500)
    results = run(spatial(stressing(), load, tendons={"cable": cable}, geometry="large"))
    tip = np.add(motions(results, SPAN)[:3], (SPAN, 0, 0))
    for x in X:
        moved = motions(results, x)
        axes = Rotation.from_rotvec(moved[3:]).as_matrix().T
        arm = tip - moved[:3] - (x, 0, 0)
        expected = as_section_forces(PUSH, np.cross(arm, PUSH), axes)
        totals = forces(results, x, "_total")
        assert totals[:3] == approx(expected[:3], abs=0.01)
        assert totals[3:] == approx(expected[3:], abs=2)


@pytest.mark.parametrize("kind", ["bonded", "external"])
def test_a_stage_runs_until_a_total(kind):
    probes = {"moment": {"quantity": "My_total", "member": "beam", "x": SPAN / 2}}
    stage = loaded(point(SPAN / 2, fz=-1), until={"probe": "moment", "value": 300_000})
    results = run(prestressed(CABLES[kind], stage, probes=probes))
    assert results.stages[-1].load_factor == approx(4 * 300_000 / SPAN, rel=1e-5)


def test_totals_are_of_whole_sections_and_of_the_models_space():
    results = fem.Model(**beam_r()).run()
    assert along(results, "My_total", 2000) == along(results, "My", 2000)
    with pytest.raises(InputError, match="'part' does not apply to 'My_total'"):
        along(results, "My_total", 0, part="slab")
    with pytest.raises(InputError, match="'T_total' lies out of the x-z plane"):
        along(results, "T_total", 0)


def test_a_released_result_file_gives_totals_at_failure(tmp_path):
    packed = Path(__file__).parents[2] / "released" / "results" / "external_tendon.h5.xz"
    (tmp_path / "old.h5").write_bytes(lzma.decompress(packed.read_bytes()))
    results = fem.read_results(tmp_path / "old.h5")
    weight, load = 24e-9 * (300 * 60 + 150 * 265), results.stages[-1].load_factor / 2
    x = np.linspace(0, 2600, 261)
    arms = 2600 + along(results, "ux", 2600) - x - along(results, "ux", x)
    expected = (
        reaction(results, "left") * arms[0] - load * arms[215] - weight * np.trapezoid(arms, x)
    )
    assert along(results, "My_total", 2600) == approx(expected, rel=1e-5)


def test_csv_and_vtu_files_have_totals(tmp_path):
    results = run(prestressed(CABLES["external"], loaded(UNIFORM)))
    table = results.table("My_total", member="beam", x=SPAN / 2, stage="load")
    assert table.rows[0][-1] == approx(0.02 * SPAN**2 / 8)
    arrays = meshio.read(results.export(tmp_path / "beam.pvd")[-1]).point_data
    assert np.nanmax(arrays["My_total"]) == approx(0.02 * SPAN**2 / 8, rel=1e-3)
    assert np.nanmax(np.abs(arrays["N_total"])) < 1e-3 < 700 < -np.nanmin(arrays["N"])
