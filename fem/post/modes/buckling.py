"""Buckling factors: (K + (λ − 1)·G)·φ = 0.

K is the whole stiffness of the state, and G the geometric stiffness of the chosen loads in it.
"""

from typing import Any

import numpy as np

from ....core.errors import InputError
from ...analysis.loading import Loading, loading_of, self_weight
from ...results.solution import Solution
from .acting import read_names
from .eigen import is_stable, lowest_roots
from .modes import Buckling
from .state import ReferenceState, state_after
from .tangent import Forces, Tangent
from .warnings import Straining

_GREATEST = 1e15


def _chosen(state: ReferenceState, loads: Any) -> Loading:
    mesh, acting = state.tangent.mesh, state.acting
    loading = self_weight(mesh, state.tangent.structure.active.parts if loads is None else ())
    if loads is not None:
        names = set(read_names("loads", loads, acting))
        acting = [each for each in acting if names.intersection(each.names)]
    for load, stage, factor, _ in acting:
        loading = loading.plus(loading_of(mesh, (load,), stage), factor)
    if not loading:
        raise InputError(
            f"after stage '{state.stage}' there is no load to multiply; put on 'loads', of any size"
        )
    return loading


def _greatest_factor(tangent: Tangent, forces: Forces) -> float:
    """At which an element is strained by 100% or bent by a radian; roots beyond mean nothing."""
    columns = 3 * tangent.mesh.frame.space.planes
    stiffness = np.einsum("eii->ei", tangent.of_beams)[:, :columns]
    strains = np.abs(forces.basic[0][:, :columns]) / np.where(stiffness > 0, stiffness, np.inf)
    strains[:, 0] /= tangent.motions.lengths
    return float(1 / max(strains.max(), 1 / _GREATEST))


def buckling(results: Solution, count: int, stage: str | None, loads: Any) -> Buckling:
    state = state_after(results, stage, count)
    tangent, warnings, spec = state.tangent, state.warnings, results.spec
    forces = tangent.forces_under(_chosen(state, loads))
    now, growth = tangent.material + tangent.geometric(tangent.forces), tangent.geometric(forces)
    # From the state without those loads; or with them, if it needs them to stand.
    start = next((at for at in (0.0, 1.0) if is_stable(now + (at - 1) * growth)), None)
    if start is None:
        raise InputError(
            f"after stage '{state.stage}' the structure has buckled, with or without these loads; "
            "ask for an earlier stage, or for other loads"
        )
    limit = _greatest_factor(tangent, forces)
    roots, vectors = lowest_roots(now + (start - 1) * growth, -growth, count, limit)
    factors, straining = start + roots, Straining(tangent, vectors)
    if not len(factors):
        warnings.append(
            "no multiple of these loads buckles it; a truss or a beam of one element cannot show "
            "buckling between its ends"
        )
    else:
        warnings += straining.in_buckling(factors, forces)
        if not all(map(spec.is_linear, tangent.structure.active.members)):
            warnings.append(
                "the factors keep the stiffness of this state, and the materials may crack, yield "
                'or crush well before; run a stage with until = "failure" for the strength'
            )
    shapes = tangent.whole_motions(vectors)
    found = Buckling(results, state.stage, tangent.motions, shapes, straining.kinds, warnings)
    found.factors = factors
    return found
