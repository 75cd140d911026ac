"""Mass, as points inside the elements: of the active parts, and of loads that count as mass.

It is in tonnes, which go with newtons and millimetres.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.units import GRAVITY
from ...model.load import LineLoads, Load, PointLoad
from ...model.section import Section
from ...model.spec import Spec
from ...model.timeline import ActiveSet
from .motions import SHARES, WEIGHTS, Motions, shifted

KILOGRAMS = 1e3  # in one of these


class Masses(NamedTuple):
    """Point masses, each on an arm from a share of an element's length."""

    elements: Ints
    shares: Floats
    masses: Floats
    arms: Floats
    inertias: Floats  # about the element's own axes, through the point


def _of_section(spec: Spec, member: str, section: Section, active: ActiveSet) -> list[float]:
    """Return the mass per length, its y and z, and its second moments in z and y about these."""
    rows = [
        (spec.materials[part.material].density / KILOGRAMS, *part.moments, *lateral)
        for number, part in enumerate(section.parts)
        for lateral in [part.lateral_moments[:2] if spec.is_spatial else (0.0, 0.0)]
        if (member, number) in active.parts
    ]
    density, area, z, in_z, y, in_y = np.transpose(rows)
    mass = density * area
    middle, height = (mass @ place / (mass.sum() or 1.0) for place in (y, z))
    second = density @ in_z + mass @ (z - height) ** 2, density @ in_y + mass @ (y - middle) ** 2
    return [mass.sum(), middle, height, *second]


def _points(motions: Motions, member: str, stretch: tuple[float, float] | None) -> Floats:
    """Return the x of Gauss points over a stretch, and the length that each represents."""
    stations = motions.mesh.frame.stations[member].x
    bounds = np.unique(np.clip(stations, *(stretch or stations[[0, -1]])))
    lengths = np.diff(bounds)[:, None]
    return np.array([bounds[:-1, None] + lengths * SHARES, lengths * WEIGHTS]).reshape(2, -1)


def member_masses(motions: Motions, active: ActiveSet) -> Iterator[Masses]:
    """Yield each active member's mass. Bending has rotary inertia only with shear deformation."""
    spec = motions.mesh.spec
    for name in (name for name in spec.members if name in active.members):
        member = spec.members[name]
        x, lengths = _points(motions, name, None)
        table = [_of_section(spec, name, section, active) for section in spec.sections_at(name, x)]
        mass, y, z, in_z, in_y = np.broadcast_to(table, (len(x), 5)).T
        turning = member.shear_deformation
        inertias = np.column_stack((in_z + in_y, in_z * turning, in_y * turning)) * lengths[:, None]
        arms = motions.arms(name, x, z, y) * (not member.is_truss)
        yield Masses(*motions.locate(name, x), mass * lengths, arms, inertias)


def mass_of_load(motions: Motions, load: Load, factor: float) -> Masses | None:
    """Return the mass whose weight is the load's downward part; negative if it acts upwards."""
    if isinstance(load, PointLoad):
        place = motions.mesh.frame.locator.place_of(load)
        member, x, weights = place.member, np.array([place.x]), np.array([-load.fz])
        beam = motions.mesh.spec.members[member]
        arms = motions.arms(member, x) + beam.axes(place.x) @ (place.point - beam.position(place.x))
    elif isinstance(load, LineLoads):
        member = load.member
        x, lengths = _points(motions, member, load.x)
        stretch = load.x or (0.0, motions.mesh.spec.members[member].length)
        weights = -np.interp(x, stretch, load.qz) * lengths
        arms = motions.arms(member, x, load.z, load.y)
    else:
        return None
    masses = factor * weights / (GRAVITY * KILOGRAMS)
    return Masses(*motions.locate(member, x), masses, arms, 0 * arms) if masses.any() else None


class Inertia:
    """`blocks` has each element's mass matrix, and `of_elements` its mass and polar inertia."""

    def __init__(self, motions: Motions, points: list[Masses]) -> None:
        elements, shares, masses, arms, inertias = map(np.concatenate, zip(*points, strict=True))
        count, size = motions.dofs.shape
        maps = motions.at(elements, shares)
        maps[:, 0] = shifted(maps, arms)
        weighed = maps * np.stack((masses[:, None] + 0 * inertias, inertias), axis=1)[..., None]
        self.blocks, self._momenta = np.zeros((count, size, size)), np.zeros((count, 3, size))
        rows = maps.reshape(-1, 6, size).transpose(0, 2, 1)
        np.add.at(self.blocks, elements, rows @ weighed.reshape(-1, 6, size))
        np.add.at(self._momenta, elements, weighed[:, 0])
        polar = inertias[:, 0] + masses * (arms[:, 1:] ** 2).sum(axis=1)
        self.of_elements = [np.bincount(elements, values, count) for values in (masses, polar)]
        self.total = float(masses.sum())
        self._motions = motions

    def shares(self, shapes: Floats) -> Floats:
        """Return each mode's effective mass along the global x, y and z, over the whole mass."""
        moved, axes = shapes[:, self._motions.dofs], self._motions.axes
        modal = np.einsum("mei,eij,mej->m", moved, self.blocks, moved, optimize=True)
        momenta = np.einsum("ekc,eki,mei->mc", axes, self._momenta, moved, optimize=True)
        return np.asarray(momenta**2 / modal[:, None] / self.total)
