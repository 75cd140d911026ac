"""Saying what happened, and where."""

from typing import NamedTuple

import numpy as np

from ...core.rotations import size_of
from ...elements import limit_states as watched
from ...solvers.endings import End
from ...solvers.newton import Newton
from ...solvers.path import Path
from ..mesh.springs import Role
from .structure import Structure

LIMITS = [watched.CRUSHING, watched.RUPTURE, watched.STRAIN]
EVENTS = [
    watched.BOTTOM_CRACKING,
    watched.TOP_CRACKING,
    watched.YIELDING,
    watched.TENDON_YIELDING,
    watched.CONNECTOR_YIELDING,
    watched.SPRING_YIELDING,
    watched.SOFTENING,
    watched.PARTING,
    watched.JOINT_OPENING,
    watched.JOINT_SLIDING,
    watched.LIFTING,
]
_DESCRIPTIONS = {
    watched.CRUSHING: ("crushing", "concrete crushed in {place}"),
    watched.RUPTURE: ("rupture", "{material} ruptured in {place}"),
    watched.STRAIN: (
        "",
        "the strain in {place} reached 100% with no failure; check the loads' size",
    ),
    watched.BOTTOM_CRACKING: ("cracking", "first cracking at the bottom of {place}"),
    watched.TOP_CRACKING: ("cracking", "first cracking at the top of {place}"),
    watched.YIELDING: ("yielding", "first yield of {material} in {place}"),
    watched.TENDON_YIELDING: ("tendon yielding", "first yield of tendon {place}"),
    watched.CONNECTOR_YIELDING: ("connector yielding", "first yield of the connectors in {place}"),
    watched.SPRING_YIELDING: ("spring yielding", "first yield of {material} {place}"),
    watched.SOFTENING: ("concrete softening", "concrete first passed its peak stress in {place}"),
    watched.PARTING: ("fracture", "a crack first carried no stress at its mouth, in {place}"),
    watched.JOINT_OPENING: ("joint opening", "first opening of a joint, in {place}"),
    watched.JOINT_SLIDING: ("joint sliding", "a joint slid, in {place}"),
    watched.LIFTING: ("lift-off", "first lift-off from {material} {place}"),
}
_SPRING_FAILURE = "spring failure", "failure of {material} {place}"
_RUPTURES = {
    Role.TENDON: ("tendon rupture", "tendon ruptured: {place}"),
    Role.CONNECTORS: ("connector failure", "the connectors failed in {place}"),
    Role.FOUNDATION: _SPRING_FAILURE,
    Role.SUPPORT: _SPRING_FAILURE,
    Role.LINK: _SPRING_FAILURE,
}
_MECHANISM = "a plastic mechanism formed, straining most in {place}"
# A spring has no strain, and may give way by lifting off as well as by yielding.
_OF_SPRINGS = {
    _DESCRIPTIONS[watched.STRAIN][
        1
    ]: "{material} {place} moved without limit; check the loads' size",
    _MECHANISM: "a mechanism formed, moving most at {material} {place}",
}
_ENDS = {
    End.UNSTABLE: ("instability", "loss of stability, moving most in {place}"),
    End.LOAD_FELL: ("softening", "the load fell to half of its peak, as {place} softened"),
    End.SOFTENED: ("crushing", "the load fell to 80% of its peak, as concrete crushed in {place}"),
    End.SPENT: (
        "collapse",
        "the load fell to nothing as concrete crushed in {place}, so the structure can no longer "
        "stand by itself",
    ),
    End.PLATEAU: ("mechanism", _MECHANISM),
    End.NO_EFFECT: ("", "the loads do not move the structure towards what 'until' asks for"),
    End.NO_EQUILIBRIUM: (
        "",
        "no equilibrium was found beyond this load, with the strain changing fastest in {place}; "
        "the structure may be at its limit",
    ),
    End.ENDLESS: ("", "thousands of steps did not reach what was asked for"),
}


class LocatedEvent(NamedTuple):
    kind: str  # empty unless it is something that a real structure does
    text: str
    member: str | None
    tendon: str | None
    x: float
    material: str = ""
    support: str | None = None


def _at_extreme_fibre(structure: Structure, limit_state: int, kind: str, text: str) -> LocatedEvent:
    spec, patches = structure.mesh.spec, structure.patches
    reading = patches.extreme_fibres.highest(limit_state)
    owner = patches.owners[patches.monitored[reading.group]]
    (role, name, material, ends, *_), x = owner, owner.position(reading.patch)
    if limit_state == watched.RUPTURE:
        kind, text = _RUPTURES.get(role, (kind, text))
    if role >= Role.FOUNDATION:
        text = _OF_SPRINGS.get(text, text)
    if role >= Role.SUPPORT:
        text = text.replace("{material} ", "").format(place=f"support {name}")
        return LocatedEvent(kind, text, None, None, 0.0, support=name)
    if role == Role.TENDON and spec.tendons[name].is_external:
        x = float(ends[reading.patch // 3].mean())
    place = f"{name} at x = {spec.show_length(x)}"
    if role == Role.FOUNDATION:
        text = text.replace("{material} ", "{material} under ")
    member, tendon = (None, name) if role == Role.TENDON else (name, None)
    return LocatedEvent(
        kind, text.format(material=material, place=place), member, tendon, x, material
    )


def _in_element(
    structure: Structure, element: int, share: float, kind: str, text: str
) -> LocatedEvent:
    frame = structure.mesh.frame
    name = list(frame.stations)[frame.member_of[element]]
    first = element - frame.elements[name].start
    x = float(np.interp(share, (0, 1), frame.stations[name].x[first : first + 2]))
    place = f"{name} at x = {frame.spec.show_length(x)}"
    return LocatedEvent(kind, text.format(place=place), name, None, x)


def limit_state_event(structure: Structure, limit_state: int) -> LocatedEvent:
    """Of the state that was last measured."""
    if limit_state == watched.JOINT_SLIDING and structure.joints:
        element = int(structure.joints.elements[structure.joints.ratios.argmax()])
        share = float(structure.mesh.internal_dofs.interpolation.joints[element])
        return _in_element(structure, element, share, *_DESCRIPTIONS[limit_state])
    return _at_extreme_fibre(structure, limit_state, *_DESCRIPTIONS[limit_state])


def buckling_event(structure: Structure, newton: Newton) -> LocatedEvent:
    frame, mode = structure.mesh.frame, newton.softest_mode()
    moved = size_of(mode[frame.dofs.reshape(len(frame.dofs), 2, -1)[..., : frame.space.shifts]])
    return _in_element(structure, *divmod(int(moved.argmax()), 2), *_ENDS[End.UNSTABLE])


def ending_event(structure: Structure, path: Path, end: End) -> LocatedEvent:
    """Why a path ended short of a goal."""
    if end is End.LIMIT:
        return limit_state_event(structure, path.limit)
    if end in (End.SOFTENED, End.SPENT):
        return _at_extreme_fibre(structure, watched.SOFTENING, *_ENDS[end])
    if end is End.UNSTABLE:
        return buckling_event(structure, path.newton)
    path.peek()
    event = _at_extreme_fibre(structure, watched.STEP_RATIO, *_ENDS[end])
    path.newton.predict(0.0)
    structure.measure()
    return event
