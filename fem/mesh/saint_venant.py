"""Saint-Venant (uniform) torsion of a section of any shape, in one material or several.

The warping function w is found on quadratic triangles, which are refined until it has converged.
At a unit rate of twist the shear strain is ∇w + (−z, y), and w makes its energy least. So holes
and changes of material need no boundary conditions.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ...core.kernel import Flags, Floats, Ints
from ..model.shapes import Outline
from .connectivity import linked_groups
from .triangulation import LAST, NEXT, Triangles, cut_into_regions, is_mirrored, triangulate

_TOLERANCE = 0.012  # of `misfits` over GJ; the error in GJ is at most about a quarter of it
_REFINED_SHARE = 0.85  # of the misfit lies in the triangles that are cut in one round
_MOST_TRIANGLES, _MOST_ROUNDS = 40_000, 40

# Nodes are the three corners and then the middles of the three sides.
_MIDDLES = (1 - np.eye(3)) / 2  # in area coordinates; as a rule, exact for quadratics
# The slope of each node's function along each area coordinate, at each middle.
_SLOPES = np.zeros((3, 6, 3))
_SLOPES[:, range(3), range(3)] = 4 * _MIDDLES - 1
_SLOPES[:, 3 + np.arange(3), NEXT] = 4 * _MIDDLES[:, LAST]
_SLOPES[:, 3 + np.arange(3), LAST] = 4 * _MIDDLES[:, NEXT]


class _WarpingFunction:
    """Saint-Venant's warping function on one mesh, with its shear strains and GJ."""

    def __init__(self, mesh: Triangles, shear_moduli: Floats, pinned: Ints) -> None:
        """`shear_moduli` go by region. `pinned` has one point of each separate body."""
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        self.mesh, self._moduli = mesh, shear_moduli[mesh.region]
        nodes = np.hstack((mesh.corners, len(mesh.points) + mesh.edges))
        inwards = mesh.runs[:, :, ::-1] * (-1, 1) / (2 * mesh.area[:, None, None])
        slopes = (_SLOPES.transpose(1, 0, 2).reshape(18, 3) @ inwards).reshape(-1, 6, 6)
        self.middles = _MIDDLES @ mesh.points[mesh.corners]
        turning = (self.middles[:, :, ::-1] * (-1, 1)).reshape(-1, 6)
        weights = self._moduli * mesh.area / 3
        weighted = slopes * weights[:, None, None]
        load = -np.bincount(nodes.ravel(), np.einsum("tnp,tp->tn", weighted, turning).ravel())
        # A body's loads balance, so one spring fixes its level and carries nothing.
        entries = np.append(weighted @ slopes.transpose(0, 2, 1), np.ones(len(pinned)))
        rows = np.append(np.repeat(nodes, 6, axis=1), pinned)
        columns = np.append(np.tile(nodes, 6), pinned)
        factors = splu(
            csc_array((entries, (rows, columns))),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )
        self.values: Floats = factors.solve(load)[nodes]
        self.strains = (np.einsum("tn,tnp->tp", self.values, slopes) + turning).reshape(-1, 3, 2)
        # Summed as squares: the usual difference from the polar moment cancels in thin walls.
        self.stiffness = float(weights @ (self.strains**2).sum(axis=(1, 2)))

    def misfits(self) -> Floats:
        """Return each triangle's error: the energy of the unbalanced tractions on its sides."""
        mesh, edges = self.mesh, self.mesh.edges
        stresses = self._moduli[:, None, None] * self.strains
        at_corners = stresses.sum(axis=1, keepdims=True) - 2 * stresses
        normals = mesh.runs[:, :, ::-1] * (1, -1)
        start, end = ((at_corners[:, k] * normals).sum(axis=2) for k in (NEXT, LAST))
        direction = np.sign(mesh.corners[:, LAST] - mesh.corners[:, NEXT])
        mean, tilt, moduli = (
            np.bincount(edges.ravel(), values.ravel())
            for values in ((start + end) / 2, direction * (end - start), np.repeat(self._moduli, 3))
        )
        # A traction reaches as far as the geometric mean of a side and the height over it. The
        # side alone would refine thin walls needlessly, and the height alone would miss locking.
        reach = np.sqrt(2 * mesh.area[:, None] / (mesh.runs**2).sum(axis=2))
        return np.asarray((reach * ((mean**2 + tilt**2 / 12) / moduli)[edges]).sum(axis=1))


def _worst(misfits: Floats) -> Flags:
    falling = np.sort(misfits)[::-1]
    last = np.searchsorted(np.cumsum(falling), _REFINED_SHARE * falling.sum())
    return np.asarray(misfits >= 0.999 * falling[last])  # round-off must not part equals


def _converged_warping(mesh: Triangles, shear_moduli: Floats) -> tuple[_WarpingFunction, Ints]:
    """Return the solution on a refined mesh, and the separate body of each of its triangles."""
    links = mesh.corners.ravel(), mesh.corners[:, NEXT].ravel()
    body_of_point, pinned = linked_groups(len(mesh.points), *links)
    body_of_region = np.zeros(len(shear_moduli), dtype=np.int64)
    body_of_region[mesh.region] = body_of_point[mesh.corners[:, 0]]
    for _ in range(_MOST_ROUNDS):
        warping = _WarpingFunction(mesh, shear_moduli, pinned)
        misfits = warping.misfits()
        if misfits.sum() < _TOLERANCE * warping.stiffness or len(misfits) > _MOST_TRIANGLES:
            break
        mesh = mesh.refined(_worst(misfits))
    return warping, body_of_region[warping.mesh.region]


# A triangle's mean of each area coordinate times each linear, and each quadratic, shape function.
_LINEAR_PRODUCTS = (1 + np.eye(3)) / 12
_QUADRATIC_PRODUCTS = np.vstack((3 * np.eye(3) - 1, 8 - 4 * np.eye(3))) / 60
_RE_ENTRANT = np.radians([200.0, 359.9])  # the facets of a round hole are no corners
_ALL_BUT_SLIVERS = 0.99  # of the area: a sliver's strain can overshoot at no cost in energy


class Twist(NamedTuple):
    """The Saint-Venant torsion properties of a section."""

    stiffness: float  # GJ
    centre: tuple[float, float]  # (y, z) of the shear centre
    stress: tuple[float, ...]  # each shape's greatest shear stress at a unit rate of twist


def _shear_centre(warping: _WarpingFunction, moduli: Floats, body: Ints) -> Floats:
    """Return Trefftz's shear centre, about which restrained warping causes no moment.

    Moving the pole to (a, b) adds a·z − b·y to the warping. Each body finds its own level.
    """
    mesh = warping.mesh
    weights, places = moduli[mesh.region] * mesh.area, mesh.points[mesh.corners]
    shares = weights / np.bincount(body, weights)[body]
    centroids = np.column_stack([np.bincount(body, shares * x) for x in places.mean(axis=1).T])
    arms = places - centroids[body, None]
    weighted = (arms * weights[:, None, None]).reshape(-1, 2).T
    inertia = weighted @ (_LINEAR_PRODUCTS @ arms).reshape(-1, 2)
    slope = np.linalg.solve(inertia, weighted @ (warping.values @ _QUADRATIC_PRODUCTS).ravel())
    return np.array([-slope[1], slope[0]])


def _re_entrant_corners(mesh: Triangles, among: Flags) -> Floats:
    filled = np.bincount(mesh.corners[among].ravel(), mesh.angles[among].ravel(), len(mesh.points))
    return np.asarray(mesh.points[np.searchsorted(_RE_ENTRANT, filled) == 1])


def _greatest_strain(warping: _WarpingFunction, inside: Flags, wall: float) -> float:
    """Return the greatest shear strain, half a wall or more from any re-entrant corner.

    At such a corner the strain has no bound.
    """
    if not inside.any():
        return 0.0
    mesh = warping.mesh
    strains = np.linalg.norm(warping.strains[inside], axis=2)
    clear = np.ones(strains.shape, dtype=bool)
    corners = np.vstack(
        [_re_entrant_corners(mesh, among) for among in (inside, np.ones_like(inside))]
    )
    middles = warping.middles[inside]
    for corner in np.unique(corners, axis=0):
        clear &= ((middles - corner) ** 2).sum(axis=2) > (wall / 2) ** 2
    areas = mesh.area[inside, None] * (clear if clear.any() else ~clear)
    return float(np.quantile(strains, _ALL_BUT_SLIVERS, weights=areas, method="inverted_cdf"))


@lru_cache(maxsize=1024)
def _twist(
    coordinates: tuple[tuple[bytes, ...], ...], materials: tuple[tuple[float, float], ...]
) -> Twist:
    shapes = [[np.frombuffer(ring).reshape(-1, 2) for ring in rings] for rings in coordinates]
    corners = np.vstack([outer for outer, *_ in shapes])
    middle, size = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.ptp(corners, axis=0).max()
    shapes = [[(ring - middle) / size for ring in rings] for rings in shapes]
    regions, covers = cut_into_regions(shapes)
    moduli = np.array(materials)
    stiffest = moduli[:, 1].max()
    filling = moduli[np.where(covers, moduli[:, 1], -1.0).argmax(axis=1)] / stiffest
    warping, body = _converged_warping(triangulate(regions), filling[:, 1])
    centre = _shear_centre(warping, filling[:, 0], body)
    # The mesh is not symmetric, and its error would couple bending to twist.
    centre[[is_mirrored(regions, filling, axis) for axis in range(2)]] = 0.0
    polygons = [shapely.Polygon(outer, holes) for outer, *holes in shapes]
    walls = 2 * shapely.area(polygons) / shapely.length(polygons)
    insides = covers[warping.mesh.region].T
    strains = [_greatest_strain(warping, *shape) for shape in zip(insides, walls, strict=True)]
    y, z = (middle + size * centre).tolist()
    stresses = tuple((size * moduli[:, 1] * strains).tolist())
    return Twist(float(warping.stiffness * stiffest * size**4), (y, z), stresses)


def twist_properties(shapes: tuple[tuple[Outline, float, float], ...]) -> Twist:
    """Solve for shapes that are each an outline in the section's (y, z), with a positive E and G.

    Shapes are joined along the sides where they touch; otherwise they only share the twist.
    Where they overlap, the one with the greatest G fills the space.
    """
    coordinates = tuple(
        tuple(np.asarray(ring, dtype=float).tobytes() for ring in (outline.outer, *outline.holes))
        for outline, _, _ in shapes
    )
    return _twist(coordinates, tuple((float(e), float(g)) for _, e, g in shapes))
