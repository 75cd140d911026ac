"""Progress messages during long work, on standard error."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from . import terminal

if TYPE_CHECKING:
    from ..fem import Model, Results

_SECONDS_BETWEEN_LINES = 10.0


@contextmanager
def working(activity: str) -> Iterator[Callable[[str], None]]:
    """Yield a function that shows progress: by a spinner, or in a log by a line at times."""
    from rich.text import Text

    from ..core.kernel import cache_folder, on_compile

    console, last_line = terminal.console(stderr=True), time.monotonic()

    @cache
    def announce_compiling() -> None:
        later = (
            "later runs will reuse them"
            if cache_folder()
            else "set FIBRESPAN_CACHE_DIR to a writable folder to keep them"
        )
        console.print(f"Compiling kernels, up to half a minute; {later}.", soft_wrap=True)

    def log(message: str) -> None:
        nonlocal last_line
        if time.monotonic() - last_line >= _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            console.print(message, soft_wrap=True)

    with on_compile(announce_compiling):
        if console.is_terminal:
            with console.status(Text(activity)) as spinner:
                yield lambda message: spinner.update(Text(message))
        else:
            yield log


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):  # the terminal may be gone, and the work must still be saved
            terminal.note(record.getMessage(), "yellow" if record.levelno > logging.INFO else None)


@contextmanager
def _showing_notes() -> Iterator[None]:
    notes, handler = logging.getLogger("fibrespan"), _Notes()
    level = notes.level
    notes.setLevel(logging.INFO)
    notes.addHandler(handler)
    try:
        yield
    finally:
        notes.removeHandler(handler)
        notes.setLevel(level)


def analysed(model: "Model", checkpoint: Path | None = None, resume: bool = False) -> "Results":
    """Run a model, showing how far it has got."""
    # In other stages the factor may be that of a jack, or a share of the days.
    loading = {s.name for s in model.definition.spec.stages if s.loads and not s.days}

    def progress(stage: str, step: int, factor: float) -> None:
        load = f", load factor {terminal.number(factor)}" if stage in loading else ""
        show(f"Stage '{stage}': step {step}{load}")

    with working("Analysing") as show, _showing_notes():
        return model.run(progress, checkpoint=checkpoint, resume=resume)
