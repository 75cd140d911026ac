"""Time, and what it does to every fibre: creep, shrinkage and relaxation."""

from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats, Ints
from ...elements.extreme_fibre_kernels import FAR
from ...materials.creeping import OFFSET, SCALE, CreepMemory, Run
from ...materials.fibre_loop import AXIAL_FORCE, FIRST_STATE, FREE_AXIAL, SHARE
from ...materials.viscous import Ageing, ageing_of
from ..mesh.springs import Role
from ..model.spec import Spec
from ..model.timeline import ActiveSet, Part
from .patches import Patches


class _Aged(NamedTuple):
    group: int
    part: Part
    first_age: float
    ageing: Ageing
    shrinks: bool


class _Creeping(NamedTuple):
    """The fibres of one creeping law."""

    memory: CreepMemory
    aged: list[_Aged]
    extreme_fibres: Ints
    faces: Ints  # for each gauge, the fibres at the faces of its two patches


class CreepIntegrator:
    """`look_ahead` sets up a step, as often as it is tried; `commit` follows the fibres' own.

    `gauges` are those on creeping fibres.
    """

    def __init__(self, spec: Spec, patches: Patches) -> None:
        self._patches, self._sections = patches, patches.sections
        self.time = self._days = 0.0  # the analysis sets the time, so that no round-off gathers
        self.aged: list[_Aged] = []
        for number, (owner, group) in enumerate(zip(patches.owners, patches.groups, strict=True)):
            if owner.fibres and group.material.is_ageing:
                shape, material = (
                    spec.typical_shape(owner.name, owner.fibres.part),
                    spec.materials[owner.material],
                )
                ageing, part = (
                    ageing_of(material, shape.notional_size),
                    (owner.name, owner.fibres.part),
                )
                shrinks = owner.role != Role.TORSION and ageing.material.shrinkage is not None
                self.aged.append(
                    _Aged(number, part, spec.age_of(owner.name, shape), ageing, shrinks)
                )
        laws: dict[int, list[_Aged]] = {}
        for aged in self.aged:
            if aged.ageing.material.creeps:
                laws.setdefault(self._sections.state_of[aged.group][0], []).append(aged)
        self._creeping = [self._gather(law, aged) for law, aged in laws.items()]
        self.creeps = bool(self._creeping)
        self.extreme_fibres = [
            gauge for each in self._creeping for gauge in each.extreme_fibres.tolist()
        ]
        self._relaxing = {
            number: group.material.relaxation_strength()
            for number, (owner, group) in enumerate(
                zip(patches.owners, patches.groups, strict=True)
            )
            if owner.role == Role.TENDON and group.material.relaxation
        }
        self.born: dict[Part, float] = {}
        # By patch: the free strain that the step on trial adds, a tendon's stress before it,
        # and what that has lost so far.
        self.losses = np.zeros((3, len(patches.settings)))
        self._gained, self._stress, self._relaxed = self.losses
        self.change_of_stress = 0.0
        self.matters = bool(self.aged or self._relaxing)

    def _gather(self, law: int, aged: list[_Aged]) -> _Creeping:
        sections, runs, extreme_fibres, faces = self._sections, [], [], []
        most = self._patches.extreme_fibres.creep.shape[-1]
        for group, _, _, ageing, _ in aged:
            units = len(ageing.retardation_times)
            runs.append(Run(sections.state_of[group][1], units, ageing.material.initial_modulus))
            if group in self._patches.monitored:
                own = self._patches.extreme_fibres.of_group[self._patches.monitored.index(group)]
                firsts = sections.patches[
                    self._patches.extreme_fibres.table[own, : FAR + 1], FIRST_STATE
                ]
                extreme_fibres.append(np.arange(own.start, own.stop))
                corners = self._patches.owners[group].fibres.corners.shape[-2]
                faces.append(firsts[..., None] + np.arange(most) % corners)
        memory = CreepMemory(sections.states[law], runs)
        none = np.empty((0, 2, most), dtype=np.int64)
        return _Creeping(
            memory,
            aged,
            np.concatenate([none[:, 0, 0], *extreme_fibres]),
            np.concatenate([none, *faces]),
        )

    def note_births(self, active: ActiveSet) -> None:
        self.born = {part: self.born.get(part, self.time) for part in active.parts}
        self.look_ahead(0.0)

    def age_of(self, aged: _Aged) -> float | None:
        """None unless it stands."""
        days = self.days_standing(aged.part)
        return None if days is None else aged.first_age + days

    def days_standing(self, part: Part) -> float | None:
        return self.time - self.born[part] if part in self.born else None

    def note_stresses(self) -> None:
        """Of the committed state, before the trials of a step in which time passes."""
        for number in self._relaxing:
            group, own = self._patches.groups[number], self._sections.patches_of[number]
            area = group.areas[0] * np.maximum(self._patches.settings[own, SHARE], 1e-12)
            self._stress[own] = self._sections.response[group.sections, AXIAL_FORCE] / area

    def look_ahead(self, days: float) -> None:
        if days or self._days:
            free = self._patches.settings[:, FREE_AXIAL]
            free -= self._gained
            self._gained[:] = self._free_strains(days)
            free += self._gained
        self._days = days
        for memory, own, extreme_fibres, faces in self._creeping:
            ages = [self.age_of(aged) for aged in own]
            memory.foresee(
                [
                    aged.ageing.creep_step(age or aged.first_age, days if age else 0.0)
                    for aged, age in zip(own, ages, strict=True)
                ]
            )
            for row, factor in enumerate((SCALE, OFFSET)):
                self._patches.extreme_fibres.creep[row, extreme_fibres] = memory.state[
                    factor, faces
                ]

    def _free_strains(self, days: float) -> Floats:
        gained, patches_of = np.zeros(len(self._gained)), self._sections.patches_of
        for aged in self.aged:
            if aged.shrinks and (age := self.age_of(aged)):
                gained[patches_of[aged.group]] = aged.ageing.shrunk(
                    age + days
                ) - aged.ageing.shrunk(age)
        for number, strength in self._relaxing.items():
            material, own = self._patches.groups[number].material, patches_of[number]
            assert material.relaxation is not None
            loss = material.relaxation.further_loss(
                self._stress[own], self._relaxed[own], days, strength
            )
            gained[own] = loss / material.initial_modulus
        return gained

    def commit(self) -> None:
        if self._days:
            changes = (each.memory.change_of_stress() for each in self._creeping)
            self.change_of_stress = max(changes, default=0.0)
            for number in self._relaxing:
                own = self._sections.patches_of[number]
                self._relaxed[own] += (
                    self._gained[own] * self._patches.groups[number].material.initial_modulus
                )
            self._gained[:] = 0.0
        for each in self._creeping:
            each.memory.remember()
        self._days = 0.0
        self.look_ahead(0.0)

    def memory(self) -> list[Floats]:
        return [
            self._patches.extreme_fibres.creep,
            *(each.memory.memory for each in self._creeping),
        ]
