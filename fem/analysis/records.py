"""What is kept of every converged step, in internal units, member by member.

Nothing here depends on how DOFs were numbered, so these records are also the result file.
"""

from dataclasses import dataclass, field
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from ...core.diagnostics import ModelWarning
from ...core.formats import RESULT_FORMAT
from ...core.kernel import Flags, Floats, Ints
from ..model.spec import Spec
from ..model.timeline import INTERFACE, ActiveSet

UNSTRESSED, SLIDING, BONDED = range(3)
# What is spread along an element, at its centroid. Each has a value at both ends.
# A force and a moment in the global axes come first.
TEMPERATURE, GRADIENT = 6, 7


def line_forces(spread: Floats) -> Floats:
    """Return the force and the moment of line loads, by end."""
    return spread[..., :TEMPERATURE, :].swapaxes(-1, -2).reshape(*spread.shape[:-2], 2, 2, 3)


@dataclass
class MemberRecord:
    """The steps of one member. The comments name the axes of each array."""

    stations: Floats
    merged: Floats
    motion: Floats  # step, element, end, the centroid's motions in the model's space
    forces: Floats  # step, element, basic force: of the element and the tendons inside it
    strains: Floats  # step, element, section, (axial strain, curvature in each plane)
    spread: Floats  # phase, (at its start, per factor), element, kind of load, end
    active: Flags  # phase, each part and then the interface
    slips: Floats  # step, element, (start, end, rise between); empty with no interface
    hogging: Floats  # stretch, (from, to): where it slips, if that is only under hogging
    shear: Floats  # step, element, plane: the angle of shear and of a joint's slide; empty if none
    bedding: Floats  # step, element, end: the foundation's push towards the top; empty without one


@dataclass
class TendonRecord:
    """The steps of one tendon."""

    stations: Floats
    state: Ints  # phase
    slip: Floats  # step, station
    force: Floats  # step, piece, point
    strain: Floats  # step, piece, point


@dataclass
class Records:
    """The steps of the whole structure."""

    phase: Ints  # step
    factor: Floats  # step: how far its phase has gone
    time: Floats  # step
    supported: Flags  # phase, support
    reactions: Floats  # step, support, motion: in the support's local axes
    members: dict[str, MemberRecord]
    tendons: dict[str, TendonRecord]


def _part_numbers(spec: Spec, member: str) -> list[int]:
    return [*range(len(spec.section_of(member).parts)), INTERFACE]


def part_flags(spec: Spec, member: str, active: ActiveSet) -> list[bool]:
    """Return whether each part of a member is active, and then whether its interface is."""
    return [(member, part) in active.parts for part in _part_numbers(spec, member)]


def active_in(spec: Spec, records: Records, phase: int) -> ActiveSet:
    """Return the parts and supports that were active in a phase."""
    parts = (
        (name, part)
        for name, record in records.members.items()
        for part in compress(_part_numbers(spec, name), record.active[phase])
    )
    return ActiveSet(frozenset(parts), frozenset(compress(spec.supports, records.supported[phase])))


@dataclass
class Phase:
    """A run of steps in which one thing happens. The first holds the unloaded structure."""

    stage: int
    # One of start, build, remove, weight, jack, second jack, set, release, loads, days and grout.
    action: str
    tendons: list[str] = field(default_factory=list)
    load_factor: float | None = None  # of the stage's loads, if it stays put meanwhile


@dataclass(frozen=True)
class Event:
    """Something that happened to the structure, in the model's units.

    The manual's page on stages lists the kinds. It happened in a `member` or a `tendon` at `x`,
    or in a `support`, by the end of `step` of its stage.
    """

    kind: str
    description: str
    stage: str
    step: int
    load_factor: float
    time: float
    member: str | None = None
    tendon: str | None = None
    x: float | None = None
    support: str | None = None


@dataclass
class Log:
    """The account of an analysis, apart from its numbers."""

    status: str = "completed"
    endings: list[str] = field(default_factory=list)  # one for each stage that was begun
    phases: list[Phase] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    warnings: list[ModelWarning] = field(default_factory=list)
    result_format: int = RESULT_FORMAT  # whose rules the analysis followed, wherever it is saved


class Snapshot(NamedTuple):
    """What an analysis needs to go on after a stage: metadata for JSON, and arrays.

    Unlike the records, it depends on how the DOFs were numbered, so only the version that made it
    can use it.
    """

    metadata: dict[str, Any]
    arrays: list[np.ndarray]
