"""Finding where in a step something first happens."""

import math

import pytest
from pytest import approx

from fibrespan.solvers.stepper import locate_event


def landing_place(excess):
    visited = []

    def excess_at(share):
        visited.append(share)
        return excess(share)

    return visited[-1] if locate_event(excess_at, excess(0.0), excess(1.0), behind=0.0) else None


@pytest.mark.parametrize("power", [0.2, 1, 12])
def test_it_lands_on_a_smooth_crossing(power):
    assert landing_place(lambda share: 1e9 * (share**power - 0.7**power)) == approx(0.7)


def test_it_stops_just_past_a_jump():
    assert 0.3 <= landing_place(lambda share: -50 if share < 0.3 else 50) < 0.30001


def test_it_stops_just_short_of_what_cannot_stand():
    assert 0.29999 < landing_place(lambda share: -50 if share < 0.3 else math.inf) < 0.3


def test_it_gives_up_where_there_is_no_equilibrium():
    assert landing_place(lambda share: {0.0: -50, 1.0: 50}.get(share)) is None
