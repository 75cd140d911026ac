"""The deformed shape: members with their depth, supports, and tendons where they now lie."""

from functools import partial
from numbers import Real

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError
from ...model.space import MOTIONS
from ...results.solution import Solution
from .instant import Instant
from .pose import Pose
from .sheet import sheet
from .structure import paint_structure, view_rows
from .style import BLUE, number, with_unit
from .views import View, views_of


def paint_deformed(pose: Pose, view: View, axes: Axes) -> None:
    """Paint the deformed shape in one view, with the greatest displacement in the title."""
    layout, spec = pose.layout, pose.layout.spec
    seen = f" in {view.name}" if spec.is_spatial and view.along else ""
    title = f"Deformed shape{seen}, displacements × {number(pose.magnification)}"
    more = ""
    if pose.magnification > 1 and any(spec.tendons[name].is_external for name in layout.tendons):
        title += " (changes of eccentricity too)"
    if pose.moves:
        axes.plot(*view.of(pose.at(*pose.greatest_at)), "D", color=BLUE, markersize=4, zorder=6)
        more = "; greatest at ◆: " + ", ".join(
            f"{name} = {with_unit(layout.model, shift, units.LENGTH)}"
            for name, shift in zip(MOTIONS, pose.greatest_shift, strict=False)
            if name in spec.space.motions
        )
    openings = [size for name in layout.members for size in layout.openings(name).values() if size]
    if openings:
        widest = with_unit(layout.model, max(openings), units.LENGTH)
        more += f"; open joints in orange, by up to {widest}"
    paint_structure(axes, pose, view, title, more)


def deformed(
    solution: Solution,
    stage: str | None = None,
    step: int = -1,
    magnification: float | None = None,
    view: str | None = None,
) -> Figure:
    """Plot the deformed shape at one step."""
    is_valid = isinstance(magnification, Real) and 0 < magnification < 1e30
    if magnification is not None and not is_valid:
        raise InputError(f"magnification: give a number above zero, not {magnification!r}")
    instant = Instant(solution, stage, step)
    instant.require_active(None)
    paint = partial(paint_deformed, Pose(instant, magnification))
    return sheet(solution, instant.caption, view_rows(instant, views_of(instant.spec, view), paint))
