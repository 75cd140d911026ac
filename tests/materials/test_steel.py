import pytest

from fibrespan.core.errors import InputError
from fibrespan.materials import Steel


def test_elastic_line_then_hardening_line():
    stress, tangent = Steel(fy=400, hardening=0.01).response([0.001, 0.012])
    assert stress == pytest.approx([200, 420])
    assert tangent == pytest.approx([200_000, 2000])


def test_yields_again_after_unloading_by_twice_the_yield_stress():
    stress, tangent = Steel(fy=400, hardening=0.01).response([0.012, 0.0081, 0.007])
    assert stress == pytest.approx([420, 420 - 780, 420 - 800 - 2])
    assert tangent == pytest.approx([2000, 200_000, 2000])


def test_limits():
    limits = Steel(fy=400).limits()
    assert (limits.yielding, limits.yielding_in_compression) == pytest.approx((0.002, 0.002))
    assert (limits.rupture, limits.rupture_in_compression) == (0.15, 0.15)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fy": 400, "E": 200}, "check the units of fy and E"),
        ({"fy": -400}, "fy: must be greater than zero"),
        ({"fy": 400, "hardening": 2000}, "hardening: must be less than 1"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        Steel(**keys)
