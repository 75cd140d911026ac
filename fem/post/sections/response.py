"""The forces and limit-state ratios of a section, by the kernels that a frame uses.

No state is ever committed, so every fibre is on its first-loading curve, and the forces in a plane
of strain do not depend on how it was reached.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core.kernel import Floats
from ....elements import limit_states
from ....elements.extreme_fibres import ExtremeFibreGroup, ExtremeFibres
from ....elements.sections import FibreGroup, FibreSections
from ....materials.fibre_loop import FREE_AXIAL
from ....materials.material import Limits, Material
from .cross_section import CrossSection, Group, fibre_groups

_GREATEST_STRAIN = 1.0
_SHORTENINGS = -np.geomspace(1e-5, 0.1, 400)
_WIDE_CRACK = 0.05
_SPENT = 10  # times the shortening at the peak of stress
_STRAIN_TOLERANCE = 1e-15
_FIRST_REACH = 1e-5
_MOST_ITERATIONS = 200
_FAILURES = {
    limit_states.CRUSHING: "crushes",
    limit_states.RUPTURE: "ruptures",
    limit_states.STRAIN: "reaches a strain of 100%, with no limit before it",
}


class SectionState(NamedTuple):
    """The strain at the centroid, the curvature, and the forces about the centroid."""

    strain: float
    curvature: float
    force: float
    moment: float


def greatest(function: Callable[[float], float], one: float, other: float) -> float:
    """Return where a function peaks between two values."""
    from scipy.optimize import minimize_scalar  # slow to load, and a frame never needs it

    result = minimize_scalar(
        lambda share: -function(one + share * (other - one)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(one + result.x * (other - one))


def root(function: Callable[[float], float], one: float, other: float) -> float:
    """Return where a function is zero, between two values at which its signs differ."""
    from scipy.optimize import brentq

    return float(brentq(function, one, other, xtol=1e-11 * abs(other - one), disp=False))


def _limits(material: Material) -> Limits:
    """Return a law's limits, with the shortening past which its stress is seen to fall."""
    stresses = material.response(_SHORTENINGS[None])[0][0]
    falls = stresses[-1] > 0.999 * stresses.min()
    softening = -float(_SHORTENINGS[stresses.argmin()]) if falls else math.inf
    return material.limits()._replace(softening=softening)


def _holds_cracks(material: Material) -> bool:
    return bool(material.response([min(material.limits().rupture, _WIDE_CRACK)])[0][0] > 0)


class _Fibres(FibreSections):
    """The groups of one section, with their prestrains, under the kernels of a frame."""

    def __init__(self, groups: Sequence[Group]) -> None:
        only = np.zeros(1, dtype=np.int64)
        super().__init__(1, [FibreGroup(g.material, only, g.heights, g.areas) for g in groups])
        for group, rows in zip(groups, self.patches_of, strict=True):
            self.settings[rows, FREE_AXIAL] = -group.prestrain
        self._calls = self.responding(softening=True)
        self._strands = [
            (group, rows.start, group.material.response([group.slip_strain])[1][0] * group.areas[0])
            for group, rows in zip(groups, self.patches_of, strict=True)
            if group.slip_strain < math.inf
        ]

    def impose(self, strain: float, curvature: float) -> float:
        """Set the plane of strain, let strands slip, and return the axial stiffness they lose."""
        self.strains[0] = strain, curvature
        lost = 0.0
        for group, patch, stiffness in self._strands:
            slip = max(group.excess_strain(strain, curvature), 0.0)
            self.settings[patch, FREE_AXIAL] = slip - group.prestrain
            lost += stiffness if slip else 0.0
        return lost

    def integrate(self, strain: float, curvature: float) -> list[float]:
        """Return the axial force, the moment and the axial stiffness."""
        lost = self.impose(strain, curvature)
        for call in self._calls:
            call()
        force, moment, stiffness = self.response[0, :3].tolist()
        return [force, moment, stiffness - lost]


class Faces:
    """The extreme fibres of a section, whose limit states are found as a frame's are.

    Each method takes a `SectionState`, or just its axial strain and its curvature.

    Attributes:
        groups: The groups that have extreme fibres.
        limits: The limits of each of those.
    """

    def __init__(self, groups: Sequence[Group], fibres: _Fibres) -> None:
        self.groups = [group for group in groups if group.faces]
        self.limits = [_limits(group.material) for group in self.groups]
        self.is_concrete = np.isfinite([limits.cracking for limits in self.limits])
        self.is_reinforced = any(_holds_cracks(group.material) for group in self.groups)
        extremes = []
        for group, rows in zip(groups, fibres.patches_of, strict=True):
            if group.faces:
                corners = np.column_stack((group.faces, (0.0, 0.0)))
                yields = limit_states.TENDON_YIELDING if group.is_tendon else limit_states.YIELDING
                extremes.append(ExtremeFibreGroup([group.material], 0, rows, 0.0, corners, yields))
        self._fibres = fibres
        self._extreme_fibres = ExtremeFibres(fibres, extremes, False, _limits)

    def read(self, state: Sequence[float]) -> ExtremeFibres:
        """Return the extreme fibres in this state. They keep it until the next is read."""
        self._fibres.impose(state[0], state[1])
        self._extreme_fibres.read()
        return self._extreme_fibres

    def margin(self, state: Sequence[float], watched: Iterable[int]) -> np.float64:
        """Return the greatest ratio of these limit states, less one."""
        ratio: np.float64 = max(map(self.read(state).ratios.__getitem__, watched))
        return ratio - 1

    def governing(self, state: Sequence[float], watched: Iterable[int]) -> tuple[int, Group, float]:
        """Return which of these limit states is nearest, its group, and its fibre's height."""
        fibres = self.read(state)
        limit_state = max(watched, key=fibres.ratios.__getitem__)
        group, _, corner = fibres.highest(limit_state)
        return limit_state, self.groups[group], float(corner[0])

    def failing(self, state: Sequence[float]) -> np.float64:
        """Return the margin of the limit states that end a curve."""
        return self.margin(state, limit_states.LIMITS)

    def failure(self, state: Sequence[float]) -> tuple[str, str]:
        """Return the name of the nearest limit state that ends a curve, and its description."""
        limit_state, group, height = self.governing(state, limit_states.LIMITS)
        name = limit_states.LIMIT_STATES[limit_state].name
        text = f"{group.name} {_FAILURES.get(limit_state, f'reaches its limit of {name}')}"
        if limit_state == limit_states.RUPTURE and group.is_tendon:
            return "tendon rupture", text
        if limit_state == limit_states.RUPTURE and group.prestrain + state[0] < height * state[1]:
            text += " in compression"
        return name, text


class Response:
    """The forces of a section in any plane of strain. Tendons that are not bonded add theirs.

    Attributes:
        extremes: The heights of the faces that the bending stretches and shortens most.
        depth: The distance between those.
    """

    def __init__(self, section: CrossSection) -> None:
        groups = list(fibre_groups(section))
        self._fibres = _Fibres(groups)
        # With each area times its lever, the axial force is the moment about the other axis.
        self._lateral = _Fibres([g._replace(areas=-g.areas * g.asides) for g in groups])
        self.faces = Faces(groups, self._fibres)
        self.extremes = section.faces
        if section.angle:
            bodies = [g.faces for g in groups if g.faces and not g.is_tendon]
            self.extremes = min(low for low, _ in bodies), max(high for _, high in bodies)
        self.depth = self.extremes[1] - self.extremes[0]
        unbonded = [tendon for tendon in section.tendons if not tendon.bonded]
        self._tendon_force = sum(tendon.force for tendon in unbonded)
        self._tendon_moment, self._tendon_lateral = section.turned(
            -sum(tendon.force * tendon.height for tendon in unbonded),
            -sum(tendon.force * tendon.aside for tendon in unbonded),
        )

    def _respond(self, strain: float, curvature: float) -> tuple[SectionState, float]:
        force, moment, stiffness = self._fibres.integrate(strain, curvature)
        forces = force + self._tendon_force, moment + self._tendon_moment
        return SectionState(strain, curvature, *forces), stiffness

    def at(self, strain: float, curvature: float = 0.0) -> SectionState:
        """Return the state with this strain at the centroid and this curvature."""
        return self._respond(strain, curvature)[0]

    def sideways_moments(self, states: Sequence[SectionState]) -> Floats:
        """Return the moments that keep the neutral axis from turning."""
        return np.array([self._lateral.integrate(*s[:2])[0] + self._tendon_lateral for s in states])

    def balanced(self, force: float, curvature: float, strain: float) -> SectionState | None:
        """Return the nearest stable state with this axial force, searching from `strain`."""
        low, high = -math.inf, math.inf
        reach = _FIRST_REACH
        for _ in range(_MOST_ITERATIONS):
            state, stiffness = self._respond(strain, curvature)
            lacking = force - state.force
            low, high = (strain, high) if lacking > 0 else (low, strain)
            step = lacking / stiffness if stiffness > 0 else math.copysign(math.inf, lacking)
            if not lacking or min(abs(step), high - low) < _STRAIN_TOLERANCE:
                return state
            if math.isinf(high - low):
                # Short steps at first, so as not to leap over a root on a falling branch.
                strain += max(-reach, min(step, reach))
                reach *= 2
            else:
                strain = strain + step if abs(step) < 0.5 * (high - low) else (low + high) / 2
            if abs(strain) > 2 * _GREATEST_STRAIN:
                break
        return None

    @cached_property
    def _uniform(self) -> list[SectionState]:
        """Planes without curvature from limit to limit, with the extremes of force among them."""
        least, most = self.faces.read((0.0, 0.0)).strain_range()
        # Concrete that never crushes is spent long before its bars' strength is.
        peaks = [limits.softening for limits in self.faces.limits if limits.softening < math.inf]
        least = max(least, -_SPENT * max(peaks, default=math.inf))
        cracking = [limits.cracking for limits in self.faces.limits]
        sizes = np.geomspace(1e-6, _GREATEST_STRAIN, 200)
        strains = np.concatenate((-sizes, sizes, cracking, (0.0, least, most)))
        states = [self.at(strain) for strain in np.unique(strains.clip(least, most)).tolist()]
        forces = np.array([state.force for state in states])

        def extreme(sign: int) -> SectionState:
            index = int((sign * forces).argmax())
            one, other = states[max(index - 1, 0)], states[min(index + 1, len(states) - 1)]
            return self.at(greatest(lambda e: sign * self.at(e).force, one.strain, other.strain))

        return sorted([*states, extreme(-1), extreme(1)])

    @cached_property
    def capacities(self) -> tuple[SectionState, SectionState]:
        """The states of squash and of pure tension, each at the least strain that gives it."""
        states = sorted(self._uniform, key=lambda state: abs(state.strain))
        forces = np.array([state.force for state in states])
        slack = 1e-12 * np.ptp(forces)
        extremes = forces <= forces.min() + slack, forces >= forces.max() - slack
        return states[extremes[0].argmax()], states[extremes[1].argmax()]

    def unbent(self, force: float) -> SectionState:
        """Return the first state without curvature that has this force, which it can carry."""
        last = self.at(0.0)
        sign = 1 if force > last.force else -1
        for state in (s for s in self._uniform[::sign] if sign * s.strain > 0):
            if sign * (state.force - force) >= 0:
                return self.at(root(lambda e: self.at(e).force - force, last.strain, state.strain))
            last = state
        return last
