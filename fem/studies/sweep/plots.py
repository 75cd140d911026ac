"""Pictures of a sweep: a row of panels for each result."""

import textwrap
from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ....core.errors import InputError, choices
from ...output.plots.lettering import make_plain
from ...output.plots.style import GREY, INK, RED, TEXT_SIZE
from . import panels
from .case_table import LABEL
from .table import Sweep

_KINDS = "overview", "curves", "histogram", "scatter", "sensitivity"
_MOST_RESULTS, _MOST_ACROSS = 3, 4
_PANEL = 4.0, 3.4  # inches
Panel = Callable[[Axes], None]


def _panels(sweep: Sweep, kind: str, result: str) -> list[Panel]:
    inputs = [name for name in sweep._kinds if len(set(panels.texts(sweep, name))) > 1]
    inputs = [name for name in inputs if name != LABEL] or inputs or list(sweep._kinds)
    grid = [name for name in inputs if sweep._kinds[name] == "grid"]
    numeric = [name for name in inputs if sweep[name].dtype == float]
    shown = panels.Completed(sweep, result)
    histogram: list[Panel] = [partial(panels.histogram, shown)]
    sensitivity: list[Panel] = [partial(panels.sensitivity, shown, numeric)] * bool(numeric)
    curves: list[Panel] = [partial(panels.curves, shown, name, inputs) for name in grid]
    ranked = sorted(inputs, key=lambda name: -abs(shown.rank_correlation(name)))
    scatter: list[Panel] = [partial(panels.scatter, shown, name) for name in ranked]
    if kind == "curves" and not curves:
        raise InputError("curves need a variable on a grid; plot 'scatter' instead")
    if kind == "sensitivity" and not sensitivity:
        raise InputError("sensitivity needs a variable of numbers; plot 'scatter' instead")
    if kind != "overview":
        return dict(zip(_KINDS[1:], (curves, histogram, scatter, sensitivity), strict=True))[kind]
    if curves or "random" not in sweep._kinds.values():
        return (curves or scatter)[:_MOST_ACROSS]
    return (histogram + sensitivity * (len(numeric) > 1) + scatter)[:_MOST_ACROSS]


def _style(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.tick_params(labelsize=TEXT_SIZE - 1, color=GREY)
    axes.ticklabel_format(useOffset=False, scilimits=(-4, 7), useMathText=False)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))


def draw(sweep: Sweep, kind: str, results: list[str]) -> Figure:
    if kind not in _KINDS:
        raise InputError(f"there is no plot of kind {kind!r}; {choices(kind, _KINDS)}")
    completed = sum(sweep["status"] == "completed")
    if not completed:
        raise InputError("no case completed, so there is nothing to plot")
    if not (results := results or sweep._headline[:_MOST_RESULTS]):
        raise InputError("there is no result to plot; give the model probes")
    for result in results:
        if sweep[result].dtype != float:
            raise InputError(f"the column '{result}' is not of numbers; plot another")
    groups = [_panels(sweep, kind, result) for result in results]
    if len(groups[0]) == 1:
        groups = [[panel for group in groups for panel in group]]
    across = min(len(groups[0]), _MOST_ACROSS)
    rows = [group[i : i + across] for group in groups for i in range(0, len(group), across)]
    size = _PANEL[0] * max(across, 1.6), _PANEL[1] * len(rows) + 0.7
    figure = Figure(figsize=size, dpi=100, layout="constrained")
    for line, row in enumerate(rows):
        for column, paint in enumerate(row):
            axes = figure.add_subplot(len(rows), across, line * across + column + 1)
            _style(axes)
            paint(axes)
    # A picture travels alone, so it says what it leaves out.
    warned = sum(bool(row["warnings"]) for row in sweep.rows)
    caption = sweep._tally + "; only the completed are drawn" * int(completed < len(sweep))
    caption += f"; {warned} with warnings" * bool(warned)
    lines = [
        textwrap.fill(text, int(11 * size[0]), max_lines=2) for text in (sweep._title, caption)
    ]
    colour = RED if warned or completed < len(sweep) else INK
    figure.suptitle("\n".join(lines).strip(), x=0.01, ha="left", size=TEXT_SIZE + 2, color=colour)
    make_plain(figure)
    return figure
