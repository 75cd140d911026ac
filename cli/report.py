"""`fibrespan report`."""

from pathlib import Path
from typing import Annotated

import typer

from ..core.errors import InputError
from . import compare, terminal
from .inputs import ResultsOrModel, exit_if_stopped, results_of
from .outputs import require_writable
from .progress import working


def report(
    file: ResultsOrModel,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="By default, beside the input.")
    ] = None,
    stage: Annotated[
        list[str] | None, typer.Option(help="A stage to show in full. May be repeated.")
    ] = None,
    all_stages: Annotated[
        bool, typer.Option("--all-stages", help="Show every stage in full, however many.")
    ] = False,
    measured: Annotated[
        list[Path] | None,
        typer.Option(metavar="CSV", help="A measured curve, as for `compare`. May be repeated."),
    ] = None,
    probe: compare.Probe = None,
    against: compare.Against = None,
    columns: compare.Columns = None,
    zeroed: compare.Zeroed = None,
    reverse: compare.Reverse = None,
) -> None:
    """Write a report as one HTML file, to read or to print."""
    if not measured and any(o is not None for o in (probe, against, columns, zeroed, reverse)):
        raise InputError("these options describe a measured curve; add --measured FILE.csv")
    if stage and all_stages:
        raise InputError("give only one of --stage and --all-stages")
    output = output or file.with_suffix(".html")
    require_writable(output, file, ".html", ".htm")
    results = results_of(file)
    comparisons = [
        results.compare(
            path, probe, against=against, columns=columns, zeroed=zeroed, reverse=reverse
        )
        for path in measured or ()
    ]
    shown = [begun.name for begun in results.stages] if all_stages else stage or None
    with working("Writing the report"):
        warnings = results.report(output, measured=comparisons, stage=shown)
    terminal.say(f"Report written to {output}")
    terminal.warn(warnings)
    exit_if_stopped(results)
