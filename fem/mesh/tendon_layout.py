"""A tendon as a chain of pieces with a slip DOF at each end, and its force within a piece."""

from dataclasses import dataclass

import numpy as np

from ...core.errors import InputError, entry_name
from ...core.kernel import Floats, Ints
from ...core.rotations import axes_along, into, size_of
from ...elements.kinematics import Lines
from ...elements.quadrature import GAUSS, section_positions, section_weights
from ...elements.tendon_pieces import with_slips
from ..model.places import Place
from ..model.route import Route
from .dofs import TENDON_SLIP
from .frame import Frame
from .internal_dofs import InternalDofs
from .stations import SECTIONS_PER_ELEMENT


@dataclass
class TendonLayout:
    """One tendon's pieces. The arrays have a row for each piece, or for each of their ends."""

    route: Route
    stations: Floats
    slips: Ints
    dofs: Ints
    lines: Lines
    hosts: Ints  # the element that each piece lies in; empty for an external tendon
    heights: Floats  # above the host's centroid, at each piece's three points
    reach: Floats  # of those points
    maps: Floats  # of the pieces when bonded
    served: Floats  # the length of tendon that each point stands for

    @property
    def points(self) -> Floats:
        """The x of each piece's three points."""
        return section_positions(self.stations, self.reach)

    @property
    def middles(self) -> Floats:
        """The x of the middle of each piece."""
        return (self.stations[:-1] + self.stations[1:]) / 2

    @property
    def grips(self) -> Floats:
        """The share of a pretensioned tendon that acts at each point, in one row.

        Where bond starts abruptly, the middle of a piece tells on which side its points lie.
        """
        if self.route.tendon.transfer_length:
            return self.route.grip(self.points.ravel())
        return np.repeat(self.route.grip(self.middles), SECTIONS_PER_ELEMENT)

    @property
    def headings(self) -> Floats:
        """The tendon's direction in each piece, in its chord's axes."""
        return into(self.lines.axes, self.route.direction(self.middles))


def _with_new_slips(frame: Frame, nodal: Ints, internal: Ints) -> tuple[Ints, Ints]:
    """Allocate a tendon's slips. Return them, and all the DOFs of each piece."""
    firsts = np.append(nodal[:, 0], nodal[-1, frame.space.size]).tolist()
    slips = frame.numbering.add([frame.numbering.nodes[dof] for dof in firsts], TENDON_SLIP)
    return slips, np.column_stack((nodal, internal, slips[:-1], slips[1:]))


def _lay_out_external(
    frame: Frame, internal: InternalDofs, name: str, route: Route
) -> TendonLayout:
    attached = [
        frame.attach(
            Place(*route.locate(x), point), f"tendons.{name}, {entry_name('point', index)}"
        )
        for index, (x, point) in enumerate(zip(route.stations, route.corners, strict=True))
    ]
    dofs, arms = np.array([one.dofs for one in attached]), np.array([one.arm for one in attached])
    same = np.flatnonzero(dofs[:-1, 0] == dofs[1:, 0])
    if same.size:
        raise InputError(
            f"tendons.{name}: points {same[0] + 1} and {same[0] + 2} are too close along the "
            "member to be told apart; make them one deviator"
        )
    runs = np.diff(route.corners, axis=0)
    lengths, count = size_of(runs), len(runs)
    # Any axes serve. In the plane these have y out of it.
    across = np.eye(3)[np.abs(runs).argmin(axis=1)]
    tops = across if frame.spec.is_spatial else runs[:, ::-1] * (-1, 0, 1)
    axes = axes_along(runs / lengths[:, None], tops)
    lines = Lines(lengths, axes, np.stack((arms[:-1], arms[1:]), 1))
    # Every piece of a batch has the same number of DOFs.
    padding = np.repeat(dofs[:-1, :1], internal.dofs.shape[1], axis=1)
    slips, dofs = _with_new_slips(frame, np.hstack((dofs[:-1], dofs[1:])), padding)
    maps = np.zeros((count, SECTIONS_PER_ELEMENT, frame.space.size + padding.shape[1]))
    maps[..., 0] = 1 / lengths[:, None]
    unhosted = np.empty(0, np.int64), np.zeros(maps.shape[:2]), np.full(count, GAUSS)
    served = section_weights(GAUSS) * lengths[:, None]
    return TendonLayout(
        route, route.stations, slips, dofs, lines, *unhosted, with_slips(maps), served
    )


def _lay_out_internal(
    frame: Frame, internal: InternalDofs, name: str, route: Route
) -> TendonLayout:
    spec, profile = frame.spec, route.profile
    hosts, spans, rises, in_slab = [], [], [], []
    for member, start in route.starts.items():
        x, levels = start + frame.stations[member].x, spec.heights[member]
        inside = frame.stations[member].within((profile.start - start, profile.end - start))
        hosts.append(frame.elements[member].start + inside)
        spans.append(np.column_stack((x[inside], x[inside + 1])))
        rises.append(np.full((len(inside), 1), levels.axis - levels.centroid))
        in_slab.append(np.full(len(inside), spec.runs_in_slipping_part(name, member)))
    host, span = np.concatenate(hosts), np.concatenate(spans)
    if not len(host):
        raise InputError(f"tendons.{name}: it is too short to mesh; check its points' x")
    stations, reach = np.append(span[:, 0], span[-1, 1]), internal.interpolation.reach[host]
    points = section_positions(stations, reach)
    places, slopes = route.offsets(points), route.slopes(points)
    places[..., 0] += np.concatenate(rises)
    maps = with_slips(internal.interpolation.tendon_maps(host, places, slopes, np.hstack(in_slab)))
    slips, dofs = _with_new_slips(frame, frame.dofs[host], internal.dofs[host])
    lines = Lines(*(column[host] for column in frame.lines))
    served = internal.interpolation.weights[host] * np.hypot(1, size_of(slopes))
    return TendonLayout(
        route, stations, slips, dofs, lines, host, places[..., 0], reach, maps, served
    )


def lay_out(frame: Frame, internal_dofs: InternalDofs, name: str) -> TendonLayout:
    """Divide a tendon into pieces: between its deviators, or one in each element that it passes."""
    route = frame.spec.routes[name]
    of_its_kind = _lay_out_external if route.tendon.is_external else _lay_out_internal
    return of_its_kind(frame, internal_dofs, name, route)


def force_ratios(
    route: Route, stations: Floats, tensions: Floats, piece: Ints, x: Floats
) -> Floats:
    """Return the force at each x over its piece's. `tensions` may have a row for each step.

    Where the tendon slips, the logarithm of its force runs straight in the friction exponent.
    Of the slopes towards the two neighbours the steeper is taken, which keeps a peak sharp.
    """
    tendon = route.tendon
    if tendon.is_external or not tendon.has_friction or len(stations) < 3:
        return np.ones((*tensions.shape[:-1], len(x)))
    middles = (stations[:-1] + stations[1:]) / 2
    exponents = route.friction_exponent(middles)
    gaps = np.diff(exponents)
    rises = np.diff(np.log(np.maximum(tensions, 1e-9)))
    slopes = np.where(gaps > 1e-12, np.clip(rises / np.maximum(gaps, 1e-12), -1.0, 1.0), 0.0)
    behind = slopes[..., np.maximum(piece - 1, 0)]
    ahead = slopes[..., np.minimum(piece, len(gaps) - 1)]
    facing = np.where(x < middles[piece], 1e-4, -1e-4)  # a tie goes to the nearer neighbour
    slope = np.where(np.abs(behind) + facing > np.abs(ahead), behind, ahead)
    inwards = x + 1e-7 * (middles[piece] - x)  # a kink at the piece's end is not yet passed
    return np.asarray(np.exp(slope * (route.friction_exponent(inwards) - exponents[piece])))
