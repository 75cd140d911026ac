"""One sheet of the panels that say most about this model."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from ....core.errors import InputError
from ...results.along import working_stage
from ...results.solution import Solution
from ..tables.summary import unread_probes, unread_tendons
from .diagrams import governing_diagrams
from .geometry import Pose, is_girder, views_of
from .instant import Instant
from .profiles import precamber_panels, pressure_panels, slip_panels
from .response_curves import History, loaded_stages, paint_load_deflection, stages_up_to
from .section import SectionView, critical_place
from .sheet import Panel, in_rows, sheet
from .structure import elevation_rows, paint_deformed, view_rows
from .tendon import paint_losses, paint_present_forces

_MOST_HISTORIES, _MOST_PROFILES = 4, 2


def _charts(instant: Instant, is_end: bool, probe: str | None) -> list[Panel]:
    solution, spec = instant.solution, instant.spec
    charts: list[Panel] = []
    has_days = bool(solution.times(instant.stage)[-1])
    if has_days:
        probes = list(solution.stages[-1].probes)[:_MOST_HISTORIES] if probe is None else [probe]
        charts += History(solution, stages_up_to(solution, instant.stage)).panels(probes)
    # Loads that came on in one step have only a straight line to show.
    steps = len(np.unique(solution.load_factors(instant.stage)))
    has_path = instant.stage in loaded_stages(solution) and steps > 2
    if has_path or (probe is not None and not has_days):
        charts.append(partial(paint_load_deflection, solution, instant.stage, probe))
    if unread_tendons(solution):
        return charts
    if len(spec.tendons) == 1 and is_end:
        charts.append(partial(paint_losses, solution, next(iter(spec.tendons))))
    elif instant.tendons:
        charts.append(partial(paint_present_forces, instant))
    return charts


def overview(solution: Solution, stage: str | None = None, probe: str | None = None) -> Figure:
    """Plot the panels that say most about this model, at the end of a stage."""
    instant, spec = Instant(solution, stage), solution.spec
    instant.require_active(None)
    profiles = (slip_panels(instant) + pressure_panels(instant))[:_MOST_PROFILES]
    if spec.is_staged and is_girder(spec) and stage is None:
        profiles += precamber_panels(Instant(solution, working_stage(solution)))
    rows = in_rows(_charts(instant, stage is None, probe), 2, 2.8)
    view, shape = views_of(spec)[0], partial(paint_deformed, Pose(instant))
    diagrams = governing_diagrams(instant)
    if spec.is_spatial:
        (row,) = view_rows(instant, [view], shape)
        rows += [row._replace(height=min(row.height, 4.0)), *diagrams.rows()]
    else:
        rows += elevation_rows(spec, [partial(shape, view), *diagrams.panels()])
    rows += in_rows(profiles, 1, 1.7)
    left_out = {}
    if unread_tendons(solution):
        left_out["the tendon forces"] = next(iter(unread_tendons(solution).values()))
    if solution.times(instant.stage)[-1] and probe is None:
        left_out |= {f"probe '{name}'": why for name, why in unread_probes(solution).items()}
    try:
        member, x = critical_place(instant)
        if spec.heights[member].top:
            for name in spec.section_of(member).material_names:
                spec.materials[name].kernel()  # a user's law may be missing from opened results
            rows += SectionView(instant, member, x).rows(2.1)[:1]
    except InputError as error:
        left_out["the section"] = str(error)
    caption = instant.caption
    if left_out:
        caption += (
            f". This plot has left out {', '.join(left_out)}: {next(iter(left_out.values()))}"
        )
    return sheet(solution, caption, rows)
