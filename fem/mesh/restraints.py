"""Supports as restraints on single DOFs."""

from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from ...core.rotations import axes_along, quaternion, rotated, size_of, unit
from ..model.places import Place
from ..model.spec import Spec
from ..model.spring import SpringLaw
from ..model.support import Support
from .dofs import DofNumbering, Kind

_RIGID = 1000  # a fixed direction that is a spring, over its member's EA/L
_UP = np.array([0.0, 0.0, 1.0])


class Seating(NamedTuple):
    """A link: the DOFs of its seat and then of its top, and the arms from both to its point."""

    dofs: Ints
    arms: tuple[Floats, Floats]
    member: str


class Restraint(NamedTuple):
    """One direction of one support."""

    support: str
    node: int
    motion: int  # among those of the model's space
    dof: int
    ground: int  # the fixed DOF: `dof` itself, or the foot of the spring
    axes: Floats
    law: SpringLaw | None = None
    seat: Seating | None = None


def support_axes(spec: Spec, name: str, place: Place) -> Floats:
    """Return the axes of a support, as rows in global coordinates."""
    support, axes = spec.supports[name], np.eye(3)
    if support.axes != "global":
        axes = spec.members[place.member].axes(place.x)
    if support.axes == "plan":
        level = axes[0] * (1, 1, 0)
        if size_of(level) < 1e-3:
            raise InputError(
                f"supports.{name}: an upright member has no direction in plan; use 'angle'"
            )
        axes = axes_along(unit(level), _UP)
    return rotated(quaternion(support.angle * axes[2]), axes) if support.angle else axes


class Bearing(NamedTuple):
    """A support, with its place on a member and its axes."""

    name: str
    support: Support
    place: Place
    axes: Floats

    def penalty_stiffness(self, spec: Spec, kind: Kind) -> float:
        """Return the stiffness of a spring that stands in for a fixed direction."""
        parts = spec.section_of(self.place.member).parts
        length = spec.members[self.place.member].length
        axial = sum(spec.materials[p.material].initial_modulus * p.moments[0] for p in parts)
        return _RIGID * axial * (length / 1000 if kind is Kind.ROTATION else 1 / length)


def refuse_duplicates(restraints: list[Restraint], numbering: DofNumbering) -> None:
    """Refuse two supports that fix the same DOF."""
    fixed_by: dict[int, str] = {}
    for name, dof in ((r.support, r.dof) for r in restraints if r.law is None):
        if fixed_by.setdefault(dof, name) != name:
            key = numbering.types[dof].name
            raise InputError(
                f"supports.{name}: support '{fixed_by[dof]}' already fixes {key} at this "
                f"point, so their reactions cannot be told apart; remove {key} from one"
            )
