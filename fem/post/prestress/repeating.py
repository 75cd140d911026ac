"""Second order by repetition: each round takes the deflection that the last one found."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ....core.errors import InputError
from .deflection import Deflection

_Found = TypeVar("_Found")
_MOST_ROUNDS = 30


def _agree(old: Deflection, new: Deflection) -> bool:
    before, after = (
        np.concatenate([shape.motion(n, r.stations)[0] for n, r in old.records.members.items()])
        for shape in (old, new)
    )
    tolerance = 1e-4 * np.abs(before).max() + 1e-12 * old.spec.extent
    return bool(np.abs(after - before).max() <= tolerance)


def until_settled(
    first_order: tuple[_Found, Deflection],
    again: Callable[[_Found, Deflection], tuple[_Found, Deflection]],
) -> tuple[_Found, Deflection]:
    last = first_order
    for _ in range(_MOST_ROUNDS):
        previous, last = last, again(*last)
        if _agree(previous[1], last[1]):
            return last
    raise InputError(
        "the second-order methods do not settle, as the prestress is near the frame's buckling "
        'load; add deviators, or read the forces of an analysis with geometry = "large"'
    )
