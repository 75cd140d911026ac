"""Elastic properties, with each material weighted by its initial modulus."""

import math
from dataclasses import dataclass

import numpy as np

from ....core import units
from ....core.kernel import Floats
from ....elements.sections import area_moments
from ...mesh.shear_torsion import shear_modulus, torsion_of_parts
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
class SectionProperties:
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


def _steel_and_ducts(section: CrossSection) -> list[tuple[float, float, float]]:
    """Return the axial stiffness, the z and the y of each bar, bonded tendon and duct."""
    materials = section.spec.materials
    points = []
    for part in section.parts.values():
        is_net = section.shape.net or part.net
        displaced = materials[part.material].initial_modulus if is_net else 0.0
        for bar in part.bars:
            modulus = materials[bar.material].initial_modulus - displaced
            points += [(modulus * area, z, y) for y, z, area in part.bar_places(bar)]
    for group in section.inserts:
        place = group.heights[0] + section.centroid, group.asides[0] + section.middle
        points.append((group.material.initial_modulus * group.areas[0], *place))
    return points


def _stiffness(section: CrossSection, transformed: bool) -> Floats:
    """Return the stiffness matrix about the section's origin, with NaN for what is not stated."""
    points = _steel_and_ducts(section) if transformed else []
    inertias = np.zeros((3, 3))  # of each part about its centroid
    for part in section.parts.values():
        modulus = section.spec.materials[part.material].initial_modulus
        (area, z, about_y), (y, about_z, product) = part.moments, part.lateral_moments
        if part.outline is None:
            about_y, about_z, product = about_y or math.nan, about_z or math.nan, math.nan
        points.append((modulus * area, z, y))
        inertias[1:, 1:] += modulus * np.array([[about_y, product], [product, about_z]])
    return np.asarray(area_moments(*np.transpose(points)) + inertias)


def _in_torsion(section: CrossSection) -> tuple[float, float, float]:
    """The torsion constant, and the y and z of the shear centre, as a frame has them."""
    parts = list(section.parts.values())
    if not all(part.outline or part.torsion for part in parts):
        return math.nan, math.nan, math.nan
    twist = torsion_of_parts(section.spec, parts)
    return twist.stiffness / shear_modulus(section.spec.materials[parts[0].material]), *twist.centre


def properties(section: CrossSection, transformed: bool) -> SectionProperties:
    """Return the properties of the shapes alone or, if `transformed`, with steel and ducts."""
    modulus = section.spec.materials[next(iter(section.parts.values())).material].initial_modulus
    total = _stiffness(section, transformed) / modulus
    area = total[0, 0]
    z, y = -total[0, 1:] / area
    (about_y, product), (_, about_z) = total[1:, 1:] - area * np.outer((z, y), (z, y))
    bottom, top = (face + section.centroid if section.depth else math.nan for face in section.faces)
    at_top, at_bottom = about_y / (top - z), about_y / (z - bottom)
    # Symmetry leaves only round-off in these two.
    y = 0.0 if abs(y) < 1e-12 * math.sqrt(area) else y
    product = 0.0 if abs(product) < 1e-12 * (about_y + about_z) else product
    values = [modulus, area, y, z, about_y, about_z, product, at_top, at_bottom]
    values += [at_bottom / area, at_top / area, *_in_torsion(section)]
    scaled = np.divide(values, [section.spec.units.system.size(d) for d in DIMENSIONS.values()])
    return SectionProperties(*np.where(np.isnan(scaled), np.array(None), scaled).tolist())


def weight(section: CrossSection) -> float:
    """Return the self-weight per length. As in a frame, bars and tendons weigh nothing."""
    materials = section.spec.materials
    mass = sum(materials[p.material].density * p.moments[0] for p in section.parts.values())
    return mass * units.GRAVITY / section.spec.units.system.size(units.LINE_LOAD)
