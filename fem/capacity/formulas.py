"""Calling a formula of `design` with inputs by name, and its answer in a model's units."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ... import design
from ...core import units
from ...core.errors import InputError, choices

FORMULAS: dict[str, Callable[..., design.FlexuralStrength]] = {
    "tsuchida": design.tsuchida_strength,
    "naaman": design.naaman_strength,
}
_NAMES = {
    units.LENGTH: (
        *("span", "deviator_spacing", "load_spacing", "width", "web_width", "flange_thickness"),
        *("tendon_depth", "bar_depth", "compression_bar_depth"),
        *("neutral_axis_depth", "block_depth", "ultimate_tendon_depth"),
    ),
    units.AREA: ("tendon_area", "bar_area", "compression_bar_area"),
    units.STRESS: (
        *("fc", "fpe", "fpy", "fy", "compression_fy"),
        *("tendon_modulus", "bar_modulus", "tendon_stress"),
    ),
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


def figures_in(
    values: Mapping[str, Any], dimensions: Mapping[str, units.Dimension], system: units.Units
) -> dict[str, Any]:
    """Convert the values that are figures to show from internal units to those of `system`."""
    return {
        name: value / system.size(dimensions[name]) if name in dimensions else value
        for name, value in values.items()
        if value is not None and name not in ("warnings", "results")
    }
