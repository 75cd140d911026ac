"""The files that commands write."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURES = ".png", ".svg", ".pdf"


def require_suffix(path: Path, *suffixes: str) -> None:
    """Refuse any other ending of the name, so that no output can replace a model."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: give --output a file name that ends in {' or '.join(suffixes)}")


def require_writable(path: Path, source: Path, *suffixes: str) -> None:
    """Check before the work that the file can be written, and has one of any `suffixes`."""
    from ..core.atomic_write import remove_abandoned_drafts, try_writing_in

    if suffixes:
        require_suffix(path, *suffixes)
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder; give --output another file name")
        if path.exists() and path.samefile(source):
            raise InputError(f"{path}: this is the input file; give --output another name")
        path.parent.mkdir(parents=True, exist_ok=True)
        remove_abandoned_drafts(path.parent)
        try_writing_in(path.parent)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}); choose another place with --output"
        ) from None


def save_picture(figure: "Figure", path: Path) -> None:
    """Write a figure in the format that the file's name gives."""
    from ..core.atomic_write import replacing

    with replacing(path) as stream:
        figure.savefig(stream, format=path.suffix[1:].lower())
