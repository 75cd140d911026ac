"""A section ready for analysis, in internal units. Places are measured from its centroid."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np

from ....core.kernel import Floats
from ....materials.material import Material
from ...mesh.fibres import section_fibres
from ...mesh.mesh import Mesh
from ...mesh.warnings import _section_warnings
from ...model.member import Member
from ...model.section import Section
from ...model.shapes import Shape
from ...model.spec import Spec


class Group(NamedTuple):
    """Fibres of one material. `prestrain` is their strain where the section has none."""

    name: str  # as a message names it
    material: Material
    heights: Floats
    asides: Floats
    areas: Floats
    faces: tuple[float, float] | None
    prestrain: float = 0.0
    is_tendon: bool = False


class TendonAtSection(NamedTuple):
    """`force` is its share along the member. Unless it is bonded, that force is held."""

    name: str
    height: float
    aside: float
    force: float
    bonded: bool


@dataclass
class CrossSection:
    spec: Spec
    name: str
    shape: Section
    parts: dict[int, Shape]  # those that stand, by their number
    centroid: float  # above the soffit
    middle: float  # the y of the centroid
    axis: float  # above the soffit
    place: str
    angle: float = 0.0  # from the top towards y, of the side that sagging compresses
    # Bonded tendons, ducts and grout: what the parts themselves do not tell.
    inserts: list[Group] = field(default_factory=list)
    tendons: list[TendonAtSection] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stage: str | None = None

    @property
    def faces(self) -> tuple[float, float]:
        parts = self.parts.values()
        return min(p.z for p in parts) - self.centroid, max(p.top for p in parts) - self.centroid

    @property
    def depth(self) -> float:
        return self.faces[1] - self.faces[0]

    def material(self, name: str) -> Material:
        """The law that a group of fibres follows. Every group gets its own from here."""
        half = self.depth / 2  # the band over which a fracture energy is spent
        material = self.spec.materials[name]
        material = material.in_band(min(half, material.longest_band(True) / 2), half)
        return material.model_copy(update={"creep": None}) if material.creeps else material

    def turned(self, height: Any, aside: Any) -> tuple[Any, Any]:
        """In the axes that it is bent in."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return height * cos + aside * sin, aside * cos - height * sin

    def placed(self, z: Any, y: Any) -> tuple[Any, Any]:
        """The same, from the section's own coordinates."""
        return self.turned(z - self.centroid, y - self.middle)

    def keep_parts(self, numbers: list[int]) -> None:
        """Let these parts act, and no others."""
        self.parts = {number: self.shape.parts[number] for number in numbers}


def _alone(spec: Spec, name: str, section: Section) -> Spec:
    """Fibres are cut for a member, so the section gets one of its own name."""
    member = Member.model_construct(start=(0.0, 0.0), end=(1.0, 0.0), section=name)
    return Spec.model_construct(
        units=spec.units,
        materials=spec.materials,
        sections={name: section},
        members={name: member},
        stages=(),
    )


def _warnings(spec: Spec, name: str) -> Iterator[str]:
    """Those that a frame gives of its sections, which read no more of a mesh than this."""
    mesh = SimpleNamespace(spec=spec, fibres={name: section_fibres(spec, name)})
    return _section_warnings(cast(Mesh, mesh), name)


def bare_section(spec: Spec, name: str, shape: Section) -> CrossSection:
    """All its parts, and no tendons."""
    alone, parts = _alone(spec, name, shape), dict(enumerate(shape.parts))
    weights = [
        spec.materials[part.material].initial_modulus * part.moments[0] for part in shape.parts
    ]
    middle = float(np.average([part.lateral_moments[0] for part in shape.parts], weights=weights))
    centroid = alone.levels[name].centroid
    section = CrossSection(
        spec, name, shape, parts, centroid, middle, centroid, f"Section '{name}'"
    )
    section.warnings += _warnings(alone, name)
    return section
