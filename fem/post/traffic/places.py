"""The places of an envelope: those that are asked for, or sections all along a member."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ....core import units
from ....core.kernel import Flags, Floats
from ...mesh.stations import find_joints
from ...model.load import PointLoad
from ...model.places import Locator, Place
from ...model.spec import Spec
from ...results.questions import read_question
from ...results.solution import Solution
from .influence import distinct
from .readings import ProbePoints

_PER_SPAN, _CLOSER = 20, 5


def _forced_places(spec: Spec, locator: Locator) -> Iterator[Place]:
    """Yield where a joint, a point load or a tendon makes the section forces jump or kink."""
    yield from (place for joint in find_joints(spec, locator) for place in joint)
    loads = (load for stage in spec.stages for load in stage.loads)
    yield from (locator.place_of(load) for load in loads if isinstance(load, PointLoad))
    for route in spec.routes.values():
        for point in route.tendon.points:
            name, x = route.locate(point.x)
            yield Place(name, x, route.members[name].position(x))


def _along(solution: Solution, name: str) -> tuple[Floats, Flags]:
    """Choose sections in every span, and on both sides of whatever acts at a point."""
    spec, locator = solution.spec, Locator(solution.spec)
    member, nodes = spec.members[name], solution.reader.records.members[name].stations

    def nodes_at(places: Iterable[Place]) -> Floats:
        x = np.array([0.0, member.length, *(place.x for place in places if place.member == name)])
        return distinct(nodes[np.abs(x[:, None] - nodes).argmin(axis=1)], 0.0)

    supports = [locator.place_of(support) for support in spec.supports.values()]
    jumps = nodes_at([*supports, *_forced_places(spec, locator)])
    spans = nodes_at(supports)
    between = np.linspace(spans[:-1], spans[1:], _PER_SPAN + 1)
    clear = np.abs(between[..., None] - jumps).min(axis=-1) > np.diff(spans) / _PER_SPAN / 3
    x = np.concatenate((jumps[1:], jumps[:-1], between[clear]))
    order = np.argsort(x, kind="stable")
    return x[order], order < len(jumps) - 1


def read_places(
    solution: Solution, quantity: str, place: dict[str, Any]
) -> tuple[ProbePoints, bool]:
    """Return the places of a question, and whether they were chosen all along a member."""
    spec, before = solution.spec, None
    all_along = place.get("member") is not None and place.get("x") is None
    if all_along:
        solution.require("member", place["member"])
        sections, before = _along(solution, place["member"])
        place = place | {"x": sections / spec.units.system.size(units.LENGTH)}
    probe, x, z, y, _ = read_question(spec, quantity, place)
    if x is None:
        return ProbePoints.at(probe), False
    if before is None or probe.side is not None:
        before = np.full(len(x), probe.side == "before")
    return ProbePoints(probe, x, before, z, y), all_along


def around_peaks(places: ProbePoints, values: Floats) -> ProbePoints | None:
    """Choose closer sections beside the greatest and the least, unless those are sharp peaks."""
    x, others, added = places.x, distinct(places.x, 0.0), []
    for signed in (values[0], -values[1]):
        at = int((signed >= signed.max() - 1e-8 * np.abs(signed).max()).argmax())
        number = int(np.searchsorted(others, x[at]))
        if 0 < number < len(others) - 1 and signed[at]:
            low, high = others[[number - 1, number + 1]]
            nearby = signed[np.isin(x, (low, high))]
            if signed[at] - nearby.max() < 0.03 * np.abs(signed).max():  # else it is a sharp peak
                added += [np.linspace(x[at], end, _CLOSER + 1)[1:-1] for end in (low, high)]
    if not added:
        return None
    closer = distinct(np.concatenate(added), 0.0)
    return places.picked(np.zeros(len(closer), int))._replace(x=closer, before=closer < 0)
