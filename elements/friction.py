"""Friction where two tendon pieces meet: stick and slip by the capstan law.

The tensions either side may differ by a ratio of at most exp(φ), where φ = μ·|angle| plus a fixed
part; that is, by tanh(φ/2) of their sum. Short of that the contact sticks exactly: its equation
is then that its slip does not change, so there is no penalty stiffness to choose.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, bind, kernel
from .corners import corner_finder
from .kinematics import Transformation
from .tendon_pieces import END_SLIP

FRICTION, FIXED_EXPONENT, SLIP_SCALE = range(3)  # columns of a contact's properties


@kernel
def _resist(
    pieces: Ints,
    properties: Floats,
    committed_slip: Floats,
    corners: tuple[Floats, Floats],
    transformation: tuple[Floats, Floats, Floats],
    force: Floats,
    stiffness: Floats,
) -> None:
    angles, gradients = corners
    basic, basic_force, piece_stiffness = transformation
    size = piece_stiffness.shape[1]
    slip_dof = size - 1  # among the DOFs of the piece before
    for contact in range(len(pieces)):
        before, scale = pieces[contact], properties[contact, SLIP_SCALE]
        behind, ahead = basic_force[before, END_SLIP], basic_force[before + 1, END_SLIP]
        friction = properties[contact, FRICTION]
        grip = math.tanh(0.5 * (friction * angles[contact] + properties[contact, FIXED_EXPONENT]))
        limit = grip * (behind + ahead)
        sticking = ahead - behind + scale * (basic[before, END_SLIP] - committed_slip[contact])
        # The margin keeps a contact that rests on its limit stuck, as a reversal needs.
        slips = abs(sticking) >= limit * (1.0 + 1e-9)
        sense = math.copysign(1.0, sticking)
        force[contact, slip_dof] = sense * limit if slips else sticking
        per_angle = 0.5 * sense * (behind + ahead) * (1.0 - grip**2) * friction if slips else 0.0
        for later in range(2):
            per_tension = sense * grip if slips else 2.0 * later - 1.0
            for dof in range(size):
                entry = per_tension * piece_stiffness[before + later, slip_dof, dof]
                if dof < gradients.shape[1]:
                    entry += per_angle * gradients[2 * contact + later, dof]
                stiffness[contact, slip_dof, size * later + dof] = entry
        if not slips:
            stiffness[contact, slip_dof, slip_dof] += scale


class FrictionContacts:
    """Contacts at the far end of the listed pieces. They act after the pieces have resisted."""

    symmetric = False

    def __init__(self, transformation: Transformation, pieces: Ints, headings: Floats) -> None:
        """`headings` has the tendon's direction in each piece, in the piece's local axes."""
        self._transformation = transformation
        self.pieces = pieces
        self.dofs = np.hstack((transformation.dofs[pieces], transformation.dofs[pieces + 1]))
        self.properties = np.zeros((len(pieces), 3))
        self.committed_slip = np.zeros(len(pieces))
        self.force = np.zeros(self.dofs.shape)
        self.stiffness = np.zeros((*self.dofs.shape, self.dofs.shape[1]))
        self._find_corners, corners = corner_finder(transformation, pieces, headings)
        self._find_corners()
        state = transformation.basic, transformation.basic_force, transformation.stiffness
        contacts = pieces, self.properties, self.committed_slip, corners
        self._resist = bind(_resist, *contacts, state, self.force, self.stiffness)

    def resist(self) -> None:
        """Fill `force` and `stiffness` from the pieces' tensions and slips."""
        if self._transformation.large:
            self._find_corners()
        self._resist()

    def commit(self) -> None:
        """Keep the slips as those at which the contacts now stick."""
        self.committed_slip[:] = self._transformation.basic[self.pieces, END_SLIP]
