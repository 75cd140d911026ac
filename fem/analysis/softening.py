"""Where a structure softens, for the path control that must follow one such place."""

from collections.abc import Callable

import numpy as np

from ...core.kernel import Floats
from ...elements.quadrature import GAUSS
from ...materials.fibre_loop import AXIAL_STIFFNESS, BENDING_STIFFNESS, FORCE_COLUMNS
from ..mesh.mesh import Mesh
from .patches import Patches

_CANDIDATES, _PROBING_FORCE = 3, 1e6


def softening_places(mesh: Mesh, response: Floats) -> int:
    """A displacement-based element is one place, and a force-based one three."""
    axial, coupling, bending = response[:, AXIAL_STIFFNESS : BENDING_STIFFNESS + 1].T
    softens = (axial < 0) | (axial * bending < coupling**2 * (1 - 1e-9))
    in_beams = softens[: mesh.first_tendon_row].reshape(-1, 3)
    whole = mesh.internal_dofs.interpolation.reach == GAUSS
    in_springs = softens[mesh.first_slipping_row :].sum()
    return int(in_beams[whole].any(axis=1).sum() + in_beams[~whole].sum() + in_springs)


def leading_strains(
    patches: Patches, nodal_forces: Callable[[], Floats], motion: Floats
) -> list[Floats]:
    """A section's strain is found from the nodal forces that a unit force in it gives."""
    response, found = patches.sections.response, []
    columns = FORCE_COLUMNS[: patches.sections.strains.shape[1]]
    for (group, patch, corner), step_ratio in patches.extreme_fibres.leading(_CANDIDATES):
        section = patches.groups[patches.monitored[group]].sections[patch]
        response[...] = 0.0
        unloaded = nodal_forces()
        response[section, columns] = _PROBING_FORCE * np.append(1.0, -corner)[: len(columns)]
        weights = nodal_forces() - unloaded
        if reading := weights.dot(motion):
            found.append(weights * step_ratio / reading)
    return found
