"""The outline of a shape: its area integrals, and what lies inside it."""

from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...core.kernel import Floats

_GAUSS = np.array([0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5])


class Outline:
    """A polygon of (y, z) points, with holes."""

    def __init__(self, outer: Floats, holes: tuple[Floats, ...] = (), curved: bool = False) -> None:
        self.outer, self.holes, self.curved = outer, holes, curved
        self.bottom, self.top = float(outer[:, 1].min()), float(outer[:, 1].max())
        edges = []
        for number, ring in enumerate((outer, *holes)):
            following = np.roll(ring, -1, axis=0)
            anticlockwise = (ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1]).sum() > 0
            forwards = anticlockwise == (number == 0)
            edges.append(np.hstack((ring, following) if forwards else (following, ring)))
        joined = np.vstack(edges)
        self._edges = joined[joined[:, 1] != joined[:, 3]]

    def moved(self, y: float, z: float) -> "Outline":
        """The same outline, shifted by y and z."""
        shift = np.array([y, z])
        return Outline(self.outer + shift, tuple(h + shift for h in self.holes), self.curved)

    @cached_property
    def polygon(self) -> Any:
        """The outline as a shapely polygon."""
        return shapely.Polygon(self.outer, self.holes)

    @cached_property
    def corner_levels(self) -> Floats:
        """The heights at which the width changes its course."""
        levels = np.unique(self._edges[:, (1, 3)])
        return levels[[0, -1]] if self.curved or len(levels) > 16 else levels

    def slices(self, levels: Floats) -> tuple[Floats, Floats, Floats]:
        """Area, centroid and squared radius of gyration between each pair of levels, exactly."""
        y_from, z_from, y_to, z_to = self._edges.T
        low, high = levels[:-1, None], levels[1:, None]
        middle = (low + high) / 2
        start = np.minimum(np.maximum(z_from, low), high)
        rise = np.minimum(np.maximum(z_to, low), high) - start
        z = start + rise * _GAUSS[:, None, None]
        strip = (y_from + (z - z_from) * ((y_to - y_from) / (z_to - z_from))) * rise / 2
        area, first, second = ((strip * (z - middle) ** n).sum(axis=(0, 2)) for n in range(3))
        divisor = np.where(area == 0, 1.0, area)  # a slice may be empty, or lost in round-off
        offset = first / divisor
        return area, middle[:, 0] + offset, np.maximum(second / divisor - offset**2, 0.0)

    def lateral_moments(self, area: float, height: float) -> tuple[float, float, float]:
        """The y of the centroid, and about it the second moment in y and the product moment."""
        y_from, z_from, y_to, z_to = self._edges.T
        y, z = (
            y_from + (y_to - y_from) * _GAUSS[:, None],
            z_from + (z_to - z_from) * _GAUSS[:, None],
        )
        weights = (z_to - z_from) / 2
        middle = float((y**2 * weights).sum() / (2 * area))
        if abs(middle) <= 1e-12 * (self.top - self.bottom):
            middle = 0.0
        second = ((y - middle) ** 3 * weights).sum() / 3
        return middle, float(second), float(((y - middle) ** 2 * (z - height) * weights).sum() / 2)

    def widths(self, z: float) -> tuple[Floats, Floats]:
        """Where each solid stretch at a height starts, and how wide it is."""
        y_from, z_from, y_to, z_to = self._edges.T
        z = min(max(z, self.bottom), self.top - 1e-9 * (self.top - self.bottom))
        crossing = (np.minimum(z_from, z_to) <= z) & (z < np.maximum(z_from, z_to))
        sides = np.sort((y_from + (z - z_from) * (y_to - y_from) / (z_to - z_from))[crossing])
        return sides[::2], sides[1::2] - sides[::2]

    def turned(self) -> "Outline":
        """The same outline with y and z exchanged."""
        return Outline(self.outer[:, ::-1], tuple(h[:, ::-1] for h in self.holes), self.curved)

    def holds(self, y: float | None, z: float) -> bool:
        """Whether the point, or some point at that height, is inside or on the outline."""
        slack = 1e-9 * (self.top - self.bottom)
        if y is None:
            return self.bottom - slack <= z <= self.top + slack
        return bool(self.polygon.distance(shapely.Point(y, z)) <= slack)
