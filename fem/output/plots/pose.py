"""Where points are drawn once they have moved. Lengths are in the model's units."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ....core.kernel import Floats
from ....core.rotations import size_of, swung
from ...model.places import Place
from .elevation import is_girder
from .layout import Layout

_SEEN_AT = 0.06  # of the structure's extent: a movement or a depth that shows well
_STILL = 1e-12  # of the same: round-off
_SEEN_TWIST = 0.25  # radians


def round_down(factor: float) -> float:
    """To 1, 2 or 5 times a power of ten, and at least 1."""
    power = 10.0 ** math.floor(math.log10(max(factor, 1.0)))
    return max(lead * power for lead in (1, 2, 5) if lead == 1 or lead * power <= factor)


class Pose:
    def __init__(self, layout: Layout, magnification: float | None = None) -> None:
        self.layout, spec = layout, layout.spec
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
        """Points that move with the member's sections at x, which has their shape."""
        columns = self._motions[name].reshape(-1, 6).T
        along = np.asarray(x, dtype=float)
        motion = np.stack([np.interp(along, self._x[name], each) for each in columns], axis=-1)
        arms = points - self.layout.position(name, along)
        swing = swung(arms, motion[..., 3:], self.layout.spec.geometry == "large")
        return np.asarray(points + self.magnification * (motion[..., :3] + swing))

    def at(self, name: str, x: ArrayLike, above: ArrayLike = 0.0, aside: ArrayLike = 0.0) -> Floats:
        return self.carried(name, x, self.layout.position(name, x, above, aside))

    def of_place(self, place: Place) -> Floats:
        unit = self.layout.length_unit
        return self.carried(place.member, place.x / unit, place.point / unit)

    def of_tendon(self, name: str, x: Floats, on_axis: bool = False) -> Floats:
        """Its points at its own x, or those of the members' axes there."""
        route, unit = self.layout.spec.routes[name], self.layout.length_unit
        owners = np.array([route.locate(one * unit)[0] for one in x.tolist()], dtype=object)
        points = np.empty((len(x), 3))
        for member in set(owners):
            own = owners == member
            offsets = route.offsets(x[own] * unit) / unit * (not on_axis)
            along = x[own] - route.starts[member] / unit
            points[own] = self.layout.position(member, along, *offsets.T)
            if member in self._x:
                points[own] = self.carried(member, along, points[own])
        return points
