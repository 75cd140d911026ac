"""What is read inside a section, as a weighted sum of its forces and of the slope of its slip."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....core.kernel import Floats
from ...mesh.fibres import Fibres, area_moments
from ...model.checks.probes import each_point, probed_fibres
from ...model.probe import Probe
from ...results.cut import Cut
from ...results.fibre_values import FibreValues

_LEAST_TANGENT = 1e-6  # of the initial one, as in the structure's matrix
_STRAINS = {"N": 0, "My": 1, "Mz": 2, "curvature": 1, "lateral_curvature": 2}


def _until_an_instant_later(cut: Cut) -> Cut:
    """Every step so far and the last one again, whose tangent then holds no creep."""
    records, steps = cut.records, np.append(np.arange(cut.steps[0] + 1), cut.steps[0])

    def cut_short(record: object, *keys: str) -> dict[str, Any]:
        return {key: each[steps] for key in keys if (each := getattr(record, key)).size}

    of_members = "motion", "forces", "strains", "slips", "shear", "bedding"
    members = {n: replace(r, **cut_short(r, *of_members)) for n, r in records.members.items()}
    of_tendons = "slip", "force", "strain"
    tendons = {n: replace(r, **cut_short(r, *of_tendons)) for n, r in records.tendons.items()}
    whole = cut_short(records, "phase", "factor", "time", "reactions")
    records = replace(records, **whole, members=members, tendons=tendons)
    return Cut(cut.spec, records, cut.name, cut.x, cut.x > cut.middles, np.arange(len(steps)))


def _moduli(cut: Cut, values: FibreValues, fibres: Fibres) -> Floats:
    least = _LEAST_TANGENT * cut.spec.materials[fibres.material].initial_modulus
    tangent = np.maximum(values.response(fibres)[1][-1], least)
    return np.asarray(tangent * values._acting(fibres)[-1])


def _of_fibre(cut: Cut, probe: Probe, z: Floats, y: Floats | None) -> tuple[Floats, Floats]:
    """The weights of the section's strains, and the part that is read."""
    spec, values = cut.spec, FibreValues(cut)
    heights = ((z - cut.levels.centroid) * (cut.levels.top > 0))[:, None]
    asides = None if y is None else (y - cut.levels.middle)[:, None]
    levers = np.hstack((1 + 0 * heights, -heights, 0 * heights if asides is None else -asides))
    owners = [probed_fibres(spec, one)[0] for one in each_point(spec, probe, cut.x, z, y)]
    for owner in dict.fromkeys(owners):
        fibres = Fibres(*owner, heights, np.ones(1), None, None, asides)
        own = np.array([each == owner for each in owners])
        stressed = probe.quantity == "stress"
        levers[own] *= _moduli(cut, values, fibres)[own] if stressed else values._acting(fibres)[-1]
    return levers[:, : 1 + spec.space.planes], np.array([owner[0] for owner in owners])


def section_weights(
    at: Cut, probe: Probe, z: Floats | None, y: Floats | None
) -> tuple[Floats, Floats]:
    cut, spec = _until_an_instant_later(at), at.spec
    values, section, size = FibreValues(cut), spec.section_of(cut.name), 1 + spec.space.planes
    stiffness = np.zeros((len(section.parts), len(cut.x), size, size))
    for fibres in cut.fibres:
        areas = fibres.areas * _moduli(cut, values, fibres)
        stiffness[fibres.part] += area_moments(fibres._replace(areas=areas))
    part: Floats | int = -1
    if z is not None:
        of_strains, part = _of_fibre(cut, probe, z, y)
    elif probe.part is None:
        of_strains = np.tile(np.eye(size)[_STRAINS[probe.quantity]], (len(cut.x), 1))
    else:
        part, kind = section.number_of(probe.part), _STRAINS[probe.quantity]
        shapes = [each.parts[part] for each in spec.sections_at(cut.name, cut.x)]
        lever = np.zeros(1)
        if kind == 1:
            lever = np.array([shape.moments[1] for shape in shapes]) - cut.levels.centroid
        elif kind == 2:
            lever = np.array([shape.lateral_moments[0] for shape in shapes]) - cut.levels.middle
        of_strains = stiffness[part, :, kind] + lever[:, None] * stiffness[part, :, 0]
    flexibility = np.linalg.pinv(stiffness.sum(axis=0), rcond=1e-18, hermitian=True)
    of_forces = np.einsum("nij,nj->ni", flexibility, of_strains)
    of_slope = np.zeros(len(cut.x))
    if (slipping := spec.slipping_part(cut.name)) is not None:
        of_slope = (part == slipping) * of_strains[:, 0]
        of_slope -= (of_forces * stiffness[slipping, :, 0]).sum(axis=-1)
    units = np.tile(np.eye(spec.space.size)[:, None], (1, len(cut.x), 1))
    return np.einsum("fnk,nk->nf", cut.straining_forces(units), of_forces), of_slope
