"""Any law in series with a chain of Kelvin units, with fixed memory for each fibre.

Stress is taken to vary linearly over a step, for which the chain is integrated exactly, so a step
may have any length. The step's own creep is predicted with the fibre's last tangent; what that
misses, in a fibre that cracks or yields meanwhile, is made good in the next step. The law then
sees `scale · strain − offset`, and an iteration costs the same however long the chain is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.kernel import Floats, Ints, bind, inlined, kernel
from .fibre_loop import Law

# Rows of state that follow the law's.
SCALE, OFFSET, STRESS, TANGENT, LAW_STRAIN = range(5)
EXTRA_STATE = 5
# Rows of memory: the creep so far, what is sure to be there by the step's end, the last stress,
# and then the creep that each unit has yet to give.
_CREEP, _FORESEEN, _LAST_STRESS, _UNITS = range(4)


class CreepStep(NamedTuple):
    """One step, for fibres of one age."""

    compliance: float  # the creep within it, per stress added within it
    given: Floats  # the share of its remaining creep that each unit gives
    stored: Floats  # the creep that each unit is left to give, per stress added


@inlined
def creeping(
    law: Law, first: int, strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float, ...]]:
    """Apply a law in series with creep. `first` is the size of the law's state."""
    scale, offset = state[first + SCALE, fibre], state[first + OFFSET, fibre]
    law_strain = scale * strain - offset
    stress, tangent, kept = law(law_strain, parameters, state, fibre)
    return stress, scale * tangent, kept + (scale, offset, stress, tangent, law_strain)  # noqa: RUF005


@kernel
def _foresee(runs: Ints, compliances: Floats, given: Floats, memory: Floats, state: Floats) -> None:
    for run in range(len(runs)):
        start, stop = np.uint64(runs[run, 0]), np.uint64(runs[run, 1])
        for fibre in range(start, stop):
            memory[_FORESEEN, fibre] = memory[_CREEP, fibre]
        for unit in range(given.shape[1]):
            share = given[run, unit]
            if share != 0.0:
                for fibre in range(start, stop):
                    memory[_FORESEEN, fibre] += share * memory[_UNITS + unit, fibre]
        compliance = compliances[run]
        for fibre in range(start, stop):
            yielding = compliance * max(state[TANGENT, fibre], 0.0)
            scale = 1.0 / (1.0 + yielding)
            state[SCALE, fibre] = scale
            sure = memory[_FORESEEN, fibre] - yielding * state[LAW_STRAIN, fibre]
            state[OFFSET, fibre] = scale * sure


@kernel
def _remember(
    runs: Ints, compliances: Floats, given: Floats, stored: Floats, memory: Floats, state: Floats
) -> None:
    for run in range(len(runs)):
        start, stop = np.uint64(runs[run, 0]), np.uint64(runs[run, 1])
        for unit in range(runs[run, 2]):
            kept, added = 1.0 - given[run, unit], stored[run, unit]
            for fibre in range(start, stop):
                gain = state[STRESS, fibre] - memory[_LAST_STRESS, fibre]
                memory[_UNITS + unit, fibre] = kept * memory[_UNITS + unit, fibre] + added * gain
        compliance = compliances[run]
        for fibre in range(start, stop):
            gain = state[STRESS, fibre] - memory[_LAST_STRESS, fibre]
            memory[_CREEP, fibre] = memory[_FORESEEN, fibre] + compliance * gain
            memory[_LAST_STRESS, fibre] = state[STRESS, fibre]


class Run(NamedTuple):
    """Fibres that lie together in the state, and share a chain and an age."""

    fibres: slice
    units: int
    modulus: float


class CreepMemory:
    """Call `foresee` before a step's iterations, and `remember` after its commit."""

    def __init__(self, state: Floats, runs: Sequence[Run]) -> None:
        self.state = state[-EXTRA_STATE:]
        self.state[SCALE] = 1.0
        for run in runs:
            self.state[TANGENT, run.fibres] = run.modulus
        longest = max(run.units for run in runs)
        self.memory = np.zeros((_UNITS + longest, state.shape[1]))
        self._compliances = np.zeros(len(runs))
        self._given, self._stored = np.zeros((2, len(runs), longest))
        table = np.array([(run.fibres.start, run.fibres.stop, run.units) for run in runs])
        step = table, self._compliances, self._given
        self._foresee = bind(_foresee, *step, self.memory, self.state)
        self.remember = bind(_remember, *step, self._stored, self.memory, self.state)

    def foresee(self, steps: Sequence[CreepStep]) -> None:
        """Predict the creep of a step, given for each run of fibres."""
        for run, (compliance, given, stored) in enumerate(steps):
            self._compliances[run] = compliance
            self._given[run, : len(given)], self._stored[run, : len(given)] = given, stored
        self._foresee()

    def change_of_stress(self) -> float:
        """Between a commit and `remember`: the creep that the step's own change of stress causes,
        over the greatest elastic strain."""
        gain = np.abs(self.state[STRESS] - self.memory[_LAST_STRESS]).max()
        greatest = np.abs(self.state[LAW_STRAIN]).max()
        return float(gain * self._compliances.max() / greatest) if greatest > 1e-9 else 0.0
