"""Elements' chords once they have moved, seen in their own initial axes."""

from functools import cached_property

import numpy as np

from ...core import rotations as finite
from ...core.kernel import Floats
from ...core.rotations import cross, dot, into, rotated

_ALONG, _ACROSS = np.eye(3)[0], np.eye(3)[[2, 1]]  # the latter by plane


class DeformedAxes:
    """`leans` has, by plane and end, how far the section has turned from the chord."""

    def __init__(
        self, ends: Floats, lengths: Floats, share: Floats, large: bool, pinned: bool
    ) -> None:
        """`ends` has each end's shift and turn. A `pinned` element does not turn with them."""
        self._large, self._share = large, share[:, None]
        shift, self._turns = ends[..., 1, 0, :] - ends[..., 0, 0, :], ends[..., 1, :] * (not pinned)
        self._near = ends[..., 0, 1, :] + self._share * np.diff(ends[..., 1, :], axis=-2)[..., 0, :]
        if not large:
            self.lengths, self._slope = lengths, shift / lengths[:, None]
            leans = dot(cross(self._turns[..., None, :, :], _ACROSS[:, None]), _ALONG)
            self.leans = leans + (self._slope @ _ACROSS.T)[..., None]
            return
        run = shift + lengths[:, None] * _ALONG
        self.lengths, self._direction = finite.size_of(run), finite.unit(run)
        self._rotations = finite.quaternion(self._turns)
        self._across = rotated(self._rotations[..., None, :, :], _ACROSS[:, None])
        self.leans = np.arcsin(
            np.clip(dot(self._across, self._direction[..., None, None, :]), -1, 1)
        )

    @cached_property
    def _rotation(self) -> Floats:
        """Along the chord, and twisted as the section is."""
        start, end = np.moveaxis(self._rotations, -2, 0)
        between = self._share * finite.turn_of(finite.after(finite.inverse(start), end))
        section = finite.after(start, finite.quaternion(between))
        return finite.after(finite.aligning(rotated(section, _ALONG), self._direction), section)

    @cached_property
    def axes(self) -> Floats:
        return rotated(self._rotation[..., None, :], np.eye(3)) if self._large else np.eye(3)

    def carry(self, bowing: Floats) -> tuple[Floats, Floats]:
        """A shift and a turn from the chord, as a shift and the whole turn in the initial axes."""
        shift, turn = np.moveaxis(bowing, -2, 0)
        if not self._large:
            twist = self._turns[..., 0, :] + self._share * np.diff(self._turns, axis=-2)[..., 0, :]
            return shift, turn + cross(_ALONG, self._slope) + twist * _ALONG
        whole = finite.after(self._rotation, finite.quaternion(turn))
        return rotated(self._rotation, shift), finite.turn_of(whole, self._near)

    def shears(self, moments: Floats) -> Floats:
        """By plane: those that end moments need, with large displacements."""
        pushes = (self._across * (moments / np.cos(self.leans))[..., None]).sum(axis=(-2, -3))
        return np.asarray(-into(self.axes, pushes) @ _ACROSS.T / self.lengths[..., None])
