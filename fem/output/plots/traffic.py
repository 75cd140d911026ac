"""Pictures of envelopes and of influence lines."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError
from ...model.probe import FORCES, Probe
from ...post.traffic.effects import TrafficAnalysis
from ...post.traffic.envelopes import Envelope, round_offs
from ...post.traffic.influence_line import InfluenceLine
from ...post.traffic.summary import report
from ...results.solution import Solution
from .sheet import Row, in_rows, name_panel, sheet
from .style import GREY, SERIES, TEXT_SIZE, axis_name, number, with_unit


def _owner(probe: Probe) -> str:
    return str(getattr(probe, probe.owner))


def _paint(study: TrafficAnalysis, row: Sequence[Envelope], noise: float, axes: Axes) -> None:
    results, probe = study.results, row[0]._probe
    legs = [leg for t in study.traffic_in(row[0].name) for _, leg in study.moving(t).road.legs()]
    on_road = {leg.member: leg for leg in legs if len(row) > 1}
    for own, colour in zip(row, cycle(SERIES)):
        x, name = own.x, _owner(own._probe)
        if name in on_road:
            x = on_road[name].station_of(x * own._length) / own._length
        low, high = (values * (abs(values) > noise) for values in (own.min, own.max))
        axes.fill_between(x, low, high, color=colour, alpha=0.15 / len(row), linewidth=0)
        style = {"color": colour, "linewidth": 1.2, "marker": "o" * (len(x) < 5)}
        axes.plot(x, high, label=name, **style)  # type: ignore[arg-type]
        axes.plot(x, low, **style)  # type: ignore[arg-type]
    axes.axhline(0.0, color=GREY, linewidth=0.6)
    if probe.quantity == "My":
        axes.invert_yaxis()
    if 1 < len(row) <= len(SERIES):
        place = {"loc": "lower right", "bbox_to_anchor": (1, 0.98), "ncols": 4}
        axes.legend(fontsize=TEXT_SIZE - 1, frameon=False, **place)  # type: ignore[call-overload]
    least, most = min(each.min.min() for each in row), max(each.max.max() for each in row)
    least, most = (v if abs(v) > noise else 0.0 for v in (least, most))
    title = f"{probe.quantity} from {number(least)} to {with_unit(results, most, probe.dimension)}"
    title += f", {_owner(probe)}" * (len(row) == 1) + "; sagging down" * (probe.quantity == "My")
    own_x = "x" + " along each member" * (len(row) > 1)
    along = axis_name(results, "x along the road" if on_road else own_x, units.LENGTH)
    name_panel(axes, title, along, axis_name(results, probe.quantity, probe.dimension))


def _warned(warnings: Sequence[str]) -> str:
    return "".join(f". Warning: {text}" for text in warnings)


def envelopes_sheet(
    study: TrafficAnalysis, name: str, rows: Sequence[Sequence[Envelope]]
) -> Figure:
    if rows[0][0]._probe.support is not None:
        raise InputError("a reaction's envelope is two numbers, and has no plot; use a CSV file")
    caption = f"Envelopes of '{name}'"
    if study.traffic_in(name):
        caption += f", with traffic linear about the end of stage '{study.stages_in(name)[-1]}'"
    if study.spec.tendons and any(row[0].quantity in FORCES for row in rows):
        caption += ". Forces are in the section alone, without the tendons"
    caption += _warned(rows[0][0].warnings)
    noises = round_offs(each for row in rows for each in row)
    panels = [partial(_paint, study, row, noises[row[0]._probe.dimension]) for row in rows]
    return sheet(study.results, caption, in_rows(panels, 1, 1.9))


def envelopes(results: Solution, name: str | None = None) -> Figure:
    study = results.derived(TrafficAnalysis)
    name = study.named(name)
    if not (rows := report(study, name).members):
        raise InputError(f"no member of '{name}' stands in all its stages; ask for one envelope")
    return envelopes_sheet(study, name, rows)


def influence_sheet(line: InfluenceLine) -> Figure:
    study, probe, lines = line._study, line._places.probe, line._across()
    results, force = study.results, study.spec.units.system.label(units.FORCE)
    title = f"{probe.quantity} of {_owner(probe)}"
    if probe.support is None:
        title += f" at x = {study.spec.show_length(line._places.x[0])}"

    def paint(axes: Axes) -> None:
        for (y, values), colour in zip(lines.items(), cycle(SERIES)):
            axes.plot(
                line.x, values, color=colour, label=f"y = {with_unit(results, y, units.LENGTH)}"
            )
        axes.axhline(0.0, color=GREY, linewidth=0.6)
        if len(lines) > 1:
            axes.legend(fontsize=TEXT_SIZE, frameon=False)
        along = axis_name(results, "x of the load along the road", units.LENGTH)
        name_panel(axes, title, along, axis_name(results, probe.quantity, probe.dimension))

    caption = f"Influence of 1 {force} downwards, after stage '{study.stages_in(line.name)[0]}'"
    caption += _warned(line.warnings)
    return sheet(results, caption, [Row(4.0, [paint])])
