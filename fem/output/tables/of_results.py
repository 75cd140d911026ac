"""Probes, or quantities along members and tendons or at supports, by stage or by step."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats, Ints
from ...model.probe import QUANTITIES, Probe
from ...results.along import is_there
from ...results.questions import _lengths
from ...results.solution import Solution
from .writing import heading

Row = Sequence[object]
_LEAST_PIECES = 20  # of a member or a tendon, however few its elements
# What a member must have for these to be asked of it.
_NEEDS = {"slip": "interface", "pressure": "foundation", "opening": "joints", "sliding": "joints"}


class _Block(NamedTuple):
    """Of one member, tendon or support."""

    places: list[Row]
    values: Floats  # step, place, quantity
    is_there: Flags  # step


def _moments(results: Solution, every: str, stage: str | None) -> tuple[list[Row], Ints]:
    """The cells that say when, and the steps of the whole analysis. Steps count within a stage."""
    if every not in ("stage", "step"):
        raise InputError(f"every: {every!r} is not valid; {choices(every, ('stage', 'step'))}")
    cells: list[Row] = []
    steps: list[int] = []
    for name in [each.name for each in results.stages] if stage is None else [stage]:
        own, days, factors = results.steps_of(name), results.times(name), results.load_factors(name)
        is_loaded = any(each.loads for each in results.spec.stages if each.name == name)
        for step in range(bool(steps) if every == "step" else len(own) - 1, len(own)):
            cells.append(
                (name, step, days[step].item(), factors[step].item() if is_loaded else None)
            )
            steps.append(own[step])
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
            valid = choices(quantity, dict.fromkeys(probes * (not place) + known))
            raise InputError(f"there is no probe or quantity {quantity!r} to export; {valid}")
    for owner in named or QUANTITIES:
        if QUANTITIES[owner].keys() >= set(quantities):
            return owner
    raise InputError(
        "members, tendons and supports each have a table of their own; export them apart"
    )


def _owners(
    results: Solution, owner: str, quantities: Sequence[str], part: str | None
) -> list[str]:
    """All that have these quantities."""
    spec = results.spec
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
        within = f" in a part '{part}'" * bool(part)
        raise InputError(f"no {owner} of the model has {' and '.join(quantities)}{within}")
    return names


def _stations(results: Solution, owner: str, name: str, quantities: Sequence[str]) -> list[Any]:
    """Pairs of x and side: at and between nodes, and at inner ones twice if a value may jump."""
    unit = results.spec.units.system.size(units.LENGTH)
    if {"opening", "sliding"} & set(quantities) and results.spec.members[name].joints:
        joints = results.spec.members[name].joints
        return [(x / unit, None) for x in sorted(x for joint in joints for x in joint.x)]
    nodes = getattr(results.reader.records, f"{owner}s")[name].stations / unit
    pieces = 2 * int(np.ceil(_LEAST_PIECES / 2 * np.diff(nodes).max() / np.ptp(nodes) - 1e-9))
    grid = np.linspace(nodes[:-1], nodes[1:], pieces + 1, axis=1).tolist()
    if not any("side" in QUANTITIES[owner][quantity].may_have for quantity in quantities):
        return [(x, None) for x in np.unique(grid).tolist()]
    sides = ["after", *[None] * (pieces - 1), "before"]
    return [pair for element in grid for pair in zip(element, sides, strict=True)]


def _block(
    results: Solution, owner: str, quantities: Sequence[str], place: dict[str, Any], steps: Ints
) -> _Block:
    spec, name = results.spec, place[owner]
    results.require(owner, name)
    unit = spec.units.system.size(units.LENGTH)
    given = {k: (_lengths(spec, k, place[k]).ravel() / unit).tolist() for k in "xyz" if k in place}
    if owner == "support":
        values = np.stack([results.answer(q, place, steps) for q in quantities], axis=-1)[:, None]
        places: list[Row] = [(name,)]
    else:
        stations = [(x, place.get("side")) for x in given.pop("x", ())]
        if not stations and "side" in place:
            raise InputError(
                "'side' goes with 'x'; without it, both sides of each node are written"
            )
        stations = stations or _stations(results, owner, name, quantities)
        places = [(name, *at, *across) for at in stations for across in product(*given.values())]
        values = np.empty((len(steps), len(places), len(quantities)))
        for side, (column, quantity) in product({row[2] for row in places}, enumerate(quantities)):
            own = [index for index, row in enumerate(places) if row[2] == side]
            asked = {key: [places[i][3 + n] for i in own] for n, key in enumerate(given)}
            jumps = "side" in QUANTITIES[owner][quantity].may_have or "side" in place
            asked |= {"x": [places[i][1] for i in own], "side": side if jumps else None}  # type: ignore[dict-item]
            values[:, own, column] = results.answer(quantity, place | asked, steps)
    keys = {owner: name, "quantity": quantities[0], "part": place.get("part")}
    return _Block(places, values, is_there(results, Probe.model_construct(**keys))[steps])


def _of_probes(
    results: Solution, names: Sequence[str], steps: Ints
) -> tuple[list[str], list[list[Row]]]:
    spec, columns = results.spec, []
    for name in names:
        there = is_there(results, spec.probes[name])[steps]
        values = results.answer(name, {}, steps).tolist()
        columns.append([v if is_in else None for v, is_in in zip(values, there, strict=True)])
    label = spec.units.system.label
    headings = [heading(name, label(spec.probes[name].dimension)) for name in names]
    return headings, [[row] for row in zip(*columns, strict=True)]


def _of_quantities(
    results: Solution, quantities: Sequence[str], place: dict[str, Any], steps: Ints
) -> tuple[list[str], Iterator[list[Row]]]:
    system = results.spec.units.system
    owner = _owner_of(quantities, place, list(results.spec.probes))
    names = place.get(owner) or _owners(results, owner, quantities, place.get("part"))
    blocks = [
        _block(results, owner, quantities, place | {owner: name}, steps)
        for name in (names if isinstance(names, list | tuple) else [names])
    ]
    along = [heading("x", system.length), "side"] * (owner != "support")
    across = [heading(key, system.length) for key in "yz" if key in place]
    within = "".join(f" in {place[key]}" for key in ("part", "material") if key in place)
    measures = [
        heading(name + within, system.label(QUANTITIES[owner][name].dimension))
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
    return [owner, *along, *across, *measures], rows


def results_table(
    results: Solution, names: Sequence[str], every: str | None, stage: str | None, **place: Any
) -> tuple[list[str], Iterator[Row]]:
    """The headings and the rows. What does not stand has no row, or for a probe an empty cell."""
    place = {key: value for key, value in place.items() if value is not None}
    probes = results.spec.probes
    if not all(isinstance(name, str) for name in names):
        raise InputError("give each probe or quantity as an argument of its own, such as 'N', 'My'")
    if not names and (place or not probes):
        lack = "a place is given" if place else "the model has no probes"
        raise InputError(f"{lack}; name the quantities to export, such as My or uz")
    are_probes = not place and probes.keys() >= set(names)
    moments, steps = _moments(results, every or ("step" if are_probes else "stage"), stage)
    headings, by_step = (
        _of_probes(results, names or list(probes), steps)
        if are_probes
        else _of_quantities(results, names, place, steps)
    )
    rows = ((*when, *row) for when, own in zip(moments, by_step, strict=True) for row in own)
    return ["stage", "step", "time [days]", "load factor", *headings], rows
