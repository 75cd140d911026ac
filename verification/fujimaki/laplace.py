"""Histories from an elastic solution, by the correspondence principle, and their creep factors."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core.errors import InputError
from .girder import Girder

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

# The error falls as 3.89^−n until rounding takes over, which it does at about this n.
TALBOT_POINTS = 24


@dataclass(frozen=True)
class History:
    """One row for each time, and one column for each position or support.

    Attributes:
        times: Days since connection and loading.
        positions: In mm from the left end.
        deflection: In mm, downwards.
        slab_force: In N, tension positive, without the prestress.
        support_moments: In N mm on the whole section, sagging positive; the two ends included.
    """

    times: Reals
    positions: Reals
    deflection: Reals
    slab_force: Reals
    support_moments: Reals


def invert(transform: Callable[[complex], Complexes], time: float) -> Reals:
    """A real function of time from its Laplace transform, singular on the negative axis only.

    Source: the midpoint rule on Talbot's contour, with the constants of Trefethen, Weideman and
    Schmelzer. The contour's lower half mirrors its upper half, and is not evaluated.
    """
    angles = np.arange(1, TALBOT_POINTS, 2) * np.pi / TALBOT_POINTS
    turned = 0.6407 * angles
    contour = 0.5017 * angles / np.tan(turned) - 0.6122 + 0.2645j * angles
    tangent = 0.5017 * (1 / np.tan(turned) - turned / np.sin(turned) ** 2) + 0.2645j
    weights = 2 * np.exp(TALBOT_POINTS * contour) * tangent / time
    values = np.array([transform(s) for s in TALBOT_POINTS * contour / time])
    return np.asarray((weights @ values).imag, dtype=float)


def creep(girder: Girder, elastic: Callable[[complex, complex], Complexes], times: Reals) -> Reals:
    """The history of `elastic(slab modulus, free shortening)`, one row for each time."""

    def transform(s: complex) -> Complexes:
        kelvin = girder.kelvin_modulus + girder.viscosity * s
        shortening = girder.free_shortening * girder.prestrain_rate / (s + girder.prestrain_rate)
        return elastic(1 / (1 / girder.slab_modulus + 1 / kelvin), shortening) / s

    def at(time: float) -> Reals:
        if time == 0:
            return elastic(girder.slab_modulus, 0).real
        if time == math.inf:
            return elastic(girder.final_modulus, girder.free_shortening).real
        return invert(transform, time)

    return np.array([at(time) for time in times])


def checked(name: str, values: ArrayLike, highest: float) -> Reals:
    """Times or positions as a flat array, each from 0 to `highest`."""
    wanted = f"give one or more numbers from 0 to {highest:g}"
    try:
        array = np.asarray(values, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InputError(f"{name} is {values!r}; {wanted}") from None
    if not array.size or not np.all((array >= 0) & (array <= highest)):
        raise InputError(f"{name} is {values!r}; {wanted}")
    return array


Method = Callable[[Girder, ArrayLike, ArrayLike], History]


def creep_factors(method: Method, girder: Girder, time: float = math.inf) -> Reals:
    """ψ_D = [δ(time) − δ(0)] / δ(0) at the middle of each span (equation 32).

    δ(0) is from the dead load alone. δ(time) includes the effect of the slab's shortening.
    """
    if not girder.dead_load:
        raise InputError("dead_load is 0, so there is no elastic deflection to divide by")
    elastic, later = method(girder, girder.midspans, [0, time]).deflection
    return np.asarray(later / elastic - 1, dtype=float)
