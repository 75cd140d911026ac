"""The named degrees of freedom (DOFs), and the one numbering through which all are allocated.

A DOF's type gives its name, its weight in the test of convergence, and when it is active.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...core.kernel import Flags, Floats, Ints
from ..model.space import MOTIONS


class Kind(IntEnum):
    """What a DOF measures. The value is n, where the load on the DOF is a force times lengthⁿ."""

    TRANSLATION = 0
    ROTATION = 1


class Activity(IntEnum):
    """When a DOF is active. At other times it is fixed, since it has no stiffness."""

    ELEMENT = 0  # while an active element is connected to it
    BENDING = 1  # the same, but a truss counts only where it has a rigid arm
    OWNER = 2  # only when its owner, such as an interface or a tendon, releases it


class DofType(NamedTuple):
    """The declaration of one sort of DOF."""

    name: str
    kind: Kind
    activity: Activity

    def of_ground(self) -> "DofType":
        """Return the type of the same motion at the fixed foot of a spring or a link."""
        return DofType(f"ground {self.name}", self.kind, Activity.OWNER)


_BY_LETTER = {"u": (Kind.TRANSLATION, Activity.ELEMENT), "r": (Kind.ROTATION, Activity.BENDING)}
NODAL = {name: DofType(name, *_BY_LETTER[name[0]]) for name in MOTIONS}
INTERFACE_SLIP = DofType("interface slip", Kind.TRANSLATION, Activity.OWNER)
TENDON_SLIP = DofType("tendon slip", Kind.TRANSLATION, Activity.OWNER)


class DofNumbering:
    """The type of each DOF, and the node beside which it is placed in the stiffness matrix."""

    def __init__(self) -> None:
        self.types: list[DofType] = []
        self.nodes: list[int] = []

    def add(self, nodes: Ints | Sequence[int], *types: DofType) -> Ints:
        """Allocate a DOF of each type at each node, and return their numbers, node by node."""
        first = len(self.types)
        self.types += types * len(nodes)
        self.nodes += np.asarray(nodes).repeat(len(types)).tolist()
        return np.arange(first, len(self.types))

    def has_activity(self, activity: Activity) -> Flags:
        """Flag the DOFs that become active by this rule."""
        return np.array([dof.activity is activity for dof in self.types])

    def weights(self, length: float) -> Floats:
        """Return the factors that make a force of each DOF's residual, given a typical length."""
        by_kind = {kind: 1 / length**kind for kind in Kind}
        return np.array([by_kind[dof.kind] for dof in self.types])
