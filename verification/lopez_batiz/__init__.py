"""The shear strength of a precast beam's joint, by the upper-bound theorem.

The closed forms against the work equations, Table 1 and the quoted minima of χ.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from statistics import mean

import numpy as np
from matplotlib.figure import Figure

from ...design import JointStrength, RangeWarning, lopez_batiz_strength
from .. import Comparison, Findings, KnownDifference, Plot, Table, published_case
from .dowels import dowel_study
from .readings import BARS, LEAST_CHI, MEAN_MARGIN, STIRRUPS, TABLE_1, readings_table
from .work import Beam

_WIDTH, _LEVER_ARM, _FC, _FY = 300.0, 320.0, 35.3, 400.0


def beam(
    bars: float,
    stirrups: float,
    strut_angle: float,
    friction: float = 1.4,
    split: float = 0.4,
    compression: float = 0.0,
) -> Beam:
    """From ρ_t σ_y/F_c, Ψ = ρ_w σ_wy/F_c, φ, μ, L_cr/H′ and N/(b H′ F_c)."""
    squash = _WIDTH * _LEVER_ARM * _FC
    return Beam(
        width=_WIDTH,
        lever_arm=_LEVER_ARM,
        fc=_FC,
        bar_area=bars * squash / _FY,
        fy=_FY,
        stirrup_ratio=stirrups * _FC / _FY,
        stirrup_fy=_FY,
        friction=friction,
        strut_angle=strut_angle,
        splitting_length=split * _LEVER_ARM,
        compression=compression * squash,
    )


def closed_form(member: Beam) -> JointStrength:
    """The strengths of this beam by the design formula."""
    # The sweeps leave the studied range on purpose.
    with warnings.catch_warnings(action="ignore", category=RangeWarning):
        return lopez_batiz_strength(**member._asdict())


# The paper's A and B reach 1/2 at 0.7 and 0.35.
_BARS = 0.005, 0.05, 0.1, 0.2, 0.35, 0.5, 0.69, 0.71, 1.5
_STIRRUPS = 0, 0.005, 0.02, 0.05, 0.1, 0.2, 0.34, 0.36, 0.8
_ANGLES = 10, 26.6, 35, 45, 70
_COMPRESSIONS = 0, 0.1

MONOLITHIC = [
    beam(bars, stirrups, angle, compression=compression)
    for bars, stirrups, angle, compression in product(_BARS, _STIRRUPS, _ANGLES, _COMPRESSIONS)
]
# Stirrups only add a constant, which would hide an error in the rest if it were large.
JOINTED = [
    beam(*values)
    for values in product(
        _BARS, (0.005, 0.1), _ANGLES, (0, 0.35, 0.7, 1.4), (0, 0.2, 0.4, 0.6), _COMPRESSIONS
    )
]


def _worst(name: str, beams: Sequence[Beam], least: Callable[[Beam], float]) -> Comparison:
    pairs = [(getattr(closed_form(member), name) / 1000, least(member) / 1000) for member in beams]
    formula, numerical = max(pairs, key=lambda pair: abs(pair[0] / pair[1] - 1))
    quantity = f"Strength, {name}, against the least work: worst of {len(beams)} beams, kN"
    return Comparison.relative(quantity, formula, numerical, "closed form", 0.001)


def against_minimisation() -> list[Comparison]:
    """Compare both closed forms with the numerical minima of the work equations."""
    return [
        _worst("monolithic", MONOLITHIC, Beam.least_monolithic),
        _worst("joint", JOINTED, Beam.least_joint),
    ]


def _draw(figure: Figure, *, by_bars: bool) -> None:
    """χ against one kind of steel, with a curve for each of three amounts of the other."""
    bars, stirrups = r"$\rho_t \sigma_y / F_c$", r"$\Psi$"
    axis, family = (f"Bars, {bars}", stirrups) if by_bars else (f"Stirrups, {stirrups}", bars)
    limits, amounts = ((0.1, 0.5), (0.1, 0.2, 0.3)) if by_bars else ((0.02, 0.3), (0.1, 0.3, 0.5))
    panels = figure.subplots(1, 2)
    positions = np.linspace(*limits, 60)
    for axes, angle in zip(panels, (45.0, 26.6), strict=True):
        for friction, line in {1.4: "-", 0.7: "--"}.items():
            for number, amount in enumerate(amounts):
                steels = [(x, amount) if by_bars else (amount, x) for x in positions]
                chi = [closed_form(beam(a, b, angle, friction)).chi for a, b in steels]
                label = f"{family} = {amount}, μ = {friction}"
                axes.plot(positions, chi, line, color=f"C{number}", label=label)
            least = f"the paper's least, μ = {friction}"
            axes.axhline(LEAST_CHI[angle, friction], ls=line, color="black", lw=1, label=least)
        axes.set(xlabel=axis, ylabel="χ", title=f"φ = {angle:g}°", xlim=limits, ylim=(0, None))
        axes.grid(alpha=0.3)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")


_CAPTION = "χ against the {}, at L_cr/H′ = 0.4."
PLOTS = [
    Plot("bars", _CAPTION.format("bars through the joint"), partial(_draw, by_bars=True)),
    Plot("stirrups", _CAPTION.format("stirrups"), partial(_draw, by_bars=False)),
]
_UNEXPLAINED = (
    "The paper's work equations do not give its least χ, under any of the readings that were "
    "tried. Its figures and their ranges were not available."
)
# The differences as they stand, rounded up: these guard against change and excuse nothing more.
_BOUNDS = {(45.0, 1.4): 0.06, (45.0, 0.7): 0.13, (26.6, 1.4): 0.85, (26.6, 0.7): 0.46}


def _table_1() -> Iterator[Comparison]:
    for name, (_, monolithic, chi, reduced) in TABLE_1.items():
        quantity = f"Table 1, {name}: χQ_c from the printed χ and Q_c, kN"
        yield Comparison(quantity, chi * monolithic, reduced, "published calculation", 0.5)
    margin = 1 - mean(chi * whole / measured for measured, whole, chi, _ in TABLE_1.values())
    quantity = "Table 1: mean margin below the tests, quoted to one figure"
    yield Comparison(quantity, margin, MEAN_MARGIN, "published calculation", 0.05)


def _against_tests() -> Table:
    rows = [
        (name, str(measured), f"{whole / measured:.2f}", f"{chi * whole / measured:.2f}")
        for name, (measured, whole, chi, _) in TABLE_1.items()
    ]
    headings = "Specimen", "Measured, kN", "Q_c ÷ measured", "χQ_c ÷ measured"
    return Table("Table 1 against the tests", headings, rows)


def _least_chi() -> Iterator[Comparison]:
    for (angle, friction), quoted in LEAST_CHI.items():
        beams = (beam(*steel, angle, friction) for steel in product(BARS, STIRRUPS))
        least = min(closed_form(member).chi for member in beams)
        known = KnownDifference(_UNEXPLAINED, _BOUNDS[angle, friction])
        quantity = f"Least χ at φ = {angle:g}°, μ = {friction}"
        yield Comparison(quantity, least, quoted, "published calculation", 0.02, known)


def run() -> Findings:
    """Run the case and compare it with its references."""
    comparisons = [*against_minimisation(), *_table_1(), *_least_chi()]
    return Findings(comparisons, [_against_tests(), readings_table()], PLOTS) + dowel_study()


CASE = published_case("lopez_batiz", run)
