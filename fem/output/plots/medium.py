"""Whether a picture stands alone, or goes into a page that a browser shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_page = ContextVar("in_page", default=False)


@contextmanager
def drawing_for_a_page() -> Iterator[None]:
    """Draw for a web page, which is narrower, has its fonts, and gives the title and warnings."""
    token = _in_page.set(True)
    try:
        yield
    finally:
        _in_page.reset(token)


def is_for_a_page() -> bool:
    """Whether the picture is being drawn for a web page."""
    return _in_page.get()
