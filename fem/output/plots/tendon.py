"""Force along tendons."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ...results.solution import Solution
from .courses import OWN_X, course_rows
from .elevation import is_girder
from .instant import Instant
from .layout import Layout
from .sheet import in_rows, inches, name_panel, sheet, shortened
from .style import GREY, SERIES, TEXT_SIZE, axis_name, number

_MOST_TENDONS = 8
_LEAST_RANGE = 0.02  # of the force, so that a level line does not show its round-off


def _range_of(force: Floats) -> str:
    return " to ".join(dict.fromkeys((number(force.min()), number(force.max()))))


def _paint_curves(
    axes: Axes, results: Solution, title: str, curves: dict[str, tuple[Floats, Floats]], along: str
) -> None:
    names = list(curves)
    if len(names) > len(SERIES):
        title += f" (the first and last {len(SERIES) // 2} of {len(names)})"
        del names[len(SERIES) // 2 : -len(SERIES) // 2]
    along = axis_name(results, along, units.LENGTH)
    name_panel(axes, title, along, axis_name(results, "force", units.FORCE))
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


def paint_losses(results: Solution, name: str, axes: Axes) -> None:
    losses = results.losses(name)
    curves = {label: (losses.x, force) for label, force in losses.forces.items()}
    _paint_curves(axes, results, f"Force along tendon '{name}'", curves, OWN_X)


def paint_present_forces(instant: Instant, axes: Axes) -> None:
    curves, is_global = {}, is_girder(instant.spec)
    for name in instant.tendons:
        x = instant.results.losses(name).x.reshape(-1, 3)
        after = instant.value("force", tendon=name, x=x[:, :2], side="after")
        before = instant.value("force", tendon=name, x=x[:, 2:], side="before")
        if is_global:
            first = instant.spec.members[instant.spec.tendons[name].member[0]]
            x = first.position(0.0)[0] / instant.length_unit + first.axes()[0, 0] * x
        curves[name] = x.ravel(), np.hstack((after, before)).ravel()
    along = "global x" if is_global else OWN_X
    _paint_curves(axes, instant.results, "Force along the tendons", curves, along)


def tendon_forces(results: Solution, tendon: str | None = None) -> Figure:
    names = list(results.spec.tendons) if tendon is None else [tendon]
    if not names:
        raise InputError("the model has no tendons; choose another kind of plot")
    caption = "Tendon force after each thing that changed it."
    if len(names) > _MOST_TENDONS:
        caption += f" These are the first {_MOST_TENDONS} of {len(names)}; 'tendon' picks another."
    panels = [partial(paint_losses, results, name) for name in names[:_MOST_TENDONS]]
    rows = in_rows(panels, 1 if len(panels) < 4 else 2, 5.0 if len(panels) == 1 else 3.2)
    if results.spec.is_spatial:
        layout = Layout(results.definition)
        layout.tendons = names[:_MOST_TENDONS]
        rows = course_rows(layout) + [row._replace(height=2.8) for row in rows]
    return sheet(results, caption, rows)
