"""A joint must lie on its member, in a section that can open."""

from collections.abc import Iterator
from itertools import pairwise

from ..shapes import StatedProperties
from ..spec import Spec
from .apart import apart
from .frame import off_member


def _errors_of(spec: Spec, name: str) -> Iterator[str]:
    member = spec.members[name]
    place, places = f"members.{name}.joints", sorted(x for j in member.joints for x in j.x)
    yield from off_member(spec, place, name, *places)
    for one, other in pairwise(places):
        if other - one < 10 * member.tolerance:
            yield f"{place}: two lie at x = {spec.show_length(one)}; list it once"
    least = 3 * member.tolerance
    if any((joint.length or least) < least for joint in member.joints):
        yield (
            f"{place}: 'length' is that over which an opening strains the concrete, not the "
            f"joint's width; give at least {spec.show_length(least)}, or leave it out"
        )
    for part in spec.section_of(name).parts if places else ():
        if isinstance(part, StatedProperties):
            yield f"{place}: stated properties cannot open; give '{member.section}' a shape"
        elif spec.materials[part.material].without_tension() is None:
            yield (
                f"{place}: a joint cuts the whole section, and '{part.material}' cannot be "
                "cut; use concrete, elastic or three_element shapes"
            )


def joint_errors(spec: Spec) -> Iterator[str]:
    for name in spec.members:
        yield from apart(spec, _errors_of(spec, name))
