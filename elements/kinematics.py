"""How a structure moves: in the plane or in space, a little or much. Its chords suit that."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.kernel import Call, Floats, Ints
from .nodal_rotations import NodalRotations
from .plane_transformation import PlaneTransformation
from .spatial_transformation import SpatialTransformation
from .turned_nodes import TurnedNodes

Transformation = PlaneTransformation | SpatialTransformation


class Lines(NamedTuple):
    """Where some chords lie."""

    lengths: Floats
    axes: Floats  # the section's x, y and z, as rows
    arms: Floats  # at each end, from the node to the chord


class Kinematics:
    """After the calls in `following`, `moved` has the displacements in the global axes."""

    def __init__(
        self, displacement: Floats, rotations: Ints, large: bool, turned: TurnedNodes | None = None
    ) -> None:
        """`rotations` has a row of unknowns for each thing that turns: one, or three in space."""
        self.large, self.turned, self._spatial = large, turned, rotations.shape[1] > 1
        self.moved = np.zeros_like(displacement) if turned else displacement
        self.nodal_rotations = (
            NodalRotations(rotations, self.moved) if large and self._spatial else None
        )
        self.following: list[Call] = [
            *([partial(turned.to_global_axes, displacement, self.moved)] if turned else ()),
            *([self.nodal_rotations.turn] if self.nodal_rotations else ()),
        ]

    def transformation(self, dofs: Ints, lines: Lines) -> Transformation:
        if self._spatial:
            return SpatialTransformation(dofs, lines, self.moved, self.nodal_rotations)
        return PlaneTransformation(dofs, lines, self.moved, self.large)
