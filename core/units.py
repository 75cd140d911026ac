"""Units of measure. Inside the program everything is in N, mm, kg, days, kelvin and radians."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .errors import InputError, choices
from .formats import format_in_force

GRAVITY = 9.80665  # newtons per kilogram


class Dimension(NamedTuple):
    """Powers of the base quantities. Mass is its own, so that kg is never taken for a force."""

    force: int = 0
    length: int = 0
    mass: int = 0
    time: int = 0
    temperature: int = 0
    angle: int = 0


NUMBER = Dimension()
LENGTH = Dimension(length=1)
AREA = Dimension(length=2)
INERTIA = Dimension(length=4)
PER_LENGTH = Dimension(length=-1)
FORCE = Dimension(force=1)
MOMENT = Dimension(force=1, length=1)
LINE_LOAD = Dimension(force=1, length=-1)
STRESS = Dimension(force=1, length=-2)
UNIT_WEIGHT = Dimension(force=1, length=-3)
ROTATIONAL_STIFFNESS = Dimension(force=1, length=1, angle=-1)
DENSITY = Dimension(mass=1, length=-3)
TIME = Dimension(time=1)
VISCOSITY = Dimension(force=1, length=-2, time=1)
TEMPERATURE = Dimension(temperature=1)
EXPANSION = Dimension(temperature=-1)
ANGLE = Dimension(angle=1)
_MASS = Dimension(mass=1)

DESCRIPTIONS = {
    NUMBER: ("a plain number", "%"),
    LENGTH: ("a length", "mm"),
    AREA: ("an area", "mm2"),
    INERTIA: ("a second moment of area", "mm4"),
    PER_LENGTH: ("a value per length", "1/m"),
    FORCE: ("a force", "kN"),
    MOMENT: ("a moment", "kN*m"),
    LINE_LOAD: ("a force per length", "kN/m"),
    STRESS: ("a stress", "MPa"),
    UNIT_WEIGHT: ("a unit weight", "kN/m3"),
    ROTATIONAL_STIFFNESS: ("a moment per angle", "kN*m/rad"),
    DENSITY: ("a density", "kg/m3"),
    TIME: ("a time", "days"),
    VISCOSITY: ("a stress times a time", "MPa*days"),
    TEMPERATURE: ("a change of temperature", "K"),
    EXPANSION: ("a strain per degree", "1/K"),
    ANGLE: ("an angle", "deg"),
    _MASS: ("a mass", "kg"),
}
# Engineers give one of each pair for the other, and only one meaning is possible.
_STAND_INS = {(UNIT_WEIGHT, DENSITY): 1 / GRAVITY, (MOMENT, ROTATIONAL_STIFFNESS): 1.0}

_POUND = 0.45359237
_LBF = _POUND * GRAVITY
_PSI = _LBF / 25.4**2
_TF = 1e3 * GRAVITY
_YEAR = 365
_SIZES: dict[Dimension, dict[str, float]] = {
    NUMBER: {"1": 1, "%": 0.01},
    LENGTH: {"mm": 1, "cm": 10, "m": 1e3, "in": 25.4, "inch": 25.4, "ft": 304.8},
    FORCE: {"N": 1, "kN": 1e3, "MN": 1e6, "kgf": GRAVITY, "tf": _TF, "tonf": _TF}
    | {"lbf": _LBF, "kip": 1e3 * _LBF, "kips": 1e3 * _LBF},
    MOMENT: {"Nmm": 1, "Nm": 1e3, "kNm": 1e6, "MNm": 1e9},
    LINE_LOAD: {"plf": _LBF / 304.8, "klf": 1e3 * _LBF / 304.8},
    STRESS: {"Pa": 1e-6, "kPa": 1e-3, "MPa": 1, "GPa": 1e3, "psi": _PSI, "ksi": 1e3 * _PSI}
    | {"psf": _PSI / 144, "ksf": 1e3 * _PSI / 144},
    UNIT_WEIGHT: {"pcf": _LBF / 304.8**3, "kcf": 1e3 * _LBF / 304.8**3},
    _MASS: {"kg": 1, "t": 1e3, "lb": _POUND, "short_ton": 2000 * _POUND, "long_ton": 2240 * _POUND},
    TIME: {"d": 1, "day": 1, "days": 1, "h": 1 / 24, "year": _YEAR, "years": _YEAR},
    TEMPERATURE: {"K": 1, "°C": 1, "degC": 1, "C": 1, "°F": 5 / 9, "degF": 5 / 9, "F": 5 / 9},
    ANGLE: {"rad": 1, "mrad": 1e-3, "deg": math.pi / 180, "°": math.pi / 180},
}
KNOWN_UNITS = {name: (size, kind) for kind, sizes in _SIZES.items() for name, size in sizes.items()}
# pint puts any prefix and a plural "s" on any symbol, so that most short words mean something to
# it: "da" is a tenth of a year, "mt" a kilogram and "hs" 100 seconds. Only these are taken from it.
_LONGEST_SYMBOL = 4
_RARE_SYMBOLS = {
    *("um", "μm", "dm", "km", "yd", "yds", "mi", "ins", "feet", "thou"),
    *("daN", "GN", "gf", "lbfs", "klbf", "ozf", "dyn"),
    *("hPa", "TPa", "bars", "mbar", "kbar", "atm", "kpsi", "Mpsi"),
    *("g", "Mg", "kgs", "oz", "lbs", "klb", "klbs"),
    *("s", "sec", "secs", "min", "mins", "hr", "hrs", "a", "yr", "yrs"),
}
_TONS = "ton", "hundredweight", "quarter"  # pint's are the American or the British ones
_CALENDAR = "year", "month", "century", "millennium"
_JULIAN_YEAR = 365.25  # days, on which pint bases those
_FACTOR = re.compile(r"(1|[^\d\s^+-]+)\^?([+-]?\d)?")
VALUE = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*?)\s*", re.DOTALL)


@cache
def _pint_registry() -> Any:
    import pint  # slow to load, so kept for the rare unit

    return pint.UnitRegistry()


def _ambiguous_ton(name: str) -> InputError:
    return InputError(
        f"'{name}' may be metric, short or long; for a mass write 't' (1000 kg), 'short_ton' "
        "(2000 lb) or 'long_ton' (2240 lb), and for a force 'tf' (1000 kgf) or 'kip'"
    )


def _as_engineers_mean(name: str, size: float) -> float:
    """Return the size of a unit that pint knows, unless the writer may have meant another."""
    prefix, unit, _ = _pint_registry().parse_unit_name(name)[0]
    if unit in _TONS:
        raise _ambiguous_ton(name)
    if len(name) <= _LONGEST_SYMBOL and name not in (unit, *_RARE_SYMBOLS):
        meaning = f"{prefix}{unit}".replace("metric_ton", "tonne").replace("_", " ")
        raise InputError(
            f"'{name}' would mean {meaning}; write the unit out in full, or "
            f"{choices('', list(KNOWN_UNITS)[2:])}"
        )
    return size * _YEAR / _JULIAN_YEAR if unit in _CALENDAR else size


def _named_unit(name: str, trusts_pint: bool) -> tuple[float, Dimension]:
    if name in KNOWN_UNITS:
        return KNOWN_UNITS[name]
    if name.casefold() in ("ton", "tons") and not trusts_pint:
        raise _ambiguous_ton(name)
    # "Mpa" or "mN" is a typing error far more often than a millinewton.
    if name.isalpha() and name.casefold() not in map(str.casefold, KNOWN_UNITS):
        registry = _pint_registry()
        for kind in (LENGTH, FORCE, STRESS, LINE_LOAD, TIME, _MASS):
            base = {LINE_LOAD: "N/mm", STRESS: "MPa", TIME: "day"}.get(kind)
            try:
                quantity = registry.Quantity(1.0, name).to(base or next(iter(_SIZES[kind])))
            except Exception:  # pint raises many kinds, and each means "not this one"
                continue
            size = float(quantity.magnitude)
            return size if trusts_pint else _as_engineers_mean(name, size), kind
    raise InputError(f"unknown unit '{name}'; {choices(name, list(KNOWN_UNITS)[2:])}")


@lru_cache(maxsize=256)
def _parse_unit(text: str, trusts_pint: bool) -> tuple[float, Dimension]:
    plain = unicodedata.normalize("NFKC", text).replace("**", "^").replace("−", "-")
    size = 1.0
    powers = [0] * len(NUMBER)
    for position, group in enumerate(plain.split("/")):
        factors = re.split(r"[\s*·⋅.()]+|-(?=[^\d])", group.strip(" ()"))
        if factors == [""] and position == 0 and "/" in plain:
            continue
        for factor in factors:
            match = _FACTOR.fullmatch(factor)
            if match is None:
                raise InputError(f"cannot read the unit '{text}'; write it like 'kN/m2' or 'kN*m'")
            power = int(match[2] or 1) * (-1 if position else 1)
            factor_size, kind = _named_unit(match[1], trusts_pint)
            size *= factor_size**power
            powers = [
                total + power * exponent for total, exponent in zip(powers, kind, strict=True)
            ]
    return size, Dimension(*powers)


def unit_size(unit: str, wanted: Dimension) -> float:
    """The size of a unit in internal units, once it is known to measure the right thing."""
    return _unit_size(unit, wanted, format_in_force() == 1)


@lru_cache(maxsize=256)
def _unit_size(unit: str, wanted: Dimension, trusts_pint: bool) -> float:
    size, kind = _parse_unit(unit, trusts_pint)
    if kind == wanted:
        return size
    if (kind, wanted) in _STAND_INS:
        return size * _STAND_INS[kind, wanted]
    name, example = DESCRIPTIONS[wanted]
    measures = f"is {DESCRIPTIONS[kind][0]}" if kind in DESCRIPTIONS else "measures something else"
    hint = " (weights are kgf, tf or lbf)" if kind.mass and wanted.force else ""
    raise InputError(f"'{unit}' {measures}, but {name} is needed, such as '{example}'{hint}")


@dataclass(frozen=True)
class Units:
    """The units of a model's bare numbers and of all its output."""

    length: str = "mm"
    force: str = "N"
    stress: str = "MPa"

    def size(self, dimension: Dimension) -> float:
        """What a bare 1 of this dimension is in internal units."""
        # The names were judged when the model was read, by the rules of its result format.
        if dimension in (STRESS, VISCOSITY):
            return _unit_size(self.stress, STRESS, True)
        if dimension == DENSITY:
            return 1e-9
        force = _unit_size(self.force, FORCE, True)
        length = _unit_size(self.length, LENGTH, True)
        return force**dimension.force * length**dimension.length

    def label(self, dimension: Dimension) -> str:
        """The unit in which values of this dimension are reported."""
        return {
            NUMBER: "",
            LENGTH: self.length,
            AREA: f"{self.length}²",
            INERTIA: f"{self.length}⁴",
            PER_LENGTH: f"1/{self.length}",
            FORCE: self.force,
            MOMENT: f"{self.force}·{self.length}",
            LINE_LOAD: f"{self.force}/{self.length}",
            STRESS: self.stress,
            ANGLE: "rad",
            TIME: "days",
        }[dimension]

    def show(self, value: float, dimension: Dimension) -> str:
        """An internal value as text for a message."""
        return f"{value / self.size(dimension):.6g} {self.label(dimension)}".strip()

    def read(self, value: object, dimension: Dimension) -> float:
        """A bare number, or text with its own unit, in internal units."""
        unit = ""
        if getattr(value, "ndim", None) == 0:  # a numpy number
            value = value.item()  # type: ignore[attr-defined]
        if isinstance(value, str):
            match = VALUE.fullmatch(value.replace("−", "-"))
            if match is None or re.match(r"[,.]|\d(?!\s*/)", match[2]):
                raise InputError(
                    f"cannot read '{value}'; write a number with a decimal point and no "
                    f"separators, then its unit, such as '12.5 {DESCRIPTIONS[dimension][1]}'"
                )
            value = float(match[1])
            unit = match[2]
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"{value!r} is not a number; give {DESCRIPTIONS[dimension][0]}")
        if not abs(value) < 1e30:
            shown = value if isinstance(value, float) else "this"
            raise InputError(f"{shown} is not a usable number; give a finite value below 1e30")
        return value * (unit_size(unit, dimension) if unit else self.size(dimension))
