"""What the skyline and the sparse matrix share: assembly, and what can be asked of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from ..core.kernel import Call, Floats, Ints, bind, kernel


@kernel
def _assemble(
    dofs: Ints,
    entries: Ints,
    slots: Ints,
    force: Floats,
    stiffness: Floats,
    vector: Floats,
    values: Floats,
    afresh: bool,
) -> None:
    if afresh:
        for dof in range(len(vector)):
            vector[dof] = 0.0
        for slot in range(len(values)):
            values[slot] = 0.0
    for element in range(len(dofs)):
        for local in range(dofs.shape[1]):
            vector[np.uint64(dofs[element, local])] += force[element, local]
        for index in range(len(entries)):
            entry = stiffness[element, np.uint64(entries[index])]
            values[np.uint64(slots[element, index])] += entry


class Matrix(ABC):
    """A matrix summed from elements, and factorised without pivoting.

    The flags of the fixed DOFs may change in place between factorisations, and the answer at a
    fixed DOF is zero. A matrix that is singular or not finite gives answers that are not finite,
    and raises nothing.
    """

    factorise: Callable[[], int]  # returns how many pivots are not positive
    solve: Callable[[Floats, Floats], float]  # (load, answer): returns the load's work
    solve_downhill: Callable[[Floats, Floats], float]  # the same with every pivot made positive

    def __init__(self, order: Ints, symmetric: bool, stored: int) -> None:
        self._symmetric = symmetric
        self._rank = np.argsort(order)
        self.values = np.zeros(stored + 1)  # the last takes entries that are not wanted
        self._diagonals = self._slots(self._rank, self._rank)

    @abstractmethod
    def _slots(self, rows: Ints, columns: Ints) -> Ints:
        """Return where `values` has the entries of these ranks. Symmetric pairs share a place."""

    def assembling(
        self, dofs: Ints, force: Floats, stiffness: Floats, vector: Floats, afresh: bool = False
    ) -> Call:
        """Return the call that adds a batch's forces to `vector` and its stiffness to the matrix.

        `afresh` clears both first.
        """
        count, size = dofs.shape
        ranks = self._rank[dofs]
        entries = np.arange(size * size)
        # Where an element names a DOF twice, both its triangles reach the diagonal.
        halved = self._symmetric and np.diff(np.sort(ranks)).all()
        if halved:
            entries = entries[entries // size <= entries % size]
        rows, columns = ranks[:, entries // size], ranks[:, entries % size]
        slots = np.ascontiguousarray(self._slots(rows, columns))
        if self._symmetric and not halved:
            slots[rows > columns] = len(self.values) - 1
        arrays = entries, slots, force, stiffness.reshape(count, size * size)
        return bind(_assemble, dofs, *arrays, vector, self.values, afresh)

    def diagonal(self) -> Floats:
        """Return the diagonal entries, in the order of the DOFs."""
        return self.values[self._diagonals]

    def solve_many(self, loads: Floats) -> Floats:
        """Solve for each row of loads, with the last factorisation."""
        answers = np.empty(loads.shape)
        for load, answer in zip(np.array(loads, dtype=float, order="C"), answers, strict=True):
            self.solve(load, answer)
        return answers
