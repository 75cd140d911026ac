"""Generated grillages against closed forms and statics."""

import math

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem

OFFSETS, EI = np.array([-4.5, -1.5, 1.5, 4.5]), 30e6 * 0.1


def deck(*loads, **keys):
    def stated(inertia):
        sizes = {"area": 1, "inertia": inertia, "lateral_inertia": 0.01, "torsion": 1e-8}
        return {"shape": "properties", "material": "c"} | sizes

    own = {"spans": [20], "girders": 4, "spacing": 3, "overhang": 1, "girder": {"section": "g"}}
    own["cross_beams"] = {"section": "rigid", "spacing": 10, "elements": 1}
    return {
        "units": {"length": "m", "force": "kN", "stress": "MPa"},
        "geometry": "small",
        "materials": {"c": {"type": "elastic", "E": 30000}},
        "sections": {
            "g": stated(0.1),
            "edge": stated(0.2),
            "rigid": stated(1e4),
            "x": stated(0.01),
        },
        "decks": {"d": own | keys},
        "stages": [{"name": "load", "loads": list(loads)}],
    }


def reactions(results, line, **when):
    return np.array(
        [results.value("Rz", support=f"d_bearing{line}_{g}", **when) for g in range(1, 5)]
    )


def test_courbon_with_stiffer_edge_girders(tmp_path):
    keys = deck({"member": "d_girder1", "x": 10, "fz": -100}, edge_girder={"section": "edge"})
    fem.Model(**keys).run().save(tmp_path / "d.h5")
    results, inertias = fem.read_results(tmp_path / "d.h5"), np.array([2, 1, 1, 2])
    shares = inertias * (1 / inertias.sum() + OFFSETS[0] * OFFSETS / (inertias @ OFFSETS**2))
    assert reactions(results, 1) == approx(50 * shares, abs=2e-3)
    assert results.model.to_dict() == keys


def test_a_flexible_cross_beam_on_three_girders():
    load = {"member": "d_girder2", "x": 10, "fz": -100}
    results = fem.Model(**deck(load, girders=3, cross_beams={"section": "x", "spacing": 10})).run()
    girder, cross = 20**3 / (48 * EI), 6**3 / (48 * EI / 10)
    passed_on = 100 * girder / (1.5 * girder + cross)
    assert results.value("Rz", support="d_bearing1_1") == approx(passed_on / 4, rel=1e-5)


@pytest.mark.parametrize("radius", [None, 60, -60])
@pytest.mark.parametrize("square", [False, True])
def test_skewed_bearings_lie_in_line(radius, square):
    slab = {"material": "c", "thickness": 0.2, "spacing": 4, "square": square}
    keys = deck(spans=[20, 24], skew=[0.5, -0.3, 0.2], radius=radius, slab=slab, angle=1.0)
    spec = fem.Model(**keys).definition.spec
    for line, (chainage, skew) in enumerate(((0, 0.5), (20, -0.3), (44, 0.2)), start=1):
        own = [spec.supports[f"d_bearing{line}_{girder}"] for girder in range(1, 5)]
        points = np.array([spec.members[each.member].position(each.x) for each in own])
        along, across = np.diff(points, axis=0)[:, :2].T
        turn = 1.0 + skew + chainage / (radius or math.inf)
        assert np.arctan2(-along, across) == approx([turn] * 3)
    strips = [(m, spec.section_of(n).parts[0]) for n, m in spec.members.items() if "strip" in n]
    area = sum(member.length * shape.width for member, shape in strips) / 1e6
    assert area == approx(9 * 44, rel=0.1 if square else 0.01)


@pytest.mark.parametrize("radius", [None, 50])
def test_an_area_load_keeps_its_resultant_and_its_moment(radius):
    load = {"deck": "d", "pz": -2, "y": [-5.5, 0.7], "x": [4, 16]}
    results = fem.Model(**deck(load, radius=radius, diaphragms={"section": "x"})).run()
    y = np.linspace(-5.5, 0.7, 2001)
    per_width = 2 * 12 * (1 - y / (radius or math.inf))
    found = reactions(results, 1) + reactions(results, 2)
    assert found.sum() == approx(np.trapezoid(per_width, y))
    if radius:  # about the line through the centre, square to the radius at midspan
        arms, own = (radius - OFFSETS) * math.cos(10 / radius), (radius - y) * np.sinc(0.12 / np.pi)
        assert found @ arms == approx(np.trapezoid(per_width * own, y), rel=1e-4)
    else:
        assert found @ OFFSETS == approx(np.trapezoid(per_width * y, y))


def test_the_slab_weighs_once_and_on_the_bare_girders():
    keys = deck(slab={"material": "c", "thickness": 0.2, "spacing": 5})
    keys["materials"] = {"c": keys["materials"]["c"] | {"density": "25 kN/m3"}}
    keys["materials"]["light"] = {"type": "elastic", "E": 30000}
    web = {"name": "web", "shape": "rectangle", "material": "light", "width": 0.5, "depth": 1}
    slab = web | {"name": "slab", "material": "c", "width": 3, "depth": 0.2, "z": 1}
    keys["sections"]["g"] = {"parts": [web, slab]}
    keys["decks"]["d"]["cross_beams"] |= {"section": "x", "weightless": True}
    keys["stages"].append({"name": "cast", "build": ["d.slab"]})
    results = fem.Model(**keys).run()
    assert reactions(results, 2) == approx([150] * 4)
    sag = 5 * 15 * 20**4 / (384 * 30e6 * 0.5 / 12)
    assert results.value("uz", member="d_girder2", x=10) == approx(-sag, rel=1e-4)
    assert results.value("My", member="d_strip3_2", x=1) == approx(0, abs=1e-6)


def test_places_in_a_girder_follow_the_bearings_on_a_curved_skewed_deck():
    girder = {"section": "g", "hinges": ["25000 mm"], "releases": ["My"]}
    keys = deck({"deck": "d", "pz": -5}, spans=[20, 20], radius=80, skew=[0, 0.3, 0], girder=girder)
    del keys["decks"]["d"]["cross_beams"]
    keys["decks"]["d"]["diaphragms"] = {"section": "x"}
    results = fem.Model(**keys).run()
    for number, y in enumerate(OFFSETS, start=1):
        # The sine rule, in the triangle of the centre of the curve and the line of bearings.
        pier = (80 - y) * (20 / 80 + 0.3 - math.asin(80 * math.sin(0.3) / (80 - y)))
        hinge = pier + ((80 - y) * 40 / 80 - pier) / 4
        at_hinge, at_pier = results.value("My", member=f"d_girder{number}", x=[hinge, pier])
        assert abs(at_hinge) < 0.002 * -at_pier


def test_typed_keys_change_a_generated_bearing():
    keys = deck(
        {"member": "d_girder1", "x": 20, "fz": -10}, cross_beams={"section": "x", "spacing": 10}
    )
    keys["supports"] = {"d_bearing2_1": {"fix": ["uy"], "springs": {"uz": 1e4}}}
    keys["decks"]["d"] |= {"girders": 2, "diaphragms": {"section": "x"}}
    results = fem.Model(**keys).run()
    assert results.value("uz", member="d_girder1", x=20) == approx(-1e-3, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (deck(skew=20), "20 deg"),
        (deck(offsets=[0, 1]), "either 'girders' and 'spacing'"),
        (deck(radius=5), "'radius' is too small"),
        (deck(skew=[1.2, -1.2]), "cross within the deck"),
        (deck(girder={"section": "h"}), "decks.d.girder: there is no section named 'h'"),
        (deck(girder={"section": "g", "intreface": {}}), "decks.d.girder: .*'interface'"),
        (deck(bearings={"fixed_line": 3}), "from 1 to 2"),
        (deck(radius=80, girder={"section": "g", "hinges": [25]}), "hinge"),
        (
            deck({"deck": "d", "pz": -1}, {"member": "b", "qz": -1}),
            r"loads\[1\]: there is no member",
        ),
        (deck({"deck": "e", "pz": -1}), r"loads\[0\]: there is no deck named 'e'"),
        (deck({"deck": "d", "pz": -1, "y": [0, 6]}), "on the deck"),
        (deck({"deck": "d", "pz": -1}, overhang=None), "width is unknown"),
        (deck() | {"stages": [{"name": "s", "build": ["d.slab"]}]}, "nothing is named 'd.slab'"),
    ],
)
def test_refusals(keys, said):
    with pytest.raises(fem.InputError, match=said):
        fem.Model(**keys)
