"""The arguments that commands share, and the files that they read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.errors import InputError
from . import terminal
from .exits import STOPPED
from .progress import analysed

if TYPE_CHECKING:
    from ..fem import Results

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A TOML or JSON model file.")]
ResultsOrModel = Annotated[Path, typer.Argument(metavar="RESULTS_OR_MODEL")]
AsJson = Annotated[bool, typer.Option("--json", help="Print only one JSON object.")]


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Name the file in input errors that are found after it was read, such as a mechanism."""
    try:
        yield
    except InputError as error:
        from ..fem.model.input.files import in_file

        raise in_file(file, error) from None


def results_of(file: Path) -> "Results":
    """Read a result file, or run a model file."""
    from ..fem import read_model, read_results

    if file.suffix.lower() not in (".toml", ".json"):
        return read_results(file)
    model = read_model(file)
    with blaming(file):
        return analysed(model)


def exit_if_stopped(results: "Results", stage: str | None = None) -> None:
    """Say if the analysis stopped, and exit if the answer includes the stage that did."""
    if results.status == "stopped":
        last = results.stages[-1]
        terminal.note(f"The analysis stopped in stage '{last.name}': {last.ended}.", "red")
        if stage in (None, last.name):
            raise typer.Exit(STOPPED)
