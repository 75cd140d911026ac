"""Where a member's nodes go: at its key points, at the ends of its joints, and between them.

A key point is a place where something attaches. A joint between segments is one element, over
which its opening is spread.
"""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import angle_between
from ..model.interface import Interface
from ..model.joint import Joint
from ..model.limits import refuse_excess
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


SECTIONS_PER_ELEMENT = 3  # its integration points


class _Grading(NamedTuple):
    """A yielded zone is short beside a sharp peak of moment, so elements shrink towards one."""

    per_span: int
    smallest: float  # over the largest
    growth: float  # with the distance from the peak


_BY_DISPLACEMENTS, _BY_FORCES = _Grading(32, 1 / 24, 0.2), _Grading(16, 1 / 32, 0.5)
_MERGING = 0.01  # of an element; a shorter one would spoil the matrix
_SLIVER = 1 / 40  # of the depth
_JOINT_SLIVER = 0.1  # of a joint's length; no shorter element is left beside it
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2


class Stations(NamedTuple):
    """The x of a member's nodes."""

    x: Floats
    merged: Floats  # key points so near a node that they hang from it on a rigid arm

    @property
    def middles(self) -> Floats:
        """The x of the middle of each element."""
        return (self.x[:-1] + self.x[1:]) / 2

    def nearest(self, x: Floats | float) -> Ints:
        """Return the index of the node that is nearest to each x."""
        after = self.x[1:-1].searchsorted(x) + 1
        return np.asarray(after - (x <= (self.x[after - 1] + self.x[after]) / 2))

    def within(self, stretch: tuple[float, float] | None) -> Ints:
        """Return the elements within a stretch, or all of them."""
        middles = self.middles
        start, end = stretch or self.x[[0, -1]]
        return np.flatnonzero((start < middles) & (middles < end))

    def locate(self, x: Floats, before: Flags | bool) -> tuple[Ints, Floats]:
        """Return the element at each x and the share of its length. `before` picks the side."""
        slack = 1e-9 * (self.x[-1] - self.x[0])
        at_merged = (np.abs(x[:, None] - self.merged) <= slack).any(axis=1)
        seen = np.where(at_merged, self.x[self.nearest(x)], x) + np.where(before, -slack, slack)
        element = np.searchsorted(self.x[1:-1], seen)
        return element, (x - self.x[element]) / (self.x[element + 1] - self.x[element])


def _without_crowding(length: float, wanted: list[float], gap: float) -> tuple[Floats, Floats]:
    kept, merged = [0.0, length], []
    for x in wanted:
        after = min(max(bisect(kept, x), 1), len(kept) - 1)
        distance = min(x - kept[after - 1], kept[after] - x)
        if distance > gap:
            kept.insert(after, x)
        elif distance:
            merged.append(x)
    return np.array(kept), np.array(merged)


def _graded(
    corners: Floats, sizes: Floats, peaks: Floats, grading: _Grading, depth: float
) -> Floats:
    x = corners[:-1, None] + np.diff(corners)[:, None] * _SAMPLES
    x[:, -1] = corners[1:]
    bounded = np.concatenate(([-np.inf], peaks, [np.inf]))
    after = np.searchsorted(bounded, x)
    distance = np.minimum(x - bounded[after - 1], bounded[after] - x)
    # In a short span, slivers would be so stiff that round-off showed in the reactions.
    least = min(grading.smallest * sizes.max(), _SLIVER * depth)
    graded = np.maximum(grading.smallest * sizes[:, None], least) + grading.growth * distance
    density = 1 / np.minimum(sizes[:, None], graded)
    passed = np.zeros_like(x)
    passed[:, 1:] = np.cumsum((density[:, 1:] + density[:, :-1]) / 2 * np.diff(x), axis=1)
    counts = np.ceil(passed[:, -1:] - 1e-6)
    counts += (counts > 2) * (counts % 2)  # a node in the middle, where a smooth peak lies
    numbers = np.cumsum(counts)[:, None] - counts + passed / passed[:, -1:] * counts
    return np.asarray(np.interp(np.arange(counts.sum() + 1), numbers.ravel(), x.ravel()))


def _even(corners: Floats, sizes: Floats) -> Floats:
    counts = np.maximum(np.floor(np.diff(corners) / sizes + 0.5 + 1e-9), 1)
    numbers = np.concatenate(([0], np.cumsum(counts)))
    return np.asarray(np.interp(np.arange(numbers[-1] + 1), numbers, corners))


def _joint_stretches(member: Member, depth: float, nodes: list[float]) -> list[tuple[float, float]]:
    """Return the ends of each joint's element, which is as nearly centred as the nodes allow.

    A joint on a node lies just after it.
    """
    places = sorted((x, joint.length or depth / 2) for joint in member.joints for x in joint.x)
    stretches: list[tuple[float, float]] = []
    for number, (x, length) in enumerate(places):
        seen = min(x + member.tolerance, member.length - member.tolerance)
        following = [(x + later) / 2 for later, _ in places[number + 1 : number + 2]]
        marks = [0.0, member.length, *nodes, *following, *(end for _, end in stretches[-1:])]
        low, high = max(m for m in marks if m <= seen), min(m for m in marks if m > seen)
        start = max(low, min(x - length / 2, high - length))
        end = min(high, start + length)
        sliver = _JOINT_SLIVER * length
        start = low if start - low < sliver else start
        stretches.append((start, high if high - end < sliver else end))
    return stretches


def place_stations(spec: Spec, name: str, marks: KeyPoints, elements: int | None) -> Stations:
    """Place a member's nodes: evenly for a stated number of `elements`, or else graded."""
    member, depth = spec.members[name], spec.heights[name].top
    if member.is_truss:
        return Stations(np.array([0.0, member.length]), np.empty(0))
    bounds = np.array(sorted({0.0, member.length, *marks.holds}))
    spans = np.diff(bounds)
    gap = _MERGING * min(spans.max() / _BY_DISPLACEMENTS.per_span, member.length / (elements or 1))
    wanted = [*member.hinge_positions, *marks.holds, *marks.peaks, *marks.others]
    corners, merged = _without_crowding(member.length, wanted, gap)
    joints = _joint_stretches(member, depth, corners.tolist())
    if joints:
        corners = np.union1d(corners, joints)
    middles = (corners[:-1] + corners[1:]) / 2
    by_forces = spec.is_force_based(name) and not spec.is_linear(name)
    grading = _BY_FORCES if by_forces else _BY_DISPLACEMENTS
    if elements:
        sizes = np.full(len(middles), member.length / elements)
    else:
        span = spans[np.searchsorted(bounds[1:-1], middles)]
        sizes = np.maximum(span / grading.per_span, np.minimum(depth, span) / 8)
        if marks.band:
            sizes = np.minimum(span / 4, marks.band / spec.band_shares(name)[0])
        sizes = np.maximum(sizes, 16 * gap)
    for start, end, size in marks.size_limits:
        sizes = np.where((start < middles) & (middles < end), np.minimum(sizes, size), sizes)
    with np.errstate(divide="ignore", over="ignore"):
        least = float((np.diff(corners) / sizes).sum().round())
    cure = "check its length and sizes, and their units"
    refuse_excess(f"members.{name}", "elements", least, cure)
    is_smooth = spec.is_linear(name) and not member.interface
    peaks = np.array([] if is_smooth or marks.band else sorted(marks.peaks))
    x = _even(corners, sizes) if elements else _graded(corners, sizes, peaks, grading, depth)
    for start, end in joints:
        x = x[(x < start + 1e-6 * gap) | (x > end - 1e-6 * gap)]
    return Stations(x, merged)


def jointed_elements(member: Member, stations: Stations) -> Iterator[tuple[int, float, Joint]]:
    """Yield each joint's element, the share of its length at which it lies, and the joint."""
    for joint in member.joints:
        for x in joint.x:
            element = int(np.searchsorted(stations.x[1:-1], x + member.tolerance, side="right"))
            start, end = stations.x[element : element + 2]
            yield element, min(max(float((x - start) / (end - start)), 0.0), 1.0), joint
