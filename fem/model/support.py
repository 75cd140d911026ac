"""Supports: fixed directions and springs, on the ground or on another member."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from ...core.errors import InputError
from ...core.quantities import Angle, Length, Table, given_keys
from .space import MOTIONS, Point
from .spring import Spring, TurningSpring

_OR_ITS_STIFFNESS = BeforeValidator(lambda g: g if isinstance(g, Mapping) else {"stiffness": g})


class Springs(Table):
    ux: Annotated[Spring, _OR_ITS_STIFFNESS] | None = None
    uy: Annotated[Spring, _OR_ITS_STIFFNESS] | None = None
    uz: Annotated[Spring, _OR_ITS_STIFFNESS] | None = None
    rx: Annotated[TurningSpring, _OR_ITS_STIFFNESS] | None = None
    ry: Annotated[TurningSpring, _OR_ITS_STIFFNESS] | None = None
    rz: Annotated[TurningSpring, _OR_ITS_STIFFNESS] | None = None


class Seat(Table):
    """The section that carries a bearing."""

    member: str
    x: Length


class Support(Table):
    member: str | None = None
    x: Length | None = None
    at: Point | None = None
    y: Length | None = None
    z: Length | None = None
    axes: Literal["global", "plan", "member"] = "global"
    angle: Angle = 0.0
    fix: tuple[Literal["ux", "uy", "uz", "rx", "ry", "rz"], ...] = ()
    springs: Springs | None = None
    compression_only: bool = False
    on: Seat | None = None

    @model_validator(mode="after")
    def _placed_and_holding(self) -> Self:
        if given_keys(self, "member", "x", "at") not in (["member", "x"], ["at"]):
            raise InputError("place it either with 'member' and 'x', or with 'at'")
        keys = given_keys(self, "z", "y", "axes")
        if self.member is None and keys:
            raise InputError(f"'{keys[0]}' is of a member's section; use it with 'member' and 'x'")
        for motion in MOTIONS:
            if motion in self.fix and self.spring(motion):
                raise InputError(f"{motion} is both fixed and on a spring; keep one")
        if not any(map(self.holds, MOTIONS)):
            raise InputError("it holds nothing; list its directions in 'fix' or 'springs'")
        return self

    @model_validator(mode="after")
    def _can_lift(self) -> Self:
        spring = self.spring("uz")
        if self.compression_only and not self.holds("uz"):
            raise InputError("'compression_only' is about uz; list that in 'fix' or 'springs'")
        if self.compression_only and spring and not (spring.stiffness or spring.curve):
            raise InputError("'compression_only' goes with a spring's 'stiffness' or 'curve'")
        if self.compression_only and spring and spring.one_way == "positive":
            raise InputError("'compression_only' and the spring's 'one_way' disagree; keep one")
        return self

    def spring(self, motion: str) -> Spring | None:
        """The spring that is given for a direction, if any."""
        return getattr(self.springs, motion, None)

    def holds(self, motion: str) -> bool:
        """Whether a direction is fixed or on a spring."""
        return motion in self.fix or self.spring(motion) is not None

    def yields_by(self, motion: str, rigid: float, linked: bool = False) -> Spring | None:
        """The spring that acts, if any. A fixed direction that may lift, or that is `linked` to its
        seat, is a spring of the stiffness `rigid`."""
        spring = self.spring(motion)
        lifts = self.compression_only and motion == "uz"
        if motion in self.fix and (lifts or linked):
            kind: Any = TurningSpring if motion.startswith("r") else Spring
            spring = kind.model_construct(stiffness=rigid)
        return spring.model_copy(update={"one_way": "negative"}) if spring and lifts else spring
