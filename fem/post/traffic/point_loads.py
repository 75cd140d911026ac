"""A force and a moment inside an element: their equivalent nodal loads, and their local effect.

By reciprocity, the same numbers say how a point inside an element moves.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ....core.kernel import Floats, Ints
from ....core.rotations import cross, into, out_of
from ....elements import beam_interpolation as internal
from ....elements import line_loads
from ....elements.quadrature import section_shares
from ....materials.fibre_loop import AXIAL_STIFFNESS, STIFFNESS_COLUMNS
from ...analysis.linearised import LinearisedStructure, SparseMatrix

_POINTS, _WEIGHTS = legendre.leggauss(3)


class PointLoads(NamedTuple):
    """Loads at `points`, each in the section at a share of an element's length."""

    elements: Ints
    shares: Floats
    points: Floats
    vectors: Floats  # the force and the moment, in the global axes

    def picked(self, which: Ints) -> "PointLoads":
        """Return some of them."""
        return PointLoads._make(array[which] for array in self)

    def about(self, points: Floats) -> Floats:
        """Return each force, and its moment about another point."""
        force, moment = self.vectors[:, 0], self.vectors[:, 1]
        return np.stack((force, moment + cross(self.points - points, force)), axis=1)


def _by_plane(linear: LinearisedStructure, loads: PointLoads) -> Floats:
    """Bring loads onto their elements' lines, in the local axes."""
    frame, elements = linear.frame, loads.elements
    lengths, axes, arms = (array[elements] for array in frame.lines)
    start = frame.nodes[frame.ends[elements, 0]] + arms[:, 0]
    on_line = loads.about(start + (loads.shares * lengths)[:, None] * axes[:, 0])
    return line_loads.by_plane(into(axes[:, None], on_line))


def on_node(linear: LinearisedStructure, elements: Ints, end: int, vectors: Floats) -> Floats:
    """Resolve pairs of vectors in the global axes along the DOFs of these elements' ends."""
    frame, space = linear.frame, linear.frame.space
    values = space.to_dofs(vectors)
    if not frame.turned:
        return values
    firsts = frame.dofs[elements][:, end * space.size + np.arange(0, space.size, 3)]
    *turned, node = np.nonzero(firsts[..., None] == frame.turned.dofs[:, 0])
    triples = values.reshape(*firsts.shape, 3)
    triples[*turned] = into(frame.turned.axes[node], triples[*turned])
    return triples.reshape(values.shape)


def on_dofs(linear: LinearisedStructure, loads: PointLoads, as_motion: bool = False) -> Floats:
    """Return what does the same work on each element's DOFs.

    With `as_motion` these are the shape functions, for reading a displacement.
    """
    frame, elements = linear.frame, loads.elements
    beams = linear.mesh.internal_dofs.interpolation
    along, across, couple = np.moveaxis(_by_plane(linear, loads), -1, 0)
    s, length, planes = loads.shares[:, None], frame.lines.lengths[elements, None], beams.planes
    hump, bends = s * (1 - s), frame.bends[elements, None]
    moments = (
        bends * (1 - s) * (couple * (1 - 3 * s) - across * length * hump),
        bends * s * (couple * (3 * s - 2) + across * length * hump),
    )
    shear = couple - moments[0] - moments[1]
    torque = np.zeros_like(along)
    torque[:, 1] = (shear * beams.shear_per_twist[elements]).sum(axis=-1)
    axes, nodal = frame.lines.axes[elements, None], []
    for end, (part, sign) in enumerate(((1 - s, 1), (s, -1))):
        forces = along * part - sign * torque, across * part + sign * shear / length, moments[end]
        vectors = out_of(axes, line_loads.as_vectors(np.stack(forces, -1)))
        vectors[:, 1] += cross(frame.lines.arms[elements, end], vectors[:, 0])
        nodal.append(on_node(linear, elements, end, vectors))
    # Lobatto's rule overrates a bulge's stiffness, so a load on it is overrated alike.
    shares = section_shares(beams.reach[elements])
    bulge = 1 - 6 * shares * (1 - shares)
    weights = beams.weights[elements]
    overrated = 1.0 if as_motion else 5 * (weights * bulge**2).sum(-1)[:, None] / length
    work = np.zeros((len(elements), internal.MODES))
    work[:, [internal.AXIAL_SLOPE]] = 4 * hump * along[:, :1]
    work[:, [internal.AXIAL_BULGE]] = overrated * hump * (1 - 2 * s) * along[:, :1]
    bulging = overrated * hump * (across * length * hump / 2 + couple * (2 * s - 1))
    work[:, internal.BENDING_BULGE[:planes]] = bulging[:, :planes]
    work[:, internal.SHEAR[:planes]] = shear[:, :planes]
    return np.hstack((*nodal, (work * beams.used[elements])[:, beams.modes]))


def dof_rows(linear: LinearisedStructure, loads: PointLoads, as_motion: bool) -> SparseMatrix:
    """Return the same as a sparse row over all DOFs, for each load."""
    dofs = linear.structure.beams.transformation.dofs[loads.elements]
    return linear.rows(dofs, on_dofs(linear, loads, as_motion))


def _flexibilities(linear: LinearisedStructure, elements: Ints) -> Floats:
    """Return those of the middle sections, by plane: to stretch or twist, shear, and bend."""
    mesh, beams = linear.mesh, linear.mesh.internal_dofs.interpolation
    response, planes = linear.structure.patches.sections.response, beams.planes
    middle = response[3 * elements + 1]
    if mesh.slips:
        middle = middle + response[mesh.first_slipping_row + 3 * elements + 1]
    stiffness = middle[:, STIFFNESS_COLUMNS[: 1 + planes, : 1 + planes]]
    direct = np.einsum("nii->ni", np.linalg.pinv(stiffness, rcond=1e-18, hermitian=True))
    flexible = np.zeros((len(elements), 2, 3))
    flexible[:, 0, 0], flexible[:, :planes, 2] = direct[:, 0], direct[:, 1:]
    flexible[:, :planes, 1] = (
        beams.used[elements][:, internal.SHEAR[:planes]] / beams.shear[elements]
    )
    if planes > 1:
        rows = mesh.first_torsion_row + elements
        twisting = response[rows, AXIAL_STIFFNESS] * internal.TORSION_RADIUS**2
        flexible[:, 1, 0] = np.divide(1, twisting, out=0 * twisting, where=twisting > 0)
    return flexible


def _unresolved_forces(
    linear: LinearisedStructure, loads: PointLoads, at: Floats, weights: Floats
) -> Floats:
    """Return the section forces at these shares, less the element's own polynomials."""
    beams, elements = linear.mesh.internal_dofs.interpolation, loads.elements
    behind = loads.shares[:, None] - at
    forces = _by_plane(linear, loads)[:, None] * (behind > 0)[..., None, None]
    forces[..., 2] -= forces[..., 1] * (behind * beams.lengths[elements, None])[..., None]
    about_centre = (beams.shear_per_twist * beams.lengths[:, None])[elements, None]
    forces[..., 1, 0] += (forces[..., 1] * about_centre).sum(axis=-1)
    resolved = np.zeros((len(elements), 3, 2, 3))
    resolved[:, 0] = resolved[:, 1, :, 2] = 1.0
    resolved[:, 1:, 0, 0] = beams.used[elements][:, [internal.AXIAL_SLOPE, internal.AXIAL_BULGE]]
    resolved[:, 2, :, 2] = beams.used[elements][:, internal.BENDING_BULGE]
    shapes = legendre.legvander(2 * at - 1, 2) * np.sqrt([1.0, 3.0, 5.0])
    amounts = np.einsum("ngk,ngpc->nkpc", shapes * weights[..., None], forces) * resolved
    return np.asarray(forces - np.einsum("ngk,nkpc->ngpc", shapes, amounts))


def work_between_ends(linear: LinearisedStructure, first: PointLoads, second: PointLoads) -> Floats:
    """For pairs of loads in one element, return the work of one on the motion that the other causes
    while the element's DOFs are fixed.
    """
    ends = 0 * first.shares, first.shares, second.shares, 1 + 0 * first.shares
    bounds = np.sort(np.clip(np.column_stack(ends), 0, 1))
    halves = np.diff(bounds)[..., None] / 2
    at = (bounds[:, :-1, None] + halves * (1 + _POINTS)).reshape(len(bounds), -1)
    weights = (halves * _WEIGHTS).reshape(at.shape)
    one, other = (_unresolved_forces(linear, loads, at, weights) for loads in (first, second))
    elements, which = np.unique(first.elements, return_inverse=True)
    flexible = _flexibilities(linear, elements)[which]
    work = np.einsum("ng,ngpc,npc->n", weights, one * other, flexible)
    return np.asarray(work * linear.frame.lines.lengths[first.elements])
