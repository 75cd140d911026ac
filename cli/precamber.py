"""`fibrespan precamber`: the heights to build to, as a table along the members."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import ResultsOrModel, exit_if_stopped, results_of
from .outputs import require_writable

if TYPE_CHECKING:
    from ..fem import Results

_USUAL_ROWS, _MOST_ROWS = 20, 10_000  # over the structure's extent


def _spacing(results: "Results", given: str | None) -> float:
    from ..core import units

    system = results.solution.spec.units.system
    extent = results.solution.spec.extent / system.size(units.LENGTH)
    if given is None:
        power = 10.0 ** math.floor(math.log10(extent / _USUAL_ROWS))
        return max(n * power for n in (1, 2, 5) if n == 1 or n * power <= extent / _USUAL_ROWS)
    try:
        spacing = system.read(given, units.LENGTH) / system.size(units.LENGTH)
    except InputError as error:
        raise InputError(f"--spacing: {error}") from None
    if spacing < extent / _MOST_ROWS:
        least = results.solution.spec.show_length(results.solution.spec.extent / _MOST_ROWS)
        raise InputError(f"--spacing: give a length of at least {least}, not {given}")
    return spacing


def _rows(
    results: "Results", stage: str, member: str | None, spacing: float
) -> list[tuple[str | float, ...]]:
    from ..core import units
    from ..fem.results.along import pieces_built, spaced_points

    spec = results.solution.spec
    rows: list[tuple[str | float, ...]] = []
    unit = spec.units.system.size(units.LENGTH)
    for name, part in pieces_built(results.solution, stage, member):
        x = spaced_points(results.solution, name, spacing)
        across = spec.members[name].position(x * unit)[:, : spec.space.shifts - 1].T / unit
        precambers = results.value("precamber", member=name, part=part, x=x, stage=stage)
        deflections = results.value("uz", member=name, x=x, stage=stage)
        for row in zip(x, *across, precambers, deflections, strict=True):
            # Round-off would clutter the rows at the supports.
            numbers = (float(v) if abs(v) * unit > 1e-10 * spec.extent else 0.0 for v in row)
            rows.append((f"{name}.{part}" if part else name, *numbers))
    return rows


def precamber(
    file: ResultsOrModel,
    stage: Annotated[
        str | None,
        typer.Option(help="At its end all lies as drawn; by default the last without `until`."),
    ] = None,
    member: Annotated[str | None, typer.Option(help="One member alone.")] = None,
    spacing: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="Between rows: 2000 or '2 m'.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Write the table, in place of printing it.")
    ] = None,
) -> None:
    """Tabulate the precamber along the members."""
    from ..fem import Column, DataTable
    from ..fem.results.along import working_stage

    if output is not None:
        require_writable(output, file, ".csv")
    results = results_of(file)
    spec = results.solution.spec
    stage = stage or working_stage(results.solution)
    rows = _rows(results, stage, member, _spacing(results, spacing))
    across = ("global x", "global y") if spec.is_spatial else ("global x",)
    lengths = (Column(name, spec.units.length) for name in ("x", *across, "precamber", "uz"))
    title = f"Precamber, to lie as drawn at the end of stage '{stage}'"
    table = DataTable(title, ("member", *lengths), rows)
    if output is None:
        terminal.say(title, "bold")
        terminal.show(table)
    else:
        table.to_csv(output)
        terminal.say(f"Wrote {output}: {len(rows)} rows, for the end of stage '{stage}'")
    terminal.warn(results.warnings)
    exit_if_stopped(results, stage)
