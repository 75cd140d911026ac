"""Probes, or quantities along members and tendons or at supports, by stage or by step."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats, Ints
from ...model.probe import QUANTITIES, Probe
from ...results.along import is_there
from ...results.questions import read_lengths
from ...results.solution import Solution
from .data_table import Cell, Column, DataTable

Row = Sequence[Cell]
_LEAST_PIECES = 20  # of a member or a tendon, however few its elements
# What a member must have for these to be asked of it.
_NEEDS = {"slip": "interface", "pressure": "foundation", "opening": "joints", "sliding": "joints"}


class _Block(NamedTuple):
    """The values of one member, tendon or support."""

    places: list[Row]
    values: Floats  # step, place, quantity
    is_there: Flags  # step


def _instants(solution: Solution, every: str, stage: str | None) -> tuple[list[Row], Ints]:
    """Return the cells that say when, and the steps that they are of in the whole analysis."""
    if every not in ("stage", "step"):
        raise InputError(f"every: {every!r} is not valid; {choices(every, ('stage', 'step'))}")
    cells: list[Row] = []
    steps: list[int] = []
    loaded = {asked.name for asked in solution.spec.stages if asked.loads}
    for name in [begun.name for begun in solution.stages] if stage is None else [stage]:
        within = solution.steps_of(name)
        days, factors = solution.times(name).tolist(), solution.load_factors(name).tolist()
        # A stage starts from the last step of the one before, which is not repeated.
        for step in range(bool(steps) if every == "step" else len(within) - 1, len(within)):
            cells.append((name, step, days[step], factors[step] if name in loaded else None))
            steps.append(within[step])
    return cells, np.array(steps)


def _owner_of(quantities: Sequence[str], place: dict[str, Any], probes: list[str]) -> str:
    named = [owner for owner in QUANTITIES if owner in place]
    if len(named) > 1:
        raise InputError("give only one of 'member', 'support' and 'tendon'")
    for quantity in quantities:
        if not any(quantity in QUANTITIES[owner] for owner in named or QUANTITIES):
            if quantity in probes:
                raise InputError(f"'{quantity}' is a probe, which has its place; export it apart")
            known = [name for owner in named or QUANTITIES for name in QUANTITIES[owner]]
            valid = choices(quantity, dict.fromkeys(known if place else probes + known))
            raise InputError(f"there is no probe or quantity {quantity!r} to export; {valid}")
    for owner in named or QUANTITIES:
        if QUANTITIES[owner].keys() >= set(quantities):
            return owner
    raise InputError(
        "members, tendons and supports each have a table of their own; export them apart"
    )


def _owners(
    solution: Solution, owner: str, quantities: Sequence[str], part: str | None
) -> list[str]:
    """Return the names of all members, tendons or supports that have these quantities."""
    spec = solution.spec
    names = list(getattr(spec, f"{owner}s"))
    if owner == "member":
        needs = [_NEEDS[quantity] for quantity in quantities if quantity in _NEEDS]
        names = [
            name
            for name, member in spec.members.items()
            if member.type != "rigid"
            and all(getattr(member, key) for key in needs)
            and part in (None, *spec.section_of(name).part_names)
        ]
    if not names:
        within = f" in a part '{part}'" if part else ""
        raise InputError(f"no {owner} of the model has {' and '.join(quantities)}{within}")
    return names


def _stations(solution: Solution, owner: str, name: str, quantities: Sequence[str]) -> list[Any]:
    """Return each x and side: at and between nodes, and twice at a node if a value may jump."""
    unit = solution.spec.units.system.size(units.LENGTH)
    if {"opening", "sliding"} & set(quantities) and solution.spec.members[name].joints:
        joints = solution.spec.members[name].joints
        return [(x / unit, None) for x in sorted(x for joint in joints for x in joint.x)]
    nodes = getattr(solution.reader.records, f"{owner}s")[name].stations / unit
    pieces = 2 * int(np.ceil(_LEAST_PIECES / 2 * np.diff(nodes).max() / np.ptp(nodes) - 1e-9))
    grid = np.linspace(nodes[:-1], nodes[1:], pieces + 1, axis=1).tolist()
    if not any("side" in QUANTITIES[owner][quantity].may_have for quantity in quantities):
        return [(x, None) for x in np.unique(grid).tolist()]
    sides = ["after", *[None] * (pieces - 1), "before"]
    return [pair for element in grid for pair in zip(element, sides, strict=True)]


def _block(
    solution: Solution, owner: str, quantities: Sequence[str], place: dict[str, Any], steps: Ints
) -> _Block:
    spec, name = solution.spec, place[owner]
    solution.require(owner, name)
    unit = spec.units.system.size(units.LENGTH)
    given = {
        k: (read_lengths(spec, k, place[k]).ravel() / unit).tolist() for k in "xyz" if k in place
    }
    if owner == "support":
        values = np.stack([solution.answer(q, place, steps) for q in quantities], axis=-1)[:, None]
        places: list[Row] = [(name,)]
    else:
        stations = [(x, place.get("side")) for x in given.pop("x", ())]
        if not stations and "side" in place:
            raise InputError(
                "'side' goes with 'x'; without it, both sides of each node are written"
            )
        stations = stations or _stations(solution, owner, name, quantities)
        places = [(name, *at, *across) for at in stations for across in product(*given.values())]
        values = np.empty((len(steps), len(places), len(quantities)))
        for side, (column, quantity) in product({row[2] for row in places}, enumerate(quantities)):
            rows = [index for index, row in enumerate(places) if row[2] == side]
            asked = {key: [places[i][3 + n] for i in rows] for n, key in enumerate(given)}
            jumps = "side" in QUANTITIES[owner][quantity].may_have or "side" in place
            asked |= {"x": [places[i][1] for i in rows], "side": side if jumps else None}  # type: ignore[dict-item]
            values[:, rows, column] = solution.answer(quantity, place | asked, steps)
    keys = {owner: name, "quantity": quantities[0], "part": place.get("part")}
    return _Block(places, values, is_there(solution, Probe.model_construct(**keys))[steps])


def _of_probes(
    solution: Solution, names: Sequence[str], steps: Ints
) -> tuple[list[Column], list[list[Row]]]:
    spec = solution.spec
    columns = []
    for name in names:
        there = is_there(solution, spec.probes[name])[steps]
        values = solution.answer(name, {}, steps).tolist()
        columns.append([v if is_in else None for v, is_in in zip(values, there, strict=True)])
    label = spec.units.system.label
    headings = [Column(name, label(spec.probes[name].dimension)) for name in names]
    return headings, [[row] for row in zip(*columns, strict=True)]


def _of_quantities(
    solution: Solution, quantities: Sequence[str], place: dict[str, Any], steps: Ints
) -> tuple[list[Column], Iterator[list[Row]]]:
    system = solution.spec.units.system
    owner = _owner_of(quantities, place, list(solution.spec.probes))
    names = place.get(owner) or _owners(solution, owner, quantities, place.get("part"))
    blocks = [
        _block(solution, owner, quantities, place | {owner: name}, steps)
        for name in (names if isinstance(names, list | tuple) else [names])
    ]
    along = [] if owner == "support" else [Column("x", system.length), Column("side")]
    across = [Column(key, system.length) for key in "yz" if key in place]
    within = "".join(f" in {place[key]}" for key in ("part", "material") if key in place)
    measures = [
        Column(name + within, system.label(QUANTITIES[owner][name].dimension))
        for name in quantities
    ]
    rows: Iterator[list[Row]] = (
        [
            (*where, *values)
            for block in blocks
            if block.is_there[step]
            for where, values in zip(block.places, block.values[step].tolist(), strict=True)
        ]
        for step in range(len(steps))
    )
    return [Column(owner), *along, *across, *measures], rows


def results_table(
    solution: Solution,
    names: Sequence[str],
    every: str | None,
    stage: str | None,
    place: Mapping[str, Any],
) -> DataTable:
    """Tabulate probes or quantities. What is not active has no row, or an empty probe cell."""
    place = {key: value for key, value in place.items() if value is not None}
    probes = solution.spec.probes
    if not all(isinstance(name, str) for name in names):
        raise InputError("give each probe or quantity as an argument of its own, such as 'N', 'My'")
    if not names and (place or not probes):
        lack = "a place is given" if place else "the model has no probes"
        raise InputError(f"{lack}; name the quantities to export, such as My or uz")
    are_probes = not place and probes.keys() >= set(names)
    instants, steps = _instants(solution, every or ("step" if are_probes else "stage"), stage)
    headings, by_step = (
        _of_probes(solution, names or list(probes), steps)
        if are_probes
        else _of_quantities(solution, names, place, steps)
    )
    rows = (
        (*cells, *row) for cells, at_step in zip(instants, by_step, strict=True) for row in at_step
    )
    when = map(Column, ("stage", "step", "time", "load factor"), ("", "", "days", ""))
    return DataTable(solution.spec.title, (*when, *headings), rows)
