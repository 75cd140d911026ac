"""How models, results and comparisons show themselves in a notebook."""

from ...model.definition import Definition
from ...post.measured.comparison import Comparison
from ...results.solution import Solution
from ..plots.model import model as draw_model
from ..tables.data_table import DataTable
from . import summary
from .blocks import Block, Points
from .document import measured_blocks
from .pictures import picture
from .rendering import notebook_cell
from .stage_descriptions import contents, programme

_MOST_MEMBERS_DRAWN = 300


def model_html(model: Definition) -> str:
    spec = model.spec
    blocks: list[Block] = [
        DataTable("", ["", ""], contents(spec)),
        DataTable("Stages", *programme(spec)),
    ]
    if len(spec.members) <= _MOST_MEMBERS_DRAWN:
        blocks.append(
            picture("The model", lambda: draw_model(model, "3d" if spec.is_spatial else None))
        )
    return notebook_cell(spec.title or "Model", blocks)


def results_html(results: Solution) -> str:
    tables = (
        summary.stage_table(results),
        *summary.probe_tables(results),
        summary.event_table(results),
    )
    return notebook_cell(
        results.spec.title or "Results", (*summary.status(results, results.warnings), *tables)
    )


def comparison_html(comparison: Comparison) -> str:
    warnings = [Points("Warnings", comparison.warnings, "warning")] * bool(comparison.warnings)
    return notebook_cell("Measured and computed", (*warnings, *measured_blocks(comparison)))
