"""Members, their surfaces and tendons as cells, with values at some steps. In the model's units."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.kernel import Flags, Floats, Ints
from ....core.rotations import swung
from ...model.probe import FORCES, Probe
from ...results.along import is_there
from ...results.solution import Solution
from ...results.tendon_values import section_forces
from ..plots.instant import cut_along
from ..plots.layout import Layout
from ..plots.solids import Solid
from ..plots.stresses import Stresses

SURFACE, AXIS, TENDON = range(3)
_PIECES, _LEAST_PER_ELEMENT = 60, 2  # along the whole structure, and along one element
_OVER_DEPTH = 8  # where stress may not be linear


class Piece(NamedTuple):
    kind: int
    number: int  # of its member or its tendon
    part: int
    points: Floats
    cells: dict[str, Ints]
    stands: Flags  # by step
    values: dict[str, Floats]  # by step, then by point


def _lines(x: Floats) -> dict[str, Ints]:
    first = np.flatnonzero(np.diff(x))
    return {"line": np.column_stack((first, first + 1))}


def _grid(nodes: Floats, extent: float) -> Floats:
    """By element. Each inner node comes twice, so that a jump is kept."""
    pieces = _LEAST_PER_ELEMENT * int(np.ceil(_PIECES * np.diff(nodes).max() / extent / 2))
    return np.linspace(nodes[:-1], nodes[1:], pieces + 1, axis=1)


def member_pieces(results: Solution, layout: Layout, name: str, steps: Ints) -> Iterator[Piece]:
    spec, number = layout.spec, layout.members.index(name)
    grid = _grid(results.nodes(name), layout.extent)
    x, cut = grid.ravel(), cut_along(results, name, grid, steps)
    shift, turn = np.moveaxis(cut.shift_and_turn(), -2, 0)
    shift, axis = shift / layout.length_unit, layout.position(name, x)
    by_force = zip(FORCES.items(), np.moveaxis(section_forces(cut), -1, 0), strict=False)
    forces = {force: v / spec.units.system.size(dimension) for (force, dimension), v in by_force}
    values = {"displacement": shift, "rotation": turn} | forces
    yield Piece(AXIS, number, -1, axis, _lines(x), cut.stands, values)
    stresses, pieces = (
        Stresses.along(results, name, grid),
        1 if spec.is_linear(name) else _OVER_DEPTH,
    )
    for part, shape in enumerate(spec.section_of(name).parts):
        if shape.outline:
            solid = Solid(layout, name, part, x, pieces)
            section = np.repeat(np.arange(len(x)), solid.y.shape[1])
            points, own = solid.points.reshape(-1, 3), {k: v[:, section] for k, v in values.items()}
            own["displacement"] += swung(
                points - axis[section], own["rotation"], spec.geometry == "large"
            )
            stress = stresses.at(part, shape.material, solid.y, solid.z, steps)
            own["stress"] = stress.reshape(len(steps), -1)
            cells = {"quad": solid.sides(), "triangle": solid.caps}
            yield Piece(SURFACE, number, part, points, cells, cut.part_is_active(part), own)


def tendon_piece(results: Solution, layout: Layout, name: str, steps: Ints) -> Piece:
    spec, unit = layout.spec, layout.length_unit
    route, stations = spec.routes[name], results.reader.records.tendons[name].stations
    grid = (
        np.column_stack((stations[:-1], stations[1:]))
        if route.tendon.is_external
        else _grid(stations, spec.extent)
    )
    x = grid.ravel()
    points = np.array([route.point(one) for one in x])
    owners, along = map(np.array, zip(*map(route.locate, x), strict=True))
    shifts = np.empty((len(steps), len(x), 3))
    for member in route.members:
        if (own := owners == member).any():
            cut = cut_along(results, member, along[own, None] / unit, steps)
            shifts[:, own] = cut.carried(points[own] - cut.member.position(cut.x))
    probe = Probe.model_construct(quantity="force", tendon=name)
    after, before = (
        results.reader.ask(probe.model_copy(update={"side": side}), steps, part.ravel())
        for side, part in (("after", grid[:, :-1]), ("before", grid[:, -1]))
    )
    force = np.dstack((after.reshape(len(steps), len(grid), -1), before)).reshape(len(steps), -1)
    values = {
        "displacement": shifts / unit,
        "tendon_force": force / spec.units.system.size(units.FORCE),
        "tendon_stress": force / route.tendon.area / spec.units.system.size(units.STRESS),
    }
    stands = is_there(results, probe)[steps] | (not spec.is_staged)
    return Piece(TENDON, layout.tendons.index(name), -1, points / unit, _lines(x), stands, values)
