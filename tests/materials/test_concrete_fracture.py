"""Fracture energies, the band that they spread over, and tension stiffening."""

import math

import numpy as np
import pytest
from pytest import approx

from fibrespan.core.errors import InputError
from fibrespan.materials import Concrete, Elastic, Steel, ThreeElement
from fibrespan.materials.viscous import ageing_of

BEAM = {"fc": 38.3, "E": 37_272, "ft": 3.9, "Gf": "110 N/m"}
BEAM_LONGEST = 2 * 0.11 * 37_272 / 3.9**2


def first_loading(concrete, strains):
    return concrete.response([strains])[0][0]


def work(concrete, start, end):
    strains = np.linspace(start, end, 100_001)
    return np.trapezoid(first_loading(concrete, strains), strains)


def end_of_line(concrete, strain):
    """Where the falling line through this strain reaches zero."""
    (stress,), (tangent,) = concrete.response([strain])
    return strain - stress / tangent


@pytest.mark.parametrize(
    ("fc", "keys", "printed"),
    [
        (40, {"Gf": "0.1 N/mm", "band_width": 20}, 3717e-6),
        (42.3, {"aggregate": 20, "band_width": 25}, 2710e-6),
    ],
)
def test_morishita_t1_and_t2(fc, keys, printed):
    concrete = Concrete(fc=fc, ft=0.23 * fc ** (2 / 3), **keys)
    assert end_of_line(concrete, 0.001) == approx(printed, abs=0.5e-6)


def test_morishita_equation_6():
    concrete = Concrete(fc=42.3, aggregate=20, band_width=25)
    assert 25e3 * work(concrete, 0, 0.003) == approx(94.58, abs=0.005)


def test_morishita_c1():
    stress = first_loading(Concrete(fc=40, peak_factor=0.85), [-0.001, -0.002, -0.0035])
    assert stress == approx([-25.5, -34, -34])


@pytest.mark.parametrize("factor", [0.85, 1.0])
def test_morishita_c2_and_c3(factor):
    concrete = Concrete(fc=42.3, peak_factor=factor, Gc="from_fc", band_width=25)
    assert first_loading(concrete, [-0.002, -0.2]) == approx([-42.3 * factor, 0])
    # The paper cuts 0.10888 short.
    assert end_of_line(concrete, -0.01) == approx(-0.1088, abs=1e-4)


def test_morishita_equation_9():
    concrete = Concrete(fc=42.3, Gc="from_fc", band_width=25)
    assert 25 * (work(concrete, -0.002, -0.11) + 42.3 * 0.001 / 2) == approx(57.04, abs=0.005)


@pytest.mark.parametrize("keys", [{}, {"curve": "en1992"}, {"confining_pressure": 2}])
@pytest.mark.parametrize("length", [30, 120, 500])
def test_work_per_area_is_the_fracture_energy_in_any_band(keys, length):
    concrete = Concrete(**BEAM, Gc=50, **keys).in_band(length, None)
    assert length * work(concrete, 0, 0.002) == approx(0.11, rel=1e-4)
    peak_strain = concrete.limits().softening
    (peak,) = first_loading(concrete, [-peak_strain])
    stored = peak**2 / (2 * 37_272)
    assert length * (work(concrete, -peak_strain, -0.1) + stored) == approx(50, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "default", "spread"),
    [
        ({}, 250, 250),
        ({}, 2000, BEAM_LONGEST / 2),
        ({"crack_spacing": 400}, 250, 400),
        ({"band_width": 20}, 250, 250),
        ({"band_width": 20}, None, 20),
        ({"crack_spacing": 400}, None, 70),
    ],
)
def test_length_over_which_a_crack_spreads(keys, default, spread):
    concrete = Concrete(**BEAM, **keys).in_band(70, default)
    assert work(concrete, 0, 0.003) == approx(0.11 / spread, rel=1e-4)


def test_crushing_keeps_the_sections_length_in_a_reinforced_part():
    concrete = Concrete(**BEAM, Gc=50).in_band(70, 250)
    assert end_of_line(concrete, -0.01) == approx(-(2 * 50 / (38.3 * 70) + 38.3 / 37_272))


def test_copies_are_equal_only_if_their_laws_are():
    concrete = Concrete(**BEAM)
    assert len({concrete.in_band(length, 250) for length in (50, 100, 5000)}) == 1
    assert len({concrete.in_band(length, None) for length in (50, 100, 100)}) == 2


def test_longest_band():
    assert Concrete(**BEAM).longest_band(reinforced=False) == approx(BEAM_LONGEST)
    assert Concrete(**BEAM).longest_band(reinforced=True) == math.inf
    assert Concrete(**BEAM, band_width=20).longest_band(reinforced=False) == math.inf
    assert Concrete(fc=40, Gc=50).longest_band(reinforced=True) == approx(2500)
    with pytest.raises(InputError, match=r"600 mm is too long.*below 539.1 mm: use 269.6 mm"):
        Concrete(**BEAM).in_band(600, None)


def test_a_law_on_its_own_asks_for_its_band():
    with pytest.raises(InputError, match="add 'band_width'"):
        Concrete(**BEAM).response([0.001])


def test_stiffening_follows_belarbi_and_hsu_and_dies_out_at_yield():
    strains = [0.5e-4, 1e-4, 3e-4, 1e-3, 1.5e-3, 2e-3, 0.01]
    stress = first_loading(Concrete(fc=40, ft=4, tension_stiffening=True), strains)
    assert stress == approx([2, 4, 4 / 3**0.4, 4 / 10**0.4, 2 / 10**0.4, 0, 0], abs=1e-9)


def test_stiffening_adds_no_strength_to_a_tie():
    strains = np.linspace(0, 0.01, 2001)
    concrete = Concrete(fc=40, ft=4, tension_stiffening=True, eps_tu=0.0025)
    bars = 0.02 * first_loading(Steel(fy=500), strains)
    assert (first_loading(concrete, strains) + bars).max() == approx(0.02 * 500)


@pytest.mark.parametrize(
    "material",
    [
        Concrete(**BEAM),
        Concrete(fc=40, tension_stiffening=True, curve="en1992"),
        Elastic(E=30_000),
        ThreeElement(E1=30_000, E2=10_000, eta=1e6),
    ],
)
def test_a_joint_carries_compression_only(material):
    joint, whole = material.without_tension(), material.in_band(100, None)
    stress = first_loading(joint, [1e-5, 0.01, -0.001])
    assert stress == approx([0, 0, *first_loading(whole, [-0.001])])
    assert first_loading(whole, [1e-5]) > 0
    assert (joint.is_linear, joint.limits().cracking) == (False, 0)
    assert joint != material


@pytest.mark.parametrize(
    "keys", [{"Gc": 50, "band_width": 100}, {"curve": "en1992"}, {"curve": "mander"}]
)
def test_every_kernel_creeps_as_an_elastic_solid_at_low_stress(keys):
    creep = {"model": "EN1992", "humidity": 70, "cement": "N", "fcm": 48}
    ages, strains = np.geomspace(28, 10_000, 30), np.full(30, -1e-7)
    concrete = Concrete(fc=40, E=36_000, creep=creep, **keys).without_tension()
    stress, _ = ageing_of(concrete, 200).response(strains, ages)
    expected, _ = ageing_of(Elastic(E=36_000, creep=creep), 200).response(strains, ages)
    assert stress == approx(expected, rel=1e-3)
    assert stress[-1] / stress[0] < 0.5
