"""The analysis of one case, and what is kept of it."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ....core.errors import InputError
from ...api.model import Model, Results
from ...model.input.plain import plain_data
from .cases import OWN_COLUMNS
from .fingerprint import digest
from .paths import with_values
from .targets import Target

Case = dict[str, Any]
TIMED_OUT, CRASHED = "timed out", "crashed"


@dataclass(frozen=True)
class Outcome:
    status: str
    ended: str
    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    headline: list[str] = field(default_factory=list)  # the values that a plot shows unasked
    built: str = ""  # the digest of the model that a function built
    time_limit: float = 0.0  # that it ran into


def describe(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    place = f" (in {Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}".removesuffix(": ") + place


def _of_stages(results: Results) -> tuple[dict[str, Any], dict[str, str], list[str]]:
    spec = results.solution.spec
    values: dict[str, Any] = {}
    units, headline = {}, []
    for asked, stage in zip(spec.stages, results.stages, strict=False):
        factors = {"load_factor": stage.load_factor} if asked.loads else {}
        if asked.until is not None:
            factors["peak_load_factor"] = stage.peak_load_factor
        values |= {f"{stage.name}.{name}": value for name, value in factors.items()}
        headline = [f"{stage.name}.peak_load_factor"] * (asked.until is not None)
        for name, value in stage.probes.items():
            column = f"{stage.name}.{'probes.' * (name in factors)}{name}"
            values[column] = value
            units[column] = spec.units.system.label(spec.probes[name].dimension)
            headline.append(column)
    return values, units, headline


@dataclass(frozen=True)
class Job:
    """What all cases share. `source` is a model's keys, or the function that builds one."""

    source: dict[str, Any] | Callable[..., Any]
    targets: dict[str, Target]
    read: Callable[[Results], Any] | None

    def model_of(self, case: Case) -> Model:
        if isinstance(self.source, dict):
            changes = [c for name, value in case.items() for c in self.targets[name].changes(value)]
            return Model(**with_values(self.source, changes))
        built = self.source(**plain_data(case))
        if not isinstance(built, Model | Mapping):
            raise TypeError(f"the function must return a Model or its keys, not {built!r:.40}")
        return built if isinstance(built, Model) else Model(**built)

    def outcome(self, case: Case) -> Outcome:
        built, results = "", None
        try:
            model = self.model_of(case)
            built = digest(model.definition.tables) if callable(self.source) else ""
            results = model.run()
            values, units, headline = _of_stages(results)
            status, ended = results.status, results.stages[-1].ended
            warnings = list(results.warnings)
            try:
                own = self._read(results, taken={*OWN_COLUMNS, *case, *values})
            except Exception as error:
                if status == "completed":
                    raise
                # It may ask for a stage that was never reached. Why it was not matters more.
                own, warnings = {}, [*warnings, f"'read' failed: {describe(error)}"]
            return Outcome(
                status, ended, values | own, units, warnings, list(own) or headline, built
            )
        except (Exception, SystemExit, KeyboardInterrupt) as error:
            if isinstance(error, InputError) and results is None:
                return Outcome("refused", " | ".join(str(error).splitlines()), built=built)
            return Outcome("error", describe(error), built=built)

    def _read(self, results: Results, taken: set[str]) -> dict[str, Any]:
        if self.read is None:
            return {}
        own = plain_data(self.read(results))
        if not isinstance(own, dict):
            raise TypeError("'read' must return a dictionary of numbers or text, by column")
        for name, value in own.items():
            if not isinstance(name, str) or name in taken:
                raise ValueError(f"'read' cannot name a column {name!r}; choose another name")
            if not isinstance(value, int | float | str):
                raise TypeError(f"'read' must give one number or text for '{name}'")
        return own
