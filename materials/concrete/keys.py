"""The keys of concrete and of its hoops, and which of them go together."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, StrictBool, model_validator

from ...core import units
from ...core.errors import InputError
from ...core.quantities import (
    NOT_NEGATIVE,
    POSITIVE,
    Area,
    Density,
    Expansion,
    LineLoad,
    Number,
    Size,
    Strength,
    Stress,
    given_keys,
    units_in_force,
)
from ..viscous import Viscous
from ..written import WrittenTable

Legs = Annotated[int, Field(strict=True, ge=2)]


class Hoops(WrittenTable):
    """Hoops round a core, and the pressure that they give when they yield.

    After Mander, Priestley and Park, "Theoretical stress-strain model for confined concrete"
    (1988). The core is measured to the hoops' centre line.
    """

    area: Area
    """The area of one leg."""
    spacing: Size
    """The distance between the centres of hoops."""
    fy: Strength
    """The yield stress of the hoops."""
    eps_u: Annotated[Number, POSITIVE, Field(le=0.3)] = 0.09
    """The strain of the hoops at their greatest stress."""
    core_diameter: Size | None = None
    """The diameter of a round core, to the hoops' centre line."""
    core_width: Size | None = None
    """The width of a rectangular core, to the hoops' centre line."""
    core_depth: Size | None = None
    """The depth of a rectangular core, to the hoops' centre line."""
    horizontal_legs: Legs = 2
    """The number of legs across a rectangular core's width."""
    vertical_legs: Legs = 2
    """The number of legs up a rectangular core's depth."""
    effectiveness: Annotated[Number, POSITIVE, Field(le=1)] | None = None
    """The confined share of the core, ke; by default it follows from the layout."""

    @model_validator(mode="after")
    def _surround_one_core(self) -> Self:
        rectangular = given_keys(
            self, "core_width", "core_depth", "horizontal_legs", "vertical_legs"
        )
        if self.core_diameter and rectangular:
            raise InputError(f"core_diameter is for a round core; remove it, or {rectangular[0]}")
        if not self.core_diameter and not (self.core_width and self.core_depth):
            raise InputError("give core_diameter, or both core_width and core_depth")
        if self._clear_spacing < 0:
            raise InputError("spacing is less than the bar's diameter; check spacing and area")
        if self._confined_share == 0:
            raise InputError("they confine none of the core; reduce spacing, or add legs")
        return self

    @property
    def _clear_spacing(self) -> float:
        return self.spacing - math.sqrt(4 * self.area / math.pi)

    @property
    def _sides(self) -> tuple[float, float]:
        width, depth = self.core_diameter or self.core_width, self.core_diameter or self.core_depth
        assert width is not None
        assert depth is not None
        return width, depth

    @property
    def _volume_ratio(self) -> float:
        """Of hoops to core. A ring has the ratio of the square hoop round it."""
        width, depth = self._sides
        legs_per_length = self.horizontal_legs / depth + self.vertical_legs / width
        return self.area * legs_per_length / self.spacing

    @property
    def _confined_share(self) -> float:
        """What is left of the core inside the arches between hoops, and between tied bars."""
        if self.effectiveness:
            return self.effectiveness
        width, depth = self._sides
        share = math.prod(max(1 - self._clear_spacing / (2 * side), 0) for side in (width, depth))
        if self.core_diameter:
            return share
        gaps_squared = 2 * (
            width**2 / (self.vertical_legs - 1) + depth**2 / (self.horizontal_legs - 1)
        )
        return share * max(1 - gaps_squared / (6 * width * depth), 0)

    @property
    def pressure(self) -> float:
        """The effective pressure, as the mean of the two directions."""
        return self._confined_share * self._volume_ratio * self.fy / 2

    def crushing_strain(self, confined_strength: float) -> float:
        """Where the first hoop breaks, by Paulay and Priestley, "Seismic design of reinforced
        concrete and masonry buildings" (1992)."""
        return 0.004 + 1.4 * self._volume_ratio * self.fy * self.eps_u / confined_strength


Strain = Annotated[Number, POSITIVE]
# In N/mm: above any concrete's, and below what a mix-up of N/m, N/mm and kN/mm gives.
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
    """The name of the law."""
    fc: Strength
    """The compressive strength. It is taken as fck wherever a European formula is used."""
    E: Strength | None = None
    """The initial modulus. By default it is 2·peak/eps0 for the parabola, 1.05·Ecm for "en1992",
    and 5000·√fc MPa for "mander"."""
    eps0: Strain | None = None
    """The strain at the unconfined peak. By default it is 0.002, or that of Table 3.1 for
    "en1992"."""
    eps_cu: Strain | None = None
    """The crushing strain, at which the analysis stops. By default it is 0.0035, or follows from
    Table 3.1 or the confinement; with a falling line there is none."""
    curve: Literal["parabola", "en1992", "mander"] | None = None
    """The curve in compression. By default it is "parabola", or "mander" if confined. "en1992"
    peaks at the mean strength, 8 MPa above `fc`."""
    peak_factor: Annotated[Number, POSITIVE, Field(le=1)] | None = None
    """The parabola's peak over `fc`, such as 0.85; 1 by default."""
    confining_pressure: Strength | None = None
    """The effective lateral pressure, which raises the peak and its strain."""
    hoops: Hoops | None = None
    """The hoops that confine the concrete, in place of `confining_pressure`."""
    Gc: Annotated[float | Literal["from_fc"] | None, PlainValidator(_read_crushing_energy)] = None
    """The fracture energy in compression, a force per length, which sets a falling line after the
    peak. "from_fc" is 8.77·√fc N/mm."""
    eps_residual: Strain | None = None
    """The strain at which a falling line after the peak reaches `fc_residual`, in place of `Gc`."""
    fc_residual: Annotated[Stress, NOT_NEGATIVE] | None = None
    """The stress at which the falling line levels out; 0 by default."""
    ft: Annotated[Stress, NOT_NEGATIVE] | None = None
    """The tensile strength, or 0 for none. By default it is fctm of EN 1992-1-1, Table 3.1."""
    eps_tu: Strain | None = None
    """The strain at which a crack carries nothing. By default it is 10·ft/E, or 0.002 with tension
    stiffening."""
    Gf: Annotated[LineLoad, POSITIVE] | None = None
    """The fracture energy in tension, a force per length."""
    aggregate: Size | None = None
    """The size of the largest aggregate, which gives Gf = 10·(aggregate·fc)^(1/3) N/m in mm and
    MPa."""
    tension_stiffening: StrictBool = False
    """Whether it carries the mean stress between the cracks of a reinforced member."""
    band_width: Size | None = None
    """The length over which the fracture energies spread; by default the length that a section
    stands for."""
    crack_spacing: Size | None = None
    """The length over which `Gf` spreads in a reinforced part; by default half the section's
    depth."""
    density: Density = 2500e-9
    """Mass per volume; a bare number is in kg/m³, and the default is 2500."""
    alpha: Expansion | None = 1e-5
    """The coefficient of thermal expansion, per kelvin."""

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key)]

    @property
    def curve_name(self) -> str:
        """`curve` or its default."""
        return self.curve or ("mander" if self.hoops or self.confining_pressure else "parabola")

    def _contradictions(self) -> Iterator[str]:
        for job, rivals in _RIVALS.items():
            given = self._given(*rivals)
            if len(given) > 1:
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

    def _unit_errors(self) -> Iterator[str]:
        if self.eps_cu and self.eps_cu > 0.1:
            yield f"eps_cu = {self.eps_cu:.4g} is a strain; write 0.35% as 0.0035"
        for key in self._given("eps0", "eps_residual"):
            if getattr(self, key) > (0.1 if key == "eps0" else 0.3):
                yield f"{key} = {getattr(self, key):.4g} is a strain; write 0.35% as 0.0035"
        if self.ft is not None and self.ft >= self.fc:
            yield "ft is not below fc; check both, and their units"
        for key, greatest in _GREATEST_ENERGY.items():
            energy = getattr(self, key)
            if isinstance(energy, float) and energy > greatest:
                yield (
                    f"{key} = {energy:.4g} N/mm is far above that of concrete; write it with its "
                    "unit, such as '0.1 N/mm' or '100 N/m'"
                )
