"""Stages: what happens to the structure, in order."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from ...core.errors import InputError, choices, entry_name
from ...core.quantities import Count, Days, Table, one_or_more
from .load import Load, read_load
from .tendon import JackForce
from .traffic import WorstPosition


class Jacking(Table):
    """One tendon in a stage's `stress` list; a bare name stands for its own `force`."""

    tendon: str
    force: JackForce | None = None


class Until(Table):
    """A probe's value, or several in turn; as written, since the unit depends on the probe."""

    probe: str
    value: Annotated[tuple[Any, ...], BeforeValidator(one_or_more), Field(min_length=1)]


def _read_until(given: Any) -> Any:
    if given is None or given == "failure":
        return given
    if isinstance(given, str):
        raise InputError(
            f"'{given}' is not valid; {choices(given, ['failure'])}, or {{ probe = …, value = … }}"
        )
    return Until.model_validate(given)


_Named = Annotated[Jacking, BeforeValidator(lambda g: {"tendon": g} if isinstance(g, str) else g)]
_Together = Annotated[tuple[_Named, ...], BeforeValidator(one_or_more), Field(min_length=1)]


class Stage(Table):
    name: Annotated[str, Field(min_length=1)]
    build: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
    stress: tuple[_Together, ...] = ()
    loads: tuple[Annotated[Load, PlainValidator(read_load)], ...] = ()
    traffic: WorstPosition | None = None
    days: Annotated[Days, Field(le=1e6)] = 0.0
    steps: Annotated[Count, Field(le=100_000)] | None = None
    until: Annotated[Until | str | None, PlainValidator(_read_until)] = None

    @model_validator(mode="after")
    def _can_be_run(self) -> Self:
        if self.until == "failure" and self.days:
            raise InputError("no 'days' can pass after a failure; put them in an earlier stage")
        if self.until is not None and not (self.loads or self.traffic):
            raise InputError("'until' scales the stage's loads, and it has none; add 'loads'")
        return self

    @property
    def placed_loads(self) -> list[tuple[str, Load]]:
        """Each load, after the place by which messages name it."""
        return [
            (f"stage '{self.name}', {entry_name('load', index)}", load)
            for index, load in enumerate(self.loads)
        ]

    @property
    def jackings(self) -> list[Jacking]:
        """All the stressing operations of the stage, in order."""
        return [jacking for together in self.stress for jacking in together]
