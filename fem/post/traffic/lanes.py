"""Across the road: where lanes may lie, and the worst choice and numbering of them."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ....core.kernel import Floats, Ints
from ...model.load_models import LoadModel
from ...model.road import Road
from ...model.traffic import Traffic
from .influence import distinct

_STRIP, _STEP = 400.0, 100.0  # mm: the widest strip, and the step of a lane on a grillage
_SLACK = 1e-6


class LaneLayout:
    """The y to try: `centres` of lanes, `tracks` of vehicles, and `bands` of lane load. `probes`
    are the tracks with a wheel on a girder or at a limit. Lane load is laid in `strips`."""

    def __init__(self, road: Road, traffic: Traffic, model: LoadModel) -> None:
        self._road, self._model, width = road, model, model.lane_width
        girders = road.y if road.is_grillage else np.empty(0)
        on_girders = (girders[:, None] + (-model.track / 2, model.track / 2)).ravel()
        self.centres = np.sort(traffic.lanes or (0.0,))
        if traffic.kerbs and not traffic.lanes:
            low, high = traffic.kerbs[0] + width / 2, traffic.kerbs[1] - width / 2
            anchors = [low, high, *(on_girders - model.play), *(on_girders + model.play)]
            anchors += np.arange(low, low + width, _STEP).tolist() * road.is_grillage
            packed = np.add.outer(anchors, width * np.arange(-21, 22))
            self.centres = distinct(
                packed[(packed > low - _SLACK) & (packed < high + _SLACK)], _SLACK
            )
        tracks = np.append(np.add.outer(self.centres, (-model.play, 0, model.play)), on_girders)
        self.tracks = distinct(tracks[self._in_lanes(tracks, model.play).any(axis=0)], _SLACK)
        self.tracks_in = self._in_lanes(self.tracks, model.play)
        self.bands = self.tracks
        self.probes = self.tracks[: None if len(road.y) > 1 else 1]
        if len(self.probes) > 8:
            ends = self.tracks[[0, -1]]
            marks = on_girders if road.is_grillage else np.linspace(ends[0], ends[1], 7)
            self.probes = distinct(np.clip(np.append(marks, ends), *ends), _SLACK)
        self.strips = self._strips(traffic, girders)

    def _in_lanes(self, y: Floats, play: float) -> Floats:
        return np.asarray(np.abs(y - self.centres[:, None]) <= play + _SLACK)

    def _strips(self, traffic: Traffic, girders: Floats) -> Floats:
        """The edges of each. None crosses a girder, so the lever rule is linear in it."""
        half = self._model.lane_width / 2
        areas = [traffic.kerbs] if traffic.kerbs else [(y - half, y + half) for y in self.centres]
        if len(self._road.y) == 1:
            return np.array([(areas[0][0], areas[-1][1])])
        strips = []
        for low, high in areas:
            bounds = np.unique(np.clip([low, high, *girders], low, high))
            numbers = np.append(0, np.cumsum(np.ceil(np.diff(bounds) / _STRIP)))
            edges = np.interp(np.arange(numbers[-1] + 1), numbers, bounds)
            strips.append(np.column_stack((edges[:-1], edges[1:])))
        return np.vstack(strips)

    def wheels(self, y: Floats) -> Floats:
        """Each line's share of an axle."""
        half = self._model.track / 2
        return (self._road.lever(y - half) + self._road.lever(y + half)) / 2

    def cover(self, y: Floats, width: float) -> Floats:
        """By strip and line: the load per length from unit pressure on a band about y."""
        low, high = (np.clip(y[..., None] + s * width / 2, *self.strips.T) for s in (-1, 1))
        return np.asarray((high - low)[..., None] * self._road.lever((low + high) / 2))

    def best_in_lanes(self, values: Floats) -> tuple[Floats, Ints]:
        """From values by track: the greatest in each lane, and its track."""
        which = [own[values[:, own].argmax(axis=1)] for own in map(np.flatnonzero, self.tracks_in)]
        return np.take_along_axis(values, np.transpose(which), axis=1), np.transpose(which)

    def choose(self, gains: Floats, kinds: Sequence[int]) -> tuple[Ints, Floats]:
        """The centre of each lane, or -1 if it is empty, and the factor on them all.

        `gains` is by kind of lane, row and centre. Lanes are added from one kerb, and for every
        set of them the best layout that ends at or before each centre is kept."""
        counts, rows = np.bincount(kinds), np.arange(gains.shape[1])
        clear = np.searchsorted(self.centres, self.centres - self._model.lane_width + 10 * _SLACK)
        best = np.full((*(counts + 1), len(rows), len(self.centres) + 1), -np.inf)
        best[(0,) * len(counts)] = 0.0
        flat, units = best.reshape(-1, *best.shape[-2:]), np.eye(len(counts), dtype=int)
        strides = np.asarray(np.ravel_multi_index(tuple(units), counts + 1))
        last_kind, last_centre = np.zeros((2, *flat.shape), dtype=int)
        for state, used in list(enumerate(product(*map(range, counts + 1))))[1:]:
            options = np.flatnonzero(used)
            ending = np.array([flat[state - strides[k]][:, clear] + gains[k] for k in options])
            here = ending.max(axis=0)
            flat[state, :, 1:] = np.maximum.accumulate(here, axis=1)
            rises = flat[state, :, 1:] > flat[state, :, :-1]
            at = np.maximum.accumulate(rises * np.arange(len(self.centres)), axis=1)
            last_centre[state, :, 1:] = at
            last_kind[state, :, 1:] = np.take_along_axis(options[ending.argmax(axis=0)], at, axis=1)
        states, factors = np.full(len(rows), len(flat) - 1), np.ones(len(rows))
        if presence := self._model.presence:  # all lanes are of one kind, so a state is a count
            by_count = np.array([*presence, *presence[-1:] * len(kinds)][: len(kinds)])
            states = 1 + (by_count[:, None] * flat[1:, :, -1]).argmax(axis=0)
            factors = by_count[states - 1]
        centres, upto = np.full((len(rows), len(kinds)), -1), np.full(len(rows), len(self.centres))
        slots = np.tile(np.searchsorted(kinds, np.arange(len(counts))), (len(rows), 1))
        while len(left := np.flatnonzero(states)):
            kind, centre = (
                each[states[left], left, upto[left]] for each in (last_kind, last_centre)
            )
            centres[left, slots[left, kind]] = centre
            slots[left, kind] += 1
            states[left] -= strides[kind]
            upto[left] = clear[centre]
        return centres, factors
