"""One converged step, which is shortened to the first event in it and then committed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..core.kernel import Floats
from .newton import Control, Newton
from .system import SnapStrategy, System

_LIMIT_TOLERANCE, _EVENT_TOLERANCE, _GOAL_TOLERANCE = 1e-5, 1e-3, 1e-8
_TOUCHING = 1e-6  # a goal's ratio that turns back so near to 1 has arrived
_SLIGHT = 0.02  # a ratio so near to 1 can be interpolated the rest of the way
_MOST_TRIES = 100
GOAL = -1  # the index of the goal's ratio, which follows the system's limit-state ratios


@dataclass
class Watch:
    """What to look out for along a path. Limit states are indices into the system's ratios.

    Attributes:
        limits: The limit states that end the path.
        events: Those that are reported once, and then removed from this list.
        report: Takes the limit state of an event, and its load factor.
        patient_for: A plateau is not yet a mechanism while this ratio still climbs to its limit.
        ends_on_plateau: Whether a plateau ends the path.
        softened_at: Once this ratio has passed 1, a fall of load is not a passing dip.
        passes_peaks: Whether the path goes on past a peak, as under displacement control.
        measure: Reads the trial state's ratios in place of the system, to add others after them.
        report_slack: Takes the load factor at which slack is crossed, and the motion across it.
    """

    limits: list[int]
    events: list[int] = field(default_factory=list)
    report: Callable[[int, float], None] = lambda limit_state, factor: None
    patient_for: int | None = None
    ends_on_plateau: bool = True
    softened_at: int | None = None
    passes_peaks: bool = False
    measure: Callable[[], list[float]] | None = None
    report_slack: Callable[[float, Floats], None] = lambda factor, motion: None


class Step(NamedTuple):
    """An increment of a control."""

    control: Control
    advance: float
    behind: float  # the path's length before it, in steps like this one


class Arrival(NamedTuple):
    """The limit states that a shortened step has reached."""

    reached: list[int]
    before_instability: bool = False


class Stepper:
    """Measures trial states, locates events within a step, and commits it."""

    def __init__(self, system: System, strategy: SnapStrategy, watch: Watch, factor: float) -> None:
        self._strategy = strategy
        self._system = system
        self._watch = watch
        self._measure = watch.measure or system.measure
        self.newton = Newton(system, watch.passes_peaks, factor)
        self.has_tangent = self.newton.start()
        self.progress: Callable[[], float] | None = None  # the goal's ratio, 1 on arrival
        self.ratios = self.committed_ratios = self.measure()

    def measure(self) -> list[float]:
        """Read the trial state's limit-state ratios, and that of the goal."""
        self.ratios = self._measure()
        self.ratios.append(self.progress() if self.progress else 0.0)
        return self.ratios

    def commit(self) -> None:
        """Accept the measured trial state."""
        self._system.commit(self.newton.factor)
        self.newton.rebase()
        self.committed_ratios = self.ratios

    def shorten(self, step: Step, to_goal: bool, gain: float = 0.0) -> Arrival | None:
        """Bring the measured trial state back to where a ratio first reads 1, if one does.

        `gain` is what the goal's ratio would gain in the step, at the rate with which it sets out.
        """
        watch = self._watch
        goal_tolerance = _GOAL_TOLERANCE
        if gain > 0:
            share = self._first_arrival(step, gain)
            if share is None:
                return None
            if share < 1:
                step = Step(step.control, share * step.advance, step.behind / max(share, 1e-9))
                goal_tolerance = max(goal_tolerance, min(2 * (1 - self.ratios[GOAL]), 1e-5))
        for state in list(watch.events):
            if self.ratios[state] >= 1 and self.committed_ratios[state] >= 1 - _EVENT_TOLERANCE:
                self._report(state)
        tolerances = dict.fromkeys(watch.limits, _LIMIT_TOLERANCE)
        tolerances |= dict.fromkeys(watch.events, _EVENT_TOLERANCE)
        if to_goal:
            tolerances[GOAL] = goal_tolerance
        excess = _excess(self.ratios, tolerances) if self.newton.is_stable() else math.inf
        arrival = self._locate_event(step, tolerances, excess) if excess > 1 else Arrival([])
        if arrival is None:
            return None
        reached = [state for state in tolerances if self.ratios[state] >= 1 - tolerances[state]]
        # A path that ends just short of an event has not met it.
        stops_short = gain > 0 and GOAL in reached
        for state in reached:
            if state in watch.events and not (stops_short and self.ratios[state] < 1 - _TOUCHING):
                self._report(state)
        return arrival._replace(reached=reached)

    def _first_arrival(self, step: Step, gain: float) -> float | None:
        """Move to a share of a step within which the goal is passed once at most, and return it."""
        trial_share = 1.0

        def ratio_at(share: float) -> float | None:
            nonlocal trial_share
            trial_share = math.nan
            if not self.newton.jump(
                step.control, share * step.advance, self._strategy.always_jumps
            ):
                return None
            trial_share = share
            return self.measure()[GOAL]

        start, end = self.committed_ratios[GOAL], self.ratios[GOAL]
        share = bracket_first_arrival(ratio_at, start, gain, end, step.behind)
        return share if share == trial_share or ratio_at(share) is not None else None

    def report_events_passed(self) -> None:
        """Report the events that the measured trial state has passed in a jump."""
        for state in list(self._watch.events):
            if self.ratios[state] >= 1:
                self._report(state)

    def report_events_within(self, step: Step) -> bool:
        """Locate the events in a step that must stay whole. Return False if it then fails."""
        start, end = self.committed_ratios, self.ratios
        factor = self.newton.factor
        passed = [state for state in self._watch.events if end[state] >= 1]
        passed.sort(key=lambda state: (1 - start[state]) / max(end[state] - start[state], 1e-12))
        if all(1 - _SLIGHT < start[state] < 1 for state in passed):
            for state in passed:
                beyond = (end[state] - 1) / (end[state] - start[state])
                self._report(state, factor - beyond * (factor - self.newton.base_factor))
            return True
        for state in passed:
            tolerances = {state: _EVENT_TOLERANCE}
            if _excess(self.committed_ratios, tolerances) < -1:
                if self._locate_event(step, tolerances, max(_excess(end, tolerances), 1.0)) is None:
                    return False
            else:
                self.newton.predict(0.0)
                self.measure()
            self._report(state)
        return self.newton.step(step.control, step.advance) and bool(self.measure())

    def _locate_event(
        self, step: Step, tolerances: dict[int, float], excess: float
    ) -> Arrival | None:
        unstable = math.isinf(excess)

        def excess_at(share: float) -> float | None:
            nonlocal unstable
            advance = share * step.advance
            if not self.newton.jump(step.control, advance, self._strategy.always_jumps):
                return None
            excess = _excess(self.measure(), tolerances)
            if not self.newton.is_stable():
                unstable = True
                return math.inf
            unstable &= excess < -1
            return excess

        start = min(_excess(self.committed_ratios, tolerances), -1.0)
        is_located = locate_event(excess_at, start, excess, step.behind)
        return Arrival([], unstable) if is_located else None

    def _report(self, state: int, factor: float | None = None) -> None:
        self._watch.events.remove(state)
        self._watch.report(state, self.newton.factor if factor is None else factor)


def _excess(ratios: list[float], tolerances: dict[int, float]) -> float:
    """Return how far the highest ratio is past 1, in units of its tolerance."""
    return max(((ratios[state] - 1) / tolerances[state] for state in tolerances), default=-1e9)


def bracket_first_arrival(
    ratio_at: Callable[[float], float | None], start: float, slope: float, end: float, behind: float
) -> float:
    """Return a share of a step at which a ratio has just reached 1, or else the whole step.

    The ratio may pass 1 and fall back within the step, as a stress does at a crack. So the step is
    cleared from its start, where the ratio has this `slope`, and a stretch is divided wherever
    the slope before it points past 1 and its own end shows a bend. `ratio_at` gives None where it
    finds no equilibrium, which ends the search. `behind` is as for `locate_event`.
    """
    low = 0.0
    ahead = [(1.0, end)]  # the shares that have been read, with the nearest last
    for _ in range(_MOST_TRIES):
        high, end = ahead[-1]
        width = high - low
        is_short = width <= 1e-7 * (behind + high)
        shortfall = start + slope * width - end
        if end >= 1 - _GOAL_TOLERANCE:
            if is_short or end <= 1 + _GOAL_TOLERANCE or shortfall <= 0.1 * (end - start):
                return high
            share = low + (1 - start) / slope
        elif is_short or start + 1.5 * slope * width < 1 or abs(shortfall) <= 0.1 * (1 - end):
            if end < start >= 1 - _TOUCHING:
                return low
            ahead.pop()
            if not ahead:
                break
            slope = (end - start) / width
            low, start = high, end
            continue
        else:
            share = low + min((1 - start) / slope, width / 2)
        ratio = ratio_at(share)
        if ratio is None:
            break
        ahead.append((share, ratio))
    return 1.0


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
            high, end = share, excess
            start = start / 2 if last_side > 0 else start
        else:
            low, start = share, excess
            end = end / 2 if last_side < 0 else end
        last_side = 1 if excess > 0 else -1
    return False
