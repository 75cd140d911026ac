"""A model lies in the plane or in space, and asks only for what it then has."""

from collections.abc import Iterator
from typing import Any

from ....core.errors import choices, place_of
from ....core.quantities import given_keys
from ..probe import OUT_OF_PLANE, QUANTITIES, Probe
from ..spec import Spec

_OF_LOADS = "fy", "mx", "mz", "qy", "tx", "uy", "rx", "rz", "y"


def _out_of_plane(place: str, item: object, *keys: str) -> Iterator[str]:
    for key in keys:
        if getattr(item, key, None) not in (None, 0, (0, 0), "global"):
            yield f"{place}: '{key}' lies out of the x-z plane of this model; remove it"


def probe_dimension_errors(spec: Spec, place: str, probe: Probe) -> Iterator[str]:
    """Errors of a probe that asks for what lies out of a plane model."""
    if spec.is_spatial:
        return
    yield from _out_of_plane(place, probe, "y")
    if probe.quantity in OUT_OF_PLANE:
        valid = [name for name in QUANTITIES[probe.owner] if name not in OUT_OF_PLANE]
        yield (
            f"{place}: '{probe.quantity}' lies out of the x-z plane of this model; "
            f"{choices('', valid)}"
        )


def dimension_errors(spec: Spec) -> Iterator[str]:
    """Errors of points in the wrong form, and of keys that lie out of a plane model."""
    supports = {f"supports.{name}": support for name, support in spec.supports.items()}
    loads = dict(pair for stage in spec.stages for pair in stage.placed_loads)
    points = {f"members.{name}": member.start for name, member in spec.members.items()}
    placed: dict[str, Any] = supports | loads
    points |= {p: item.at for p, item in placed.items() if getattr(item, "at", None)}
    form = "[x, y, z]" if spec.is_spatial else "[x, z]"
    for place, coordinates in points.items():
        if (len(coordinates) == 3) != spec.is_spatial:
            yield f"{place}: the model's first point is {form}; give every point in that form"
    if spec.is_spatial:
        return
    for place, load in loads.items():
        yield from _out_of_plane(place, load, *_OF_LOADS)
    for place, support in supports.items():
        yield from _out_of_plane(place, support, "y", "axes")
        for key in given_keys(support.springs, "uy", "rx", "rz") if support.springs else ():
            yield f"{place}.springs: '{key}' lies out of the x-z plane of this model; remove it"
        if not any(map(support.holds, spec.space.motions)):
            yield f"{place}: it holds nothing in the plane; list ux, uz or ry in 'fix' or 'springs'"
    for name, tendon in spec.tendons.items():
        for index, point in enumerate(tendon.points):
            place = place_of(("tendons", name, "points", index))
            yield from _out_of_plane(place, point, "y", "mid_y")
