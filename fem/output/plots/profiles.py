"""Precamber, slip and a foundation's pressure along the members, in the model's units."""

from collections.abc import Callable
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
from .diagrams import (
    Strip,
    draw_strips,
    joined,
    label_peaks,
)
from .girders import Girder, girders_of, lone
from .instant import Instant
from .sheet import Panel, in_rows, name_panel, sheet
from .style import GREY, ORANGE, TEXT_SIZE, axis_name

_MOST_MEMBERS = 8
_STILL = 1e-10  # of the structure's extent: round-off


class _Chart:
    def __init__(self, instant: Instant, girder: Girder) -> None:
        self.instant, self.girder = instant, girder

    def among(self, members: list[str]) -> list[str]:
        """Return those of the members that are on this chart."""
        return [name for name in members if name in self.girder.members]

    def curve(self, quantity: str, member: str, part: str | None = None) -> Floats:
        """Return rows of the place and the value, from left to right."""
        instant, x = self.instant, fine_points(self.instant.solution, member)
        values = instant.value(quantity, member=member, part=part, x=x)
        values *= np.abs(values) > _STILL * instant.spec.extent / instant.length_unit
        return self.girder.curve(member, x, values)

    def paint(self, axes: Axes, curves: list[Floats], title: str, quantity: str) -> None:
        """Paint the curves, and keep in view whatever is in the panel already."""
        solution = self.instant.solution
        strips = [Strip.on_chart(run) for run in joined(curves)]
        self.girder.draw_supports(axes, self.instant)
        axes.update_datalim(np.vstack([*curves, *(strip.base for strip in strips)]))
        (left, low), (right, high) = axes.dataLim.get_points()
        beside, above = 0.03 * (right - left), 0.25 * (high - low) or 1.0
        top = high + (2 * above if axes.get_legend() else above)
        axes.set(xlim=(left - beside, right + beside), ylim=(low - above, top))
        draw_strips(axes, strips)
        label_peaks(axes, strips)
        along = axis_name(solution, self.girder.axis, units.LENGTH)
        up = axis_name(solution, quantity, QUANTITIES["member"][quantity].dimension)
        name_panel(axes, title, along, up)


def _panels(
    paint: Callable[[_Chart, Axes], None], instant: Instant, members: list[str], member: str | None
) -> list[Panel]:
    """Return a panel for each girder that has some of the members, and for each other member."""
    girders = girders_of(instant) if members and member is None else []
    girders = [girder for girder in girders if any(name in girder.members for name in members)]
    girders += [lone(name) for name in members if not any(name in g.members for g in girders)]
    return [partial(paint, _Chart(instant, girder)) for girder in girders[:_MOST_MEMBERS]]


def _figure(instant: Instant, members: list[str], panels: list[Panel]) -> Figure:
    caption = f"{instant.caption}."
    if len(panels) == _MOST_MEMBERS < len(members):
        caption += f" These are the first {_MOST_MEMBERS} charts; 'member' picks another."
    return sheet(instant.solution, caption, in_rows(panels, 1, 4.0 if len(panels) == 1 else 1.9))


def _paint_precamber(chart: _Chart, axes: Axes) -> None:
    instant = chart.instant
    built = pieces_built(instant.solution, instant.stage, None)
    pieces = [(name, part) for name, part in built if name in chart.girder.members]
    curves = {name: chart.curve("precamber", name) for name, part in pieces if part is None}
    lines = {}
    for name, part in pieces:
        if part is not None:
            (line,) = axes.plot(*chart.curve("precamber", name, part).T, color=ORANGE)
            lines[f" {part}, from when it is built"] = line
            continue
        total = chart.curve("uz", name) * (1, -1)
        if not np.allclose(total, curves[name], atol=0):
            (line,) = axes.plot(*total.T, "--", color=GREY, linewidth=1)
            lines[" total deflection, reversed"] = line
    if lines:
        axes.legend(
            lines.values(), lines, loc="upper left", ncols=3, fontsize=TEXT_SIZE - 1, frameon=False
        )
    title = f"Precamber, to lie as drawn at the end of stage '{instant.stage}'; "
    title += "the height above that line at which each member begins to act"
    chart.paint(axes, list(curves.values()), title, "precamber")


def _cambered(instant: Instant, member: str | None) -> list[str]:
    """Return the members whose precamber is shown. Those across girders only follow them."""
    if member is not None:
        return [member]
    on_girders = {name for girder in girders_of(instant) for name in girder.members}
    return [name for name in instant.members if name in on_girders] or instant.members


def precamber_panels(instant: Instant, member: str | None = None) -> list[Panel]:
    """Return the charts of precamber."""
    return _panels(_paint_precamber, instant, _cambered(instant, member), member)


def precamber(solution: Solution, stage: str | None = None, member: str | None = None) -> Figure:
    """Plot the precamber with which the structure lies as drawn at the end of a stage."""
    instant = Instant(solution, working_stage(solution) if stage is None else stage)
    instant.require_active(member)
    return _figure(instant, _cambered(instant, member), precamber_panels(instant, member))


def _slipping(instant: Instant, member: str | None) -> list[str]:
    names = (name for name in instant.members if member in (None, name))
    return [n for n in names if (n, instant.spec.slipping_part(n)) in instant.active.parts]


def _paint_slip(chart: _Chart, axes: Axes) -> None:
    instant, members = chart.instant, chart.among(_slipping(chart.instant, None))
    loose = [name for name in members if not instant.spec.is_connected(name, instant.active)]
    since = f"not connected in {', '.join(loose)}" if loose else "since it was connected"
    interfaces = (instant.spec.members[name].interface for name in members)
    parts = ", ".join(dict.fromkeys(f"'{one.part}'" for one in interfaces if one))
    title = f"Slip of {parts}, + towards its member's end; {since}"
    chart.paint(axes, [chart.curve("slip", name) for name in members], title, "slip")


def slip_panels(instant: Instant, member: str | None = None) -> list[Panel]:
    """Return the charts of interface slip; none if no slipping part is active."""
    return _panels(_paint_slip, instant, _slipping(instant, member), member)


def slip(
    solution: Solution, stage: str | None = None, step: int = -1, member: str | None = None
) -> Figure:
    """Plot the interface slip at one step."""
    instant = Instant(solution, stage, step)
    instant.require_active(member)
    if not any(m.interface for name, m in instant.spec.members.items() if member in (None, name)):
        owner = "the model" if member is None else f"member '{member}'"
        raise InputError(f"{owner} has no 'interface', so nothing slips")
    panels = slip_panels(instant, member)
    if not panels:
        when = f"that point of stage '{instant.stage}'"
        raise InputError(f"no slipping part is active at {when}; choose another")
    return _figure(instant, _slipping(instant, member), panels)


def _bedded(instant: Instant, member: str | None) -> list[str]:
    members = instant.spec.members
    return [name for name in instant.members if member in (None, name) and members[name].foundation]


def _paint_pressure(chart: _Chart, axes: Axes) -> None:
    instant = chart.instant
    curves = [  # it jumps where a bed ends, and is often greatest there
        chart.girder.curve(name, instant.x_along(name), instant.force_along("pressure", name))
        for name in chart.among(_bedded(instant, None))
    ]
    chart.paint(axes, curves, "Pressure of the foundation, per length; + pushes", "pressure")


def pressure_panels(instant: Instant, member: str | None = None) -> list[Panel]:
    """Return the charts of a foundation's pressure; none if no active member has one."""
    return _panels(_paint_pressure, instant, _bedded(instant, member), member)


def pressure(
    solution: Solution, stage: str | None = None, step: int = -1, member: str | None = None
) -> Figure:
    """Plot the pressure of the foundations at one step."""
    instant = Instant(solution, stage, step)
    instant.require_active(member)
    panels = pressure_panels(instant, member)
    if not panels:
        owner = "nothing stands" if member is None else f"member '{member}' does not stand"
        raise InputError(f"{owner} on a 'foundation' in stage '{instant.stage}'")
    return _figure(instant, _bedded(instant, member), panels)
