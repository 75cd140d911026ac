"""The structure as the solvers see it: batches of elements under one phase of loading."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ...core.kernel import Call, Flags, Floats
from ...elements.eccentric_loads import COUPLE, EccentricLoads
from ...elements.joint_shear import clamped_shear
from ...elements.kinematics import Kinematics
from ...elements.law_springs import LawSprings
from ...elements.limit_states import JOINT_SLIDING, STEP_RATIO
from ...elements.tendon_pieces import TendonPieces
from ...materials.fibre_loop import (
    COMMIT,
    SHARE,
    trial,
)
from ...solvers.equations import Batch, Equations
from ..mesh.mesh import Mesh
from ..mesh.section_laws import localising_limit_states
from ..model.timeline import NOTHING, ActiveSet
from .batches import make_beams, make_contacts, make_joints, make_pieces, make_springs
from .creep_integrator import CreepIntegrator
from .loading import Loading
from .partitions import in_partitions, make_partitions
from .patches import Patches
from .records import UNSTRESSED, line_forces
from .softening import leading_strains, softening_places

_FITTING_TURN = 0.05  # radians in one step
_NEARLY = 0.95
_NUDGE = 1e-4  # of the load factor, to find how warmth changes the forces


class Structure:
    def __init__(self, mesh: Mesh, eccentric: Flags, linear: bool = False) -> None:
        """At first nothing stands. `swinging` says which rows of a loading's `levers` will ever
        be used. `linear` takes materials as elastic and displacements as small."""
        self.mesh, self.active = mesh, NOTHING
        self.can_buckle = large = mesh.spec.geometry == "large" and not linear
        self.displacement = np.zeros(mesh.size)
        self.patches = Patches(mesh, linear)
        self.creep, sections = CreepIntegrator(mesh.spec, self.patches), self.patches.sections
        frame = mesh.frame
        self.kinematics = kinematics = Kinematics(
            self.displacement, frame.rotations, large, frame.turned
        )
        self.beams = make_beams(mesh, sections, kinematics)
        self.pieces = make_pieces(mesh, sections, kinematics)
        self.contacts = make_contacts(mesh, self.pieces)
        self.joints = make_joints(mesh, self.beams.transformation, linear)
        if self.joints:
            self.beams.resisting.insert(-1, self.joints.resist)
        self._eccentric, self._eccentric_nodes = None, eccentric.any(axis=1) & large
        self._growing_eccentric: EccentricLoads | None = None
        if self._eccentric_nodes.any():
            self._eccentric = EccentricLoads(
                frame.rotations[self._eccentric_nodes], kinematics.moved, kinematics.nodal_rotations
            )
            self._eccentric.symmetric = not eccentric[:, COUPLE].any()
        springs = make_springs(mesh, sections, kinematics, self.displacement)
        strained = [batch for batch in (self.beams, self.pieces, *springs) if batch]
        others = [batch for batch in (self.contacts, self._eccentric) if batch]
        batches: list[Batch] = [
            b if isinstance(b, LawSprings) else b.transformation for b in strained
        ]
        batches += others
        self.batches = batches
        self.transformations = [b.transformation for b in strained if not isinstance(b, LawSprings)]
        self.equations = Equations(batches, self.displacement, mesh.order, mesh.weights)
        self.equations.fixed[:] = True
        straining = [call for batch in strained[1:] for call in batch.straining]
        after_beams: list[Call] = [
            *(call for batch in strained[1:] for call in batch.resisting),
            *(batch.resist for batch in others),
            *(frame.turned.turning(b.dofs, b.force, b.stiffness) for b in batches if frame.turned),
            *self.equations.assembling,
        ]
        self._resisting = [*self.beams.resisting, *after_beams]
        partitions = make_partitions(mesh, sections, self.beams.straining, self.beams.resisting)
        self._calls = {
            falls: [
                *(*kinematics.following, *straining, sections.clearing(falls)),
                *in_partitions([partition.responding(trial(falls)) for partition in partitions]),
                *after_beams,
            ]
            for falls in (True, False)
        }
        self._committing = in_partitions(
            [partition.determining_state(COMMIT) for partition in partitions]
        )
        # The edge between stick and slip can pass only one contact in each iteration.
        self.most_iterations = 25 + (len(self.contacts.pieces) if self.contacts else 0)
        self.localising = localising_limit_states(mesh.spec)
        self.cracks = any(
            0 < law.limits().cracking < np.inf for law in mesh.spec.materials.values()
        )
        self.only_jumps = self.cracks and not self.localising
        self.applied = self._rate = Loading.none(mesh)
        self.tendon_states = dict.fromkeys(mesh.tendons, UNSTRESSED)
        self._listeners: list[Callable[[float], None]] = []
        self._scaled: list[tuple[Floats, Floats, Floats]] = []
        self._imposes = False
        self._softening = True

    def stand(self, active: ActiveSet) -> None:
        """Let these parts and supports act from now on, the new ones free of stress."""
        mesh, held = self.mesh, self.equations.fixed
        tendon_slips = [slip for layout in mesh.tendons.values() for slip in layout.slips]
        sliding = held[tendon_slips]
        held[:] = mesh.fixed_in(active)
        held[tendon_slips], self.active = sliding, active
        self.creep.note_births(active)
        self.update_patches()
        if self.joints:  # until it acts, a joint slides freely
            self.joints.commit()
            self.joints.acts[:] = mesh.frame.acting_elements(active)[self.joints.elements]
            self.evaluate(0.0)

    def update_patches(self) -> None:
        """After a change of what stands, or of a tendon's state."""
        self.evaluate(0.0)
        self.patches.let_act(self.active, self.tendon_states)
        self.evaluate(0.0)

    @contextmanager
    def reporting_to(self, listener: Callable[[float], None]) -> Iterator[None]:
        """Tell of each commit meanwhile. Afterwards no cycle of references holds the arrays."""
        self._listeners.insert(0, listener)  # the latest is told first
        try:
            yield
        finally:
            self._listeners.remove(listener)

    def begin(self, rate: Loading) -> None:
        """Start a phase in which these loads grow with the load factor."""
        equations, self._rate = self.equations, rate
        equations.load[:], equations.load_rate[:] = self.applied.nodal, rate.nodal
        equations.imposed_rate[:] = rate.imposed
        self._imposes = bool(rate.imposed.any())
        self._scaled, self._growing_eccentric = [], None
        if self.creep.matters:  # what the last step's creep left over is no part of the next stride
            self.evaluate(0.0)
            self.measure()
            self.patches.extreme_fibres.commit()
        if rate.warms:
            free = self.patches.settings[:, :SHARE]
            self._scaled.append((free, free.copy(), self.patches.thermal_strains(rate)))
        if self.joints and rate.spread[at := self.joints.elements].any():
            place = (
                *(each[at] for each in self.mesh.frame.lines[:2]),
                self.mesh.internal_dofs.interpolation.joints[at],
            )
            planes = self.mesh.frame.space.planes
            start, gain = (
                clamped_shear(line_forces(own.spread[at]), *place)[:, :planes]
                for own in (self.applied, rate)
            )
            self._scaled.append((self.joints.loaded, start, gain))
        if self._eccentric and rate.levers.any():
            levers = self._eccentric.levers
            self._scaled.append((levers, levers.copy(), rate.levers[self._eccentric_nodes]))
            moved, nodal_rotations = self.kinematics.moved, self.kinematics.nodal_rotations
            self._growing_eccentric = EccentricLoads(self._eccentric.dofs, moved, nodal_rotations)
            self._growing_eccentric.levers[:] = rate.levers[self._eccentric_nodes]

    def finish(self, factor: float) -> None:
        """Leave the phase's loads on at this factor."""
        self.applied = self.applied.plus(self._rate, factor)
        self.equations.load[:], self.equations.load_rate[:] = self.applied.nodal, 0.0
        self._scaled, self._growing_eccentric = [], None

    def evaluate(self, factor: float, softening: bool = True) -> float:
        for values, start, rate in self._scaled:
            values[...] = start + factor * rate
        for call in self._calls[softening]:
            call()
        self._softening = softening
        error: float = self.equations.balance(factor)
        return error

    def residual_rate(self, factor: float) -> Floats:
        equations = self.equations
        rate = equations.load_rate
        if (swing := self._growing_eccentric) and len(self._scaled) == 1:
            # Only loads on arms grow, and their rate needs no pass over the fibres.
            swing.resist()
            change = np.zeros_like(rate)
            change[swing.dofs] = swing.force
            if self.kinematics.turned:
                self.kinematics.turned.to_own_axes(change)
            rate = rate - change
        elif self._scaled:
            before, nudge = equations.internal.copy(), _NUDGE * max(1.0, abs(factor))
            self.evaluate(factor + nudge, self._softening)
            rate = rate - (equations.internal - before) / nudge
            self.evaluate(factor, self._softening)
        return rate - equations.times(equations.imposed_rate) if self._imposes else rate

    def measure(self) -> list[float]:
        self.patches.extreme_fibres.read()
        if self.joints:
            self.patches.extreme_fibres.ratios[JOINT_SLIDING] = self.joints.ratios.max()
        levels: list[float] = self.patches.extreme_fibres.ratios.tolist()
        return levels

    def step_ratio(self, motion: Floats) -> float:
        step_ratio = float(self.patches.extreme_fibres.ratios[STEP_RATIO])
        if not self.can_buckle:
            return step_ratio
        return max(step_ratio, self.mesh.frame.greatest_turn(motion) / _FITTING_TURN)

    def localises(self) -> bool:
        return any(self.patches.extreme_fibres.ratios[level] > _NEARLY for level in self.localising)

    def softening_places(self) -> int:
        return softening_places(self.mesh, self.patches.sections.response)

    def critical_strains(self, motion: Floats) -> list[Floats]:
        self.measure()
        return leading_strains(self.patches, self._nodal_forces, motion)

    def _nodal_forces(self) -> Floats:
        """From the sections' response as it stands."""
        for call in self._resisting:
            call()
        return self.equations.internal.copy()

    def commit(self, factor: float) -> None:
        if self.pieces and self.pieces.slack.any():
            self._commit_taut_fibres(self.pieces)
        else:
            for call in self._committing:
                call()
        self.patches.extreme_fibres.commit()
        if self.creep.matters:
            self.creep.commit()
        if self.contacts:
            self.contacts.commit()
        if self.joints:
            self.joints.commit()
        if self.kinematics.nodal_rotations:
            self.kinematics.nodal_rotations.commit()
        self.equations.commit()
        for listener in self._listeners:
            listener(factor)

    def settle(self) -> None:
        """Commit the state at the start of a phase, as a step of its own."""
        self.evaluate(0.0)
        self.measure()
        self.commit(0.0)

    def _commit_taut_fibres(self, pieces: TendonPieces) -> None:
        """A slack tendon bows; its steel is not shortened, and must not yield in compression."""
        shares = self.patches.settings[:, SHARE]
        kept = shares.copy()
        for name, own in self.patches.of_tendon.items():
            shares[own] *= ~np.repeat(pieces.slack[self.mesh.pieces[name]], 3)
        self.patches.sections.commit()
        shares[:] = kept

    def memory(self) -> list[Floats]:
        """Every array in which a phase leaves its mark; `snapshot.py` adds those of a stage."""
        own = [self.displacement, self.equations.scales, self.patches.settings]
        own += [
            self.patches.extreme_fibres.readings,
            *self.patches.sections.states,
            *self.creep.memory(),
        ]
        own += [self._eccentric.levers] if self._eccentric else []
        own += [self.joints.state] if self.joints else []
        own += [self.kinematics.nodal_rotations.settled] if self.kinematics.nodal_rotations else []
        return own + ([self.contacts.settled_slip] if self.contacts else [])
