"""A stream for HDF5, which cannot close a file cleanly once a write to it has failed."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO


class PatientStream(io.RawIOBase):
    """After a failure it drops what it is given, and `check` raises that failure."""

    def __init__(self, stream: BinaryIO) -> None:
        self._raw = io.FileIO(stream.fileno(), "r+", closefd=False)
        self._failure: OSError | None = None

    def check(self) -> None:
        """Raise the failure of an earlier write, if there was one."""
        if self._failure:
            raise self._failure

    @contextmanager
    def checked(self) -> Iterator[None]:
        """Check after a block, since HDF5's own error on reading a dropped write is not the
        cause."""
        try:
            yield
        finally:
            self.check()

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        """Move to a place in the file."""
        return self._raw.seek(offset, whence)

    def readinto(self, buffer: Any) -> int | None:
        """Fill a buffer from the file."""
        return self._raw.readinto(buffer)

    def write(self, buffer: Any) -> int:
        """Write all of a buffer, and keep any failure for `check`."""
        left = whole = memoryview(buffer).cast("B")
        try:
            while left and not self._failure:
                left = left[self._raw.write(left) :]
        except OSError as error:
            self._failure = error.with_traceback(None)
        return len(whole)

    def truncate(self, size: int | None = None) -> int:
        """Cut the file to a size, and keep any failure for `check`."""
        try:
            self._raw.truncate(size)
        except OSError as error:
            self._failure = self._failure or error.with_traceback(None)
        return size or 0
