"""A tendon as a polygon with one force in each side, in internal units.

Each side pulls its two corners together, so the forces on the corners balance whatever the
polygon is. At every cut through a curved tendon, a side has the tendon's own place, direction and
force, so section forces are exact there. The corners between two cuts are at the Gauss points,
which makes deflections and reactions right to the fourth power of the cuts' spacing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.rotations import dot, size_of, unit
from ...model.places import Place
from ...results.tendon_values import TendonValues
from .deflection import places_in, points_of

KINDS = ("anchor", "friction", "bearing")
_ANCHOR, _FRICTION, _BEARING = range(3)
_GAUSS = 0.5 - 0.5 / 3**0.5
_SAME_CUT = 1e-7  # of the members' length


@dataclass(frozen=True)
class TendonPolygon:
    """Side i runs from corner `firsts[i]` to the next. `ends` is the kind of its end forces."""

    corners: list[Place]
    firsts: Ints
    tensions: Floats
    ends: int

    @property
    def points(self) -> Floats:
        """The coordinates of the corners."""
        return points_of(self.corners)

    def forces(self, points: Floats) -> Floats:
        """Return its forces on the frame with its corners at these points, by kind, corner, axis.

        Bearing is the mean force of two sides times their change of direction, and friction is
        their change of force along their mean direction (Ishiguro et al., equations 16 and 17).
        """
        directions = unit(points[self.firsts + 1] - points[self.firsts])
        tensions, means = self.tensions, (self.tensions[:-1] + self.tensions[1:]) / 2
        forces = np.zeros((len(KINDS), len(points), 3))
        for corners, pulls, inner, end in (
            (self.firsts, directions, slice(1, None), 0),
            (self.firsts + 1, -directions, slice(-1), -1),
        ):
            forces[self.ends, corners[end]] += tensions[end] * pulls[end]
            forces[_BEARING, corners[inner]] += means[:, None] * pulls[inner]
            forces[_FRICTION, corners[inner]] += (tensions[inner] - means)[:, None] * pulls[inner]
        return forces


def _tensions(values: TendonValues, step: int, x: Floats, before: bool) -> Floats:
    piece, route = values.stations.locate(x, before)[0], values.route
    # Bond with no transfer length starts with a jump, and the side asked for must show.
    nudge = 0.0 if route.tendon.transfer_length else 1e-8 * route.reach * (-1 if before else 1)
    return np.asarray(values.force_and_strain(x + nudge, piece, np.array([step]))[0][0])


def _cuts(start: float, end: float, wanted: Iterable[float], gap: float) -> Floats:
    """Return the ends, and those of the wanted places between them that crowd no earlier one."""
    cuts = [start, end]
    for x in wanted:
        if start < x < end and np.abs(np.subtract(cuts, x)).min() > gap:
            cuts.append(x)
    return np.sort(cuts)


def _smooth_run(values: TendonValues, step: int, cuts: Floats) -> tuple[list[Place], Floats]:
    """Return the corners and forces from one sharp cut to the next, within one member."""
    route = values.route
    name = route.locate((cuts[0] + cuts[-1]) / 2)[0]
    member, first = route.members[name], route.starts[name]
    starts, ends, reach = cuts[:-1], cuts[1:], _GAUSS * np.diff(cuts)
    x = np.column_stack((starts + reach, ends - reach)).ravel()
    at_cuts = member.position(cuts - first, *route.offsets(cuts).T)
    onwards = member.axes(cuts - first)[:, 0]
    leaving, arriving = route.direction(starts), route.direction(ends, before=True)
    on_tangents = (
        at_cuts[:-1] + leaving * (reach / dot(leaving, onwards[:-1]))[:, None],
        at_cuts[1:] - arriving * (reach / dot(arriving, onwards[1:]))[:, None],
    )
    points = np.vstack((at_cuts[0], np.stack(on_tangents, axis=1).reshape(-1, 3), at_cuts[-1]))
    corners = places_in(name, np.r_[cuts[0], x, cuts[-1]] - first, points)
    after, before = _tensions(values, step, starts, False), _tensions(values, step, ends, True)
    tensions = np.empty(len(corners) - 1)
    tensions[::2] = np.r_[after[0], (before[:-1] + after[1:]) / 2, before[-1]]
    tensions[1::2] = _tensions(values, step, x, False).reshape(-1, 2).mean(axis=1)
    return corners, tensions


def _internal_runs(
    values: TendonValues, step: int, divisions: int | None, sections: Sequence[float]
) -> list[tuple[list[Place], Floats]]:
    route, profile = values.route, values.route.profile
    start, end, gap = max(profile.start, 0), min(profile.end, route.reach), _SAME_CUT * route.reach
    bond = route.bond_stations()
    jumps = () if route.tendon.transfer_length else bond
    plan = route.plan or profile
    kinks = *profile.kinks, *plan.kinks
    sharp = _cuts(start, end, [*route.starts.values(), *kinks, *jumps, *sections], gap)
    spaced = np.linspace(start, end, divisions + 1) if divisions else values.stations.x
    smooth = [*profile.breaks, *plan.breaks, *bond, *spaced]
    return [_smooth_run(values, step, _cuts(*pair, smooth, gap)) for pair in pairwise(sharp)]


def tendon_polygon(
    values: TendonValues, step: int, divisions: int | None = None, sections: Sequence[float] = ()
) -> TendonPolygon:
    """Cut a tendon at the mesh's nodes, or into `divisions`; and at `sections`, along its x."""
    route = values.route
    if route.tendon.is_external:
        places = zip(route.stations.tolist(), route.corners, strict=True)
        middles = (route.stations[:-1] + route.stations[1:]) / 2
        deviators = [Place(*route.locate(x), point) for x, point in places]
        runs = [(deviators, _tensions(values, step, middles, False))]
    else:
        runs = _internal_runs(values, step, divisions, sections)
    corners: list[Place] = []
    firsts: list[int] = []
    for run, _ in runs:
        # Where members meet at an angle, their end sections do not hold it at the same point.
        if corners and size_of(corners[-1].point - run[0].point) < 1e-13 * route.reach:
            corners.pop()
        firsts += range(len(corners), len(corners) + len(run) - 1)
        corners += run
    tensions = np.concatenate([forces for _, forces in runs])
    peak = np.abs(tensions).max()
    if peak:
        tensions = peak * np.round(tensions / peak, 9)  # the solver's round-off is not friction
    ends = _FRICTION if route.tendon.type == "pretensioned" else _ANCHOR
    return TendonPolygon(corners, np.array(firsts), tensions, ends)
