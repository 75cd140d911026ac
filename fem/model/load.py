"""Loads: point forces, line loads, temperature and settlement."""

from collections.abc import Mapping
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, model_validator

from ...core.errors import InputError, refuse_unknown_keys
from ...core.quantities import (
    Angle,
    Force,
    Length,
    LineLoad,
    Moment,
    Table,
    Temperature,
    given_keys,
)
from .space import Point

_Value = TypeVar("_Value")


def both_ends(given: Any) -> Any:
    """Read one value, or two, as the values at the start and at the end."""
    if not isinstance(given, list | tuple):
        return given, given
    if len(given) != 2:
        raise InputError("give one value, or two: [at the start, at the end]")
    return given


AtBothEnds = Annotated[tuple[_Value, _Value], BeforeValidator(both_ends)]


class _Load(Table):
    name: str | None = None


class UnreadLoad(_Load):
    """Keeps the place of an invalid load while the others are checked."""


class PointLoad(_Load):
    member: str | None = None
    part: str | None = None
    x: Length | None = None
    y: Length | None = None
    z: Length | None = None
    at: Point | None = None
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if given_keys(self, "member", "x", "at") not in (["member", "x"], ["at"]):
            raise InputError("place a point load either with 'member' and 'x', or with 'at'")
        keys = given_keys(self, "part", "y", "z")
        if self.member is None and keys:
            raise InputError(f"'{keys[0]}' goes with 'member' and 'x'")
        return self

    @property
    def vectors(self) -> tuple[tuple[float, ...], ...]:
        """Its force and its moment in the global axes."""
        return (self.fx, self.fy, self.fz), (self.mx, self.my, self.mz)


class SpreadLoad(_Load):
    """Varies linearly over the whole member, or over the stretch `x = [from, to]`."""

    member: str
    x: AtBothEnds[Length] | None = None

    @model_validator(mode="after")
    def _has_a_stretch(self) -> Self:
        if self.x is not None and self.x[0] >= self.x[1]:
            raise InputError(
                "a spread load takes x = [from, to], rising; omit x for the whole member"
            )
        return self


class LineLoads(SpreadLoad):
    part: str | None = None
    y: Length | None = None
    z: Length | None = None
    qx: AtBothEnds[LineLoad] = (0.0, 0.0)
    qy: AtBothEnds[LineLoad] = (0.0, 0.0)
    qz: AtBothEnds[LineLoad] = (0.0, 0.0)
    tx: AtBothEnds[Force] = (0.0, 0.0)  # a torque per length, about the member's own axis


class Warming(SpreadLoad):
    temperature: AtBothEnds[Temperature] | None = None
    temperature_top: AtBothEnds[Temperature] | None = None
    temperature_bottom: AtBothEnds[Temperature] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        faces = given_keys(self, "temperature_top", "temperature_bottom")
        if len(faces) != (2 if self.temperature is None else 0):
            raise InputError(
                "give either 'temperature', or both 'temperature_top' and 'temperature_bottom'"
            )
        return self


class TendonWarming(_Load):
    tendon: str
    temperature: Temperature


class Settlement(_Load):
    support: str
    ux: Length = 0.0
    uy: Length = 0.0
    uz: Length = 0.0
    rx: Angle = 0.0
    ry: Angle = 0.0
    rz: Angle = 0.0


Load = PointLoad | LineLoads | Warming | TendonWarming | Settlement
LOAD_KINDS: tuple[type[Table], ...] = (PointLoad, LineLoads, Warming, Settlement, TendonWarming)
_LOAD_KEYS = dict.fromkeys(key for kind in LOAD_KINDS for key in kind.model_fields)
_PLACES = {"member", "x", "y", "z", "at", "support", "tendon", "part", "name"}


def read_load(given: Any) -> Any:
    """The keys that a load has say which kind it is."""
    if not isinstance(given, Mapping):
        raise InputError(f"must be a table of keys and values, not {given!r:.60}")
    refuse_unknown_keys(given, _LOAD_KEYS)
    if not set(given) - _PLACES:
        raise InputError("it has a place but no size; add one, such as 'fz' or 'qz'")
    for kind in LOAD_KINDS:
        if set(given) <= set(kind.model_fields):
            return kind.model_validate(given)
    if "part" in given and set(given) - {"part"} <= set(Warming.model_fields):
        raise InputError(
            "a temperature is linear over the whole section, and cannot be given to one 'part'; "
            "remove that, and give 'temperature_top' and 'temperature_bottom' of the same effect"
        )
    raise InputError(
        f"the keys {', '.join(given)} do not make one load; write point loads, line loads, "
        "temperatures and settlements (with 'support') as separate entries"
    )
