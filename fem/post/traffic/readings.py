"""Quantities as linear functions of the DOFs, and of a load in their own element."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ....core.errors import InputError
from ....core.kernel import Flags, Floats, Ints
from ....core.rotations import cross, dot, out_of, size_of, swung
from ....elements.beam_interpolation import SLIPS, slip_shapes, slip_slopes
from ....elements.quadrature import interpolation
from ...analysis.linearised import LinearisedStructure, SparseMatrix
from ...analysis.records import BONDED, Records
from ...model.probe import FORCES, QUANTITIES, TOTALS, Probe
from ...model.space import MOTIONS
from ...results.cut import Cut
from ...results.fibre_values import FibreValues, probed_groups
from ...results.prestressed_frame import resultants_of
from ...results.queries import Reader
from ...results.solution import Solution
from ...results.tendon_values import TendonValues
from ...results.totals import total_forces
from .point_loads import PointLoads, dof_rows, on_dofs, on_node, work_between_ends

_STRAINS = {"N": 0, "My": 1, "Mz": 2, "curvature": 1, "lateral_curvature": 2}
_LEAST_TANGENT = 1e-6  # of the initial one, as in the structure's matrix


class ProbePoints(NamedTuple):
    """A probe at many points. One at a support has a single point, whose x means nothing."""

    probe: Probe
    x: Floats
    before: Flags
    z: Floats | None = None
    y: Floats | None = None

    @classmethod
    def at(cls, probe: Probe) -> "ProbePoints":
        """Return the probe's own point."""
        z, y = (None if value is None else np.array([value]) for value in (probe.z, probe.y))
        return cls(probe, np.array([probe.x or 0.0]), np.array([probe.side == "before"]), z, y)

    def picked(self, which: Ints | Flags) -> "ProbePoints":
        """Return some of the points."""
        z, y = (a if a is None else a[which] for a in (self.z, self.y))
        return ProbePoints(self.probe, self.x[which], self.before[which], z, y)

    def of(self, quantity: str) -> "ProbePoints":
        """Return another quantity of the same sections, or of the same support."""
        probe = self.probe.model_copy(update={"quantity": quantity, "part": None, "material": None})
        return ProbePoints(probe, self.x, self.before)

    @property
    def is_in_section(self) -> bool:
        """Whether the quantity follows from the strains of a member's section."""
        quantities = "stress", "strain", "curvature", "lateral_curvature"
        probe = self.probe
        return probe.member is not None and (probe.quantity in quantities or probe.part is not None)

    def read(self, reader: Reader, steps: Ints) -> Floats:
        """Return the recorded quantity, by step and point."""
        values = np.zeros((len(steps), len(self.x)))
        for side, chosen in (("before", self.before), ("after", ~self.before)):
            if chosen.any():
                some, probe = self.picked(chosen), self.probe.model_copy(update={"side": side})
                values[:, chosen] = reader.ask(probe, steps, some.x, some.z, some.y)
        return values


class _Readings(NamedTuple):
    """A quantity at each of some places, as a weighted sum of the displacements."""

    rows: SparseMatrix
    forces: PointLoads | None = None  # the weights of a section's force and moment
    motion: PointLoads | None = None  # the load whose work equals the quantity
    ground: int | None = None  # the fixed DOF of a reaction, which takes a load on it directly


class _UnitTension(TendonValues):
    def force_and_strain(self, x: Floats, piece: Ints, steps: Ints) -> tuple[Floats, Floats]:
        """Return a force of one, and no strain."""
        return np.ones((len(steps), len(x))), np.zeros((len(steps), len(x)))


def _unsupported(probe: Probe) -> InputError:
    return InputError(
        f"'{probe.quantity}' of a {'part' if probe.part else probe.owner} is not supported under "
        "traffic; choose a displacement, a section force, a reaction, a stress, a strain, a "
        "curvature, a slip, or a tendon's force or stress"
    )


def followed_by(records: Records, last: int, others: Records, step: int) -> Records:
    """Return the records up to step `last`, and then one step of `others` an instant later."""

    def joined(record: Any, other: Any, *keys: str) -> Any:
        arrays = {
            key: np.concatenate((getattr(record, key)[: last + 1], getattr(other, key)[[step]]))
            for key in keys
            if getattr(record, key).size
        }
        return replace(record, **arrays)

    of_members = "motion", "forces", "strains", "slips", "shear", "bedding"
    of_tendons = "slip", "force", "strain"
    steps = np.append(np.arange(last + 1), last)
    return replace(
        records,
        reactions=joined(records, others, "reactions").reactions,
        phase=records.phase[steps],
        factor=records.factor[steps],
        time=records.time[steps],
        members={n: joined(r, others.members[n], *of_members) for n, r in records.members.items()},
        tendons={n: joined(r, others.tendons[n], *of_tendons) for n, r in records.tendons.items()},
    )


def _until_an_instant_later(cut: Cut) -> Cut:
    """Return the cut at every step so far and the last one again, whose tangent has no creep."""
    last = int(cut.steps[0])
    records = followed_by(cut.records, last, cut.records, last)
    return Cut(cut.spec, records, cut.name, cut.x, cut.x > cut.middles, np.arange(last + 2))


def _fibre_weights(cut: Cut, probe: Probe, z: Floats, y: Floats | None) -> tuple[Floats, Ints]:
    """Return a fibre's strain or stress as weights of the section's strains, and its part."""
    values, weights, parts = FibreValues(cut), np.zeros((len(z), 3)), np.zeros(len(z), int)
    for fibres, inside in probed_groups(cut, probe, z, y):
        asides = 0 * fibres.heights if fibres.asides is None else fibres.asides
        levers = np.hstack((np.ones_like(asides), -fibres.heights, -asides))
        if probe.quantity == "stress":
            least = _LEAST_TANGENT * cut.spec.materials[fibres.material].initial_modulus
            levers *= np.maximum(values.response(fibres)[1][-1], least)
        weights[inside] = levers[inside] * cut.part_is_active(fibres.part)[-1]
        parts[inside] = fibres.part
    return weights[:, : 1 + cut.spec.space.planes], parts


def _section_weights(cut: Cut, places: ProbePoints) -> tuple[Floats, Floats]:
    """Return a quantity inside a section as weights of its forces, and of its slip's slope."""
    cut, spec, probe = _until_an_instant_later(cut), cut.spec, places.probe
    stiffness = FibreValues(cut).integrate(_LEAST_TANGENT, slice(-1, None))[1][:, 0]
    part: Ints | int = -1
    if places.z is not None:
        of_strains, part = _fibre_weights(cut, probe, places.z, places.y)
    elif probe.part is None:
        of_strains = np.eye(stiffness.shape[-1])[np.full(len(cut.x), _STRAINS[probe.quantity])]
    else:
        part, kind = spec.section_of(cut.name).number_of(probe.part), _STRAINS[probe.quantity]
        shapes = [section.parts[part] for section in spec.sections_at(cut.name, cut.x)]
        lever = np.zeros(1)
        if kind == 1:
            lever = np.array([shape.moments[1] for shape in shapes]) - cut.heights.centroid
        elif kind == 2:
            lever = np.array([shape.lateral_moments[0] for shape in shapes]) - cut.heights.middle
        of_strains = stiffness[part, :, kind] + lever[:, None] * stiffness[part, :, 0]
    flexibility = np.linalg.pinv(stiffness.sum(axis=0), rcond=1e-18, hermitian=True)
    of_forces = np.einsum("nij,nj->ni", flexibility, of_strains)
    of_slope, slipping = np.zeros(len(cut.x)), spec.slipping_part(cut.name)
    if slipping is not None:
        of_slope = (part == slipping) * of_strains[:, 0]
        of_slope -= (of_forces * stiffness[slipping, :, 0]).sum(axis=-1)
    units = np.tile(np.eye(spec.space.size)[:, None], (1, len(cut.x), 1))
    return np.einsum("fnk,nk->nf", cut.straining_forces(units), of_forces), of_slope


class TangentReader:
    """Answers probes under point loads, on the structure linearised about the end of a stage."""

    def __init__(
        self, stage: str, linear: LinearisedStructure, records: Records, step: int
    ) -> None:
        """`linear` is the structure at this `step` of the `records`."""
        self.stage, self.linear, self.records, self.step = stage, linear, records, step
        self.structure, self.mesh, self.frame = linear.structure, linear.mesh, linear.frame
        self.spec = linear.spec

    @classmethod
    def after(cls, solution: Solution, stage: str) -> "TangentReader":
        """Return the reader for the end of a stage."""
        if solution.stopped_in(stage):
            raise InputError(f"the analysis stopped in stage '{stage}', so nothing can follow it")
        step = int(solution.steps_of(stage)[-1])
        return cls(stage, solution.linearised_after(stage), solution.reader.records, step)

    def require_active(self, kind: str, name: str | None) -> None:
        """Raise `InputError` unless this member or support is active."""
        if name not in getattr(self.structure.active, f"{kind}s"):
            raise InputError(f"{kind} '{name}' does not stand after stage '{self.stage}'")

    def ask(
        self, places: ProbePoints, loads: PointLoads, nodal: SparseMatrix, middles: Floats
    ) -> Floats:
        """Return the quantity by load and place. One solution serves all loads, by reciprocity.

        `nodal` has the loads' `dof_rows`. Each load lies on the same side of any section as the
        share of its element in `middles`.
        """
        readings = self._readings(places)
        values: Floats = nodal @ self._per_nodal_load(readings)
        sections = readings.forces or readings.motion
        if sections is None:
            return values
        load, place = np.nonzero(loads.elements[:, None] == sections.elements)
        weights, inside = sections.picked(place), loads.picked(load)
        if len(load) and readings.motion:
            values[load, place] += work_between_ends(self.linear, weights, inside)
        elif len(load):
            at_start = self._at_start(weights)
            carried = (at_start * on_dofs(self.linear, inside)[:, : at_start.shape[1]]).sum(axis=1)
            passed = (weights.vectors * inside.about(weights.points)).sum(axis=(1, 2))
            values[load, place] += carried - (middles[load] < weights.shares) * passed
        return values

    def per_nodal_load(self, places: ProbePoints) -> Floats:
        """Return the quantity under a unit load on each DOF, by DOF and place."""
        return self._per_nodal_load(self._readings(places))

    def _per_nodal_load(self, readings: _Readings) -> Floats:
        per_load = self.linear.solve(readings.rows.toarray(), transposed=True).T
        if not np.isfinite(per_load).all():
            raise InputError(
                f"after stage '{self.stage}' the structure has no stiffness in some motion"
            )
        if readings.ground is not None:
            per_load[readings.ground] = -1.0
        return per_load

    def _readings(self, places: ProbePoints) -> _Readings:
        probe = places.probe
        if probe.support is not None:
            return self._of_support(probe)
        if probe.tendon is None:
            return self._of_member(places)
        if probe.quantity not in ("force", "stress"):
            raise _unsupported(probe)
        stations = TendonValues(self.spec, self.records, probe.tendon).stations
        piece = stations.locate(places.x, places.before)[0]
        rows = self._tension_rows(probe.tendon, places.x, piece)
        area = self.spec.tendons[probe.tendon].area
        return _Readings(rows / area if probe.quantity == "stress" else rows)

    def _of_support(self, probe: Probe) -> _Readings:
        self.require_active("support", probe.support)
        motion = self.spec.space.kept.index(list(QUANTITIES["support"]).index(probe.quantity))
        for restraint in self.frame.restraints:
            if (restraint.support, restraint.motion) == (probe.support, motion):
                return _Readings(self.linear.stiffness[[restraint.ground]], ground=restraint.ground)
        return _Readings(sparse.csr_array((1, self.mesh.size)))

    def _of_member(self, places: ProbePoints) -> _Readings:
        probe, spec = places.probe, self.spec
        name, quantity = probe.member or "", probe.quantity
        self.require_active("member", name)
        cut = Cut(spec, self.records, name, places.x, places.before, np.array([self.step]))
        elements = self.frame.elements[name].start + cut.element
        if quantity in MOTIONS:
            unit = np.tile(np.eye(6)[MOTIONS.index(quantity)].reshape(2, 3), (len(cut.x), 1, 1))
            points = cut.member.position(cut.x, *spec.offsets(name, cut.x, places.z, places.y))
            loads = PointLoads(elements, cut.share, points, unit)
            return _Readings(dof_rows(self.linear, loads, as_motion=True), motion=loads)
        slips = self.mesh.internal_dofs.dofs[elements, :SLIPS]
        if quantity == "slip":
            return _Readings(self.linear.rows(slips, slip_shapes(cut.share)))
        if quantity in FORCES | TOTALS and probe.part is None:
            unit = np.eye(spec.space.size)[list(FORCES).index(quantity.removesuffix("_total"))]
            weights = np.tile(unit, (len(cut.x), 1))
            return self._of_forces(cut, elements, weights, is_total=quantity in TOTALS)
        if quantity not in ("stress", "strain", *_STRAINS):
            raise _unsupported(probe)
        weights, of_slope = _section_weights(cut, places)
        readings = self._of_forces(cut, elements, weights)
        if cut.member.interface is None:
            return readings
        slopes = slip_slopes(cut.share) * (of_slope / cut.lengths)[:, None]
        return readings._replace(rows=readings.rows + self.linear.rows(slips, slopes))

    def _at_start(self, weights: PointLoads, shifts: Floats | float = 0.0) -> Floats:
        """Return the weights of the nodal forces on the elements' starts, which may be shifted."""
        starts = self.frame.nodes[self.frame.ends[weights.elements, 0]] + shifts
        of_force, of_moment = weights.vectors[:, 0], weights.vectors[:, 1]
        moved = np.stack((of_force + cross(of_moment, starts - weights.points), of_moment), axis=1)
        return on_node(self.linear, weights.elements, 0, moved)

    def _of_forces(
        self, cut: Cut, elements: Ints, weights: Floats, is_total: bool = False
    ) -> _Readings:
        """Read weighted sums of the section forces, by statics from the element's start.

        They are those of the section alone, or with `is_total` those across the whole cut.
        """
        if cut.member.foundation:
            raise InputError(
                f"member '{cut.name}' lies on a foundation, and its forces under traffic are not "
                "supported; use supports with 'springs', or apply the loads in a stage"
            )
        linear, structure, space = self.linear, self.structure, self.frame.space
        axes, resultants = cut.member.axes(cut.x), resultants_of(weights)
        points = cut.member.position(cut.x)
        drawn = PointLoads(elements, cut.share, points, out_of(axes[:, None], resultants))
        rows = sparse.csr_array((len(cut.x), self.mesh.size))
        if structure.can_buckle:  # the forces that are there already move and turn with the section
            shift, turn = np.moveaxis(cut.shift_and_turn()[0], 1, 0)
            axes = axes + swung(axes, turn[:, None], True)
            moved = drawn._replace(points=points + shift, vectors=out_of(axes[:, None], resultants))
            forces = out_of(axes[:, None], resultants_of(cut.forces_with_tendons()[0]))
            lever = cross(moved.vectors[:, 1], forces[:, 0])
            if is_total:
                forces = out_of(axes[:, None], resultants_of(total_forces(cut)[0]))
            of_shift = cross(moved.vectors[:, 1], forces[:, 0])
            turning = np.stack((of_shift, cross(moved.vectors, forces).sum(axis=1)), axis=1)
            rows += dof_rows(linear, drawn._replace(vectors=turning), as_motion=True)
            dofs = self.frame.dofs[elements, : space.size]
            rows -= linear.rows(dofs, on_node(linear, elements, 0, np.stack((lever, 0 * lever), 1)))
            at_start = self._at_start(moved, space.whole(structure.kinematics.moved[dofs])[:, 0])
        else:
            moved, at_start = drawn, self._at_start(drawn)

        def from_start(batch: Any, which: Ints, weights: Floats) -> SparseMatrix:
            values = np.einsum("ni,nij->nj", weights, batch.stiffness[which, : space.size])
            return linear.rows(batch.dofs[which], -values)

        rows += from_start(structure.beams.transformation, elements, at_start)
        for name, tendon in self.spec.tendons.items():
            if cut.name in tendon.member and tendon.is_external and is_total:
                rows += self._external_rows(name, cut, moved)
            elif cut.name in tendon.member and not tendon.is_external:
                values = _UnitTension(self.spec, self.records, name)
                start = values.route.starts[cut.name]
                piece = values.stations.locate(start + cut.middles, before=False)[0]
                inside = self.mesh.tendons[name].hosts[piece] == elements
                pieces = self.mesh.pieces[name].start + piece
                rows += from_start(structure.transformations[1], pieces, at_start * inside[:, None])
                if is_total:
                    continue
                primary = (values.primary_forces(cut)[0] * weights).sum(axis=-1)
                rows += sparse.diags_array(primary) @ self._tension_rows(name, start + cut.x, piece)
        return _Readings(rows, forces=drawn)

    def _external_rows(self, name: str, cut: Cut, weights: PointLoads) -> SparseMatrix:
        """Return the change of an external tendon's pull across sections that stay in place.

        Its tension changes, and with large geometry its line moves with the deviators.
        """
        route, stations = self.spec.routes[name], self.mesh.tendons[name].stations
        middles = route.starts[cut.name] + cut.middles
        is_cut = (stations[0] < middles) & (middles < stations[-1])
        piece = np.searchsorted(stations[1:-1], middles)
        corners, holders = self._deviators(name)
        start, run = corners[piece], np.diff(corners, axis=0)[piece]
        length = size_of(run)[:, None]
        direction = run / length
        of_force, of_moment = np.moveaxis(weights.vectors * is_cut[:, None, None], 1, 0)
        of_pull = of_force + cross(of_moment, start - weights.points)
        of_tension = dot(of_pull, direction)
        rows = sparse.diags_array(of_tension) @ self._tension_rows(name, middles, piece)
        if not self.structure.can_buckle:
            return rows
        tension = self.records.tendons[name].force[self.step, piece, 1, None]
        of_end = tension * (of_pull - of_tension[:, None] * direction) / length
        of_start = tension * cross(direction, of_moment) - of_end
        for corner, of_shift in ((piece, of_start), (piece + 1, of_end)):
            loads = holders.picked(corner)._replace(vectors=np.stack((of_shift, 0 * of_shift), 1))
            rows += dof_rows(self.linear, loads, as_motion=True)
        return rows

    def _deviators(self, name: str) -> tuple[Floats, PointLoads]:
        """Return an external tendon's points as displaced, and as drawn in their sections."""
        route, steps = self.spec.routes[name], np.array([self.step])
        corners = route.corners.copy()
        elements, shares = np.zeros(len(corners), int), np.zeros(len(corners))
        for number, station in enumerate(self.mesh.tendons[name].stations):
            member, x = route.locate(station)
            cut = Cut(self.spec, self.records, member, np.array([x]), False, steps)
            elements[number] = self.frame.elements[member].start + cut.element[0]
            shares[number] = cut.share[0]
            if self.structure.can_buckle:
                corners[number] += cut.carried(corners[number] - cut.member.position(cut.x))[0, 0]
        return corners, PointLoads(elements, shares, route.corners, np.zeros((len(corners), 2, 3)))

    def _tension_rows(self, name: str, x: Floats, piece: Ints) -> SparseMatrix:
        layout, spec = self.mesh.tendons[name], self.spec
        pieces = self.mesh.pieces[name].start + piece
        weights = np.eye(3)[np.ones(len(x), int)]
        if self.structure.tendon_states[name] == BONDED:
            share = (x - layout.stations[piece]) / np.diff(layout.stations)[piece]
            hosts = layout.hosts[piece]
            smooth = np.array([*map(spec.is_linear, spec.members)])[self.frame.member_of[hosts]]
            reach = self.mesh.internal_dofs.interpolation.reach[hosts]
            weights = interpolation(share, reach, smooth)
            if spec.tendons[name].type == "pretensioned" and spec.tendons[name].transfer_length:
                weights = weights * spec.routes[name].grip(x)[:, None]
        values = np.einsum("pg,pgd->pd", weights, self.linear.tension_gradients[pieces])
        return self.linear.rows(self.structure.transformations[1].dofs[pieces], values)
