"""Finding a measured curve among the columns of a table, and computing the same curve."""

import re
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...model.input.csv_file import CsvTable, Line, is_number
from ...model.load import LineLoads, PointLoad
from ...model.spec import Spec
from ...results.along import is_there
from ...results.solution import Solution

LOAD, FACTOR, DAYS = "load", "load factor", "days"
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(（]([^\[(（]*)[\])）]")
_AFTER_A_SIGN = re.compile(r"(.+?)(?:\s*[/,_]\s*|\s+in\s+|\s+)([^\s,_/]+(?:/\w+)?)")
_BARE = re.compile(r"[-+\d.eE]+")
_WORDS = {
    FACTOR: ("load factor", "factor", "λ", "荷重係数"),
    LOAD: ("load", "force", "p", "f", "total load", "荷重", "last", "kraft", "charge"),
    DAYS: ("days", "day", "time", "t", "日数", "経過日数"),
}
_MICROSTRAIN = ("µε", "με", "ue", "µ", "μ", "microstrain", "µm/m", "μm/m")
_STRAIN_UNITS = {"-": 1.0, "‰": 1e-3} | dict.fromkeys(_MICROSTRAIN, 1e-6)
_MEASURABLE = units.LENGTH, units.FORCE, units.TIME, units.STRESS, units.MOMENT, units.ANGLE
_DIMENSIONS = {LOAD: units.FORCE, FACTOR: units.NUMBER, DAYS: units.TIME}


class Column(NamedTuple):
    """A column of numbers, with its heading split into a name and a unit."""

    number: int
    heading: str
    name: str
    unit: str

    def measures(self, dimension: units.Dimension) -> bool:
        """Return whether the column names a unit of this dimension."""
        return bool(self.unit) and _measures(self.unit, dimension)


def _measures(unit: str, dimension: units.Dimension) -> bool:
    try:
        return bool(_size(unit, dimension))
    except InputError:
        return False


def _size(unit: str, dimension: units.Dimension) -> float:
    if dimension == units.NUMBER and unit in _STRAIN_UNITS:
        return _STRAIN_UNITS[unit]
    return units.unit_size(unit, dimension)


def _column(number: int, heading: str, probes: Sequence[str]) -> Column:
    """Split a heading. Its unit is in brackets, or last as in `load/kN` and `deflection_mm`."""
    text = heading.removeprefix("'")
    if text not in probes:
        parts = _WITH_UNIT.fullmatch(text)
        if parts:
            return Column(number, heading, parts[1], parts[2].strip())
        parts = _AFTER_A_SIGN.fullmatch(text)
        # A lone letter is more often a gauge's name than a unit.
        if parts and (len(parts[2]) > 1 or parts[2] in "mN"):
            known = any(
                _measures(parts[2], dimension) for dimension in (*_MEASURABLE, units.NUMBER)
            )
            if known:
                return Column(number, heading, parts[1], parts[2])
    return Column(number, heading, text, "")


def columns_of(table: CsvTable, probes: Sequence[str]) -> list[Column]:
    """Return the columns that hold numbers."""
    return [
        _column(number, heading, probes)
        for number, heading in enumerate(table.headings)
        if any(is_number(line.cells[number]) for line in table.lines)
    ]


def _folded(name: str) -> str:
    return name.casefold().replace("_", " ")


def named(columns: list[Column], name: str) -> list[Column]:
    """Return the columns with this heading or name, whatever its case."""
    return [c for c in columns if _folded(name) in map(_folded, (c.heading, c.name))]


def picked(columns: list[Column], name: str) -> Column:
    """Return the one column with this heading or name."""
    matches = named(columns, name)
    if len(matches) > 1:
        raise InputError(f"several columns are headed '{name}'; give each a heading of its own")
    if not matches:
        headings = (column.heading for column in columns)
        raise InputError(f"no column of numbers is headed '{name}'; {choices(name, headings)}")
    return matches[0]


def driving_columns(columns: list[Column], kind: str) -> list[Column]:
    """Return the columns that may hold the load, its factor or the days: by name, or by unit."""
    by_name = [column for column in columns if _folded(column.name) in _WORDS[kind]]
    dimension = {LOAD: units.FORCE, DAYS: units.TIME}.get(kind)
    return by_name or [column for column in columns if dimension and column.measures(dimension)]


def numbers_in(
    table: CsvTable, pair: Sequence[tuple[Column, units.Dimension]], system: units.Units
) -> tuple[Floats, list[int]]:
    """Return two columns in the model's units, and the numbers of the lines that lack a value."""
    sizes, rows, lacking = [], [], []
    for column, dimension in pair:
        try:
            sizes.append(_size(column.unit, dimension) if column.unit else system.size(dimension))
        except InputError as error:
            raise InputError(f"the heading '{column.heading}': {error}") from None
    for line in table.cells_under([column.number for column, _ in pair]):
        if not all(line.cells):
            lacking.append(line.number)
            continue
        row = []
        for cell, (column, dimension), size in zip(line.cells, pair, sizes, strict=True):
            try:
                value, unit = system.read(cell, dimension), system.size(dimension)
            except InputError as error:
                raise InputError(f"line {line.number}, under '{column.heading}': {error}") from None
            row.append(value / unit * (size / unit if _BARE.fullmatch(cell) else 1.0))
        rows.append(row)
    if len(rows) < 2:
        raise InputError("it has fewer than two points; give a line for each reading")
    return np.array(rows), lacking


class Curves(NamedTuple):
    """Rows of the probe's value and of what it is `against`, in the model's units."""

    probe: str
    against: str
    stage: str | None
    dimensions: tuple[units.Dimension, units.Dimension]
    measured: Floats
    computed: Floats
    notes: list[str]
    warnings: list[ModelWarning]


def _text(cell: object) -> str:
    """Write a cell as a file would hold it, in a form whose decimal point is beyond doubt."""
    text = f"{float(cell):.17e}" if isinstance(cell, Real) else str(cell).strip()
    return "" if text in ("nan", "None", "<NA>") else text


def table_of(data: Any, headings: Sequence[str]) -> CsvTable:
    """Read a DataFrame or a dictionary of columns; or an array, which takes these headings."""
    try:
        if hasattr(data, "items"):
            names, columns = zip(*data.items(), strict=True)
            stated = getattr(data, "attrs", {}).get("units", {})
            headings = [f"{n} [{stated[n]}]" if stated.get(n) else str(n) for n in names]
            rows = list(zip(*columns, strict=True))
        else:
            rows = [(value, driver) for value, driver in data]
    except (TypeError, ValueError):
        raise InputError(
            "give a CSV file's path, a DataFrame, or an array with a row for each reading and two "
            "columns: the probe's value, and then the load or the days"
        ) from None
    lines = [Line(number, list(map(_text, row))) for number, row in enumerate(rows)]
    return CsvTable(list(headings), lines, ",")


def _the_only(matches: list[Column], what: str, columns: list[Column]) -> Column:
    if len(matches) != 1:
        headings = ", ".join(f"'{column.heading}'" for column in columns)
        raise InputError(
            f"it is not clear which of {headings} holds {what}; head that column so, or give "
            "'columns': the probe's, and then that of the load or the days"
        )
    return matches[0]


def _driver(columns: list[Column], against: str | None, given: bool) -> tuple[str, Column]:
    if against is not None:
        matches = driving_columns(columns, against) if against in _DIMENSIONS else []
        matches = columns if given else matches or named(columns, against)
        return against, _the_only(matches, f"'{against}'", columns)
    for kind in (LOAD, FACTOR, DAYS):
        matches = driving_columns(columns, kind)
        if matches:
            return kind, _the_only(matches, f"the {kind}", columns)
    raise InputError(
        f"none of the headings {', '.join(repr(c.heading) for c in columns)} is of a load or "
        "a time; head one 'load [kN]', 'load factor' or 'days', or give 'against' and 'columns'"
    )


def _probe_of(spec: Spec, columns: list[Column]) -> str:
    """Return the probe that a heading names, or the only one that fits the only column."""
    names = [name for name in spec.probes if named(columns, name)]
    if not names and len(columns) == 1:
        lengths = units.LENGTH, units.ANGLE
        names = [
            name
            for name, probe in spec.probes.items()
            if columns[0].measures(probe.dimension)
            or (not columns[0].unit and (len(spec.probes) == 1 or probe.dimension in lengths))
        ]
    if len(names) != 1:
        raise InputError(
            "say which 'probe' was measured, or head its column with the probe's name; "
            + choices("", names or spec.probes)
        )
    return names[0]


def _total_load(spec: Spec, stage: str) -> float:
    """Return the total load of a stage at a load factor of 1, in the model's units."""
    forces = []
    for load in next(asked.loads for asked in spec.stages if asked.name == stage):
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


def _loaded_stage(solution: Solution, stage: str | None) -> str:
    loaded = [asked.name for asked in solution.spec.stages if asked.loads]
    if stage is None and loaded:
        stage = loaded[-1]
    if stage is not None:
        solution.steps_of(stage)
    if stage not in loaded:
        raise InputError(f"a measured load needs a 'stage' with loads; {choices('', loaded)}")
    return stage


def _computed(solution: Solution, probe: str, against: str, stage: str | None) -> Floats:
    spec, kept = solution.spec, is_there(solution, solution.spec.probes[probe], stage)
    if against == DAYS:
        driver = solution.times(stage) - solution.times(stage)[0]
    elif against in (LOAD, FACTOR):
        assert stage is not None
        driver = solution.load_factors(stage) * (_total_load(spec, stage) if against == LOAD else 1)
        # The test begins after whatever else the stage does first, such as stressing.
        kept[: max(int((driver != 0).argmax()) - 1, 0)] = False
    else:
        driver = solution.history(against, stage=stage)
    if kept.sum() < 2 or not np.ptp(driver[kept]):
        within = "the analysis" if stage is None else f"stage '{stage}'"
        raise InputError(f"{within} has no curve of '{probe}' against {against}; choose a 'stage'")
    return np.column_stack((solution.history(probe, stage=stage), driver))[kept]


def read_curves(
    solution: Solution,
    table: CsvTable,
    probe: str | None,
    against: str | None,
    stage: str | None,
    headings: Sequence[str] | None,
) -> Curves:
    """Find the measured curve in a table, and compute the same curve from the solution."""
    spec = solution.spec
    if not spec.probes:
        raise InputError("the model has no probes; add one for what was measured, and run it again")
    for name, valid in ((probe, [*spec.probes]), (against, [*_DIMENSIONS, *spec.probes])):
        if name is not None and name not in valid:
            raise InputError(f"there is no probe named {name!r}; {choices(name, valid)}")
    columns = columns_of(table, list(spec.probes))
    if headings is None:
        is_free = probe is None or probe in _DIMENSIONS
        candidates = [c for c in columns if is_free or c not in named(columns, probe or "")]
        against, driver = _driver(candidates, against, given=False)
        others = [column for column in columns if column != driver]
    else:
        against, driver = _driver([picked(columns, str(headings[1]))], against, given=True)
        others = [picked(columns, str(headings[0]))]
    probe = probe or _probe_of(spec, others)
    readings = _the_only(named(others, probe) or others, f"'{probe}'", columns)
    across = _DIMENSIONS[against] if against in _DIMENSIONS else spec.probes[against].dimension
    pair = (readings, spec.probes[probe].dimension), (driver, across)
    measured, lacking = numbers_in(table, pair, spec.units.system)
    stage = _loaded_stage(solution, stage) if against in (LOAD, FACTOR) else stage
    meaning = {
        LOAD: f"the total of the loads of stage '{stage}'",
        FACTOR: f"the load factor of stage '{stage}'",
        DAYS: f"the days since stage '{stage or spec.stages[0].name}' began",
    }.get(against, f"the probe '{against}'")
    notes = [
        f"Column '{readings.heading}' is the probe '{probe}', and '{driver.heading}' is {meaning}."
    ]
    for column, dimension in pair:
        unit = spec.units.system.label(dimension)
        if not column.unit and unit not in ("", column.name):
            notes.append(f"'{column.heading}' names no unit, and is taken in {unit}.")
    listed = ", ".join(map(str, lacking[:10])) + (", …" if len(lacking) > 10 else "")
    text = f"lines that lack a value are left out: {listed}"
    warnings = [ModelWarning("missing-readings", "", text)] if lacking else []
    computed = _computed(solution, probe, against, stage)
    return Curves(probe, against, stage, (pair[0][1], across), measured, computed, notes, warnings)
