"""Sections through a member, at some steps. Every array is indexed by step, then by section.

Forces follow by statics from the element's end forces and its loads, so they are in equilibrium
on any mesh. They are (N, Vz, My), and in space (T, Vy, Mz) after these.
"""

from functools import cached_property

import numpy as np

from ...core.kernel import Flags, Floats, Ints
from ...core.rotations import cross, into, out_of, swung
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
from ..mesh.joints import jointed_elements
from ..mesh.lines import element_lines
from ..mesh.section_laws import stretches
from ..mesh.shear import shear_stiffness
from ..mesh.stations import Stations
from ..mesh.twisting import twisting
from ..model.spec import Spec
from .moved_chords import DeformedAxes

# Section forces are those on the face ahead, with shear and sagging the other way.
_FACING = np.array([1.0, -1.0, -1.0])


def as_resultants(forces: Floats) -> Floats:
    """The force and the moment on the face ahead, in the section's axes, from forces by plane."""
    return line_loads.as_vectors(forces * _FACING)


def as_section_forces(resultants: Floats) -> Floats:
    return np.asarray(line_loads.by_plane(resultants) * _FACING)


class Cut:
    def __init__(
        self, spec: Spec, records: Records, name: str, x: Floats, before: Flags | bool, steps: Ints
    ) -> None:
        self.spec, self.records, self.name, self.steps = spec, records, name, steps
        self.member, self._space = spec.members[name], spec.space
        self._record = record = records.members[name]
        self.x = np.clip(x, 0.0, self.member.length)
        self.levels = spec.levels_at(name, self.x)
        self._stations = Stations(record.stations, record.merged)
        self.element, self.share = self._stations.locate(self.x, before)
        points, lengths, axes = element_lines(spec, name, record.stations)
        self.lengths, self._axes = lengths[self.element], axes[self.element]
        self.middles = self._stations.middles[self.element]
        # From the element's line to the member's axis, in the element's axes.
        self._arm = np.array([0.0, 0.0, spec.levels[name].axis - spec.levels[name].centroid])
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
        return self._solid_fibres + hole_fibres(self.spec, self.name, self.x, self.middles)

    @cached_property
    def reach(self) -> Floats:
        """Of the sections in each element that is cut."""
        joints = [element for element, *_ in jointed_elements(self.member, self._stations)]
        return np.where(np.isin(self.element, joints), GAUSS, self.spec.reach_of(self.name))

    def laws(self, fibres: Fibres) -> list[tuple[Material, Ints]]:
        """Each law that these fibres follow, and the sections in which they do."""
        nearest, found = self._section_weights.argmax(axis=1), []
        for elements, _, laws, law_of in stretches(self.spec, self.name, self._stations, fibres):
            inside = np.flatnonzero(np.isin(self.element, elements))
            own = law_of[np.searchsorted(elements, self.element[inside]), nearest[inside]]
            found += [(laws[number], inside[own == number]) for number in np.unique(own)]
        return found

    @cached_property
    def _section_weights(self) -> Floats:
        """What each of its element's three sections counts for."""
        spec, name = self.spec, self.name
        if spec.localises(name) and spec.is_force_based(name):  # each softens over its own length
            return np.asarray(np.eye(3)[np.digitize(self.share, (1 / 6, 5 / 6))])
        return interpolation(self.share, self.reach, smooth=spec.is_linear(name))

    def part_is_active(self, part: int) -> Flags:
        return np.asarray(self._record.active[self.records.phase[self.steps], part])

    @cached_property
    def stands(self) -> Flags:
        """A member that does not stand has no forces, and is taken to lie as drawn."""
        return np.asarray(self._record.active[self.records.phase[self.steps], :-1].any(axis=1))

    def slip(self) -> Floats:
        return np.asarray((self._record.slips[self._pick] * slip_shapes(self.share)).sum(axis=-1))

    def slip_slope(self) -> Floats:
        slopes = self._record.slips[self._pick] * slip_slopes(self.share)
        return np.asarray(slopes.sum(axis=-1) / self.lengths)

    def shear_angles(self) -> Floats:
        return np.asarray(self._record.shear[self._pick])

    def pressure(self) -> Floats:
        """Of the foundation, per length."""
        start, end = np.moveaxis(self._record.bedding[self._pick], -1, 0)
        return np.asarray(start + (end - start) * self.share)

    @cached_property
    def _spread(self) -> Floats:
        phase, factor = self.records.phase[self.steps, None], self.records.factor[self.steps]
        start, rate = (self._record.spread[phase, which, self.element] for which in (0, 1))
        spread = start + factor[:, None, None, None] * rate
        if self.member.foundation:
            spread[:, :, :3] += (
                self._record.bedding[self._pick][:, :, None] * self._axes[:, 2, :, None]
            )
        return np.asarray(spread * self.stands[:, None, None, None])

    @cached_property
    def _ends(self) -> Floats:
        """By end: its shift, and its turn."""
        return self._space.whole(self._record.motion[self._pick] * self.stands[:, None, None, None])

    @cached_property
    def _transformation(self) -> DeformedAxes:
        ends = into(self._axes[:, None, None], self._ends)
        return DeformedAxes(ends, self.lengths, self.share, self._large, self.member.is_truss)

    @cached_property
    def _loads(self) -> Floats:
        """In the axes that the element has turned to."""
        return line_loads.in_own_axes(
            line_forces(self._spread), self._transformation.axes @ self._axes
        )

    @cached_property
    def _bowing(self) -> Floats:
        """By plane: motion along and across the chord, and turn from it."""
        spec, share, lengths = self.spec, self.share[:, None], self.lengths[:, None]
        bowing, planes = line_loads.clamped_motion(self._loads, lengths, share), self._space.planes
        axial = initial_stiffness(spec, self._solid_fibres)[..., 0, 0]
        expansion = sum(
            (material := spec.materials[f.material]).initial_modulus
            * (material.alpha or 0.0)
            * area_moments(f)[..., 0, 0]
            for f in self._solid_fibres
        )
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
        """A force-based element's sections tell the rest of what its load does."""
        slope, across = np.zeros_like(self._loads), line_loads.ACROSS
        slope[..., across, :] = np.diff(self._loads[..., across, :]) * (-0.5, 0.5)
        return line_loads.clamped_motion(slope, self.lengths[:, None], self.share[:, None])[..., 1:]

    def _by_ends_and_sections(self) -> Floats:
        """By plane: the deflection and the turn."""
        share, lengths, planes = self.share[:, None], self.lengths[:, None], self._space.planes
        shear = self.shear_angles() if self._record.shear.size else 0.0
        start, end = np.moveaxis(self._transformation.leans[..., :planes, :], -1, 0) - shear
        hump = share * (1 - share) * lengths
        deflection = -hump * (start * (1 - share) - end * share)
        turn = shear + start * (1 - share) * (1 - 3 * share) + end * share * (3 * share - 2)
        if self.spec.is_force_based(self.name):
            bulge = (1, -2, 1) @ self._record.strains[self._pick][..., 1:] / 3
            deflection, turn = (
                deflection + bulge * hump**2 / 2,
                turn + bulge * hump * (2 * share - 1),
            )
        if self.member.shear_deformation:
            across = self._loads[..., :planes, :, :] * np.array([0.0, 1.0, 0.0])[:, None]
            moment = line_loads.simple_span_forces(across, lengths, share)[..., 2]
            deflection -= moment / shear_stiffness(self.spec, self.name, self.middles)
        return np.stack((deflection, turn), axis=-1)

    def shift_and_turn(self) -> Floats:
        """Of the member's axis, in the global axes."""
        ends, share = self._ends, self.share
        motion = ends[:, :, 0] + share[:, None, None] * (ends[:, :, 1] - ends[:, :, 0])
        if self.member.is_truss or (share * (1 - share)).any():
            shift, turn = self._transformation.carry(line_loads.as_vectors(self._bowing))
            motion[..., 0, :] += out_of(self._axes, shift)
            motion[..., 1, :] = out_of(self._axes, turn)
        if self._arm.any():
            motion[..., 0, :] += swung(
                out_of(self._axes, self._arm), motion[..., 1, :], self._large
            )
        return np.asarray(motion)

    def motion(self) -> Floats:
        """The same, as the motions of the model's space."""
        return self._space.own(self.shift_and_turn())

    def carried(self, arms: Floats) -> Floats:
        """How far points move that lie so far from the axis, in the global axes."""
        shift, turn = np.moveaxis(self.shift_and_turn(), -2, 0)
        return np.asarray(shift + swung(arms, turn, self._large))

    def _by_plane(self, basic: Floats) -> Floats:
        planes = np.zeros((*basic.shape[:-1], 2, 3))
        planes[..., : self._space.planes, :] = basic.reshape(*basic.shape[:-1], -1, 3)
        return planes

    def forces_with_tendons(self) -> Floats:
        """About the axis, of the section together with the tendons inside it."""
        as_applied = line_loads.in_own_axes(line_forces(self._spread), self._axes)
        basic, lengths = self._by_plane(self._record.forces[self._pick]), self.lengths[:, None]
        basic[..., 1:] -= line_loads.end_moments(as_applied, lengths, not self.member.is_truss)
        forces = self._from_ends(basic)
        if not self._large:
            return self._about_axis(
                forces + line_loads.simple_span_forces(as_applied, lengths, self.share[:, None])
            )
        forces[..., 1] = self._transformation.shears(basic[..., 1:])
        spanning = line_loads.simple_span_forces(self._loads, lengths, self.share[:, None])
        spanning[..., 2] *= self._transformation.lengths[..., None] / lengths
        forces += spanning
        forces[..., 2] += forces[..., :1, 0] * self._bowing[..., 1]
        resultants, turn = as_resultants(forces), line_loads.as_vectors(self._bowing)[..., 1, :]
        resultants[..., 0, :] += swung(resultants[..., 0, :], -turn, large=True)
        return self._about_axis(as_section_forces(resultants))

    def unloaded_forces(self, basic: Floats) -> Floats:
        """About the axis, from these basic forces of the member's elements alone."""
        return self._about_axis(self._from_ends(self._by_plane(basic[:, self.element])))

    def _from_ends(self, basic: Floats) -> Floats:
        (axial, start, end), share = np.moveaxis(basic, -1, 0), self.share[:, None]
        moment = start * (1 - share) - end * share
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
        """From forces by plane."""
        return forces.reshape(*forces.shape[:-2], 6)[..., : self._space.size]

    def straining_forces(self, forces: Floats) -> Floats:
        """The axial force and the moments about the centroid, which go with a section's strains."""
        own = forces[..., (0, 2, 5)[: 1 + self._space.planes]]
        own[..., 1] -= own[..., 0] * (self.levels.axis - self.levels.centroid)
        return np.asarray(own)

    def element_strains(self) -> Floats:
        """Axial strain at the centroid, and curvatures, as the element has them."""
        at_sections = self._record.strains[self._pick]
        return np.asarray(np.einsum("spgk,pg->spk", at_sections, self._section_weights))

    def unit_thermal_strains(self) -> Floats:
        """The same, for a free material that expands by one for each degree."""
        ends = self._spread[..., TEMPERATURE:, :]
        strains = np.zeros((*ends.shape[:2], 1 + self._space.planes))
        strains[..., :2] = (ends[..., 0] + np.diff(ends)[..., 0] * self.share[:, None]) * (1, -1)
        return strains
