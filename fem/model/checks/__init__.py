"""Checks that span several tables. Each yields its errors as lines that name item and cure."""

from collections.abc import Iterator

from ....core.errors import InputError
from ..spec import Spec
from .ageing import ageing_errors
from .dimensions import dimension_errors
from .formulas import formula_errors
from .frame import (
    frame_errors,
    hosting_errors,
    interface_errors,
    joint_errors,
    orientation_errors,
    varying_errors,
)
from .names import apart, missing_names
from .sizes import count_errors, magnitude_errors
from .springs import spring_errors
from .stages import erection_errors, stage_errors
from .tendons import tendon_errors
from .traffic import traffic_errors

# Each round relies on the one before.
_ROUNDS = (
    (missing_names, dimension_errors, count_errors, varying_errors),
    (frame_errors, tendon_errors, interface_errors, ageing_errors, spring_errors, joint_errors),
    (stage_errors, hosting_errors, orientation_errors, formula_errors, magnitude_errors),
    (erection_errors,),
    (traffic_errors,),
)


def check(spec: Spec) -> None:
    """Raise with the errors of the first round that has any."""
    for round_of_checks in _ROUNDS:
        errors = [message for find in round_of_checks for message in apart(spec, find(spec))]
        if errors:
            raise InputError("\n".join(errors))


def further_errors(spec: Spec) -> Iterator[str]:
    """The errors of every round in a model that is invalid, as far as they can be found."""
    yield from apart(spec, missing_names(spec))
    unmeasurable = [*apart(spec, dimension_errors(spec)), *apart(spec, count_errors(spec))]
    yield from unmeasurable
    if not spec.has_all("units") or any(
        "give every point" in f or "limit of" in f for f in unmeasurable
    ):
        return
    for find in (varying_errors, *_ROUNDS[1], *_ROUNDS[2]):
        yield from apart(spec, find(spec))
    if spec.has_all("members", "supports", "tendons", "stages"):
        yield from apart(spec, erection_errors(spec))
    yield from apart(spec, traffic_errors(spec))
