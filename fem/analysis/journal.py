"""Writing the log of an analysis as it goes: its phases, steps, events and warnings."""

from collections.abc import Callable

from ...core import units
from ...core.diagnostics import ModelWarning
from .events import LocatedEvent
from .loading import Loading
from .part_events import PartEvents
from .recorder import Recorder
from .records import Event, Log, Phase
from .structure import Structure

# Takes the name of the stage, the number of the step in the analysis, and its load factor.
Progress = Callable[[str, int, float], None]


class Journal:
    """Holds the `log` and the `recorder` of one pass through the stages."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._spec = structure.mesh.spec
        self.recorder = Recorder(structure)
        self.log = Log()
        self._part_events = PartEvents(structure)
        self.measure = self._part_events.measure
        self.pending_events = self._part_events.pending  # indices into what `measure` returns
        self.short_hinges: dict[str, float] = {}  # the member that failed in one, and its length
        self.open_stage(0)
        self.open_phase("start", Loading.none(structure.mesh), [])
        self.recorder.record(0.0)

    def open_stage(self, index: int) -> None:
        """Count the steps and events from now on to this stage."""
        self.index = index
        self.stage = self._spec.stages[index]
        self.load_factor = 0.0  # which the stage's loads have reached
        self._step_before = max(len(self.recorder.steps) - 1, 0)

    def open_phase(self, action: str, rate: Loading, tendons: list[str]) -> None:
        """Count the steps from now on to a new phase."""
        constant = None if action == "loads" or not self.stage.loads else self.load_factor
        self.log.phases.append(Phase(self.index, action, tendons, constant))
        self.recorder.begin_phase(rate)

    def keep_step(self, progress: Progress | None, factor: float) -> None:
        """Record the step just committed, and report it."""
        self.recorder.record(factor)
        if progress:
            progress(self.stage.name, len(self.recorder.steps) - 1, factor)

    def peak_factor(self) -> float:
        """Return the load factor of the greatest size in the present phase."""
        phase = len(self.log.phases) - 1
        factors = (step.factor for step in self.recorder.steps if step.phase == phase)
        return max(factors, key=abs, default=0.0)

    def log_limit_state(self, limit_state: int, factor: float) -> None:
        """Log the event of a limit state that is reached in the step about to be kept."""
        self.log_event(self._part_events.event(limit_state), factor, steps_ahead=1)

    def log_event(self, event: LocatedEvent, factor: float, steps_ahead: int = 0) -> None:
        """Log an event at the last step, or so many steps after it."""
        constant = self.log.phases[-1].load_factor
        factor = factor if constant is None else constant
        step = len(self.recorder.steps) - 1 + steps_ahead - self._step_before
        x = None if event.support else event.x / self._spec.units.system.size(units.LENGTH)
        when = self.stage.name, step, factor, self._structure.creep.time
        where = event.member, event.tendon, x, event.support
        self.log.events.append(Event(event.kind, event.text, *when, *where))

    def warn(self, *warnings: ModelWarning) -> None:
        """Log the warnings that are new.

        One of the same code and place is logged again only if it has something else to say, such as
        another stage or another value.
        """
        self.log.warnings[:] = dict.fromkeys((*self.log.warnings, *warnings))

    def bookmark(self) -> Callable[[], None]:
        """Return a call that takes the structure and the log back to now, within one phase."""
        state = [array.copy() for array in self._structure.state()]
        steps, events = len(self.recorder.steps), len(self.log.events)
        pending_events = list(self.pending_events)
        warnings = list(self.log.warnings)

        def go_back() -> None:
            self._structure.set_state(state)
            self.recorder.truncate(steps)
            del self.log.events[events:]
            self.pending_events[:] = pending_events
            self.log.warnings[:] = warnings

        return go_back
