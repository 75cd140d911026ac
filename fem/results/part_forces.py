"""The share of a section's forces that one of its parts carries."""

import numpy as np

from ...core.kernel import Floats
from .cut import Cut
from .fibre_values import FibreValues
from .tendon_values import section_forces

_REACH = 0.01  # of an element, over which a moment's slope is taken


def _shear_moments(cut: Cut) -> Floats:
    """By part, the moment whose slope is its shear: its own about its bottom face, and that of
    the parts above, acting on its top face."""
    bottom, top = cut.spec.part_faces(cut.name, cut.x).T[:, :, None]
    axial, moment, *_ = np.moveaxis(FibreValues(cut).part_forces(), -1, 0)
    above = np.einsum("pq,q...->p...", 1.0 * (bottom[:, 0, 0] > bottom[:, 0, :1]), axial)
    return np.asarray(moment + axial * (bottom - cut.levels.centroid) - above * (top - bottom))


def _shears(cut: Cut) -> Floats:
    inwards = np.where(cut.x < cut.middles, _REACH, -_REACH) * cut.lengths
    near, far = (
        _shear_moments(Cut(cut.spec, cut.records, cut.name, cut.x + n * inwards, False, cut.steps))
        for n in (1e-3, 1.001)
    )
    shears = (far - near) / inwards
    # Friction and loads along the member also change the moments; the deepest part takes that up.
    parts = cut.spec.section_of(cut.name).parts
    depths = np.array([(p.top - p.z + 1.0) * cut.part_is_active(n) for n, p in enumerate(parts)])
    deepest = np.arange(len(parts))[:, None] == depths.argmax(axis=0)
    return np.asarray(
        shears + deepest[..., None] * (section_forces(cut)[..., 1] - shears.sum(axis=0))
    )


def part_force(cut: Cut, part: str, quantity: str) -> Floats:
    """N, Vz, or a moment about the part's own centroid, at every step."""
    section = cut.spec.section_of(cut.name)
    number = section.number_of(part)
    if quantity == "Vz":
        return np.asarray(_shears(cut)[number])
    axial, *moments = np.moveaxis(FibreValues(cut).part_forces()[number], -1, 0)
    shapes = [each.parts[number] for each in cut.spec.sections_at(cut.name, cut.x)]
    if quantity == "Mz":
        lever = np.array([shape.lateral_moments[0] for shape in shapes]) - cut.levels.middle
        return np.asarray(moments[1] + axial * lever)
    lever = np.array([shape.moments[1] for shape in shapes]) - cut.levels.centroid
    return np.asarray(axial if quantity == "N" else moments[0] + axial * lever)
