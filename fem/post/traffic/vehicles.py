"""Where along the road a vehicle does most.

Every axle is tried on either side of every corner of the lines, and the vehicle at close steps
between. A spacing that varies is either at a limit, or leaves both groups of axles at their own
peaks. The best of these positions is then climbed to the top of its smooth peak.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....core.kernel import Floats, Ints
from ...model.load_models import Vehicle
from .influence import TERMS, Pieces, distinct

_STEPS = 2  # in a piece of the usual length
_HALVINGS = 12


class Placed(NamedTuple):
    """By line; and then by axle, of which the spare ones weigh nothing."""

    effect: Floats
    stations: Floats
    axles: Floats
    vehicle: Ints


def _range_maxima(values: Floats, first: Ints, stop: Ints) -> Floats:
    """The greatest of rows `first` to `stop`, for each such pair, by doubling."""
    found, width = np.full((len(first), values.shape[1]), -np.inf), 1
    while (stop - first >= width).any():
        own = (stop - first >= width) & (stop - first < 2 * width)
        found[own] = np.maximum(values[first[own]], values[stop[own] - width])
        values, width = np.maximum(values[:-width], values[width:]), 2 * width
    return found


class Driver:
    def __init__(self, pieces: Pieces, directions: Sequence[int], drops_axles: bool) -> None:
        self._pieces, self._directions, self._drops = pieces, directions, drops_axles
        self._step = pieces.usual_length / _STEPS

    def _trials(self, offsets: Floats) -> Floats:
        pieces = self._pieces
        first, last = pieces.breaks[0] - offsets.max(), pieces.breaks[-1] - offsets.min()
        count = min(int((last - first) / self._step) + 2, 20 * len(pieces.breaks))
        on_corners = distinct(pieces.corners[:, None] - offsets, pieces.nudge / 10)
        near = on_corners - pieces.nudge, on_corners + pieces.nudge
        return np.sort(np.concatenate((np.linspace(first, last, count), *near)))

    def _effects(self, columns: Floats, offsets: Floats, axles: Floats) -> tuple[Floats, Floats]:
        """The trial positions of a rigid group, and its effect at each on every line."""
        trials = self._trials(offsets)
        terms, powers = self._pieces.terms_at(trials[:, None] + offsets)
        powers = powers * axles[:, None]
        total = np.zeros((len(trials), columns.shape[1]))
        for own in range(len(axles)) if self._drops else [slice(None)]:
            width = TERMS if self._drops else TERMS * len(axles)
            entries = (
                powers[:, own].ravel(),
                terms[:, own].ravel(),
                width * np.arange(len(trials) + 1),
            )
            effect = sparse.csr_array(entries, shape=(len(trials), len(columns))) @ columns
            total += np.maximum(effect, 0.0, out=effect) if self._drops else effect
        return trials, total

    def _candidates(self, columns: Floats, vehicle: Vehicle, way: int) -> Iterator[Floats]:
        """The stations of its axles, by line. It faces rising stations if `way` is 1."""
        axles, offsets = np.array(vehicle.axles), -way * np.cumsum([0.0, *vehicle.spacings])
        rear = np.arange(len(axles)) >= vehicle.split
        for grown in {0.0, vehicle.slack} - {np.inf}:
            trials, effects = self._effects(columns, offsets - way * grown * rear, axles)
            yield trials[effects.argmax(axis=0), None] + offsets - way * grown * rear
        if vehicle.slack:
            fronts, of_front = self._effects(columns, offsets[~rear], axles[~rear])
            rears, of_rear = self._effects(columns, offsets[rear], axles[rear])
            limits = np.sort([0.0, -way * vehicle.slack])
            first, stop = (np.searchsorted(rears, fronts + limit) for limit in limits)
            front = (of_front + _range_maxima(of_rear, first, stop)).argmax(axis=0)
            numbers = np.arange(len(rears))[:, None]
            allowed = (first[front] <= numbers) & (numbers < stop[front])
            behind = rears[np.where(allowed, of_rear, -np.inf).argmax(axis=0)]
            behind = np.clip(behind, *(fronts[front] + limit for limit in limits))
            yield np.where(rear, behind[:, None], fronts[front, None]) + offsets

    def _effect(self, lines: Floats, stations: Floats, vehicle: Vehicle) -> Floats:
        values = self._pieces.values(lines, stations)
        return np.asarray((np.maximum(values, 0.0) if self._drops else values) @ vehicle.axles)

    def _climbed(self, lines: Floats, stations: Floats, vehicle: Vehicle) -> Floats:
        rear, rows = np.arange(stations.shape[1]) >= vehicle.split, np.arange(len(lines))
        groups = np.array([rear | True, rear, ~rear][: 3 if vehicle.slack else 1], dtype=float)
        moves = np.vstack((0 * groups[0], groups, -groups))
        for step in self._step * 0.5 ** np.arange(1, _HALVINGS):
            trials = stations[:, None] + step * moves
            effects = self._effect(lines, trials, vehicle)
            if vehicle.slack:
                gap = np.abs(trials[..., vehicle.split] - trials[..., vehicle.split - 1])
                grown = gap - vehicle.spacings[vehicle.split - 1]
                effects[(grown < -1e-6) | (grown > vehicle.slack + 1e-6)] = -np.inf
            stations = trials[rows, effects.argmax(axis=1)]
        return stations

    def worst(self, lines: Floats, vehicles: Sequence[Vehicle], climb: bool) -> Placed:
        """For each of these lines. Where no vehicle adds anything, there is none."""
        shape = len(lines), max(len(vehicle.axles) for vehicle in vehicles)
        best = Placed(np.zeros(shape[0]), np.zeros(shape), np.zeros(shape), np.zeros(shape[0], int))
        columns = np.ascontiguousarray(lines.T)
        for number, vehicle in enumerate(vehicles):
            count = len(vehicle.axles)
            mirrored = vehicle.axles == vehicle.axles[::-1] and not vehicle.slack
            mirrored &= vehicle.spacings == vehicle.spacings[::-1]
            for way in self._directions[: 1 if mirrored else 2]:
                for found in self._candidates(columns, vehicle, way):
                    stations = self._climbed(lines, found, vehicle) if climb else found
                    effect = self._effect(lines, stations, vehicle)
                    own = effect > best.effect * (1 + 1e-9)
                    best.effect[own], best.vehicle[own], best.axles[own] = effect[own], number, 0.0
                    best.stations[own, :count] = stations[own]
                    best.axles[own, :count] = vehicle.axles
        if self._drops:
            best.axles[self._pieces.values(lines, best.stations) <= 0] = 0.0
        return best
