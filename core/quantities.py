"""Fields that carry units, and the base of the tables that hold them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic import ValidationError as PydanticError

from . import units
from .errors import InputError, choices, place_of, refuse_unknown_keys

_T = TypeVar("_T", bound=BaseModel)
_units_in_force: ContextVar[units.Units | None] = ContextVar("units", default=None)


@contextmanager
def reading_in(model_units: units.Units) -> Iterator[None]:
    """Take the bare numbers of every table made in this block to be in these units."""
    token = _units_in_force.set(model_units)
    try:
        yield
    finally:
        _units_in_force.reset(token)


def units_in_force() -> units.Units:
    """The units of bare numbers here, which are N, mm and MPa outside `reading_in`."""
    return _units_in_force.get() or units.Units()


def measured(dimension: units.Dimension) -> BeforeValidator:
    """Marks a field that is converted to internal units as it is read."""
    return BeforeValidator(lambda value: units_in_force().read(value, dimension))


def _positive(value: float) -> float:
    if not value > 1e-30:
        raise InputError("must be greater than zero")
    return value


def _not_negative(value: float) -> float:
    if value < 0:
        raise InputError("must not be negative; give zero or more")
    return value


POSITIVE = AfterValidator(_positive)
NOT_NEGATIVE = AfterValidator(_not_negative)

Number = Annotated[float, measured(units.NUMBER)]
Length = Annotated[float, measured(units.LENGTH)]
Force = Annotated[float, measured(units.FORCE)]
Moment = Annotated[float, measured(units.MOMENT)]
LineLoad = Annotated[float, measured(units.LINE_LOAD)]
Stress = Annotated[float, measured(units.STRESS)]
Angle = Annotated[float, measured(units.ANGLE)]
Temperature = Annotated[float, measured(units.TEMPERATURE)]
Expansion = Annotated[float, measured(units.EXPANSION)]
Size = Annotated[Length, POSITIVE]
Area = Annotated[float, measured(units.AREA), POSITIVE]
Strength = Annotated[Stress, POSITIVE]
Density = Annotated[float, measured(units.DENSITY), NOT_NEGATIVE]
Days = Annotated[float, measured(units.TIME), NOT_NEGATIVE]
Count = Annotated[int, Field(strict=True, ge=1)]


class Table(BaseModel):
    """One table of a model: immutable, in internal units, and with no key ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            refuse_unknown_keys(given, cls.model_fields)
        return given


def one_of(key: str, kinds: Iterable[type[Table]]) -> Callable[[Any], Any]:
    """A reader for tables whose `key` says which of several kinds they are."""
    by_name = {kind.model_fields[key].default: kind for kind in kinds}

    def read(given: Any) -> Any:
        if not isinstance(given, Mapping):
            raise InputError(f"must be a table of keys and values, not {given!r:.60}")
        if key not in given:
            raise InputError(f"the key '{key}' is missing; add it, and {choices('', by_name)}")
        name = given[key]
        if not isinstance(name, str) or name not in by_name:
            raise InputError(f"unknown {key} {name!r:.60}; {choices(name, by_name)}")
        return by_name[name].model_validate(given)

    return read


def one_or_more(given: Any) -> Any:
    """Read a lone value as a list of one."""
    return given if isinstance(given, list | tuple) else (given,)


def given_keys(table: Table, *keys: str) -> list[str]:
    """Those of the keys that were written with a value."""
    return [k for k in keys if k in table.model_fields_set and getattr(table, k) is not None]


def errors_of(error: PydanticError) -> list[str]:
    """pydantic's errors as lines that name the item and the cure."""
    errors = []
    for detail in error.errors():
        steps = list(detail["loc"])
        context = detail.get("ctx", {})
        given = detail["input"]
        match detail["type"]:
            case "value_error":
                text = str(context["error"])
            case "missing" if isinstance(steps[-1], str):
                text = f"the key '{steps.pop()}' is missing; add it"
            case "literal_error":
                valid = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
                text = f"{given!r} is not valid; {choices(given, valid)}"
            case "model_type" | "dict_type" | "model_attributes_type":
                text = f"must be a table of keys and values, not {given!r:.60}"
            case "tuple_type" | "list_type":
                text = f"must be a list in square brackets, not {given!r:.60}"
            case _:
                text = f"{detail['msg'].replace('Input should', 'must')}, not {given!r:.60}"
        errors += [f"{place_of(steps) or 'model'}: {line}" for line in text.splitlines()]
    return errors


def validated(table: type[_T], values: Mapping[str, Any]) -> _T:
    """Read a table of inputs, or raise an `InputError` with a line for each mistake."""
    try:
        return table.model_validate(values)
    except PydanticError as error:
        lines = (line.removeprefix("model: ") for line in errors_of(error))
        raise InputError("\n".join(lines)) from None
