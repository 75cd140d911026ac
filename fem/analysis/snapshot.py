"""The state of a structure between two stages, as plain arrays and JSON."""

import hashlib

from ..model.timeline import ActiveSet
from .records import Snapshot
from .structure import Structure


def layout_of(structure: Structure) -> str:
    """Return a digest of how DOFs and fibres are numbered. A snapshot fits no other structure."""
    digest = hashlib.sha256(structure.patches.sections.patches.tobytes())
    for batch in structure.batches:
        digest.update(batch.dofs.tobytes() + bytes([bool(batch.symmetric)]))
    digest.update(repr([array.shape for array in structure.state()]).encode())
    return digest.hexdigest()


def take_snapshot(structure: Structure, is_final: bool = False) -> Snapshot:
    """Copy the structure's state. A final state needs no copy, as nothing will change it."""
    metadata = {
        "parts": sorted(structure.active.parts),
        "supports": sorted(structure.active.supports),
        "tendons": list(structure.tendon_states.values()),
        "time": structure.creep.time,
        "births": [(*part, day) for part, day in structure.creep.born.items()],
        "change of stress": structure.creep.change_of_stress,
    }
    return Snapshot(metadata, [a if is_final else a.copy() for a in structure.state()])


def restore_snapshot(structure: Structure, snapshot: Snapshot) -> None:
    """Put a newly built structure into the state of another on the same mesh."""
    metadata, arrays = snapshot
    parts = frozenset(map(tuple, metadata["parts"]))
    structure.active = ActiveSet(parts, frozenset(metadata["supports"]))
    structure.tendon_states.update(zip(structure.mesh.tendons, metadata["tendons"], strict=True))
    structure.creep.time = metadata["time"]
    structure.creep.change_of_stress = metadata["change of stress"]
    structure.creep.born = {(member, number): day for member, number, day in metadata["births"]}
    structure.set_state(arrays)
    structure.patches.sections.note_shares()
    structure.creep.look_ahead(0.0)
    structure.evaluate(0.0)
    structure.measure()
    structure.set_state(arrays)  # finding what follows from the state has changed its last digits
