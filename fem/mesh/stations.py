"""Where a member's nodes go."""

from bisect import bisect
from typing import NamedTuple

import numpy as np

from ...core.kernel import Flags, Floats, Ints
from ..model.limits import refuse_excess
from ..model.member import Member
from ..model.spec import Spec
from .key_points import KeyPoints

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
    member, depth = spec.members[name], spec.levels[name].top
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
