"""Answering a probe from the records, in internal units, by step and then by point."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...core.kernel import Floats, Ints
from ..analysis.records import Records
from ..model.probe import FORCES, QUANTITIES, TOTALS, Probe
from ..model.space import MOTIONS
from ..model.spec import Spec
from ..model.timeline import INTERFACE
from . import fibre_values
from .cut import Cut
from .fibre_values import FibreValues, since_birth
from .prestressed_frame import PrestressedFrame
from .tendon_values import TendonValues, primary_forces, section_forces
from .totals import total_forces

_CURVATURES = {"curvature": 1, "lateral_curvature": 2}  # among a section's strains


def needs_history(spec: Spec, probe: Probe) -> bool:
    """Return whether the answer at one step depends on the steps before it."""
    if probe.quantity in TOTALS:
        return False
    bonded = any(tendon.type in ("bonded", "pretensioned") for tendon in spec.tendons.values())
    return bonded or probe.quantity not in (*MOTIONS, *FORCES, "Rz") or probe.part is not None


class Reader:
    """Reads quantities from the records of a run."""

    def __init__(self, spec: Spec, records: Records) -> None:
        self.spec, self.records = spec, records

    def ask(
        self,
        probe: Probe,
        steps: Ints,
        x: Floats | None = None,
        z: Floats | None = None,
        y: Floats | None = None,
    ) -> Floats:
        """Return a probe's value by step and point.

        `x`, `z` and `y`, of equal length, ask for many points in place of the probe's one.
        """
        steps = steps % len(self.records.phase)  # −1 is the last
        if probe.support is not None:
            support = list(self.spec.supports).index(probe.support)
            motion = self.spec.space.kept.index(list(QUANTITIES["support"]).index(probe.quantity))
            return np.asarray(self.records.reactions[steps, support, motion, None])
        x = np.array([probe.x]) if x is None else x
        z, y = (
            np.full(len(x), one) if many is None and one is not None else many
            for many, one in ((z, probe.z), (y, probe.y))
        )
        if probe.tendon is not None:
            return self._of_tendon(probe, probe.tendon, steps, x)
        if probe.quantity in ("stress", "strain", *_CURVATURES):
            return np.asarray(self._on_strained_side(probe, x, z, y)[steps])
        if probe.quantity in ("precamber", "slip"):
            return np.asarray(self._since_built(probe, self._cut(probe, x, None))[steps])
        if probe.quantity in ("opening", "sliding"):
            cut = self._cut(probe, x + self.spec.members[probe.member or ""].tolerance, None)
            read = {"opening": fibre_values.joint_opening, "sliding": fibre_values.joint_slide}
            return np.asarray(read[probe.quantity](cut)[steps])
        if probe.part is not None:
            cut = self._cut(probe, x, probe.side)
            return np.asarray(fibre_values.part_force(cut, probe.part, probe.quantity)[steps])
        cut = self._cut(probe, x, probe.side, steps)
        if probe.quantity in MOTIONS:
            kind, axis = divmod(MOTIONS.index(probe.quantity), 3)
            if z is None and y is None:
                return cut.shift_and_turn()[..., kind, axis]
            off_axis = cut.member.position(cut.x, *self.spec.offsets(cut.name, cut.x, z, y))
            return cut.carried(off_axis - cut.member.position(cut.x))[..., axis]
        if probe.quantity == "pressure":
            return cut.pressure()
        force, _, share = probe.quantity.partition("_")
        if share == "total":
            forces = total_forces(cut)
        else:
            forces = self._prestress(cut, share) if share else section_forces(cut)
        return forces[..., list(FORCES).index(force)]

    def _cut(self, probe: Probe, x: Floats, side: str | None, steps: Ints | None = None) -> Cut:
        assert probe.member is not None
        steps = np.arange(len(self.records.phase)) if steps is None else steps
        return Cut(self.spec, self.records, probe.member, x, side == "before", steps)

    @cached_property
    def _prestressed_frame(self) -> PrestressedFrame:
        return PrestressedFrame(self.spec, self.records)

    def _prestress(self, cut: Cut, share: str) -> Floats:
        primary = primary_forces(cut, with_external=True)
        if share == "primary" or not self.spec.tendons:
            return primary
        total = cut.unloaded_forces(self._prestressed_frame.basic_forces(cut.name, cut.steps))
        total += primary_forces(cut, with_external=False)
        return total - primary if share == "secondary" else total

    def _of_tendon(self, probe: Probe, name: str, steps: Ints, x: Floats) -> Floats:
        values = TendonValues(self.spec, self.records, name)
        x = np.clip(x, values.route.profile.start, values.route.profile.end)
        if probe.quantity == "slip":
            return values.slip(x, steps)
        if probe.quantity == "eccentricity":
            return np.column_stack([values.eccentricity(one, steps) for one in x])
        piece = values.stations.locate(x, probe.side == "before")[0]
        if probe.quantity == "strain":
            return values.strain(x, piece, steps)
        force = values.force_and_strain(x, piece, steps)[0]
        return force / values.route.tendon.area if probe.quantity == "stress" else force

    def _since_built(self, probe: Probe, cut: Cut) -> Floats:
        """Precamber undoes the deflection since a member or part was built. Slip counts from when
        its part was built, and afresh from when that was connected."""
        if probe.quantity == "precamber":
            section = self.spec.section_of(cut.name)
            active = (
                cut.part_is_active(section.number_of(probe.part)) if probe.part else cut.is_active
            )
            return -since_birth(cut.shift_and_turn()[..., 0, 2], active)
        active = cut.part_is_active(self.spec.slipping_part(cut.name) or 0)
        connected = active & cut.part_is_active(INTERFACE)
        slip = cut.slip()
        return np.where(connected[:, None], since_birth(slip, connected), since_birth(slip, active))

    def _on_strained_side(
        self, probe: Probe, x: Floats, z: Floats | None, y: Floats | None
    ) -> Floats:
        """Strain jumps at a node. With no `side` asked for, the more strained one counts."""
        sides = [probe.side] if probe.side else ["before", "after"]
        (strain, value), *other = (_in_section(probe, self._cut(probe, x, s), z, y) for s in sides)
        for other_strain, other_value in other:
            value = np.where(np.abs(other_strain) > np.abs(strain), other_value, value)
        return value


def _in_section(
    probe: Probe, cut: Cut, z: Floats | None, y: Floats | None
) -> tuple[Floats, Floats]:
    """Return the strain, and the value asked for."""
    values = FibreValues(cut)
    if z is None:
        curvature = since_birth(values.strains[..., _CURVATURES[probe.quantity]], cut.is_active)
        return curvature, curvature
    strain, stress = np.zeros((2, len(cut.steps), len(z)))
    for fibres, inside in fibre_values.probed_groups(cut, probe, z, y):
        strain[:, inside] = values.strain(fibres)[:, inside, 0]
        if probe.quantity == "stress":
            stress[:, inside] = values.response(fibres)[0][:, inside, 0]
    return strain, stress if probe.quantity == "stress" else strain


def read_last_step(spec: Spec, probe: Probe, records: Callable[[bool], Records]) -> float:
    """Return a probe's value, in internal units. `records(True)` has the earlier steps too."""
    reader = Reader(spec, records(needs_history(spec, probe)))
    return float(reader.ask(probe, np.array([-1]))[0, 0])
