"""A right-angled frame that snaps through and back."""

from matplotlib.figure import Figure

from .. import Comparison, Findings, Plot, published_case, shipped_model
from .elastica import exact_path, limit_points


def run() -> Findings:
    """Run the case and compare it with its references."""
    results = shipped_model("lee", "frame").run()
    path = -results.history("deflection"), results.load_factors()
    computed, exact = limit_points(*path), limit_points(*exact_path())

    def draw(figure: Figure) -> None:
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


CASE = published_case("lee", run)
