"""The model as it is drawn, with all that any stage builds. It needs no analysis."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.definition import Definition
from ...results.solution import Solution
from .labels import Labels
from .layout import Layout
from .pose import Pose
from .sheet import sheet, shortened
from .structure import bearing_place, paint_structure, view_rows
from .views import View, views_of

_MOST_NAMES = 40


def paint_model(pose: Pose, view: View, axes: Axes) -> None:
    """Paint the undeformed model in one view, with the names of its members and supports."""
    layout = pose.layout
    paint_structure(axes, pose, view, view.name.capitalize() if view.along else "3D view")
    if layout.spec.is_spatial and view.name == "elevation":
        return
    labels = Labels(axes)
    if len(layout.supports) <= _MOST_NAMES and view.along:
        for name in layout.supports:
            point = view.of(pose.of_place(bearing_place(layout, name)))
            labels.put(point, shortened(name, 1.2), (0, -2.8))
    if len(layout.members) <= _MOST_NAMES and view.name != "plan":
        for name in layout.members:
            middle = view.of(pose.at(name, 0.45 * layout.x_along(name)[-1]))
            labels.put(middle, shortened(name, 1.2), (0, 1.5), insist=False)


def model(source: Definition | Solution, view: str | None = None) -> Figure:
    """Plot the model, with all that its stages build. It needs no analysis."""
    layout = Layout(source if isinstance(source, Definition) else source.definition)
    counts = {"member": layout.members, "support": layout.supports, "tendon": layout.tendons}
    sizes = (f"{len(n)} {kind}{'s' if len(n) > 1 else ''}" for kind, n in counts.items() if n)
    caption = "The model, with all that its stages build" if layout.spec.is_staged else "The model"
    rows = view_rows(layout, views_of(layout.spec, view), partial(paint_model, Pose(layout)))
    return sheet(source, f"{caption}: {', '.join(sizes)}", rows)
