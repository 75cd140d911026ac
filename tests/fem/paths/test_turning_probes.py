"""A value of `until` that the probe passes and leaves again within one step."""

import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.solvers.stepper import bracket_first_arrival
from models import AREA, DEPTH, INERTIA, SPAN, beam_r, clamp, loaded, of_material, point, run

FT = 2.5
CONCRETE = {"type": "concrete", "fc": 300, "eps0": 0.02, "eps_cu": 0.03, "ft": FT, "density": 0}


def probed(keys, quantity, **place):
    return keys | {"probes": {"it": {"quantity": quantity, "member": "beam", "x": 4000, **place}}}


def bent(value, sign=1, **stage):
    """Plain concrete that is all but linear in compression, under a uniform moment."""
    ends = point(0, my=1000 * sign), point(SPAN, my=-1000 * sign)
    keys = beam_r(stages=[loaded(*ends, until={"probe": "it", "value": value}, **stage)])
    return probed(of_material(keys, **CONCRETE), "stress", z=0 if sign > 0 else DEPTH)


def factor_at(stress):
    return stress * INERTIA / (DEPTH / 2) / 1e6


@pytest.mark.parametrize("steps", [None, 3])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("share", [0.93, 0.999, 0.99999, 1])
def test_a_stress_just_short_of_cracking_is_reached(share, sign, steps):
    results = run(bent(share * FT, sign, steps=steps))
    assert results.stages[0].load_factor == approx(factor_at(share * FT), rel=1e-3)
    assert results.value("it") == approx(share * FT, rel=1e-5)
    assert share == 1 or results.events == []


def test_each_value_of_a_list_is_reached():
    results = run(bent([1, -1, 2.499, 0.5]))
    assert results.stages[0].peak_load_factor == approx(factor_at(2.499), rel=1e-3)
    assert results.value("it") == approx(0.5)


def test_a_stress_above_the_tensile_strength_is_not_reached():
    assert fem.Model(**bent(1.001 * FT)).run().status == "stopped"


@pytest.mark.parametrize("sign", [1, -1])
def test_a_force_just_short_of_its_peak_is_reached_on_the_way_up(sign):
    until = {"probe": "it", "value": sign * 0.9999 * 10 * AREA / 1000}
    keys = beam_r(supports={"a": clamp(0)}, stages=[loaded(point(SPAN, fx=1), until=until)])
    points = [[0.001, 10], [0.0012, 6], [0.01, 30]]
    results = run(probed(of_material(keys, type="multilinear", points=points), "N"))
    assert results.value("ux", member="beam", x=SPAN) == approx(sign * 0.9999 * 0.001 * SPAN)


@pytest.mark.parametrize("steps", [None, 3])
@pytest.mark.parametrize("hair", [1e-2, 1e-4])
def test_a_reinforced_beam_stops_at_a_stress_just_short_of_cracking(hair, steps):
    until = {"probe": "it", "value": (1 - hair) * FT}
    keys = beam_r(stages=[loaded(point(4000, fz=-1), until=until, steps=steps)])
    keys = of_material(of_material(keys, **CONCRETE), "bar", type="steel", fy=500)
    keys["sections"]["main"]["bars"] = [{"material": "bar", "area": 500, "z": z} for z in (50, 550)]
    results = run(probed(keys, "stress", z=0))
    inertia = INERTIA + 1000 * 2e5 / 3e4 * 250**2
    moment = (1 - hair) * FT * inertia / 300
    assert results.stages[0].load_factor == approx(moment / 2400e3, rel=3e-3)


def test_a_value_that_a_crack_jumps_past_is_warned_of():
    until = {"probe": "it", "value": 5e-4}
    keys = beam_r(stages=[loaded(point(4000, fz=-1), until=until)])
    keys = of_material(keys, type="concrete", fc=40, ft=4, density=0)
    keys = of_material(keys, "bar", type="steel", fy=500, hardening=0.02)
    keys["sections"]["main"]["bars"] = [{"material": "bar", "area": 400, "z": 50}]
    results = run(probed(keys, "strain", z=50))
    assert results.value("it") > 5.1e-4
    assert "jumped past" in results.stages[0].ended
    assert "target-jumped" in [warning.code for warning in results.warnings]


@pytest.mark.parametrize(("peak", "is_reached"), [(1.0001, True), (0.9999, False)])
def test_the_search_finds_a_smooth_peak_within_a_step(peak, is_reached):
    def ratio(share):
        return peak * (1 - (share / 0.4 - 1) ** 2)

    share = bracket_first_arrival(ratio, 0.0, 5 * peak, ratio(1), behind=0.0)
    assert ratio(share) >= 1 - 1e-8 if is_reached else share == 1
