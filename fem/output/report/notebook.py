"""How models, results and comparisons show themselves in a notebook."""

from collections.abc import Iterable

from ...model.definition import Definition
from ...post.measured.comparison import Comparison
from ...results.solution import Solution
from ..plots.model import model as draw_model
from . import summary
from .blocks import Block, Grid, Points, rendered
from .document import measured_blocks
from .pictures import picture
from .stage_descriptions import contents, programme

_MOST_ROWS, _MOST_MEMBERS_DRAWN = 30, 300


def _short(block: Block) -> Block:
    if not isinstance(block, Grid) or len(block.rows) <= _MOST_ROWS:
        return block
    half, gap = _MOST_ROWS // 2, ["…"] * len(block.rows[0])
    return block._replace(rows=[*block.rows[:half], gap, *block.rows[-half:]])


def _cell(title: str, blocks: Iterable[Block]) -> str:
    return rendered("notebook.html", title=title, blocks=list(map(_short, blocks)))


def model_html(model: Definition) -> str:
    spec = model.spec
    blocks: list[Block] = [Grid("", [], contents(spec)), Grid("Stages", *programme(spec))]
    if len(spec.members) <= _MOST_MEMBERS_DRAWN:
        blocks.append(
            picture("The model", lambda: draw_model(model, "3d" if spec.is_spatial else None))
        )
    return _cell(spec.title or "Model", blocks)


def results_html(results: Solution) -> str:
    tables = (
        summary.stage_table(results),
        *summary.probe_tables(results),
        summary.event_table(results),
    )
    return _cell(
        results.spec.title or "Results", (*summary.status(results, results.warnings), *tables)
    )


def comparison_html(comparison: Comparison) -> str:
    warnings = [Points("Warnings", comparison.warnings, "warning")] * bool(comparison.warnings)
    return _cell("Measured and computed", (*warnings, *measured_blocks(comparison)))
