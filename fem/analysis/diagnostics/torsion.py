"""Warnings about torsion, which the analysis takes as elastic and without a limit."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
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

_TORSION = "elastic-torsion"


def _shear_limit(material: Material) -> tuple[float, str]:
    limits = material.limits()
    if isinstance(material, Concrete):
        # ft = 0 is a choice for bending, and does not say that any torque cracks it.
        strength = limits.cracking * material.initial_modulus or 0.3 * material.fc ** (2 / 3)
        return strength, "cracks; check its torsion by hand, and give a cracked 'torsion' constant"
    strength = limits.yielding * material.initial_modulus / math.sqrt(3)
    return strength, "yields; check its torsion by hand"


def _shear_stresses(structure: Structure, member: str) -> Floats:
    """Return the greatest torsional stress in each element and part."""
    patches, twisting = structure.patches, structure.mesh.internal_dofs.twisting[member]
    parts = [
        (g, rows) for owner, g, rows in patches.by_group if owner[:2] == (Role.TORSION, member)
    ]
    acts = np.array([patches.settings[rows.start, SHARE] for _, rows in parts])
    rates = np.column_stack([patches.strains(rows)[:, 0] for _, rows in parts]) / TORSION_RADIUS
    torques = patches.sections.response[parts[0][0].sections, AXIAL_FORCE] * TORSION_RADIUS
    # Twist that the torque does not account for is creep, which stresses nothing.
    crept = ((twisting.stiffness * rates) @ acts - torques) / (twisting.stiffness @ acts)
    stresses = np.einsum("ej,ejk->ek", (rates - crept[:, None]) * acts, twisting.stress)
    return np.asarray(np.abs(stresses) * acts)


def torsion_warnings(
    structure: Structure, stage: str, earlier: Iterable[str]
) -> Iterator[ModelWarning]:
    """Warn of materials that torsion would crack or yield.

    A material that the `earlier` warnings name is passed over, so that a grillage that is built in
    stages does not give hundreds.
    """
    warned = {w.place for w in earlier if isinstance(w, ModelWarning) and w.code == _TORSION}
    mesh, spec, active = structure.mesh, structure.mesh.spec, structure.active.members
    over: dict[str, list[tuple[float, str, float]]] = {}
    for name in (n for n in mesh.internal_dofs.twisting if n in active and not spec.is_linear(n)):
        stresses = _shear_stresses(structure, name)
        for part, in_part in zip(spec.section_of(name).parts, stresses.T, strict=True):
            if in_part.max() > _shear_limit(spec.materials[part.material])[0]:
                x = float(mesh.frame.stations[name].middles[in_part.argmax()])
                over.setdefault(part.material, []).append((float(in_part.max()), name, x))
    for material, places in over.items():
        stress, name, x = max(places)
        limit, effect = _shear_limit(spec.materials[material])
        shown = [spec.units.system.show(float(f"{s:.3g}"), units.STRESS) for s in (stress, limit)]
        if f"materials.{material}" not in warned:
            text = (
                f"torsion is taken as elastic and never fails, but stage '{stage}' leaves a "
                f"torsional stress of {shown[0]} in {name} at x = {spec.show_length(x)}, and at "
                f"{shown[1]} it {effect}"
            )
            yield ModelWarning(_TORSION, f"materials.{material}", text)


def part_built(spec: Spec, active: ActiveSet) -> list[str]:
    """Return the members of which some parts are active, but not all."""
    members, parts = active.members, active.parts
    sizes = {name: len(spec.section_of(name).parts) for name in spec.members if name in members}
    return [name for name in sizes if any((name, n) not in parts for n in range(sizes[name]))]


def part_built_warnings(
    structure: Structure, stage: Stage, events: list[Event]
) -> Iterator[ModelWarning]:
    """Warn where a stage has found, or sought, the load at which a bare girder buckles sideways."""
    spec = structure.mesh.spec
    names = part_built(spec, structure.active) if spec.is_spatial and structure.can_buckle else []
    buckled = [e.member for e in events if (e.stage, e.kind) == (stage.name, "instability")]
    if names and (buckled or stage.until):
        name = next((name for name in names if name in buckled), names[0])
        others = f" (and {len(names) - 1} more)" if len(names) > 1 else ""
        text = (
            f"only part of it stands in stage '{stage.name}', but it twists about the shear centre "
            "of its whole section, so the load at which it buckles sideways may be far too high or "
            "too low; for that, model the active parts alone"
        )
        yield ModelWarning("part-built-buckling", f"members.{name}{others}", text)
