"""The forces that a plane of strain gives, and the plane that gives an axial force.

No state is ever committed, so every fibre is on its first-loading curve, and a plane's forces
do not depend on how it was reached.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core.kernel import Floats
from ....elements.sections import FibreGroup, FibreSections
from ....materials.fibre_loop import FREE_AXIAL
from .cross_section import CrossSection
from .faces import GREATEST_STRAIN, Faces
from .layers import fibre_groups

_STRAIN_TOLERANCE = 1e-15
_FIRST_REACH = 1e-5
_MOST_ITERATIONS = 200


class SectionState(NamedTuple):
    """The strain at the centroid, the curvature, and the forces about the centroid."""

    strain: float
    curvature: float
    force: float
    moment: float


def greatest(function: Callable[[float], float], one: float, other: float) -> float:
    """Where a function peaks between two values."""
    from scipy.optimize import minimize_scalar  # slow to load, and a frame never needs it

    found = minimize_scalar(
        lambda share: -function(one + share * (other - one)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(one + found.x * (other - one))


def root(function: Callable[[float], float], one: float, other: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, one, other, xtol=1e-11 * abs(other - one), disp=False))


class Response:
    def __init__(self, section: CrossSection) -> None:
        groups, only = fibre_groups(section), np.zeros(1, dtype=np.int64)
        self._groups, self.faces = groups, Faces(groups)
        # The faces that the bending stretches and shortens most, and the depth between them.
        self.extremes = section.faces
        if section.angle:
            bodies = [g.faces for g in groups if g.faces and not g.is_tendon]
            self.extremes = min(low for low, _ in bodies), max(high for _, high in bodies)
        self.depth = self.extremes[1] - self.extremes[0]
        fibres = FibreSections(
            1, [FibreGroup(g.material, only, g.heights, g.areas) for g in groups]
        )
        for group, own in zip(groups, fibres.patches_of, strict=True):
            fibres.settings[own, FREE_AXIAL] = -group.prestrain
        self._fibres, self._calls = fibres, fibres.responding(softening=True)
        held = [tendon for tendon in section.tendons if not tendon.bonded]
        self._held_force = sum(tendon.force for tendon in held)
        self._held_moment, self._held_sideways = section.turned(
            -sum(tendon.force * tendon.height for tendon in held),
            -sum(tendon.force * tendon.aside for tendon in held),
        )

    def _respond(self, strain: float, curvature: float) -> tuple[SectionState, float]:
        self._fibres.strains[0] = strain, curvature
        for call in self._calls:
            call()
        force, moment, stiffness, *_ = self._fibres.response[0].tolist()
        state = SectionState(
            strain, curvature, force + self._held_force, moment + self._held_moment
        )
        return state, stiffness

    def at(self, strain: float, curvature: float = 0.0) -> SectionState:
        return self._respond(strain, curvature)[0]

    def strains(self, state: SectionState) -> Floats:
        return self.faces.strains(state.strain, state.curvature)

    def sideways_moments(self, states: Sequence[SectionState]) -> Floats:
        """Those that keep the neutral axis from turning."""
        strain, curvature = np.array(states).T[:2, :, None]
        total = np.full(len(states), self._held_sideways, dtype=float)
        for group in self._groups:
            strains = group.prestrain + strain - curvature * group.heights
            stresses = group.material.response(strains.reshape(1, -1))[0].reshape(strains.shape)
            total -= stresses @ (group.areas * group.asides)
        return total

    def balanced(self, force: float, curvature: float, strain: float) -> SectionState | None:
        """The nearest stable plane with this axial force, searching from `strain`."""
        low, high, reach = -math.inf, math.inf, _FIRST_REACH
        for _ in range(_MOST_ITERATIONS):
            state, stiffness = self._respond(strain, curvature)
            lacking = force - state.force
            low, high = (strain, high) if lacking > 0 else (low, strain)
            step = lacking / stiffness if stiffness > 0 else math.copysign(math.inf, lacking)
            if not lacking or min(abs(step), high - low) < _STRAIN_TOLERANCE:
                return state
            if math.isinf(high - low):
                # Short steps at first, so as not to leap over a root on a falling branch.
                strain, reach = strain + max(-reach, min(step, reach)), 2 * reach
            else:
                strain = strain + step if abs(step) < 0.5 * (high - low) else (low + high) / 2
            if abs(strain) > 2 * GREATEST_STRAIN:
                break
        return None

    @cached_property
    def _uniform(self) -> list[SectionState]:
        """Planes without curvature from limit to limit, with the extremes of force among them."""
        least, most = self.faces.uniform_range()
        sizes = np.geomspace(1e-6, GREATEST_STRAIN, 200)
        strains = np.concatenate((-sizes, sizes, self.faces.cracking, (0.0, least, most)))
        states = [self.at(strain) for strain in np.unique(strains.clip(least, most)).tolist()]
        forces = np.array([state.force for state in states])

        def extreme(sign: int) -> SectionState:
            index = int((sign * forces).argmax())
            one, other = states[max(index - 1, 0)], states[min(index + 1, len(states) - 1)]
            return self.at(greatest(lambda e: sign * self.at(e).force, one.strain, other.strain))

        return sorted([*states, extreme(-1), extreme(1)])

    @cached_property
    def capacities(self) -> tuple[SectionState, SectionState]:
        """Squash and pure tension, each at the least strain that gives it."""
        states = sorted(self._uniform, key=lambda state: abs(state.strain))
        forces = np.array([state.force for state in states])
        slack = 1e-12 * np.ptp(forces)
        extremes = forces <= forces.min() + slack, forces >= forces.max() - slack
        return states[extremes[0].argmax()], states[extremes[1].argmax()]

    def unbent(self, force: float) -> SectionState:
        """The first plane without curvature that has this force, which is within capacity."""
        last = self.at(0.0)
        sign = 1 if force > last.force else -1
        for state in (each for each in self._uniform[::sign] if sign * each.strain > 0):
            if sign * (state.force - force) >= 0:
                return self.at(root(lambda e: self.at(e).force - force, last.strain, state.strain))
            last = state
        return last
