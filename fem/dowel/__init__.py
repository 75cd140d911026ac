"""The dowel model of Lopez-Batiz, which gives the length of the splitting crack beside a joint."""

from .dowel import DowelAction, analyse_dowel

__all__ = ["DowelAction", "analyse_dowel"]
