"""The structure as the solvers see it: families of elements under one phase of loading."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ...core.kernel import Call, Flags, Floats
from ...elements.kinematics import Kinematics, Transformation
from ...elements.limit_states import STEP_RATIO
from ...materials.fibre_loop import COMMIT, SHARE, trial
from ...solvers.equations import Equations
from ..mesh.mesh import Mesh
from ..mesh.section_laws import localising_limit_states
from ..model.timeline import NOTHING, ActiveSet
from .bond import bond_of
from .creep_integrator import CreepIntegrator
from .end_cracks import EndCracks
from .families import (
    Beams,
    ElementFamily,
    ElementLoad,
    Joints,
    Levers,
    Pieces,
    Springs,
    contacts_of,
)
from .loading import Loading
from .partitions import in_partitions, make_partitions
from .patches import Patches
from .records import UNSTRESSED

_MOST_ITERATIONS = 25
_ROTATION_PER_STEP = 0.05  # radians
_PERTURBATION = 1e-4  # of the load factor, to find how element loads change the forces
_Family = TypeVar("_Family", bound=ElementFamily | None)


class Structure:
    """The elements, fibres and equations of a mesh, in their trial and committed states.

    It is the solvers' `System`. `on_commit`, if set, is called with each committed load factor.
    """

    def __init__(self, mesh: Mesh, eccentric: Flags, linear: bool = False) -> None:
        """Make a structure in which nothing is active yet.

        Args:
            mesh: The nodes, DOFs and fibres.
            eccentric: Which rows of a loading's `levers` will ever be used.
            linear: Whether to take materials as elastic and displacements as small.
        """
        self.mesh = mesh
        self.active = NOTHING
        self.can_buckle = large = mesh.spec.geometry == "large" and not linear
        self.displacement = np.zeros(mesh.size)
        self.patches = patches = Patches(mesh, linear)
        self.creep = CreepIntegrator(mesh.spec, patches)
        kinematics = Kinematics(self.displacement, mesh.frame.rotations, large, mesh.frame.turned)
        self.kinematics = kinematics
        jointed = not np.isnan(mesh.internal_dofs.interpolation.joints).all()

        # They are evaluated in this order. The beams come first, and are shared among threads.
        self.families: list[ElementFamily] = []
        self.beams = self._add(Beams(mesh, patches, kinematics))
        self.joints = self._add(Joints(mesh, patches, self.beams, linear) if jointed else None)
        self.pieces = self._add(Pieces(mesh, patches, kinematics) if mesh.tendons else None)
        self.bond = self._add(None if linear else bond_of(mesh, patches, self.pieces))
        self._add(Springs(mesh, patches, kinematics, self.displacement) if mesh.springs else None)
        self.contacts = self._add(contacts_of(mesh, self.pieces))
        self._add(Levers(mesh, kinematics, eccentric) if large and eccentric.any() else None)

        self.end_cracks = EndCracks(mesh, patches, self.bond.strands) if self.bond else None
        self.batches = [batch for family in self.families for batch in family.batches]
        self.transformations = [b for b in self.batches if isinstance(b, Transformation)]
        self.equations = Equations(self.batches, self.displacement, mesh.order, mesh.weights)
        self.equations.fixed[:] = True
        self._order_calls()
        self.most_iterations = _MOST_ITERATIONS + sum(f.extra_iterations for f in self.families)
        self.localising = localising_limit_states(mesh.spec)
        self.applied = self._rate = Loading.none(mesh)
        self.tendon_states = dict.fromkeys(mesh.tendons, UNSTRESSED)
        self.on_commit: Callable[[float], None] | None = None
        self._element_loads: list[ElementLoad] = []
        self._imposes = False
        self._softening = True

    def _add(self, family: _Family) -> _Family:
        if family is not None:
            self.families.append(family)
        return family

    def overridden(self, method: Callable[..., None]) -> list[Callable[..., None]]:
        """Return a method of `ElementFamily` bound to each family that overrides it.

        A step then pays nothing for the families that have nothing to do.
        """
        bound = (getattr(family, method.__name__) for family in self.families)
        return [call for call in bound if call.__func__ is not method]

    def _order_calls(self) -> None:
        """List the calls of an iteration, a measurement and a commit once, since they are many."""
        beams, *others = self.families
        sections, turned = self.patches.sections, self.kinematics.turned
        partitions = make_partitions(self.mesh, sections, beams.straining, beams.resisting)
        straining = [call for family in others for call in family.straining]
        after_beams: list[Call] = [
            *(call for family in others for call in family.resisting),
            *(turned.turning(b.dofs, b.force, b.stiffness) for b in self.batches if turned),
            *self.equations.assembling,
        ]
        self._resisting = [*beams.resisting, *after_beams]
        self._evaluating = {
            softening: [
                *self.kinematics.following,
                *straining,
                sections.clearing(softening),
                *in_partitions([part.responding(trial(softening)) for part in partitions]),
                *after_beams,
            ]
            for softening in (True, False)
        }
        self._measuring = self.overridden(ElementFamily.measure)
        self._committing: list[Call] = [
            *self.overridden(ElementFamily.before_commit),
            *in_partitions([part.determining_state(COMMIT) for part in partitions]),
            *self.overridden(ElementFamily.commit),
            self.patches.extreme_fibres.commit,
            self.equations.commit,
        ]
        if self.creep.matters:
            self._committing.append(self.creep.commit)
        if self.bond:
            self._committing.append(self.bond.follow_losses)
        if self.kinematics.nodal_rotations:
            self._committing.append(self.kinematics.nodal_rotations.commit)

    def activate(self, active: ActiveSet) -> None:
        """Let these parts and supports act from now on, the new ones free of stress."""
        slips = [slip for layout in self.mesh.tendons.values() for slip in layout.slips]
        fixed = self.mesh.fixed_in(active).copy()
        fixed[slips] = self.equations.fixed[slips]
        self.equations.fixed[:] = fixed
        self.active = active
        self.creep.note_births(active)
        self.update_patches()
        for activate in self.overridden(ElementFamily.activate):
            activate(active)
            self.evaluate(0.0)

    def update_patches(self) -> None:
        """Bring the fibres up to date with the active parts and the tendons' states."""
        self.evaluate(0.0)
        self.patches.activate(self.active, self.tendon_states)
        self.evaluate(0.0)

    def begin(self, rate: Loading) -> None:
        """Start a phase in which these loads grow with the load factor."""
        self._rate = rate
        self.equations.load[:] = self.applied.nodal
        self.equations.load_rate[:] = rate.nodal
        self.equations.imposed_rate[:] = rate.imposed
        self._imposes = bool(rate.imposed.any())
        self._element_loads = loads = []
        if self.creep.matters:  # what the last step's creep left is no part of the next step ratio
            self.evaluate(0.0)
            self.measure()
            self.patches.extreme_fibres.commit()
        if rate.warms:
            free = self.patches.settings[:, :SHARE]
            loads.append(ElementLoad(free, free.copy(), self.patches.thermal_strains(rate)))
        for family in self.families:
            loads += family.element_loads(self.applied, rate)

    def finish(self, factor: float) -> None:
        """Leave the phase's loads on at this factor."""
        self.applied = self.applied.plus(self._rate, factor)
        self.equations.load[:] = self.applied.nodal
        self.equations.load_rate[:] = 0.0
        self._element_loads = []

    def evaluate(self, factor: float, softening: bool = True) -> float:
        """Assemble at the trial displacements and this load factor, and return the error."""
        for values, start, rate, _ in self._element_loads:
            values[...] = start + factor * rate
        for call in self._evaluating[softening]:
            call()
        self._softening = softening
        error: float = self.equations.balance(factor)
        return error

    def residual_rate(self, factor: float) -> Floats:
        """Return the derivative by the load factor of the residual just evaluated."""
        equations, loads = self.equations, self._element_loads
        rate = equations.load_rate
        if len(loads) == 1 and loads[0].force_rate:
            rate = rate - loads[0].force_rate()
        elif loads:
            before = equations.internal.copy()
            perturbation = _PERTURBATION * max(1.0, abs(factor))
            self.evaluate(factor + perturbation, self._softening)
            rate = rate - (equations.internal - before) / perturbation
            self.evaluate(factor, self._softening)
        return rate - equations.times(equations.imposed_rate) if self._imposes else rate

    def measure(self) -> list[float]:
        """Return the trial state's limit-state ratios, each of which is 1 at its limit."""
        if self.end_cracks:
            self.end_cracks.spread()
        self.patches.extreme_fibres.read()
        for call in self._measuring:
            call()
        ratios: list[float] = self.patches.extreme_fibres.ratios.tolist()
        return ratios

    def step_ratio(self, motion: Floats) -> float:
        """Return the size of the step just measured, over the size that is accurate enough."""
        step_ratio = float(self.patches.extreme_fibres.ratios[STEP_RATIO])
        if self.end_cracks:
            step_ratio = max(step_ratio, self.end_cracks.step_ratio())
        if not self.can_buckle:
            return step_ratio
        return max(step_ratio, self.mesh.frame.greatest_turn(motion) / _ROTATION_PER_STEP)

    def nodal_forces(self) -> Floats:
        """Return the internal forces that follow from the sections' present response."""
        for call in self._resisting:
            call()
        return self.equations.internal.copy()

    def commit(self, factor: float) -> None:
        """Accept the state just evaluated and measured."""
        for call in self._committing:
            call()
        if self.on_commit:
            self.on_commit(factor)

    def commit_start(self) -> None:
        """Commit the state at the start of a phase, as a step of its own."""
        self.evaluate(0.0)
        self.measure()
        self.commit(0.0)

    def state(self) -> list[np.ndarray]:
        """Return every array that a stage changes and that is read before it is next filled."""
        equations, patches = self.equations, self.patches
        arrays: list[np.ndarray] = [self.displacement, *vars(self.applied).values()]
        arrays += [equations.scales, equations.fixed, equations.imposed_rate, equations.internal]
        arrays += [equations.load, equations.load_rate, equations.residual]
        arrays += [patches.settings, patches.sections.strains, patches.sections.response]
        arrays += [patches.extreme_fibres.readings, patches.extreme_fibres.ratios]
        arrays += [*patches.sections.states, *self.creep.state()]
        for transformation in self.transformations:
            arrays += [transformation.frame, transformation.basic, transformation.basic_force]
        if self.kinematics.nodal_rotations:
            nodes = self.kinematics.nodal_rotations
            arrays += [nodes.committed, nodes.rotations]
        return arrays + [array for family in self.families for array in family.state()]

    def set_state(self, saved: list[np.ndarray]) -> None:
        """Fill the arrays that `state` lists from copies of them."""
        for array, copy in zip(self.state(), saved, strict=True):
            array[...] = copy
