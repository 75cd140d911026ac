"""How a small motion of the unknowns moves the points inside elements, as these now lie.

An element's line follows from the strains of its three sections, so every inner mode counts.
"""

from typing import Any

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.rotations import axes_along, cross
from ....elements import plane_transformation as plane
from ....elements import spatial_transformation as space
from ....elements.beam_interpolation import SHEAR
from ....elements.quadrature import section_shares
from ...analysis.records import UNSTRESSED
from ...analysis.structure import Structure

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
SHARES, WEIGHTS = (1 + _ROOTS) / 2, _WEIGHTS / 2  # integrate along an element
_POWERS = np.arange(3)


def _axes_and_arms(transformation: Any) -> tuple[Floats, Floats]:
    frame = transformation.frame
    if isinstance(transformation, plane.PlaneTransformation):
        flat = np.array([1.0, 0.0, 1.0])
        along = frame[:, (plane.COSINE, plane.COSINE, plane.SINE)] * flat
        top = cross(along, np.outer(frame[:, plane.SIDE], (0.0, 1.0, 0.0)))
        return axes_along(along, top), frame[:, plane.ARMS :].reshape(-1, 2, 2)[
            ..., (0, 0, 1)
        ] * flat
    tops = frame[:, space.TOPS : space.ASIDES].reshape(-1, 2, 3).mean(axis=1)
    arms = frame[:, space.ARMS : space.TOPS].reshape(-1, 2, 3)
    return axes_along(frame[:, space.DIRECTION : space.ARMS], tops), arms.copy()


def shifted(maps: Floats, arms: Floats) -> Floats:
    """From maps by (shift or turn, component, unknown): the shift of the tips of arms."""
    return np.asarray(maps[..., 0, :, :] + np.cross(maps[..., 1, :, :], arms[..., None], axis=-2))


class Motions:
    """A map's last axis runs over its element's unknowns, taken in the global axes."""

    def __init__(self, structure: Structure) -> None:
        self.mesh, transformation = structure.mesh, structure.beams.transformation
        self.dofs, self.lengths, modes = (
            transformation.dofs,
            transformation.lengths,
            self.mesh.internal_dofs.interpolation,
        )
        self.tendons = [n for n, state in structure.tendon_states.items() if state != UNSTRESSED]
        self.axes, arms = _axes_and_arms(transformation)
        own, (count, size) = self.mesh.frame.space, self.dofs.shape
        nodal = np.moveaxis(own.whole(np.eye(2 * own.size, size).T.reshape(size, 2, -1)), 0, -1)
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
        further = np.tile(np.eye(size)[2 * own.size :], (count, 1, 1))
        self.basic = np.concatenate((*basic[: 2 * own.planes], further), axis=1)
        self._lean = lean
        strains = modes.strain_maps(slipping=False) @ self.basic[:, None]
        powers = np.linalg.inv(section_shares(modes.reach)[..., None] ** _POWERS)
        self._strains = np.einsum("epg,egkd->epkd", powers, strains)  # by power of the share
        self.shears = np.zeros((count, 2, size))
        for way in np.flatnonzero(np.isin(SHEAR, modes.modes)).tolist():
            column = 2 * own.size + np.searchsorted(modes.modes, SHEAR[way])
            self.shears[:, way, column] = modes.used[:, SHEAR[way]]

    def _integral(self, elements: Ints, weights: Floats) -> Floats:
        """Of the axial strain and both curvatures; `weights` go with the powers."""
        found = np.einsum("np,npkd->nkd", weights, self._strains[elements])
        found *= self.lengths[elements, None, None]
        return np.pad(found, ((0, 0), (0, 3 - found.shape[1]), (0, 0)))

    def slopes(self, elements: Ints, share: Floats) -> Floats:
        """From the chord, towards z and towards y."""
        weights = (share[:, None] ** (_POWERS + 1) - 1 / (_POWERS + 2)) / (_POWERS + 1)
        return self._integral(elements, weights)[:, 1:]

    def at(self, elements: Ints, share: Floats) -> Floats:
        """The shift and the turn of points on the elements' lines, in the elements' own axes."""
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
        frame = self.mesh.frame
        element, share = frame.stations[member].locate(x, before=False)
        return frame.elements[member].start + element, share

    def arms(self, member: str, x: Floats, z: Any = None, y: Any = None) -> Floats:
        """From the elements' line to a point of the sections, in their own axes."""
        spec, levels = self.mesh.spec, self.mesh.spec.levels_at(member, x)
        above, aside = spec.offsets(member, x, z, y)
        return np.stack(
            np.broadcast_arrays(0 * x, aside, above + levels.axis - levels.centroid), -1
        )

    def in_global_axes(self, motion: Floats) -> Floats:
        moved = motion.copy()
        if turned := self.mesh.frame.turned:
            turned.to_global_axes(motion, moved)
        return moved
