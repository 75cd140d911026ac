import numpy as np
import pytest

from fibrespan.core.errors import InputError
from fibrespan.materials import Strand

GRADES = [
    {"fpu": 1860},
    {"fpu": 1725},
    {"fpu": 1570},
    {"fpu": 1030},
    {"fpu": 2160},
    {"fpu": 1860, "fpy": 1820},
    {"fpu": 1860, "fpy": 1581, "eps_u": 0.06},
    {"fpu": 1860, "K": 1.08},
    {"fpu": 1030, "fpy": 835, "E": 205_000, "eps_py": 0.007},
]


@pytest.mark.parametrize("keys", GRADES, ids=str)
def test_rises_through_fpy_to_fpu(keys):
    strand, fpu = Strand(**keys), keys["fpu"]
    eps_py, eps_u = keys.get("eps_py", 0.01), keys.get("eps_u", 0.035)
    assert strand.response([eps_py, eps_u])[0] == pytest.approx([keys.get("fpy", 0.9 * fpu), fpu])
    assert np.all(np.diff(strand.response(np.linspace(0, eps_u, 500))[0]) > 0)
    assert (strand.limits().yielding, strand.limits().rupture) == (eps_py, eps_u)


@pytest.mark.parametrize("fpu", [1860, 1725, 1570, 1030])
def test_is_nearly_elastic_at_working_stress(fpu):
    stress, _ = Strand(fpu=fpu).response([0.6 * fpu / 195_000])
    assert stress[0] == pytest.approx(0.6 * fpu, rel=0.01)


def test_follows_the_curve_of_devalapura_and_tadros_for_270_ksi_strand():
    strains = np.linspace(0.001, 0.028, 50)
    ksi = strains * (887 + 27_613 / (1 + (112.4 * strains) ** 7.36) ** (1 / 7.36))
    # Their curve reaches 270 ksi at a strain of 0.0274.
    strand = Strand(fpu="270 ksi", E="28500 ksi", eps_u=0.0274)
    assert strand.response(strains)[0] / 6.894757 == pytest.approx(ksi, rel=0.002)


def test_the_asymptotes_meet_at_k_times_fpy():
    stress, tangent = Strand(fpu=1860, K=1.08).response([0.1])
    corner = 1.08 * 1674
    assert stress[0] - tangent[0] * (0.1 - corner / 195_000) == pytest.approx(corner)


def test_unloads_and_reloads_elastically_then_rejoins_the_curve():
    stress, tangent = Strand(fpu=1860).response([0.01, 0.004, 0.009, 0.035])
    assert stress == pytest.approx([1674, 1674 - 1170, 1674 - 195, 1860])
    assert tangent[1:3] == pytest.approx([195_000, 195_000])


def test_compression_mirrors_tension_from_the_residual_strain():
    residual = 0.01 - 1674 / 195_000
    assert Strand(fpu=1860).response([-0.01])[0] == pytest.approx([-1674])
    assert Strand(fpu=1860).response([0.01, residual - 0.01])[0] == pytest.approx([1674, -1674])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fpy": 1860}, "fpy is not below fpu"),
        ({"E": 195}, "check the units of fpu, fpy and E"),
        ({"eps_u": 3.5}, "write 3.5% as 0.035"),
        ({"eps_u": 0.01}, "is not above eps_py"),
        ({"K": 1.2}, "give K below 1.111"),
        ({"K": 0.9}, "no power curve"),
        ({"fpy": 400}, "no power curve"),
        ({"fpy": 1700, "E": 171_000, "eps_u": 0.0105}, "no power curve"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        Strand(fpu=1860, **keys)
