"""The envelopes in compression and in tension that the keys of concrete describe."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..ageing.concrete_model import MEAN_MARGIN
from .keys import ConcreteKeys

_STRONGEST_CLASS = 90.0  # fck at which Table 3.1 of EN 1992-1-1 ends
_LEAST_STIFFNESS = 1.02  # nearer to 1, a curve is a line that ends in a cliff


class CompressionCurve(NamedTuple):
    peak: float
    peak_strain: float
    modulus: float
    ultimate_strain: float

    @property
    def stiffness(self) -> float:
        """The initial modulus over the secant to the peak."""
        return self.modulus * self.peak_strain / self.peak


def _parabola(keys: ConcreteKeys) -> CompressionCurve:
    peak = keys.fc * (keys.peak_factor or 1.0)
    peak_strain = 2 * peak / keys.E if keys.E else keys.eps0 or 0.002
    return CompressionCurve(peak, peak_strain, 2 * peak / peak_strain, 0.0035)


def _en1992(keys: ConcreteKeys) -> CompressionCurve:
    """EN 1992-1-1:2004, expression 3.14 and Table 3.1, with fck = fc."""
    fcm = keys.fc + MEAN_MARGIN
    peak_strain = keys.eps0 or min(0.7 * math.pow(fcm, 0.31), 2.8) / 1000
    modulus = keys.E or 1.05 * 22_000 * math.pow(fcm / 10, 0.3)
    ultimate = 3.5 if keys.fc < 50 else 2.8 + 27 * ((98 - fcm) / 100) ** 4
    return CompressionCurve(fcm, peak_strain, modulus, ultimate / 1000)


def _confinement(keys: ConcreteKeys) -> float:
    """The lateral pressure, over fc."""
    return (keys.hoops.pressure if keys.hoops else keys.confining_pressure or 0.0) / keys.fc


def _mander(keys: ConcreteKeys) -> CompressionCurve:
    """Mander, Priestley and Park, "Theoretical stress-strain model for confined concrete"."""
    pressure = _confinement(keys)
    gain = 2.254 * (math.sqrt(1 + 7.94 * pressure) - 1) - 2 * pressure
    peak = keys.fc * (1 + gain)
    # A pressure says nothing of when its hoops break, so EN 1992-1-1's expression 3.27 serves.
    ultimate = keys.hoops.crushing_strain(peak) if keys.hoops else 0.0035 + 0.2 * pressure
    modulus = keys.E or 5000 * math.sqrt(keys.fc)
    return CompressionCurve(peak, (keys.eps0 or 0.002) * (1 + 5 * gain), modulus, ultimate)


_CURVES = {"parabola": _parabola, "en1992": _en1992, "mander": _mander}


class Compression:
    """The envelope in compression: a curve, and perhaps a falling line."""

    def __init__(self, keys: ConcreteKeys) -> None:
        self._keys = keys
        self.curve = _CURVES[keys.curve_name](keys)
        self.has_line = bool(keys.Gc or keys.eps_residual)
        self.is_plain = keys.curve_name == "parabola" and not self.has_line
        self.needs_power = keys.curve_name == "mander"
        self.crushing = keys.eps_cu or (math.inf if self.has_line else self.curve.ultimate_strain)

    @property
    def softening(self) -> float:
        """The strain at which the stress starts to fall, or infinity."""
        falls = self.has_line or (not self.is_plain and self.crushing > self.curve.peak_strain)
        return self.curve.peak_strain if falls else math.inf

    @property
    def longest_band(self) -> float:
        """The band at which the falling line is vertical.

        Equations 9 and 10 of Morishita et al., who leave the factor on the peak out of them.
        """
        keys, curve = self._keys, self.curve
        if keys.Gc is None:
            return math.inf
        energy = 8.77 * math.sqrt(keys.fc) if keys.Gc == "from_fc" else keys.Gc
        return 2 * energy * (keys.peak_factor or 1.0) * curve.modulus / curve.peak**2

    def _line(self, band: float) -> tuple[float, float]:
        """How fast it falls and where it levels out, in multiples of the peak and its strain."""
        keys, curve = self._keys, self.curve
        floor = (keys.fc_residual or 0.0) / curve.peak
        if keys.eps_residual:
            return (1 - floor) / (keys.eps_residual / curve.peak_strain - 1), floor
        if keys.Gc and band:
            return curve.stiffness / max(self.longest_band / band - 1, 1e-6), floor
        return 0.0, 0.0

    def shape(self, band: float) -> tuple[float, float, float]:
        """The constants of `residual_shortening`."""
        stiffness = self.curve.stiffness
        fall, floor = self._line(band)
        power = stiffness / (stiffness - 1) if self.needs_power else 0.0
        return stiffness, power, 1 + (1 - floor) / fall if fall else math.inf

    def after_curve(self, band: float) -> tuple[float, float, float]:
        """The shortening at which the curve ends, and the line that follows it."""
        at_peak = self.has_line or self.is_plain
        return 1.0 if at_peak else self.crushing / self.curve.peak_strain, *self._line(band)

    def errors(self) -> Iterator[str]:
        """Yield what is wrong with the keys for compression."""
        keys, curve = self._keys, self.curve
        if _confinement(keys) > 1:
            key = "hoops" if keys.hoops else "confining_pressure"
            yield f"the lateral pressure from {key} is above fc; check the units"
        is_european = keys.curve_name == "en1992"
        stated = keys.E and keys.eps0 and (keys.eps_cu or self.has_line)
        if is_european and keys.fc > _STRONGEST_CLASS and not stated:
            yield "Table 3.1 of EN 1992-1-1 ends at fc = 90 MPa; give E, eps0 and eps_cu"
        if curve.stiffness < _LEAST_STIFFNESS:
            yield (
                f"E = {curve.modulus:.5g} MPa must exceed the secant to the peak, "
                f"{curve.peak / curve.peak_strain:.5g} MPa, by 2%; raise E or eps0"
            )
        for key, strain in (("eps_cu", self.crushing), ("eps_residual", keys.eps_residual)):
            if strain and strain < curve.peak_strain:
                yield (
                    f"{key} = {strain:.4g} is below the strain at the peak, "
                    f"{curve.peak_strain:.4g}; raise {key}, or check eps0 and E"
                )
        if keys.eps_residual == curve.peak_strain:
            yield "eps_residual is the strain at the peak, so the line is vertical; raise it"
        if keys.fc_residual and keys.fc_residual >= curve.peak:
            yield f"fc_residual is not below the peak, {curve.peak:.4g} MPa; lower it"
        exhausted = curve.stiffness * curve.peak_strain
        if is_european and not self.has_line and self.crushing >= exhausted:
            yield (
                f"the curve has fallen to zero at {exhausted:.4g}, before eps_cu = "
                f"{self.crushing:.4g}; lower eps_cu, or raise E or eps0"
            )


# Belarbi and Hsu, "Constitutive laws of concrete in tension and reinforcing bars stiffened by
# concrete" (1994).
STIFFENING_POWER = 0.4
_YIELD_STRAIN = 0.002  # of common bars; stiffening that outlasted it would add strength
_SOFTENING_RANGE = 10  # cracking strains, at which a crack carries nothing


def tensile_strength(keys: ConcreteKeys) -> float:
    """As stated, or fctm of EN 1992-1-1, Table 3.1, with fck = fc."""
    if keys.ft is not None:
        return keys.ft
    if keys.fc <= 50:
        return 0.3 * math.pow(keys.fc, 2 / 3)
    return 2.12 * math.log(1 + (keys.fc + MEAN_MARGIN) / 10)


class Tension:
    """The envelope in tension: a line to zero, perhaps after a curve."""

    def __init__(self, keys: ConcreteKeys, modulus: float) -> None:
        self._keys = keys
        self.strength = tensile_strength(keys)
        self.cracking = self.strength / modulus
        # Stiffening follows its curve half-way to where it has died out.
        self.curve_end = (keys.eps_tu or _YIELD_STRAIN) / 2 if keys.tension_stiffening else 0.0

    @property
    def longest_band(self) -> float:
        """The band at which softening is vertical. Equations 6 and 7 of Morishita et al."""
        keys = self._keys
        energy = 0.01 * math.pow(keys.aggregate * keys.fc, 1 / 3) if keys.aggregate else keys.Gf
        return 2 * energy / (self.strength * self.cracking) if energy else math.inf

    def line(self, band: float) -> tuple[float, float]:
        """Its stress at no opening, and how fast it falls."""
        keys, start, stress = self._keys, self.cracking, self.strength
        if not stress:
            return 0.0, 0.0
        if keys.tension_stiffening:
            start, end = self.curve_end, 2 * self.curve_end
            stress *= math.pow(self.cracking / start, STIFFENING_POWER)
        elif keys.Gf or keys.aggregate:
            end = start * max(self.longest_band / band, 1 + 1e-6)
        else:
            end = keys.eps_tu or _SOFTENING_RANGE * start
        slope = stress / (end - start)
        return slope * end, slope

    def errors(self) -> Iterator[str]:
        """Yield what is wrong with the keys for tension."""
        keys = self._keys
        if keys.eps_tu and keys.eps_tu <= self.cracking:
            yield f"eps_tu must exceed the cracking strain {self.cracking:.4g}"
        if keys.tension_stiffening and self.curve_end <= self.cracking:
            yield (
                "with tension_stiffening, eps_tu must exceed twice the cracking strain, "
                f"{2 * self.cracking:.4g}"
            )
