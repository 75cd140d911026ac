"""A mesh of triangles over the outlines of a section, which can be refined anywhere."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...core.kernel import Flags, Floats, Ints
from .connectivity import linked_groups

TOUCHING = 1e-6  # of the section's size: outlines any closer than this are in contact


def _welded(rings: list[Floats]) -> list[Any]:
    """Return the rings as lines, which share their corners wherever they touch."""
    corners = np.vstack(rings)
    points = shapely.points(corners)
    corner, near = shapely.STRtree(points).query(points, "dwithin", TOUCHING)
    first = np.arange(len(corners))
    np.minimum.at(first, corner, near)
    targets = shapely.multipoints(corners[np.unique(first)])
    moved = np.split(corners[first], np.cumsum([len(ring) for ring in rings])[:-1])
    lines = [shapely.LineString(np.vstack((ring, ring[:1]))) for ring in moved]
    # A corner that lies on another ring's side becomes a corner of that ring too.
    return list(shapely.snap(shapely.remove_repeated_points(lines), targets, TOUCHING))


def cut_into_regions(shapes: Sequence[Sequence[Floats]]) -> tuple[Any, Flags]:
    """Return polygons that do not overlap, and which of the shapes cover each.

    A shape is its outer ring and then its holes, scaled so that the section's size is 1.
    """
    lines = _welded([ring for rings in shapes for ring in rings])
    regions = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines))))
    regions = regions[shapely.area(regions) > TOUCHING * shapely.length(regions) / 2]
    inner = shapely.point_on_surface(regions)
    covers = np.column_stack(
        [shapely.contains(shapely.Polygon(outer, holes), inner) for outer, *holes in shapes]
    )
    solid = covers.any(axis=1)
    return regions[solid], covers[solid]


def is_mirrored(regions: Any, properties: Floats, axis: int) -> bool:
    """Whether reversing that coordinate leaves the same properties at every point."""
    signs = np.where(np.arange(2) == axis, -1.0, 1.0)
    for kind in np.unique(properties, axis=0):
        area = shapely.union_all(regions[(properties == kind).all(axis=1)])
        image = shapely.transform(area, lambda points: points * signs)
        if not shapely.buffer(area, 2 * TOUCHING, join_style="mitre").covers(image):
            return False
    return True


NEXT, LAST = np.array([1, 2, 0]), np.array([2, 0, 1])
_MOST_PASSES = 4  # flips only improve a mesh, and the next refinement takes them up again


class Triangles:
    """A mesh of triangles.

    Corners run anticlockwise. Side k faces corner k, and is side 3·triangle + k of the mesh.
    """

    def __init__(self, points: Floats, corners: Ints, region: Ints) -> None:
        self.points, self.corners, self.region = points, corners, region
        self.runs = points[corners[:, LAST]] - points[corners[:, NEXT]]
        y, z = self.runs.T
        self.area = (y[0] * z[1] - z[0] * y[1]) / 2

    @cached_property
    def shared(self) -> tuple[Ints, Ints]:
        """The pairs of sides along which two triangles meet."""
        start, end = self.corners[:, NEXT].ravel(), self.corners[:, LAST].ravel()
        keys = np.minimum(start, end) * len(self.points) + np.maximum(start, end)
        order = np.argsort(keys, kind="stable")
        twice = np.flatnonzero(np.diff(keys[order]) == 0)
        return order[twice], order[twice + 1]

    @cached_property
    def edges(self) -> Ints:
        """A number for each side, which two sides that meet have in common."""
        one, other = self.shared
        is_new = np.ones(self.corners.size, dtype=bool)
        is_new[other] = False
        numbers: Ints = np.cumsum(is_new) - 1
        numbers[other] = numbers[one]
        return numbers.reshape(-1, 3)

    @cached_property
    def angles(self) -> Floats:
        """The angle at each corner of each triangle."""
        along = -(self.runs[:, NEXT] * self.runs[:, LAST]).sum(axis=2)
        return np.asarray(np.arctan2(2 * self.area[:, None], along))

    def refined(self, marked: Flags) -> "Triangles":
        """Return the mesh with the marked triangles cut in four, and their neighbours to match."""
        rows = np.arange(len(marked))[:, None]
        longest_first = (self.angles.argmax(axis=1)[:, None] + np.arange(3)) % 3
        corners, edges = self.corners[rows, longest_first], self.edges[rows, longest_first]
        cut = np.zeros(edges.max() + 1, dtype=bool)
        cut[edges[marked]] = True
        while (cut[edges].any(axis=1) > cut[edges[:, 0]]).any():
            cut[edges[cut[edges].any(axis=1), 0]] = True
        halfway = np.empty((len(cut), 2))
        halfway[edges] = (self.points[corners[:, NEXT]] + self.points[corners[:, LAST]]) / 2
        middles = np.where(cut, len(self.points) + np.cumsum(cut) - 1, -1)[edges]
        region = self.region
        for _ in range(2):
            split = middles[:, 0] >= 0
            apex, left, right = corners[split].T
            middle, *others = middles[split].T
            halves = np.array([[middle, right, apex], [middle, apex, left]]).transpose(0, 2, 1)
            to_come = np.full((2 * len(middle), 3), -1)
            to_come[:, 0] = np.concatenate(others)
            corners = np.vstack((corners[~split], *halves))
            middles = np.vstack((middles[~split], to_come))
            region = np.concatenate((region[~split], region[split], region[split]))
        return Triangles(np.vstack((self.points, halfway[cut])), corners, region).flipped()

    def flipped(self) -> "Triangles":
        """Return a mesh that is nearer to Delaunay's, by swapping diagonals within each region."""
        mesh = self
        for _ in range(_MOST_PASSES):
            sides = np.array(mesh.shared)
            excess = mesh.angles.ravel()[sides].sum(axis=0) - np.pi
            wanted = (excess > 0.05) & (mesh.region[sides[0] // 3] == mesh.region[sides[1] // 3])
            if not wanted.any():
                break
            owners, facing = np.divmod(sides[:, wanted][:, np.argsort(excess[wanted])], 3)
            # A triangle takes part in one flip at a time: the one that it needs most.
            ranks, best = np.arange(owners.shape[1]), np.zeros(len(mesh.area), dtype=np.int64)
            np.maximum.at(best, owners.ravel(), np.tile(ranks, 2))
            chosen = (best[owners] == ranks).all(axis=0)
            owners, facing = owners[:, chosen], facing[:, chosen]
            corners = mesh.corners.copy()
            corners[owners, LAST[facing]] = mesh.corners[owners, facing][::-1]
            mesh = Triangles(mesh.points, corners, mesh.region)
        return mesh


def triangulate(regions: Any) -> Triangles:
    """Return the coarsest mesh. Triangles that meet only at a point do not share it."""
    pieces, region = shapely.get_parts(
        shapely.constrained_delaunay_triangles(regions), return_index=True
    )
    places = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    clockwise = ~shapely.is_ccw(shapely.get_exterior_ring(pieces))
    places[clockwise] = places[clockwise, ::-1]
    points, corners = np.unique(places.reshape(-1, 2), axis=0, return_inverse=True)
    owners, facing = np.divmod(Triangles(points, corners.reshape(-1, 3), region).shared, 3)
    starts, ends = 3 * owners + NEXT[facing], 3 * owners + LAST[facing]
    joined, leads = linked_groups(corners.size, starts.ravel(), ends[::-1].ravel())
    return Triangles(places.reshape(-1, 2)[leads], joined.reshape(-1, 3), region).flipped()
