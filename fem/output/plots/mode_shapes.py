"""The shapes of vibration or of buckling, a panel for each, drawn on the structure as designed."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core.errors import InputError
from ....core.kernel import Floats
from ....core.rotations import size_of
from ...post.modes.modes import Buckling, Modes, Vibration
from .geometry import Layout, Pose, View, views_of
from .sheet import sheet
from .structure import elevation_rows, paint_structure
from .style import number

_POINTS = 120  # across the whole structure
_MOST_PANELS = 24
_SMALL = 1e-6  # of the structure's extent, at which a mode's turns are as good as linear
_SEEN_AT, _SEEN_TWIST = 0.04, 0.3  # of the extent; radians


class _Shape(Layout):
    def __init__(self, modes: Modes, mode: int) -> None:
        super().__init__(modes.solution.definition)
        self._active = modes.active
        self.members = [name for name in self.members if name in self._active.members]
        self.tendons = modes.motions.tendons
        moved = {
            name: modes.displacements(mode, name, self.x_along(name) * self.length_unit)
            for name in self.members
        }
        shift, turn = size_of(np.concatenate([*moved.values()])).max(axis=0)
        twist = turn * self.spec.is_spatial / _SEEN_TWIST
        scale = _SMALL / max(shift / (_SEEN_AT * self.spec.extent), twist)
        units = np.array([[1 / self.length_unit], [1.0]])
        self._moved = {name: scale * motion * units for name, motion in moved.items()}

    def part_numbers(self, member: str) -> list[int]:
        return [n for n in super().part_numbers(member) if (member, n) in self._active.parts]

    def bears(self, support: str) -> bool:
        return support in self._active.supports

    def x_along(self, member: str) -> Floats:
        length = self.spec.members[member].length
        even = np.linspace(0.0, length, 9 + int(_POINTS * length / self.spec.extent))
        return np.asarray(np.union1d(even / self.length_unit, super().x_along(member)))

    def motion_along(self, member: str) -> Floats:
        return np.asarray(self._moved[member])


def _paint(modes: Vibration | Buckling, mode: int, view: View, axes: Axes) -> None:
    pose = Pose(_Shape(modes, mode), 1 / _SMALL)
    pose.stretch = 1.0
    if isinstance(modes, Vibration):
        value = f"{number(modes.frequencies[mode - 1])} Hz"
    else:
        value = f"factor {number(modes.factors[mode - 1])}"
    paint_structure(axes, pose, view, f"Mode {mode}: {value}, {modes.kinds[mode - 1]}")


def mode_shapes(modes: Vibration | Buckling, view: str | None) -> Figure:
    """Draw a panel for each mode."""
    if not modes.kinds:
        raise InputError("no mode was found, so there is none to draw")
    spec, shown = modes.solution.spec, min(len(modes.kinds), _MOST_PANELS)
    seen = views_of(spec, view)[0]
    panels = [partial(_paint, modes, mode, seen) for mode in range(1, shown + 1)]
    caption = f"The lowest modes after stage '{modes.stage}'; their size is arbitrary"
    caption += "".join(f". Warning: {warning}" for warning in modes.warnings[:1])
    return sheet(modes.solution, caption, elevation_rows(spec, panels, seen))
