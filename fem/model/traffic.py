"""Traffic, its load models in N and mm, its worst position, and combinations."""

from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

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
_DISTRIBUTION = "distribution_moment", "distribution_shear"
_OF_HL93 = "dynamic_allowance", "multiple_presence", *_DISTRIBUTION
_OF_A_TRAIN = "axles", "spacings", "track", "lane_load", "lane_width"
_OF_LM1 = "alpha_Q", "alpha_q"
KEYS_OF_MODEL = {
    "LM1": _OF_LM1,
    "HL-93": _OF_HL93,
    "HL-93M": _OF_HL93,
    None: _OF_A_TRAIN + _OF_HL93,
}
_KIP, _FOOT = 4448.2216152605, 304.8
_LINE = 1.0  # the width of a lane that is given none


def thrice(given: Any) -> Any:
    """Read one factor, or three, as three."""
    if isinstance(given, list | tuple) and len(given) != 3:
        raise InputError("give one factor, or a list of three")
    return given if isinstance(given, list | tuple) else (given,) * 3


def _by_area(factors: tuple[float, ...]) -> tuple[float, ...]:
    if len(factors) not in (1, 3, 4):
        raise InputError(
            "give one factor; or three, for lane 1, the other lanes and the remaining area; or "
            "four, for lane 1, lane 2, the later lanes and the remaining area"
        )
    return factors * 3 if len(factors) == 1 else factors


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
    alpha_q: Annotated[tuple[_Factor, ...], AfterValidator(_by_area), _SOME] = (1.0, 1.0, 1.0)
    dynamic_allowance: Annotated[_Factor, Field(le=1)] | None = None
    multiple_presence: Annotated[tuple[_Factor, ...], _SOME, Field(min_length=1)] | None = None
    axles: Annotated[tuple[Annotated[Force, POSITIVE], ...], _SOME, Field(max_length=200)] = ()
    spacings: Annotated[tuple[AtBothEnds[Size], ...], _SOME] = ()
    track: Annotated[Length, NOT_NEGATIVE] = 0.0
    lane_load: Annotated[LineLoad, NOT_NEGATIVE] = 0.0
    lane_width: Size | None = None
    distribution_moment: Annotated[Number, POSITIVE] | None = None
    distribution_shear: Annotated[Number, POSITIVE] | None = None

    @model_validator(mode="after")
    def _has_a_road(self) -> Self:
        if len(given_keys(self, "member", "girders", "deck")) != 1:
            raise InputError("say what carries it with one of 'member', 'girders' and 'deck'")
        if self.kerbs and self.kerbs[0] >= self.kerbs[1]:
            raise InputError(
                "'carriageway' is a width, or the y of its edges as [from, to], rising"
            )
        needs_lanes = (self.model or not self.member) and not given_keys(self, *_DISTRIBUTION)
        if needs_lanes and not (self.carriageway or self.lanes):
            raise InputError("say where it runs with 'carriageway', or with the y of its 'lanes'")
        if self.carriageway and not (self.model or self.lane_width):
            raise InputError("give the 'lane_width' into which the 'carriageway' is divided")
        return self

    @model_validator(mode="after")
    def _has_loads(self) -> Self:
        for key in given_keys(self, *_OF_LM1, *_OF_HL93, *_OF_A_TRAIN):
            if key not in KEYS_OF_MODEL[self.model]:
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

    @model_validator(mode="after")
    def _is_one_girder_line(self) -> Self:
        given = given_keys(self, *_DISTRIBUTION)
        if not given:
            return self
        if not self.member:
            raise InputError(
                f"'{given[0]}' is for one girder line on a 'member'; a grillage shares the load "
                "among its girders by itself, so remove it"
            )
        if self.carriageway or len(self.lanes) > 1:
            key = "carriageway" if self.carriageway else "lanes"
            raise InputError(f"'{given[0]}' already counts the loaded lanes; remove '{key}'")
        if self.multiple_presence:
            raise InputError(f"'{given[0]}' already holds 'multiple_presence'; remove that")
        if len(given) == 1:
            raise InputError("give both 'distribution_moment' and 'distribution_shear'")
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


class Vehicle(NamedTuple):
    """Axles from the front. The spacing ahead of axle `split` may grow by `slack`."""

    name: str
    axles: tuple[float, ...]
    spacings: tuple[float, ...]
    split: int = 0
    slack: float = 0.0


class Lane(NamedTuple):
    vehicle_factor: float
    pressure: float


class Pattern(NamedTuple):
    """Each loaded lane has the worst of the `vehicles`."""

    vehicles: tuple[Vehicle, ...]
    lanes: tuple[Lane, ...]
    elsewhere: float = 0.0  # the pressure on the remaining area


class LoadModel(NamedTuple):
    patterns: tuple[Pattern, ...]  # all but the first act only for effects over piers
    lane_width: float
    loaded_width: float  # of the lane load, anywhere in its lane
    track: float
    play: float = 0.0  # how far a vehicle may be from the middle of its lane
    presence: tuple[float, ...] = ()  # by the number of lanes loaded; without it, all are
    drops_axles: bool = False  # those that relieve


class _HL93(NamedTuple):
    truck: tuple[float, float, float]
    spacings: tuple[float, float]  # least and greatest
    tandem: tuple[float, float]  # axle and spacing
    lane_load: float
    headway: float
    unit: float  # a twelfth of a lane, of which widths are multiples


_EDITIONS = {
    "HL-93": _HL93(
        (8 * _KIP, 32 * _KIP, 32 * _KIP),
        (14 * _FOOT, 30 * _FOOT),
        (25 * _KIP, 4 * _FOOT),
        0.64 * _KIP / _FOOT,
        50 * _FOOT,
        _FOOT,
    ),
    "HL-93M": _HL93((35e3, 145e3, 145e3), (4300.0, 9000.0), (110e3, 1200.0), 9.3, 15e3, 300.0),
}


def _divided(traffic: Traffic, width: float, two_from: float, least: float) -> tuple[int, float]:
    """The number of lanes, and their width."""
    if traffic.lanes or not traffic.kerbs:
        return len(traffic.lanes) or 1, width
    whole = (traffic.kerbs[1] - traffic.kerbs[0]) * (1 + 1e-12)
    if whole < least:
        raise InputError(f"the 'carriageway' is narrower than one lane, {least / 1000:.4g} m")
    if two_from <= whole < 2 * width:
        return 2, whole / 2
    if whole > 21 * width:
        raise InputError("the 'carriageway' has room for over 20 lanes; check its unit")
    return max(int(whole / width), 1), min(width, whole)


def _load_model_1(traffic: Traffic) -> LoadModel:
    count, width = _divided(traffic, 3000.0, 5400.0, 3000.0)
    first, second, *_, remaining = traffic.alpha_q
    later = traffic.alpha_q[-2]
    pressures = [9e-3 * first, 2.5e-3 * second, *[2.5e-3 * later] * count]
    tandems = [*np.multiply(traffic.alpha_Q, (1, 2 / 3, 1 / 3)).tolist(), *[0.0] * count]
    lanes = tuple(Lane(tandems[number], pressures[number]) for number in range(count))
    tandem = Vehicle("tandem", (300e3, 300e3), (1200.0,))
    elsewhere = 2.5e-3 * remaining if traffic.kerbs else 0.0
    return LoadModel((Pattern((tandem,), lanes, elsewhere),), width, width, 2000.0)


def _hl93(traffic: Traffic, code: _HL93) -> LoadModel:
    count, width = _divided(traffic, 12 * code.unit, 20 * code.unit, 10 * code.unit)
    impact = 1 + (0.33 if traffic.dynamic_allowance is None else traffic.dynamic_allowance)
    (least, most) = code.spacings
    loaded = 10 * code.unit
    truck = Vehicle("truck", code.truck, (least, least), 2, most - least)
    tandem = Vehicle("tandem", code.tandem[:1] * 2, code.tandem[1:])
    pair = Vehicle(
        "two trucks", code.truck * 2, (least, least, code.headway, least, least), 3, np.inf
    )
    patterns = (
        Pattern((truck, tandem), (Lane(impact, code.lane_load / loaded),) * count),
        Pattern((pair,), (Lane(0.9 * impact, 0.9 * code.lane_load / loaded),) * count),
    )
    presence = traffic.multiple_presence or (1.2, 1.0, 0.85, 0.65)
    if traffic.distribution_moment:
        presence = (1.0,)
    return LoadModel(patterns, width, loaded, 6 * code.unit, (width - loaded) / 2, presence, True)


def _custom_train(traffic: Traffic) -> LoadModel:
    width = traffic.lane_width or _LINE
    count, width = _divided(traffic, width, np.inf, width)
    slacks = [most - least for least, most in traffic.spacings] or [0.0]
    spacings = tuple(least for least, _ in traffic.spacings)
    train = Vehicle(
        "train", traffic.axles or (0.0,), spacings, int(np.argmax(slacks)) + 1, max(slacks)
    )
    lane = Lane(1 + (traffic.dynamic_allowance or 0.0), traffic.lane_load / width)
    pattern = Pattern((train,), (lane,) * count)
    presence = traffic.multiple_presence or (1.0,)
    return LoadModel((pattern,), width, width, traffic.track, 0.0, presence)


def load_model(traffic: Traffic) -> LoadModel:
    """The vehicles and lanes of some traffic. Raises if its lanes do not fit."""
    if traffic.model == "LM1":
        model = _load_model_1(traffic)
    else:
        model = (
            _hl93(traffic, _EDITIONS[traffic.model]) if traffic.model else _custom_train(traffic)
        )
    centres = np.sort(traffic.lanes)
    width = model.lane_width * (1 - 1e-9)
    if (np.diff(centres) < width).any():
        raise InputError(f"its 'lanes' overlap; each is {width / 1000:.4g} m wide")
    low, high = traffic.kerbs or (-np.inf, np.inf)
    if ((centres - width / 2 < low) | (centres + width / 2 > high)).any():
        raise InputError(f"a lane, {width / 1000:.4g} m wide, reaches beyond the 'carriageway'")
    return model
