"""From a model to its solution, by as many passes through the stages as it needs.

Most models need one pass. These are the reasons for more, from the outermost to the innermost:

1. Resuming (`analyse`). A checkpoint replaces the finished stages of the pass that it was written
   in, and the passes before that. If it proves unusable, the run starts afresh.
2. Traffic (`_Driver.solve`). The worst position of a stage's traffic depends on the structure that
   the earlier stages leave, and the mesh has nodes under the loads. So those stages are run first.
3. Hogging (`_Driver._find_hogging`). An interface that slips only where its member hogs is meshed
   from the moments of a pass in which it is rigid.
4. Short hinges (`_Driver._solve_stages`). A member that fails in a hinge as short as its finest
   elements is run again, with sections as long as a real hinge.

Two more repeats leave the mesh as it is, and so belong to the layer below. A stage with equal steps
to an unknown end first finds that end (`PhaseRunner._find_end_then_step`), and a question about
stiffness runs the stages again if no snapshot of them was kept (`staging.structure_after`).
"""

import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.atomic_write import undisturbed
from ...core.diagnostics import ModelWarning
from ...core.formats import RESULT_FORMAT
from ...core.kernel import Floats
from ..analysis.diagnostics.hinges import assumed_hinge_warning, short_hinge_warning
from ..analysis.journal import Journal, Progress
from ..analysis.records import Snapshot
from ..analysis.snapshot import layout_of, take_snapshot
from ..analysis.spilling import memory_bound
from ..analysis.staging import StagedAnalysis
from ..mesh.mesh import Mesh
from ..model.definition import Definition, define
from ..results.queries import read_last_step
from ..results.solution import Solution
from .checkpoint import Checkpoint, Content, Saved, Unusable, logger, read_checkpoint
from .hogging import deciding_stages, hogging_zones

_QUICKLY_REPEATED = 0.25  # seconds of analysis that are not worth a snapshot
_SHARE_FOR_SNAPSHOTS = 0.25  # of the bound on the recorder's memory
_STILL_RIGID = ModelWarning(
    "interrupted-hogging-pass",
    "",
    "it was interrupted in the first pass, which finds where the members hog, so in these steps "
    'no interface with slips = "hogging" slips',
)


class AnalysisInterrupted(KeyboardInterrupt):
    """Ctrl-C in an analysis. `solution` holds the steps that had converged."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


def analyse(
    model: Definition, progress: Progress | None, path: Path | None, resumes: bool
) -> Solution:
    """Run a model, with a checkpoint at `path` if that is given, and from it if `resumes`."""
    if model.spec.result_format != RESULT_FORMAT:  # it came from an old result file
        model = define(model.tables)
    checkpoint = Checkpoint(path) if path else None
    if path and resumes:
        try:
            return _Driver(model, progress, checkpoint, read_checkpoint(path, model)).solve()
        except Unusable as reason:
            logger.warning("Cannot resume from %s: %s. Starting afresh.", path, reason)
    return _Driver(model, progress, checkpoint, None).solve()


class _Pass(NamedTuple):
    model: Definition
    analysis: StagedAnalysis
    finds_hogging: bool

    def so_far(self) -> Content:
        log, records = self.analysis.so_far()
        if self.finds_hogging:
            log.warnings.append(_STILL_RIGID)
        return self.model.tables, log, records


class _Driver:
    def __init__(
        self,
        model: Definition,
        progress: Progress | None,
        checkpoint: Checkpoint | None,
        saved: Saved | None,
    ) -> None:
        self._given = model
        self._progress = progress
        self._checkpoint = checkpoint
        self._saved = saved  # until the first pass has resumed from it
        self._pass: _Pass | None = None
        self._snapshots: dict[int, Snapshot] = {}  # after some of that pass's stages

    def solve(self) -> Solution:
        """Place the stages' traffic, and then run all the stages."""
        model = self._saved.model if self._saved else self._given
        try:
            if any(stage.traffic for stage in model.spec.stages):
                from ..post.traffic.handover import with_traffic_placed

                model = with_traffic_placed(model, self._solve_stages)
            return self._solve_stages(model, len(model.spec.stages))
        except KeyboardInterrupt:
            if self._pass is None:
                raise
            with undisturbed(stops=False):
                _, log, records = content = self._pass.so_far()
                if self._checkpoint and self._checkpoint.write(lambda: content):
                    logger.info("The converged steps are in %s.", self._checkpoint.path)
            raise AnalysisInterrupted(Solution(self._pass.model, log, lambda: records)) from None

    def _solve_stages(self, model: Definition, stages: int) -> Solution:
        """Run so many stages, and again for as long as members newly fail in short hinges."""
        spec = model.spec
        hinging = list(self._saved.snapshot.metadata["hinging"]) if self._saved else []
        hogging = self._find_hogging(model)
        while True:
            journal = self._run(model, Mesh(spec, hogging, hinging=hinging), stages, hinging)
            short = journal.short_hinges
            new = [name for name in short if not (name in hinging or spec.members[name].elements)]
            if not new:
                break
            hinging = hinging + new
        journal.warn(*(short_hinge_warning(spec, *hinge) for hinge in short.items()))
        journal.warn(*(assumed_hinge_warning(name) for name in hinging if name not in short))
        return Solution(model, journal.log, journal.recorder.records, self._snapshots)

    def _find_hogging(self, model: Definition) -> dict[str, Floats]:
        """Return the hogging zones of the members whose interfaces slip only there."""
        stages = deciding_stages(model.spec)
        if not stages:
            return {}
        if self._saved and not self._saved.snapshot.metadata["finds hogging"]:
            return {name: self._saved.records.members[name].hogging for name in stages}
        rigid = Mesh(model.spec, dict.fromkeys(stages, np.empty((0, 2))))
        journal = self._run(model, rigid, max(stages.values()) + 1, [], finds_hogging=True)
        records = journal.recorder.records()
        return {n: hogging_zones(model.spec, records, journal.log, n, stages[n]) for n in stages}

    def _run(
        self,
        model: Definition,
        mesh: Mesh,
        stages: int,
        hinging: list[str],
        finds_hogging: bool = False,
    ) -> Journal:
        """Make one pass through so many stages."""
        analysis = StagedAnalysis(mesh, read_last_step)
        start = time.monotonic()
        this_pass = _Pass(model, analysis, finds_hogging)
        checkpoint = self._checkpoint
        self._snapshots = {}
        if self._saved:
            self._saved.restore(analysis)
            self._saved = None
        if checkpoint:
            identity = {
                "model": self._given.tables,
                "layout": layout_of(analysis.structure),
                "hinging": hinging,
                "hogging": list(mesh.hogging),
                "finds hogging": finds_hogging,
            }
            with undisturbed():  # the snapshot and the steps must be those of one pass
                checkpoint.keep(analysis.snapshot(identity), is_new=self._pass is not None)
                self._pass = this_pass
        self._pass = this_pass
        while analysis.has_to_run(stages):
            analysis.run_stage(self._report_step if checkpoint else self._progress)
            if analysis.journal.log.status == "stopped":
                break
            if mesh.spec.traffic or time.monotonic() - start > _QUICKLY_REPEATED:
                self._keep_snapshot(analysis)
            if checkpoint and analysis.finished < len(mesh.spec.stages):
                checkpoint.keep(analysis.snapshot(identity), is_new=True)
                checkpoint.write_if_due(this_pass.so_far)
        return analysis.journal

    def _report_step(self, stage: str, step: int, factor: float) -> None:
        if self._progress:
            self._progress(stage, step, factor)
        if self._checkpoint and self._pass:
            self._checkpoint.write_if_due(self._pass.so_far)

    def _keep_snapshot(self, analysis: StagedAnalysis) -> None:
        """Keep the last stage's end for traffic and modes, which would otherwise run it again."""
        is_final = analysis.finished == len(analysis.mesh.spec.stages)
        snapshot = take_snapshot(analysis.structure, is_final)
        self._snapshots[analysis.finished - 1] = snapshot
        size = sum(array.nbytes for array in snapshot.arrays)
        if len(self._snapshots) * size > _SHARE_FOR_SNAPSHOTS * memory_bound():
            del self._snapshots[min(self._snapshots)]
