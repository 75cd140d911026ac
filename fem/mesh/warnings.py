"""Warnings that need no analysis: a model that can be run, but may not be the one meant."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ...core.rotations import size_of
from ..model.checks.formulas import formula_warnings
from ..model.load import PointLoad
from .fibres import area_moments, bending_stiffness, section_fibres
from .mesh import Mesh
from .unit_checks import unit_warnings

_NEAR_MISS = 2e-3  # of a member's length
_HAUNCH = 0.25  # of the parts' depths: the gap that a haunch or a ribbed deck may leave
# What one element may span, for answers within about 1%: a turn, and a ratio of stiffness.
_GREATEST_BEND, _GREATEST_TAPER = 0.12, 1.7


def _section_warnings(mesh: Mesh, member: str) -> Iterator[str]:
    place, section = f"sections.{mesh.spec.members[member].section}", mesh.spec.section_of(member)
    for one, other in combinations(section.parts, 2):
        if one.outline and other.outline:
            shared = one.outline.polygon.intersection(other.outline.polygon).area
            if shared > 1e-3 * min(one.moments[0], other.moments[0]):
                yield f"{place}: parts '{one.name}' and '{other.name}' overlap; both count there"
    solid = sum(part.top - part.z for part in section.parts)
    for part in section.parts if all(part.top > part.z for part in section.parts) else ():
        gap = part.z - max((other.top for other in section.parts if other.z < part.z), default=0.0)
        if gap > _HAUNCH * solid:
            yield (
                f"{place}: part '{part.name}' lies {mesh.spec.show_length(gap)} clear above the "
                "rest, and still bends as one with it; check its 'z', the height of its soffit"
            )
    for number, part in enumerate(section.parts):
        if part.layers and not (section.net or part.net or mesh.spec.members[member].is_truss):
            fibres = next(fibres for fibres in mesh.fibres[member] if fibres.part == number)
            (area, first), (_, second) = area_moments(fibres)[:2, :2]
            lost = 1 - (second - first**2 / area) / part.moments[2]
            if lost > 0.0105:
                yield (
                    f"{place}: {part.layers} layers miss {lost:.1%} of its second moment; give "
                    "more, or leave 'layers' out"
                )


def _member_warnings(mesh: Mesh) -> Iterator[str]:
    members, locator = mesh.spec.members, mesh.frame.locator
    for name, member in members.items():
        for other, x, _ in locator.through(member.position(member.length / 2)):
            if (
                other > name
                and abs(members[other].axes(x)[0] @ member.axes(member.length / 2)[0]) > 1 - 1e-9
            ):
                yield f"members.{other}: it lies on top of '{name}', and both count there"
    for end, name in {end: n for n, m in members.items() for end in (m.start, m.end)}.items():
        joined = {place.member for place in locator.through(end)}
        for other, *_ in locator.through(end, _NEAR_MISS):
            if other not in joined:
                yield (
                    f"members.{name}: it ends just short of '{other}', and is not joined to it; "
                    "give both the same point if they should be"
                )


def _shape_warnings(mesh: Mesh) -> Iterator[str]:
    """Elements are straight, and twist as their middle section does."""
    spec = mesh.spec
    for name, member in ((n, m) for n, m in spec.members.items() if m.elements):
        x, missed = mesh.frame.stations[name].x, ""
        if member.varies:
            stiffness = np.log(bending_stiffness(spec, section_fibres(spec, name, x)))
            missed = "varying section" * bool(
                np.abs(np.diff(stiffness, axis=0)).max() > math.log(_GREATEST_TAPER)
            )
        if member.is_curved:
            tangents = member.line.tangent(np.linspace(x[:-1], x[1:], 5))
            if size_of(np.diff(tangents, axis=0)).sum(axis=0).max() > _GREATEST_BEND:
                missed = "curve"
        if missed:
            yield (
                f"members.{name}: its elements are too long to follow its {missed} within 1%; "
                "give more 'elements', or leave that key out"
            )


def _friction_warnings(mesh: Mesh) -> Iterator[str]:
    for name, route in mesh.spec.routes.items():
        if route.tendon.has_friction:
            exponent = float(route.friction_exponent(route.profile.end))
            kept = math.exp(-exponent / len(route.tendon.jacked_ends))
            if kept < 0.5:
                yield (
                    f"tendons.{name}: friction takes {1 - kept:.0%} of its jack force; check "
                    f"'friction', and 'wobble', which is per {mesh.spec.units.length} unless "
                    'written with a unit, as "0.002 1/m"'
                )


def _joint_warnings(mesh: Mesh) -> Iterator[str]:
    """Shear jumps at a force, and a joint there feels only that on its far side."""
    spec, locator = mesh.spec, mesh.frame.locator
    for name, member in spec.members.items():
        if not (sliding := [x for joint in member.joints if joint.slides for x in joint.x]):
            continue
        loads = (a for stage in spec.stages for a in stage.loads if isinstance(a, PointLoad))
        jumps = [place.x for place in map(locator.place_of, loads) if place.member == name]
        jumps += mesh.key_points[name].holds
        for x in sliding:
            inside = member.tolerance < x < member.length - member.tolerance
            if inside and any(abs(x - jump) <= member.tolerance for jump in jumps):
                yield (
                    f"members.{name}.joints: a load or support acts on the one at x = "
                    f"{spec.show_length(x)}, which takes the shear just after it; move the joint "
                    "to the side that is meant"
                )


def model_warnings(mesh: Mesh) -> Iterator[str]:
    yield from unit_warnings(mesh)
    for member in {m.section: name for name, m in mesh.spec.members.items()}.values():
        yield from _section_warnings(mesh, member)
    if len(mesh.spec.members) > 1:
        yield from _member_warnings(mesh)
    yield from _shape_warnings(mesh)
    yield from _friction_warnings(mesh)
    yield from _joint_warnings(mesh)
    yield from formula_warnings(mesh.spec)
