"""The lowest positive λ of (K − λ·A)·φ = 0, where K is positive definite.

A may be singular, as a mass is on internal DOFs and slips, or indefinite, as a geometric stiffness
is. The negative pivots of K − λ·A count the roots below λ, so none is missed.
"""

from typing import Any

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import diags_array
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ....core.errors import FibrespanError
from ....core.kernel import Floats
from ....solvers.ordering import superlu

_FEW = 150  # DOFs, which are solved as full matrices
_SEARCH_RATIO, _WIDEST, _APART = 8.0, 1e9, 1e-3  # ratios of roots


def _factors(matrix: Any) -> Any:
    return superlu(matrix.tocsc(), "MMD_AT_PLUS_A")


def _negative_pivots(matrix: Any) -> int:
    try:
        factors = _factors(matrix)
    except RuntimeError:  # exactly singular
        return 1
    swapped = (factors.perm_r != factors.perm_c).any()
    return max(int(np.count_nonzero(~(factors.U.diagonal() > 0))), int(swapped))


def is_stable(stiffness: Any) -> bool:
    """Whether a symmetric matrix is positive definite."""
    return not stiffness.shape[0] or not _negative_pivots(stiffness)


def _largest(other: Any, stiffness: Any, count: int) -> tuple[Floats, Floats]:
    """Return the largest μ of A·φ = μ·K·φ, in falling order, and their φ."""
    size = stiffness.shape[0]
    if size <= max(_FEW, 3 * count):
        values, vectors = eigh(other.toarray(), stiffness.toarray())
    else:
        inverse = LinearOperator(stiffness.shape, _factors(stiffness).solve, dtype=float)
        start = np.cos(1.0 + np.arange(size) ** 2.0)  # in no special direction, but repeatable
        values, vectors = eigsh(
            other, count, stiffness, which="LA", v0=start, Minv=inverse, tol=1e-10, maxiter=300
        )
    order = np.argsort(-values)[:count]
    return values[order], vectors[:, order].T


def lowest_roots(stiffness: Any, other: Any, count: int, limit: float) -> tuple[Floats, Floats]:
    """Return up to `count` of the lowest roots below `limit`, and a row of φ for each."""
    none = np.empty(0), np.empty((0, stiffness.shape[0]))
    if not other.count_nonzero():
        return none
    scale = diags_array(stiffness.diagonal() ** -0.5)
    stiffness, other = scale @ stiffness @ scale, scale @ other @ scale

    def below(root: float) -> int:
        return _negative_pivots(stiffness - root * other)

    if not below(limit):
        return none
    # A shift to just under the lowest root keeps negative roots, however small, out of the way.
    shift = min(1.2345, limit)
    while below(shift):
        shift /= _SEARCH_RATIO
    while not below(shift * _SEARCH_RATIO):
        shift *= _SEARCH_RATIO
    shift /= 2
    available = below(min(limit, shift * _WIDEST))
    for spare in (0, 4, 16, 64):
        try:
            values, vectors = _largest(
                other, stiffness - shift * other, min(count + spare, available)
            )
        except ArpackError:
            continue
        roots = shift + 1 / values[:count]
        nearly = roots[-1] * (1 - _APART)
        if roots.min() > 0 and below(nearly) == np.count_nonzero(roots < nearly):
            return roots, vectors[:count] * scale.diagonal()
    raise FibrespanError(
        "the modes cannot be told apart from round-off; ask for fewer, or look for members that "
        "are very short or very stiff"
    )
