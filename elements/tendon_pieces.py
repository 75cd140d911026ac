"""The truss-slider: a piece of tendon between two places where it is held across its line.

Besides the DOFs of its two nodes, a piece has the slip at each of its ends: how far the tendon has
moved forward there. Its strain is a linear map of its basic deformations, at three points. An
external piece has a geometric transformation of its own. An internal piece lies in a beam element,
takes that element's transformation, and stretches with the fibres it passes: on average while it
can slide, and point by point once it is bonded.
"""

from collections.abc import Sequence

import numpy as np

from ..core.kernel import Call, Flags, Floats, bind, kernel
from ..materials.fibre_loop import AXIAL_FORCE, AXIAL_STIFFNESS
from .kinematics import Transformation

END_SLIP = -1  # the basic force that goes with this last deformation is the piece's tension
_SLACK_STIFFNESS = 1e-7  # of the taut one, so that a slack tendon's slips stay determinate


def with_slips(maps: Floats) -> Floats:
    """Extend strain maps over a host's basic deformations by the two slips of a piece."""
    return np.concatenate((maps, np.zeros((*maps.shape[:-1], 2))), axis=-1)


def sliding_maps(bonded: Floats, served: Floats) -> Floats:
    """Return the strain maps of pieces whose ends slip, so that each has one strain."""
    elongation = np.einsum("pg,pgb->pb", served, bonded)
    elongation[:, -2:] = -1.0, 1.0
    return np.repeat((elongation / served.sum(axis=1)[:, None])[:, None], 3, axis=1)


@kernel
def _strain_pieces(maps: Floats, basic: Floats, strains: Floats) -> None:
    for piece in range(len(maps)):
        for point in range(3):
            strain = 0.0
            for column in range(maps.shape[2]):
                strain += maps[piece, point, column] * basic[piece, column]
            strains[3 * piece + point, 0] = strain


@kernel
def _integrate_pieces(
    maps: Floats,
    served: Floats,
    sliding: Flags,
    slack: Flags,
    response: Floats,
    force: Floats,
    stiffness: Floats,
) -> None:
    size = maps.shape[2]
    for piece in range(len(maps)):
        slack[piece] = sliding[piece] and response[3 * piece, AXIAL_FORCE] < 0.0
        for row in range(size):
            force[piece, row] = 0.0
            for column in range(size):
                stiffness[piece, row, column] = 0.0
        for point in range(3):
            section = 3 * piece + point
            if slack[piece]:
                response[section, AXIAL_FORCE] = 0.0
                response[section, AXIAL_STIFFNESS] *= _SLACK_STIFFNESS
            for row in range(size):
                share = served[piece, point] * maps[piece, point, row]
                force[piece, row] += share * response[section, AXIAL_FORCE]
                share *= response[section, AXIAL_STIFFNESS]
                for column in range(size):
                    stiffness[piece, row, column] += share * maps[piece, point, column]


class TendonPieces:
    """A batch of pieces. `served` has the length of tendon that each point stands for."""

    def __init__(
        self,
        transformation: Transformation,
        maps: Floats,
        served: Floats,
        strains: Floats,
        response: Floats,
    ) -> None:
        self.transformation = transformation
        self.maps = maps
        self.served = served
        self.sliding = np.zeros(len(maps), dtype=bool)  # only such a piece can go slack
        self.slack = np.zeros(len(maps), dtype=bool)
        strain = bind(_strain_pieces, maps, transformation.basic, strains)
        arrays = response, transformation.basic_force, transformation.basic_stiffness
        integrate = bind(_integrate_pieces, maps, served, self.sliding, self.slack, *arrays)
        self.straining: Sequence[Call] = [transformation.deform, strain]
        self.resisting: Sequence[Call] = [integrate, transformation.resist]
