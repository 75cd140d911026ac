"""A joint between precast segments."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from ...core.errors import InputError
from ...core.quantities import POSITIVE, Force, Length, Number, Size, Table, one_or_more
from ...materials.material import Material
from .joint_strength import JointFormula
from .section import Section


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
