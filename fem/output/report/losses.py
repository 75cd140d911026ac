"""The table of tendon losses, at midspan and where they are greatest.

Only the fully bonded length of a pretensioned tendon counts, since its force falls to zero in its
transfer and sleeved lengths by design.
"""

from collections.abc import Iterator

import numpy as np

from ....core import units
from ....core.kernel import Floats
from ...model.probe import Probe
from ...model.route import Route
from ...results.along import active_at, is_there, working_stage
from ...results.solution import Solution
from ..plots.geometry import Layout
from ..tables.data_table import Cell, Column, DataTable
from ..tables.summary import unread_tendons

_STRESSING = "jack", "second jack", "set", "release"
_SHORTEST_SPAN = 0.25  # of the longest; a shorter gap lies between the bearings of one pier
_STEEP = 0.5  # the sine of the slope from which a member is a pier


def _midspans(solution: Solution, route: Route) -> Floats:
    """Return the tendon's x midway between the supports of its members, if they mark its spans."""
    spec = solution.spec
    others = (m for name, m in spec.members.items() if name not in route.members and not m.is_truss)
    if any(m.type != "rigid" and abs(m.axes()[0, 2]) > _STEEP for m in others):
        return np.empty(0)
    active = active_at(solution, working_stage(solution)).supports
    seats = np.unique(
        [
            route.starts[place.member] + place.x
            for name, place in Layout(solution.definition).supports.items()
            if name in active and spec.supports[name].holds("uz") and place.member in route.starts
        ]
    )
    spans = np.diff(seats)
    return np.asarray((seats[:-1] + spans / 2)[spans >= _SHORTEST_SPAN * spans.max(initial=0.0)])


def _stressed_step(solution: Solution, stage: int) -> int | None:
    """Return the step at which a stage's tendons are all anchored, unless it stopped before."""
    phases = solution.log.phases
    stressing = np.array([p.stage == stage and p.action in _STRESSING for p in phases])
    steps = np.flatnonzero(stressing[solution.reader.records.phase])
    if not len(steps) or (solution.status == "stopped" and stressing[-1]):
        return None
    return int(steps[-1])


def _least_force(
    solution: Solution, name: str, x: Floats, limits: Floats, steps: list[int]
) -> Floats:
    """Return the force by step and point. Where it jumps within the limits, the lower counts."""
    sides = []
    for side, is_outside in (("before", x <= limits[0]), ("after", x >= limits[1])):
        probe = Probe.model_construct(quantity="force", tendon=name, side=side)
        sides.append(np.where(is_outside, np.inf, solution.reader.ask(probe, np.array(steps), x)))
    return np.asarray(np.minimum(*sides))


def _places(
    solution: Solution, name: str, limits: Floats, steps: list[int]
) -> Iterator[tuple[str, float, Floats]]:
    """Yield the name and the x of each place, with the force there at these steps."""
    middles = _midspans(solution, solution.spec.routes[name])
    middles = middles[(limits[0] < middles) & (middles < limits[1])]
    word = "midspan" if len(middles) else "mid-length"
    middles = middles if len(middles) else np.array([limits.mean()])
    forces = _least_force(solution, name, middles, limits, steps)
    for x, force in zip(middles.tolist(), forces.T, strict=True):
        yield word, x, force
    stations = solution.reader.records.tendons[name].stations
    along = np.unique(np.clip(np.r_[stations, (stations[:-1] + stations[1:]) / 2], *limits))
    forces = _least_force(solution, name, along, limits, steps)
    is_least = forces <= forces.min(axis=1, keepdims=True) * (1 + 1e-6)
    last = int(is_least[-1].argmax())
    if not is_least[0, last]:
        first = int(is_least[0].argmax())
        yield "greatest loss on stressing", float(along[first]), forces[:, first]
    yield "greatest loss", float(along[last]), forces[:, last]


def _rows(solution: Solution, name: str, working_step: int) -> Iterator[list[Cell]]:
    spec, size = solution.spec, solution.spec.units.system.size
    jackings = [
        (index, spec.tendons[name].force if jacking.force is None else jacking.force)
        for index, stage in enumerate(spec.stages[: len(solution.stages)])
        for jacking in stage.jackings
        if jacking.tendon == name
    ]
    if not jackings:
        yield [name, "never stressed"]
        return
    index, jack_force = jackings[-1]
    head: list[Cell] = [name, spec.stages[index].name, jack_force / size(units.FORCE)]
    stressed = _stressed_step(solution, index)
    limits = np.array(spec.routes[name].bond_stations()[1:3])
    if stressed is None or limits[0] >= limits[1]:
        yield [
            *head,
            "stopped before it was anchored" if stressed is None else "never fully bonded",
        ]
        return
    is_present = is_there(solution, Probe.model_construct(quantity="force", tendon=name))
    steps, absence = [stressed], []
    if working_step >= stressed and is_present[working_step]:
        steps.append(working_step)
    elif working_step >= stressed:
        absence = ["removed"]
    for place, x, forces in _places(solution, name, limits, steps):
        row = [*head, place, x / size(units.LENGTH)]
        for force in forces.tolist():
            row += [
                force / size(units.FORCE),
                100 * (1 - force / jack_force) if jack_force else None,
            ]
        yield [*row, *absence]
        head = ["", "", ""]


def loss_table(solution: Solution) -> DataTable:
    """Tabulate each tendon's force and loss once it is anchored, and after the working stage."""
    spec, stage = solution.spec, working_stage(solution)
    forces = "jack force", "force once anchored", f"force after '{stage}'"
    jack, early, late = (Column(force, spec.units.force) for force in forces)
    x, loss = Column("x", spec.units.length), Column("loss", "%")
    columns = "tendon", "last stressed in", jack, "place", x, early, loss, late, loss
    working_step = int(solution.steps_of(stage)[-1])
    unread = unread_tendons(solution)
    rows: list[list[Cell]] = []
    for name in spec.tendons:
        rows += [[name, "left out"]] if name in unread else _rows(solution, name, working_step)
    title = "Losses from the jack force, with any gain from loads"
    if any(tendon.type == "pretensioned" for tendon in spec.tendons.values()):
        title += "; transfer and sleeved lengths are left out"
    return DataTable(title, columns, ([*row, *[None] * (len(columns) - len(row))] for row in rows))
