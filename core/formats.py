"""The result format whose rules are in force.

A result file must give the answers that it gave when it was written. Where a later release reads a
key differently, or has corrected an answer that is computed on request, the old rule stays for the
files that were analysed under it. A new run always follows the present rules.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

RESULT_FORMAT = 2
_in_force = ContextVar("result_format", default=RESULT_FORMAT)


def format_in_force() -> int:
    """Return the format whose rules apply to the model that is being read."""
    return _in_force.get()


@contextmanager
def reading_as_format(result_format: int) -> Iterator[None]:
    """Read the models in this block by the rules of a result format."""
    token = _in_force.set(result_format)
    try:
        yield
    finally:
        _in_force.reset(token)
