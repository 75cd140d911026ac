"""`fibrespan plot`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .outputs import PICTURES, require_writable, save_picture
from .progress import working


def plot(
    file: Annotated[
        Path,
        typer.Argument(metavar="RESULTS_OR_MODEL", help="The .h5 file of `run`, or a model file."),
    ],
    kind: Annotated[
        str | None,
        typer.Argument(
            metavar="KIND",
            help="overview, model, load-deflection, history, deformed, forces, section, tendon, "
            "prestress, precamber, slip, pressure or envelopes.",
        ),
    ] = None,
    stage: Annotated[str | None, typer.Option(help="By default, the last.")] = None,
    step: Annotated[
        int | None, typer.Option(help="Of the stage if given, else of the whole analysis.")
    ] = None,
    member: Annotated[str | None, typer.Option(help="One member alone.")] = None,
    part: Annotated[str | None, typer.Option(help="The forces in one part of a section.")] = None,
    section_alone: Annotated[
        bool,
        typer.Option("--section-alone", help="The forces without the tendons, not the totals."),
    ] = False,
    x: Annotated[
        str | None,
        typer.Option("--x", metavar="LENGTH", help="A section's place: 2600 or '2.6 m'."),
    ] = None,
    tendon: Annotated[str | None, typer.Option(help="One tendon alone.")] = None,
    probe: Annotated[str | None, typer.Option(help="What to plot against load or days.")] = None,
    name: Annotated[str | None, typer.Option(help="The traffic or combination to draw.")] = None,
    magnification: Annotated[float | None, typer.Option(help="Of displacements.")] = None,
    view: Annotated[
        str | None, typer.Option(help="3d, plan or elevation; for forces, developed too.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A .png, .svg or .pdf. By default, beside the results."),
    ] = None,
) -> None:
    """Draw a plot from a result file, or draw a model without analysing it."""
    from ..fem import read_model, read_results

    is_model = file.suffix.lower() in (".toml", ".json")
    kind = kind or ("model" if is_model else "overview")
    options: dict[str, Any] = {"stage": stage, "step": step, "member": member, "part": part, "x": x}
    options |= {"tendon": tendon, "probe": probe, "name": name, "magnification": magnification}
    options["section_alone"] = section_alone or None
    if is_model and (kind != "model" or any(value is not None for value in options.values())):
        raise InputError(
            f"{file}: this is a model, and only the 'model' plot with its --view needs no results; "
            f"first `fibrespan run {file}`, then `fibrespan plot {file.with_suffix('.h5')}`"
        )
    draw = read_model(file).plot if is_model else partial(read_results(file).plot, kind, **options)
    with working("Drawing"):
        figure = draw(view=view)
        ending = ".png" if kind == "overview" else f"-{kind}.png"
        output = output or file.with_name(file.stem + ending)
        require_writable(output, file, *PICTURES)
        save_picture(figure, output)
    terminal.say(f"Plot written to {output}")
