"""One pass through the stages on one mesh, which can be broken off and taken up again."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.kernel import Flags
from ..mesh.mechanism import refuse_mechanisms
from ..mesh.mesh import Mesh
from ..mesh.warnings import model_warnings
from .diagnostics.slip import slip_warnings
from .diagnostics.structure import state_warnings
from .diagnostics.time import young_concrete
from .diagnostics.torsion import part_built_warnings, torsion_warnings
from .erection import Erection
from .goals import ProbeReader
from .journal import Journal, Progress
from .loading import Loading, stage_loading
from .phases import Phases, Stopped
from .records import Log, Records, Snapshot
from .snapshot import put_in_state, state_of
from .stressing import Stressing
from .structure import Structure
from .waiting import catch_up, wait

INTERRUPTED = "interrupted"


class Prepared(NamedTuple):
    mesh: Mesh
    loadings: list[Loading]
    warnings: list[str]


def prepare(mesh: Mesh) -> Prepared:
    spec = mesh.spec
    refuse_mechanisms(mesh.frame)
    loadings = [stage_loading(mesh, index) for index in range(len(spec.stages))]
    return Prepared(mesh, loadings, list(model_warnings(mesh)))


def _eccentric(mesh: Mesh, loadings: list[Loading]) -> Flags:
    """The levers that some load may use; weight does, wherever an element has an arm."""
    frame = mesh.frame
    used = np.any([loading.levers for loading in loadings], axis=(0, 3))
    used[frame.rotation_numbers(frame.turns[frame.lines.arms.any(axis=2)]), 0] = True
    return np.asarray(used)


class Staging:
    def __init__(self, mesh: Mesh, read_probe: ProbeReader, progress: Progress | None) -> None:
        self.mesh, self._loadings, warnings = prepare(mesh)
        self.structure = structure = Structure(mesh, _eccentric(mesh, self._loadings))
        structure.stand(mesh.spec.timeline.start)
        self.journal = journal = Journal(structure, progress)
        journal.warn(*warnings)
        self._warned_of_model = len(journal.log.warnings)
        self._phases = Phases(structure, journal, read_probe)
        self._stressing = Stressing(self._phases)
        self._erection = Erection(self._phases, self._stressing)
        self.finished = 0  # stages

    def has_to_run(self, stages: int) -> bool:
        return self.finished < stages and self.journal.log.status != "stopped"

    def run_stage(self) -> None:
        """The next one."""
        structure, journal, log = self.structure, self.journal, self.journal.log
        journal.open_stage(self.finished)
        # A diverging iteration overflows; it is seen and cut, and needs no message.
        with np.errstate(all="ignore"), structure.reporting_to(journal.keep_step):
            try:
                log.endings.append(self._go_through(self._loadings[self.finished]))
            except Stopped as reason:
                log.status = "stopped"
                log.endings.append(str(reason))
            journal.warn(*state_warnings(structure, journal.stage.name))
            journal.warn(*slip_warnings(structure), *young_concrete(structure, journal.stage))
            journal.warn(*torsion_warnings(structure, journal.stage.name, log.warnings))
            journal.warn(*part_built_warnings(structure, journal.stage, log.events))
        self.finished += log.status != "stopped"

    def _go_through(self, loads: Loading) -> str:
        phases, stage = self._phases, self.journal.stage
        ending = "completed"
        weight = self._erection.change(self.mesh.spec.timeline.stages[self.journal.index])
        for together in stage.stress:
            # The structure takes its weight as the first tendons lift it off the formwork.
            self._stressing.stress(together, weight)
            weight = Loading.none(self.mesh)
        if weight:
            phases.complete("weight", weight)
        if stage.loads:
            ending = phases.load(loads)
            self._erection.note_loads()
        if stage.days:
            wait(phases)
        if stage.days or not stage.until:
            catch_up(phases)
        self._stressing.grout()
        return ending

    def state(self) -> Snapshot:
        """Between two stages: with the steps so far, all that the rest depends on."""
        journal, (said, arrays) = self.journal, state_of(self.structure)
        account = {
            "finished": self.finished,
            "steps": len(journal.history.steps),
            "phases": len(journal.log.phases),
            "events": len(journal.log.events),
            "warnings": journal.log.warnings[self._warned_of_model :],
            "untold": list(journal.pending_events),
            "short hinges": dict(journal.short_hinges),
        }
        return Snapshot(said | self._erection.state() | account, arrays)

    def take_up(self, state: Snapshot, log: Log, records: Records) -> None:
        """From a state, and an account that goes at least as far."""
        said, journal, own = state.said, self.journal, self.journal.log
        with np.errstate(all="ignore"):
            put_in_state(self.structure, state)
        self._erection.take_up(said)
        self.finished = said["finished"]
        own.endings, own.phases = log.endings[: self.finished], log.phases[: said["phases"]]
        own.events = log.events[: said["events"]]
        journal.warn(*said["warnings"])
        journal.pending_events[:], journal.short_hinges = said["untold"], dict(said["short hinges"])
        journal.history.take_up(records, said["steps"], said["phases"])

    def so_far(self) -> tuple[Log, Records]:
        """As a stopped analysis. It may have been broken off between any two statements."""
        log, steps, stages = self.journal.log, self.journal.history.steps, self.mesh.spec.stages
        index = min(self.finished, len(stages) - 1)
        phases = log.phases[: steps[-1].phase + 1]
        taken = sum(phases[step.phase].stage == index for step in steps[1:])
        # An event is told just before its step is kept.
        events = [e for e in log.events if e.stage != stages[index].name or e.step <= taken]
        endings, warnings = [*log.endings[:index], INTERRUPTED], list(log.warnings)
        log = replace(
            log, status="stopped", endings=endings, phases=phases, events=events, warnings=warnings
        )
        return log, self.journal.history.records(cut=True)


def structure_after(
    mesh: Mesh, stage: int, read_probe: ProbeReader, state: Snapshot | None = None
) -> Structure:
    """As a stage leaves it, with its tangent assembled; without its `state`, found by running the
    stages again."""
    staging = Staging(mesh, read_probe, None)
    if state:
        put_in_state(staging.structure, state)
    while not state and staging.has_to_run(stage + 1):
        staging.run_stage()
    staging.structure.evaluate(0.0, softening=False)
    return staging.structure
