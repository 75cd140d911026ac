"""A plane model is a spatial one that keeps three of a node's six motions."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator

from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.quantities import Length

MOTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")


class Space(NamedTuple):
    kept: list[int]  # of the six motions
    shifts: int  # how many of these are displacements
    planes: int  # in which a member bends

    @property
    def size(self) -> int:
        """The number of DOFs at a node."""
        return len(self.kept)

    @property
    def motions(self) -> list[str]:
        """The names of a node's DOFs."""
        return [MOTIONS[motion] for motion in self.kept]

    def whole(self, values: Floats) -> Floats:
        """A node's values along the last axis, as two vectors."""
        six = np.zeros((*values.shape[:-1], 6))
        six[..., self.kept] = values
        return six.reshape(*values.shape[:-1], 2, 3)

    def to_dofs(self, vectors: Floats) -> Floats:
        """A node's DOFs from its two vectors, which is the inverse of `whole`."""
        return np.asarray(vectors.reshape(*vectors.shape[:-2], 6)[..., self.kept])


PLANE, SPATIAL = Space([0, 2, 4], 2, 1), Space(list(range(6)), 3, 2)


def in_space(points: ArrayLike) -> Floats:
    """Points as they were given, [x, z] or [x, y, z], with all three coordinates."""
    given = np.asarray(points, dtype=float)
    return given if given.shape[-1] == 3 else given[..., (0, 0, 1)] * (1, 0, 1)


def _two_or_three(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) not in (2, 3):
        raise InputError(f"must be a point [x, z] or [x, y, z], not {given!r:.60}")
    return given


Point = Annotated[tuple[Length, ...], BeforeValidator(_two_or_three)]
