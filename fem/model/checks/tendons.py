"""A tendon must lie where its members can hold it, and bear its jack force."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ....core import units
from ....core.errors import InputError, entry_name
from ....core.kernel import Floats
from ....materials import Concrete
from ....materials.steel import YieldingSteel
from ..route import Route
from ..spec import Spec
from ..tendon import Tendon
from .frame import needs_depth
from .names import apart

_FARTHEST = 100


def overstressed(spec: Spec, place: str, tendon: Tendon, force: float) -> Iterator[str]:
    """An error if the tendon cannot bear this jack force."""
    material = spec.materials[tendon.material]
    # Without a stated rupture strain, nothing is known of the strength beyond yield.
    if isinstance(material, YieldingSteel) and material.rupture_is_assumed:
        strength = material.fy
    else:
        strength = material.tensile_strength()
    show = spec.units.system.show
    if force >= strength * tendon.area:
        yield (
            f"{place}: the jack force {show(force, units.FORCE)} is not below the tendon's "
            f"strength, {show(strength * tendon.area, units.FORCE)} at "
            f"{show(strength, units.STRESS)}; lower 'force' or raise 'area'"
        )
    elif force >= material.initial_modulus * tendon.area:
        yield (
            f"{place}: the force {show(force, units.FORCE)} would stretch the tendon to over twice "
            "its length; raise 'area', or check its unit and the material's 'E'"
        )


def _chain_errors(spec: Spec, place: str, tendon: Tendon) -> Iterator[str]:
    if len(set(tendon.member)) < len(tendon.member):
        yield f"{place}: a member is listed twice; list each once, in order"
    for name in tendon.member:
        if spec.members[name].is_truss:
            yield f"{place}: a tendon cannot run along truss '{name}'; make that a beam"
        if any(point.e is None for point in tendon.points):
            yield from needs_depth(spec, place, name, "a point given by 'z' or 'depth'")
    for first, second in pairwise(tendon.member):
        before, after = spec.members[first], spec.members[second]
        ends = (before.end, after.end), (before.start, after.start)
        if any(math.dist(*pair) <= after.tolerance for pair in ends):
            yield (
                f"{place}: '{first}' and '{second}' are drawn in opposite directions; swap 'start' "
                "and 'end' of one, so that each starts where the last ends"
            )
        elif math.dist(before.end, after.start) > after.tolerance:
            yield f"{place}: '{second}' does not start where '{first}' ends; list them in order"
        elif not tendon.is_external and (
            any(before.end_offset + after.start_offset)
            or np.diag(before.axes(before.length) @ after.axes().T).min() < 0.9
        ):
            yield (
                f"{place}: an internal tendon cannot pass the offset or sharp corner between "
                f"'{first}' and '{second}'; anchor it there"
            )


def _duct_errors(
    spec: Spec, place: str, member: str, duct: float, x: Floats, z: Floats
) -> Iterator[str]:
    ducts = sum(t.duct**2 for t in spec.tendons.values() if t.duct and member in t.member)
    area = sum(p.moments[0] for p in spec.section_of(member).parts)
    top = spec.heights_at(member, x).top
    if np.pi * ducts / 4 > area / 2 or (np.minimum(z, top - z) < 0.499 * duct).any():
        yield (
            f"{place}: its 'duct' of {spec.show_length(duct)} does not fit inside the section of "
            f"'{member}'; give the duct's diameter, or move the tendon in"
        )


def _inside_errors(spec: Spec, place: str, route: Route) -> Iterator[str]:
    tendon, profile = route.tendon, route.profile
    for name, start in route.starts.items():
        member, levels = spec.members[name], spec.heights[name]
        low, high = max(profile.start, start), min(profile.end, start + member.length)
        for hinge in member.hinge_positions:
            if profile.start + member.tolerance < start + hinge < profile.end - member.tolerance:
                yield f"{place}: an internal tendon cannot cross the hinge in '{name}'; anchor it"
        if low >= high or levels.top == 0:
            continue
        even = np.linspace(low, high, 101 if member.varies else 1001)
        x = np.union1d(even, np.clip(profile.breaks, low, high))
        z = profile.height(x) + spec.heights_at(name, x - start).axis
        beyond = spec.outside_parts(route, name, x).min(axis=1)
        if tendon.duct:
            inside = beyond <= 0
            yield from _duct_errors(spec, place, name, tendon.duct, x[inside] - start, z[inside])
        worst = int(beyond.argmax())
        if beyond[worst] > 1e-9 * levels.top:
            top = float(spec.heights_at(name, x[worst] - start).top)
            inside = f"between z = 0 and {spec.show_length(top)}"
            yield (
                f"{place}: this {tendon.type} tendon leaves the section of '{name}' at x = "
                f"{spec.show_length(x[worst])}, where its z is {spec.show_length(z[worst])}; keep "
                f"it {'inside a part' if 0 < z[worst] < top else inside}, or make it external"
            )
        elif any(point.y is not None for point in tendon.points):
            yield from _sideways_errors(spec, place, route, name, x[:: len(x) // 100 or 1])


def _sideways_errors(spec: Spec, place: str, route: Route, name: str, x: Floats) -> Iterator[str]:
    """A tendon with no y stands for several that lie evenly about the axis, so it is not asked."""
    for at, along, (above, aside) in zip(x, x - route.starts[name], route.offsets(x), strict=True):
        levels = spec.heights_at(name, along)
        y, z = float(aside + levels.middle), float(above + levels.axis)
        if not any(part.holds(y, z) for part in spec.section_at(name, along).parts):
            yield (
                f"{place}: this {route.tendon.type} tendon leaves the section of '{name}' at x = "
                f"{spec.show_length(at)}, where its y is {spec.show_length(y)} and its z is "
                f"{spec.show_length(z)}; move it inside, or make it external"
            )
            return


def _route_errors(spec: Spec, place: str, tendon: Tendon) -> Iterator[str]:
    try:
        route = spec.route_of(tendon)
    except InputError as error:
        yield f"{place}.points: {error}"
        return
    slack = 1e-4 * route.reach
    for index, point in enumerate(tendon.points):
        if not -slack <= point.x <= route.reach + slack:
            yield (
                f"{place}: {entry_name('point', index)} at x = {spec.show_length(point.x)} is off "
                f"its member; give x from 0 to {spec.show_length(route.reach)}"
            )
    arm = route.longest_arm()
    if arm > _FARTHEST * spec.extent:
        yield (
            f"{place}: a point lies {spec.show_length(arm)} from its member, over {_FARTHEST} "
            "times the size of the structure; check its position and its unit"
        )
    elif not tendon.is_external:
        yield from _inside_errors(spec, place, route)
    start, *_, end = route.bond_stations()
    if start >= end:
        yield f"{place}: it is debonded over its whole length; shorten 'debond'"


def _errors_of(spec: Spec, name: str) -> Iterator[str]:
    tendon = spec.tendons[name]
    place = f"tendons.{name}"
    if isinstance(spec.materials[tendon.material], Concrete):
        yield f"{place}: '{tendon.material}' is concrete; give the tendon a steel or FRP"
        return
    yield from overstressed(spec, place, tendon, tendon.force)
    if tendon.duct and np.pi * tendon.duct**2 / 4 < tendon.area:
        yield f"{place}: the tendon does not fit its 'duct'; give the duct's diameter"
    yield from list(_chain_errors(spec, place, tendon)) or _route_errors(spec, place, tendon)


def tendon_errors(spec: Spec) -> Iterator[str]:
    """Errors in the materials, forces and routes of tendons."""
    for name in spec.tendons:
        yield from apart(spec, _errors_of(spec, name))
