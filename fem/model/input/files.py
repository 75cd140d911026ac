"""Input files: TOML or JSON text to plain tables, and their faults back to lines."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from ....core.errors import InputError
from ..limits import MOST
from .error_lines import with_lines
from .scanning import Steps, as_strict_toml, scan, unclosed_line
from .text import decode_text, read_bytes

_QUOTED = 30  # characters either side of a syntax error
_MOST_SYNTAX_ERRORS, _MOST_LISTED = 10, 100
_POSITION = re.compile(r"line (\d+),? column (\d+)")
_ONE_LINE_STATEMENT = re.compile(
    r"""\s*[\w"'.-]+\s*[^\w\s](?!.*(?:[\[{,]\s*(?:#.*)?$|"{3}|'{3}))"""
)
# tomllib takes hours over a key of very many dots.
_ENDLESS_KEY = re.compile(
    r"""(?:\.[ \t]*(?:[\w-]++|"(?:[^"\\\n]|\\.){0,99}"|'[^'\n]{0,99}')[ \t]*){99}"""
)
_TOO_DEEP = (
    f"it is nested beyond the limit of {MOST['levels of nesting']} levels; check its brackets"
)
_LINE = re.compile(r"line (\d+): ")


def _syntax_error(text: str, kind: str, error: Exception) -> tuple[int, str]:
    """The parsers give only a position, and what stands there may be invisible."""
    said = f"not valid {kind}: {error}"
    if (position := _POSITION.search(str(error))) is None:
        if kind == "TOML" and (opened := unclosed_line(text)):
            return 0, f"line {opened}: {said}; close the quotes or brackets that open on this line"
        return 0, f"{said}; correct the text there"
    number, column = int(position[1]), int(position[2]) - 1
    line = text.split("\n")[number - 1]
    near = line[max(column - _QUOTED, 0) : column + _QUOTED].strip()
    if not (found := line[column : column + 1]).isascii():
        name = unicodedata.name(found, ascii(found)).lower()
        cure = f"replace the {name} there with plain text, or put text that has it in quotes"
    elif re.search(r"\d *$", line[:column]) and found.isalpha():
        cure = f'a number with a unit goes in quotes, as "8 m"; correct the text near {near!r}'
    else:
        cure = f"correct the text near {near!r}" if near else "correct the text there"
    return number, f"{said}; {cure}"


def _toml(text: str) -> dict[str, Any]:
    if _ENDLESS_KEY.search(text):
        raise InputError(_TOO_DEEP)
    with suppress(ValueError):
        return tomllib.loads(text)
    text = as_strict_toml(text)
    faults: list[str] = []
    while len(faults) < _MOST_SYNTAX_ERRORS:
        try:
            tables = tomllib.loads(text)
        except ValueError as error:
            number, fault = _syntax_error(text, "TOML", error)
            faults.append(fault)
        else:
            if not faults:
                return tables
            break
        # Parsing can go on without a line that stands alone.
        lines = text.split("\n")
        if not number or "array" in fault or not _ONE_LINE_STATEMENT.match(lines[number - 1]):
            break
        text = "\n".join([*lines[: number - 1], "", *lines[number:]])
    raise InputError("\n".join(faults))


def _json_errors(text: str) -> Iterator[str]:
    """What JSON allows, and would change a model without a word."""
    seen: set[Steps] = set()
    for steps, token, line, is_key in scan(text, is_json=True):
        # The keys inside a repeated table are not repeated themselves.
        if is_key and steps in seen:
            yield f"line {line}: the key '{steps[-1]}' appears twice in one table; keep one"
            seen = {each for each in seen if each[: len(steps)] != steps}
        if is_key:
            seen.add(steps)
        # Other programs write a NaN or a blank cell as null, which must not pass for a default.
        elif token[0] == "null" and isinstance(key := steps[-1], str):
            yield f"line {line}: the key '{key}' is null; give it a value, or leave the key out"


def _json(text: str) -> tuple[dict[str, Any], list[str]]:
    is_doubtful = False

    def table_of(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal is_doubtful
        table = {key: value for key, value in pairs if value is not None}
        is_doubtful |= len(table) < len(pairs)
        return table

    try:
        tables = json.loads(text, object_pairs_hook=table_of)
    except ValueError as error:
        raise InputError(_syntax_error(text, "JSON", error)[1]) from None
    if not isinstance(tables, dict):
        raise InputError("a model is one table of keys; put it inside { }")
    faults = list(islice(_json_errors(text), _MOST_LISTED)) if is_doubtful else []
    return tables, faults or [_TOO_DEEP] * is_doubtful


def _parsed(path: Path) -> tuple[str, dict[str, Any], list[str]]:
    kind = path.suffix.lower()
    if kind not in (".toml", ".json"):
        raise InputError("a model file's name must end in .toml or .json")
    text = decode_text(read_bytes(path))
    if not text.strip():
        raise InputError("the file is empty; `fibrespan example` has models to start from")
    try:
        return (text, _toml(text), []) if kind == ".toml" else (text, *_json(text))
    except RecursionError:
        raise InputError(_TOO_DEEP) from None


def tables_and_errors(path: Path) -> tuple[dict[str, Any], list[str]]:
    """With those faults of the text that leave the rest of it readable."""
    _, tables, faults = _parsed(path)
    tables.pop("$schema", None)  # for editors
    for mesh in (v for key, v in tables.items() if key.lower() == "mesh" and isinstance(v, dict)):
        for key in (key for key in mesh if key.lower() == "file" and isinstance(mesh[key], str)):
            mesh[key] = str(path.parent / mesh[key])
    return tables, faults


def read_tables(path: Path) -> dict[str, Any]:
    """A mesh file is looked for beside the model's."""
    tables, faults = tables_and_errors(path)
    if faults:
        raise InputError("\n".join(faults))
    return tables


def in_file(file: str | PathLike[str], error: object) -> InputError:
    """The same faults, each with the file's name and its line there, from the top down."""
    path, faults = Path(file), str(error).split("\n")
    more, faults = len(faults) - _MOST_LISTED, faults[:_MOST_LISTED]
    numbered = [(0, fault) for fault in faults]
    if path.is_file():  # a pipe cannot be read again
        with suppress(InputError):
            text, tables, _ = _parsed(path)
            numbered = with_lines(text, path.suffix.lower() == ".json", tables, faults)
    numbered = [
        (int(own[1]), fault[own.end() :]) if (own := _LINE.match(fault)) else (line, fault)
        for line, fault in numbered
    ]
    numbered.sort(key=lambda each: each[0])
    numbered += [(0, f"and {more:,} more faults")] * (more > 0)
    return InputError("\n".join(f"{file}: {f'line {n}: ' * (n > 0)}{f}" for n, f in numbered))
