"""Where each key stands in TOML or JSON text, which their parsers do not say."""

import json
import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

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


class Found(NamedTuple):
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


def scan(text: str, is_json: bool) -> Iterator[Found]:
    """Text that is not valid gives what can be made of it."""
    table: Steps = ()  # of the last heading
    steps: Steps = ()
    inside: list[tuple[Steps, int | None]] = []  # open brackets, with a list's count so far
    repeats: dict[Steps, int] = {}  # the latest entry of each [[list]]
    line, wants_key, heading = 1, not is_json, 0
    for token in _TOKEN.finditer(text):
        kind, word = token.lastgroup, token[0]
        if word == "\n" and not (inside or is_json):
            steps, wants_key, heading = table, True, 0
        elif kind in ("text", "word"):
            if heading and steps in repeats:
                steps += (repeats[steps],)
            steps += (_name(word),) * wants_key
            yield Found(steps, token, line, wants_key)
        elif word == "[" and wants_key and not inside:
            steps, heading = (), heading + 1
        elif word == "]" and heading:
            if heading == 2:
                repeats[steps] = repeats.get(steps, -1) + 1
                steps += (repeats[steps],)
                yield Found(steps, token, line, False)
            table, heading = steps, 0
        elif word in ("=", ":"):
            wants_key = False
        elif word in ("[", "{"):
            yield Found(steps, token, line, False)
            wants_key = word == "{"
            inside.append((steps, None if wants_key else 0))
            steps += () if wants_key else (0,)
        elif word in ("]", "}") and inside:
            steps, wants_key = inside.pop()[0], False
        elif word == "," and inside:
            steps, count = inside[-1]
            wants_key = count is None
            if count is not None:
                inside[-1], steps = (steps, count + 1), (*steps, count + 1)
        if len(steps) > 100:  # far deeper than any model, and ever slower to follow
            return
        line += word.count("\n")


def unclosed_line(text: str) -> int:
    """Of the first quotes, or else the last bracket, that nothing closes; or 0."""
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
    """What people type and can mean only one thing: a name in any script without quotes, `True`,
    and wide spaces. Strings and comments are not touched, and every line keeps its number."""
    pieces, done = [], 0
    for _, token, _, is_key in scan(text, is_json=False):
        word = token[0]
        if is_key and not word.isascii() and _FOREIGN_NAME.fullmatch(word):
            word = f'"{word}"'
        elif not is_key and word.lower() in ("true", "false"):
            word = word.lower()
        pieces += [_WIDE_SPACE.sub(" ", text[done : token.start()]), word]
        done = token.end()
    return "".join(pieces) + _WIDE_SPACE.sub(" ", text[done:])
