"""Natural frequencies: (K − ω²·M)·φ = 0."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ....core.diagnostics import ModelWarning
from ....core.errors import InputError
from ....core.kernel import Floats
from ...results.solution import Solution
from .eigen import is_stable, lowest_roots
from .masses import KILOGRAMS, Inertia, Masses, mass_of_load, member_masses
from .modes import Vibration
from .state import ReferenceState
from .warnings import StrainEnergy

_HIGHEST = 1e18  # ω², far above any structure's and below that of round-off
_NOTABLE_MASS, _NOTABLE_CHANGE = 0.05, 0.02


def _load_masses(state: ReferenceState, given: Any) -> Iterator[Masses]:
    names = state.read_names("masses", () if given is None else given)
    shares = dict(given) if isinstance(given, Mapping) else dict.fromkeys(names, 1.0)
    for name, share in shares.items():
        if not isinstance(share, int | float) or not 0 <= share < 1e6:
            raise InputError(f"masses: give '{name}' a share of zero or more, not {share!r}")
    with_weight: set[str | None] = set()
    for load, _, factor, load_names in state.loads:
        name = next((name for name in load_names if name in shares), None)
        points = None if name is None else mass_of_load(state.motions, load, factor)
        if points is None:
            continue
        if points.masses.min() < 0:
            raise InputError(f"masses: a load of '{name}' acts upwards, and so is no weight")
        with_weight.update(load_names)
        yield points._replace(masses=points.masses * shares[name])
    for name in (name for name in names if name not in with_weight):
        raise InputError(f"masses: '{name}' has no downward 'fz' or 'qz' to take as a weight")


def _warn_of_uncounted_loads(state: ReferenceState, mass: float) -> None:
    loads = (mass_of_load(state.motions, load, factor) for load, _, factor, _ in state.loads)
    share = sum(points.masses.sum() for points in loads if points) / mass
    if share > _NOTABLE_MASS:
        state.warn(
            "loads-without-mass",
            f"the loads weigh {share:.0%} as much as the structure, and are not counted as mass; "
            "name those that move with it as masses",
        )


def _warn_of_first_order(state: ReferenceState, vectors: Floats) -> None:
    left_out, kept = (
        np.einsum("mi,im->m", vectors, matrix @ vectors.T)
        for matrix in (state.motions.geometric(state.linearised.forces), state.linearised.material)
    )
    change = np.abs(left_out / kept)
    if change.max() > _NOTABLE_CHANGE:
        state.warn(
            "first-order-frequencies",
            'with geometry = "small" the forces do not change the frequencies, though they would '
            f"change the stiffness of mode {change.argmax() + 1} by {change.max():.0%}; remove it",
        )


def _warn_of_open_cracks(state: ReferenceState, mass: Any, root: float) -> None:
    """Add to the warning of a tangent stiffness how far closed cracks would raise mode 1."""
    linearised = state.linearised
    for number, warning in enumerate(state.warnings):
        if warning.code != "modes-of-tangent":
            continue
        stiffness = linearised.closed_material
        if linearised.structure.can_buckle:
            stiffness = stiffness + state.motions.geometric(linearised.forces)
        if not is_stable(stiffness):
            return
        closed = lowest_roots(stiffness, mass, 1, _HIGHEST)[0]
        if len(closed) and np.sqrt(closed[0] / root) > 1 + _NOTABLE_CHANGE:
            text = (
                f"{warning.text}. With every crack and gap closed, and nothing yielding, mode 1 "
                f"would be at {np.sqrt(closed[0]) / (2 * np.pi):.3g} Hz"
            )
            state.warnings[number] = ModelWarning(warning.code, warning.place, text)


def vibration(solution: Solution, count: int, stage: str | None, masses: Any) -> Vibration:
    """Find the lowest `count` modes at the end of `stage`. `masses` names loads that vibrate."""
    state = ReferenceState(solution, stage, count)
    linearised, motions, structure = state.linearised, state.motions, state.linearised.structure
    points = [*member_masses(motions, structure.active), *_load_masses(state, masses)]
    inertia = Inertia(motions, points) if points else None
    if not (inertia and inertia.total):
        raise InputError("it has no mass; give its materials a 'density', or name loads as masses")
    stiffness = linearised.material
    if structure.can_buckle:
        stiffness = stiffness + motions.geometric(linearised.forces)
    if not is_stable(stiffness):
        raise InputError(
            f"after stage '{state.stage}' the structure is at or past buckling, and has no "
            "frequency; ask for an earlier stage, or for its buckling factors"
        )
    mass = linearised.assemble_beams(inertia.blocks)
    roots, vectors = lowest_roots(stiffness, mass, count, _HIGHEST)
    if not len(roots):
        raise InputError("none of its mass is free to move; give the members more 'elements'")
    if len(roots) < count:
        text = f"its mesh and masses have only {len(roots)} of the {count} modes asked for"
        state.warn("too-few-modes", text)
    _warn_of_open_cracks(state, mass, roots[0])
    energy = StrainEnergy(motions, vectors)
    state.warnings += energy.in_vibration(roots, inertia)
    if masses is None:
        _warn_of_uncounted_loads(state, inertia.total)
    if not structure.can_buckle:
        _warn_of_first_order(state, vectors)
    shapes = motions.shapes(vectors)
    modes = Vibration(solution, state.stage, motions, shapes, energy.kinds, state.warnings)
    modes.frequencies = np.sqrt(roots) / (2 * np.pi)
    modes.mass = inertia.total * KILOGRAMS
    modes.mass_shares = inertia.shares(shapes)
    return modes
