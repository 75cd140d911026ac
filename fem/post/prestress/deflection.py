"""Points that move with a deflected frame. Units are internal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....core.kernel import Floats
from ....core.rotations import swung
from ...analysis.records import Records
from ...model.places import Place
from ...model.spec import Spec
from ...results.cut import Cut


def axis_places(spec: Spec, member: str, x: Floats) -> list[Place]:
    points = spec.members[member].position(x)
    return [Place(member, *pair) for pair in zip(x.tolist(), points, strict=True)]


def on_axis(spec: Spec, places: Sequence[Place]) -> list[Place]:
    return [Place(name, x, spec.members[name].line.point(np.array(x))) for name, x, _ in places]


def points_of(places: Sequence[Place]) -> Floats:
    return np.array([place.point for place in places])


@dataclass(frozen=True)
class Deflection:
    """A frame's shape at one step of its records."""

    spec: Spec
    records: Records
    step: int

    def motion(self, member: str, x: Floats) -> tuple[Floats, Floats]:
        """The shift and the turn of the member's axis."""
        cut = Cut(self.spec, self.records, member, x, False, np.array([self.step]))
        shift, turn = np.moveaxis(cut.shift_and_turn()[0], 1, 0)
        return shift, turn

    def carry(self, places: Sequence[Place]) -> Floats:
        """Where points come to lie that move with their sections."""
        names, x, points = (np.array(column) for column in zip(*places, strict=True))
        for name in dict.fromkeys(names.tolist()):
            own = names == name
            shift, turn = self.motion(name, x[own])
            arms = points[own] - self.spec.members[name].position(x[own])
            points[own] += shift + swung(arms, turn, large=True)
        return points
