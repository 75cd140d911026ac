"""Elastic properties, with each material weighted by its initial modulus."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from shapely.geometry.polygon import orient

from ....core import units
from ....core.kernel import Floats
from ...mesh.shear import shear_modulus
from ...mesh.twisting import _together
from ...model.shapes import Shape
from .cross_section import CrossSection

_VOLUME = units.Dimension(length=3)
DIMENSIONS = {
    "E": units.STRESS,
    "area": units.AREA,
    **dict.fromkeys(("centroid_y", "centroid_z"), units.LENGTH),
    **dict.fromkeys(("Iy", "Iz", "Iyz"), units.INERTIA),
    **dict.fromkeys(("Wy_top", "Wy_bottom"), _VOLUME),
    **dict.fromkeys(("kern_top", "kern_bottom"), units.LENGTH),
    "J": units.INERTIA,
    **dict.fromkeys(("shear_centre_y", "shear_centre_z"), units.LENGTH),
}


@dataclass(frozen=True)
class Properties:
    """As a section of one material with modulus `E`. What stated properties do not tell is None.

    Second moments are about the centroid, and kerns are distances from it. The torsion constant
    `J` and the shear centre are those of the shapes alone.
    """

    E: float
    area: float
    centroid_y: float
    centroid_z: float
    Iy: float | None
    Iz: float | None
    Iyz: float | None
    Wy_top: float | None
    Wy_bottom: float | None
    kern_top: float | None
    kern_bottom: float | None
    J: float | None
    shear_centre_y: float | None
    shear_centre_z: float | None


def _of_point(area: float, y: float, z: float) -> Floats:
    """The integrals of 1, y, z, z², y² and y·z."""
    return np.asarray(area * np.array([1, y, z, z * z, y * y, y * z]))


def _of_shape(part: Shape) -> Floats:
    if part.outline is None:
        area, z, inertia = part.moments
        own = [0, 0, 0, inertia or math.nan, part.lateral_moments[1] or math.nan, math.nan]
        return np.asarray(_of_point(area, part.y, z) + own)
    polygon, total = orient(part.outline.polygon), np.zeros(6)
    for ring in (np.array(each.coords) for each in (polygon.exterior, *polygon.interiors)):
        (y, z), (v, w) = ring[:-1].T, ring[1:].T
        firsts = np.full(len(y), 1 / 2), (y + v) / 6, (z + w) / 6
        squares = (z * z + z * w + w * w) / 12, (y * y + y * v + v * v) / 12
        product = (2 * y * z + y * w + v * z + 2 * v * w) / 24
        total += np.array([*firsts, *squares, product]) @ (y * w - v * z)
    return total


def _steel_and_ducts(section: CrossSection) -> Iterator[Floats]:
    materials, net = section.spec.materials, section.shape.net
    for part in section.parts.values():
        displaced = materials[part.material].initial_modulus * (net or part.net)
        for bar in part.bars:
            modulus = materials[bar.material].initial_modulus - displaced
            yield from (_of_point(modulus * area, y, z) for y, z, area in part.bar_places(bar))
    for group in section.inserts:
        stiffness = group.material.initial_modulus * group.areas[0]
        yield _of_point(
            stiffness, group.asides[0] + section.middle, group.heights[0] + section.centroid
        )


def _in_torsion(section: CrossSection) -> tuple[float, float, float]:
    """The torsion constant, and the y and z of the shear centre, as a frame has them."""
    parts = list(section.parts.values())
    if not all(part.outline or part.torsion for part in parts):
        return math.nan, math.nan, math.nan
    twist, first = _together(section.spec, parts), section.spec.materials[parts[0].material]
    return twist.stiffness / shear_modulus(first), *twist.centre


def properties(section: CrossSection, transformed: bool) -> Properties:
    parts = list(section.parts.values())
    moduli = [section.spec.materials[part.material].initial_modulus for part in parts]
    terms = [modulus * _of_shape(part) for modulus, part in zip(moduli, parts, strict=True)]
    terms += _steel_and_ducts(section) if transformed else ()
    total = np.sum(terms, axis=0) / moduli[0]
    area, (y, z) = total[0], total[1:3] / total[0]
    about_y, about_z, product = (total - _of_point(area, y, z))[3:]
    bottom, top = (face + section.centroid if section.depth else math.nan for face in section.faces)
    at_top, at_bottom = about_y / (top - z), about_y / (z - bottom)
    # Symmetry leaves only round-off in these two.
    y = 0.0 if abs(y) < 1e-12 * math.sqrt(area) else y
    product = 0.0 if abs(product) < 1e-12 * (about_y + about_z) else product
    values = moduli[0], area, y, z, about_y, about_z, product, at_top, at_bottom
    size = section.spec.units.system.size
    found = zip(
        DIMENSIONS.items(),
        (*values, at_bottom / area, at_top / area, *_in_torsion(section)),
        strict=True,
    )
    return Properties(
        **{k: None if math.isnan(v) else float(v / size(kind)) for (k, kind), v in found}  # type: ignore[arg-type]
    )


def weight(section: CrossSection) -> float:
    """Per length. As in a frame, bars and tendons weigh nothing."""
    materials = section.spec.materials
    mass = sum(materials[p.material].density * p.moments[0] for p in section.parts.values())
    return mass * units.GRAVITY / section.spec.units.system.size(units.LINE_LOAD)
