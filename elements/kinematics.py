"""The choice of geometric transformation: plane or spatial, and linear or corotational."""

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
    """Where the chords of some elements lie."""

    lengths: Floats
    axes: Floats  # the section's x, y and z, as rows
    arms: Floats  # at each end, from the node to the chord


class Kinematics:
    """After the calls in `following`, `moved` has the displacements in the global axes."""

    def __init__(
        self, displacement: Floats, rotations: Ints, large: bool, turned: TurnedNodes | None = None
    ) -> None:
        """`rotations` has a row of DOFs for each node or hinged end: one, or three in space."""
        self.large = large
        self.turned = turned
        self._spatial = rotations.shape[1] > 1
        self.moved = np.zeros_like(displacement) if turned else displacement
        self.nodal_rotations = None
        self.following: list[Call] = []
        if turned:
            self.following.append(partial(turned.to_global_axes, displacement, self.moved))
        if large and self._spatial:
            self.nodal_rotations = NodalRotations(rotations, self.moved)
            self.following.append(self.nodal_rotations.turn)

    def transformation(self, dofs: Ints, lines: Lines) -> Transformation:
        """Make the geometric transformation of the elements on these DOFs and lines."""
        if self._spatial:
            return SpatialTransformation(dofs, lines, self.moved, self.nodal_rotations)
        return PlaneTransformation(dofs, lines, self.moved, self.large)
