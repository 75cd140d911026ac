"""The force along tendons, and where they run in a spatial model."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ....core.rotations import into
from ...model.route import Route
from ...results.solution import Solution
from .geometry import PLAN, Layout, Pose, View, is_girder
from .instant import Instant
from .sheet import Row, in_rows, inches, name_panel, sheet, shortened
from .structure import faces_at, paint_structure, view_rows
from .style import GREY, PALE, SERIES, TEXT_SIZE, axis_name, number

TENDON_X = "x along the tendon's members"


def offsets_along(route: Route) -> tuple[Floats, Floats]:
    """Return points along a tendon: their x, and their z and y from the axis.

    An external tendon cuts across a curve.
    """
    x = np.union1d(route.stations, np.linspace(route.stations[0], route.stations[-1], 200))
    if not route.tendon.is_external:
        return x, route.offsets(x)
    offsets = []
    for one, after in zip(x, np.searchsorted(route.stations[1:-1], x) + 1, strict=True):
        name, along = route.locate(one)
        axes = route.members[name].axes(along)
        ends = into(axes, route.corners[after - 1 : after + 1])
        start, end = ends - into(axes, route.members[name].position(along))
        offsets.append((start - (end - start) * start[0] / (end[0] - start[0]))[:0:-1])
    return x, np.round(offsets, 6)  # or a level line would show its round-off


def _paint_offsets(layout: Layout, column: int, axes: Axes) -> None:
    unit, lines = layout.length_unit, []
    routes = [layout.spec.routes[name] for name in layout.tendons]
    for route, colour in zip(routes, SERIES, strict=False):
        x, offsets = offsets_along(route)
        lines += axes.plot(x / unit, offsets[:, column] / unit, color=colour, gid="course")
    if column == 0 and len({route.tendon.member for route in routes}) == 1:
        for name, start in routes[0].starts.items():
            x = layout.x_along(name)
            for bottom, top in faces_at(layout, name, x):
                axes.fill_between(start / unit + x, bottom, top, color=PALE, linewidth=0)
    if column == 1 and len(routes) > 1:
        names = [f" {shortened(name, 1.1)}" for name in layout.tendons]
        axes.margins(y=0.35)
        axes.legend(lines, names, loc="upper left", ncols=8, fontsize=TEXT_SIZE - 1, frameon=False)
    axes.grid(alpha=0.25)
    title = "Offset from the axis, to the left" if column else "Height above the axis"
    lengths = (axis_name(layout.model, name, units.LENGTH) for name in (TENDON_X, "zy"[column]))
    name_panel(axes, f"{title}, developed, before loading", *lengths)


def course_rows(layout: Layout) -> list[Row]:
    """Return the rows that show where the tendons of a spatial model run."""

    def paint_plan(view: View, axes: Axes) -> None:
        paint_structure(axes, Pose(layout), view, "Tendons in plan")

    rows = view_rows(layout, [PLAN], paint_plan)
    rows = [row._replace(height=min(row.height, 3.5)) for row in rows]
    return rows + [Row(1.5, [partial(_paint_offsets, layout, column)]) for column in (0, 1)]


_MOST_TENDONS = 8
_LEAST_RANGE = 0.02  # of the force, so that a level line does not show its round-off


def _range_of(force: Floats) -> str:
    return " to ".join(dict.fromkeys((number(force.min()), number(force.max()))))


def _paint_curves(
    axes: Axes, solution: Solution, title: str, curves: dict[str, tuple[Floats, Floats]], along: str
) -> None:
    names = list(curves)
    if len(names) > len(SERIES):
        title += f" (the first and last {len(SERIES) // 2} of {len(names)})"
        del names[len(SERIES) // 2 : -len(SERIES) // 2]
    along = axis_name(solution, along, units.LENGTH)
    name_panel(axes, title, along, axis_name(solution, "force", units.FORCE))
    if not names:
        axes.text(0.5, 0.5, "never stressed", ha="center", color=GREY, transform=axes.transAxes)
        return
    width, height = inches(axes)
    lines, labels = [], []
    # Earlier lines are wider, so that they still show where later ones lie on them.
    widths = np.linspace(3.2, 1.2, len(names))
    for name, colour, thickness in zip(names, SERIES, widths, strict=False):
        lines += axes.plot(*curves[name], color=colour, linewidth=thickness)
        labels.append(f" {shortened(name, 0.6 * width)} ({_range_of(curves[name][1])})")
    axes.legend(lines, labels, loc="lower left", fontsize=TEXT_SIZE - 1, labelspacing=0.3)
    every = np.concatenate([curves[name][1] for name in names])
    spread = max(np.ptp(every), _LEAST_RANGE * every.max()) or 1.0
    legend_share = (0.25 + 0.155 * len(names)) / height
    top = (every.max() + every.min()) / 2 + 0.58 * spread
    axes.set_ylim(top - 1.12 * spread / (1 - legend_share), top)
    axes.grid(alpha=0.25)


def paint_losses(solution: Solution, name: str, axes: Axes) -> None:
    """Paint a tendon's force after each thing that changed it."""
    losses = solution.losses(name)
    curves = {label: (losses.x, force) for label, force in losses.forces.items()}
    _paint_curves(axes, solution, f"Force along tendon '{name}'", curves, TENDON_X)


def paint_present_forces(instant: Instant, axes: Axes) -> None:
    """Paint the force in every active tendon at one step."""
    curves = {}
    is_global = is_girder(instant.spec)
    for name in instant.tendons:
        x = instant.solution.losses(name).x.reshape(-1, 3)
        forces = instant.on_grid("force", x, tendon=name)
        if is_global:
            first = instant.spec.members[instant.spec.tendons[name].member[0]]
            x = first.position(0.0)[0] / instant.length_unit + first.axes()[0, 0] * x
        curves[name] = x.ravel(), forces
    along = "global x" if is_global else TENDON_X
    _paint_curves(axes, instant.solution, "Force along the tendons", curves, along)


def tendon_forces(solution: Solution, tendon: str | None = None) -> Figure:
    """Plot the force along one tendon or all, and in space where they run."""
    names = list(solution.spec.tendons) if tendon is None else [tendon]
    if not names:
        raise InputError("the model has no tendons; choose another kind of plot")
    caption = "Tendon force after each thing that changed it."
    if len(names) > _MOST_TENDONS:
        caption += f" These are the first {_MOST_TENDONS} of {len(names)}; 'tendon' picks another."
    panels = [partial(paint_losses, solution, name) for name in names[:_MOST_TENDONS]]
    rows = in_rows(panels, 1 if len(panels) < 4 else 2, 5.0 if len(panels) == 1 else 3.2)
    if solution.spec.is_spatial:
        layout = Layout(solution.definition)
        layout.tendons = names[:_MOST_TENDONS]
        rows = course_rows(layout) + [row._replace(height=2.8) for row in rows]
    return sheet(solution, caption, rows)
