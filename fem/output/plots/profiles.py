"""Precamber, slip and a foundation's pressure along the members."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ...model.probe import QUANTITIES
from ...results.along import fine_points, pieces_built, working_stage
from ...results.solution import Solution
from .girders import Girder, girders_of, lone
from .instant import Instant
from .sheet import Panel, in_rows, name_panel, sheet
from .strips import Strip, draw_strips, joined, label_peaks
from .style import GREY, ORANGE, TEXT_SIZE, axis_name

_MOST_MEMBERS = 8
_STILL = 1e-10  # of the structure's extent: round-off


class _Chart:
    def __init__(self, instant: Instant, girder: Girder) -> None:
        self.instant, self.girder = instant, girder

    def own(self, members: list[str]) -> list[str]:
        return [name for name in members if name in self.girder.members]

    def curve(self, quantity: str, member: str, part: str | None = None) -> Floats:
        """Rows of the place and the value, from left to right."""
        instant, x = self.instant, fine_points(self.instant.results, member)
        values = instant.value(quantity, member=member, part=part, x=x)
        values *= np.abs(values) > _STILL * instant.spec.extent / instant.length_unit
        return self.girder.curve(member, x, values)

    def paint(self, axes: Axes, curves: list[Floats], title: str, quantity: str) -> None:
        """Whatever is in the panel already is kept in view."""
        results = self.instant.results
        strips = [Strip(run * (1, 0), run[:, 1], np.array([0.0, 1.0])) for run in joined(curves)]
        self.girder.draw_supports(axes, self.instant)
        axes.update_datalim(np.vstack([*curves, *(strip.base for strip in strips)]))
        (left, low), (right, high) = axes.dataLim.get_points()
        beside, above = 0.03 * (right - left), 0.25 * (high - low) or 1.0
        axes.set(xlim=(left - beside, right + beside), ylim=(low - above, high + above))
        draw_strips(axes, strips)
        label_peaks(axes, strips)
        names = (
            (self.girder.axis, units.LENGTH),
            (quantity, QUANTITIES["member"][quantity].dimension),
        )
        name_panel(axes, title, *(axis_name(results, *name) for name in names))


def _charts(instant: Instant, members: list[str], member: str | None) -> list[_Chart]:
    girders = girders_of(instant) if member is None else []
    girders = [girder for girder in girders if any(name in girder.members for name in members)]
    girders += [lone(name) for name in members if not any(name in g.members for g in girders)]
    return [_Chart(instant, girder) for girder in girders[:_MOST_MEMBERS]]


def _of_some(members: list[str], panels: list[Panel]) -> str:
    if len(panels) < _MOST_MEMBERS or len(members) <= _MOST_MEMBERS:
        return ""
    return f" These are the first {_MOST_MEMBERS} charts; 'member' picks another."


def _paint_precamber(chart: _Chart, axes: Axes) -> None:
    instant = chart.instant
    built = pieces_built(instant.results, instant.stage, None)
    pieces = [(name, part) for name, part in built if name in chart.girder.members]
    curves = {name: chart.curve("precamber", name) for name, part in pieces if part is None}
    lines = {}
    for name, part in pieces:
        if part is not None:
            (line,) = axes.plot(*chart.curve("precamber", name, part).T, color=ORANGE)
            lines[f" {part}, from when it is built"] = line
        elif not np.allclose(total := chart.curve("uz", name) * (1, -1), curves[name], atol=0):
            (line,) = axes.plot(*total.T, "--", color=GREY, linewidth=1)
            lines[" total deflection, reversed"] = line
    if lines:
        axes.legend(lines.values(), lines, loc="best", fontsize=TEXT_SIZE - 1)
    title = (
        f"Precamber, to lie as drawn at the end of stage '{instant.stage}'; "
        "the height above that line at which each member begins to act"
    )
    chart.paint(axes, list(curves.values()), title, "precamber")


def _cambered(instant: Instant, member: str | None) -> list[str]:
    """What lies across girders only follows them."""
    if member is not None:
        return [member]
    on_girders = {name for girder in girders_of(instant) for name in girder.members}
    return [name for name in instant.members if name in on_girders] or instant.members


def precamber_panels(instant: Instant, member: str | None = None) -> list[Panel]:
    charts = _charts(instant, _cambered(instant, member), member)
    return [partial(_paint_precamber, chart) for chart in charts]


def precamber(results: Solution, stage: str | None = None, member: str | None = None) -> Figure:
    instant = Instant(results, working_stage(results) if stage is None else stage)
    instant.require_active(member)
    panels = precamber_panels(instant, member)
    caption = f"{instant.caption}.{_of_some(_cambered(instant, member), panels)}"
    return sheet(results, caption, in_rows(panels, 1, 4.0 if len(panels) == 1 else 1.9))


def _slipping(instant: Instant, member: str | None) -> list[str]:
    return [
        name
        for name in instant.members
        if member in (None, name)
        and (name, instant.spec.slipping_part(name)) in instant.active.parts
    ]


def _paint_slip(chart: _Chart, axes: Axes) -> None:
    instant, members = chart.instant, chart.own(_slipping(chart.instant, None))
    loose = [name for name in members if not instant.spec.is_connected(name, instant.active)]
    since = f"not connected in {', '.join(loose)}" if loose else "since it was connected"
    interfaces = (instant.spec.members[name].interface for name in members)
    parts = ", ".join(dict.fromkeys(f"'{each.part}'" for each in interfaces if each))
    title = f"Slip of {parts}, + towards its member's end; {since}"
    chart.paint(axes, [chart.curve("slip", name) for name in members], title, "slip")


def slip_panels(instant: Instant, member: str | None = None) -> list[Panel]:
    members = _slipping(instant, member)
    return [partial(_paint_slip, chart) for chart in _charts(instant, members, member) if members]


def slip(
    results: Solution, stage: str | None = None, step: int = -1, member: str | None = None
) -> Figure:
    instant = Instant(results, stage, step)
    instant.require_active(member)
    if not any(m.interface for name, m in instant.spec.members.items() if member in (None, name)):
        owner = "the model" if member is None else f"member '{member}'"
        raise InputError(f"{owner} has no 'interface', so nothing slips")
    if not (panels := slip_panels(instant, member)):
        raise InputError(
            f"no slipping part stands at that point of stage '{instant.stage}'; choose another"
        )
    caption = f"{instant.caption}.{_of_some(_slipping(instant, member), panels)}"
    return sheet(results, caption, in_rows(panels, 1, 4.0 if len(panels) == 1 else 1.9))


def _bedded(instant: Instant, member: str | None) -> list[str]:
    members = instant.spec.members
    return [name for name in instant.members if member in (None, name) and members[name].foundation]


def _paint_pressure(chart: _Chart, axes: Axes) -> None:
    instant = chart.instant
    curves = [  # it jumps where a bed ends, and is often greatest there
        chart.girder.curve(name, instant.x_along(name), instant.force_along("pressure", name))
        for name in chart.own(_bedded(instant, None))
    ]
    chart.paint(axes, curves, "Pressure of the foundation, per length; + pushes", "pressure")


def pressure_panels(instant: Instant, member: str | None = None) -> list[Panel]:
    members = _bedded(instant, member)
    charts = _charts(instant, members, member) if members else []
    return [partial(_paint_pressure, chart) for chart in charts]


def pressure(
    results: Solution, stage: str | None = None, step: int = -1, member: str | None = None
) -> Figure:
    instant = Instant(results, stage, step)
    instant.require_active(member)
    if not (panels := pressure_panels(instant, member)):
        owner = "nothing stands" if member is None else f"member '{member}' does not stand"
        raise InputError(f"{owner} on a 'foundation' in stage '{instant.stage}'")
    caption = f"{instant.caption}.{_of_some(_bedded(instant, member), panels)}"
    return sheet(results, caption, in_rows(panels, 1, 4.0 if len(panels) == 1 else 1.9))
