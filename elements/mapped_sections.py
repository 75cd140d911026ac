"""Sections whose strains are any linear map of an element's deformations."""

import numpy as np

from ..core.kernel import Call, Floats, Ints, fixed, kernel
from ..core.stack import LANES, Shape, add_rows, clear, scratch
from ..core.threads import Each, bind_each
from ..materials import fibre_loop as of
from .kinematics import Transformation


@kernel
def _strain(shape: Shape, rows: Ints, maps: Floats, deformations: Floats, strains: Floats) -> None:
    for element in range(len(rows)):
        for section in range(rows.shape[1]):
            for kind in range(len(shape[0])):
                strain = 0.0
                for unknown in range(len(shape[1])):
                    strain += maps[element, section, kind, unknown] * deformations[element, unknown]
                strains[rows[element, section], kind] = strain


@kernel
def _integrate(
    shape: Shape,
    layout: tuple[Ints, Floats, Floats, Floats],
    deformations: Floats,
    response: Floats,
    force: Floats,
    stiffness: Floats,
) -> None:
    """`shape` counts strains and deformations. The forces are the row after the stiffness."""
    (rows, maps, weights, constant), spatial, size = layout, len(shape[0]) > 2, len(shape[1])
    sums, gains = scratch(size + 1, size + -size % LANES), scratch(1, 3)[0]
    for element in range(len(rows)):
        clear(sums)
        for section in range(rows.shape[1]):
            own, weight = response[rows[element, section]], weights[element, section]
            shapes = maps[element, section]
            for one in range(size if weight else 0):
                axial, bend = weight * shapes[0, one], weight * shapes[1, one]
                sway = weight * shapes[2, one] if spatial else 0.0
                work = axial * own[of.AXIAL_FORCE] + bend * own[of.MOMENT]
                pull = axial * own[of.AXIAL_STIFFNESS] + bend * own[of.COUPLING]
                moment = axial * own[of.COUPLING] + bend * own[of.BENDING_STIFFNESS]
                if spatial:
                    work += sway * own[of.LATERAL_MOMENT]
                    pull += sway * own[of.LATERAL_COUPLING]
                    moment += sway * own[of.SKEW_STIFFNESS]
                    lateral = axial * own[of.LATERAL_COUPLING] + bend * own[of.SKEW_STIFFNESS]
                    gains[2] = lateral + sway * own[of.LATERAL_STIFFNESS]
                sums[size, one] += work
                gains[0], gains[1] = pull, moment
                add_rows(sums[one], gains, shapes, shape)
        for one in range(size if len(constant) else 0):
            for other in range(size):
                sums[one, other] += constant[element, one, other]
                sums[size, one] += constant[element, one, other] * deformations[element, other]
        for one in range(size):
            force[element, one] = sums[size, one]
            for other in range(size):
                stiffness[element, one, other] = sums[one, other]


class SectionMaps:
    """`maps[element, section]` takes deformations to the axial strain and the curvatures of the
    section in `rows[element, section]`, which stands for the length `weights[element, section]`.
    A `constant` stiffness acts beside the sections."""

    def __init__(
        self, rows: Ints, maps: Floats, weights: Floats, constant: Floats | None = None
    ) -> None:
        constant = np.empty((0, 0, 0)) if constant is None else constant
        self._shape = fixed(maps.shape[2]), fixed(maps.shape[3])
        maps = np.concatenate((maps, np.zeros((*maps.shape[:3], -maps.shape[3] % LANES))), axis=-1)
        self._layout = tuple(Each(np.ascontiguousarray(a)) for a in (rows, maps, weights, constant))

    def straining(self, deformations: Floats, strains: Floats) -> Call:
        return bind_each(_strain, self._shape, *self._layout[:2], Each(deformations), strains)

    def resisting(
        self, deformations: Floats, response: Floats, force: Floats, stiffness: Floats
    ) -> Call:
        own = Each(deformations), response, Each(force), Each(stiffness)
        return bind_each(_integrate, self._shape, self._layout, *own)


class MappedElements:
    """Elements whose deformations are those of a chord, so that they turn with the structure."""

    def __init__(
        self, transformation: Transformation, mapped: SectionMaps, sections: tuple[Floats, Floats]
    ) -> None:
        self.transformation, (strains, response) = transformation, sections
        self.straining: list[Call] = [
            transformation.deform,
            mapped.straining(transformation.basic, strains),
        ]
        self.resisting: list[Call] = [
            mapped.resisting(
                transformation.basic,
                response,
                transformation.basic_force,
                transformation.basic_stiffness,
            ),
            transformation.resist,
        ]
