"""Where tendons run in a spatial model: in plan, and developed along their members."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ....core import units
from ....core.kernel import Floats
from ....core.rotations import into
from ...model.route import Route
from .bodies import faces_at
from .layout import Layout
from .pose import Pose
from .sheet import Row, name_panel, shortened
from .structure import paint_structure, view_rows
from .style import PALE, SERIES, TEXT_SIZE, axis_name
from .views import PLAN, View

OWN_X = "x along the tendon's members"


def offsets_along(route: Route) -> tuple[Floats, Floats]:
    """Its x, and there its z and y from the axis. An external tendon cuts across a curve."""
    x = np.union1d(route.stations, np.linspace(route.stations[0], route.stations[-1], 200))
    if not route.tendon.is_external:
        return x, route.offsets(x)
    offsets = []
    for one, after in zip(x, np.searchsorted(route.stations[1:-1], x) + 1, strict=True):
        name, along = route.locate(one)
        axes = route.members[name].axes(along)
        start, end = into(axes, route.corners[after - 1 : after + 1]) - into(
            axes, route.members[name].position(along)
        )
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
    title, name = (("Height above the axis", "z"), ("Offset from the axis, to the left", "y"))[
        column
    ]
    lengths = (axis_name(layout.model, each, units.LENGTH) for each in (OWN_X, name))
    name_panel(axes, f"{title}, developed, before loading", *lengths)


def course_rows(layout: Layout) -> list[Row]:
    def paint_plan(view: View, axes: Axes) -> None:
        paint_structure(axes, Pose(layout), view, "Tendons in plan")

    rows = view_rows(layout, [PLAN], paint_plan)
    rows = [row._replace(height=min(row.height, 3.5)) for row in rows]
    return rows + [Row(1.5, [partial(_paint_offsets, layout, column)]) for column in (0, 1)]
