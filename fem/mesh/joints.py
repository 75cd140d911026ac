"""A joint between segments is one element, over which its opening is spread."""

from collections.abc import Iterator

import numpy as np

from ..model.joint import Joint
from ..model.member import Member
from .stations import Stations


def jointed_elements(member: Member, stations: Stations) -> Iterator[tuple[int, float, Joint]]:
    """Yield each joint's element, the share of its length at which it lies, and the joint."""
    for joint in member.joints:
        for x in joint.x:
            element = int(np.searchsorted(stations.x[1:-1], x + member.tolerance, side="right"))
            start, end = stations.x[element : element + 2]
            yield element, min(max(float((x - start) / (end - start)), 0.0), 1.0), joint
