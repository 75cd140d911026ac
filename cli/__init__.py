"""The `fibrespan` command. Each command imports what it needs, so that help comes at once."""

import atexit
import errno
import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from ..core.errors import InputError
from .exits import BAD_INPUT, INTERRUPTED

__all__ = ["main"]

_NO_ROOM = errno.ENOSPC, errno.EDQUOT, errno.EFBIG


def _report_full_disk(error: OSError) -> None:
    """Report a failure to write redirected output or the kernels' cache."""
    with suppress(OSError):
        place = error.filename or "the output, or the kernels' cache,"
        print(f"{place} cannot be written ({error.strerror}); free some space", file=sys.stderr)
    try:
        sys.stdout.flush()
    except OSError:  # or Python would try again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _reduce_garbage_collection() -> None:
    """Searching freshly loaded libraries for garbage takes a fifth of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with its code."""
    if arguments is None:  # the process is ours
        _reduce_garbage_collection()
    try:
        from . import terminal
        from .app import app

        terminal.spell_out_what_cannot_be_encoded()
        try:
            try:
                app(arguments, prog_name="fibrespan")
            finally:
                sys.stdout.flush()
        except InputError as error:
            terminal.note(str(error), style="red")
            raise SystemExit(BAD_INPUT) from None
        except OSError as error:
            if error.errno not in _NO_ROOM:
                raise
            _report_full_disk(error)
            raise SystemExit(BAD_INPUT) from None
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
