"""One pass through the stages on one mesh, which can be interrupted and resumed."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.diagnostics import ModelWarning
from ...core.kernel import Flags
from ..mesh.mechanism import refuse_mechanisms
from ..mesh.mesh import Mesh
from ..mesh.warnings import model_warnings
from .construction import Construction
from .diagnostics.slip import slip_warnings
from .diagnostics.structure import state_warnings
from .diagnostics.time import young_concrete
from .diagnostics.torsion import part_built_warnings, torsion_warnings
from .journal import Journal, Progress
from .loading import Loading, stage_loading
from .phases import PhaseRunner, ProbeReader, Stopped
from .records import Log, Records, Snapshot
from .snapshot import restore_snapshot, take_snapshot
from .stressing import grout_tendons, stress_tendons
from .structure import Structure
from .time_stepping import balance_creep, pass_days

INTERRUPTED = "interrupted"


class Prepared(NamedTuple):
    """The loads of each stage, and the warnings that need no analysis."""

    loadings: list[Loading]
    warnings: list[ModelWarning]


def prepare(mesh: Mesh) -> Prepared:
    """Check a mesh and its loads, and refuse a mechanism."""
    refuse_mechanisms(mesh.frame)
    loadings = [stage_loading(mesh, index) for index in range(len(mesh.spec.stages))]
    return Prepared(loadings, list(model_warnings(mesh)))


def _eccentric(mesh: Mesh, loadings: list[Loading]) -> Flags:
    """Flag the levers that some load may use. Weight uses them wherever an element has an arm."""
    frame = mesh.frame
    used = np.any([loading.levers for loading in loadings], axis=(0, 3))
    used[frame.rotation_numbers(frame.turns[frame.lines.arms.any(axis=2)]), 0] = True
    return np.asarray(used)


class StagedAnalysis:
    """Runs the stages one by one. `finished` counts those that have ended without a stop."""

    def __init__(self, mesh: Mesh, read_probe: ProbeReader) -> None:
        self.mesh = mesh
        self._loadings, warnings = prepare(mesh)
        self.structure = Structure(mesh, _eccentric(mesh, self._loadings))
        self.structure.activate(mesh.spec.timeline.start)
        self.journal = Journal(self.structure)
        self.journal.warn(*warnings)
        self._model_warnings = len(self.journal.log.warnings)
        self._phases = PhaseRunner(self.structure, self.journal, read_probe)
        self._construction = Construction(self._phases)
        self.finished = 0

    def has_to_run(self, stages: int) -> bool:
        """Return whether another stage can and must be run, for so many to be finished."""
        return self.finished < stages and self.journal.log.status != "stopped"

    def run_stage(self, progress: Progress | None = None) -> None:
        """Run the next stage, and look for reasons to doubt the state that it leaves."""
        structure, journal, log = self.structure, self.journal, self.journal.log
        journal.open_stage(self.finished)
        structure.on_commit = partial(journal.keep_step, progress)
        # A diverging iteration overflows; it is seen and cut, and needs no message.
        with np.errstate(all="ignore"):
            try:
                log.endings.append(self._run_phases(self._loadings[self.finished]))
            except Stopped as reason:
                log.status = "stopped"
                log.endings.append(str(reason))
            finally:
                structure.on_commit = None  # so that no cycle of references holds the arrays
            journal.warn(*state_warnings(structure, journal.stage.name))
            journal.warn(*slip_warnings(structure), *young_concrete(structure, journal.stage))
            journal.warn(*torsion_warnings(structure, journal.stage.name, log.warnings))
            journal.warn(*part_built_warnings(structure, journal.stage, log.events))
        self.finished += log.status != "stopped"

    def _run_phases(self, loads: Loading) -> str:
        phases, stage = self._phases, self.journal.stage
        ending = "completed"
        weight = self._construction.change(self.mesh.spec.timeline.stages[self.journal.index])
        for together in stage.stress:
            # The structure takes its weight as the first tendons lift it off the formwork.
            stress_tendons(phases, together, weight)
            weight = Loading.none(self.mesh)
        if weight:
            phases.complete("weight", weight)
        if stage.loads:
            ending = phases.load(loads)
            self._construction.note_loads()
        if stage.days:
            pass_days(phases)
        if stage.days or not stage.until:
            balance_creep(phases)
        grout_tendons(phases)
        return ending

    def snapshot(self, identity: dict[str, Any]) -> Snapshot:
        """Return all that later stages depend on besides the steps so far, with more metadata."""
        journal, log = self.journal, self.journal.log
        metadata, arrays = take_snapshot(self.structure)
        metadata |= {
            "finished": self.finished,
            "steps": len(journal.recorder.steps),
            "phases": len(log.phases),
            "events": len(log.events),
            "warnings": [(w.code, w.place, w.text) for w in log.warnings[self._model_warnings :]],
            "pending events": list(journal.pending_events),
            "short hinges": dict(journal.short_hinges),
        }
        return Snapshot(metadata | self._construction.metadata() | identity, arrays)

    def restore(self, snapshot: Snapshot, log: Log, records: Records) -> None:
        """Go on from a snapshot, and from a log and records that go at least as far."""
        journal, metadata = self.journal, snapshot.metadata
        with np.errstate(all="ignore"):
            restore_snapshot(self.structure, snapshot)
        self._construction.restore(metadata)
        self.finished = metadata["finished"]
        journal.log.endings = log.endings[: self.finished]
        journal.log.phases = log.phases[: metadata["phases"]]
        journal.log.events = log.events[: metadata["events"]]
        journal.warn(*(ModelWarning(*fields) for fields in metadata["warnings"]))
        journal.pending_events[:] = metadata["pending events"]
        journal.short_hinges = dict(metadata["short hinges"])
        journal.recorder.restore(records, metadata["steps"], metadata["phases"])

    def so_far(self) -> tuple[Log, Records]:
        """Return the results of a stopped analysis. Ctrl-C may have come between any statements."""
        log, steps, stages = self.journal.log, self.journal.recorder.steps, self.mesh.spec.stages
        index = min(self.finished, len(stages) - 1)
        phases = log.phases[: steps[-1].phase + 1]
        taken = sum(phases[step.phase].stage == index for step in steps[1:])
        # An event is logged just before its step is kept.
        events = [e for e in log.events if e.stage != stages[index].name or e.step <= taken]
        endings = [*log.endings[:index], INTERRUPTED]
        stopped = Log("stopped", endings, phases, events, list(log.warnings))
        return stopped, self.journal.recorder.records(cut=True)


def structure_after(
    mesh: Mesh, stage: int, read_probe: ProbeReader, snapshot: Snapshot | None = None
) -> Structure:
    """Return the structure as a stage leaves it, with its tangent assembled.

    Without a snapshot of that stage, the stages are run again.
    """
    analysis = StagedAnalysis(mesh, read_probe)
    if snapshot:
        restore_snapshot(analysis.structure, snapshot)
    while not snapshot and analysis.has_to_run(stage + 1):
        analysis.run_stage()
    analysis.structure.evaluate(0.0, softening=False)
    return analysis.structure
