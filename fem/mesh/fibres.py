"""Cutting a member's sections into fibres, whose heights and y are measured from the centroid."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats
from ...elements import sections
from ...elements.extreme_fibres import padded_corners
from ..model.shapes import Outline, Shape
from ..model.spec import Spec

_LAYERS = 24
_COLUMNS = 4  # across the whole width, with two fibres each
_STOCKY_COLUMNS = 8  # for a shape like a pier's, which may well crush at its side
_PAIR = np.array([-1.0, 1.0])
_DIRECTIONS = np.exp(2j * np.pi * np.arange(32) / 32)


def _layer_boundaries(outline: Outline) -> Floats:
    """Return the layers' boundaries: one at each corner, and close together near the faces."""
    corners, depth = outline.corner_levels, outline.top - outline.bottom
    angles = np.arccos(1 - 2 * (corners - outline.bottom) / depth)
    counts = np.maximum(np.round(np.diff(angles) * _LAYERS / np.pi), 1)
    if counts.max() > 2 * abs(counts.sum() - _LAYERS):
        counts[counts.argmax()] -= counts.sum() - _LAYERS
    numbers = np.concatenate(([0], np.cumsum(counts)))
    spread = np.interp(np.arange(numbers[-1] + 1), numbers, angles)
    return np.asarray(outline.bottom + depth * (1 - np.cos(spread)) / 2)


@lru_cache(maxsize=64)
def _in_layers(outline: Outline, layers: int | None) -> Floats:
    """Two fibres in a layer give its exact second moment. With `layers` given, each has one."""
    if layers:
        area, centroid, _ = outline.slices(np.linspace(outline.bottom, outline.top, layers + 1))
        return np.array([centroid, 0 * area, area])
    area, centroid, gyration = outline.slices(_layer_boundaries(outline))
    heights = (centroid[:, None] + np.sqrt(gyration)[:, None] * _PAIR).ravel()
    return np.array([heights, 0 * heights, np.repeat(area / 2, 2)])


@lru_cache(maxsize=256)
def _across(share_of_width: float, columns: int | None, usual: int) -> Floats:
    """Return the places of the fibres across a solid width, and their shares of its area."""
    count = math.ceil((columns or usual) * share_of_width - 1e-6) or 1
    if columns:
        return np.array([(np.arange(count) + 0.5) / count, np.full(count, 1 / count)])
    sides = (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
    places = (sides[:-1] + sides[1:])[:, None] + np.diff(sides)[:, None] * _PAIR / 3**0.5
    return np.array([places.ravel() / 2, np.repeat(np.diff(sides), 2) / 2])


@lru_cache(maxsize=64)
def _in_cells(outline: Outline, layers: int | None, columns: int | None) -> Floats:
    """Spread each layer's fibres across the width, so that a plane model's answers are kept."""
    cells = []
    whole = float(np.ptp(outline.outer[:, 0]))
    depth = outline.top - outline.bottom
    stocky = whole <= 2 * depth and outline.polygon.area > 0.7 * whole * depth
    usual = _STOCKY_COLUMNS if stocky else _COLUMNS
    for height, _, area in _in_layers(outline, layers).T.tolist():
        starts, widths = outline.widths(height)
        if not len(widths):
            starts, widths = outline.outer[:, 0].min(keepdims=True), np.array([whole])
        for start, width in zip(starts.tolist(), widths.tolist(), strict=True):
            places, shares = _across(round(width / whole, 2), columns, usual)
            cells.append(
                (0 * places + height, start + width * places, shares * area * width / widths.sum())
            )
    return np.hstack(cells)


def cut_shape(part: Shape, elastic: bool, spatial: bool) -> Floats:
    """Cut a shape into fibres. An elastic one needs only enough to match its moments of area."""
    if part.outline and (part.layers or (part.columns and spatial) or not elastic):
        if spatial:
            return _in_cells(part.outline, part.layers, part.columns)
        return _in_layers(part.outline, part.layers)
    area, centroid, inertia = part.moments
    radius = math.sqrt(inertia / area)
    if not spatial:
        return np.array([centroid + radius * _PAIR, np.zeros(2), np.full(2, area / 2)])
    middle, lateral, product = part.lateral_moments
    lean = product / (area * radius) if radius else 0.0
    ups = np.repeat(_PAIR, 2)
    sides = np.tile(_PAIR, 2) * math.sqrt(max(lateral / area - lean**2, 0))
    return np.array([centroid + radius * ups, middle + lean * ups + sides, np.full(4, area / 4)])


def outermost(points: Floats, spatial: bool) -> Floats:
    """Return those of the (z, y) points at which a plane of strain can be greatest."""
    if not spatial:
        return np.array([(points[:, 0].min(), 0.0), (points[:, 0].max(), 0.0)])
    scaled = points / np.maximum(np.ptp(points, axis=0), 1e-9) @ (1, 1j)
    return np.asarray(points[np.unique((scaled[:, None] * _DIRECTIONS).real.argmax(axis=0))])


def corners_of(part: Shape, spatial: bool) -> Floats:
    """Return the (z, y) of a shape's extreme fibres."""
    if part.outline and spatial:
        return outermost(part.outline.outer[:, ::-1], spatial)
    return np.array([(part.z, part.y * spatial), (part.top, part.y * spatial)])


class Fibres(NamedTuple):
    """The fibres of one material in one part. Arrays have a row per section, or one for all."""

    part: int
    material: str
    heights: Floats
    areas: Floats
    corners: Floats | None  # their z and y; None for what is only a hole, or fills one
    grout_of: str | None = None  # the tendon whose grouting activates these fibres
    asides: Floats | None = None  # their y, in space

    @property
    def faces(self) -> tuple[float, float] | None:
        """The heights of the lowest and the highest fibre, or None for a hole."""
        if self.corners is None:
            return None
        return float(self.corners[..., 0].min()), float(self.corners[..., 0].max())


def _of_section(spec: Spec, member: str, x: float) -> Iterator[Fibres]:
    section, levels = spec.section_at(member, x), spec.heights_at(member, x)
    spatial = spec.is_spatial
    centre = np.array([levels.centroid, levels.middle])

    def placed(part: int, material: str, cells: Floats, corners: Floats) -> Fibres:
        """Make the fibres from rows of heights above the soffit, y and areas."""
        if spec.members[member].is_truss:
            cells = np.append(centre, cells[2].sum())[:, None]
        heights, asides = cells[:2] - centre[:, None]
        asides = asides if spatial else None
        return Fibres(part, material, heights, cells[2], corners - centre, None, asides)

    for number, part in enumerate(section.parts):
        bars: dict[str, list[tuple[float, float, float]]] = {}
        for bar in part.bars:
            layer = 0, part.bar_height(bar), bar.total_area
            places = part.bar_places(bar) if spatial else [layer]
            bars.setdefault(bar.material, []).extend((z, y, area) for y, z, area in places)
        # A joint opens layer by layer, even in an elastic material.
        elastic = spec.materials[part.material].is_linear and not spec.members[member].joints
        cells = cut_shape(part, elastic, spatial)
        if bars and (section.net or part.net):
            cells = np.hstack((cells, np.vstack([*bars.values()]).T * [[1], [1], [-1]]))
        yield placed(number, part.material, cells, corners_of(part, spatial))
        for material, rows in bars.items():
            cells = np.transpose(rows)
            yield placed(number, material, cells, outermost(cells.T[:, :2], spatial))


def _stacked(by_section: tuple[Fibres, ...]) -> Fibres:
    def rows(name: str) -> Floats:
        table = np.zeros((len(by_section), max(len(fibres.areas) for fibres in by_section)))
        for row, fibres in zip(table, by_section, strict=True):
            row[: len(fibres.areas)] = getattr(fibres, name)
        return table

    corners = [fibres.corners for fibres in by_section if fibres.corners is not None]
    return by_section[0]._replace(
        heights=rows("heights"),
        areas=rows("areas"),
        asides=None if by_section[0].asides is None else rows("asides"),
        corners=np.array([padded_corners(points, max(map(len, corners))) for points in corners]),
    )


def section_fibres(spec: Spec, member: str, x: Floats | float = 0.0) -> list[Fibres]:
    """Return the fibres of the section at x; with a row for each x, if the section varies."""
    if not (isinstance(x, np.ndarray) and spec.members[member].varies):
        return list(_of_section(spec, member, float(np.ravel(x)[0])))
    by_section = [list(_of_section(spec, member, one)) for one in x.tolist()]
    return [_stacked(alike) for alike in zip(*by_section, strict=True)]


def hole_fibres(spec: Spec, member: str, x: Floats, middles: Floats) -> list[Fibres]:
    """Return what ducts and tendons take from the sections at x, in elements with these middles."""
    section = spec.section_of(member)
    holes = []
    for name, route in spec.routes.items():
        tendon, profile = route.tendon, route.profile
        if tendon.is_external or member not in route.starts:
            continue
        if not (tendon.duct or section.net or any(part.net for part in section.parts)):
            continue
        start, levels = route.starts[member], spec.heights[member]
        offsets = route.offsets(start + x) + np.array([levels.axis - levels.centroid, 0])
        heights, asides = offsets.T[..., None]
        unclaimed = (profile.start < start + middles) & (start + middles < profile.end)
        within = (spec.outside_parts(route, member, start + x) <= 0) | (levels.top == 0)
        for number, part in enumerate(section.parts):
            inside = unclaimed & within[:, number]
            unclaimed = unclaimed & ~inside
            steel = tendon.area if section.net or part.net else 0.0
            hole = math.pi * tendon.duct**2 / 4 if tendon.duct else steel
            whole = Fibres(number, part.material, heights, 1.0 * inside[:, None], None)
            whole = whole._replace(asides=asides if spec.is_spatial else None)
            holes.append(whole._replace(areas=-hole * whole.areas))
            if tendon.type == "bonded":
                holes.append(whole._replace(areas=(hole - steel) * whole.areas, grout_of=name))
    return [fibres for fibres in holes if fibres.areas.any()]


def area_moments(fibres: Fibres) -> Floats:
    """Return the matrix that takes a section's strains to its forces, at unit modulus."""
    return sections.area_moments(fibres.areas, fibres.heights, fibres.asides)


def initial_stiffness(spec: Spec, fibres: list[Fibres]) -> Floats:
    """Return the section's stiffness matrix before any fibre cracks or yields."""
    terms = (spec.materials[f.material].initial_modulus * area_moments(f) for f in fibres)
    return np.asarray(sum(terms))


def bending_stiffness(spec: Spec, fibres: list[Fibres]) -> Floats:
    """Return the initial EI in each plane of bending, under no axial force."""
    matrix = initial_stiffness(spec, fibres)
    bending = np.diagonal(matrix, axis1=-2, axis2=-1)[..., 1:]
    return np.asarray(bending - matrix[..., 0, 1:] ** 2 / matrix[..., 0, :1])
