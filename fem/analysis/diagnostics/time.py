"""Warnings about what happens, or does not, as days pass."""

import math
from collections.abc import Iterator

from ....core.diagnostics import ModelWarning
from ....core.kernel import Floats
from ....materials import Concrete
from ...model.stage import Stage
from ..records import SLIDING
from ..structure import Structure

# The strain, over that at the peak, at which the parabola reaches 0.45 fc (EN 1992-1-1, 3.1.4).
_LINEAR_CREEP = 1 - 0.55**0.5
_YOUNG_STRESS = 0.6  # of the strength at that age (EN 1992-1-1, 5.10.2.2)
_GREATEST_MISFIT = 0.02
_LONG_UNGROUTED = 90.0  # days


def long_steps(stage: Stage) -> ModelWarning:
    """Return the warning for a stage whose stated time steps are too long."""
    text = (
        f"stresses change too much within one of its {stage.steps} steps for creep to be followed "
        "closely; give more 'steps', or leave that key out"
    )
    return ModelWarning("long-time-steps", f"stage '{stage.name}'", text)


def creep_buckling(stage: Stage) -> ModelWarning:
    """Return the warning for a structure that is unstable with its long-term stiffness."""
    text = (
        "with the stiffness that creep leaves, the structure would buckle under these loads, and "
        "when it does depends on its imperfections; model those"
    )
    return ModelWarning("creep-buckling", f"stage '{stage.name}'", text)


def _active_concrete(structure: Structure) -> Iterator[tuple[str, Concrete, float, Floats]]:
    """Yield each group's place in the model, law, age and committed extreme-fibre strains."""
    patches, spec = structure.patches, structure.mesh.spec
    for number, rows in zip(patches.monitored, patches.extreme_fibres.of_group, strict=True):
        owner, material = patches.owners[number], patches.groups[number].material
        member, name, fibres = owner.name, owner.material, owner.fibres
        days = structure.creep.days_active((member, fibres.part)) if fibres else None
        if isinstance(material, Concrete) and fibres and days is not None:
            age = days + spec.age_of(member, spec.section_of(member).parts[fibres.part])
            yield f"materials.{name}", material, age, patches.extreme_fibres.readings[1, rows]


def young_concrete(structure: Structure, stage: Stage) -> Iterator[ModelWarning]:
    """Warn of young concrete that is highly stressed, since strength does not grow with age."""
    for place, concrete, age, strains in _active_concrete(structure):
        grown = math.exp(0.25 * (1 - math.sqrt(28 / age)))  # EN 1992-1-1, 3.1.2, class N cement
        if grown >= 0.95:
            continue
        stress = 1 - max(1 + strains.min() / concrete.strain_at_peak, 0.0) ** 2
        cracks = 0 < grown * concrete.limits().cracking < strains.max()
        if cracks or stress > _YOUNG_STRESS * grown:
            text = (
                f"it is given its 28-day strength in stage '{stage.name}', but is younger, and "
                "stressed enough for that to matter; check it at its own age"
            )
            yield ModelWarning("young-concrete", place, text)


def before_waiting(structure: Structure, stage: Stage) -> Iterator[ModelWarning]:
    """Yield the warnings that apply as the days of a stage begin to pass."""
    creep, spec = structure.creep, structure.mesh.spec
    for place, concrete, _, strains in _active_concrete(structure):
        if not concrete.is_ageing:
            text = "days pass, but it has no 'creep' or 'shrinkage'; add them"
            yield ModelWarning("concrete-without-creep", place, text)
        elif concrete.creeps and -strains.min() > _LINEAR_CREEP * concrete.strain_at_peak:
            text = (
                f"it holds more than 0.45 fc in stage '{stage.name}'; creep is taken as linear, "
                "and is understated above that"
            )
            yield ModelWarning("nonlinear-creep", place, text)
    yield from young_concrete(structure, stage)
    if not creep.matters and not any(isinstance(m, Concrete) for m in spec.materials.values()):
        text = "days pass, but no material creeps, shrinks or relaxes"
        yield ModelWarning("nothing-ages", f"stage '{stage.name}'", text)
    days_left = sum(later.days for later in spec.stages[spec.stages.index(stage) :])
    for aged in (aged for aged in creep.aged if creep.age_of(aged) == aged.first_age):
        place = f"materials.{structure.patches.owners[aged.group].material}"
        for key, text in (line.split(": ", 1) for line in aged.ageing.warnings()):
            yield ModelWarning("outside-model-range", f"{place}.{key}", text)
        misfit = aged.ageing.misfit(aged.first_age, days_left)
        if misfit > _GREATEST_MISFIT:
            text = (
                f"it is followed only within {misfit:.0%}; give a smoother table, that covers the "
                "whole analysis"
            )
            yield ModelWarning("creep-misfit", f"{place}.creep", text)
    for name, state in structure.tendon_states.items():
        awaits_grout = state == SLIDING and spec.tendons[name].type == "bonded"
        if awaits_grout and stage.days > _LONG_UNGROUTED:
            text = (
                "it is grouted only at the end of a stage, so it is unbonded for the "
                f"{stage.days:g} days of '{stage.name}'; let them pass in a later stage"
            )
            yield ModelWarning("long-ungrouted", f"tendons.{name}", text)
