"""The whole model in internal units, as the rest of the program sees it."""

import math
from bisect import bisect
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator, Field, PlainValidator, PrivateAttr

from ... import materials as laws
from ...core import units as measures
from ...core.errors import InputError
from ...core.formats import format_in_force
from ...core.kernel import Floats
from ...core.quantities import Table
from ...elements.quadrature import GAUSS, LOBATTO, section_weights
from ...materials import Elastic
from ...materials.material import Material
from .materials import read_material
from .member import Member, SectionPlace
from .probe import Probe
from .route import Route
from .section import Section, SectionHeights, read_section
from .shapes import Shape, StatedProperties
from .space import PLANE, SPATIAL, Space
from .stage import Stage
from .support import Support
from .tendon import Tendon
from .timeline import INTERFACE, ActiveSet, Timeline
from .traffic import Combination, Traffic

FORMAT = 1
_STIFFER = 1e4
RIGID = "rigid link"


def blend(one: Any, other: Any, share: float, key: str = "parts") -> Any:
    """Every size goes its share of the way; all else must be the same in both."""
    if isinstance(one, float) and isinstance(other, float):
        return one + share * (other - one)
    if isinstance(one, Table) and type(one) is type(other):
        fields = type(one).model_fields
        sizes = {k: blend(getattr(one, k), getattr(other, k), share, k) for k in fields}
        return type(one).model_construct(one.model_fields_set, **sizes)
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        return tuple(blend(*pair, share, key) for pair in zip(one, other, strict=True))
    if one != other:
        raise InputError("shape" if isinstance(one, Table) else key)
    return one


def section_places(member: Member) -> list[SectionPlace]:
    """The member's own `section` is that at its start."""
    first = SectionPlace.model_construct(x=0.0, section=member.section)
    return [first, *member.varies][member.varies[0].x <= member.tolerance :]


def section_along(member: Member, sections: Mapping[str, Section], x: float) -> Section:
    """The section at x of a member that varies."""
    places = section_places(member)
    after = bisect([place.x for place in places], x, lo=1)
    if after == len(places) or places[after - 1].section == places[after].section:
        return sections[places[after - 1].section]
    start, end = places[after - 1 : after + 1]
    share = max(x - start.x, 0.0) / (end.x - start.x)
    # Two flat ends are joined by two parabolas that meet half-way.
    early, late = share**2, 1 - (1 - share) ** 2
    if start.flat and end.flat:
        share = 2 * early if share < 0.5 else 2 * late - 1
    else:
        share = early if start.flat else late if end.flat else share
    section: Section = blend(sections[start.section], sections[end.section], share)
    return section


def _unit_of(dimension: measures.Dimension) -> AfterValidator:
    return AfterValidator(lambda unit: measures.unit_size(unit, dimension) and unit)


def _known_format(given: Any) -> Any:
    if given != FORMAT:
        raise InputError(f"this release reads model format {FORMAT}; upgrade fibrespan")
    return FORMAT


class UnitNames(Table):
    length: Annotated[str, _unit_of(measures.LENGTH)]
    force: Annotated[str, _unit_of(measures.FORCE)]
    stress: Annotated[str, _unit_of(measures.STRESS)]

    @cached_property
    def system(self) -> measures.Units:
        """The units that these names stand for."""
        return measures.Units(self.length, self.force, self.stress)


class Spec(Table):
    format: Annotated[int, PlainValidator(_known_format)] = FORMAT
    title: str = ""
    units: UnitNames
    geometry: Literal["large", "small"] = "large"
    materials: dict[str, Annotated[Material, PlainValidator(read_material)]]
    sections: dict[str, Annotated[Section, PlainValidator(read_section)]]
    members: Annotated[dict[str, Member], Field(min_length=1)]
    supports: dict[str, Support] = Field(default_factory=dict)
    tendons: dict[str, Tendon] = Field(default_factory=dict)
    stages: Annotated[tuple[Stage, ...], Field(min_length=1)]
    probes: dict[str, Probe] = Field(default_factory=dict)
    traffic: dict[str, Traffic] = Field(default_factory=dict)
    combinations: dict[str, Combination] = Field(default_factory=dict)

    _result_format: int = PrivateAttr(default_factory=format_in_force)
    is_partial: ClassVar[bool] = False  # whether it serves only to find further errors

    @property
    def result_format(self) -> int:
        """The result format whose rules it follows. It is an old one only in an old result file."""
        return self._result_format

    def names_in(self, table: str) -> Collection[str]:
        """The names that are defined in a table."""
        names: Collection[str] = getattr(self, table)
        return names

    def has_all(self, *tables: str) -> bool:
        """Whether every entry in these tables could be read."""
        return True

    @property
    def stated_steps(self) -> int:
        """The least number of steps in all stages."""
        return sum(stage.steps or 1 for stage in self.stages)

    def section_of(self, member: str) -> Section:
        """The section at a member's start."""
        return self.sections[self.members[member].section]

    @cached_property
    def _blended(self) -> dict[tuple[str, float], Section]:
        return {}

    def section_at(self, member: str, x: float) -> Section:
        """The section at x, interpolated if the member varies."""
        if not self.members[member].varies:
            return self.section_of(member)
        if (member, x) not in self._blended:
            self._blended[member, x] = section_along(self.members[member], self.sections, x)
        return self._blended[member, x]

    def sections_at(self, member: str, x: Floats) -> list[Section]:
        """The sections at these places of a member, or just one if it does not vary."""
        places = x.ravel().tolist() if self.members[member].varies else [0.0]
        return [self.section_at(member, one) for one in places]

    def typical_shape(self, member: str, part: int) -> Shape:
        """The shape at mid-length, whose size decides how the part creeps and shrinks."""
        return self.section_at(member, self.members[member].length / 2).parts[part]

    @cached_property
    def is_spatial(self) -> bool:
        """Whether the model's points have three coordinates."""
        return next(iter(self.members.values())).is_spatial

    @property
    def space(self) -> Space:
        """The DOFs that its nodes have."""
        return SPATIAL if self.is_spatial else PLANE

    @cached_property
    def _linear_materials(self) -> set[str]:
        return {name for name, material in self.materials.items() if material.is_linear}

    def is_linear(self, member: str) -> bool:
        """Whether a member has linear materials alone, and no joints."""
        linear = self._linear_materials.issuperset(self.section_of(member).material_names)
        return linear and not self.members[member].joints

    def is_reinforced(self, member: str) -> bool:
        """Whether steel that is bonded to its concrete spreads the cracks."""
        bonded = (t for t in self.tendons.values() if t.type in ("bonded", "pretensioned"))
        materials = (self.materials[name] for name in self.section_of(member).material_names)
        return any(member in tendon.member for tendon in bonded) or not all(
            isinstance(material, laws.Concrete) for material in materials
        )

    def longest_band(self, member: str) -> float:
        """The greatest length that one of its sections may stand for."""
        banded = (self.materials[name] for name in self.section_of(member).material_names)
        bands = (law.longest_band(self.is_reinforced(member)) for law in banded if law.has_band)
        return min(bands, default=np.inf)

    def localises(self, member: str) -> bool:
        """Whether each section spends a fracture energy over its own length."""
        return self.longest_band(member) < np.inf

    def is_force_based(self, member: str) -> bool:
        """Whether its elements are force-based, as by default where it is nonlinear or varies."""
        asked = self.members[member].formulation
        is_plain = self.is_linear(member) and not self.members[member].varies
        chosen = asked == "force" if asked else not is_plain
        return chosen and not self.members[member].is_truss

    def band_shares(self, member: str) -> Floats:
        """The share of an element's length over which each section softens.

        A displacement-based element softens as a whole, since its axial strain is constant.
        """
        return section_weights(LOBATTO) if self.is_force_based(member) else np.ones(3)

    def reach_of(self, member: str) -> float:
        """The natural coordinate of the outer integration points of its elements."""
        return LOBATTO if self.is_force_based(member) else GAUSS

    def ages(self, member: str) -> bool:
        """Whether any part of a member creeps or shrinks."""
        return any(
            self.materials[part.material].is_ageing for part in self.section_of(member).parts
        )

    def is_composite(self, member: str) -> bool:
        """Whether its parts slip, are built apart, or age apart."""
        if self.members[member].is_truss or len(self.section_of(member).parts) < 2:
            return False
        slips = self.members[member].interface is not None
        return slips or self.ages(member) or self.timeline.is_built_in_parts(member)

    def slipping_part(self, member: str) -> int | None:
        """The index of the part that slips on a member's interface, if it has one."""
        interface = self.members[member].interface
        return None if interface is None else self.section_of(member).number_of(interface.part)

    def is_connected(self, member: str, active: ActiveSet) -> bool:
        """Whether a member's slipping part and its interface are both active."""
        return {(member, INTERFACE), (member, self.slipping_part(member))} <= active.parts

    def runs_in_slipping_part(self, tendon: str, member: str) -> bool:
        """Whether a tendon runs inside the slipping part of a member."""
        if self.members[member].interface is None or member not in self.tendons[tendon].member:
            return False
        return self.slipping_part(member) in self.host_parts(tendon, member)

    @property
    def is_staged(self) -> bool:
        """Whether any stage builds or removes something."""
        return any(stage.build or stage.remove for stage in self.stages)

    def age_of(self, member: str, part: Shape) -> float:
        """The age in days at which a part begins to act."""
        return part.age or self.members[member].age

    def host_parts(self, tendon: str, member: str) -> list[int]:
        """The parts of a member that a tendon runs inside."""
        route = self.routes[tendon]
        start = max(route.starts[member], route.profile.start)
        end = min(route.starts[member] + self.members[member].length, route.profile.end)
        if route.tendon.is_external or start >= end:
            return []
        x = np.linspace(start, end, 41 if self.members[member].varies else 201)
        return sorted(set(self.outside_parts(route, member, x).argmin(axis=1).tolist()))

    def outside_parts(self, route: Route, member: str, x: Floats) -> Floats:
        """How far a tendon at its x is above or below each part; negative within it."""
        along = x - route.starts[member]
        z = (route.profile.height(x) + self.heights_at(member, along).axis)[:, None]
        bottom, top = np.moveaxis(self.part_faces(member, along), -1, 0)
        return np.asarray(np.maximum(bottom - z, z - top))

    def part_faces(self, member: str, x: Floats) -> Floats:
        """By section, if they vary, and by part: the heights of its bottom and top."""
        return np.array(
            [[(p.z, p.top) for p in section.parts] for section in self.sections_at(member, x)]
        )

    @cached_property
    def timeline(self) -> Timeline:
        """What is active in each stage."""
        return Timeline(self.members, self.sections, self.supports, self.tendons, self.stages)

    def show_length(self, length: float) -> str:
        """A length in mm as text in the model's unit."""
        return self.units.system.show(length, measures.LENGTH)

    def _heights_of(self, name: str, section: Section) -> SectionHeights:
        member = self.members[name]
        weights = [self.materials[p.material].initial_modulus * p.moments[0] for p in section.parts]
        centroid = float(np.dot(weights, [p.moments[1] for p in section.parts])) / sum(weights)
        middles = [part.lateral_moments[0] if self.is_spatial else 0.0 for part in section.parts]
        named: dict[object, float] = {"top": section.depth, "bottom": 0.0, "centroid": centroid}
        axis = named.get(member.axis, member.axis)
        middle = np.dot(weights, middles) / sum(weights)
        return SectionHeights(
            axis, axis if member.varies else centroid, section.depth, float(middle)
        )

    @cached_property
    def heights(self) -> dict[str, SectionHeights]:
        """The heights of the section at each member's start."""
        return {name: self._heights_of(name, self.section_of(name)) for name in self.members}

    def heights_at(self, member: str, x: ArrayLike) -> SectionHeights:
        """The heights of the sections at x, which are plain numbers unless the member varies."""
        if not self.members[member].varies:
            return self.heights[member]
        rows = [
            self._heights_of(member, self.section_at(member, one)) for one in np.ravel(x).tolist()
        ]
        return SectionHeights(*np.transpose(rows).reshape(4, *np.shape(x)))

    def offsets(self, member: str, x: ArrayLike, z: Any, y: Any) -> tuple[Any, Any]:
        """How far above and aside of the axis a section's point is; None stands for the axis."""
        levels = self.heights_at(member, x)
        return 0.0 if z is None else z - levels.axis, 0.0 if y is None else y - levels.middle

    @cached_property
    def routes(self) -> dict[str, Route]:
        """The route of each tendon, by name."""
        return {name: self.route_of(tendon) for name, tendon in self.tendons.items()}

    def route_of(self, tendon: Tendon) -> Route:
        """Lay a tendon out along its members."""
        return Route(tendon, {name: self.members[name] for name in tendon.member}, self.heights_at)

    @cached_property
    def extent(self) -> float:
        """The diagonal of the box round all members."""
        ends = np.concatenate([member.joint_points for member in self.members.values()])
        longest = max(member.length for member in self.members.values())
        return max(math.hypot(*np.ptp(ends, axis=0)), longest)


def with_rigid_links(spec: Spec) -> Spec:
    """The model with a section and a material for its rigid links."""
    links = {name: member for name, member in spec.members.items() if member.type == "rigid"}
    if not links:
        return spec
    sections = spec.sections.values()
    area = max(
        (sum(part.moments[0] for part in section.parts) for section in sections), default=1.0
    )
    inertia = area * max((area, *(section.depth**2 for section in sections))) / 4
    modulus = max((material.initial_modulus for material in spec.materials.values()), default=1.0)
    sizes = dict.fromkeys(("inertia", "lateral_inertia", "torsion"), inertia)
    shape = StatedProperties.model_construct(material=RIGID, area=area, **sizes)  # type: ignore[arg-type]
    as_beam = {"section": RIGID, "elements": 1}
    update = {
        "materials": spec.materials
        | {RIGID: Elastic.model_construct(E=_STIFFER * modulus, alpha=0.0)},
        "sections": spec.sections | {RIGID: Section.model_construct(parts=(shape,))},
        "members": spec.members | {n: link.model_copy(update=as_beam) for n, link in links.items()},
    }
    return spec.model_copy(update=update)
