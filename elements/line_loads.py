"""Loads that vary linearly along an element: what they put on its ends, and do between them.

An element is taken as two plane ones, which bend towards its section's z and y. What runs along
the first is force and stretch, and along the second torque and twist. A load's last three axes are
(plane, kind, end), and its kinds are along, across, and a moment that turns the end down.
"""

import numpy as np

from ..core.kernel import Flags, Floats
from ..core.rotations import into, out_of

ALONG, ACROSS, TWIST = range(3)
_BY_PLANE = np.array([[0, 2, 4], [3, 1, 5]])
_SIGNS = np.array([[1, 1, 1], [1, 1, -1]])


def by_plane(vectors: Floats) -> Floats:
    """Sort a force and a moment in local axes, or a shift and a rotation, into the two planes."""
    return np.asarray(vectors.reshape(*vectors.shape[:-2], 6)[..., _BY_PLANE] * _SIGNS)


def as_vectors(planes: Floats) -> Floats:
    """Undo `by_plane`."""
    flat = (planes * _SIGNS).reshape(*planes.shape[:-2], 6)
    return np.asarray(flat[..., np.argsort(_BY_PLANE.ravel())].reshape(planes.shape))


def in_local_axes(loads: Floats, axes: Floats) -> Floats:
    """Turn loads by (end, force or moment, global component) into (plane, kind, end)."""
    return np.moveaxis(by_plane(into(axes[..., None, None, :, :], loads)), -3, -1)


def end_moments(loads: Floats, lengths: Floats, bends: Flags | bool) -> Floats:
    """Return the clockwise nodal moments that do the same work as the loads."""
    across = loads[..., ACROSS, :] @ np.array([[-3.0, 2.0], [-2.0, 3.0]]) / 60
    twist = loads[..., TWIST, :] @ np.array([[1.0, -1.0], [-1.0, 1.0]]) / 12
    return np.asarray((across * lengths[..., None] + twist) * (lengths * bends)[..., None])


def _end_forces(loads: Floats, lengths: Floats, moments: Floats) -> Floats:
    """Return the nodal forces that go with these moments, as (along or across, end)."""
    sums = loads[..., :TWIST, :] @ np.array([[2.0, 1.0], [1.0, 2.0]])
    forces = sums * lengths[..., None, None] / 6
    couple = loads[..., TWIST, :].mean(axis=-1) - moments.sum(axis=-1) / lengths
    forces[..., ACROSS, :] += couple[..., None] * (1.0, -1.0)
    return np.asarray(forces)


def nodal_loads(loads: Floats, axes: Floats, lengths: Floats, bends: Flags) -> Floats:
    """Return the global force and moment that do the same work, by element and end."""
    moments = end_moments(loads, lengths[:, None], bends[:, None])
    planes = np.concatenate((_end_forces(loads, lengths[:, None], moments), moments[:, :, None]), 2)
    return out_of(axes[:, None, None], as_vectors(np.moveaxis(planes, -1, 1)))


def _sag(load: Floats, share: Floats) -> tuple[Floats, Floats]:
    """Return the function that is zero at both ends and has the curvature −load, and its slope."""
    start, end = load[..., 0], load[..., 1]
    value = share * (1 - share) * (start * (2 - share) + end * (1 + share)) / 6
    return value, (2 * start + end) / 6 - share * (start + (end - start) * share / 2)


def simple_span_forces(loads: Floats, lengths: Floats, share: Floats) -> Floats:
    """Return axial force less its mean, shear and sagging moment at a share of a pinned element."""
    start, end = loads[..., TWIST, 0], loads[..., TWIST, 1]
    sag, slope = _sag(loads[..., ACROSS, :], share)
    axial = lengths * _sag(loads[..., ALONG, :], share)[1]
    moment = lengths * ((start - end) * share * (1 - share) / 2 - lengths * sag)
    return np.stack((axial, -lengths * slope - (start + end) / 2, moment), axis=-1)


def clamped_motion(loads: Floats, lengths: Floats, share: Floats) -> Floats:
    """Return the motion along and across, and the clockwise rotation, at a share of an element.

    The element is clamped, and has unit EA and EI.
    """
    start, end = loads[..., ACROSS, 0], loads[..., ACROSS, 1]
    hump, weight = share * (1 - share), start * (3 - share) + end * (2 + share)
    slope = 2 * hump * (1 - 2 * share) * weight + hump**2 * (end - start)
    twist = (loads[..., TWIST, 1] - loads[..., TWIST, 0]) / 24
    along = lengths**2 * _sag(loads[..., ALONG, :], share)[0]
    across = lengths**3 * hump**2 * (lengths * weight / 120 + twist)
    turn = -(lengths**2) * (lengths * slope / 120 + 2 * hump * (1 - 2 * share) * twist)
    return np.stack((along, across, turn), axis=-1)
