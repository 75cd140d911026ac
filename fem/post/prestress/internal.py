"""Methods A, B and C: prestress as a force inside each section.

The tendon's force gives the primary section forces. Their strains are imposed on the uncracked
frame, and what the supports resist is added.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.rotations import cross, dot, into, swung, unit
from ....elements.beam_interpolation import SHEAR
from ...model.places import Place
from ...results.cut import Cut, as_section_forces
from ...results.prestressed_frame import PrestressedFrame
from ...results.tendon_values import TendonValues
from .deflection import Deflection, axis_places, points_of
from .instant import Instant
from .repeating import until_settled

_Primary = Callable[[TendonValues, Cut], Floats]
_TWIST = 3  # among section forces, and among basic forces


class _Solution(PrestressedFrame):
    """The frame under one method's primary forces.

    The tendons already act on it with their first-order forces, which holds across hinges too,
    so only what a method adds to these is imposed.
    """

    def __init__(self, instant: Instant, primary: _Primary) -> None:
        super().__init__(instant.spec, instant.records, instant.tendons)
        self._instant, self._of_tendon = instant, primary

    def forces(self, section: Cut) -> Floats:
        total = section.unloaded_forces(self.basic_forces(section.name, section.steps))[0]
        for values in self._passing(section):
            total += self._of_tendon(values, section)
            total -= values.route.tendon.is_external * _undeformed(values, section)
        return np.asarray(total[0])

    def deflection(self) -> Deflection:
        """The shape that `forces` left."""
        frame, records = self._mesh.frame, self._records
        moved = self._linear.displacement.copy()
        if frame.turned:
            frame.turned.to_global_axes(self._linear.displacement, moved)
        ends = frame.space.whole(moved[frame.dofs].reshape(1, -1, 2, frame.space.size))
        ends[..., 0, :] += swung(frame.lines.arms, ends[..., 1, :], large=False)
        motion = frame.space.own(ends)
        members = {
            name: replace(own, motion=motion[:, frame.elements[name]], spread=0 * own.spread)
            for name, own in records.members.items()
        }
        return Deflection(self._spec, replace(records, members=members), step=0)

    def _passing(self, cut: Cut) -> list[TendonValues]:
        return [each for each in self._instant.tendons.values() if cut.name in each.route.members]

    def _imposed(self, steps: Ints) -> Floats:
        """By virtual work, from what the method adds at each element's three sections."""
        modes, planes = self._mesh.internal_dofs.interpolation, self._spec.space.planes
        straining = np.zeros((len(modes.lengths), 3, 1 + planes))
        added = np.zeros((len(modes.lengths), 3, self._spec.space.size))
        for name, own in self._mesh.frame.elements.items():
            x, levels = self._mesh.section_positions(name).ravel(), self._spec.levels[name]
            cut = Cut(self._spec, self._records, name, x, np.arange(len(x)) % 3 == 2, steps)
            forces = added[own].reshape(len(x), -1)
            for values in self._passing(cut):
                forces += self._of_tendon(values, cut) - _undeformed(values, cut)
            straining[own] = cut.straining_forces(forces).reshape(-1, 3, 1 + planes)
            if planes > 1:  # the torque about the centroid
                forces[:, _TWIST] += (levels.axis - levels.centroid) * forces[:, _TWIST + 1]
        basic = -np.einsum("eg,egk,egkb->eb", modes.weights, straining, modes.strain_maps(False))
        summed = np.einsum("eg,egk->ek", modes.weights, added)
        shears = summed[:, 1::3]
        for plane in np.flatnonzero(np.isin(SHEAR, modes.modes)).tolist():
            column = 3 * planes + np.searchsorted(modes.modes, SHEAR[plane])
            basic[:, column] += shears[:, plane] * modes.used[:, SHEAR[plane]]
        if planes > 1:
            basic[:, _TWIST] += dot(shears, modes.shear_per_twist)
            basic[:, _TWIST] -= summed[:, _TWIST] / modes.lengths
        return np.asarray(basic[None])


def _undeformed(values: TendonValues, cut: Cut) -> Floats:
    """−P cos θ, P sin θ and −P e cos θ (equation 18)."""
    return np.asarray(values.primary_forces(cut)[0])


def _of_pull(values: TendonValues, cut: Cut, arm: Floats, pull: Floats) -> Floats:
    """Of the tendon's force times `pull`, acting at `arm`; both are in the section's axes."""
    start, stations = values.route.starts[cut.name], values.stations
    middles = start + cut.middles
    force = values.force_and_strain(start + cut.x, stations.locate(middles, False)[0], cut.steps)[0]
    tension = force[0] * ((stations.x[0] < middles) & (middles < stations.x[-1]))
    each = cut.flattened(as_section_forces(-np.stack((pull, cross(arm, pull)), axis=1)))
    return np.asarray(tension[:, None] * each)


def _line_through(values: TendonValues, cut: Cut) -> tuple[list[Place], list[Place]]:
    """Two points of the tendon's line at each section, the earlier first."""
    route, start = values.route, values.route.starts[cut.name]
    if route.tendon.is_external:
        piece = values.stations.locate(start + cut.middles, False)[0]
        first, second = (
            [Place(*route.locate(route.stations[k]), route.corners[k]) for k in own]
            for own in (piece, piece + 1)
        )
        return first, second
    gap = 1e-5 * cut.lengths
    x = cut.x + np.where(cut.middles < cut.x, -2 * gap, gap)
    point = cut.member.position(x, *route.offsets(start + x).T)
    onwards = route.direction(start + x + gap / 2)
    onwards *= (gap / dot(onwards, cut.member.axes(x)[:, 0]))[:, None]
    first, second = (
        [Place(cut.name, *pair) for pair in zip(along.tolist(), points, strict=True)]
        for along, points in ((x, point), (x + gap, point + onwards))
    )
    return first, second


def _small_angle(values: TendonValues, cut: Cut) -> Floats:
    """−P, P θ and −P e, with θ the tendon's slope (equations 27 to 29)."""
    axes, (first, second) = cut.member.axes(cut.x), map(points_of, _line_through(values, cut))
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


def internal_methods(instant: Instant, section: Cut) -> dict[str, Floats]:
    """The section forces by each method."""

    def solve(primary: _Primary) -> tuple[Floats, Deflection]:
        solution = _Solution(instant, primary)
        return solution.forces(section), solution.deflection()

    first_order = solve(_undeformed)
    second_order = until_settled(first_order, lambda _, shape: solve(_deformed(shape)))
    return {"A": first_order[0], "B": second_order[0], "C": solve(_small_angle)[0]}
