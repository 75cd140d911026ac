"""A formula applied to a table of its own inputs, which may carry units."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from ...core.errors import InputError, choices
from ...core.quantities import Table, errors_of
from ..model.spec import UnitNames
from .formulas import DIMENSIONS, FORMULAS, Capacity, evaluate, in_units, parameters_of


class _Heading(Table):
    title: str = ""
    units: UnitNames
    formula: str | None = None


def capacity_of_inputs(tables: Mapping[str, Any], formula: str | None) -> Capacity:
    given = dict(tables)
    try:
        heading = _Heading(**{key: given.pop(key) for key in _Heading.model_fields if key in given})
    except ValidationError as error:
        lines = (line.removeprefix("model: ") for line in errors_of(error))
        raise InputError("\n".join(lines)) from None
    formula, system = formula or heading.formula, heading.units.system
    if formula is None:
        raise InputError(f"the key 'formula' is missing; add it, and {choices('', FORMULAS)}")
    parameters = parameters_of(formula)
    faults = [
        f"the key '{name}' is missing; add it"
        for name, each in parameters.items()
        if each.default is each.empty and name not in given
    ]
    for name, value in given.items():
        if name not in parameters:
            faults.append(f"formula '{formula}' has no input '{name}'; {choices(name, parameters)}")
        elif name in DIMENSIONS:
            try:
                given[name] = system.read(value, DIMENSIONS[name])
            except InputError as error:
                faults.append(f"{name}: {error}")
    if faults:
        raise InputError("\n".join(faults))
    return in_units(formula, system, *evaluate(formula, given))
