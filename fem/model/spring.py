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
        return self.material.limits().rupture == _UNBROKEN

    @property
    def volume(self) -> float:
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
    stiffness: float | None = None
    strength: float | None = None
    curve: tuple[tuple[float, float], ...] | None = None
    slip_capacity: Size | None = None

    _gauge: ClassVar[float] = 1000.0  # slip to a unit of strain, so that it looks like steel's

    def _require_one_law(self, *others: str) -> None:
        if len(given_keys(self, "stiffness", "curve", *others)) > 1:
            raise InputError(f"give only one of {', '.join(('stiffness', 'curve', *others))}")
        if self.strength is not None and not 0 < (self.stiffness or 0) < math.inf:
            raise InputError("'strength' needs a finite 'stiffness' above zero; add that")
        if self.slip_capacity is not None and self.strength is None:
            raise InputError(
                "'slip_capacity' goes with 'strength'; a 'curve' ends at its last point"
            )
        capacity = self.slip_capacity or self._gauge / 2
        if self.strength and self.strength / (self.stiffness or 1) >= capacity:
            raise InputError("it would break before it yields; check 'stiffness' and its unit")

    def _own_law(self) -> SpringLaw | None:
        gauge = self._gauge
        if self.curve is not None:
            points = tuple((slip / gauge, force) for slip, force in self.curve)
            return SpringLaw(Multilinear(points=points), gauge)
        if not self.stiffness or self.stiffness == math.inf:
            return None
        if self.strength is None:
            return SpringLaw(Elastic(E=self.stiffness * gauge), gauge)
        rupture = self.slip_capacity / gauge if self.slip_capacity else _UNBROKEN
        return SpringLaw(Steel(E=self.stiffness * gauge, fy=self.strength, eps_u=rupture), gauge)

    def _pushing_law(self, gap: float = 0.0) -> SpringLaw:
        """The same law for a negative slip beyond a gap, and no force otherwise."""
        gauge = self._gauge
        if self.curve is None:
            contact = Contact(
                E=(self.stiffness or 0.0) * gauge,
                strength=self.strength or math.inf,
                capacity=(self.slip_capacity or math.inf) / gauge,
                gap=gap / gauge,
            )
            return SpringLaw(contact, gauge)
        if min((slip for slip, _ in self.curve), default=-1) < 0:
            raise InputError("a curve that acts one way has only positive points")
        points = [(-(gap + slip) / gauge, -force) for slip, force in self.curve[::-1] if slip]
        if gap:
            return SpringLaw(Multilinear(points=(*points, (-gap / gauge, 0), (1, 0))), gauge)
        return SpringLaw(_Touching(points=(*points, (1, 0))), gauge)


class Connector(LoadSlip):
    """One stud or the like: by its own figures, or as a bar of any material that slip stretches."""

    stiffness: Annotated[LineLoad, POSITIVE] | None = None
    strength: Annotated[Force, POSITIVE] | None = None
    curve: tuple[tuple[Length, Force], ...] | None = None
    material: str | None = None
    area: Area | None = None
    length: Size | None = None
    perfobond: Perfobond | None = None

    @model_validator(mode="after")
    def _has_one_law(self) -> Self:
        self._require_one_law("material", "perfobond")
        if not given_keys(self, "stiffness", "curve", "material", "perfobond"):
            raise InputError("it has no law; add 'stiffness', 'curve', 'material' or 'perfobond'")
        if len(given_keys(self, "material", "area", "length")) not in (0, 3):
            raise InputError("give 'material', 'area' and 'length' together")
        return self

    def law(self, materials: Mapping[str, Material]) -> SpringLaw:
        own = self.model_copy(update={"curve": self.perfobond.curve}) if self.perfobond else self
        return own._own_law() or SpringLaw(
            materials[self.material or ""], self.length or 0, self.area or 0
        )


class Spring(Connector):
    """One direction of a support. `one_way` is the sign of the only motion that it resists."""

    one_way: Literal["negative", "positive"] | None = None
    gap: Size | None = None

    @model_validator(mode="after")
    def _acts_one_way_by_its_own_figures(self) -> Self:
        if self.gap is not None and self.one_way is None:
            raise InputError("""'gap' goes with one_way = "negative" or "positive"; add that""")
        if self.one_way and not given_keys(self, "stiffness", "curve"):
            raise InputError("'one_way' goes with 'stiffness' or 'curve'; give one of those")
        return self

    def law(self, materials: Mapping[str, Material]) -> SpringLaw:
        if self.one_way is None:
            return super().law(materials)
        law = self._pushing_law(self.gap or 0.0)
        return law if self.one_way == "negative" else law._replace(length=-law.length)


class TurningSpring(Spring):
    stiffness: Annotated[float, measured(units.ROTATIONAL_STIFFNESS), POSITIVE] | None = None
    strength: Annotated[Moment, POSITIVE] | None = None
    curve: tuple[tuple[Angle, Moment], ...] | None = None
    slip_capacity: Annotated[Angle, POSITIVE] | None = None
    gap: Annotated[Angle, POSITIVE] | None = None

    _gauge = 1.0

    @model_validator(mode="after")
    def _has_its_own_figures(self) -> Self:
        if not given_keys(self, "stiffness", "curve"):
            raise InputError("a spring that turns takes 'stiffness' or 'curve'; give one of those")
        return self


class Foundation(LoadSlip):
    """A bed under a member's soffit. Its figures are per length of the member."""

    stiffness: Annotated[float, BeforeValidator(read_smeared_stiffness), POSITIVE] | None = None
    strength: Annotated[LineLoad, POSITIVE] | None = None
    curve: tuple[tuple[Length, LineLoad], ...] | None = None
    compression_only: bool = False
    x: tuple[Length, Length] | None = None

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
        """Of the rise of the member. A curve's positive points are of its settlement."""
        if self.compression_only:
            return self._pushing_law()
        law = self._own_law()
        assert law is not None
        return law._replace(length=-law.length)
