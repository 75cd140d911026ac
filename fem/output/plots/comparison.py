"""The measured curve over the computed one."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from ...post.measured.comparison import Comparison, sense_of
from ...post.measured.reading import DAYS
from .sheet import Row, name_panel, sheet
from .style import BLUE, INK, TEXT_SIZE, number

_MOST_MARKS = 200


def comparison_sheet(comparison: Comparison) -> Figure:
    """Draw both curves in one panel, with the errors in its title."""
    curves = comparison.curves
    x, y = (1, 0) if curves.against == DAYS else (0, 1)
    names = comparison.heading(curves.probe, 0), comparison.heading(curves.against, 1)

    def paint(axes: Axes) -> None:
        measured, computed = comparison.measured, comparison.computed
        axes.plot(computed[:, x], computed[:, y], color=BLUE, linewidth=2, label="computed")
        marker = "o" if len(measured) <= _MOST_MARKS else ""
        line = measured[:, x], measured[:, y]
        axes.plot(*line, color=INK, lw=0.8, marker=marker, ms=4, mfc="white", label="measured")
        if curves.against == DAYS:
            axes.set_xscale("symlog", linthresh=1.0, linscale=0.3)
            axes.xaxis.set_major_formatter(FuncFormatter(lambda day, _: number(day)))
            axes.set_xlim(left=-0.15)
        else:
            axes.xaxis.set_inverted(sense_of(computed[:, 0]) < 0)
        axes.grid(alpha=0.25)
        axes.legend(fontsize=TEXT_SIZE)
        errors = f"RMS error {comparison.rms_error:.1%}, greatest {comparison.max_error:+.1%}"
        errors += "".join(f"; {k}: {v[2]:+.1%}" for k, v in list(comparison.figures.items())[:1])
        name_panel(axes, errors, names[x], names[y])

    caption = f"Measured in {comparison.name}. " + " ".join(comparison.notes[:1])
    caption += "".join(f" Warning: {text}." for text in comparison.warnings)
    return sheet(comparison.solution, caption, [Row(4.5, [paint])])
