"""The keys of concrete, and which of them go together."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, StrictBool

from ...core import units
from ...core.errors import InputError
from ...core.quantities import (
    NOT_NEGATIVE,
    POSITIVE,
    Density,
    Expansion,
    LineLoad,
    Number,
    Size,
    Strength,
    Stress,
    units_in_force,
)
from ..viscous import Viscous
from .hoops import Hoops

Strain = Annotated[Number, POSITIVE]
# In N/mm: above any concrete's, and below what a slip between N/m, N/mm and kN/mm gives.
_GREATEST_ENERGY = {"Gf": 50.0, "Gc": 5000.0}
_RIVALS = {
    "the softening in tension": ("Gf", "aggregate", "eps_tu"),
    "the stress after cracking": ("Gf", "aggregate", "tension_stiffening"),
    "the falling line": ("Gc", "eps_residual"),
    "the confinement": ("confining_pressure", "hoops"),
}
_NEEDS_ONE_OF = {
    "band_width": ("Gf", "aggregate", "Gc"),
    "crack_spacing": ("Gf", "aggregate"),
    "fc_residual": ("eps_residual", "Gc"),
}


def _read_crushing_energy(given: Any) -> Any:
    if given is None or given == "from_fc":
        return given
    if isinstance(given, str) and given[:1].isalpha():
        raise InputError(f"'{given}' is not valid; give a force per length, or 'from_fc'")
    energy = units_in_force().read(given, units.LINE_LOAD)
    if energy <= 0:
        raise InputError("must be greater than zero")
    return energy


class ConcreteKeys(Viscous):
    type: Literal["concrete"] = "concrete"
    fc: Strength
    E: Strength | None = None
    eps0: Strain | None = None
    eps_cu: Strain | None = None
    curve: Literal["parabola", "en1992", "mander"] | None = None
    peak_factor: Annotated[Number, POSITIVE, Field(le=1)] | None = None
    confining_pressure: Strength | None = None
    hoops: Hoops | None = None
    Gc: Annotated[float | Literal["from_fc"] | None, PlainValidator(_read_crushing_energy)] = None
    eps_residual: Strain | None = None
    fc_residual: Annotated[Stress, NOT_NEGATIVE] | None = None
    ft: Annotated[Stress, NOT_NEGATIVE] | None = None
    eps_tu: Strain | None = None
    Gf: Annotated[LineLoad, POSITIVE] | None = None
    aggregate: Size | None = None
    tension_stiffening: StrictBool = False
    band_width: Size | None = None
    crack_spacing: Size | None = None
    density: Density = 2500e-9
    alpha: Expansion | None = 1e-5

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key)]

    @property
    def curve_name(self) -> str:
        return self.curve or ("mander" if self.hoops or self.confining_pressure else "parabola")

    def _contradictions(self) -> Iterator[str]:
        for job, rivals in _RIVALS.items():
            if len(given := self._given(*rivals)) > 1:
                yield f"{given[0]} and {given[1]} both set {job}; give only one"
        for key, needed in _NEEDS_ONE_OF.items():
            if getattr(self, key) is not None and not self._given(*needed):
                yield f"{key} does nothing without {' or '.join(needed)}; add one, or remove it"
        if self.ft == 0:
            for key in self._given("eps_tu", "Gf", "aggregate", "tension_stiffening"):
                yield f"{key} needs ft above zero"
        for key in self._given("confining_pressure", "hoops"):
            if self.curve_name != "mander":
                yield f"{key} needs curve = 'mander', not '{self.curve}'; remove 'curve'"
            if self.Gc == "from_fc":
                yield f"Gc = 'from_fc' is for unconfined concrete; with {key}, give its value"
        if self.curve_name != "parabola" and self.peak_factor:
            yield f"peak_factor is for the parabola, not the curve '{self.curve_name}'; remove it"
        if self.curve_name == "parabola" and self.E and self.eps0:
            yield (
                "E and eps0 fix each other by E = 2·fc/eps0; give only one, or use the curve "
                "'en1992' or 'mander'"
            )

    def _slips_of_unit(self) -> Iterator[str]:
        if self.eps_cu and self.eps_cu > 0.1:
            yield f"eps_cu = {self.eps_cu:.4g} is a strain; write 0.35% as 0.0035"
        for key in self._given("eps0", "eps_residual"):
            if getattr(self, key) > (0.1 if key == "eps0" else 0.3):
                yield f"{key} = {getattr(self, key):.4g} is a strain; write 0.35% as 0.0035"
        if self.ft is not None and self.ft >= self.fc:
            yield "ft is not below fc; check both, and their units"
        for key, greatest in _GREATEST_ENERGY.items():
            if isinstance(energy := getattr(self, key), float) and energy > greatest:
                yield (
                    f"{key} = {energy:.4g} N/mm is far above that of concrete; write it with its "
                    "unit, such as '0.1 N/mm' or '100 N/m'"
                )
