"""A composite beam on a steel deck, with a degree of connection of 0.33, loaded to failure."""

from ...fem import Model
from ..case import Case, Findings, Input, shipped_model
from ..comparison import KnownDifference
from ..load_test import SECOND_HAND, LoadTest, Variants

# kN/m²: mm, summed over the cycles so far.
DEFLECTIONS = {3: 11.2, 5: 19.5, 7.5: 31.9, 10: 46.2, 12: 64.8, 15: 94.0, 18: 215.0}
END_SLIPS = {3: 0.02, 5: 0.06, 7.5: 0.30, 10: 1.52, 12: 3.04, 15: 5.75, 18: 19.2}

_TOO_STIFF = KnownDifference(
    "The model is too stiff, and the cause is not established. The measured deflections include "
    "what earlier cycles left, and the model is almost elastic at these loads. The slab's "
    "modulus and acting width are assumed, and shear deformation is left out.",
    bound=0.35,
)


def _propped(model: Model) -> Model:
    keys = model.to_dict()
    keys["stages"] = [stage for stage in keys["stages"] if "build" not in stage]
    return Model(**keys)


def run() -> Findings:
    """Run the case and compare it with its references."""
    model = shipped_model("sheehan", "beam")
    beams = Variants({"Computed": LoadTest(model), "Propped": LoadTest(_propped(model))}, "kN/m²")
    curves = (
        ("Midspan deflection, mm", "deflection", DEFLECTIONS),
        ("End slip, mm", "end_slip", END_SLIPS),
    )
    return Findings(
        list(beams.comparisons(DEFLECTIONS, "mm", _TOO_STIFF)),
        [beams.endings(), *(beams.table(*curve) for curve in curves)],
        [beams.plot("The beam loaded once, and the test's cumulative values.", *curves)],
    )


CASE = Case(
    authors="Sheehan, Dai and Lam",
    title="a composite beam with a degree of connection of 0.33 (2018)",
    inputs=[
        Input("Span and load", "11,200 mm; uniform, on a width of 2,800 mm", "printed"),
        Input("Top flange; web", "180 × 10 mm; 425 × 10 mm, 440 MPa", "printed"),
        Input("Top flange's strength", "that of the web, which is as thick", "assumed"),
        Input("Bottom flange", "180 × 15 mm; 400 MPa", "printed"),
        Input("Slab", "70 mm above an 80 mm deck; cube strength 25 MPa", "printed"),
        Input("Studs", "one every 300 mm; 70 kN/mm, 68 kN", "printed"),
        Input("Stud law", "elastic and then plastic, never breaking; smeared", "assumed"),
        Input("Steel law", "E = 210 GPa; no hardening, no residual stress", "assumed"),
        Input("Concrete law", "20 MPa, E = 27 GPa, crushing at 0.0035; default tension", "assumed"),
        Input("Slab's section", "the whole width acts; ribs, deck and mesh do not", "assumed"),
        Input("Self-weight", "2,500 kg/m³; the ribs fill half the deck, 2.75 kN/m", "assumed"),
        Input("Propping", "none: the steel alone carries the wet concrete", "assumed"),
        Input("Measured loads", "on top of the self-weight", "assumed"),
        Input("Loading", "once, to failure; the test was loaded in cycles", "assumed"),
    ],
    notes=[
        SECOND_HAND,
        "The assumed inputs were chosen before the first run, and were not changed.",
        "Deflections and slips leave out those of the self-weight. Service loads are those up to "
        "60% of the measured strength.",
        "The propping is not known, so the second model is propped.",
    ],
    run=run,
)
