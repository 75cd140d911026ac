"""A member, and the line of its axis. Lines take arrays of x, the length from their start."""

import math
from functools import cached_property
from typing import Annotated, Any, Literal, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import (
    BeforeValidator,
    Field,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from ...core.errors import InputError, choices
from ...core.kernel import Floats
from ...core.quantities import POSITIVE, Count, Days, Length, Number, Table, given_keys, one_or_more
from ...core.rotations import axes_along, cross, size_of, unit
from .interface import Interface
from .joint import Joint
from .space import Point, in_space
from .spring import Foundation

_SAMPLES = 64  # in each piece of a spline
_UPRIGHT = 1e-3  # radians; nearer than this to its 'top', a member has no orientation
BEAM_KEYS = (
    *("hinges", "releases", "axis", "interface", "shear_deformation", "joints", "foundation"),
    *("through", "radius", "varies", "top"),
)


class Alignment(Protocol):
    length: float

    def point(self, x: Floats) -> Floats:
        """The global coordinates at x."""

    def tangent(self, x: Floats) -> Floats:
        """The unit tangent at x."""


class Straight:
    def __init__(self, start: Floats, end: Floats) -> None:
        self._start = start
        self.length = math.dist(start, end)
        self._direction = (end - start) / max(self.length, 1e-300)

    def point(self, x: Floats) -> Floats:
        """The global coordinates at x."""
        return np.asarray(self._start + x[..., None] * self._direction)

    def tangent(self, x: Floats) -> Floats:
        """The unit tangent at x."""
        return np.broadcast_to(self._direction, (*x.shape, 3))


class Helix:
    """A circular arc that may rise evenly along the axis that it turns about."""

    def __init__(
        self, start: Floats, centre: Floats, axis: Floats, angle: float, rise: float
    ) -> None:
        self._start = start
        self._outwards = start - centre
        self._onwards = cross(axis, self._outwards)
        self._rise = axis * rise / angle
        self.length = math.hypot(angle * math.dist(start, centre), rise)
        self._rate = angle / self.length

    def point(self, x: Floats) -> Floats:
        """The global coordinates at x."""
        angle = (x * self._rate)[..., None]
        across = np.sin(angle) * self._onwards - 2 * np.sin(angle / 2) ** 2 * self._outwards
        return np.asarray(self._start + across + angle * self._rise)

    def tangent(self, x: Floats) -> Floats:
        """The unit tangent at x."""
        angle = (x * self._rate)[..., None]
        return unit(np.cos(angle) * self._onwards - np.sin(angle) * self._outwards + self._rise)


def curve_in_plan(start: Floats, end: Floats, radius: float) -> Helix:
    """The shorter way, turning left for a positive radius."""
    run = (end - start) * (1, 1, 0)
    half = math.hypot(*run) / 2
    axis = np.array([0.0, 0.0, math.copysign(1.0, radius)])
    if not 0 < half <= abs(radius) * (1 + 1e-9):
        raise InputError("no arc of this 'radius' joins its ends; raise that, or give 'through'")
    angle = 2 * math.asin(min(half / abs(radius), 1.0))
    centre = start + run / 2 + cross(axis, run) / (2 * math.tan(angle / 2))
    return Helix(start, centre, axis, angle, float(end[2] - start[2]))


def arc_through(start: Floats, middle: Floats, end: Floats) -> Helix:
    """The circular arc through three points."""
    one, other = middle - start, end - start
    normal = cross(one, other)
    if size_of(normal) <= 1e-7 * other.dot(other):
        raise InputError("its 'through' point is in line with its ends; leave that key out")
    reach = cross(one.dot(one) * other - other.dot(other) * one, normal) / (2 * normal.dot(normal))
    axis = unit(normal)
    angle = math.atan2(axis.dot(cross(-reach, other - reach)), (-reach).dot(other - reach))
    return Helix(start, start + reach, axis, angle % math.tau, 0.0)


class Spline:
    """Cubic, through points in order."""

    def __init__(self, points: Floats) -> None:
        from scipy.interpolate import CubicHermiteSpline, CubicSpline

        gaps = size_of(np.diff(points, axis=0))
        if gaps.min() <= 1e-6 * gaps.sum():
            raise InputError("two of its points coincide; list in 'through' only those between")
        knots = np.append(0.0, gaps.cumsum())
        self._curve = CubicSpline(knots, points)
        fine = np.interp(
            np.arange(len(gaps) * _SAMPLES + 1) / _SAMPLES, np.arange(len(knots)), knots
        )
        speed, between = (size_of(self._curve(at, 1)) for at in (fine, (fine[:-1] + fine[1:]) / 2))
        lengths = np.append(
            0.0, (np.diff(fine) * (speed[:-1] + 4 * between + speed[1:]) / 6).cumsum()
        )
        self.length = float(lengths[-1])
        self._along = CubicHermiteSpline(lengths, fine, 1 / speed)

    def point(self, x: Floats) -> Floats:
        """The global coordinates at x."""
        return np.asarray(self._curve(self._along(x)))

    def tangent(self, x: Floats) -> Floats:
        """The unit tangent at x."""
        return unit(self._curve(self._along(x), 1))


def nearest_along(line: Alignment, point: Floats) -> float:
    """The x at which a line is nearest to a point."""
    x = np.linspace(0.0, line.length, 257)
    nearest = x[size_of(line.point(x) - point).argmin(), None]
    for _ in range(4):
        nearest = np.clip(
            nearest + (point - line.point(nearest)) @ line.tangent(nearest)[0], 0, line.length
        )
    return float(nearest[0])


class OrWords(WrapValidator):
    words: tuple[str, ...]


def or_words(*words: str) -> WrapValidator:
    """Lets a field hold one of these words in place of its number."""

    def read(given: Any, as_number: ValidatorFunctionWrapHandler) -> Any:
        if isinstance(given, str) and given.isalpha():
            if given not in words:
                raise InputError(f"'{given}' is not valid; {choices(given, words)}, or a number")
            return given
        return as_number(given)

    mark = OrWords(read)
    object.__setattr__(mark, "words", words)  # for the schema
    return mark


def one_point_or_more(given: Any) -> Any:
    """Read a lone point as a list of one."""
    lone = isinstance(given, list | tuple) and given and not isinstance(given[0], list | tuple)
    return (given,) if lone else given


class SectionPlace(Table):
    """Where a varying member has a section. From a `flat` one it changes as a parabola."""

    x: Length
    section: str
    flat: bool = False


class Member(Table):
    start: Point
    end: Point
    section: str = ""
    type: Literal["beam", "truss", "rigid"] = "beam"
    through: Annotated[tuple[Point, ...], BeforeValidator(one_point_or_more)] = ()
    radius: Length | None = None
    top: tuple[Number, Number, Number] | None = None
    varies: tuple[SectionPlace, ...] = ()
    elements: Count | None = None
    axis: Annotated[Length, or_words("top", "bottom", "centroid")] = "centroid"  # type: ignore[assignment]
    formulation: Literal["displacement", "force"] | None = None
    shear_deformation: bool = False
    hinges: tuple[Annotated[Length, or_words("start", "end")], ...] = ()
    releases: Annotated[tuple[Literal["My", "Mz", "T"], ...], Field(min_length=1)] = ("My",)
    start_offset: Point = (0.0, 0.0)
    end_offset: Point = (0.0, 0.0)
    interface: Interface | None = None
    joints: Annotated[tuple[Joint, ...], BeforeValidator(one_or_more)] = ()
    foundation: Annotated[tuple[Foundation, ...], BeforeValidator(one_or_more)] = ()
    age: Annotated[Days, POSITIVE] = 28.0
    wet: bool = False

    @model_validator(mode="after")
    def _has_a_line(self) -> Self:
        offsets = (getattr(self, key) for key in given_keys(self, "start_offset", "end_offset"))
        if len({len(point) for point in (self.start, self.end, *self.through, *offsets)}) > 1:
            raise InputError("give all its points as [x, z], or all as [x, y, z]")
        if len(given_keys(self, "through", "radius")) > 1:
            raise InputError("give only one of 'through' and 'radius'")
        spatial = given_keys(self, "radius", "top", "releases")
        if spatial and not self.is_spatial:
            raise InputError(f"'{spatial[0]}' is for models in space; give points as [x, y, z]")
        if self.length < 1e-6:
            raise InputError("it has no length; give 'start' and 'end' different points")
        if self.top is not None and self._is_along(np.array(self.top)):
            raise InputError(
                "its orientation is undefined, as 'top' lies along it; give the direction across "
                "it that the section's top faces"
            )
        return self

    @model_validator(mode="after")
    def _keys_suit_the_type(self) -> Self:
        unused = given_keys(self, *BEAM_KEYS)
        if self.elements not in (None, 1):
            unused.append("elements")
        if self.is_truss and unused:
            raise InputError(f"a truss is one pinned bar on its centroid; remove '{unused[0]}'")
        if self.type == "rigid":
            unused += given_keys(self, "section", "formulation", "wet")
            unused = [key for key in unused if key not in ("hinges", "releases", "top")]
            if unused:
                raise InputError(
                    f"a rigid link has no section, and is straight; remove '{unused[0]}'"
                )
        elif not self.section:
            raise InputError("the key 'section' is missing; add it")
        if self.joints and self.interface:
            raise InputError("'joints' cut the whole section, and cannot go with an 'interface'")
        if given_keys(self, "releases") and not self.hinges:
            raise InputError("'releases' says what its 'hinges' let go; add those")
        return self

    @property
    def is_truss(self) -> bool:
        """Whether it is a pinned bar."""
        return self.type == "truss"

    @property
    def is_spatial(self) -> bool:
        """Whether its points have three coordinates."""
        return len(self.start) == 3

    @property
    def is_curved(self) -> bool:
        """Whether its axis is an arc, a helix or a spline."""
        return bool(self.through) or self.radius is not None

    @cached_property
    def joint_points(self) -> Floats:
        """Where it meets other members, before its offsets."""
        return in_space((self.start, self.end))

    @cached_property
    def line(self) -> Alignment:
        """Its axis, between the ends of its rigid arms."""
        start, end = self.joint_points
        if any(self.start_offset + self.end_offset):
            start, end = start + in_space(self.start_offset), end + in_space(self.end_offset)
        if self.radius is not None:
            return curve_in_plan(start, end, self.radius)
        if len(self.through) == 1:
            return arc_through(start, in_space(self.through[0]), end)
        if self.through:
            return Spline(np.vstack((start, in_space(self.through), end)))
        return Straight(start, end)

    @cached_property
    def length(self) -> float:
        """The length along its axis."""
        return self.line.length

    def _is_along(self, direction: Floats) -> bool:
        tangents = self.line.tangent(np.linspace(0.0, self.length, 2001 if self.is_curved else 1))
        least = 10 * _UPRIGHT if self.is_curved else _UPRIGHT
        return bool(size_of(cross(tangents, direction)).min() <= least * size_of(direction))

    @cached_property
    def lacks_a_top(self) -> bool:
        """Whether it is upright somewhere in space, so that z cannot say which way it faces."""
        return self.is_spatial and self.top is None and self._is_along(np.array([0.0, 0.0, 1.0]))

    @cached_property
    def side(self) -> float:
        """In the plane: +1 if the section's top is on the left of the direction of travel."""
        run = self.joint_points[1] - self.joint_points[0]
        onwards = run[0] / self.length if self.is_curved else self.line.tangent(np.zeros(()))[0]
        return -1.0 if onwards < -1e-9 else 1.0

    def axes_of(self, tangents: Floats) -> Floats:
        """The section's x, y and z, as rows, where its x is one of these."""
        if not self.is_spatial or self.lacks_a_top:
            aside = np.array([0.0, 1.0 if self.is_spatial else self.side, 0.0])
            return axes_along(tangents, cross(tangents, aside))
        return axes_along(tangents, np.array(self.top or (0.0, 0.0, 1.0)))

    @cached_property
    def _straight_axes(self) -> Floats:
        return self.axes_of(self.line.tangent(np.zeros(())))

    def axes(self, x: ArrayLike = 0.0) -> Floats:
        """The section's x, y and z at each x, as rows."""
        if self.is_curved:
            return self.axes_of(self.line.tangent(np.asarray(x, dtype=float)))
        return np.broadcast_to(self._straight_axes, (*np.shape(x), 3, 3))

    def position(self, x: ArrayLike, above: ArrayLike = 0.0, aside: ArrayLike = 0.0) -> Floats:
        """The global coordinates of points that lie so far from the axis, in the sections at x."""
        along = np.asarray(x, dtype=float)
        axes = self.axes(x)
        offset = np.asarray(above)[..., None] * axes[..., 2, :]
        return np.asarray(
            self.line.point(along) + offset + np.asarray(aside)[..., None] * axes[..., 1, :]
        )

    @cached_property
    def hinge_positions(self) -> list[float]:
        """The x of its hinges, rising."""
        named: dict[object, float] = {"start": 0.0, "end": self.length}
        return sorted(named.get(hinge, hinge) for hinge in self.hinges)

    @property
    def tolerance(self) -> float:
        """How far a typed position may miss the member."""
        return 1e-4 * self.length

    def covers(self, x: float) -> bool:
        """Whether x is on the member, within its tolerance."""
        return -self.tolerance <= x <= self.length + self.tolerance
