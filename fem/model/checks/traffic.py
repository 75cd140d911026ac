"""Traffic needs a road that it fits on, and a combination needs cases that exist."""

from collections.abc import Iterator

from ....core.errors import InputError, entry_name
from ..road import Road, girders_of, stage_of
from ..spec import Spec
from ..traffic import load_model
from .names import missing, missing_owner
from .probes import probe_errors


def _road_errors(spec: Spec, name: str) -> Iterator[str]:
    traffic = spec.traffic[name]
    place = f"traffic.{name}"
    stages = [stage.name for stage in spec.stages]
    girders = girders_of(spec, traffic)
    errors = list(missing(place, "stage", traffic.stage, stages))
    if not girders:
        errors.append(f"{place}: there is no deck named '{traffic.deck}'")
    members = [member for chain in girders for member in chain]
    errors += [
        message for one in members for message in missing(place, "member", one, spec.members)
    ]
    yield from errors
    if errors:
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
    """Errors of traffic, of its worst positions, and of combinations."""
    stages = [stage.name for stage in spec.stages]
    for name in spec.traffic:
        yield from _road_errors(spec, name)
    for stage in spec.stages:
        worst = stage.traffic
        if worst:
            place = f"stage '{stage.name}', traffic"
            yield from missing(place, "traffic", worst.name, spec.traffic)
            yield from list(missing_owner(spec, place, worst)) or probe_errors(spec, place, worst)
    for name, combination in spec.combinations.items():
        if name in spec.traffic:
            yield f"combinations.{name}: some traffic has this name; rename one"
        for index, case in enumerate(combination.cases):
            place = f"combinations.{name}, {entry_name('case', index)}"
            yield from missing(place, "traffic", case.traffic, spec.traffic)
            for stage_name in (case.after, case.stage):
                yield from missing(place, "stage", stage_name, stages)
