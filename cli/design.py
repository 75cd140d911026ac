"""`fibrespan design`: the capacity of a beam or a connection by formula."""

import warnings
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import AsJson, blaming
from .progress import working

if TYPE_CHECKING:
    from ..fem.capacity import Capacity

_SOURCES = {
    "tsuchida": "Tsuchida et al., for an external tendon",
    "naaman": "Naaman and Alkhairi, for an unbonded tendon; its constants are recalled values",
    "morishita": "Morishita et al., for one hole of a perfobond rib",
    "lopez_batiz": "Lopez-Batiz, for a precast joint in shear",
    "dowel": "Lopez-Batiz, for a bar as a dowel; its foundation and stirrups are assumed",
}
_MEANINGS = {
    "depth_factor": "R_d",
    "strain_factor": "Omega_u",
    "neutral_axis_depth": "c",
    "tendon_stress": "f_ps",
    "ultimate_tendon_depth": "d_pu",
    "moment": "M_u, with no safety factor",
    "permanent_moment": "at midspan, of self-weight and the earlier stages' loads",
    "load_moment": "at midspan, of the last stage's loads",
    "load_factor": "on the last stage's loads, at M_u",
    "strength": "with no safety factor",
    "edge_factor": "alpha",
    "joint": "Q_PCa, by sliding in the joint",
    "monolithic": "Q_RC, by an inclined crack",
    "chi": "Q_PCa / Q_RC",
    "interface": "the concrete's share of Q_PCa",
    "stirrups": "the stirrups' share of Q_PCa",
    "contact_depth": "h'",
    "splitting_length": "L_cr",
    "force": "the shear in one bar",
    "stirrup_yields_at": "the displacement at which the first stirrup yields",
    "bar_yields_at": "the displacement at which the bar yields",
}


def _capacity(file: Path, formula: str | None) -> "Capacity":
    from ..design import RangeWarning
    from ..fem import Model
    from ..fem.capacity import design_capacity
    from ..fem.capacity.formulas import (
        CONNECTIONS,
        FORMULAS,
        capacity_of_inputs,
        connection_capacity,
    )
    from ..fem.model.input.files import read_tables

    tables = read_tables(file)
    if tables.keys().isdisjoint(("materials", "sections", "members", "stages")):
        named = formula or tables.get("formula")
        if named in list(FORMULAS):
            return capacity_of_inputs(tables, formula)
        with working("Calculating"):
            return connection_capacity(tables, named)
    if formula in CONNECTIONS:
        raise InputError(f"formula '{formula}' takes a file of its own inputs, and not a model")
    with working("Stressing"), warnings.catch_warnings(action="ignore", category=RangeWarning):
        return design_capacity(Model(**tables), formula)


def _show(capacity: "Capacity") -> None:
    from ..core.units import NUMBER, Units
    from ..fem.capacity.formulas import DIMENSIONS

    system = Units(**capacity.units)

    def row(name: str, value: Any) -> tuple[str, Any, str, str]:
        shown = ("no", "yes")[value] if isinstance(value, bool) else value
        return name, shown, system.label(DIMENSIONS.get(name, NUMBER)), _MEANINGS.get(name, "")

    terminal.say(f"Formula of {_SOURCES[capacity.formula]}", style="bold")
    for heading, values in (("Input", capacity.inputs), ("Result", capacity.results)):
        terminal.say()
        terminal.say_table((heading, "Value", "Unit", ""), (row(*item) for item in values.items()))


def design(
    file: Annotated[
        Path, typer.Argument(metavar="MODEL", help="A model, or a file of the formula's inputs.")
    ],
    formula: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="tsuchida or naaman, by default the one made for the tendon; for a file of "
            "inputs, also morishita, lopez_batiz or dowel.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Give the capacity of a span with an unbonded tendon, a perfobond hole or a joint."""
    with blaming(file):
        capacity = _capacity(file, formula)
    if as_json:
        terminal.say_json(asdict(capacity))
    else:
        _show(capacity)
    terminal.warn(capacity.warnings)
