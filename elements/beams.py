"""Fibre beams in the basic system, each with three sections.

The displacement-based beam has constant axial strain and linear curvature. Where `bends` is zero it
has no curvature, and is a truss. The other kinds add internal DOFs to it.
"""

import numpy as np

from ..core.kernel import Call, Floats, kernel
from ..core.threads import Each, bind_each
from ..materials.fibre_loop import AXIAL_FORCE, AXIAL_STIFFNESS, BENDING_STIFFNESS, COUPLING, MOMENT
from .beam_interpolation import SLIP_START, BeamInterpolation
from .kinematics import Transformation
from .mapped_sections import MappedElements, SectionMaps
from .plane_transformation import PlaneTransformation
from .quadrature import GAUSS, curvature_shapes, section_shares, section_weights

_WEIGHTS = section_weights(GAUSS)
_SHAPES = curvature_shapes(section_shares(GAUSS))


@kernel
def _strain_sections(lengths: Floats, bends: Floats, basic: Floats, strains: Floats) -> None:
    for beam in range(len(lengths)):
        per_length = 1.0 / lengths[beam]
        for point in range(3):
            bend = _SHAPES[point, 0] * basic[beam, 1] + _SHAPES[point, 1] * basic[beam, 2]
            strains[3 * beam + point, 0] = basic[beam, 0] * per_length
            strains[3 * beam + point, 1] = bends[beam] * bend * per_length


@kernel
def _integrate_sections(
    lengths: Floats, bends: Floats, response: Floats, force: Floats, stiffness: Floats
) -> None:
    for beam in range(len(lengths)):
        axial = at_start = at_end = 0.0
        stretch = stretch_start = stretch_end = start_start = start_end = end_end = 0.0
        for point in range(3):
            section, weight = 3 * beam + point, _WEIGHTS[point]
            start = bends[beam] * _SHAPES[point, 0]
            end = bends[beam] * _SHAPES[point, 1]
            axial += weight * response[section, AXIAL_FORCE]
            at_start += weight * response[section, MOMENT] * start
            at_end += weight * response[section, MOMENT] * end
            weight /= lengths[beam]
            stretch += weight * response[section, AXIAL_STIFFNESS]
            stretch_start += weight * response[section, COUPLING] * start
            stretch_end += weight * response[section, COUPLING] * end
            start_start += weight * response[section, BENDING_STIFFNESS] * start * start
            start_end += weight * response[section, BENDING_STIFFNESS] * start * end
            end_end += weight * response[section, BENDING_STIFFNESS] * end * end
        force[beam, 0], force[beam, 1], force[beam, 2] = axial, at_start, at_end
        stiffness[beam, 0, 0] = stretch
        stiffness[beam, 0, 1] = stiffness[beam, 1, 0] = stretch_start
        stiffness[beam, 0, 2] = stiffness[beam, 2, 0] = stretch_end
        stiffness[beam, 1, 1] = start_start
        stiffness[beam, 1, 2] = stiffness[beam, 2, 1] = start_end
        stiffness[beam, 2, 2] = end_end


class DisplacementBeams:
    """Plane beams without internal DOFs, whose kernels are written out for speed."""

    def __init__(
        self, transformation: PlaneTransformation, bends: Floats, strains: Floats, response: Floats
    ) -> None:
        self.transformation = transformation
        beams = Each(transformation.lengths), Each(bends)
        strain = bind_each(_strain_sections, *beams, Each(transformation.basic), Each(strains, 3))
        basic_response = Each(transformation.basic_force), Each(transformation.basic_stiffness)
        integrate = bind_each(_integrate_sections, *beams, Each(response, 3), *basic_response)
        self.straining: list[Call] = [transformation.deform, strain]
        self.resisting: list[Call] = [integrate, transformation.resist]


class EnrichedBeams(MappedElements):
    """Beams that are force-based, composite, flexible in shear, jointed or spatial.

    `firsts` are the rows at which the slipping parts' sections start, and those for torsion.
    """

    def __init__(
        self,
        transformation: Transformation,
        interpolation: BeamInterpolation,
        firsts: tuple[int, int],
        sections: tuple[Floats, Floats],
    ) -> None:
        weights = interpolation.weights
        rows = np.arange(weights.size).reshape(-1, 3)
        maps = interpolation.strain_maps(slipping=False)
        if SLIP_START in interpolation.modes:
            rows = np.hstack((rows, rows + firsts[0]))
            maps = np.hstack((maps, interpolation.strain_maps(slipping=True)))
            weights = np.hstack((weights, weights * interpolation.used[:, SLIP_START, None]))
        if interpolation.planes > 1:
            rows = np.column_stack((rows, firsts[1] + np.arange(len(rows))))
            maps = np.hstack((maps, interpolation.torsion_maps()))
            weights = np.column_stack((weights, interpolation.lengths))
        mapped = SectionMaps(rows, maps, weights, interpolation.constant_stiffness())
        super().__init__(transformation, mapped, sections)
