"""`fibrespan sweep`."""

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.errors import FibrespanError, InputError
from . import terminal
from .exits import INTERRUPTED, STOPPED
from .outputs import save_picture
from .progress import working

if TYPE_CHECKING:
    from ..fem import Study, Sweep

_MOST_LISTED = 5


def _variables(options: list[str]) -> dict[str, Any]:
    from ..fem.studies.sweep.cases import from_text, split_unit

    variables: dict[str, Any] = {}
    for option in options:
        heading, _, text = option.partition("=")
        path, unit = split_unit(heading)
        ranged = ":" in text
        values = [from_text(cell) for cell in text.split(":" if ranged else ",")]
        if "" in values or (ranged and len(values) != 3):
            raise InputError(f"--vary {option}: write PATH=200,250,300 or PATH=FROM:TO:COUNT")
        if path in variables:
            raise InputError(f"--vary gives {path} twice; keep one")
        keys = zip(("from", "to", "count"), values, strict=True) if ranged else [("values", values)]
        variables[path] = dict(keys, unit=unit)
    return variables


def _study(file: Path, vary: list[str], table: Path | None) -> "Study":
    from ..fem import Study, read_study
    from ..fem.model.input.files import read_tables

    keys = {}
    with suppress(InputError):  # reading it in earnest reports that
        keys = read_tables(file)
    if "model" in keys and (vary or table):
        raise InputError(f"{file}: a study says itself what varies; remove --vary and --table")
    if "members" in keys and not (vary or table):
        raise InputError(f"{file}: this is a model; say what varies with --vary or --table")
    return Study(file, _variables(vary), table=table) if vary or table else read_study(file)


def _say_summary(swept: "Sweep") -> None:
    terminal.say(swept.tally, "bold")
    completed = swept["status"] == "completed"
    if swept.headline:
        columns = {swept.heading(name): swept[name][completed] for name in swept.headline}
        terminal.say_table(
            ["Of the completed", "least", "mean", "greatest"],
            [[name, cells.min(), cells.mean(), cells.max()] for name, cells in columns.items()],
        )
    failed = [
        f"Case {row['case']}, {row['status']}: {row['ended']}"
        for row in swept.rows
        if row["status"] != "completed"
    ]
    warned = [f"Case {r['case']}, warning: {r['warnings']}" for r in swept.rows if r["warnings"]]
    for lines, style in ((failed, "red"), (warned, "yellow")):
        for line in lines[:_MOST_LISTED]:
            terminal.say(line, style)
        if len(lines) > _MOST_LISTED:
            terminal.say(f"and {len(lines) - _MOST_LISTED} more in the table", style)


def _draw(swept: "Sweep", results: list[str], path: Path) -> None:
    try:
        with working("Drawing"):
            save_picture(swept.plot(results=results), path)
    except Exception as error:  # whatever went wrong, the table and the exit code stand
        left = f"; {path} is from an earlier run" if path.is_file() else ""
        terminal.note(f"Warning: the table is saved, but there is no plot: {error}{left}", "red")
    else:
        terminal.say(f"Plot written to {path}")


def sweep(
    file: Annotated[
        Path, typer.Argument(metavar="STUDY", help="A study file; with --vary or --table, a model.")
    ],
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=VALUES", help="A,B,C or FROM:TO:COUNT. Repeat it for a grid."),
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="CSV", help="A case on each line, under paths.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="CSV", help="By default NAME-sweep.csv, beside the file.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Local processes. By default, one a core.")
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For one case. By default 600.")
    ] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Discard the cases of an earlier run.")
    ] = False,
    plot: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="A result to plot. Repeat for more.")
    ] = None,
    no_plot: Annotated[bool, typer.Option("--no-plot", help="Draw no plot.")] = False,
) -> None:
    """Run a model over a grid, a table or random samples."""
    if plot and no_plot:
        raise InputError("give --plot or --no-plot, not both")
    study = _study(file, vary or [], table)
    if time_limit is not None:
        study.time_limit = time_limit
    output = output or file.with_name(f"{file.stem}-sweep.csv")
    counts: list[int] = []
    kept = "Finished cases are kept; run the command again, without --restart, to resume."

    @cache
    def compiling() -> None:
        terminal.note("Compiling kernels, up to half a minute; the workers will share them.")

    def progress(done: int, total: int) -> None:
        if done and not counts:
            terminal.note(f"Resuming: {done} of {total} cases are done.")
        counts.append(done)
        show(f"{done} of {total} cases")

    try:
        with working("Starting workers") as show:
            swept = study.run(
                output,
                workers=workers,
                cluster=cluster,
                restart=restart,
                progress=progress,
                compiling=compiling,
            )
    except KeyboardInterrupt:
        terminal.note(f"Interrupted. {kept}")
        raise typer.Exit(INTERRUPTED) from None
    except InputError:
        raise
    except FibrespanError as error:
        terminal.note(f"The sweep stopped: {error}. {kept}", "red")
        raise typer.Exit(STOPPED) from None
    _say_summary(swept)
    terminal.say(f"\nTable written to {output}")
    if not no_plot:
        _draw(swept, plot or [], output.with_suffix(".png"))
    if any(swept["status"] != "completed"):
        raise typer.Exit(STOPPED)
