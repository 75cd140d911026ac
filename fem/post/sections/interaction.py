"""The greatest moment under each axial force, from squash to pure tension.

Each is the peak of a moment-curvature curve, so a law needs no crushing strain to have one.
"""

from functools import cache
from itertools import pairwise

import numpy as np

from .cross_section import CrossSection
from .curves import SectionCurve, assumed_ruptures, in_units
from .moment_curvature import Bending
from .response import Response, SectionState, root

_INTERVALS = 48
_GROWTH = 0.2  # coarse, since only the peak is kept and that is solved for
# Where concrete softens, the peak is at first yield for a whole range of forces. A ratio just below
# 1 finds the end of that range, where 1 itself would leave the choice to round-off.
_YIELD = 1 - 2e-6


def interaction(section: CrossSection, response: Response, sense: int) -> SectionCurve:
    """Return the interaction diagram. `sense` is 1 for sagging and −1 for hogging."""
    squash, tension = response.capacities

    @cache
    def peak(force: float) -> SectionState:
        return Bending(response, response.unbent(force), sense, _GROWTH).peak

    def yielded(force: float) -> float:
        strains = response.faces.read(peak(force)).readings[0].max(axis=1)
        return (
            float(np.max(strains / [limits.yielding for limits in response.faces.limits])) - _YIELD
        )

    forces = np.linspace(squash.force, tension.force, _INTERVALS + 1)[1:-1].tolist()
    named = {"squash": (squash, "uniform shortening"), "tension": (tension, "uniform stretching")}
    if squash.force < 0 < tension.force:
        near = 1e-6 * (tension.force - squash.force)
        forces = sorted([0.0, *(force for force in forces if abs(force) > near)])
        named["bending"] = peak(0.0), "no axial force"
    for one, other in pairwise(forces) if response.faces.is_concrete.any() else ():
        if yielded(one) < 0 < yielded(other):
            balance = root(yielded, one, other)
            forces = sorted({*forces, balance})
            named["balance"] = peak(balance), "steel yields in tension just at the peak"
            break
    states = [squash, *map(peak, forces), tension]
    warnings = [text for state in states for text in assumed_ruptures(response, state, True)]
    forces = [squash.force, *forces, tension.force]
    return in_units(section, response, states, forces, named, None, warnings)
