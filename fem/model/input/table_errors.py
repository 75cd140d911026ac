"""All the errors in a table's keys and values, those behind an unknown key included."""

import copy
import re
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from ....core.errors import place_of
from ....core.quantities import Table, errors_of

UNKNOWN_KEY = re.compile(r"unknown key '(.*?)'; (?:did you mean '(\w+)'|choose)")
_MISSING = re.compile(r"the key '(\w+)' is missing")
LIKENESS = 0.7  # from which the name of a table is taken to be misspelt
_MOST_ERRORS = 1000  # beyond these, more are of no use


def _value_at(given: Any, steps: Sequence[int | str]) -> Any:
    for step in steps:
        # A lone value may have been read as a list of one.
        with suppress(LookupError, TypeError):
            given = given[step]
    return given


def _distinct_errors(given: Any, error: ValidationError) -> list[str]:
    """Each error once: not for every entry that a lone value stands for, and not again for a list
    that is too short without its invalid entries."""
    lone = {
        place_of(steps)
        for steps in (detail["loc"] for detail in error.errors())
        if steps
        and isinstance(steps[-1], int)
        and not isinstance(_value_at(given, steps[:-1]), list | tuple)
    }
    errors = [message.partition(": ") for message in errors_of(error)]
    lists = {place[: index.start()] for place, *_ in errors for index in re.finditer(r"\[", place)}
    return [
        f"{place.rpartition('[')[0] if place in lone else place}: {text}"
        for place, _, text in errors
        if not (place in lists and "after validation" in text)
    ]


def _drop_unknown_keys(given: Any, error: ValidationError) -> bool:
    """Whether there were any. At the top of a model, one is taken for the key that it resembles."""
    dropped = False
    for detail in error.errors():
        node = _value_at(given, detail["loc"])
        for key, meant in UNKNOWN_KEY.findall(detail["msg"]) if isinstance(node, dict) else ():
            if key in node:
                value = node.pop(key)
                dropped = True
                if (
                    node is given
                    and get_close_matches(key, [meant], 1, LIKENESS)
                    and isinstance(value, dict | list)
                ):
                    node.setdefault(meant, value)
    return dropped


def table_errors(kind: type[Table], given: Any, error: ValidationError) -> list[str]:
    """An unknown key stops the reading of its table, so that is read again without it."""
    errors = dict.fromkeys(_distinct_errors(given, error))
    given = copy.deepcopy(given)
    while len(errors) < _MOST_ERRORS and _drop_unknown_keys(given, error):
        try:
            kind.model_validate(given)
            break
        except ValidationError as again:
            error = again
        meant: dict[str, list[str | None]] = {}
        for message in errors:
            unknown = UNKNOWN_KEY.search(message)
            if unknown:
                meant.setdefault(message[: unknown.start()], []).append(unknown[2])
        for message in _distinct_errors(given, error):
            # What such a table lacks as a whole may be just the key that was dropped.
            place = message.partition(": ")[0] + ": "
            missing = _MISSING.match(message, len(place))
            if place not in meant or (missing and missing[1] not in meant[place]):
                errors[message] = None
    return list(errors)
