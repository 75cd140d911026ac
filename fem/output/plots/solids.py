"""The surface that a part's outline sweeps along its member, in the model's units."""

from functools import cached_property

import numpy as np
import shapely

from ....core.kernel import Floats, Ints
from ...model.outline import Outline
from .layout import Layout

_ROUND_SIDES = 20


def _rings(outline: Outline) -> list[Floats]:
    """With the material on the left, so that every face made from them looks outwards."""
    rings = []
    for number, ring in enumerate((outline.outer, *outline.holes)):
        ring = ring[:: len(ring) // _ROUND_SIDES] if outline.curved else ring
        rings.append(ring if shapely.LinearRing(ring).is_ccw == (number == 0) else ring[::-1])
    return rings


def _divided(rings: Floats, longest: float) -> Floats:
    """One ring in each section, with no edge longer than that, and none without a length."""
    edges = np.roll(rings, -1, axis=1) - rings
    lengths = np.hypot(*edges.T).max(axis=1)
    counts = np.maximum(np.ceil(lengths / longest), 1).astype(int) * (lengths > 0)
    edge = np.repeat(np.arange(len(counts)), counts)
    share = np.concatenate([np.arange(count) / max(count, 1) for count in counts])
    return np.asarray(rings[:, edge] + share[:, None] * edges[:, edge])


class Solid:
    """Of a part that has an outline. Its points are by section, and then round the rings."""

    def __init__(
        self, layout: Layout, member: str, part: int, x: Floats, pieces: int | None = None
    ) -> None:
        """An edge as long as the part is deep is cut into so many `pieces`."""
        spec, unit = layout.spec, layout.length_unit
        shapes = [section.parts[part] for section in spec.sections_at(member, x * unit)]
        by_section = [_rings(shape.outline) for shape in shapes if shape.outline]
        size = np.ptp(by_section[0][0], axis=0)
        longest = max(size[1], size[0] / 2) / pieces if pieces else np.inf
        rings = [_divided(np.array(same), longest) for same in zip(*by_section, strict=True)]
        self._rings = np.split(
            np.arange(sum(r.shape[1] for r in rings)), np.cumsum([r.shape[1] for r in rings[:-1]])
        )
        in_section = np.concatenate(rings, axis=1)
        self.y, self.z = np.broadcast_to(in_section, (len(x), *in_section.shape[1:])).T.swapaxes(
            1, 2
        )
        self.x = x[:, None]
        above, aside = spec.offsets(member, self.x * unit, self.z, self.y)
        self.points = layout.position(member, self.x, above / unit, aside / unit)
        self.y, self.z = self.y / unit, self.z / unit

    def sides(self, with_holes: bool = True) -> Ints:
        """Quadrilaterals, among the flattened points. A section given twice has none between."""
        rings = self._rings if with_holes else self._rings[:1]
        one, other = np.concatenate(rings), np.concatenate([np.roll(ring, -1) for ring in rings])
        count = self.y.shape[1]
        band = np.column_stack((one, other, other + count, one + count))
        firsts = count * np.flatnonzero(np.diff(self.x[:, 0]))
        return np.asarray((firsts[:, None, None] + band).reshape(-1, 4))

    @cached_property
    def caps(self) -> Ints:
        """Triangles that close both ends."""
        found = []
        for section, outwards in ((0, -1), (len(self.x) - 1, 1)):
            points = np.column_stack((self.y[section], self.z[section]))
            outer, *holes = (points[ring] for ring in self._rings)
            pieces = shapely.constrained_delaunay_triangles(shapely.Polygon(outer, holes))
            corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
            numbers = np.abs(corners[:, :, None] - points).sum(axis=-1).argmin(axis=-1)
            (a, b), (c, d) = np.diff(corners, axis=1).transpose(1, 2, 0)
            backwards = outwards * (a * d - b * c) < 0
            numbers[backwards] = numbers[backwards, ::-1]
            found.append(numbers + section * len(points))
        return np.vstack(found)
