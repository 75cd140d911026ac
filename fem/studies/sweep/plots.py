"""Pictures of a sweep: a row of panels for each result."""

import textwrap
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray
from scipy.stats import spearmanr

from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...output.plots.lettering import make_plain
from ...output.plots.style import BLUE, GREY, INK, ORANGE, RED, SERIES, TEXT_SIZE, number
from .cases import LABEL
from .job import as_text

_LONGEST_NAME = 40
_MOST_NAMES = 20


class Sweep(Protocol):
    """What the pictures need of a sweep's table."""

    title: str
    rows: list[dict[str, Any]]
    kinds: dict[str, Any]
    headline: list[str]

    @property
    def tally(self) -> str:
        """The number of cases of each status."""

    def heading(self, column: str) -> str:
        """Return the name of a column with its unit."""

    def __getitem__(self, column: str) -> NDArray[Any]: ...


def _texts(sweep: Sweep, column: str) -> list[str]:
    cells = (row[column] for row in sweep.rows)
    return [number(cell, 8) if isinstance(cell, float) else as_text(cell) for cell in cells]


def _short(text: str, room: int = _LONGEST_NAME) -> str:
    return text if len(text) <= room else f"{text[: room // 2 - 1]}…{text[-room // 2 :]}"


class Completed:
    """One result, over the cases that completed."""

    def __init__(self, sweep: Sweep, result: str) -> None:
        self.sweep, self.name = sweep, _short(sweep.heading(result))
        self.kept = (sweep["status"] == "completed") & np.isfinite(sweep[result])
        # Without round-off, a result that nothing affects is drawn as the constant that it is.
        rounded = np.array([float(f"{value:.7g}") for value in sweep[result]])
        self.by_case = np.where(self.kept, rounded, np.nan)
        self.values = self.by_case[self.kept]

    def rank_correlation(self, variable: str) -> float:
        """Spearman's; 0 where either does not vary."""
        inputs = self.sweep[variable][self.kept]
        if inputs.dtype != float or min(len(set(inputs)), len(set(self.values))) < 2:
            return 0.0
        return float(spearmanr(inputs, self.values).statistic)

    def against(self, axes: Axes, variable: str) -> Floats:
        """Names the axes, and gives each case's place along the horizontal one."""
        axes.set_xlabel(_short(self.sweep.heading(variable)), size=TEXT_SIZE)
        axes.set_ylabel(self.name, size=TEXT_SIZE)
        if all(type(row[variable]) in (int, float) for row in self.sweep.rows):
            return self.sweep[variable]
        cells = _texts(self.sweep, variable)
        places = {name: place for place, name in enumerate(dict.fromkeys(cells))}
        named = list(places)[:: 1 + len(places) // _MOST_NAMES]
        slant: dict[str, Any] = {"rotation": 40, "ha": "right"} if len(named) > 3 else {}
        axes.set_xticks([places[name] for name in named], [_short(n, 16) for n in named], **slant)
        axes.set_xlim(-0.5, len(places) - 0.5)
        return np.array([places[cell] for cell in cells], dtype=float)


def _title(axes: Axes, text: str) -> None:
    axes.set_title(text, loc="left", size=TEXT_SIZE)


def _draw_curves(shown: Completed, variable: str, inputs: list[str], axes: Axes) -> None:
    """A line for each setting of the other variables, coloured by the first of them."""
    sweep, x = shown.sweep, shown.against(axes, variable)
    others = [name for name in inputs if name != variable and sweep.kinds[name] != "random"]
    sampled = "random" in sweep.kinds.values()
    lines = defaultdict(list)
    for case, (_, *cells) in enumerate(zip(x, *(_texts(sweep, n) for n in others), strict=True)):
        lines[tuple(cells)].append(case)
    drawn = {setting: cases for setting, cases in lines.items() if shown.kept[cases].any()}
    firsts = list(dict.fromkeys(setting[:1] for setting in drawn))
    shades: Any = colormaps["viridis"](np.linspace(0, 0.9, len(firsts)))
    colours = dict(zip(firsts, SERIES if len(firsts) <= len(SERIES) else shades, strict=False))
    unnamed = {firsts[round(i)] for i in np.linspace(0, len(firsts) - 1, len(SERIES)) if firsts}
    for setting, cases in drawn.items():
        places, values, first = np.unique(x[cases]), shown.by_case[cases], setting[:1]
        groups = [values[(x[cases] == place) & ~np.isnan(values)] for place in places]
        low, middle, high = np.transpose(
            [np.percentile(group, (5, 50, 95)) if len(group) else [np.nan] * 3 for group in groups]
        )
        (line,) = axes.plot(places, middle, "o-", color=colours[first], markersize=3, linewidth=1.2)
        if first and first in unnamed:
            unnamed.remove(first)
            line.set_label(f" {_short(first[0], 20)}")  # a leading underscore would hide it
        if sampled:
            axes.fill_between(places, low, high, color=colours[first], alpha=0.15, linewidth=0)
    if others and drawn:
        size, title = TEXT_SIZE - 1, _short(sweep.heading(others[0]))
        # Below the axes, where it covers no line.
        axes.legend(
            title=title,
            fontsize=size,
            title_fontsize=size,
            frameon=False,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            borderaxespad=4 if sweep[variable].dtype == float else 6,
            ncols=4 if max(len(first[0]) for first in firsts) <= 7 else 2,
            columnspacing=1,
            handlelength=1.4,
        )
    notes = ["median, and 5% to 95% of the samples"] if sampled else []
    if others[1:]:
        notes.append(f"a line for each {_short(' and '.join(others[1:]), 36)}")
    _title(axes, "\n".join(notes))


def _draw_histogram(shown: Completed, axes: Axes) -> None:
    values = shown.values
    axes.set_xlabel(shown.name, size=TEXT_SIZE)
    axes.set_ylabel("cases", size=TEXT_SIZE)
    if len(values) < 2:
        _title(axes, "too few cases")
        return
    axes.hist(values, bins=min(int(2 * len(values) ** (1 / 3)) + 1, 60), color=BLUE, rwidth=0.94)
    axes.locator_params(axis="y", integer=True)
    low, high = np.percentile(values, (5, 95))
    for fractile in (low, high):
        axes.axvline(fractile, color=INK, linestyle="--", linewidth=0.8)
    moments = f"mean {number(values.mean())}, standard deviation {number(values.std(ddof=1), 3)}"
    _title(axes, f"{moments}\ndashed: 5% at {number(low)}, 95% at {number(high)}")


def _draw_scatter(shown: Completed, variable: str, axes: Axes) -> None:
    x, many = shown.against(axes, variable)[shown.kept], len(shown.values) > 50
    axes.scatter(x, shown.values, s=9 if many else 22, c=BLUE, alpha=0.6 if many else 1, lw=0)


def _draw_sensitivity(shown: Completed, variables: list[str], axes: Axes) -> None:
    correlations = {name: shown.rank_correlation(name) for name in variables}
    names = sorted(correlations, key=lambda name: abs(correlations[name]))[-12:]
    sizes = [correlations[name] for name in names]
    bars = axes.barh(
        range(len(names)), sizes, 0.6, color=[ORANGE if s < 0 else BLUE for s in sizes]
    )
    labels = [f"{size:.2f}".replace("-", "−") for size in sizes]
    axes.bar_label(bars, labels, padding=2, size=TEXT_SIZE - 1)
    axes.set_yticks(range(len(names)), [_short(name, 22) for name in names])
    axes.set_xticks([-1, -0.5, 0, 0.5, 1])
    axes.set_xlim(-1.35, 1.35)
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set_xlabel("rank correlation", size=TEXT_SIZE)
    _title(axes, shown.name)


_KINDS = "overview", "curves", "histogram", "scatter", "sensitivity"
_MOST_RESULTS, _MOST_ACROSS = 3, 4
_PANEL = 4.0, 3.4  # inches
Panel = Callable[[Axes], None]


def _panels(sweep: Sweep, kind: str, result: str) -> list[Panel]:
    inputs = [name for name in sweep.kinds if len(set(_texts(sweep, name))) > 1]
    inputs = [name for name in inputs if name != LABEL] or inputs or list(sweep.kinds)
    grid = [name for name in inputs if sweep.kinds[name] == "grid"]
    numeric = [name for name in inputs if sweep[name].dtype == float]
    shown = Completed(sweep, result)
    histogram: list[Panel] = [partial(_draw_histogram, shown)]
    sensitivity: list[Panel] = [partial(_draw_sensitivity, shown, numeric)] if numeric else []
    curves: list[Panel] = [partial(_draw_curves, shown, name, inputs) for name in grid]
    ranked = sorted(inputs, key=lambda name: -abs(shown.rank_correlation(name)))
    scatter: list[Panel] = [partial(_draw_scatter, shown, name) for name in ranked]
    if kind == "curves" and not curves:
        raise InputError("curves need a variable on a grid; plot 'scatter' instead")
    if kind == "sensitivity" and not sensitivity:
        raise InputError("sensitivity needs a variable of numbers; plot 'scatter' instead")
    if kind != "overview":
        return dict(zip(_KINDS[1:], (curves, histogram, scatter, sensitivity), strict=True))[kind]
    if curves or "random" not in sweep.kinds.values():
        return (curves or scatter)[:_MOST_ACROSS]
    return (histogram + (sensitivity if len(numeric) > 1 else []) + scatter)[:_MOST_ACROSS]


def _style(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.tick_params(labelsize=TEXT_SIZE - 1, color=GREY)
    axes.ticklabel_format(useOffset=False, scilimits=(-4, 7), useMathText=False)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))


def draw(sweep: Sweep, kind: str, results: list[str]) -> Figure:
    """Draw one kind of picture of these results."""
    if kind not in _KINDS:
        raise InputError(f"there is no plot of kind {kind!r}; {choices(kind, _KINDS)}")
    completed = sum(sweep["status"] == "completed")
    if not completed:
        raise InputError("no case completed, so there is nothing to plot")
    results = results or sweep.headline[:_MOST_RESULTS]
    if not results:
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
    caption = sweep.tally
    if completed < len(sweep.rows):
        caption += "; only the completed are drawn"
    if warned:
        caption += f"; {warned} with warnings"
    lines = [textwrap.fill(text, int(11 * size[0]), max_lines=2) for text in (sweep.title, caption)]
    colour = RED if warned or completed < len(sweep.rows) else INK
    figure.suptitle("\n".join(lines).strip(), x=0.01, ha="left", size=TEXT_SIZE + 2, color=colour)
    make_plain(figure)
    return figure
