"""The beams, analysed."""

from typing import NamedTuple

from ...fem import Model, Results
from ...fem.post.prestress.methods import PrestressMethods
from ..case import shipped_model
from .integration import MIDSPAN_ECCENTRICITY, SPAN

# The first quarter, the low point, the rise, the steepest place, and the middle support.
SECTIONS = (6.0, 12.0, 21.0, 27.35, 30.0)


class SimpleSpan(NamedTuple):
    moment: float  # the solver's own, at midspan
    at_midspan: PrestressMethods


class TwoSpans(NamedTuple):
    results: Results
    sections: dict[float, PrestressMethods]


def stress_simple_span(rise: float, **tendon_keys: float) -> Results:
    keys = shipped_model("ishiguro", "example1").to_dict()
    keys["tendons"]["cable"] |= tendon_keys
    for point in keys["tendons"]["cable"]["points"]:
        point["e"] = MIDSPAN_ECCENTRICITY - rise
    return Model(**keys).run()


def simple_span(rise: float) -> SimpleSpan:
    results = stress_simple_span(rise)
    methods = results.prestress_methods(member="beam", x=SPAN / 2, about="anchor")
    return SimpleSpan(results.value("moment"), methods)


def two_spans() -> TwoSpans:
    results = shipped_model("ishiguro", "two_spans").run()
    sections = {x: results.prestress_methods(member="beam", x=x, side="before") for x in SECTIONS}
    return TwoSpans(results, sections)
