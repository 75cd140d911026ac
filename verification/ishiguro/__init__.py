"""Prestress with friction as external loads: the components, and five methods.

The program against the printed tables, integration and the paper's conclusions 2 to 4.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import astuple
from typing import NamedTuple

from ...fem import Model, Results
from ...fem.post.prestress.methods import PrestressMethods, SectionForces
from .. import Comparison, Findings, Table, published_case, shipped_model
from .references import (
    BY_RISE,
    COMPONENTS,
    INTERNAL_TOTALS,
    MIDSPAN_ECCENTRICITY,
    ROWS,
    SPAN,
    midspan_moments,
    two_span_moments,
)

# The first quarter, the low point, the rise, the steepest place, and the middle support.
SECTIONS = (6.0, 12.0, 21.0, 27.35, 30.0)


class SimpleSpan(NamedTuple):
    moment: float  # the solver's own, at midspan
    at_midspan: PrestressMethods


class TwoSpans(NamedTuple):
    results: Results
    sections: dict[float, PrestressMethods]


def stress_simple_span(rise: float, **tendon_keys: float) -> Results:
    """Run Example 1 with this rise in metres, and with any other keys of its tendon."""
    keys = shipped_model("ishiguro", "example1").to_dict()
    keys["tendons"]["cable"] |= tendon_keys
    for point in keys["tendons"]["cable"]["points"]:
        point["e"] = MIDSPAN_ECCENTRICITY - rise
    return Model(**keys).run()


def simple_span(rise: float) -> SimpleSpan:
    """Analyse Example 1 at midspan for this rise, in metres."""
    results = stress_simple_span(rise)
    methods = results.prestress_methods(member="beam", x=SPAN / 2, about="anchor")
    return SimpleSpan(results.value("moment"), methods)


def two_spans() -> TwoSpans:
    """Analyse the two-span beam at each of its sections."""
    results = shipped_model("ishiguro", "two_spans").run()
    sections = {x: results.prestress_methods(member="beam", x=x, side="before") for x in SECTIONS}
    return TwoSpans(results, sections)


_HARDLY = 0.01
_Change = Callable[[PrestressMethods, str], float]


def share_of_peak(sections: Collection[PrestressMethods], force: str, change: _Change) -> float:
    """The greatest change at these sections, over the greatest value of that force at them."""
    peak: float = max(abs(getattr(section.methods["A"], force)) for section in sections)
    return max(abs(change(section, force)) for section in sections) / peak


def _by_deflection(section: PrestressMethods, force: str) -> float:
    value: dict[str, float] = {key: getattr(f, force) for key, f in section.methods.items()}
    return max(abs(value["B"] - value["A"]), abs(value["E"] - value["D"]))


def _without(*names: str) -> _Change:
    return lambda section, force: sum(getattr(section.components["D"][n], force) for n in names)


def conclusions(simple: dict[float, SimpleSpan], continuous: TwoSpans) -> Table:
    """Test the paper's conclusions 2 to 4, and tabulate the verdicts."""

    def of_example(change: _Change, *rises: float) -> float:
        return max(share_of_peak([simple[rise].at_midspan], "My", change) for rise in rises)

    def of_two_spans(change: _Change) -> float:
        sections = continuous.sections.values()
        return max(share_of_peak(sections, f, change) for f in SectionForces.__annotations__)

    deflection = "2. Deflection hardly changes the section forces"
    bearing = "3. The horizontal bearing force may be left out"
    friction = "4. Friction may be left out if the tendon rises by at most 1 in 50"
    no_bearing = _without("bearing horizontal")
    no_friction = _without("friction vertical", "friction horizontal")
    no_loss = stress_simple_span(0.3, friction=0, wobble=0).value("moment") / simple[0.3].moment - 1
    checks = [
        (deflection, "Example 1, every h: My", of_example(_by_deflection, *simple)),
        (deflection, "two spans: N, Vz and My", of_two_spans(_by_deflection)),
        (bearing, "Example 1, h up to 1.0: My", of_example(no_bearing, 0.3, 0.6, 0.9, 1.0)),
        (bearing, "Example 1, h = 1.2: My", of_example(no_bearing, 1.2)),
        (bearing, "Example 1, h = 1.5: My", of_example(no_bearing, 1.5)),
        (bearing, "two spans: N, Vz and My", of_two_spans(no_bearing)),
        (friction, "h = 0.3, the two friction rows left out: My", of_example(no_friction, 0.3)),
        (friction, "h = 0.3, no loss by friction at all: My", no_loss),
    ]
    return Table(
        f"The paper's conclusions, where 'hardly' is taken as within {_HARDLY:.0%}",
        ("Conclusion", "Checked on", "Change", "Verdict"),
        [
            (claim, where, f"{change:.2%}", "confirmed" if change <= _HARDLY else "not confirmed")
            for claim, where, change in checks
        ],
    )


_PRINTED, _INTEGRATED = 0.3, 0.05  # tf·m


def _published(quantity: str, computed: float, reference: float) -> Comparison:
    return Comparison(f"{quantity}, tf·m", computed, reference, "published calculation", _PRINTED)


def _example_1(simple: dict[float, SimpleSpan]) -> Iterator[Comparison]:
    columns = [(rise, "D", column) for rise, column in BY_RISE.items()]
    columns += [(1.0, method, column) for method, column in COMPONENTS.items()]
    for rise, method, column in columns:
        components = simple[rise].at_midspan.components[method]
        for row, moment in zip(ROWS, column, strict=True):
            yield _published(f"h = {rise}, {method}, {row}", components[row].My, moment)
        if method == "D":
            yield _published(f"h = {rise}, the solver's own My", simple[rise].moment, column[-1])
    for method, moment in INTERNAL_TOTALS.items():
        yield _published(f"h = 1.0, {method}", simple[1.0].at_midspan.methods[method].My, moment)
    for rise, beam in simple.items():
        pairs = zip(ROWS, midspan_moments(rise), strict=True)
        worst = max(abs(beam.at_midspan.components["D"][row].My - exact) for row, exact in pairs)
        quantity = f"h = {rise}, D, the row furthest from integration, tf·m"
        yield Comparison(quantity, worst, 0.0, "closed form", _INTEGRATED)


def _spread(beam: str, sections: Collection[PrestressMethods], force: str) -> Comparison:
    """The paper proves that the methods are equivalent, so the reference is zero."""

    def spread(section: PrestressMethods, force: str) -> float:
        values: list[float] = [getattr(forces, force) for forces in section.methods.values()]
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
        (f"{x:g}", force, *(f"{astuple(row)[index]:.3f}" for row in section.methods.values()))
        for x, section in beam.sections.items()
        for index, force in enumerate(("N, tf", "Vz, tf", "My, tf·m"))
    ]
    return Table("Two spans by the five methods", ("x, m", "Force", *"ABCDE"), rows)


def run() -> Findings:
    """Run the case and compare it with its references."""
    simple = {rise: simple_span(rise) for rise in sorted((*BY_RISE, 1.0))}
    continuous = two_spans()
    spreads = [_spread(f"h = {rise}", [beam.at_midspan], "My") for rise, beam in simple.items()]
    return Findings(
        [*_example_1(simple), *spreads, *_two_spans(continuous)],
        [conclusions(simple, continuous), _methods_table(continuous)],
    )


CASE = published_case("ishiguro", run)
