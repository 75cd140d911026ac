"""What a mode strains, and whether the mesh and the theory can follow it."""

from collections.abc import Iterator

import numpy as np

from ....core.diagnostics import ModelWarning
from ....core.kernel import Floats
from ...analysis.diagnostics.torsion import part_built
from ...analysis.linearised import Forces
from .masses import Inertia
from .motions import Motions

_ACTIONS = ("axial", "bending", "torsion", "lateral bending")
_AXIAL, _BENDING, _TORSION, _LATERAL, _SHEAR = range(5)
_OF_COLUMNS = np.eye(4)[[_AXIAL, _BENDING, _BENDING, _TORSION, _LATERAL, _LATERAL]]
_NOTABLE, _TOLERATED = 0.25, 0.01  # of a mode's energy; of its answer


class StrainEnergy:
    """The strain energy of some modes. `energies` has the shares by mode, element and action."""

    def __init__(self, motions: Motions, vectors: Floats) -> None:
        linearised = motions.linearised
        self._motions, self._frame, self._lengths = motions, linearised.frame, motions.lengths
        stiffness = linearised.structure.beams.transformation.basic_stiffness
        moved, columns = motions.shapes(vectors)[:, motions.dofs], 3 * self._frame.space.planes
        basic = np.einsum("ebd,med->meb", motions.basic, moved)
        work = basic * np.einsum("eab,meb->mea", stiffness, basic)
        totals = np.einsum("mi,im->m", vectors, linearised.material @ vectors.T)[:, None, None]
        self.energies = work[..., :columns] @ _OF_COLUMNS[:columns] / totals
        beams = motions.mesh.internal_dofs.interpolation
        angles = np.einsum("ekd,med->mek", motions.shears[:, : beams.planes], moved)
        self._in_shear = (angles**2 * beams.shear * self._lengths[:, None] / totals).sum(axis=-1)
        # EA, EI, GJ and the lateral EI; where there is no such action, it is infinitely stiff.
        diagonal = np.einsum("eii->ei", stiffness)[:, :columns] @ _OF_COLUMNS[:columns]
        rigidity = diagonal * self._lengths[:, None] / (1, 8, 1, 8)
        self._rigidity = np.where(rigidity > 0, rigidity, np.inf)

    @property
    def kinds(self) -> list[str]:
        """For each mode, the actions that hold most of its energy."""
        names, shares = (*_ACTIONS, "springs or tendons"), self.energies.sum(axis=1)
        return [
            " and ".join(names[i] for i in np.argsort(-row) if row[i] >= min(_NOTABLE, row.max()))
            for row in np.column_stack((shares, 1 - shares.sum(axis=1)))
        ]

    def _member(self, by_element: Floats) -> str:
        """Return the member in which this is greatest."""
        return list(self._frame.stations)[int(self._frame.member_of[by_element.argmax()])]

    def _coarse(self, phases: Floats, power: float) -> Iterator[ModelWarning]:
        """`phases` is how far each action's wave advances in an element. The error of a root goes
        with its square where the motion is linear, and its fourth power where that is cubic."""
        errors = phases**2 / 12
        errors[..., (_BENDING, _LATERAL)] = phases[..., (_BENDING, _LATERAL)] ** 4 / 720
        bending = phases[..., (_BENDING, _LATERAL)].max(axis=-1)
        errors = (errors * np.abs(self.energies)).sum(axis=-1) + self._in_shear * bending**2 / 12
        for mode, (error, widest) in enumerate(zip(power * errors, bending, strict=True), start=1):
            # Beyond half a wave an element could have a mode of its own, which nothing shows.
            if error.sum() > _TOLERATED or widest.max() > np.pi:
                name = self._member(widest if widest.max() > np.pi else error)
                text = (
                    f"its mesh is too coarse for mode {mode}, which may be over {_TOLERATED:.0%} "
                    "too high, and modes may be missing; give it more 'elements' than its "
                    f"{len(self._frame.stations[name].middles)}"
                )
                yield ModelWarning("mesh-too-coarse-for-mode", f"members.{name}", text)
                return

    def in_vibration(self, roots: Floats, inertia: Inertia) -> Iterator[ModelWarning]:
        """Warn of a mesh that is too coarse for these roots ω²."""
        mass, polar = inertia.of_elements
        per_length = np.column_stack((mass, mass, polar, mass)) / self._lengths[:, None]
        waves = (roots[:, None, None] * per_length / self._rigidity) ** (0.5, 0.25, 0.5, 0.25)
        return self._coarse(waves * self._lengths[:, None], 0.5)

    def in_buckling(self, factors: Floats, scaled: Forces) -> Iterator[ModelWarning]:
        """Warn of what these factors on the `scaled` forces may miss."""
        forces, more = self._motions.linearised.forces, factors[:, None] - 1
        axial = self._motions.axial_forces(forces) + more * self._motions.axial_forces(scaled)
        thrust = np.maximum(-axial, 0.0)
        waves = np.sqrt(thrust[..., None] / self._rigidity) * (0, 1, 0, 1)
        if self._frame.spec.is_spatial:
            basic = np.abs(forces.basic[0] + more[..., None] * scaled.basic[0])
            moments = basic[..., (1, 2, 4, 5)].reshape(*axial.shape, 2, 2).max(axis=-1)
            across = self._rigidity[:, (_LATERAL, _BENDING)] * self._rigidity[:, _TORSION, None]
            # Moments work only through P-Δ, which is half of the energy but all of the error.
            waves[..., _TORSION] = 2 * (moments / np.sqrt(across)).max(axis=-1)
            yield from self._twisting(thrust[0])
        yield from self._coarse(waves * self._lengths[:, None], 1.0)
        in_trusses = thrust[0] * ~self._frame.bends
        if in_trusses.max() > 1e-6 * thrust[0].max():
            yield ModelWarning(
                "truss-cannot-buckle",
                f"members.{self._member(in_trusses)}",
                "a truss in compression cannot buckle between its ends here; make it a beam with "
                "'hinges' to find that",
            )

    def _twisting(self, thrust: Floats) -> Iterator[ModelWarning]:
        in_torsion, rigidity = self.energies[0, :, _TORSION], self._rigidity
        gyration = np.where(self._frame.bends, rigidity[:, (_BENDING, _LATERAL)].sum(axis=1), 0.0)
        with np.errstate(invalid="ignore"):
            wagner = np.nan_to_num(thrust * gyration / rigidity[:, _AXIAL] / rigidity[:, _TORSION])
        if wagner.max() > 1:
            yield ModelWarning(
                "torsional-buckling",
                f"members.{self._member(wagner)}",
                "without its warping stiffness it would buckle by twisting alone before mode 1; "
                "that is not analysed, so check it",
            )
        if in_torsion.sum() > _NOTABLE / 2:
            yield ModelWarning(
                "buckling-without-warping",
                f"members.{self._member(in_torsion)}",
                "it twists in mode 1. Warping is left out, which is safe, and so is part of the "
                "Wagner effect, which is unsafe under thrust or where the smaller flange is "
                "compressed; check an open section",
            )
        for name in part_built(self._frame.spec, self._motions.linearised.structure.active)[:1]:
            yield ModelWarning(
                "part-built-buckling",
                f"members.{name}",
                "only part of it stands, but it twists about the shear centre of its whole "
                "section, so lateral-torsional factors may be far too high or too low; for those, "
                "give a model those parts alone",
            )
