"""A model's undeformed geometry, as plots ask for it. Lengths are in the model's units."""

from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ....core import units
from ....core.kernel import Floats, Ints
from ...model.definition import Definition
from ...model.places import Locator, Place
from ...model.shapes import Outline


class Layout:
    """A model's members, tendons and supports. Subclasses give those of one step or one mode."""

    def __init__(self, model: Definition) -> None:
        self.model, self.spec = model, model.spec
        self.length_unit = self.spec.units.system.size(units.LENGTH)
        self.extent = self.spec.extent / self.length_unit
        self.members = list(self.spec.members)

    def part_numbers(self, member: str) -> list[int]:
        """Return the numbers of the parts to draw in a member."""
        return list(range(len(self.spec.section_of(member).parts)))

    @cached_property
    def tendons(self) -> list[str]:
        """The tendons to draw."""
        return list(self.spec.tendons)

    @cached_property
    def supports(self) -> dict[str, Place]:
        """The supports to draw, each at its place on one of `members`."""
        locator = Locator(self.spec)
        supports = {}
        for name, support in self.spec.supports.items():
            others = locator.through(support.at) if support.at else ()
            borne = [p for p in (locator.place_of(support), *others) if p.member in self.members]
            if borne and self._bears(name):
                supports[name] = borne[0]
        return supports

    def _bears(self, support: str) -> bool:
        return True

    def is_slack(self, tendon: str) -> bool:
        """Whether to draw a tendon as slack."""
        return False

    def openings(self, member: str) -> dict[float, float]:
        """Return the opening of each of a member's joints, by its x."""
        joints = self.spec.members[member].joints
        return {x / self.length_unit: 0.0 for joint in joints for x in joint.x}

    def in_contact(self, member: str, x: Floats) -> Floats:
        """Return those of the points that have not lifted off a foundation."""
        return x

    def x_along(self, member: str) -> Floats:
        """Return the x of enough points to draw a member."""
        shape = self.spec.members[member]
        even = np.linspace(0.0, shape.length, 49 if shape.is_curved or shape.varies else 2)
        changes = np.clip([place.x for place in shape.varies], 0.0, shape.length)
        return np.asarray(np.union1d(even, changes) / self.length_unit)

    def position(
        self, member: str, x: ArrayLike, above: ArrayLike = 0.0, aside: ArrayLike = 0.0
    ) -> Floats:
        """Return the undeformed position of points that lie above and aside from the axis."""
        lengths = (np.multiply(length, self.length_unit) for length in (x, above, aside))
        return np.asarray(self.spec.members[member].position(*lengths) / self.length_unit)

    def motion_along(self, member: str) -> Floats:
        """Return the axis's translation and rotation at `x_along`."""
        return np.zeros((len(self.x_along(member)), 2, 3))


_ROUND_SIDES = 20


def _rings(outline: Outline) -> list[Floats]:
    """Return the rings with the material on their left, so that their faces look outwards."""
    rings = []
    for number, ring in enumerate((outline.outer, *outline.holes)):
        ring = ring[:: len(ring) // _ROUND_SIDES] if outline.curved else ring
        rings.append(ring if shapely.LinearRing(ring).is_ccw == (number == 0) else ring[::-1])
    return rings


def _divided(rings: Floats, longest: float) -> Floats:
    """Divide a ring in each section, so that no edge is longer than `longest`, or has no length."""
    edges = np.roll(rings, -1, axis=1) - rings
    lengths = np.hypot(*edges.T).max(axis=1)
    counts = np.maximum(np.ceil(lengths / longest), 1).astype(int) * (lengths > 0)
    edge = np.repeat(np.arange(len(counts)), counts)
    share = np.concatenate([np.arange(count) / max(count, 1) for count in counts])
    return np.asarray(rings[:, edge] + share[:, None] * edges[:, edge])


class Solid:
    """The surface of a part with an outline. Its points go by section, then round the rings."""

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
        counts = [ring.shape[1] for ring in rings]
        self._rings = np.split(np.arange(sum(counts)), np.cumsum(counts[:-1]))
        corners = np.broadcast_to(np.concatenate(rings, axis=1), (len(x), sum(counts), 2))
        y, z = np.moveaxis(corners, -1, 0)
        self.x, self.y, self.z = x[:, None], y / unit, z / unit
        above, aside = spec.offsets(member, self.x * unit, z, y)
        self.points = layout.position(member, self.x, above / unit, aside / unit)

    def sides(self) -> Ints:
        """Return quadrilaterals of the flattened points. A repeated section has none between."""
        one = np.concatenate(self._rings)
        other = np.concatenate([np.roll(ring, -1) for ring in self._rings])
        count = self.y.shape[1]
        band = np.column_stack((one, other, other + count, one + count))
        firsts = count * np.flatnonzero(np.diff(self.x[:, 0]))
        return np.asarray((firsts[:, None, None] + band).reshape(-1, 4))

    @cached_property
    def caps(self) -> Ints:
        """Triangles that close both ends."""
        ends = []
        for section, outwards in ((0, -1), (len(self.x) - 1, 1)):
            points = np.column_stack((self.y[section], self.z[section]))
            outer, *holes = (points[ring] for ring in self._rings)
            pieces = shapely.constrained_delaunay_triangles(shapely.Polygon(outer, holes))
            corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
            numbers = np.abs(corners[:, :, None] - points).sum(axis=-1).argmin(axis=-1)
            (a, b), (c, d) = np.diff(corners, axis=1).transpose(1, 2, 0)
            backwards = outwards * (a * d - b * c) < 0
            numbers[backwards] = numbers[backwards, ::-1]
            ends.append(numbers + section * len(points))
        return np.vstack(ends)
