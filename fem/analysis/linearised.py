"""A structure linearised about its present state, for prestress, traffic, modes and load cases.

`solve` uses the structure's own matrix and needs no SciPy, which is slow to import. SciPy is
imported only when a sparse matrix is asked for.
"""

import copy
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...core.kernel import Floats, Ints
from ...elements.eccentric_loads import EccentricLoads
from ...elements.friction import FIXED_EXPONENT, FRICTION
from ...elements.kinematics import Transformation
from ...elements.law_springs import LawSprings
from ...elements.tendon_pieces import END_SLIP
from ...materials.fibre_loop import AXIAL_STIFFNESS, SHARE
from ...solvers.ordering import superlu
from ..mesh.mesh import Mesh
from ..model.timeline import NOTHING, ActiveSet
from .loading import Loading
from .structure import Structure

SparseMatrix = Any  # a SciPy sparse array
NO_ECCENTRIC_LOADS = np.zeros((0, 4), dtype=bool)
_SMALL_STRAIN = 1e-7  # the step of finite differences


class Forces(NamedTuple):
    """The forces on which a geometric stiffness depends."""

    basic: list[Floats]  # of each geometric transformation, the beams' first
    levers: Floats  # of the eccentric loads


class LinearisedStructure:
    """The response of a structure to small changes of load, in internal units.

    Each matrix is assembled when it is first needed, and then kept. The structure is left in its
    state, and must not be analysed further, since its matrix holds the factors.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.mesh, self.frame, self.spec = structure.mesh, structure.mesh.frame, structure.mesh.spec
        self.equations = structure.equations
        self.displacement = structure.displacement
        self._factorised: bool | None = None  # whether the factors are those of the transpose

    def solve(self, loads: Floats, transposed: bool = False) -> Floats:
        """Return a row of displacements for each row of nodal loads, by the tangent stiffness.

        With `transposed`, each row gives a quantity as weights of the displacements. Its answer
        is then the change of that quantity under a unit load on each DOF. A singular stiffness
        gives answers that are not finite.
        """
        matrix, batches = self.equations.matrix, self.structure.batches
        transposed = transposed and not all(batch.symmetric for batch in batches)
        if transposed != self._factorised:
            if transposed:
                unused = np.zeros(self.mesh.size)
                for number, batch in enumerate(batches):
                    blocks = np.ascontiguousarray(batch.stiffness.swapaxes(1, 2))
                    matrix.assembling(batch.dofs, batch.force, blocks, unused, number == 0)()
            elif self._factorised:
                self._evaluate()  # the matrix may still hold the transpose
            matrix.factorise()
            self._factorised = transposed
        return matrix.solve_many(loads)

    def _evaluate(self) -> None:
        self.structure.evaluate(0.0, softening=False)

    def rows(self, dofs: Ints, values: Floats) -> SparseMatrix:
        """Return a matrix with a column for each DOF, which has these values at these DOFs."""
        return self._sparse(np.arange(len(dofs))[:, None], dofs, values, len(dofs))

    def _sparse(self, rows: Ints, columns: Ints, values: Floats, height: int) -> SparseMatrix:
        from scipy.sparse import csr_array

        places = tuple(index.ravel() for index in np.broadcast_arrays(rows, columns))
        return csr_array((values.ravel(), places), shape=(height, self.mesh.size))

    def _assemble(self, dofs: Ints, blocks: Floats) -> SparseMatrix:
        return self._sparse(dofs[:, :, None], dofs[:, None], blocks, self.mesh.size)

    @cached_property
    def stiffness(self) -> SparseMatrix:
        """The tangent stiffness over every DOF. The row of a fixed DOF gives its reaction."""
        return sum(self._assemble(batch.dofs, batch.stiffness) for batch in self.structure.batches)

    @cached_property
    def free(self) -> Ints:
        """The DOFs of the symmetric matrices. Friction grips a tendon against a small motion, so
        the slips at its contacts are not among them."""
        fixed = self.equations.fixed.copy()
        contacts, pieces = self.structure.contacts, self.structure.pieces
        if contacts and pieces:
            grips = contacts.properties[:, (FRICTION, FIXED_EXPONENT)].any(axis=1)
            fixed[pieces.transformation.dofs[contacts.pieces[grips], END_SLIP]] = True
        return np.flatnonzero(~fixed)

    def _symmetric_part(self, matrix: SparseMatrix) -> SparseMatrix:
        matrix = matrix[self.free][:, self.free]
        return (matrix + matrix.T) / 2

    def assemble_beams(self, blocks: Floats) -> SparseMatrix:
        """Assemble a symmetric matrix, such as a mass, from each beam's in the global axes."""
        dofs, blocks = self.structure.beams.transformation.dofs, np.array(blocks, order="C")
        self._turn(dofs, np.zeros(dofs.shape), blocks)
        return self._symmetric_part(self._assemble(dofs, blocks))

    @cached_property
    def forces(self) -> Forces:
        """The forces of this state."""
        basic = [batch.basic_force.copy() for batch in self.structure.transformations]
        return Forces(basic, self.structure.applied.levers)

    @cached_property
    def _whole_material(self) -> SparseMatrix:
        structure = self.structure
        springs = [batch for batch in structure.batches if isinstance(batch, LawSprings)]
        batches = *structure.transformations, *springs
        whole = sum(self._assemble(batch.dofs, batch.stiffness) for batch in batches)
        return whole - self._of_transformations(self.forces) if structure.can_buckle else whole

    @cached_property
    def material(self) -> SparseMatrix:
        """The symmetric material stiffness, over the `free` DOFs."""
        return self._symmetric_part(self._whole_material)

    @cached_property
    def closed_material(self) -> SparseMatrix:
        """The same with every crack, joint and bearing closed and elastic, and without tendons."""
        closed = LinearFrame(self.mesh)
        closed.activate(self.structure.active)
        # The small share keeps the tendons' slips from being free of stiffness.
        return self._symmetric_part(closed.stiffness) + 1e-6 * self.material

    @cached_property
    def _second_order(self) -> Structure:
        """A first-order structure has no geometric stiffness, so an unloaded twin gives it."""
        if self.structure.can_buckle:
            return self.structure
        mesh = copy.copy(self.mesh)
        mesh.spec = mesh.spec.model_copy(update={"geometry": "large"})
        twin = Structure(mesh, NO_ECCENTRIC_LOADS)
        twin.evaluate(0.0)
        return twin

    def _turn(self, dofs: Ints, force: Floats, stiffness: Floats) -> None:
        """Turn elements' forces and matrices, in place, to the axes of skewed bearings."""
        if self.frame.turned:
            self.frame.turned.turning(dofs, force, stiffness)()

    def _resist(self, batch: Transformation, basic: Floats) -> None:
        """Leave in a batch the nodal forces and the geometric stiffness of these basic forces."""
        batch.basic_force[:] = basic
        batch.basic_stiffness[:] = 0.0
        batch.resist()
        self._turn(batch.dofs, batch.force, batch.stiffness)

    def _of_transformations(self, forces: Forces) -> SparseMatrix:
        total = 0
        for batch, basic in zip(self._second_order.transformations, forces.basic, strict=True):
            self._resist(batch, basic)
            total += self._assemble(batch.dofs, batch.stiffness)
        self._evaluate()
        return total

    def geometric(self, forces: Forces) -> SparseMatrix:
        """Return the symmetric geometric stiffness of these forces, over the `free` DOFs.

        As in the tangent stiffness, it has P-Δ and the eccentric loads, but no P-δ.
        """
        kinematics = self._second_order.kinematics
        loads = EccentricLoads(self.frame.rotations, kinematics.moved, kinematics.nodal_rotations)
        loads.levers[:] = forces.levers
        loads.resist()
        self._turn(loads.dofs, loads.force, loads.stiffness)
        of_loads = self._assemble(loads.dofs, loads.stiffness)
        return self._symmetric_part(self._of_transformations(forces) + of_loads)

    def _thermal_forces(self, loading: Loading) -> tuple[Floats, list[Floats]]:
        """Return the nodal and the basic forces of its temperatures while nothing moves."""
        patches, batches = self.structure.patches, self.structure.transformations
        strains, free_strains = patches.thermal_strains(loading), patches.settings[:, :SHARE]
        kept = free_strains.copy()
        depth = max(levels.top for levels in self.spec.heights.values())
        step = _SMALL_STRAIN / max(np.abs(strains[:, :2] * (1.0, depth)).max(), 1e-30)

        def forces_at(factor: float) -> list[Floats]:
            free_strains[:] = kept + factor * strains
            self._evaluate()
            nodal = np.zeros(self.mesh.size)
            for batch in batches:
                np.add.at(nodal, batch.dofs, batch.force)
            return [nodal, *(batch.basic_force.copy() for batch in batches)]

        pairs = zip(forces_at(step), forces_at(0.0), strict=True)
        nodal, *basic = ((warm - cold) / step for warm, cold in pairs)
        return nodal, basic

    def _deformations(self, motion: Floats) -> list[Floats]:
        """Return the basic deformations that a small motion causes, by central differences."""
        size = np.abs(motion / self.mesh.weights).max() / self.spec.extent
        step = 100 * _SMALL_STRAIN / max(size, 1e-30)
        kept, basic = self.displacement.copy(), []
        for factor in (step, -step, 0.0):
            self.displacement[:] = kept + factor * motion
            self._evaluate()
            basic.append([batch.basic.copy() for batch in self.structure.transformations])
        return [(ahead - behind) / (2 * step) for ahead, behind, _ in zip(*basic, strict=True)]

    @cached_property
    def _material_factors(self) -> Any:
        return superlu(self.material.tocsc(), "MMD_AT_PLUS_A")

    def forces_under(self, loading: Loading) -> Forces:
        """Return the forces that a loading would add, by first-order theory."""
        nodal, basic = 0 * loading.nodal, [0 * forces for forces in self.forces.basic]
        if loading.warms:
            nodal, basic = self._thermal_forces(loading)
        motion = loading.imposed * self.equations.fixed
        load = loading.nodal - nodal - self._whole_material @ motion
        if len(self.free):
            motion[self.free] = self._material_factors.solve(load[self.free])
        deformations = self._deformations(motion)
        for number, batch in enumerate(self.structure.transformations):
            basic[number] += np.einsum("eij,ej->ei", batch.basic_stiffness, deformations[number])
        return Forces(basic, loading.levers)

    @cached_property
    def tension_gradients(self) -> Floats:
        """By tendon piece and section: the change of its force with each of the piece's DOFs.

        By virtual work, a strain's gradient is the nodal force of its weights as basic forces.
        """
        pieces, response = self.structure.pieces, self.structure.patches.sections.response
        assert pieces is not None
        batch, gradients = pieces.transformation, []
        for section in range(3):
            self._resist(batch, pieces.maps[:, section])
            gradients.append(batch.force.copy())
        self._evaluate()
        rows = slice(self.mesh.first_tendon_row, self.mesh.first_slipping_row)
        return response[rows, AXIAL_STIFFNESS].reshape(-1, 3, 1) * np.stack(gradients, axis=1)

    def in_global_axes(self, motion: Floats) -> Floats:
        """Return a copy of a motion, with that of skewed bearings turned to the global axes."""
        moved = motion.copy()
        if self.frame.turned:
            self.frame.turned.to_global_axes(motion, moved)
        return moved


class LinearFrame(LinearisedStructure):
    """An elastic structure of its own, which can be built in stages and moved under loads."""

    def __init__(self, mesh: Mesh) -> None:
        super().__init__(Structure(mesh, NO_ECCENTRIC_LOADS, linear=True))

    def activate(self, active: ActiveSet) -> None:
        """Let these parts and supports act, the new ones free of stress where they now lie."""
        self.structure.activate(active)
        self._factorised = None

    def reset(self) -> None:
        """Go back to the start, when nothing is active and nothing has moved."""
        self.displacement[:] = 0.0
        self.activate(NOTHING)

    def equilibrate(self, loads: Floats) -> None:
        """Move the structure to its equilibrium under these nodal loads."""
        self.equations.load[:] = loads
        for _ in range(2):  # the second time against round-off
            self._evaluate()
            self.displacement += self.solve(self.equations.residual[None])[0]
        self._evaluate()

    def hang(self, old: ActiveSet, new: ActiveSet, displacement: Floats, loads: Floats) -> None:
        """Solve the new members alone, on their supports and on the old ones as those lie."""
        members = new.members - old.members
        self.reset()
        self.activate(new._replace(parts=frozenset(p for p in new.parts if p[0] in members)))
        self.equations.fixed |= self.frame.moving_dofs(old) | ~self.frame.moving_dofs(new)
        self.displacement[:] = displacement
        self.equilibrate(loads)
