"""The formulas for connections, applied to a table of their own inputs, which may carry units."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from pydantic import ValidationError

from ...core import units
from ...core.errors import InputError, choices
from ...core.quantities import errors_of, reading_in
from ..dowel import analyse_dowel
from ..dowel.dowel import Dowel
from ..model.joint_strength import JointFormula
from ..model.perfobond import Hole
from . import formulas
from .of_inputs import _Heading

CONNECTIONS: dict[str, type[Hole | JointFormula | Dowel]] = {
    "morishita": Hole,
    "lopez_batiz": JointFormula,
    "dowel": Dowel,
}
_NAMES = {
    units.LENGTH: (
        *("hole_diameter", "plate_thickness", "bar_diameter", "edge_distance", "width"),
        *("lever_arm", "splitting_length", "contact_depth", "stirrup_spacing", "first_stirrup"),
        *("displacement", "stirrup_yields_at", "bar_yields_at"),
    ),
    units.AREA: ("bar_area",),
    units.STRESS: ("fc", "fy", "bar_strength", "stirrup_fy"),
    units.FORCE: (
        "compression",
        "strength",
        "joint",
        "monolithic",
        "interface",
        "stirrups",
        "force",
    ),
    units.ANGLE: ("strut_angle",),
}
DIMENSIONS = {name: dimension for dimension, names in _NAMES.items() for name in names}


def connection_capacity(tables: Mapping[str, Any], formula: object) -> formulas.Capacity:
    if not isinstance(formula, str) or formula not in CONNECTIONS:
        fault = f"formula: {formula!r} is not valid" if formula else "the key 'formula' is missing"
        raise InputError(f"{fault}; {choices(formula or '', (*formulas.FORMULAS, *CONNECTIONS))}")
    given = dict(tables)
    try:
        heading = _Heading(**{key: given.pop(key) for key in _Heading.model_fields if key in given})
        with reading_in(system := heading.units.system):
            inputs = CONNECTIONS[formula].model_validate(given)
    except ValidationError as error:
        lines = (line.removeprefix("model: ") for line in errors_of(error))
        raise InputError("\n".join(lines)) from None
    answer = analyse_dowel(**inputs.model_dump()) if isinstance(inputs, Dowel) else inputs.capacity
    found = {each.name: getattr(answer, each.name) for each in fields(answer)}
    taken, results = (
        formulas.figures_in(values, DIMENSIONS, system) for values in (inputs.model_dump(), found)
    )
    return formulas.Capacity(formula, asdict(system), taken, results, answer.warnings)
