"""Reading a question to the results: a probe's keys, where x, y and z may be many."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...core import units
from ...core.errors import InputError, choices
from ...core.kernel import Floats
from ...core.quantities import reading_in, validated
from ..model.checks.names import missing_owner
from ..model.checks.probes import each_point, probe_errors
from ..model.probe import Probe
from ..model.spec import Spec


class Question(NamedTuple):
    """A probe, the points at which it is read in internal units, and the shape of the answer."""

    probe: Probe
    x: Floats | None = None
    z: Floats | None = None
    y: Floats | None = None
    shape: tuple[int, ...] = ()


def read_lengths(spec: Spec, key: str, given: Any) -> Floats:
    """Convert one length or several from the model's units to mm. Errors name the `key`."""
    values = np.asarray(given, dtype=object)
    try:
        read = [spec.units.system.read(value, units.LENGTH) for value in values.flat]
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
    if not read:
        raise InputError(f"{key}: the list is empty; give at least one value")
    return np.reshape(read, values.shape)


def _refuse(errors: Iterable[str]) -> None:
    message = "\n".join(errors)
    if message:
        raise InputError(message)


def read_question(spec: Spec, quantity: str, place: dict[str, Any]) -> Question:
    """Check a question: the name of a probe, or a quantity with a probe's keys in `place`."""
    place = {key: value for key, value in place.items() if value is not None}
    if not place:
        if not isinstance(quantity, str) or quantity not in spec.probes:
            raise InputError(
                f"there is no probe named {quantity!r}; {choices(quantity, spec.probes)}; or give "
                "a quantity and its place, such as value('uz', member='beam', x=0)"
            )
        return Question(spec.probes[quantity])
    many = {key: read_lengths(spec, key, place[key]) for key in "xzy" if key in place}
    with reading_in(spec.units.system):
        probe = validated(Probe, place | dict.fromkeys(many, 0.0) | {"quantity": quantity})
    _refuse(missing_owner(spec, quantity, probe))
    if not many:
        return Question(probe)
    try:
        many = dict(zip(many, np.broadcast_arrays(*many.values()), strict=True))
    except ValueError:
        *first, last = many
        raise InputError(
            f"{', '.join(first)} and {last} are lists of different lengths; make one a single value"
        ) from None
    x, z, y = (many[key].ravel() if key in many else None for key in "xzy")
    assert x is not None
    points = dict.fromkeys(each_point(spec, probe, x, z, y))
    furthest = each_point(spec, probe, *(a if a is None else a[[x.argmax()]] for a in (x, z, y)))  # type: ignore[arg-type]
    for probe in (*furthest, *points):
        _refuse(probe_errors(spec, quantity, probe))
    return Question(probe, x, z, y, many["x"].shape)
