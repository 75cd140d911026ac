"""Warnings about what happens, or does not, as days pass."""

import math
from collections.abc import Iterator

from ....materials import Concrete
from ...model.stage import Stage
from ..records import SLIDING
from ..structure import Structure

# The strain, over that at the peak, at which the parabola reaches 0.45 fc (EN 1992-1-1, 3.1.4).
_LINEAR_CREEP = 1 - 0.55**0.5
_YOUNG_STRESS = 0.6  # of the strength at that age (EN 1992-1-1, 5.10.2.2)
_GREATEST_MISFIT = 0.02
_LONG_UNGROUTED = 90.0  # days


def long_steps(stage: Stage) -> str:
    return (
        f"stage '{stage.name}': stresses change too much within one of its {stage.steps} steps for "
        "creep to be followed closely; give more 'steps', or leave that key out"
    )


def creep_buckling(stage: Stage) -> str:
    return (
        f"stage '{stage.name}': with the stiffness that creep leaves, the structure would buckle "
        "under these loads, and when it does depends on its imperfections; model those"
    )


def young_concrete(structure: Structure, stage: Stage) -> Iterator[str]:
    """Strength does not grow in the analysis, so young concrete is too strong there."""
    patches, spec = structure.patches, structure.mesh.spec
    for number, own in zip(patches.monitored, patches.extreme_fibres.of_group, strict=True):
        (_, member, name, *_, fibres), material = patches.owners[number], patches.groups[number][0]
        days = structure.creep.days_standing((member, fibres.part)) if fibres else None
        if not (isinstance(material, Concrete) and fibres and days is not None):
            continue
        age = days + spec.age_of(member, spec.section_of(member).parts[fibres.part])
        grown = math.exp(0.25 * (1 - math.sqrt(28 / age)))  # EN 1992-1-1, 3.1.2, class N cement
        strains = patches.extreme_fibres.readings[1, own]  # as committed
        least, greatest = strains.min(), strains.max()
        stress = 1 - max(1 + least / material.strain_at_peak, 0.0) ** 2
        cracks = 0 < grown * material.limits().cracking < greatest
        if grown < 0.95 and (cracks or stress > _YOUNG_STRESS * grown):
            yield (
                f"materials.{name}: it is given its 28-day strength in stage '{stage.name}', but "
                "is younger, and stressed enough for that to matter; check it at its own age"
            )


def _concrete_warnings(structure: Structure, stage: Stage) -> Iterator[str]:
    patches, parts = structure.patches, structure.active.parts
    for number, strain in zip(
        patches.monitored, patches.extreme_fibres.least_strains(), strict=True
    ):
        owner, material = patches.owners[number], patches.groups[number].material
        if not (
            isinstance(material, Concrete)
            and owner.fibres
            and (owner.name, owner.fibres.part) in parts
        ):
            continue
        if not material.is_ageing:
            yield (
                f"materials.{owner.material}: days pass, but it has no 'creep' or 'shrinkage'; add "
                "them"
            )
        elif material.creeps and -strain > _LINEAR_CREEP * material.strain_at_peak:
            yield (
                f"materials.{owner.material}: it holds more than 0.45 fc in stage '{stage.name}'; "
                "creep is taken as linear, and is understated above that"
            )


def before_waiting(structure: Structure, stage: Stage) -> Iterator[str]:
    creep, spec = structure.creep, structure.mesh.spec
    yield from _concrete_warnings(structure, stage)
    yield from young_concrete(structure, stage)
    if not creep.matters and not any(isinstance(m, Concrete) for m in spec.materials.values()):
        yield f"stage '{stage.name}': days pass, but no material creeps, shrinks or relaxes"
    days_left = sum(later.days for later in spec.stages[spec.stages.index(stage) :])
    for aged in creep.aged:
        if creep.age_of(aged) == aged.first_age:
            name = structure.patches.owners[aged.group].material
            yield from (f"materials.{name}.{text}" for text in aged.ageing.warnings())
            if (misfit := aged.ageing.misfit(aged.first_age, days_left)) > _GREATEST_MISFIT:
                yield (
                    f"materials.{name}.creep: it is followed only within {misfit:.0%}; give a "
                    "smoother table, that covers the whole analysis"
                )
    for name, state in structure.tendon_states.items():
        if (
            state == SLIDING
            and spec.tendons[name].type == "bonded"
            and stage.days > _LONG_UNGROUTED
        ):
            yield (
                f"tendons.{name}: it is grouted only at the end of a stage, so it is unbonded for "
                f"the {stage.days:g} days of '{stage.name}'; let them pass in a later stage"
            )
