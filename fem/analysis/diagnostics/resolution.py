"""The warning for a stated number of elements that is too few to follow yielding or cracking.

An element integrates a curvature that is a parabola at most. Where its sections show that the real
one is not, the difference, over the member's whole rotation, indicates the error of its deflection.
"""

from collections.abc import Iterator

import numpy as np

from ....core.diagnostics import ModelWarning
from ....core.kernel import Flags, Floats
from ....elements.extreme_fibre_kernels import NEAR
from ....elements.quadrature import GAUSS
from ....materials.fibre_loop import AXIAL_STIFFNESS, BENDING_STIFFNESS, MOMENT, SECTION
from ...mesh.springs import Role
from ...mesh.stations import jointed_elements
from ..records import line_forces
from ..structure import Structure

_TOLERANCE = 0.02  # the deflection's error is up to about three times this measure
_FULLY_PLASTIC = 0.002  # of the member's stiffness
_SHORTEST_HINGE = 0.5  # of the depth; a real hinge or crack is no sharper
_SECOND_DIFFERENCE = np.array([1.0, -2.0, 1.0])


def _inelastic_elements(structure: Structure, member: str, missed: Floats) -> Flags:
    """Flag the elements that have cracked or yielded, or would with some more curvature."""
    mesh, patches = structure.mesh, structure.patches
    fibres, first = patches.extreme_fibres, mesh.frame.elements[member].start
    hosts = mesh.elements_of_rows() - first
    flags = np.zeros(len(missed), dtype=bool)
    for number, rows in zip(patches.monitored, fibres.of_group, strict=True):
        if patches.owners[number][:2] == (Role.MEMBER, member):
            limits = patches.groups[number].material.limits()
            elements = hosts[patches.sections.patches[fibres.table[rows, NEAR], SECTION]]
            strains = fibres.readings[1, rows]
            more = missed[elements] * mesh.spec.heights[member].top / 2
            stretched = strains.max(axis=1) + more > min(limits.cracking, limits.yielding)
            shortened = more - strains.min(axis=1) > limits.yielding_in_compression
            flags[elements[stretched | shortened]] = True
    return flags


def _unresolved_rotations(structure: Structure, member: str) -> Floats:
    """Return by element the rotation that is in doubt, as a share of the member's."""
    mesh, sections = structure.mesh, structure.patches.sections
    elements, rule = mesh.frame.elements[member], mesh.internal_dofs.interpolation
    rows, lengths = slice(3 * elements.start, 3 * elements.stop), rule.lengths[elements]
    curvatures = sections.strains[rows, 1].reshape(-1, 3)
    moments = sections.response[rows, MOMENT].reshape(-1, 3)
    axial, coupling, bending = sections.response[rows, AXIAL_STIFFNESS : BENDING_STIFFNESS + 1].T
    tangents = (bending - coupling**2 / axial).reshape(-1, 3)
    stiffness = tangents.max(axis=1)
    if mesh.spec.is_force_based(member):
        missed = np.zeros(len(lengths))
        bend = (curvatures - moments / stiffness[:, None]) @ _SECOND_DIFFERENCE
        # A full hinge at a node rotates as far as the rest of the structure lets it, on any mesh.
        bend[tangents[:, ::2].min(axis=1) < _FULLY_PLASTIC * stiffness.max()] = 0.0
    else:  # its curvature is straight, so it is its moments that depart from statics
        loads = line_forces(structure.applied.spread[elements])[:, :, 0].mean(axis=1)
        across = (loads * mesh.frame.lines.axes[elements, 2]).sum(axis=1)
        of_statics = across * lengths**2 / 4
        missed = np.abs(of_statics) / 6 / stiffness
        secant = np.abs(curvatures).max(axis=1) / np.abs(moments).max(axis=1)
        departure = moments @ _SECOND_DIFFERENCE / (2 * GAUSS) ** 2 - of_statics
        bend = 2 * departure * np.maximum(secant, 1 / stiffness)
    doubtful = np.abs(bend) * lengths / 12 * _inelastic_elements(structure, member, missed)
    for element, _, _ in jointed_elements(mesh.spec.members[member], mesh.frame.stations[member]):
        doubtful[element] = 0.0
    doubtful[lengths < _SHORTEST_HINGE * mesh.spec.heights[member].top] = 0.0
    rotation = (np.abs(curvatures) * rule.weights[elements]).sum()
    return np.asarray(np.nan_to_num(doubtful / rotation))


def resolution_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """Warn of each member whose stated `elements` leave its deflection in doubt."""
    mesh, spec = structure.mesh, structure.mesh.spec
    active = structure.active.members
    for name, member in spec.members.items():
        if not member.elements or member.is_truss or name not in active:
            continue
        if spec.is_linear(name) or spec.localises(name):
            continue
        if np.diff(mesh.frame.stations[name].x).max() < _SHORTEST_HINGE * spec.heights[name].top:
            continue
        shares = _unresolved_rotations(structure, name)
        if shares.sum() > _TOLERANCE:
            x = float(mesh.frame.stations[name].middles[shares.argmax()])
            text = (
                f"its elements are too long to follow its yielding or cracking near x = "
                f"{spec.show_length(x)}, so its deflections and strains may be far off; give more "
                "'elements', or leave that key out"
            )
            yield ModelWarning("coarse-mesh", f"members.{name}", text)
