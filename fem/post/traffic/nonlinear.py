"""One position of traffic, applied to the nonlinear structure that a stage leaves."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core.kernel import Floats
from ....elements.limit_states import EVENTS, LIMIT_STATES, LIMITS
from ....solvers.endings import End
from ....solvers.path import Goal, Path
from ....solvers.stepper import Watch
from ...analysis.linearised import LinearisedStructure
from ...analysis.loading import Loading
from ...analysis.recorder import Recorder
from ...analysis.records import Records
from ...analysis.snapshot import take_snapshot
from ...analysis.softening import SofteningStrategy
from ...analysis.staging import structure_after
from ...analysis.structure import Structure
from ...mesh.springs import Role
from ...results.queries import Reader, needs_history, read_last_step
from ...results.solution import Solution
from .readings import ProbePoints, TangentReader, followed_by

_GAPS = {"joint opening", "lift-off"}
_CRACKS = {"cracking", "fracture"}
SOFTENED = {"cracking", "yielding", "tendon yielding", "connector yielding", "spring yielding"}
SOFTENED |= {"concrete softening", "joint sliding", *_GAPS}
_LARGE = 1000  # DOFs, beyond which only a few positions of an envelope are applied
_MOST_EVALUATIONS = 400  # of the structure, for one position
_MOST_KEPT = 2**26  # bytes of displacements and forces, roughly


class Response(NamedTuple):
    """What a position of traffic does to the structure."""

    records: Records | None  # of the loaded state alone; None if no equilibrium was found
    new_events: list[str]  # the kinds that it causes, and that no stage had caused before


class _TooLong(Exception):
    """A position has used up its iterations."""


def _carries(structure: Structure) -> bool:
    """Take a structure to a load factor of 1, and return whether a bounded effort got it there."""
    path = Path(structure, SofteningStrategy(structure), Watch(LIMITS))

    def stop_if_long(factor: float) -> None:
        if path.newton.total_iterations > _MOST_EVALUATIONS:
            raise _TooLong

    structure.on_commit = stop_if_long
    try:
        return path.follow(Goal(1.0), at_once=True) is End.GOAL
    except _TooLong:
        return False
    finally:
        structure.on_commit = None


class NonlinearStructure:
    """A copy of the structure after a stage, to which loads are applied one set at a time.

    Attributes:
        earlier_events: The events up to that stage after which stiffness depends on the load.
        is_linear: Whether every law is linear, so that there is nothing to find.
        is_large: Whether it is too large to be analysed for every section of a member.
        has_gaps: Whether it has joints, or bearings or a foundation with a nonlinear law.
    """

    def __init__(self, solution: Solution, tangent: TangentReader) -> None:
        self._spec, self._tangent = solution.spec, tangent
        self._index = solution.stage_index(tangent.stage)
        events = (e for e in solution.events if solution.stage_index(e.stage) <= self._index)
        self.earlier_events = [event for event in events if event.kind in SOFTENED]
        groups = tangent.structure.patches.by_group
        roles = {owner.role for owner, group, _ in groups if not group.material.is_linear}
        self.is_linear = not roles
        self.is_large = tangent.mesh.size > _LARGE
        self.has_gaps = any(role == Role.JOINT or role >= Role.FOUNDATION for role in roles)
        self._responses: dict[bytes, Response] = {}

    @cached_property
    def _structure(self) -> Structure:
        snapshot = take_snapshot(self._tangent.structure)
        return structure_after(self._tangent.mesh, self._index, read_last_step, snapshot)

    @cached_property
    def _unloaded_state(self) -> list[np.ndarray]:
        return [array.copy() for array in self._structure.state()]

    @contextmanager
    def _loaded(self, loads: Floats) -> Iterator[Response]:
        """Put nodal loads on the structure for the length of a block."""
        structure, unloaded = self._structure, self._unloaded_state
        rate = replace(Loading.none(structure.mesh), nodal=loads)
        try:
            with np.errstate(all="ignore"):
                structure.begin(rate)
                is_carried = _carries(structure)
            ratios = structure.patches.extreme_fibres.ratios
            kinds = {LIMIT_STATES[state].kind for state in EVENTS if ratios[state] >= 1}
            new_events = sorted((kinds & SOFTENED) - {e.kind for e in self.earlier_events})
            recorder = Recorder(structure)
            recorder.begin_phase(rate)
            yield Response(recorder.trial_records(1.0, False) if is_carried else None, new_events)
        finally:
            structure.set_state(unloaded)

    def response(self, loads: Floats) -> Response:
        """Return the response to nodal loads. The latest ones are kept."""
        key = loads.astype(np.float32).tobytes()
        if key not in self._responses:
            if 20 * loads.nbytes * len(self._responses) > _MOST_KEPT:
                del self._responses[next(iter(self._responses))]
            with self._loaded(loads) as response:
                self._responses[key] = response
        return self._responses[key]

    def is_followed(self, response: Response) -> bool:
        """Return whether an envelope takes its value from this response.

        It does where cracks, joints and bearings open and close. It does not where the traffic is
        the first thing to crack or yield the structure, since a design check must then see the
        stress or the force that exceeds the strength.
        """
        new_events = set(response.new_events)
        if response.records is None or new_events - _GAPS - _CRACKS:
            return False
        return bool(self.earlier_events or new_events & _GAPS)

    def read(self, loaded: Records, places: ProbePoints) -> Floats:
        """Return the value of a quantity at these places, in a loaded state."""
        if needs_history(self._spec, places.probe):
            loaded = followed_by(self._tangent.records, self._tangent.step, loaded, 0)
        return np.asarray(places.read(Reader(self._spec, loaded), np.array([-1]))[0])

    def read_unloaded(self, places: ProbePoints) -> Floats:
        """Return the value of a quantity at these places, as the stage leaves it."""
        reader = Reader(self._spec, self._tangent.records)
        return np.asarray(places.read(reader, np.array([self._tangent.step]))[0])

    @contextmanager
    def tangent_under(self, loads: Floats) -> Iterator[TangentReader]:
        """Linearise the structure under nodal loads that it can carry, within a block."""
        unloaded = self._tangent
        with self._loaded(loads) as response:
            assert response.records is not None
            self._structure.finish(1.0)
            self._structure.evaluate(0.0, softening=False)
            records = followed_by(unloaded.records, unloaded.step, response.records, 0)
            linear = LinearisedStructure(self._structure)
            yield TangentReader(unloaded.stage, linear, records, unloaded.step + 1)
