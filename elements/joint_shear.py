"""The shear across joints: elastic up to a strength plus friction on the thrust, then sliding."""

import math

import numpy as np

from ..core.kernel import Floats, Ints, bind, kernel
from . import line_loads
from .kinematics import Transformation

# Columns of a joint's properties, in terms of the sum of its element's end moments. A stiffness
# follows for each plane.
STRENGTH, FRICTION, STIFFNESS = range(3)
# Rows of the state, for each plane: the angle that it has slid, as committed and on trial; and
# the moment that would keep it from sliding further, and what line loads add to that.
_COMMITTED, _SLID, _STICKING, _LOADED = range(4)


@kernel
def _shear(
    joints: tuple[Ints, Floats, Floats],
    state: Floats,
    active: Floats,
    ratios: Floats,
    basic: tuple[Floats, Floats, Floats],
) -> None:
    elements, maps, properties = joints
    deformation, force, stiffness = basic
    planes, size = maps.shape[1], maps.shape[2]
    for joint in range(len(elements)):
        element, sticking, shear_map = elements[joint], state[_STICKING, joint], maps[joint]
        springs = properties[joint, STIFFNESS:]
        squared = 0.0
        for plane in range(planes):
            angle = 0.0
            for column in range(size):
                angle += shear_map[plane, column] * deformation[element, column]
            elastic = springs[plane] * (angle - state[_COMMITTED, joint, plane])
            sticking[plane] = (elastic + state[_LOADED, joint, plane]) * active[joint]
            state[_SLID, joint, plane] = angle
            squared = squared + sticking[plane] ** 2
        thrust = max(-force[element, 0], 0.0)
        whole = math.sqrt(squared)
        ratios[joint] = whole / (properties[joint, STRENGTH] + properties[joint, FRICTION] * thrust)
        slides = ratios[joint] > 1.0
        share = 1.0 / ratios[joint] if slides else 1.0
        for plane in range(planes):
            moment = share * sticking[plane] - state[_LOADED, joint, plane] * active[joint]
            state[_SLID, joint, plane] -= moment / springs[plane]
            sense = sticking[plane] / whole if slides else 0.0
            per_pull = -sense * properties[joint, FRICTION] if thrust else 0.0
            for column in range(size):
                gain = per_pull * stiffness[element, 0, column]
                for other in range(planes):
                    # A trace of stiffness keeps a sliding joint from making the matrix singular.
                    along = sense * sticking[other] / whole * (1 - 1e-9) if slides else 0.0
                    tangent = share * ((plane == other) - along) * springs[other]
                    gain += tangent * shear_map[other, column]
                for row in range(1, size):
                    stiffness[element, row, column] += shear_map[plane, row] * gain * active[joint]
                force[element, column] += shear_map[plane, column] * moment


def clamped_shear(spread: Floats, lengths: Floats, axes: Floats, shares: Floats) -> Floats:
    """Return the shear at a share of each clamped element under line loads.

    It is given for each plane, as the sum of end moments that would cause it.
    """
    loads, lengths = line_loads.in_local_axes(spread, axes), lengths[:, None]
    spanning = line_loads.simple_span_forces(loads, lengths, shares[:, None])[..., 1]
    return np.asarray(-lengths * spanning - line_loads.end_moments(loads, lengths, True).sum(-1))


class JointShear:
    """`resist()` adds to the basic forces of the listed elements, after their sections have.

    `ratios` has each joint's shear over its limit, which passes 1 as it slides.
    """

    def __init__(
        self, transformation: Transformation, elements: Ints, maps: Floats, properties: Floats
    ) -> None:
        self.elements = elements
        self.variables = np.zeros((4, *maps.shape[:2]))
        self.active, self.ratios = np.zeros((2, len(elements)))
        self.slid, self.loaded = self.variables[_SLID], self.variables[_LOADED]
        may_skew = maps.shape[1] > 1 and np.isfinite(properties[:, STRENGTH]).any()
        transformation.symmetric = not (may_skew or properties[:, FRICTION].any())
        basic = transformation.basic, transformation.basic_force, transformation.basic_stiffness
        joints = elements, maps, properties
        self.resist = bind(_shear, joints, self.variables, self.active, self.ratios, basic)

    def commit(self) -> None:
        """Keep the angles through which the joints have slid."""
        self.variables[_COMMITTED] = self.slid
