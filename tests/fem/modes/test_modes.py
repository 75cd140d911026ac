"""Frequencies and buckling loads against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from fibrespan import fem

# 10 m of 200 × 600 mm at 30 GPa and 2,500 kg/m³, in N and m.
EI, EI_LATERAL, MASS, SPAN = 1.08e8, 1.2e7, 300.0, 10.0
GJ = 12.5e9 * 0.2633 * 0.6 * 0.2**3
FIRST, EULER = math.pi / 2 / SPAN**2 * math.sqrt(EI / MASS), math.pi**2 * EI / SPAN**2


def beam(*loads, spatial=False, density=2500, member=(), fix=None, **more):
    fix = fix or (["ux", "uy", "uz", "rx"], ["uy", "uz", "rx"])
    zero = [0] * (1 + spatial)
    return {
        "units": {"length": "m", "force": "N", "stress": "MPa"},
        "materials": {
            "c": {"type": "elastic", "E": 30000, "nu": 0.2, "density": density},
            "strand": {"type": "elastic", "E": 200000},
        },
        "sections": {"r": {"shape": "rectangle", "material": "c", "width": 0.2, "depth": 0.6}},
        "members": {
            "b": {"start": [0, *zero], "end": [SPAN, *zero], "section": "r", **dict(member)}
        },
        "supports": {
            name: {"member": "b", "x": x, "fix": held}
            for name, x, held in zip("LR", (0, SPAN), fix, strict=True)
            if held
        },
        "stages": [{"name": "load", "loads": list(loads)}],
    } | more


def run(keys):
    return fem.Model(**keys).run()


def thrust(force):
    return {"member": "b", "x": SPAN, "fx": -force}


def tendon(kind, e=0.0, force=0.3 * EULER, **more):
    points = [{"x": 0, "e": e}, {"x": "10 m", "e": e}]
    keys = {"type": kind, "member": "b", "material": "strand", "area": "1000 mm2", "force": force}
    return {
        "tendons": {"t": keys | {"points": points} | more},
        "stages": [{"name": "stress", "stress": ["t"]}],
    }


@pytest.mark.parametrize(
    ("length", "force", "stress", "metre", "newton", "pascal"),
    [
        ("m", "N", "Pa", 1, 1, 1),
        ("m", "kN", "kPa", 1, 1e-3, 1e-3),
        ("mm", "N", "MPa", 1e3, 1, 1e-6),
        ("in", "kip", "ksi", 1 / 0.0254, 1 / 4448.2216, 1 / 6894757.3),
    ],
)
def test_answers_do_not_depend_on_units(length, force, stress, metre, newton, pascal):
    keys = beam(geometry="small", units={"length": length, "force": force, "stress": stress})
    keys["materials"]["c"]["E"], keys["materials"]["strand"]["E"] = 30e9 * pascal, 200e9 * pascal
    keys["sections"]["r"] |= {"width": 0.2 * metre, "depth": 0.6 * metre}
    keys["members"]["b"]["end"][0] = keys["supports"]["R"]["x"] = SPAN * metre
    found = run(keys).vibration(1)
    assert found.frequencies[0] == approx(9.4248, abs=5e-5)
    assert found.mass == approx(3000)
    assert found.shape(1, "uz", member="b", x=[5 * metre, 1.234 * metre]) == approx(
        [1, math.sin(0.1234 * math.pi)], rel=1e-5
    )
    keys["materials"]["c"]["density"] = 0
    for kind, kept, camber in (("bonded", 1200e3, 20.833), ("pretensioned", 1093.67e3, 18.987)):
        results = run(keys | tendon(kind, 0.15 * metre, 1200e3 * newton))
        assert results.value("force", tendon="t", x=5 * metre) / newton == approx(kept, rel=1e-5)
        assert results.value("uz", member="b", x=5 * metre) / metre * 1e3 == approx(
            camber, abs=6e-4
        )


@pytest.mark.parametrize("formulation", ["force", "displacement"])
@pytest.mark.parametrize("share", [-1.0, 0.5, 0.9])
def test_frequency_falls_with_thrust(share, formulation):
    keys = beam(thrust(share * EULER), member={"formulation": formulation})
    keys["sections"]["r"] = {"shape": "properties", "material": "c", "area": 120, "inertia": 0.0036}
    keys["materials"]["c"]["density"] = 0.025  # so light that its sag stiffens nothing
    results = run(keys)
    assert results.vibration(1).frequencies[0] == approx(10 * FIRST * (1 - share) ** 0.5, rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "more", "left"),
    [
        ("unbonded", {}, 1),
        ("unbonded", {"wobble": 1e-4}, 1),
        ("bonded", {}, 1),
        ("external", {}, 0.7),
    ],
)
def test_only_a_tendon_that_leaves_the_axis_lowers_the_frequency(kind, more, left):
    found = run(beam(**tendon(kind, **more))).vibration(1)
    assert found.frequencies[0] == approx(FIRST * left**0.5, rel=2e-3)  # it shortens by 0.09%


def test_first_order_theory_says_what_it_leaves_out():
    found = run(beam(thrust(0.5 * EULER), geometry="small")).vibration(1)
    assert found.frequencies[0] == approx(FIRST, rel=1e-6)
    assert "by 50%" in found.warnings[0]


def test_lateral_torsional_and_axial_frequencies():
    found = run(beam(spatial=True, geometry="small")).vibration(10)
    lowest = dict(reversed([*zip(found.kinds, found.frequencies, strict=True)]))
    polar = 2500 * (EI + EI_LATERAL) / 30e9
    assert lowest == approx(
        {
            "lateral bending": FIRST / 3,
            "bending": FIRST,
            "torsion": (GJ / polar) ** 0.5 / (2 * SPAN),
            "axial": (30e9 / 2500) ** 0.5 / (4 * SPAN),
        },
        rel=1e-3,
    )
    assert found.mass_shares[0] == approx([0, 8 / math.pi**2, 0], abs=1e-6)
    assert found.shape(found.kinds.index("torsion") + 1, "rx", member="b", x=5) == approx(1)


def test_a_turned_beam_on_turned_bearings_has_the_same_modes():
    keys = beam(thrust(1e5), spatial=True, member={"end": [6, 8, 0]})
    keys["stages"][0]["loads"][0] |= {"fx": -6e4, "fy": -8e4}
    for support in keys["supports"].values():
        support["axes"] = "member"
    turned, straight = run(keys), run(beam(thrust(1e5), spatial=True))
    assert turned.vibration().frequencies == approx(straight.vibration().frequencies, rel=1e-6)
    assert turned.buckling().factors == approx(straight.buckling().factors, rel=1e-6)
    assert turned.vibration().shape(1, "ux", member="b", x=5) == approx(0.8, rel=1e-4)


@pytest.mark.parametrize("formulation", ["force", "displacement"])
def test_timoshenko_beam(formulation):
    keys = beam(member={"shear_deformation": True, "formulation": formulation}, geometry="small")
    keys["members"]["b"]["end"][0] = keys["supports"]["R"]["x"] = 3
    wave, shear, rotary = math.pi / 3, 5 / 6 * 12.5e9 * 0.12, 2500 * 0.0036
    middle = MASS + wave**2 * (rotary + MASS * EI / shear)
    root = np.roots([MASS * rotary / shear, -middle, EI * wave**4]).min()
    assert run(keys).vibration(1).frequencies[0] == approx(root**0.5 / math.tau, rel=2e-4)


def test_a_wedge_has_kirchhoffs_frequency():
    """ω = 5.315·√(EI/m)/L² at the root; the tip here is 1/1000 as deep, which changes 0.2%."""
    varies = {"varies": [{"x": SPAN, "section": "tip"}]}
    keys = beam(member=varies, fix=(["ux", "uz", "ry"], []), geometry="small")
    keys["sections"]["tip"] = keys["sections"]["r"] | {"depth": 0.0006}
    assert run(keys).vibration(1).frequencies[0] == approx(5.315 * 6 / math.tau, rel=4e-3)


def test_slip_and_parts_as_they_stand():
    keys = beam(member={"interface": {"part": "top", "stiffness": 5e7}}, geometry="small")
    half = keys["sections"]["r"] | {"depth": 0.3}
    keys["sections"]["r"] = {"parts": [half | {"name": "low"}, half | {"name": "top", "z": 0.3}]}
    keys["stages"].append({"name": "cast", "build": ["b.top", "b.interface"]})
    keys["supports"]["M"] = {"member": "b", "x": 5, "fix": ["ux"]}
    keys["supports"]["L"]["fix"] = ["uz"]
    results, axial = run(keys), 30e9 * 0.06 / 2
    partial = EI / 4 + axial * 0.3**2 / (1 + axial * (math.pi / SPAN) ** 2 / 5e7)
    assert results.vibration(1, stage="load").frequencies[0] == approx(FIRST / 2, rel=1e-3)
    assert results.vibration(1).frequencies[0] == approx(FIRST * (partial / EI) ** 0.5, rel=1e-3)


def test_loads_as_mass():
    line = {"name": "deck", "member": "b", "qz": -MASS * 9.80665}
    results = run(beam(line, geometry="small"))
    assert "100% as much" in results.vibration(1).warnings[0]
    assert results.vibration(1, masses="load").frequencies == approx([FIRST / 2**0.5])
    assert results.vibration(1, masses={"deck": 0.3}).frequencies == approx([FIRST / 1.3**0.5])
    lone = run(beam({"member": "b", "x": 5, "fz": -9806.65}, density=0, geometry="small"))
    found = lone.vibration(masses=["load"])
    stiffnesses = np.array([48 * EI / SPAN**3, 30e9 * 0.12 / 5])
    assert found.frequencies == approx((stiffnesses / 1000) ** 0.5 / math.tau)
    assert "only 2 of the 6" in found.warnings[0]


@pytest.mark.parametrize("geometry", ["small", "large"])
@pytest.mark.parametrize(
    ("fix", "ratio"),
    [
        (None, 1),
        ((["ux", "uz", "ry"], []), 0.25),
        ((["ux", "uz", "ry"], ["uz", "ry"]), 4),
        ((["ux", "uz", "ry"], ["uz"]), (brentq(lambda k: math.tan(k) - k, 4, 4.6) / math.pi) ** 2),
    ],
)
def test_euler_loads(fix, ratio, geometry):
    found = run(beam(thrust(1e3), density=0, fix=fix, geometry=geometry)).buckling()
    assert found.factors[0] * 1e3 == approx(ratio * EULER, rel=1e-5)
    assert not found.warnings


def test_a_factor_on_one_stage_leaves_the_others_as_they_are():
    keys = beam(thrust(0.6 * EULER), density=0, geometry="small")
    keys["stages"].append({"name": "more", "loads": [thrust(0.8 * EULER)]})
    results = run(keys)
    assert results.buckling(2, loads="more").factors == approx([0.5, 4.25], rel=1e-5)
    assert results.buckling(1).factors == approx([1 / 1.4], rel=1e-5)


def test_buckling_by_weight_warmth_settlement_and_shear():
    column = beam(member={"end": [0, SPAN]}, fix=(["ux", "uz", "ry"], []))
    assert run(column).buckling().factors[0] == approx(7.837 * EI / 1e3 / MASS / 9.80665, rel=1e-3)
    for load in ({"member": "b", "temperature": 1}, {"support": "R", "ux": -1e-4}):
        keys = beam(load, density=0, fix=(["ux", "uz"],) * 2)
        keys["materials"]["c"]["alpha"] = 1e-5
        assert run(keys).buckling().factors[0] == approx(EULER / 36e3, rel=1e-4)
    keys = beam(thrust(1), density=0, member={"shear_deformation": True})
    assert run(keys).buckling().factors[0] == approx(EULER / (1 + EULER / 1.25e9), rel=1e-4)


def test_an_internal_tendon_does_not_use_up_the_buckling_load():
    keys = beam(density=0, geometry="small", **tendon("unbonded"))
    keys["stages"].append({"name": "push", "loads": [thrust(1e3)]})
    # The tendon loses its share of the thrust, and the two together bear just the load.
    assert run(keys).buckling().factors[0] * 1e3 == approx(EULER, rel=1e-5)


ROOT = (EI_LATERAL * GJ) ** 0.5


@pytest.mark.parametrize("geometry", ["small", "large"])
@pytest.mark.parametrize(
    ("loads", "critical"),  # Timoshenko and Gere, Theory of Elastic Stability, chapter 6
    [
        ([{"x": 0, "my": 1}, {"x": SPAN, "my": -1}], math.pi * ROOT / SPAN),
        ([{"x": 5, "fz": -1}], 16.94 * ROOT / SPAN**2),
        ([{"qz": -1}], 28.3 * ROOT / SPAN**3),
        (
            [{"x": 5, "fz": -1, "z": 0.6}],
            16.94 * ROOT / SPAN**2 * (1 - 1.74 * 0.3 / SPAN * (EI_LATERAL / GJ) ** 0.5),
        ),
    ],
)
def test_lateral_torsional_buckling(loads, critical, geometry):
    loads = [load | {"member": "b"} for load in loads]
    found = run(beam(*loads, spatial=True, density=0, geometry=geometry)).buckling(1)
    assert found.factors[0] == approx(critical, rel=4e-3)
    assert sorted(found.kinds[0].split(" and ")) == ["lateral bending", "torsion"]


def test_equal_modes_are_all_found():
    keys = beam(thrust(1), spatial=True, density=0)
    keys["sections"]["r"]["width"] = 0.6
    assert run(keys).buckling(4).factors == approx(3 * EULER * np.array([1, 1, 4, 4]), rel=1e-5)


def test_a_mesh_is_called_coarse_when_it_is():
    for elements, coarse in ((1, True), (3, False)):
        results = run(beam(thrust(1), member={"elements": elements}, geometry="small"))
        for found, ratio in (
            (own := results.vibration(1), own.frequencies[0] / FIRST),
            (own := results.buckling(1, loads="load"), own.factors[0] / EULER),
        ):
            assert (ratio > 1.01) == any("too coarse" in each for each in found.warnings) == coarse


def test_tension_does_not_buckle():
    found = run(beam(thrust(-1e3), density=0)).buckling()
    assert not len(found.factors)
    assert "no multiple" in found.warnings[0]


@pytest.mark.parametrize(
    ("keys", "ask", "said"),
    [
        (beam(thrust(1), density=0), lambda r: r.vibration(), "no mass"),
        (beam(density=0), lambda r: r.buckling(), "no load to multiply"),
        (beam(thrust(1)), lambda r: r.vibration(masses="load"), "no downward"),
        (beam(thrust(1)), lambda r: r.buckling(loads="lode"), "'load'"),
        (beam(), lambda r: r.vibration(0), "1 to 200"),
        (beam(thrust(2 * EULER), density=0), lambda r: r.buckling(), "stopped"),
        (beam(), lambda r: r.vibration(1).shape(2, "uz", member="b", x=1), "no mode 2"),
        (beam(), lambda r: r.vibration(1).shape(1, "uy", member="b", x=1), "no 'uy'"),
    ],
)
def test_refusals(keys, ask, said):
    with pytest.raises(fem.InputError, match=said):
        ask(run(keys))


def test_asking_leaves_the_structure_as_it_was():
    results = run(beam(thrust(1e6), {"member": "b", "qz": -1e3}, spatial=True))
    before = results.solution.structure_after("load").equations.matrix.values.copy()
    figure = results.buckling(2).plot()
    assert "Mode 2: factor" in figure.axes[1].get_title("left")
    assert np.array_equal(results.solution.structure_after("load").equations.matrix.values, before)


def test_a_section_that_is_not_whole_is_warned_of():
    keys = beam(thrust(1), spatial=True, density=0)
    half = keys["sections"]["r"] | {"depth": 0.3}
    keys["sections"]["r"] = {"parts": [half | {"name": "low"}, half | {"name": "top", "z": 0.3}]}
    keys["stages"].append({"name": "cast", "build": ["b.top"]})
    results = run(keys)
    assert "only part of it stands" in str(results.buckling(1, stage="load").warnings)
    assert not results.buckling(1).warnings
