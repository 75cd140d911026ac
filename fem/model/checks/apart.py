"""One check that cannot be made does not stop the others."""

from collections.abc import Iterable, Iterator

from ....core.errors import InputError
from ..spec import Spec


def apart(spec: Spec, errors: Iterable[str]) -> Iterator[str]:
    """The errors of one check. In a model that is refused already, it may fail in any way."""
    try:
        yield from errors
    except InputError as error:
        yield from str(error).split("\n")
    except Exception:
        if not spec.is_partial:
            raise
