"""Recording the converged steps.

A step is copied as one row of numbers, and rows are sorted into records only when those are asked
for. Beyond a bound on memory they are sorted as they come, and go to temporary files.
"""

from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats, Ints
from ..model.timeline import ActiveSet
from .families import Arrays, ElementFamily
from .loading import Loading
from .records import MemberRecord, Records, TendonRecord, active_in, part_flags
from .spilling import Spill, blocks, memory_bound
from .structure import Structure

_USUAL_STEPS = 128  # of a stage that chooses its steps
_NONE = np.empty(0)
_TENDON_FIELDS = {"tendon slips": "slip", "tensions": "force", "tendon strains": "strain"}


class Step(NamedTuple):
    """A recorded step, and how far its phase had gone."""

    phase: int
    factor: float
    time: float


class _Phase(NamedTuple):
    spread: tuple[Floats, Floats]  # the line loads at its start, and per unit load factor
    active: ActiveSet
    tendon_states: list[int]


class Recorder:
    """Keeps the reactions, and what each element family asks for, at every step."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._mesh = mesh = structure.mesh
        self.steps: list[Step] = []
        self._phases: list[_Phase] = []
        self._grounds = np.array([r.ground for r in mesh.frame.restraints], dtype=np.int64)
        self._unbalanced = np.zeros(len(self._grounds))
        self._sources = {"unbalanced": self._unbalanced}
        for family in structure.families:
            self._sources |= family.recorded()
        self._refreshing = structure.overridden(ElementFamily.before_record)
        self._flat = [array.reshape(-1) for array in self._sources.values()]
        self._width = sum(map(len, self._flat))
        self._most_rows = max(memory_bound() // (8 * self._width), 1)
        expected = max(sum(stage.steps or 0 for stage in mesh.spec.stages) + 16, _USUAL_STEPS)
        self._rows = np.empty((min(expected, self._most_rows), self._width))
        self._spills: dict[str, Spill] = {}
        self._spilled = 0  # steps; the rest are in the rows

    def begin_phase(self, rate: Loading) -> None:
        """Note the loads and the active parts of the steps to come."""
        structure = self._structure
        states = list(structure.tendon_states.values())
        spread = structure.applied.spread, rate.spread
        self._phases.append(_Phase(spread, structure.active, states))

    def record(self, factor: float) -> None:
        """Keep the structure's present state as a step."""
        filled = len(self.steps) - self._spilled
        if filled == self._most_rows:
            self._spill()
        elif filled == len(self._rows):
            more = np.empty((min(2 * filled, self._most_rows), self._width))
            more[:filled] = self._rows
            self._rows = more  # only now, since Ctrl-C may come at any moment
        self.steps.append(self._copy_to(self._rows[len(self.steps) - self._spilled], factor))

    def _copy_to(self, row: Floats, factor: float) -> Step:
        self._structure.equations.residual.take(self._grounds, out=self._unbalanced, mode="clip")
        for call in self._refreshing:
            call()
        np.concatenate(self._flat, out=row)
        return Step(len(self._phases) - 1, factor, self._structure.creep.time)

    def truncate(self, steps: int) -> None:
        """Forget all but so many steps."""
        del self.steps[steps:]
        self._spilled = min(self._spilled, steps)

    def records(self, cut: bool = False) -> Records:
        """Return the records of all steps so far. `cut` leaves out a phase with no step yet."""
        if not self._spilled:
            return self._records(self.steps, self._results(self._rows[: len(self.steps)]), cut)
        self._spill()
        results = {name: spill.read(len(self.steps)) for name, spill in self._spills.items()}
        return self._records(self.steps, results, cut)

    def trial_records(self, factor: float, whole: bool) -> Records:
        """Return records that end with the trial state: after all steps if `whole`, or alone."""
        if not whole:
            row = np.empty(self._width)
            return self._records([self._copy_to(row, factor)], self._results(row[None]))
        steps = len(self.steps)
        try:
            self.record(factor)
            return self.records()
        finally:
            self.truncate(steps)

    def restore(self, records: Records, steps: int, phases: int) -> None:
        """Begin with the first steps and phases of an earlier run."""
        spread = np.empty((phases, 2, *self._structure.applied.spread.shape))
        for name, elements in self._mesh.frame.elements.items():
            spread[:, :, elements] = records.members[name].spread[:phases]
        self._phases = []
        for phase, (start, rate) in enumerate(spread):
            active = active_in(self._mesh.spec, records, phase)
            states = [int(tendon.state[phase]) for tendon in records.tendons.values()]
            self._phases.append(_Phase((start, rate), active, states))
        for block in blocks(steps, self._width):
            self._write(block.start, self._results_in(records, block))
        columns = records.phase, records.factor, records.time
        self.steps[:] = map(Step, *(column[:steps].tolist() for column in columns))
        self._spilled = steps

    def _write(self, first: int, results: Arrays) -> None:
        for name, array in results.items():
            if name not in self._spills:
                self._spills[name] = Spill(array.shape[1:])
            self._spills[name].write(first, array)

    def _spill(self) -> None:
        for block in blocks(len(self.steps) - self._spilled, self._width):
            self._write(self._spilled + block.start, self._results(self._rows[block]))
        self._spilled = len(self.steps)

    def _results(self, rows: Floats) -> Arrays:
        """Turn rows into the records' arrays by step, each still of the whole structure."""
        steps, first = {}, 0
        for name, array in self._sources.items():
            steps[name] = rows[:, first : first + array.size].reshape(len(rows), *array.shape)
            first += array.size
        results = {"unbalanced": steps["unbalanced"]}
        for family in self._structure.families:
            family.add_results(steps, results)
        return results

    def _results_in(self, records: Records, steps: slice) -> Arrays:
        """Return the arrays of the whole structure that gave some steps of these records."""
        count = steps.stop - steps.start
        like = self._results(self._rows[:1])
        results = {name: np.zeros((count, *array.shape[1:])) for name, array in like.items()}
        results["unbalanced"] = -records.reactions[steps][:, *self._restraints()]
        for name, elements in self._mesh.frame.elements.items():
            for key, array in vars(records.members[name]).items():
                if key in results and array.size:
                    results[key][:, elements] = array[steps]
        for name, key in _TENDON_FIELDS.items() if records.tendons else ():
            results[name] = np.hstack([getattr(t, key)[steps] for t in records.tendons.values()])
        return results

    def _restraints(self) -> Ints:
        """Return the support, and the motion, of each restraint."""
        supports = {name: number for number, name in enumerate(self._mesh.spec.supports)}
        pairs = [(supports[r.support], r.motion) for r in self._mesh.frame.restraints]
        return np.array(pairs, np.int64).reshape(-1, 2).T

    def _records(self, steps: list[Step], results: Arrays, cut: bool = False) -> Records:
        """Sort results by member and tendon."""
        mesh, supports = self._mesh, self._mesh.spec.supports
        phase, factor, time = map(np.array, zip(*steps, strict=True))
        phases = self._phases[: phase[-1] + 1] if cut else self._phases
        spreads, active_sets, states = zip(*phases, strict=True)
        supported = np.array([[name in s.supports for name in supports] for s in active_sets])
        reactions = np.zeros((len(steps), len(supports), mesh.frame.space.size))
        reactions[:, *self._restraints()] = -results["unbalanced"]
        reactions *= supported[phase, :, None]
        members, tendons = {}, {}
        spread, state = np.array(spreads), np.array(states)
        for name, elements in mesh.frame.elements.items():
            member = mesh.spec.members[name]
            twists = mesh.internal_dofs.interpolation.centres[elements].any()
            shears = member.shear_deformation or member.joints or twists
            members[name] = MemberRecord(
                *mesh.frame.stations[name],
                results["motion"][:, elements],
                results["forces"][:, elements],
                results["strains"][:, elements],
                spread[:, :, elements],
                np.array([part_flags(mesh.spec, name, active) for active in active_sets]),
                results["slips"][:, elements] if member.interface else _NONE,
                mesh.hogging.get(name, np.empty((0, 2))),
                results["shear"][:, elements] if shears else _NONE,
                results["bedding"][:, elements] if member.foundation else _NONE,
            )
        for number, (name, pieces) in enumerate(mesh.pieces.items()):
            stations = mesh.tendons[name].stations
            slips = results["tendon slips"][:, pieces.start + number : pieces.stop + number + 1]
            points = results["tensions"][:, pieces], results["tendon strains"][:, pieces]
            tendons[name] = TendonRecord(stations, state[:, number], slips, *points)
        return Records(phase, factor, time, supported, reactions, members, tendons)
