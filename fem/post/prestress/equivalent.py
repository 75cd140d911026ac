"""Equivalent loads as users hold them."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from os import PathLike
from typing import Any

import numpy as np

from ....core import units
from ....core.errors import InputError
from ....core.rotations import cross
from ...output.tables.writing import heading, write_csv
from .deflection import on_axis, points_of
from .elastic_frame import nonlinear_springs
from .instant import Instant
from .polygon import KINDS, tendon_polygon

_MOST_DIVISIONS = 10_000
_NUMBERS = ("x", *(vector + axis for vector in ("point_", "f", "axis_", "m") for axis in "xyz"))


@dataclass(frozen=True)
class EquivalentLoad:
    """One force of a tendon on the frame, in the model's units and global axes.

    `kind` is anchor, friction or bearing. The force (`fx`, `fz`) acts at (`point_x`, `point_z`),
    in the section at `x` along `member`. Moved to the member's axis, at (`axis_x`, `axis_z`), it
    takes the moment `my` with it.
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
    """The same in space, with the further coordinates, force and moments."""

    point_y: float
    fy: float
    axis_y: float
    mx: float
    mz: float


@dataclass(frozen=True)
class EquivalentLoads:
    """What tendons put on the undeformed frame at the end of `stage`. The forces balance."""

    stage: str
    forces: tuple[EquivalentLoad, ...]
    warnings: tuple[str, ...]
    _units: units.Units
    _keys: tuple[str, ...]  # of the numbers that each force has, in the order of the CSV

    def __repr__(self) -> str:
        return f"<EquivalentLoads at the end of {self.stage!r}, forces: {len(self.forces)}>"

    def to_loads(self) -> list[dict[str, Any]]:
        """A stage's `loads`, for the same frame without the tendons and with small geometry."""
        keys = "member", "x", *(key for key in self._keys if key[0] in "fm")
        return [{key: getattr(force, key) for key in keys} for force in self.forces]

    def save(self, path: str | PathLike[str]) -> None:
        """Write CSV, with a row for each force and the units in the header."""
        length, force = self._units.length, self._units.force
        labels, names = {"f": force, "m": f"{force}*{length}"}, ("tendon", "kind", "member")
        measures = (heading(key, labels.get(key[0], length)) for key in self._keys)
        rows = ([getattr(each, key) for key in names + self._keys] for each in self.forces)
        write_csv(path, (*names, *measures), rows)


def _warnings(instant: Instant) -> Iterator[str]:
    """The forces are right in any model, but one whole frame does not always answer to them so."""
    spec = instant.spec
    if spec.is_staged:
        yield (
            "the structure is built in stages, so these loads do not give its prestress moments "
            "if they are put on the finished frame; ask for 'My_prestress', which follows them"
        )
    if springs := nonlinear_springs(spec):
        yield (
            f"{springs[0]}: it can yield or lose contact, so the effects of these loads cannot be "
            "added to those of others; apply them all together"
        )
    for name in instant.tendons:
        for member in (m for m in spec.members if spec.runs_in_slipping_part(name, m)):
            yield (
                f"tendons.{name}: its loads act on the slipping part of '{member}', not on the "
                "whole section"
            )


def equivalent_loads(instant: Instant, divisions: int | None) -> EquivalentLoads:
    is_count = isinstance(divisions, int | np.integer) and not isinstance(divisions, bool)
    if divisions is not None and not (is_count and 1 <= divisions <= _MOST_DIVISIONS):
        raise InputError(
            f"divisions is {divisions!r}; give a whole number from 1 to {_MOST_DIVISIONS}"
        )
    system, found = instant.spec.units.system, []
    length, force_unit = system.size(units.LENGTH), system.size(units.FORCE)
    load_type = SpatialEquivalentLoad if instant.spec.is_spatial else EquivalentLoad
    keys = tuple(key for key in _NUMBERS if key in {field.name for field in fields(load_type)})
    for name, values in instant.tendons.items():
        polygon = tendon_polygon(values, instant.step, divisions)
        forces, axis = (
            polygon.forces(polygon.points),
            points_of(on_axis(instant.spec, polygon.corners)),
        )
        acts = np.abs(forces).max(axis=-1) > 1e-12 * np.abs(polygon.tensions).max()
        for corner, kind in np.argwhere(acts.T):
            member, x, point = polygon.corners[corner]
            force, foot = forces[kind, corner] / force_unit, axis[corner] / length
            moment = cross(point / length - foot, force)
            numbers = np.r_[x / length, point / length, force, foot, moment] + 0.0
            named = dict(zip(_NUMBERS, numbers.tolist(), strict=True))
            found.append(load_type(name, KINDS[kind], member, **{key: named[key] for key in keys}))
    warnings = *instant.warnings, *_warnings(instant)
    return EquivalentLoads(instant.stage, tuple(found), warnings, system, keys)
