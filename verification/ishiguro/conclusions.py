"""The paper's conclusions 2 to 4, each put to a number."""

from collections.abc import Callable, Collection

from ...fem.post.prestress.methods import PrestressMethods, SectionForces
from ..case import Table
from .beams import SimpleSpan, TwoSpans, stress_simple_span

_HARDLY = 0.01
_Change = Callable[[PrestressMethods, str], float]


def share_of_peak(sections: Collection[PrestressMethods], force: str, change: _Change) -> float:
    """The greatest change at these sections, over the greatest value of that force at them."""
    peak: float = max(abs(getattr(each.methods["A"], force)) for each in sections)
    return max(abs(change(each, force)) for each in sections) / peak


def _by_deflection(section: PrestressMethods, force: str) -> float:
    value: dict[str, float] = {key: getattr(f, force) for key, f in section.methods.items()}
    return max(abs(value["B"] - value["A"]), abs(value["E"] - value["D"]))


def _without(*names: str) -> _Change:
    return lambda section, force: sum(getattr(section.components["D"][n], force) for n in names)


def conclusions(simple: dict[float, SimpleSpan], continuous: TwoSpans) -> Table:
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
    frictionless = stress_simple_span(0.3, friction=0, wobble=0).value("moment")
    checks = [
        (deflection, "Example 1, every h: My", of_example(_by_deflection, *simple)),
        (deflection, "two spans: N, Vz and My", of_two_spans(_by_deflection)),
        (bearing, "Example 1, h up to 1.0: My", of_example(no_bearing, 0.3, 0.6, 0.9, 1.0)),
        (bearing, "Example 1, h = 1.2: My", of_example(no_bearing, 1.2)),
        (bearing, "Example 1, h = 1.5: My", of_example(no_bearing, 1.5)),
        (bearing, "two spans: N, Vz and My", of_two_spans(no_bearing)),
        (friction, "h = 0.3, the two friction rows left out: My", of_example(no_friction, 0.3)),
        (
            friction,
            "h = 0.3, no loss by friction at all: My",
            frictionless / simple[0.3].moment - 1,
        ),
    ]
    return Table(
        f"The paper's conclusions, where 'hardly' is taken as within {_HARDLY:.0%}",
        ("Conclusion", "Checked on", "Change", "Verdict"),
        [
            (claim, where, f"{change:.2%}", "confirmed" if change <= _HARDLY else "not confirmed")
            for claim, where, change in checks
        ],
    )
