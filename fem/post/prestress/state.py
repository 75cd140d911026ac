"""The tendons that a question about prestress is asked of, and when."""

from dataclasses import dataclass

from ....core.diagnostics import ModelWarning
from ....core.errors import InputError
from ...analysis.records import Records
from ...model.spec import Spec
from ...results.solution import Solution
from ...results.tendon_values import TendonValues


@dataclass(frozen=True)
class PrestressState:
    """Some tendons at the last `step` of a `stage`."""

    spec: Spec
    records: Records
    stage: str
    step: int
    tendons: dict[str, TendonValues]
    warnings: tuple[ModelWarning, ...]


def at_end_of(solution: Solution, stage: str | None, tendon: str | None) -> PrestressState:
    """Choose a tendon, or all, at the end of a stage, or of the analysis."""
    spec, records, endings = solution.spec, solution.reader.records, solution.log.endings
    if not spec.tendons:
        raise InputError("the model has no tendon, and so no prestress; add one under 'tendons'")
    if tendon is not None:
        solution.require("tendon", tendon)
    last = spec.stages[len(endings) - 1]
    step = int(solution.steps_of(stage)[-1])
    stage = stage or last.name
    warnings = []
    if stage == last.name and (solution.stopped_in(stage) or last.until == "failure"):
        text = (
            f"these are the tendon forces at which stage '{stage}' ended ({endings[-1]}); "
            "name an earlier stage for the working prestress"
        )
        warnings.append(ModelWarning("prestress-at-failure", "", text))
    names = spec.tendons if tendon is None else [tendon]
    tendons = {name: TendonValues(spec, records, name) for name in names}
    for name in tendons:
        if not records.tendons[name].force[step].any():
            text = f"it has no force at the end of stage '{stage}'"
            warnings.append(ModelWarning("tendon-without-force", f"tendons.{name}", text))
    return PrestressState(spec, records, stage, step, tendons, tuple(warnings))
