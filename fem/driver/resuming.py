"""Whether the state that an earlier run saved is that of this model."""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ..analysis.records import Log, Records, Snapshot
from ..analysis.snapshot import layout_of
from ..analysis.staging import Staging
from ..model.definition import Definition, define
from ..results.files import read_file, read_state

_AS_GIVEN = "undo that, or run without resuming"


class Unusable(Exception):
    """Through no fault of the model's, so the run starts afresh."""


class Saved(NamedTuple):
    """`model` has the traffic that was placed so far."""

    model: Definition
    log: Log
    records: Records
    state: Snapshot
    edited: bool


def _difference(before: dict[str, Any], now: dict[str, Any]) -> str | None:
    """The first item that differs, apart from the title and the stages."""
    for key in (key for key in before | now if key not in ("title", "stages")):
        old, new = before.get(key), now.get(key)
        if not (isinstance(old, dict) and isinstance(new, dict)):
            if old != new:
                return f"'{key}'"
            continue
        if names := [name for name in old | new if old.get(name) != new.get(name)]:
            return f"{key}.{names[0]}"
        if list(old) != list(new) and key != "units":  # they are numbered in this order
            return f"the order of '{key}'"
    return None


def _programme(stages: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """What a later stage does that an earlier one may already depend on."""
    keys = "build", "remove", "stress", "days"
    return [own for stage in stages if (own := {k: stage[k] for k in keys if stage.get(k)})]


def _change(said: dict[str, Any], now: dict[str, Any]) -> str | None:
    before, finished = said["model"], said["finished"]
    if item := _difference(before, now):
        return f"{item} has changed"
    old, new = before["stages"], now["stages"]
    for index, stage in enumerate(old[:finished]):
        if [stage] != new[index : index + 1]:
            return f"stage '{stage['name']}' was finished, and has changed"
    if old == new:
        return None
    if _programme(old[finished:]) != _programme(new[finished:]):
        return "the 'build', 'remove', 'stress' or 'days' of a later stage has changed"
    if said["hogging"] or said["hinging"] or any("traffic" in stage for stage in old + new):
        return (
            "a later stage has changed, and the mesh depends on a first pass through the stages, "
            "for traffic, hogging or a hinge"
        )
    return None


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"cannot resume from {path}: {reason}; {_AS_GIVEN}")


def read_saved(path: Path, model: Definition) -> Saved:
    try:
        written_by, state = read_state(path)
        if state is None:
            raise Unusable(
                f"its state was saved by fibrespan {written_by}, and this is {version('fibrespan')}"
            )
        tables, log, records = read_file(path)
    except InputError as error:
        raise InputError(f"cannot resume from {path}: {error}") from None
    now = json.loads(json.dumps(model.tables))
    if change := _change(state.said, now):
        raise _refusal(path, change)
    edited = state.said["model"]["stages"] != now["stages"]
    if not edited and tables != state.said["model"]:
        model = define({**tables, "title": now.get("title")})
    return Saved(model, log, records, state, edited)


def _other_mesh(staging: Staging, saved: Saved) -> str | None:
    mesh, records = staging.mesh, saved.records
    pairs = {f"members.{n}": (s.x, records.members[n]) for n, s in mesh.frame.stations.items()}
    tendons = {f"tendons.{n}": (t.stations, records.tendons[n]) for n, t in mesh.tendons.items()}
    for item, (now, record) in (pairs | tendons).items():
        # Another processor may round the same mesh differently.
        if now.shape != record.stations.shape or not np.allclose(now, record.stations, 1e-12, 1e-9):
            return f"the mesh of {item} has changed"
    if layout_of(staging.structure) != saved.state.said["layout"]:
        return "the mesh's unknowns have changed"
    return None


def resume(staging: Staging, saved: Saved, path: Path) -> None:
    if other := _other_mesh(staging, saved):
        if saved.edited:
            raise _refusal(path, f"{other}, since it follows the loads of every stage")
        raise Unusable(f"{other}, although the model has not")
    staging.take_up(saved.state, saved.log, saved.records)
