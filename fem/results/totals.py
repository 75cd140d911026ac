"""Total section forces: those across the whole cut, which balance the loads and the reactions.

The tendons inside a member are part of its elements' recorded forces. An external tendon is cut
where it passes the section, so its pull is added along its present line.
"""

import numpy as np

from ...core.kernel import Floats, Ints
from ...core.rotations import cross, into, swung, unit
from ..analysis.records import Records
from ..mesh.stations import Stations
from ..model.spec import Spec
from .cut import Cut, as_section_forces


def total_forces(cut: Cut) -> Floats:
    """Return the section forces with all the tendons, by step, section and force."""
    forces = cut.forces_with_tendons()
    for name, tendon in cut.spec.tendons.items():
        if tendon.is_external and cut.name in tendon.member:
            forces = forces + external_forces(cut, name)
    return forces


def external_forces(cut: Cut, tendon: str) -> Floats:
    """Return an external tendon's share of the totals, about the axis and in the section's axes.

    With large geometry the tendon and the section are both taken as displaced, so the share
    includes the tendon's loss of depth between its deviators.
    """
    stations, corners = _attachments(cut.spec, cut.records, tendon, cut.steps)
    middles = cut.spec.routes[tendon].starts[cut.name] + cut.middles
    is_cut = (stations[0] < middles) & (middles < stations[-1])
    piece = np.searchsorted(stations[1:-1], middles)
    tension = cut.records.tendons[tendon].force[cut.steps][:, piece, 1] * is_cut
    pull = tension[..., None] * unit(np.diff(corners, axis=1))[:, piece]
    centre, axes = cut.member.position(cut.x), cut.member.axes(cut.x)
    if cut.spec.geometry == "large":
        shift, turn = np.moveaxis(cut.shift_and_turn(), -2, 0)
        centre = centre + shift
        axes = axes + swung(axes, turn[..., None, :], large=True)
    moment = cross(corners[:, piece] - centre, pull)
    resultants = np.stack((into(axes, pull), into(axes, moment)), axis=-2)
    return cut.flattened(as_section_forces(resultants))


def _attachments(spec: Spec, records: Records, tendon: str, steps: Ints) -> tuple[Floats, Floats]:
    """Return the tendon's x of the node that holds each of its points, and the points by step."""
    route = spec.routes[tendon]
    members, along = map(np.array, zip(*map(route.locate, route.stations), strict=True))
    stations = np.empty(len(along))
    corners = np.tile(route.corners, (len(steps), 1, 1))
    for name in dict.fromkeys(members.tolist()):
        record = records.members[name]
        on_it = members == name
        nodes = record.stations[Stations(record.stations, record.merged).nearest(along[on_it])]
        stations[on_it] = route.starts[name] + nodes
        if spec.geometry == "large":
            cut = Cut(spec, records, name, nodes, False, steps)
            corners[:, on_it] += cut.carried(route.corners[on_it] - cut.member.position(nodes))
    return stations, corners
