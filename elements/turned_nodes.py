"""Nodes whose DOFs lie along local axes, as on a skewed bearing.

Elements know only the global axes. Their displacements are turned before they see them, and their
forces and tangents after.
"""

import numpy as np

from ..core.kernel import Call, Floats, Ints, bind, kernel
from ..core.rotations import into, out_of
from .vectors import dot, put, vector_at


@kernel
def _turn_blocks(blocks: Ints, axes: Floats, force: Floats, stiffness: Floats) -> None:
    for block in range(len(blocks)):
        element, first = blocks[block, 0], blocks[block, 1]
        local = axes[blocks[block, 2]]
        x, y, z = vector_at(local, 0, 0), vector_at(local, 1, 0), vector_at(local, 2, 0)
        nodal = stiffness[element]
        old = vector_at(force, element, first)
        put(force, element, first, (dot(x, old), dot(y, old), dot(z, old)))
        for other in range(len(nodal)):
            old = vector_at(nodal, other, first)
            put(nodal, other, first, (dot(x, old), dot(y, old), dot(z, old)))
        for other in range(len(nodal)):
            old = nodal[first, other], nodal[first + 1, other], nodal[first + 2, other]
            nodal[first, other], nodal[first + 1, other] = dot(x, old), dot(y, old)
            nodal[first + 2, other] = dot(z, old)


class TurnedNodes:
    """Each row of `dofs` has three DOFs, which lie along the rows of its matrix in `axes`."""

    def __init__(self, firsts: Ints, axes: Floats) -> None:
        """Each of `firsts` starts three DOFs, which lie along the rows of its `axes`."""
        order = np.argsort(firsts)
        self.dofs, self.axes = firsts[order, None] + np.arange(3), axes[order]

    def turns(self, dof: int) -> bool:
        """Return whether a DOF lies along a local axis."""
        return dof in self.dofs

    def to_local_axes(self, vector: Floats) -> None:
        """Turn a vector from the global axes to the nodes' axes, in place."""
        vector[self.dofs] = into(self.axes, vector[self.dofs])

    def to_global_axes(self, local: Floats, target: Floats) -> None:
        """Fill `target` with a vector in the nodes' axes, turned to the global axes."""
        target[:] = local
        target[self.dofs] = out_of(self.axes, local[self.dofs])

    def turning(self, dofs: Ints, force: Floats, stiffness: Floats) -> Call:
        """Return the call that turns a batch's forces and tangents to the nodes' axes."""
        starts = np.isin(dofs[:, :-2], self.dofs[:, 0]) & (dofs[:, 2:] == dofs[:, :-2] + 2)
        element, first = np.nonzero(starts & (dofs[:, 1:-1] == dofs[:, :-2] + 1))
        numbers = np.searchsorted(self.dofs[:, 0], dofs[element, first])
        blocks = np.ascontiguousarray(np.column_stack((element, first, numbers)))
        return bind(_turn_blocks, blocks, self.axes, force, stiffness)
