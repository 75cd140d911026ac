"""What happens inside sections: strains, stresses, the forces of parts, and joints.

A stress is found by taking its law through every step, so each cut here must hold every step.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...core.kernel import Flags, Floats
from ...core.rotations import size_of
from ...materials.viscous import ageing_of
from ..analysis.records import BONDED
from ..mesh.fibres import Fibres, area_moments
from ..mesh.shear_torsion import shear_stiffness
from ..model.checks.probes import each_point, probed_fibres
from ..model.probe import Probe
from ..model.timeline import INTERFACE
from .cut import Cut
from .tendon_values import section_forces

_REACH = 0.01  # of an element, over which a moment's slope is taken
_LEAST_TANGENT = 1e-4  # of the initial one


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray((matrices @ vectors[..., None])[..., 0])


def _solved(matrices: Floats, vectors: Floats) -> Floats:
    """Solve each system; the answer is zero where there is no stiffness, in an inactive member."""
    absent = ~matrices.any(axis=(-2, -1), keepdims=True)
    regular = matrices + absent * np.eye(matrices.shape[-1])
    return np.asarray((np.linalg.solve(regular, vectors[..., None]) * ~absent)[..., 0], dtype=float)


def _let_slide(stiffness: Floats, sliding: Flags) -> None:
    """Condense out a part's axial strain, so that bending adds nothing to its axial force."""
    free = stiffness[sliding & (stiffness[..., 0, 0] > 0)]
    free -= free[:, :, :1] * free[:, :1] / free[:, :1, :1]
    stiffness[sliding & (stiffness[..., 0, 0] > 0)] = free


def since_birth(values: Floats, acting: Flags) -> Floats:
    """Return by step the change since something became active, and zero while it is not."""
    change = values - values[acting.argmax()]
    return np.asarray(change * acting.reshape(-1, *[1] * (values.ndim - 1)))


def probed_groups(
    cut: Cut, probe: Probe, z: Floats, y: Floats | None
) -> Iterator[tuple[Fibres, Flags]]:
    """Yield a fibre at each point for every part and material probed, and the points in that."""
    heights = ((z - cut.heights.centroid) * (cut.heights.top > 0))[:, None]
    asides = None if y is None else (y - cut.heights.middle)[:, None]
    owners = [probed_fibres(cut.spec, one)[0] for one in each_point(cut.spec, probe, cut.x, z, y)]
    for owner in dict.fromkeys(owners):
        inside = np.array([other == owner for other in owners])
        yield Fibres(*owner, heights, np.ones(1), None, None, asides), inside


class FibreValues:
    """The strains and stresses in a cut's fibres, by step, section and fibre."""

    def __init__(self, cut: Cut) -> None:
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
            moduli = self._acting(fibres)[:, None, None, None] * material.initial_modulus
            of_group = moduli * area_moments(fibres)
            stiffness += of_group
            gained += _times(of_group, (material.alpha or 0.0) * warmed)
        return np.asarray(np.cumsum(_solved(stiffness, gained), axis=0))

    def _acting(self, fibres: Fibres) -> Flags:
        records = self._cut.records
        acting = self._cut.part_is_active(fibres.part)
        if fibres.grout_of is not None:
            acting = acting & (records.tendons[fibres.grout_of].state[records.phase] == BONDED)
        return acting

    def _at_fibres(self, fibres: Fibres, strains: Floats) -> Floats:
        if fibres.part == self._cut.spec.slipping_part(self._cut.name):
            strains = strains + self._cut.slip_slope()[..., None] * np.eye(strains.shape[-1])[0]
        gained = since_birth(strains, self._acting(fibres))
        lateral = 0.0 if fibres.asides is None else fibres.asides * gained[..., 2:]
        return np.asarray(gained[..., :1] - fibres.heights * gained[..., 1:2] - lateral)

    def strain(self, fibres: Fibres) -> Floats:
        """Return each fibre's total strain, from when it became active."""
        return self._at_fibres(fibres, self.strains)

    def stressing_strain(self, fibres: Fibres) -> Floats:
        """Return the same less the thermal strain, which leaves what the law is given."""
        free = (self._materials[fibres.material].alpha or 0.0) * self._cut.unit_thermal_strains()
        return self._at_fibres(fibres, self.strains - free)

    def response(self, fibres: Fibres) -> tuple[Floats, Floats]:
        """Return each fibre's stress and tangent, from the kernel that the analysis used."""
        cut, time = self._cut, self._cut.records.time
        acting = self._acting(fibres)
        strains = self.stressing_strain(fibres)
        stress, tangent = np.zeros((2, *strains.shape))
        shape = cut.spec.typical_shape(cut.name, fibres.part)
        built = time[cut.part_is_active(fibres.part).argmax()]
        ages = cut.spec.age_of(cut.name, shape) + (np.maximum(time, time[acting.argmax()]) - built)
        for law, sections in cut.laws(fibres):
            stress[:, sections], tangent[:, sections] = (
                ageing_of(law, shape.notional_size).response(strains[:, sections], ages)
                if law.is_ageing
                else law.response(strains[:, sections])
            )
        return stress * acting[:, None, None], tangent

    def integrate(self, least_tangent: float, steps: slice = slice(None)) -> tuple[Floats, Floats]:
        """Return the forces and the tangent stiffness, by part, step and section.

        No fibre counts with less than the share `least_tangent` of its initial modulus.
        """
        cut = self._cut
        parts = len(cut.spec.section_of(cut.name).parts)
        size = 1 + cut.spec.space.planes
        forces, stiffness = np.zeros((2, parts, len(cut.steps[steps]), len(cut.x), size, size))
        for fibres in cut.fibres:
            stress, tangent = (history[steps] for history in self.response(fibres))
            least = least_tangent * self._materials[fibres.material].initial_modulus
            areas = fibres.areas * self._acting(fibres)[steps, None, None]
            for total, weights in (forces, stress), (stiffness, np.maximum(tangent, least)):
                total[fibres.part] += area_moments(fibres._replace(areas=areas * weights))
        return forces[..., 0], stiffness

    def part_forces(self) -> Floats:
        """Return each part's axial force, and its moments about the section's centroid.

        An element is in equilibrium only on average. What a section lacks is shared among its
        parts by their tangent stiffness, so that they add up to the section's forces.
        """
        forces, stiffness = self.integrate(_LEAST_TANGENT)
        if self._cut.member.is_truss:
            return forces
        return np.asarray(forces + self._shared(self._forces - forces.sum(axis=0), stiffness))

    def _shared(self, lacking: Floats, stiffness: Floats) -> Floats:
        """A part takes no share of what was lacking before it was built."""
        cut = self._cut
        shares = np.zeros(stiffness.shape[:-1])
        slipping = cut.spec.slipping_part(cut.name)
        active = np.array([cut.part_is_active(part) for part in (*range(len(shares)), INTERFACE)]).T
        changes = np.flatnonzero(np.diff(active, axis=0).any(axis=1)) + 1
        for first, stop in pairwise([0, *changes.tolist(), len(active)]):
            steps = slice(first, stop)
            tangents = stiffness[:, steps].copy()
            if first and (active[first] >= active[first - 1]).all():
                shares[:, steps] = shares[:, first - 1, None]
            if slipping is not None:
                _let_slide(tangents[slipping], self._has_slid(max(first - 1, 0))[steps])
            left = lacking[steps] - shares[:, steps].sum(axis=0)
            shares[:, steps] += _times(tangents, _solved(tangents.sum(axis=0), left))
        return shares

    def _has_slid(self, since: int) -> Flags:
        slip, slope = self._cut.slip(), self._cut.slip_slope()
        return np.asarray((slip != slip[since]) | (slope != slope[since]))


def _shear_moments(cut: Cut) -> Floats:
    """By part, the moment whose slope is its shear: its own about its bottom face, and that of
    the parts above, acting on its top face."""
    bottom, top = cut.spec.part_faces(cut.name, cut.x).T[:, :, None]
    axial, moment, *_ = np.moveaxis(FibreValues(cut).part_forces(), -1, 0)
    above = np.einsum("pq,q...->p...", 1.0 * (bottom[:, 0, 0] > bottom[:, 0, :1]), axial)
    return np.asarray(moment + axial * (bottom - cut.heights.centroid) - above * (top - bottom))


def _shears(cut: Cut) -> Floats:
    inwards = np.where(cut.x < cut.middles, _REACH, -_REACH) * cut.lengths
    near, far = (
        _shear_moments(Cut(cut.spec, cut.records, cut.name, cut.x + n * inwards, False, cut.steps))
        for n in (1e-3, 1.001)
    )
    shears = (far - near) / inwards
    # Friction and loads along the member also change the moments; the deepest part takes that up.
    parts = cut.spec.section_of(cut.name).parts
    depths = np.array([(p.top - p.z + 1.0) * cut.part_is_active(n) for n, p in enumerate(parts)])
    deepest = np.arange(len(parts))[:, None] == depths.argmax(axis=0)
    lacking = section_forces(cut)[..., 1] - shears.sum(axis=0)
    return np.asarray(shears + deepest[..., None] * lacking)


def part_force(cut: Cut, part: str, quantity: str) -> Floats:
    """Return N, Vz, or a moment about the part's centroid, by step and section."""
    number = cut.spec.section_of(cut.name).number_of(part)
    if quantity == "Vz":
        return np.asarray(_shears(cut)[number])
    axial, *moments = np.moveaxis(FibreValues(cut).part_forces()[number], -1, 0)
    shapes = [section.parts[number] for section in cut.spec.sections_at(cut.name, cut.x)]
    if quantity == "Mz":
        lever = np.array([shape.lateral_moments[0] for shape in shapes]) - cut.heights.middle
        return np.asarray(moments[1] + axial * lever)
    lever = np.array([shape.moments[1] for shape in shapes]) - cut.heights.centroid
    return np.asarray(axial if quantity == "N" else moments[0] + axial * lever)


def joint_opening(cut: Cut) -> Floats:
    """Return a joint's width at the face that is wider open, since that lost its last pressure."""
    values = FibreValues(cut)
    widths = []
    for faces in (fibres for fibres in cut.fibres if fibres.corners is not None):
        part, corners = cut.spec.section_of(cut.name).parts[faces.part], np.asarray(faces.corners)
        if faces.material != part.material:
            continue
        asides = None if faces.asides is None else corners[..., 1]
        faces = faces._replace(heights=corners[..., 0], asides=asides)
        strain, stress = values.strain(faces), values.response(faces)[0]
        warmth = cut.unit_thermal_strains() * (cut.spec.materials[part.material].alpha or 0.0)
        strain = strain - (warmth[..., :1] - faces.heights * warmth[..., 1:2])
        steps = np.arange(len(strain))[:, None, None]
        last_closed = np.maximum.accumulate(np.where(stress < 0, steps, 0))
        unloaded = strain - stress / cut.spec.materials[part.material].initial_modulus
        closed_at = np.take_along_axis(unloaded, last_closed, 0)
        widths.append(np.where(stress < 0, 0, strain - closed_at))
    return np.asarray(np.concatenate(widths, axis=-1).max(axis=-1, initial=0.0) * cut.lengths)


def joint_slide(cut: Cut) -> Floats:
    """Return how far the side after a joint has slid: positive mostly upwards, or towards y."""
    angles = cut.shear_angles()
    if cut.member.shear_deformation:
        stiffness = shear_stiffness(cut.spec, cut.name, cut.middles)
        angles = angles + section_forces(cut)[..., 1::3] / stiffness
    slides = since_birth(angles * cut.lengths[:, None], cut.is_active)
    greater = np.take_along_axis(slides, np.abs(slides).argmax(axis=-1)[..., None], -1)[..., 0]
    return np.asarray(np.copysign(size_of(slides), greater))
