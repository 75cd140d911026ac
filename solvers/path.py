"""Following the equilibrium path to a goal, with step sizes chosen on the way.

Steps are measured by the displacement through which the loads work, so the path passes plateaus
and the dips at snaps whatever the goal is. The last step to a goal prescribes the goal itself.
Where the path turns back on that displacement, arc-length steps take over until it advances again.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .arc import Arc
from .endings import Collapse, End, Stagnation
from .newton import Control, Descent
from .slack import take_up_slack
from .stepper import GOAL, Step, Stepper, Watch
from .system import SnapStrategy, System

_MOST_STEPS = 5000
_MOST_CUTS = 12
_MOST_FAILURES = 600  # so many steps may use all their iterations while the path gains a tenth
_PREDICTOR_ERROR = 0.01  # the error of a step's prediction, over the greatest load factor so far
_TOO_LONG = 2.5
_NOISE = 1e-12
_SHORTEST, _JUMPING = 1e-3, 0.02  # of the path so far
_AMONG_SNAPS = 0.04  # likewise: the step that one snap after another may not shorten
_ACROSS_SLACK = 1e-3, 1e-5  # of the load so far: the rise with which slack is crossed
_GLANCE = 1e-6  # of a step, to find the rate at its start
_TOWARDS_LIMIT = 0.01  # what a first step that nothing else bounds may add to a limit's ratio
_MOST_SLACKS = 1000
_TURNING = 0.005  # likewise: a step so short that fails has met a turn of the path


class Goal(NamedTuple):
    """A target for a control or, if `read` is given, for what that reads off the trial state."""

    target: float
    control: Control = None
    read: Callable[[float], float] | None = None


class Path:
    """One phase of loading, whose load factor sets out in one direction."""

    def __init__(
        self, system: System, strategy: SnapStrategy, watch: Watch, factor: float = 0.0
    ) -> None:
        self._system = system
        self._strategy = strategy
        self._watch = watch
        self._stepper = Stepper(system, strategy, watch, factor)
        self.newton = self._stepper.newton
        self.limit = -1  # the limit state that ended the path
        loads = np.where(system.equations.fixed, 0.0, system.equations.load_rate)
        work = self.newton.base_rate(loads)
        self._along: Control = loads / work if work > 0 else None
        self._origin = self.newton.base_value(self._along)
        self._first_factor = factor
        self._last_motion = np.zeros(0)
        self._size, self._first_size = math.nan, 0.0
        self._arc_steps = iter(range(_MOST_STEPS // 4))  # shared by all its turns
        self._collapse = Collapse(watch)
        self._has_jumped = False
        self._length = 0.0  # there and back
        self._goal_slope = math.nan  # of its ratio along the path, if the last step shows that
        self.overshoot = 0.0  # how far a snap carried the goal's ratio past 1

    @property
    def factor(self) -> float:
        """The load factor of the last committed step."""
        return self.newton.base_factor

    @property
    def travelled(self) -> float:
        """The path's length so far, as the load factor that the first tangent would need."""
        return self.newton.base_value(self._along) - self._origin

    @property
    def _reach(self) -> float:
        return abs(self._origin) + abs(self.travelled)

    def goal_at(self, travelled: float) -> Goal:
        """Return the goal at which the path will have this length."""
        return Goal(self._origin + travelled, self._along)

    def follow(self, goal: Goal | None, at_once: bool = False) -> End:
        """Go on to a goal or, with none, until something ends the path.

        `at_once` asks for a single step, which is cut only if it has to be.
        """
        self.overshoot = 0.0
        if not self._stepper.has_tangent:
            return End.NO_EQUILIBRIUM
        if at_once and goal and not goal.read and self._single_step(goal):
            return End.GOAL
        if goal and not self._aim_at(goal):
            return End.GOAL
        for _ in range(_MOST_SLACKS):
            ending = self._adaptive_steps(goal)
            may_be_slack = ending in (End.UNSTABLE, End.PLATEAU, End.NO_EQUILIBRIUM)
            if not (may_be_slack and self._cross_slack(goal)):
                break
            if self._stepper.ratios[GOAL] >= 1 - _NOISE:
                ending = End.GOAL
                break
        self.overshoot = self._stepper.committed_ratios[GOAL] - 1
        self._stepper.progress = None
        if ending is not End.GOAL:
            self._return_to_base()
        return ending

    def peek(self) -> float:
        """Measure a tiny move along the tangent, and return its rise of load factor."""
        rise = 1e-4 / max(float(np.abs(self.newton.base_tangent).max()), 1e-4)
        self.newton.predict(rise)
        self._stepper.measure()
        return rise

    def _cross_slack(self, goal: Goal | None) -> bool:
        """Jump to where a slack rod or a gap catches the structure, if one does, and commit."""
        newton, stepper = self.newton, self._stepper
        sense = newton.sense or 1.0
        scale = max(abs(self.factor - self._first_factor), self._first_size)
        room = math.inf
        if goal and goal.control is None and not goal.read:
            scale = abs(goal.target - self._first_factor)
            room = abs(goal.target - self.factor)
        beyond = sense * _SHORTEST * max(abs(self.travelled), self._first_size)
        for share in _ACROSS_SLACK:
            if not newton.step(self._along, beyond):
                newton.predict(0.0)
            rise = sense * min(share * scale, room)
            if not take_up_slack(newton, self._system, self._strategy, rise):
                return False
            if stepper.measure()[GOAL] <= 1 + _NOISE:
                break
        if any(stepper.ratios[state] >= 1 for state in self._watch.limits):
            return False
        self._watch.report_slack(newton.factor, newton.motion())
        stepper.report_events_passed()
        self._accept()
        self._size = max(_JUMPING * abs(self.travelled), self._first_size)
        self._goal_slope = math.nan
        return True

    def _return_to_base(self) -> None:
        self.newton.predict(0.0)
        self._stepper.measure()

    def _single_step(self, goal: Goal) -> bool:
        newton, stepper = self.newton, self._stepper
        step = Step(goal.control, goal.target - newton.base_value(goal.control), 0.0)
        if not newton.step(step.control, step.advance):
            return False
        if newton.unstable_modes:
            stepper.measure()
            if self._softens_spuriously(step.control) or not newton.is_stable():
                return False
        if newton.iterations > 2 and self._may_have_snapped(step):
            return False
        ratios = stepper.measure()
        for state in self._watch.limits:
            if ratios[state] >= 1:
                return False
        for state in self._watch.events:
            if ratios[state] >= 1:
                if not stepper.report_events_within(step):
                    return False
                break
        newton.sense = newton.sense or math.copysign(1.0, newton.factor - self._first_factor)
        self._last_motion = newton.motion()
        stepper.commit()
        return True

    def _may_have_snapped(self, step: Step) -> bool:
        """Look for a snap-through inside a step, which under load control leaves no other sign."""
        newton = self.newton
        moved = newton.value(self._along) - newton.base_value(self._along)
        predicted = (newton.factor - newton.base_factor) * newton.base_rate(self._along)
        if not self._system.can_buckle or abs(moved - predicted) <= 0.3 * abs(moved):
            return False
        self._stepper.measure()
        if self._system.step_ratio(newton.motion()) <= 1:  # as short as an automatic step
            return False
        for share in (0.1, 0.25, 0.5, 0.75):
            if not (newton.step(self._along, share * moved) and newton.is_stable()):
                return True
        return not newton.step(step.control, step.advance)

    def _adaptive_steps(self, goal: Goal | None) -> End:
        if math.isnan(self._size) and not self._size_first_step(goal):
            return End.NO_EFFECT
        self._note_peak()
        cuts, may_turn = 0, True
        stagnation = self._fresh_stagnation(_MOST_FAILURES)
        for _ in range(_MOST_STEPS):
            has_stalled = stagnation.has_stalled(self.newton.total_iterations, self._length)
            if has_stalled or not self._size > 0:
                return End.NO_EQUILIBRIUM
            step, length, is_last = self._next_step(goal)
            if math.isinf(length):
                return End.NO_EFFECT
            self._first_size = self._first_size or length
            shortest = _SHORTEST * max(abs(self.travelled), _SHORTEST * self._first_size)
            gain = self._gain_towards(goal, step)
            step_ratio = self._try(step, length, may_turn)
            is_short = length <= _TURNING * abs(self.travelled)
            is_turn = is_short and step_ratio > _TOO_LONG and self._strategy.follows_snaps()
            if may_turn and (is_turn or cuts == _MOST_CUTS) and self._last_motion.size:
                may_turn, ending = self._arc_length_steps(goal)
                if ending:
                    return ending
                cuts = 0
                if not may_turn:
                    self._size = _JUMPING / 2 * abs(self.travelled)
                continue
            if step_ratio < math.inf:
                if step_ratio > _TOO_LONG and length > shortest:
                    self._size = length / min(step_ratio, 10)
                    continue
                if length <= _SHORTEST / 5 * abs(self.travelled) and not self.newton.is_stable():
                    return End.UNSTABLE
                self._size = max(length * min(2.0, 1 / max(step_ratio, 1e-9)), shortest)
                committed, ending = self._commit(step, goal, is_last, gain)
                if ending:
                    return ending
                if committed:
                    cuts, may_turn = 0, True
                    continue
            cuts += 1
            if cuts > _MOST_CUTS:
                return End.NO_EQUILIBRIUM
            self._size = length / 4
        return End.ENDLESS

    def _gain_towards(self, goal: Goal | None, step: Step) -> float:
        """Return what a goal that is read would gain in a step, at its rate at the base.

        A goal with a control needs none, since a step that would reach it prescribes it.
        """
        if not (goal and goal.read):
            return 0.0
        if step.control is self._along and self._goal_slope > 0:
            return self._goal_slope * abs(step.advance)
        rate = self.newton.base_rate(step.control)
        if not rate:
            return 0.0
        self._return_to_base()
        start = self._stepper.ratios[GOAL]
        self.newton.predict(_GLANCE * step.advance / rate)
        return (self._stepper.measure()[GOAL] - start) / _GLANCE

    def _fresh_stagnation(self, failures: int) -> Stagnation:
        allowed = failures * self._system.most_iterations
        return Stagnation(allowed, self.newton.total_iterations, self._length)

    def _softens_spuriously(self, control: Control) -> bool:
        """Return whether the measured trial state may soften in places that would really unload.

        A step over a peak strains stronger places past their peaks too, and Newton may converge to
        softening in any of them.
        """
        if not (self.newton.unstable_modes and self._strategy.localises()):
            return False
        if self.newton.base_is_stable:
            return self._strategy.softening_places() > 0
        return self.newton.leads_uphill(control) and self._strategy.softening_places() > 1

    def _try(self, step: Step, length: float, may_turn: bool) -> float:
        """Take a step on trial, and return its step ratio; infinity if it is of no use."""
        if self._strategy.always_jumps:
            return self._try_jump(step, length)
        smooth = self.newton.step(step.control, step.advance)
        self._stepper.measure()
        if not smooth:
            if may_turn and self._strategy.localises():
                return math.inf
            if not self.newton.step(step.control, step.advance, Descent.SAFE):
                self._return_to_base()
                return math.inf
            self._stepper.measure()
        if may_turn and self._softens_spuriously(step.control):
            return math.inf
        step_ratio = self._step_ratio(self._along)
        jumps = not (smooth or (may_turn and self._strategy.follows_snaps()))
        if jumps and length <= _JUMPING * abs(self.travelled):
            return min(step_ratio, 1.0)  # a jump is no smaller in a shorter step
        return step_ratio

    def _try_jump(self, step: Step, length: float) -> float:
        """Do as `_try` does among many small snaps, which are no smaller in a shorter step."""
        if not self.newton.jump(step.control, step.advance, descends_at_once=True):
            self._return_to_base()
            return math.inf
        self._stepper.measure()
        step_ratio = self._step_ratio(self._along)
        behind = abs(self.travelled)
        if self.newton.has_descended and length <= _JUMPING * behind:
            self._has_jumped = True
            step_ratio = min(step_ratio, 1.0)
        if self._has_jumped:
            return min(step_ratio, length / (_AMONG_SNAPS * behind))
        return step_ratio

    def _arc_length_steps(self, goal: Goal | None) -> tuple[bool, End | None]:
        """Go by arc-length until the path advances again. Return False if that fails."""
        arc = Arc(self.newton, self._strategy, self._system.equations.weights)
        stagnation = self._fresh_stagnation(_MOST_FAILURES // 6)
        for _ in self._arc_steps:
            if stagnation.has_stalled(self.newton.total_iterations, self._length):
                break
            control = arc.step(self._last_motion)
            if control is None:
                break
            step = Step(control, arc.size, 10.0)
            gain = 0.0
            if goal and goal.read:
                motion, rise = self.newton.motion(), self.newton.factor - self.factor
                gain = self._gain_towards(goal, step)
                self.newton.displace(motion, rise)
            self._stepper.measure()
            step_ratio = self._step_ratio(control)
            before = self.travelled
            if step_ratio > _TOO_LONG and arc.size > _SHORTEST:
                arc.size /= min(step_ratio, 10)
                continue
            committed, ending = self._commit(step, goal, is_last=False, gain=gain)
            if ending or not committed:
                return committed, ending
            self._size = self.newton.sense * (self.travelled - before)
            if self._size > _TURNING * abs(self.travelled):
                return True, None
            arc.resize(step_ratio)
        self.newton.predictor = None
        return False, None

    def _aim_at(self, goal: Goal) -> bool:
        """Set up the ratio that reads 1 at the goal, unless the goal is met already."""
        newton, stepper = self.newton, self._stepper
        newton.predict(0.0)

        def value() -> float:
            return goal.read(newton.factor) if goal.read else newton.value(goal.control)

        start = value()
        if abs(goal.target - start) <= 1e-12 * abs(start):
            return False
        stepper.progress = lambda: (value() - start) / (goal.target - start)
        stepper.committed_ratios = stepper.measure()
        self._goal_slope = math.nan
        return True

    def _size_first_step(self, goal: Goal | None) -> bool:
        """Choose the direction and the first step, from a tiny move along the tangent."""
        newton = self.newton
        rise = self.peek()
        before, after = self._stepper.committed_ratios, self._stepper.ratios
        to_limit = max((abs(after[i] - before[i]) for i in self._watch.limits), default=0.0)
        gained = self._stepper.ratios[GOAL]
        step_ratio = self._system.step_ratio(newton.motion())
        # The tangent is that of unloading. Where the move yields, forces read off it are wrong.
        if goal and goal.read and newton.predict(rise) > 2 * newton.predict(-rise):
            gained = -self._stepper.measure()[GOAL]
        if goal is None or (goal.control is None and goal.read is None):
            newton.sense = newton.sense or 1.0
        newton.sense = newton.sense or (-1.0 if gained < -_NOISE else 1.0)
        to_goal = abs(gained) / 1.1 if goal and goal.read and abs(gained) > _NOISE else 0.0
        pace = max(step_ratio, to_goal)
        if not pace and (goal is None or (goal.read and self._strategy.slack_sections().any())):
            # Linear materials bound no step, but they may still break, or tighten.
            pace = to_limit / _TOWARDS_LIMIT
        along = abs(newton.base_rate(self._along))
        self._size = rise * along / pace if pace else math.inf
        return goal is not None or pace > 0

    def _next_step(self, goal: Goal | None) -> tuple[Step, float, bool]:
        """Return the next step, its length along the path, and whether it ends at the goal."""
        newton, behind = self.newton, abs(self.travelled)
        along = newton.base_rate(self._along)
        rate = newton.base_rate(goal.control) / along if goal and not goal.read and along else 0.0
        if goal and rate:
            gap = goal.target - newton.base_value(goal.control)
            length = self.newton.sense * gap / rate
            if 0 < length <= 1.25 * self._size:
                return Step(goal.control, gap, behind / length), length, True
        return Step(self._along, newton.sense * self._size, behind / self._size), self._size, False

    def _step_ratio(self, control: Control) -> float:
        newton = self.newton
        step_ratio = self._system.step_ratio(self.newton.motion())
        moved = newton.value(control) - newton.base_value(control)
        rate, rise = newton.base_rate(control), newton.factor - newton.base_factor
        scale = max(self._collapse.peak, abs(newton.factor), abs(self._first_factor))
        bend = abs(rise - moved / rate) / scale / _PREDICTOR_ERROR if rate and scale else 0.0
        # A kink bends the path however short the step is, so bend may shorten it only so far.
        return max(step_ratio, min(bend, 20 * step_ratio))

    def _commit(
        self, step: Step, goal: Goal | None, is_last: bool, gain: float
    ) -> tuple[bool, End | None]:
        """Commit a converged step, or as much of it as comes before something happens."""
        newton, stepper = self.newton, self._stepper
        arrival = stepper.shorten(step, to_goal=goal is not None, gain=gain)
        if arrival is None:
            return False, None
        if GOAL in arrival.reached and goal and not (goal.read or is_last):
            if not newton.adjust_to(goal.control, goal.target):
                return False, None
            stepper.measure()
        if newton.value(self._along) != newton.base_value(self._along) or arrival.reached:
            moved = abs(newton.value(self._along) - newton.base_value(self._along))
            gained = stepper.ratios[GOAL] - stepper.committed_ratios[GOAL]
            is_smooth = moved and not (newton.has_descended or arrival.reached)
            self._goal_slope = gained / moved if is_smooth else math.nan
            self._accept()
        limits = [state for state in arrival.reached if state in self._watch.limits]
        if limits:
            self.limit = max(limits, key=stepper.ratios.__getitem__)
            return True, End.LIMIT
        if GOAL in arrival.reached:
            return True, End.GOAL
        if arrival.before_instability:
            # A long step may only have strayed onto another branch; a short one will tell.
            self._size = _SHORTEST / 10 * abs(self.travelled)
            return True, None if self._size else End.UNSTABLE
        load, travelled = newton.sense * self.factor, abs(self.travelled)
        return True, self._collapse.ending(load, travelled, self._reach, stepper.ratios)

    def _accept(self) -> None:
        newton = self.newton
        self._last_motion = newton.motion()
        self._length += abs(newton.value(self._along) - newton.base_value(self._along))
        self._stepper.commit()
        self._note_peak()

    def _note_peak(self) -> None:
        self._collapse.note(self.newton.sense * self.factor, self._reach)
