"""Keeping the steps of a long analysis in a temporary file, where memory would not hold them."""

import os
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...core.atomic_write import temporary_folder
from ...core.errors import InputError
from ...core.kernel import Floats

_MEGABYTE = 2**20
_USUAL_BOUND, _BLOCK = 500, 16  # MB


def memory_bound() -> int:
    """Return how many bytes of steps may be kept in memory."""
    given = os.environ.get("FIBRESPAN_HISTORY_MB", "").strip() or str(_USUAL_BOUND)
    if not given.isdecimal():
        raise InputError(f"FIBRESPAN_HISTORY_MB is {given!r:.40}; set it to a whole number")
    return int(given) * _MEGABYTE


def blocks(steps: int, numbers: int) -> Iterator[slice]:
    """Divide steps into runs that are small enough to copy, if each step has so many numbers."""
    length = max(_BLOCK * _MEGABYTE // (8 * numbers or 1), 1)
    return (slice(first, min(first + length, steps)) for first in range(0, steps, length))


@contextmanager
def _explaining() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        folder = tempfile.tempdir or "any folder"
        raise InputError(
            f"the steps cannot be kept in a temporary file in {folder} ({error.strerror}); free "
            "some space, set TMPDIR to another folder, or raise FIBRESPAN_HISTORY_MB"
        ) from None


class Spill:
    """One array, by step. Its file has no name, so it goes when this does, or the process."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        with _explaining():
            self._shape = shape
            self._file = tempfile.TemporaryFile(buffering=0, dir=temporary_folder())  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def write(self, first: int, steps: Floats) -> None:
        """Write some steps, from the step `first` on."""
        left = np.ascontiguousarray(steps, float).reshape(-1).view(np.uint8).data
        with _explaining():
            self._file.seek(first * steps[:1].nbytes)
            while left:  # `tofile` would not say why it failed
                left = left[self._file.write(left) :]

    def read(self, steps: int) -> Floats:
        """Return the first steps. They stay in the file, and are paged in as they are used."""
        shape = steps, *self._shape
        if not np.prod(shape):
            return np.empty(shape)
        with _explaining():
            return np.asarray(np.memmap(self._file, float, "r", shape=shape))
