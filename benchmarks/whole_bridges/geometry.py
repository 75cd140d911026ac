"""Where the girders of a generated bridge lie, worked out from the model's keys."""

from dataclasses import dataclass
from math import dist, tan

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .shapes import Keys

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class GirderLine:
    """A member that follows a centre line, which leaves the origin along x."""

    keys: Keys
    start: float  # the chainages of its ends
    end: float
    curvature: float  # of the centre line in plan
    offset: float = 0  # to the left of the centre line
    skew: float = 0

    @property
    def stretch(self) -> float:
        """The length of the member per length of the centre line."""
        return 1 - self.offset * self.curvature

    @property
    def length(self) -> float:
        return (self.end - self.start) * self.stretch

    def chainage(self, x: ArrayLike) -> Floats:
        return self.start + np.asarray(x) / self.stretch

    def x(self, chainage: ArrayLike) -> Floats:
        return (np.asarray(chainage) - self.start) * self.stretch

    def axes(self, chainage: float) -> Floats:
        """The directions along, to the left and up, as columns."""
        cos = np.cos(chainage * self.curvature)
        sin = np.sin(chainage * self.curvature)
        return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])

    def plan(self, chainage: Floats, offset: ArrayLike) -> Floats:
        """The points at z = 0 that lie at `offset` from the centre line, along the skew."""
        if not self.curvature:
            columns = chainage - offset * np.array(tan(self.skew)), offset, 0
        else:
            angle = chainage * self.curvature
            radius = 1 / self.curvature - np.asarray(offset)
            columns = radius * np.sin(angle), 1 / self.curvature - radius * np.cos(angle), 0
        return np.column_stack(np.broadcast_arrays(*columns))


def girder_lines(keys: Keys) -> dict[str, GirderLine]:
    """The members along a bridge as `designs.bridge` draws it, or the girders of its deck."""
    lines = {}
    if "decks" in keys:
        deck = keys["decks"]["deck"]
        curvature = 1 / deck.get("radius", np.inf)
        for index in range(deck["girders"]):
            offset = (index - (deck["girders"] - 1) / 2) * deck["spacing"]
            lines[f"deck_girder{index + 1}"] = GirderLine(
                deck["girder"], 0, sum(deck["spans"]), curvature, offset, deck.get("skew", 0)
            )
        return lines
    start = 0.0
    for name, member in keys["members"].items():
        length = dist(member["start"], member["end"])
        curvature = 1 / member.get("radius", np.inf)
        if curvature:
            length = float(2 * np.arcsin(length * curvature / 2) / curvature)
        lines[name] = GirderLine(member, start, start + length, curvature)
        start += length
    return lines
