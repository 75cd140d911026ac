"""Fujimaki, Hayashi, Watanabe and Nakai: creep of continuous composite girders."""

from .case import CASE
from .exact import ExactHistory, exact_history
from .finite_elements import girder_model
from .girder import TABLE_1, TABLE_2, TABLE_3, Girder, table_2_girder
from .laplace import History, creep_factors
from .paper_method import Limits, paper_history, section_limits

__all__ = [
    "CASE",
    "TABLE_1",
    "TABLE_2",
    "TABLE_3",
    "ExactHistory",
    "Girder",
    "History",
    "Limits",
    "creep_factors",
    "exact_history",
    "girder_model",
    "paper_history",
    "section_limits",
    "table_2_girder",
]
