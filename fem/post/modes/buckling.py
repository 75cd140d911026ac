"""Buckling factors: (K + (λ − 1)·G)·φ = 0.

K is the whole stiffness of the state, and G the geometric stiffness of the chosen loads in it.
"""

from typing import Any

import numpy as np

from ....core.errors import InputError
from ...analysis.linearised import Forces, LinearisedStructure
from ...analysis.loading import Loading, loading_of, self_weight
from ...results.solution import Solution
from .eigen import is_stable, lowest_roots
from .modes import Buckling
from .state import ReferenceState
from .warnings import StrainEnergy

_GREATEST = 1e15


def _chosen_loading(state: ReferenceState, loads: Any) -> Loading:
    mesh, chosen = state.linearised.mesh, state.loads
    loading = self_weight(mesh, state.linearised.structure.active.parts if loads is None else ())
    if loads is not None:
        names = set(state.read_names("loads", loads))
        chosen = [load for load in chosen if names.intersection(load.names)]
    for load, stage, factor, _ in chosen:
        loading = loading.plus(loading_of(mesh, (load,), stage), factor)
    if not loading:
        raise InputError(
            f"after stage '{state.stage}' there is no load to multiply; put on 'loads', of any size"
        )
    return loading


def _greatest_factor(linearised: LinearisedStructure, forces: Forces) -> float:
    """Return that which strains an element by 100% or bends it by a radian. No root is higher."""
    beams, columns = linearised.structure.beams.transformation, 3 * linearised.frame.space.planes
    stiffness = np.einsum("eii->ei", beams.basic_stiffness)[:, :columns]
    strains = np.abs(forces.basic[0][:, :columns]) / np.where(stiffness > 0, stiffness, np.inf)
    strains[:, 0] /= beams.lengths
    return float(1 / max(strains.max(), 1 / _GREATEST))


def buckling(solution: Solution, count: int, stage: str | None, loads: Any) -> Buckling:
    """Find the lowest `count` factors on the named `loads`, or on all, at the end of `stage`."""
    state = ReferenceState(solution, stage, count)
    linearised, motions = state.linearised, state.motions
    forces = linearised.forces_under(_chosen_loading(state, loads))
    stiffness = linearised.material + motions.geometric(linearised.forces)
    growth = motions.geometric(forces)
    # Start from the state without those loads; or with them, if it needs them to be stable.
    start = next((at for at in (0.0, 1.0) if is_stable(stiffness + (at - 1) * growth)), None)
    if start is None:
        raise InputError(
            f"after stage '{state.stage}' the structure has buckled, with or without these loads; "
            "ask for an earlier stage, or for other loads"
        )
    limit = _greatest_factor(linearised, forces)
    roots, vectors = lowest_roots(stiffness + (start - 1) * growth, -growth, count, limit)
    energy = StrainEnergy(motions, vectors)
    if not len(roots):
        state.warn(
            "no-buckling",
            "no multiple of these loads buckles it; a truss or a beam of one element cannot show "
            "buckling between its ends",
        )
    else:
        state.warnings += energy.in_buckling(start + roots, forces)
        if not all(map(solution.spec.is_linear, linearised.structure.active.members)):
            state.warn(
                "buckling-of-nonlinear-material",
                "the factors keep the stiffness of this state, and the materials may crack, yield "
                'or crush well before; run a stage with until = "failure" for the strength',
            )
    shapes = motions.shapes(vectors)
    modes = Buckling(solution, state.stage, motions, shapes, energy.kinds, state.warnings)
    modes.factors = start + roots
    return modes
