"""How a path passes the snaps of a structure that cracks, softens or goes slack."""

import numpy as np

from ...core.kernel import Flags, Floats
from ...elements.quadrature import GAUSS
from ...materials.fibre_loop import (
    AXIAL_FORCE,
    AXIAL_STIFFNESS,
    BENDING_STIFFNESS,
    FORCE_COLUMNS,
    SHARE,
)
from .structure import Structure

_NEARLY = 0.95  # the limit-state ratio from which softening may localise
_CANDIDATES = 3
_PROBING_FORCE = 1e6
_SLACK = 1e-5  # of a section's initial stiffness


class SofteningStrategy:
    """The solvers' `SnapStrategy` for a structure's materials.

    Each section that cracks is a small snap, and there are too many to follow, so they are jumped.
    Snaps are followed where nothing can crack, and once softening has to gather in one place.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        materials = structure.mesh.spec.materials.values()
        self._cracks = any(0 < law.limits().cracking < np.inf for law in materials)
        self.always_jumps = self._cracks and not structure.localising

    def follows_snaps(self) -> bool:
        """Return whether a snap from the state just measured is followed rather than jumped."""
        return not self._cracks or self.localises()

    def localises(self) -> bool:
        """Return whether a law with a fracture energy is near its peak, or past it."""
        ratios = self._structure.patches.extreme_fibres.ratios
        return any(ratios[limit_state] > _NEARLY for limit_state in self._structure.localising)

    def softening_places(self) -> int:
        """Count softening places. A displacement-based element is one, a force-based one three."""
        mesh, response = self._structure.mesh, self._structure.patches.sections.response
        axial, coupling, bending = response[:, AXIAL_STIFFNESS : BENDING_STIFFNESS + 1].T
        softens = (axial < 0) | (axial * bending < coupling**2 * (1 - 1e-9))
        in_beams = softens[: mesh.first_tendon_row].reshape(-1, 3)
        whole = mesh.internal_dofs.interpolation.reach == GAUSS
        in_springs = softens[mesh.first_slipping_row :].sum()
        return int(in_beams[whole].any(axis=1).sum() + in_beams[~whole].sum() + in_springs)

    def slack_sections(self) -> Flags:
        """Flag the slack rods and tendons, open gaps and lifted bearings."""
        response = self._structure.patches.sections.response
        is_soft = np.abs(response[:, AXIAL_STIFFNESS]) < _SLACK * self._initial_stiffness()
        return np.asarray(is_soft & (response[:, AXIAL_FORCE] == 0))

    def assemble_as_taut(self, slack: Flags) -> None:
        """Assemble the state just evaluated again, with the initial stiffness in these sections."""
        response = self._structure.patches.sections.response
        response[slack, AXIAL_STIFFNESS] = self._initial_stiffness()[slack]
        self._structure.nodal_forces()

    def _initial_stiffness(self) -> Floats:
        """Return the axial stiffness of each section's active patches, before any damage."""
        patches = self._structure.patches
        stiffness = np.zeros(len(patches.sections.response))
        for _, group, rows in patches.by_group:
            whole = group.material.initial_modulus * group.areas.sum(axis=-1)
            stiffness[group.sections] += patches.settings[rows, SHARE] * whole
        return stiffness

    def critical_strains(self, motion: Floats) -> list[Floats]:
        """Return the leading extreme-fibre strains, as the nodal forces of a unit fibre force."""
        structure, patches = self._structure, self._structure.patches
        structure.measure()
        response = patches.sections.response
        columns = FORCE_COLUMNS[: patches.sections.strains.shape[1]]
        strains = []
        for (group, patch, corner), step_ratio in patches.extreme_fibres.leading(_CANDIDATES):
            section = patches.groups[patches.monitored[group]].sections[patch]
            response[...] = 0.0
            unloaded = structure.nodal_forces()
            response[section, columns] = _PROBING_FORCE * np.append(1.0, -corner)[: len(columns)]
            weights = structure.nodal_forces() - unloaded
            reading = weights.dot(motion)
            if reading:
                strains.append(weights * step_ratio / reading)
        return strains
