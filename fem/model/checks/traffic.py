"""Traffic needs a road that it fits on, and a combination needs cases that exist."""

from collections.abc import Iterator

from ....core.errors import InputError
from ..load_models import load_model
from ..road import Road, girders_of, stage_of
from ..spec import Spec
from .names import missing, missing_owner
from .probes import probe_errors


def _road_errors(spec: Spec, name: str) -> Iterator[str]:
    traffic, place = spec.traffic[name], f"traffic.{name}"
    stages, girders = [stage.name for stage in spec.stages], girders_of(spec, traffic)
    faults = list(missing(place, "stage", traffic.stage, stages))
    if not girders:
        faults.append(f"{place}: there is no deck named '{traffic.deck}'")
    members = [member for chain in girders for member in chain]
    faults += [fault for one in members for fault in missing(place, "member", one, spec.members)]
    yield from faults
    if faults:
        return
    try:
        load_model(traffic)
        Road(spec, girders)
        stage = stages.index(stage_of(spec, traffic))
    except InputError as error:
        yield f"{place}: {error}"
        return
    if spec.stages[stage].until == "failure":
        yield f"{place}: nothing can follow the failure in '{stages[stage]}'; name an earlier stage"
    for member in members:
        if member not in spec.timeline.stages[stage].final.members:
            yield f"{place}: member '{member}' does not stand after stage '{stages[stage]}'"
    for index, later in enumerate(spec.stages[: stage + 1]):
        if later.traffic and later.traffic.name == name:
            yield f"stage '{stages[index]}': traffic '{name}' must follow an earlier stage"


def traffic_errors(spec: Spec) -> Iterator[str]:
    stages = [stage.name for stage in spec.stages]
    for name in spec.traffic:
        yield from _road_errors(spec, name)
    for stage in spec.stages:
        if worst := stage.traffic:
            place = f"stage '{stage.name}', traffic"
            yield from missing(place, "traffic", worst.name, spec.traffic)
            yield from list(missing_owner(spec, place, worst)) or probe_errors(spec, place, worst)
    for name, combination in spec.combinations.items():
        if name in spec.traffic:
            yield f"combinations.{name}: some traffic has this name; rename one"
        for number, case in enumerate(combination.cases, start=1):
            place = f"combinations.{name}, case {number}"
            yield from missing(place, "traffic", case.traffic, spec.traffic)
            for stage_name in (case.after, case.stage):
                yield from missing(place, "stage", stage_name, stages)
