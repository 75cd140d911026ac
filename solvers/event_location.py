"""Finding where in a step something first happens."""

import math
from collections.abc import Callable

_MOST_TRIES = 100


def locate_event(
    excess_at: Callable[[float], float | None], start: float, end: float, behind: float
) -> bool:
    """Move to the share of a step at which an excess, negative at its start, passes zero.

    `excess_at` moves the trial state. It returns the excess in tolerances, so that within ±1 is
    a hit; infinity where all that is known is "too far"; or None if it found no equilibrium,
    which ends the search. `behind` is the path's length before this step, in steps. This is the
    Illinois method, with bisection where the excess is infinite.
    """
    low, high, last_side = 0.0, 1.0, 0
    for _ in range(_MOST_TRIES):
        if high - low <= 1e-6 * (behind + high):
            # The excess jumps here: stop short of an infinite one, and just past any other.
            return excess_at(low if math.isinf(end) else high) is not None
        part = 0.5 if math.isinf(end) else min(max(start / (start - end), 1e-4), 1 - 1e-4)
        share = low + (high - low) * part
        excess = excess_at(share)
        if excess is None or abs(excess) <= 1:
            return excess is not None
        if excess > 0:
            high, end, start = share, excess, start / 2 if last_side > 0 else start
        else:
            low, start, end = share, excess, end / 2 if last_side < 0 else end
        last_side = 1 if excess > 0 else -1
    return False
