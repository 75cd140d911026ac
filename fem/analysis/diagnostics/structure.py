"""Warnings: where a number can be computed, but should not be trusted without a second look."""

from collections.abc import Iterable, Iterator

import numpy as np

from ....elements.limit_states import CRUSHING, SOFTENING, STRAIN
from ....elements.sections import area_moments
from ....materials.fibre_loop import AXIAL_FORCE, SHARE
from ...mesh.cutting import cut_shape
from ...mesh.fibres import bending_stiffness
from ...mesh.mesh import Mesh
from ...mesh.springs import Role
from ...mesh.stations import place_stations
from ...model.stage import Stage
from ..events import LocatedEvent
from ..records import Event
from ..structure import Structure

_BAR_STRAIN, _STRAND_STRAIN = 0.05, 0.035  # what EN 1992-1-1 asks of class B bars, and of strand
_CRUSHED = 0.99  # of the crushing strain
_CLEAR = 1e-6  # the strain of a spring that has plainly moved


def _strain_warnings(structure: Structure) -> Iterator[str]:
    patches = structure.patches
    for number, strain in zip(
        patches.monitored, patches.extreme_fibres.greatest_strains(), strict=True
    ):
        owner, material = patches.owners[number], patches.groups[number].material
        usual = _BAR_STRAIN if owner.fibres else _STRAND_STRAIN
        if material.rupture_is_assumed and strain > usual:
            yield (
                f"materials.{owner.material}: its strain passes {usual:.1%}, at which some steels "
                f"break; give 'eps_u' if this one breaks before {material.limits().rupture:.0%}"
            )


def _bowing_warnings(structure: Structure) -> Iterator[str]:
    """An element is straight between its nodes, so its own bowing under thrust is left out."""
    mesh, transformation = structure.mesh, structure.beams.transformation
    active = structure.active.members
    thrust = -transformation.basic_force[:, 0].copy()
    if structure.pieces:
        for name, layout in mesh.tendons.items():
            if len(layout.hosts):
                thrust[layout.hosts] -= structure.pieces.transformation.basic_force[
                    mesh.pieces[name], 0
                ]
    for name, own in mesh.frame.elements.items():
        member = mesh.spec.members[name]
        if (
            (member.elements or mesh.spec.localises(name))
            and not member.is_truss
            and name in active
        ):
            bending = bending_stiffness(mesh.spec, mesh.fibres[name]).min()
            turned = np.abs(transformation.basic[own, 1 : mesh.frame.space.size]).max()
            if (
                np.abs(thrust[own] * transformation.lengths[own] ** 2).max() > 0.12 * bending
                or turned > 0.15
            ):
                yield (
                    f"members.{name}: its elements are too long to follow large displacements "
                    "within 1%; give more 'elements'"
                )


def _strut_warnings(structure: Structure) -> Iterator[str]:
    spec, forces = structure.mesh.spec, structure.beams.transformation.basic_force
    for name, own in structure.mesh.frame.elements.items():
        if spec.members[name].is_truss and (thrust := -forces[own.start, 0]) > 0:
            matrix = np.zeros((1 + spec.space.planes,) * 2)
            for part in spec.section_of(name).parts:
                heights, asides, areas = cut_shape(part, True, spec.is_spatial)
                own_moments = area_moments(areas, heights, asides if spec.is_spatial else None)
                matrix += spec.materials[part.material].initial_modulus * own_moments
            about_centroid = matrix[1:, 1:] - np.outer(matrix[0, 1:], matrix[0, 1:]) / matrix[0, 0]
            bending = np.linalg.eigvalsh(about_centroid)[0]
            if 1e-9 * matrix.trace() < np.pi**2 * bending < thrust * spec.members[name].length ** 2:
                yield (
                    f"members.{name}: this truss carries more than its Euler load, and a truss "
                    "cannot buckle; make it a beam with hinges"
                )


def _band_warnings(structure: Structure) -> Iterator[str]:
    """Under bending, concrete softens in many sections before the load peaks, and each of them
    spends the whole fracture energy. The shorter they are, the tougher the member seems."""
    patches, spec = structure.patches, structure.mesh.spec
    for limit_state in (
        limit_state
        for limit_state in structure.localising
        if patches.extreme_fibres.ratios[limit_state] > 1
    ):
        group, patch, corner = patches.extreme_fibres.highest(limit_state)
        owner, number = patches.owners[patches.monitored[group]], patches.monitored[group]
        if owner.role != Role.MEMBER or not spec.localises(owner.name):
            continue
        axial, *curvatures = patches.strains(patches.sections.patches_of[number])[patch]
        band = float(np.diff(owner.ends[patch // 3])[0] * spec.band_shares(owner.name).min())
        depth = spec.levels[owner.name].top
        shortest = depth / (5 if spec.members[owner.name].elements else 8)
        if abs(corner[: len(curvatures)] @ curvatures) <= 0.1 * abs(axial):
            continue
        if band >= shortest and limit_state != SOFTENING and not spec.is_reinforced(owner.name):
            yield (
                f"members.{owner.name}: it has no bars, so its strength in bending rests on how "
                "its crack opens, which the mesh can change by a fifth; compare other 'elements', "
                "or give the concrete a 'band_width'"
            )
        elif band < shortest:
            yield (
                f"members.{owner.name}: it softens in bending in sections that stand for "
                f"{spec.show_length(band)}, where a real band is about half the depth, so its peak "
                "and ductility may be overstated; compare fewer 'elements', or give the concrete "
                "a 'band_width'"
            )


def _crushing_warnings(structure: Structure) -> Iterator[str]:
    """A displacement-based element's strain is carried on in a straight line to its ends. Beside
    a hinge, that line can reach crushing at one end from a crack at the other."""
    patches = structure.patches
    group, patch, corner = patches.extreme_fibres.highest(CRUSHING)
    number, first = patches.monitored[group], patch - patch % 3
    owner, material = patches.owners[number], patches.groups[number].material
    if owner.role != Role.MEMBER or structure.mesh.spec.is_force_based(owner.name):
        return
    sections = patches.strains(patches.sections.patches_of[number])[first : first + 3]
    strains = sections[:, 0] - sections[:, 1:] @ corner[: sections.shape[1] - 1]
    if -strains.min() < material.limits().crushing / 2 and strains.max() > 0:
        yield (
            f"members.{owner.name}: it crushes at the end of an element whose own sections are far "
            'from that, so its strength may be much understated; use formulation = "force"'
        )


def _contact_warnings(structure: Structure) -> Iterator[str]:
    """Secondary effects are those of a linear frame, in which nothing lifts off."""
    patches = structure.patches
    for owner, group, own in zip(
        patches.owners, patches.groups, patches.sections.patches_of, strict=True
    ):
        if (
            owner.role not in (Role.FOUNDATION, Role.SUPPORT, Role.LINK)
            or not patches.settings[own.start, SHARE]
        ):
            continue
        moved = np.abs(patches.strains(own)[:, 0]) > _CLEAR
        if (moved & (patches.sections.response[group.sections, AXIAL_FORCE] == 0)).any():
            table = "members" if owner.role == Role.FOUNDATION else "supports"
            yield (
                f"{table}.{owner.name}: it is out of contact, but the '_secondary' and "
                "'_prestress' forces take it as held; read 'N', 'Vz' and 'My', which are right"
            )


def state_warnings(structure: Structure, stage: str) -> Iterator[str]:
    """For the structure as it stands at the end of a stage."""
    mesh, levels = structure.mesh, structure.patches.extreme_fibres.ratios
    if levels[STRAIN] > _STRAND_STRAIN:
        yield from _strain_warnings(structure)
    if structure.can_buckle:
        yield from _bowing_warnings(structure)
    elif mesh.frame.greatest_turn(structure.displacement) > 0.1:
        yield 'rotations pass 0.1 rad, too much for geometry = "small"; use "large"'
    if levels[CRUSHING] > _CRUSHED:
        yield from _crushing_warnings(structure)
    yield from _strut_warnings(structure)
    yield from _band_warnings(structure)
    if structure.pieces:
        yield from _contact_warnings(structure)
    yield from slack_warnings(structure, f"at the end of stage '{stage}'")


def early_weight(stage: Stage) -> list[str]:
    """For a structure that is harmed as the stage's first tendons take its weight."""
    if len(stage.stress) < 2:
        return []
    first = ", ".join(f"'{jacking.tendon}'" for jacking in stage.stress[0])
    return [
        f"stage '{stage.name}': the whole weight comes on with {first}, and the structure cracks, "
        "yields or fails before the next tendon is stressed; if falsework carries it until then, "
        "stress them together, as stress = [[…]], or add 'compression_only' supports"
    ]


def ungrouted_warnings(stage: Stage, tendons: Iterable[str], events: list[Event]) -> Iterator[str]:
    """Bond makes little difference until the concrete cracks."""
    cracks = [event for event in events if event.kind == "cracking"]
    if stage.until == "failure":
        when = "when the structure fails"
    elif stage.loads and any(
        stage.until or (crack.stage == stage.name and crack.load_factor) for crack in cracks
    ):
        when = f"as stage '{stage.name}' loads the cracked structure"
    else:
        return
    for name in tendons:
        yield (
            f"tendons.{name}: it is not yet grouted {when}, so it acts as unbonded; stress and "
            "grout it in an earlier stage"
        )


def slack_warnings(structure: Structure, when: str) -> Iterator[str]:
    for name, own in structure.mesh.pieces.items():
        if structure.pieces and structure.pieces.slack[own].any():
            yield f"tendons.{name}: it is slack {when}"


def failure_warnings(mesh: Mesh, event: LocatedEvent) -> Iterator[str]:
    if event.member is None or mesh.spec.members[event.member].is_truss:
        return
    yield from _coarse_mesh_warnings(mesh, event.member, event.x)
    if event.kind != "rupture":
        return
    material = mesh.spec.materials[event.material]
    if material.flows_freely and not material.rupture_is_assumed:
        yield (
            f"materials.{event.material}: without hardening, its strain gathers in one element, "
            "so the mesh decides when it ruptures; give it 'hardening'"
        )


def peak_warnings(stage: str, peak: float, last: float, events: list[Event]) -> Iterator[str]:
    own = {event.kind: event.load_factor for event in reversed(events) if event.stage == stage}
    strongest_yield = max(own.get("yielding", 0.0), own.get("tendon yielding", 0.0))
    if (
        any(event.kind == "cracking" for event in events)  # perhaps first in an earlier stage
        and not own.keys() & {"fracture", "concrete softening"}
        and peak > 1.1 * max(last, strongest_yield)
    ):
        yield (
            f"stage '{stage}': the load is greatest at cracking and falls after it, so the peak "
            "rests on the concrete's tensile strength and on the mesh; ft = 0 gives the strength "
            "of the cracked member"
        )


def _coarse_mesh_warnings(mesh: Mesh, member: str, x: float) -> Iterator[str]:
    """Strain gathers where a member fails, and long elements then overstate its strength."""
    spec, stations = mesh.spec, mesh.frame.stations[member]
    if not spec.members[member].elements or spec.is_linear(member) or spec.localises(member):
        return
    default = place_stations(spec, member, mesh.key_points[member], elements=None)
    sizes = [
        max(float(np.diff(own.x)[own.locate(np.array([x]), side)[0][0]]) for side in (True, False))
        for own in (stations, default)
    ]
    if sizes[0] > 4 * sizes[1]:
        yield (
            f"members.{member}: it is {sizes[0] / sizes[1]:.0f} times coarser than the default "
            f"mesh at x = {spec.show_length(x)}, where it is strained most, so its strength may "
            "be overstated; give more 'elements', or leave that key out"
        )
