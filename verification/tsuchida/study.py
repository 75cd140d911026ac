"""The paper's parameter study (its Figs. 6 to 10), rerun beside its fitted equations."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from matplotlib.figure import Figure

from ... import design
from ...core.kernel import Floats
from .. import Comparison, Findings, Plot, Table
from .beams import DEPTH, DEPTH_FACTOR_TOLERANCE, TENDON_DEPTH, Specimen, keys_of

THIRD = 1 / 3


@dataclass(frozen=True)
class Layout:
    slenderness: float  # L/d_ps
    deviators: float  # S_d/L
    loads: float = THIRD  # M_d/L
    bar_area: float | None = None  # of the tension bars, in mm²; that of beam 1 if absent
    elastic_tendon: bool = False

    @cached_property
    def specimen(self) -> Specimen:
        """Beam 1, changed to this layout."""
        keys = keys_of(1)
        span = self._span
        keys["members"]["beam"]["end"][0] = keys["supports"]["right"]["x"] = span
        keys["probes"]["deflection"]["x"] = span / 2
        # "failure" would end at a peak of load. The paper goes on to crushing, which comes long
        # before this deflection.
        test = keys["stages"][-1]
        test["until"] = {"probe": "deflection", "value": -span / 4}
        positions = 0.0, *self._about_midspan(self.deviators), span
        for point, x in zip(keys["tendons"]["cable"]["points"], positions, strict=True):
            point["x"] = x
        for load, x in zip(test["loads"], self._about_midspan(self.loads), strict=True):
            load["x"] = x
        if self.bar_area is not None:
            keys["sections"]["tee"]["bars"][0]["area"] = self.bar_area
        if self.elastic_tendon:
            keys["materials"]["strand"] = {"type": "elastic", "E": keys["materials"]["strand"]["E"]}
        return Specimen(keys)

    @property
    def reinforcement_index(self) -> float:
        """P_m, equation 5."""
        keys = self.specimen.keys
        materials, tee, cable = keys["materials"], keys["sections"]["tee"], keys["tendons"]["cable"]
        return design.PrestressedSection(
            width=tee["flange_width"],
            fc=materials["concrete"]["fc"],
            tendon_area=cable["area"],
            tendon_depth=TENDON_DEPTH,
            fpe=1000 * cable["force"] / cable["area"],
            fpy=materials["strand"]["fy"],
            bar_area=tee["bars"][0]["area"],
            bar_depth=self._bar_depth,
            fy=materials["rebar"]["fy"],
        ).reinforcement_index

    def fitted_depth_factor(self) -> float:
        """R_d by equation 3, by 4 under one load, and by 6 where the bars are varied."""
        index = 0.0 if self.bar_area is None else self.reinforcement_index
        return design.tsuchida_depth_factor(
            **self._lengths, reinforcement_index=index, bar_depth=self._bar_depth
        )

    def fitted_strain_factor(self, equation: Literal[7, 8]) -> float:
        """Ω by one of the paper's two equations."""
        return design.tsuchida_strain_factor(**self._lengths, strain_equation=equation)

    @property
    def _lengths(self) -> dict[str, float]:
        return {
            "span": self._span,
            "tendon_depth": TENDON_DEPTH,
            "deviator_spacing": self.deviators * self._span,
            "load_spacing": self.loads * self._span,
        }

    @property
    def _bar_depth(self) -> float:
        return float(DEPTH - self.specimen.keys["sections"]["tee"]["bars"][0]["z"])

    @property
    def _span(self) -> float:
        return self.slenderness * TENDON_DEPTH

    def _about_midspan(self, spacing: float) -> tuple[float, float]:
        return self._span * (1 - spacing) / 2, self._span * (1 + spacing) / 2


@dataclass(frozen=True, kw_only=True)
class Sweep:
    name: str
    title: str
    curves: dict[str, list[Layout]]
    axis: str
    position: Callable[[Layout], float]
    depth_equation: str
    strain_equation: Literal[7, 8]

    def table(self) -> Table:
        """Tabulate each curve's range of differences from the equations."""
        rows = []
        for label, layouts in self.curves.items():
            computed, fitted = self._factors(layouts)
            ranges = (f"{row.min():+.1%} to {row.max():+.1%}" for row in computed / fitted - 1)
            drop = max(layout.specimen.drop for layout in layouts)
            rows.append((label, *ranges, f"{drop:.1%}"))
        against = (f"{factor} against {equation}" for factor, equation in self._equations.items())
        return Table(self.title, ("Beams", *against, "Most load lost before crushing"), rows)

    def plot(self) -> Plot:
        """Plot both factors beside the equations."""
        caption = f"{self.title}. Points are computed and lines are the paper's equations."
        return Plot(self.name, caption, self._draw)

    @property
    def _equations(self) -> dict[str, str]:
        return {"R_d": self.depth_equation, "Ω": f"equation {self.strain_equation}"}

    def _factors(self, layouts: list[Layout]) -> tuple[Floats, Floats]:
        """Computed and fitted, each with a row for R_d and a row for Ω."""
        computed = [(beam.specimen.depth_factor, beam.specimen.strain_factor) for beam in layouts]
        fitted = [
            (layout.fitted_depth_factor(), layout.fitted_strain_factor(self.strain_equation))
            for layout in layouts
        ]
        return np.transpose(computed), np.transpose(fitted)

    def _draw(self, figure: Figure) -> None:
        panels = figure.subplots(1, 2)
        for number, (label, layouts) in enumerate(self.curves.items()):
            x = [self.position(layout) for layout in layouts]
            colour = f"C{number}"
            for axes, computed, fitted in zip(panels, *self._factors(layouts), strict=True):
                axes.plot(x, fitted, color=colour, linewidth=1, label=label)
                axes.scatter(x, computed, color=colour, zorder=3)
        for axes, (factor, equation) in zip(panels, self._equations.items(), strict=True):
            axes.set(xlabel=self.axis, ylabel=factor, title=f"Computed (points) and {equation}")
            axes.grid(alpha=0.3)
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")


_DEVIATORS = 0.2, 0.3, 0.4, 0.5, 0.6
_BAR_AREAS = 100, 400, 800, 1200, 1600

# The independent calculation, by L/d_ps, at S_d/L = 0.5 under third-point loads.
_INDEPENDENT_DEPTH_FACTORS = {8: 0.971, 16: 0.911, 24: 0.836}
_INDEPENDENT_STRAIN_FACTORS = {24: 0.137}


def _sweeps() -> list[Sweep]:
    spans = Sweep(
        name="spans",
        title="Span and deviator spacing, under third-point loads",
        curves={
            f"L/d = {slenderness}": [Layout(slenderness, spacing) for spacing in _DEVIATORS]
            for slenderness in (8, 12, 16, 20, 24)
        },
        axis="S_d/L",
        position=lambda layout: layout.deviators,
        depth_equation="equation 3",
        strain_equation=7,
    )
    loads = replace(
        spans,
        name="loads",
        title="Load spacing and deviator spacing, at L/d = 20",
        curves={
            f"M_d/L = {apart:.2g}": [Layout(20, spacing, apart) for spacing in _DEVIATORS]
            for apart in (0.0, 0.1, 0.2, THIRD)
        },
        depth_equation="equations 3 and 4",
        strain_equation=8,
    )
    bars = replace(
        spans,
        name="bars",
        title="Tension bars, at S_d/L = 0.5 under third-point loads",
        curves={
            f"L/d = {slenderness}": [Layout(slenderness, 0.5, bar_area=a) for a in _BAR_AREAS]
            for slenderness in (16, 20, 24)
        },
        axis="P_m",
        position=lambda layout: layout.reinforcement_index,
        depth_equation="equation 6",
    )
    return [spans, loads, bars]


def _against_independent(layouts: dict[int, Layout]) -> Iterator[Comparison]:
    for slenderness, reference in _INDEPENDENT_DEPTH_FACTORS.items():
        quantity = f"R_d at L/d = {slenderness}, S_d/L = 0.5"
        computed = layouts[slenderness].specimen.depth_factor
        yield Comparison(quantity, computed, reference, "other program", DEPTH_FACTOR_TOLERANCE)
    for slenderness, reference in _INDEPENDENT_STRAIN_FACTORS.items():
        quantity = f"Ω at L/d = {slenderness}, S_d/L = 0.5"
        computed = layouts[slenderness].specimen.strain_factor
        yield Comparison.relative(quantity, computed, reference, "other program", 0.05)


def _effect_of_yield(layouts: dict[int, Layout]) -> Table:
    rows = [
        (
            str(slenderness),
            f"{layout.specimen.strain_factor:.3f}",
            f"{replace(layout, elastic_tendon=True).specimen.strain_factor:.3f}",
            f"{layout.fitted_strain_factor(7):.3f}",
        )
        for slenderness, layout in layouts.items()
    ]
    headings = "L/d", "Bilinear tendon", "Elastic tendon", "Equation 7"
    return Table("Ω at S_d/L = 0.5, with and without yield of the tendon", headings, rows)


def run_study() -> Findings:
    """Run the parameter study and compare it with the independent calculation."""
    sweeps = _sweeps()
    layouts = {slenderness: Layout(slenderness, 0.5) for slenderness in _INDEPENDENT_DEPTH_FACTORS}
    return Findings(
        list(_against_independent(layouts)),
        [*(sweep.table() for sweep in sweeps), _effect_of_yield(layouts)],
        [sweep.plot() for sweep in sweeps],
    )
