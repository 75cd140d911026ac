"""Signs of life during long work, on standard error."""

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
def working(doing: str) -> Iterator[Callable[[str], None]]:
    """Yields what takes the latest news: a spinner in a terminal, and a rare line in a log."""
    from rich.text import Text

    from ..core.kernel import cache_folder, on_compile

    console, last_line = terminal.console(stderr=True), time.monotonic()

    @cache
    def tell_of_compiling() -> None:
        later = (
            "later runs will reuse them"
            if cache_folder()
            else "set FIBRESPAN_CACHE_DIR to a writable folder to keep them"
        )
        console.print(f"Compiling kernels, up to half a minute; {later}.", soft_wrap=True)

    def log(news: str) -> None:
        nonlocal last_line
        if time.monotonic() - last_line >= _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            console.print(news, soft_wrap=True)

    with on_compile(tell_of_compiling):
        if console.is_terminal:
            with console.status(Text(doing)) as spinner:
                yield lambda news: spinner.update(Text(news))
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
    loading = {
        stage.name for stage in model.definition.spec.stages if stage.loads and not stage.days
    }
    with working("Analysing") as show, _showing_notes():
        return model.run(
            lambda stage, step, factor: show(
                f"Stage '{stage}': step {step}"
                + f", load factor {terminal.number(factor)}" * (stage in loading)
            ),
            checkpoint=checkpoint,
            resume=resume,
        )
