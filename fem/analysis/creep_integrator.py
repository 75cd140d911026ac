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
    faces: Ints  # for each extreme fibre, the fibres at the faces of its two patches


class CreepIntegrator:
    """Integrates creep, shrinkage and relaxation over time steps.

    `look_ahead` sets up a step, as often as it is tried, and `commit` follows that of the fibres.
    `extreme_fibres` lists those that creep.
    """

    def __init__(self, spec: Spec, patches: Patches) -> None:
        self._patches, self._sections = patches, patches.sections
        self.time = self._days = 0.0  # the analysis sets the time, so that no round-off gathers
        self.aged: list[_Aged] = []
        self._relaxing: dict[int, float] = {}  # by group: the strength that relaxation refers to
        for number, (owner, group) in enumerate(zip(patches.owners, patches.groups, strict=True)):
            if owner.role == Role.TENDON and group.material.relaxation:
                self._relaxing[number] = group.material.relaxation_strength()
            if owner.fibres and group.material.is_ageing:
                part = owner.name, owner.fibres.part
                shape = spec.typical_shape(*part)
                ageing = ageing_of(spec.materials[owner.material], shape.notional_size)
                shrinks = owner.role != Role.TORSION and ageing.material.shrinkage is not None
                first_age = spec.age_of(owner.name, shape)
                self.aged.append(_Aged(number, part, first_age, ageing, shrinks))
        self._slipping = {
            number: spec.tendons[patches.owners[number].name].transfer_length > 0
            for number in self._relaxing
        }
        laws: dict[int, list[_Aged]] = {}
        for aged in self.aged:
            if aged.ageing.material.creeps:
                laws.setdefault(self._sections.state_of[aged.group][0], []).append(aged)
        self._creeping = [self._gather(law, aged) for law, aged in laws.items()]
        self.creeps = bool(self._creeping)
        self.extreme_fibres = [n for law in self._creeping for n in law.extreme_fibres.tolist()]
        self.born: dict[Part, float] = {}
        # By patch: the free strain that the step on trial adds, a tendon's stress before it,
        # and what that has lost so far.
        self._losses = np.zeros((3, len(patches.settings)))
        self._gained, self._stress, self._relaxed = self._losses
        self.change_of_stress = 0.0
        self.matters = bool(self.aged or self._relaxing)

    def _gather(self, law: int, aged: list[_Aged]) -> _Creeping:
        sections, patches = self._sections, self._patches
        most = patches.extreme_fibres.creep.shape[-1]
        runs = []
        rows, faces = [np.empty(0, dtype=np.int64)], [np.empty((0, 2, most), dtype=np.int64)]
        for group, _, _, ageing, _ in aged:
            units = len(ageing.retardation_times)
            runs.append(Run(sections.state_of[group][1], units, ageing.material.initial_modulus))
            if group in patches.monitored:
                span = patches.extreme_fibres.of_group[patches.monitored.index(group)]
                ends = patches.extreme_fibres.table[span, : FAR + 1]
                firsts = sections.patches[ends, FIRST_STATE]
                rows.append(np.arange(span.start, span.stop))
                corners = patches.owners[group].fibres.corners.shape[-2]
                faces.append(firsts[..., None] + np.arange(most) % corners)
        memory = CreepMemory(sections.states[law], runs)
        return _Creeping(memory, aged, np.concatenate(rows), np.concatenate(faces))

    def note_births(self, active: ActiveSet) -> None:
        """Start the ageing of the parts that have just become active."""
        self.born = {part: self.born.get(part, self.time) for part in active.parts}
        self.look_ahead(0.0)

    def age_of(self, aged: _Aged) -> float | None:
        """Return a group's age in days, or None unless it is active."""
        days = self.days_active(aged.part)
        return None if days is None else aged.first_age + days

    def days_active(self, part: Part) -> float | None:
        """Return the days for which a part has been active, or None if it is not."""
        return self.time - self.born[part] if part in self.born else None

    def note_stresses(self) -> None:
        """Keep the tendons' committed stresses, before the trials of a time step."""
        for number in self._relaxing:
            group, rows = self._patches.groups[number], self._sections.patches_of[number]
            area = group.areas[0] * np.maximum(self._patches.settings[rows, SHARE], 1e-12)
            self._stress[rows] = self._sections.response[group.sections, AXIAL_FORCE] / area
            if self._slipping[number]:  # at a cut end, the little that slip gains has no area
                elastic = group.material.initial_modulus * self._patches.strains(rows)[:, 0]
                self._stress[rows] = np.minimum(self._stress[rows], elastic)

    def look_ahead(self, days: float) -> None:
        """Set the fibres' free strains and creep for a trial step of so many days."""
        if days or self._days:
            free = self._patches.settings[:, FREE_AXIAL]
            free -= self._gained
            self._gained[:] = self._free_strains(days)
            free += self._gained
        self._days = days
        for memory, groups, rows, faces in self._creeping:
            steps = []
            for aged in groups:
                age = self.age_of(aged)
                steps.append(aged.ageing.creep_step(age or aged.first_age, days if age else 0.0))
            memory.foresee(steps)
            for row, factor in enumerate((SCALE, OFFSET)):
                self._patches.extreme_fibres.creep[row, rows] = memory.state[factor, faces]

    def _free_strains(self, days: float) -> Floats:
        gained, patches_of = np.zeros(len(self._gained)), self._sections.patches_of
        for aged in self.aged:
            age = self.age_of(aged) if aged.shrinks else None
            if age:
                shrinkage = aged.ageing.shrunk(age + days) - aged.ageing.shrunk(age)
                gained[patches_of[aged.group]] = shrinkage
        for number, strength in self._relaxing.items():
            material, rows = self._patches.groups[number].material, patches_of[number]
            assert material.relaxation is not None
            stress, relaxed = self._stress[rows], self._relaxed[rows]
            loss = material.relaxation.further_loss(stress, relaxed, days, strength)
            gained[rows] = loss / material.initial_modulus
        return gained

    def commit(self) -> None:
        """Accept the step, once the fibres have, and set up one in which no time passes."""
        if self._days:
            changes = (law.memory.change_of_stress() for law in self._creeping)
            self.change_of_stress = max(changes, default=0.0)
            for number in self._relaxing:
                rows = self._sections.patches_of[number]
                modulus = self._patches.groups[number].material.initial_modulus
                self._relaxed[rows] += self._gained[rows] * modulus
            self._gained[:] = 0.0
        for law in self._creeping:
            law.memory.remember()
        self._days = 0.0
        self.look_ahead(0.0)

    def state(self) -> list[Floats]:
        """Return every array that must be restored to go back to a committed step."""
        memories = (law.memory.memory for law in self._creeping)
        return [self._losses, self._patches.extreme_fibres.creep, *memories]
