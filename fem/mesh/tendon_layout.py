"""A tendon as a chain of pieces, with a slip at each end of each."""

from dataclasses import dataclass

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from ...core.rotations import axes_along, into, size_of
from ...elements.kinematics import Lines
from ...elements.quadrature import GAUSS, section_positions, section_weights
from ...elements.tendon_pieces import with_slips
from ..model.places import Place
from ..model.route import Route
from .frame import Frame
from .internal_dofs import InternalDofs


@dataclass
class TendonLayout:
    route: Route
    stations: Floats
    slips: Ints
    dofs: Ints
    lines: Lines
    hosts: Ints  # the element that each piece lies in; empty for an external tendon
    heights: Floats  # above the host's centroid, at each piece's three points
    reach: Floats  # of those points
    maps: Floats  # of the pieces when bonded
    served: Floats

    @property
    def points(self) -> Floats:
        """The x of each piece's three points."""
        return section_positions(self.stations, self.reach)

    @property
    def middles(self) -> Floats:
        return (self.stations[:-1] + self.stations[1:]) / 2

    @property
    def headings(self) -> Floats:
        """The tendon's direction in each piece, in its chord's axes."""
        return into(self.lines.axes, self.route.direction(self.middles))


def _with_new_slips(frame: Frame, nodal: Ints, further: Ints) -> tuple[Ints, Ints]:
    """The slips, and every unknown of each piece."""
    size = frame.space.size
    slips = frame.new_dofs((np.append(nodal[:, 0], nodal[-1, size]) // size).tolist())
    return slips, np.column_stack((nodal, further, slips[:-1], slips[1:]))


def _lay_out_external(
    frame: Frame, internal_dofs: InternalDofs, name: str, route: Route
) -> TendonLayout:
    held = [
        frame.attach(Place(*route.locate(x), point), f"tendons.{name}, point {number}")
        for number, (x, point) in enumerate(zip(route.stations, route.corners, strict=True), 1)
    ]
    dofs, arms = np.array([one.dofs for one in held]), np.array([one.arm for one in held])
    if (same := np.flatnonzero(dofs[:-1, 0] == dofs[1:, 0])).size:
        raise InputError(
            f"tendons.{name}: points {same[0] + 1} and {same[0] + 2} are too close along the "
            "member to be told apart; make them one deviator"
        )
    lengths = size_of(runs := np.diff(route.corners, axis=0))
    # Any axes serve. In the plane these have y out of it.
    tops = (
        np.eye(3)[np.abs(runs).argmin(axis=1)]
        if frame.spec.is_spatial
        else runs[:, ::-1] * (-1, 0, 1)
    )
    lines = Lines(
        lengths, axes_along(runs / lengths[:, None], tops), np.stack((arms[:-1], arms[1:]), 1)
    )
    # Every piece of a batch has the same number of unknowns.
    further = np.repeat(dofs[:-1, :1], internal_dofs.dofs.shape[1], axis=1)
    maps = np.zeros((len(runs), 3, frame.space.size + further.shape[1]))
    maps[..., 0] = 1 / lengths[:, None]
    return TendonLayout(
        *(
            route,
            route.stations,
            *_with_new_slips(frame, np.hstack((dofs[:-1], dofs[1:])), further),
        ),
        *(lines, np.empty(0, np.int64), np.zeros((len(runs), 3)), np.full(len(runs), GAUSS)),
        *(with_slips(maps), section_weights(GAUSS) * lengths[:, None]),
    )


def _lay_out_internal(
    frame: Frame, internal_dofs: InternalDofs, name: str, route: Route
) -> TendonLayout:
    spec, profile, hosts, spans, rises, in_slab = frame.spec, route.profile, [], [], [], []
    for member, start in route.starts.items():
        x, levels = start + frame.stations[member].x, spec.levels[member]
        inside = frame.stations[member].within((profile.start - start, profile.end - start))
        hosts.append(frame.elements[member].start + inside)
        spans.append(np.column_stack((x[inside], x[inside + 1])))
        rises.append(np.full((len(inside), 1), levels.axis - levels.centroid))
        in_slab.append(np.full(len(inside), spec.runs_in_slipping_part(name, member)))
    host, span = np.concatenate(hosts), np.concatenate(spans)
    if not len(host):
        raise InputError(f"tendons.{name}: it is too short to mesh; check its points' x")
    stations, reach = np.append(span[:, 0], span[-1, 1]), internal_dofs.interpolation.reach[host]
    places, slopes = (
        route.offsets(points := section_positions(stations, reach)),
        route.slopes(points),
    )
    places[..., 0] += np.concatenate(rises)
    maps = internal_dofs.interpolation.tendon_maps(host, places, slopes, np.concatenate(in_slab))
    return TendonLayout(
        *(route, stations, *_with_new_slips(frame, frame.dofs[host], internal_dofs.dofs[host])),
        *(Lines(*(each[host] for each in frame.lines)), host, places[..., 0], reach),
        *(
            with_slips(maps),
            internal_dofs.interpolation.weights[host] * np.hypot(1, size_of(slopes)),
        ),
    )


def lay_out(frame: Frame, internal_dofs: InternalDofs, name: str) -> TendonLayout:
    route = frame.spec.routes[name]
    of_its_kind = _lay_out_external if route.tendon.is_external else _lay_out_internal
    return of_its_kind(frame, internal_dofs, name, route)
