"""Methods A, B and C: prestress as a force inside each section.

The tendon's force gives the primary section forces. Their strains are imposed on the uncracked
frame, and what the supports resist is added.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.rotations import cross, dot, into, swung, unit
from ....elements.beam_interpolation import SHEAR
from ...model.places import Place
from ...results.cut import Cut, as_section_forces
from ...results.prestressed_frame import PrestressedFrame
from ...results.tendon_values import TendonValues
from .deflection import Deflection, axis_places, iterate_to_second_order, places_in, points_of
from .state import PrestressState

_Primary = Callable[[TendonValues, Cut], Floats]
_TWIST = 3  # among section forces, and among basic forces


@dataclass(frozen=True)
class _Equilibrium(Deflection):
    forces: Floats  # in the section that was asked for


class _FrameUnderPrimary(PrestressedFrame):
    """The frame under one method's primary forces.

    The tendons already act on it with their first-order forces, which holds across hinges too,
    so only what a method adds to these is imposed.
    """

    def __init__(self, instant: PrestressState, section: Cut) -> None:
        super().__init__(instant.spec, instant.records, instant.tendons)
        self._instant, self._section = instant, section

    def under(self, primary: _Primary) -> _Equilibrium:
        """Solve it under the primary forces that this function gives for each tendon."""
        section, frame = self._section, self._mesh.frame
        self._primary = primary
        self._solved.clear()
        forces = section.unloaded_forces(self.basic_forces(section.name, section.steps))[0]
        for values in self._passing(section):
            forces += primary(values, section)
            if values.route.tendon.is_external:
                forces -= _undeformed(values, section)
        moved = self._linear.in_global_axes(self._linear.displacement)
        ends = frame.space.whole(moved[frame.dofs].reshape(1, -1, 2, frame.space.size))
        ends[..., 0, :] += swung(frame.lines.arms, ends[..., 1, :], large=False)
        motion = frame.space.to_dofs(ends)
        members = {
            name: replace(record, motion=motion[:, frame.elements[name]], spread=0 * record.spread)
            for name, record in self._records.members.items()
        }
        return _Equilibrium(self._spec, replace(self._records, members=members), 0, forces[0])

    def _passing(self, cut: Cut) -> list[TendonValues]:
        return [one for one in self._instant.tendons.values() if cut.name in one.route.members]

    def _imposed(self, steps: Ints) -> Floats:
        """Find them by virtual work, from what the method adds at each element's sections."""
        beams, planes = self._mesh.internal_dofs.interpolation, self._spec.space.planes
        straining = np.zeros((len(beams.lengths), 3, 1 + planes))
        added = np.zeros((len(beams.lengths), 3, self._spec.space.size))
        for name, elements in self._mesh.frame.elements.items():
            x, levels = self._mesh.section_positions(name).ravel(), self._spec.heights[name]
            cut = Cut(self._spec, self._records, name, x, np.arange(len(x)) % 3 == 2, steps)
            forces = added[elements].reshape(len(x), -1)
            for values in self._passing(cut):
                forces += self._primary(values, cut) - _undeformed(values, cut)
            straining[elements] = cut.straining_forces(forces).reshape(-1, 3, 1 + planes)
            if planes > 1:  # the torque about the centroid
                forces[:, _TWIST] += (levels.axis - levels.centroid) * forces[:, _TWIST + 1]
        basic = -np.einsum("eg,egk,egkb->eb", beams.weights, straining, beams.strain_maps(False))
        summed = np.einsum("eg,egk->ek", beams.weights, added)
        shears = summed[:, 1::3]
        for plane in np.flatnonzero(np.isin(SHEAR, beams.modes)).tolist():
            column = 3 * planes + np.searchsorted(beams.modes, SHEAR[plane])
            basic[:, column] += shears[:, plane] * beams.used[:, SHEAR[plane]]
        if planes > 1:
            basic[:, _TWIST] += dot(shears, beams.shear_per_twist)
            basic[:, _TWIST] -= summed[:, _TWIST] / beams.lengths
        return np.asarray(basic[None])


def _undeformed(values: TendonValues, cut: Cut) -> Floats:
    """−P cos θ, P sin θ and −P e cos θ (equation 18)."""
    return np.asarray(values.primary_forces(cut)[0])


def _of_pull(values: TendonValues, cut: Cut, arm: Floats, pull: Floats) -> Floats:
    """Return the section forces of the tendon's force times `pull`, at `arm`, in local axes."""
    start, stations = values.route.starts[cut.name], values.stations
    middles = start + cut.middles
    force = values.force_and_strain(start + cut.x, stations.locate(middles, False)[0], cut.steps)[0]
    tension = force[0] * ((stations.x[0] < middles) & (middles < stations.x[-1]))
    per_tension = cut.flattened(as_section_forces(-np.stack((pull, cross(arm, pull)), axis=1)))
    return np.asarray(tension[:, None] * per_tension)


def _line_through(values: TendonValues, cut: Cut) -> tuple[list[Place], list[Place]]:
    """Return two points of the tendon's line at each section, the earlier first."""
    route, start = values.route, values.route.starts[cut.name]
    if route.tendon.is_external:
        piece = values.stations.locate(start + cut.middles, False)[0]
        first, second = (
            [Place(*route.locate(route.stations[k]), route.corners[k]) for k in corners]
            for corners in (piece, piece + 1)
        )
        return first, second
    gap = 1e-5 * cut.lengths
    x = cut.x + np.where(cut.middles < cut.x, -2 * gap, gap)
    point = cut.member.position(x, *route.offsets(start + x).T)
    onwards = route.direction(start + x + gap / 2)
    onwards *= (gap / dot(onwards, cut.member.axes(x)[:, 0]))[:, None]
    return places_in(cut.name, x, point), places_in(cut.name, x + gap, point + onwards)


def _small_angle(values: TendonValues, cut: Cut) -> Floats:
    """−P, P θ and −P e, with θ the tendon's slope (equations 27 to 29)."""
    axes = cut.member.axes(cut.x)
    first, second = map(points_of, _line_through(values, cut))
    pull = into(axes, second - first)
    return _of_pull(values, cut, into(axes, first - cut.member.position(cut.x)), pull / pull[:, :1])


def _deformed(shape: Deflection) -> _Primary:
    """Equation 18, with the tendon and the section where the deflection has put them."""

    def primary(values: TendonValues, cut: Cut) -> Floats:
        first, second = map(shape.carry, _line_through(values, cut))
        axis = shape.carry(axis_places(cut.spec, cut.name, cut.x))
        inside = cut.x + 1e-5 * (cut.middles - cut.x)  # on this element's side of a hinge
        axes = cut.member.axes(cut.x)
        axes = axes + swung(axes, shape.motion(cut.name, inside)[1][:, None], large=True)
        return _of_pull(values, cut, into(axes, first - axis), into(axes, unit(second - first)))

    return primary


def internal_methods(instant: PrestressState, section: Cut) -> dict[str, Floats]:
    """Return the section forces by methods A, B and C."""
    frame = _FrameUnderPrimary(instant, section)
    first = frame.under(_undeformed)
    second = iterate_to_second_order(first, lambda shape: frame.under(_deformed(shape)))
    return {"A": first.forces, "B": second.forces, "C": frame.under(_small_angle).forces}
