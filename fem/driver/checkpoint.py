"""Checkpoints: keeping a run on disk as it goes, and resuming from what was kept.

A checkpoint is a result file of the steps so far, together with a snapshot of the last finished
stage. The snapshot's metadata say which model and which pass it belongs to.
"""

import json
import logging
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ..analysis.records import Log, Records, Snapshot
from ..analysis.snapshot import layout_of
from ..analysis.staging import StagedAnalysis
from ..model.definition import Definition, define
from ..results.files import holds_state, read_file, read_state, write_file

logger = logging.getLogger("fibrespan")

# Seconds since the last writing: once a stage has finished, and otherwise.
_AFTER_A_STAGE, _WITHIN_A_STAGE = 2.0, 60.0
_WORK_PER_WRITING = 10

Content = tuple[dict[str, Any], Log, Records]


class Checkpoint:
    """Writes a checkpoint file, seldom enough that the analysis is not slowed."""

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() not in (".h5", ".hdf5"):
            raise InputError(f"{path}: give the checkpoint a file name that ends in .h5")
        if path.exists() and not holds_state(path):
            raise InputError(
                f"{path}: the run would keep its unfinished work here, but this file is something "
                "else, or damaged; move it away"
            )
        self.path = path
        self._snapshot = Snapshot({}, [])
        self._last_written = time.monotonic()
        self._cost, self._wait = 0.0, _WITHIN_A_STAGE  # seconds
        self._has_failed = False

    def keep(self, snapshot: Snapshot, is_new: bool) -> None:
        """Take the snapshot to resume from. One that holds new work is written sooner."""
        self._snapshot = snapshot
        if is_new:
            self._wait = _AFTER_A_STAGE

    def write_if_due(self, content: Callable[[], Content]) -> None:
        """Write the file if enough time has passed since it was last written."""
        if time.monotonic() - self._last_written >= max(self._wait, _WORK_PER_WRITING * self._cost):
            self.write(content)

    def write(self, content: Callable[[], Content]) -> bool:
        """Write the file, and return whether that worked. A failure does not stop the analysis."""
        start = time.monotonic()
        try:
            write_file(self.path, *content(), self._snapshot)
        except InputError as error:
            if not self._has_failed:
                logger.warning("No checkpoint was saved: %s", error)
            self._has_failed = True
        else:
            self._has_failed = False
        self._last_written = time.monotonic()
        self._cost, self._wait = self._last_written - start, _WITHIN_A_STAGE
        return not self._has_failed


class Unusable(Exception):
    """A checkpoint cannot be used, through no fault of the model's, so the run starts afresh."""


class Saved(NamedTuple):
    """What a checkpoint holds. Its `model` has the traffic that was placed so far."""

    path: Path
    model: Definition
    log: Log
    records: Records
    snapshot: Snapshot
    edited: bool  # whether unfinished stages have been changed since

    def restore(self, analysis: StagedAnalysis) -> None:
        """Bring a new analysis to the end of the last finished stage."""
        change = self._change_of_mesh(analysis)
        if change and self.edited:
            raise _refusal(self.path, f"{change}, since it follows the loads of every stage")
        if change:
            raise Unusable(f"{change}, although the model has not")
        analysis.restore(self.snapshot, self.log, self.records)
        if analysis.finished:
            stage = self.model.spec.stages[analysis.finished - 1]
            logger.info("Resuming after stage '%s'.", stage.name)
        else:
            logger.info("Resuming from the first stage, which was not finished.")

    def _change_of_mesh(self, analysis: StagedAnalysis) -> str | None:
        mesh = analysis.mesh
        members = {name: stations.x for name, stations in mesh.frame.stations.items()}
        tendons = {name: layout.stations for name, layout in mesh.tendons.items()}
        for table, items in (("members", members), ("tendons", tendons)):
            for name, now in items.items():
                before = getattr(self.records, table)[name].stations
                # Another processor may round the same mesh differently.
                if now.shape != before.shape or not np.allclose(now, before, 1e-12, 1e-9):
                    return f"the mesh of {table}.{name} has changed"
        if layout_of(analysis.structure) != self.snapshot.metadata["layout"]:
            return "the mesh's DOFs have changed"
        return None


def read_checkpoint(path: Path, model: Definition) -> Saved:
    """Read a checkpoint, and refuse it if the model has changed in a way that it depends on."""
    if not path.exists():
        raise Unusable("there is no such file")
    try:
        written_by, snapshot = read_state(path)
        if snapshot is None:
            raise Unusable(
                f"its state was saved by fibrespan {written_by}, and this is {version('fibrespan')}"
            )
        tables, log, records = read_file(path)
    except InputError as error:
        raise InputError(f"cannot resume from {path}: {error}") from None
    before, now = snapshot.metadata["model"], json.loads(json.dumps(model.tables))
    change = _change_of_items(before, now) or _change_of_stages(snapshot.metadata, now["stages"])
    if change:
        raise _refusal(path, change)
    edited = before["stages"] != now["stages"]
    if not edited and tables != before:
        model = define({**tables, "title": now.get("title")})
    return Saved(path, model, log, records, snapshot, edited)


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"cannot resume from {path}: {reason}; undo that, or run without resuming")


def _change_of_items(before: dict[str, Any], now: dict[str, Any]) -> str | None:
    """Name the first item that differs, apart from the title and the stages."""
    for key in (key for key in before | now if key not in ("title", "stages")):
        old, new = before.get(key), now.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            for name in old | new:
                if old.get(name) != new.get(name):
                    return f"{key}.{name} has changed"
            if list(old) != list(new) and key != "units":  # they are numbered in this order
                return f"the order of '{key}' has changed"
        elif old != new:
            return f"'{key}' has changed"
    return None


def _programme(stages: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return what later stages do that an earlier one may already depend on."""
    keys = "build", "remove", "stress", "days"
    actions = ({key: stage[key] for key in keys if stage.get(key)} for stage in stages)
    return list(filter(None, actions))


def _change_of_stages(metadata: dict[str, Any], new: list[dict[str, Any]]) -> str | None:
    old, finished = metadata["model"]["stages"], metadata["finished"]
    for index, stage in enumerate(old[:finished]):
        if [stage] != new[index : index + 1]:
            return f"stage '{stage['name']}' was finished, and has changed"
    if old == new:
        return None
    if _programme(old[finished:]) != _programme(new[finished:]):
        return "the 'build', 'remove', 'stress' or 'days' of a later stage has changed"
    if metadata["hogging"] or metadata["hinging"] or any("traffic" in stage for stage in old + new):
        return (
            "a later stage has changed, and the mesh depends on a first pass through the stages, "
            "for traffic, hogging or a hinge"
        )
    return None
