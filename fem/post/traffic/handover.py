"""The worst position of traffic, as the loads of a nonlinear stage."""

from collections.abc import Callable
from typing import Any

from ....core.errors import InputError
from ...model.definition import Definition, define
from ...results.solution import Solution
from .effects import TrafficAnalysis
from .readings import ProbePoints


def _require_loads(item: str, loads: list[dict[str, Any]]) -> None:
    if not loads:
        raise InputError(f"{item}: no position of the traffic has an effect of that sign")


def model_to_failure(
    analysis: TrafficAnalysis, name: str, loads: list[dict[str, Any]]
) -> Definition:
    """Return the stages that a traffic follows, and then these loads until failure."""
    if name not in analysis.spec.traffic:
        raise InputError(
            f"'{name}' is a combination, whose factors on stages cannot be run; take the "
            "envelope of its traffic, or put these `loads` in a stage"
        )
    _require_loads(f"traffic '{name}'", loads)
    keys = analysis.solution.definition.to_dict()
    kept = analysis.solution.stage_index(analysis.stages_in(name)[0]) + 1
    grouting = {tendon.grout for tendon in analysis.spec.tendons.values()}
    for stage in analysis.spec.stages[kept:]:
        if stage.build or stage.stress or stage.name in grouting:
            raise InputError(
                f"stage '{stage.name}' builds, stresses or grouts something after traffic "
                f"'{name}'; take that out of the model, or put these `loads` in a stage"
            )
    last = {"name": f"{name} to failure", "loads": loads, "until": "failure"}
    keys |= {"stages": [*keys["stages"][:kept], last], "traffic": None, "combinations": None}
    return define(keys)


def with_traffic_placed(
    model: Definition, run_first: Callable[[Definition, int], Solution]
) -> Definition:
    """Write out each stage's `traffic` as loads. `run_first` runs so many stages of a model."""
    for index, stage in enumerate(model.spec.stages):
        worst = stage.traffic
        if worst is None:
            continue
        analysis = TrafficAnalysis(run_first(model, index))
        if analysis.solution.status == "stopped":
            break  # and the whole analysis stops at the same place
        effects = analysis.effects(worst.name, ProbePoints.at(worst))
        loads = next(effects.positions(int(worst.extreme == "min"), 0, 1.0)).loads()
        _require_loads(f"stage '{stage.name}', traffic", loads)
        keys = model.to_dict()
        for name, table in keys["traffic"].items():
            table["stage"] = analysis.stages_in(name)[0]
        del keys["stages"][index]["traffic"]
        keys["stages"][index]["loads"] = [*keys["stages"][index].get("loads", ()), *loads]
        model = define(keys)
    return model
