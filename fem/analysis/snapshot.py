"""A structure between two stages, as plain arrays and JSON."""

import hashlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..model.timeline import ActiveSet, Part
from .records import Snapshot
from .structure import Structure


def as_parts(listed: Iterable[Any]) -> frozenset[Part]:
    """JSON has made lists of them."""
    return frozenset((member, number) for member, number in listed)


def _arrays(structure: Structure) -> list[np.ndarray]:
    """What a stage changes, and what the next may read before it evaluates anything."""
    equations, patches = structure.equations, structure.patches
    own: list[np.ndarray] = [*structure.memory(), structure.creep.losses]
    own += [*vars(structure.applied).values(), equations.fixed, equations.imposed_rate]
    own += [equations.internal, equations.load, equations.load_rate, equations.residual]
    own += [patches.sections.strains, patches.sections.response, patches.extreme_fibres.ratios]
    own += [
        a for each in structure.transformations for a in (each.frame, each.basic, each.basic_force)
    ]
    if pieces := structure.pieces:
        own += [pieces.maps, pieces.sliding, pieces.slack]
    own += [structure.contacts.properties] if structure.contacts else []
    own += [structure.joints.acts, structure.joints.ratios] if structure.joints else []
    nodal_rotations = structure.kinematics.nodal_rotations
    return own + ([nodal_rotations.rotations] if nodal_rotations else [])


def layout_of(structure: Structure) -> str:
    """A digest of how unknowns and fibres are numbered. A state fits no other structure."""
    digest = hashlib.sha256(structure.patches.sections.patches.tobytes())
    for batch in structure.batches:
        digest.update(batch.dofs.tobytes() + bytes([bool(batch.symmetric)]))
    digest.update(repr([array.shape for array in _arrays(structure)]).encode())
    return digest.hexdigest()


def state_of(structure: Structure, is_final: bool = False) -> Snapshot:
    """A final state needs no copy, as nothing will change it."""
    creep, active = structure.creep, structure.active
    said = {
        "parts": sorted(active.parts),
        "supports": sorted(active.supports),
        "tendons": list(structure.tendon_states.values()),
        "time": creep.time,
        "births": [(*part, day) for part, day in creep.born.items()],
        "change of stress": creep.change_of_stress,
    }
    return Snapshot(said, [array if is_final else array.copy() for array in _arrays(structure)])


def put_in_state(structure: Structure, state: Snapshot) -> None:
    """One that is newly built, on the same mesh."""
    said, creep = state.said, structure.creep
    structure.active = ActiveSet(as_parts(said["parts"]), frozenset(said["supports"]))
    structure.tendon_states.update(zip(structure.mesh.tendons, said["tendons"], strict=True))
    creep.time, creep.change_of_stress = said["time"], said["change of stress"]
    creep.born = {(member, number): day for member, number, day in said["births"]}

    def fill() -> None:
        for array, saved in zip(_arrays(structure), state.arrays, strict=True):
            array[...] = saved

    fill()
    structure.patches.sections.note_shares()
    creep.look_ahead(0.0)
    structure.evaluate(0.0)
    structure.measure()
    fill()  # finding what follows from the state has changed its last digits
