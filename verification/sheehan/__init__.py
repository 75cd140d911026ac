"""A composite beam on a steel deck, with a degree of connection of 0.33, loaded to failure."""

from .. import Findings, KnownDifference, published_case, shipped_model
from ..load_test import LoadTest, Variants

# kN/m²: mm, summed over the cycles so far.
DEFLECTIONS = {3: 11.2, 5: 19.5, 7.5: 31.9, 10: 46.2, 12: 64.8, 15: 94.0, 18: 215.0}
END_SLIPS = {3: 0.02, 5: 0.06, 7.5: 0.30, 10: 1.52, 12: 3.04, 15: 5.75, 18: 19.2}

_TOO_STIFF = KnownDifference(
    "The model is too stiff, and the cause is not established. The measured deflections include "
    "what earlier cycles left, and the model is almost elastic at these loads. The slab's "
    "modulus and acting width are assumed, and shear deformation is left out.",
    bound=0.35,
)


def run() -> Findings:
    """Run the case and compare it with its references."""
    model = shipped_model("sheehan", "beam")
    propped = model.replace(stages=[stage for stage in model.stages if not stage.build])
    beams = Variants({"Computed": LoadTest(model), "Propped": LoadTest(propped)}, "kN/m²")
    curves = (
        ("Midspan deflection, mm", "deflection", DEFLECTIONS),
        ("End slip, mm", "end_slip", END_SLIPS),
    )
    return Findings(
        list(beams.comparisons(DEFLECTIONS, "mm", _TOO_STIFF)),
        [beams.endings(), *(beams.table(*curve) for curve in curves)],
        [beams.plot("The beam loaded once, and the test's cumulative values.", *curves)],
    )


CASE = published_case("sheehan", run)
