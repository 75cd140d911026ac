"""Sections through a member, at some steps. Every array is indexed by step, then by section.

Forces follow by statics from the element's end forces and its loads, so they are in equilibrium
on any mesh. They are (N, Vz, My), and in space (T, Vy, Mz) after these.
"""

from functools import cached_property

import numpy as np

from ...core import rotations as finite
from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import cross, dot, into, out_of, rotated, swung
from ...elements import line_loads
from ...elements.beam_interpolation import slip_shapes, slip_slopes
from ...elements.quadrature import GAUSS, interpolation
from ...materials.material import Material
from ..analysis.records import TEMPERATURE, Records, line_forces
from ..mesh.fibres import (
    Fibres,
    area_moments,
    bending_stiffness,
    hole_fibres,
    initial_stiffness,
    section_fibres,
)
from ..mesh.frame import element_lines
from ..mesh.section_laws import stretches
from ..mesh.shear_torsion import shear_stiffness, twisting
from ..mesh.stations import Stations, jointed_elements
from ..model.spec import Spec

# Section forces are those on the face ahead, with shear and sagging the other way.
_FACING = np.array([1.0, -1.0, -1.0])
_ALONG, _ACROSS = np.eye(3)[0], np.eye(3)[[2, 1]]  # the latter by plane


def as_resultants(forces: Floats) -> Floats:
    """Return the force and the moment on the face ahead, from section forces by plane."""
    return line_loads.as_vectors(forces * _FACING)


def as_section_forces(resultants: Floats) -> Floats:
    """Return section forces by plane, from the force and the moment on the face ahead."""
    return np.asarray(line_loads.by_plane(resultants) * _FACING)


class _Transformation:
    """The geometric transformation of displaced elements, in their initial axes.

    `basic_rotations` has, by plane and end, how far the section has rotated from the chord.
    """

    def __init__(
        self, ends: Floats, lengths: Floats, share: Floats, large: bool, pinned: bool
    ) -> None:
        """`ends` has each end's translation and rotation. A `pinned` element ignores the latter."""
        self._large, self._share = large, share[:, None]
        shift = ends[..., 1, 0, :] - ends[..., 0, 0, :]
        self._turns = np.zeros_like(ends[..., 1, :]) if pinned else ends[..., 1, :]
        self._near = ends[..., 0, 1, :] + self._share * np.diff(ends[..., 1, :], axis=-2)[..., 0, :]
        if not large:
            self.lengths, self._slope = lengths, shift / lengths[:, None]
            basic_rotations = dot(cross(self._turns[..., None, :, :], _ACROSS[:, None]), _ALONG)
            self.basic_rotations = basic_rotations + (self._slope @ _ACROSS.T)[..., None]
            return
        run = shift + lengths[:, None] * _ALONG
        self.lengths, self._direction = finite.size_of(run), finite.unit(run)
        self._rotations = finite.quaternion(self._turns)
        self._across = rotated(self._rotations[..., None, :, :], _ACROSS[:, None])
        sines = dot(self._across, self._direction[..., None, None, :])
        self.basic_rotations = np.arcsin(np.clip(sines, -1, 1))

    @cached_property
    def _rotation(self) -> Floats:
        """Along the chord, and twisted as the section is."""
        start, end = np.moveaxis(self._rotations, -2, 0)
        between = self._share * finite.turn_of(finite.after(finite.inverse(start), end))
        section = finite.after(start, finite.quaternion(between))
        return finite.after(finite.aligning(rotated(section, _ALONG), self._direction), section)

    @cached_property
    def axes(self) -> Floats:
        """The element's rotated axes at each section."""
        return rotated(self._rotation[..., None, :], np.eye(3)) if self._large else np.eye(3)

    def carry(self, bowing: Floats) -> tuple[Floats, Floats]:
        """Return a motion from the chord as a translation and a total rotation in initial axes."""
        shift, turn = np.moveaxis(bowing, -2, 0)
        if not self._large:
            twist = self._turns[..., 0, :] + self._share * np.diff(self._turns, axis=-2)[..., 0, :]
            return shift, turn + cross(_ALONG, self._slope) + twist * _ALONG
        whole = finite.after(self._rotation, finite.quaternion(turn))
        return rotated(self._rotation, shift), finite.turn_of(whole, self._near)

    def shears(self, moments: Floats) -> Floats:
        """Return by plane the shears that balance end moments, with large displacements."""
        pushes = (self._across * (moments / np.cos(self.basic_rotations))[..., None]).sum(
            axis=(-2, -3)
        )
        return np.asarray(-into(self.axes, pushes) @ _ACROSS.T / self.lengths[..., None])


class Cut:
    """The sections at `x` in a member, at these `steps`. At a node, `before` picks the side."""

    def __init__(
        self, spec: Spec, records: Records, name: str, x: Floats, before: Flags | bool, steps: Ints
    ) -> None:
        self.spec, self.records, self.name, self.steps = spec, records, name, steps
        self.member, self._space = spec.members[name], spec.space
        self._record = record = records.members[name]
        self.x = np.clip(x, 0.0, self.member.length)
        self.heights = spec.heights_at(name, self.x)
        self._stations = Stations(record.stations, record.merged)
        self.element, self.share = self._stations.locate(self.x, before)
        points, lengths, axes = element_lines(spec, name, record.stations)
        self.lengths, self._axes = lengths[self.element], axes[self.element]
        self.middles = self._stations.middles[self.element]
        # From the element's line to the member's axis, in the element's axes.
        self._arm = np.array([0.0, 0.0, spec.heights[name].axis - spec.heights[name].centroid])
        if self.member.is_curved:
            self._arm = into(self._axes, self.member.position(self.x) - points[self.element])
            self._arm[:, 0] -= self.share * self.lengths
        self._pick = steps[:, None], self.element
        self._large = spec.geometry == "large"

    @cached_property
    def _solid_fibres(self) -> list[Fibres]:
        return section_fibres(self.spec, self.name, self.x)

    @cached_property
    def fibres(self) -> list[Fibres]:
        """The groups of fibres in these sections, with those of ducts and grout."""
        return self._solid_fibres + hole_fibres(self.spec, self.name, self.x, self.middles)

    @cached_property
    def reach(self) -> Floats:
        """How far from its middle each element that is cut has its outer sections."""
        joints = [element for element, *_ in jointed_elements(self.member, self._stations)]
        return np.where(np.isin(self.element, joints), GAUSS, self.spec.reach_of(self.name))

    def laws(self, fibres: Fibres) -> list[tuple[Material, Ints]]:
        """Return each law that these fibres follow, and the sections in which they do."""
        nearest = self._section_weights.argmax(axis=1)
        pairs = []
        for elements, _, laws, law_of in stretches(self.spec, self.name, self._stations, fibres):
            inside = np.flatnonzero(np.isin(self.element, elements))
            numbers = law_of[np.searchsorted(elements, self.element[inside]), nearest[inside]]
            pairs += [(laws[number], inside[numbers == number]) for number in np.unique(numbers)]
        return pairs

    @cached_property
    def _section_weights(self) -> Floats:
        """The weight of each of the element's three integration points."""
        spec, name = self.spec, self.name
        if spec.localises(name) and spec.is_force_based(
            name
        ):  # each softens over its straining length
            return np.asarray(np.eye(3)[np.digitize(self.share, (1 / 6, 5 / 6))])
        return interpolation(self.share, self.reach, smooth=spec.is_linear(name))

    def part_is_active(self, part: int) -> Flags:
        """Return by step whether a part, or the interface, is active."""
        return np.asarray(self._record.active[self.records.phase[self.steps], part])

    @cached_property
    def is_active(self) -> Flags:
        """By step, whether any part is active. If none is, the member lies unloaded as drawn."""
        return np.asarray(self._record.active[self.records.phase[self.steps], :-1].any(axis=1))

    def slip(self) -> Floats:
        """Return the slip at the interface."""
        return np.asarray((self._record.slips[self._pick] * slip_shapes(self.share)).sum(axis=-1))

    def slip_slope(self) -> Floats:
        """Return the slope of the slip, which adds to the slipping part's axial strain."""
        slopes = self._record.slips[self._pick] * slip_slopes(self.share)
        return np.asarray(slopes.sum(axis=-1) / self.lengths)

    def shear_angles(self) -> Floats:
        """Return by plane the element's shear strain, with the sliding of a joint in it."""
        return np.asarray(self._record.shear[self._pick])

    def pressure(self) -> Floats:
        """Return the foundation's reaction per length."""
        start, end = np.moveaxis(self._record.bedding[self._pick], -1, 0)
        return np.asarray(start + (end - start) * self.share)

    @cached_property
    def _spread(self) -> Floats:
        phase, factor = self.records.phase[self.steps, None], self.records.factor[self.steps]
        start, rate = (self._record.spread[phase, which, self.element] for which in (0, 1))
        spread = start + factor[:, None, None, None] * rate
        if self.member.foundation:
            upwards = self._axes[:, 2, :, None]
            spread[:, :, :3] += self._record.bedding[self._pick][:, :, None] * upwards
        return np.asarray(spread * self.is_active[:, None, None, None])

    @cached_property
    def _ends(self) -> Floats:
        """The translation and the rotation of each end."""
        return self._space.whole(
            self._record.motion[self._pick] * self.is_active[:, None, None, None]
        )

    @cached_property
    def _transformation(self) -> _Transformation:
        ends = into(self._axes[:, None, None], self._ends)
        return _Transformation(ends, self.lengths, self.share, self._large, self.member.is_truss)

    @cached_property
    def _loads(self) -> Floats:
        """The line loads in the element's rotated axes."""
        axes = self._transformation.axes @ self._axes
        return line_loads.in_local_axes(line_forces(self._spread), axes)

    @cached_property
    def _bowing(self) -> Floats:
        """By plane: motion along and across the chord, and turn from it."""
        spec, share, lengths = self.spec, self.share[:, None], self.lengths[:, None]
        planes = self._space.planes
        bowing = line_loads.clamped_motion(self._loads, lengths, share)
        axial = initial_stiffness(spec, self._solid_fibres)[..., 0, 0]
        materials = [(spec.materials[f.material], area_moments(f)) for f in self._solid_fibres]
        expansion = sum(m.initial_modulus * (m.alpha or 0.0) * a[..., 0, 0] for m, a in materials)
        warmer = np.diff(self._spread[..., TEMPERATURE, :])[..., 0] * expansion
        bowing[..., 0, 0] -= warmer * self.lengths * self.share * (1 - self.share) / 2
        bowing[..., 0, 0] /= axial
        if self.member.is_truss:
            return np.asarray(bowing * [(1.0, 0.0, 0.0), (0.0, 0.0, 0.0)])
        if self._loads[..., 1, line_loads.ALONG, :].any():
            bowing[..., 1, 0] /= twisting(spec, self.name, self.x).stiffness.sum(axis=1)
        if spec.is_force_based(self.name):
            bowing[..., 1:] = self._by_slope_of_load()
        bowing[..., :planes, 1:] /= bending_stiffness(spec, self._solid_fibres)[..., None]
        bowing[..., :planes, 1:] += self._by_ends_and_sections()
        return bowing

    def _by_slope_of_load(self) -> Floats:
        """Return what the load's slope adds. A force-based element's sections give the rest."""
        across = line_loads.ACROSS
        slope = np.zeros_like(self._loads)
        slope[..., across, :] = np.diff(self._loads[..., across, :]) * (-0.5, 0.5)
        return line_loads.clamped_motion(slope, self.lengths[:, None], self.share[:, None])[..., 1:]

    def _by_ends_and_sections(self) -> Floats:
        """By plane: the deflection and the turn."""
        share, lengths, planes = self.share[:, None], self.lengths[:, None], self._space.planes
        shear = self.shear_angles() if self._record.shear.size else 0.0
        start, end = (
            np.moveaxis(self._transformation.basic_rotations[..., :planes, :], -1, 0) - shear
        )
        hump = share * (1 - share) * lengths
        deflection = -hump * (start * (1 - share) - end * share)
        turn = shear + start * (1 - share) * (1 - 3 * share) + end * share * (3 * share - 2)
        if self.spec.is_force_based(self.name):
            bulge = (1, -2, 1) @ self._record.strains[self._pick][..., 1:] / 3
            deflection = deflection + bulge * hump**2 / 2
            turn = turn + bulge * hump * (2 * share - 1)
        if self.member.shear_deformation:
            across = self._loads[..., :planes, :, :] * np.array([0.0, 1.0, 0.0])[:, None]
            moment = line_loads.simple_span_forces(across, lengths, share)[..., 2]
            deflection -= moment / shear_stiffness(self.spec, self.name, self.middles)
        return np.stack((deflection, turn), axis=-1)

    def shift_and_turn(self) -> Floats:
        """Return the translation and the rotation of the member's axis, in the global axes."""
        ends, share = self._ends, self.share
        motion = ends[:, :, 0] + share[:, None, None] * (ends[:, :, 1] - ends[:, :, 0])
        if self.member.is_truss or (share * (1 - share)).any():
            shift, turn = self._transformation.carry(line_loads.as_vectors(self._bowing))
            motion[..., 0, :] += out_of(self._axes, shift)
            motion[..., 1, :] = out_of(self._axes, turn)
        if self._arm.any():
            arm = out_of(self._axes, self._arm)
            motion[..., 0, :] += swung(arm, motion[..., 1, :], self._large)
        return np.asarray(motion)

    def carried(self, arms: Floats) -> Floats:
        """Return the displacement of points at these offsets from the axis, in the global axes."""
        shift, turn = np.moveaxis(self.shift_and_turn(), -2, 0)
        return np.asarray(shift + swung(arms, turn, self._large))

    def _by_plane(self, basic: Floats) -> Floats:
        planes = np.zeros((*basic.shape[:-1], 2, 3))
        planes[..., : self._space.planes, :] = basic.reshape(*basic.shape[:-1], -1, 3)
        return planes

    def forces_with_tendons(self) -> Floats:
        """Return the forces about the axis, of the section together with the tendons inside it."""
        as_applied = line_loads.in_local_axes(line_forces(self._spread), self._axes)
        share, lengths = self.share[:, None], self.lengths[:, None]
        basic = self._by_plane(self._record.forces[self._pick])
        basic[..., 1:] -= line_loads.end_moments(as_applied, lengths, not self.member.is_truss)
        forces = self._from_ends(basic)
        if not self._large:
            forces += line_loads.simple_span_forces(as_applied, lengths, share)
            return self._about_axis(forces)
        forces[..., 1] = self._transformation.shears(basic[..., 1:])
        spanning = line_loads.simple_span_forces(self._loads, lengths, share)
        spanning[..., 2] *= self._transformation.lengths[..., None] / lengths
        forces += spanning
        forces[..., 2] += forces[..., :1, 0] * self._bowing[..., 1]
        resultants = as_resultants(forces)
        turn = line_loads.as_vectors(self._bowing)[..., 1, :]
        if self._space.planes == 2 and self.spec.result_format != 1:
            # The moments mix with the torque, as the section leaves the chord and turns from it.
            aside = line_loads.as_vectors(self._bowing)[..., 0, :] * (0.0, 1.0, 1.0)
            resultants[..., 1, 0] -= cross(aside, resultants[..., 0, :])[..., 0]
            resultants[..., 1, :] += swung(resultants[..., 1, :], -turn * (0, 1, 1), large=True)
        resultants[..., 0, :] += swung(resultants[..., 0, :], -turn, large=True)
        return self._about_axis(as_section_forces(resultants))

    def unloaded_forces(self, basic: Floats) -> Floats:
        """Return the forces about the axis from these basic forces alone, with no line loads."""
        return self._about_axis(self._from_ends(self._by_plane(basic[:, self.element])))

    def _from_ends(self, basic: Floats) -> Floats:
        axial, start, end = np.moveaxis(basic, -1, 0)
        moment = start * (1 - self.share[:, None]) - end * self.share[:, None]
        return np.stack((axial, -(start + end) / self.lengths[:, None], moment), axis=-1)

    def _about_axis(self, forces: Floats) -> Floats:
        if self._arm.any() or self.member.is_curved:
            resultants = as_resultants(forces)
            resultants[..., 1, :] -= cross(self._arm, resultants[..., 0, :])
            turning = self.member.axes(self.x) @ self._axes.swapaxes(-1, -2)
            curved = self.member.is_curved
            forces = as_section_forces(into(turning[:, None], resultants) if curved else resultants)
        return self.flattened(forces)

    def flattened(self, forces: Floats) -> Floats:
        """Return forces by plane as one row of the section forces of the model's space."""
        return forces.reshape(*forces.shape[:-2], 6)[..., : self._space.size]

    def straining_forces(self, forces: Floats) -> Floats:
        """Return the axial force and the moments about the centroid, which go with the strains."""
        straining = forces[..., (0, 2, 5)[: 1 + self._space.planes]]
        straining[..., 1] -= straining[..., 0] * (self.heights.axis - self.heights.centroid)
        return np.asarray(straining)

    def element_strains(self) -> Floats:
        """Return the axial strain at the centroid and the curvatures, as the element has them."""
        at_sections = self._record.strains[self._pick]
        return np.asarray(np.einsum("spgk,pg->spk", at_sections, self._section_weights))

    def unit_thermal_strains(self) -> Floats:
        """Return the same for a free material that expands by one for each degree."""
        ends = self._spread[..., TEMPERATURE:, :]
        strains = np.zeros((*ends.shape[:2], 1 + self._space.planes))
        strains[..., :2] = (ends[..., 0] + np.diff(ends)[..., 0] * self.share[:, None]) * (1, -1)
        return strains
