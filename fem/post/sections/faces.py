"""The strain at the faces of each material, and how far it is from each thing that can happen."""

import math
from collections.abc import Sequence

import numpy as np

from ....core.kernel import Floats
from .cross_section import Group

GREATEST_STRAIN = 1.0  # ends a curve that has no other limit, as it ends a frame's
_SHORTENINGS = -np.geomspace(1e-5, 0.1, 400)
_WIDE_CRACK = 0.05
_SPENT = 10  # times the shortening at the peak of stress


def _softening_strain(group: Group) -> float:
    """The shortening past which the stress falls."""
    stresses = group.material.response(_SHORTENINGS[None])[0][0]
    falls = stresses[-1] > 0.999 * stresses.min()
    return -float(_SHORTENINGS[stresses.argmin()]) if falls else math.inf


def _holds_cracks(group: Group) -> bool:
    strain = min(group.material.limits().rupture, _WIDE_CRACK)
    return bool(group.material.response([strain])[0][0] > 0)


class Faces:
    """Each array has the bottom and then the top of every group. A margin is a strain, which
    rises through zero as its event happens."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = [group for group in groups if group.faces for _ in range(2)]
        self.heights = np.array([face for group in groups for face in group.faces or ()])
        self._prestrains = np.array([group.prestrain for group in self.groups])
        limits = [group.material.limits() for group in self.groups]

        def limit(name: str) -> Floats:
            return np.array([getattr(each, name) for each in limits])

        # A tendon goes slack rather than fail in compression.
        spared = np.array([math.inf if group.is_tendon else 0.0 for group in self.groups])
        self._crushing, self.cracking = limit("crushing"), limit("cracking")
        self._longest = np.minimum(limit("rupture"), GREATEST_STRAIN)
        shortest = np.minimum(self._crushing, limit("rupture_in_compression") + spared)
        self._shortest = np.minimum(shortest, GREATEST_STRAIN)
        self._yielding = limit("yielding")
        self._yielding_back = limit("yielding_in_compression") + spared
        self._softening = np.array([_softening_strain(group) for group in self.groups])
        self.is_reinforced = any(map(_holds_cracks, self.groups[::2]))
        self.is_concrete = np.isfinite(self.cracking)

    def strains(self, strain: float, curvature: float) -> Floats:
        return np.asarray(self._prestrains + strain - self.heights * curvature)

    def uniform_range(self) -> tuple[float, float]:
        """The least and greatest strain that the whole section can take at no curvature."""
        shortest, longest = -self._shortest - self._prestrains, self._longest - self._prestrains
        # Concrete that never crushes is spent long before its bars' strength is.
        spent = _SPENT * max(self._softening[np.isfinite(self._softening)], default=math.inf)
        return float(max(shortest.max(), -spent)), float(longest.min())

    def failing(self, strains: Floats) -> Floats:
        return np.asarray(np.maximum(strains - self._longest, -strains - self._shortest))

    def yielding_in_tension(self, strains: Floats) -> Floats:
        return np.asarray(strains - self._yielding)

    def yielding(self, strains: Floats) -> Floats:
        return np.asarray(np.maximum(strains - self._yielding, -strains - self._yielding_back))

    def softening(self, strains: Floats) -> Floats:
        return np.asarray(-strains - self._softening)

    def opening(self, strains: Floats, sense: int, cracked: bool) -> Floats:
        """Of concrete, at the faces that this sense of bending stretches."""
        watched = self.is_concrete & (np.arange(len(strains)) % 2 == (sense < 0))
        return np.where(watched, strains - (self.cracking if cracked else 0.0), -math.inf)

    def failure(self, strains: Floats) -> tuple[str, str]:
        """The kind of the nearest limit, and its description."""
        face = int(self.failing(strains).argmax())
        group, strain = self.groups[face], strains[face]
        if (self._longest if strain > 0 else self._shortest)[face] == GREATEST_STRAIN:
            return "strain", f"{group.name} reaches a strain of 100%, with no limit before it"
        if strain < 0 and self._shortest[face] == self._crushing[face]:
            return "crushing", f"{group.name} crushes"
        kind = "tendon rupture" if group.is_tendon else "rupture"
        return kind, f"{group.name} ruptures" + " in compression" * bool(strain < 0)
