"""A mesh's elements as batches, each tied to its rows of the fibre sections."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from ...core.kernel import Floats
from ...elements.displacement_beam import DisplacementBeams
from ...elements.enriched_beam import EnrichedBeams
from ...elements.friction import FrictionContacts
from ...elements.joint_shear import JointShear
from ...elements.kinematics import Kinematics, Lines, Transformation
from ...elements.law_springs import LawSprings, SpringMaps
from ...elements.mapped_sections import MappedElements
from ...elements.plane_transformation import PlaneTransformation
from ...elements.sections import FibreSections
from ...elements.tendon_pieces import TendonPieces
from ..mesh.fibres import bending_stiffness, section_fibres
from ..mesh.joints import jointed_elements
from ..mesh.mesh import Mesh
from ..mesh.springs import Role

_LEAST_SHEAR = 1.0  # N, so that round-off does not slide a joint that has no thrust yet


def _joined(items: Sequence[object], *names: str) -> list[np.ndarray]:
    return [np.concatenate([getattr(item, name) for item in items]) for name in names]


def make_beams(
    mesh: Mesh, sections: FibreSections, kinematics: Kinematics
) -> DisplacementBeams | EnrichedBeams:
    frame, internal_dofs, rows = (
        mesh.frame,
        mesh.internal_dofs,
        (sections.strains, sections.response),
    )
    transformation = kinematics.transformation(
        np.hstack((frame.dofs, internal_dofs.dofs)), frame.lines
    )
    if internal_dofs.is_plain and isinstance(transformation, PlaneTransformation):
        return DisplacementBeams(transformation, 1.0 * frame.bends, *rows)
    return EnrichedBeams(
        transformation,
        internal_dofs.interpolation,
        (mesh.first_slipping_row, mesh.first_torsion_row),
        rows,
    )


def make_joints(mesh: Mesh, beams: Transformation, linear: bool) -> JointShear | None:
    spec, elements, properties = mesh.spec, [], []
    for name, member in spec.members.items():
        for element, _, joint in jointed_elements(member, mesh.frame.stations[name]):
            elements.append(mesh.frame.elements[name].start + element)
            length, slides = beams.lengths[elements[-1]], joint.slides and not linear
            x = float(mesh.frame.stations[name].middles[element])
            fibres = section_fibres(spec, name, x)
            stated = joint.strength_in(spec.section_at(name, x), spec.materials)
            strength = (stated or _LEAST_SHEAR) if slides else np.inf
            limit = strength * length, slides * (joint.friction or 0) * length
            properties.append((*limit, *(12 * bending_stiffness(spec, fibres) / length)))
    if not elements:
        return None
    maps = mesh.internal_dofs.interpolation.joint_shear_maps(np.array(elements))
    return JointShear(beams, np.array(elements), maps, np.array(properties))


def _joined_lines(items: Sequence[Any]) -> Lines:
    return Lines(*_joined([item.lines for item in items], *Lines._fields))


def make_pieces(mesh: Mesh, sections: FibreSections, kinematics: Kinematics) -> TendonPieces | None:
    if not (layouts := [*mesh.tendons.values()]):
        return None
    (dofs, maps, served), first = _joined(layouts, "dofs", "maps", "served"), mesh.first_tendon_row
    transformation = kinematics.transformation(dofs, _joined_lines(layouts))
    return TendonPieces(
        transformation, maps, served, sections.strains[first:], sections.response[first:]
    )


def make_contacts(mesh: Mesh, pieces: TendonPieces | None) -> FrictionContacts | None:
    rubbing = [own for name, own in mesh.pieces.items() if mesh.spec.tendons[name].has_friction]
    before = [piece for own in rubbing for piece in range(own.start, own.stop - 1)]
    if not (before and pieces):
        return None
    return FrictionContacts(
        pieces.transformation, np.array(before), *_joined([*mesh.tendons.values()], "headings")
    )


def make_springs(
    mesh: Mesh, sections: FibreSections, kinematics: Kinematics, displacement: Floats
) -> Iterator[LawSprings | MappedElements]:
    every = sorted(zip(mesh.springs, mesh.spring_rows, strict=True), key=lambda pair: pair[0].role)
    for role, own in groupby(every, lambda pair: pair[0].role):
        runs, rows = map(list, zip(*own, strict=True))
        maps = np.concatenate([run.maps / run.law.length for run in runs])
        weights = np.concatenate([run.amounts * run.law.volume for run in runs])
        springs = SpringMaps(np.concatenate(rows).reshape(weights.shape), maps, weights)
        (dofs,), response = _joined(runs, "dofs"), (sections.strains, sections.response)
        if runs[0].lines:
            transformation = kinematics.transformation(dofs, _joined_lines(runs))
            yield MappedElements(transformation, springs.as_sections(), response)
        else:  # a support's springs lie along its node's own axes
            moved = displacement if role == Role.SUPPORT else kinematics.moved
            yield LawSprings(dofs, springs, moved, response)
