"""The case: its inputs, and the finite elements against the exact and the printed values."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...design.fujimaki import LongTermFactors, fujimaki_factors
from .. import Comparison, Findings, KnownDifference, Plot, Table, published_case
from .exact import exact_history
from .finite_elements import Stepped, step_through
from .girder import TABLE_1, TABLE_2, Girder, table_2_girder
from .laplace import Reals, creep_factors
from .paper_method import paper_history, section_limits
from .trends import relaxation_factor, trend_table

# The middle of span 1 at t = 0, in mm, from an exact solution that shares no code with this.
INDEPENDENT = {
    "hogging": {0.1: 2.134, 1.0: 2.176, 2.0: 2.239, 5.0: 2.313, 10.0: 2.331},
    "everywhere": {0.1: 2.134, 1.0: 2.245, 2.0: 2.527, 5.0: 3.668, 10.0: 4.963},
}
_HISTORY_PERCENT, _ELASTIC = 0.2, 0.005


def _worst_percent(stepped: Reals, exact: Reals) -> float:
    """Each place's error over its own greatest value, since a force may pass through zero."""
    return float(100 * (abs(stepped - exact) / abs(exact).max(axis=0)).max())


def history_errors(stepped: Stepped) -> dict[str, float]:
    """The worst error of each quantity against the exact solution, in per cent."""
    span = stepped.girder.span
    x = span * np.array([0.5, 1.5, 1.0, 0.9])  # two midspans, a support, and a place that slips
    exact = exact_history(stepped.girder, x, stepped.times)
    pairs = {
        "deflection": (stepped.deflections(x[:2]), exact.deflection[:, :2]),
        "slab force": (stepped.slab_forces(x[:3]), exact.slab_force[:, :3]),
        "support moment": (stepped.history("My", [span, 2 * span]), exact.support_moments[:, 1:3]),
        "slip": (stepped.history("slip", x[3]), exact.slip[:, 3]),
    }
    return {name: _worst_percent(*pair) for name, pair in pairs.items()}


def history_comparisons(zone: str, girders: Mapping[float, Stepped]) -> Iterator[Comparison]:
    """Compare each girder's elastic deflection and histories with the exact ones."""
    for flexibility, stepped in girders.items():
        name = f"{zone}, ξ = {flexibility:g}"
        elastic = float(stepped.deflections(stepped.girder.span / 2)[0])
        reference = INDEPENDENT[zone][flexibility]
        yield Comparison.relative(
            f"{name}, elastic deflection, mm", elastic, reference, "other program", _ELASTIC
        )
        for quantity, error in history_errors(stepped).items():
            quantity = f"{name}, worst error in {quantity}, %"
            yield Comparison(quantity, error, 0.0, "closed form", _HISTORY_PERCENT)


_LIMIT_TOLERANCE = 0.002
_SINE_PIECES = 64  # straight pieces then miss the sine by 0.02%


def _at_midspan(name: str, stepped: Stepped, moment: float) -> Iterator[Comparison]:
    limits = section_limits(stepped.girder, moment)
    x = stepped.girder.span / 2
    forces, curvatures = stepped.slab_forces(x), stepped.history("curvature", x)
    for quantity, computed, limit in (
        ("slab force at t = 0, kN", forces[0] / 1e3, limits.initial_force / 1e3),
        ("slab force at t = ∞, kN", forces[-1] / 1e3, limits.final_force / 1e3),
        ("curvature at t = 0, 1/km", curvatures[0] * 1e6, limits.initial_curvature * 1e6),
        ("curvature at t = ∞, 1/km", curvatures[-1] * 1e6, limits.final_curvature * 1e6),
    ):
        yield Comparison.relative(
            f"{name}, {quantity}", computed, limit, "closed form", _LIMIT_TOLERANCE
        )


def limit_comparisons() -> Iterator[Comparison]:
    """Compare time stepping with equations 27 to 30, where their assumptions hold."""
    simple = table_2_girder(0, spans=1)
    load, span = simple.dead_load, simple.span
    yield from _at_midspan("one rigid span", step_through(simple), load * span**2 / 8)

    continuous = replace(simple, spans=3, prestrain=0)
    yield from _at_midspan("three rigid spans", step_through(continuous), 0.075 * load * span**2)

    slipping = replace(table_2_girder(2, spans=1), slip_zone="everywhere", prestrain=0)
    half_sine = [
        {"member": "girder", "x": x, "qz": (-load * np.sin(np.pi * np.array(x) / span)).tolist()}
        for x in pairwise(np.linspace(0, span, _SINE_PIECES + 1).tolist())
    ]
    stepped = step_through(slipping, half_sine)
    yield from _at_midspan("half-sine load, ξ = 2", stepped, load * (span / np.pi) ** 2)


_PRINTED, _STEPPED = "Table 2", "Finite elements"
_TABLE_TOLERANCE = 0.05
_FITTED = 0.1, 0  # the ξ and the span whose entry gave the slab's shortening
_PLOTTED = 2.0  # the ξ of the paper's Figure 5
_NOT_REPRODUCED = (
    "Neither the exact solution nor the paper's own equations give Table 2 from the inputs that "
    "can be recovered. It behaves as if the slab slipped everywhere and creep had not ended."
)
_BOUNDS = 0.9, 0.2  # in ψ_D, by span


class Table2:
    """ψ_D from each source, with a row for each ξ and a column for each of the first two spans."""

    def __init__(self, girders: Mapping[float, Stepped]) -> None:
        self._plotted = girders[_PLOTTED]
        runs = [girders[xi] for xi in TABLE_2]
        factors = {
            _PRINTED: list(TABLE_2.values()),
            "Paper's method": [creep_factors(paper_history, run.girder) for run in runs],
            "Exact": [creep_factors(exact_history, run.girder) for run in runs],
            _STEPPED: [run.creep_factors for run in runs],
        }
        self._factors: dict[str, Reals] = {k: np.array(v)[:, :2] for k, v in factors.items()}

    def comparisons(self) -> Iterator[Comparison]:
        """Compare the finite elements with every entry that was not fitted."""
        for span, bound in enumerate(_BOUNDS):
            for row, (xi, printed) in enumerate(TABLE_2.items()):
                if (xi, span) != _FITTED:
                    yield Comparison(
                        f"Table 2, ψ_D of span {span + 1} at ξ = {xi:g}",
                        self._factors[_STEPPED][row, span],
                        printed[span],
                        "published calculation",
                        _TABLE_TOLERANCE,
                        KnownDifference(_NOT_REPRODUCED, bound),
                    )

    def table(self) -> Table:
        """Tabulate ψ_D from every source."""
        rows = [
            (str(span + 1), f"{xi:g}", *(f"{f[row, span]:.4f}" for f in self._factors.values()))
            for span in range(2)
            for row, xi in enumerate(TABLE_2)
        ]
        return Table("ψ_D; the first row is fitted", ("Span", "ξ", *self._factors), rows)

    def draw(self, figure: Figure) -> None:
        """Draw the deflection against time, and ψ_D against flexibility."""
        history, factors = figure.subplots(1, 2)
        self._draw_history(history)
        for (name, values), style in zip(
            self._factors.items(), ("ks:", "C1^--", "k-", "C0o"), strict=True
        ):
            factors.plot(list(TABLE_2), values, style, markersize=5)[0].set_label(name)
        factors.set(xscale="log", xlabel="Flexibility ξ", ylabel="Creep factor ψ_D")
        factors.set_title("Span 1 above zero, span 2 below")
        factors.set_xticks(list(TABLE_2), [f"{xi:g}" for xi in TABLE_2])
        for axes, place in ((history, "upper left"), (factors, "center left")):
            axes.grid(alpha=0.3)
            axes.legend(loc=place)

    def _draw_history(self, axes: Axes) -> None:
        girder, times = self._plotted.girder, self._plotted.times
        x = girder.midspans[:2]
        shown = np.flatnonzero(times >= 1)[::2]
        for name, deflections, style in (
            ("Paper's method", paper_history(girder, x, times[shown]).deflection, "C1--"),
            ("Exact", exact_history(girder, x, times[shown]).deflection, "k-"),
            (_STEPPED, self._plotted.deflections(x)[shown], "C0o"),
        ):
            axes.plot(times[shown], deflections, style, markersize=3.5)[0].set_label(name)
        axes.set(xscale="log", xlabel="Days", ylabel="Midspan deflection, mm")
        axes.set_title(f"ξ = {_PLOTTED:g}: span 1 above, span 2 below")
        axes.set_ylim(bottom=0)


_PRINTED_RELAXATION, _PRINTED_CREEP, _ROUNDING = 0.58, 3.08, 0.005
_UNKNOWN_MOMENT = KnownDifference(
    "The example's m₂ is not printed, and Table 1's is used. The printed value needs 6.5 × 10⁻⁵.",
    bound=0.35,
)


def _formulas(girder: Girder, moment: float) -> LongTermFactors:
    return fujimaki_factors(
        slab_area=girder.slab_area,
        steel_area=girder.steel_area,
        steel_inertia=girder.steel_inertia,
        centroid_distance=girder.centroid_distance,
        moment=moment,
        steel_modulus=girder.steel_modulus,
        modulus_ratio=TABLE_1["rho"],
    )


def design_findings() -> Findings:
    """Compare equations 33 and 34 with the paper's example, beside the finite elements."""
    girder = table_2_girder(2, spans=3)
    moment = TABLE_1["m2"] * girder.centroid_distance * girder.steel_modulus * girder.steel_area
    example = _formulas(girder, moment)
    comparisons = [
        Comparison(quantity, computed, printed, "published calculation", _ROUNDING, known)
        for quantity, computed, printed, known in (
            ("equation 33, ψ_R", example.relaxation, _PRINTED_RELAXATION, None),
            ("equation 34, ψ_D", example.creep, _PRINTED_CREEP, _UNKNOWN_MOMENT),
        )
    ]
    stepped = step_through(girder)
    factors = {
        "Printed example": (_PRINTED_RELAXATION, _PRINTED_CREEP),
        "Equations 33 and 34, at Table 1's m₂": (example.relaxation, example.creep),
        "Finite elements, ξ = 2": (relaxation_factor(stepped), stepped.creep_factors[0]),
    }
    rows = [(name, *(f"{factor:.3f}" for factor in pair)) for name, pair in factors.items()]
    return Findings(comparisons, [Table("The end span of three", ("Source", "ψ_R", "ψ_D"), rows)])


def _run() -> Findings:
    hogging = {xi: step_through(table_2_girder(xi)) for xi in TABLE_2}
    everywhere = {
        xi: step_through(replace(table_2_girder(xi), slip_zone="everywhere")) for xi in TABLE_2
    }
    table_2 = Table2(hogging)
    comparisons = [
        *history_comparisons("hogging", hogging),
        *history_comparisons("everywhere", everywhere),
        *limit_comparisons(),
        *table_2.comparisons(),
    ]
    tables = [table_2.table(), trend_table(hogging)]
    plot = Plot("creep", "Four spans that slip where they hog.", table_2.draw)
    return Findings(comparisons, tables, [plot]) + design_findings()


CASE = published_case("fujimaki", _run)
