"""A section and its fibres, in internal units. Fibres are placed from its centroid."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np
import shapely

from ....core.diagnostics import ModelWarning
from ....core.kernel import Floats
from ....materials.material import Material
from ...mesh.fibres import cut_shape, section_fibres
from ...mesh.mesh import Mesh
from ...mesh.warnings import section_warnings
from ...model.member import Member
from ...model.section import Section
from ...model.shapes import Outline, Shape
from ...model.spec import Spec

# One section can afford far more fibres than a frame, and cracking then leaves no ripples.
_LAYERS = 500


class Group(NamedTuple):
    """Fibres of one material. `prestrain` is their strain where the section has none.

    A strand near its end slips at `slip_strain`, and is strained no further.
    """

    name: str  # as a message names it
    material: Material
    heights: Floats
    asides: Floats
    areas: Floats
    faces: tuple[float, float] | None
    prestrain: float = 0.0
    is_tendon: bool = False
    slip_strain: float = math.inf

    def excess_strain(self, strain: float, curvature: float) -> float:
        """Return how far a plane of strain would take a strand beyond its `slip_strain`."""
        return float(self.prestrain + strain - self.heights[0] * curvature - self.slip_strain)


class TendonAtSection(NamedTuple):
    """`force` is its component along the member, which stays constant unless it is bonded."""

    name: str
    height: float
    aside: float
    force: float
    bonded: bool


@dataclass
class CrossSection:
    """A section that is ready for analysis: its parts, its tendons and the axes of its bending."""

    spec: Spec
    name: str
    shape: Section
    parts: dict[int, Shape]  # those that are active, by their number
    centroid: float  # above the soffit
    middle: float  # the y of the centroid
    axis: float  # above the soffit
    place: str
    angle: float = 0.0  # from the top towards y, of the side that sagging compresses
    # Bonded tendons, ducts and grout: what the parts themselves do not tell.
    inserts: list[Group] = field(default_factory=list)
    tendons: list[TendonAtSection] = field(default_factory=list)
    warnings: list[ModelWarning] = field(default_factory=list)
    stage: str | None = None

    @property
    def faces(self) -> tuple[float, float]:
        """The heights of the soffit and of the top, from the centroid."""
        parts = self.parts.values()
        return min(p.z for p in parts) - self.centroid, max(p.top for p in parts) - self.centroid

    @property
    def depth(self) -> float:
        """The overall depth of the active parts."""
        return self.faces[1] - self.faces[0]

    def material(self, name: str) -> Material:
        """Return a material's law as the section uses it: with a crack band, and without creep."""
        half = self.depth / 2  # the band over which a fracture energy is spent
        material = self.spec.materials[name]
        material = material.in_band(min(half, material.longest_band(True) / 2), half)
        return material.model_copy(update={"creep": None}) if material.creeps else material

    def turned(self, height: Any, aside: Any) -> tuple[Any, Any]:
        """Return a height and a y, both from the centroid, in the axes of the bending."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return height * cos + aside * sin, aside * cos - height * sin

    def placed(self, z: Any, y: Any) -> tuple[Any, Any]:
        """Return a point of the section's own coordinates in the axes of the bending."""
        return self.turned(z - self.centroid, y - self.middle)


def bare_section(spec: Spec, name: str, shape: Section) -> CrossSection:
    """Return a section with all its parts, and no tendons."""
    # Fibres are cut for a member, so the section gets one of the same name.
    member = Member.model_construct(start=(0.0, 0.0), end=(1.0, 0.0), section=name)
    tables: dict[str, Any] = {"sections": {name: shape}, "members": {name: member}, "stages": ()}
    alone = Spec.model_construct(units=spec.units, materials=spec.materials, **tables)
    weights = [spec.materials[p.material].initial_modulus * p.moments[0] for p in shape.parts]
    middle = float(np.average([part.lateral_moments[0] for part in shape.parts], weights=weights))
    z = alone.heights[name].centroid
    parts = dict(enumerate(shape.parts))
    section = CrossSection(spec, name, shape, parts, z, middle, z, f"Section '{name}'")
    # A frame's warnings about a section read no more of its mesh than this.
    mesh = SimpleNamespace(spec=alone, fibres={name: section_fibres(alone, name)})
    section.warnings += section_warnings(cast(Mesh, mesh), name)
    return section


def _body(section: CrossSection, part: Shape) -> tuple[Floats, tuple[float, float]]:
    """Return rows of heights, asides and areas of a part's fibres, and the heights of its faces."""
    faces = part.z - section.centroid, part.top - section.centroid
    if part.outline:
        rings = part.outline.outer, *part.outline.holes
        outer, *holes = (np.column_stack(section.placed(*ring.T[::-1])[::-1]) for ring in rings)
        outline = Outline(outer, tuple(holes))
        faces = outline.bottom, outline.top
        if part.layers or not section.spec.materials[part.material].is_linear:
            cuts = np.linspace(*faces, (part.layers or _LAYERS) + 1)
            areas, heights, _ = outline.slices(cuts)
            reach = 2 * np.abs(outer).max()
            strips = shapely.box(-reach, cuts[:-1], reach, cuts[1:])
            bounds = shapely.bounds(shapely.centroid(shapely.intersection(outline.polygon, strips)))
            return np.array([heights, np.nan_to_num(bounds[:, 0]), areas]), faces
    z, y, areas = cut_shape(part.model_copy(update={"columns": None}), elastic=True, spatial=True)
    return np.array([*section.placed(z, y), areas]), faces


def fibre_groups(section: CrossSection) -> Iterator[Group]:
    """Yield the section's fibres in the axes of its bending, as layers along its neutral axis."""

    def group(name: str, cells: Floats, faces: tuple[float, float]) -> Group:
        heights, asides, areas = np.ascontiguousarray(cells)
        return Group(f"'{name}'", section.material(name), heights, asides, areas, faces)

    for part in section.parts.values():
        bars = {}
        for name in dict.fromkeys(bar.material for bar in part.bars):
            y, z, areas = np.vstack([part.bar_places(b) for b in part.bars if b.material == name]).T
            bars[name] = np.array([*section.placed(z, y), areas])
        cells, faces = _body(section, part)
        if section.shape.net or part.net:
            cells = np.hstack((cells, *(steel * [[1], [1], [-1]] for steel in bars.values())))
        yield group(part.material, cells, faces)
        for name, steel in bars.items():
            yield group(name, steel, (float(steel[0].min()), float(steel[0].max())))
    for insert in section.inserts:
        heights, asides = section.turned(insert.heights, insert.asides)
        ends = insert.faces and (float(heights[0]), float(heights[0]))
        yield insert._replace(heights=heights, asides=asides, faces=ends)
