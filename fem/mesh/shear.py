"""A section's stiffness in shear, before it cracks."""

import numpy as np

from ...core.kernel import Floats
from ...materials.material import Material
from ...materials.viscous import Viscous
from ..model.shapes import Outline
from ..model.spec import Spec

_STRIPS = 400


def shear_modulus(material: Material) -> float:
    """Return G, from the material's Poisson's ratio or else a usual one."""
    usual = 0.2 if isinstance(material, Viscous) else 0.3  # concrete, or steel
    return material.initial_modulus / (2 + 2 * float(getattr(material, "nu", usual)))


def _by_energy(outlines: list[Outline], materials: list[Material]) -> float:
    """Return GAs from the strain energy of the shear stress V·S/(I·b)."""
    bottom, top = min(shape.bottom for shape in outlines), max(shape.top for shape in outlines)
    corners = [shape.corner_levels for shape in outlines]
    cuts = np.unique(np.concatenate([np.linspace(bottom, top, _STRIPS + 1), *corners]))
    cuts = cuts[np.append(True, np.diff(cuts) > 1e-9 * (top - bottom))]
    axial, rigidity = np.zeros((2, len(cuts) - 1))
    for outline, material in zip(outlines, materials, strict=True):
        area = outline.slices(cuts)[0]
        axial += material.initial_modulus * area
        rigidity += shear_modulus(material) * area
    depth, height = np.diff(cuts), (cuts[:-1] + cuts[1:]) / 2
    height -= np.average(height, weights=axial)
    bending = axial @ (height**2 + depth**2 / 12)
    at_cuts = np.append(0.0, np.cumsum(axial * height))
    between = at_cuts[:-1] + axial / 2 * (height - depth / 4)
    squared = (at_cuts[:-1] ** 2 + 4 * between**2 + at_cuts[1:] ** 2) / 6
    solid = rigidity > 1e-9 * rigidity.max()
    return float(bending**2 / (squared * depth**2)[solid].dot(1 / rigidity[solid]))


def shear_stiffness(spec: Spec, member: str, x: Floats) -> Floats:
    """Return GAs by section, if they vary, and by plane. A stated shear area holds in both."""
    rows = []
    for parts in (section.parts for section in spec.sections_at(member, x)):
        materials = [spec.materials[part.material] for part in parts]
        areas = [part.shear_area or 0.0 for part in parts]
        if any(areas):
            rows.append([np.dot(areas, [*map(shear_modulus, materials)])] * spec.space.planes)
            continue
        upright = [part.outline for part in parts if part.outline]
        turned = [[outline.turned() for outline in upright]] if spec.is_spatial else []
        rows.append([_by_energy(outlines, materials) for outlines in (upright, *turned)])
    return np.array(rows)
