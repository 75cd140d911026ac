"""Orders in which to eliminate the DOFs, and the work that each leaves."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.kernel import Floats, Ints

_NARROW = 16  # mean column height below which reordering costs more than it saves


class Profile(NamedTuple):
    order: Ints
    tops: Ints  # the first row of each column, in that order

    def fronts(self) -> Floats:
        """Count the later DOFs that the elimination of each one touches."""
        size = len(self.tops)
        return np.cumsum(np.bincount(self.tops, minlength=size) - 1.0)


class Fill(NamedTuple):
    order: Ints
    fronts: Floats  # as a profile's


def coupling(connections: Sequence[Ints], size: int) -> Any:
    """Return a `csc_array` that is positive on the diagonal and where an element joins two DOFs."""
    from scipy.sparse import csr_array

    groups = [*connections, np.arange(size)[:, None]]
    starts = np.cumsum(np.concatenate([[0], *(np.full(len(d), d.shape[1]) for d in groups)]))
    dofs = np.concatenate([d.ravel() for d in groups])
    incidence = csr_array((np.ones(len(dofs)), dofs, starts), shape=(len(starts) - 1, size))
    return (incidence.T @ incidence).tocsc().sorted_indices()


def superlu(matrix: Any, ordering: str) -> Any:
    """SuperLU's factors, with every pivot on the diagonal unless that is exactly zero."""
    from scipy.sparse.linalg import splu

    # Panels of one node's six DOFs are a fifth faster than SuperLU's own.
    options = {"SymmetricMode": True}
    return splu(matrix, ordering, diag_pivot_thresh=0.0, relax=6, panel_size=6, options=options)


def _column_tops(connections: Sequence[Ints], rank: Ints) -> Ints:
    tops = np.arange(len(rank))
    for dofs in connections:
        ranks = rank[dofs]
        np.minimum.at(tops, ranks.ravel(), np.repeat(ranks.min(axis=1), dofs.shape[1]))
    return tops


def narrow_profile(connections: Sequence[Ints], order: Ints) -> Profile:
    """Keep the order given, unless its profile is wide and reverse Cuthill-McKee does better."""
    size = len(order)
    tops = _column_tops(connections, np.argsort(order))
    if size * (size - 1) / 2 - tops.sum() > _NARROW * size:
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        graph = coupling(connections, size)
        banded = reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.int64)
        banded_tops = _column_tops(connections, np.argsort(banded))
        if banded_tops.sum() > tops.sum():
            return Profile(banded, banded_tops)
    return Profile(order, tops)


def least_fill(connections: Sequence[Ints], size: int) -> Fill:
    """Order by minimum degree. SciPy gives that order only with a factorisation."""
    trial = coupling(connections, size)
    # Barely dominant, so that no entry of the factors cancels or underflows.
    trial.data[:] = -1.0
    trial.setdiag(np.diff(trial.indptr) - 0.999)
    factors = superlu(trial, "MMD_AT_PLUS_A")
    return Fill(np.argsort(factors.perm_c), np.diff(factors.L.indptr) - 1.0)
