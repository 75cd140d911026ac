"""The chapter on the stages: their forces, stresses and reactions."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ....core import units
from ...model.probe import QUANTITIES
from ...results.solution import Solution
from ..plots import draw
from ..plots.instant import Instant
from ..plots.profiles import pressure_panels, slip_panels
from ..plots.style import axis_name
from ..tables.data_table import Cell, DataTable
from .blocks import Block, Heading, Text
from .drawings import deformed_sheet, stresses_sheet
from .extremes import Along, Extremes, least_and_greatest
from .pictures import picture
from .round_off import RoundOff
from .stage_descriptions import doings

_MOST_DRAWN, _MOST_MEMBERS_DRAWN = 12, 1200  # stages; and members, over all those stages


def stages_to_draw(results: Solution, asked: str | Sequence[str] | None) -> list[int]:
    """Of many, the first, the last two and others evenly between."""
    names = [stage.name for stage in results.stages]
    if asked is not None:
        asked = [asked] if isinstance(asked, str) else asked
        for name in asked:
            results.steps_of(name)
        return [index for index, name in enumerate(names) if name in asked]
    most = int(np.clip(_MOST_MEMBERS_DRAWN // len(results.spec.members), 3, _MOST_DRAWN))
    if len(names) <= most:
        return list(range(len(names)))
    return [*np.linspace(0, len(names) - 2, most - 1).round().astype(int).tolist(), len(names) - 1]


def _extreme_rows(found: list[Along], stage: int, noise: dict[str, float]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for what, ends in least_and_greatest(found, stage).items():
        least = max(noise.get(what, noise[""]), 1e-8 * max(abs(end.value) for end in ends))
        cells = (list(end) if abs(end.value) > least else [0.0, "", ""] for end in ends)
        rows.append([what, *(cell for own in cells for cell in own)])  # type: ignore[list-item]
    return rows


def _reactions(instant: Instant, round_off: RoundOff) -> DataTable:
    spec, results = instant.spec, instant.results
    supports = {n: own for n, own in spec.supports.items() if n in instant.active.supports}
    every = list(QUANTITIES["support"].items())
    kinds = [
        (motion, every[number][0], every[number][1].dimension)
        for number, motion in zip(spec.space.kept, spec.space.motions, strict=True)
        if any(support.holds(motion) for support in supports.values())
    ]
    rows: list[list[Cell]] = [
        [
            name,
            *(
                round_off.dropped(instant.value(quantity, support=name), dimension)
                if support.holds(motion)
                else ""
                for motion, quantity, dimension in kinds
            ),
        ]
        for name, support in supports.items()
    ]
    headings = [axis_name(results, quantity, dimension) for _, quantity, dimension in kinds]
    return DataTable("Reactions, each in its support's axes", ["support", *headings], rows)


def _headings(results: Solution, first: str) -> list[str]:
    x = axis_name(results, "at x", units.LENGTH)
    return [first, "least", "in", x, "greatest", "in", x]


def _stress_rows(results: Solution, extremes: Extremes, index: int) -> list[list[Cell]]:
    noise = 1e-6 / results.spec.units.system.size(units.STRESS)
    return _extreme_rows(extremes.stresses, index, {"": noise})


def _stage(results: Solution, extremes: Extremes, index: int) -> Iterator[Block]:
    spec, name = results.spec, results.stages[index].name
    instant, round_off = Instant(results, name), RoundOff(results, name)
    yield Heading(f"Stage {index + 1}: {name}")
    done = doings(spec, spec.stages[index])
    has_stopped = results.status == "stopped" and index == len(results.stages) - 1
    yield Text(f"{done[0].upper()}{done[1:]}. {instant.caption}.", "alarm" * has_stopped)
    noise = {"": 1e-10 * instant.extent} | {
        axis_name(results, quantity, kind.dimension): round_off.least(kind.dimension)
        for quantity, kind in QUANTITIES["member"].items()
        if kind.dimension.force
    }
    forces = _extreme_rows(extremes.forces, index, noise)
    yield DataTable("Section forces and deflection", _headings(results, "quantity"), forces)
    caption = axis_name(results, "Stresses at the faces, in bars and in tendons", units.STRESS)
    yield DataTable(caption, _headings(results, "material"), _stress_rows(results, extremes, index))
    yield _reactions(instant, round_off)
    yield picture(f"Deformed shape, stage '{name}'", partial(deformed_sheet, instant))
    yield picture(f"Section forces, stage '{name}'", partial(draw, results, "forces", stage=name))
    if extremes.stresses:
        paint = partial(stresses_sheet, instant, index, extremes.stresses)
        yield picture(f"Stresses, stage '{name}'", paint)
    for kind, panels in (("slip", slip_panels), ("pressure", pressure_panels)):
        if panels(instant):
            title = f"{kind.capitalize()}, stage '{name}'"
            yield picture(title, partial(draw, results, kind, stage=name))


def _over_all_stages(results: Solution, extremes: Extremes) -> DataTable:
    """The stress that governs each material."""
    found: dict[str, list[tuple[float, str, str, float]]] = {}
    for index, stage in enumerate(results.stages):
        for what, ends in least_and_greatest(extremes.stresses, index).items():
            found.setdefault(what, []).extend((e.value, stage.name, e.owner, e.x) for e in ends)
    noise = 1e-6 / results.spec.units.system.size(units.STRESS)
    rows: list[list[Cell]] = [
        [what, word, *(end if abs(end[0]) > noise else (0.0, "", "", ""))]
        for what, own in found.items()
        for word, end in (("least", min(own)), ("greatest", max(own)))
    ]
    stress, x = axis_name(results, "stress", units.STRESS), axis_name(results, "at x", units.LENGTH)
    caption = "The least and greatest stress at the end of any stage"
    return DataTable(caption, ["material", "", stress, "stage", "in", x], rows)


def stages(results: Solution, extremes: Extremes, drawn: list[int]) -> Iterator[Block]:
    yield Text(
        "Tension and sagging are positive. Section forces are those of the shapes and bars, so "
        "prestress shows in them. Stresses act along the members, and are read at the top and "
        "bottom of each shape, or in space at its corners; a cracked face reads zero.",
        "note",
    )
    yield _over_all_stages(results, extremes)
    if others := [index for index in range(len(results.stages)) if index not in drawn]:
        yield Text(
            f"{len(drawn)} of the {len(results.stages)} stages are shown in full, and the others "
            "in a table at the end of this chapter. The option 'stage' chooses which.",
            "note",
        )
    for index in drawn:
        yield from _stage(results, extremes, index)
    if others:
        yield Heading("The other stages")
        rows = [
            [results.stages[index].name, *row]
            for index in others
            for row in _stress_rows(results, extremes, index)
        ]
        caption = axis_name(results, "Stresses", units.STRESS)
        yield DataTable(caption, ["stage", *_headings(results, "material")], rows)
