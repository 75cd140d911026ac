"""A right-angled frame that snaps through and back."""

from typing import TYPE_CHECKING

from ..case import Case, Findings, Input, Plot, shipped_model
from ..comparison import Comparison
from .elastica import exact_path, limit_points

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def run() -> Findings:
    """Run the case and compare it with its references."""
    results = shipped_model("lee", "frame").run()
    path = -results.history("deflection"), results.load_factors()
    computed, exact = limit_points(*path), limit_points(*exact_path())

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        axes.plot(*exact_path(), color="black", linewidth=1, label="elastica")
        axes.plot(*path, ".", label="fibrespan")
        axes.set(xlabel="deflection under the load [cm]", ylabel="load [kN]")
        axes.legend()

    peak = computed["Peak load, kN"]
    return Findings(
        [
            *(Comparison.relative(q, computed[q], exact[q], "closed form", 0.005) for q in exact),
            Comparison("Peak load of Galvão, kN", peak, 1.86, "published calculation", 0.005),
        ],
        plots=[Plot("path", "Load against deflection, with automatic steps", draw)],
    )


CASE = Case(
    authors="Lee, Manuel and Rossow",
    title="large deflections and stability of an elastic frame (1968)",
    inputs=[
        Input("Frame", "column and beam of 120 cm, both pinned at the far end", "printed"),
        Input("Load", "downward, 24 cm from the corner", "printed"),
        Input("Section", "A = 6 cm², I = 2 cm⁴, E = 720 kN/cm²", "printed"),
    ],
    notes=[
        "The paper was not at hand. The inputs are those of the usual benchmark, and Galvão's "
        "(2000) peak load is second-hand, from the notes of the program Stabileo. Its tolerance "
        "is half of the last printed digit.",
        "The other references solve the equations of the extensible elastica by shooting, and "
        "share no code with the elements. The mesh and the steps are the defaults.",
    ],
    run=run,
)
