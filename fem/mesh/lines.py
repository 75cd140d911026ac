"""The straight lines on which a member's elements lie."""

import numpy as np

from ...core.kernel import Floats
from ...core.rotations import size_of
from ..model.spec import Spec


def element_lines(spec: Spec, name: str, stations: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the centroid at each node, and the length and the axes of each element."""
    member, levels = spec.members[name], spec.levels[name]
    points = member.position(stations, levels.centroid - levels.axis)
    if not member.is_curved:
        return points, np.diff(stations), member.axes(stations[1:])
    runs = np.diff(points, axis=0)
    lengths = size_of(runs)
    return points, lengths, member.axes_of(runs / lengths[:, None])
