"""Crossing slack: the free motion of a structure until a rod tightens or a gap closes.

While tension-only bracing is slack, the weight on the columns makes the tangent indefinite, just
as buckling does. The structure has not failed, since it leans over only until a rod stops it.
"""

import numpy as np

from ..core.kernel import Flags, Floats
from .newton import TOLERANCE, Newton
from .system import SnapStrategy, System

_FURTHEST = 0.1  # of the longest span; a structure that moves further has fallen down
_NUDGES = 1e-7, 1e-6, 1e-5, 1e-4  # likewise
_MOST_NUDGES = 20


def take_up_slack(newton: Newton, system: System, strategy: SnapStrategy, rise: float) -> bool:
    """Move the trial state to where slack elements catch the structure, if they do.

    The trial state must lie just beyond the base, where the structure has lost its stiffness. The
    new one has a load factor that is greater than the base's by `rise`. It must be stable and
    near, and something that was slack must carry force in it. A structure that could fall either
    way must be caught both ways.
    """
    system.evaluate(newton.factor)
    slack = strategy.slack_sections()
    if not slack.any():
        return False
    system.evaluate(newton.factor, softening=False)
    strategy.assemble_as_taut(slack)
    if system.equations.matrix.factorise():  # it buckles whether they are slack or not
        return False
    if not newton.settle(rise * system.equations.imposed_rate, rise):
        return False
    if newton.is_stable():
        return _is_caught(newton, system, strategy, slack)
    balanced = newton.motion()
    return all(
        _falls(newton, system, balanced, rise, sign) and _is_caught(newton, system, strategy, slack)
        for sign in (-1.0, 1.0)
    )


def share_of_span(system: System, motion: Floats) -> float:
    """Return the greatest of a motion's rotations, and of its translations over the span."""
    weights = system.equations.weights
    return float(np.abs(motion / weights).max() * weights.min())


def _is_caught(newton: Newton, system: System, strategy: SnapStrategy, slack: Flags) -> bool:
    system.evaluate(newton.factor)
    has_tightened = (slack & ~strategy.slack_sections()).any()
    return bool(has_tightened) and share_of_span(system, newton.motion()) < _FURTHEST


def _falls(newton: Newton, system: System, motion: Floats, rise: float, sign: float) -> bool:
    """Nudge an unstable equilibrium one way, and return whether it comes to a stable one."""
    for _ in range(_MOST_NUDGES):
        newton.displace(motion, rise)
        way = _unstable_motion(system, newton.factor)
        size = share_of_span(system, way)
        if not size > 0:
            return False
        for nudge in _NUDGES:
            nudged = motion + sign * nudge / size * way
            if newton.displace(nudged, rise) > 100 * TOLERANCE:
                break
        if not newton.settle(nudged, rise):
            return False
        if newton.is_stable():
            return True
        motion = newton.motion()
    return False


def _unstable_motion(system: System, factor: float) -> Floats:
    """Return a motion along which the energy curves downwards, from all the negative pivots."""
    equations = system.equations
    system.evaluate(factor, softening=False)
    equations.matrix.factorise()
    forces = np.cos(1.0 + np.arange(len(equations.weights)) ** 2) / equations.weights
    downhill, plain = np.zeros((2, len(forces)))
    equations.matrix.solve_downhill(forces, downhill)
    equations.matrix.solve(forces, plain)
    return np.asarray(downhill - plain)
