"""The elements' shape functions in the deformed state, for mode shapes, masses and P-δ.

An element's line follows from the strains of its three sections, so every internal DOF counts.
"""

from typing import Any

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.rotations import axes_along, cross
from ....elements import plane_transformation as plane
from ....elements import spatial_transformation as space
from ....elements.beam_interpolation import SHEAR
from ....elements.quadrature import section_shares
from ...analysis.linearised import Forces, LinearisedStructure, SparseMatrix
from ...analysis.records import UNSTRESSED

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
SHARES, WEIGHTS = (1 + _ROOTS) / 2, _WEIGHTS / 2  # integrate along an element
_POWERS = np.arange(3)


def _axes_and_arms(transformation: Any) -> tuple[Floats, Floats]:
    frame = transformation.frame
    if isinstance(transformation, plane.PlaneTransformation):
        flat = np.array([1.0, 0.0, 1.0])
        along = frame[:, (plane.COSINE, plane.COSINE, plane.SINE)] * flat
        top = cross(along, np.outer(frame[:, plane.SIDE], (0.0, 1.0, 0.0)))
        arms = frame[:, plane.ARMS :].reshape(-1, 2, 2)[..., (0, 0, 1)] * flat
        return axes_along(along, top), arms
    tops = frame[:, space.TOPS : space.ASIDES].reshape(-1, 2, 3).mean(axis=1)
    arms = frame[:, space.ARMS : space.TOPS].reshape(-1, 2, 3)
    return axes_along(frame[:, space.DIRECTION : space.ARMS], tops), arms.copy()


def shifted(maps: Floats, arms: Floats) -> Floats:
    """Return the shift of the tips of arms, from maps by (shift or turn, component, DOF)."""
    return np.asarray(maps[..., 0, :, :] + np.cross(maps[..., 1, :, :], arms[..., None], axis=-2))


class Motions:
    """Linear maps, whose last axis runs over their element's DOFs in the global axes."""

    def __init__(self, linearised: LinearisedStructure) -> None:
        self.linearised, self.mesh, structure = linearised, linearised.mesh, linearised.structure
        transformation = structure.beams.transformation
        self.dofs, self.lengths = transformation.dofs, transformation.lengths
        beams = self.mesh.internal_dofs.interpolation
        self.tendons = [n for n, state in structure.tendon_states.items() if state != UNSTRESSED]
        self.axes, arms = _axes_and_arms(transformation)
        count, size = self.dofs.shape
        node = self.mesh.frame.space
        nodal = np.moveaxis(node.whole(np.eye(2 * node.size, size).T.reshape(size, 2, -1)), 0, -1)
        ends = np.tile(nodal, (count, 1, 1, 1, 1))
        ends[:, :, 0] = shifted(ends, arms)
        self._ends = self.axes[:, None, None] @ ends  # by end, in the element's own axes
        run = self._ends[:, 1, 0] - self._ends[:, 0, 0]
        lean, turns = run / self.lengths[:, None, None], self._ends[:, :, 1]
        basic = (
            run[:, :1],
            lean[:, 2:] + turns[:, :, 1],
            turns[:, 1:, 0] - turns[:, :1, 0],
            lean[:, 1:2] - turns[:, :, 2],
        )
        internal = np.tile(np.eye(size)[2 * node.size :], (count, 1, 1))
        self.basic = np.concatenate((*basic[: 2 * node.planes], internal), axis=1)
        self._lean = lean
        strains = beams.strain_maps(slipping=False) @ self.basic[:, None]
        powers = np.linalg.inv(section_shares(beams.reach)[..., None] ** _POWERS)
        self._strains = np.einsum("epg,egkd->epkd", powers, strains)  # by power of the share
        self.shears = np.zeros((count, 2, size))
        for way in np.flatnonzero(np.isin(SHEAR, beams.modes)).tolist():
            column = 2 * node.size + np.searchsorted(beams.modes, SHEAR[way])
            self.shears[:, way, column] = beams.used[:, SHEAR[way]]

    def _integral(self, elements: Ints, weights: Floats) -> Floats:
        """Integrate the axial strain and both curvatures; `weights` go with the powers."""
        integral = np.einsum("np,npkd->nkd", weights, self._strains[elements])
        integral *= self.lengths[elements, None, None]
        return np.pad(integral, ((0, 0), (0, 3 - integral.shape[1]), (0, 0)))

    def slopes(self, elements: Ints, share: Floats) -> Floats:
        """Return the slopes from the chord, towards z and towards y, at shares of the length."""
        weights = (share[:, None] ** (_POWERS + 1) - 1 / (_POWERS + 2)) / (_POWERS + 1)
        return self._integral(elements, weights)[:, 1:]

    def at(self, elements: Ints, share: Floats) -> Floats:
        """Return the shift and the turn of points on the elements' lines, in their local axes."""
        part, ends = share[:, None], self._ends[elements]
        maps = ends[:, 0] + (ends[:, 1] - ends[:, 0]) * share[:, None, None, None]
        once = (part ** (_POWERS + 1) - part) / (_POWERS + 1)
        twice = (part ** (_POWERS + 2) - part) / ((_POWERS + 1) * (_POWERS + 2))
        maps[:, 0, 0] += self._integral(elements, once)[:, 0]
        maps[:, 0, :0:-1] += self._integral(elements, twice * self.lengths[elements, None])[:, 1:]
        slopes = self._lean[elements, :0:-1] + self.slopes(elements, share) - self.shears[elements]
        maps[:, 1, 1], maps[:, 1, 2] = -slopes[:, 0], slopes[:, 1]
        maps[:, 1, 0] *= self.mesh.frame.bends[elements, None]
        return np.asarray(maps)

    def locate(self, member: str, x: Floats) -> tuple[Ints, Floats]:
        """Return the element at each x of a member, and the share of its length."""
        frame = self.mesh.frame
        element, share = frame.stations[member].locate(x, before=False)
        return frame.elements[member].start + element, share

    def arms(self, member: str, x: Floats, z: Any = None, y: Any = None) -> Floats:
        """Return the arms from the elements' line to a point of the sections, in local axes."""
        spec, levels = self.mesh.spec, self.mesh.spec.heights_at(member, x)
        above, aside = spec.offsets(member, x, z, y)
        above = above + levels.axis - levels.centroid
        return np.stack(np.broadcast_arrays(0 * x, aside, above), -1)

    def shapes(self, vectors: Floats) -> Floats:
        """Expand eigenvectors over the free DOFs to every DOF, in the global axes."""
        shapes = np.zeros((len(vectors), self.mesh.size))
        shapes[:, self.linearised.free] = vectors
        for shape in shapes:
            shape[:] = self.linearised.in_global_axes(shape)
        return shapes

    def axial_forces(self, forces: Forces) -> Floats:
        """Return that in each element together with the tendons inside it, which bend with it."""
        axial = forces.basic[0][:, 0].copy()
        for name, layout in self.mesh.tendons.items():
            if len(layout.hosts):
                np.add.at(axial, layout.hosts, forces.basic[1][self.mesh.pieces[name], 0])
        return axial

    def geometric(self, forces: Forces) -> SparseMatrix:
        """Return the geometric stiffness with P-δ, the elements' bowing between their ends."""
        elements = np.arange(len(self.dofs))
        slopes = np.stack([self.slopes(elements, np.full(len(elements), s)) for s in SHARES], 1)
        scale = self.axial_forces(forces) * self.lengths
        bowing = np.einsum("e,g,egki,egkj->eij", scale, WEIGHTS, slopes, slopes, optimize=True)
        return self.linearised.geometric(forces) + self.linearised.assemble_beams(bowing)
