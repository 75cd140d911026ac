"""Whether a picture stands alone, or goes into a page that a browser shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_page = ContextVar("in_page", default=False)


@contextmanager
def drawing_for_a_page() -> Iterator[None]:
    """The page has the title and the warnings, is narrower, and has the browser's fonts."""
    token = _in_page.set(True)
    try:
        yield
    finally:
        _in_page.reset(token)


def is_for_a_page() -> bool:
    return _in_page.get()
