"""Keeping the account of an analysis as it goes: phases, steps, events and warnings."""

from collections.abc import Callable

from ...core import units
from .events import EVENTS, LocatedEvent, limit_state_event
from .history import History
from .loading import Loading
from .records import Event, Log, Phase
from .structure import Structure

Progress = Callable[[str, int, float], None]


class Journal:
    def __init__(self, structure: Structure, progress: Progress | None) -> None:
        self.structure, self._spec, self._progress = structure, structure.mesh.spec, progress
        self.history, self.log = History(structure), Log()
        self.pending_events = list(EVENTS)
        self.short_hinges: dict[str, float] = {}  # the member that failed in one, and its length
        self.open_stage(0)
        self.open_phase("start", Loading.none(structure.mesh), [])
        self.history.keep(0.0)

    def open_stage(self, index: int) -> None:
        self.index, self.stage = index, self._spec.stages[index]
        self.load_factor = 0.0  # at which the stage's loads stand
        self._step_before = max(len(self.history.steps) - 1, 0)

    def open_phase(self, action: str, rate: Loading, tendons: list[str]) -> None:
        active = None if action == "loads" or not self.stage.loads else self.load_factor
        self.log.phases.append(Phase(self.index, action, tendons, active))
        self.history.begin_phase(rate)

    def keep_step(self, factor: float) -> None:
        self.history.keep(factor)
        if self._progress:
            self._progress(self.stage.name, len(self.history.steps) - 1, factor)

    def peak_factor(self) -> float:
        phase = len(self.log.phases) - 1
        return max((at for of, at, _ in self.history.steps if of == phase), key=abs, default=0.0)

    def tell(self, limit_state: int, factor: float) -> None:
        """Of something in the step that is about to be kept."""
        self.record(limit_state_event(self.structure, limit_state), factor, steps_ahead=1)

    def record(self, event: LocatedEvent, factor: float, steps_ahead: int = 0) -> None:
        if (active := self.log.phases[-1].load_factor) is not None:
            factor = active
        step = len(self.history.steps) - 1 + steps_ahead - self._step_before
        x = None if event.support else event.x / self._spec.units.system.size(units.LENGTH)
        said = event.kind, event.text, self.stage.name, step, factor
        self.log.events.append(
            Event(
                *said,
                self.structure.creep.time,
                event.member,
                event.tendon,
                x,
                event.support,
            )
        )

    def warn(self, *warnings: str) -> None:
        self.log.warnings[:] = dict.fromkeys((*self.log.warnings, *warnings))

    def bookmark(self) -> Callable[[], None]:
        """Returns what takes the structure and this account back to now."""
        memory = self.structure.memory()
        kept = [array.copy() for array in memory]
        steps, events, pending_events = (
            len(self.history.steps),
            len(self.log.events),
            list(self.pending_events),
        )

        def go_back() -> None:
            for array, copy in zip(memory, kept, strict=True):
                array[...] = copy
            self.history.go_back(steps)
            del self.log.events[events:]
            self.pending_events[:] = pending_events

        return go_back
