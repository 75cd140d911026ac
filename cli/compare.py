"""`fibrespan compare`."""

from pathlib import Path
from typing import Annotated

import typer

from . import terminal
from .inputs import ResultsOrModel, exit_if_stopped, results_of
from .outputs import PICTURES, require_writable, save_picture
from .progress import working

Probe = Annotated[str | None, typer.Option(help="What was measured, unless a heading names it.")]
Against = Annotated[str | None, typer.Option(help="load, 'load factor', days, or another probe.")]
Columns = Annotated[
    tuple[str, str] | None,
    typer.Option(metavar="PROBE LOAD", help="The headings of the two columns to use."),
]
Zeroed = Annotated[
    bool | None,
    typer.Option("--zeroed/--total", help="Whether the gauge was zeroed at the test's start."),
]
Reverse = Annotated[
    bool | None,
    typer.Option("--reverse/--no-reverse", help="Whether its sign is the opposite of the model's."),
]


def compare(
    file: ResultsOrModel,
    measured: Annotated[Path, typer.Argument(metavar="MEASURED.csv")],
    probe: Probe = None,
    against: Against = None,
    stage: Annotated[str | None, typer.Option(help="By default, the last with loads.")] = None,
    columns: Columns = None,
    zeroed: Zeroed = None,
    reverse: Reverse = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A .png, .svg or .pdf. By default, beside the results."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the figures as JSON; draw only with --output.")
    ] = False,
) -> None:
    """Draw a measured curve over the computed one, with error figures."""
    if not (output or as_json):
        output = file.with_name(f"{file.stem}-measured.png")
    if output:
        require_writable(output, file, *PICTURES)
    results = results_of(file)
    comparison = results.compare(
        measured,
        probe,
        against=against,
        stage=stage,
        columns=columns,
        zeroed=zeroed,
        reverse=reverse,
    )
    if as_json:
        terminal.say_json(comparison.summary())
    else:
        terminal.show(comparison.table().rounded("%", 1))
        terminal.say("\n" + "\n".join(comparison.notes))
    if output:
        with working("Drawing"):
            save_picture(comparison.plot(), output)
        (terminal.note if as_json else terminal.say)(f"Plot written to {output}")
    terminal.warn([*results.warnings, *comparison.warnings])
    exit_if_stopped(results, comparison.data.curves.stage)
