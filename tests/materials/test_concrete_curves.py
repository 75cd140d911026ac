"""Curves of compression, against other programs and closed forms, and the keys' refusals."""

import math

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004
from structuralcodes.materials.constitutive_laws import Sargin

from fibrespan.core.errors import InputError
from fibrespan.materials import Concrete
from fibrespan.materials.concrete import residual_shortening

BAR = {"area": 100, "spacing": 100, "fy": 400}
CLEAR = 100 - math.sqrt(400 / math.pi)
RINGS = BAR | {"core_diameter": 400}
TIES = BAR | {"core_width": 300, "core_depth": 500, "horizontal_legs": 4, "vertical_legs": 3}


@pytest.mark.parametrize("fck", [12, 20, 30, 45, 50, 60, 75, 90])
def test_en1992_curve_is_that_of_structuralcodes(fck):
    fcm = ec2_2004.fcm(fck)
    peak_strain, ultimate = ec2_2004.eps_c1(fcm), ec2_2004.eps_cu1(fck)
    k = ec2_2004.k_sargin(ec2_2004.Ecm(fcm), fcm, peak_strain)
    # structuralcodes rounds a strain that is very near the ultimate one.
    strains = np.linspace(0, -0.999 * ultimate, 50)
    concrete = Concrete(fc=fck, curve="en1992")
    expected = Sargin(fcm, peak_strain, ultimate, k).get_stress(strains.copy())
    assert concrete.response(strains)[0] == approx(expected, abs=1e-9)
    assert concrete.limits().crushing == approx(ultimate)


@pytest.mark.parametrize(("curve", "peak"), [("en1992", 38), ("mander", 30)])
def test_modulus_and_peak_strain_are_independent(curve, peak):
    stress, tangent = Concrete(fc=30, curve=curve, E=28_700, eps0=0.0024).response([[0, -0.0024]])
    assert stress[0] == approx([0, -peak])
    assert tangent[0, 0] == approx(28_700)


def test_confined_strength_lies_on_manders_failure_surface():
    """The compressive meridian, in octahedral stresses, from which his formula is solved."""
    for pressure in (1.5, 3, 6, 9):
        concrete = Concrete(fc=30, confining_pressure=pressure)
        peak = -concrete.response([-concrete.strain_at_peak])[0][0]
        mean, shear = -(peak + 2 * pressure) / 90, math.sqrt(2) * (peak - pressure) / 90
        assert shear == approx(0.122965 - 1.150502 * mean - 0.315545 * mean**2, rel=1e-3)
        assert concrete.strain_at_peak == approx(0.002 * (1 + 5 * (peak / 30 - 1)))


@pytest.mark.parametrize(
    ("hoops", "ratio", "share"),
    [
        (RINGS, 4 * 100 / (400 * 100), (1 - CLEAR / 800) ** 2),
        (RINGS | {"effectiveness": 0.95}, 0.01, 0.95),
        (
            TIES,
            100 * (4 * 300 + 3 * 500) / (300 * 500 * 100),
            (1 - (4 * 150**2 + 6 * (500 / 3) ** 2) / 9e5) * (1 - CLEAR / 600) * (1 - CLEAR / 1000),
        ),
    ],
)
def test_hoops_give_a_pressure_and_an_ultimate_strain(hoops, ratio, share):
    concrete = Concrete(fc=30, hoops=hoops)
    pressed = Concrete(fc=30, confining_pressure=share * ratio * 400 / 2)
    strains = np.linspace(0, -pressed.strain_at_peak, 10)
    stress, _ = concrete.response(strains)
    assert stress == approx(pressed.response(strains)[0])
    assert concrete.limits().crushing == approx(0.004 - 1.4 * ratio * 400 * 0.09 / stress[-1])


@pytest.mark.parametrize(
    ("keys", "softening", "crushing"),
    [
        ({}, math.inf, 0.0035),
        ({"Gc": 50}, 0.002, math.inf),
        ({"Gc": 50, "eps_cu": 0.01}, 0.002, 0.01),
        ({"eps_residual": 0.006}, 0.002, math.inf),
        ({"curve": "en1992", "eps0": 0.0022}, 0.0022, 0.0035),
        ({"confining_pressure": 3}, 0.00765, 0.0235),
    ],
)
def test_limits(keys, softening, crushing):
    limits = Concrete(fc=30, **keys).limits()
    assert (limits.softening, limits.crushing) == approx((softening, crushing), rel=1e-3)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"curve": "en1992"},
        {"curve": "mander", "E": 40_000},
        {"eps_residual": 0.004, "fc_residual": 9},
    ],
)
def test_gauges_and_law_agree_on_where_tension_starts(keys):
    concrete = Concrete(fc=70, ft=4, **keys)
    eps0, shape = concrete.strain_at_peak, concrete.unloading_shape
    for shortening in (0.1, 0.4, 0.9, 1.5, 3.0):
        cracking = 4 / concrete.initial_modulus - eps0 * residual_shortening(shortening, *shape)
        assert concrete.response([-shortening * eps0, cracking])[0][1] == approx(4)


def in_opensees(law, strains):
    opensees = pytest.importorskip("openseespy.opensees")
    opensees.wipe()
    opensees.uniaxialMaterial(law[0], 1, *map(float, law[1:]))
    opensees.testUniaxialMaterial(1)
    stresses = []
    for strain in strains:
        opensees.setStrain(strain)
        stresses.append(opensees.getStress())
    return np.array(stresses)


def cycles(*shortenings):
    points = [0.0] + [strain for far in shortenings for strain in (-far, 0.001)]
    return np.interp(np.arange(0, len(points) - 1, 0.005), np.arange(len(points)), points)


PEERS = {
    "Concrete01": (
        {"fc": 30, "ft": 0, "eps_residual": 0.006, "fc_residual": 6},
        ("Concrete01", -30, -0.002, -6, -0.006),
    ),
    "Concrete04": (
        {"fc": 45, "ft": 0, "curve": "mander", "E": 27_000, "eps0": 0.007, "eps_cu": 0.04},
        ("Concrete04", -45, -0.007, -0.04, 27_000),
    ),
}


@pytest.mark.parametrize("peer", PEERS)
def test_envelope_and_cycles_are_those_of_opensees(peer):
    keys, law = PEERS[peer]
    concrete = Concrete(**keys)
    eps0 = concrete.strain_at_peak
    exact = [np.linspace(0, -5 * eps0, 300), cycles(*eps0 * np.array([0.2, 0.6, 1, 1.9]))]
    for strains in exact:
        assert concrete.response(strains)[0] == approx(in_opensees(law, strains), abs=1e-8)
    # From twice the peak strain, OpenSees leaves 0.834 + 0.707·(η − 2), with a jump.
    strains = cycles(*eps0 * np.array([2.2, 2.8, 4, 5]))
    assert concrete.response(strains)[0] == approx(in_opensees(law, strains), abs=0.006 * -law[1])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"Gf": 0.1, "eps_tu": 0.001}, "Gf and eps_tu both set"),
        ({"Gf": 0.1, "aggregate": 20}, "Gf and aggregate both set"),
        ({"Gf": 0.1, "tension_stiffening": True}, "Gf and tension_stiffening both set"),
        ({"Gf": 0.1, "ft": 0}, "Gf needs ft above zero"),
        ({"Gf": 110}, "write it with its unit"),
        ({"Gf": 0.1, "ft": 4, "band_width": 600}, "band_width = 600 mm .* use 250 mm or less"),
        ({"Gf": 0.1, "ft": 4, "crack_spacing": 600}, "crack_spacing = 600 mm .* below 500 mm"),
        ({"Gc": 50, "band_width": 3000}, "below 2500 mm"),
        ({"Gc": "auto"}, "or 'from_fc'"),
        ({"Gc": "50 MPa"}, "a force per length is needed"),
        ({"Gc": 0}, "greater than zero"),
        ({"Gc": 50, "eps_residual": 0.01}, "Gc and eps_residual both set"),
        ({"Gc": "from_fc", "hoops": RINGS}, "for unconfined concrete"),
        ({"band_width": 20}, "band_width does nothing without"),
        ({"Gc": 50, "crack_spacing": 100}, "crack_spacing does nothing without"),
        ({"fc_residual": 5}, "fc_residual does nothing without"),
        ({"fc_residual": 40, "eps_residual": 0.01}, "not below the peak"),
        ({"eps_residual": 0.001}, "eps_residual = 0.001 is below the strain at the peak"),
        ({"eps_residual": 0.002}, "vertical"),
        ({"tension_stiffening": True, "eps_tu": 1.5e-4}, "twice the cracking strain"),
        ({"curve": "en1992", "peak_factor": 0.85}, "peak_factor is for the parabola"),
        ({"curve": "en1992", "hoops": RINGS}, "hoops needs curve = 'mander'"),
        ({"curve": "en1992", "eps_cu": 0.01}, "fallen to zero"),
        ({"curve": "en1992", "fc": 100}, "ends at fc = 90"),
        ({"curve": "mander", "E": 20_000}, "must exceed the secant"),
        ({"confining_pressure": 3, "hoops": RINGS}, "both set the confinement"),
        ({"confining_pressure": 300}, "above fc"),
        ({"hoops": BAR}, "give core_diameter, or both"),
        ({"hoops": RINGS | {"vertical_legs": 3}}, "remove it, or vertical_legs"),
        ({"hoops": RINGS | {"spacing": 900}}, "confine none"),
        ({"hoops": RINGS | {"spacing": 5}}, "less than the bar's diameter"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        Concrete(**{"fc": 40} | keys)
