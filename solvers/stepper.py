"""One converged step: shortened to the first thing that happens in it, then committed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from .event_location import locate_event
from .newton import Control, Newton
from .system import System

_LIMIT_TOLERANCE, _EVENT_TOLERANCE, _GOAL_TOLERANCE = 1e-5, 1e-3, 1e-8
_SLIGHT = 0.02  # a level so near to 1 can be interpolated the rest of the way
GOAL = -1  # the level that follows the system's own


@dataclass
class Watch:
    """Which of the system's levels end the path, and which are only told of, once."""

    limits: list[int]
    events: list[int] = field(default_factory=list)
    tell: Callable[[int, float], None] = lambda level, factor: None
    # A plateau is not yet a mechanism while this level still climbs to its limit.
    patient_for: int | None = None
    ends_on_plateau: bool = True
    # Once this level has passed 1, a fall of load is no passing dip.
    softened_at: int | None = None
    passes_peaks: bool = False  # as a test rig does that controls a displacement


class Step(NamedTuple):
    control: Control
    advance: float
    behind: float  # the path's length before it, in steps like this one


class Arrival(NamedTuple):
    reached: list[int]
    before_instability: bool = False


class Stepper:
    def __init__(self, system: System, watch: Watch, factor: float) -> None:
        self._system, self._watch = system, watch
        self.newton = Newton(system, watch.passes_peaks, factor)
        self.has_tangent = self.newton.start()
        # The goal's level, which reads 1 on arrival.
        self.progress: Callable[[], float] | None = None
        self.ratios = self.settled_levels = self.measure()

    def measure(self) -> list[float]:
        self.ratios = self._system.measure()
        self.ratios.append(self.progress() if self.progress else 0.0)
        return self.ratios

    def commit(self) -> None:
        self._system.commit(self.newton.factor)
        self.newton.rebase()
        self.settled_levels = self.ratios

    def shorten(self, step: Step, to_goal: bool) -> Arrival | None:
        """Bring the measured trial state back to where a level first reads 1, if one does."""
        watch = self._watch
        for level in list(watch.events):
            if self.ratios[level] >= 1 and self.settled_levels[level] >= 1 - _EVENT_TOLERANCE:
                self._tell(level)
        watched = dict.fromkeys(watch.limits, _LIMIT_TOLERANCE)
        watched |= dict.fromkeys(watch.events, _EVENT_TOLERANCE)
        watched |= {GOAL: _GOAL_TOLERANCE} if to_goal else {}
        excess = _excess(self.ratios, watched) if self.newton.is_stable() else math.inf
        arrival = self._locate_event(step, watched, excess) if excess > 1 else Arrival([])
        if arrival is None:
            return None
        reached = [level for level in watched if self.ratios[level] >= 1 - watched[level]]
        for level in reached:
            if level in watch.events:
                self._tell(level)
        return arrival._replace(reached=reached)

    def tell_events_within(self, step: Step) -> bool:
        """Find the events inside a step that must stay whole. False if it is then lost."""
        start, end, factor = self.settled_levels, self.ratios, self.newton.factor
        passed = [level for level in self._watch.events if end[level] >= 1]
        passed.sort(key=lambda level: (1 - start[level]) / max(end[level] - start[level], 1e-12))
        if all(1 - _SLIGHT < start[level] < 1 for level in passed):
            for level in passed:
                beyond = (end[level] - 1) / (end[level] - start[level])
                self._tell(level, factor - beyond * (factor - self.newton.base_factor))
            return True
        for level in passed:
            watched = {level: _EVENT_TOLERANCE}
            if _excess(self.settled_levels, watched) < -1:
                if self._locate_event(step, watched, max(_excess(end, watched), 1.0)) is None:
                    return False
            else:
                self.newton.predict(0.0)
                self.measure()
            self._tell(level)
        return self.newton.step(step.control, step.advance) and bool(self.measure())

    def _locate_event(self, step: Step, watched: dict[int, float], excess: float) -> Arrival | None:
        newton, unstable = self.newton, math.isinf(excess)

        def excess_at(share: float) -> float | None:
            nonlocal unstable
            if not newton.jump(step.control, share * step.advance):
                return None
            found = _excess(self.measure(), watched)
            if not newton.is_stable():
                unstable = True
                return math.inf
            unstable &= found < -1
            return found

        start = min(_excess(self.settled_levels, watched), -1.0)
        return (
            Arrival([], unstable) if locate_event(excess_at, start, excess, step.behind) else None
        )

    def _tell(self, level: int, factor: float | None = None) -> None:
        self._watch.events.remove(level)
        self._watch.tell(level, self.newton.factor if factor is None else factor)


def _excess(ratios: list[float], watched: dict[int, float]) -> float:
    """How far the highest level is past 1, in its own tolerances."""
    return max(((ratios[level] - 1) / watched[level] for level in watched), default=-1e9)
