"""`fibrespan example`."""

from pathlib import Path
from typing import Annotated

import typer

from ..core.errors import InputError, choices
from . import terminal
from .outputs import require_suffix


def _shipped() -> dict[str, bytes]:
    from importlib.resources import files

    from .. import examples

    models = sorted(files(examples).iterdir(), key=lambda file: file.name)
    return {
        m.name.removesuffix(".toml"): m.read_bytes() for m in models if m.name.endswith(".toml")
    }


def _list(shipped: dict[str, bytes]) -> None:
    import tomllib

    rows = [(name, tomllib.loads(text.decode()).get("title", "")) for name, text in shipped.items()]
    terminal.say_table((), rows)
    terminal.say("Copy one here with `fibrespan example NAME`.")


def _copy(text: bytes, path: Path) -> None:
    require_suffix(path, ".toml")
    is_created = False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as stream:
            is_created = True
            stream.write(text)
    except OSError as error:
        if is_created:  # half a model could still be a valid one
            path.unlink()
        raise InputError(
            f"{path}: not written ({error.strerror}); choose another name with --output"
        ) from None
    terminal.say(f"Model written to {path}; run it with `fibrespan run {path}`.")


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="Leave it out to list them.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="By default, NAME.toml here.")
    ] = None,
) -> None:
    """List the example models, or copy one out."""
    shipped = _shipped()
    if name is None and output is None:
        _list(shipped)
        return
    stem = (name or "").removesuffix(".toml")
    if stem not in shipped:
        error = (
            f"there is no example named '{name}'" if name else "--output needs an example's NAME"
        )
        raise InputError(f"{error}; {choices(stem, shipped)}")
    _copy(shipped[stem], output or Path(f"{stem}.toml"))
