"""Seeing that a member failed in a hinge far shorter than a real one."""

import numpy as np

from ....elements.quadrature import section_positions
from ...model.spec import Spec
from ..events import LocatedEvent
from ..structure import Structure

_SHORTEST_HINGE = 0.15  # of the depth


def _hinge_length(structure: Structure, member: str, x: float) -> float:
    """The rotation within half a depth of a place, over the curvature there."""
    mesh = structure.mesh
    own, modes = mesh.frame.elements[member], mesh.internal_dofs.interpolation
    strains = structure.patches.sections.strains[: mesh.first_tendon_row, :2].reshape(-1, 3, 2)[own]
    stations, depth = mesh.frame.stations[member].x, mesh.spec.levels[member].top
    distance = np.abs(section_positions(stations, modes.reach[own]) - x)
    there, curvature = distance <= distance.min() + 1e-6 * depth, np.abs(strains[..., 1])
    if curvature[there].max() * depth <= 0.1 * np.abs(strains[there, 0]).max():  # a tie or a strut
        return np.inf
    near = there | (distance < depth / 2)
    return float((curvature * modes.weights[own])[near].sum() / curvature[there].max())


def short_hinge(structure: Structure, finding: LocatedEvent) -> float | None:
    """Where a section is no stronger cracked than uncracked, its neighbours never crack, and it
    alone must give the whole rotation. Bond would spread that along a real bar."""
    spec, name = structure.mesh.spec, finding.member
    if name is None or finding.kind not in ("crushing", "rupture"):
        return None
    member, laws = (
        spec.members[name],
        (spec.materials[p.material] for p in spec.section_of(name).parts),
    )
    cracks = any(0 < law.limits().cracking < np.inf for law in laws)
    if not cracks or member.is_truss or member.joints or spec.localises(name):
        return None
    length = _hinge_length(structure, name, finding.x)
    return length if length < _SHORTEST_HINGE * spec.levels[name].top else None


_CURE = (
    "its deflection at failure, and its load too if it is continuous or has a sliding tendon; "
    "compare ft = 0, with 'hardening' in the bars"
)


def short_hinge_warning(spec: Spec, member: str, length: float) -> str:
    return (
        f"members.{member}: it fails in a hinge only {spec.show_length(round(length))} long, where "
        f"a real one is about half the depth, so the mesh decides {_CURE}"
    )


def assumed_hinge_warning(member: str) -> str:
    return (
        f"members.{member}: it fails in a hinge at one crack, whose length is taken as a quarter "
        f"of the depth on each side; that decides {_CURE}"
    )
