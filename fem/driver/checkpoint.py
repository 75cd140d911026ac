"""Keeping a run on disk as it goes: its steps so far, and the state to resume from."""

import logging
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ..analysis.records import Log, Records, Snapshot
from ..results.files import holds_state, write_file

notes = logging.getLogger("fibrespan")

# Seconds since the last writing: once a stage has finished, and otherwise.
_AFTER_A_STAGE, _WITHIN_A_STAGE = 2.0, 60.0
_WORK_PER_WRITING = 10

Content = tuple[dict[str, Any], Log, Records]


class Checkpoint:
    def __init__(self, path: Path) -> None:
        if path.suffix.lower() not in (".h5", ".hdf5"):
            raise InputError(f"{path}: give the checkpoint a file name that ends in .h5")
        if path.exists() and not holds_state(path):
            raise InputError(
                f"{path}: the run would keep its unfinished work here, but this file is something "
                "else, or damaged; move it away"
            )
        self.path, self._state = path, Snapshot({}, [])
        self._last_written, self._cost, self._wait = time.monotonic(), 0.0, _WITHIN_A_STAGE
        self._has_failed = False

    def keep(self, state: Snapshot, is_new: bool) -> None:
        """The one to resume from."""
        self._state = state
        if is_new:
            self._wait = _AFTER_A_STAGE

    def write_if_due(self, content: Callable[[], Content]) -> None:
        if time.monotonic() - self._last_written >= max(self._wait, _WORK_PER_WRITING * self._cost):
            self.write(content)

    def write(self, content: Callable[[], Content]) -> bool:
        """The analysis is worth more than its checkpoint, so it goes on if this fails."""
        start = time.monotonic()
        try:
            write_file(self.path, *content(), self._state)
        except InputError as error:
            if not self._has_failed:
                notes.warning("No checkpoint was saved: %s", error)
            self._has_failed = True
        else:
            self._has_failed = False
        self._last_written = time.monotonic()
        self._cost, self._wait = self._last_written - start, _WITHIN_A_STAGE
        return not self._has_failed
