"""`fibrespan export`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import ResultsOrModel, exit_if_stopped, results_of
from .outputs import require_writable
from .progress import working


def export(
    file: ResultsOrModel,
    quantities: Annotated[
        list[str] | None,
        typer.Argument(help="For CSV: probes, or quantities such as My. By default, all probes."),
    ] = None,
    every: Annotated[
        str | None,
        typer.Option(metavar="stage|step", help="By default each stage's end; for probes, step."),
    ] = None,
    stage: Annotated[str | None, typer.Option(help="One stage alone.")] = None,
    member: Annotated[
        list[str] | None, typer.Option(help="By default all; may be repeated.")
    ] = None,
    tendon: Annotated[list[str] | None, typer.Option(help="Likewise.")] = None,
    support: Annotated[list[str] | None, typer.Option(help="Likewise.")] = None,
    x: Annotated[
        list[str] | None, typer.Option("--x", metavar="LENGTH", help="By default, all along.")
    ] = None,
    y: Annotated[
        list[str] | None, typer.Option("--y", metavar="LENGTH", help="In a section.")
    ] = None,
    z: Annotated[
        list[str] | None, typer.Option("--z", metavar="LENGTH", help="In a section.")
    ] = None,
    part: Annotated[str | None, typer.Option(help="One part of a section.")] = None,
    material: Annotated[str | None, typer.Option(help="For the stress in a bar.")] = None,
    side: Annotated[str | None, typer.Option(help="before or after, where a value jumps.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A .csv, or a .pvd. By default, beside the input."),
    ] = None,
) -> None:
    """Write results as CSV, or as VTU files that ParaView opens."""
    place: dict[str, Any] = {"member": member, "tendon": tendon, "support": support, "side": side}
    place |= {"x": x, "y": y, "z": z, "part": part, "material": material}
    given = {key: value for key, value in place.items() if value}
    wants_table = bool(quantities or given)
    output = output or file.with_name(file.stem + ("-results.csv" if wants_table else ".pvd"))
    require_writable(output, file, ".pvd", ".csv")
    is_table = output.suffix.lower() == ".csv"
    if wants_table and not is_table:
        raise InputError("VTU files hold every quantity; for some alone, give --output a .csv")
    results = results_of(file)
    with working("Exporting"):
        if is_table:
            results.to_csv(output, *quantities or (), every=every, stage=stage, **given)
            written = f"Wrote {output}"
        else:
            files = results.export(output, every=every or "stage", stage=stage)
            count = f"{len(files)} file{'s' * (len(files) > 1)}"
            written = f"Wrote {output}, the index of {count} in {files[0].parent}"
    terminal.say(written)
    terminal.warn(results.warnings)
    exit_if_stopped(results, stage)
