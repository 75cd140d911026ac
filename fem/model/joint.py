"""A joint between precast segments, and its shear strength by the formula of Lopez-Batiz."""

import math
import warnings
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from ...core.errors import InputError
from ...core.quantities import (
    NOT_NEGATIVE,
    POSITIVE,
    Angle,
    Area,
    Force,
    Length,
    Number,
    Size,
    Strength,
    Table,
    one_or_more,
)
from ...design import JointStrength, RangeWarning, lopez_batiz_strength
from ...design.lopez_batiz import FULL_FRICTION
from ...materials import Concrete
from ...materials.material import Material
from .section import Section
from .shapes import Box, Rectangle, Shape

_OF_THE_SECTION = "width", "lever_arm", "fc", "bar_area", "fy"


def _acute(angle: float) -> float:
    if not 0 < angle < math.pi / 2:
        raise InputError('must be between 0 and 90°; a bare angle is in radians, so write "45 deg"')
    return angle


def _web_width(shape: Shape) -> float | None:
    if isinstance(shape, Box):
        return 2 * shape.web_width
    return shape.width if isinstance(shape, Rectangle) else getattr(shape, "web_width", None)


def _known_of(section: Section, materials: Mapping[str, Material]) -> dict[str, float | None]:
    """A section of several parts has no one web or concrete, and so tells nothing."""
    if len(section.parts) > 1:
        return {}
    (shape,) = section.parts
    concrete = materials[shape.material]
    known = {"width": _web_width(shape), "fc": None}
    if isinstance(concrete, Concrete):
        known["fc"] = concrete.fc
    if not shape.bars:
        return known
    areas = [bar.total_area for bar in shape.bars]
    heights = [shape.bar_height(bar) for bar in shape.bars]
    known["bar_area"] = sum(areas)
    if min(heights) < shape.top / 2 < max(heights):
        known["lever_arm"] = max(heights) - min(heights)
    stresses = [getattr(materials[bar.material], "fy", 0.0) for bar in shape.bars]
    if all(stresses):
        known["fy"] = math.fsum(a * fy for a, fy in zip(areas, stresses, strict=True)) / sum(areas)
    return known


class JointFormula(Table):
    """The inputs of `design.lopez_batiz_strength`. A section can stand in for the first five."""

    width: Size | None = None
    lever_arm: Size | None = None
    fc: Strength | None = None
    bar_area: Area | None = None
    fy: Strength | None = None
    stirrup_ratio: Annotated[Number, NOT_NEGATIVE]
    stirrup_fy: Strength
    friction: Annotated[Number, NOT_NEGATIVE] = FULL_FRICTION
    strut_angle: Annotated[Angle, AfterValidator(_acute)] = math.pi / 4
    splitting_length: Annotated[Length, NOT_NEGATIVE] | None = None
    compression: Annotated[Force, NOT_NEGATIVE] = 0.0

    def in_section(self, section: Section, materials: Mapping[str, Material]) -> "JointFormula":
        """A copy in which the section supplies the inputs that were left out."""
        known = _known_of(section, materials)
        return self.model_copy(update={k: v for k, v in known.items() if getattr(self, k) is None})

    @property
    def capacity(self) -> JointStrength:
        """The result of the formula, in N and mm."""
        inputs: dict[str, Any] = self.model_dump() | {"strut_angle": math.degrees(self.strut_angle)}
        missing = [key for key in _OF_THE_SECTION if inputs[key] is None]
        if missing:
            raise InputError("\n".join(f"the key '{key}' is missing; add it" for key in missing))
        with warnings.catch_warnings(action="ignore", category=RangeWarning):
            return lopez_batiz_strength(**inputs)  # it keeps their text


def _or_a_formula(given: Any, as_force: ValidatorFunctionWrapHandler) -> Any:
    return JointFormula.model_validate(given) if isinstance(given, Mapping) else as_force(given)


class Joint(Table):
    """It carries no tension. Without `friction` and `shear_strength` it is keyed, and holds."""

    x: Annotated[tuple[Length, ...], BeforeValidator(one_or_more), Field(min_length=1)]
    bars: bool = False
    length: Size | None = None
    friction: Annotated[Number, POSITIVE] | None = None
    shear_strength: Annotated[Force, POSITIVE, WrapValidator(_or_a_formula)] | None = None

    @model_validator(mode="after")
    def _suits_its_formula(self) -> Self:
        formula = self.formula
        if formula:
            if not self.bars:
                raise InputError("the formula is for bars through the joint; add bars = true")
            if self.friction and formula.compression:
                raise InputError(
                    "'friction' and the formula's 'compression' both count the thrust; keep one"
                )
        return self

    @property
    def formula(self) -> JointFormula | None:
        """The formula for its shear strength, if it has one."""
        given: object = self.shear_strength
        return given if isinstance(given, JointFormula) else None

    def strength_in(self, section: Section, materials: Mapping[str, Material]) -> float | None:
        """Its shear strength without thrust in this section, if it has one."""
        if self.formula:
            return self.formula.in_section(section, materials).capacity.strength
        return self.shear_strength

    @property
    def slides(self) -> bool:
        """Whether its shear is limited."""
        return bool(self.friction or self.shear_strength)
