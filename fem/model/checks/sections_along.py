"""A member's sections must blend into each other, and face a known way."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ....core.errors import InputError
from ..section import Section
from ..shapes import StatedProperties
from ..spec import Spec
from ..varying import blend, section_places
from .frame import off_member
from .names import missing


def varying_errors(spec: Spec) -> Iterator[str]:
    for name, member in spec.members.items():
        if not member.varies:
            continue
        place, places = f"members.{name}.varies", section_places(member)
        yield from off_member(spec, place, name, *(each.x for each in places))
        if faults := [
            f for p in places for f in missing(place, "section", p.section, spec.sections)
        ]:
            yield from faults
            continue
        if places[0].section != member.section:
            yield f"{place}: the member's 'section' is that at x = 0; name the same in both"
        for one, other in pairwise(places):
            if other.x <= one.x + member.tolerance:
                yield f"{place}: list the places by rising x; for a step, split the member there"
            try:
                blend(spec.sections[one.section], spec.sections[other.section], 0.5)
            except InputError as key:
                yield (
                    f"{place}: '{one.section}' and '{other.section}' differ in '{key}'; give both "
                    "the same keys, materials and number of bars, so that only their sizes change"
                )


def _turns_into_itself(section: Section) -> bool:
    """Whether a quarter turn leaves it the same, so that its orientation does not matter."""
    (part, *others), half = section.parts, section.depth / 2
    if others:
        return False
    if isinstance(part, StatedProperties):
        return part.inertia == part.lateral_inertia and not part.bars
    assert part.outline
    bars = np.array([(*at, area) for bar in part.bars for *at, area in part.bar_places(bar)])
    corners = np.vstack((part.outline.outer, *part.outline.holes))
    for points in (np.column_stack((corners, 0 * corners[:, 0])), bars.reshape(-1, 3)):
        turned = np.column_stack((points[:, 1] - half, half - points[:, 0], points[:, 2]))
        gaps = np.abs(turned[:, None] - points).max(axis=-1).min(axis=-1, initial=np.inf)
        if (gaps > 1e-3 * half).any():
            return False
    return True


def orientation_errors(spec: Spec) -> Iterator[str]:
    for name, member in spec.members.items():
        if member.type != "beam" or not spec.is_spatial:
            continue
        section, place = spec.section_of(name), f"members.{name}"
        for part in (part for part in section.parts if isinstance(part, StatedProperties)):
            for key in (k for k in ("lateral_inertia", "torsion") if getattr(part, k) is None):
                yield (
                    f"{place}: a beam in space twists and bends both ways; add '{key}' to section "
                    f"'{member.section}'"
                )
        levels, hinged = spec.levels[name], member.hinges and {"My", "Mz"} - {*member.releases}
        one_sided = any((member.is_curved, member.foundation, member.varies, hinged))
        one_sided |= levels.axis != levels.centroid
        has_tendon = any(name in tendon.member for tendon in spec.tendons.values())
        if member.lacks_a_top and (one_sided or has_tendon or not _turns_into_itself(section)):
            yield (
                f"{place}: its orientation is undefined, as it is upright; add 'top', the "
                "direction that its section's top faces, such as top = [-1, 0, 0]"
            )
