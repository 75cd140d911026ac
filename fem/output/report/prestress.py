"""The chapter on the tendons: their jacks and their losses."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ....core import units
from ....core.kernel import Floats
from ...results.along import working_stage
from ...results.losses import Losses
from ...results.solution import Solution
from ..plots import draw
from ..plots.style import axis_name
from ..tables.data_table import Cell, DataTable
from .blocks import Block
from .extremes import Extremes
from .pictures import picture


def _mean(x: Floats, force: Floats) -> float:
    return float(np.trapezoid(force, x) / np.ptp(x))


def _jacks(results: Solution, losses: dict[str, Losses]) -> DataTable:
    rows: list[list[Cell]] = [
        [name, j.stage, j.end, j.force, j.elongation, j.locked_force, j.set_length]
        for name, own in losses.items()
        for j in own.jacks
    ]
    measures = ("jack force", "elongation", "locked force", "set length")
    headings = map(partial(axis_name, results), measures, (units.FORCE, units.LENGTH) * 2)
    return DataTable("At the jacks", ["tendon", "stage", "end", *headings], rows)


def _losses(results: Solution, extremes: Extremes) -> DataTable:
    spec, stage = results.spec, working_stage(results)
    names, unit = [each.name for each in results.stages], spec.units.system.size(units.FORCE)
    rows: list[list[Cell]] = []
    for name, along in extremes.tendons.items():
        jackings = [
            (index, spec.tendons[name].force if jacking.force is None else jacking.force)
            for index, each in enumerate(spec.stages[: len(names)])
            for jacking in each.jackings
            if jacking.tendon == name
        ]
        if not jackings:
            rows.append([name, "never stressed", *[None] * 5])
            continue
        (index, force), at = jackings[-1], names.index(stage)
        first, last = (_mean(along.x, along.values[i, :, 0]) for i in (index, at))
        is_there = at >= index and along.is_there[at] and force
        lost = [
            round(100 * (1 - mean * unit / force), 1) + 0.0 if force else None
            for mean in (first, last)
        ]
        later = (last, lost[1]) if is_there else (None, None)
        rows.append([name, names[index], force / unit, first, lost[0], *later])
    forces = "jack force", "mean force after that stage", f"mean force after '{stage}'"
    jack, early, late = (axis_name(results, each, units.FORCE) for each in forces)
    headings = ["tendon", "last stressed in", jack, early, "loss [%]", late, "loss [%]"]
    return DataTable("Losses over each tendon's length, with any gain from loads", headings, rows)


def prestress(results: Solution, extremes: Extremes) -> Iterator[Block]:
    if not results.spec.tendons:
        return
    yield _jacks(results, {name: results.losses(name) for name in results.spec.tendons})
    yield _losses(results, extremes)
    yield picture("Tendon forces after each loss", partial(draw, results, "tendon"))
    yield picture("Moments of prestress", partial(draw, results, "prestress"))
