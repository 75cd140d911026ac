"""The chapter on the tendons: their jacks and their losses."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ....core import units
from ....core.kernel import Floats
from ...results.along import working_stage
from ...results.solution import Solution
from ..plots import draw
from ..tables.data_table import Cell, Column, DataTable
from ..tables.summary import jack_table
from .blocks import Block, picture
from .extremes import Extremes


def _mean(x: Floats, force: Floats) -> float:
    return float(np.trapezoid(force, x) / np.ptp(x))


def _losses(solution: Solution, extremes: Extremes) -> DataTable:
    spec, stage = solution.spec, working_stage(solution)
    names, unit = [asked.name for asked in solution.stages], spec.units.system.size(units.FORCE)
    rows: list[list[Cell]] = []
    for name, along in extremes.tendons.items():
        jackings = [
            (index, spec.tendons[name].force if jacking.force is None else jacking.force)
            for index, asked in enumerate(spec.stages[: len(names)])
            for jacking in asked.jackings
            if jacking.tendon == name
        ]
        if not jackings:
            rows.append([name, "never stressed", *[None] * 5])
            continue
        index, force = jackings[-1]
        at = names.index(stage)
        first, last = (_mean(along.x, along.values[i, :, 0]) for i in (index, at))
        is_there = at >= index and along.is_there[at] and force
        lost = [100 * (1 - mean * unit / force) if force else None for mean in (first, last)]
        later = (last, lost[1]) if is_there else (None, None)
        rows.append([name, names[index], force / unit, first, lost[0], *later])
    forces = "jack force", "mean force after that stage", f"mean force after '{stage}'"
    jack, early, late = (Column(force, spec.units.force) for force in forces)
    loss = Column("loss", "%")
    headings = "tendon", "last stressed in", jack, early, loss, late, loss
    return DataTable("Losses over each tendon's length, with any gain from loads", headings, rows)


def prestress(solution: Solution, extremes: Extremes) -> Iterator[Block]:
    """Yield the chapter on the tendons."""
    if not solution.spec.tendons:
        return
    yield jack_table(solution)
    yield _losses(solution, extremes).rounded("%", 1)
    yield picture("Tendon forces after each loss", partial(draw, solution, "tendon"))
    yield picture("Moments of prestress", partial(draw, solution, "prestress"))
