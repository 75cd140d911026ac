"""Forces and stresses along members and tendons at each stage's end, in the model's units."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Flags, Floats, Ints
from ...model.probe import FORCES, TOTALS, Probe
from ...model.shapes import Shape
from ...model.spec import Spec
from ...model.tendon import Tendon
from ...results.along import is_there
from ...results.solution import Solution
from ...results.tendon_values import TendonValues, section_forces
from ...results.totals import total_forces
from ..plots.instant import Stresses, cut_along
from ..tables.summary import unread_tendons

_POINTS_IN_ALL, _POINTS_PER_MEMBER, _IF_IT_VARIES = 4000, (24, 200), 24
_ANGLES = (np.arange(16) + 0.5) * np.pi / 8
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])


class Along(NamedTuple):
    """A quantity at some points of each section of a member or a tendon."""

    what: str
    owner: str
    x: Floats
    values: Floats  # stage, section, point
    is_there: Flags  # stage
    is_upper: Flags | None = None  # point; of a shape's faces


class Extreme(NamedTuple):
    value: float
    owner: str
    x: float


def _grid(solution: Solution, name: str) -> Floats:
    """Return, for each element, points from its start to its end."""
    spec, nodes = solution.spec, solution.nodes(name)
    wanted = np.clip(_POINTS_IN_ALL / len(spec.members), *_POINTS_PER_MEMBER)
    wanted = _IF_IT_VARIES if spec.members[name].varies else wanted
    pieces = 2 * int(np.ceil(wanted * np.diff(nodes).max() / nodes[-1] / 2))
    return np.linspace(nodes[:-1], nodes[1:], pieces + 1, axis=1)


def _face_points(spec: Spec, part: Shape) -> Floats:
    """Return y and z of the bottom and top; in space, of the furthest corner each way."""
    if not (spec.is_spatial and part.outline):
        middle = part.lateral_moments[0] if spec.is_spatial else 0.0
        return np.array([(middle, part.z), (middle, part.top)])
    corners = part.outline.outer
    return np.asarray(corners[(corners / np.ptp(corners, axis=0) @ _DIRECTIONS).argmax(axis=0)])


def _bar_points(spec: Spec, part: Shape, material: str) -> Floats:
    bars = [bar for bar in part.bars if bar.material == material]
    if not spec.is_spatial:
        return np.array([(0.0, part.bar_height(bar)) for bar in bars])
    return np.array([part.bar_places(bar)[end][:2] for bar in bars for end in (0, -1)])


class Extremes:
    """The forces and stresses of every member and tendon at the end of each stage."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self._spec = solution, solution.spec
        self._size = self._spec.units.system.size
        self._steps: Ints = np.array(
            [solution.steps_of(stage.name)[-1] for stage in solution.stages]
        )
        self._unread_tendons = unread_tendons(solution)
        self.forces: list[Along] = []  # across the whole cut, and then the deflection
        self.forces_without_tendons: list[Along] = []  # of the members that have tendons
        self.stresses: list[Along] = []
        self.left_out: dict[
            str, list[str]
        ] = {}  # members and tendons without stresses, by the reason
        for name in (n for n, member in self._spec.members.items() if member.type != "rigid"):
            grid = _grid(solution, name)
            self._add_forces_in(name, grid)
            try:
                self.stresses += self._stresses_in(name, grid)
            except InputError as error:  # such as a user's law that is not defined here
                self.left_out.setdefault(str(error), []).append(name)
        for name, tendon in self._spec.tendons.items():
            try:
                self.stresses.append(self._stress_in_tendon(name, tendon))
            except InputError as error:
                self.left_out.setdefault(str(error), []).append(name)

    def _is_active(self, **place: str | None) -> Flags:
        probe = Probe.model_construct(quantity="N", **place)  # type: ignore[arg-type]
        return np.asarray(is_there(self._solution, probe)[self._steps])

    def _add_forces_in(self, name: str, grid: Floats) -> None:
        cut = cut_along(self._solution, name, grid, self._steps)
        there = self._is_active(member=name)

        def along(quantities: dict[str, units.Dimension], values: Floats) -> Iterator[Along]:
            columns = np.moveaxis(values, -1, 0)[..., None]
            for (quantity, dimension), column in zip(quantities.items(), columns, strict=False):
                what = f"{quantity} [{self._spec.units.system.label(dimension)}]"
                yield Along(what, name, grid.ravel(), column / self._size(dimension), there)

        self.forces += along(TOTALS if self._spec.tendons else FORCES, total_forces(cut))
        self.forces += along({"uz": units.LENGTH}, cut.shift_and_turn()[..., 0, 2:])
        tendons = {key for key, tendon in self._spec.tendons.items() if name in tendon.member}
        if tendons and tendons.isdisjoint(self._unread_tendons):
            self.forces_without_tendons += along(FORCES, section_forces(cut))

    def _stresses_in(self, name: str, grid: Floats) -> Iterator[Along]:
        spec, x, unit = self._spec, grid.ravel(), self._size(units.LENGTH)
        stresses = Stresses.along(self._solution, name, grid)
        sections = spec.sections_at(name, np.clip(x * unit, 0.0, spec.members[name].length))

        def at(number: int, material: str, points: list[Floats]) -> Floats:
            y, z = np.moveaxis(np.broadcast_to(points, (len(x), *points[0].shape)), -1, 0) / unit
            return stresses.at(number, material, y, z, self._steps)

        for number, part in enumerate(sections[0].parts):
            parts = [section.parts[number] for section in sections]
            there = self._is_active(member=name, part=part.name)
            faces = [_face_points(spec, shape) for shape in parts]
            is_upper = faces[0][:, 1] >= (part.z + part.top) / 2
            yield Along(part.material, name, x, at(number, part.material, faces), there, is_upper)
            for material in dict.fromkeys(bar.material for bar in part.bars):
                bars = [_bar_points(spec, shape, material) for shape in parts]
                yield Along(f"{material}, bars", name, x, at(number, material, bars), there)

    def _stress_in_tendon(self, name: str, tendon: Tendon) -> Along:
        values = TendonValues(self._spec, self._solution.reader.records, name)
        x, pieces = values.drawing_points()
        force = values.force_and_strain(x, pieces, self._steps)[0]
        stress = force[..., None] / tendon.area / self._size(units.STRESS)
        what, there = f"{tendon.material}, tendons", self._is_active(tendon=name)
        return Along(what, name, x / self._size(units.LENGTH), stress, there)


def least_and_greatest(quantities: list[Along], stage: int) -> dict[str, tuple[Extreme, Extreme]]:
    """Return the least and greatest of each quantity, over all that is active in a stage."""
    ends: dict[str, list[Extreme]] = {}
    for along in (along for along in quantities if along.is_there[stage]):
        values = along.values[stage]
        for flat in (values.argmin(), values.argmax()):
            x = float(along.x[flat // values.shape[1]])
            ends.setdefault(along.what, []).append(
                Extreme(float(values.flat[flat]), along.owner, x)
            )
    return {what: (min(candidates), max(candidates)) for what, candidates in ends.items()}
