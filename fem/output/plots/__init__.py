"""Pictures of results, as matplotlib figures that belong to no window."""

from collections.abc import Callable
from inspect import signature
from typing import Any

from matplotlib.figure import Figure

from ....core.errors import InputError, choices
from ...results.solution import Solution
from .diagrams import forces, prestress
from .overview import overview
from .profiles import precamber, pressure, slip
from .response_curves import history, load_deflection
from .section import section
from .structure import deformed, model
from .tendon import tendon_forces

__all__ = ["draw"]


def _envelopes(solution: Solution, name: str | None = None) -> Figure:
    from .traffic import envelopes

    return envelopes(solution, name)


_KINDS: dict[str, Callable[..., Figure]] = {
    "overview": overview,
    "model": model,
    "load-deflection": load_deflection,
    "deformed": deformed,
    "forces": forces,
    "section": section,
    "tendon": tendon_forces,
    "prestress": prestress,
    "history": history,
    "precamber": precamber,
    "slip": slip,
    "pressure": pressure,
    "envelopes": _envelopes,
}


def draw(solution: Solution, kind: str, **options: Any) -> Figure:
    """Draw one kind of plot. An option that is None counts as not given."""
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"there is no plot of kind {kind!r}; {choices(kind, _KINDS)}")
    _, *valid = signature(_KINDS[kind]).parameters
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if name not in valid:
            raise InputError(
                f"the option '{name}' does not apply to the '{kind}' plot; "
                f"remove it, or {choices('', valid)}"
            )
    return _KINDS[kind](solution, **given)
