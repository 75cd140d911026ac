"""Checks of the program against publications: one folder for each, named after its first author."""

from .case import Case, Findings, Input, Plot, Table, published_case, shipped_model
from .comparison import Comparison, KnownDifference
from .registry import CASES, Outcome, load_case, run_case

__all__ = [
    "CASES",
    "Case",
    "Comparison",
    "Findings",
    "Input",
    "KnownDifference",
    "Outcome",
    "Plot",
    "Table",
    "load_case",
    "published_case",
    "run_case",
    "shipped_model",
]
