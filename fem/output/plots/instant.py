"""One step of an analysis, and values along the members then. All is in the model's units."""

from functools import cached_property
from typing import Any

import numpy as np

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats, Ints
from ...mesh.fibres import Fibres
from ...model.probe import FORCES, TOTALS, Probe
from ...results.along import active_at, is_there, require_active
from ...results.cut import Cut
from ...results.fibre_values import FibreValues
from ...results.solution import Solution
from ...results.tendon_values import section_forces
from ...results.totals import total_forces
from .geometry import Layout
from .style import number

_POINTS_IN_ALL, _POINTS_PER_MEMBER = 2000, (12, 400)


class Instant(Layout):
    """The structure at one step of an analysis."""

    def __init__(self, solution: Solution, stage: str | None = None, step: int = -1) -> None:
        super().__init__(solution.definition)
        self.solution = solution
        self._stage, self._step = stage, step
        self.value("ux", member=next(iter(self.spec.members)), x=0)  # refuses a wrong stage or step
        self._cuts: dict[str, Cut] = {}
        self._forces: dict[tuple[str, str, str | None], Floats] = {}
        self.steps = solution.steps_of(stage)[[step]]
        self.active = active_at(solution, stage, step)
        active_members = self.active.members
        self.members = [name for name in self.spec.members if name in active_members]

    def require_active(self, member: str | None) -> None:
        """Refuse a member that is not active; or with none named, a step at which none is."""
        if member is not None:
            require_active(self.solution, self.active, member, self.stage)
        elif not self.members:
            raise InputError(
                f"nothing is active at that point of stage '{self.stage}'; choose another"
            )

    def part_numbers(self, member: str) -> list[int]:
        """Return the numbers of a member's active parts."""
        count = len(self.spec.section_of(member).parts)
        return [number for number in range(count) if (member, number) in self.active.parts]

    @cached_property
    def tendons(self) -> list[str]:
        """The active tendons: in a staged model, those that are threaded and not yet cut."""
        if not self.spec.is_staged:
            return list(self.spec.tendons)
        probes = {n: Probe.model_construct(quantity="force", tendon=n) for n in self.spec.tendons}
        return [n for n, p in probes.items() if is_there(self.solution, p, self._stage)[self._step]]

    def bears(self, support: str) -> bool:
        """Tell whether a support is active at this step."""
        return support in self.active.supports

    def is_slack(self, tendon: str) -> bool:
        """Whether a tendon has no force anywhere."""
        return not self.solution.reader.records.tendons[tendon].force[self.steps].any()

    def openings(self, member: str) -> dict[float, float]:
        """Return the opening of each of a member's joints, by its x."""
        return {x: self.value("opening", member=member, x=x) for x in super().openings(member)}

    def in_contact(self, member: str, x: Floats) -> Floats:
        """Return those of the points that have not lifted off a foundation."""
        pressure = self.value("pressure", member=member, x=x)
        return x[pressure > 0] if pressure.any() else x

    def value(self, quantity: str, **place: Any) -> Any:
        """Return a quantity at this step, as `Results.value` does."""
        return self.solution.value(quantity, stage=self._stage, step=self._step, **place)

    @cached_property
    def _in_stage(self) -> tuple[int, int]:
        """The stage's index, and the step within it."""
        stages = self.solution.stages
        if self._stage is not None:
            index = [stage.name for stage in stages].index(self._stage)
            return index, self._step % (stages[index].steps + 1)
        if self._step == -1:
            return len(stages) - 1, stages[-1].steps
        ends = np.cumsum([stage.steps for stage in stages])
        step = self._step % (ends[-1] + 1)
        index = int(np.searchsorted(ends, step))
        return index, int(step - ends[index] + stages[index].steps)

    @property
    def stage(self) -> str:
        """The name of this step's stage."""
        return self.solution.stages[self._in_stage[0]].name

    @property
    def caption(self) -> str:
        """A sentence that says which step this is."""
        index, step = self._in_stage
        stage = self.solution.stages[index]
        factor = number(self.solution.load_factors(stage.name)[step], 5)
        loaded = f", load factor {factor}" if self.spec.stages[index].loads else ""
        if any(s.days for s in self.spec.stages):
            loaded += f", day {number(self.solution.times(stage.name)[step], 5)}"
        if step < stage.steps:
            return f"Stage '{stage.name}', step {step} of {stage.steps}{loaded}"
        if self.solution.status == "stopped" and stage is self.solution.stages[-1]:
            return f"Last converged step, in stage '{stage.name}'{loaded}"
        ended = "" if stage.ended == "completed" else f": {stage.ended}"
        return f"End of stage '{stage.name}'{loaded}{ended}"

    def _grid(self, member: str) -> Floats:
        """Return points by element, from its start to its end."""
        nodes = self.solution.nodes(member)
        wanted = np.clip(_POINTS_IN_ALL / len(self.spec.members), *_POINTS_PER_MEMBER)
        return element_grid(nodes, wanted, nodes[-1])

    def x_along(self, member: str) -> Floats:
        """Return the x at which to draw. Each inner node comes twice, so that a jump is kept."""
        return self._grid(member).ravel()

    def _cut(self, member: str) -> Cut:
        if member not in self._cuts:
            self._cuts[member] = cut_along(self.solution, member, self._grid(member), self.steps)
        return self._cuts[member]

    def force_along(self, quantity: str, member: str, part: str | None = None) -> Floats:
        """Return a quantity at `x_along`, in the whole section or in one part."""
        key = quantity, member, part
        if key in self._forces:
            return self._forces[key]
        if quantity in FORCES | TOTALS and part is None:  # all of them cost no more than one
            names, read = (TOTALS, total_forces) if quantity in TOTALS else (FORCES, section_forces)
            for name, values in zip(names, read(self._cut(member))[0].T, strict=False):
                size = self.spec.units.system.size(names[name])
                self._forces[name, member, None] = values / size + 0.0
        else:
            self._forces[key] = self.on_grid(quantity, self._grid(member), member=member, part=part)
        return self._forces[key]

    def on_grid(self, quantity: str, x: Floats, **place: Any) -> Floats:
        """Return a quantity at points that are listed by element, each from inside its element."""
        after = self.value(quantity, x=x[:, :-1], side="after", **place)
        before = self.value(quantity, x=x[:, -1:], side="before", **place)
        return np.hstack((after, before)).ravel()

    def motion_along(self, member: str) -> Floats:
        """Return the axis's translation and rotation at `x_along`."""
        return np.asarray(self._cut(member).shift_and_turn()[0] / [[self.length_unit], [1.0]])


def element_grid(nodes: Floats, count: float, length: float) -> Floats:
    """Return points by element, at least `count` in this length. Each inner node comes twice."""
    pieces = 2 * int(np.ceil(count * np.diff(nodes).max() / length / 2))
    return np.linspace(nodes[:-1], nodes[1:], pieces + 1, axis=1)


def cut_along(solution: Solution, member: str, grid: Floats, steps: Ints) -> Cut:
    """Cut a member at points that are listed by element, each from its start to its end."""
    before = np.zeros(grid.shape, dtype=bool)
    before[:, -1] = True
    x = grid.ravel() * solution.spec.units.system.size(units.LENGTH)
    return Cut(solution.spec, solution.reader.records, member, x, before.ravel(), steps)


class Stresses:
    """The stress at many points of a cut, which must hold every step."""

    def __init__(self, solution: Solution, cut: Cut) -> None:
        self._system, self._cut, self._values = solution.spec.units.system, cut, FibreValues(cut)

    @classmethod
    def along(cls, solution: Solution, member: str, grid: Floats) -> "Stresses":
        """Return the stresses at points of a member that are listed by element."""
        return cls(solution, cut_along(solution, member, grid, solution.steps_of(None)))

    def at(self, part: int, material: str, y: Floats, z: Floats, steps: Ints) -> Floats:
        """Return the stress by step, section and point. `y` and `z` have a row for each section."""
        cut, unit = self._cut, self._system.size(units.LENGTH)
        heights = z * unit - np.reshape(cut.heights.centroid, (-1, 1))
        asides = y * unit - np.reshape(cut.heights.middle, (-1, 1)) if cut.spec.is_spatial else None
        fibres = Fibres(part, material, heights, np.ones(z.shape[1]), None, None, asides)
        return np.asarray(self._values.response(fibres)[0][steps] / self._system.size(units.STRESS))
