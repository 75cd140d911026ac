"""Answering a probe from the records, in internal units, by step and then by point."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...core.kernel import Floats, Ints
from ..analysis.records import Records
from ..mesh.fibres import Fibres
from ..model.checks.probes import each_point, probed_fibres
from ..model.probe import FORCES, QUANTITIES, Probe
from ..model.space import MOTIONS
from ..model.spec import Spec
from ..model.timeline import INTERFACE
from .cut import Cut
from .fibre_values import FibreValues, since_birth
from .joint_values import joint_opening, joint_slide
from .part_forces import part_force
from .prestressed_frame import PrestressedFrame
from .tendon_values import TendonValues, primary_forces, section_forces

_CURVATURES = {"curvature": 1, "lateral_curvature": 2}  # among a section's strains


def needs_history(spec: Spec, probe: Probe) -> bool:
    """Whether the answer at one step depends on the steps before it."""
    bonded = any(tendon.type in ("bonded", "pretensioned") for tendon in spec.tendons.values())
    return bonded or probe.quantity not in (*MOTIONS, *FORCES, "Rz") or probe.part is not None


class Reader:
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
        """`x`, `z` and `y`, of equal length, ask for many points in place of the probe's one."""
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
            return self._of_tendon(
                probe, TendonValues(self.spec, self.records, probe.tendon), steps, x
            )
        if probe.quantity in ("stress", "strain", *_CURVATURES):
            return np.asarray(self._on_strained_side(probe, x, z, y)[steps])
        if probe.quantity in ("precamber", "slip"):
            return np.asarray(self._since_built(probe, self._cut(probe, x, None))[steps])
        if probe.quantity in ("opening", "sliding"):
            cut = self._cut(probe, x + self.spec.members[probe.member or ""].tolerance, None)
            return np.asarray(
                (joint_opening if probe.quantity == "opening" else joint_slide)(cut)[steps]
            )
        if probe.part is not None:
            cut = self._cut(probe, x, probe.side)
            return np.asarray(part_force(cut, probe.part, probe.quantity)[steps])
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
        return (self._prestress(cut, share) if share else section_forces(cut))[
            ..., list(FORCES).index(force)
        ]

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

    def _of_tendon(self, probe: Probe, values: TendonValues, steps: Ints, x: Floats) -> Floats:
        x = np.clip(x, values.route.profile.start, values.route.profile.end)
        if probe.quantity == "slip":
            return values.slip(x, steps)
        if probe.quantity == "eccentricity":
            return np.column_stack([values.eccentricity(one, steps) for one in x])
        piece = values.stations.locate(x, probe.side == "before")[0]
        force, strain = values.force_and_strain(x, piece, steps)
        return {"force": force, "stress": force / values.route.tendon.area}.get(
            probe.quantity, strain
        )

    def _since_built(self, probe: Probe, cut: Cut) -> Floats:
        """Precamber undoes the deflection since a member or part was built. Slip counts from when
        its part was built, and afresh from when that was connected."""
        if probe.quantity == "precamber":
            section = self.spec.section_of(cut.name)
            stands = cut.part_is_active(section.number_of(probe.part)) if probe.part else cut.stands
            return -since_birth(cut.shift_and_turn()[..., 0, 2], stands)
        stands = cut.part_is_active(self.spec.slipping_part(cut.name) or 0)
        connected = stands & cut.part_is_active(INTERFACE)
        return (
            since_birth(cut.slip(), connected)
            + since_birth(cut.slip(), stands) * ~connected[:, None]
        )

    def _on_strained_side(
        self, probe: Probe, x: Floats, z: Floats | None, y: Floats | None
    ) -> Floats:
        """Strain jumps at a node. With no `side` asked for, the more strained one counts."""
        sides = [probe.side] if probe.side else ["before", "after"]
        (strain, value), *other = (
            self._in_section(probe, self._cut(probe, x, s), z, y) for s in sides
        )
        return (
            np.where(np.abs(other[0][0]) > np.abs(strain), other[0][1], value) if other else value
        )

    def _in_section(
        self, probe: Probe, cut: Cut, z: Floats | None, y: Floats | None
    ) -> tuple[Floats, Floats]:
        """The strain, and the value asked for."""
        values = FibreValues(cut)
        if z is None:
            curvature = since_birth(values.strains[..., _CURVATURES[probe.quantity]], cut.stands)
            return curvature, curvature
        strain, stress = np.zeros((2, len(cut.steps), len(z)))
        heights = ((z - cut.levels.centroid) * (cut.levels.top > 0))[:, None]
        asides = None if y is None else (y - cut.levels.middle)[:, None]
        owners = [
            probed_fibres(self.spec, one)[0] for one in each_point(self.spec, probe, cut.x, z, y)
        ]
        for owner in dict.fromkeys(owners):
            fibres = Fibres(*owner, heights, np.ones(1), None, None, asides)
            own = np.array([each == owner for each in owners])
            strain[:, own] = values.strain(fibres)[:, own, 0]
            if probe.quantity == "stress":
                stress[:, own] = values.response(fibres)[0][:, own, 0]
        return strain, stress if probe.quantity == "stress" else strain


def read_last_step(spec: Spec, probe: Probe, records: Callable[[bool], Records]) -> float:
    """A probe's value, in internal units. `records(True)` has the earlier steps too."""
    reader = Reader(spec, records(needs_history(spec, probe)))
    return float(reader.ask(probe, np.array([-1]))[0, 0])
