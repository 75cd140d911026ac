"""The paper's printed figures, and other readings of it that might give its least values of χ."""

from collections.abc import Collection
from enum import Enum
from itertools import combinations, product
from math import radians, sqrt, tan

from ...design.lopez_batiz import EFFECTIVENESS, interface_shear, monolithic_shear
from .. import Table

# Measured Q_e, calculated Q_c, χ and χQ_c; forces in kN.
TABLE_1 = {
    "CJS1": (278, 378, 0.63, 238),
    "CJS2": (356, 378, 0.63, 238),
    "CJS3": (329, 378, 0.72, 272),
    "CJS4": (381, 378, 0.88, 333),
    "CJS5": (414, 378, 0.76, 287),
}
MEAN_MARGIN = 0.20

# The least χ in Fig. 8, by φ in degrees and μ.
LEAST_CHI = {(45.0, 1.4): 0.78, (45.0, 0.7): 0.70, (26.6, 1.4): 0.91, (26.6, 0.7): 0.85}

# Assumed: the figure's axes are lost, and its caption says only that Ψ varies by 0.1.
BARS = 0.1, 0.2, 0.3, 0.4, 0.5
STIRRUPS = 0.1, 0.2, 0.3, 0.4, 0.5


class Reading(Enum):
    TWO_DEPTHS = "q_PCa over bD and q_RC over bH′, as printed, with H′/D = 320/360"
    MISPLACED_ROOT = "q_RC at the strut's angle as printed"
    FREE_CRACK = "equation 11 whatever the strut's angle"
    FIXED_CRACK = "the crack always at the strut's angle"
    LOST_TERM = "equation 18 without B tan α, at α = 0"
    FULL_YIELD = "the bars at σ_y, or ρ_t for one layer of two"
    ONE_SPLIT = "h′ = H′ − L_cr tan φ"
    SPLIT_AT_45 = "h′ without tan φ"
    HALF_STIRRUPS = "the joint's stirrups over L_T, not 2 L_T"
    STIRRUPS_AT_45 = "the joint's stirrups over H′, without cot φ"
    LIGHT_STIRRUPS = "Ψ from 0.02"
    HEAVY_STIRRUPS = "Ψ from 0.2"


def _monolithic(a: float, b: float, cot: float, reading: Collection[Reading]) -> float:
    a, b = min(a, 0.5), min(b, 0.5)
    free = 2 * sqrt(a * (1 - a) * b * (1 - b))
    limited = (1 - 2 * b) * sqrt(a * (1 - a) / (b * (1 - b))) > cot
    if Reading.FREE_CRACK in reading:
        return free
    if Reading.MISPLACED_ROOT in reading and (limited or Reading.FIXED_CRACK in reading):
        return (cot**2 + 4 * a * sqrt(1 - a) + (2 * b - 1) * cot) / 2
    if Reading.FIXED_CRACK in reading:
        return (sqrt(cot**2 + 4 * a * (1 - a)) + (2 * b - 1) * cot) / 2
    return monolithic_shear(a, b, cot)


def _least_chi(angle: float, friction: float, reading: Collection[Reading]) -> float:
    cot = 1 / tan(radians(angle))
    depth = 320 / 360 if Reading.TWO_DEPTHS in reading else 1
    stress = 1 if Reading.FULL_YIELD in reading else 0.5
    split = 0.4 if Reading.ONE_SPLIT in reading else 0.8
    split /= 1 if Reading.SPLIT_AT_45 in reading else cot
    cohesion = friction / 1.4 * depth * (1 - split) / 2
    reach = depth * (1 if Reading.STIRRUPS_AT_45 in reading else cot)
    reach /= 2 if Reading.HALF_STIRRUPS in reading else 1

    def chi(bars: float, stirrups: float) -> float:
        a, b = stress * bars / EFFECTIVENESS, stirrups / EFFECTIVENESS
        interface = cohesion if Reading.LOST_TERM in reading else interface_shear(cohesion, a)
        return (interface + b * reach) / _monolithic(a / depth, b, cot, reading)

    amounts = list(STIRRUPS[1:] if Reading.HEAVY_STIRRUPS in reading else STIRRUPS)
    if Reading.LIGHT_STIRRUPS in reading:
        amounts += 0.02, 0.05
    return min(chi(*steel) for steel in product(BARS, amounts))


def minima(reading: Collection[Reading]) -> list[float]:
    """The least χ in each of the paper's four cases, under these readings."""
    return [_least_chi(angle, friction, reading) for angle, friction in LEAST_CHI]


def _miss(values: list[float]) -> float:
    return max(abs(ours - its) for ours, its in zip(values, LEAST_CHI.values(), strict=True))


def _row(label: str, values: list[float]) -> list[str]:
    return [label, *(f"{value:.2f}" for value in (*values, _miss(values)))]


def readings_table() -> Table:
    """Tabulate the minima under each reading and under the nearest mixture."""
    mixtures = [mix for size in range(len(Reading) + 1) for mix in combinations(Reading, size)]
    nearest = min(mixtures, key=lambda mixture: _miss(minima(mixture)))
    words = "; ".join(reading.value for reading in nearest)
    return Table(
        "The least χ under other readings",
        ("Reading", *(f"φ = {angle:g}°, μ = {mu}" for angle, mu in LEAST_CHI), "Worst miss"),
        [
            _row("the paper", list(LEAST_CHI.values())),
            _row("the corrected equations", minima(())),
            *(_row(reading.value, minima([reading])) for reading in Reading),
            _row(f"the nearest of all {len(mixtures)} mixtures: {words}", minima(nearest)),
        ],
    )
