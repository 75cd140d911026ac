"""Every load on a deck reaches the supports with its own force and moments."""

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.core.formats import reading_as_format


def model(deck, *loads):
    tee = {"depth": 1.2, "flange_width": 2, "flange_thickness": 0.2, "web_width": 0.4}
    members = {"girder": {"section": "g"}, "diaphragms": {"section": "d"}}
    return {
        "units": {"length": "m", "force": "kN", "stress": "MPa"},
        "geometry": "small",
        "materials": {
            "c": {"type": "elastic", "E": 30000},
            "heavy": {"type": "elastic", "E": 30000, "density": "25 kN/m3"},
        },
        "sections": {
            "g": {"shape": "tee", "material": "c", "torsion": 0.03} | tee,
            "d": {"shape": "rectangle", "material": "c", "width": 0.3, "depth": 0.8},
        },
        "decks": {"d": members | deck},
        "stages": [{"name": "load", "loads": list(loads)}],
    }


def carried(keys):
    """Return the sum of the reactions, and the point in plan at which it acts."""
    built = fem.Model(**keys)
    results, spec = built.run(), built.definition.spec
    forces = np.array([results.value("Rz", support=name) for name in spec.supports])
    points = np.array([spec.members[s.member].position(s.x) for s in spec.supports.values()])
    return forces.sum(), forces @ points[:, :2] / forces.sum() / 1000


def resultant(deck, along, across):
    """Return the area and the centroid of a patch, from the polygon round it."""
    radius, chainages = deck.get("radius"), np.cumsum([0, *deck["spans"]])
    skews = np.broadcast_to(deck["skew"], chainages.shape)

    def station(chainage, y):
        if radius is None:
            return np.interp(chainage, chainages, chainages - y * np.tan(skews))
        # The sine rule, in the triangle of the centre of the curve and a line of bearings.
        turns = skews - np.arcsin(radius * np.sin(skews) / (radius - y))
        return np.interp(chainage, chainages, chainages + radius * turns)

    def plan(s, y):
        return (
            s + 1j * y if radius is None else 1j * (radius - (radius - y) * np.exp(1j * s / radius))
        )

    ys = np.linspace(*across, 200)
    start, end = ([station(chainage, y) for y in ys] for chainage in along)
    outline = np.concatenate(
        (
            plan(np.linspace(start[0], end[0], 2000), ys[0]),
            plan(np.array(end), ys),
            plan(np.linspace(end[-1], start[-1], 2000), ys[-1]),
            plan(np.array(start), ys)[::-1],
        )
    ) * np.exp(1j * deck.get("angle", 0))
    following = np.roll(outline, -1)
    triangles = (outline.conj() * following).imag / 2
    centroid = triangles @ (outline + following) / 3 / triangles.sum()
    return triangles.sum(), [centroid.real, centroid.imag]


@pytest.mark.parametrize("seed", range(24))
def test_an_area_load_on_a_random_deck(seed):
    random = np.random.default_rng(seed)
    spans = random.uniform(14, 25, random.integers(1, 4)).tolist()
    offsets = np.cumsum(random.uniform(1.5, 3, random.integers(2, 5)))
    offsets -= offsets.mean()
    skew = random.uniform(-0.8, 0.8) + random.uniform(-0.2, 0.2, len(spans) + 1) * (seed % 2)
    deck = {"spans": spans, "offsets": offsets.tolist(), "overhang": random.uniform(0.5, 2)}
    deck |= {"skew": (skew * (seed % 6 > 0)).tolist(), "angle": random.uniform(-3, 3)}
    if seed % 3 == 1 or seed == 6:
        deck["radius"] = random.choice([-1, 1]) * random.uniform(60, 150)
    right, left = offsets[0] - deck["overhang"], offsets[-1] + deck["overhang"]
    length = sum(spans)
    patches = [
        ([0, length], [right, left]),
        (sorted(random.uniform(0, length, 2)), sorted(random.uniform(right, left, 2))),
        ([0, 0.5], [offsets[-1] + 0.2, left]),  # the corners, where the girder may have ended
        ([length - 3, length], [right, offsets[0]]),
    ]
    for along, across in patches:
        force, point = carried(model(deck, {"deck": "d", "pz": -4, "x": along, "y": across}))
        area, centroid = resultant(deck, along, across)
        assert force == approx(4 * area, rel=1e-5)
        # A curved girder's elements are chords, which lie a few millimetres inside its arc.
        assert point == approx(centroid, abs=6e-3 if "radius" in deck else 1e-5)


SKEWED = {"spans": [20], "girders": 3, "spacing": 2, "overhang": 1.5, "skew": 0.7}


def test_a_skewed_overhang_bends_the_girders_as_its_strips_do():
    strips = []
    for aside in (np.arange(30) + 0.5) * 0.05:
        x = np.array([6, 7]) - aside * np.tan(0.7)
        strips.append({"member": "d_girder3", "x": x, "y": aside, "qz": -10 * 0.05})
    patch = {"deck": "d", "pz": -10, "x": [6, 7], "y": [2, 3.5]}
    moments = [
        fem.Model(**model(SKEWED, *loads)).run().value("My", member="d_girder3", x=[5, 5.5, 6, 10])
        for loads in (strips, [patch])
    ]
    assert moments[1] == approx(moments[0], rel=1e-3)


def test_an_old_result_file_keeps_the_loads_that_it_was_analysed_with():
    keys = model(SKEWED, {"deck": "d", "pz": -10, "x": [6, 7], "y": [2, 3.5]})
    with reading_as_format(1):
        (load,) = fem.Model(**keys).definition.spec.stages[0].loads
    assert load.x == approx((6000, 7000))


@pytest.mark.parametrize("square", [False, True])
@pytest.mark.parametrize("skew", [0, 0.7, [0.2, 0.6]])
def test_slab_strips_weigh_what_the_slab_between_the_girders_does(square, skew):
    slab = {"material": "heavy", "thickness": 0.2, "spacing": 3, "weightless": False}
    deck = SKEWED | {"skew": skew, "slab": slab | {"square": square}}
    force, point = carried(model(deck))
    area, centroid = resultant(deck, [0, 20], [-2, 2])
    assert force == approx(25 * 0.2 * area, rel=1e-4)
    assert point == approx(centroid, abs=0.02)
