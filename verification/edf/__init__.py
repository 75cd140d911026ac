"""A reinforced concrete beam, loaded at midspan to far beyond yield."""

from collections.abc import Iterator

import numpy as np

from ...fem import Model
from .. import Comparison, Findings, KnownDifference, Table, published_case, shipped_model
from ..load_test import LoadTest, Variants

# kN: mm at midspan.
DEFLECTIONS = {59.2: 3.45, 99.7: 6.93, 139.4: 11.06, 179.2: 15.90, 199.9: 18.70, 235.4: 49.45}
_TOLERANCE = 0.10
_TOO_STIFF = KnownDifference(
    "The cracked model is too stiff. It has no shear deformation and no slip of the bars, and the "
    "bars may lie higher than it has them.",
    0.22,
)
_FAILS_SOONER = KnownDifference(
    "The model's concrete crushes, and its load falls, just short of this deflection.", 0.25
)


def _with_higher_bars(model: Model) -> Model:
    keys = model.to_dict()
    lower, upper = keys["sections"]["rectangle"]["bars"]
    lower["z"] = upper["depth"] = 250 - 206
    return Model(**keys)


def _with_a_crushing_strain(model: Model) -> Model:
    keys = model.to_dict()
    del keys["materials"]["concrete"]["Gc"]
    return Model(**keys)


def _load_at(test: LoadTest, deflection: float, beyond: float) -> float:
    reached = np.maximum.accumulate(test.movement("deflection"))
    return float(np.interp(deflection, reached, test.loads, right=beyond))


def _comparisons(test: LoadTest) -> Iterator[Comparison]:
    greatest = max(DEFLECTIONS)
    for load, deflection in DEFLECTIONS.items():
        is_last = load == greatest
        quantity = f"load at {deflection:g} mm{', or at failure if sooner' if is_last else ''}, kN"
        computed = _load_at(test, deflection, beyond=test.loads[-1])
        known = _FAILS_SOONER if is_last else _TOO_STIFF
        yield Comparison.relative(quantity, computed, load, "measured", _TOLERANCE, known)
    yield Comparison.relative("greatest load, kN", test.strength, greatest, "measured", _TOLERANCE)


def _loads(beams: Variants) -> Table:
    def cell(test: LoadTest, deflection: float, measured: float) -> str:
        load = _load_at(test, deflection, beyond=np.nan)
        return "not reached" if np.isnan(load) else f"{load:.1f} ({load / measured - 1:+.1%})"

    rows = [
        (f"{deflection:g}", f"{load:g}", *(cell(t, deflection, load) for t in beams.tests.values()))
        for load, deflection in DEFLECTIONS.items()
    ]
    return Table("Load, kN", ("Deflection, mm", "Measured", *beams.tests), rows)


def run() -> Findings:
    """Run the case and compare it with its references."""
    model = shipped_model("edf", "beam")
    tests = {
        "Computed": LoadTest(model),
        "Bars at 206 mm": LoadTest(_with_higher_bars(model)),
        "Crushing at 0.0035": LoadTest(_with_a_crushing_strain(model)),
    }
    beams = Variants(tests, "kN")
    curve = "Midspan deflection, mm", "deflection", DEFLECTIONS
    plot = beams.plot("The load against the deflection that it adds.", curve)
    return Findings(list(_comparisons(tests["Computed"])), [_loads(beams), beams.endings()], [plot])


CASE = published_case("edf", run)
