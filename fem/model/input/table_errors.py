"""All the faults in a table's keys and values, those behind an unknown key included."""

import copy
import re
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from ....core.quantities import Table, errors_of

UNKNOWN_KEY = re.compile(r"unknown key '(.*?)'; (?:did you mean '(\w+)'|choose)")
_MISSING = re.compile(r"the key '(\w+)' is missing")
LIKENESS = 0.7  # from which the name of a table is taken to be misspelt
_MOST_ERRORS = 1000  # beyond these, more are of no use


def _found_at(given: Any, steps: Sequence[int | str]) -> Any:
    for step in steps:
        # A lone value may have been read as a list of one.
        with suppress(LookupError, TypeError):
            given = given[step]
    return given


def _own_errors(given: Any, error: ValidationError) -> list[str]:
    """Without echoes: of a lone value in each entry that it stands for, and of faulty entries in
    the list that they leave too short."""
    lone = {
        "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in steps)[1:]
        for steps in (found["loc"] for found in error.errors())
        if steps
        and isinstance(steps[-1], int)
        and not isinstance(_found_at(given, steps[:-1]), list | tuple)
    }
    faults = [fault.partition(": ") for fault in errors_of(error)]
    lists = {place[: index.start()] for place, *_ in faults for index in re.finditer(r"\[", place)}
    return [
        f"{place.rpartition('[')[0] if place in lone else place}: {text}"
        for place, _, text in faults
        if not (place in lists and "after validation" in text)
    ]


def _drop_unknown_keys(given: Any, error: ValidationError) -> bool:
    """Whether there were any. At the top of a model, one is taken for the key that it resembles."""
    dropped = False
    for found in error.errors():
        node = _found_at(given, found["loc"])
        for key, meant in UNKNOWN_KEY.findall(found["msg"]) if isinstance(node, dict) else ():
            if key in node:
                value, dropped = node.pop(key), True
                if (
                    node is given
                    and get_close_matches(key, [meant], 1, LIKENESS)
                    and isinstance(value, dict | list)
                ):
                    node.setdefault(meant, value)
    return dropped


def table_errors(kind: type[Table], given: Any, error: ValidationError) -> list[str]:
    """An unknown key stops the reading of its table, so that is read again without it."""
    faults, given = dict.fromkeys(_own_errors(given, error)), copy.deepcopy(given)
    while len(faults) < _MOST_ERRORS and _drop_unknown_keys(given, error):
        try:
            kind.model_validate(given)
            break
        except ValidationError as again:
            error = again
        meant: dict[str, list[str | None]] = {}
        for fault in faults:
            if unknown := UNKNOWN_KEY.search(fault):
                meant.setdefault(fault[: unknown.start()], []).append(unknown[2])
        for fault in _own_errors(given, error):
            # What such a table lacks as a whole may be just the key that was dropped.
            place = fault.partition(": ")[0] + ": "
            missing = _MISSING.match(fault, len(place))
            if place not in meant or (missing and missing[1] not in meant[place]):
                faults[fault] = None
    return list(faults)
