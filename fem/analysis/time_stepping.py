"""Letting days pass under constant load, in steps that grow as creep slows."""

import math

import numpy as np

from ...elements.limit_states import LIMITS
from ...solvers.newton import Newton
from ...solvers.slack import take_up_slack
from .creep_integrator import CreepIntegrator
from .diagnostics import time as time_warnings
from .events import NOT_A_STRENGTH, LocatedEvent, buckling_event, limit_state_event
from .loading import Loading
from .phases import PhaseRunner, Stopped

_STEPS_PER_DECADE = 16
_FIRST_SCALE = 0.1  # days; steps are even up to about here, and in proportion to time after it
_SHORTEST = 1e-3  # of the time so far
_AMONG_SNAPS = 0.04  # likewise: the step that one crack after another may not shorten
_TOO_LONG = 2.5
_TOO_MUCH_CHANGE = 0.02
_TOO_MUCH_LAG = 5e-3  # of the greatest shortening
_FITTING_GROWTH = 0.1  # of the rate of bending in one step, where creep speeds up


def _automatic_times(creep: CreepIntegrator, days: float) -> list[float]:
    if not creep.matters:
        return [days]
    # The quickest units of a fitted chain hold little creep, but a lone unit holds all of it.
    chains = (aged.ageing.retardation_times for aged in creep.aged if aged.ageing.material.creeps)
    scale = min(_FIRST_SCALE, days / 4, *(chain[-1] / 4 for chain in chains))
    count = math.ceil(_STEPS_PER_DECADE * math.log10(1 + days / scale))
    return [*(np.geomspace(scale, scale + days, count + 1)[1:-1] - scale).tolist(), days]


class _TimeStepper:
    def __init__(self, phases: PhaseRunner, days: float) -> None:
        self._phases = phases
        self._structure = phases.structure
        self._journal = phases.journal
        self._days = days
        self._creep = phases.structure.creep
        self._passed = 0.0
        self._start = self._creep.time
        self._newton = Newton(phases.structure, displacement_controlled=False)
        self._newton.start()
        self._bending_rate, self._longest = math.inf, math.inf

    def would_buckle(self) -> bool:
        """Test stability with the stiffness of one step over all days, which short steps hide."""
        self._creep.note_stresses()
        self._creep.look_ahead(self._days)
        buckles = self._newton.step(None, 0.0) and not self._newton.is_stable()
        buckles = buckles and not self._take_up_slack()
        self._creep.look_ahead(0.0)
        self._newton.predict(0.0)
        return buckles

    def go_to(self, target: float, cuts_long_steps: bool) -> None:
        size = math.inf
        while self._passed < target:
            self._creep.note_stresses()
            shortest = _SHORTEST * max(self._passed, _SHORTEST * target)
            size = min(2 * size, target - self._passed)
            if cuts_long_steps and size > 1.25 * self._longest:
                size = self._longest
            while not self._try(size, size > shortest, cuts_long_steps):
                size /= 2
            self._passed = target if size == target - self._passed else self._passed + size
            self._note_bending(size)
            self._commit()

    def balance(self) -> None:
        self._try(0.0, may_shorten=False, cuts_long_steps=False)
        self._commit()

    @property
    def _share(self) -> float:
        return self._passed / self._days if self._days else 1.0

    def _note_bending(self, days: float) -> None:
        """Keep steps short while the bending that creep causes makes the creep speed up."""
        if not self._structure.can_buckle:
            return
        rate = max(self._structure.mesh.frame.greatest_turn(self._newton.motion()), 1e-12) / days
        growth = rate / self._bending_rate - 1
        fitting = days * _FITTING_GROWTH / growth if growth > 0 else math.inf
        self._bending_rate, self._longest = rate, max(fitting, 20 * _SHORTEST * self._passed)

    def _take_up_slack(self) -> bool:
        return take_up_slack(self._newton, self._structure, self._phases.strategy, 0.0)

    def _try(self, days: float, may_shorten: bool, cuts_long_steps: bool) -> bool:
        structure, newton = self._structure, self._newton
        self._creep.look_ahead(days)
        converged = newton.jump(None, 0.0, descends_at_once=False)
        if not (converged and newton.is_stable()):
            if may_shorten:
                return False
            if not converged:
                newton.predict(0.0)
            if not self._take_up_slack():
                raise self._give_up(is_unstable=converged)
            self._phases.note_slack(self._share, newton.motion())
        self._ratios = self._journal.measure()
        too_long = cuts_long_steps and structure.step_ratio(newton.motion()) > _TOO_LONG
        if newton.has_descended and days <= _AMONG_SNAPS * self._passed:
            too_long = False  # a jump is no smaller in a shorter step
        # Steps close in on what happens, so that its day is known.
        watched = [*LIMITS, *self._journal.pending_events] if cuts_long_steps else LIMITS
        reaches = any(self._ratios[state] >= 1 for state in watched)
        return not (may_shorten and (too_long or reaches))

    def _give_up(self, is_unstable: bool) -> Stopped:
        """Go back to the last step, and return why no time can pass beyond it."""
        self._creep.look_ahead(0.0)
        self._newton.predict(0.0)
        self._structure.measure()
        if is_unstable:
            return self._stopped(buckling_event(self._structure, self._newton))
        return Stopped(
            f"the solver did not converge after {self._passed:.4g} days. {NOT_A_STRENGTH}"
        )

    def _commit(self) -> None:
        journal, share = self._journal, self._share
        self._creep.time = self._start + self._passed
        for limit_state in [state for state in journal.pending_events if self._ratios[state] >= 1]:
            journal.pending_events.remove(limit_state)
            journal.log_limit_state(limit_state, share)
        self._structure.commit(share)
        self._newton.rebase()
        for limit in LIMITS:
            if self._ratios[limit] >= 1:
                raise self._stopped(limit_state_event(self._structure, limit))

    def _stopped(self, event: LocatedEvent) -> Stopped:
        if event.kind:
            self._journal.log_event(event, self._share)
        return Stopped(f"{event.text}, after {self._passed:.4g} days")


def balance_creep(phases: PhaseRunner) -> None:
    """Add a step of no time, if the last step's creep has left the structure out of balance.

    A step predicts its creep with the tangent at its start, and the next one corrects the error.
    """
    structure = phases.structure
    if not structure.creep.creeps:
        return
    structure.evaluate(0.0)
    structure.measure()
    strains = structure.patches.extreme_fibres.readings[:2, structure.creep.extreme_fibres]
    now, committed = np.minimum(strains, 0.0)
    if np.abs(now - committed).max() > max(-_TOO_MUCH_LAG * committed.min(), 1e-9):
        phases.begin("days", Loading.none(structure.mesh))
        _TimeStepper(phases, 0.0).balance()


def pass_days(phases: PhaseRunner) -> None:
    """Let the days of the present stage pass."""
    structure, journal, stage = phases.structure, phases.journal, phases.journal.stage
    creep = structure.creep
    journal.warn(*time_warnings.before_waiting(structure, stage))
    phases.begin("days", Loading.none(structure.mesh))
    stepper = _TimeStepper(phases, stage.days)
    times = _automatic_times(creep, stage.days)
    if creep.creeps and structure.can_buckle and stepper.would_buckle():
        journal.warn(time_warnings.creep_buckling(stage))
    if stage.steps:
        times = np.linspace(0.0, stage.days, stage.steps + 1)[1:].tolist()
    for target in times:
        stepper.go_to(target, cuts_long_steps=not stage.steps)
        if stage.steps and creep.change_of_stress > _TOO_MUCH_CHANGE:
            journal.warn(time_warnings.long_steps(stage))
