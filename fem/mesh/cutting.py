"""Cutting a shape into fibres, as rows of their heights above the soffit, y and areas."""

import math
from functools import lru_cache

import numpy as np

from ...core.kernel import Floats
from ..model.shapes import Outline, Shape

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
