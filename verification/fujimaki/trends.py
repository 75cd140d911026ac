"""The trends that the paper reports in its sections 3.1 and 3.2, put to the finite elements."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from .. import Table
from .finite_elements import Stepped, step_through
from .girder import TABLE_1, Girder, table_2_girder

Claim = Literal["rises", "falls", "hardly changes", "changes a little"]
_HARDLY, _A_LITTLE = 0.05, 0.2
# For each ratio, what the paper says of ψ_D and of ψ_R as it grows.
_CLAIMS: dict[str, tuple[Claim, Claim]] = {
    "ρ": ("falls", "falls"),
    "r_a": ("rises", "falls"),
    "r_b": ("hardly changes", "hardly changes"),
    "m₁": ("hardly changes", "changes a little"),
    "m₂": ("falls", "falls"),
}


class Trend(NamedTuple):
    quantity: str
    claim: Claim
    cause: str
    before: float
    after: float

    @property
    def confirmed(self) -> bool:
        """Whether the computed values change as the paper claims."""
        change = abs(self.after / self.before - 1)
        return {
            "rises": self.after > self.before,
            "falls": self.after < self.before,
            "hardly changes": change <= _HARDLY,
            "changes a little": change <= _A_LITTLE,
        }[self.claim]


def relaxation_factor(stepped: Stepped) -> float:
    """ψ_R at the middle of the end span, with the prestress falling to α of its first value."""
    girder = stepped.girder
    prestress = -girder.prestrain * girder.slab_modulus * girder.slab_area
    forces = stepped.slab_forces(girder.span / 2)
    return float((TABLE_1["alpha"] * prestress + forces[-1]) / (prestress + forces[0]))


def _with_modulus_ratio(girder: Girder, rho: float) -> Girder:
    """α, η and ε₀ are kept; β and κ follow from them as in Table 1."""
    kelvin, alpha = rho * girder.slab_modulus, TABLE_1["alpha"]
    return replace(
        girder,
        kelvin_modulus=kelvin,
        prestrain_growth=alpha * (1 + rho) / rho,
        prestrain_rate=kelvin / (alpha * girder.viscosity),
    )


def _scaled(girder: Girder, *sizes: str) -> list[Girder]:
    return [
        replace(girder, **{size: factor * getattr(girder, size) for size in sizes})
        for factor in (0.5, 2)
    ]


def _of_ratios() -> Iterator[Trend]:
    girder = table_2_girder(2, spans=3)
    ranges = {
        "ρ": [_with_modulus_ratio(girder, rho) for rho in (0.25, 0.49)],
        "r_a": _scaled(girder, "slab_area"),
        "r_b": _scaled(girder, "slab_inertia"),
        "m₁": _scaled(girder, "steel_inertia", "slab_inertia"),  # both, so that r_b is kept
        "m₂": _scaled(girder, "dead_load"),
    }
    for ratio, (of_creep, of_relaxation) in _CLAIMS.items():
        low, high = map(step_through, ranges[ratio])
        cause = "ρ from 0.25 to 0.49" if ratio == "ρ" else f"{ratio} from half to twice"
        yield Trend("ψ_D", of_creep, cause, low.creep_factors[0], high.creep_factors[0])
        yield Trend("ψ_R", of_relaxation, cause, relaxation_factor(low), relaxation_factor(high))


def trends(four_spans: Mapping[float, Stepped]) -> Iterator[Trend]:
    """Each trend that the paper reports, with the computed values at its two ends."""

    def final(stepped: Stepped) -> float:
        return float(stepped.deflections(stepped.girder.span / 2)[-1])

    three, five = (step_through(table_2_girder(2, spans)) for spans in (3, 5))
    end, second = four_spans[2].deflections(four_spans[2].girder.midspans[:2]).T
    middle = five.deflections(five.girder.midspans[2])
    yield Trend("Final deflection, mm,", "falls", "span 1 to span 2", end[-1], second[-1])
    cause = "t from 0 to ∞"
    yield Trend("Deflection of span 1 of four, mm,", "rises", cause, end[0], end[-1])
    yield Trend("Deflection of span 2 of four, mm,", "falls", cause, second[0], second[-1])
    yield Trend("Deflection of span 3 of five, mm,", "falls", cause, middle[0], middle[-1])
    stiff, soft = four_spans[0.1], four_spans[10]
    cause = "ξ from 0.1 to 10"
    yield Trend("Final deflection, mm,", "rises", cause, final(stiff), final(soft))
    yield Trend("ψ_D", "falls", cause, stiff.creep_factors[0], soft.creep_factors[0])
    cause = "three spans to five"
    yield Trend("Final deflection, mm,", "hardly changes", cause, final(three), final(five))
    yield Trend("ψ_D", "hardly changes", cause, three.creep_factors[0], five.creep_factors[0])
    yield from _of_ratios()


def trend_table(four_spans: Mapping[float, Stepped]) -> Table:
    """Tabulate the paper's trends with their verdicts."""
    return Table(
        f"The paper's trends; 'hardly' is within {_HARDLY:.0%}, and 'a little' {_A_LITTLE:.0%}",
        ("Claim", "Over", "Finite elements", "Verdict"),
        [
            (
                f"{trend.quantity} {trend.claim}",
                trend.cause,
                f"{trend.before:.3f} → {trend.after:.3f}",
                "confirmed" if trend.confirmed else "not confirmed",
            )
            for trend in trends(four_spans)
        ],
    )
