"""A frame model of the push-out tests: how two holes in a row share the load."""

from collections.abc import Iterator
from functools import partial
from statistics import mean

import numpy as np
from matplotlib.figure import Figure

from ...fem import Model, Results
from .. import Comparison, Findings, KnownDifference, Plot, Table, shipped_model
from .specimens import NARROW, Series

_RIBS = 4
_PITCH, _PLATE = 150.0, 16.0
_STEEL, _CONCRETE = 200 * (130 * 16 + 200 * 16), 28.7 * 250 * 250  # EA, kN
_PAIRS = {"50-D22-2": "50-D22-1", "60-D22-2": "60-D22-1"}
_DUCTILE = KnownDifference(
    "The holes are ductile, and share the load equally long before the peak. What weakens two "
    "holes in a narrow block is not in a model whose holes are independent.",
    0.35,
)


def _run(series: Series) -> Results:
    keys = shipped_model("morishita", "push_out").to_dict()
    for hole in ("near_hole", "far_hole"):
        keys["supports"][hole]["springs"]["ux"]["perfobond"].update(
            fc=mean(series.fc), edge_distance=series.edge_distance
        )
    if series.holes == _RIBS:
        del keys["supports"]["far_hole"], keys["probes"]["far_hole"]
    return Model(**keys).run()


def _elastic_ratio(series: Series) -> float:
    """The near hole's force over the far one's. Their slips differ by what the rib shortens
    between them under the far one's force, less what the block does under the near one's."""
    peak_slip = 0.067 * series.bar_diameter * series.hole_diameter / _PLATE
    service_slip = -peak_slip / 3.35 * np.log(1 - (1 - np.exp(-3.35)) / 27)
    flexibility = service_slip / (mean(series.calculated(4)) / 3)
    return float((flexibility + _PITCH / _STEEL) / (flexibility + _PITCH / _CONCRETE))


def _ratios(results: Results) -> np.ndarray:
    return results.history("near_hole")[1:] / results.history("far_hole")[1:]


def _peak(results: Results) -> float:
    return _RIBS * results.stages[-1].peak_load_factor


def _comparisons(runs: dict[str, Results]) -> Iterator[Comparison]:
    for two, one in _PAIRS.items():
        quantity = f"Push-out, {two}: near hole ÷ far hole while elastic"
        elastic = _elastic_ratio(NARROW[two])
        yield Comparison(quantity, _ratios(runs[two])[0], elastic, "closed form", 0.001)
        quantity = f"Push-out, {two}: strength of a hole ÷ that in {one}"
        computed = _peak(runs[two]) / _peak(runs[one]) / 2
        measured = mean(NARROW[two].measured) / mean(NARROW[one].measured)
        yield Comparison.relative(quantity, computed, measured, "measured", 0.10, _DUCTILE)


def _peaks(runs: dict[str, Results]) -> Table:
    rows = [
        (name, f"{measured:.0f}", f"{_peak(run):.0f}", f"{_peak(run) / measured - 1:+.0%}")
        for name, run in runs.items()
        for measured in [mean(NARROW[name].peak_loads)]
    ]
    return Table("Push-out peaks", ("Series", "Measured, kN", "Computed, kN", "Difference"), rows)


def _draw(runs: dict[str, Results], figure: Figure) -> None:
    curves, shares = figure.subplots(1, 2)
    for number, (name, run) in enumerate(runs.items()):
        loads = _RIBS * run.load_factors()
        colour = f"C{number}"
        curves.plot(run.history("travel"), loads, color=colour, label=name)
        curves.axhline(mean(NARROW[name].peak_loads), color=colour, ls="--", lw=1)
        if name in _PAIRS:
            rising = int(loads.argmax())
            ratios = _ratios(run)[:rising]
            shares.plot(loads[: rising + 1], [ratios[0], *ratios], color=colour)
            shares.plot(0, _elastic_ratio(NARROW[name]), "o", color=colour, clip_on=False)
    curves.plot([], [], "k--", lw=1, label="measured peak")
    curves.plot([], [], "ko", label="closed form")
    curves.set(xlabel="The rib's travel at the near hole, mm", ylabel="Load, kN", ylim=(0, None))
    shares.set(xlabel="Load, kN", ylabel="Near hole ÷ far hole")
    for axes in (curves, shares):
        axes.set_xlim(left=0)
        axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper")


def push_out() -> Findings:
    """Run the push-out models with one hole and with two, and compare them with the tests."""
    runs = {name: _run(NARROW[name]) for two, one in _PAIRS.items() for name in (one, two)}
    caption = "The push-out models, and how two holes share the load up to its peak."
    plot = Plot("push-out", caption, partial(_draw, runs))
    return Findings(list(_comparisons(runs)), [_peaks(runs)], [plot])
