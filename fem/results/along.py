"""What is active at a step, and precamber and slip along it. Lengths are in the model's units."""

from typing import NamedTuple

import numpy as np

from ...core import units
from ...core.errors import InputError
from ...core.kernel import Flags, Floats
from ..analysis.records import UNSTRESSED, active_in
from ..model.probe import Probe
from ..model.timeline import INTERFACE, ActiveSet
from .solution import Solution


class Peak(NamedTuple):
    """The greatest of something along a member, or along one of its parts."""

    value: float
    member: str
    part: str | None
    x: float
    stage: str


def active_at(results: Solution, stage: str | None, step: int = -1) -> ActiveSet:
    """Return the parts and supports that are active at a step of a stage."""
    records = results.reader.records
    return active_in(results.spec, records, records.phase[results.steps_of(stage)[step]])


def is_there(results: Solution, probe: Probe, stage: str | None = None) -> Flags:
    """Return at each step of a history whether what a probe reads is in the structure."""
    spec, records = results.spec, results.reader.records
    if probe.support is not None:
        by_phase = records.supported[:, list(spec.supports).index(probe.support)]
    elif probe.tendon is not None:
        by_phase = records.tendons[probe.tendon].state != UNSTRESSED
    else:
        assert probe.member is not None
        parts = _parts_read(results, probe.member, probe)
        by_phase = np.asarray(records.members[probe.member].active[:, parts].any(axis=1))
    return np.asarray(by_phase[records.phase[results.steps_of(stage)]])


def _parts_read(results: Solution, member: str, probe: Probe) -> list[int]:
    spec, section = results.spec, results.spec.section_of(member)
    if probe.part is not None:
        return [section.number_of(probe.part)]
    if probe.quantity == "slip":
        return [spec.slipping_part(member) or 0]
    every = list(range(len(section.parts)))
    return [n for n in every if probe.z and section.parts[n].holds(None, probe.z)] or every


def working_stage(results: Solution) -> str:
    """Return the last stage completed under stated loads, rather than driven `until` something."""
    done = results.spec.stages[: len(results.stages) - (results.status == "stopped")]
    return next((s.name for s in reversed(done) if s.until is None), results.stages[0].name)


def pieces_built(results: Solution, stage: str, member: str | None) -> list[tuple[str, str | None]]:
    """Return the members active after a stage, each followed by those of its parts built later."""
    spec = results.spec
    active = active_at(results, stage)
    if member is not None:
        require_active(results, active, member, stage)
    pieces: list[tuple[str, str | None]] = []
    for name in (m for m in spec.members if m in active.members and member in (None, m)):
        births = results.reader.records.members[name].active[:, :-1]
        pieces.append((name, None))
        pieces += [
            (name, part.name)
            for number, part in enumerate(spec.section_of(name).parts)
            if (name, number) in active.parts
            and births[:, number].argmax() > births.any(axis=1).argmax()
        ]
    return pieces


def require_active(results: Solution, active: ActiveSet, member: str, stage: str) -> None:
    """Raise an `InputError` unless the member exists and is active."""
    results.require("member", member)
    if member not in active.members:
        raise InputError(
            f"member '{member}' is not built yet, or is gone, at that point of stage '{stage}'; "
            "choose another stage"
        )


def fine_points(results: Solution, member: str) -> Floats:
    """Return a member's nodes, and enough points between them to find a peak."""
    nodes = results.nodes(member)
    pieces = 2 * int(np.ceil(20 * np.diff(nodes).max() / nodes[-1]))
    return np.unique(np.linspace(nodes[:-1], nodes[1:], pieces + 1))


def greatest_precambers(results: Solution, stage: str) -> list[Peak]:
    """Return the greatest precamber of each member, and of each part that was built later."""
    peaks = []
    for member, part in pieces_built(results, stage, None):
        x = fine_points(results, member)
        values = results.value("precamber", member=member, part=part, x=x, stage=stage)
        at = _first_greatest(values)
        peaks.append(Peak(float(values[at]), member, part, float(x[at]), stage))
    return peaks


def greatest_slips(results: Solution) -> list[Peak]:
    """Return the greatest slip of each interface, over the steps at which it is connected."""
    spec, records = results.spec, results.reader.records
    peaks = []
    for name, member in spec.members.items():
        if member.interface is None:
            continue
        joined = [spec.slipping_part(name) or 0, INTERFACE]
        connected = records.members[name].active[records.phase][:, joined].min(axis=1)
        if connected.any():
            x = fine_points(results, name)
            slips = results.history("slip", member=name, x=x) * connected[:, None]
            step = int(np.abs(slips).max(axis=1).argmax())
            at = _first_greatest(slips[step])
            phase = results.log.phases[records.phase[step]]
            where = name, member.interface.part, float(x[at]), spec.stages[phase.stage].name
            peaks.append(Peak(float(slips[step, at]), *where))
    return peaks


def _first_greatest(values: Floats) -> int:
    """So that round-off does not choose between the two halves of a symmetrical member."""
    return int((np.abs(values) >= (1 - 1e-6) * np.abs(values).max()).argmax())


def spaced_points(results: Solution, member: str, spacing: float) -> Floats:
    """Return points at that spacing from the member's start, and its end."""
    length = results.spec.members[member].length / results.spec.units.system.size(units.LENGTH)
    return np.append(np.arange(0.0, length * (1 - 1e-6), spacing), length)
