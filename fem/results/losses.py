"""A tendon's force after each loss, and what its jacks read."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile

import numpy as np

from ...core import units
from ...core.kernel import Floats, Ints
from ..analysis.records import Log
from .queries import Reader
from .tendon_values import TendonValues

_LABELS = {"days": "its days", "remove": "removal", "jack": "jacking", "set": "anchor set"}


@dataclass(frozen=True)
class JackReading:
    """One end of one stressing, in the model's units.

    `elongation` is the movement past the anchor, so it includes the structure's shortening.
    `set_length` is how far along x the anchor set lowers the force.
    """

    stage: str
    end: str
    force: float
    elongation: float
    locked_force: float
    set_length: float


@dataclass(frozen=True)
class Losses:
    """`forces` has the force at each `x` after each thing that changed it, in order."""

    x: Floats
    forces: dict[str, Floats]
    jacks: list[JackReading]


@dataclass
class _Action:
    """Something that was done in a stage, with its first and its last step."""

    stage: str
    kind: str
    tendons: list[str]
    first: int
    last: int
    stopped: bool = False


def _actions(reader: Reader, log: Log) -> list[_Action]:
    actions: list[_Action] = []
    for number, phase in enumerate(log.phases):
        steps = np.flatnonzero(reader.records.phase == number).tolist()
        if not steps:
            continue
        stage = reader.spec.stages[phase.stage].name
        if phase.action == "second jack":
            actions[-1].last = steps[-1]
        else:
            actions.append(_Action(stage, phase.action, phase.tendons, steps[0], steps[-1]))
    actions[-1].stopped = (
        log.status == "stopped" and reader.records.phase[-1] == len(log.phases) - 1
    )
    return actions


def _labelled_steps(actions: list[_Action], name: str) -> dict[str, int]:
    steps: dict[str, int] = {}
    for action in dropwhile(lambda action: name not in action.tendons, actions):
        if action.kind in ("grout", "build"):
            continue
        label = _LABELS.get(action.kind, action.kind)
        if action.tendons and name not in action.tendons:
            label = f"stressing {', '.join(action.tendons)}"
        label = f"{action.stage}: {'stopped in' if action.stopped else 'after'} {label}"
        while label in steps and name in action.tendons:
            label += " again"
        steps[label] = action.last
    return steps


def _set_length(values: TendonValues, end: int, steps: Ints) -> float:
    """Return the length to where the curve of reversed friction meets the force before the set."""
    profile = values.route.profile
    x = np.linspace(profile.start, profile.end, 4001)[:: -1 if end else 1]
    before, after = values.force_and_strain(x, values.stations.locate(x, False)[0], steps)[0]
    exponents = values.route.friction_exponent(x)
    reversed_curve = after[0] * np.exp(np.abs(exponents - exponents[0]))
    met = reversed_curve >= before
    reach = int(met.argmax()) if met.any() else len(x) - 1
    if values.route.tendon.jack == "both" and np.ptp(exponents) and reach > before.argmin():
        reach = int(after.argmax())  # the two sets meet first
    return float(abs(x[reach] - x[0]))


def _jack_readings(
    reader: Reader, actions: list[_Action], values: TendonValues, name: str
) -> Iterator[JackReading]:
    system, tendon = reader.spec.units.system, values.route.tendon
    length, force = system.size(units.LENGTH), system.size(units.FORCE)
    for index, action in enumerate(actions):
        if action.kind != "jack" or name not in action.tendons or tendon.type == "pretensioned":
            continue
        later = [a for a in actions[index + 1 : index + 2] if a.kind == "set" and name in a.tendons]
        steps = np.array([action.last, later[0].last if later else action.last])
        for end in tendon.jacked_ends:
            x = np.array([values.route.profile.end if end else values.route.profile.start])
            forces = values.force_and_strain(x, values.stations.locate(x, False)[0], steps)[0][:, 0]
            slips = reader.records.tendons[name].slip[[action.first - 1, action.last], end]
            yield JackReading(
                action.stage,
                "end" if end else "start",
                float(forces[0]) / force,
                float(slips[1] - slips[0]) * (1 if end else -1) / length,
                float(forces[1]) / force,
                _set_length(values, end, steps) / length if later else 0.0,
            )


def tendon_losses(reader: Reader, log: Log, name: str) -> Losses:
    """Return a tendon's force after each loss and its jack readings, in the model's units."""
    system = reader.spec.units.system
    values = TendonValues(reader.spec, reader.records, name)
    actions = _actions(reader, log)
    steps = _labelled_steps(actions, name)
    x, pieces = values.drawing_points()
    forces = values.force_and_strain(x, pieces, np.array(list(steps.values()), dtype=np.int64))[0]
    return Losses(
        x / system.size(units.LENGTH),
        dict(zip(steps, forces / system.size(units.FORCE), strict=True)),
        list(_jack_readings(reader, actions, values, name)),
    )
