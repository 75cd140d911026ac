"""Connectors, foundations and supports' springs must each make a law."""

from collections.abc import Iterator

from ....core.errors import InputError
from ..interface import Connection
from ..spec import Spec
from ..spring import Foundation, Spring
from .frame import off_member
from .names import missing


def springs_of(spec: Spec) -> Iterator[tuple[str, Connection | Foundation | Spring]]:
    """Yield every connection, foundation and spring, with its place in the model."""
    for name, member in spec.members.items():
        connections = member.interface.connections if member.interface else ()
        yield from ((f"members.{name}.interface", law) for law in connections)
        yield from ((f"members.{name}.foundation", bed) for bed in member.foundation)
    for name, support in spec.supports.items():
        for motion in spec.space.motions:
            spring = support.yields_by(motion, rigid=1.0)
            if spring:
                yield f"supports.{name}.springs.{motion}", spring


def spring_errors(spec: Spec) -> Iterator[str]:
    """Yield the input errors of connections, foundations and springs."""
    for name, member in spec.members.items():
        for foundation in member.foundation:
            yield from off_member(spec, f"members.{name}.foundation", name, *(foundation.x or ()))
    for place, spring in springs_of(spec):
        named = getattr(getattr(spring, "connector", spring), "material", None)
        errors = list(missing(place, "material", named, spec.materials))
        if errors:
            yield from errors
            continue
        try:
            law = spring.law(spec.materials)
        except InputError:
            yield (
                f"{place}: 'curve' cannot be used; list [slip, force] pairs by rising slip, each "
                "force with its slip's sign, all positive if it acts one way, and no later rise "
                "steeper than the first after a fall"
            )
            continue
        if law and (law.material.is_ageing or law.material.relaxation or law.material.has_band):
            yield (
                f"{place}: a connector or spring cannot creep, shrink, relax or have a fracture "
                "energy; give it another material"
            )
