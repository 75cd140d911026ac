"""The paper's dowel study over its whole range, and an elastic dowel against its closed form."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, product, starmap
from typing import NamedTuple

from matplotlib.figure import Figure

from ...fem.dowel import DowelAction, analyse_dowel
from .. import Comparison, Findings, KnownDifference, Plot, Table

WIDTH, LEVER_ARM, FC = 300.0, 320.0, 35.3
_BAR_COUNT, _STIRRUP_FY, _STIRRUP_SPACING = 3, 295.0, 100.0


class Studied(NamedTuple):
    """d_b, σ_y, ρ_w σ_wy and S."""

    diameter: float
    fy: float
    stirrups: float
    first_stirrup: float

    @property
    def bars(self) -> float:
        """ρ_t σ_y of both layers."""
        return 2 * _BAR_COUNT * math.pi * self.diameter**2 / 4 * self.fy / (WIDTH * LEVER_ARM)


@cache
def action(dowel: Studied, displacement: float = 3.0) -> DowelAction:
    """Analyse one dowel, pushed through this displacement in mm."""
    return analyse_dowel(
        width=WIDTH,
        lever_arm=LEVER_ARM,
        fc=FC,
        bar_diameter=dowel.diameter,
        bar_count=_BAR_COUNT,
        fy=dowel.fy,
        stirrup_ratio=dowel.stirrups / _STIRRUP_FY,
        stirrup_fy=_STIRRUP_FY,
        stirrup_spacing=_STIRRUP_SPACING,
        first_stirrup=dowel.first_stirrup,
        displacement=displacement,
    )


def against_elastic_foundation() -> Iterator[Comparison]:
    """EI y'''' − T y'' + k y = 0 on a long bar, whose loaded end is free to turn."""
    push = 0.02  # mm, before anything cracks
    for diameter, fy in ((16, 981), (32, 392)):
        bending = 200_000 * math.pi * diameter**4 / 64
        tension = math.pi * diameter**2 / 4 * fy / 2
        bed = 127 * math.sqrt(FC) * diameter ** (1 / 3)
        square, pull = math.sqrt(bed / (4 * bending)), tension / (4 * bending)
        decay, wave = math.sqrt(square + pull), math.sqrt(square - pull)
        force = push * bed * (3 * decay**2 - wave**2) / (4 * decay * square)
        shape = math.cos(wave * diameter) + pull / (decay * wave) * math.sin(wave * diameter)
        deflection = push * math.exp(-decay * diameter) * shape

        ours = action(Studied(diameter, fy, stirrups=0, first_stirrup=30), push)
        name = f"Elastic dowel of {diameter} mm"
        yield Comparison.relative(f"{name}: force, N", ours.force, force, "closed form", 0.005)
        computed = ours.results.value("uz", member="bar", x=diameter)
        quantity = f"{name}: deflection one diameter in, mm"
        yield Comparison.relative(quantity, computed, deflection, "closed form", 0.005)


_RANGES = {
    "diameter": (16.0, 25.3, 32.0),  # 25.3 mm at 392 MPa is as strong as 16 mm at 981
    "fy": (392.0, 981.0),
    "stirrups": (0.78, 1.77, 2.75),
    "first_stirrup": (20.0, 30.0, 80.0),
}
_GRID = list(starmap(Studied, product(*_RANGES.values())))
_ASSUMED = "The paper prints neither its foundation nor its stirrups' springs; both are assumed."


class Trend(NamedTuple):
    """`missed` is the known number of trials against the claim; it only guards against change."""

    claim: str
    trials: Sequence[bool]
    missed: int = 0


def _split(dowel: Studied) -> float:
    return action(dowel).splitting_length / LEVER_ARM


def _changes(key: str) -> list[float]:
    """Of the splitting length, with each step up in one parameter."""
    return [
        _split(dowel._replace(**{key: higher})) - _split(dowel)
        for lower, higher in pairwise(_RANGES[key])
        for dowel in _GRID
        if getattr(dowel, key) == lower
    ]


def _share_saved_by_stirrups(diameter: float, fy: float, first: float) -> float:
    few, *_, many = (_split(Studied(diameter, fy, w, first)) for w in _RANGES["stirrups"])
    return 1 - many / few


def _trends() -> Iterator[Trend]:
    yield Trend(
        "L_cr grows with ρ_t σ_y, by thicker bars", [c > 0 for c in _changes("diameter")], missed=16
    )
    yield Trend("L_cr grows with ρ_t σ_y, by stronger bars", [c > 0 for c in _changes("fy")])
    heavy = [action(dowel) for dowel in _GRID if dowel.diameter == 32]
    yield Trend(
        "With 32 mm bars, the first stirrup yields within 1 mm",
        [bar.stirrup_yields_at is not None and bar.stirrup_yields_at <= 1 for bar in heavy],
        missed=6,
    )
    yield Trend(
        "With 32 mm bars, the bar yields", [e.bar_yields_at is not None for e in heavy], missed=4
    )
    yield Trend("L_cr falls as ρ_w σ_wy grows", [c < 0 for c in _changes("stirrups")])
    yield Trend(
        "At equal ρ_t σ_y, it falls by a greater share with thin bars",
        [
            _share_saved_by_stirrups(16, 981, first) > _share_saved_by_stirrups(25.3, 392, first)
            for first in _RANGES["first_stirrup"]
        ],
        missed=1,
    )
    yield Trend(
        "L_cr is shorter for a smaller S", [c > 0 for c in _changes("first_stirrup")], missed=18
    )
    yield Trend(
        "L_cr/H′ ≤ 0.4 for S ≤ 30 mm and ρ_t σ_y ≤ 12.5 ρ_w σ_wy",
        [_split(d) <= 0.4 for d in _GRID if d.first_stirrup <= 30 and d.bars <= 12.5 * d.stirrups],
    )


def _draw(figure: Figure) -> None:
    panels = figure.subplots(1, 3, sharey=True)
    for axes, first in zip(panels, _RANGES["first_stirrup"], strict=True):
        for number, diameter in enumerate(_RANGES["diameter"]):
            for fy, line in zip(_RANGES["fy"], ("o-", "s--"), strict=True):
                splits = [_split(Studied(diameter, fy, w, first)) for w in _RANGES["stirrups"]]
                label = f"{diameter:g} mm, {fy:g} MPa"
                axes.plot(_RANGES["stirrups"], splits, line, ms=4, color=f"C{number}", label=label)
        axes.axhline(0.4, color="black", lw=1, label="the paper's bound\nfor S ≤ 30 mm")
        axes.set(title=f"S = {first:g} mm", xlabel=r"Stirrups, $\rho_w \sigma_{wy}$, MPa")
        axes.grid(alpha=0.3)
    panels[0].set(ylabel=r"$L_{cr} / H'$", ylim=(0, 0.45))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")


def dowel_study() -> Findings:
    """Try the paper's statements on every dowel of the study."""
    comparisons, rows = list(against_elastic_foundation()), []
    for claim, trials, missed in _trends():
        known = KnownDifference(_ASSUMED, missed) if missed else None
        against = trials.count(False)
        quantity = f"{claim}: trials against it"
        comparisons.append(Comparison(quantity, against, 0, "published calculation", 0, known))
        verdict = "not confirmed" if against else "confirmed"
        rows.append((claim, f"{sum(trials)} of {len(trials)}", verdict))
    table = Table("The dowel study", ("The paper says", "Holds in", "Verdict"), rows)
    return Findings(comparisons, [table], [Plot("dowel", "The splitting length at 3 mm.", _draw)])
