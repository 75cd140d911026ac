"""The equivalent loads of tendons: their anchor, friction and bearing forces on the frame."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError
from ....core.rotations import cross
from .deflection import on_axis, points_of
from .external import nonlinear_springs
from .polygon import KINDS, tendon_polygon
from .state import PrestressState

_MOST_DIVISIONS = 10_000
_NUMBERS = ("x", *(vector + axis for vector in ("point_", "f", "axis_", "m") for axis in "xyz"))


@dataclass(frozen=True)
class EquivalentLoad:
    """One force of a tendon on the frame, in the model's units and global axes.

    Attributes:
        tendon: The name of the tendon.
        kind: "anchor", "friction" or "bearing".
        member: The member that the force acts on.
        x: The place of its section along that member.
        point_x: The global x of the point where it acts.
        point_z: The global z of that point.
        fx: The force along the global x.
        fz: The force along the global z.
        axis_x: The global x of the member's axis in that section.
        axis_z: The global z of that axis.
        my: The moment that goes with the force when it is moved to the axis.
    """

    tendon: str
    kind: str
    member: str
    x: float
    point_x: float
    point_z: float
    fx: float
    fz: float
    axis_x: float
    axis_z: float
    my: float


@dataclass(frozen=True)
class SpatialEquivalentLoad(EquivalentLoad):
    """An equivalent load in space, which also has the y components and the other two moments."""

    point_y: float
    fy: float
    axis_y: float
    mx: float
    mz: float


def equivalent_load_warnings(instant: PrestressState) -> Iterator[ModelWarning]:
    """Warn where the loads, put on the whole frame, would not give the effects of prestress."""
    spec = instant.spec
    yield from instant.warnings
    if spec.is_staged:
        text = (
            "the structure is built in stages, so these loads do not give its prestress moments "
            "if they are put on the finished frame; ask for 'My_prestress', which follows them"
        )
        yield ModelWarning("staged-equivalent-loads", "", text)
    for spring in nonlinear_springs(spec)[:1]:
        text = (
            "it can yield or lose contact, so the effects of these loads cannot be added to those "
            "of others; apply them all together"
        )
        yield ModelWarning("no-superposition", spring, text)
    for name in instant.tendons:
        for member in (m for m in spec.members if spec.runs_in_slipping_part(name, m)):
            text = f"its loads act on the slipping part of '{member}', not on the whole section"
            yield ModelWarning("loads-on-slipping-part", f"tendons.{name}", text)


def number_keys(is_spatial: bool) -> list[str]:
    """Return the names of the numbers that an equivalent load has, in the order of its table."""
    names = {f.name for f in fields(SpatialEquivalentLoad if is_spatial else EquivalentLoad)}
    return [key for key in _NUMBERS if key in names]


def equivalent_loads(instant: PrestressState, divisions: int | None) -> tuple[EquivalentLoad, ...]:
    """Return the forces, gathered between the nodes or in `divisions` equal lengths."""
    is_count = isinstance(divisions, int | np.integer) and not isinstance(divisions, bool)
    if divisions is not None and not (is_count and 1 <= divisions <= _MOST_DIVISIONS):
        raise InputError(
            f"divisions is {divisions!r}; give a whole number from 1 to {_MOST_DIVISIONS}"
        )
    system = instant.spec.units.system
    loads = []
    length, force_unit = system.size(units.LENGTH), system.size(units.FORCE)
    load_type = SpatialEquivalentLoad if instant.spec.is_spatial else EquivalentLoad
    keys = number_keys(instant.spec.is_spatial)
    for name, values in instant.tendons.items():
        polygon = tendon_polygon(values, instant.step, divisions)
        forces = polygon.forces(polygon.points)
        axis = points_of(on_axis(instant.spec, polygon.corners))
        acts = np.abs(forces).max(axis=-1) > 1e-12 * np.abs(polygon.tensions).max()
        for corner, kind in np.argwhere(acts.T):
            member, x, point = polygon.corners[corner]
            force, foot = forces[kind, corner] / force_unit, axis[corner] / length
            moment = cross(point / length - foot, force)
            numbers = np.r_[x / length, point / length, force, foot, moment] + 0.0
            named = dict(zip(_NUMBERS, numbers.tolist(), strict=True))
            loads.append(load_type(name, KINDS[kind], member, **{key: named[key] for key in keys}))
    return tuple(loads)
