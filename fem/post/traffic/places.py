"""The places of an envelope: those that are asked for, or sections all along a member."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ....core import units
from ....core.kernel import Flags, Floats
from ...mesh.key_points import find_joints
from ...model.load import PointLoad
from ...model.places import Locator, Place
from ...model.spec import Spec
from ...results.questions import read_question
from ...results.solution import Solution
from .influence import distinct
from .readings import Places

_PER_SPAN, _CLOSER = 20, 5


def _forced_places(spec: Spec, locator: Locator) -> Iterator[Place]:
    """Where a joint, a point load or a tendon makes the section forces jump or kink."""
    yield from (place for joint in find_joints(spec, locator) for place in joint)
    loads = (load for stage in spec.stages for load in stage.loads)
    yield from (locator.place_of(load) for load in loads if isinstance(load, PointLoad))
    for route in spec.routes.values():
        for point in route.tendon.points:
            name, x = route.locate(point.x)
            yield Place(name, x, route.members[name].position(x))


def _along(results: Solution, name: str) -> tuple[Floats, Flags]:
    """Sections in every span, and on both sides of whatever acts on the member at a point."""
    spec, locator = results.spec, Locator(results.spec)
    member, nodes = spec.members[name], results.reader.records.members[name].stations

    def nodes_at(places: Iterable[Place]) -> Floats:
        x = np.array([0.0, member.length, *(place.x for place in places if place.member == name)])
        return distinct(nodes[np.abs(x[:, None] - nodes).argmin(axis=1)], 0.0)

    supports = [locator.place_of(support) for support in spec.supports.values()]
    holds = nodes_at([*supports, *_forced_places(spec, locator)])
    spans = nodes_at(supports)
    between = np.linspace(spans[:-1], spans[1:], _PER_SPAN + 1)
    clear = np.abs(between[..., None] - holds).min(axis=-1) > np.diff(spans) / _PER_SPAN / 3
    x = np.concatenate((holds[1:], holds[:-1], between[clear]))
    order = np.argsort(x, kind="stable")
    return x[order], order < len(holds) - 1


def read_places(results: Solution, quantity: str, place: dict[str, Any]) -> tuple[Places, bool]:
    """And whether they are ours to choose."""
    spec, before = results.spec, None
    if ours := place.get("member") is not None and place.get("x") is None:
        results.require("member", place["member"])
        sections, before = _along(results, place["member"])
        place = place | {"x": sections / spec.units.system.size(units.LENGTH)}
    probe, x, z, y, _ = read_question(spec, quantity, place)
    if x is None:
        x, z, y = (a if a is None else np.array([a]) for a in (probe.x or 0.0, probe.z, probe.y))
    assert x is not None
    if before is None or probe.side is not None:
        before = np.full(len(x), probe.side == "before")
    return Places(probe, x, before, z, y), ours


def around_peaks(places: Places, values: Floats) -> Places | None:
    """Closer sections beside the greatest and the least, unless those are at a support or end."""
    x, found = places.x, []
    for own in (values[0], -values[1]):
        at = int((own >= own.max() - 1e-8 * np.abs(own).max()).argmax())
        others = distinct(x, 0.0)
        number = int(np.searchsorted(others, x[at]))
        if 0 < number < len(others) - 1 and own[at]:
            low, high = others[[number - 1, number + 1]]
            nearby = own[np.isin(x, (low, high))]
            if own[at] - nearby.max() < 0.03 * np.abs(own).max():  # else it is a sharp peak
                found += [np.linspace(x[at], end, _CLOSER + 1)[1:-1] for end in (low, high)]
    if not found:
        return None
    closer = distinct(np.concatenate(found), 0.0)
    return places.picked(np.zeros(len(closer), int))._replace(x=closer, before=closer < 0)
