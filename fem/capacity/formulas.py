"""The formulas of `design` by name, applied to tables of their inputs, which may carry units."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ... import design
from ...core import units
from ...core.errors import InputError, choices
from ...core.quantities import Table, reading_in, validated
from ..dowel.dowel import Dowel, analyse_dowel
from ..model.joint import JointFormula
from ..model.perfobond import Hole
from ..model.spec import UnitNames

FORMULAS: dict[str, Callable[..., design.FlexuralStrength]] = {
    "tsuchida": design.tsuchida_strength,
    "naaman": design.naaman_strength,
}
_NAMES = {
    units.LENGTH: (
        *("span", "deviator_spacing", "load_spacing", "width", "web_width", "flange_thickness"),
        *("tendon_depth", "bar_depth", "compression_bar_depth"),
        *("neutral_axis_depth", "block_depth", "ultimate_tendon_depth"),
        *("hole_diameter", "plate_thickness", "bar_diameter", "edge_distance", "lever_arm"),
        *("splitting_length", "contact_depth", "stirrup_spacing", "first_stirrup", "displacement"),
        *("stirrup_yields_at", "bar_yields_at"),
    ),
    units.AREA: ("tendon_area", "bar_area", "compression_bar_area"),
    units.STRESS: (
        *("fc", "fpe", "fpy", "fy", "compression_fy", "bar_strength", "stirrup_fy"),
        *("tendon_modulus", "bar_modulus", "tendon_stress"),
    ),
    units.FORCE: (
        *("compression", "strength", "joint", "monolithic", "interface", "stirrups", "force"),
    ),
    units.ANGLE: ("strut_angle",),
    units.MOMENT: ("moment", "permanent_moment", "load_moment"),
    units.NUMBER: ("loaded_fraction", "eps_cu", "beta1"),
}
DIMENSIONS = {name: dimension for dimension, names in _NAMES.items() for name in names}
_OF_THE_SECTION = inspect.signature(design.PrestressedSection).parameters


@dataclass(frozen=True)
class Capacity:
    """A formula's answer, in the units of the model or file that it was applied to.

    Attributes:
        formula: The formula's name, such as "tsuchida" or "naaman".
        units: The names of the units of length, force and stress.
        inputs: Every input that the formula took, by the names that `design` uses.
        results: The fields of a `design.FlexuralStrength`. For a model, also the moments at
            midspan of its permanent loads and of its last stage's, and the `load_factor` on the
            latter at which the two reach `moment`.
        warnings: Where the formula is outside its range, or an assumption does not hold.
    """

    formula: str
    units: dict[str, str]
    inputs: dict[str, Any]
    results: dict[str, Any]
    warnings: tuple[str, ...]


def parameters_of(formula: object) -> dict[str, inspect.Parameter]:
    """Return what the formula takes, with its section's inputs in place of the section."""
    if not isinstance(formula, str) or formula not in FORMULAS:
        raise InputError(f"formula: {formula!r} is not valid; {choices(formula, FORMULAS)}")
    parameters = inspect.signature(FORMULAS[formula]).parameters | _OF_THE_SECTION
    return {name: parameter for name, parameter in parameters.items() if name != "section"}


def evaluate(
    formula: str, given: Mapping[str, Any]
) -> tuple[dict[str, Any], design.FlexuralStrength]:
    """Return the inputs with their defaults filled in, and the strength, in internal units."""
    inputs = {name: given.get(name, p.default) for name, p in parameters_of(formula).items()}
    section = design.PrestressedSection(**{name: inputs[name] for name in _OF_THE_SECTION})
    others = {name: value for name, value in inputs.items() if name not in _OF_THE_SECTION}
    with warnings.catch_warnings(action="ignore", category=design.RangeWarning):
        return inputs, FORMULAS[formula](section=section, **others)  # it keeps their text


def capacity_in(
    system: units.Units, formula: str, inputs: Mapping[str, Any], answer: Mapping[str, Any]
) -> Capacity:
    """Convert a formula's inputs, and the fields of its answer, to the units of `system`."""

    def figures(values: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: value / system.size(DIMENSIONS[name]) if name in DIMENSIONS else value
            for name, value in values.items()
            if value is not None and name not in ("warnings", "results")
        }

    return Capacity(formula, asdict(system), figures(inputs), figures(answer), answer["warnings"])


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
    return capacity_in(system, formula, inputs, vars(strength))


CONNECTIONS: dict[str, type[Hole | JointFormula | Dowel]] = {
    "morishita": Hole,
    "lopez_batiz": JointFormula,
    "dowel": Dowel,
}


def connection_capacity(tables: Mapping[str, Any], formula: object) -> Capacity:
    """Apply a connection's formula to the tables of a file of its inputs."""
    if not isinstance(formula, str) or formula not in CONNECTIONS:
        error = f"formula: {formula!r} is not valid" if formula else "the key 'formula' is missing"
        raise InputError(f"{error}; {choices(formula or '', (*FORMULAS, *CONNECTIONS))}")
    heading, given = split_heading(tables)
    system = heading.units.system
    with reading_in(system):
        inputs = validated(CONNECTIONS[formula], given)
    answer = analyse_dowel(**inputs.model_dump()) if isinstance(inputs, Dowel) else inputs.capacity
    return capacity_in(system, formula, inputs.model_dump(), vars(answer))
