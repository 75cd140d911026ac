"""Warnings for a member that failed in a hinge far shorter than a real one."""

import numpy as np

from ....core.diagnostics import ModelWarning
from ....elements.quadrature import section_positions
from ...model.spec import Spec
from ..events import LocatedEvent
from ..structure import Structure

_SHORTEST_HINGE = 0.15  # of the depth


def _hinge_length(structure: Structure, member: str, x: float) -> float:
    """The rotation within half a depth of a place, over the curvature there."""
    mesh = structure.mesh
    rows, rule = mesh.frame.elements[member], mesh.internal_dofs.interpolation
    strains = structure.patches.sections.strains[3 * rows.start : 3 * rows.stop]
    axial, curvature = np.abs(strains[:, :2].T).reshape(2, -1, 3)
    stations, depth = mesh.frame.stations[member].x, mesh.spec.heights[member].top
    distance = np.abs(section_positions(stations, rule.reach[rows]) - x)
    there = distance <= distance.min() + 1e-6 * depth
    if curvature[there].max() * depth <= 0.1 * axial[there].max():  # a tie or a strut
        return np.inf
    near = there | (distance < depth / 2)
    return float((curvature * rule.weights[rows])[near].sum() / curvature[there].max())


def is_end_crack(structure: Structure, member: str, x: float) -> bool:
    """Return whether a member has a lone crack at x, near the end of a pretensioned strand."""
    if structure.end_cracks is None:
        return False
    mesh = structure.mesh
    distance = np.abs(mesh.section_positions(member).ravel() - x)
    there = np.flatnonzero(distance <= distance.min() + 1e-6 * mesh.spec.heights[member].top)
    return structure.end_cracks.is_open(3 * mesh.frame.elements[member].start + there)


def short_hinge(structure: Structure, event: LocatedEvent) -> float | None:
    """Return the length of the hinge in which a member failed, if that is unrealistically short.

    Where a section is no stronger cracked than uncracked, its neighbours never crack, and it alone
    must give the whole rotation. Bond would spread that along a real bar.
    """
    spec, name = structure.mesh.spec, event.member
    if name is None or event.kind not in ("crushing", "rupture"):
        return None
    member = spec.members[name]
    laws = (spec.materials[part.material] for part in spec.section_of(name).parts)
    cracks = any(0 < law.limits().cracking < np.inf for law in laws)
    if not cracks or member.is_truss or member.joints or spec.localises(name):
        return None
    if is_end_crack(structure, name, event.x):  # longer sections would not fit in a transfer length
        return None
    length = _hinge_length(structure, name, event.x)
    return length if length < _SHORTEST_HINGE * spec.heights[name].top else None


_CURE = (
    "its deflection at failure, and its load too if it is continuous or has a sliding tendon; "
    "compare ft = 0, with 'hardening' in the bars"
)


def short_hinge_warning(spec: Spec, member: str, length: float) -> ModelWarning:
    """Return the warning for a member that failed in a hinge of this length."""
    text = (
        f"it fails in a hinge only {spec.show_length(round(length))} long, where a real one is "
        f"about half the depth, so the mesh decides {_CURE}"
    )
    return ModelWarning("short-hinge", f"members.{member}", text)


def assumed_hinge_warning(member: str) -> ModelWarning:
    """Return the warning for a member that was analysed again, with a hinge of assumed length."""
    text = (
        "it fails in a hinge at one crack, whose length is taken as a quarter of the depth on each "
        f"side; that decides {_CURE}"
    )
    return ModelWarning("assumed-hinge", f"members.{member}", text)
