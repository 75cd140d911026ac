"""The directions from which a structure is seen. A plane model has only its elevation."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...model.spec import Spec

_ROUND, _ABOVE = math.radians(28), math.radians(24)  # from square on to the long side


class View(NamedTuple):
    """A direction from which the structure is seen."""

    name: str
    axes: Floats  # rows: to the right, up the page, and towards the eye
    along: str  # the global axes that run across and up the page, if any do

    def of(self, points: ArrayLike) -> Floats:
        """Project points in space onto the page."""
        return np.asarray(np.asarray(points) @ self.axes[:2].T)


ELEVATION = View("elevation", np.array([(1.0, 0, 0), (0, 0, 1), (0, -1, 0)]), "xz")
_FROM_X = View("elevation", np.array([(0.0, 1, 0), (0, 0, 1), (1, 0, 0)]), "yz")
PLAN = View("plan", np.eye(3), "xy")


def outline_points(spec: Spec) -> Floats:
    """Return enough points of the members' axes to tell how much room they take."""
    members = spec.members.values()
    return np.vstack([m.position(np.linspace(0, m.length, 2 + 15 * m.is_curved)) for m in members])


def is_girder(spec: Spec) -> bool:
    """Whether it is a plane model whose members all lie on one level line."""
    return not spec.is_spatial and bool(np.ptp(outline_points(spec)[:, 2]) <= 1e-9 * spec.extent)


def views_of(spec: Spec, asked: str | None = None, *others: str) -> list[View]:
    """Return all of a model's views, or the one asked for. The caller also accepts `others`."""
    views = [ELEVATION]
    if spec.is_spatial:
        length, width, _ = np.ptp(outline_points(spec), axis=0)
        side = _FROM_X if width > 1.01 * length else ELEVATION
        right, up, eye = side.axes
        level = math.cos(_ROUND) * eye - math.sin(_ROUND) * right
        eye = math.cos(_ABOVE) * level + math.sin(_ABOVE) * up
        right = np.cross(up, level)
        views = [View("3d", np.array([right, np.cross(eye, right), eye]), ""), PLAN, side]
    names = [*(view.name for view in views), *others]
    if asked is not None and asked not in names:
        raise InputError(f"this model has no view {asked!r}; {choices(str(asked), names)}")
    return [view for view in views if asked in (None, view.name)]
