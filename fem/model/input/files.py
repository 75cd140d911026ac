"""Input files: TOML or JSON text to plain tables, and their errors back to lines."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ....core.errors import InputError
from ..limits import MOST
from .table_errors import LIKENESS
from .text import decode_text, read_bytes

Steps = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''(?P<comment>\#[^\n]*)
    |(?P<text>"""(?:[^"\\]|\\[\s\S]?|"(?!""))*+(?:"{3,5})?|\'\'\'[\s\S]*?(?:'{3,5}|\Z)
        |"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*'?)
    |(?P<mark>[][{}=:,.\n])
    |(?P<word>[^][{}=:,.\s"'\#]+)''',
    re.VERBOSE,
)
_FOREIGN_NAME = re.compile(r"[\w\-・\u0300-\u036f\u3099\u309a]+")
_WIDE_SPACE = re.compile("[\u00a0\u3000]")
_NAMED = re.compile(r"(stage|part) '(.*?)'(?=[,:.]|$)")
_NUMBERED = re.compile(r"(load|case|bar|point) (\d+)\b")
_INDEX = re.compile(r"\[(\d+)\]")
_QUOTED = re.compile(r"'([^']+)'|\b(x) = ")
_EXCERPT = 30  # characters either side of a syntax error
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


class _Token(NamedTuple):
    """A key, or a value or an entry of a list, and the way to it from the top."""

    steps: Steps
    token: re.Match[str]
    line: int
    is_key: bool


def _name(token: str) -> str:
    if token[0] == '"' and "\\" in token:
        with suppress(ValueError):
            return str(json.loads(token))
        with suppress(ValueError):
            return str(tomllib.loads(f"name = {token}")["name"])
    return token[1:-1] if token[0] in "\"'" else token


def _scan(text: str, is_json: bool) -> Iterator[_Token]:
    """Where each key and value lies in the text, which the parsers do not say.

    Text that is not valid gives what can be made of it.
    """
    table: Steps = ()  # of the last heading
    steps: Steps = ()
    inside: list[tuple[Steps, int | None]] = []  # open brackets, with a list's count so far
    repeats: dict[Steps, int] = {}  # the latest entry of each [[list]]
    line = 1
    wants_key = not is_json
    heading = 0
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup
        word = token[0]
        if word == "\n" and not (inside or is_json):
            steps = table
            wants_key = True
            heading = 0
        elif kind in ("text", "word"):
            if heading and steps in repeats:
                steps += (repeats[steps],)
            if wants_key:
                steps += (_name(word),)
            yield _Token(steps, token, line, wants_key)
        elif word == "[" and wants_key and not inside:
            steps = ()
            heading = heading + 1
        elif word == "]" and heading:
            if heading == 2:
                repeats[steps] = repeats.get(steps, -1) + 1
                steps += (repeats[steps],)
                yield _Token(steps, token, line, False)
            table = steps
            heading = 0
        elif word in ("=", ":"):
            wants_key = False
        elif word in ("[", "{"):
            yield _Token(steps, token, line, False)
            wants_key = word == "{"
            inside.append((steps, None if wants_key else 0))
            steps += () if wants_key else (0,)
        elif word in ("]", "}") and inside:
            steps = inside.pop()[0]
            wants_key = False
        elif word == "," and inside:
            steps, count = inside[-1]
            wants_key = count is None
            if count is not None:
                inside[-1], steps = (steps, count + 1), (*steps, count + 1)
        if len(steps) > 100:  # far deeper than any model, and ever slower to follow
            return
        line += word.count("\n")


def unclosed_line(text: str) -> int:
    """The line of the first quotes, or else of the last bracket, that nothing closes; or 0."""
    opened: list[int] = []
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word in ("[", "{"):
            opened.append(token.start())
        elif word in ("]", "}"):
            del opened[-1:]
        elif token.lastgroup == "text":
            quotes = word[:3] if word[:3] == 3 * word[0] else word[0]
            if not word.removeprefix(quotes).endswith(quotes):
                opened.append(token.start())
                break
    return text.count("\n", 0, opened[-1]) + 1 if opened else 0


def as_strict_toml(text: str) -> str:
    """Correct what can mean only one thing: a name in any script without quotes, `True`, and wide
    spaces. Strings and comments are not touched, and every line keeps its number."""
    pieces = []
    done = 0
    for _, token, _, is_key in _scan(text, is_json=False):
        word = token[0]
        if is_key and not word.isascii() and _FOREIGN_NAME.fullmatch(word):
            word = f'"{word}"'
        elif not is_key and word.lower() in ("true", "false"):
            word = word.lower()
        pieces += [_WIDE_SPACE.sub(" ", text[done : token.start()]), word]
        done = token.end()
    return "".join(pieces) + _WIDE_SPACE.sub(" ", text[done:])


def _key_in(table: Any, wanted: str) -> str | None:
    """The key as it was written, perhaps in other letter case."""
    if not isinstance(table, dict):
        return None
    if wanted in table:
        return wanted
    return next((key for key in table if key.casefold() == wanted.casefold()), None)


def _next_steps(node: Any, place: str) -> tuple[Steps, int] | None:
    """The steps that the start of a place stands for, and how many characters they take."""
    match = _INDEX.match(place)
    if match:
        index = int(match[1]) - 1
        return (index,) if isinstance(node, list) and index < len(node) else (), match.end()
    match = _NAMED.match(place) or _NUMBERED.match(place)
    key = _key_in(node, f"{match[1]}s") if match else None
    if match and key and isinstance(node[key], list):
        for index, entry in enumerate(node[key]):
            name_key = _key_in(entry, "name")
            name = entry[name_key] if name_key else None
            if match[2] == (name if match.re is _NAMED else str(index + 1)):
                return (key, index), match.end()
    # A name may itself hold dots and commas, so the longest that fits is taken.
    for end in reversed([mark.start() for mark in re.finditer(r"[.,:\[]|$", place[:300])]):
        key = _key_in(node, place[:end])
        if key:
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


def steps_of(tables: Any, message: str) -> Steps:
    """The keys and indices that lead to the place of an error, such as `stage 'test', load 2`.

    There are none if the file does not hold its item.
    """
    steps: Steps = ()
    node = tables
    rest = message.removeprefix("model")
    while not rest.startswith(":"):
        lead = _next_steps(node, rest) or (None if steps else _misspelt_table(node, rest))
        if not lead:
            break
        for step in lead[0]:
            is_load = isinstance(step, int) and str(steps[-1]).casefold() == "loads"
            if is_load and _is_renumbered(tables, node, int(step)):
                return steps
            steps = (*steps, step)
            node = node[step]
        rest = rest[lead[1] :].removeprefix(".").removeprefix(", ")
    if len(steps) == 1 and not rest.startswith(":"):
        return ()  # made by a deck or a mesh
    text = rest.partition(": ")[2].partition(";")[0]
    lead = _next_steps(node, text) if _NUMBERED.match(text) else None
    if lead:
        return steps + lead[0]
    quoted = _QUOTED.search(text)
    if quoted and "is missing" not in text:
        word = quoted[1] or quoted[2]
        key = _key_in(node, word)
        if key and "named" not in text:
            return (*steps, key)
        return steps + next(_holding(node, word), ()) if steps else ()
    return steps


def with_lines(text: str, is_json: bool, tables: Any, errors: list[str]) -> list[tuple[int, str]]:
    """Each error with the number of its line, or with 0."""
    lines: dict[Steps, int] = {}
    for token in _scan(text, is_json):
        lines.setdefault(token.steps, token.line)
    lines[()] = 0
    return [(lines.get(steps_of(tables, message), 0), message) for message in errors]


def _syntax_error(text: str, kind: str, error: Exception) -> tuple[int, str]:
    """The parsers give only a position, and what stands there may be invisible."""
    message = f"not valid {kind}: {error}"
    position = _POSITION.search(str(error))
    if position is None:
        opened = unclosed_line(text) if kind == "TOML" else 0
        if opened:
            return (
                0,
                f"line {opened}: {message}; close the quotes or brackets that open on this line",
            )
        return 0, f"{message}; correct the text there"
    number = int(position[1])
    column = int(position[2]) - 1
    line = text.split("\n")[number - 1]
    near = line[max(column - _EXCERPT, 0) : column + _EXCERPT].strip()
    character = line[column : column + 1]
    if not character.isascii():
        name = unicodedata.name(character, ascii(character)).lower()
        cure = f"replace the {name} there with plain text, or put text that has it in quotes"
    elif re.search(r"\d *$", line[:column]) and character.isalpha():
        cure = f'a number with a unit goes in quotes, as "8 m"; correct the text near {near!r}'
    else:
        cure = f"correct the text near {near!r}" if near else "correct the text there"
    return number, f"{message}; {cure}"


def _toml(text: str) -> dict[str, Any]:
    if _ENDLESS_KEY.search(text):
        raise InputError(_TOO_DEEP)
    with suppress(ValueError):
        return tomllib.loads(text)
    text = as_strict_toml(text)
    errors: list[str] = []
    while len(errors) < _MOST_SYNTAX_ERRORS:
        try:
            tables = tomllib.loads(text)
        except ValueError as error:
            number, message = _syntax_error(text, "TOML", error)
            errors.append(message)
        else:
            if not errors:
                return tables
            break
        # Parsing can go on without a line that stands alone.
        lines = text.split("\n")
        if not number or "array" in message or not _ONE_LINE_STATEMENT.match(lines[number - 1]):
            break
        text = "\n".join([*lines[: number - 1], "", *lines[number:]])
    raise InputError("\n".join(errors))


def _json_errors(text: str) -> Iterator[str]:
    """What JSON allows, and would change a model without a word."""
    seen: set[Steps] = set()
    for steps, token, line, is_key in _scan(text, is_json=True):
        # The keys inside a repeated table are not repeated themselves.
        if is_key and steps in seen:
            yield f"line {line}: the key '{steps[-1]}' appears twice in one table; keep one"
            seen = {path for path in seen if path[: len(steps)] != steps}
        if is_key:
            seen.add(steps)
        # Other programs write a NaN or a blank cell as null, which must not pass for a default.
        elif token[0] == "null" and isinstance(steps[-1], str):
            key = steps[-1]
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
    if not is_doubtful:
        return tables, []
    return tables, list(islice(_json_errors(text), _MOST_LISTED)) or [_TOO_DEEP]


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
    """The tables of a file, and those errors of its text that leave the rest readable."""
    _, tables, errors = _parsed(path)
    tables.pop("$schema", None)  # for editors
    for mesh in (v for key, v in tables.items() if key.lower() == "mesh" and isinstance(v, dict)):
        for key in (key for key in mesh if key.lower() == "file" and isinstance(mesh[key], str)):
            mesh[key] = str(path.parent / mesh[key])
    return tables, errors


def read_tables(path: Path) -> dict[str, Any]:
    """The tables of a TOML or JSON file. A mesh file is looked for beside it."""
    tables, errors = tables_and_errors(path)
    if errors:
        raise InputError("\n".join(errors))
    return tables


def in_file(file: str | PathLike[str], error: object) -> InputError:
    """The same errors, each with the file's name and its line there, from the top down."""
    path = Path(file)
    errors = str(error).split("\n")
    more = len(errors) - _MOST_LISTED
    errors = errors[:_MOST_LISTED]
    numbered = [(0, message) for message in errors]
    if path.is_file():  # a pipe cannot be read again
        with suppress(InputError):
            text, tables, _ = _parsed(path)
            numbered = with_lines(text, path.suffix.lower() == ".json", tables, errors)
    for index, (_, message) in enumerate(numbered):
        stated = _LINE.match(message)
        if stated:
            numbered[index] = int(stated[1]), message[stated.end() :]
    numbered.sort(key=lambda pair: pair[0])
    lines = [f"line {line}: {message}" if line else message for line, message in numbered]
    if more > 0:
        lines.append(f"and {more:,} more errors")
    return InputError("\n".join(f"{file}: {line}" for line in lines))
