"""The places along each member where something attaches, and so needs a node."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.rotations import angle_between
from ..model.interface import Interface
from ..model.load import PointLoad, SpreadLoad
from ..model.member import Member
from ..model.places import Locator, Place
from ..model.route import Route
from ..model.spec import Spec, section_places
from ..model.stage import Until
from .fibres import bending_stiffness, section_fibres

_LEAST_PIECES = 16  # along an internal tendon whose force or height is not linear
_TRANSFER_PIECES = 8
_FITTING_BEND = 0.02  # radians, from one element of a curved member to the next
_PER_WAVE = 8  # elements in the length over which a beam on a bed forgets a load by 1/e
_LEAST_ELEMENTS = 8  # where values inside an element cannot be had from its loads


@dataclass
class KeyPoints:
    """The x of the points on one member that need a node, and limits on its elements' size."""

    holds: list[float] = field(default_factory=list)  # supports and joints, which bound the spans
    peaks: list[float] = field(default_factory=list)  # where the moment can have a sharp peak
    others: list[float] = field(default_factory=list)
    size_limits: list[tuple[float, float, float]] = field(default_factory=list)  # from, to, size
    band: float | None = None  # the length of the band in which softening localises


def find_joints(spec: Spec, locator: Locator) -> list[list[Place]]:
    """Return the places of the members that meet, at each point where one of them ends."""
    if len(spec.members) == 1:
        return []
    ends = {end: name for name, m in spec.members.items() for end in (m.start, m.end)}
    joints = [places for places in map(locator.through, ends) if len(places) > 1]
    for places in joints:
        for inside in filter(locator.is_inside_truss, places):
            ending = next(place for place in places if not locator.is_inside(place))
            raise InputError(
                f"members.{ending.member}: it ends on the middle of truss '{inside.member}', at "
                f"x = {spec.show_length(inside.x)}; split that truss there, or make it a beam"
            )
    return joints


def _is_on_joint(member: Member, x: float) -> bool:
    """A joint stays centred on its place unless a node is needed there."""
    return any(abs(x - at) <= member.tolerance for joint in member.joints for at in joint.x)


def _mark_tendon(by_member: dict[str, KeyPoints], route: Route) -> None:
    tendon, profile = route.tendon, route.profile
    corners = [point.x for point in tendon.points] if tendon.is_external else profile.kinks.tolist()
    plan = route.plan if route.plan and not tendon.is_external else None
    others = [] if tendon.is_external else [*profile.breaks.tolist(), *route.bond_stations()]
    if plan:
        corners, others = corners + plan.kinks.tolist(), others + plan.breaks.tolist()
    if tendon.is_external:
        # It loses most depth half-way between deviators, and the section fails there.
        for x in [(a + b) / 2 for a, b in pairwise(corners[1:-1] or corners)]:
            name, along = route.locate(x)
            if not _is_on_joint(route.members[name], along):
                corners.append(x)
    for name, start in route.starts.items():
        marks, length = by_member[name], route.members[name].length
        inner = [x - start for x in (profile.start, *corners, profile.end)]
        marks.peaks += [x for x in inner if 1e-4 * length < x < (1 - 1e-4) * length]
        marks.others += [x - start for x in others if 0 < x - start < length]
        if not tendon.is_external and (tendon.has_friction or not route.is_straight):
            size = (profile.end - profile.start) / _LEAST_PIECES
            marks.size_limits.append((profile.start - start, profile.end - start, size))
        if tendon.transfer_length:
            near, gripped, loosening, far = (x - start for x in route.bond_stations())
            size = tendon.transfer_length / _TRANSFER_PIECES
            marks.size_limits += [(near, gripped, size), (loosening, far, size)]


def _mark_interface(marks: KeyPoints, interface: Interface, length: float) -> None:
    """Slip changes quickly where the connection starts, ends or changes."""
    marks.peaks += [0.0, length, *(x for zone in interface.zones for x in zone.x)]
    marks.others += [x for connection in interface.connections for x in connection.at or ()]


def _mark_foundations(marks: KeyPoints, spec: Spec, name: str) -> None:
    """A beam on a bed bends in waves, whose length the default mesh must follow."""
    member = spec.members[name]
    for foundation in member.foundation:
        marks.others += foundation.x or ()
        law = foundation.law(spec.materials)
        bed = law.material.initial_modulus * law.area / abs(law.length)
        wave = (4 * bending_stiffness(spec, section_fibres(spec, name))[0] / bed) ** 0.25
        if not member.elements:
            marks.size_limits.append((*(foundation.x or (0.0, member.length)), wave / _PER_WAVE))


def _mark_shape(marks: KeyPoints, member: Member) -> None:
    """Straight elements must follow a curve, and three sections each a changing depth."""
    places = [place.x for place in section_places(member)] if member.varies else []
    marks.others += places
    if member.elements:
        return
    marks.size_limits += [(a, b, (b - a) / _LEAST_ELEMENTS) for a, b in pairwise(places)]
    if member.is_curved:
        tangents = member.line.tangent(np.linspace(0.0, member.length, 201))
        sharpest = angle_between(tangents[:-1], tangents[1:]).max() * 200 / member.length
        marks.size_limits.append((0.0, member.length, _FITTING_BEND / max(sharpest, 1e-30)))


def find_key_points(
    spec: Spec, locator: Locator, joints: list[list[Place]], hogging: dict[str, Floats]
) -> dict[str, KeyPoints]:
    """Find each member's key points. `hogging` has the stretches to which slip is limited."""
    by_member = {name: KeyPoints() for name in spec.members}
    for place in (place for places in joints for place in places):
        by_member[place.member].holds.append(place.x)
        by_member[place.member].peaks.append(place.x)
    for support in spec.supports.values():
        place = locator.place_of(support)
        by_member[place.member].holds.append(place.x)
        if support.holds("ry") or locator.is_inside(place):
            by_member[place.member].peaks.append(place.x)
        if support.on:
            by_member[support.on.member].holds.append(support.on.x)
            by_member[support.on.member].peaks.append(support.on.x)
    for name, member in spec.members.items():
        _mark_foundations(by_member[name], spec, name)
        _mark_shape(by_member[name], member)
        if member.interface:
            _mark_interface(by_member[name], member.interface, member.length)
            by_member[name].peaks += hogging[name].ravel().tolist() if name in hogging else []
        if spec.ages(name) or spec.is_composite(name):
            by_member[name].size_limits.append(
                (0.0, member.length, member.length / _LEAST_ELEMENTS)
            )
    for route in spec.routes.values():
        _mark_tendon(by_member, route)
    for stage in spec.stages:
        for load in stage.loads:
            if isinstance(load, PointLoad):
                place = locator.place_of(load)
                by_member[place.member].peaks.append(place.x)
            elif isinstance(load, SpreadLoad):
                by_member[load.member].others += load.x or ()
        if isinstance(stage.until, Until):
            probe = spec.probes[stage.until.probe]
            if probe.member is not None and probe.x is not None and probe.quantity != "opening":
                by_member[probe.member].others.append(probe.x)
    return by_member
