"""`fibrespan modes`: natural frequencies, or buckling factors."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import AsJson, ResultsOrModel, blaming, results_of
from .outputs import PICTURES, require_writable, save_picture
from .progress import working


def _shares(given: list[str]) -> dict[str, float]:
    shares = {}
    for option in given:
        name, _, share = option.rpartition("=") if "=" in option else (option, "", "1")
        try:
            shares[name] = float(share)
        except ValueError:
            raise InputError(f"--mass: write NAME or NAME=0.3, not '{option}'") from None
    return shares


def modes(
    file: ResultsOrModel,
    buckling: Annotated[
        bool, typer.Option("--buckling", help="Buckling factors, in place of frequencies.")
    ] = False,
    count: Annotated[int | None, typer.Option(help="By default 6; for buckling, 3.")] = None,
    stage: Annotated[
        str | None, typer.Option(help="By default, the last that does not go to failure.")
    ] = None,
    mass: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME[=SHARE]", help="A load or a stage whose weight also vibrates."),
    ] = None,
    load: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A load or a stage to multiply; by default, all."),
    ] = None,
    as_json: AsJson = False,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the shapes: a .png, .svg or .pdf.")
    ] = None,
    view: Annotated[str | None, typer.Option(help="Of the drawing: 3d, plan or elevation.")] = None,
) -> None:
    """Find natural frequencies or buckling factors."""
    if mass if buckling else load:
        raise InputError("--mass is for frequencies, and --load for --buckling; remove one")
    if view and output is None:
        raise InputError("--view is of the drawing; add --output")
    if output is not None:
        require_writable(output, file, *PICTURES)
    shares = _shares(mass) if mass else None
    results = results_of(file)
    options: dict[str, Any] = {"stage": stage} | ({} if count is None else {"count": count})
    with blaming(file), working("Finding modes"):
        answer = (
            results.buckling(loads=load or None, **options)
            if buckling
            else results.vibration(masses=shares, **options)
        )
        if output is not None and answer.kinds:
            save_picture(answer.plot(view), output)
    summary = answer.summary()
    summary["warnings"] += results.warnings
    if as_json:
        terminal.say_json(summary)
        return
    if buckling:
        on = ", ".join(f"'{name}'" for name in load) if load else "the weight and all loads"
        detail = f"by a factor on {on}"
    else:
        detail = f"with a mass of {terminal.number(summary['mass'] / 1000)} t"
    table = answer.table()
    terminal.say(f"{table.title}, {detail}", "bold")
    terminal.show(table.rounded("%", 1))
    if output is not None and answer.kinds:
        terminal.say(f"Plot written to {output}")
    terminal.warn(summary["warnings"])
