"""All the fibres of a mesh, in patches: whose they are, and what strains them without stress."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats, Ints
from ...elements import limit_states as watched
from ...elements.beam_interpolation import TORSION_RADIUS
from ...elements.extreme_fibres import ExtremeFibreGroup, ExtremeFibres
from ...elements.quadrature import GAUSS, section_shares
from ...elements.sections import FibreGroup, FibreSections
from ...materials import Elastic
from ...materials.fibre_loop import SECTION, SHARE
from ...materials.material import Material
from ..mesh.fibres import Fibres
from ..mesh.joints import jointed_elements
from ..mesh.mesh import Mesh
from ..mesh.section_laws import stretches
from ..mesh.springs import Role
from ..model.timeline import ActiveSet
from .loading import Loading
from .records import BONDED, TEMPERATURE

_ONE_FIBRE = np.zeros(1), np.ones(1)
_YIELD_LEVELS = {
    Role.MEMBER: watched.YIELDING,
    Role.JOINT: watched.YIELDING,
    Role.TENDON: watched.TENDON_YIELDING,
    Role.CONNECTORS: watched.CONNECTOR_YIELDING,
}
_OPENING_LEVELS = {
    Role.MEMBER: (watched.BOTTOM_CRACKING, watched.TOP_CRACKING),
    Role.JOINT: (watched.JOINT_OPENING, watched.JOINT_OPENING),
}
_SPRING_NAMES = {Role.CONNECTORS: "the connectors", Role.FOUNDATION: "the foundation"}
_OF_A_BEARING = 1e-4  # of the stiffness that keeps a matrix regular, since it may be all but rigid


class Owner(NamedTuple):
    """A group of patches in the model's words: member, tendon or support, and material."""

    role: Role
    name: str
    material: str
    ends: Floats  # the x at which each element, piece or connector starts and ends
    reach: float
    elements: Ints | None = None
    fibres: Fibres | None = None

    def position(self, patch: int) -> float:
        """Of a patch's gauge."""
        return float(np.interp(patch % 3, (0, 2), self.ends[patch // 3]))


def _ends(stations: Floats) -> Floats:
    return np.column_stack((stations[:-1], stations[1:]))


def _rows(elements: Ints) -> Ints:
    return (3 * elements[:, None] + np.arange(3)).ravel()


def _of_sections(fibres: Fibres, rows: Ints, creeps: bool) -> Fibres:
    """In some of a member's sections. Fibres of no area at the corners tell gauges the creep."""
    arrays = {key: getattr(fibres, key) for key in ("heights", "asides", "areas", "corners")}
    own = {k: a[rows] if fibres.areas.ndim > 1 else a for k, a in arrays.items() if a is not None}
    if creeps and "corners" in own:
        z, y = np.moveaxis(own["corners"], -1, 0)
        ahead = {"heights": z, "asides": y, "areas": 0 * z}
        own |= {key: np.concatenate((ahead[key], own[key]), axis=-1) for key in ahead if key in own}
    return fibres._replace(**own)


def _torsion_groups(mesh: Mesh, name: str) -> Iterator[tuple[Owner, FibreGroup]]:
    """Each part resists twist as one elastic fibre, which is born and creeps with it."""
    own, ends = mesh.frame.elements[name], _ends(mesh.frame.stations[name].x)
    rows = mesh.first_torsion_row + np.arange(own.start, own.stop)
    for number, part in enumerate(mesh.spec.section_of(name).parts):
        material = mesh.spec.materials[part.material]
        if not material.is_linear:
            material = Elastic.model_construct(
                E=material.initial_modulus, creep=getattr(material, "creep", None)
            )
        stiffness = mesh.internal_dofs.twisting[name].stiffness[:, number, None]
        areas = stiffness / (material.initial_modulus * TORSION_RADIUS**2)
        fibres = Fibres(number, part.material, 0 * areas, areas, None)
        owner = Owner(Role.TORSION, name, part.material, ends, 0.0, None, fibres)
        yield owner, FibreGroup(material, rows, fibres.heights, areas)


def _member_groups(mesh: Mesh, name: str) -> Iterator[tuple[Owner, FibreGroup]]:
    spec, stations = mesh.spec, mesh.frame.stations[name]
    ends, slipping = _ends(stations.x), spec.slipping_part(name)
    for element, share, _ in jointed_elements(spec.members[name], stations):
        ends[element] = np.interp(share, (0, 1), ends[element])
    for fibres in mesh.fibres_with_holes(name):
        for own, at_joints, laws, law_of in stretches(spec, name, stations, fibres):
            placed = _of_sections(fibres, _rows(own), laws[0].creeps)
            elements = mesh.frame.elements[name].start + own
            rows = _rows(elements) + (mesh.first_slipping_row if fibres.part == slipping else 0)
            role, reach = (Role.JOINT, GAUSS) if at_joints else (Role.MEMBER, spec.reach_of(name))
            yield (
                Owner(role, name, fibres.material, ends[own], reach, elements, placed),
                FibreGroup(
                    laws[0], rows, placed.heights, placed.areas, placed.asides, laws, law_of.ravel()
                ),
            )


def _groups(mesh: Mesh) -> Iterator[tuple[Owner, FibreGroup]]:
    for name in mesh.spec.members:
        yield from _member_groups(mesh, name)
        yield from _torsion_groups(mesh, name) if name in mesh.internal_dofs.twisting else ()
    for name, tendon in mesh.spec.tendons.items():
        own, layout = mesh.pieces[name], mesh.tendons[name]
        rows = mesh.first_tendon_row + np.arange(3 * own.start, 3 * own.stop)
        material, reach = mesh.spec.materials[tendon.material], float(layout.reach.max())
        owner = Owner(Role.TENDON, name, tendon.material, _ends(layout.stations), reach)
        yield owner, FibreGroup(material, rows, np.zeros(1), np.array([tendon.area]))
    for run, rows in zip(mesh.springs, mesh.spring_rows, strict=True):
        along = run.role in _SPRING_NAMES
        owner = Owner(run.role, run.name, _SPRING_NAMES.get(run.role, ""), run.ends, GAUSS * along)
        least = 1.0 if along else _OF_A_BEARING
        yield owner, FibreGroup(run.law.material, rows, *_ONE_FIBRE, least_share=least)


def _rupture_shares(mesh: Mesh, owner: Owner, material: Material) -> Floats | float:
    """A hinge that does not harden has no length, so an assumed limit applies over the depth."""
    has_no_length = material.has_band or (material.flows_freely and material.rupture_is_assumed)
    if owner.elements is None or not has_no_length:
        return 1.0
    lengths = mesh.internal_dofs.interpolation.lengths[owner.elements]
    bands = np.repeat(lengths, 3)
    if owner.reach != GAUSS:
        bands = mesh.internal_dofs.interpolation.weights[owner.elements].ravel()
    return np.asarray(bands / np.maximum(bands, mesh.spec.levels[owner.name].top))


def _extreme_fibre_group(
    mesh: Mesh, owner: Owner, group: FibreGroup, patches: slice
) -> ExtremeFibreGroup | None:
    corners = owner.fibres.corners if owner.fibres else np.zeros((1, 2))
    if corners is None or (owner.role >= Role.FOUNDATION and group.material.is_linear):
        return None
    return ExtremeFibreGroup(
        *(group.laws or (group.material,), group.law_of, patches, owner.reach, corners),
        _YIELD_LEVELS.get(owner.role, watched.SPRING_YIELDING),
        _OPENING_LEVELS.get(owner.role, (watched.LIFTING, watched.LIFTING)),
        _rupture_shares(mesh, owner, group.material),
    )


class Patches:
    """At first none of them acts. `gauged` lists the groups that have gauges."""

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
        self.settings, self._section_of = self.sections.settings, self.sections.patches[:, SECTION]
        self.settings[:, SHARE] = 0.0
        each = list(zip(self.owners, self.groups, self.sections.patches_of, strict=True))
        self.of_tendon = {owner.name: own for owner, _, own in each if owner.role == Role.TENDON}
        found = {number: _extreme_fibre_group(mesh, *one) for number, one in enumerate(each)}
        self.monitored = [number for number, group in found.items() if group]
        groups = [group for group in found.values() if group]
        # Joints and springs have corners that an elastic frame must be stepped towards.
        cornered = any(
            owner.role == Role.JOINT or (owner.role >= Role.FOUNDATION and found[number])
            for number, owner in enumerate(self.owners)
        )
        self.extreme_fibres = ExtremeFibres(
            self.sections, groups, mesh.spec.geometry == "large" or cornered
        )

    def let_act(self, active: ActiveSet, tendon_states: Mapping[str, int]) -> None:
        """Let these parts act and no others; the new ones free of stress as the sections stand."""
        sprung = any(owner.role >= Role.SUPPORT for owner in self.owners)
        bearing = {r.support for r in self._mesh.frame.acting_restraints(active)} if sprung else ()
        members = active.members
        for owner, own in zip(self.owners, self.sections.patches_of, strict=True):
            if owner.role == Role.TENDON:
                continue
            if fibres := owner.fibres:
                filled = fibres.grout_of is None or tendon_states[fibres.grout_of] == BONDED
                acts = filled and (owner.name, fibres.part) in active.parts
            elif owner.role == Role.CONNECTORS:
                acts = self._mesh.spec.is_connected(owner.name, active)
            else:
                acts = owner.name in (bearing if owner.role >= Role.SUPPORT else members)
            if acts and not self.settings[own.start, SHARE]:
                self.set_strains(own)
            self.settings[own, SHARE] = acts
        self.sections.note_shares()

    def strains(self, own: slice | Ints) -> Floats:
        """The strain that stresses these patches: axial, and curvatures."""
        return np.asarray(self.sections.strains[self._section_of[own]] - self.settings[own, :SHARE])

    def set_strains(self, own: slice, strains: Floats | float = 0.0) -> None:
        """Give patches this axial strain, and no curvature, in the structure as it stands."""
        self.settings[own, :SHARE] = self.sections.strains[self._section_of[own]]
        self.settings[own, 0] -= strains

    def thermal_strains(self, loading: Loading) -> Floats:
        mesh, ends = self._mesh, loading.spread[:, TEMPERATURE:]
        shares = section_shares(mesh.internal_dofs.interpolation.reach)[..., None]
        at_points = ends[:, None, :, 0] + np.diff(ends)[:, None, :, 0] * shares
        strains = np.zeros_like(self.settings[:, :SHARE])
        for owner, group, own in zip(
            self.owners, self.groups, self.sections.patches_of, strict=True
        ):
            if owner.elements is not None:
                strains[own, :2] = at_points[owner.elements].reshape(-1, 2) * (1, -1)
            elif owner.role == Role.TENDON:
                layout = mesh.tendons[owner.name]
                strains[own, 0] = loading.tendon_temperatures[list(mesh.tendons).index(owner.name)]
                if len(layout.hosts):
                    host = at_points[layout.hosts]
                    strains[own, 0] += (host[..., 0] + host[..., 1] * layout.heights).ravel()
            strains[own] *= group.material.alpha or 0.0
        return strains
