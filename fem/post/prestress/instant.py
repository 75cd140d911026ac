"""The tendons that a question about prestress is asked of, and when."""

from dataclasses import dataclass

from ....core.errors import InputError
from ...analysis.records import Records
from ...model.spec import Spec
from ...results.solution import Solution
from ...results.tendon_values import TendonValues


@dataclass(frozen=True)
class Instant:
    spec: Spec
    records: Records
    stage: str
    step: int
    tendons: dict[str, TendonValues]
    warnings: tuple[str, ...]


def at_end_of(results: Solution, stage: str | None, tendon: str | None) -> Instant:
    """Without a stage it is the end of the analysis, and without a tendon, all of them."""
    spec, records, endings = results.spec, results.reader.records, results.log.endings
    if not spec.tendons:
        raise InputError("the model has no tendon, and so no prestress; add one under 'tendons'")
    if tendon is not None:
        results.require("tendon", tendon)
    step, last = int(results.steps_of(stage)[-1]), spec.stages[len(endings) - 1]
    stage, warnings = stage or last.name, []
    if stage == last.name and (results.status == "stopped" or last.until == "failure"):
        warnings.append(
            f"these are the tendon forces at which stage '{stage}' ended ({endings[-1]}); "
            "name an earlier stage for the working prestress"
        )
    tendons = {
        name: TendonValues(spec, records, name) for name in spec.tendons if tendon in (None, name)
    }
    for name in tendons:
        if not records.tendons[name].force[step].any():
            warnings.append(f"tendons.{name}: it has no force at the end of stage '{stage}'")
    return Instant(spec, records, stage, step, tendons, tuple(warnings))
