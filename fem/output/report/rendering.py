"""Writing blocks and tables as HTML. All their text is plain, and is escaped as it is written."""

from collections.abc import Iterable
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..plots.style import number

_DIGITS = 5
_NOTEBOOK_ROWS = 30


def _shown(cell: str | float | None) -> str:
    return "–" if cell is None else cell if isinstance(cell, str) else number(cell, _DIGITS)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(shown=_shown, kind=lambda block: type(block).__name__)
    return environment


def rendered(template: str, **content: object) -> str:
    """Return the HTML of a template that is filled with this content."""
    return _environment().get_template(template).render(content)


def notebook_cell(title: str, blocks: Iterable[object]) -> str:
    """Return the HTML that a notebook shows. A long table loses its middle rows."""
    return rendered("notebook.html", title=title, blocks=blocks, most_rows=_NOTEBOOK_ROWS)
