"""A structure's stiffness against small motions: that of its materials, and that of its forces."""

import copy
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from ....core.kernel import Floats, Ints
from ....elements.eccentric_loads import EccentricLoads
from ....elements.friction import FIXED_EXPONENT, FRICTION
from ....elements.law_springs import LawSprings
from ....elements.plane_transformation import PlaneTransformation
from ....elements.spatial_transformation import SpatialTransformation
from ....elements.tendon_pieces import END_SLIP
from ....materials.fibre_loop import SHARE
from ....solvers.ordering import superlu
from ...analysis.loading import Loading
from ...analysis.structure import Structure
from .motions import SHARES, WEIGHTS, Motions

_NUDGE = 1e-7  # a strain or an angle, so small that it finds a derivative


class Forces(NamedTuple):
    basic: list[Floats]  # of each batch of chords, the beams first
    levers: Floats


def _transformation(structure: Structure) -> list[PlaneTransformation | SpatialTransformation]:
    return [
        b
        for b in structure.equations._batches
        if isinstance(b, PlaneTransformation | SpatialTransformation)
    ]


def _with_large_geometry(structure: Structure) -> Structure:
    """A first-order structure has no geometric stiffness; its twin at rest lends it one."""
    if structure.can_buckle:
        return structure
    mesh = copy.copy(structure.mesh)
    mesh.spec = mesh.spec.model_copy(update={"geometry": "large"})
    twin = Structure(mesh, np.zeros((0, 4), dtype=bool))
    twin.evaluate(0.0)
    return twin


class Tangent:
    """Its matrices are symmetric, and over the `free` unknowns. It leaves the structure as it was.

    Friction grips a tendon against a small motion, so the slips at its contacts are held.
    """

    def __init__(self, structure: Structure) -> None:
        structure.evaluate(0.0, softening=False)
        self.structure, self.mesh, self.motions = structure, structure.mesh, Motions(structure)
        self._swaying = _with_large_geometry(structure)
        held = structure.equations.fixed.copy()
        if (contacts := structure.contacts) and structure.pieces:
            grips = contacts.properties[:, (FRICTION, FIXED_EXPONENT)].any(axis=1)
            held[structure.pieces.transformation.dofs[contacts.pieces[grips], END_SLIP]] = True
        self.free = np.flatnonzero(~held)
        self.forces = Forces(
            [transformation.basic_force.copy() for transformation in _transformation(structure)],
            structure.applied.levers,
        )
        self.of_beams = structure.beams.transformation.basic_stiffness.copy()
        springs = [b for b in structure.equations._batches if isinstance(b, LawSprings)]
        self._whole = sum(
            self._summed(b.dofs, b.stiffness) for b in _transformation(structure) + springs
        )
        if structure.can_buckle:
            self._whole = self._whole - self._of_chords(self.forces)
        self.material = self._over_free(self._whole)

    def _summed(self, dofs: Ints, blocks: Floats) -> Any:
        rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None])
        entries = blocks.ravel(), (rows.ravel(), columns.ravel())
        return coo_array(entries, shape=(self.mesh.size,) * 2).tocsr()

    def _turned_and_summed(self, dofs: Ints, blocks: Floats) -> Any:
        blocks = np.array(blocks, order="C")
        if turned := self.mesh.frame.turned:
            turned.turning(dofs, np.zeros(dofs.shape), blocks)()
        return self._summed(dofs, blocks)

    def _over_free(self, matrix: Any) -> Any:
        own = matrix[self.free][:, self.free]
        return (own + own.T) / 2

    def from_elements(self, blocks: Floats) -> Any:
        """From a matrix for each beam element, in the global axes."""
        return self._over_free(self._turned_and_summed(self.motions.dofs, blocks))

    def _of_chords(self, forces: Forces) -> Any:
        total = 0
        for transformation, basic in zip(_transformation(self._swaying), forces.basic, strict=True):
            transformation.basic_force[:], transformation.basic_stiffness[:] = basic, 0.0
            transformation.resist()
            total += self._turned_and_summed(transformation.dofs, transformation.stiffness)
        self.structure.evaluate(0.0, softening=False)
        return total

    def axial_forces(self, forces: Forces) -> Floats:
        """In each element, with the tendons inside it, which bend as it does."""
        axial = forces.basic[0][:, 0].copy()
        for name, layout in self.mesh.tendons.items():
            if len(layout.hosts):
                np.add.at(axial, layout.hosts, forces.basic[1][self.mesh.pieces[name], 0])
        return axial

    def geometric(self, forces: Forces) -> Any:
        """Of the chords' turning, the elements' bowing between their ends, and loads on arms."""
        kinematics, motions = self._swaying.kinematics, self.motions
        eccentric = EccentricLoads(
            self.mesh.frame.rotations, kinematics.moved, kinematics.nodal_rotations
        )
        eccentric.levers[:] = forces.levers
        eccentric.resist()
        on_arms = self._turned_and_summed(eccentric.dofs, eccentric.stiffness)
        every, scale = np.arange(len(motions.dofs)), self.axial_forces(forces) * motions.lengths
        slopes = np.stack([motions.slopes(every, np.full(len(every), s)) for s in SHARES], axis=1)
        bowing = np.einsum("e,g,egki,egkj->eij", scale, WEIGHTS, slopes, slopes, optimize=True)
        return self._over_free(self._of_chords(forces) + on_arms) + self.from_elements(bowing)

    def _warmed(self, loading: Loading) -> tuple[Floats, list[Floats]]:
        """The nodal and basic forces that its warmth gives while nothing moves."""
        structure, free = self.structure, self.structure.patches.settings[:, :SHARE]
        strains, kept, found = structure.patches.thermal_strains(loading), free.copy(), []
        depth = max(levels.top for levels in self.mesh.spec.levels.values())
        step = _NUDGE / max(np.abs(strains[:, :2] * (1.0, depth)).max(), 1e-30)
        for factor in (step, 0.0):
            free[:] = kept + factor * strains
            structure.evaluate(0.0, softening=False)
            nodal = np.zeros(self.mesh.size)
            for transformation in _transformation(structure):
                np.add.at(nodal, transformation.dofs, transformation.force)
            found.append(
                [
                    nodal,
                    *(
                        transformation.basic_force.copy()
                        for transformation in _transformation(structure)
                    ),
                ]
            )
        nodal, *basic = ((warm - cold) / step for warm, cold in zip(*found, strict=True))
        return nodal, basic

    def _deformations(self, motion: Floats) -> list[Floats]:
        structure, found = self.structure, []
        size = np.abs(motion / self.mesh.weights).max() / self.mesh.spec.extent
        step, kept = 100 * _NUDGE / max(size, 1e-30), structure.displacement.copy()
        for factor in (step, -step, 0.0):
            structure.displacement[:] = kept + factor * motion
            structure.evaluate(0.0, softening=False)
            found.append(
                [transformation.basic.copy() for transformation in _transformation(structure)]
            )
        return [(ahead - behind) / (2 * step) for ahead, behind, _ in zip(*found, strict=True)]

    def forces_under(self, loading: Loading) -> Forces:
        """What more of these loads would add, by first-order theory."""
        nodal, restrained = 0 * loading.nodal, [0 * basic for basic in self.forces.basic]
        if loading.warms:
            nodal, restrained = self._warmed(loading)
        motion = loading.imposed * self.structure.equations.fixed
        load = loading.nodal - nodal - self._whole @ motion
        if len(self.free):
            factors = superlu(self.material.tocsc(), "MMD_AT_PLUS_A")
            motion[self.free] = factors.solve(load[self.free])
        each = zip(
            _transformation(self.structure), self._deformations(motion), restrained, strict=True
        )
        basic = [np.einsum("eij,ej->ei", c.basic_stiffness, v) + more for c, v, more in each]
        return Forces(basic, loading.levers)

    def whole_motions(self, vectors: Floats) -> Floats:
        """Over every unknown, in the global axes, from a row over the free ones for each."""
        motions = np.zeros((len(vectors), self.mesh.size))
        motions[:, self.free] = vectors
        for motion in motions:
            motion[:] = self.motions.in_global_axes(motion)
        return motions
