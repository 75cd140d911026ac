"""The report, with its chapters in order; and the parts of it that a notebook shows."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from importlib.metadata import version
from pathlib import Path

from ....core import units
from ....core.atomic_write import replacing
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError
from ...model.definition import Definition
from ...post.measured.comparison import Comparison
from ...post.traffic.effects import TrafficAnalysis
from ...post.traffic.summary import default_envelopes, reachable
from ...results.solution import Solution
from ..plots import draw
from ..plots.comparison import comparison_sheet
from ..plots.response_curves import loaded_stages
from ..plots.structure import model as draw_model
from ..plots.style import number
from ..tables import summary
from ..tables.data_table import Cell, Column, DataTable
from ..tables.of_traffic import extremes_table
from . import checks
from .ageing import ageing_chapter
from .blocks import Block, Heading, Points, Text, picture
from .drawings import sections_sheet
from .equilibrium import balance
from .extremes import Extremes
from .inputs import inputs
from .losses import loss_table
from .rendering import notebook_cell, rendered
from .stage_descriptions import contents, programme
from .stages import stages, stages_to_draw

_SECTIONS_ON_A_SHEET, _MOST_SECTIONS = 9, 36
_PROBES_ACROSS, _MOST_MEMBERS_DRAWN = 5, 300


def _status(solution: Solution, warnings: Sequence[str]) -> Iterator[Block]:
    """Yield how the analysis ended, and the warnings."""
    last, asked = solution.stages[-1], solution.spec.stages[len(solution.stages) - 1]
    if solution.status == "stopped":
        missed = len(solution.spec.stages) - len(solution.stages)
        later = f" {missed} later stage{'s were' if missed > 1 else ' was'} not reached."
        yield Text(
            f"The analysis STOPPED in stage '{last.name}': {last.ended}. The values of that stage "
            f"are those of its last converged step.{later if missed else ''}",
            "alarm",
        )
    elif asked.until == "failure":
        peak = number(last.peak_load_factor, 5)
        yield Text(
            f"Failure in stage '{last.name}': {last.ended}. Peak load factor {peak}.", "good"
        )
    else:
        yield Text("Every stage ended as asked.", "good")
    if warnings:
        yield Points(f"{len(warnings)} warning{'s' * (len(warnings) > 1)}", warnings, "warning")


def _stages_and_probes(solution: Solution) -> Iterator[DataTable]:
    yield summary.brief(summary.stage_table(solution), solution.spec)
    probes = summary.probe_table(solution)
    for first in range(1, len(probes.columns), _PROBES_ACROSS):
        some = slice(first, first + _PROBES_ACROSS)
        rows = ([row[0], *row[some]] for row in probes.rows)
        yield DataTable(probes.title, ["stage", *probes.columns[some]], rows)


def _structure(solution: Solution) -> Iterator[Block]:
    spec, size = solution.spec, solution.spec.units.system.size
    yield picture("The structure, with its supports and tendons", partial(draw, solution, "model"))
    yield programme(spec)
    members = [member for member in spec.members.values() if member.type != "rigid"]
    used = dict.fromkeys(n for m in members for n in (m.section, *(v.section for v in m.varies)))
    drawn = [name for name in used if any(part.outline for part in spec.sections[name].parts)]
    for first in range(0, min(len(drawn), _MOST_SECTIONS), _SECTIONS_ON_A_SHEET):
        sections = {
            name: spec.sections[name] for name in drawn[first : first + _SECTIONS_ON_A_SHEET]
        }
        yield picture("Sections", partial(sections_sheet, solution, sections))
    if len(drawn) > _MOST_SECTIONS:
        yield Text(f"These are the first {_MOST_SECTIONS} of {len(drawn)} sections.", "note")
    kinds = {"area": units.AREA, "centroid z": units.LENGTH, "second moment": units.INERTIA}
    rows: list[list[Cell]] = [
        [
            f"{name}.{part.name}" if part.name else name,
            part.material,
            *(value / size(kind) for value, kind in zip(part.moments, kinds.values(), strict=True)),
        ]
        for name in used
        for part in spec.sections[name].parts
    ]
    measures = (Column(name, spec.units.system.label(kind)) for name, kind in kinds.items())
    title = "Shapes, without bars, each about its own centroid"
    yield DataTable(title, ["shape", "material", *measures], rows)


def _tendons(solution: Solution) -> Iterator[Block]:
    """Yield the chapter on the tendons."""
    if not solution.spec.tendons:
        return
    yield summary.jack_table(solution)
    yield loss_table(solution).rounded("%", 1)
    yield picture("Tendon forces after each loss", partial(draw, solution, "tendon"))
    yield picture("Moments of prestress", partial(draw, solution, "prestress"))


def _histories(solution: Solution) -> Iterator[Block]:
    spec = solution.spec
    if len(solution.stages) > 1 + (spec.stages[-1].until == "failure") or solution.times()[-1]:
        yield picture("Histories", partial(draw, solution, "history"))
    # Loads that came on in one step have only a straight line to show.
    if any(len(set(solution.load_factors(name))) > 2 for name in loaded_stages(solution)):
        yield picture("Load against deflection", partial(draw, solution, "load-deflection"))
    if spec.is_staged:
        yield picture("Precamber", partial(draw, solution, "precamber"))


def _failure(solution: Solution) -> Iterator[Block]:
    last = solution.stages[-1]
    if solution.status == "stopped":
        yield Text(f"The analysis stopped before it was asked to: {last.ended}.", "alarm")
    elif solution.spec.stages[-1].until == "failure":
        yield Text(
            f"Stage '{last.name}' ended: {last.ended}, at load factor "
            f"{number(last.load_factor, 5)}. Its peak was {number(last.peak_load_factor, 5)}. The "
            "factor scales that stage's loads alone; self-weight and earlier loads stay on."
        )
    else:
        yield Text(
            "No stage loads the structure to failure, so this run does not give its capacity."
        )
    yield summary.brief(summary.event_table(solution), solution.spec, 4)
    if not solution.events:
        yield Text("No cracking, yielding or other event was found.")
    yield picture(
        "The section that failed, or that has the greatest total moment",
        partial(draw, solution, "section"),
    )


def _traffic(solution: Solution, warnings: list[ModelWarning]) -> Iterator[Block]:
    """Yield the chapter on traffic, and add its warnings to `warnings`."""
    spec = solution.spec
    for name in (*spec.traffic, *spec.combinations):
        yield Heading(
            f"Traffic '{name}' alone" if name in spec.traffic else f"Combination '{name}'"
        )
        try:
            if name not in reachable(solution.derived(TrafficAnalysis)):
                raise InputError("the analysis did not complete the stages that it needs")
            envelopes = default_envelopes(solution.derived(TrafficAnalysis), name)
        except InputError as error:
            warnings.append(ModelWarning("no-envelope", "", f"'{name}' has no envelopes: {error}"))
            yield Text(f"It has no envelopes: {error}.", "alarm")
            continue
        warnings += [warning for warning in envelopes.warnings if warning not in warnings]
        yield extremes_table(envelopes.every, partial(number, digits=5))
        yield picture(f"Envelopes of '{name}'", partial(draw, solution, "envelopes", name=name))


def _measured(comparison: Comparison) -> Iterator[Block]:
    yield summary.comparison_table(comparison).rounded("%", 1)
    yield Points("", comparison.notes, "note")
    title = f"Measured in {comparison.name}, and computed"
    yield picture(title, partial(comparison_sheet, comparison))


def write_report(
    solution: Solution, path: Path, comparisons: list[Comparison], stage: str | Sequence[str] | None
) -> list[ModelWarning]:
    """Write the report as one HTML file, and return the warnings that it opens with."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: give a file name that ends in .html")
    spec = solution.spec
    drawn = stages_to_draw(solution, stage)
    if any(c.solution.definition != solution.definition for c in comparisons):
        raise InputError(
            "'measured' has a comparison with another model; use these results' `compare`"
        )
    statics = balance(solution)
    extremes = Extremes(solution)
    warnings = [*solution.warnings, *summary.omissions(solution)]
    warnings += checks.imbalances(solution, statics)
    warnings += [ModelWarning(w.code, c.name, w) for c in comparisons for w in c.warnings]
    for reason in extremes.left_out:
        warnings.append(ModelWarning("stresses-left-out", "", f"stresses are left out: {reason}"))
    chapters = {
        "Structure": list(_structure(solution)),
        "Inputs": list(inputs(solution)),
        "Tendons and losses": list(_tendons(solution)),
        "Ages, creep and shrinkage": list(ageing_chapter(solution)),
        "Stages": list(stages(solution, extremes, drawn)),
        "Histories": list(_histories(solution)),
        "Traffic": list(_traffic(solution, warnings)),
        "Failure and events": list(_failure(solution)),
        "Measured curves": [block for c in comparisons for block in _measured(c)],
        "Equilibrium": list(checks.equilibrium(solution, statics)),
        "What a beam model cannot see": list(checks.limits(spec)),
    }
    opening = list(_status(solution, warnings))
    if not warnings:
        opening.append(Text("There are no warnings."))
    opening += [checks.verdict(solution, statics), contents(spec, 3), *_stages_and_probes(solution)]
    page = rendered(
        "report.html",
        title=spec.title or path.stem,
        byline=f"Analysis report, written by fibrespan {version('fibrespan')} on {date.today()}",
        opening=opening,
        chapters={title: blocks for title, blocks in chapters.items() if blocks},
    )
    with replacing(path) as stream:
        stream.write(page.encode(errors="backslashreplace"))
    return warnings


def model_html(definition: Definition) -> str:
    """Return what a notebook shows of a model."""
    spec = definition.spec
    blocks: list[Block] = [contents(spec), programme(spec)]
    if len(spec.members) <= _MOST_MEMBERS_DRAWN:
        view = "3d" if spec.is_spatial else None
        blocks.append(picture("The model", partial(draw_model, definition, view)))
    return notebook_cell(spec.title or "Model", blocks)


def results_html(solution: Solution) -> str:
    """Return what a notebook shows of results."""
    events = summary.brief(summary.event_table(solution), solution.spec, 4)
    warnings = *solution.warnings, *summary.omissions(solution)
    blocks = *_status(solution, warnings), *_stages_and_probes(solution), events
    return notebook_cell(solution.spec.title or "Results", blocks)


def comparison_html(comparison: Comparison) -> str:
    """Return what a notebook shows of a comparison."""
    warnings = [Points("Warnings", comparison.warnings, "warning")] if comparison.warnings else []
    return notebook_cell("Measured and computed", (*warnings, *_measured(comparison)))
