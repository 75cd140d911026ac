"""The stored solution: every converged step of an analysis, and the questions that it answers."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from ...core import units
from ...core.diagnostics import ModelWarning
from ...core.errors import InputError, choices
from ...core.formats import reading_as_format
from ...core.kernel import Floats, Ints
from ..analysis.linearised import LinearisedStructure
from ..analysis.records import Event, Log, Records, Snapshot
from ..analysis.staging import structure_after
from ..analysis.structure import Structure
from ..model.definition import Definition, define
from .files import read_file, write_file
from .losses import Losses, tendon_losses
from .prestressed_frame import mesh_of
from .queries import Reader, read_last_step
from .questions import read_question

_Derived = TypeVar("_Derived")


@dataclass(frozen=True)
class StageResult:
    """How a stage ended, and its probes then. `steps` counts its converged steps."""

    name: str
    ended: str
    time: float
    load_factor: float
    peak_load_factor: float
    probes: dict[str, float]
    steps: int


class Solution:
    """Questions and answers are in the model's units, and the `reader`'s in internal ones."""

    def __init__(
        self,
        definition: Definition,
        log: Log,
        records: Callable[[], Records],
        snapshots: dict[int, Snapshot] | None = None,
    ) -> None:
        """`records` is called when first needed. `snapshots` holds the ends of some stages."""
        self.definition, self.spec, self.log = definition, definition.spec, log
        self.status: str = log.status
        self.events: list[Event] = list(log.events)
        self.warnings: list[ModelWarning] = list(log.warnings)
        self._make_records, self._snapshots = records, snapshots or {}
        self._linearised: dict[str, LinearisedStructure] = {}
        self._derived: dict[object, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.definition.tables, self.log, self.reader.records)

    def derived(self, make: Callable[["Solution"], _Derived]) -> _Derived:
        """What `make` gives for this solution. It is made once, and lives as long as this does."""
        if make not in self._derived:
            self._derived[make] = make(self)
        return cast(_Derived, self._derived[make])

    def save(self, path: Path) -> None:
        """Write the model and every step to a result file."""
        write_file(path, self.definition.tables, self.log, self.reader.records)

    @cached_property
    def stages(self) -> list[StageResult]:
        """One for each stage that was begun."""
        stages = []
        for stage, ended in zip(self.spec.stages, self.log.endings, strict=False):
            factors = self.load_factors(stage.name)
            probes = {}
            for name in self.spec.probes:
                with suppress(InputError):  # it needs a user's law that is missing
                    probes[name] = float(self.value(name, stage=stage.name))
            last, peak = float(factors[-1]), float(factors[np.abs(factors).argmax()])
            if ended == "completed" and not stage.loads:
                last = peak = 1.0
            time, steps = float(self.times(stage.name)[-1]), len(factors) - 1
            stages.append(StageResult(stage.name, ended, time, last, peak, probes, steps))
        return stages

    def value(
        self, quantity: str, /, *, stage: str | None = None, step: int = -1, **place: Any
    ) -> Any:
        """A probe by its name, or a quantity at a place given by a probe's keys.

        It is taken at the end of `stage`, or of the analysis. `step` picks another of the steps
        that `history` lists. `x`, `y` and `z` may be lists, and the answer is then an array.
        """
        steps = self.steps_of(stage)
        if (
            isinstance(step, bool)
            or not isinstance(step, int | np.integer)
            or not -len(steps) <= step < len(steps)
        ):
            raise InputError(f"there is no step {step!r}; give one from 0 to {len(steps) - 1}")
        answer = self.answer(quantity, place, steps[[step]])[0]
        return answer if answer.ndim else float(answer)

    def history(self, quantity: str, /, *, stage: str | None = None, **place: Any) -> Floats:
        """The same at every step of a stage or of the analysis, from the state before the first."""
        return self.answer(quantity, place, self.steps_of(stage))

    def load_factors(self, stage: str | None = None) -> Floats:
        """The load factor at the steps that `history` lists."""
        records, steps = self.reader.records, self.steps_of(stage)
        constant = np.array([phase.load_factor for phase in self.log.phases], float)[records.phase]
        factors = np.where(np.isnan(constant), records.factor, constant)[steps]
        factors[0] = 0.0
        return np.asarray(factors)

    def times(self, stage: str | None = None) -> Floats:
        """The days since the first stage began, at the steps that `history` lists."""
        return np.asarray(self.reader.records.time[self.steps_of(stage)])

    def nodes(self, member: str) -> Floats:
        """The x of a member's nodes."""
        self.require("member", member)
        stations = self.reader.records.members[member].stations
        return stations / self.spec.units.system.size(units.LENGTH)

    def losses(self, tendon: str) -> Losses:
        """A tendon's force along its length after each loss, and the readings at its jacks."""
        self.require("tendon", tendon)
        return tendon_losses(self.reader, self.log, tendon)

    @cached_property
    def reader(self) -> Reader:
        """What answers probes from the records, in internal units."""
        reader = Reader(self.spec, self._make_records())
        del self._make_records  # and with it the whole structure
        return reader

    def linearised_after(self, stage: str) -> LinearisedStructure:
        """The structure linearised about the end of a stage. The last one asked for is kept."""
        index = self.stage_index(stage)
        if stage not in self._linearised:
            mesh = mesh_of(self.spec, self.reader.records)
            structure = structure_after(mesh, index, read_last_step, self._snapshots.get(index))
            self._linearised = {stage: LinearisedStructure(structure)}
        return self._linearised[stage]

    def structure_after(self, stage: str) -> Structure:
        """The structure as a stage leaves it, with its tangent stiffness assembled."""
        return self.linearised_after(stage).structure

    def require(self, kind: str, name: str) -> None:
        """Raise `InputError` unless the model has a member, tendon or the like of this name."""
        defined = getattr(self.spec, f"{kind}s")
        if not isinstance(name, str) or name not in defined:
            raise InputError(f"there is no {kind} named {name!r}; {choices(name, defined)}")

    def stage_index(self, stage: str) -> int:
        """The number of a stage, from 0. Raises `InputError` unless the stage was begun."""
        names = [defined.name for defined in self.spec.stages]
        if stage not in names:
            raise InputError(f"there is no stage named {stage!r}; {choices(stage, names)}")
        if names.index(stage) >= len(self.log.endings):
            raise InputError(f"the analysis stopped before stage '{stage}': {self.log.endings[-1]}")
        return names.index(stage)

    def stopped_in(self, stage: str) -> bool:
        """Whether the analysis stopped in this stage, short of its end."""
        return self.stage_index(stage) == len(self.log.endings) - 1 and self.status == "stopped"

    def steps_of(self, stage: str | None) -> Ints:
        """The numbers of a stage's steps, from the state before its first; or of all steps."""
        phases = self.reader.records.phase
        if stage is None:
            return np.arange(len(phases))
        stage_of = np.array([phase.stage for phase in self.log.phases])[phases]
        first, last = np.searchsorted(stage_of, self.stage_index(stage) + np.arange(2))
        return np.arange(max(first - 1, 0), last)

    def answer(self, quantity: str, place: dict[str, Any], steps: Ints) -> Floats:
        """A probe, or a quantity at a place, at these steps and in the model's units."""
        probe, *points, shape = read_question(self.spec, quantity, place)
        unit = self.spec.units.system.size(probe.dimension)
        answer = self.reader.ask(probe, steps, *points) / unit
        return np.asarray(answer.reshape(len(steps), *shape) + 0.0)  # no negative zeros


def _restored(tables: dict[str, Any], log: Log, records: Records) -> Solution:
    with reading_as_format(log.result_format):
        return Solution(define(tables), log, lambda: records)


def read_solution(path: Path) -> Solution:
    """Open a result file."""
    try:
        return _restored(*read_file(path))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
