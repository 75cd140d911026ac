"""The free ends of pretensioned members whose concrete takes no tension.

The section at such an end holds no strand yet, so it has no strength at all, and the tension that a
bearing's reaction causes once the end has rotated would pull it apart. But the section stands for a
length, in which the strands do grip. It is given the force that they anchor in half an element.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...materials import Steel
from .fibres import Fibres
from .mesh import Mesh

TIP_STEEL = Steel.model_construct(fy=200.0, E=200_000.0, alpha=None)  # it yields at 0.1% strain


class StrandTip(NamedTuple):
    """The fibres that hold one end section together, until another member is joined to it."""

    section: int
    fibres: Fibres
    neighbours: frozenset[str]


def _anchored_force(mesh: Mesh, member: str, end: int) -> float:
    """Return what the strands that start at a member's end (0 or −1) hold in half an element."""
    x, force = mesh.section_positions(member)[end], 0.0
    for route in mesh.spec.routes.values():
        tendon = route.tendon
        if tendon.transfer_length and member in tendon.member:
            grips = route.grip(route.starts[member] + x)
            if grips[end] < 1e-6:
                force += tendon.force * float(grips[1])
    return force


def strand_tips(mesh: Mesh, name: str) -> Iterator[StrandTip]:
    """Yield the ends of a member that need such fibres."""
    spec, member = mesh.spec, mesh.spec.members[name]
    if not spec.tendons or member.is_truss or spec.result_format == 1:
        return
    number, part = min(enumerate(spec.section_of(name).parts), key=lambda pair: pair[1].z)
    if spec.materials[part.material].limits().cracking:
        return
    elements, arm = mesh.frame.elements[name], spec.heights[name].top / 4
    for end, point, section in (
        (0, member.start, 3 * elements.start),
        (-1, member.end, 3 * elements.stop - 1),
    ):
        force = _anchored_force(mesh, name, end)
        if force:
            heights = arm * np.array([-1.0, -1.0, 1.0, 1.0])
            asides = arm * np.array([-1.0, 1.0, -1.0, 1.0]) if spec.is_spatial else None
            areas = np.full(4, force / TIP_STEEL.fy / 4)
            fibres = Fibres(number, part.material, heights, areas, None, None, asides)
            joined = frozenset(place.member for place in mesh.frame.locator.through(point))
            yield StrandTip(section, fibres, joined - {name})
