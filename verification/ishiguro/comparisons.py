"""The program beside the printed tables, and beside integration along the tendon."""

from collections.abc import Collection, Iterator
from dataclasses import astuple

from ...fem.post.prestress.methods import PrestressMethods
from ..case import Findings, Table
from ..comparison import Comparison
from . import printed
from .beams import SimpleSpan, TwoSpans, simple_span, two_spans
from .conclusions import conclusions, share_of_peak
from .integration import SPAN, midspan_moments, two_span_moments

_PRINTED, _INTEGRATED = 0.3, 0.05  # tf·m


def _published(quantity: str, computed: float, reference: float) -> Comparison:
    return Comparison(f"{quantity}, tf·m", computed, reference, "published calculation", _PRINTED)


def _example_1(simple: dict[float, SimpleSpan]) -> Iterator[Comparison]:
    columns = [(rise, "D", column) for rise, column in printed.BY_RISE.items()]
    columns += [(1.0, method, column) for method, column in printed.COMPONENTS.items()]
    for rise, method, column in columns:
        components = simple[rise].at_midspan.components[method]
        for row, moment in zip(printed.ROWS, column, strict=True):
            yield _published(f"h = {rise}, {method}, {row}", components[row].My, moment)
        if method == "D":
            yield _published(f"h = {rise}, the solver's own My", simple[rise].moment, column[-1])
    for method, moment in printed.INTERNAL_TOTALS.items():
        yield _published(f"h = 1.0, {method}", simple[1.0].at_midspan.methods[method].My, moment)
    for rise, beam in simple.items():
        pairs = zip(printed.ROWS, midspan_moments(rise), strict=True)
        worst = max(abs(beam.at_midspan.components["D"][row].My - exact) for row, exact in pairs)
        quantity = f"h = {rise}, D, the row furthest from integration, tf·m"
        yield Comparison(quantity, worst, 0.0, "closed form", _INTEGRATED)


def _spread(beam: str, sections: Collection[PrestressMethods], force: str) -> Comparison:
    """The paper proves that the methods are equivalent, so the reference is zero."""

    def spread(section: PrestressMethods, force: str) -> float:
        values: list[float] = [getattr(each, force) for each in section.methods.values()]
        return max(values) - min(values)

    percent = 100 * share_of_peak(sections, force, spread)
    return Comparison(f"{beam}, spread of A to E in {force}, %", percent, 0.0, "closed form", 1.0)


def _two_spans(beam: TwoSpans) -> Iterator[Comparison]:
    secondary, whole = two_span_moments()
    moments = [("My_secondary", beam.results.value("secondary"), secondary)]
    moments += [(f"My by {key}", beam.sections[SPAN].methods[key].My, whole) for key in "AD"]
    for name, computed, exact in moments:
        quantity = f"two spans, {name} over the support, tf·m"
        yield Comparison(quantity, computed, exact, "closed form", _INTEGRATED)
    for force in ("N", "Vz", "My"):
        yield _spread("two spans", beam.sections.values(), force)


def _methods_table(beam: TwoSpans) -> Table:
    rows = [
        (f"{x:g}", force, *(f"{astuple(each)[index]:.3f}" for each in section.methods.values()))
        for x, section in beam.sections.items()
        for index, force in enumerate(("N, tf", "Vz, tf", "My, tf·m"))
    ]
    return Table("Two spans by the five methods", ("x, m", "Force", *"ABCDE"), rows)


def run() -> Findings:
    simple = {rise: simple_span(rise) for rise in sorted((*printed.BY_RISE, 1.0))}
    continuous = two_spans()
    spreads = [_spread(f"h = {rise}", [beam.at_midspan], "My") for rise, beam in simple.items()]
    return Findings(
        [*_example_1(simple), *spreads, *_two_spans(continuous)],
        [conclusions(simple, continuous), _methods_table(continuous)],
    )
