import pytest

from fibrespan.core.errors import InputError
from fibrespan.materials import Concrete


def test_parabola_then_flat():
    stress, tangent = Concrete(fc=40).response([-0.0005, -0.001, -0.002, -0.0035])
    assert stress == pytest.approx([-17.5, -30, -40, -40])
    assert tangent == pytest.approx([30_000, 20_000, 0, 0])


def test_modulus_sets_the_strain_at_the_peak():
    stress, _ = Concrete(fc=40, E=32_000).response([-0.00125, -0.0025])
    assert stress == pytest.approx([-30, -40])


@pytest.mark.parametrize(("ratio", "reached"), [(0.5, -30), (1.0, -40), (1.7, -40)])
def test_unloads_to_the_residual_strain_of_karsan_and_jirsa(ratio, reached):
    farthest, residual = -0.002 * ratio, -0.002 * (0.145 * ratio**2 + 0.13 * ratio)
    half_way = (farthest + residual) / 2
    stress, _ = Concrete(fc=40).response([farthest, half_way, residual, half_way, farthest])
    assert stress == pytest.approx([reached, reached / 2, 0, reached / 2, reached], abs=1e-9)


def test_unloading_is_no_steeper_than_first_loading():
    _, tangent = Concrete(fc=40).response([-0.0002, -0.0001])
    assert tangent[1] == pytest.approx(40_000)


def test_tension_softens_to_nothing_at_ten_cracking_strains():
    stress, _ = Concrete(fc=40, ft=4).response([0.5e-4, 1e-4, 5.5e-4, 10e-4, 20e-4])
    assert stress == pytest.approx([2, 4, 2, 0, 0], abs=1e-9)


def test_eps_tu_sets_the_end_of_softening():
    stress, _ = Concrete(fc=40, ft=4, eps_tu=0.0021).response([0.0011, 0.0021])
    assert stress == pytest.approx([2, 0], abs=1e-9)


def test_a_crack_closes_along_the_secant_and_stays_weak():
    stress, _ = Concrete(fc=40, ft=4).response([5.5e-4, 2.75e-4, 0, 2.75e-4, -0.001])
    assert stress == pytest.approx([2, 1, 0, 1, -30], abs=1e-9)


def test_a_crack_closes_at_the_strain_that_compression_left():
    residual = -0.002 * 0.275
    history = [-0.002, 0.01, residual, (residual - 0.002) / 2]
    assert Concrete(fc=40).response(history)[0] == pytest.approx([-40, 0, 0, -20], abs=1e-9)


def test_no_tension_with_ft_zero():
    stress, tangent = Concrete(fc=40, ft=0).response([1e-9, 0.01, -0.001])
    assert stress == pytest.approx([0, 0, -30])
    assert tangent == pytest.approx([0, 0, 20_000])


@pytest.mark.parametrize(("fck", "fctm"), [(20, 2.2), (30, 2.9), (50, 4.1), (60, 4.4), (90, 5.0)])
def test_default_tensile_strength_is_that_of_eurocode_2_table_3_1(fck, fctm):
    concrete = Concrete(fc=fck)
    stress, _ = concrete.response([concrete.limits().cracking])
    assert stress[0] == pytest.approx(fctm, abs=0.05)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"E": 30_000, "eps0": 0.002}, "give only one"),
        ({"eps0": 0.004}, "below the strain at the peak"),
        ({"eps_cu": 0.35}, "write 0.35% as 0.0035"),
        ({"ft": 40}, "ft is not below fc"),
        ({"ft": -1}, "ft: must not be negative"),
        ({"ft": 0, "eps_tu": 0.001}, "eps_tu needs ft above zero"),
        ({"ft": 4, "eps_tu": 5e-5}, "must exceed the cracking strain 0.0001"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        Concrete(fc=40, **keys)
