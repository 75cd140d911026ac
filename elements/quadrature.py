"""Where an element's three sections lie, and the share of its length that each stands for.

A rule is given by its reach: how far the outer sections are from the middle, over the length.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..core.kernel import Floats

GAUSS = math.sqrt(0.15)
LOBATTO = 0.5 - 1e-9  # a hair inside, so that an end section knows its side of a kink


def section_shares(reach: Floats | float) -> Floats:
    """Return the positions of the three sections, as shares of the element's length."""
    return np.asarray(0.5 + np.multiply.outer(reach, (-1.0, 0.0, 1.0)))


def section_weights(reach: Floats | float) -> Floats:
    """Return the weights of the three sections, which add up to 1."""
    return np.asarray((0.0, 1.0, 0.0) + np.multiply.outer(1 / np.square(reach), (1, -2, 1)) / 24)


def section_positions(stations: Floats, reach: Floats | float) -> Floats:
    """Return the x of the three sections of each element between these stations."""
    return np.asarray(stations[:-1, None] + np.diff(stations)[:, None] * section_shares(reach))


def interpolation(share: Floats, reach: Floats | float, smooth: ArrayLike = True) -> Floats:
    """Return the weights that take the three sections' values to a share of the element.

    Unless `smooth`, they give straight lines, since a parabola would overshoot beside a hinge.
    """
    offset = ((share - 0.5) / reach)[..., None]
    bend = np.where(np.asarray(smooth)[..., None], offset**2, np.abs(offset))
    return np.asarray((0, 1, 0) + offset * (-0.5, 0, 0.5) + bend * (0.5, -1, 0.5))


def curvature_shapes(share: Floats) -> Floats:
    """Return sagging curvature times length, per unit rotation of the start and of the end."""
    return np.stack((4 - 6 * share, 2 - 6 * share), axis=-1)
