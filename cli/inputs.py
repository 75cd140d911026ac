"""The files that commands read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.errors import InputError
from .progress import analysed

if TYPE_CHECKING:
    from ..fem import Results

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A TOML or JSON model file.")]


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Name the file in faults that are found after it was read, such as a mechanism."""
    try:
        yield
    except InputError as error:
        from ..fem.model.input.files import in_file

        raise in_file(file, error) from None


def results_of(file: Path) -> "Results":
    """Read from a result file, or got by running a model."""
    from ..fem import read_model, read_results

    if file.suffix.lower() not in (".toml", ".json"):
        return read_results(file)
    model = read_model(file)
    with blaming(file):
        return analysed(model)
