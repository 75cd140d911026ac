"""`fibrespan loads`: prestress as external loads."""

from dataclasses import asdict, astuple
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.errors import InputError
from . import terminal
from .exits import STOPPED
from .inputs import ResultsOrModel, results_of
from .outputs import require_writable
from .progress import working

if TYPE_CHECKING:
    from ..core.units import Units
    from ..fem.post.prestress.methods import PrestressMethods, SectionForces

_METHODS = {
    "A": "internal force, first order",
    "B": "internal force, second order",
    "C": "internal force, small angles",
    "D": "external loads, first order",
    "E": "external loads, second order",
}


def _show(methods: "PrestressMethods", system: "Units", about: str) -> None:
    from ..core import units
    from ..fem import Column, DataTable

    parts = [asdict(forces) for forces in methods.components["D"].values()]
    kinds = {name: units.FORCE if name[0] in "NV" else units.MOMENT for name in parts[0]}
    columns = [Column(name, system.label(kind)) for name, kind in kinds.items()]
    # Below these is the solver's round-off, which would only clutter the table.
    least = [
        1e-6 * max(abs(forces[name]) for forces in parts for name in kinds if kinds[name] == kind)
        for kind in kinds.values()
    ]

    def row(name: str, forces: "SectionForces") -> list[str | float]:
        pairs = zip(astuple(forces), least, strict=True)
        return [name, *(value if abs(value) > noise else 0.0 for value, noise in pairs)]

    rows = (row(f"{key}  {_METHODS[key]}", forces) for key, forces in methods.methods.items())
    terminal.show(DataTable("", ["Method", *columns], rows))
    for method, components in methods.components.items():
        title = f"Components by method {method}, with moments about the {about}"
        rows = (row(*item) for item in components.items())
        terminal.show(DataTable(title, ["Component", *columns], rows), titled=True)


def loads(
    file: ResultsOrModel,
    output: Annotated[
        Path | None, typer.Option(metavar="CSV", help="By default NAME-loads.csv, beside the file.")
    ] = None,
    tendon: Annotated[str | None, typer.Option(help="One tendon; by default all.")] = None,
    stage: Annotated[
        str | None, typer.Option(help="Take the forces at its end; by default the last.")
    ] = None,
    divisions: Annotated[
        int | None, typer.Option(help="Equal lengths of each tendon; by default the mesh's.")
    ] = None,
    member: Annotated[str | None, typer.Option(help="The member of a section.")] = None,
    x: Annotated[
        str | None,
        typer.Option("--x", metavar="LENGTH", help="Print the five methods at this section."),
    ] = None,
    side: Annotated[
        str | None, typer.Option(metavar="before|after", help="Of a kink or support at x.")
    ] = None,
    about: Annotated[
        str | None,
        typer.Option(metavar="axis|anchor", help="The level of the components' moments."),
    ] = None,
) -> None:
    """Write the tendons' anchor, friction and bearing forces as CSV."""
    output = output or file.parent / f"{file.stem}-loads.csv"
    require_writable(output, file, ".csv")
    if x is None and (member or side or about):
        raise InputError("--member, --side and --about describe a section; add --x")
    results = results_of(file)
    spec = results.solution.spec
    equivalent = results.equivalent_loads(tendon, stage=stage, divisions=divisions)
    warnings = equivalent.warnings
    if x is not None:
        if member is None and len(spec.members) > 1:
            raise InputError(f"--x needs --member; choose from: {', '.join(spec.members)}")
        member = member or next(iter(spec.members))
        about = about or "axis"
        with working("Solving the frame for each component"):
            methods = results.prestress_methods(
                tendon, member=member, x=x, side=side, stage=stage, about=about
            )
        terminal.say(f"Prestress in {member} at x = {x}")
        _show(methods, spec.units.system, about)
        terminal.say()
        warnings = methods.warnings  # those of the loads, and any of the methods
    equivalent.save(output)
    count = len(equivalent.forces)
    terminal.say(f"Wrote {output}: {count} forces, at the end of stage '{equivalent.stage}'")
    terminal.warn([*results.warnings, *warnings])
    if results.status == "stopped" and equivalent.stage == results.stages[-1].name:
        raise typer.Exit(STOPPED)
