"""The report: its chapters in order, written as one file."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from importlib.metadata import version
from os import PathLike
from pathlib import Path

from ....core import units
from ....core.atomic_write import replacing
from ....core.errors import InputError
from ...post.measured.comparison import Comparison, compare
from ...post.traffic.effects import TrafficAnalysis
from ...post.traffic.envelopes import round_offs
from ...post.traffic.summary import reachable, report
from ...results.solution import Solution
from ..plots import draw
from ..plots.load_deflection import loaded_stages
from ..plots.style import axis_name, number
from ..tables.data_table import Cell, DataTable
from . import checks, summary
from .blocks import Block, Chapter, Heading, Points, Text
from .drawings import sections_sheet
from .equilibrium import balance
from .extremes import Extremes
from .inputs import inputs
from .pictures import picture
from .prestress import prestress
from .rendering import rendered
from .stage_descriptions import contents, programme
from .stages import stages, stages_to_draw

Measured = str | PathLike[str] | Comparison
_SECTIONS_ON_A_SHEET, _MOST_SECTIONS = 9, 36


def _structure(results: Solution) -> Iterator[Block]:
    spec, size = results.spec, results.spec.units.system.size
    yield picture("The structure, with its supports and tendons", partial(draw, results, "model"))
    yield DataTable("What the stages do", *programme(spec))
    members = [member for member in spec.members.values() if member.type != "rigid"]
    used = dict.fromkeys(n for m in members for n in (m.section, *(v.section for v in m.varies)))
    drawn = [name for name in used if any(part.outline for part in spec.sections[name].parts)]
    for first in range(0, min(len(drawn), _MOST_SECTIONS), _SECTIONS_ON_A_SHEET):
        own = {name: spec.sections[name] for name in drawn[first : first + _SECTIONS_ON_A_SHEET]}
        yield picture("Sections", partial(sections_sheet, results, own))
    if len(drawn) > _MOST_SECTIONS:
        yield Text(f"These are the first {_MOST_SECTIONS} of {len(drawn)} sections.", "note")
    kinds = {"area": units.AREA, "centroid z": units.LENGTH, "second moment": units.INERTIA}
    rows: list[list[Cell]] = [
        [
            name + f".{part.name}" * bool(part.name),
            part.material,
            *(value / size(kind) for value, kind in zip(part.moments, kinds.values(), strict=True)),
        ]
        for name in used
        for part in spec.sections[name].parts
    ]
    headings = (axis_name(results, *each) for each in kinds.items())
    yield DataTable(
        "Shapes, without bars, each about its own centroid", ["shape", "material", *headings], rows
    )


def _histories(results: Solution) -> Iterator[Block]:
    spec = results.spec
    if len(results.stages) > 1 + (spec.stages[-1].until == "failure") or results.times()[-1]:
        yield picture("Histories", partial(draw, results, "history"))
    # Loads that came on in one step have only a straight line to show.
    if any(len(set(results.load_factors(name))) > 2 for name in loaded_stages(results)):
        yield picture("Load against deflection", partial(draw, results, "load-deflection"))
    if spec.is_staged:
        yield picture("Precamber", partial(draw, results, "precamber"))


def _failure(results: Solution) -> Iterator[Block]:
    last = results.stages[-1]
    if results.status == "stopped":
        yield Text(f"The analysis stopped before it was asked to: {last.ended}.", "alarm")
    elif results.spec.stages[-1].until == "failure":
        yield Text(
            f"Stage '{last.name}' ended: {last.ended}, at load factor "
            f"{number(last.load_factor, 5)}. Its peak was {number(last.peak_load_factor, 5)}. The "
            "factor scales that stage's loads alone; self-weight and earlier loads stay on."
        )
    else:
        yield Text(
            "No stage loads the structure to failure, so this run does not give its capacity."
        )
    yield summary.event_table(results)
    if not results.events:
        yield Text("No cracking, yielding or other event was found.")
    yield picture(
        "The section that failed, or that has the greatest moment",
        partial(draw, results, "section"),
    )


def _traffic(results: Solution, warnings: list[str]) -> Iterator[Block]:
    """Adds its own to the warnings."""
    spec = results.spec
    for name in (*spec.traffic, *spec.combinations):
        yield Heading(
            f"Traffic '{name}' alone" if name in spec.traffic else f"Combination '{name}'"
        )
        try:
            if name not in reachable(results.derived(TrafficAnalysis)):
                raise InputError("the analysis did not complete the stages that it needs")
            found = report(results.derived(TrafficAnalysis), name)
        except InputError as error:
            warnings.append(f"'{name}' has no envelopes: {error}")
            yield Text(f"It has no envelopes: {error}.", "alarm")
            continue
        warnings += [text for text in found.warnings if text not in warnings]
        rows: list[list[Cell]] = []
        noises = round_offs(found.envelopes())
        for own in found.envelopes():
            probe, noise = own._probe, noises[own._probe.dimension]
            row: list[Cell] = [axis_name(results, own.quantity, probe.dimension)]
            row.append(getattr(probe, probe.owner))
            for end in (own.minimum, own.maximum):
                row += (
                    [end.value, "" if end.x is None else end.x]
                    if abs(end.value) > noise
                    else [0.0, ""]
                )
            rows.append(row)
        x = axis_name(results, "at x", units.LENGTH)
        yield DataTable("Extremes", ["quantity", "of", "least", x, "greatest", x], rows)
        yield picture(f"Envelopes of '{name}'", partial(draw, results, "envelopes", name=name))


def measured_blocks(comparison: Comparison) -> Iterator[Block]:
    yield summary.comparison_table(comparison)
    yield Points("", comparison.notes, "note")
    yield picture(f"Measured in {comparison._name}, and computed", comparison.plot)


def _comparisons(results: Solution, measured: Measured | Sequence[Measured]) -> list[Comparison]:
    given = [measured] if isinstance(measured, str | PathLike | Comparison) else measured
    found = [
        each if isinstance(each, Comparison) else compare(results, Path(each)) for each in given
    ]
    if any(each._results.definition != results.definition for each in found):
        raise InputError(
            "'measured' has a comparison with another model; use these results' `compare`"
        )
    return found


def write_report(
    results: Solution,
    path: Path,
    measured: Measured | Sequence[Measured],
    stage: str | Sequence[str] | None,
) -> list[str]:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: give a file name that ends in .html")
    spec, drawn = results.spec, stages_to_draw(results, stage)
    comparisons, statics, extremes = (
        _comparisons(results, measured),
        balance(results),
        Extremes(results),
    )
    warnings = [*results.warnings, *checks.imbalances(results, statics)]
    warnings += [f"{each._name}: {text}" for each in comparisons for text in each.warnings]
    chapters = {
        "Structure": list(_structure(results)),
        "Inputs": list(inputs(results)),
        "Tendons and losses": list(prestress(results, extremes)),
        "Stages": list(stages(results, extremes, drawn)),
        "Histories": list(_histories(results)),
        "Traffic": list(_traffic(results, warnings)),
        "Failure and events": list(_failure(results)),
        "Measured curves": [block for each in comparisons for block in measured_blocks(each)],
        "Equilibrium": list(checks.equilibrium(results, statics)),
        "What a beam model cannot see": list(checks.limits(spec)),
    }
    opening: list[Block] = [
        *summary.status(results, warnings),
        *[Text("There are no warnings.")] * (not warnings),
    ]
    opening += [checks.verdict(results, statics), DataTable("", ["", ""], contents(spec)[:3])]
    page = rendered(
        "report.html",
        title=spec.title or path.stem,
        byline=f"Analysis report, written by fibrespan {version('fibrespan')} on {date.today()}",
        opening=[*opening, summary.stage_table(results), *summary.probe_tables(results)],
        chapters=[Chapter(title, blocks) for title, blocks in chapters.items() if blocks],
    )
    with replacing(path) as stream:
        stream.write(page.encode(errors="backslashreplace"))
    return warnings
