"""Taking the structure through one phase, in which one set of actions grows with a factor."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...core.diagnostics import ModelWarning
from ...core.kernel import Floats
from ...elements import limit_states
from ...elements.limit_states import LIMITS
from ...solvers.endings import End
from ...solvers.path import Goal, Path
from ...solvers.slack import share_of_span
from ...solvers.stepper import Watch
from ..mesh.mesh import Mesh
from ..model.places import Place
from ..model.probe import Probe
from ..model.spec import Spec
from ..model.stage import Until
from .diagnostics import structure as diagnostics
from .diagnostics.hinges import short_hinge
from .events import NOT_A_STRENGTH, LocatedEvent, ending_event
from .journal import Journal
from .loading import Loading
from .records import Records
from .softening import SofteningStrategy
from .structure import Structure

# Reads a probe at the last step of some records, which it asks for with or without earlier steps.
ProbeReader = Callable[[Spec, Probe, Callable[[bool], Records]], float]
_DEFORMATIONS = ("ux", "uz", "ry", "curvature", "strain", "slip", "eccentricity", "opening")
_LONG_SLACK = 2e-3  # of the longest span
_OVERSHOOT = 1e-3  # of the way to a value of `until`
_ACTIONS = {
    "weight": "taking its own weight",
    "jack": "jacking",
    "second jack": "jacking",
    "set": "locking off",
    "release": "releasing",
    "grout": "grouting",
    "remove": "removing",
}


class Stopped(Exception):
    """The analysis cannot go on, for the reason given."""


def _stop(account: str, end: End) -> Stopped:
    """Return the stop of a path, which disowns the load if only the solver gave up."""
    gave_up = end in (End.NO_EQUILIBRIUM, End.ENDLESS)
    return Stopped(f"{account}. {NOT_A_STRENGTH}" if gave_up else account)


def _dof_behind(mesh: Mesh, probe: Probe) -> int | None:
    """Return the DOF that a probe reads, if it reads just one."""
    frame, motions = mesh.frame, mesh.frame.space.motions
    if probe.quantity not in motions or probe.member is None or probe.x is None:
        return None
    member, spec = mesh.spec.members[probe.member], mesh.spec
    adds_up = not (spec.is_spatial and spec.geometry == "large")
    if probe.quantity.startswith("r") and (member.hinges or member.is_truss or not adds_up):
        return None
    point = member.position(probe.x, *spec.offsets(probe.member, probe.x, probe.z, probe.y))
    if probe.z is not None and member.hinges:
        return None
    dofs, arm = frame.attach(Place(probe.member, probe.x, point), "probe")
    dof = int(dofs[motions.index(probe.quantity)])
    return None if arm.any() or (frame.turned and frame.turned.turns(dof)) else dof


def _in_steps(path: Path, goal: Goal | None, steps: int | None) -> End:
    if goal is None or not steps:
        return path.follow(goal)
    start = path.newton.base_value(goal.control)
    for step in range(1, steps + 1):
        target = goal.target if step == steps else start + (goal.target - start) * step / steps
        if step > 1 and (path.newton.base_value(goal.control) - target) * (target - start) > 0:
            continue  # it has jumped across slack
        end = path.follow(Goal(target, goal.control), at_once=True)
        if end is not End.GOAL:
            return end
    return End.GOAL


class PhaseRunner:
    """Follows the equilibrium path of each static phase, and logs what happens on it."""

    def __init__(self, structure: Structure, journal: Journal, read_probe: ProbeReader) -> None:
        self._read_probe = read_probe
        self.structure = structure
        self.journal = journal
        self._spec = structure.mesh.spec
        self.strategy = SofteningStrategy(structure)

    def complete(
        self, action: str, rate: Loading, tendons: Sequence[str] = (), steps: int | None = None
    ) -> None:
        """Take a phase to a load factor of 1, or raise `Stopped`."""
        watch = self.begin(action, rate, tendons)
        # Grout is born, and pretensioned steel has its stress in the bed, in a step of their own.
        if action == "grout" or any(self._spec.tendons[n].type == "pretensioned" for n in tendons):
            self.structure.commit_start()
        path = Path(self.structure, self.strategy, watch)
        end = _in_steps(path, Goal(1.0), steps if rate else 1)
        event = self._finish(path, end)
        if event:
            doing = " ".join([_ACTIONS[action], *(f"'{name}'" for name in tendons)])
            raise _stop(f"{event.text}, while {doing}, at {path.factor:.1%} of the way", end)

    def mark(self, action: str) -> None:
        """Keep the state as a step, with nothing to solve."""
        self.begin(action, Loading.none(self.structure.mesh))
        self.structure.commit_start()

    def load(self, rate: Loading) -> str:
        """Apply the stage's loads as far as it asks, and say how that ended."""
        journal, stage = self.journal, self.journal.stage
        watch = self.begin("loads", rate)
        until = stage.until
        goals: list[Goal | None] = [None if until else Goal(1.0)]
        if isinstance(until, Until):
            goals = [*self._probe_goals(until)]
            watch.passes_peaks = self._spec.probes[until.probe].quantity in _DEFORMATIONS
        elif until and limit_states.JOINT_SLIDING in journal.pending_events:
            journal.pending_events.remove(limit_states.JOINT_SLIDING)
            watch.limits = [*LIMITS, limit_states.JOINT_SLIDING]
        factor = 0.0
        for goal in goals:
            if stage.steps and (goal is None or goal.read):
                path, end = self._find_end_then_step(watch, goal, stage.steps, factor)
            else:
                path = Path(self.structure, self.strategy, watch, factor)
                end = _in_steps(path, goal, stage.steps if rate else 1)
            factor = path.factor
            if end is not End.GOAL:
                break
            if isinstance(until, Until) and goal and path.overshoot > _OVERSHOOT:
                value = goal.read(factor) if goal.read else path.newton.base_value(goal.control)
                self._warn_of_overshoot(until, goal.target, value)
        journal.load_factor = path.factor
        event = self._finish(path, end)
        if not event:
            return self._describe_goal(until, path) if isinstance(until, Until) else "completed"
        peak = journal.peak_factor()
        if goal is not None or not event.kind:
            raise _stop(f"{event.text}; the greatest load factor reached is {peak:.5g}", end)
        journal.warn(*diagnostics.peak_warnings(stage.name, peak, path.factor, journal.log.events))
        return event.text

    def begin(self, action: str, rate: Loading, tendons: Sequence[str] = ()) -> Watch:
        """Start a phase, and return what its path must look out for."""
        self.structure.begin(rate)
        self.journal.open_phase(action, rate, list(tendons))
        laws = [group.material for group in self.structure.patches.groups]
        may_rise = any(law.may_stiffen for law in laws)
        return Watch(
            LIMITS,
            self.journal.pending_events,
            self.journal.log_limit_state,
            patient_for=limit_states.CRUSHING,
            ends_on_plateau=not may_rise,
            softened_at=limit_states.SOFTENING,
            measure=self.journal.measure,
            report_slack=self.note_slack,
        )

    def note_slack(self, factor: float, motion: Floats) -> None:
        """Warn if the structure has moved far in one jump, before something slack caught it."""
        if share_of_span(self.structure, motion) > _LONG_SLACK:
            text = (
                f"at {factor:.4g} times its actions, the structure gives way until a gap closes or "
                "something slack tightens; the analysis goes on from there, and leaves out the "
                "impact"
            )
            self.journal.warn(ModelWarning("slack-taken-up", self._place, text))

    @property
    def _place(self) -> str:
        return f"stage '{self.journal.stage.name}'"

    def _warn_of_overshoot(self, until: Until, target: float, value: float) -> None:
        system, dimension = self._spec.units.system, self._spec.probes[until.probe].dimension
        text = (
            f"{until.probe} jumps past {system.show(target, dimension)} as the structure cracks or "
            f"snaps, so the first equilibrium beyond that has {system.show(value, dimension)}"
        )
        self.journal.warn(ModelWarning("target-jumped", self._place, text))

    def _probe_goals(self, until: Until) -> list[Goal]:
        """Put the values of a stage's `until` in the solver's terms."""
        spec, probe = self._spec, self._spec.probes[until.probe]
        targets = [spec.units.system.read(value, probe.dimension) for value in until.value]
        dof = _dof_behind(self.structure.mesh, probe)
        if dof is not None:
            control = np.zeros(self.structure.mesh.size)
            control[dof] = 1.0
            return [Goal(target, control) for target in targets]

        trial_records = self.journal.recorder.trial_records

        def read(factor: float) -> float:
            return self._read_probe(spec, probe, partial(trial_records, factor))

        return [Goal(target, read=read) for target in targets]

    def _finish(self, path: Path, end: End) -> LocatedEvent | None:
        """End the phase, and return why its path ended if that was not at its goal."""
        event = None if end is End.GOAL else ending_event(self.structure, path, end)
        self.structure.finish(path.factor)
        if event and event.kind:
            self.journal.log_event(event, path.factor)
            self.journal.warn(*diagnostics.failure_warnings(self.structure.mesh, event))
            length = short_hinge(self.structure, event)
            if event.member and length:
                self.journal.short_hinges[event.member] = length
        return event

    def _describe_goal(self, until: Until, path: Path) -> str:
        if path.travelled < 0 and len(until.value) == 1:
            text = (
                "its load factor is negative, so the loads act the other way; check the sign of "
                "the value in 'until'"
            )
            self.journal.warn(ModelWarning("negative-load-factor", self._place, text))
        system, dimension = self._spec.units.system, self._spec.probes[until.probe].dimension
        reached = system.show(system.read(until.value[-1], dimension), dimension)
        return (
            f"{until.probe} {'jumped past' if path.overshoot > _OVERSHOOT else 'reached'} {reached}"
        )

    def _find_end_then_step(
        self, watch: Watch, goal: Goal | None, steps: int, factor: float
    ) -> tuple[Path, End]:
        """Take equal steps to an end that is not known: find it, go back, and divide the way."""
        go_back = self.journal.bookmark()
        trial = Path(self.structure, self.strategy, watch, factor)
        trial.follow(goal)
        length = trial.travelled
        go_back()
        path = Path(self.structure, self.strategy, watch, factor)
        for step in range(1, steps if length else 0):
            if path.travelled / length > step / steps:
                continue  # it has jumped across slack
            end = path.follow(path.goal_at(length * step / steps), at_once=True)
            if end is not End.GOAL:
                return path, end
        return path, path.follow(goal)
