import math

import pytest

from fibrespan.core.errors import InputError
from fibrespan.materials import FRP


def test_linear_to_rupture_with_no_yielding():
    carbon = FRP(E="150 GPa", fu=2400)
    limits = carbon.limits()
    assert carbon.response([0.016, 0.004, -0.002])[0] == pytest.approx([2400, 600, -300])
    assert limits.rupture == pytest.approx(0.016)
    assert limits.yielding == limits.rupture_in_compression == math.inf


def test_fails_in_compression_at_fc():
    assert FRP(E=150_000, fu=2400, fc=900).limits().rupture_in_compression == pytest.approx(0.006)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"E": 150, "fu": 2400}, "check the units of fu and E"),
        ({"E": 150_000, "fu": 2400, "fc": 900_000}, "check the units of fc and E"),
        ({"E": 150_000, "fu": 2400, "fc": -900}, "fc: must be greater than zero"),
        ({"E": 150_000}, "'fu' is missing"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        FRP(**keys)
