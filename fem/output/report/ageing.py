"""The chapter on the ages, moduli, creep coefficients and shrinkage that the analysis used."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core import units
from ....materials.viscous import Ageing, ageing_of
from ...results.solution import Solution
from ..plots.style import number
from ..tables.data_table import Cell, Column, DataTable
from .blocks import Block, Text
from .stage_descriptions import listed

_MOST_ROWS = 200


class _Life(NamedTuple):
    """What parts that age alike have in common."""

    material: str
    notional_size: float | None
    first_age: float
    first_step: int
    last_step: int


def _lives(solution: Solution) -> dict[_Life, list[str]]:
    """Return the names of the parts that age, grouped by their material, size and dates."""
    spec, records = solution.spec, solution.reader.records
    lives: dict[_Life, list[str]] = {}
    for member in spec.members:
        for index, part in enumerate(spec.section_of(member).parts):
            steps = np.flatnonzero(records.members[member].active[records.phase, index]).tolist()
            shape = spec.typical_shape(member, index)
            size = shape.notional_size and round(shape.notional_size, 6)
            for material in dict.fromkeys((part.material, *(bar.material for bar in part.bars))):
                if steps and spec.materials[material].is_ageing:
                    life = _Life(material, size, spec.age_of(member, shape), steps[0], steps[-1])
                    name = f"{member}.{part.name}" if part.name else member
                    lives.setdefault(life, []).append(name)
    return lives


def _sizes(solution: Solution, ageing: Ageing) -> Cell:
    """Return the notional size of the creep model, and that of shrinkage if it is another."""
    unit = solution.spec.units.system.size(units.LENGTH)
    sizes = [
        model.notional_size or ageing.context.notional_size
        for model in (ageing.material.creep, ageing.material.shrinkage)
        if model and hasattr(model, "notional_size") and not getattr(model, "ultimate", None)
    ]
    return ", ".join(dict.fromkeys(number(size / unit) for size in sizes if size)) or None


def _of_loading(solution: Solution, ageing: Ageing, age: float, last_age: float) -> list[Cell]:
    """Return the age, the modulus then, and the creep coefficient of a load applied then."""
    material, context = ageing.material, ageing.context
    modulus, coefficient = context.modulus, None
    if material.creep is not None:
        modulus *= float(material.creep.modulus_ratio(context, age))
        coefficient = float(material.creep.coefficient(context, last_age, age))
    elif material.creeps:
        times, compliances = material.creep_chain(context)
        coefficient = modulus * float(compliances(age) @ -np.expm1((age - last_age) / times))
    return [age, modulus / solution.spec.units.system.size(units.STRESS), coefficient]


def _shrinkage(ageing: Ageing, age: float, last_age: float) -> Cell:
    if ageing.material.shrinkage is None:
        return None
    return round(1e6 * (ageing.shrunk(age) - ageing.shrunk(last_age)), 1) + 0.0


def ageing_chapter(solution: Solution) -> Iterator[Block]:
    """Yield the chapter, if any part creeps or shrinks."""
    spec, records = solution.spec, solution.reader.records
    first_rows: list[list[Cell]] = []
    later_rows: list[list[Cell]] = []
    starts = {stage.name: int(solution.steps_of(stage.name)[0]) for stage in solution.stages}
    for life, names in _lives(solution).items():
        material = spec.materials[life.material]
        ageing = ageing_of(material, life.notional_size)
        ages = (life.first_age + records.time - records.time[life.first_step]).tolist()
        last_age = ages[life.last_step]
        built_in = spec.stages[solution.log.phases[records.phase[life.first_step]].stage].name
        modulus = material.initial_modulus / spec.units.system.size(units.STRESS)
        row: list[Cell] = [
            listed(names),
            life.material,
            _sizes(solution, ageing),
            modulus,
            built_in,
        ]
        row += _of_loading(solution, ageing, life.first_age, last_age)
        first_rows.append([*row, _shrinkage(ageing, life.first_age, last_age), last_age])
        seen = {life.first_age}
        for stage, start in starts.items():
            if life.first_step <= start < life.last_step and ages[start] not in seen:
                row = [listed(names) if len(seen) == 1 else "", stage]
                row += _of_loading(solution, ageing, ages[start], last_age)
                later_rows.append([*row, _shrinkage(ageing, ages[start], last_age)])
                seen.add(ages[start])
    if not first_rows:
        return
    yield Text(
        "A part begins to act at the age t₀, and has the age t when it is removed or the analysis "
        "ends. E is the tangent modulus at zero stress. φ(t, t₀) is the creep coefficient of a "
        "stress applied at t₀, as the material's creep model defines it. The shrinkage is the free "
        "shortening from t₀ to t; what came before t₀ does not act on the structure.",
        "note",
    )
    stress, days = spec.units.stress, "days"
    of_loading = (
        Column("t₀", days),
        Column("E(t₀)", stress),
        "φ(t, t₀)",
        Column("shrinkage", "10⁻⁶"),
    )
    constants = "material", Column("notional size", spec.units.length), Column("E(28)", stress)
    columns = "part", *constants, "built in", *of_loading, Column("t", days)
    yield DataTable("From when each part begins to act", columns, first_rows)
    title = "From the start of each later stage that begins on a new day"
    if len(later_rows) > _MOST_ROWS:
        title += f" (the first {_MOST_ROWS} rows of {len(later_rows)})"
    yield DataTable(title, ("part", "stage", *of_loading), later_rows[:_MOST_ROWS])
