"""A probe, or the point that moves most, step by step; and the marks for events on such a curve."""

from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats
from ...analysis.records import Event
from ...model.probe import Probe
from ...results.along import is_there
from ...results.solution import Solution
from .style import GREEN, ORANGE, PURPLE, RED, SKY, axis_name, with_unit

_ON_THE_WAY = {
    "cracking": ("o", GREEN),
    "yielding": ("s", ORANGE),
    "tendon yielding": ("D", PURPLE),
    "connector yielding": ("v", SKY),
    "spring yielding": ("v", ORANGE),
    "concrete softening": ("p", PURPLE),
    "fracture": ("h", GREEN),
    "joint opening": ("^", GREEN),
    "joint sliding": (">", RED),
    "lift-off": ("^", SKY),
}
_FAILURE = "X", RED


class Curve(NamedTuple):
    name: str
    values: Floats
    is_there: Flags


def failures(results: Solution) -> list[Event]:
    """A joint's sliding is one only where it ends its stage."""
    endings = {stage.name: stage.ended for stage in results.stages}
    return [
        event
        for event in results.events
        if event.kind not in _ON_THE_WAY or event.description == endings[event.stage]
    ]


def marker_of(event: Event) -> tuple[str, str]:
    """Its shape and its colour."""
    return _ON_THE_WAY.get(event.kind, _FAILURE)


def _held_until_built(values: Floats, there: Flags) -> Floats:
    """What is not built yet reads zero, and its jump into place is no movement."""
    held = values.copy()
    held[: there.argmax()] = values[there.argmax()]
    return held


def of_probe(results: Solution, stage: str | None, name: str) -> Curve:
    probes = results.spec.probes
    if not isinstance(name, str) or name not in probes:
        raise InputError(f"there is no probe named {name!r}; {choices(name, probes)}")
    label = axis_name(results, f"{name}: {probes[name].quantity}", probes[name].dimension)
    values, there = results.history(name, stage=stage), is_there(results, probes[name], stage)
    if probes[name].tendon is not None:
        # Its first rise from zero, at the jack, would hide the losses that follow.
        phases = results.reader.records.phase
        first = phases[is_there(results, probes[name]).argmax()]
        there &= results.steps_of(stage) >= np.flatnonzero(phases == first)[-1]
    return Curve(label, _held_until_built(values, there) if probes[name].member else values, there)


def greatest_displacement(results: Solution, stages: list[str], whole: bool = False) -> Curve:
    """Of the point that moves most in these stages: over the last one, or the `whole` analysis."""
    # Unloading may bring every point back to its start, so the peak is looked at too.
    looked_at = {int(results.steps_of(stages[0])[0])}
    for stage in stages:
        steps = results.steps_of(stage)
        looked_at |= {int(steps[-1]), int(steps[np.abs(results.load_factors(stage)).argmax()])}
    found = []
    for member in results.spec.members:
        there = is_there(results, Probe.model_construct(quantity="uz", member=member))
        built = int(there.argmax())
        own = [s for s in looked_at | {built} if there[s] and min(looked_at) <= s <= max(looked_at)]
        nodes = results.nodes(member)
        x = np.union1d(nodes, np.linspace(0, nodes[-1], 21))
        for quantity in results.spec.space.motions[: results.spec.space.shifts] if own else ():
            places = [results.value(quantity, member=member, x=x, step=step) for step in own]
            moved = np.ptp(places, axis=0)
            found.append((moved.max(), member, x[moved.argmax()], quantity))
    if not found:
        raise InputError(f"no member stands in stage '{stages[-1]}'; choose another stage")
    _, member, at, quantity = max(found, key=lambda each: each[0])
    name = f"{quantity} of {member} at x = {with_unit(results, at, units.LENGTH, 6)}"
    over = None if whole else stages[-1]
    values = results.history(quantity, stage=over, member=member, x=at)
    there = is_there(results, Probe.model_construct(quantity=quantity, member=member), over)
    return Curve(axis_name(results, name, units.LENGTH), _held_until_built(values, there), there)
