"""A force and a moment inside an element: what they put on its unknowns, and do between its ends.

By reciprocity, the same numbers say how a point inside an element moves.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ....core.kernel import Floats, Ints
from ....core.rotations import cross, into, out_of
from ....elements import beam_interpolation as mode
from ....elements import line_loads
from ....elements.quadrature import section_shares
from ....materials.fibre_loop import AXIAL_STIFFNESS, STIFFNESS_COLUMNS
from .tangent import Tangent

_POINTS, _WEIGHTS = legendre.leggauss(3)


class PointLoads(NamedTuple):
    elements: Ints
    shares: Floats
    points: Floats
    vectors: Floats  # the force and the moment, in the global axes

    def picked(self, which: Ints) -> "PointLoads":
        return PointLoads(*(each[which] for each in self))  # type: ignore[arg-type]

    def about(self, points: Floats) -> Floats:
        force, moment = self.vectors[:, 0], self.vectors[:, 1]
        return np.stack((force, moment + cross(self.points - points, force)), axis=1)


def _by_plane(tangent: Tangent, loads: PointLoads) -> Floats:
    """Brought onto the element's line, in its axes."""
    frame, own = tangent.frame, loads.elements
    lengths, axes, arms = (each[own] for each in frame.lines)
    start = frame.nodes[frame.ends[own, 0]] + arms[:, 0]
    on_line = loads.about(start + (loads.shares * lengths)[:, None] * axes[:, 0])
    return line_loads.by_plane(into(axes[:, None], on_line))


def on_dofs(tangent: Tangent, loads: PointLoads, as_motion: bool = False) -> Floats:
    """What does the same work on each element's unknowns."""
    frame, modes, own = tangent.frame, tangent.mesh.internal_dofs.interpolation, loads.elements
    along, across, couple = np.moveaxis(_by_plane(tangent, loads), -1, 0)
    s, length, planes = loads.shares[:, None], frame.lines.lengths[own, None], modes.planes
    hump, bends = s * (1 - s), frame.bends[own, None]
    moments = (
        bends * (1 - s) * (couple * (1 - 3 * s) - across * length * hump),
        bends * s * (couple * (3 * s - 2) + across * length * hump),
    )
    shear = couple - moments[0] - moments[1]
    torque = np.zeros_like(along)
    torque[:, 1] = (shear * modes.shear_per_twist[own]).sum(axis=-1)
    nodal = []
    for end, (part, sign) in enumerate(((1 - s, 1), (s, -1))):
        forces = along * part - sign * torque, across * part + sign * shear / length, moments[end]
        vectors = out_of(frame.lines.axes[own, None], line_loads.as_vectors(np.stack(forces, -1)))
        vectors[:, 1] += cross(frame.lines.arms[own, end], vectors[:, 0])
        nodal.append(tangent.on_node(own, end, vectors))
    # Lobatto's rule overrates a bulge's stiffness, so a load on it is overrated alike.
    bulge = 1 - 6 * (shares := section_shares(modes.reach[own])) * (1 - shares)
    overrated = 1.0 if as_motion else 5 * (modes.weights[own] * bulge**2).sum(-1)[:, None] / length
    work = np.zeros((len(own), mode.MODES))
    work[:, [mode.AXIAL_SLOPE]] = 4 * hump * along[:, :1]
    work[:, [mode.AXIAL_BULGE]] = overrated * hump * (1 - 2 * s) * along[:, :1]
    bulging = overrated * hump * (across * length * hump / 2 + couple * (2 * s - 1))
    work[:, mode.BENDING_BULGE[:planes]] = bulging[:, :planes]
    work[:, mode.SHEAR[:planes]] = shear[:, :planes]
    return np.hstack((*nodal, (work * modes.used[own])[:, modes.modes]))


def _flexibilities(tangent: Tangent, own: Ints) -> Floats:
    """Of the elements' middle sections, by plane: to stretch or twist, to shear, and to bend."""
    mesh, modes = tangent.mesh, tangent.mesh.internal_dofs.interpolation
    response, planes = tangent.structure.patches.sections.response, modes.planes
    middle = response[3 * own + 1]
    if mesh.slips:
        middle = middle + response[mesh.first_slipping_row + 3 * own + 1]
    stiffness = middle[:, STIFFNESS_COLUMNS[: 1 + planes, : 1 + planes]]
    direct = np.einsum("nii->ni", np.linalg.pinv(stiffness, rcond=1e-18, hermitian=True))
    found = np.zeros((len(own), 2, 3))
    found[:, 0, 0], found[:, :planes, 2] = direct[:, 0], direct[:, 1:]
    found[:, :planes, 1] = modes.used[own][:, mode.SHEAR[:planes]] / modes.shear[own]
    if planes > 1:
        twisting = response[mesh.first_torsion_row + own, AXIAL_STIFFNESS] * mode.TORSION_RADIUS**2
        found[:, 1, 0] = np.divide(1, twisting, out=0 * twisting, where=twisting > 0)
    return found


def _unresolved_forces(tangent: Tangent, loads: PointLoads, at: Floats, weights: Floats) -> Floats:
    """The section forces at these shares, less the polynomials that the element itself has."""
    modes, own = tangent.mesh.internal_dofs.interpolation, loads.elements
    behind = loads.shares[:, None] - at
    forces = _by_plane(tangent, loads)[:, None] * (behind > 0)[..., None, None]
    forces[..., 2] -= forces[..., 1] * (behind * modes.lengths[own, None])[..., None]
    about_centre = (modes.shear_per_twist * modes.lengths[:, None])[own, None]
    forces[..., 1, 0] += (forces[..., 1] * about_centre).sum(axis=-1)
    resolved = np.zeros((len(own), 3, 2, 3))
    resolved[:, 0] = resolved[:, 1, :, 2] = 1.0
    resolved[:, 1:, 0, 0] = modes.used[own][:, [mode.AXIAL_SLOPE, mode.AXIAL_BULGE]]
    resolved[:, 2, :, 2] = modes.used[own][:, mode.BENDING_BULGE]
    shapes = legendre.legvander(2 * at - 1, 2) * np.sqrt([1.0, 3.0, 5.0])
    amounts = np.einsum("ngk,ngpc->nkpc", shapes * weights[..., None], forces) * resolved
    return np.asarray(forces - np.einsum("ngk,nkpc->ngpc", shapes, amounts))


def work_between_ends(tangent: Tangent, first: PointLoads, second: PointLoads) -> Floats:
    """For pairs of loads in one element: the work of one on the motion that the other causes
    while the element's unknowns are held."""
    ends = 0 * first.shares, first.shares, second.shares, 1 + 0 * first.shares
    bounds = np.sort(np.clip(np.column_stack(ends), 0, 1))
    halves = np.diff(bounds)[..., None] / 2
    at = (bounds[:, :-1, None] + halves * (1 + _POINTS)).reshape(len(bounds), -1)
    weights = (halves * _WEIGHTS).reshape(at.shape)
    one, other = (_unresolved_forces(tangent, each, at, weights) for each in (first, second))
    elements, which = np.unique(first.elements, return_inverse=True)
    flexible = _flexibilities(tangent, elements)[which]
    work = np.einsum("ng,ngpc,npc->n", weights, one * other, flexible)
    return np.asarray(work * tangent.frame.lines.lengths[first.elements])
