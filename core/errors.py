"""The errors that fibrespan raises, all under one root, and the wording that they share."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches

_from_one: ContextVar[bool] = ContextVar("from_one", default=False)


class FibrespanError(Exception):
    """The root of every error that fibrespan raises on purpose."""


class InputError(FibrespanError, ValueError):
    """A model, a file or a question that cannot be used. The message names the item and cure."""


def choices(given: object, valid: Iterable[str]) -> str:
    """The tail of a message about a wrong name: the nearest valid one, then the others."""
    names = list(valid)
    if not names:
        return "none is defined"
    folded = {name.casefold(): name for name in names}
    nearest = get_close_matches(str(given).casefold(), folded, n=1, cutoff=0.5)
    listed = ", ".join(names[:30]) + (", …" if len(names) > 30 else "")
    guess = f"did you mean '{folded[nearest[0]]}'? " if nearest else ""
    return f"{guess}choose from: {listed}"


def refuse_unknown_keys(given: Iterable[object], valid: Collection[str], place: str = "") -> None:
    """Raise with a line for each key that is not valid, which begins with `place`."""
    lines = [f"{place}unknown key '{k}'; {choices(k, valid)}" for k in given if k not in valid]
    if lines:
        raise InputError("\n".join(lines))


@contextmanager
def counting_from_one() -> Iterator[None]:
    """Let the messages made in this block count list entries as the reader of a file does."""
    token = _from_one.set(True)
    try:
        yield
    finally:
        _from_one.reset(token)


def entry_name(noun: str, index: int) -> str:
    """The entry of a list at an index from 0: "loads[0]" in Python, and "load 1" for a file."""
    return f"{noun} {index + 1}" if _from_one.get() else f"{noun}s[{index}]"


def place_of(steps: Iterable[object]) -> str:
    """Keys and indices from 0 as a place: "stages[0].name", which is "stages[1].name" in a file."""
    first = int(_from_one.get())
    return "".join(f"[{s + first}]" if isinstance(s, int) else f".{s}" for s in steps)[1:]
