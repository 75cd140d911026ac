"""What each part of a member adds to its stiffness in torsion, and where its shear centre lies."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats
from ..model.shapes import Shape
from ..model.spec import Spec
from ..model.varying import section_places
from .shear import shear_modulus
from .torsion import Twist, twist_properties

_SAMPLES = 9  # in each stretch over which a section varies


class Twisting(NamedTuple):
    """A row for each section."""

    stiffness: Floats  # by part: GJ
    centre: Floats  # its z and y from the centroid
    # By part and part: what a unit rate of twist, since the first was built, adds to the greatest
    # shear stress in the second.
    stress: Floats


def _together(spec: Spec, parts: Sequence[Shape]) -> Twist:
    """A stated constant is a part's own; the others count as one shape."""
    materials = [spec.materials[part.material] for part in parts]
    stated = sum(shear_modulus(m) * (p.torsion or 0) for p, m in zip(parts, materials, strict=True))
    drawn = [(p, m) for p, m in zip(parts, materials, strict=True) if p.outline]
    shapes = {
        id(p): (p.outline, m.initial_modulus, shear_modulus(m)) for p, m in drawn if p.outline
    }
    left = tuple(shapes[id(part)] for part, _ in drawn if not part.torsion)
    stiffness = stated + (twist_properties(left).stiffness if left else 0.0)
    if len(drawn) < len(parts):
        return Twist(stiffness, (np.nan, np.nan), (0.0,) * len(parts))
    whole = twist_properties(tuple(shapes.values()))
    # The stress goes with the torque that is carried, which a stated constant changes.
    return Twist(
        stiffness, whole.centre, tuple(s * stiffness / whole.stiffness for s in whole.stress)
    )


def _of_section(spec: Spec, member: str, x: float) -> Floats:
    """Parts that are built together share what they add, as their own stiffnesses do."""
    parts, levels = spec.section_at(member, x).parts, spec.levels_at(member, x)
    states = [s for changes in spec.timeline.stages for s in (changes.bearing, changes.built)]
    born = [
        sum((member, number) in state.parts for state in states) for number in range(len(parts))
    ]
    shares, active = np.zeros(len(parts)), list[int]()
    stress = np.zeros((len(parts), len(parts)))
    for _, group in groupby(np.argsort(born, kind="stable")[::-1].tolist(), born.__getitem__):
        active += (new := list(group))
        whole = _together(spec, [parts[number] for number in sorted(active)])
        own = np.array([_together(spec, [parts[number]]).stiffness for number in new])
        shares[new] = max(whole.stiffness - shares.sum(), 1e-9 * own.sum()) * own / own.sum()
        gained = whole.stress - stress.sum(axis=0)[sorted(active)]
        stress[np.ix_(new, sorted(active))] = gained / len(new)
    centre = np.nan_to_num(np.subtract(whole.centre[::-1], (levels.centroid, levels.middle)))
    return np.concatenate(
        (np.log(shares), centre * (np.abs(centre) > 1e-9 * levels.top), stress.ravel())
    )


def twisting(spec: Spec, member: str, x: Floats) -> Twisting:
    own, samples = spec.members[member], np.zeros(1)
    if own.varies:
        places = [place.x for place in section_places(own)]
        samples = np.unique(np.linspace(places, [*places[1:], places[-1]], _SAMPLES))
    table = np.array([_of_section(spec, member, one) for one in samples.tolist()])
    columns = np.column_stack([np.interp(x, samples, column) for column in table.T])
    shares, centre, stress = np.split(
        columns, len(spec.section_of(member).parts) + np.array([0, 2]), 1
    )
    return Twisting(np.exp(shares), centre, stress.reshape(*shares.shape, -1))
