"""Quantities as linear functions of the unknowns, and of a load in their own element."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....core.errors import InputError
from ....core.kernel import Flags, Floats, Ints
from ....core.rotations import cross, out_of, swung
from ....elements.beam_interpolation import SLIPS, slip_shapes, slip_slopes
from ....elements.quadrature import interpolation
from ...analysis.records import BONDED
from ...model.probe import FORCES, QUANTITIES, Probe
from ...model.space import MOTIONS
from ...results.cut import Cut, as_resultants
from ...results.tendon_values import TendonValues
from .point_loads import PointLoads, on_dofs, work_between_ends
from .section_weights import section_weights
from .tangent import Rows, Tangent

_OF_FIBRES = "stress", "strain", "curvature", "lateral_curvature"


class Places(NamedTuple):
    """A probe at many points. One at a support has a single point, whose x means nothing."""

    probe: Probe
    x: Floats
    before: Flags
    z: Floats | None = None
    y: Floats | None = None

    def picked(self, which: Ints | Flags) -> "Places":
        z, y = (a if a is None else a[which] for a in (self.z, self.y))
        return Places(self.probe, self.x[which], self.before[which], z, y)

    def of(self, quantity: str) -> "Places":
        """Another quantity of the same sections, or of the same support."""
        probe = self.probe.model_copy(update={"quantity": quantity, "part": None, "material": None})
        return Places(probe, self.x, self.before)


class Readings(NamedTuple):
    """`forces` are the weights of the force and moment on a section, about its point. `motion`
    is the load that would do work equal to the reading. `ground` takes a load straight away."""

    rows: Rows
    forces: PointLoads | None = None
    motion: PointLoads | None = None
    ground: int | None = None

    @property
    def sections(self) -> PointLoads | None:
        return self.forces or self.motion

    def locally(self, tangent: Tangent, which: Ints, loads: PointLoads, behind: Flags) -> Floats:
        """What is added by loads in these readings' own elements, which may lie `behind` them."""
        if self.motion:
            return work_between_ends(tangent, self.motion.picked(which), loads)
        assert self.forces is not None
        weights = self.forces.picked(which)
        at_start = _at_start(tangent, weights, _starts(tangent, weights.elements))
        carried = (at_start * on_dofs(tangent, loads)[:, : at_start.shape[1]]).sum(axis=1)
        passed = (weights.vectors * loads.about(weights.points)).sum(axis=(1, 2))
        return np.asarray(carried - behind * passed)


def _starts(tangent: Tangent, elements: Ints) -> Floats:
    return np.asarray(tangent.frame.nodes[tangent.frame.ends[elements, 0]])


def _at_start(tangent: Tangent, weights: PointLoads, starts: Floats) -> Floats:
    """The weights of the nodal forces on the element's start."""
    of_force, of_moment = weights.vectors[:, 0], weights.vectors[:, 1]
    moved = np.stack((of_force + cross(of_moment, starts - weights.points), of_moment), axis=1)
    return tangent.on_node(weights.elements, 0, moved)


def _motion_rows(tangent: Tangent, loads: PointLoads) -> Rows:
    return tangent.rows(tangent.element_dofs[loads.elements], on_dofs(tangent, loads, True))


def _on_axis(tangent: Tangent, cut: Cut, vectors: Floats) -> PointLoads:
    elements = tangent.frame.elements[cut.name].start + cut.element
    return PointLoads(elements, cut.share, cut.member.position(cut.x), vectors)


class _UnitTension(TendonValues):
    def force_and_strain(self, x: Floats, piece: Ints, steps: Ints) -> tuple[Floats, Floats]:
        return np.ones((len(steps), len(x))), np.zeros((len(steps), len(x)))


def _tension_rows(tangent: Tangent, name: str, x: Floats, piece: Ints) -> Rows:
    structure, layout, spec = tangent.structure, tangent.mesh.tendons[name], tangent.spec
    assert structure.pieces is not None
    own, weights = tangent.mesh.pieces[name].start + piece, np.eye(3)[np.ones(len(x), int)]
    if structure.tendon_states[name] == BONDED:
        share = (x - layout.stations[piece]) / np.diff(layout.stations)[piece]
        hosts = layout.hosts[piece]
        smooth = np.array([*map(spec.is_linear, spec.members)])[tangent.frame.member_of[hosts]]
        weights = interpolation(
            share, tangent.mesh.internal_dofs.interpolation.reach[hosts], smooth
        )
        if spec.tendons[name].type == "pretensioned" and spec.tendons[name].transfer_length:
            weights = weights * spec.routes[name].grip(x)[:, None]
    values = np.einsum("pg,pgd->pd", weights, tangent.tensions[own])
    return tangent.rows(structure.pieces.transformation.dofs[own], values)


def _of_forces(tangent: Tangent, cut: Cut, weights: Floats) -> Readings:
    """Weighted sums of the section forces, which follow by statics from the element's start."""
    if cut.member.foundation:
        raise InputError(
            f"member '{cut.name}' lies on a foundation, and its forces under traffic are not "
            "supported; use supports with 'springs', or apply the loads in a stage"
        )
    structure, space = tangent.structure, tangent.frame.space
    axes, resultants = cut.member.axes(cut.x), as_resultants(cut._by_plane(weights))
    drawn = seen = _on_axis(tangent, cut, out_of(axes[:, None], resultants))
    elements, starts = drawn.elements, _starts(tangent, drawn.elements)
    rows = sparse.csr_array((len(cut.x), tangent.mesh.size))
    if structure.can_buckle:  # the forces that are there already move and turn with the section
        shift, turn = np.moveaxis(cut.shift_and_turn()[0], 1, 0)
        axes = axes + swung(axes, turn[:, None], True)
        seen = drawn._replace(
            points=drawn.points + shift, vectors=out_of(axes[:, None], resultants)
        )
        moved = space.whole(structure.kinematics.moved[tangent.frame.dofs[elements, : space.size]])
        there = out_of(axes[:, None], as_resultants(cut._by_plane(cut.forces_with_tendons()[0])))
        lever = cross(seen.vectors[:, 1], there[:, 0])
        turning = cross(seen.vectors, there).sum(axis=1)
        rows += _motion_rows(tangent, drawn._replace(vectors=np.stack((lever, turning), axis=1)))
        at_node = tangent.on_node(elements, 0, np.stack((lever, 0 * lever), axis=1))
        rows -= tangent.rows(tangent.frame.dofs[elements, : space.size], at_node)
        starts = starts + moved[:, 0]
    at_start = _at_start(tangent, seen, starts)

    def from_start(transformation: object, which: Ints, present: Flags | bool = True) -> Rows:
        stiffness = transformation.stiffness[which, : space.size]  # type: ignore[attr-defined]
        values = np.einsum("ni,nij->nj", at_start * np.reshape(present, (-1, 1)), stiffness)
        return tangent.rows(transformation.dofs[which], -values)  # type: ignore[attr-defined]

    rows += from_start(structure.beams.transformation, elements)
    for name, tendon in tangent.spec.tendons.items():
        if cut.name in tendon.member and not tendon.is_external and structure.pieces:
            values = _UnitTension(tangent.spec, tangent.records, name)
            start = values.route.starts[cut.name]
            piece = values.stations.locate(start + cut.middles, before=False)[0]
            inside = tangent.mesh.tendons[name].hosts[piece] == elements
            first = tangent.mesh.pieces[name].start
            rows += from_start(structure.pieces.transformation, first + piece, inside)
            primary = (values.primary_forces(cut)[0] * weights).sum(axis=-1)
            rows += sparse.diags_array(primary) @ _tension_rows(tangent, name, start + cut.x, piece)
    return Readings(rows, forces=drawn)


def _slip_rows(tangent: Tangent, cut: Cut, values: Floats) -> Rows:
    elements = tangent.frame.elements[cut.name].start + cut.element
    return tangent.rows(tangent.mesh.internal_dofs.dofs[elements, :SLIPS], values)


def _of_member(tangent: Tangent, places: Places) -> Readings:
    probe, spec = places.probe, tangent.spec
    name, quantity = probe.member or "", probe.quantity
    if name not in tangent.structure.active.members:
        raise InputError(f"member '{name}' does not stand after stage '{tangent.stage}'")
    cut = Cut(spec, tangent.records, name, places.x, places.before, tangent.step)
    if quantity in MOTIONS:
        unit = np.tile(np.eye(6)[MOTIONS.index(quantity)].reshape(2, 3), (len(cut.x), 1, 1))
        points = cut.member.position(cut.x, *spec.offsets(name, cut.x, places.z, places.y))
        loads = _on_axis(tangent, cut, unit)._replace(points=points)
        return Readings(_motion_rows(tangent, loads), motion=loads)
    if quantity == "slip":
        return Readings(_slip_rows(tangent, cut, slip_shapes(cut.share)))
    if quantity in FORCES and probe.part is None:
        unit = np.eye(spec.space.size)[list(FORCES).index(quantity)]
        return _of_forces(tangent, cut, np.tile(unit, (len(cut.x), 1)))
    if quantity not in (*_OF_FIBRES, "N", "My", "Mz"):
        raise _unsupported(probe)
    weights, of_slope = section_weights(cut, probe, places.z, places.y)
    readings = _of_forces(tangent, cut, weights)
    if cut.member.interface is None:
        return readings
    slopes = slip_slopes(cut.share) * (of_slope / cut.lengths)[:, None]
    return readings._replace(rows=readings.rows + _slip_rows(tangent, cut, slopes))


def _of_support(tangent: Tangent, probe: Probe) -> Readings:
    if probe.support not in tangent.structure.active.supports:
        raise InputError(f"support '{probe.support}' does not stand after stage '{tangent.stage}'")
    motion = tangent.spec.space.kept.index(list(QUANTITIES["support"]).index(probe.quantity))
    for held in tangent.frame.restraints:
        if (held.support, held.motion) == (probe.support, motion):
            return Readings(tangent.matrix[[held.ground]], ground=held.ground)
    return Readings(sparse.csr_array((1, tangent.mesh.size)))


def _unsupported(probe: Probe) -> InputError:
    return InputError(
        f"'{probe.quantity}' of a {'part' if probe.part else probe.owner} is not supported under "
        "traffic; choose a displacement, a section force, a reaction, a stress, a strain, a "
        "curvature, a slip, or a tendon's force or stress"
    )


def readings_of(tangent: Tangent, places: Places) -> Readings:
    probe = places.probe
    if probe.support is not None:
        return _of_support(tangent, probe)
    if probe.tendon is None:
        return _of_member(tangent, places)
    if probe.quantity not in ("force", "stress"):
        raise _unsupported(probe)
    stations = TendonValues(tangent.spec, tangent.records, probe.tendon).stations
    piece = stations.locate(places.x, places.before)[0]
    rows = _tension_rows(tangent, probe.tendon, places.x, piece)
    area = tangent.spec.tendons[probe.tendon].area
    return Readings(rows / area if probe.quantity == "stress" else rows)
