"""A composite beam with few studs, loaded to failure."""

from ...fem import Model
from .. import Findings, published_case, shipped_model
from ..load_test import LoadTest, Variants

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


CASE = published_case("mcgarraugh", run)
