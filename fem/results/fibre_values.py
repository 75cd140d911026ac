"""Strain and stress inside sections. A stress is found by taking its law through every step."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from ...core.kernel import Flags, Floats
from ...materials.viscous import ageing_of
from ..analysis.records import BONDED
from ..mesh.fibres import Fibres, area_moments
from ..model.timeline import INTERFACE
from .cut import Cut
from .tendon_values import section_forces

_LEAST_TANGENT = 1e-4  # of the initial one


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray((matrices @ vectors[..., None])[..., 0])


def _solved(matrices: Floats, vectors: Floats) -> Floats:
    """Zero where there is no stiffness, as in a member that does not stand."""
    absent = ~matrices.any(axis=(-2, -1), keepdims=True)
    answer = (
        np.linalg.solve(matrices + absent * np.eye(matrices.shape[-1]), vectors[..., None])
        * ~absent
    )
    return np.asarray(answer[..., 0], dtype=float)


def _let_slide(stiffness: Floats, sliding: Flags) -> None:
    """Condense out a part's axial strain, so that bending adds nothing to its axial force."""
    free = stiffness[sliding & (stiffness[..., 0, 0] > 0)]
    free -= free[:, :, :1] * free[:, :1] / free[:, :1, :1]
    stiffness[sliding & (stiffness[..., 0, 0] > 0)] = free


def since_birth(values: Floats, acting: Flags) -> Floats:
    """By step: the change since the first step at which something acts, and zero unless it does."""
    return np.asarray(
        (values - values[acting.argmax()]) * acting.reshape(-1, *[1] * (values.ndim - 1))
    )


class FibreValues:
    def __init__(self, cut: Cut) -> None:
        """The cut must hold every step."""
        self._cut, self._materials = cut, cut.spec.materials

    @cached_property
    def _forces(self) -> Floats:
        """Axial force, and moments about the centroid."""
        return self._cut.straining_forces(section_forces(self._cut))

    @cached_property
    def strains(self) -> Floats:
        """Axial strain at the centroid, and curvature. Exact on any mesh in an elastic section."""
        cut, spec = self._cut, self._cut.spec
        has_history = spec.ages(cut.name) or spec.is_composite(cut.name)
        if cut.member.is_truss or has_history or not spec.is_linear(cut.name):
            return cut.element_strains()
        gained = np.diff(self._forces, axis=0, prepend=0.0)
        warmed = np.diff(cut.unit_thermal_strains(), axis=0, prepend=0.0)
        stiffness = np.zeros((*gained.shape, gained.shape[-1]))
        for fibres in cut.fibres:
            material = self._materials[fibres.material]
            own = (
                self._acting(fibres)[:, None, None, None]
                * material.initial_modulus
                * area_moments(fibres)
            )
            stiffness += own
            gained += _times(own, (material.alpha or 0.0) * warmed)
        return np.asarray(np.cumsum(_solved(stiffness, gained), axis=0))

    def _acting(self, fibres: Fibres) -> Flags:
        records, acting = self._cut.records, self._cut.part_is_active(fibres.part)
        if fibres.grout_of is None:
            return acting
        return np.asarray(
            acting & (records.tendons[fibres.grout_of].state[records.phase] == BONDED)
        )

    def _at_fibres(self, fibres: Fibres, strains: Floats) -> Floats:
        if fibres.part == self._cut.spec.slipping_part(self._cut.name):
            strains = strains + self._cut.slip_slope()[..., None] * np.eye(strains.shape[-1])[0]
        own = since_birth(strains, self._acting(fibres))
        lateral = 0.0 if fibres.asides is None else fibres.asides * own[..., 2:]
        return np.asarray(own[..., :1] - fibres.heights * own[..., 1:2] - lateral)

    def strain(self, fibres: Fibres) -> Floats:
        """What a gauge on each fibre would read, from when the fibre began to act."""
        return self._at_fibres(fibres, self.strains)

    def response(self, fibres: Fibres) -> tuple[Floats, Floats]:
        """Each fibre's stress and tangent."""
        cut, material, acting = self._cut, self._materials[fibres.material], self._acting(fibres)
        free = (material.alpha or 0.0) * cut.unit_thermal_strains()
        strains = self._at_fibres(fibres, self.strains - free)
        stress, tangent = np.zeros((2, *strains.shape))
        time, shape = cut.records.time, cut.spec.typical_shape(cut.name, fibres.part)
        days = (
            np.maximum(time, time[acting.argmax()]) - time[cut.part_is_active(fibres.part).argmax()]
        )
        ages = cut.spec.age_of(cut.name, shape) + days
        for law, own in cut.laws(fibres):
            stress[:, own], tangent[:, own] = (
                ageing_of(law, shape.notional_size).response(strains[:, own], ages)
                if law.is_ageing
                else law.response(strains[:, own])
            )
        return stress * acting[:, None, None], tangent

    def part_forces(self) -> Floats:
        """By part: its axial force, and its moments about the section's centroid.

        An element is in equilibrium only on average. What a section lacks is shared among its
        parts by their tangent stiffness, so that they add up to the section's forces.
        """
        cut = self._cut
        forces = np.zeros((len(cut.spec.section_of(cut.name).parts), *self._forces.shape))
        stiffness = np.zeros((*forces.shape, forces.shape[-1]))
        for fibres in cut.fibres:
            stress, tangent = self.response(fibres)
            tangent = np.maximum(
                tangent, _LEAST_TANGENT * self._materials[fibres.material].initial_modulus
            )
            areas = fibres.areas * self._acting(fibres)[:, None, None]
            forces[fibres.part] += area_moments(fibres._replace(areas=areas * stress))[..., 0]
            stiffness[fibres.part] += area_moments(fibres._replace(areas=areas * tangent))
        if cut.member.is_truss:
            return forces
        return np.asarray(forces + self._shared(self._forces - forces.sum(axis=0), stiffness))

    def _shared(self, lacking: Floats, stiffness: Floats) -> Floats:
        """A part takes no share of what was lacking before it was built."""
        cut, shares = self._cut, np.zeros(stiffness.shape[:-1])
        slipping = cut.spec.slipping_part(cut.name)
        stands = np.array([cut.part_is_active(part) for part in (*range(len(shares)), INTERFACE)]).T
        changes = np.flatnonzero(np.diff(stands, axis=0).any(axis=1)) + 1
        for first, stop in pairwise([0, *changes.tolist(), len(stands)]):
            steps, own = slice(first, stop), stiffness[:, first:stop].copy()
            if first and (stands[first] >= stands[first - 1]).all():
                shares[:, steps] = shares[:, first - 1, None]
            if slipping is not None:
                _let_slide(own[slipping], self._has_slid(max(first - 1, 0))[steps])
            left = lacking[steps] - shares[:, steps].sum(axis=0)
            shares[:, steps] += _times(own, _solved(own.sum(axis=0), left))
        return shares

    def _has_slid(self, since: int) -> Flags:
        slip, slope = self._cut.slip(), self._cut.slip_slope()
        return np.asarray((slip != slip[since]) | (slope != slope[since]))
