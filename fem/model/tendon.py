"""Tendons and the points that lay them out."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...core import units
from ...core.errors import InputError, entry_name
from ...core.quantities import (
    NOT_NEGATIVE,
    Area,
    Force,
    Length,
    Number,
    Size,
    Table,
    given_keys,
    measured,
    one_or_more,
)
from .load import AtBothEnds

JackForce = Annotated[Force, NOT_NEGATIVE]
_Friction = Annotated[Number, NOT_NEGATIVE]
_Distance = Annotated[Length, NOT_NEGATIVE]
_CURVE_KEYS = ("mid", "mid_y", "arc", "flat", "inflection", "radius")
UNUSED_KEYS = {
    "external": ("wobble", "duct", "grout", "transfer_length", "debond", "smooth"),
    "unbonded": ("deviators", "grout", "transfer_length", "debond"),
    "bonded": ("deviators", "transfer_length", "debond"),
    "pretensioned": (
        *("jack", "friction", "wobble", "anchor_set", "service_friction"),
        *("deviators", "duct", "grout"),
    ),
}


class TendonPoint(Table):
    x: Length
    y: Length | None = None
    e: Length | None = None
    z: Length | None = None
    depth: Length | None = None
    mid: Length | None = None
    mid_y: Length | None = None
    arc: bool = False
    flat: bool = False
    inflection: Number | None = None
    radius: Size | None = None

    @model_validator(mode="after")
    def _has_one_height(self) -> Self:
        if len(given_keys(self, "e", "z", "depth")) != 1:
            raise InputError("give exactly one of 'e', 'z' and 'depth'")
        return self


class Tendon(Table):
    type: Literal["external", "unbonded", "bonded", "pretensioned"]
    member: Annotated[tuple[str, ...], BeforeValidator(one_or_more), Field(min_length=1)]
    material: str
    area: Area
    force: JackForce
    points: tuple[TendonPoint, ...]
    smooth: bool = False
    jack: Literal["start", "end", "both"] = "start"
    friction: _Friction = 0.0
    wobble: Annotated[float, measured(units.PER_LENGTH), NOT_NEGATIVE] = 0.0
    anchor_set: _Distance = 0.0
    service_friction: _Friction | None = None
    deviators: Literal["sliding", "locked"] = "sliding"
    duct: Size | None = None
    grout: str | None = None
    transfer_length: _Distance = 0.0
    debond: AtBothEnds[_Distance] = (0.0, 0.0)

    @model_validator(mode="after")
    def _keys_suit_the_type(self) -> Self:
        for key in UNUSED_KEYS[self.type]:
            if getattr(self, key) != type(self).model_fields[key].default:
                raise InputError(
                    f"'{key}' does not apply to a tendon of type '{self.type}'; remove it"
                )
        if self.deviators == "locked" and self.service_friction is not None:
            raise InputError("locked deviators do not slip; remove 'service_friction'")
        for index, point in enumerate(self.points if self.is_external else ()):
            curved = [k for k in given_keys(point, *_CURVE_KEYS) if getattr(point, k) is not False]
            if curved:
                raise InputError(
                    f"an external tendon is straight between its points; remove '{curved[0]}' "
                    f"from {entry_name('point', index)}, and give each deviator as a point"
                )
        return self

    @property
    def is_external(self) -> bool:
        """Whether it is held at its points alone."""
        return self.type == "external"

    @property
    def has_friction(self) -> bool:
        """Whether it has any friction, in stressing or in service."""
        return bool(self.friction or self.wobble or self.service_friction)

    def wobble_with(self, coefficient: float) -> float:
        """Wobble is an unplanned angle per length, so it goes with the coefficient of friction."""
        return self.wobble * (coefficient / self.friction if self.friction else 1.0)

    @property
    def rubs_in_service(self) -> bool:
        """Whether it slides with friction once it is locked off."""
        coefficient = self.friction if self.service_friction is None else self.service_friction
        return self.deviators != "locked" and bool(coefficient or self.wobble_with(coefficient))

    @property
    def jacked_ends(self) -> tuple[int, ...]:
        """0 for the start and −1 for the end, in the order of jacking."""
        return {"start": (0,), "end": (-1,), "both": (0, -1)}[self.jack]
