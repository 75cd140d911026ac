"""A beam's computed response to a load test, beside the measured one."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ..core.kernel import Floats
from ..fem import Model
from .case import Plot, Table
from .comparison import Comparison, KnownDifference

STRENGTH_TOLERANCE, DEFLECTION_TOLERANCE = 0.10, 0.15
SERVICE = 0.6  # of the measured strength
Measured = Mapping[float, float]  # a movement at each load
Curve = tuple[str, str, Measured]  # its label, its probe and its measured points


class LoadTest:
    """Runs a model whose stage "test" goes to failure. Movements count from that stage's start."""

    def __init__(self, model: Model) -> None:
        self.results = model.run()
        self.loads = self.results.load_factors("test")
        self.strength = float(self.loads.max())

    def movement(self, probe: str) -> Floats:
        """The size of a probe's change since the test began, at each step."""
        history = self.results.history(probe, stage="test")
        return np.asarray(np.abs(history - history[0]))

    def at_load(self, probe: str, load: float) -> float:
        """When the load is first reached; NaN if it never is."""
        reached = np.maximum.accumulate(self.loads)
        return float(np.interp(load, reached, self.movement(probe), right=np.nan))


class Variants(NamedTuple):
    """The model file's own test comes first; the others each change one uncertain input."""

    tests: Mapping[str, LoadTest]
    load_unit: str

    def comparisons(
        self, deflections: Measured, unit: str, known: KnownDifference | None = None
    ) -> Iterator[Comparison]:
        """Compare the strength and the service deflections with the measured ones."""
        test = next(iter(self.tests.values()))
        strength = max(deflections)
        quantity = f"strength, {self.load_unit}"
        yield Comparison.relative(quantity, test.strength, strength, "measured", STRENGTH_TOLERANCE)
        for load, measured in deflections.items():
            if load <= SERVICE * strength:
                quantity = f"deflection at {load:g} {self.load_unit}, {unit}"
                computed = test.at_load("deflection", load)
                yield Comparison.relative(
                    quantity, computed, measured, "measured", DEFLECTION_TOLERANCE, known
                )

    def endings(self) -> Table:
        """Tabulate each variant's strength and how it failed."""
        rows = [
            (name, f"{test.strength:.2f}", test.results.stages[-1].ended)
            for name, test in self.tests.items()
        ]
        return Table("Failure", ("Model", f"Strength, {self.load_unit}", "How it ended"), rows)

    def table(self, title: str, probe: str, measured: Measured) -> Table:
        """Tabulate a probe at each measured load, for every variant."""

        def cell(test: LoadTest, load: float) -> str:
            return f"{test.at_load(probe, load):.3g}" if load <= test.strength else "not reached"

        rows = [
            (f"{load:g}", f"{value:g}", *(cell(test, load) for test in self.tests.values()))
            for load, value in measured.items()
        ]
        return Table(title, (f"Load, {self.load_unit}", "Measured", *self.tests), rows)

    def plot(self, caption: str, *curves: Curve) -> Plot:
        """A panel for each curve, with every variant and the measured points."""

        def draw(figure: Figure) -> None:
            panels = figure.subplots(1, len(curves), squeeze=False)[0]
            for axes, (label, probe, measured) in zip(panels, curves, strict=True):
                for number, (name, test) in enumerate(self.tests.items()):
                    axes.plot(test.movement(probe), test.loads, "--" if number else "-", label=name)
                axes.plot([*measured.values()], [*measured], "ko", label="Measured (second-hand)")
                axes.set(xlabel=label, ylabel=f"Load, {self.load_unit}", xlim=0, ylim=0)
                axes.grid(alpha=0.3)
                axes.legend(loc="lower right")

        return Plot("beam", caption, draw)
