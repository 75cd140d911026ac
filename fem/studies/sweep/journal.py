"""The record of finished cases, from which an interrupted sweep resumes.

It is lines of JSON, each behind its checksum. The first says which sweep it belongs to. Lines are
only ever appended, so a kill can tear none but the last, and a torn line counts as never written.
"""

import json
import sys
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any, BinaryIO

from ....core.errors import InputError
from .job import Outcome

_KIND = "fibrespan sweep"


def _line(entry: Any) -> bytes:
    text = json.dumps(entry).encode()
    return b"%08x %s\n" % (zlib.crc32(text), text)


def _entry(line: bytes) -> Any:
    checksum, _, text = line.partition(b" ")
    return json.loads(text) if text and checksum == b"%08x" % zlib.crc32(text) else None


def _lock(stream: BinaryIO) -> bool:
    """The system lets go of it however the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            stream.seek(0)
            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:  # some network drives have no locks
        pass
    return True


class Journal:
    """The open and locked journal of one sweep."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._stream = path.open("a+b")
        except OSError as error:
            raise self._unwritable(error) from None
        if not _lock(self._stream):
            self.close()
            raise InputError(f"{path}: another sweep is writing to it; choose another output")

    def close(self) -> None:
        """Close the file, which releases its lock."""
        self._stream.close()

    def resume(self, identity: dict[str, str], restart: bool) -> dict[int, Outcome]:
        """The cases that are done. `identity` has a digest of each thing that may not change."""
        self._stream.seek(0)
        whole, newline, _ = (b"" if restart else self._stream.read()).rpartition(b"\n")
        if not newline:
            self._stream.truncate(0)
            self._append({"kind": _KIND} | identity)
            return {}
        first, *entries = map(_entry, whole.split(b"\n"))
        if not isinstance(first, dict) or first.get("kind") != _KIND:
            raise self.refusal("it is damaged, or not the record of a sweep")
        changed = [name for name in identity if first.get(name) != identity[name]]
        if changed:
            raise self.refusal(f"{' and '.join(changed)} changed since this sweep began")
        self._stream.truncate(len(whole) + 1)
        return {entry.pop("case"): Outcome(**entry) for entry in entries if entry}

    def record(self, case: int, outcome: Outcome) -> None:
        """Append the outcome of a case."""
        self._append({"case": case} | asdict(outcome))

    def refusal(self, reason: str) -> InputError:
        """Make the error for a sweep that cannot be resumed."""
        return InputError(
            f"{self._path}: {reason}; discard its cases with --restart (restart=True in Python), "
            "or choose another output"
        )

    def _append(self, entry: dict[str, Any]) -> None:
        try:
            self._stream.write(_line(entry))
            self._stream.flush()
        except OSError as error:
            raise self._unwritable(error) from None

    def _unwritable(self, error: OSError) -> InputError:
        return InputError(
            f"{self._path}: cannot be written ({error.strerror}); choose another place"
        )
