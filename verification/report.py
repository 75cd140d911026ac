"""An outcome in words and tables, the same for the terminal and for a page."""

from collections import Counter
from typing import get_args

from .case import Table
from .comparison import Comparison, Verdict
from .registry import Outcome


def _row(comparison: Comparison) -> list[str]:
    share = ""
    if comparison.reference:
        share = f" ({comparison.difference / abs(comparison.reference):+.1%})"
    return [
        comparison.quantity,
        f"{comparison.computed:.4g}",
        f"{comparison.reference:.4g}",
        comparison.kind,
        f"{comparison.difference:+.2g}{share}",
        f"{comparison.tolerance:.2g}",
        comparison.verdict,
    ]


def tables(outcome: Outcome) -> list[Table]:
    """The inputs, comparisons, known differences and the case's further tables."""
    comparisons = outcome.findings.comparisons
    headings = "Quantity", "Computed", "Reference", "Kind", "Difference", "Tolerance", "Verdict"
    excused: dict[str, list[str]] = {}
    for comparison in comparisons:
        if comparison.known and comparison.verdict != "agrees":
            excused.setdefault(comparison.known.reason, []).append(
                f"{comparison.quantity}: {comparison.known.bound:.2g}"
            )
    all_tables = [
        Table("Inputs", ("Input", "Value", "Origin"), outcome.case.inputs),
        Table("Comparisons", headings, [_row(comparison) for comparison in comparisons]),
        Table(
            "Known differences",
            ("Reason", "Fails beyond a difference of"),
            [(reason, "; ".join(bounds)) for reason, bounds in excused.items()],
        ),
        *outcome.findings.tables,
    ]
    return [table for table in all_tables if table.rows]


def tally(outcome: Outcome) -> str:
    """The number of comparisons with each verdict, as a line of text."""
    counts = Counter(comparison.verdict for comparison in outcome.findings.comparisons)
    return ", ".join(f"{verdict}: {counts[verdict]}" for verdict in get_args(Verdict))
