"""The state about which modes are found, and what to beware of in it."""

from typing import Any, NamedTuple

import numpy as np

from ....core.errors import InputError
from ...results.solution import Solution
from .acting import Acting, acting_loads
from .eigen import is_stable
from .tangent import Tangent

_MOST_MODES = 200


class ReferenceState(NamedTuple):
    stage: str
    tangent: Tangent
    acting: list[Acting]
    warnings: list[str]


def state_after(results: Solution, stage: str | None, count: Any) -> ReferenceState:
    """By default, after the last stage that does not go to failure."""
    if isinstance(count, bool) or not isinstance(count, int | np.integer):
        raise InputError(f"count: give a whole number of modes, not {count!r}")
    if not 0 < count <= _MOST_MODES:
        raise InputError(f"count: ask for 1 to {_MOST_MODES} modes, not {count}")
    stages, endings = results.spec.stages, results.log.endings
    names = [each.name for each in stages]
    if stage is None:
        stage = names[-2 if stages[-1].until == "failure" and len(stages) > 1 else -1]
    results.steps_of(stage)
    index = names.index(stage)
    if results.status == "stopped" and index == len(endings) - 1:
        raise InputError(
            f"the analysis stopped in stage '{stage}': {endings[-1]}; ask for an earlier stage, "
            "or lower the loads"
        )
    tangent = Tangent(results.structure_after(stage))
    if not is_stable(tangent.material):
        raise InputError(f"after stage '{stage}' the structure has no stiffness in some motion")
    events = [event for event in results.events if names.index(event.stage) <= index]
    warnings = [
        f"after {event.description} in stage '{event.stage}', "
        "the modes are those of the tangent stiffness "
        "of this state; a motion that unloads it, or closes a crack or a gap, meets another"
        for event in events[-1:]
    ]
    return ReferenceState(stage, tangent, acting_loads(results, index), warnings)
