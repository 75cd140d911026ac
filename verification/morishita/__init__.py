"""The strength of perfobond connectors near an edge: five equations and 45 push-out tests.

The equations against the paper's columns and tests, and its concrete models against ours.
"""

from collections.abc import Iterable, Iterator, Sequence
from statistics import mean, stdev
from typing import Literal

import numpy as np
from matplotlib.figure import Figure

from ...materials import Concrete
from .. import Comparison, Findings, KnownDifference, Plot, Table, published_case
from .push_out import push_out
from .specimens import NARROW, SERIES, TABLE_6, TABLES_9_AND_10, WIDE, Series

_EPS0 = 0.002


def _zero_stress_strain(concrete: Concrete, softening_at: float) -> float:
    """Where the falling line through this strain reaches zero stress."""
    stress, tangent = concrete.response([softening_at])
    return float(abs(softening_at - stress[0] / tangent[0]))


def _work(concrete: Concrete, start: float, end: float) -> float:
    strains = np.linspace(start, end, 20_001)
    return float(np.trapezoid(concrete.response(strains)[0], strains))


def material_constants() -> Iterator[Comparison]:
    """Each within one unit of its last printed figure, since the paper truncates."""
    t1 = Concrete(fc=40, ft=0.23 * 40 ** (2 / 3), Gf=0.1, band_width=20)
    t2 = Concrete(fc=42.3, ft=0.23 * 42.3 ** (2 / 3), aggregate=20, band_width=25)
    c2 = Concrete(fc=42.3, peak_factor=0.85, Gc="from_fc", band_width=25)
    c3 = Concrete(fc=42.3, Gc="from_fc", band_width=25)
    stored_at_peak = 42.3 * _EPS0 / 4
    for quantity, computed, printed, tolerance in (
        ("T1: strain at zero stress, 10⁻⁶", 1e6 * _zero_stress_strain(t1, 0.001), 3717, 1),
        ("T2: strain at zero stress, 10⁻⁶", 1e6 * _zero_stress_strain(t2, 0.001), 2710, 1),
        ("T2: G_F, N/m", 1000 * 25 * _work(t2, 0, 0.003), 94.58, 0.01),
        ("C2: strain at zero stress", _zero_stress_strain(c2, -0.05), 0.1088, 0.0001),
        ("C3: strain at zero stress", _zero_stress_strain(c3, -0.05), 0.1088, 0.0001),
        ("C3: G_fc, N/mm", 25 * (_work(c3, -_EPS0, -0.12) + stored_at_peak), 57.04, 0.01),
    ):
        yield Comparison(quantity, computed, printed, "published calculation", tolerance)


def _draw(figure: Figure) -> None:
    axes = figure.subplots()
    ratios = [ratio for series in SERIES.values() for ratio in series.ratios(4)]
    centre, deviation = mean(ratios), stdev(ratios)
    positions = [place + shift for place in range(len(SERIES)) for shift in (-0.22, 0, 0.22)]
    design = [
        lower / middle
        for series in SERIES.values()
        for lower, middle in zip(series.calculated(5), series.calculated(4), strict=True)
    ]
    below = [(x, r) for x, r, least in zip(positions, ratios, design, strict=True) if r < least]
    axes.scatter(positions, ratios, s=22, color="C0", zorder=3, label=f"{len(ratios)} tests")
    axes.axhline(centre, color="C0", linewidth=1, label=f"mean, {centre:.2f}")
    spread = f"± one deviation, {deviation:.2f}"
    axes.axhspan(centre - deviation, centre + deviation, color="C0", alpha=0.1, lw=0, label=spread)
    axes.axhline(1, color="black", linewidth=1, label="equation 4")
    axes.step(positions, design, where="mid", color="C3", linewidth=1, label="equation 5")
    ring = "below equation 5"
    axes.plot(*zip(*below, strict=True), "o", color="C3", fillstyle="none", ms=11, label=ring)
    names = [f"{name}, {series.edge_distance:g}" for name, series in SERIES.items()]
    axes.set_xticks(range(len(SERIES)), names, rotation=45, ha="right", rotation_mode="anchor")
    axes.set(xlabel="Series, and its edge distance in mm", ylabel="Measured ÷ equation 4")
    axes.grid(alpha=0.3, axis="y")
    figure.legend(loc="outside right upper")


def _worst(column: str, computed: Sequence[float], printed: Sequence[float]) -> Comparison:
    ours, theirs = max(zip(computed, printed, strict=True), key=lambda pair: abs(pair[0] - pair[1]))
    return Comparison(f"{column}, worst of three, kN", ours, theirs, "published calculation", 1)


def _printed_columns() -> Iterator[Comparison]:
    for name, (one_hole, specimen) in TABLE_6.items():
        strengths = SERIES[name].calculated(1)
        totals = [SERIES[name].holes * strength for strength in strengths]
        yield _worst(f"Table 6, {name}: one hole by equation 1", strengths, one_hole)
        yield _worst(f"Table 6, {name}: the specimen by equation 1", totals, specimen)
    for name, (plain, near_edge, ratio) in TABLES_9_AND_10.items():
        series = SERIES[name]
        yield _worst(f"Table 9, {name}: equation 2", series.calculated(2), plain)
        yield _worst(f"Table 10, {name}: equation 4", series.calculated(4), near_edge)
        quantity = f"Table 10, {name}: mean of measured ÷ equation 4"
        yield Comparison(quantity, mean(series.ratios(4)), ratio, "published calculation", 0.01)


def _below_design_line() -> Table:
    rows = [
        (f"{name} no. {number}", f"{measured:.0f}", f"{design:.0f}", f"{measured / design:.2f}")
        for name, series in SERIES.items()
        for number, measured, design in zip(
            (1, 2, 3), series.measured, series.calculated(5), strict=True
        )
        if measured < design
    ]
    headings = "Specimen", "Measured, kN a hole", "Equation 5, kN", "Ratio"
    return Table("Tests below design equation 5", headings, rows)


def _scatter(label: str, group: Iterable[Series], equation: Literal[2, 4, 5]) -> list[str]:
    ratios = [ratio for series in group for ratio in series.ratios(equation)]
    figures = mean(ratios), stdev(ratios), min(ratios), max(ratios)
    variation = f"{stdev(ratios) / mean(ratios):.1%}"
    return [label, str(equation), str(len(ratios)), *(f"{x:.3f}" for x in figures), variation]


def run() -> Findings:
    """Run the case and compare it with its references."""
    below = _below_design_line()
    lower_bound = Comparison(
        "Tests below equation 5, which the paper calls their lower limit",
        len(below.rows),
        0,
        "published calculation",
        0,
        KnownDifference("By the paper's own figures, 50-D22-2 no. 1 lies below equation 5.", 1),
    )
    scatter = Table(
        "Measured ÷ calculated",
        ("Tests", "Equation", "Number", "Mean", "Deviation", "Least", "Greatest", "Variation"),
        [
            _scatter("all", SERIES.values(), 2),
            _scatter("all", SERIES.values(), 4),
            _scatter("all", SERIES.values(), 5),
            _scatter("narrow blocks", NARROW.values(), 4),
            _scatter("narrow, two holes a rib", (s for s in NARROW.values() if s.holes == 8), 4),
            _scatter("wide blocks", WIDE.values(), 4),
        ],
    )
    comparisons = [*_printed_columns(), lower_bound, *material_constants()]
    plot = Plot("ratios", "Measured strength over equation 4, for each of the tests.", _draw)
    return Findings(comparisons, [scatter, below], [plot]) + push_out()


CASE = published_case("morishita", run)
