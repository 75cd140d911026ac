"""Springs: how a force follows a slip, a settlement or a turn."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from ...core import units
from ...core.errors import InputError
from ...core.quantities import (
    POSITIVE,
    Angle,
    Area,
    Force,
    Length,
    LineLoad,
    Moment,
    Size,
    Table,
    given_keys,
    measured,
    units_in_force,
)
from ...materials import Elastic, Multilinear, Steel
from ...materials.contact import Contact
from ...materials.material import Limits, Material
from .perfobond import Perfobond

_UNBROKEN = 0.9  # the strain at which a spring with no stated capacity gives up


class SpringLaw(NamedTuple):
    """The force is `area` times the material's stress at a strain of slip over `length`.

    A negative length turns the law round, so that a positive slip compresses the material.
    """

    material: Material
    length: float
    area: float = 1.0

    @property
    def yields_without_limit(self) -> bool:
        """Whether it yields, and has no stated slip capacity."""
        return self.material.limits().rupture == _UNBROKEN

    @property
    def volume(self) -> float:
        """The volume of the bar that stands for the spring."""
        return self.area * abs(self.length)


class _Touching(Multilinear):
    """A curve that only pushes, and starts in contact: any opening is lift-off."""

    def limits(self) -> Limits:
        return super().limits()._replace(cracking=0.0)


def read_smeared_stiffness(given: Any) -> Any:
    """A force per length per slip follows from the units of force and length, not of stress."""
    system = units_in_force()
    if isinstance(given, str) and any(letter.isalpha() and letter not in "eE" for letter in given):
        return system.read(given, units.STRESS)
    return system.read(given, units.LINE_LOAD) / system.size(units.LENGTH)


class LoadSlip(Table):
    """The keys of a law between force and slip."""

    stiffness: float | None = None
    """The force per slip."""
    strength: float | None = None
    """With `stiffness`: the force at which it yields, without hardening."""
    curve: tuple[tuple[float, float], ...] | None = None
    """Pairs of `[slip, force]` in place of `stiffness`, as for a multilinear material. It fails at
    the last."""
    slip_capacity: Size | None = None
    """With `strength`: the slip or displacement at which it fails, counted beyond any gap."""

    _gauge_length: ClassVar[float] = (
        1000.0  # slip to a unit of strain, so that it looks like steel's
    )

    def _require_one_law(self, *others: str) -> None:
        if len(given_keys(self, "stiffness", "curve", *others)) > 1:
            raise InputError(f"give only one of {', '.join(('stiffness', 'curve', *others))}")
        if self.strength is not None and not 0 < (self.stiffness or 0) < math.inf:
            raise InputError("'strength' needs a finite 'stiffness' above zero; add that")
        if self.slip_capacity is not None and self.strength is None:
            raise InputError(
                "'slip_capacity' goes with 'strength'; a 'curve' ends at its last point"
            )
        capacity = self.slip_capacity or self._gauge_length / 2
        if self.strength and self.strength / (self.stiffness or 1) >= capacity:
            raise InputError("it would break before it yields; check 'stiffness' and its unit")

    def _curve_law(self, curve: tuple[tuple[float, float], ...]) -> SpringLaw:
        points = [(slip / self._gauge_length, force) for slip, force in curve]
        return SpringLaw(Multilinear(points=points), self._gauge_length)

    def stated_law(self) -> SpringLaw | None:
        """Return the law that its own keys state, or None if they leave it to something else."""
        length = self._gauge_length
        if self.curve is not None:
            return self._curve_law(self.curve)
        if not self.stiffness or self.stiffness == math.inf:
            return None
        if self.strength is None:
            return SpringLaw(Elastic(E=self.stiffness * length), length)
        rupture = self.slip_capacity / length if self.slip_capacity else _UNBROKEN
        return SpringLaw(Steel(E=self.stiffness * length, fy=self.strength, eps_u=rupture), length)

    def _pushing_law(self, gap: float = 0.0) -> SpringLaw:
        """The same law for a negative slip beyond a gap, and no force otherwise."""
        length = self._gauge_length
        if self.curve is None:
            contact = Contact(
                E=(self.stiffness or 0.0) * length,
                strength=self.strength or math.inf,
                capacity=(self.slip_capacity or math.inf) / length,
                gap=gap / length,
            )
            return SpringLaw(contact, length)
        if min((slip for slip, _ in self.curve), default=-1) < 0:
            raise InputError("a curve that acts one way has only positive points")
        points = [(-(gap + slip) / length, -force) for slip, force in self.curve[::-1] if slip]
        if gap:
            return SpringLaw(Multilinear(points=(*points, (-gap / length, 0), (1, 0))), length)
        return SpringLaw(_Touching(points=(*points, (1, 0))), length)


class Connector(LoadSlip):
    """One stud or the like, given by a stiffness or a curve, or as a bar that slip stretches."""

    stiffness: Annotated[LineLoad, POSITIVE] | None = None
    """The force per slip or displacement."""
    strength: Annotated[Force, POSITIVE] | None = None
    """With `stiffness`: the force at which it yields. It unloads elastically."""
    curve: tuple[tuple[Length, Force], ...] | None = None
    """Pairs of `[slip, force]` in place of `stiffness`, as for a multilinear material. It fails at
    the last."""
    material: str | None = None
    """The material of a bar that a positive slip stretches. It may not depend on time."""
    area: Area | None = None
    """With `material`: the area of that bar."""
    length: Size | None = None
    """With `material`: the length of that bar."""
    perfobond: Perfobond | None = None
    """One hole of a perfobond rib, from which the curve follows."""

    @model_validator(mode="after")
    def _has_one_law(self) -> Self:
        self._require_one_law("material", "perfobond")
        if not given_keys(self, "stiffness", "curve", "material", "perfobond"):
            raise InputError("it has no law; add 'stiffness', 'curve', 'material' or 'perfobond'")
        if len(given_keys(self, "material", "area", "length")) not in (0, 3):
            raise InputError("give 'material', 'area' and 'length' together")
        return self

    def law(self, materials: Mapping[str, Material]) -> SpringLaw:
        """Return its law, given the model's materials."""
        if self.perfobond:
            return self._curve_law(self.perfobond.curve)
        return self.stated_law() or SpringLaw(
            materials[self.material or ""], self.length or 0, self.area or 0
        )


class Spring(Connector):
    """One direction of a support. `one_way` is the sign of the only motion that it resists."""

    one_way: Literal["negative", "positive"] | None = None
    """The only sign of motion that it resists. Its `curve` then has positive points."""
    gap: Size | None = None
    """With `one_way`: the free motion before it acts."""

    @model_validator(mode="after")
    def _acts_one_way_by_stiffness_or_curve(self) -> Self:
        if self.gap is not None and self.one_way is None:
            raise InputError("""'gap' goes with one_way = "negative" or "positive"; add that""")
        if self.one_way and not given_keys(self, "stiffness", "curve"):
            raise InputError("'one_way' goes with 'stiffness' or 'curve'; give one of those")
        return self

    def law(self, materials: Mapping[str, Material]) -> SpringLaw:
        """Return its law, given the model's materials."""
        if self.one_way is None:
            return super().law(materials)
        law = self._pushing_law(self.gap or 0.0)
        return law if self.one_way == "negative" else law._replace(length=-law.length)


class TurningSpring(Spring):
    """A support's spring against a rotation."""

    stiffness: Annotated[float, measured(units.ROTATIONAL_STIFFNESS), POSITIVE] | None = None
    """The moment per radian."""
    strength: Annotated[Moment, POSITIVE] | None = None
    """With `stiffness`: the moment at which it yields. It unloads elastically."""
    curve: tuple[tuple[Angle, Moment], ...] | None = None
    """Pairs of `[rotation, moment]` in place of `stiffness`. It fails at the last."""
    slip_capacity: Annotated[Angle, POSITIVE] | None = None
    """With `strength`: the rotation at which it fails, counted beyond any gap."""
    gap: Annotated[Angle, POSITIVE] | None = None
    """With `one_way`: the free rotation before it acts."""

    _gauge_length = 1.0

    @model_validator(mode="after")
    def _has_stiffness_or_curve(self) -> Self:
        if not given_keys(self, "stiffness", "curve"):
            raise InputError("a spring that turns takes 'stiffness' or 'curve'; give one of those")
        return self


class Foundation(LoadSlip):
    """A bed under a member's soffit. Its figures are per length of the member."""

    stiffness: Annotated[float, BeforeValidator(read_smeared_stiffness), POSITIVE] | None = None
    """The force per length per settlement, which is the subgrade modulus times the width. A bare
    number is in force/length²."""
    strength: Annotated[LineLoad, POSITIVE] | None = None
    """With `stiffness`: the force per length at which it yields."""
    curve: tuple[tuple[Length, LineLoad], ...] | None = None
    """Pairs of `[settlement, force per length]`, in place of `stiffness`."""
    compression_only: bool = False
    """Whether the member can lift off."""
    x: tuple[Length, Length] | None = None
    """The stretch `[from, to]` that it lies under; by default the whole member."""

    @model_validator(mode="after")
    def _has_a_law_and_a_stretch(self) -> Self:
        self._require_one_law()
        if not given_keys(self, "stiffness", "curve"):
            raise InputError("it has no law; add 'stiffness' or 'curve'")
        if self.x is not None and self.x[0] >= self.x[1]:
            raise InputError(
                "a foundation takes x = [from, to], rising; omit x for the whole member"
            )
        return self

    def law(self, materials: Mapping[str, Material]) -> SpringLaw:
        """Return its law for a rise of the member. A curve's positive points are settlements."""
        if self.compression_only:
            return self._pushing_law()
        law = self.stated_law()
        assert law is not None
        return law._replace(length=-law.length)
