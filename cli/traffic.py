"""`fibrespan traffic`, and what `run` says and draws of traffic."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.errors import InputError
from . import terminal
from .inputs import blaming, exit_if_stopped, results_of
from .outputs import PICTURES, require_writable, save_picture
from .progress import working

if TYPE_CHECKING:
    from ..fem import Envelope, InfluenceLine, Results
    from ..fem.post.traffic.effects import TrafficAnalysis

_LONGEST_NAME = 40  # letters of it in a file's name


def _analysis_of(results: "Results") -> "TrafficAnalysis":
    from ..fem.post.traffic.effects import TrafficAnalysis

    return results.solution.derived(TrafficAnalysis)


def say_traffic(results: "Results", only: str | None = None) -> None:
    """Print the extremes of every traffic and combination that was reached, or `only` of one."""
    from ..fem.output.tables.of_traffic import extremes_table
    from ..fem.post.traffic.envelopes import basis_of
    from ..fem.post.traffic.summary import default_envelopes, reachable

    analysis = _analysis_of(results)
    for name in [analysis.named(only)] if only else reachable(analysis):
        envelopes = default_envelopes(analysis, name)
        title = f"Combination '{name}'"
        if name in analysis.spec.traffic:
            stage = analysis.stages_in(name)[-1]
            title = f"Traffic '{name}' alone, {basis_of(envelopes.every)} stage '{stage}'"
        terminal.say(f"\n{title}", "bold")
        terminal.show(extremes_table(envelopes.every, terminal.number))
        terminal.warn(envelopes.warnings, terminal.say)


def _say_envelope(envelope: "Envelope") -> None:
    from ..fem.output.tables.of_traffic import extremes_table
    from ..fem.post.traffic.envelopes import round_offs

    terminal.show(extremes_table([envelope.data], terminal.number))
    (noise,) = round_offs([envelope.data]).values()
    for label, extreme in (("max", envelope.maximum), ("min", envelope.minimum)):
        for lane in extreme.lanes if abs(extreme.value) > noise else ():
            if lane.vehicle:
                at = f"y = {lane.y:g}, x = {', '.join(map(terminal.number, lane.x))}"
                terminal.say(f"{label}: lane {lane.lane}, {lane.vehicle} at {at}")


def draw_traffic(results: "Results", beside: Path) -> None:
    """Draw the envelopes of each traffic and combination, in files beside this one."""
    from ..fem.post.traffic.summary import reachable

    taken = set[str]()
    for name in reachable(_analysis_of(results)):
        plain = "".join(letter if letter.isalnum() else "_" for letter in name[:_LONGEST_NAME])
        while plain.casefold() in taken:  # "a/b" and "A b" are two names
            plain += "_"
        taken.add(plain.casefold())
        path = beside.with_name(f"{beside.stem}-envelopes-{plain}.png")
        with working("Drawing"):
            save_picture(results.plot("envelopes", name=name), path)
        terminal.say(f"Envelopes drawn in {path}")


def traffic(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A result file, or a model.")],
    quantity: Annotated[
        str | None, typer.Argument(help="A probe, or a quantity such as My. Without it, a summary.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="Of the traffic or the combination.")] = None,
    member: Annotated[str | None, typer.Option(help="Without --x, all along it.")] = None,
    support: Annotated[str | None, typer.Option(help="For a reaction.")] = None,
    tendon: Annotated[str | None, typer.Option(help="For its force or stress.")] = None,
    x: Annotated[str | None, typer.Option("--x", metavar="LENGTH")] = None,
    y: Annotated[str | None, typer.Option("--y", metavar="LENGTH")] = None,
    z: Annotated[str | None, typer.Option("--z", metavar="LENGTH")] = None,
    part: Annotated[str | None, typer.Option(help="One part of a section.")] = None,
    material: Annotated[str | None, typer.Option(help="For the stress in a bar.")] = None,
    side: Annotated[str | None, typer.Option(help="before or after, where a value jumps.")] = None,
    influence: Annotated[
        bool, typer.Option("--influence", help="The influence line, in place of the envelope.")
    ] = False,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .csv, .png, .svg or .pdf.")
    ] = None,
) -> None:
    """Envelopes and influence lines of traffic, as a table, CSV or a plot."""
    from ..fem.post.traffic.summary import reachable

    place: dict[str, Any] = {"member": member, "support": support, "tendon": tendon, "side": side}
    place |= {"x": x, "y": y, "z": z, "part": part, "material": material}
    if quantity is None and (output or influence or any(place.values())):
        raise InputError("name a quantity, as in: fibrespan traffic FILE My --member girder")
    if influence and not output:
        raise InputError("an influence line goes to a file; add --output line.csv, or line.png")
    if output:
        require_writable(output, file, ".csv", *PICTURES)
    results = results_of(file)
    with blaming(file):
        if quantity is None:
            analysis = _analysis_of(results)
            analysis.named(name or next(iter(analysis.names), None))
            say_traffic(results, name)
            terminal.warn(results.warnings)
            if name is None and reachable(analysis) != analysis.names:
                exit_if_stopped(results)
            return
        if influence:
            answer: Envelope | InfluenceLine = results.influence_line(quantity, name=name, **place)
        else:
            answer = results.envelope(quantity, name=name, **place)
            _say_envelope(answer)
        terminal.warn(answer.warnings, terminal.say)
    if output:
        if output.suffix.lower() == ".csv":
            answer.to_csv(output)
        else:
            save_picture(answer.plot(), output)
        terminal.say(f"Written to {output}")
    terminal.warn(results.warnings)
