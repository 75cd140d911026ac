"""A composite beam with few studs, loaded to failure."""

from ...fem import Model
from ..case import Case, Findings, Input, shipped_model
from ..load_test import SECOND_HAND, LoadTest, Variants

# Kip at each load point: inches at midspan.
DEFLECTIONS = {
    8.21: 0.241,
    14.13: 0.459,
    18.72: 0.722,
    24.85: 1.344,
    29.17: 1.980,
    32.48: 2.831,
    33.83: 3.902,
    34.71: 5.748,
}
_TABULATED_STUD = 20.0  # kip


def _with_tabulated_studs(model: Model) -> Model:
    keys = model.to_dict()
    stud = keys["members"]["beam"]["interface"]["connector"]
    scale = _TABULATED_STUD / stud["curve"][-1][1]
    stud["curve"] = [[slip, scale * force] for slip, force in stud["curve"]]
    return Model(**keys)


def run() -> Findings:
    """Run the case and compare it with its references."""
    model = shipped_model("mcgarraugh", "beam_b2")
    tests = {"Computed": LoadTest(model), "Studs of 20 kip": LoadTest(_with_tabulated_studs(model))}
    beams = Variants(tests, "kip")
    curve = "Midspan deflection, in", "deflection", DEFLECTIONS
    return Findings(
        list(beams.comparisons(DEFLECTIONS, "in")),
        [beams.endings(), beams.table(*curve)],
        [beams.plot("Beam B2: the load at each of its two load points.", curve)],
    )


CASE = Case(
    authors="McGarraugh and Baldwin",
    title="composite beam B2 (1971), as digitised by S. Lamsal",
    inputs=[
        Input("Span and loads", "264 in; two loads, each 78 in from a support", "printed"),
        Input("Steel", "W14×30: 13.8 deep, flanges 6.73 × 0.385, web 0.27 in; 36.6 ksi", "printed"),
        Input("Fillets", "2 × 0.075 in², to give 8.85 in²; I is 0.8% low", "reconstructed"),
        Input("Slab", "36 × 4.5 in, lightweight; 5.56 ksi, E = 2,200 ksi", "printed"),
        Input("Studs", "pairs at 6, 28, 50, 96 and 120 in from each support", "printed"),
        Input("Stud law", "six points, to 23.74 kip at 0.2773 in", "printed"),
        Input("Stud failure", "at the curve's last point", "assumed"),
        Input("Steel law", "E = 29,000 ksi; no hardening, no residual stress", "assumed"),
        Input("Concrete law", "parabola, crushing at 0.0051; default tension; no bars", "assumed"),
        Input("Self-weight", "on the composite beam; concrete of 1,850 kg/m³", "assumed"),
    ],
    notes=[
        SECOND_HAND,
        "The assumed inputs were chosen before the first run, and were not changed.",
        "Loads are at each load point. Deflections leave out that of the self-weight. Service "
        "loads are those up to 60% of the measured strength.",
        "The printed modulus puts the parabola's peak at a strain of 0.00505, so crushing is "
        "taken just beyond that, and not at the usual 0.0035.",
        "The paper's table gives 20.0 kip for a stud where its curve gives 23.7. The curve is "
        "used; the second model scales it down to the table's value.",
    ],
    run=run,
)
