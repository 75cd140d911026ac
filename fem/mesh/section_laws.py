"""The law of a member's fibres in each section: cut at a joint, and scaled to its crack band."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from ...elements.limit_states import BOTTOM_CRACKING, SOFTENING, TOP_CRACKING
from ...materials.material import Material
from ..model.spec import Spec
from .fibres import Fibres
from .stations import SECTIONS_PER_ELEMENT, Stations, jointed_elements


class Stretch(NamedTuple):
    """Elements of a member in which some fibres follow one law, but for its band."""

    elements: Ints
    at_joints: bool
    laws: list[Material]
    law_of: Ints  # by element and section


def longest_element(spec: Spec, member: str) -> float:
    """Return the greatest length of element in which no section snaps back by itself."""
    return spec.longest_band(member) / float(spec.band_shares(member).max())


def localising_limit_states(spec: Spec) -> list[int]:
    """Return the limit states past which the fracture energy is spent in a single section."""
    softening = [name for name in spec.members if spec.localises(name)]
    if any(not spec.is_reinforced(name) for name in softening):
        return [SOFTENING, BOTTOM_CRACKING, TOP_CRACKING]
    return [SOFTENING] if softening else []


def refuse_long_elements(spec: Spec, name: str, stations: Stations) -> None:
    """Refuse a softening member with an element that is longer than `longest_element`."""
    member, longest = spec.members[name], longest_element(spec, name)
    length = float(np.diff(stations.x).max())
    if length <= longest:
        return
    cure = f"give 'elements' of {int(member.length / longest) + 1} or more, or leave that key out"
    raise InputError(
        f"members.{name}: an element of {spec.show_length(length)} stores more energy than its "
        f"concrete's fracture can spend, and must be shorter than {spec.show_length(longest)}; "
        + ("divide the truss, or make it a beam" if member.is_truss else cure)
    )


def _in_bands(
    spec: Spec, member: str, material: Material, lengths: Floats
) -> tuple[list[Material], Ints]:
    if not material.has_band:
        return [material], np.zeros(lengths.shape, dtype=np.int64)
    spacing = (
        (spec.heights[member].top or lengths.max()) / 2 if spec.is_reinforced(member) else None
    )
    distinct, law_of = np.unique(lengths.astype(np.float32), return_inverse=True)
    laws = [material.in_band(length, spacing) for length in distinct.tolist()]
    return laws, law_of.reshape(lengths.shape)


def stretches(spec: Spec, member: str, stations: Stations, fibres: Fibres) -> Iterator[Stretch]:
    """Yield the laws of some fibres along a member. Bars that end at a joint have none there."""
    material, lengths = spec.materials[fibres.material], np.diff(stations.x)
    joints = {at: joint for at, _, joint in jointed_elements(spec.members[member], stations)}
    whole = np.delete(np.arange(len(lengths)), list(joints)) if joints else np.arange(len(lengths))
    if len(whole):
        bands = lengths[whole, None] * spec.band_shares(member)
        yield Stretch(whole, False, *_in_bands(spec, member, material, bands))
    are_bars = fibres.material != spec.section_of(member).parts[fibres.part].material
    cut = [at for at, joint in sorted(joints.items()) if joint.bars or not are_bars]
    if cut:
        law = material if are_bars else material.without_tension() or material
        bands = np.repeat(lengths[cut, None], SECTIONS_PER_ELEMENT, axis=1)
        yield Stretch(np.array(cut), True, *_in_bands(spec, member, law, bands))
