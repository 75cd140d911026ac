"""A model's geometry for drawing: its views, its undeformed layout and its displaced pose.

Lengths are in the model's units.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Floats, Ints
from ....core.rotations import size_of, swung
from ...model.definition import Definition
from ...model.places import Locator, Place
from ...model.shapes import Outline
from ...model.spec import Spec

_ROUND, _ABOVE = math.radians(28), math.radians(24)  # from square on to the long side


class View(NamedTuple):
    """A direction from which the structure is seen."""

    name: str
    axes: Floats  # rows: to the right, up the page, and towards the eye
    along: str  # the global axes that run across and up the page, if any do

    def of(self, points: ArrayLike) -> Floats:
        """Project points in space onto the page."""
        return np.asarray(np.asarray(points) @ self.axes[:2].T)


ELEVATION = View("elevation", np.array([(1.0, 0, 0), (0, 0, 1), (0, -1, 0)]), "xz")
_FROM_X = View("elevation", np.array([(0.0, 1, 0), (0, 0, 1), (1, 0, 0)]), "yz")
PLAN = View("plan", np.eye(3), "xy")


def outline_points(spec: Spec) -> Floats:
    """Return enough points of the members' axes to tell how much room they take."""
    members = spec.members.values()
    return np.vstack([m.position(np.linspace(0, m.length, 2 + 15 * m.is_curved)) for m in members])


def is_girder(spec: Spec) -> bool:
    """Whether it is a plane model whose members all lie on one level line."""
    return not spec.is_spatial and bool(np.ptp(outline_points(spec)[:, 2]) <= 1e-9 * spec.extent)


def views_of(spec: Spec, asked: str | None = None, *others: str) -> list[View]:
    """Return all of a model's views, or the one asked for. The caller also accepts `others`."""
    views = [ELEVATION]
    if spec.is_spatial:
        length, width, _ = np.ptp(outline_points(spec), axis=0)
        side = _FROM_X if width > 1.01 * length else ELEVATION
        right, up, eye = side.axes
        level = math.cos(_ROUND) * eye - math.sin(_ROUND) * right
        eye = math.cos(_ABOVE) * level + math.sin(_ABOVE) * up
        right = np.cross(up, level)
        views = [View("3d", np.array([right, np.cross(eye, right), eye]), ""), PLAN, side]
    names = [*(view.name for view in views), *others]
    if asked is not None and asked not in names:
        raise InputError(f"this model has no view {asked!r}; {choices(str(asked), names)}")
    return [view for view in views if asked in (None, view.name)]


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
            if borne and self.bears(name):
                supports[name] = borne[0]
        return supports

    def bears(self, support: str) -> bool:
        """Tell whether a support is drawn. In the model as a whole, all are."""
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


_SEEN_AT = 0.06  # of the structure's extent: a movement or a depth that shows well
_STILL = 1e-12  # of the same: round-off
_SEEN_TWIST = 0.25  # radians


def round_down(factor: float) -> float:
    """Round down to 1, 2 or 5 times a power of ten, and to at least 1."""
    power = 10.0 ** math.floor(math.log10(max(factor, 1.0)))
    return max(lead * power for lead in (1, 2, 5) if lead == 1 or lead * power <= factor)


class Pose:
    """A layout with its displacements magnified, by default so that they show well."""

    def __init__(self, layout: Layout, magnification: float | None = None) -> None:
        self.layout = layout
        spec = layout.spec
        self.solid_faces: Floats | None = None  # kept for the next view
        self._x = {name: layout.x_along(name) for name in layout.members}
        self._motions = {name: layout.motion_along(name) for name in layout.members}
        sizes = {name: size_of(motion[:, 0]) for name, motion in self._motions.items()}
        member = max(sizes, key=lambda name: sizes[name].max())
        point, greatest = sizes[member].argmax(), float(sizes[member].max())
        self.greatest_at = member, float(self._x[member][point])
        shift = self._motions[member][point, 0]
        self.greatest_shift = shift * (np.abs(shift) > 1e-9 * greatest)
        deepest, seen = max(levels.top for levels in spec.heights.values()), _SEEN_AT * spec.extent
        self.stretch = round_down(seen / deepest / 1.5) if deepest and is_girder(spec) else 1.0
        self.moves = greatest > _STILL * layout.extent
        factors = [_SEEN_AT * layout.extent / greatest / self.stretch] if self.moves else []
        turn = max(float(size_of(motion[:, 1]).max()) for motion in self._motions.values())
        if spec.is_spatial and turn > _STILL:  # a twist may move the axis little, or not at all
            factors.append(_SEEN_TWIST / turn)
        self.magnification = magnification or round_down(min(factors, default=1.0))

    def carried(self, name: str, x: ArrayLike, points: Floats) -> Floats:
        """Displace points with the member's sections at x, which has their shape."""
        along, motions = np.asarray(x, dtype=float), self._motions[name]
        columns = [np.interp(along, self._x[name], v) for v in motions.reshape(len(motions), -1).T]
        shift, turn = np.split(np.stack(columns, axis=-1), 2, axis=-1)
        arms = points - self.layout.position(name, along)
        swing = swung(arms, turn, self.layout.spec.geometry == "large")
        return np.asarray(points + self.magnification * (shift + swing))

    def at(self, name: str, x: ArrayLike, above: ArrayLike = 0.0, aside: ArrayLike = 0.0) -> Floats:
        """Return the displaced position of points that lie above and aside from a member's axis."""
        return self.carried(name, x, self.layout.position(name, x, above, aside))

    def of_place(self, place: Place) -> Floats:
        """Return the displaced position of a place, which is in internal units."""
        unit = self.layout.length_unit
        return self.carried(place.member, place.x / unit, place.point / unit)

    def of_tendon(self, name: str, x: Floats, on_axis: bool = False) -> Floats:
        """Return a tendon's displaced points at its x, or those of the members' axes there."""
        route, unit = self.layout.spec.routes[name], self.layout.length_unit
        owners = np.array([route.locate(one * unit)[0] for one in x.tolist()], dtype=object)
        points = np.empty((len(x), 3))
        for member in set(owners):
            on_it = owners == member
            offsets = np.zeros(2) if on_axis else route.offsets(x[on_it] * unit) / unit
            along = x[on_it] - route.starts[member] / unit
            points[on_it] = self.layout.position(member, along, *offsets.T)
            if member in self._x:
                points[on_it] = self.carried(member, along, points[on_it])
        return points
