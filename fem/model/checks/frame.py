"""Sections, members and supports must fit each other, and so must interfaces and joints."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ....core.errors import InputError, entry_name
from ..interface import Interface, Zone
from ..load import PointLoad
from ..places import Locator
from ..section import Section
from ..shapes import StatedProperties
from ..spec import Spec, blend, section_places
from ..support import Support
from .names import apart, missing


def off_member(spec: Spec, place: str, member: str, *positions: float) -> Iterator[str]:
    """An error for each position that is not on the member."""
    for x in positions:
        if not spec.members[member].covers(x):
            yield (
                f"{place}: x = {spec.show_length(x)} is off member '{member}'; give x from 0 to "
                f"{spec.show_length(spec.members[member].length)}, measured from its start"
            )


def needs_depth(spec: Spec, place: str, member: str, reason: str) -> Iterator[str]:
    """An error if the member's section has no depth, which `reason` needs."""
    if spec.heights[member].top == 0:
        section = spec.members[member].section
        yield f"{place}: {reason} needs the depth of section '{section}'; add 'depth' to it"


def misplaced(spec: Spec, locator: Locator, place: str, item: Support | PointLoad) -> Iterator[str]:
    """Errors in the place of a support or a point load."""
    if item.at is not None and not spec.has_all("members"):
        return
    if item.at is not None:
        places = locator.through(item.at)
        shown = f"[{', '.join(map(spec.show_length, item.at))}]"
        if not places:
            yield f"{place}: no member passes through {shown}; move it, or use 'member' and 'x'"
            return
        if len(places) > 1 and all(map(locator.is_inside, places)):
            yield f"{place}: members cross unjoined at {shown}; choose one with 'member' and 'x'"
    elif item.member is not None and item.x is not None:
        yield from off_member(spec, place, item.member, item.x)
    spot = locator.place_of(item)
    if locator.is_inside_truss(spot):
        yield f"{place}: truss '{spot.member}' is held and loaded at its ends only; move it there"


def _section_errors(spec: Spec) -> Iterator[str]:
    for name, section in spec.sections.items():
        for part in section.parts:
            place = f"sections.{name}" + (f", part '{part.name}'" if part.name else "")
            for index, bar in enumerate(part.bars):
                height = part.bar_height(bar)
                if not part.holds(None if bar.y is None else bar.y + part.y, height):
                    across = "" if bar.y is None else f"y = {spec.show_length(bar.y)}, "
                    yield (
                        f"{place}: {entry_name('bar', index)} at {across}z = "
                        f"{spec.show_length(height - part.z)} is outside the section; move it "
                        "inside, with z measured from the soffit, "
                        f"0 to {spec.show_length(part.top - part.z)}"
                    )
            if sum(bar.total_area for bar in part.bars) >= part.moments[0]:
                yield f"{place}: the bars have more area than the shape; check their units"


def _member_errors(spec: Spec, name: str) -> Iterator[str]:
    member = spec.members[name]
    place = f"members.{name}"
    yield from off_member(spec, f"{place}.hinges", name, *member.hinge_positions)
    if "axis" in member.model_fields_set and member.axis != "centroid":  # type: ignore[comparison-overlap]
        yield from needs_depth(spec, place, name, "'axis'")
    parts = spec.section_of(name).parts
    stated = [part for part in parts if isinstance(part, StatedProperties)]
    areas = [part.shear_area for part in parts]
    if member.shear_deformation and (stated or any(areas)) and not all(areas):
        yield f"{place}: give every shape of section '{member.section}' its 'shear_area'"
    for part in [] if member.is_truss else stated:
        if part.inertia is None:
            yield f"{place}: a beam bends; add 'inertia' to section '{member.section}'"
        if not spec.materials[part.material].is_linear:
            yield (
                f"{place}: stated properties cannot follow the nonlinear material "
                f"'{part.material}' in bending; give section '{member.section}' a shape, "
                "or an elastic material"
            )


def _support_errors(spec: Spec, locator: Locator, name: str) -> Iterator[str]:
    support = spec.supports[name]
    yield from misplaced(spec, locator, f"supports.{name}", support)
    if support.z is not None and support.member is not None:
        yield from needs_depth(spec, f"supports.{name}", support.member, "'z'")
    seat = support.on
    if seat:
        below = Support.model_construct(member=seat.member, x=seat.x)
        yield from misplaced(spec, locator, f"supports.{name}.on", below)


def frame_errors(spec: Spec) -> Iterator[str]:
    """Errors of sections, members and supports."""
    yield from _section_errors(spec)
    for name in spec.members:
        yield from apart(spec, _member_errors(spec, name))
    locator = Locator(spec)
    for name in spec.supports:
        yield from apart(spec, _support_errors(spec, locator, name))


def varying_errors(spec: Spec) -> Iterator[str]:
    """Errors of members whose sections cannot be interpolated."""
    for name, member in spec.members.items():
        if not member.varies:
            continue
        place = f"members.{name}.varies"
        places = section_places(member)
        yield from off_member(spec, place, name, *(station.x for station in places))
        errors = [f for p in places for f in missing(place, "section", p.section, spec.sections)]
        if errors:
            yield from errors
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
    (part, *others) = section.parts
    half = section.depth / 2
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
    """Errors of beams in space that lack an orientation or a section constant."""
    for name, member in spec.members.items():
        if member.type != "beam" or not spec.is_spatial:
            continue
        section = spec.section_of(name)
        place = f"members.{name}"
        for part in (part for part in section.parts if isinstance(part, StatedProperties)):
            for key in (k for k in ("lateral_inertia", "torsion") if getattr(part, k) is None):
                yield (
                    f"{place}: a beam in space twists and bends both ways; add '{key}' to section "
                    f"'{member.section}'"
                )
        levels = spec.heights[name]
        hinged = member.hinges and {"My", "Mz"} - {*member.releases}
        one_sided = any((member.is_curved, member.foundation, member.varies, hinged))
        one_sided |= levels.axis != levels.centroid
        has_tendon = any(name in tendon.member for tendon in spec.tendons.values())
        if member.lacks_a_top and (one_sided or has_tendon or not _turns_into_itself(section)):
            yield (
                f"{place}: its orientation is undefined, as it is upright; add 'top', the "
                "direction that its section's top faces, such as top = [-1, 0, 0]"
            )


def _law_errors(spec: Spec, place: str, member: str, interface: Interface) -> Iterator[str]:
    for connection in interface.connections:
        stretch = connection.x if isinstance(connection, Zone) else ()
        yield from off_member(spec, place, member, *stretch, *(connection.at or ()))
        if stretch and not all(stretch[0] <= x <= stretch[1] for x in connection.at or ()):
            yield f"{place}: a connector lies outside its zone; 'at' runs from the member's start"
    for x in interface.at or ():
        if any(zone.x[0] < x < zone.x[1] for zone in interface.zones):
            yield (
                f"{place}: the connector at x = {spec.show_length(x)} lies in a zone, which has "
                "its own law; move it into that zone's 'at'"
            )
    for one, other in pairwise(sorted(zone.x for zone in interface.zones)):
        if other[0] < one[1] - spec.members[member].tolerance:
            yield f"{place}: two zones overlap from x = {spec.show_length(other[0])}; part them"


def _interface_errors(spec: Spec, name: str) -> Iterator[str]:
    member = spec.members[name]
    interface = member.interface
    if interface is None:
        return
    place = f"members.{name}.interface"
    section = spec.section_of(name)
    if len(section.parts) < 2:
        yield f"{place}: section '{member.section}' has one part; give it 'parts'"
        return
    yield from missing(place, "part", interface.part, section.part_names)
    yield from missing(place, "stage", interface.hogging_in, [s.name for s in spec.stages])
    yield from _law_errors(spec, place, name, interface)
    if any(member.tolerance < x < member.length - member.tolerance for x in member.hinge_positions):
        yield f"{place}: a slipping part cannot pass a hinge; split the member there"


def hosting_errors(spec: Spec) -> Iterator[str]:
    """Errors of tendons that cross a slipping interface."""
    for name, tendon in spec.tendons.items():
        for member in tendon.member:
            hosts = spec.host_parts(name, member) if spec.members[member].interface else []
            if spec.slipping_part(member) in hosts and len(hosts) > 1:
                yield (
                    f"tendons.{name}: it crosses the slipping interface of '{member}'; keep it in "
                    "one part, or make it external"
                )


def interface_errors(spec: Spec) -> Iterator[str]:
    """Errors of interfaces that do not fit their members."""
    for name in spec.members:
        yield from apart(spec, _interface_errors(spec, name))


def _joint_errors(spec: Spec, name: str) -> Iterator[str]:
    member = spec.members[name]
    place = f"members.{name}.joints"
    places = sorted(x for j in member.joints for x in j.x)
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
    """Errors of joints that are off their members, or in sections that cannot open."""
    for name in spec.members:
        yield from apart(spec, _joint_errors(spec, name))
