"""From the place that a fault names, such as `stage 'test', load 2`, to its line in the file."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from .scanning import Steps, scan
from .table_errors import LIKENESS

_NAMED = re.compile(r"(stage|part) '(.*?)'(?=[,:.]|$)")
_NUMBERED = re.compile(r"(load|case|bar|point) (\d+)\b")
_INDEX = re.compile(r"\[(\d+)\]")
_QUOTED = re.compile(r"'([^']+)'|\b(x) = ")


def _key_in(table: Any, wanted: str) -> str | None:
    """As it was written, perhaps in other letter case."""
    if not isinstance(table, dict):
        return None
    if wanted in table:
        return wanted
    return next((key for key in table if key.casefold() == wanted.casefold()), None)


def _next_steps(node: Any, place: str) -> tuple[Steps, int] | None:
    """The steps that the start of a place stands for, and how many characters they take."""
    if found := _INDEX.match(place):
        index = int(found[1]) - 1
        return (index,) if isinstance(node, list) and index < len(node) else (), found.end()
    found = _NAMED.match(place) or _NUMBERED.match(place)
    if found and (key := _key_in(node, f"{found[1]}s")) and isinstance(node[key], list):
        for index, entry in enumerate(node[key]):
            name = entry[own] if (own := _key_in(entry, "name")) else None
            if found[2] == (name if found.re is _NAMED else str(index + 1)):
                return (key, index), found.end()
    # A name may itself hold dots and commas, so the longest that fits is taken.
    for end in reversed([each.start() for each in re.finditer(r"[.,:\[]|$", place[:300])]):
        if key := _key_in(node, place[:end]):
            return (key,), end
    return None


def _misspelt_table(tables: Any, place: str) -> tuple[Steps, int] | None:
    """Its entries are checked under the name that was meant."""
    meant = re.split(r"[.,:\[ ]", place)[0]
    near = get_close_matches(meant, tables, 1, LIKENESS) if place.startswith(f"{meant}.") else []
    return ((near[0],), len(meant)) if near else None


def _holding(node: Any, text: str, depth: int = 0) -> Iterator[Steps]:
    """The ways to every value that is this text."""
    if node == text:
        yield ()
    elif isinstance(node, dict | list) and depth < 6:
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from ((key, *rest) for rest in _holding(value, text, depth + 1))


def _is_renumbered(tables: Any, loads: list[Any], index: int) -> bool:
    """A load on a deck or on a mesh's group becomes several, which shifts those after it."""
    return bool(_key_in(tables, "mesh")) or any(_key_in(load, "deck") for load in loads[:index])


def steps_of(tables: Any, fault: str) -> Steps:
    """As far down as the fault can be followed; nowhere if the file does not hold its item."""
    steps: Steps = ()
    node, rest = tables, fault.removeprefix("model")
    while not rest.startswith(":") and (
        found := _next_steps(node, rest) or (None if steps else _misspelt_table(node, rest))
    ):
        for step in found[0]:
            is_load = isinstance(step, int) and str(steps[-1]).casefold() == "loads"
            if is_load and _is_renumbered(tables, node, int(step)):
                return steps
            steps, node = (*steps, step), node[step]
        rest = rest[found[1] :].removeprefix(".").removeprefix(", ")
    if len(steps) == 1 and not rest.startswith(":"):
        return ()  # made by a deck or a mesh
    said = rest.partition(": ")[2].partition(";")[0]
    if _NUMBERED.match(said) and (found := _next_steps(node, said)):
        return steps + found[0]
    if (quoted := _QUOTED.search(said)) and "is missing" not in said:
        word = quoted[1] or quoted[2]
        if "named" not in said and (key := _key_in(node, word)):
            return (*steps, key)
        return steps + next(_holding(node, word), ()) if steps else ()
    return steps


def with_lines(text: str, is_json: bool, tables: Any, faults: list[str]) -> list[tuple[int, str]]:
    """Each fault with the number of its line, or with 0."""
    lines: dict[Steps, int] = {}
    for found in scan(text, is_json):
        lines.setdefault(found.steps, found.line)
    lines[()] = 0
    return [(lines.get(steps_of(tables, fault), 0), fault) for fault in faults]
