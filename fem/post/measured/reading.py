"""A measured curve from its file, with the computed curve of the same things."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...model.input.csv_file import read_csv
from ...model.load import LineLoads, PointLoad
from ...model.spec import Spec
from ...results.along import is_there
from ...results.solution import Solution
from .axes import DAYS, FACTOR, LOAD, Column, columns_of, driving_columns, named, numbers_in, picked

_DIMENSIONS = {LOAD: units.FORCE, FACTOR: units.NUMBER, DAYS: units.TIME}


class Curves(NamedTuple):
    """Rows of the probe's value and of what it is `against`, in the model's units."""

    probe: str
    against: str
    stage: str | None
    dimensions: tuple[units.Dimension, units.Dimension]
    measured: Floats
    computed: Floats
    notes: list[str]
    warnings: list[str]


def _the_only(found: list[Column], what: str, columns: list[Column]) -> Column:
    if len(found) != 1:
        headings = ", ".join(f"'{each.heading}'" for each in columns)
        raise InputError(
            f"it is not clear which of {headings} holds {what}; head that column so, or give "
            "'columns': the probe's, and then that of the load or the days"
        )
    return found[0]


def _driver(columns: list[Column], against: str | None, given: bool) -> tuple[str, Column]:
    if against is not None:
        found = driving_columns(columns, against) if against in _DIMENSIONS else []
        found = columns if given else found or named(columns, against)
        return against, _the_only(found, f"'{against}'", columns)
    for kind in (LOAD, FACTOR, DAYS):
        if found := driving_columns(columns, kind):
            return kind, _the_only(found, f"the {kind}", columns)
    raise InputError(
        f"none of the headings {', '.join(repr(each.heading) for each in columns)} is of a load or "
        "a time; head one 'load [kN]', 'load factor' or 'days', or give 'against' and 'columns'"
    )


def _probe_of(spec: Spec, columns: list[Column]) -> str:
    """That which a heading names; or the only one that fits the only column."""
    found = [name for name in spec.probes if named(columns, name)]
    if not found and len(columns) == 1:
        lengths = units.LENGTH, units.ANGLE
        found = [
            name
            for name, probe in spec.probes.items()
            if columns[0].measures(probe.dimension)
            or (not columns[0].unit and (len(spec.probes) == 1 or probe.dimension in lengths))
        ]
    if len(found) != 1:
        raise InputError(
            "say which 'probe' was measured, or head its column with the probe's name; "
            + choices("", found or spec.probes)
        )
    return found[0]


def _total_load(spec: Spec, stage: str) -> float:
    """At a load factor of 1, in the model's units."""
    forces = []
    for load in next(each.loads for each in spec.stages if each.name == stage):
        if isinstance(load, PointLoad):
            forces.append(np.array(load.vectors[0]))
        elif isinstance(load, LineLoads):
            start, end = load.x or (0.0, spec.members[load.member].length)
            forces.append(np.mean([load.qx, load.qy, load.qz], axis=1) * (end - start))
    total = float(np.linalg.norm(np.sum(forces, axis=0)))
    if total <= (1 - 1e-6) * sum(map(np.linalg.norm, forces)):
        raise InputError(
            f"the loads of stage '{stage}' are not forces in one direction, so they have no plain "
            "total; give the measured 'load factor', or set 'against' to a probe"
        )
    return total / spec.units.system.size(units.FORCE)


def _loaded_stage(results: Solution, stage: str | None) -> str:
    loaded = [each.name for each in results.spec.stages if each.loads]
    if stage is None and loaded:
        stage = loaded[-1]
    if stage is not None:
        results.steps_of(stage)
    if stage not in loaded:
        raise InputError(f"a measured load needs a 'stage' with loads; {choices('', loaded)}")
    return stage


def _computed(results: Solution, probe: str, against: str, stage: str | None) -> Floats:
    spec, kept = results.spec, is_there(results, results.spec.probes[probe], stage)
    if against == DAYS:
        driver = results.times(stage) - results.times(stage)[0]
    elif against in (LOAD, FACTOR):
        assert stage is not None
        driver = results.load_factors(stage) * (_total_load(spec, stage) if against == LOAD else 1)
        # The test begins after whatever else the stage does first, such as stressing.
        kept[: max(int((driver != 0).argmax()) - 1, 0)] = False
    else:
        driver = results.history(against, stage=stage)
    if kept.sum() < 2 or not np.ptp(driver[kept]):
        within = "the analysis" if stage is None else f"stage '{stage}'"
        raise InputError(f"{within} has no curve of '{probe}' against {against}; choose a 'stage'")
    return np.column_stack((results.history(probe, stage=stage), driver))[kept]


def read_curves(
    results: Solution,
    path: Path,
    probe: str | None,
    against: str | None,
    stage: str | None,
    headings: Sequence[str] | None,
) -> Curves:
    spec = results.spec
    if not spec.probes:
        raise InputError("the model has no probes; add one for what was measured, and run it again")
    for name, valid in ((probe, [*spec.probes]), (against, [*_DIMENSIONS, *spec.probes])):
        if name is not None and name not in valid:
            raise InputError(f"there is no probe named {name!r}; {choices(name, valid)}")
    if headings is not None and (isinstance(headings, str) or len(headings) != 2):
        raise InputError("'columns' takes two headings: the probe's, and that of the load or days")
    table = read_csv(path, of_numbers=True)
    columns = columns_of(table, list(spec.probes))
    if headings is None:
        is_free = probe is None or probe in _DIMENSIONS
        candidates = [c for c in columns if is_free or c not in named(columns, probe or "")]
        against, driver = _driver(candidates, against, given=False)
        others = [each for each in columns if each != driver]
    else:
        against, driver = _driver([picked(columns, str(headings[1]))], against, given=True)
        others = [picked(columns, str(headings[0]))]
    probe = probe or _probe_of(spec, others)
    own = _the_only(named(others, probe) or others, f"'{probe}'", columns)
    across = _DIMENSIONS[against] if against in _DIMENSIONS else spec.probes[against].dimension
    pair = (own, spec.probes[probe].dimension), (driver, across)
    measured, lacking = numbers_in(table, pair, spec.units.system)
    stage = _loaded_stage(results, stage) if against in (LOAD, FACTOR) else stage
    meaning = {
        LOAD: f"the total of the loads of stage '{stage}'",
        FACTOR: f"the load factor of stage '{stage}'",
        DAYS: f"the days since stage '{stage or spec.stages[0].name}' began",
    }.get(against, f"the probe '{against}'")
    notes = [f"Column '{own.heading}' is the probe '{probe}', and '{driver.heading}' is {meaning}."]
    notes += [
        f"'{column.heading}' names no unit, and is taken in {unit}."
        for column, dimension in pair
        if not column.unit and (unit := spec.units.system.label(dimension)) not in ("", column.name)
    ]
    listed = ", ".join(map(str, lacking[:10])) + ", …" * (len(lacking) > 10)
    warnings = [f"lines that lack a value are left out: {listed}"] * bool(lacking)
    computed = _computed(results, probe, against, stage)
    return Curves(probe, against, stage, (pair[0][1], across), measured, computed, notes, warnings)
