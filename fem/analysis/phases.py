"""Taking the structure through one phase, in which one set of actions grows with a factor."""

from collections.abc import Sequence

from ...elements import limit_states as watched
from ...materials import Multilinear
from ...solvers.endings import End
from ...solvers.path import Goal, Path
from ...solvers.stepper import Watch
from ..model.stage import Until
from .diagnostics import structure as cautions
from .diagnostics.hinges import short_hinge
from .events import LIMITS, LocatedEvent, ending_event
from .goals import ProbeReader, probe_goals
from .journal import Journal
from .loading import Loading
from .structure import Structure

_DEFORMATIONS = ("ux", "uz", "ry", "curvature", "strain", "slip", "eccentricity", "opening")
_DOING = {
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


def _in_steps(path: Path, goal: Goal | None, steps: int | None) -> End:
    if goal is None or not steps:
        return path.follow(goal)
    start = path.newton.base_value(goal.control)
    for step in range(1, steps + 1):
        target = goal.target if step == steps else start + (goal.target - start) * step / steps
        if (end := path.follow(Goal(target, goal.control), at_once=True)) is not End.GOAL:
            return end
    return End.GOAL


class Phases:
    def __init__(self, structure: Structure, journal: Journal, read_probe: ProbeReader) -> None:
        self._read_probe = read_probe
        self.structure, self.journal, self._spec = structure, journal, structure.mesh.spec

    def complete(
        self, action: str, rate: Loading, tendons: Sequence[str] = (), steps: int | None = None
    ) -> None:
        """Go the whole way, or stop the analysis."""
        watch = self.begin(action, rate, tendons)
        # Grout is born, and pretensioned steel has its stress in the bed, in a step of their own.
        if action == "grout" or any(self._spec.tendons[n].type == "pretensioned" for n in tendons):
            self.structure.settle()
        path = Path(self.structure, watch)
        end = _in_steps(path, Goal(1.0), steps if rate else 1)
        if finding := self._finish(path, end):
            doing = " ".join([_DOING[action], *(f"'{name}'" for name in tendons)])
            raise Stopped(f"{finding.text}, while {doing}, at {path.factor:.1%} of the way")

    def mark(self, action: str) -> None:
        """Keep the state as a step, with nothing to solve."""
        self.begin(action, Loading.none(self.structure.mesh))
        self.structure.settle()

    def load(self, rate: Loading) -> str:
        """Apply the stage's loads as far as it asks, and say how that ended."""
        journal, stage = self.journal, self.journal.stage
        watch, until = self.begin("loads", rate), stage.until
        goals: list[Goal | None] = [None if until else Goal(1.0)]
        if isinstance(until, Until):
            goals = [*probe_goals(self.structure.mesh, journal.history, until, self._read_probe)]
            watch.passes_peaks = self._spec.probes[until.probe].quantity in _DEFORMATIONS
        elif until and watched.JOINT_SLIDING in journal.pending_events:
            journal.pending_events.remove(watched.JOINT_SLIDING)
            watch.limits = [*LIMITS, watched.JOINT_SLIDING]
        factor = 0.0
        for goal in goals:
            if stage.steps and (goal is None or goal.read):
                path, end = self._scout_then_step(watch, goal, stage.steps, factor)
            else:
                path = Path(self.structure, watch, factor)
                end = _in_steps(path, goal, stage.steps if rate else 1)
            factor = path.factor
            if end is not End.GOAL:
                break
        journal.load_factor = path.factor
        if not (finding := self._finish(path, end)):
            return (
                self._say_goal(stage.until, path) if isinstance(stage.until, Until) else "completed"
            )
        peak = journal.peak_factor()
        if goal is not None or not finding.kind:
            raise Stopped(f"{finding.text}; the greatest load factor reached is {peak:.5g}")
        journal.warn(*cautions.peak_warnings(stage.name, peak, path.factor, journal.log.events))
        return finding.text

    def begin(self, action: str, rate: Loading, tendons: Sequence[str] = ()) -> Watch:
        self.structure.begin(rate)
        self.journal.open_phase(action, rate, list(tendons))
        # A table's plateau may rise again, and a gap may close.
        laws = [group.material for group in self.structure.patches.groups]
        may_rise = any(isinstance(law, Multilinear) or getattr(law, "gap", 0) for law in laws)
        told = self.journal.pending_events, self.journal.tell
        return Watch(LIMITS, *told, watched.CRUSHING, not may_rise, watched.SOFTENING)

    def _finish(self, path: Path, end: End) -> LocatedEvent | None:
        """Returns why the path ended, if not at its goal."""
        finding = None if end is End.GOAL else ending_event(self.structure, path, end)
        self.structure.finish(path.factor)
        if finding and finding.kind:
            self.journal.record(finding, path.factor)
            self.journal.warn(*cautions.failure_warnings(self.structure.mesh, finding))
            if finding.member and (length := short_hinge(self.structure, finding)):
                self.journal.short_hinges[finding.member] = length
        return finding

    def _say_goal(self, until: Until, path: Path) -> str:
        if path.travelled < 0 and len(until.value) == 1:
            self.journal.warn(
                f"stage '{self.journal.stage.name}': its load factor is negative, so the loads "
                "act the other way; check the sign of the value in 'until'"
            )
        system, dimension = self._spec.units.system, self._spec.probes[until.probe].dimension
        reached = system.show(system.read(until.value[-1], dimension), dimension)
        return f"{until.probe} reached {reached}"

    def _scout_then_step(
        self, watch: Watch, goal: Goal | None, steps: int, factor: float
    ) -> tuple[Path, End]:
        """Equal steps to an end that is not known beforehand: find it, go back, and divide."""
        go_back = self.journal.bookmark()
        scout = Path(self.structure, watch, factor)
        scout.follow(goal)
        length = scout.travelled
        go_back()
        path = Path(self.structure, watch, factor)
        for step in range(1, steps if length else 0):
            if (end := path.follow(path.goal_at(length * step / steps), True)) is not End.GOAL:
                return path, end
        return path, path.follow(goal)
