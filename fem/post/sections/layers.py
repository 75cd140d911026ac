"""A section's fibres in the axes that it is bent in, as layers along its neutral axis."""

from collections.abc import Iterator

import numpy as np
import shapely

from ....core.kernel import Floats
from ...mesh.cutting import cut_shape
from ...model.outline import Outline
from ...model.shapes import Shape
from .cross_section import CrossSection, Group

# One section can afford far more fibres than a frame, and cracking then leaves no ripples.
_LAYERS = 500


def _layers(outline: Outline, count: int) -> Floats:
    """Rows of heights, asides and areas, of an outline that is turned already."""
    levels, reach = np.linspace(outline.bottom, outline.top, count + 1), np.abs(outline.outer).max()
    areas, heights, _ = outline.slices(levels)
    strips = shapely.box(-2 * reach, levels[:-1], 2 * reach, levels[1:])
    bounds = shapely.bounds(shapely.centroid(shapely.intersection(outline.polygon, strips)))
    return np.array([heights, np.nan_to_num(bounds[:, 0]), areas])


def _body(section: CrossSection, part: Shape) -> tuple[Floats, tuple[float, float]]:
    """Its fibres, and its faces."""

    def turned(ring: Floats) -> Floats:
        return np.column_stack(section.placed(ring[:, 1], ring[:, 0])[::-1])

    faces = part.z - section.centroid, part.top - section.centroid
    if part.outline:
        outline = Outline(turned(part.outline.outer), tuple(map(turned, part.outline.holes)))
        faces = outline.bottom, outline.top
        if part.layers or not section.spec.materials[part.material].is_linear:
            return _layers(outline, part.layers or _LAYERS), faces
    z, y, areas = cut_shape(part.model_copy(update={"columns": None}), elastic=True, spatial=True)
    return np.array([*section.placed(z, y), areas]), faces


def _of_part(section: CrossSection, part: Shape) -> Iterator[Group]:
    def group(name: str, cells: Floats, faces: tuple[float, float]) -> Group:
        heights, asides, areas = np.ascontiguousarray(cells)
        return Group(f"'{name}'", section.material(name), heights, asides, areas, faces)

    places: dict[str, list[tuple[float, float, float]]] = {}
    for bar in part.bars:
        places.setdefault(bar.material, []).extend(part.bar_places(bar))
    bars = {}
    for name, own in places.items():
        y, z, areas = np.transpose(own)
        bars[name] = np.array([*section.placed(z, y), areas])
    cells, faces = _body(section, part)
    if section.shape.net or part.net:
        cells = np.hstack((cells, *(own * [[1], [1], [-1]] for own in bars.values())))
    yield group(part.material, cells, faces)
    for name, steel in bars.items():
        yield group(name, steel, (float(steel[0].min()), float(steel[0].max())))


def fibre_groups(section: CrossSection) -> list[Group]:
    groups = [group for part in section.parts.values() for group in _of_part(section, part)]
    for insert in section.inserts:
        heights, asides = section.turned(insert.heights, insert.asides)
        faces = insert.faces and (float(heights[0]), float(heights[0]))
        groups.append(insert._replace(heights=heights, asides=asides, faces=faces))
    return groups
