"""A cross-section: one shape, or several named parts."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, PlainValidator, model_validator

from ...core.errors import InputError
from ...core.quantities import Table, given_keys, one_of
from .shapes import SHAPES, Shape

_read_shape = one_of("shape", SHAPES)


class SectionHeights(NamedTuple):
    """The heights of a section's axis, centroid and top, and the axis's y; or arrays of them.

    Elements lie on the `centroid`; in a member whose section varies, that stands for the axis.
    """

    axis: Any
    centroid: Any
    top: Any
    middle: Any


class Section(Table):
    parts: Annotated[tuple[Annotated[Shape, PlainValidator(_read_shape)], ...], Field(min_length=1)]
    net: bool = False

    @model_validator(mode="after")
    def _parts_named_and_placed(self) -> Self:
        names = [part.name for part in self.parts]
        if len(names) > 1 and (None in names or len(set(names)) < len(names)):
            raise InputError("give each part a 'name' of its own")
        if min(part.z for part in self.parts) != 0:
            raise InputError("z is the height above the soffit; put the lowest part at z = 0")
        for part in self.parts:
            if part.outline and part.moments[0] <= 0:
                raise InputError(f"part '{part.name}' is too small for its place; check its sizes")
        return self

    @cached_property
    def depth(self) -> float:
        """The height of its top above the soffit."""
        return max(part.top for part in self.parts)

    @property
    def material_names(self) -> list[str]:
        """The materials of its parts and bars, with repeats."""
        return [name for p in self.parts for name in (p.material, *(b.material for b in p.bars))]

    def number_of(self, part: str) -> int:
        """The index of the part with this name."""
        return [shape.name for shape in self.parts].index(part)

    @property
    def part_names(self) -> list[str]:
        """The names of its parts."""
        return [part.name for part in self.parts if part.name]


def read_section(given: Any) -> Section:
    """A lone shape is a section of one part."""
    if isinstance(given, Mapping) and "parts" in given:
        return Section.model_validate(given)
    shape = _read_shape(given)
    placed = given_keys(shape, "z", "y")
    if placed:
        raise InputError(f"'{placed[0]}' places one of several 'parts'; remove it here")
    return Section.model_construct(parts=(shape,), net=shape.net)
