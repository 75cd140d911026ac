"""The analysis of one case, and what is kept of it."""

import json
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ....core.errors import InputError
from ....core.fingerprint import digest
from ....materials.written import WrittenTable
from ...api.model import Model, Results
from ...model.input.plain import plain_data
from .cases import FIXED_COLUMNS
from .targets import Target, with_values

Case = dict[str, Any]
TIMED_OUT, CRASHED = "timed out", "crashed"


@dataclass(frozen=True)
class Outcome:
    """How one case ended, and its results."""

    status: str
    ended: str
    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    headline: list[str] = field(default_factory=list)  # the values that a plot shows unasked
    built: str = ""  # the digest of the model that a function built
    time_limit: float = 0.0  # that it ran into


def as_text(value: Any) -> str:
    """Write a variable's value as text, in JSON unless it is text already."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def describe(error: BaseException) -> str:
    """Return an exception's type, message and line."""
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
        headline = [] if asked.until is None else [f"{stage.name}.peak_load_factor"]
        for name, value in stage.probes.items():
            column = f"{stage.name}.probes.{name}" if name in factors else f"{stage.name}.{name}"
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
    objects: list[WrittenTable]  # among the cases' values, which must suit each model's units
    laws: list[str]  # users' laws that are only named; unpickling them defines them in a worker

    def model_of(self, case: Case) -> Model:
        """Build the model of one case."""
        if isinstance(self.source, dict):
            changes = [c for name, value in case.items() for c in self.targets[name].changes(value)]
            return Model(**with_values(self.source, changes))
        built = self.source(**plain_data(case))
        if not isinstance(built, Model | Mapping):
            raise TypeError(f"the function must return a Model or its keys, not {built!r:.40}")
        model = built if isinstance(built, Model) else Model(**built)
        for material in self.objects:
            material.as_written(model.definition.spec.units.system)
        return model

    def outcome(self, case: Case) -> Outcome:
        """Analyse one case. Whatever goes wrong becomes its status."""
        built, results = "", None
        try:
            model = self.model_of(case)
            built = digest(model.definition.tables) if callable(self.source) else ""
            results = model.run()
            values, units, headline = _of_stages(results)
            status, ended = results.status, results.stages[-1].ended
            warnings: list[str] = list(results.warnings)
            try:
                columns = self._read(results, taken={*FIXED_COLUMNS, *case, *values})
            except Exception as error:
                if status == "completed":
                    raise
                # It may ask for a stage that was never reached. Why it was not matters more.
                columns = {}
                warnings.append(f"'read' failed: {describe(error)}")
            return Outcome(
                status, ended, values | columns, units, warnings, list(columns) or headline, built
            )
        except (Exception, SystemExit, KeyboardInterrupt) as error:
            if isinstance(error, InputError) and results is None:
                return Outcome("refused", " | ".join(str(error).splitlines()), built=built)
            return Outcome("error", describe(error), built=built)

    def _read(self, results: Results, taken: set[str]) -> dict[str, Any]:
        if self.read is None:
            return {}
        columns = plain_data(self.read(results))
        if not isinstance(columns, dict):
            raise TypeError("'read' must return a dictionary of numbers or text, by column")
        for name, value in columns.items():
            if not isinstance(name, str) or name in taken:
                raise ValueError(f"'read' cannot name a column {name!r}; choose another name")
            if not isinstance(value, int | float | str):
                raise TypeError(f"'read' must give one number or text for '{name}'")
        return columns
