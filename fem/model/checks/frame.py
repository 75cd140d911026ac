"""Sections, members and supports must fit each other."""

from collections.abc import Iterator

from ..load import PointLoad
from ..places import Locator
from ..shapes import StatedProperties
from ..spec import Spec
from ..support import Support
from .apart import apart


def off_member(spec: Spec, place: str, member: str, *positions: float) -> Iterator[str]:
    for x in positions:
        if not spec.members[member].covers(x):
            yield (
                f"{place}: x = {spec.show_length(x)} is off member '{member}'; give x from 0 to "
                f"{spec.show_length(spec.members[member].length)}, measured from its start"
            )


def needs_depth(spec: Spec, place: str, member: str, reason: str) -> Iterator[str]:
    if spec.levels[member].top == 0:
        section = spec.members[member].section
        yield f"{place}: {reason} needs the depth of section '{section}'; add 'depth' to it"


def misplaced(spec: Spec, locator: Locator, place: str, item: Support | PointLoad) -> Iterator[str]:
    if item.at is not None and not spec.has_all("members"):
        return
    if item.at is not None:
        found = locator.through(item.at)
        shown = f"[{', '.join(map(spec.show_length, item.at))}]"
        if not found:
            yield f"{place}: no member passes through {shown}; move it, or use 'member' and 'x'"
            return
        if len(found) > 1 and all(map(locator.is_inside, found)):
            yield f"{place}: members cross unjoined at {shown}; choose one with 'member' and 'x'"
    elif item.member is not None and item.x is not None:
        yield from off_member(spec, place, item.member, item.x)
    if locator.is_inside_truss(spot := locator.place_of(item)):
        yield f"{place}: truss '{spot.member}' is held and loaded at its ends only; move it there"


def _section_errors(spec: Spec) -> Iterator[str]:
    for name, section in spec.sections.items():
        for part in section.parts:
            place = f"sections.{name}" + (f", part '{part.name}'" if part.name else "")
            for number, bar in enumerate(part.bars, start=1):
                height = part.bar_height(bar)
                if not part.holds(None if bar.y is None else bar.y + part.y, height):
                    across = "" if bar.y is None else f"y = {spec.show_length(bar.y)}, "
                    yield (
                        f"{place}: bar {number} at {across}z = {spec.show_length(height - part.z)} "
                        "is outside the section; move it inside, with z measured from the "
                        f"soffit, 0 to {spec.show_length(part.top - part.z)}"
                    )
            if sum(bar.total_area for bar in part.bars) >= part.moments[0]:
                yield f"{place}: the bars have more area than the shape; check their units"


def _member_errors(spec: Spec, name: str) -> Iterator[str]:
    member = spec.members[name]
    place = f"members.{name}"
    yield from off_member(spec, f"{place}.hinges", name, *member.hinge_positions)
    if "axis" in member.model_fields_set and member.axis != "centroid":  # type: ignore[comparison-overlap]
        yield from needs_depth(spec, place, name, "'axis'")
    stated = [p for p in spec.section_of(name).parts if isinstance(p, StatedProperties)]
    parts = spec.section_of(name).parts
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
    if seat := support.on:
        below = Support.model_construct(member=seat.member, x=seat.x)
        yield from misplaced(spec, locator, f"supports.{name}.on", below)


def frame_errors(spec: Spec) -> Iterator[str]:
    yield from _section_errors(spec)
    for name in spec.members:
        yield from apart(spec, _member_errors(spec, name))
    locator = Locator(spec)
    for name in spec.supports:
        yield from apart(spec, _support_errors(spec, locator, name))
