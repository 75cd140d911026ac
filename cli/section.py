"""`fibrespan section`: one cross-section on its own."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import AsJson
from .outputs import PICTURES, require_writable, save_picture
from .progress import working

if TYPE_CHECKING:
    from ..core.units import Units


def _say_properties(summary: Mapping[str, Any], system: "Units") -> None:
    from ..core import units
    from ..fem import Column, DataTable
    from ..fem.post.sections.properties import DIMENSIONS

    rows: list[list[str | float]] = []
    for name, kind in DIMENSIONS.items():
        values = [summary[which][name] for which in ("gross", "transformed")]
        unit = f"{system.length}³" if kind.length == 3 else system.label(kind)
        rows.append([name, *("not stated" if v is None else v for v in values), unit])
    rows.append(["weight", summary["weight"], "", system.label(units.LINE_LOAD)])
    columns = "Property", "Gross", "Transformed", "Unit"
    terminal.show(DataTable("SectionProperties", columns, rows), titled=True)
    tendons = summary["tendons"]
    axes = "yz" if any(tendon["y"] for tendon in tendons.values()) else "z"
    measures = *(Column(axis, system.length) for axis in axes), Column("Force", system.force)
    rows = [
        [name, *(tendon[key] for key in (*axes, "force")), ("unbonded", "bonded")[tendon["bonded"]]]
        for name, tendon in tendons.items()
    ]
    terminal.show(DataTable("Tendons", ("Tendon", *measures, ""), rows), titled=True)


def _say_curves(summary: Mapping[str, Any], system: "Units") -> None:
    from ..fem import Column, DataTable
    from ..fem.post.sections.curves import COLUMNS

    def say_points(title: str, pair: dict[str, Any], names: tuple[str, ...]) -> None:
        measures = (Column(name, system.label(COLUMNS[name])) for name in names)
        rows = (
            (bending, label, *(point[name] for name in names), point["description"])
            for bending, curve in pair.items()
            for label, point in curve["points"].items()
        )
        terminal.show(DataTable(title, ("Bending", "CurvePoint", *measures, ""), rows), titled=True)

    bent, interaction = summary["moment_curvature"] or {}, summary["interaction"] or {}
    moments: tuple[str, ...] = ("M", "My", "Mz") if summary["angle"] else ("My",)
    if not summary["angle"] and any(any(c["Mz"]) for c in (*bent.values(), *interaction.values())):
        moments += ("Mz",)
    if bent:
        force = f"{terminal.number(bent['sagging']['N'][0])} {system.force}"
        say_points(f"Moment-curvature under N = {force}", bent, (*moments, "curvature"))
    say_points("Interaction", interaction, ("N", *moments))
    if bent or interaction:
        acting = f"N and My act at z = {terminal.number(summary['axis'])} {system.length}"
        acting += ", and include the tendons" if summary["tendons"] else ""
        terminal.say(f"\n{acting}. Tension and sagging are positive.")


def section(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A model, its results, or only units, materials and sections."
        ),
    ],
    name: Annotated[
        str | None, typer.Argument(metavar="[SECTION]", help="Its name, if there are several.")
    ] = None,
    member: Annotated[str | None, typer.Option(help="With --x, in place of a name.")] = None,
    x: Annotated[
        str | None,
        typer.Option("--x", metavar="LENGTH", help="A place in a member; brings in its tendons."),
    ] = None,
    stage: Annotated[
        str | None, typer.Option(help="Tendon forces at its end; by default after all losses.")
    ] = None,
    force: Annotated[
        str,
        typer.Option(
            "--N", metavar="FORCE", help="Constant axial force, tension positive: -500 or '-2 MN'."
        ),
    ] = "0",
    axis: Annotated[
        str | None,
        typer.Option(metavar="centroid|top|bottom|HEIGHT", help="Where N acts and My is taken."),
    ] = None,
    angle: Annotated[
        str,
        typer.Option(
            "--angle", metavar="ANGLE", help="Of bending, from the top towards y: '90 deg' is Mz."
        ),
    ] = "0",
    output: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A .png, .svg or .pdf plot, or a .csv. May be repeated."),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(
            metavar="moment-curvature|interaction", help="What --output holds; by default both."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Give a section's properties, moment-curvature and N-M interaction."""
    from ..fem import analyse_section

    if kind and not output:
        raise InputError("--kind chooses what is written; add --output")
    for path in output or ():
        require_writable(path, file, *PICTURES, ".csv")
    with working("Analysing the section"):
        analysis = analyse_section(
            file, name, member=member, x=x, stage=stage, axis=axis, angle=angle
        )
        summary = analysis.summary(force)
        for path in output or ():
            if path.suffix.lower() == ".csv":
                analysis.save(path, kind or "overview", N=force)
            else:
                save_picture(analysis.plot(kind or "overview", N=force), path)
    if as_json:
        terminal.say_json(summary)
    else:
        terminal.say(analysis.cross_section.place, style="bold")
        _say_properties(summary, analysis.cross_section.spec.units.system)
        _say_curves(summary, analysis.cross_section.spec.units.system)
        for path in output or ():
            terminal.say(f"Wrote {path}")
    terminal.warn(summary["warnings"])
