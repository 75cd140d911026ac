"""From a model to its results: as many passes through the stages as it needs."""

import time
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.atomic_write import undisturbed
from ...core.kernel import Floats
from ..analysis.diagnostics.hinges import assumed_hinge_warning, short_hinge_warning
from ..analysis.journal import Progress
from ..analysis.records import Snapshot
from ..analysis.snapshot import layout_of, state_of
from ..analysis.spilling import memory_bound
from ..analysis.staging import Staging
from ..mesh.mesh import Mesh
from ..model.definition import Definition
from ..results.queries import read_last_step
from ..results.solution import Solution
from .checkpoint import Checkpoint, Content, notes
from .hogging import deciding_stages, hogging_zones
from .resuming import Saved, Unusable, read_saved, resume

_QUICKLY_REPEATED = 0.25  # seconds of analysis that are not worth a copy of the state
_SHARE_FOR_STATES = 0.25  # of the history's bound
_STILL_RIGID = (
    "it was interrupted in the first pass, which finds where the members hog, so in these steps "
    'no interface with slips = "hogging" slips'
)


class AnalysisInterrupted(KeyboardInterrupt):
    """Ctrl-C in an analysis. `solution` holds the steps that had converged."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


class _Pass(NamedTuple):
    model: Definition
    staging: Staging
    finds_hogging: bool

    def so_far(self) -> Content:
        log, records = self.staging.so_far()
        log.warnings += [_STILL_RIGID] * self.finds_hogging
        return self.model.tables, log, records


class _Analysis:
    def __init__(
        self, model: Definition, progress: Progress | None, checkpoint: Checkpoint | None
    ) -> None:
        self._given, self._progress, self._checkpoint = model, progress, checkpoint
        self._saved: Saved | None = None  # until the pass that it belongs to begins
        self._pass: _Pass | None = None
        self._states: dict[int, Snapshot] = {}  # after some of that pass's stages

    def results(self, saved: Saved | None = None) -> Solution:
        self._saved, model = saved, saved.model if saved else self._given
        try:
            if any(stage.traffic for stage in model.spec.stages):
                from ..post.traffic.handover import with_traffic_placed

                model = with_traffic_placed(model, self._first)
            return self._first(model, len(model.spec.stages))
        except KeyboardInterrupt:
            if self._pass is None:
                raise
            raise self._interrupted(self._pass) from None

    def _interrupted(self, last: _Pass) -> AnalysisInterrupted:
        with undisturbed(stops=False):
            _, log, records = content = last.so_far()
            if self._checkpoint and self._checkpoint.write(lambda: content):
                notes.info("The converged steps are in %s.", self._checkpoint.path)
        return AnalysisInterrupted(Solution(last.model, log, lambda: records))

    def _first(self, model: Definition, stages: int) -> Solution:
        """A member that fails in a hinge as short as its finest elements is run again, with
        sections as long as a real hinge."""
        spec, hinging = model.spec, list(self._saved.state.said["hinging"] if self._saved else ())
        hogging = self._find_hogging(model)
        while True:
            mesh = Mesh(spec, hogging, hinging=hinging)
            journal = self._run(model, mesh, stages, hinging).journal
            short = journal.short_hinges
            if not (new := [n for n in short if n not in hinging and not spec.members[n].elements]):
                break
            hinging = hinging + new
        journal.warn(*(short_hinge_warning(spec, *hinge) for hinge in short.items()))
        journal.warn(*(assumed_hinge_warning(name) for name in hinging if name not in short))
        return Solution(model, journal.log, journal.history.records, self._states)

    def _find_hogging(self, model: Definition) -> dict[str, Floats]:
        """By a first pass in which those interfaces are rigid."""
        if not (stages := deciding_stages(spec := model.spec)):
            return {}
        if self._saved and not self._saved.state.said["finds hogging"]:
            return {name: self._saved.records.members[name].hogging for name in stages}
        rigid = Mesh(spec, dict.fromkeys(stages, np.empty((0, 2))))
        journal = self._run(model, rigid, max(stages.values()) + 1, [], True).journal
        records = journal.history.records()
        return {n: hogging_zones(spec, records, journal.log, n, stages[n]) for n in stages}

    def _run(
        self,
        model: Definition,
        mesh: Mesh,
        stages: int,
        hinging: list[str],
        finds_hogging: bool = False,
    ) -> Staging:
        staging, checkpoint, start = (
            Staging(mesh, read_last_step, self._progress),
            self._checkpoint,
            time.monotonic(),
        )
        own, self._states = _Pass(model, staging, finds_hogging), {}
        if checkpoint:
            self._resume(staging, checkpoint.path)
            said = {
                "model": self._given.tables,
                "layout": layout_of(staging.structure),
                "hinging": hinging,
                "hogging": list(mesh.hogging),
                "finds hogging": finds_hogging,
            }
            with undisturbed():
                checkpoint.keep(staging.state().saying(said), is_new=self._pass is not None)
                self._pass = own
            write = partial(checkpoint.write_if_due, own.so_far)
        self._pass = own
        with staging.structure.reporting_to(lambda _: write()) if checkpoint else nullcontext():
            while staging.has_to_run(stages):
                staging.run_stage()
                if staging.journal.log.status == "stopped":
                    break
                if mesh.spec.traffic or time.monotonic() - start > _QUICKLY_REPEATED:
                    self._remember(staging)
                if checkpoint and staging.finished < len(mesh.spec.stages):
                    checkpoint.keep(staging.state().saying(said), is_new=True)
                    write()
        return staging

    def _resume(self, staging: Staging, path: Path) -> None:
        saved, self._saved = self._saved, None
        if saved:
            resume(staging, saved, path)
            if done := staging.mesh.spec.stages[: staging.finished]:
                notes.info("Resuming after stage '%s'.", done[-1].name)
            else:
                notes.info("Resuming from the first stage, which was not finished.")

    def _remember(self, staging: Staging) -> None:
        """For traffic and modes, which would otherwise run the stages again."""
        is_final = staging.finished == len(staging.mesh.spec.stages)
        self._states[staging.finished - 1] = state = state_of(staging.structure, is_final)
        size = sum(array.nbytes for array in state.arrays)
        if len(self._states) * size > _SHARE_FOR_STATES * memory_bound():
            del self._states[min(self._states)]


def analyse(
    model: Definition, progress: Progress | None, path: Path | None, resumes: bool
) -> Solution:
    """`path` is that of the checkpoint."""
    analysis = _Analysis(model, progress, Checkpoint(path) if path else None)
    if path and resumes:
        try:
            if not path.exists():
                raise Unusable("there is no such file")
            return analysis.results(read_saved(path, model))
        except Unusable as reason:
            notes.warning("Cannot resume from %s: %s. Starting afresh.", path, reason)
    return analysis.results()
