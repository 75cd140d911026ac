"""How a sliding tendon's force varies within a piece, whose stated force is that at its middle."""

import numpy as np

from ...core.kernel import Floats, Ints
from ..model.route import Route


def force_ratios(
    route: Route, stations: Floats, tensions: Floats, piece: Ints, x: Floats
) -> Floats:
    """Return the force at each x over its piece's. `tensions` may have a row for each step.

    Where the tendon slips, the logarithm of its force runs straight in the friction exponent.
    Of the slopes towards the two neighbours the steeper is taken, which keeps a peak sharp.
    """
    tendon = route.tendon
    if tendon.is_external or not tendon.has_friction or len(stations) < 3:
        return np.ones((*tensions.shape[:-1], len(x)))
    middles = (stations[:-1] + stations[1:]) / 2
    exponents = route.friction_exponent(middles)
    gaps = np.diff(exponents)
    rises = np.diff(np.log(np.maximum(tensions, 1e-9)))
    slopes = np.where(gaps > 1e-12, np.clip(rises / np.maximum(gaps, 1e-12), -1.0, 1.0), 0.0)
    behind = slopes[..., np.maximum(piece - 1, 0)]
    ahead = slopes[..., np.minimum(piece, len(gaps) - 1)]
    facing = np.where(x < middles[piece], 1e-4, -1e-4)  # a tie goes to the nearer neighbour
    slope = np.where(np.abs(behind) + facing > np.abs(ahead), behind, ahead)
    inwards = x + 1e-7 * (middles[piece] - x)  # a kink at the piece's end is not yet passed
    return np.asarray(np.exp(slope * (route.friction_exponent(inwards) - exponents[piece])))
