"""A frame's deflected shape, and its iteration to second order. Units are internal."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ....core.errors import InputError
from ....core.kernel import Floats
from ....core.rotations import swung
from ...analysis.records import Records
from ...model.places import Place
from ...model.spec import Spec
from ...results.cut import Cut

_Shape = TypeVar("_Shape", bound="Deflection")
_MOST_ITERATIONS = 30


def places_in(member: str, x: Floats, points: Floats) -> list[Place]:
    """Return points as places, each in the member's section at its x."""
    return [Place(member, *pair) for pair in zip(x.tolist(), points, strict=True)]


def axis_places(spec: Spec, member: str, x: Floats) -> list[Place]:
    """Return the places on a member's axis at these x."""
    return places_in(member, x, spec.members[member].position(x))


def on_axis(spec: Spec, places: Sequence[Place]) -> list[Place]:
    """Return the places on the members' axes in the same sections as these."""
    return [Place(name, x, spec.members[name].line.point(np.array(x))) for name, x, _ in places]


def points_of(places: Sequence[Place]) -> Floats:
    """Return the coordinates of each place."""
    return np.array([place.point for place in places])


@dataclass(frozen=True)
class Deflection:
    """A frame's shape at one step of its records."""

    spec: Spec
    records: Records
    step: int

    def motion(self, member: str, x: Floats) -> tuple[Floats, Floats]:
        """Return the shift and the turn of the member's axis."""
        cut = Cut(self.spec, self.records, member, x, False, np.array([self.step]))
        shift, turn = np.moveaxis(cut.shift_and_turn()[0], 1, 0)
        return shift, turn

    def carry(self, places: Sequence[Place]) -> Floats:
        """Return where points come to lie that move with their sections."""
        names, x, points = (np.array(column) for column in zip(*places, strict=True))
        for name in dict.fromkeys(names.tolist()):
            inside = names == name
            shift, turn = self.motion(name, x[inside])
            arms = points[inside] - self.spec.members[name].position(x[inside])
            points[inside] += shift + swung(arms, turn, large=True)
        return points

    def node_shifts(self, mesh: "Deflection") -> Floats:
        """Return the shifts at the nodes of another shape's mesh."""
        members = mesh.records.members.items()
        return np.concatenate([self.motion(name, member.stations)[0] for name, member in members])


def iterate_to_second_order(shape: _Shape, solve_about: Callable[[_Shape], _Shape]) -> _Shape:
    """From the first-order shape, solve about the last deflection until that stays the same."""
    for _ in range(_MOST_ITERATIONS):
        previous, shape = shape, solve_about(shape)
        before, after = previous.node_shifts(previous), shape.node_shifts(previous)
        if np.abs(after - before).max() <= 1e-4 * np.abs(before).max() + 1e-12 * shape.spec.extent:
            return shape
    raise InputError(
        "the second-order methods do not settle, as the prestress is near the frame's buckling "
        'load; add deviators, or read the forces of an analysis with geometry = "large"'
    )
