"""A grillage deck as it is written: girders, what crosses them, and bearings."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from ...core import units
from ...core.errors import InputError, refuse_unknown_keys
from ...core.kernel import Floats
from ...core.quantities import (
    NOT_NEGATIVE,
    Angle,
    Count,
    Length,
    Size,
    Table,
    given_keys,
    one_or_more,
    units_in_force,
)
from .member import Member
from .support import Support

_MOST_SKEW = math.radians(75)
_PLACING = ("start", "end", "through", "radius", "top", "start_offset", "end_offset")


class Passing(Table):
    """A table that passes its other keys, as written, to each member or support that it makes."""

    makes: ClassVar[type[Table]] = Member
    withheld: ClassVar[tuple[str, ...]] = _PLACING
    passed: dict[str, Any]

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        fields = [key for key in cls.model_fields if key != "passed"]
        valid = fields + [
            key for key in cls.makes.model_fields if key not in (*cls.withheld, *fields)
        ]
        refuse_unknown_keys(given, valid)
        passed = {key: value for key, value in given.items() if key not in fields}
        return {key: given[key] for key in fields if key in given} | {"passed": passed}


class Girder(Passing):
    section: str | None = None


class Diaphragm(Passing):
    section: str
    below: Length = 0.0  # from the top of the deck to its own
    weightless: bool = False


class CrossBeams(Diaphragm):
    spacing: Size
    square: bool = False


class Slab(Passing):
    withheld = (*_PLACING, "section", "type", "varies")
    material: str
    thickness: Size
    spacing: Size
    square: bool = False
    weightless: bool = True


class Bearings(Passing):
    makes = Support
    withheld = ("member", "x", "at", "on")
    fixed_line: Count = 1
    guided_girder: Count | None = None


class Deck(Table):
    spans: Annotated[tuple[Size, ...], BeforeValidator(one_or_more), Field(min_length=1)]
    girders: Annotated[Count, Field(ge=2, le=200)] | None = None
    spacing: Size | None = None
    offsets: Annotated[tuple[Length, ...], Field(min_length=2)] | None = None
    overhang: Annotated[Length, NOT_NEGATIVE] | None = None
    start: tuple[Length, Length, Length] = (0.0, 0.0, 0.0)
    angle: Angle = 0.0
    radius: Length | None = None
    skew: Annotated[tuple[Angle, ...], BeforeValidator(one_or_more)] = (0.0,)
    girder: Girder
    edge_girder: Girder | None = None
    cross_beams: CrossBeams | None = None
    diaphragms: Diaphragm | None = None
    pier_diaphragms: Diaphragm | None = None
    slab: Slab | None = None
    bearings: Annotated[Bearings | None, BeforeValidator(lambda g: None if g is False else g)] = (
        Field(default_factory=lambda: Bearings.model_validate({}))
    )

    @model_validator(mode="after")
    def _can_be_laid_out(self) -> Self:
        placing = given_keys(self, "girders", "spacing", "offsets")
        if placing not in (["girders", "spacing"], ["offsets"]):
            raise InputError("give either 'girders' and 'spacing', or the girders' 'offsets'")
        if np.diff(self.y).min() <= 0:
            raise InputError("list the 'offsets' by rising y, from right to left")
        if self.girder.section is None:
            raise InputError("'girder' lacks its 'section'; add it")
        lines = len(self.spans) + 1
        if len(self.skew) not in (1, lines):
            raise InputError(f"give one 'skew', or one for each of the {lines} lines of bearings")
        skew = max(map(abs, self.skew))
        if skew > _MOST_SKEW:
            raise InputError(
                "a 'skew' is at most 75°; bare angles are radians, so write \"20 deg\""
            )
        if self.radius is not None:
            reach = np.abs(self.y).max() + (self.overhang or 0.0)
            if abs(self.radius) * (1 - math.sin(skew)) <= reach:
                raise InputError("the 'radius' is too small for its width and skew; raise it")
            if np.ptp(self.stations, axis=0).max() >= math.pi * abs(self.radius):
                raise InputError("it turns through half a circle or more; raise the 'radius'")
        if np.diff(self.stations, axis=0).min() <= 0:
            raise InputError("two lines of bearings cross within the deck; check 'skew'")
        bearings = self.bearings
        if bearings and (
            bearings.fixed_line > lines or (bearings.guided_girder or 1) > len(self.y)
        ):
            raise InputError(
                f"give 'bearings' a 'fixed_line' from 1 to {lines}, and a 'guided_girder' "
                f"from 1 to {len(self.y)}"
            )
        return self

    @cached_property
    def y(self) -> Floats:
        """The distance of each girder to the left of the centre line."""
        if self.offsets:
            return np.array(self.offsets)
        assert self.girders and self.spacing
        return (np.arange(self.girders) - (self.girders - 1) / 2) * self.spacing

    @cached_property
    def chainages(self) -> Floats:
        """The distances of the lines of bearings along the centre line."""
        return np.cumsum([0.0, *self.spans])

    @cached_property
    def stations(self) -> Floats:
        """By line of bearings and girder: the chainage abreast of the bearing."""
        return self.stations_at(self.y)

    def stations_at(self, y: Floats) -> Floats:
        """By line of bearings and offset: the chainage abreast of the line there."""
        skew = np.broadcast_to(self.skew, self.chainages.shape)[:, None]
        radius = self.radius
        if radius is None:
            return np.asarray(self.chainages[:, None] - y * np.tan(skew))
        turn = skew - np.arcsin(radius * np.sin(skew) / (radius - y))
        return np.asarray(self.chainages[:, None] + radius * turn)

    def stretch(self, y: Any) -> Any:
        """The length at this offset, over that of the centre line."""
        return 1 - y / (self.radius or np.inf)

    def along_girder(self, girder: int, chainage: float) -> float:
        """The x at which the line through a chainage, skewed as the bearings are, meets it."""
        stations = self.stations[:, girder]
        return float(
            np.interp(chainage, self.chainages, stations - stations[0])
            * self.stretch(self.y[girder])
        )

    def point(self, chainage: Any, y: Any, below: float = 0.0) -> Floats:
        """The global coordinates at a chainage, an offset to the left and a depth below the top."""
        ahead, left = chainage, y
        radius = self.radius
        if radius is not None:
            turn = chainage / radius
            ahead, left = (radius - y) * np.sin(turn), radius - (radius - y) * np.cos(turn)
        cosine, sine = math.cos(self.angle), math.sin(self.angle)
        moved = cosine * ahead - sine * left, sine * ahead + cosine * left, -below
        return np.asarray(self.start + np.stack(np.broadcast_arrays(*moved), axis=-1))


def _read_pressure(given: Any) -> float:
    """A bare one is a force per area, as a line load is one per length, and not a stress."""
    system = units_in_force()
    try:
        bare = system.read(given, units.NUMBER)
    except InputError:
        return system.read(given, units.STRESS)
    return bare * system.size(units.FORCE) / system.size(units.AREA)


class AreaLoad(Table):
    deck: str
    pz: Annotated[float, BeforeValidator(_read_pressure)]
    x: tuple[Length, Length] | None = None
    y: tuple[Length, Length] | None = None
    name: str | None = None
    part: str | None = None
