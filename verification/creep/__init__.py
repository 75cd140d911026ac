"""Creep and shrinkage against two other programs, and the Kelvin chain against the codes."""

from collections.abc import Iterator

import numpy as np

from ...core.kernel import Floats
from ...fem import Model
from ...materials.ageing import Context, KelvinChain, read_creep, read_shrinkage
from .. import Comparison, Findings, published_case, shipped_model
from . import recorded

_CONCRETE = Context(recorded.FCK, 35_000, recorded.NOTIONAL_SIZE)
_TOLERANCE, _FIT_PERCENT = 0.001, 1.0
_DURATIONS, _LOADING_AGES = np.geomspace(1, 36_500, 200), (1, 3, 7, 28, 90, 365, 10_000)


def code_comparisons() -> Iterator[Comparison]:
    """Compare each code's creep and shrinkage with structuralcodes."""
    ages = recorded.LOADED_AT + np.array(recorded.DAYS)
    for code, cement in recorded.CEMENTS.items():
        keys = {"model": code, "humidity": recorded.HUMIDITY, "cement": cement}
        phi = read_creep(keys).coefficient(_CONCRETE, ages, recorded.LOADED_AT)
        drying = read_shrinkage(keys | {"drying_from": recorded.DRYING_FROM})
        microstrains = -1e6 * drying.strain(_CONCRETE, ages)
        for quantity, values, references in (
            ("φ", phi, recorded.CREEP_COEFFICIENTS),
            ("shrinkage, 10⁻⁶", microstrains, recorded.SHRINKAGE_MICROSTRAINS),
        ):
            for days, value, reference in zip(recorded.DAYS, values, references[code], strict=True):
                label = f"{code}, day {days}, {quantity}"
                yield Comparison.relative(label, value, reference, "other program", _TOLERANCE)


def _worst_fit(code: str) -> float:
    creep = read_creep({"model": code, "humidity": recorded.HUMIDITY})
    chain = KelvinChain(creep, _CONCRETE)
    progress = -np.expm1(-_DURATIONS[:, None] / chain.retardation_times)
    ratios = [
        progress @ chain.compliances(age) / creep.specific_creep(_CONCRETE, _DURATIONS, age)
        for age in _LOADING_AGES
    ]
    return float(np.abs(np.array(ratios) - 1).max())


def chain_comparisons() -> Iterator[Comparison]:
    """Compare the Kelvin chain with each code's own curve."""
    for code in ("EN1992", "MC2010", "ACI209"):
        label = f"{code}, worst error of the Kelvin chain, %"
        yield Comparison(label, 100 * _worst_fit(code), 0.0, "closed form", _FIT_PERCENT)


TOLERANCE = 0.02
_QUANTITIES = "shortening, mm", "concrete stress, MPa"


def _with_the_peers_creep(model: Model) -> Model:
    """TDConcrete has ACI 209's factor for the age at loading, but a modulus that does not grow."""
    days = np.geomspace(0.01, 1e6, 41)
    phi_28 = 2.35 * days**0.6 / (10 + days**0.6)
    curves = [
        {"loaded_at": age, "days": days.tolist(), "phi": (phi_28 * (28 / age) ** 0.118).tolist()}
        for age in np.geomspace(28, 10_028, 12).tolist()
    ]
    keys = model.to_dict()
    keys["materials"]["concrete"]["creep"] = {"model": "table", "curves": curves}
    return Model(**keys)


def column_models() -> dict[str, Model]:
    """The column with ACI 209's creep, and with TDConcrete's as a table."""
    model = shipped_model("creep", "column")
    return {"ACI209": model, "table": _with_the_peers_creep(model)}


def column_history(model: Model, days: Floats) -> Floats:
    """A row for each day: the shortening, and the concrete's compression."""
    results = model.run()
    times = results.times("service")
    histories = (-results.history(probe, stage="service") for probe in ("top", "concrete"))
    return np.column_stack([np.interp(days, times, history) for history in histories])


def column_comparisons() -> Iterator[Comparison]:
    """Compare both columns with TDConcrete."""
    for name, model in column_models().items():
        rows = column_history(model, np.array(list(recorded.TD_CONCRETE), dtype=float))
        for (days, references), row in zip(recorded.TD_CONCRETE.items(), rows, strict=True):
            for quantity, computed, reference in zip(_QUANTITIES, row, references, strict=True):
                label = f"column, {name}, day {days}, {quantity}"
                yield Comparison.relative(label, computed, reference, "other program", TOLERANCE)


def run() -> Findings:
    """Run the case and compare it with its references."""
    return Findings([*column_comparisons(), *code_comparisons(), *chain_comparisons()])


CASE = published_case("creep", run)
