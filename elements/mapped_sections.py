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
                for column in range(len(shape[1])):
                    strain += maps[element, section, kind, column] * deformations[element, column]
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
    rows, maps, weights, constant = layout
    spatial = len(shape[0]) > 2
    size = len(shape[1])
    sums, gains = scratch(size + 1, size + -size % LANES), scratch(1, 3)[0]
    for element in range(len(rows)):
        clear(sums)
        for section in range(rows.shape[1]):
            state, weight = response[rows[element, section]], weights[element, section]
            shapes = maps[element, section]
            for one in range(size if weight else 0):
                axial, bend = weight * shapes[0, one], weight * shapes[1, one]
                sway = weight * shapes[2, one] if spatial else 0.0
                work = axial * state[of.AXIAL_FORCE] + bend * state[of.MOMENT]
                pull = axial * state[of.AXIAL_STIFFNESS] + bend * state[of.COUPLING]
                moment = axial * state[of.COUPLING] + bend * state[of.BENDING_STIFFNESS]
                if spatial:
                    work += sway * state[of.LATERAL_MOMENT]
                    pull += sway * state[of.LATERAL_COUPLING]
                    moment += sway * state[of.SKEW_STIFFNESS]
                    lateral = axial * state[of.LATERAL_COUPLING] + bend * state[of.SKEW_STIFFNESS]
                    gains[2] = lateral + sway * state[of.LATERAL_STIFFNESS]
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
        """Return the call that fills the sections' strains from the deformations."""
        return bind_each(_strain, self._shape, *self._layout[:2], Each(deformations), strains)

    def resisting(
        self, deformations: Floats, response: Floats, force: Floats, stiffness: Floats
    ) -> Call:
        """Return the call that integrates the sections' response into forces and tangents."""
        arrays = Each(deformations), response, Each(force), Each(stiffness)
        return bind_each(_integrate, self._shape, self._layout, *arrays)


class MappedElements:
    """Elements in the basic system of a geometric transformation, with mapped sections."""

    def __init__(
        self, transformation: Transformation, mapped: SectionMaps, sections: tuple[Floats, Floats]
    ) -> None:
        self.transformation = transformation
        strains, response = sections
        basic = transformation.basic
        basic_response = transformation.basic_force, transformation.basic_stiffness
        integrate = mapped.resisting(basic, response, *basic_response)
        self.straining: list[Call] = [transformation.deform, mapped.straining(basic, strains)]
        self.resisting: list[Call] = [integrate, transformation.resist]
