"""Forces and stresses along members and tendons at each stage's end, in the model's units."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.kernel import Flags, Floats, Ints
from ...model.probe import FORCES, Probe
from ...model.shapes import Shape
from ...model.spec import Spec
from ...results.along import is_there
from ...results.solution import Solution
from ...results.tendon_values import TendonValues, section_forces
from ..plots.instant import cut_along
from ..plots.stresses import Stresses

_POINTS_IN_ALL, _POINTS_PER_MEMBER, _IF_IT_VARIES = 4000, (24, 200), 24
_ANGLES = (np.arange(16) + 0.5) * np.pi / 8
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])


class Along(NamedTuple):
    """Something at some points of each section of a member or a tendon."""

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


def _grid(results: Solution, name: str) -> Floats:
    """By element, points from its start to its end."""
    spec, nodes = results.spec, results.nodes(name)
    wanted = np.clip(_POINTS_IN_ALL / len(spec.members), *_POINTS_PER_MEMBER)
    wanted = _IF_IT_VARIES if spec.members[name].varies else wanted
    pieces = 2 * int(np.ceil(wanted * np.diff(nodes).max() / nodes[-1] / 2))
    return np.linspace(nodes[:-1], nodes[1:], pieces + 1, axis=1)


def _face_points(spec: Spec, part: Shape) -> Floats:
    """Rows of y and z: the bottom and the top; in space the furthest corner in each direction."""
    if not (spec.is_spatial and part.outline):
        middle = part.lateral_moments[0] if spec.is_spatial else 0.0
        return np.array([(middle, part.z), (middle, part.top)])
    corners = part.outline.outer
    return np.asarray(corners[(corners / np.ptp(corners, axis=0) @ _DIRECTIONS).argmax(axis=0)])


def _bar_points(spec: Spec, part: Shape, material: str) -> Floats:
    own = [bar for bar in part.bars if bar.material == material]
    if not spec.is_spatial:
        return np.array([(0.0, part.bar_height(bar)) for bar in own])
    return np.array([part.bar_places(bar)[end][:2] for bar in own for end in (0, -1)])


class Extremes:
    def __init__(self, results: Solution) -> None:
        self._results, self._spec = results, results.spec
        self._size = self._spec.units.system.size
        self._steps: Ints = np.array([results.steps_of(each.name)[-1] for each in results.stages])
        self.forces: list[Along] = []
        self.stresses: list[Along] = []
        for name in (n for n, member in self._spec.members.items() if member.type != "rigid"):
            grid = _grid(results, name)
            self.forces += self._forces_in(name, grid)
            self.stresses += self._stresses_in(name, grid)
        self.tendons = {name: self._force_in_tendon(name) for name in self._spec.tendons}
        for name, force in self.tendons.items():
            tendon = self._spec.tendons[name]
            stress = force.values * self._size(units.FORCE) / tendon.area / self._size(units.STRESS)
            self.stresses.append(force._replace(what=f"{tendon.material}, tendons", values=stress))

    def _stands(self, **place: str | None) -> Flags:
        probe = Probe.model_construct(quantity="N", **place)  # type: ignore[arg-type]
        return np.asarray(is_there(self._results, probe)[self._steps])

    def _forces_in(self, name: str, grid: Floats) -> Iterator[Along]:
        cut, there = cut_along(self._results, name, grid, self._steps), self._stands(member=name)
        names = [*FORCES.items(), *(("uz", units.LENGTH),)]
        values = [*np.moveaxis(section_forces(cut), -1, 0), cut.shift_and_turn()[..., 0, 2]]
        for (quantity, dimension), own in zip(
            [*names[: len(values) - 1], names[-1]], values, strict=True
        ):
            what = f"{quantity} [{self._spec.units.system.label(dimension)}]"
            yield Along(what, name, grid.ravel(), own[..., None] / self._size(dimension), there)

    def _stresses_in(self, name: str, grid: Floats) -> Iterator[Along]:
        spec, x, unit = self._spec, grid.ravel(), self._size(units.LENGTH)
        stresses = Stresses.along(self._results, name, grid)
        sections = spec.sections_at(name, np.clip(x * unit, 0.0, spec.members[name].length))

        def at(number: int, material: str, points: list[Floats]) -> Floats:
            y, z = np.moveaxis(np.broadcast_to(points, (len(x), *points[0].shape)), -1, 0) / unit
            return stresses.at(number, material, y, z, self._steps)

        for number, part in enumerate(sections[0].parts):
            parts = [section.parts[number] for section in sections]
            there = self._stands(member=name, part=part.name)
            faces = [_face_points(spec, each) for each in parts]
            is_upper = faces[0][:, 1] >= (part.z + part.top) / 2
            yield Along(part.material, name, x, at(number, part.material, faces), there, is_upper)
            for material in dict.fromkeys(bar.material for bar in part.bars):
                bars = [_bar_points(spec, each, material) for each in parts]
                yield Along(f"{material}, bars", name, x, at(number, material, bars), there)

    def _force_in_tendon(self, name: str) -> Along:
        values = TendonValues(self._spec, self._results.reader.records, name)
        x, pieces = values.drawing_points()
        force = values.force_and_strain(x, pieces, self._steps)[0] / self._size(units.FORCE)
        x = x / self._size(units.LENGTH)
        return Along("force", name, x, force[..., None], self._stands(tendon=name))


def least_and_greatest(found: list[Along], stage: int) -> dict[str, tuple[Extreme, Extreme]]:
    """Of each thing that stands, by what it is."""
    ends: dict[str, list[Extreme]] = {}
    for each in (each for each in found if each.is_there[stage]):
        values = each.values[stage]
        for flat in (values.argmin(), values.argmax()):
            x = float(each.x[flat // values.shape[1]])
            ends.setdefault(each.what, []).append(Extreme(float(values.flat[flat]), each.owner, x))
    return {what: (min(own), max(own)) for what, own in ends.items()}
