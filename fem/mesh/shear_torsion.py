"""A member's stiffness in shear and in uniform torsion, and its shear centre, before it cracks."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats
from ...materials.material import Material
from ...materials.viscous import Viscous
from ..model.shapes import Outline, Shape
from ..model.spec import Spec, section_places
from .saint_venant import Twist, twist_properties

_STRIPS = 400


def shear_modulus(material: Material) -> float:
    """Return G, from the material's Poisson's ratio or else a usual one."""
    usual = 0.2 if isinstance(material, Viscous) else 0.3  # concrete, or steel
    return material.initial_modulus / (2 + 2 * float(getattr(material, "nu", usual)))


def _by_energy(outlines: list[Outline], materials: list[Material]) -> float:
    """Return GAs from the strain energy of the shear stress V·S/(I·b)."""
    bottom, top = min(shape.bottom for shape in outlines), max(shape.top for shape in outlines)
    corners = [shape.corner_levels for shape in outlines]
    cuts = np.unique(np.concatenate([np.linspace(bottom, top, _STRIPS + 1), *corners]))
    cuts = cuts[np.append(True, np.diff(cuts) > 1e-9 * (top - bottom))]
    axial, rigidity = np.zeros((2, len(cuts) - 1))
    for outline, material in zip(outlines, materials, strict=True):
        area = outline.slices(cuts)[0]
        axial += material.initial_modulus * area
        rigidity += shear_modulus(material) * area
    depth, height = np.diff(cuts), (cuts[:-1] + cuts[1:]) / 2
    height -= np.average(height, weights=axial)
    bending = axial @ (height**2 + depth**2 / 12)
    at_cuts = np.append(0.0, np.cumsum(axial * height))
    between = at_cuts[:-1] + axial / 2 * (height - depth / 4)
    squared = (at_cuts[:-1] ** 2 + 4 * between**2 + at_cuts[1:] ** 2) / 6
    solid = rigidity > 1e-9 * rigidity.max()
    return float(bending**2 / (squared * depth**2)[solid].dot(1 / rigidity[solid]))


def shear_stiffness(spec: Spec, member: str, x: Floats) -> Floats:
    """Return GAs by section, if they vary, and by plane. A stated shear area holds in both."""
    rows = []
    for parts in (section.parts for section in spec.sections_at(member, x)):
        materials = [spec.materials[part.material] for part in parts]
        areas = [part.shear_area or 0.0 for part in parts]
        if any(areas):
            rows.append([np.dot(areas, [*map(shear_modulus, materials)])] * spec.space.planes)
            continue
        upright = [part.outline for part in parts if part.outline]
        turned = [[outline.turned() for outline in upright]] if spec.is_spatial else []
        rows.append([_by_energy(outlines, materials) for outlines in (upright, *turned)])
    return np.array(rows)


_SAMPLES = 9  # in each stretch over which a section varies


class Twisting(NamedTuple):
    """A member's torsion properties, with a row for each section."""

    stiffness: Floats  # by part: GJ
    centre: Floats  # its z and y from the centroid
    # By part and part: what a unit rate of twist, since the first was built, adds to the greatest
    # shear stress in the second.
    stress: Floats


def torsion_of_parts(spec: Spec, parts: Sequence[Shape]) -> Twist:
    """Return the torsion of parts acting as one shape. A stated constant replaces a part's."""
    moduli = [
        (m.initial_modulus, shear_modulus(m)) for m in (spec.materials[p.material] for p in parts)
    ]
    pairs = list(zip(parts, moduli, strict=True))
    stated = sum(g * (part.torsion or 0) for part, (_, g) in pairs)
    drawn = tuple((part.outline, e, g) for part, (e, g) in pairs if part.outline)
    left = tuple(
        (part.outline, e, g) for part, (e, g) in pairs if part.outline and not part.torsion
    )
    stiffness = stated + (twist_properties(left).stiffness if left else 0.0)
    if len(drawn) < len(parts):
        return Twist(stiffness, (np.nan, np.nan), (0.0,) * len(parts))
    whole = twist_properties(drawn)
    # The stress goes with the torque that is carried, which a stated constant changes.
    stress = tuple(s * stiffness / whole.stiffness for s in whole.stress)
    return Twist(stiffness, whole.centre, stress)


def _of_section(spec: Spec, member: str, x: float) -> Floats:
    """Parts that are built together share the stiffness that they add, in proportion to theirs."""
    parts, levels = spec.section_at(member, x).parts, spec.heights_at(member, x)
    states = [s for changes in spec.timeline.stages for s in (changes.bearing, changes.built)]
    born = [sum((member, n) in state.parts for state in states) for n in range(len(parts))]
    shares, active = np.zeros(len(parts)), list[int]()
    stress = np.zeros((len(parts), len(parts)))
    for _, group in groupby(np.argsort(born, kind="stable")[::-1].tolist(), born.__getitem__):
        new = list(group)
        active += new
        whole = torsion_of_parts(spec, [parts[number] for number in sorted(active)])
        alone = np.array([torsion_of_parts(spec, [parts[number]]).stiffness for number in new])
        shares[new] = max(whole.stiffness - shares.sum(), 1e-9 * alone.sum()) * alone / alone.sum()
        gained = whole.stress - stress.sum(axis=0)[sorted(active)]
        stress[np.ix_(new, sorted(active))] = gained / len(new)
    centre = np.nan_to_num(np.subtract(whole.centre[::-1], (levels.centroid, levels.middle)))
    centre *= np.abs(centre) > 1e-9 * levels.top
    return np.concatenate((np.log(shares), centre, stress.ravel()))


def twisting(spec: Spec, member: str, x: Floats) -> Twisting:
    """Return a member's torsion properties at each x, interpolated if its section varies."""
    samples = np.zeros(1)
    if spec.members[member].varies:
        places = [place.x for place in section_places(spec.members[member])]
        samples = np.unique(np.linspace(places, [*places[1:], places[-1]], _SAMPLES))
    table = np.array([_of_section(spec, member, one) for one in samples.tolist()])
    columns = np.column_stack([np.interp(x, samples, column) for column in table.T])
    count = len(spec.section_of(member).parts)
    shares, centre, stress = np.split(columns, [count, count + 2], axis=1)
    return Twisting(np.exp(shares), centre, stress.reshape(*shares.shape, -1))
