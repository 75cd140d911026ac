"""The structure as a stage leaves it, taken as linear: one factorisation serves every question."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ....core.errors import InputError
from ....core.kernel import Floats, Ints
from ....core.rotations import into
from ....materials.fibre_loop import AXIAL_STIFFNESS
from ...results.solution import Solution

Rows = Any  # a SciPy sparse array with a column for each unknown
_NUDGE = 1e-2  # mm


def _colours(dofs: Ints, size: int) -> Ints:
    """A number for each unknown, such that no row of `dofs` has two alike."""
    neighbours: dict[int, set[int]] = {}
    for row in dofs.tolist():
        for dof in row:
            neighbours.setdefault(dof, set()).update(row)
    colours = [-1] * size
    for dof, others in neighbours.items():
        colours[dof] = min(set(range(len(others))) - {colours[other] for other in others})
    return np.array(colours)


class Tangent:
    def __init__(self, results: Solution, stage: str) -> None:
        self.spec, self.stage, self.records = results.spec, stage, results.reader.records
        self.step = results.steps_of(stage)[-1:]
        if results.status == "stopped" and stage == results.stages[-1].name:
            raise InputError(f"the analysis stopped in stage '{stage}', so nothing can follow it")
        self.structure = structure = results.structure_after(stage)
        self.mesh, self.frame = structure.mesh, structure.mesh.frame
        self.element_dofs = np.hstack((self.frame.dofs, self.mesh.internal_dofs.dofs))
        first, *others = map(self._assembled, structure.equations._batches)
        self.matrix: Rows = sum(others, start=first)
        self._free = np.flatnonzero(~structure.equations.fixed)
        free = self.matrix[self._free][:, self._free]
        self._scale = np.abs(free.diagonal()) ** -0.5
        scaling = sparse.diags_array(self._scale)
        self._factors = splu((scaling @ free @ scaling).T.tocsc(), diag_pivot_thresh=0.01)

    def _assembled(self, batch: Any) -> Rows:
        rows, columns = np.broadcast_arrays(batch.dofs[:, :, None], batch.dofs[:, None])
        entries = batch.stiffness.ravel(), (rows.ravel(), columns.ravel())
        return sparse.csr_array(entries, shape=(self.mesh.size,) * 2)

    def rows(self, dofs: Ints, values: Floats) -> Rows:
        numbers = np.repeat(np.arange(len(dofs)), dofs.shape[1])
        entries = values.ravel(), (numbers, dofs.ravel())
        return sparse.csr_array(entries, shape=(len(dofs), self.mesh.size))

    def per_nodal_load(self, readings: Rows) -> Floats:
        """By unknown and reading: its change under a unit load on that unknown."""
        answers, scale = np.zeros(readings.shape[::-1]), self._scale[:, None]
        answers[self._free] = scale * self._factors.solve(scale * readings.T.toarray()[self._free])
        return answers

    @cached_property
    def _node_axes(self) -> Floats:
        axes = np.tile(np.eye(3), (self.mesh.size, 1, 1))
        if turned := self.frame.turned:
            axes[turned._dofs[:, 0]] = turned._axes
        return axes

    def on_node(self, elements: Ints, end: int, vectors: Floats) -> Floats:
        """Pairs of vectors in the global axes, along the unknowns of these elements' ends."""
        space = self.frame.space
        firsts = self.frame.dofs[elements][:, end * space.size + np.array([0, space.shifts])]
        return space.own(into(self._node_axes[firsts], vectors))

    @cached_property
    def tensions(self) -> Floats:
        """By tendon piece and section: the change of force with each of the piece's unknowns.

        Strain is a smooth function of the displacements, so central differences find its slope."""
        structure, first = self.structure, self.mesh.first_tendon_row
        assert structure.pieces is not None
        dofs, sections = structure.pieces.transformation.dofs, structure.patches.sections
        own, kept = slice(first, first + 3 * len(dofs)), structure.displacement.copy()
        colours, nudges = _colours(dofs, self.mesh.size), _NUDGE * self.mesh.weights

        def strains(motion: Floats | float) -> Floats:
            structure.displacement[:] = kept + motion
            for call in (*structure.kinematics.following, *structure.pieces.straining):  # type: ignore[union-attr]
                call()
            return np.array(sections.strains[own, 0].reshape(-1, 3))

        motions = (nudges * (colours == colour) for colour in range(colours.max() + 1))
        changes = np.stack([strains(motion) - strains(-motion) for motion in motions], axis=-1)
        strains(0.0)
        repeats = (dofs[:, :, None] == dofs[:, None]).sum(axis=-1)
        slopes = np.take_along_axis(changes, colours[dofs][:, None], axis=-1)
        stiffness = sections.response[own, AXIAL_STIFFNESS].reshape(-1, 3, 1)
        return np.asarray(stiffness * slopes / (2 * nudges[dofs] * repeats)[:, None])
