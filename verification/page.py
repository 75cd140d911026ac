"""An outcome as a Markdown page with its plots."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from ..core.atomic_write import replacing
from .case import Plot, Table
from .registry import Outcome
from .report import tables, tally


def _line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _markdown(table: Table) -> str:
    rows = table.headings, ["---"] * len(table.headings), *table.rows
    return f"## {table.title}\n\n" + "\n".join(map(_line, rows))


def _save(plot: Plot, path: Path) -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    plot.draw(figure)
    with replacing(path) as stream:
        figure.savefig(stream, format="png", dpi=110)


def write_page(outcome: Outcome, folder: Path) -> Path:
    """Write `<case>.md`, and `<case>-<plot>.png` for each plot. Returns the page's path."""
    blocks = [f"# {outcome.name}", outcome.case.citation, tally(outcome)]
    blocks += map(_markdown, tables(outcome))
    if outcome.case.notes:
        blocks += ["## Notes", "\n".join(f"- {note}" for note in outcome.case.notes)]
    if outcome.findings.plots:
        blocks.append("## Plots")
    for plot in outcome.findings.plots:
        image = f"{outcome.name}-{plot.name}.png"
        _save(plot, folder / image)
        blocks += [f"![{plot.name}]({image})", plot.caption]
    page = folder / f"{outcome.name}.md"
    with replacing(page) as stream:
        stream.write(("\n\n".join(blocks) + "\n").encode())
    return page
