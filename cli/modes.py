"""`fibrespan modes`: natural frequencies, or buckling factors."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import blaming, results_of
from .outputs import require_suffix, require_writable, save_picture
from .progress import working


def _shares(given: list[str]) -> dict[str, float]:
    shares = {}
    for each in given:
        name, _, share = each.rpartition("=") if "=" in each else (each, "", "1")
        try:
            shares[name] = float(share)
        except ValueError:
            raise InputError(f"--mass: write NAME or NAME=0.3, not '{each}'") from None
    return shares


def _say_frequencies(summary: dict[str, Any], axes: str) -> None:
    mass = terminal.number(summary["mass"] / 1000)
    terminal.say(f"Natural modes after stage '{summary['stage']}', with a mass of {mass} t", "bold")
    rows = [
        (
            *(each["mode"], each["frequency"], 1 / each["frequency"]),
            *(round(100 * each["mass_shares"]["xyz".index(axis)], 1) for axis in axes),
            each["kind"],
        )
        for each in summary["modes"]
    ]
    shares = (f"mass in {axis} [%]" for axis in axes)
    terminal.say_table(("mode", "frequency [Hz]", "period [s]", *shares, "kind"), rows)


def _say_factors(summary: dict[str, Any], loads: list[str] | None) -> None:
    on = ", ".join(f"'{name}'" for name in loads) if loads else "the weight and all loads"
    terminal.say(f"Buckling after stage '{summary['stage']}', by a factor on {on}", "bold")
    if rows := [(each["mode"], each["factor"], each["kind"]) for each in summary["modes"]]:
        terminal.say_table(("mode", "factor", "kind"), rows)


def modes(
    file: Annotated[Path, typer.Argument(metavar="RESULTS_OR_MODEL")],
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
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the shapes: a .png, .svg or .pdf.")
    ] = None,
    view: Annotated[str | None, typer.Option(help="Of the drawing: 3d, plan or elevation.")] = None,
) -> None:
    """Find natural frequencies or buckling factors."""
    from .summary import say_warnings

    if mass if buckling else load:
        raise InputError("--mass is for frequencies, and --load for --buckling; remove one")
    if view and output is None:
        raise InputError("--view is of the drawing; add --output")
    if output is not None:
        require_suffix(output, ".png", ".svg", ".pdf")
        require_writable(output, file)
    shares, results = _shares(mass) if mass else None, results_of(file)
    options: dict[str, Any] = {"stage": stage} | ({} if count is None else {"count": count})
    with blaming(file), working("Finding modes"):
        found = (
            results.buckling(loads=load or None, **options)
            if buckling
            else results.vibration(masses=shares, **options)
        )
        if output is not None and found.kinds:
            save_picture(found.plot(view), output)
    summary = found.summary()
    summary["warnings"] += results.warnings
    if as_json:
        terminal.say_json(summary)
        return
    if buckling:
        _say_factors(summary, load)
    else:
        _say_frequencies(summary, "xyz" if results.solution.spec.is_spatial else "xz")
    if output is not None and found.kinds:
        terminal.say(f"Plot written to {output}")
    say_warnings(summary["warnings"], terminal.note)
