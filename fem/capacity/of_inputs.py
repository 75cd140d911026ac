"""A formula applied to a table of its own inputs, which may carry units."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from ...core.errors import InputError, choices
from ...core.quantities import Table
from ..dowel.dowel import validated
from ..model.spec import UnitNames
from .formulas import DIMENSIONS, FORMULAS, Capacity, evaluate, figures_in, parameters_of


class Heading(Table):
    """The keys of a file of inputs that are not the formula's arguments."""

    title: str = ""
    units: UnitNames
    formula: str | None = None


def split_heading(tables: Mapping[str, Any]) -> tuple[Heading, dict[str, Any]]:
    """Return the heading of a file of inputs, and its other keys."""
    given = dict(tables)
    heading = {key: given.pop(key) for key in Heading.model_fields if key in given}
    return validated(Heading, heading), given


def capacity_of_inputs(tables: Mapping[str, Any], formula: str | None) -> Capacity:
    """Apply a formula for the moment capacity to the tables of a file of its inputs."""
    heading, given = split_heading(tables)
    formula, system = formula or heading.formula, heading.units.system
    if formula is None:
        raise InputError(f"the key 'formula' is missing; add it, and {choices('', FORMULAS)}")
    parameters = parameters_of(formula)
    required = (name for name, p in parameters.items() if p.default is p.empty)
    errors = [f"the key '{name}' is missing; add it" for name in required if name not in given]
    for name, value in given.items():
        if name not in parameters:
            errors.append(f"formula '{formula}' has no input '{name}'; {choices(name, parameters)}")
        elif name in DIMENSIONS:
            try:
                given[name] = system.read(value, DIMENSIONS[name])
            except InputError as error:
                errors.append(f"{name}: {error}")
    if errors:
        raise InputError("\n".join(errors))
    inputs, strength = evaluate(formula, given)
    taken, results = (figures_in(v, DIMENSIONS, system) for v in (inputs, vars(strength)))
    return Capacity(formula, asdict(system), taken, results, strength.warnings)
