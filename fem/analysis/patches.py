"""All the fibres of a mesh, in patches: what they belong to, and their stress-free strains."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats, Ints
from ...elements import limit_states
from ...elements.beam_interpolation import TORSION_RADIUS
from ...elements.extreme_fibres import ExtremeFibreGroup, ExtremeFibres
from ...elements.quadrature import GAUSS, section_shares
from ...elements.sections import FibreGroup, FibreSections
from ...materials import Elastic
from ...materials.fibre_loop import SECTION, SHARE
from ...materials.material import Material
from ..mesh.fibres import Fibres
from ..mesh.mesh import Mesh
from ..mesh.section_laws import stretches
from ..mesh.springs import Role
from ..mesh.stations import jointed_elements
from ..mesh.strand_tips import TIP_STEEL, strand_tips
from ..model.timeline import ActiveSet
from .loading import Loading
from .records import BONDED, TEMPERATURE

_ONE_FIBRE = np.zeros(1), np.ones(1)
_YIELD_STATES = {
    Role.MEMBER: limit_states.YIELDING,
    Role.JOINT: limit_states.YIELDING,
    Role.TENDON: limit_states.TENDON_YIELDING,
    Role.CONNECTORS: limit_states.CONNECTOR_YIELDING,
}
_OPENING_STATES = {
    Role.MEMBER: (limit_states.BOTTOM_CRACKING, limit_states.TOP_CRACKING),
    Role.JOINT: (limit_states.JOINT_OPENING, limit_states.JOINT_OPENING),
}
_SPRING_NAMES = {Role.CONNECTORS: "the connectors", Role.FOUNDATION: "the foundation"}
_OF_A_BEARING = 1e-4  # a bearing may be all but rigid, so it gets less of the least stiffness


class Owner(NamedTuple):
    """A group of patches in the model's words: member, tendon or support, and material."""

    role: Role
    name: str
    material: str
    ends: Floats  # the x at which each element, piece or connector starts and ends
    reach: float
    elements: Ints | None = None
    fibres: Fibres | None = None
    until_built: frozenset[str] = frozenset()  # it acts only while none of these members does

    def position(self, patch: int) -> float:
        """Return the x at which the extreme fibres of one of its patches are taken."""
        return float(np.interp(patch % 3, (0, 2), self.ends[patch // 3]))


class GoverningFibre(NamedTuple):
    """The extreme fibre at which the ratio of a limit state is greatest."""

    owner: Owner
    material: Material
    patches: slice  # those of its group
    patch: int  # counted within the group
    corner: Floats  # its z and y


def _ends(stations: Floats) -> Floats:
    return np.column_stack((stations[:-1], stations[1:]))


def _rows(elements: Ints) -> Ints:
    return (3 * elements[:, None] + np.arange(3)).ravel()


def _of_sections(fibres: Fibres, rows: Ints, creeps: bool) -> Fibres:
    """Return the fibres of some of a member's sections.

    Where they creep, fibres of no area are added at the corners, to follow the creep there.
    """
    arrays = {key: getattr(fibres, key) for key in ("heights", "asides", "areas", "corners")}
    varies = fibres.areas.ndim > 1
    arrays = {key: a[rows] if varies else a for key, a in arrays.items() if a is not None}
    if creeps and "corners" in arrays:
        z, y = np.moveaxis(arrays["corners"], -1, 0)
        ahead = {"heights": z, "asides": y, "areas": 0 * z}
        for key in ahead.keys() & arrays.keys():
            arrays[key] = np.concatenate((ahead[key], arrays[key]), axis=-1)
    return fibres._replace(**arrays)


def _torsion_groups(mesh: Mesh, name: str) -> Iterator[tuple[Owner, FibreGroup]]:
    """Each part resists twist as one elastic fibre, which is built and creeps with the part."""
    ends = _ends(mesh.frame.stations[name].x)
    rows = mesh.first_torsion_row + mesh.frame.elements[name].start + np.arange(len(ends))
    for number, part in enumerate(mesh.spec.section_of(name).parts):
        material = mesh.spec.materials[part.material]
        if not material.is_linear:
            creep = getattr(material, "creep", None)
            material = Elastic.model_construct(E=material.initial_modulus, creep=creep)
        stiffness = mesh.internal_dofs.twisting[name].stiffness[:, number, None]
        areas = stiffness / (material.initial_modulus * TORSION_RADIUS**2)
        fibres = Fibres(number, part.material, 0 * areas, areas, None)
        owner = Owner(Role.TORSION, name, part.material, ends, 0.0, None, fibres)
        yield owner, FibreGroup(material, rows, fibres.heights, areas)


def _member_groups(mesh: Mesh, name: str) -> Iterator[tuple[Owner, FibreGroup]]:
    spec, stations = mesh.spec, mesh.frame.stations[name]
    ends = _ends(stations.x)
    slipping = spec.slipping_part(name)
    for element, share, _ in jointed_elements(spec.members[name], stations):
        ends[element] = np.interp(share, (0, 1), ends[element])
    for fibres in mesh.fibres_with_holes(name):
        for stretch, at_joints, laws, law_of in stretches(spec, name, stations, fibres):
            placed = _of_sections(fibres, _rows(stretch), laws[0].creeps)
            elements = mesh.frame.elements[name].start + stretch
            rows = _rows(elements) + (mesh.first_slipping_row if fibres.part == slipping else 0)
            role, reach = (Role.JOINT, GAUSS) if at_joints else (Role.MEMBER, spec.reach_of(name))
            owner = Owner(role, name, fibres.material, ends[stretch], reach, elements, placed)
            geometry = placed.heights, placed.areas, placed.asides
            yield owner, FibreGroup(laws[0], rows, *geometry, laws, law_of.ravel())
    for section, fibres, neighbours in strand_tips(mesh, name):
        owner = Owner(Role.MEMBER, name, fibres.material, ends, 0.0, None, fibres, neighbours)
        geometry = fibres.heights, fibres.areas, fibres.asides
        yield owner, FibreGroup(TIP_STEEL, np.array([section]), *geometry)


def _groups(mesh: Mesh) -> Iterator[tuple[Owner, FibreGroup]]:
    for name in mesh.spec.members:
        yield from _member_groups(mesh, name)
        if name in mesh.internal_dofs.twisting:
            yield from _torsion_groups(mesh, name)
    for name, tendon in mesh.spec.tendons.items():
        pieces, layout = mesh.pieces[name], mesh.tendons[name]
        rows = mesh.first_tendon_row + np.arange(3 * pieces.start, 3 * pieces.stop)
        reach = float(layout.reach.max())
        owner = Owner(Role.TENDON, name, tendon.material, _ends(layout.stations), reach)
        material = mesh.spec.materials[tendon.material]
        yield owner, FibreGroup(material, rows, np.zeros(1), np.array([tendon.area]))
    for run, rows in zip(mesh.springs, mesh.spring_rows, strict=True):
        reach, least = (GAUSS, 1.0) if run.role in _SPRING_NAMES else (0.0, _OF_A_BEARING)
        owner = Owner(run.role, run.name, _SPRING_NAMES.get(run.role, ""), run.ends, reach)
        yield owner, FibreGroup(run.law.material, rows, *_ONE_FIBRE, least_share=least)


def _rupture_shares(mesh: Mesh, owner: Owner, material: Material) -> Floats | float:
    """A hinge that does not harden has no length, so an assumed limit applies over the depth.

    In its transfer length, a strand has only a share of the strain of its patches.
    """
    is_strand = owner.role == Role.TENDON and mesh.spec.tendons[owner.name].transfer_length
    if is_strand and mesh.spec.result_format > 1:
        return mesh.tendons[owner.name].grips
    has_no_length = material.has_band or (material.flows_freely and material.rupture_is_assumed)
    if owner.elements is None or not has_no_length:
        return 1.0
    lengths = mesh.internal_dofs.interpolation.lengths[owner.elements]
    bands = np.repeat(lengths, 3)
    if owner.reach != GAUSS:
        bands = mesh.internal_dofs.interpolation.weights[owner.elements].ravel()
    return np.asarray(bands / np.maximum(bands, mesh.spec.heights[owner.name].top))


def _extreme_fibre_group(
    mesh: Mesh, owner: Owner, group: FibreGroup, patches: slice
) -> ExtremeFibreGroup | None:
    corners = owner.fibres.corners if owner.fibres else np.zeros((1, 2))
    if corners is None or (owner.role >= Role.FOUNDATION and group.material.is_linear):
        return None
    return ExtremeFibreGroup(
        *(group.laws or (group.material,), group.law_of, patches, owner.reach, corners),
        _YIELD_STATES.get(owner.role, limit_states.SPRING_YIELDING),
        _OPENING_STATES.get(owner.role, (limit_states.LIFTING, limit_states.LIFTING)),
        _rupture_shares(mesh, owner, group.material),
    )


class Patches:
    """The fibre sections of a mesh. At first no patch is active.

    Attributes:
        by_group: For each group of fibres, its owner, the group, and the rows of its patches.
        monitored: The indices of the groups that have extreme fibres.
        of_tendon: The rows of each tendon's patches.
        provided: For each limit state that is not read from fibres, the element in which its
            ratio was last greatest, and the share of that element's length.
    """

    def __init__(self, mesh: Mesh, linear: bool) -> None:
        """`linear` takes every material as elastic, at its initial modulus."""
        self._mesh = mesh
        self.owners, self.groups = map(list, zip(*_groups(mesh), strict=True))
        if linear:
            self.groups = [
                g._replace(material=Elastic(E=g.material.initial_modulus), laws=(), law_of=0)
                for g in self.groups
            ]
        self.sections = FibreSections(mesh.rows, self.groups, mesh.frame.space.planes)
        self.settings = self.sections.settings
        self.settings[:, SHARE] = 0.0
        self._section_of = self.sections.patches[:, SECTION]
        self.by_group = list(zip(self.owners, self.groups, self.sections.patches_of, strict=True))
        self.of_tendon = {o.name: rows for o, _, rows in self.by_group if o.role == Role.TENDON}
        extremes = [_extreme_fibre_group(mesh, *entry) for entry in self.by_group]
        self.monitored = [number for number, group in enumerate(extremes) if group]
        # The laws of joints and springs have kinks, which even an elastic frame must step towards.
        has_kinks = any(
            owner.role == Role.JOINT or (owner.role >= Role.FOUNDATION and group)
            for owner, group in zip(self.owners, extremes, strict=True)
        )
        large = mesh.spec.geometry == "large" or has_kinks
        self.extreme_fibres = ExtremeFibres(self.sections, list(filter(None, extremes)), large)
        self.provided: dict[int, tuple[int, float]] = {}

    def is_body(self, owner: Owner) -> bool:
        """Return whether a group is a part's own material, rather than its bars or its holes."""
        fibres = owner.fibres
        if owner.elements is None or fibres is None or fibres.corners is None:
            return False
        return fibres.material == self._mesh.spec.section_of(owner.name).parts[fibres.part].material

    def held_tips(self) -> list[int]:
        """Return the sections at the free ends of strands that are now held together."""
        tips = (rows.start for _, group, rows in self.by_group if group.material is TIP_STEEL)
        return [self._section_of[patch] for patch in tips if self.settings[patch, SHARE]]

    def provide(self, limit_state: int, ratios: Floats, elements: Ints, shares: Floats) -> None:
        """Set the ratio of a limit state that is not read from fibres, after those that are.

        Each of `ratios` applies in one of the frame's `elements`, at a share of its length.
        """
        greatest = ratios.argmax()
        self.extreme_fibres.ratios[limit_state] = ratios[greatest]
        self.provided[limit_state] = elements[greatest], shares[greatest]

    def governing(self, limit_state: int) -> GoverningFibre:
        """Return where the ratio of a limit state was greatest, when the ratios were last read."""
        number, patch, corner = self.extreme_fibres.highest(limit_state)
        owner, group, rows = self.by_group[self.monitored[number]]
        return GoverningFibre(owner, group.material, rows, patch, corner)

    def activate(self, active: ActiveSet, tendon_states: Mapping[str, int]) -> None:
        """Make these parts active and no others. New ones are free of stress as they are now."""
        sprung = any(owner.role >= Role.SUPPORT for owner in self.owners)
        bearing = {r.support for r in self._mesh.frame.acting_restraints(active)} if sprung else ()
        members = active.members
        for owner, _, rows in self.by_group:
            if owner.role == Role.TENDON:
                continue
            fibres = owner.fibres
            if fibres:
                filled = fibres.grout_of is None or tendon_states[fibres.grout_of] == BONDED
                acts = filled and (owner.name, fibres.part) in active.parts
                acts = acts and owner.until_built.isdisjoint(members)
            elif owner.role == Role.CONNECTORS:
                acts = self._mesh.spec.is_connected(owner.name, active)
            else:
                acts = owner.name in (bearing if owner.role >= Role.SUPPORT else members)
            if acts and not self.settings[rows.start, SHARE]:
                self.set_strains(rows)
            self.settings[rows, SHARE] = acts
        self.sections.note_shares()

    def strains(self, rows: slice | Ints) -> Floats:
        """Return the axial strain and the curvatures that stress these patches."""
        return self.sections.strains[self._section_of[rows]] - self.settings[rows, :SHARE]

    def set_strains(self, rows: slice, strains: Floats | float = 0.0) -> None:
        """Give patches this axial strain, and no curvature, in the structure as it is now."""
        self.settings[rows, :SHARE] = self.sections.strains[self._section_of[rows]]
        self.settings[rows, 0] -= strains

    def thermal_strains(self, loading: Loading) -> Floats:
        """Return the stress-free strains that a loading's temperatures give each patch."""
        mesh = self._mesh
        ends = loading.spread[:, TEMPERATURE:]
        shares = section_shares(mesh.internal_dofs.interpolation.reach)[..., None]
        at_points = ends[:, None, :, 0] + np.diff(ends)[:, None, :, 0] * shares
        strains = np.zeros_like(self.settings[:, :SHARE])
        for owner, group, rows in self.by_group:
            if owner.elements is not None:
                strains[rows, :2] = at_points[owner.elements].reshape(-1, 2) * (1, -1)
            elif owner.role == Role.TENDON:
                layout = mesh.tendons[owner.name]
                strains[rows, 0] = loading.tendon_temperatures[list(mesh.tendons).index(owner.name)]
                if len(layout.hosts):
                    host = at_points[layout.hosts]
                    strains[rows, 0] += (host[..., 0] + host[..., 1] * layout.heights).ravel()
            strains[rows] *= group.material.alpha or 0.0
        return strains
