"""One check that cannot be made does not stop the others."""

from collections.abc import Iterable, Iterator

from ....core.errors import InputError
from ..spec import Spec


def apart(spec: Spec, faults: Iterable[str]) -> Iterator[str]:
    """In a model that is refused already, a check may stumble in any way over an earlier fault."""
    try:
        yield from faults
    except InputError as error:
        yield from str(error).split("\n")
    except Exception:
        if not spec.is_partial:
            raise
