"""A tendon's force after each loss, and what its jacks read."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...core import units
from ...core.kernel import Floats, Ints
from ..analysis.records import Log
from .queries import Reader
from .tendon_values import TendonValues

_LABELS = {"days": "its days", "remove": "removal"}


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
class _Moment:
    """The last step of something that happened."""

    stage: str
    action: str
    tendons: list[str]
    first: int
    last: int
    stopped: bool = False


def _moments(reader: Reader, log: Log) -> list[_Moment]:
    found: list[_Moment] = []
    for number, phase in enumerate(log.phases):
        steps = np.flatnonzero(reader.records.phase == number).tolist()
        if not steps:
            continue
        stage = reader.spec.stages[phase.stage].name
        if phase.action == "second jack":
            found[-1].last = steps[-1]
        else:
            found.append(_Moment(stage, phase.action, phase.tendons, steps[0], steps[-1]))
    found[-1].stopped = log.status == "stopped" and reader.records.phase[-1] == len(log.phases) - 1
    return found


def _labelled_steps(moments: list[_Moment], name: str) -> dict[str, int]:
    own = [index for index, moment in enumerate(moments) if name in moment.tendons]
    found: dict[str, int] = {}
    for moment in moments[own[0] :] if own else ():
        if moment.action in ("grout", "build"):
            continue
        if name in moment.tendons:
            label = {"jack": "jacking", "set": "anchor set", "release": "release"}[moment.action]
        else:
            label = (
                f"stressing {', '.join(moment.tendons)}"
                if moment.tendons
                else _LABELS.get(moment.action, moment.action)
            )
        label = f"{moment.stage}: {'stopped in' if moment.stopped else 'after'} {label}"
        while label in found and name in moment.tendons:
            label += " again"
        found[label] = moment.last
    return found


def _set_length(values: TendonValues, end: int, steps: Ints) -> float:
    """To where the curve of reversed friction meets the force before the set."""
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
    reader: Reader, moments: list[_Moment], values: TendonValues, name: str
) -> Iterator[JackReading]:
    system, tendon = reader.spec.units.system, values.route.tendon
    length, force = system.size(units.LENGTH), system.size(units.FORCE)
    for index, moment in enumerate(moments):
        if moment.action != "jack" or name not in moment.tendons or tendon.type == "pretensioned":
            continue
        later = [
            m for m in moments[index + 1 : index + 2] if m.action == "set" and name in m.tendons
        ]
        steps = np.array([moment.last, later[0].last if later else moment.last])
        for end in tendon.jacked_ends:
            x = np.array([values.route.profile.end if end else values.route.profile.start])
            forces = values.force_and_strain(x, values.stations.locate(x, False)[0], steps)[0][:, 0]
            slips = reader.records.tendons[name].slip[[moment.first - 1, moment.last], end]
            yield JackReading(
                moment.stage,
                "end" if end else "start",
                float(forces[0]) / force,
                float(slips[1] - slips[0]) * (1 if end else -1) / length,
                float(forces[1]) / force,
                _set_length(values, end, steps) / length if later else 0.0,
            )


def tendon_losses(reader: Reader, log: Log, name: str) -> Losses:
    system, values = reader.spec.units.system, TendonValues(reader.spec, reader.records, name)
    moments = _moments(reader, log)
    steps, (x, pieces) = _labelled_steps(moments, name), values.drawing_points()
    forces = values.force_and_strain(x, pieces, np.array(list(steps.values()), dtype=np.int64))[0]
    return Losses(
        x / system.size(units.LENGTH),
        dict(zip(steps, forces / system.size(units.FORCE), strict=True)),
        list(_jack_readings(reader, moments, values, name)),
    )
