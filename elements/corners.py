"""The angle by which a tendon turns from one piece to the next, and its gradient."""

import math

import numpy as np

from ..core.kernel import Call, Floats, Ints, bind, kernel, shared
from . import plane_transformation as plane
from . import spatial_transformation as space
from .kinematics import Transformation
from .vectors import Vector, cross, dot, mix, vector_at


@kernel
def _in_the_plane(
    pieces: Ints, headings: Floats, frame: Floats, large: bool, angles: Floats, gradients: Floats
) -> None:
    for corner in range(len(pieces)):
        angle = 0.0
        for later in range(2):
            piece = pieces[corner] + later
            slope = math.atan2(frame[piece, plane.SINE], frame[piece, plane.COSINE])
            slope += frame[piece, plane.SIDE] * math.atan2(headings[piece, 2], headings[piece, 0])
            angle += (2.0 * later - 1.0) * slope
        angle -= math.tau * np.floor(angle / math.tau + 0.5)
        angles[corner] = abs(angle)
        for later in range(2 if large else 0):
            piece = pieces[corner] + later
            across = plane.chord_gradients(frame, piece)[1]
            scale = (2.0 * later - 1.0) * math.copysign(1.0, angle) / frame[piece, plane.LENGTH]
            for dof in range(6):
                gradients[2 * corner + later, dof] = scale * across[dof]


@shared
def _direction(frame: Floats, headings: Floats, piece: int) -> Vector:
    along = vector_at(frame, piece, space.DIRECTION)
    top = mix(
        1.0, vector_at(frame, piece, space.TOPS), 1.0, vector_at(frame, piece, space.TOPS + 3)
    )
    aside = cross(top, along)
    across = mix(headings[piece, 1], aside, headings[piece, 2], cross(along, aside))
    return mix(headings[piece, 0], along, 1.0 / math.sqrt(dot(aside, aside)), across)


@kernel
def _in_space(
    pieces: Ints, headings: Floats, frame: Floats, large: bool, angles: Floats, gradients: Floats
) -> None:
    """The gradient leaves out how twist turns a tendon that slopes within its element."""
    for corner in range(len(pieces)):
        behind = _direction(frame, headings, pieces[corner])
        ahead = _direction(frame, headings, pieces[corner] + 1)
        axis = cross(behind, ahead)
        sine = math.sqrt(dot(axis, axis))
        angles[corner] = math.atan2(sine, dot(behind, ahead))
        for later in range(2 if large else 0):
            piece = pieces[corner] + later
            scale = (2.0 * later - 1.0) / (max(sine, 1e-12) * frame[piece, space.LENGTH])
            across = cross(axis, vector_at(frame, piece, space.DIRECTION))
            of_shift = mix(scale, across, 0.0, across)
            space.nodal_gradient(frame, piece, of_shift, gradients, 2 * corner + later)


def corner_finder(
    transformation: Transformation, pieces: Ints, headings: Floats
) -> tuple[Call, tuple[Floats, Floats]]:
    """Return the call that finds a tendon's angle after each of these pieces, and its output.

    The output is the angles, and two rows of gradient for each angle: with respect to the nodal
    DOFs of that piece, and to those of the next.
    """
    is_plane = isinstance(transformation, plane.PlaneTransformation)
    corners = np.zeros(len(pieces)), np.zeros((2 * len(pieces), 6 if is_plane else 12))
    arrays = pieces, headings, transformation.frame, transformation.large, *corners
    return bind(_in_the_plane if is_plane else _in_space, *arrays), corners
