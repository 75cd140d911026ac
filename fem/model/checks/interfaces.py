"""An interface must fit its member and that member's tendons."""

from collections.abc import Iterator
from itertools import pairwise

from ..interface import Interface, Zone
from ..spec import Spec
from .apart import apart
from .frame import off_member
from .names import missing


def _law_errors(spec: Spec, place: str, member: str, interface: Interface) -> Iterator[str]:
    for connection in interface.connections:
        stretch = connection.x if isinstance(connection, Zone) else ()
        yield from off_member(spec, place, member, *stretch, *(connection.at or ()))
        if stretch and not all(stretch[0] <= x <= stretch[1] for x in connection.at or ()):
            yield f"{place}: a connector lies outside its zone; 'at' runs from the member's start"
    for x in interface.at or ():
        if any(zone.x[0] < x < zone.x[1] for zone in interface.zones):
            yield (
                f"{place}: the connector at x = {spec.show_length(x)} lies in a zone, which has "
                "its own law; move it into that zone's 'at'"
            )
    for one, other in pairwise(sorted(zone.x for zone in interface.zones)):
        if other[0] < one[1] - spec.members[member].tolerance:
            yield f"{place}: two zones overlap from x = {spec.show_length(other[0])}; part them"


def _errors_of(spec: Spec, name: str) -> Iterator[str]:
    member = spec.members[name]
    if (interface := member.interface) is None:
        return
    place, section = f"members.{name}.interface", spec.section_of(name)
    if len(section.parts) < 2:
        yield f"{place}: section '{member.section}' has one part; give it 'parts'"
        return
    yield from missing(place, "part", interface.part, section.part_names)
    yield from missing(place, "stage", interface.hogging_in, [s.name for s in spec.stages])
    yield from _law_errors(spec, place, name, interface)
    if any(member.tolerance < x < member.length - member.tolerance for x in member.hinge_positions):
        yield f"{place}: a slipping part cannot pass a hinge; split the member there"


def hosting_errors(spec: Spec) -> Iterator[str]:
    for name, tendon in spec.tendons.items():
        for member in tendon.member:
            hosts = spec.host_parts(name, member) if spec.members[member].interface else []
            if spec.slipping_part(member) in hosts and len(hosts) > 1:
                yield (
                    f"tendons.{name}: it crosses the slipping interface of '{member}'; keep it in "
                    "one part, or make it external"
                )


def interface_errors(spec: Spec) -> Iterator[str]:
    for name in spec.members:
        yield from apart(spec, _errors_of(spec, name))
