"""Pictures of envelopes and of influence lines."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError
from ...model.probe import FORCES, TOTALS, Probe
from ...post.traffic.effects import TrafficAnalysis
from ...post.traffic.envelopes import Envelope, basis_of, round_offs
from ...post.traffic.influence_line import InfluenceLine
from ...post.traffic.summary import default_envelopes
from ...results.solution import Solution
from .sheet import Row, in_rows, name_panel, sheet
from .style import GREY, SERIES, TEXT_SIZE, axis_name, number, with_unit


def _owner(probe: Probe) -> str:
    return str(getattr(probe, probe.owner))


def _paint(row: Sequence[Envelope], noise: float, axes: Axes) -> None:
    analysis, probe = row[0].analysis, row[0].probe
    solution = analysis.solution
    unit = solution.spec.units.system.size(units.LENGTH)
    legs = [
        leg for t in analysis.traffic_in(row[0].name) for _, leg in analysis.moving(t).road.legs()
    ]
    on_road = {leg.member: leg for leg in legs if len(row) > 1}
    for envelope, colour in zip(row, cycle(SERIES)):
        x, name = envelope.x, _owner(envelope.probe)
        if name in on_road:
            x = on_road[name].station_of(x * unit) / unit
        low, high = (values * (abs(values) > noise) for values in (envelope.min, envelope.max))
        axes.fill_between(x, low, high, color=colour, alpha=0.15 / len(row), linewidth=0)
        style = {"color": colour, "linewidth": 1.2, "marker": "o" if len(x) < 5 else ""}
        axes.plot(x, high, label=name, **style)  # type: ignore[arg-type]
        axes.plot(x, low, **style)  # type: ignore[arg-type]
    axes.axhline(0.0, color=GREY, linewidth=0.6)
    is_moment = probe.quantity in ("My", "My_total")
    if is_moment:
        axes.invert_yaxis()
    if 1 < len(row) <= len(SERIES):
        place = {"loc": "lower right", "bbox_to_anchor": (1, 0.98), "ncols": 4}
        axes.legend(fontsize=TEXT_SIZE - 1, frameon=False, **place)  # type: ignore[call-overload]
    least, most = min(e.min.min() for e in row), max(e.max.max() for e in row)
    least, most = (v if abs(v) > noise else 0.0 for v in (least, most))
    title = f"{probe.quantity} from {number(least)} to {with_unit(solution, most, probe.dimension)}"
    title += f", {_owner(probe)}" if len(row) == 1 else ""
    title += "; sagging down" if is_moment else ""
    x_name = "x along each member" if len(row) > 1 else "x"
    along = axis_name(solution, "x along the road" if on_road else x_name, units.LENGTH)
    name_panel(axes, title, along, axis_name(solution, probe.quantity, probe.dimension))


def _warned(warnings: Sequence[str]) -> str:
    return "".join(f". Warning: {text}" for text in warnings)


def envelopes_sheet(rows: Sequence[Sequence[Envelope]], warnings: Sequence[str] = ()) -> Figure:
    """Draw a panel for each row of envelopes, which are all of one traffic or combination.

    The caption has the `warnings`, or else those of the first envelope.
    """
    analysis, name = rows[0][0].analysis, rows[0][0].name
    if rows[0][0].probe.support is not None:
        raise InputError("a reaction's envelope is two numbers, and has no plot; use a CSV file")
    caption = f"Envelopes of '{name}'"
    if analysis.traffic_in(name):
        every = [envelope for row in rows for envelope in row]
        caption += f", with traffic {basis_of(every)} stage '{analysis.stages_in(name)[-1]}'"
    if analysis.spec.tendons and any(row[0].probe.quantity in FORCES for row in rows):
        caption += ". Forces are in the section alone, without the tendons"
    if analysis.spec.tendons and any(row[0].probe.quantity in TOTALS for row in rows):
        caption += ". Forces are across the whole cut, with the tendons"
    caption += _warned(warnings or rows[0][0].warnings)
    noises = round_offs(e for row in rows for e in row)
    panels = [partial(_paint, row, noises[row[0].probe.dimension]) for row in rows]
    return sheet(analysis.solution, caption, in_rows(panels, 1, 1.9))


def envelopes(solution: Solution, name: str | None = None) -> Figure:
    """Draw the default envelopes of a traffic or combination."""
    analysis = solution.derived(TrafficAnalysis)
    name = analysis.named(name)
    rows, _, warnings = default_envelopes(analysis, name)
    if not rows:
        raise InputError(f"no member of '{name}' is active in all its stages; ask for one envelope")
    return envelopes_sheet(rows, warnings)


def influence_sheet(line: InfluenceLine) -> Figure:
    """Draw an influence line for each place of the load across the road."""
    analysis, probe, lines = line.analysis, line.places.probe, line.across()
    solution, force = analysis.solution, analysis.spec.units.system.label(units.FORCE)
    title = f"{probe.quantity} of {_owner(probe)}"
    if probe.support is None:
        title += f" at x = {analysis.spec.show_length(line.places.x[0])}"

    def paint(axes: Axes) -> None:
        for (y, values), colour in zip(lines.items(), cycle(SERIES)):
            label = f"y = {with_unit(solution, y, units.LENGTH)}"
            axes.plot(line.x, values, color=colour, label=label)
        axes.axhline(0.0, color=GREY, linewidth=0.6)
        if len(lines) > 1:
            axes.legend(fontsize=TEXT_SIZE, frameon=False)
        along = axis_name(solution, "x of the load along the road", units.LENGTH)
        name_panel(axes, title, along, axis_name(solution, probe.quantity, probe.dimension))

    caption = f"Influence of 1 {force} downwards, after stage '{analysis.stages_in(line.name)[0]}'"
    caption += _warned(line.warnings)
    return sheet(solution, caption, [Row(4.0, [paint])])
