"""A tendon's force, strain, slip and place at any x, and its action on the sections it passes."""

import numpy as np

from ...core.kernel import Floats, Ints
from ...core.rotations import cross, into
from ...elements.quadrature import interpolation
from ..analysis.records import BONDED, Records
from ..mesh.stations import Stations
from ..mesh.tendon_layout import force_ratios
from ..model.route import heading
from ..model.spec import Spec
from .cut import Cut, as_section_forces


def _crossing(point: Floats, direction: Floats) -> Floats:
    """Where a line meets the section in whose axes it is given."""
    return np.asarray(point - direction * (point[..., :1] / direction[..., :1]))


class TendonValues:
    """The recorded state of one tendon, in internal units. Its x runs along its members."""

    def __init__(self, spec: Spec, records: Records, name: str) -> None:
        self._spec, self._records = spec, records
        self._record = records.tendons[name]
        self.route, self._tendon = spec.routes[name], spec.tendons[name]
        self._material = spec.materials[self._tendon.material]
        merged = [start + records.members[m].merged for m, start in self.route.starts.items()]
        nearby = np.empty(0) if self._tendon.is_external else np.concatenate(merged)
        self.stations = Stations(self._record.stations, nearby)

    def force_and_strain(self, x: Floats, piece: Ints, steps: Ints) -> tuple[Floats, Floats]:
        """Return the force and the strain, by step and point. `piece` is the one at each x."""
        return self._history(x, piece, steps, needs_force=True)

    def strain(self, x: Floats, piece: Ints, steps: Ints) -> Floats:
        """Return the strain alone, for which the material's law is not run."""
        return self._history(x, piece, steps, needs_force=False)[1]

    def _history(
        self, x: Floats, piece: Ints, steps: Ints, needs_force: bool
    ) -> tuple[Floats, Floats]:
        record, stations, members = self._record, self.stations.x, self.route.starts
        bonded = record.state[self._records.phase] == BONDED
        if not bonded[steps].any():
            return self._sliding(x, piece, steps)
        force, strain = self._sliding(x, piece, np.arange(len(bonded)))
        share = (x - stations[piece]) / np.diff(stations)[piece]
        middles = (stations[piece] + stations[piece + 1]) / 2
        host = np.searchsorted(list(members.values()), middles) - 1
        rules = np.array([(self._spec.reach_of(m), self._spec.is_linear(m)) for m in members])
        weights = interpolation(share, *rules[host].T)
        strain[bonded] = np.einsum("spg,pg->sp", record.strain[bonded][:, piece], weights)
        if needs_force:
            force[bonded] = self._tendon.area * self._material.response(strain)[0][bonded]
        if self._tendon.type != "pretensioned":
            return force[steps], strain[steps]
        # Where bond starts abruptly, the middle of the piece tells on which side x lies.
        grip = self.route.grip(x if self._tendon.transfer_length else middles)
        return grip * force[steps], grip * strain[steps]

    def _sliding(self, x: Floats, piece: Ints, steps: Ints) -> tuple[Floats, Floats]:
        tensions = self._record.force[steps, :, 1]
        force = tensions[:, piece] * force_ratios(self.route, self.stations.x, tensions, piece, x)
        gained = (force - tensions[:, piece]) / (self._material.initial_modulus * self._tendon.area)
        return force, np.where(force > 0, self._record.strain[steps][:, piece, 1] + gained, 0.0)

    def slip(self, x: Floats, steps: Ints) -> Floats:
        """Return how far it has slid along its duct, by step and point."""
        return np.array([np.interp(x, self.stations.x, row) for row in self._record.slip[steps]])

    def eccentricity(self, x: float, steps: Ints) -> Floats:
        """Return how far below the axis it lies, measured in the rotated section, by step."""
        route = self.route
        if not self._tendon.is_external:
            return np.full(len(steps), -float(route.profile.height(x)))
        piece = int(self.stations.locate(np.array([x]), before=False)[0][0])
        ends = piece, piece + 1
        start, end = (self._carried(route.stations[k], route.corners[k], steps) for k in ends)
        name, along = route.locate(x)
        member = route.members[name]
        points = member.position(along) + np.vstack((np.zeros(3), member.axes(along)))
        axis, *tips = (self._carried(x, point, steps) for point in points)
        axes = np.stack(tips, axis=1) - axis[:, None]
        return -_crossing(into(axes, start - axis), into(axes, end - start))[..., 2]

    def _carried(self, x: float, point: Floats, steps: Ints) -> Floats:
        """Return the displaced place of a point that moves with the section at x."""
        if self._spec.geometry == "small":
            return np.tile(point, (len(steps), 1))
        name, along = self.route.locate(x)
        cut = Cut(self._spec, self._records, name, np.array([along]), False, steps)
        return np.asarray(point + cut.carried(point - cut.member.position(along))[:, 0])

    def primary_forces(self, cut: Cut) -> Floats:
        """Return the section forces that it puts on these sections, in the undeformed structure."""
        route, member, start = self.route, cut.member, self.route.starts[cut.name]
        x, middles = start + cut.x, start + cut.middles
        present = (self.stations.x[0] < middles) & (middles < self.stations.x[-1])
        piece = self.stations.locate(middles, before=False)[0]
        if self._tendon.is_external:
            axes = member.axes(cut.x)
            pull = into(axes, route.direction(middles))
            arm = into(axes, route.corners[piece] - member.position(cut.x))
        else:
            pull = heading(route.slopes(x + 1e-7 * (middles - x)))
            arm = np.column_stack((0 * x, route.offsets(x)[:, ::-1]))
        unit = cut.flattened(as_section_forces(-np.stack((pull, cross(arm, pull)), axis=1)))
        force = self.force_and_strain(x, piece, cut.steps)[0] * present
        return np.asarray(force[..., None] * unit)

    def drawing_points(self) -> tuple[Floats, Ints]:
        """Return the x and the piece of the ends and middles of the pieces, so that jumps show."""
        stations = self.stations.x
        x = np.column_stack((stations[:-1], (stations[:-1] + stations[1:]) / 2, stations[1:]))
        return x.ravel(), np.repeat(np.arange(len(x)), 3)


def primary_forces(cut: Cut, with_external: bool) -> Floats:
    """Return the sum of the primary section forces of the tendons that pass these sections."""
    total = np.zeros((len(cut.steps), len(cut.x), cut.spec.space.size))
    for name, tendon in cut.spec.tendons.items():
        if cut.name in tendon.member and (with_external or not tendon.is_external):
            total += TendonValues(cut.spec, cut.records, name).primary_forces(cut)
    return total


def section_forces(cut: Cut) -> Floats:
    """Return the section forces of the concrete, steel shapes and bars, without the tendons."""
    return cut.forces_with_tendons() + primary_forces(cut, with_external=False)
