"""The commands, gathered under one name."""

from importlib import import_module
from typing import Annotated

import typer

from ..core.errors import counting_from_one
from . import terminal

# Each is the function of that name in the module of that name.
_COMMANDS = ["run", "sweep", "check", "report", "plot", "compare", "export", "traffic"]
_COMMANDS += ["precamber", "loads", "section", "design", "modes", "example", "schema", "verify"]
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # rich's help takes longer to load than all the rest
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        terminal.say(f"fibrespan {version('fibrespan')}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Nonlinear fibre-frame analysis of prestressed beams and bridges."""
    context.with_resource(counting_from_one())


for name in _COMMANDS:
    app.command()(getattr(import_module(f".{name}", __package__), name))
