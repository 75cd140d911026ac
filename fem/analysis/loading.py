"""Loads as arrays over the mesh."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.errors import InputError, entry_name
from ...core.kernel import Floats, Ints
from ...core.rotations import cross, out_of
from ...core.units import GRAVITY
from ...elements import line_loads
from ...elements.beam_interpolation import SKEW
from ...elements.eccentric_loads import COUPLE
from ..mesh.mesh import Mesh
from ..model.load import LineLoads, Load, PointLoad, Settlement, SpreadLoad, TendonWarming, Warming
from ..model.timeline import INTERFACE, ActiveSet, Part
from .records import GRADIENT, TEMPERATURE, line_forces

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5


@dataclass
class Loading:
    """A set of loads: nodal forces, imposed displacements, line loads and temperatures."""

    nodal: Floats
    imposed: Floats
    levers: Floats  # of the loads on each node or hinged end, as `EccentricLoads` takes them
    spread: Floats
    tendon_temperatures: Floats

    @classmethod
    def none(cls, mesh: Mesh) -> "Loading":
        """Return no loads, in arrays that fit the mesh."""
        frame = mesh.frame
        nodal, imposed = np.zeros((2, mesh.size))
        levers, spread = np.zeros((len(frame.rotations), 4, 3)), np.zeros((len(frame.ends), 8, 2))
        return cls(nodal, imposed, levers, spread, np.zeros(len(mesh.tendons)))

    def plus(self, other: "Loading", factor: float = 1.0) -> "Loading":
        """Return these loads together with a multiple of others."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Loading(*(array + factor * added for array, added in pairs))

    @property
    def warms(self) -> bool:
        """Whether any temperature changes."""
        return bool(self.spread[:, TEMPERATURE:].any() or self.tendon_temperatures.any())

    def __bool__(self) -> bool:
        return any(array.any() for array in vars(self).values())


def _add_levers(mesh: Mesh, loading: Loading, turns: Ints, arms: Floats, forces: Floats) -> None:
    levers = forces[..., None] * arms[..., None, :]
    np.add.at(loading.levers[:, :COUPLE], mesh.frame.rotation_numbers(turns), levers)


def add_forces(mesh: Mesh, loading: Loading, dofs: Ints, arms: Floats, loads: Floats) -> None:
    """Add loads that are each a force and a moment in the global axes, at the tip of an arm."""
    space = mesh.frame.space
    if arms.any():
        loads = np.stack((loads[:, 0], loads[:, 1] + cross(arms, loads[:, 0])), axis=1)
        _add_levers(mesh, loading, dofs[:, space.shifts], arms, loads[:, 0])
    np.add.at(loading.nodal, dofs, space.to_dofs(loads))


def _carry_to_nodes(mesh: Mesh, loading: Loading) -> Loading:
    """Add the nodal loads equivalent to the line loads. This comes last in making a loading."""
    frame, internal = mesh.frame, mesh.internal_dofs
    lengths, axes, arms = frame.lines
    if loading.spread[:, :TEMPERATURE].any():
        local = line_loads.in_local_axes(line_forces(loading.spread), axes)
        if internal.dofs.size:
            np.add.at(loading.nodal, internal.dofs, internal.interpolation.internal_loads(local))
            loading.imposed[internal.dofs_of(*SKEW)] = internal.interpolation.skews(local)
        loads = line_loads.nodal_loads(local, axes, lengths, frame.bends).reshape(-1, 2, 3)
        add_forces(mesh, loading, frame.dofs.reshape(len(loads), -1), arms.reshape(-1, 3), loads)
    if frame.turned:
        frame.turned.to_local_axes(loading.nodal)
    return loading


def _spread_over(stations: Floats, stretch: tuple[float, float], values: Floats) -> Floats:
    """Return for each element the linear load with the same resultant and moment as this one."""
    start, length = stations[:-1, None], np.diff(stations)[:, None]
    low, high = (np.clip(x, start, start + length) for x in stretch)
    x = low + (high - low) * _GAUSS
    share, progress = (x - start) / length, (x - stretch[0]) / (stretch[1] - stretch[0])
    at_ends = np.stack((4 - 6 * share, 6 * share - 2), -1) * ((high - low) / length / 2)[..., None]
    sizes = values[:, None, :1] + np.diff(values)[:, None] * progress
    return np.asarray(np.einsum("keg,egn->ekn", sizes, at_ends))


def _add_line_load(
    mesh: Mesh, loading: Loading, member: str, sizes: Floats, offsets: Floats
) -> tuple[Floats, Floats]:
    """Add a line load, and return its arms and its force on each end.

    `sizes` has (qx, qy, qz, tx) at each element's ends, per length of the axis, and `offsets` has
    its z and y from the centroid.
    """
    rows, stations = mesh.frame.elements[member], mesh.frame.stations[member].x
    lengths = mesh.frame.lines.lengths[rows, None, None]
    axes = mesh.frame.lines.axes[rows, None]
    sizes = sizes.transpose(0, 2, 1) * np.diff(stations)[:, None, None] / lengths
    arms, forces = mesh.frame.without_noise(out_of(axes[..., :0:-1, :], offsets)), sizes[..., :3]
    moments = cross(arms, forces) + sizes[..., 3:] * axes[..., 0, :]
    loading.spread[rows, :TEMPERATURE] += np.concatenate((forces, moments), -1).transpose(0, 2, 1)
    return arms, forces * lengths / 2


def _add_spread(mesh: Mesh, loading: Loading, load: SpreadLoad) -> None:
    stations, elements = mesh.frame.stations[load.member].x, mesh.frame.elements[load.member]
    stretch = load.x or (0.0, stations[-1])
    middles = (stations[:-1] + stations[1:])[:, None] / 2
    levels = mesh.spec.heights_at(load.member, middles)
    if isinstance(load, LineLoads):
        sizes = _spread_over(stations, stretch, np.array([load.qx, load.qy, load.qz, load.tx]))
        above, aside = mesh.spec.offsets(load.member, middles, load.z, load.y)
        offsets = np.stack(np.broadcast_arrays(above + levels.axis - levels.centroid, aside), -1)
        arms, forces = _add_line_load(mesh, loading, load.member, sizes, offsets)
        if arms.any():
            _add_levers(mesh, loading, mesh.frame.turns[elements], arms, forces)
    elif isinstance(load, Warming):
        faces = [load.temperature or t for t in (load.temperature_bottom, load.temperature_top)]
        bottom, top = _spread_over(stations, stretch, np.array(faces)).transpose(1, 0, 2)
        gradient = 0.0 if load.temperature else (top - bottom) / levels.top
        loading.spread[elements, GRADIENT] += gradient
        loading.spread[elements, TEMPERATURE] += bottom + gradient * levels.centroid


def _add_point(mesh: Mesh, loading: Loading, load: PointLoad, item: str, active: ActiveSet) -> None:
    frame, shifts = mesh.frame, mesh.frame.space.shifts
    place = frame.locator.place_of(load)
    sizes = np.array(load.vectors)
    dofs, arm = frame.attach(place, item, turns=bool(sizes[1].any()))
    if load.at is not None and not arm.any():
        # It acts on the joint, and not on a member that is hinged to it.
        dofs[shifts:] = frame.rotations[frame.node_of(place)]
    if sizes[1].any():
        fixed = (r.dof for r in frame.acting_restraints(active))
        if not (frame.moving_with_elements(active)[dofs[-1]] or {*fixed} >= {*dofs[shifts:]}):
            raise InputError(
                f"{item}: every member is pinned at this joint, so nothing resists a moment; put "
                "it on a beam's end with 'member' and 'x'"
            )
        if mesh.spec.is_spatial:
            loading.levers[frame.rotation_numbers(dofs[shifts]), COUPLE] += sizes[1]
    add_forces(mesh, loading, dofs[None], arm[None], sizes[None])


def loading_of(mesh: Mesh, loads: Sequence[Load], stage: int) -> Loading:
    """Turn some loads of a stage into arrays."""
    loading, spec = Loading.none(mesh), mesh.spec
    for number, load in enumerate(loads, start=1):
        if isinstance(load, PointLoad):
            item = f"stage '{spec.stages[stage].name}', {entry_name('load', number - 1)}"
            _add_point(mesh, loading, load, item, spec.timeline.stages[stage].final)
        elif isinstance(load, Settlement):
            for restraint in (r for r in mesh.frame.restraints if r.support == load.support):
                motion = spec.space.motions[restraint.motion]
                loading.imposed[restraint.ground] += getattr(load, motion)
        elif isinstance(load, TendonWarming):
            loading.tendon_temperatures[list(mesh.tendons).index(load.tendon)] += load.temperature
        else:
            _add_spread(mesh, loading, load)
    return _carry_to_nodes(mesh, loading)


def stage_loading(mesh: Mesh, index: int) -> Loading:
    """Return the loads of a stage, at a load factor of 1."""
    stage = mesh.spec.stages[index]
    loading = loading_of(mesh, stage.loads, index)
    if stage.until is not None and not (loading or stage.traffic):
        raise InputError(f"stage '{stage.name}': 'until' scales its loads, but they add up to zero")
    return loading


def _add_weight(mesh: Mesh, loading: Loading, member: str, number: int, density: float) -> None:
    spec, stations = mesh.spec, mesh.frame.stations[member].x
    x = stations[:-1, None] + np.diff(stations)[:, None] * _GAUSS
    parts = [section.parts[number] for section in spec.sections_at(member, x)]
    levels = spec.heights_at(member, x)
    table = [(*p.moments[:2], p.lateral_moments[0] if spec.is_spatial else 0.0) for p in parts]
    area, height, middle = np.resize(table, (*x.shape, 3)).transpose(2, 0, 1)
    offsets = np.stack((height - levels.centroid, middle - levels.middle), axis=-1)
    sizes = np.zeros((len(x), 4, 2))
    sizes[:, 2] = -GRAVITY * density * area @ np.column_stack((2 - 3 * _GAUSS, 3 * _GAUSS - 1))
    offsets = offsets.mean(axis=1, keepdims=True) * (not spec.members[member].is_truss)
    _add_line_load(mesh, loading, member, sizes, offsets)


def self_weight(mesh: Mesh, parts: Iterable[Part]) -> Loading:
    """Return the weight of these parts."""
    loading, spec = Loading.none(mesh), mesh.spec
    for member, number in sorted(part for part in parts if part[1] != INTERFACE):
        density = spec.materials[spec.section_of(member).parts[number].material].density
        if density:
            _add_weight(mesh, loading, member, number, density)
    return _carry_to_nodes(mesh, loading)
