"""Concrete as a material: its checks, its band, and the choice of its kernel."""

import math
from collections.abc import Iterator
from operator import truediv
from typing import TYPE_CHECKING, Literal, Self, Unpack

from pydantic import model_validator

from ...core import units
from ...core.errors import InputError
from ...core.quantities import units_in_force
from ..fibre_loop import Law
from ..material import Keys, Limits, Value
from ..viscous import ViscousKeys
from . import laws
from .envelopes import Compression, Tension, tensile_strength
from .keys import ConcreteKeys

# Of the longest band: the share at which softening is as steep as loading.
_GENTLE_SHARE = 0.5


def _snap_back(what: str, length: float, longest: float) -> str:
    given, limit, gentle = (
        units_in_force().show(float(f"{value:.4g}"), units.LENGTH)
        for value in (length, longest, _GENTLE_SHARE * longest)
    )
    return (
        f"{what} {given} is too long for the fracture energy, so the law would snap back; "
        f"it must be below {limit}: use {gentle} or less"
    )


class Concrete(ConcreteKeys):
    """By default a parabola to `fc` at `eps0`, flat to crushing at `eps_cu`; cracks at `ft`.

    Further keys choose another curve, confinement, a falling line, fracture energies and tension
    stiffening. `Gf` and `Gc` follow Morishita, Sakurada, Shimizu and
    Kumagai's push-out tests of Twin-PBL joints (P.S. Mitsubishi technical report 3, 2005).
    """

    fibre_law = staticmethod(laws.plain_law)
    state_size = laws.STATE_SIZE

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            fc: Value,
            E: Value = ...,
            eps0: Value = ...,
            eps_cu: Value = ...,
            curve: Literal["parabola", "en1992", "mander"] = ...,
            peak_factor: Value = ...,
            confining_pressure: Value = ...,
            hoops: Keys = ...,
            Gc: Value = ...,
            eps_residual: Value = ...,
            fc_residual: Value = ...,
            ft: Value = ...,
            eps_tu: Value = ...,
            Gf: Value = ...,
            aggregate: Value = ...,
            tension_stiffening: bool = ...,
            band_width: Value = ...,
            crack_spacing: Value = ...,
            **keys: Unpack[ViscousKeys],
        ) -> None: ...

    @model_validator(mode="after")
    def _describes_one_law(self) -> Self:
        # Each check relies on those before it, so only the first error is sure.
        for error in self._errors():
            raise InputError(error)
        return self

    def _errors(self) -> Iterator[str]:
        yield from self._contradictions()
        yield from self._unit_errors()
        compression, tension = self.envelopes()
        yield from compression.errors()
        yield from tension.errors()
        longest = min(compression.longest_band, tension.longest_band)
        if self.band_width and self.band_width >= longest:
            yield _snap_back("band_width =", self.band_width, longest)
        if self.crack_spacing and self.crack_spacing >= tension.longest_band:
            yield _snap_back("crack_spacing =", self.crack_spacing, tension.longest_band)

    def envelopes(self) -> tuple[Compression, Tension]:
        """Return its stress-strain envelopes in compression and in tension."""
        compression = Compression(self)
        return compression, Tension(self, compression.curve.modulus)

    @property
    def strain_at_peak(self) -> float:
        """The shortening at the peak of the curve in compression."""
        return Compression(self).curve.peak_strain

    @property
    def unloading_shape(self) -> tuple[float, float, float]:
        """What `residual_shortening` takes after the shortening."""
        return Compression(self).shape(self.band_width or 0.0)

    @property
    def initial_modulus(self) -> float:
        """The slope with which it first takes load, in MPa."""
        return Compression(self).curve.modulus

    def tensile_strength(self) -> float:
        """Return `ft` or its default, in MPa."""
        return tensile_strength(self)

    def limits(self) -> Limits:
        """Return the strains at which it cracks, parts, softens and crushes."""
        compression, tension = self.envelopes()
        parting = math.inf
        if self.cracks_in_band and self.band_width and not self.crack_spacing:
            parting = truediv(*tension.line(self.band_width))
        return Limits(
            parting=parting,
            crushing=compression.crushing,
            cracking=tension.cracking,
            softening=compression.softening,
        )

    def _compiled_law(self) -> Law:
        """Choose the fastest law that can follow the envelope."""
        compression = Compression(self)
        if compression.needs_power or self.tension_stiffening:
            return laws.power_law
        return laws.plain_law if compression.is_plain else laws.general_law

    def _constants(self) -> tuple[float, ...]:
        compression, tension = self.envelopes()
        crushing_band, cracking_band = self._bands()
        peak, eps0, modulus, _ = compression.curve
        plain = peak, 1 / eps0, modulus, *tension.line(cracking_band), eps0
        if compression.is_plain and not self.tension_stiffening:
            return plain
        return (
            *plain,
            *compression.shape(crushing_band),
            *compression.after_curve(crushing_band),
            *(tension.strength, tension.cracking, tension.curve_end),
        )

    @property
    def cracks_in_band(self) -> bool:
        """Whether it has a fracture energy in tension."""
        return bool(self.Gf or self.aggregate)

    @property
    def has_band(self) -> bool:
        """Whether it has a fracture energy in tension or in compression."""
        return self.cracks_in_band or self.Gc is not None

    def _bands(self) -> tuple[float, float]:
        """The lengths over which crushing and cracking spread; 0 where the law needs none."""
        crushing, cracking = self.band_width, self.crack_spacing or self.band_width
        if (self.Gc and not crushing) or (self.cracks_in_band and not cracking):
            raise InputError(
                "outside a member, concrete with a fracture energy needs the length that it "
                "spreads over; add 'band_width'"
            )
        return crushing or 0.0, cracking or 0.0

    def longest_band(self, reinforced: bool) -> float:
        """Return the greatest length of a section for which the law does not snap back."""
        if self.band_width:
            return math.inf
        compression, tension = self.envelopes()
        return min(compression.longest_band, math.inf if reinforced else tension.longest_band)

    def in_band(self, length: float, crack_spacing: float | None) -> Self:
        """Return the law with its fracture energies spread over a section's length, or over the
        crack spacing."""
        if not self.has_band:
            return self
        longest = self.longest_band(crack_spacing is not None)
        if length > longest:
            raise InputError(_snap_back("a section's length of", length, longest))
        spacing = None
        if self.cracks_in_band and crack_spacing is not None:
            gentle = _GENTLE_SHARE * self.envelopes()[1].longest_band
            spacing = self.crack_spacing or min(crack_spacing, gentle)
        # A length that the law does not use is left out, so that such copies are equal.
        band = self.band_width or (length if self.Gc or spacing is None else None)
        return self.model_copy(update={"band_width": band, "crack_spacing": spacing})

    def _without_tension(self) -> Self:
        unset = dict.fromkeys(("eps_tu", "Gf", "aggregate", "crack_spacing"))
        return self.model_copy(update={**unset, "ft": 0.0, "tension_stiffening": False})
