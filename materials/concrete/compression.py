"""The envelope in compression that the keys describe: a curve, and perhaps a falling line."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..ageing.context import MEAN_MARGIN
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
    return (keys.hoops._pressure if keys.hoops else keys.confining_pressure or 0.0) / keys.fc


def _mander(keys: ConcreteKeys) -> CompressionCurve:
    """Mander, Priestley and Park, "Theoretical stress-strain model for confined concrete"."""
    pressure = _confinement(keys)
    gain = 2.254 * (math.sqrt(1 + 7.94 * pressure) - 1) - 2 * pressure
    peak = keys.fc * (1 + gain)
    # A pressure says nothing of when its hoops break, so EN 1992-1-1's expression 3.27 serves.
    ultimate = keys.hoops._crushing_strain(peak) if keys.hoops else 0.0035 + 0.2 * pressure
    modulus = keys.E or 5000 * math.sqrt(keys.fc)
    return CompressionCurve(peak, (keys.eps0 or 0.002) * (1 + 5 * gain), modulus, ultimate)


_CURVES = {"parabola": _parabola, "en1992": _en1992, "mander": _mander}


class Compression:
    def __init__(self, keys: ConcreteKeys) -> None:
        self._keys, self.curve = keys, _CURVES[keys.curve_name](keys)
        self.has_line = bool(keys.Gc or keys.eps_residual)
        self.is_plain = keys.curve_name == "parabola" and not self.has_line
        self.needs_power = keys.curve_name == "mander"
        self.crushing = keys.eps_cu or (math.inf if self.has_line else self.curve.ultimate_strain)

    @property
    def softening(self) -> float:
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
        stiffness, (fall, floor) = self.curve.stiffness, self._line(band)
        power = stiffness / (stiffness - 1) if self.needs_power else 0.0
        return stiffness, power, 1 + (1 - floor) / fall if fall else math.inf

    def after_curve(self, band: float) -> tuple[float, float, float]:
        """The shortening at which the curve ends, and the line that follows it."""
        at_peak = self.has_line or self.is_plain
        return 1.0 if at_peak else self.crushing / self.curve.peak_strain, *self._line(band)

    def faults(self) -> Iterator[str]:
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
