"""How large a model may be. Each limit is far above real use, and is met before memory is taken."""

from ...core.errors import InputError

MOST = {
    "bytes in a file": 50_000_000,
    "levels of nesting": 20,
    "values": 5_000_000,
    "entries in one list or table": 100_000,
    "characters in one text": 10_000,
    "members": 50_000,
    "stages": 20_000,
    "elements": 500_000,
    "fibres": 200_000_000,
    "fibres in one shape": 100_000,
    "corners in one shape": 5_000,
    "bars in one shape": 10_000,
    "steps": 1_000_000,
    "elements times steps": 500_000_000,
    "days": 1_000_000,
}


def excess(place: str, what: str, count: float, cure: str) -> list[str]:
    """The error, if the count is beyond its limit."""
    if count <= MOST[what]:
        return []
    shown = f"{count:,.0f}" if count < 1e15 else "so many"
    return [f"{place}: {shown} {what} are beyond the limit of {MOST[what]:,}; {cure}"]


def refuse_excess(place: str, what: str, count: float, cure: str) -> None:
    """Raise if the count is beyond its limit."""
    for message in excess(place, what, count, cure):
        raise InputError(message)
