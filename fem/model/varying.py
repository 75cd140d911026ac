"""Sections between those that a member is given."""

from bisect import bisect
from collections.abc import Mapping
from typing import Any

from ...core.errors import InputError
from ...core.quantities import Table
from .member import Member, SectionPlace
from .section import Section


def blend(one: Any, other: Any, share: float, key: str = "parts") -> Any:
    """Every size goes its share of the way; all else must be the same in both."""
    if isinstance(one, float) and isinstance(other, float):
        return one + share * (other - one)
    if isinstance(one, Table) and type(one) is type(other):
        fields = type(one).model_fields
        sizes = {k: blend(getattr(one, k), getattr(other, k), share, k) for k in fields}
        return type(one).model_construct(one.model_fields_set, **sizes)
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        return tuple(blend(*pair, share, key) for pair in zip(one, other, strict=True))
    if one != other:
        raise InputError("shape" if isinstance(one, Table) else key)
    return one


def section_places(member: Member) -> list[SectionPlace]:
    """The member's own `section` is that at its start."""
    first = SectionPlace.model_construct(x=0.0, section=member.section)
    return [first, *member.varies][member.varies[0].x <= member.tolerance :]


def section_along(member: Member, sections: Mapping[str, Section], x: float) -> Section:
    """The section at x of a member that varies."""
    places = section_places(member)
    after = bisect([place.x for place in places], x, lo=1)
    if after == len(places) or places[after - 1].section == places[after].section:
        return sections[places[after - 1].section]
    start, end = places[after - 1 : after + 1]
    share = max(x - start.x, 0.0) / (end.x - start.x)
    # Two flat ends are joined by two parabolas that meet half-way.
    early, late = share**2, 1 - (1 - share) ** 2
    if start.flat and end.flat:
        share = 2 * early if share < 0.5 else 2 * late - 1
    else:
        share = early if start.flat else late if end.flat else share
    section: Section = blend(sections[start.section], sections[end.section], share)
    return section
