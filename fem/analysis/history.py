"""Keeping the converged steps: copied as they are, and sorted into records only when asked.

Beyond a bound on memory they are sorted as they come, and go to temporary files.
"""

from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats
from .loading import Loading
from .recording import Recording
from .records import Records
from .spilling import Spill, blocks, memory_bound
from .structure import Structure

_USUAL_STEPS = 128  # of a stage that chooses its own


class Step(NamedTuple):
    phase: int
    factor: float
    time: float


class History:
    def __init__(self, structure: Structure) -> None:
        self._creep, self._recording = structure.creep, Recording(structure)
        self.steps: list[Step] = []
        width, stages = self._recording.width, structure.mesh.spec.stages
        self._most_rows = max(memory_bound() // (8 * width), 1)
        expected = max(sum(stage.steps or 0 for stage in stages) + 16, _USUAL_STEPS)
        self._rows = np.empty((min(expected, self._most_rows), width))
        self._spills: dict[str, Spill] = {}
        self._spilled = 0  # steps; the rest are in the rows

    def begin_phase(self, rate: Loading) -> None:
        self._recording.begin_phase(rate)

    def _step(self, factor: float) -> Step:
        return Step(self._recording.phase, factor, self._creep.time)

    def keep(self, factor: float) -> None:
        """The structure's present state."""
        held = len(self.steps) - self._spilled
        if held == self._most_rows:
            self._spill()
        elif held == len(self._rows):
            more = np.empty((min(2 * held, self._most_rows), self._rows.shape[1]))
            more[:held] = self._rows
            self._rows = more  # only now, since Ctrl-C may come at any moment
        self._recording.copy_to(self._rows[len(self.steps) - self._spilled])
        self.steps.append(self._step(factor))

    def go_back(self, steps: int) -> None:
        del self.steps[steps:]
        self._spilled = min(self._spilled, steps)

    def take_up(self, records: Records, steps: int, phases: int) -> None:
        """Begin with the first steps and phases of an earlier run."""
        self._recording.take_up(records, phases)
        like = self._recording.sorted(self._rows[:1])
        for block in blocks(steps, self._rows.shape[1]):
            self._write(block.start, self._recording.unsorted(records, block, like))
        columns = (own[:steps].tolist() for own in (records.phase, records.factor, records.time))
        self.steps[:], self._spilled = map(Step, *columns), steps

    def _write(self, first: int, arrays: dict[str, Floats]) -> None:
        for name, array in arrays.items():
            if name not in self._spills:
                self._spills[name] = Spill(array.shape[1:])
            self._spills[name].write(first, array)

    def _spill(self) -> None:
        for block in blocks(len(self.steps) - self._spilled, self._rows.shape[1]):
            self._write(self._spilled + block.start, self._recording.sorted(self._rows[block]))
        self._spilled = len(self.steps)

    def _arrays(self) -> dict[str, Floats]:
        if not self._spilled:
            return self._recording.sorted(self._rows[: len(self.steps)])
        self._spill()
        return {name: spill.read(len(self.steps)) for name, spill in self._spills.items()}

    def records(self, cut: bool = False) -> Records:
        return self._recording.records(self.steps, self._arrays(), cut)

    def on_trial(self, factor: float, whole: bool) -> Records:
        """The present state as a last step: after all the others, or alone. It is not kept."""
        if not whole:
            self._recording.copy_to(row := np.empty(self._rows.shape[1]))
            return self._recording.records([self._step(factor)], self._recording.sorted(row[None]))
        steps = len(self.steps)
        try:
            self.keep(factor)
            return self.records()
        finally:
            self.go_back(steps)
