"""The state about which modes are found: its stiffness, and the loads that are on it."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, choices
from ...model.checks.stages import missing_bearer
from ...model.load import Load, TendonWarming
from ...model.timeline import Changes
from ...results.solution import Solution
from .eigen import is_stable
from .motions import Motions

_MOST_MODES = 200


class AppliedLoad(NamedTuple):
    """A load that is on the structure, with the number of its stage and its load factor."""

    load: Load
    stage: int
    factor: float
    names: tuple[str | None, str]  # of the load and of its stage


class ReferenceState:
    """The end of a stage; by default, of the last one that does not go to failure."""

    def __init__(self, solution: Solution, stage: str | None, count: Any) -> None:
        if isinstance(count, bool) or not isinstance(count, int | np.integer):
            raise InputError(f"count: give a whole number of modes, not {count!r}")
        if not 0 < count <= _MOST_MODES:
            raise InputError(f"count: ask for 1 to {_MOST_MODES} modes, not {count}")
        stages = solution.spec.stages
        if stage is None:
            stage = stages[-2 if stages[-1].until == "failure" and len(stages) > 1 else -1].name
        if solution.stopped_in(stage):
            raise InputError(
                f"the analysis stopped in stage '{stage}': {solution.log.endings[-1]}; ask for an "
                "earlier stage, or lower the loads"
            )
        self.stage = stage
        self.linearised = solution.linearised_after(stage)
        if not is_stable(self.linearised.material):
            raise InputError(f"after stage '{stage}' the structure has no stiffness in some motion")
        self.motions = Motions(self.linearised)
        index = solution.stage_index(stage)
        self.loads = self._applied_loads(solution, index)
        self.warnings: list[ModelWarning] = []
        for event in [e for e in solution.events if solution.stage_index(e.stage) <= index][-1:]:
            self.warn(
                "modes-of-tangent",
                f"after {event.description} in stage '{event.stage}', the modes are those of the "
                "tangent stiffness of this state; a motion that unloads it, or closes a crack or "
                "a gap, meets another",
            )

    def warn(self, code: str, text: str) -> None:
        """Add a warning that concerns the whole model."""
        self.warnings.append(ModelWarning(code, "", text))

    def _is_removed(self, load: Load, changes: Changes) -> bool:
        frame = self.linearised.frame
        if isinstance(load, TendonWarming) and load.tendon in changes.cut:
            return True
        unsupported = missing_bearer(frame.spec, frame.locator, changes.final, load)
        return bool(unsupported) or load.name in changes.unloaded

    def _applied_loads(self, solution: Solution, last: int) -> list[AppliedLoad]:
        spec = solution.spec
        loads: list[AppliedLoad] = []
        for index, stage in enumerate(spec.stages[: last + 1]):
            changes = spec.timeline.stages[index]
            loads = [old for old in loads if not self._is_removed(old.load, changes)]
            factor = float(solution.load_factors(stage.name)[-1]) if stage.until else 1.0
            for load in stage.loads:
                loads.append(AppliedLoad(load, index, factor, (load.name, stage.name)))
        return loads

    def read_names(self, key: str, given: Any) -> list[str]:
        """Check the names of loads or stages that were given for the argument `key`."""
        is_list = isinstance(given, Iterable) and not isinstance(given, str)
        names = list(given) if is_list else [given]
        known = dict.fromkeys(name for load in self.loads for name in load.names if name)
        for name in names:
            if not isinstance(name, str) or name not in known:
                cure = choices(str(name), known) if known else "it carries no loads"
                raise InputError(
                    f"{key}: no load that is on the structure then has the name {name!r}, or is "
                    f"of such a stage; {cure}"
                )
            pairs = [load.names for load in self.loads if name in load.names]
            if any(pair[0] != name for pair in pairs) and any(pair[1] != name for pair in pairs):
                raise InputError(
                    f"{key}: '{name}' names both a stage and another's load; rename one"
                )
        return names
