"""The choice between the skyline and the sparse matrix, made before either is allocated."""

from collections.abc import Sequence

from ..core.kernel import Flags, Floats, Ints
from .matrix import Matrix
from .ordering import least_fill, narrow_profile
from .skyline import Skyline
from .sparse import Sparse

# Nanoseconds in one iteration for each DOF, each entry of a factor and each product of two,
# fitted to the times of benchmarks/matrices.py. SuperLU gains nothing from symmetry.
_SYMMETRIC_SKYLINE = 28.0, 7.0, 0.10
_UNSYMMETRIC_SKYLINE = 21.0, 10.0, 0.20
_SPARSE = 850.0, 60.0, 0.13
_SPARSE_AT_BEST = 1500.0  # for each DOF, as on a single girder
_FEW = 500  # DOFs, whose skyline is cheap even when full


def _time(fronts: Floats, rates: tuple[float, float, float]) -> float:
    return float(rates[0] * len(fronts) + rates[1] * fronts.sum() + rates[2] * fronts @ fronts)


def cheaper_matrix(
    connections: Sequence[Ints], order: Ints, fixed: Flags, symmetric: bool
) -> Matrix:
    """Make whichever of the two matrices will be the faster to factorise.

    `connections` list each element's DOFs, and `order` is a first guess at a good order.
    """
    profile = narrow_profile(connections, order)
    size = len(order)
    if size > _FEW:
        rates = _SYMMETRIC_SKYLINE if symmetric else _UNSYMMETRIC_SKYLINE
        skyline_time = _time(profile.fronts(), rates)
        if skyline_time > _SPARSE_AT_BEST * size:
            fill = least_fill(connections, size)
            if _time(fill.fronts, _SPARSE) < skyline_time:
                return Sparse(connections, fill.order, fixed, symmetric)
    return Skyline(profile, fixed, symmetric)
