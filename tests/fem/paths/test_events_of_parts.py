"""Events name the part of a section, and each part has its own."""

import pytest
from pytest import approx

from models import SPAN, beam_r, loaded, point, run


def girder_and_slab(*stages):
    """Two rectangles that are all but linear until they crack, and make one of 200 × 600."""
    linear = {"type": "concrete", "fc": 300, "eps0": 0.02, "eps_cu": 0.03, "density": 0}
    keys = beam_r(stages=list(stages))
    keys["materials"] = {
        "precast": linear | {"ft": 4},
        "topping": linear | {"ft": 2},
        "bar": {"type": "steel", "fy": 500, "hardening": 0.01},
    }
    shape = {"shape": "rectangle", "width": 200}
    girder = {"name": "girder", "material": "precast", "depth": 590}
    slab = {"name": "slab", "material": "topping", "depth": 10, "z": 590}
    keys["sections"]["main"] = {"parts": [shape | girder, shape | slab]}
    return keys


@pytest.mark.parametrize("steps", [None, 2])
def test_a_crack_in_the_slab_does_not_hide_that_in_the_girder(steps):
    keys = girder_and_slab(loaded(point(0, my=-90e3), point(SPAN, my=90e3), steps=steps))
    bars = [{"material": "bar", "area": 3000, "z": z} for z in (40, 560)]
    keys["sections"]["main"]["parts"][0]["bars"] = bars
    events = {event.description.split(" of beam")[0]: event for event in run(keys).events}
    modulus = 2 * 300 / 0.02
    in_bars = 2 * 3000 * 2e5 / modulus * 260**2
    in_slab = events["first cracking at the top of the slab"]
    assert 90e6 * in_slab.load_factor == approx(2 * (200 * 600**3 / 12 + in_bars) / 300, rel=5e-3)
    # By then the slab carries between nothing and its strength.
    in_girder = events["first cracking at the top of the girder"]
    whole = 4 * (200 * 600**3 / 12 + in_bars) / 290
    assert 0.94 * whole < 90e6 * in_girder.load_factor < 0.99 * whole
    assert in_girder.member == "beam"


def test_yield_and_crushing_name_their_parts():
    keys = girder_and_slab(loaded(point(SPAN / 2, fz=-1), until="failure"))
    concrete = {"type": "concrete", "fc": 30, "ft": 0, "density": 0}
    keys["materials"] |= {"precast": concrete, "topping": concrete}
    keys["sections"]["main"]["parts"][0]["bars"] = [{"material": "bar", "area": 1500, "z": 40}]
    texts = [event.description for event in run(keys).events]
    assert "first yield of bar in the girder of beam at x = 5000 mm" in texts
    assert texts[-1] == "concrete crushed in the slab of beam at x = 5000 mm"


def test_a_section_of_one_part_names_only_its_member():
    keys = beam_r(stages=[loaded(point(SPAN / 2, fz=-5000))])
    keys["materials"]["elastic"] = {"type": "steel", "fy": 355, "hardening": 0.1, "density": 0}
    assert run(keys).events[0].description == "first yield of elastic in beam at x = 5000 mm"
