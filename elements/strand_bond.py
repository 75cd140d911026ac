"""The stress that bond can anchor in a pretensioned strand, and its slip beyond that.

The limit has the two slopes of AASHTO LRFD 5.9.4.3.2, with κ = 1. Over the transfer length of 60
diameters it rises to the prestress, and from there by 1 ksi for each diameter. The prestress is the
strand's stress as the concrete round it cracks, so nothing slips in uncracked concrete. Slip is a
plastic strain in series with the steel, which therefore sees only the strain that stresses it.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, kernel
from ..materials.fibre_loop import AXIAL_FORCE, AXIAL_STIFFNESS, FREE_AXIAL, SECTION, SHARE
from ..materials.material import Material

FLEXURAL_BOND = 60 * 6.894757  # the MPa that each further transfer length anchors
_LEAST_CRACK = 1e-4  # the strain that counts as a crack in concrete without tensile strength
# Slip gains this stress per unit strain, in MPa. It is too little to add strength, but without it
# two like cracks, as on both sides of a pier, would share their rotation by chance.
SLIP_HARDENING = 0.25
_ON_THE_LIMIT = 1e-13  # a strand that sits on its limit is elastic, as unloading needs
# Rows of a state: the strain at which each point slips, its slip, and its slip on trial.
LIMIT, SLIP, TRIAL_SLIP = range(3)


def crack_strain(concrete: Material) -> float:
    """Return the strain at which concrete lets a strand slip, or infinity if it never cracks."""
    return max(concrete.limits().cracking, _LEAST_CRACK)


class BondLimit:
    """The limit for one strand material and one transfer length."""

    def __init__(self, strand: Material, transfer_length: float) -> None:
        self._transfer_length = transfer_length
        self._strains = np.linspace(0.0, min(strand.limits().rupture, 0.05), 1001)
        self._stresses = np.maximum.accumulate(strand.response(self._strains[None])[0][0])

    @property
    def longest_development(self) -> float:
        """The bonded length beyond which even a strand without prestress cannot slip."""
        return self._transfer_length * (1 + float(self._stresses[-1]) / FLEXURAL_BOND)

    def slip_strain(self, embedment: Floats, at_cracking: Floats) -> Floats:
        """Return the strain at which the strand slips, or infinity where it is fully developed.

        Within the transfer length only a share of the area acts, and this is the strain of that.

        Args:
            embedment: The bonded length to the nearer end.
            at_cracking: The strand's strain as the concrete round it cracks.
        """
        prestress = np.interp(at_cracking, self._strains, self._stresses)
        beyond = np.maximum(embedment / self._transfer_length - 1, 0.0)
        # A strand with little prestress still has its flexural bond in the transfer length.
        anchored = np.maximum(prestress, FLEXURAL_BOND) + FLEXURAL_BOND * beyond
        return np.asarray(np.interp(anchored, self._stresses, self._strains, right=math.inf))


@kernel
def let_slip(
    points: Ints, patches: Ints, settings: Floats, strains: Floats, state: Floats, ratios: Floats
) -> None:
    """Take the slip off the strain of some patches, and give each strain's ratio to its limit."""
    for point in range(len(points)):
        patch = points[point]
        state[TRIAL_SLIP, point] = ratios[point] = 0.0
        if settings[patch, SHARE] != 0.0:
            section = patches[patch, SECTION]
            strain = strains[section, 0] - settings[patch, FREE_AXIAL] - state[SLIP, point]
            ratios[point] = strain / state[LIMIT, point]
            state[TRIAL_SLIP, point] = state[SLIP, point] + max(strain - state[LIMIT, point], 0.0)
            strains[section, 0] -= state[TRIAL_SLIP, point]


@kernel
def resist_slip(
    points: Ints, patches: Ints, hardening: Floats, state: Floats, response: Floats
) -> None:
    """Add the force that slip has gained, and leave only that stiffness where it slips on trial."""
    for point in range(len(points)):
        section = patches[points[point], SECTION]
        response[section, AXIAL_FORCE] += hardening[point] * state[TRIAL_SLIP, point]
        if state[TRIAL_SLIP, point] > state[SLIP, point] + _ON_THE_LIMIT:
            response[section, AXIAL_STIFFNESS] = hardening[point]
