"""Traffic, the worst position of it as a stage's loads, and combinations."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...core.errors import InputError
from ...core.quantities import (
    NOT_NEGATIVE,
    POSITIVE,
    Force,
    Length,
    LineLoad,
    Number,
    Size,
    Table,
    given_keys,
    one_or_more,
)
from .load import AtBothEnds
from .probe import Probe

_Factor = Annotated[Number, NOT_NEGATIVE]
_Chain = Annotated[tuple[str, ...], BeforeValidator(one_or_more), Field(min_length=1)]
_SOME = BeforeValidator(one_or_more)
_OF_HL93 = "dynamic_allowance", "multiple_presence"
_OF_A_TRAIN = "axles", "spacings", "track", "lane_load", "lane_width"
_OF_LM1 = "alpha_Q", "alpha_q"
_KEYS_OF = {"LM1": _OF_LM1, "HL-93": _OF_HL93, "HL-93M": _OF_HL93, None: _OF_A_TRAIN + _OF_HL93}


def thrice(given: Any) -> Any:
    """Read one factor, or three, as three."""
    if isinstance(given, list | tuple) and len(given) != 3:
        raise InputError("give one factor, or a list of three")
    return given if isinstance(given, list | tuple) else (given,) * 3


_Three = Annotated[tuple[_Factor, _Factor, _Factor], BeforeValidator(thrice)]


class Traffic(Table):
    stage: str | None = None
    member: _Chain | None = None
    girders: Annotated[tuple[_Chain, ...], Field(min_length=2)] | None = None
    deck: str | None = None
    carriageway: Annotated[tuple[Length, ...], _SOME, Field(max_length=2)] = ()
    lanes: Annotated[tuple[Length, ...], Field(max_length=20)] = ()
    model: Literal["LM1", "HL-93", "HL-93M"] | None = None
    factor: Annotated[Number, POSITIVE] = 1.0
    direction: Literal["both", "forward", "backward"] = "both"
    alpha_Q: _Three = (1.0, 1.0, 1.0)
    alpha_q: _Three = (1.0, 1.0, 1.0)
    dynamic_allowance: Annotated[_Factor, Field(le=1)] | None = None
    multiple_presence: Annotated[tuple[_Factor, ...], _SOME, Field(min_length=1)] | None = None
    axles: Annotated[tuple[Annotated[Force, POSITIVE], ...], _SOME, Field(max_length=200)] = ()
    spacings: Annotated[tuple[AtBothEnds[Size], ...], _SOME] = ()
    track: Annotated[Length, NOT_NEGATIVE] = 0.0
    lane_load: Annotated[LineLoad, NOT_NEGATIVE] = 0.0
    lane_width: Size | None = None

    @model_validator(mode="after")
    def _has_a_road(self) -> Self:
        if len(given_keys(self, "member", "girders", "deck")) != 1:
            raise InputError("say what carries it with one of 'member', 'girders' and 'deck'")
        if self.kerbs and self.kerbs[0] >= self.kerbs[1]:
            raise InputError(
                "'carriageway' is a width, or the y of its edges as [from, to], rising"
            )
        if not (self.carriageway or self.lanes) and (self.model or not self.member):
            raise InputError("say where it runs with 'carriageway', or with the y of its 'lanes'")
        if self.carriageway and not (self.model or self.lane_width):
            raise InputError("give the 'lane_width' into which the 'carriageway' is divided")
        return self

    @model_validator(mode="after")
    def _has_loads(self) -> Self:
        for key in given_keys(self, *_OF_LM1, *_OF_HL93, *_OF_A_TRAIN):
            if key not in _KEYS_OF[self.model]:
                kind = f"model '{self.model}'" if self.model else "traffic without a 'model'"
                raise InputError(f"'{key}' does not apply to {kind}; remove it")
        if not (self.model or self.axles or self.lane_load):
            raise InputError("it has no loads; give a 'model', or 'axles' or a 'lane_load'")
        needed = max(len(self.axles) - 1, 0)
        if len(self.spacings) != needed:
            raise InputError(f"{len(self.axles)} 'axles' need {needed} 'spacings' between them")
        if any(least > most for least, most in self.spacings):
            raise InputError("a spacing that varies is [least, greatest]")
        if sum(least < most for least, most in self.spacings) > 1:
            raise InputError("only one of the 'spacings' may vary")
        if self.lane_width and self.track > self.lane_width:
            raise InputError("the 'track' is wider than the 'lane_width'")
        return self

    @property
    def kerbs(self) -> tuple[float, ...]:
        """The y of the carriageway's edges, if it has any."""
        edges = self.carriageway
        return (-edges[0] / 2, edges[0] / 2) if len(edges) == 1 else edges


class WorstPosition(Probe):
    """Traffic where it makes a quantity greatest or least."""

    name: str
    extreme: Literal["max", "min"]


class LoadCase(Table):
    after: str | None = None
    stage: str | None = None
    traffic: str | None = None
    factor: _Factor = 1.0
    favourable: _Factor | None = None

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if len(given_keys(self, "after", "stage", "traffic")) != 1:
            raise InputError("give exactly one of 'after', 'stage' and 'traffic'")
        if self.traffic is not None and self.favourable is not None:
            raise InputError("traffic is left off where it is favourable; remove 'favourable'")
        if self.favourable is not None and self.favourable > self.factor:
            raise InputError("'favourable' must not exceed 'factor', which is for adverse effects")
        return self


class Combination(Table):
    cases: Annotated[tuple[LoadCase, ...], Field(min_length=1)]
