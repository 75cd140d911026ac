"""Warnings: where a number can be computed, but should not be trusted without a second look."""

from collections.abc import Iterable, Iterator

import numpy as np

from ....core.diagnostics import ModelWarning
from ....elements import limit_states
from ....elements.sections import area_moments, levers
from ....materials.fibre_loop import AXIAL_FORCE, SHARE
from ...mesh.fibres import bending_stiffness, cut_shape
from ...mesh.mesh import Mesh
from ...mesh.springs import Role
from ...mesh.stations import place_stations
from ...model.stage import Stage
from ..bond import StrandPoints, strand_ends
from ..events import LocatedEvent
from ..records import Event
from ..structure import Structure
from .bearings import pulling_bearings
from .hinges import is_end_crack
from .resolution import resolution_warnings

_CRUSHED = 0.99  # of the crushing strain
_USUAL_TRANSFER = 60 * 12.7  # mm, for half-inch strand
_CLEAR = 1e-6  # the strain of a spring that has plainly moved
_BEARINGS = {Role.FOUNDATION: "members", Role.SUPPORT: "supports", Role.LINK: "supports"}


def _strain_warnings(structure: Structure) -> Iterator[ModelWarning]:
    patches = structure.patches
    strains = patches.extreme_fibres.greatest_strains()
    for number, strain in zip(patches.monitored, strains, strict=True):
        owner, material = patches.owners[number], patches.groups[number].material
        usual = limit_states.USUAL_BAR_STRAIN if owner.fibres else limit_states.USUAL_STRAND_STRAIN
        if material.rupture_is_assumed and strain > usual:
            text = (
                f"its strain passes {usual:.1%}, at which some steels break; give 'eps_u' if this "
                f"one breaks before {material.limits().rupture:.0%}"
            )
            yield ModelWarning("assumed-rupture", f"materials.{owner.material}", text)


def _bowing_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """An element is straight between its nodes, so its bowing under thrust is left out."""
    mesh, beams = structure.mesh, structure.beams.transformation
    thrust = -beams.basic_force[:, 0]
    for name, layout in mesh.tendons.items():
        if structure.pieces and len(layout.hosts):
            tensions = structure.pieces.transformation.basic_force[:, 0]
            thrust[layout.hosts] -= tensions[mesh.pieces[name]]
    active = structure.active.members
    text = "its elements are too long to follow large displacements within 1%; give more 'elements'"
    for name, rows in mesh.frame.elements.items():
        member = mesh.spec.members[name]
        if member.is_truss or name not in active:
            continue
        if member.elements or mesh.spec.localises(name):
            bending = bending_stiffness(mesh.spec, mesh.fibres[name]).min()
            bows = np.abs(thrust[rows] * beams.lengths[rows] ** 2).max() > 0.12 * bending
            if bows or np.abs(beams.basic[rows, 1 : mesh.frame.space.size]).max() > 0.15:
                yield ModelWarning("long-elements", f"members.{name}", text)


def _strut_warnings(structure: Structure) -> Iterator[ModelWarning]:
    spec = structure.mesh.spec
    for name, rows in structure.mesh.frame.elements.items():
        thrust = -structure.beams.transformation.basic_force[rows.start, 0]
        if not (spec.members[name].is_truss and thrust > 0):
            continue
        matrix = np.zeros((1 + spec.space.planes,) * 2)
        for part in spec.section_of(name).parts:
            heights, asides, areas = cut_shape(part, True, spec.is_spatial)
            moments = area_moments(areas, heights, asides if spec.is_spatial else None)
            matrix += spec.materials[part.material].initial_modulus * moments
        about_centroid = matrix[1:, 1:] - np.outer(matrix[0, 1:], matrix[0, 1:]) / matrix[0, 0]
        bending = np.linalg.eigvalsh(about_centroid)[0]
        if 1e-9 * matrix.trace() < np.pi**2 * bending < thrust * spec.members[name].length ** 2:
            text = (
                "this truss carries more than its Euler load, and a truss cannot buckle; make it a "
                "beam with hinges"
            )
            yield ModelWarning("truss-buckling", f"members.{name}", text)


def _band_warnings(structure: Structure, limit_state: int) -> Iterator[ModelWarning]:
    """Under bending, concrete softens in many sections before the load peaks, and each of them
    spends the whole fracture energy. The shorter they are, the tougher the member seems."""
    spec = structure.mesh.spec
    (role, name, _, ends, *_), _, rows, patch, corner = structure.patches.governing(limit_state)
    axial, *curvatures = structure.patches.strains(rows)[patch]
    bends = abs(corner[: len(curvatures)] @ curvatures) > 0.1 * abs(axial)
    if not (bends and role == Role.MEMBER and spec.localises(name)):
        return
    band = float(np.diff(ends[patch // 3])[0] * spec.band_shares(name).min())
    if band < spec.heights[name].top / (5 if spec.members[name].elements else 8):
        text = (
            f"it softens in bending in sections that stand for {spec.show_length(band)}, where a "
            "real band is about half the depth, so its peak and ductility may be overstated; "
            "compare fewer 'elements', or give the concrete a 'band_width'"
        )
        yield ModelWarning("short-band", f"members.{name}", text)
    elif limit_state != limit_states.SOFTENING and not spec.is_reinforced(name):
        text = (
            "it has no bars, so its strength in bending rests on how its crack opens, which the "
            "mesh can change by a fifth; compare other 'elements', or give the concrete a "
            "'band_width'"
        )
        yield ModelWarning("unreinforced-bending", f"members.{name}", text)


def _crushing_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """A displacement-based element's strain is extrapolated in a straight line to its ends. Beside
    a hinge, that line can reach crushing at one end from a crack at the other."""
    owner, material, rows, patch, corner = structure.patches.governing(limit_states.CRUSHING)
    if owner.role != Role.MEMBER or structure.mesh.spec.is_force_based(owner.name):
        return
    sections = structure.patches.strains(rows)[patch - patch % 3 :][:3]
    strains = sections @ levers(corner[:1], corner[1:])[0, : sections.shape[1]]
    if -strains.min() < material.limits().crushing / 2 and strains.max() > 0:
        text = (
            "it crushes at the end of an element whose own sections are far from that, so its "
            'strength may be much understated; use formulation = "force"'
        )
        yield ModelWarning("extrapolated-crushing", f"members.{owner.name}", text)


def _end_crack_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """Warn of a failure in a crack that no bar crosses, whose length is an assumption."""
    patches = structure.patches
    for limit_state in limit_states.LIMITS:
        if patches.extreme_fibres.ratios[limit_state] > _CRUSHED:
            fibre = patches.governing(limit_state)
            x = fibre.owner.position(fibre.patch)
            if fibre.owner.fibres and is_end_crack(structure, fibre.owner.name, x):
                text = (
                    f"it fails at x = {structure.mesh.spec.show_length(x)} in one open crack, near "
                    "a strand's end and with no bars across it; the strain there is judged over a "
                    "quarter of the depth on each side, which decides its deflection at failure; "
                    "add any bars that cross it"
                )
                yield ModelWarning("end-crack", f"members.{fibre.owner.name}", text)


def _anchorage_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """A strand without a transfer length is anchored at once, as no real one is."""
    mesh, patches = structure.mesh, structure.patches
    for name, tendon in mesh.spec.tendons.items():
        if tendon.type != "pretensioned" or tendon.transfer_length:
            continue
        strand = strand_ends(mesh, patches, name, _USUAL_TRANSFER)
        if len(strand.points) and patches.settings[patches.of_tendon[name], SHARE].any():
            points = StrandPoints(patches, [strand])
            limits = points.slip_strains(points.strains_at_cracking())
            if (patches.strains(points.patches)[:, 0] > limits).any():
                text = (
                    "the concrete cracks near its end, where it carries more than bond usually "
                    "anchors; give its 'transfer_length', so that it can slip"
                )
                yield ModelWarning("no-transfer-length", f"tendons.{name}", text)


def _contact_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """Secondary effects are those of a linear frame, in which nothing lifts off."""
    patches = structure.patches
    for owner, group, rows in patches.by_group:
        if owner.role in _BEARINGS and patches.settings[rows.start, SHARE]:
            moved = np.abs(patches.strains(rows)[:, 0]) > _CLEAR
            if (moved & (patches.sections.response[group.sections, AXIAL_FORCE] == 0)).any():
                text = (
                    "it is out of contact, but the '_secondary' and '_prestress' forces take it as "
                    "held; read 'N', 'Vz' and 'My', which are right"
                )
                yield ModelWarning("out-of-contact", f"{_BEARINGS[owner.role]}.{owner.name}", text)


def state_warnings(structure: Structure, stage: str) -> Iterator[ModelWarning]:
    """Yield the warnings about strains, displacements and contact at the end of a stage."""
    ratios = structure.patches.extreme_fibres.ratios
    if ratios[limit_states.STRAIN] > limit_states.USUAL_STRAND_STRAIN:
        yield from _strain_warnings(structure)
    if structure.can_buckle:
        yield from _bowing_warnings(structure)
    elif structure.mesh.frame.greatest_turn(structure.displacement) > 0.1:
        text = 'rotations pass 0.1 rad, too much for geometry = "small"; use "large"'
        yield ModelWarning("large-rotations", "", text)
    if ratios[limit_states.CRUSHING] > _CRUSHED:
        yield from _crushing_warnings(structure)
    yield from _strut_warnings(structure)
    yield from pulling_bearings(structure, stage)
    stages = structure.mesh.spec.stages
    if not any(s.name == stage and s.until == "failure" for s in stages):  # that has its own check
        yield from resolution_warnings(structure)
    for limit_state in structure.localising:
        if ratios[limit_state] > 1:
            yield from _band_warnings(structure, limit_state)
    if structure.pieces:
        yield from _contact_warnings(structure)
        if max(ratios[limit_states.BOTTOM_CRACKING], ratios[limit_states.TOP_CRACKING]) > 1:
            yield from _anchorage_warnings(structure)
    if structure.end_cracks:
        yield from _end_crack_warnings(structure)
    yield from slack_warnings(structure, f"at the end of stage '{stage}'")


def early_weight(stage: Stage) -> list[ModelWarning]:
    """Return the warning for a structure that is damaged as its first tendons lift its weight."""
    if len(stage.stress) < 2:
        return []
    first = ", ".join(f"'{jacking.tendon}'" for jacking in stage.stress[0])
    text = (
        f"the whole weight comes on with {first}, and the structure cracks, yields or fails before "
        "the next tendon is stressed; if falsework carries it until then, stress them together, as "
        "stress = [[…]], or add 'compression_only' supports"
    )
    return [ModelWarning("early-weight", f"stage '{stage.name}'", text)]


def ungrouted_warnings(
    stage: Stage, tendons: Iterable[str], events: list[Event]
) -> list[ModelWarning]:
    """Warn of tendons that still await grout. Bond makes little difference until cracking."""
    cracks = [event for event in events if event.kind == "cracking"]
    under_load = any(crack.stage == stage.name and crack.load_factor for crack in cracks)
    if stage.until == "failure":
        when = "when the structure fails"
    elif stage.loads and (under_load or (cracks and stage.until)):
        when = f"as stage '{stage.name}' loads the cracked structure"
    else:
        return []
    text = (
        f"it is not yet grouted {when}, so it acts as unbonded; stress and grout it in an earlier "
        "stage"
    )
    return [ModelWarning("ungrouted-tendon", f"tendons.{name}", text) for name in tendons]


def slack_warnings(structure: Structure, when: str) -> Iterator[ModelWarning]:
    """Warn of each tendon that is slack now. `when` ends the sentence."""
    for name, rows in structure.mesh.pieces.items():
        if structure.pieces and structure.pieces.slack[rows].any():
            yield ModelWarning("slack-tendon", f"tendons.{name}", f"it is slack {when}")


def failure_warnings(mesh: Mesh, event: LocatedEvent) -> Iterator[ModelWarning]:
    """Warn where the mesh has a say in the failure that ended a stage."""
    if event.member is None or mesh.spec.members[event.member].is_truss:
        return
    yield from _coarse_mesh_warnings(mesh, event.member, event.x)
    material = mesh.spec.materials[event.material] if event.kind == "rupture" else None
    if material and material.flows_freely and not material.rupture_is_assumed:
        text = (
            "without hardening, its strain gathers in one element, so the mesh decides when it "
            "ruptures; give it 'hardening'"
        )
        yield ModelWarning("rupture-without-hardening", f"materials.{event.material}", text)


def peak_warnings(
    stage: str, peak: float, last: float, events: list[Event]
) -> Iterator[ModelWarning]:
    """Warn if cracking gave the peak load factor of a stage, which ended at the factor `last`."""
    factors = {event.kind: event.load_factor for event in reversed(events) if event.stage == stage}
    at_yield = max(factors.get("yielding", 0.0), factors.get("tendon yielding", 0.0))
    cracked = any(event.kind == "cracking" for event in events)  # perhaps in an earlier stage
    softened = factors.keys() & {"fracture", "concrete softening"}
    if cracked and not softened and peak > 1.1 * max(last, at_yield):
        text = (
            "the load is greatest at cracking and falls after it, so the peak rests on the "
            "concrete's tensile strength and on the mesh; ft = 0 gives the strength of the cracked "
            "member"
        )
        yield ModelWarning("peak-at-cracking", f"stage '{stage}'", text)


def _coarse_mesh_warnings(mesh: Mesh, member: str, x: float) -> Iterator[ModelWarning]:
    """Strain gathers where a member fails, and long elements then overstate its strength."""
    spec = mesh.spec
    if not spec.members[member].elements or spec.is_linear(member) or spec.localises(member):
        return
    default = place_stations(spec, member, mesh.key_points[member], elements=None)
    size, usual = (
        np.diff(stations.x)[stations.locate(np.array([x, x]), np.array([True, False]))[0]].max()
        for stations in (mesh.frame.stations[member], default)
    )
    if size > 4 * usual:
        text = (
            f"it is {size / usual:.0f} times coarser than the default mesh at x = "
            f"{spec.show_length(x)}, where it is strained most, so its strength may be overstated; "
            "give more 'elements', or leave that key out"
        )
        yield ModelWarning("coarse-mesh", f"members.{member}", text)
