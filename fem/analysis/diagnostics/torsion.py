"""Torsion is elastic and never fails, so its stress is watched from outside."""

import math
from collections.abc import Iterator

import numpy as np

from ....core import units
from ....core.kernel import Floats
from ....elements.beam_interpolation import TORSION_RADIUS
from ....materials import Concrete
from ....materials.fibre_loop import AXIAL_FORCE, SHARE
from ....materials.material import Material
from ...mesh.springs import Role
from ...model.spec import Spec
from ...model.stage import Stage
from ...model.timeline import ActiveSet
from ..records import Event
from ..structure import Structure


def _shear_limit(material: Material) -> tuple[float, str]:
    limits = material.limits()
    if isinstance(material, Concrete):
        # ft = 0 is a choice for bending, and does not say that any torque cracks it.
        strength = limits.cracking * material.initial_modulus or 0.3 * material.fc ** (2 / 3)
        return strength, "cracks; check its torsion by hand, and give a cracked 'torsion' constant"
    return limits.yielding * material.initial_modulus / math.sqrt(
        3
    ), "yields; check its torsion by hand"


def _shear_stresses(structure: Structure, member: str) -> Floats:
    """The greatest in each element and part."""
    patches, twisting = structure.patches, structure.mesh.internal_dofs.twisting[member]
    own = [
        (group.sections, rows)
        for owner, group, rows in zip(
            patches.owners, patches.groups, patches.sections.patches_of, strict=True
        )
        if owner.role == Role.TORSION and owner.name == member
    ]
    acts = np.array([patches.settings[rows.start, SHARE] for _, rows in own])
    rates = np.column_stack([patches.strains(rows)[:, 0] for _, rows in own]) / TORSION_RADIUS
    torques = patches.sections.response[own[0][0], AXIAL_FORCE] * TORSION_RADIUS
    # Twist that the torque does not account for is creep, which stresses nothing.
    crept = ((twisting.stiffness * rates) @ acts - torques) / (twisting.stiffness @ acts)
    stresses = np.einsum("ej,ejk->ek", (rates - crept[:, None]) * acts, twisting.stress)
    return np.asarray(np.abs(stresses) * acts)


def torsion_warnings(structure: Structure, stage: str, said: list[str]) -> Iterator[str]:
    """Once for each material, so that a grillage built in stages does not give hundreds."""
    mesh, spec, active = structure.mesh, structure.mesh.spec, structure.active.members
    over: dict[str, list[tuple[float, str, float]]] = {}
    for name in (n for n in mesh.internal_dofs.twisting if n in active and not spec.is_linear(n)):
        stresses = _shear_stresses(structure, name)
        for part, own in zip(spec.section_of(name).parts, stresses.T, strict=True):
            if own.max() > _shear_limit(spec.materials[part.material])[0]:
                x = float(mesh.frame.stations[name].middles[own.argmax()])
                over.setdefault(part.material, []).append((float(own.max()), name, x))
    for material, places in over.items():
        (stress, name, x), (limit, effect) = max(places), _shear_limit(spec.materials[material])
        shown = [spec.units.system.show(float(f"{s:.3g}"), units.STRESS) for s in (stress, limit)]
        opening = f"materials.{material}: torsion is taken as elastic and never fails"
        if not any(warning.startswith(opening) for warning in said):
            yield (
                f"{opening}, but stage '{stage}' leaves a torsional stress of {shown[0]} in {name} "
                f"at x = {spec.show_length(x)}, and at {shown[1]} it {effect}"
            )


def part_built(spec: Spec, active: ActiveSet) -> list[str]:
    """The members of which some parts stand, but not all."""
    members = active.members
    return [
        name
        for name in spec.members
        if name in members
        and any((name, n) not in active.parts for n in range(len(spec.section_of(name).parts)))
    ]


def part_built_warnings(structure: Structure, stage: Stage, events: list[Event]) -> Iterator[str]:
    """Where a stage has found, or sought, the load at which a bare girder buckles sideways."""
    spec = structure.mesh.spec
    if not (spec.is_spatial and structure.can_buckle):
        return
    buckled = [e.member for e in events if (e.stage, e.kind) == (stage.name, "instability")]
    if (buckled or stage.until) and (names := part_built(spec, structure.active)):
        name = next((name for name in names if name in buckled), names[0])
        others = f" (and {len(names) - 1} more)" if len(names) > 1 else ""
        yield (
            f"members.{name}{others}: only part of it stands in stage '{stage.name}', but it "
            "twists about the shear centre of its whole section, so the load at which it buckles "
            "sideways may be far too high or too low; for that, model the standing parts alone"
        )
