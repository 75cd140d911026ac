"""`fibrespan traffic`, and what `run` says and draws of traffic."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core import units
from ..core.errors import InputError
from . import terminal
from .inputs import blaming, results_of
from .outputs import require_suffix, require_writable, save_picture
from .progress import working

if TYPE_CHECKING:
    from ..fem import Results
    from ..fem.post.traffic.effects import TrafficAnalysis
    from ..fem.post.traffic.envelopes import Envelope, Extreme
    from ..fem.post.traffic.influence_line import InfluenceLine

_PICTURES = ".png", ".svg", ".pdf"
_LONGEST_NAME = 40  # letters of it in a file's name


def _analysis_of(results: "Results") -> "TrafficAnalysis":
    from ..fem.post.traffic.effects import TrafficAnalysis

    return results.solution.derived(TrafficAnalysis)


def _shown(value: float, noise: float) -> float:
    return value if abs(value) > noise else 0.0


def _beside(own: "Envelope", extreme: "Extreme") -> str:
    """The shear that goes with a moment, or the moment that goes with anything else."""
    other = "Vz" if own.quantity == "My" else "My"
    if other not in extreme.coincident:
        return ""
    noise = 1e-7 * abs(extreme.value)
    pair = (terminal.number(_shown(value, noise)) for value in extreme.coincident[other])
    return f"{other} {' / '.join(dict.fromkeys(pair))}"


def _say_extremes(results: "Results", envelopes: "list[Envelope]") -> None:
    from ..fem.post.traffic.envelopes import round_offs
    from .summary import _headed

    rows: list[tuple[str | float, ...]] = []
    noises = round_offs(envelopes)
    for own in envelopes:
        probe = own._probe
        row: list[str | float] = [_headed(results.solution.spec, own.quantity, probe.dimension)]
        row.append(getattr(probe, probe.owner))
        for extreme in (own.maximum, own.minimum):
            value = _shown(extreme.value, noises[probe.dimension])
            row += [value, "" if extreme.x is None or not value else extreme.x]
            row.append(_beside(own, extreme) if value else "")
        rows.append(tuple(row))
    x = _headed(results.solution.spec, "at x", units.LENGTH)
    terminal.say_table(("", "", "max", x, "with", "min", x, "with"), rows)


def say_traffic(results: "Results", only: str | None = None) -> None:
    from ..fem.post.traffic.summary import reachable, report
    from .summary import say_warnings

    study = _analysis_of(results)
    for name in [study.named(only)] if only else reachable(study):
        stage, own = study.stages_in(name)[-1], report(study, name)
        alone = f"Traffic '{name}' alone, linear about the end of stage '{stage}'"
        terminal.say(
            f"\n{alone}" if name in study.spec.traffic else f"\nCombination '{name}'", "bold"
        )
        _say_extremes(results, list(own.envelopes()))
        say_warnings(own.warnings)


def draw_traffic(results: "Results", beside: Path) -> None:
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
    from ..fem.post.traffic.envelopes import round_offs
    from ..fem.post.traffic.summary import reachable
    from .summary import exit_if_stopped, say_warnings

    place = {"member": member, "support": support, "tendon": tendon, "x": x, "y": y, "z": z}
    place |= {"part": part, "material": material, "side": side}
    if quantity is None and (output or influence or any(place.values())):
        raise InputError("name a quantity, as in: fibrespan traffic FILE My --member girder")
    if influence and not output:
        raise InputError("an influence line goes to a file; add --output line.csv, or line.png")
    if output:
        require_suffix(output, ".csv", *_PICTURES)
        require_writable(output, file)
    results = results_of(file)
    with blaming(file):
        if quantity is None:
            _analysis_of(results).named(name or next(iter(_analysis_of(results).names), None))
            say_traffic(results, name)
            say_warnings(results.warnings, terminal.note)
            if name is None and reachable(_analysis_of(results)) != _analysis_of(results).names:
                exit_if_stopped(results)
            return
        if influence:
            found: Envelope | InfluenceLine = results.influence_line(quantity, name=name, **place)
        else:
            found = own = results.envelope(quantity, name=name, **place)
            _say_extremes(results, [own])
            (noise,) = round_offs([own]).values()
            for label, extreme in (("max", own.maximum), ("min", own.minimum)):
                lanes = extreme.lanes if _shown(extreme.value, noise) else []
                for lane in (lane for lane in lanes if lane.vehicle):
                    at = ", ".join(map(terminal.number, lane.x))
                    terminal.say(
                        f"{label}: lane {lane.lane}, {lane.vehicle} at y = {lane.y:g}, x = {at}"
                    )
        say_warnings(found.warnings)
    if output:
        found.to_csv(output) if output.suffix.lower() == ".csv" else save_picture(
            found.plot(), output
        )
        terminal.say(f"Written to {output}")
    say_warnings(results.warnings, terminal.note)
