"""Where points are drawn once they have moved. Lengths are in the model's units."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ....core.kernel import Floats
from ....core.rotations import size_of, swung
from ...model.places import Place
from .layout import Layout
from .views import is_girder

_SEEN_AT = 0.06  # of the structure's extent: a movement or a depth that shows well
_STILL = 1e-12  # of the same: round-off
_SEEN_TWIST = 0.25  # radians


def round_down(factor: float) -> float:
    """Round down to 1, 2 or 5 times a power of ten, and to at least 1."""
    power = 10.0 ** math.floor(math.log10(max(factor, 1.0)))
    return max(lead * power for lead in (1, 2, 5) if lead == 1 or lead * power <= factor)


class Pose:
    """A layout with its displacements magnified, by default so that they show well."""

    def __init__(self, layout: Layout, magnification: float | None = None) -> None:
        self.layout = layout
        spec = layout.spec
        self.solid_faces: Floats | None = None  # kept for the next view
        self._x = {name: layout.x_along(name) for name in layout.members}
        self._motions = {name: layout.motion_along(name) for name in layout.members}
        sizes = {name: size_of(motion[:, 0]) for name, motion in self._motions.items()}
        member = max(sizes, key=lambda name: sizes[name].max())
        point, greatest = sizes[member].argmax(), float(sizes[member].max())
        self.greatest_at = member, float(self._x[member][point])
        shift = self._motions[member][point, 0]
        self.greatest_shift = shift * (np.abs(shift) > 1e-9 * greatest)
        deepest, seen = max(levels.top for levels in spec.levels.values()), _SEEN_AT * spec.extent
        self.stretch = round_down(seen / deepest / 1.5) if deepest and is_girder(spec) else 1.0
        self.moves = greatest > _STILL * layout.extent
        factors = [_SEEN_AT * layout.extent / greatest / self.stretch] if self.moves else []
        turn = max(float(size_of(motion[:, 1]).max()) for motion in self._motions.values())
        if spec.is_spatial and turn > _STILL:  # a twist may move the axis little, or not at all
            factors.append(_SEEN_TWIST / turn)
        self.magnification = magnification or round_down(min(factors, default=1.0))

    def carried(self, name: str, x: ArrayLike, points: Floats) -> Floats:
        """Displace points with the member's sections at x, which has their shape."""
        along, motions = np.asarray(x, dtype=float), self._motions[name]
        columns = [np.interp(along, self._x[name], v) for v in motions.reshape(len(motions), -1).T]
        shift, turn = np.split(np.stack(columns, axis=-1), 2, axis=-1)
        arms = points - self.layout.position(name, along)
        swing = swung(arms, turn, self.layout.spec.geometry == "large")
        return np.asarray(points + self.magnification * (shift + swing))

    def at(self, name: str, x: ArrayLike, above: ArrayLike = 0.0, aside: ArrayLike = 0.0) -> Floats:
        """Return the displaced position of points that lie above and aside from a member's axis."""
        return self.carried(name, x, self.layout.position(name, x, above, aside))

    def of_place(self, place: Place) -> Floats:
        """Return the displaced position of a place, which is in internal units."""
        unit = self.layout.length_unit
        return self.carried(place.member, place.x / unit, place.point / unit)

    def of_tendon(self, name: str, x: Floats, on_axis: bool = False) -> Floats:
        """Return a tendon's displaced points at its x, or those of the members' axes there."""
        route, unit = self.layout.spec.routes[name], self.layout.length_unit
        owners = np.array([route.locate(one * unit)[0] for one in x.tolist()], dtype=object)
        points = np.empty((len(x), 3))
        for member in set(owners):
            on_it = owners == member
            offsets = np.zeros(2) if on_axis else route.offsets(x[on_it] * unit) / unit
            along = x[on_it] - route.starts[member] / unit
            points[on_it] = self.layout.position(member, along, *offsets.T)
            if member in self._x:
                points[on_it] = self.carried(member, along, points[on_it])
        return points
