"""Writing files so that a failure never harms those that were there."""

import os
import shutil
import signal
import tempfile
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .errors import InputError

_ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_DRAFT = ".fibrespan-{}.part"
_ABANDONED_AFTER = 3600.0  # seconds


@contextmanager
def on_ending_signals(handler: Callable[[int, object], None]) -> Iterator[None]:
    """Handle Ctrl-C and its like in this block. Only the main thread can, and a signal that is
    ignored, as under nohup, stays so."""
    in_main = threading.current_thread() is threading.main_thread()
    before = {number: signal.getsignal(number) for number in _ENDING_SIGNALS if in_main}
    before = {number: old for number, old in before.items() if old not in (None, signal.SIG_IGN)}
    try:
        for number in before:
            signal.signal(number, handler)
        yield
    finally:
        for number, old in before.items():
            signal.signal(number, old)


@contextmanager
def undisturbed(stops: bool = True) -> Iterator[None]:
    """Ctrl-C and its like take effect afterwards, or not at all if the work is ending anyway."""
    received: list[int] = []
    try:
        with on_ending_signals(lambda number, _: received.append(number)):
            yield
    finally:
        if received and stops:
            signal.raise_signal(received[0])


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        kept = "; the earlier file is unchanged" if os.path.isfile(path) else ""
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}){kept}; choose another place"
        ) from None


def try_writing_in(folder: Path) -> None:
    """Raise `OSError` unless a new file can be written in a folder.

    Call this before `tempfile` uses the folder. On Windows with Python 3.11 and 3.12, that tries
    two thousand million names in a folder that forbids writing.
    """
    trial = folder / _DRAFT.format(uuid.uuid4().hex)
    try:
        trial.write_bytes(b"?")  # a full disk still takes an empty file
    finally:
        with suppress(OSError):
            trial.unlink()


def temporary_folder() -> Path:
    """Return the folder for temporary files. Raises `OSError` unless it can be written in."""
    folder = Path(tempfile.gettempdir())
    try_writing_in(folder)
    return folder


def _sync_folder(folder: Path) -> None:
    """Make a new file name outlast a power cut, where the system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def replacing_together() -> Iterator[Callable[[Path], AbstractContextManager[BinaryIO]]]:
    """Yield a function that opens a draft beside a path. The drafts replace their files once all
    are whole."""
    drafts: dict[Path, Path] = {}

    @contextmanager
    def drafting(path: Path) -> Iterator[BinaryIO]:
        draft = path.parent / _DRAFT.format(uuid.uuid4().hex)
        drafts[draft] = path
        with _explaining(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("w+b") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
        with suppress(OSError):  # a private file stays private
            shutil.copymode(path, draft)

    try:
        yield drafting
        with undisturbed():
            for draft, path in drafts.items():
                with _explaining(path):
                    draft.replace(path)
            for folder in {path.parent for path in drafts.values()}:
                _sync_folder(folder)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream to a file beside `path`, which takes its place once it is whole."""
    with replacing_together() as drafting, drafting(path) as stream:
        yield stream


def remove_abandoned_drafts(folder: Path) -> None:
    """Delete the drafts that a killed process left. A recent one may still be in use, and stays."""
    for draft in folder.glob(_DRAFT.format("[0-9a-f]" * 32)):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER:
                draft.unlink()
