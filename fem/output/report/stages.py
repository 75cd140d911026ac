"""The chapter on the stages: their forces, stresses and reactions."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ....core import units
from ...model.probe import QUANTITIES
from ...results.solution import Solution
from ..plots import draw
from ..plots.diagrams import SECTION_ALONE, WHOLE_CUT
from ..plots.instant import Instant
from ..plots.profiles import pressure_panels, slip_panels
from ..plots.style import axis_name
from ..tables.data_table import Cell, Column, DataTable
from ..tables.summary import RoundOff, reaction_table
from .blocks import Block, Heading, Text, picture
from .drawings import deformed_sheet, stresses_sheet
from .extremes import Along, Extremes, least_and_greatest
from .stage_descriptions import actions_of, listed

_MOST_DRAWN, _MOST_MEMBERS_DRAWN = 12, 1200  # stages; and members, over all those stages


def stages_to_draw(solution: Solution, asked: str | Sequence[str] | None) -> list[int]:
    """Return the stages to show in full: of many, the first, the last two and some between."""
    names = [stage.name for stage in solution.stages]
    if asked is not None:
        asked = [asked] if isinstance(asked, str) else asked
        for name in asked:
            solution.steps_of(name)
        return [index for index, name in enumerate(names) if name in asked]
    most = int(np.clip(_MOST_MEMBERS_DRAWN // len(solution.spec.members), 3, _MOST_DRAWN))
    if len(names) <= most:
        return list(range(len(names)))
    return [*np.linspace(0, len(names) - 2, most - 1).round().astype(int).tolist(), len(names) - 1]


def _extreme_rows(quantities: list[Along], stage: int, noise: dict[str, float]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for what, ends in least_and_greatest(quantities, stage).items():
        least = max(noise.get(what, noise[""]), 1e-8 * max(abs(end.value) for end in ends))
        cells = (list(end) if abs(end.value) > least else [0.0, "", ""] for end in ends)
        rows.append([what, *(cell for group in cells for cell in group)])  # type: ignore[list-item]
    return rows


def _headings(solution: Solution, first: str) -> list[Column | str]:
    x = Column("at x", solution.spec.units.length)
    return [first, "least", "in", x, "greatest", "in", x]


def _stress_rows(solution: Solution, extremes: Extremes, index: int) -> list[list[Cell]]:
    noise = 1e-6 / solution.spec.units.system.size(units.STRESS)
    return _extreme_rows(extremes.stresses, index, {"": noise})


def _stage(solution: Solution, extremes: Extremes, index: int) -> Iterator[Block]:
    spec, name = solution.spec, solution.stages[index].name
    instant, round_off = Instant(solution, name), RoundOff(solution, name)
    yield Heading(f"Stage {index + 1}: {name}")
    actions = actions_of(spec, spec.stages[index])
    has_stopped = solution.status == "stopped" and index == len(solution.stages) - 1
    yield Text(
        f"{actions[0].upper()}{actions[1:]}. {instant.caption}.", "alarm" if has_stopped else ""
    )
    noise = {"": 1e-10 * instant.extent} | {
        axis_name(solution, quantity, kind.dimension): round_off.least(kind.dimension)
        for quantity, kind in QUANTITIES["member"].items()
        if kind.dimension.force
    }
    forces = _extreme_rows(extremes.forces, index, noise)
    title = f"Total section forces, {WHOLE_CUT}," if spec.tendons else "Section forces"
    yield DataTable(f"{title} and deflection", _headings(solution, "quantity"), forces)
    forces = _extreme_rows(extremes.forces_without_tendons, index, noise)
    title = f"Forces {SECTION_ALONE}, of the members with tendons"
    yield DataTable(title, _headings(solution, "quantity"), forces)
    caption = axis_name(solution, "Stresses at the faces, in bars and in tendons", units.STRESS)
    yield DataTable(
        caption, _headings(solution, "material"), _stress_rows(solution, extremes, index)
    )
    yield reaction_table(solution, name)
    yield picture(f"Deformed shape, stage '{name}'", partial(deformed_sheet, instant))
    yield picture(f"Section forces, stage '{name}'", partial(draw, solution, "forces", stage=name))
    if extremes.stresses:
        paint = partial(stresses_sheet, instant, index, extremes.stresses)
        yield picture(f"Stresses, stage '{name}'", paint)
    for kind, panels in (("slip", slip_panels), ("pressure", pressure_panels)):
        if panels(instant):
            title = f"{kind.capitalize()}, stage '{name}'"
            yield picture(title, partial(draw, solution, kind, stage=name))


def _over_all_stages(solution: Solution, extremes: Extremes) -> DataTable:
    """Tabulate the stress that governs each material."""
    by_material: dict[str, list[tuple[float, str, str, float]]] = {}
    for index, stage in enumerate(solution.stages):
        for what, ends in least_and_greatest(extremes.stresses, index).items():
            by_material.setdefault(what, []).extend(
                (e.value, stage.name, e.owner, e.x) for e in ends
            )
    noise = 1e-6 / solution.spec.units.system.size(units.STRESS)
    rows: list[list[Cell]] = [
        [what, word, *(end if abs(end[0]) > noise else (0.0, "", "", ""))]
        for what, ends in by_material.items()
        for word, end in (("least", min(ends)), ("greatest", max(ends)))
    ]
    stress, x = (
        axis_name(solution, "stress", units.STRESS),
        axis_name(solution, "at x", units.LENGTH),
    )
    caption = "The least and greatest stress at the end of any stage"
    return DataTable(caption, ["material", "", stress, "stage", "in", x], rows)


def stages(solution: Solution, extremes: Extremes, drawn: list[int]) -> Iterator[Block]:
    """Yield the chapter on the stages."""
    of_forces = (
        "Total section forces, such as My_total, are those across the whole cut, tendons included: "
        "they balance the loads and reactions, and so hold the secondary effects of prestress. "
        "Forces such as My are those of the shapes and bars alone, so prestress shows in them. "
    )
    yield Text(
        f"Tension and sagging are positive. {of_forces if solution.spec.tendons else ''}"
        "Stresses act along the members, and are read at the top and bottom of each shape, or in "
        "space at its corners; a cracked face reads zero.",
        "note",
    )
    yield _over_all_stages(solution, extremes)
    for reason, members in extremes.left_out.items():
        yield Text(f"The stresses in {listed(members)} are left out: {reason}.", "alarm")
    others = [index for index in range(len(solution.stages)) if index not in drawn]
    if others:
        yield Text(
            f"{len(drawn)} of the {len(solution.stages)} stages are shown in full, and the others "
            "in a table at the end of this chapter. The option 'stage' chooses which.",
            "note",
        )
    for index in drawn:
        yield from _stage(solution, extremes, index)
    if others:
        yield Heading("The other stages")
        rows = [
            [solution.stages[index].name, *row]
            for index in others
            for row in _stress_rows(solution, extremes, index)
        ]
        caption = axis_name(solution, "Stresses", units.STRESS)
        yield DataTable(caption, ["stage", *_headings(solution, "material")], rows)
