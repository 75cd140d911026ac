"""Events: what happened to the structure, and where."""

from typing import NamedTuple

import numpy as np

from ...core.rotations import size_of
from ...elements import limit_states
from ...solvers.endings import End
from ...solvers.newton import Newton
from ...solvers.path import Path
from ..mesh.springs import Role
from ..model.spec import Spec
from .patches import Owner
from .structure import Structure

# The kind and the description of a rupture, where it is not in the fibres of a member.
_RUPTURES = {
    Role.TENDON: ("tendon rupture", "tendon ruptured: {place}"),
    Role.CONNECTORS: ("connector failure", "the connectors failed in {place}"),
    **dict.fromkeys(
        (Role.FOUNDATION, Role.SUPPORT, Role.LINK),
        ("spring failure", "failure of {material} {place}"),
    ),
}
# A spring has no strain, and may give way by lifting off as well as by yielding.
_OF_SPRINGS: dict[int | End, str] = {
    limit_states.STRAIN: "{material} {place} moved without limit; check the loads' size",
    End.PLATEAU: "a mechanism formed, moving most at {material} {place}",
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
    End.PLATEAU: ("mechanism", "a plastic mechanism formed, straining most in {place}"),
    End.NO_EFFECT: ("", "the loads do not move the structure towards what 'until' asks for"),
    End.NO_EQUILIBRIUM: (
        "",
        "the solver did not converge beyond this load, with the strain changing fastest in {place}",
    ),
    End.ENDLESS: ("", "thousands of steps did not reach what was asked for"),
}
# What follows the account of a stop for which the structure has given no reason.
NOT_A_STRENGTH = (
    "No limit was reached, so this is not the strength of the structure. Try other 'elements' or "
    "'steps', some 'hardening' in the steel, or ft = 0 in concrete that cracks"
)


class LocatedEvent(NamedTuple):
    """An event and its place, in internal units."""

    kind: str  # empty unless it is something that a real structure does
    text: str
    member: str | None
    tendon: str | None
    x: float
    material: str = ""
    support: str | None = None


def part_name(spec: Spec, owner: Owner) -> str | None:
    """Return the name of the part that some fibres lie in, if their section has several parts."""
    if owner.fibres is None:
        return None
    parts = spec.section_of(owner.name).parts
    return parts[owner.fibres.part].name if len(parts) > 1 else None


def _wording(cause: int | End) -> tuple[str, str]:
    """Return the event kind and the description of a limit state, or of the end of a path."""
    if isinstance(cause, End):
        return _ENDS[cause]
    return limit_states.LIMIT_STATES[cause].kind, limit_states.LIMIT_STATES[cause].description


def _at_extreme_fibre(structure: Structure, ratio: int, cause: int | End) -> LocatedEvent:
    """Place an event at the extreme fibre where one of the ratios is greatest."""
    spec = structure.mesh.spec
    fibre = structure.patches.governing(ratio)
    role, name, material, ends, *_ = fibre.owner
    kind, text = _wording(cause)
    if ratio == limit_states.RUPTURE:
        kind, text = _RUPTURES.get(role, (kind, text))
    if role >= Role.FOUNDATION:
        text = _OF_SPRINGS.get(cause, text)
    if role >= Role.SUPPORT:
        text = text.replace("{material} ", "").format(place=f"support {name}")
        return LocatedEvent(kind, text, None, None, 0.0, support=name)
    x = fibre.owner.position(fibre.patch)
    if role == Role.TENDON and spec.tendons[name].is_external:
        x = float(ends[fibre.patch // 3].mean())
    if role == Role.FOUNDATION:
        text = text.replace("{material} ", "{material} under ")
    place = f"{name} at x = {spec.show_length(x)}"
    part = part_name(spec, fibre.owner)
    text = text.format(material=material, place=f"the {part} of {place}" if part else place)
    member, tendon = (None, name) if role == Role.TENDON else (name, None)
    return LocatedEvent(kind, text, member, tendon, x, material)


def _in_element(structure: Structure, element: int, share: float, cause: int | End) -> LocatedEvent:
    """Place an event at a share of an element's length."""
    frame = structure.mesh.frame
    name = list(frame.stations)[frame.member_of[element]]
    first = element - frame.elements[name].start
    x = float(np.interp(share, (0, 1), frame.stations[name].x[first : first + 2]))
    kind, text = _wording(cause)
    place = f"{name} at x = {frame.spec.show_length(x)}"
    return LocatedEvent(kind, text.format(place=place), name, None, x)


def limit_state_event(structure: Structure, limit_state: int) -> LocatedEvent:
    """Return the event of a limit state, where its ratio was greatest when last measured."""
    if limit_state in structure.patches.provided:
        return _in_element(structure, *structure.patches.provided[limit_state], limit_state)
    return _at_extreme_fibre(structure, limit_state, limit_state)


def buckling_event(structure: Structure, newton: Newton) -> LocatedEvent:
    """Return the loss of stability, at the node that moves most in the buckling mode."""
    frame = structure.mesh.frame
    mode = newton.softest_mode()
    moved = size_of(mode[frame.dofs.reshape(len(frame.dofs), 2, -1)[..., : frame.space.shifts]])
    return _in_element(structure, *divmod(int(moved.argmax()), 2), End.UNSTABLE)


def ending_event(structure: Structure, path: Path, end: End) -> LocatedEvent:
    """Return the event that ended a path short of its goal."""
    if end is End.LIMIT:
        return limit_state_event(structure, path.limit)
    if end in (End.SOFTENED, End.SPENT):
        return _at_extreme_fibre(structure, limit_states.SOFTENING, end)
    if end is End.UNSTABLE:
        return buckling_event(structure, path.newton)
    path.peek()
    event = _at_extreme_fibre(structure, limit_states.STEP_RATIO, end)
    path.newton.predict(0.0)
    structure.measure()
    return event
