"""A matrix that stores only the entries that elements reach, factorised by SciPy's SuperLU."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.kernel import Flags, Floats, Ints
from .matrix import Matrix
from .ordering import coupling, superlu

_BLOCK = 32  # loads solved together, which bounds SuperLU's work space


class Sparse(Matrix):
    def __init__(
        self, connections: Sequence[Ints], order: Ints, fixed: Flags, symmetric: bool
    ) -> None:
        """The DOFs are eliminated in `order`, which should keep the fill low."""
        rank = np.argsort(order)
        self._order = order
        pattern = coupling([rank[dofs] for dofs in connections], len(order))
        self._rows, self._starts = pattern.indices.astype(np.intc), pattern.indptr.astype(np.intc)
        self._columns = np.repeat(np.arange(len(order)), np.diff(self._starts))
        keys = self._columns * len(order) + self._rows
        self._keys = keys[self._rows <= self._columns] if symmetric else keys
        super().__init__(order, symmetric, len(self._keys))
        self._fixed = fixed
        self._sources = self._slots(self._rows.astype(np.int64), self._columns)
        self._free = ~fixed[order]
        self._factors: Any = None
        self.factorise, self.solve = self._factorise, self._solve
        self.solve_downhill = self._solve_downhill

    def _slots(self, rows: Ints, columns: Ints) -> Ints:
        if self._symmetric:
            rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
        return np.searchsorted(self._keys, columns * len(self._order) + rows)

    def _with_fixed_uncoupled(self) -> Any:
        """Return the matrix in which each fixed DOF has only a one, on the diagonal."""
        from scipy.sparse import csc_array

        joins_free = self._free[self._rows] & self._free[self._columns]
        kept = np.flatnonzero(joins_free | (self._rows == self._columns))
        entries = np.where(joins_free, self.values[self._sources], 1.0)[kept]
        starts = np.searchsorted(kept, self._starts).astype(np.intc)
        return csc_array((entries, self._rows[kept], starts), shape=(len(self._order),) * 2)

    def _factorise(self) -> int:
        """A breakdown leaves no factors, and counts as one pivot that is not positive."""
        self._free = ~self._fixed[self._order]
        self._factors = None
        matrix = self._with_fixed_uncoupled()
        if not np.isfinite(matrix.data).all():
            return 1
        try:
            factors = superlu(matrix, "NATURAL")
        except RuntimeError:  # a whole column is zero
            return 1
        # Rows were exchanged to avoid a zero pivot, so the signs would not count the modes.
        if (factors.perm_r != factors.perm_c).any():
            return 1
        self._factors = factors
        return int(np.count_nonzero(~(factors.U.diagonal() > 0.0)))

    def _solve(self, load: Floats, answer: Floats) -> float:
        solution = self.solve_many(load[None])[0]
        with np.errstate(all="ignore"):
            work = float(load @ solution)
        answer[:] = solution
        return work

    def _solve_downhill(self, load: Floats, answer: Floats) -> float:
        """Solve for a load whose forward substitution changes sign at each negative pivot."""
        flipped = load.copy()
        factors = self._factors
        if factors is not None:
            order, upper = self._order[np.argsort(factors.perm_c)], factors.U
            forward = upper @ self.solve_many(load[None])[0, order]
            flipped[order] = factors.L @ (np.sign(upper.diagonal()) * forward)
        solution = self.solve_many(flipped[None])[0]
        work = float(load @ solution)
        answer[:] = solution
        return work

    def solve_many(self, loads: Floats) -> Floats:
        """Solve for each row of loads. The answers are NaN if the factorisation broke down."""
        answers = np.full(loads.shape, np.nan)
        if self._factors is not None:
            for first in range(0, len(loads), _BLOCK):
                block = slice(first, first + _BLOCK)
                ranked = np.where(self._free, loads[block, self._order], 0.0)
                answers[block] = self._factors.solve(ranked.T).T[:, self._rank]
        return answers
