"""Natural frequencies: (K − ω²·M)·φ = 0."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ....core.errors import InputError
from ....core.kernel import Floats
from ...results.solution import Solution
from .acting import read_names
from .eigen import is_stable, lowest_roots
from .masses import KILOGRAMS, Inertia, Masses, mass_of_load, own_masses
from .modes import Vibration
from .state import ReferenceState, state_after
from .warnings import Straining

_HIGHEST = 1e18  # ω², far above any structure's and below that of round-off
_NOTABLE_MASS, _NOTABLE_CHANGE = 0.05, 0.02


def _load_masses(state: ReferenceState, given: Any) -> Iterator[Masses]:
    names = read_names("masses", () if given is None else given, state.acting)
    shares = dict(given) if isinstance(given, Mapping) else dict.fromkeys(names, 1.0)
    for name, share in shares.items():
        if not isinstance(share, int | float) or not 0 <= share < 1e6:
            raise InputError(f"masses: give '{name}' a share of zero or more, not {share!r}")
    weighty: set[str | None] = set()
    for load, _, factor, own in state.acting:
        name = next((name for name in own if name in shares), None)
        if name is None or not (found := mass_of_load(state.tangent.motions, load, factor)):
            continue
        if found.masses.min() < 0:
            raise InputError(f"masses: a load of '{name}' acts upwards, and so is no weight")
        weighty.update(own)
        yield found._replace(masses=found.masses * shares[name])
    for name in (name for name in names if name not in weighty):
        raise InputError(f"masses: '{name}' has no downward 'fz' or 'qz' to take as a weight")


def _uncounted_loads(state: ReferenceState, mass: float) -> Iterator[str]:
    each = (mass_of_load(state.tangent.motions, a.load, a.factor) for a in state.acting)
    if (left := sum(own.masses.sum() for own in each if own) / mass) > _NOTABLE_MASS:
        yield (
            f"the loads weigh {left:.0%} as much as the structure, and are not counted as mass; "
            "name those that move with it as masses"
        )


def _first_order(state: ReferenceState, vectors: Floats) -> Iterator[str]:
    tangent = state.tangent
    left_out, kept = (
        np.einsum("mi,im->m", vectors, matrix @ vectors.T)
        for matrix in (tangent.geometric(tangent.forces), tangent.material)
    )
    if (change := np.abs(left_out / kept)).max() > _NOTABLE_CHANGE:
        yield (
            f'with geometry = "small" the forces do not change the frequencies, though they would '
            f"change the stiffness of mode {change.argmax() + 1} by {change.max():.0%}; remove it"
        )


def vibration(results: Solution, count: int, stage: str | None, masses: Any) -> Vibration:
    state = state_after(results, stage, count)
    tangent, structure, warnings = state.tangent, state.tangent.structure, state.warnings
    each = [*own_masses(tangent.motions, structure.active), *_load_masses(state, masses)]
    inertia = Inertia(tangent.motions, each) if each else None
    if not (inertia and inertia.total):
        raise InputError("it has no mass; give its materials a 'density', or name loads as masses")
    stiffness = tangent.material
    if structure.can_buckle:
        stiffness = stiffness + tangent.geometric(tangent.forces)
    if not is_stable(stiffness):
        raise InputError(
            f"after stage '{state.stage}' the structure is at or past buckling, and has no "
            "frequency; ask for an earlier stage, or for its buckling factors"
        )
    roots, vectors = lowest_roots(stiffness, tangent.from_elements(inertia.blocks), count, _HIGHEST)
    if not len(roots):
        raise InputError("none of its mass is free to move; give the members more 'elements'")
    if len(roots) < count:
        warnings.append(
            f"its mesh and masses have only {len(roots)} of the {count} modes asked for"
        )
    straining = Straining(tangent, vectors)
    warnings += straining.in_vibration(roots, inertia)
    warnings += _uncounted_loads(state, inertia.total) if masses is None else ()
    warnings += () if structure.can_buckle else _first_order(state, vectors)
    shapes = tangent.whole_motions(vectors)
    found = Vibration(results, state.stage, tangent.motions, shapes, straining.kinds, warnings)
    found.frequencies, found.mass = np.sqrt(roots) / (2 * np.pi), inertia.total * KILOGRAMS
    found.mass_shares = inertia.shares(shapes)
    return found
