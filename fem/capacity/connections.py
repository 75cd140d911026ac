"""The formulas for connections, applied to a table of their own inputs, which may carry units."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from ...core import units
from ...core.errors import InputError, choices
from ...core.quantities import reading_in
from ..dowel.dowel import Dowel, analyse_dowel, validated
from ..model.joint import JointFormula
from ..model.perfobond import Hole
from .formulas import FORMULAS, Capacity, figures_in
from .of_inputs import split_heading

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
    taken, results = (
        figures_in(v, DIMENSIONS, system) for v in (inputs.model_dump(), vars(answer))
    )
    return Capacity(formula, asdict(system), taken, results, answer.warnings)
