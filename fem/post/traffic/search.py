"""The position of all the traffic that makes each of some influence lines' effects greatest.

`LaneLayout` chooses across the road, `VehicleSearch` along it, and `Search` joins the two.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....core.kernel import Flags, Floats, Ints
from ...model.road import Road
from ...model.traffic import LoadModel, Pattern, Traffic, Vehicle
from .influence import POWERS, TERMS, RoadSegments, distinct
from .skewed_ends import ON_THE_LINE, SkewedEnds, within

_STRIP, _STEP = 400.0, 100.0  # mm: the widest strip, and the step of a lane on a grillage
_SLACK = 1e-6
_STEPS = 2  # of a vehicle, in a piece of the usual length
_HALVINGS = 12
_DIRECTIONS = {"both": (1, -1), "forward": (1,), "backward": (-1,)}
_INSIDE = np.array([1e-4, 1 - 1e-4])  # a line is often zero at the very end of a piece


class LaneLayout:
    """Across the road: where lanes may lie, and the worst choice and numbering of them.

    The y to try are the `centres` of lanes, and the `tracks` of vehicles and of bands of lane load.
    `trial_tracks` have a wheel on a girder or at a limit. Lane load is laid in `strips`.
    """

    def __init__(self, road: Road, traffic: Traffic, model: LoadModel) -> None:
        self._road, self._model = road, model
        width = model.lane_width
        girders = road.y if road.is_grillage else np.empty(0)
        on_girders = (girders[:, None] + (-model.track / 2, model.track / 2)).ravel()
        self.centres = np.sort(traffic.lanes or (0.0,))
        if traffic.kerbs and not traffic.lanes:
            low, high = traffic.kerbs[0] + width / 2, traffic.kerbs[1] - width / 2
            anchors = [low, high, *(on_girders - model.play), *(on_girders + model.play)]
            if road.is_grillage:
                anchors += np.arange(low, low + width, _STEP).tolist()
            packed = np.add.outer(anchors, width * np.arange(-21, 22))
            fits = (packed > low - _SLACK) & (packed < high + _SLACK)
            self.centres = distinct(packed[fits], _SLACK)
        tracks = np.append(np.add.outer(self.centres, (-model.play, 0, model.play)), on_girders)
        self.tracks = distinct(tracks[self._in_lanes(tracks, model.play).any(axis=0)], _SLACK)
        self.tracks_in = self._in_lanes(self.tracks, model.play)
        self.trial_tracks = self.tracks[: None if len(road.y) > 1 else 1]
        if len(self.trial_tracks) > 8:
            ends = self.tracks[[0, -1]]
            marks = on_girders if road.is_grillage else np.linspace(ends[0], ends[1], 7)
            self.trial_tracks = distinct(np.clip(np.append(marks, ends), *ends), _SLACK)
        self.strips = self._strips(traffic, girders)

    def _in_lanes(self, y: Floats, play: float) -> Floats:
        return np.asarray(np.abs(y - self.centres[:, None]) <= play + _SLACK)

    def _strips(self, traffic: Traffic, girders: Floats) -> Floats:
        """Return the edges of each. None crosses a girder, so the lever rule is linear in it."""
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
        """Return each girder line's share of an axle at y."""
        half = self._model.track / 2
        return (self._road.lever(y - half) + self._road.lever(y + half)) / 2

    def wheel_offsets(self, y: Floats) -> Floats:
        """Return the y of both wheels of an axle at y, along a new last axis."""
        return np.asarray(np.add.outer(y, (-self._model.track / 2, self._model.track / 2)))

    def cover(self, y: Floats, width: float) -> Floats:
        """Return the load per length from unit pressure on a band about y, by strip and line."""
        low, high = (np.clip(y[..., None] + s * width / 2, *self.strips.T) for s in (-1, 1))
        return np.asarray((high - low)[..., None] * self._road.lever((low + high) / 2))

    def best_in_lanes(self, values: Floats) -> tuple[Floats, Ints]:
        """From values by track, return the greatest in each lane, and its track."""
        which = [
            lane[values[:, lane].argmax(axis=1)] for lane in map(np.flatnonzero, self.tracks_in)
        ]
        return np.take_along_axis(values, np.transpose(which), axis=1), np.transpose(which)

    def choose(self, gains: Floats, kinds: Sequence[int]) -> tuple[Ints, Floats]:
        """Return the centre of each lane, or -1 if it is empty, and the factor on them all.

        `gains` is by kind of lane, row and centre. By dynamic programming, lanes are added from one
        kerb, and for every set of them the best layout that ends at or before each centre is kept.
        """
        counts, rows = np.bincount(kinds), np.arange(gains.shape[1])
        clear = np.searchsorted(self.centres, self.centres - self._model.lane_width + 10 * _SLACK)
        best = np.full((*(counts + 1), len(rows), len(self.centres) + 1), -np.inf)
        best[(0,) * len(counts)] = 0.0
        flat, units = best.reshape(-1, *best.shape[-2:]), np.eye(len(counts), dtype=int)
        offsets = np.asarray(np.ravel_multi_index(tuple(units), counts + 1))
        last_kind, last_centre = np.zeros((2, *flat.shape), dtype=int)
        for state, used in list(enumerate(product(*map(range, counts + 1))))[1:]:
            options = np.flatnonzero(used)
            ending = np.array([flat[state - offsets[k]][:, clear] + gains[k] for k in options])
            here = ending.max(axis=0)
            flat[state, :, 1:] = np.maximum.accumulate(here, axis=1)
            rises = flat[state, :, 1:] > flat[state, :, :-1]
            at = np.maximum.accumulate(rises * np.arange(len(self.centres)), axis=1)
            last_centre[state, :, 1:] = at
            last_kind[state, :, 1:] = np.take_along_axis(options[ending.argmax(axis=0)], at, axis=1)
        states, factors = np.full(len(rows), len(flat) - 1), np.ones(len(rows))
        presence = self._model.presence
        if presence:  # all lanes are of one kind, so a state is a count
            by_count = np.array([*presence, *presence[-1:] * len(kinds)][: len(kinds)])
            states = 1 + (by_count[:, None] * flat[1:, :, -1]).argmax(axis=0)
            factors = by_count[states - 1]
        centres, upto = np.full((len(rows), len(kinds)), -1), np.full(len(rows), len(self.centres))
        slots = np.tile(np.searchsorted(kinds, np.arange(len(counts))), (len(rows), 1))
        while states.any():
            left = np.flatnonzero(states)
            entry = states[left], left, upto[left]
            kind, centre = last_kind[entry], last_centre[entry]
            centres[left, slots[left, kind]] = centre
            slots[left, kind] += 1
            states[left] -= offsets[kind]
            upto[left] = clear[centre]
        return centres, factors


class Placed(NamedTuple):
    """The worst vehicle by influence line, and then by axle. Spare axles weigh nothing."""

    effect: Floats
    stations: Floats
    axles: Floats
    vehicle: Ints


class AxleLines(NamedTuple):
    """The influence lines of axles, each on its own track, as the sum of those of its wheels.

    At a skewed end one wheel leaves the deck before the other. Without skew, both count as one.
    """

    wheels: Floats  # row, term, wheel
    limits: Floats | None  # row, wheel, (first, last): the stations between which it is on the deck


def _range_maxima(values: Floats, first: Ints, stop: Ints) -> Floats:
    """Return the greatest of rows `first` to `stop`, for each such pair, by doubling."""
    maxima, width = np.full((len(first), values.shape[1]), -np.inf), 1
    while (stop - first >= width).any():
        fitting = (stop - first >= width) & (stop - first < 2 * width)
        maxima[fitting] = np.maximum(values[first[fitting]], values[stop[fitting] - width])
        values, width = np.maximum(values[:-width], values[width:]), 2 * width
    return maxima


class VehicleSearch:
    """Along the road: where a vehicle has its greatest effect.

    Every axle is tried on either side of every corner of the lines, and the vehicle at close steps
    between. A spacing that varies is either at a limit, or leaves both groups of axles at their own
    peaks. The best of these positions is then climbed to the top of its smooth peak.
    """

    def __init__(self, pieces: RoadSegments, directions: Sequence[int], drops_axles: bool) -> None:
        self._pieces, self._directions, self._drops = pieces, directions, drops_axles
        self._step = pieces.usual_length / _STEPS

    def _trials(self, offsets: Floats) -> Floats:
        pieces = self._pieces
        first, last = pieces.breaks[0] - offsets.max(), pieces.breaks[-1] - offsets.min()
        count = min(int((last - first) / self._step) + 2, 20 * len(pieces.breaks))
        on_corners = distinct(pieces.corners[:, None] - offsets, pieces.nudge / 10)
        near = on_corners - pieces.nudge, on_corners + pieces.nudge
        return np.sort(np.concatenate((np.linspace(first, last, count), *near)))

    def _effects(
        self, columns: Floats, limits: Floats | None, offsets: Floats, axles: Floats
    ) -> tuple[Floats, Floats]:
        """Return the trial positions of a rigid group, and its effect at each on every line.

        `columns` are the lines by wheel, term and row.
        """
        trials = self._trials(offsets)
        terms, powers = self._pieces.terms_at(trials[:, None] + offsets)
        powers = powers * axles[:, None]
        total = np.zeros((len(trials), columns.shape[2]))
        one_by_one = self._drops or limits is not None
        for axle in range(len(axles)) if one_by_one else [slice(None)]:
            width = TERMS if one_by_one else TERMS * len(axles)
            starts = width * np.arange(len(trials) + 1)
            entries = powers[:, axle].ravel(), terms[:, axle].ravel(), starts
            weights = sparse.csr_array(entries, shape=(len(trials), columns.shape[1]))
            effect = weights @ columns[0]
            if limits is not None:
                stations = (trials + offsets[axle])[:, None]
                effect *= within(stations, limits[:, 0])
                effect += (weights @ columns[1]) * within(stations, limits[:, 1])
            total += np.maximum(effect, 0.0, out=effect) if self._drops else effect
        return trials, total

    def _or_on_end_line(
        self, lines: AxleLines, stations: Floats, offsets: Floats, vehicle: Vehicle
    ) -> Floats:
        """Return these stations, or worse ones with a wheel on either side of a skewed end line."""
        if lines.limits is None:
            return stations
        beside = np.add.outer(lines.limits, (-ON_THE_LINE / 2, ON_THE_LINE / 2))
        fronts = (beside[..., None] - offsets).reshape(len(stations), -1, 1)
        trials = np.concatenate((stations[:, None], fronts + offsets), axis=1)
        worst = self._effect(lines, trials, vehicle).argmax(axis=1)
        return np.asarray(trials[np.arange(len(trials)), worst])

    def _candidates(
        self, lines: AxleLines, columns: Floats, vehicle: Vehicle, way: int
    ) -> Iterator[Floats]:
        """Yield the stations of its axles, by line. It faces rising stations if `way` is 1."""
        axles, offsets = np.array(vehicle.axles), -way * np.cumsum([0.0, *vehicle.spacings])
        rear = np.arange(len(axles)) >= vehicle.split
        for grown in {0.0, vehicle.slack} - {np.inf}:
            rigid = offsets - way * grown * rear
            trials, effects = self._effects(columns, lines.limits, rigid, axles)
            stations = trials[effects.argmax(axis=0), None] + rigid
            yield self._or_on_end_line(lines, stations, rigid, vehicle)
        if vehicle.slack:
            fronts, of_front = self._effects(columns, lines.limits, offsets[~rear], axles[~rear])
            rears, of_rear = self._effects(columns, lines.limits, offsets[rear], axles[rear])
            limits = np.sort([0.0, -way * vehicle.slack])
            first, stop = (np.searchsorted(rears, fronts + limit) for limit in limits)
            front = (of_front + _range_maxima(of_rear, first, stop)).argmax(axis=0)
            numbers = np.arange(len(rears))[:, None]
            allowed = (first[front] <= numbers) & (numbers < stop[front])
            behind = rears[np.where(allowed, of_rear, -np.inf).argmax(axis=0)]
            behind = np.clip(behind, *(fronts[front] + limit for limit in limits))
            yield np.where(rear, behind[:, None], fronts[front, None]) + offsets

    def _values(self, lines: AxleLines, stations: Floats) -> Floats:
        """Return the effect of a unit axle at each row's stations."""
        if lines.limits is None:
            return self._pieces.values(lines.wheels[..., 0], stations)
        limits = np.expand_dims(lines.limits, tuple(range(1, stations.ndim)))
        values = self._pieces.values(lines.wheels, stations) * within(stations[..., None], limits)
        return np.asarray(values.sum(axis=-1))

    def _effect(self, lines: AxleLines, stations: Floats, vehicle: Vehicle) -> Floats:
        values = self._values(lines, stations)
        return np.asarray((np.maximum(values, 0.0) if self._drops else values) @ vehicle.axles)

    def _climbed(self, lines: AxleLines, stations: Floats, vehicle: Vehicle) -> Floats:
        rear, rows = np.arange(stations.shape[1]) >= vehicle.split, np.arange(len(stations))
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

    def worst(self, lines: AxleLines, vehicles: Sequence[Vehicle], climb: bool) -> Placed:
        """Place the worst vehicle on each line, or none where no vehicle adds anything."""
        shape = len(lines.wheels), max(len(vehicle.axles) for vehicle in vehicles)
        best = Placed(np.zeros(shape[0]), np.zeros(shape), np.zeros(shape), np.zeros(shape[0], int))
        columns = np.ascontiguousarray(lines.wheels.T)
        for number, vehicle in enumerate(vehicles):
            count = len(vehicle.axles)
            mirrored = vehicle.axles == vehicle.axles[::-1] and not vehicle.slack
            mirrored &= vehicle.spacings == vehicle.spacings[::-1]
            for way in self._directions[: 1 if mirrored else 2]:
                for trial in self._candidates(lines, columns, vehicle, way):
                    stations = self._climbed(lines, trial, vehicle) if climb else trial
                    effect = self._effect(lines, stations, vehicle)
                    worse = effect > best.effect * (1 + 1e-9)
                    best.effect[worse], best.vehicle[worse], best.axles[worse] = (
                        effect[worse],
                        number,
                        0.0,
                    )
                    best.stations[worse, :count] = stations[worse]
                    best.axles[worse, :count] = vehicle.axles
        if self._drops:
            best.axles[self._values(lines, best.stations) <= 0] = 0.0
        return best


class Positions(NamedTuple):
    """Positions of all the traffic. Every array is by row first, and loads include all factors."""

    centres: Floats  # lane: its y, or NaN if it is empty
    vehicles: Ints  # lane: among the vehicles of all patterns
    tracks: Floats  # lane: the y of its vehicle
    stations: Floats  # lane, axle
    axles: Floats  # lane, axle
    line_loads: Floats  # strip, line: the load per length, where the strip is adverse
    adverse: Floats  # strip, piece, (from, to): as shares of the piece
    spread: Floats  # term, line: the weight of each coefficient in the lane loads' effect

    def picked(self, rows: Ints | list[int]) -> "Positions":
        """Return a copy of some rows."""
        return Positions._make(array[rows] for array in self)

    def put(self, rows: Ints | list[int], others: "Positions") -> None:
        """Replace some rows."""
        for kept, new in zip(self, others, strict=True):
            kept[rows] = new

    def unload(self, row: int) -> None:
        """Take all the traffic of one row off the road."""
        self.centres[row] = np.nan
        for array in (self.axles, self.line_loads, self.spread):
            array[row] = 0.0


def _adverse_shares(lines: Floats) -> Floats:
    """Return where polynomials are positive, given that each changes sign at most once."""
    first, last = np.moveaxis(lines @ (_INSIDE ** POWERS[:, None]), -1, 0)
    shares = np.stack((0 * first, 1.0 * ((first > 0) | (last > 0))), axis=-1)
    crossing = np.nonzero((first > 0) != (last > 0))
    terms, rising = lines[crossing].T, last[crossing] > 0
    root = np.full(len(rising), 0.5)
    for step in 0.5 ** np.arange(2, 24):
        root -= np.where((np.polyval(terms[::-1], root) > 0) == rising, step, -step)
    shares[(*crossing, 1 - rising)] = root
    return shares


class Search:
    """The search for the worst positions of one traffic, on influence lines over its road."""

    def __init__(
        self,
        pieces: RoadSegments,
        traffic: Traffic,
        model: LoadModel,
        across: LaneLayout,
        factor: float,
    ) -> None:
        self.pieces, self.model, self.across, self._factor = pieces, model, across, factor
        self._along = VehicleSearch(pieces, _DIRECTIONS[traffic.direction], model.drops_axles)
        self.vehicles = [vehicle for pattern in model.patterns for vehicle in pattern.vehicles]
        self.stretch = pieces.road.stretch(pieces.middles, across.strips.mean(axis=1))

    def _mixed(self, lines: Floats, shares: Floats) -> Floats:
        """Return the influence line of a load that girders share like this, by row and y."""
        return np.asarray(shares @ lines.swapaxes(1, 2))

    def _axle_lines(self, lines: Floats, tracks: Floats) -> AxleLines:
        """Return the lines of an axle on some tracks, which may differ by row, row after row."""
        ends, terms = self.pieces.ends, lines.shape[1]
        if ends is None:
            return AxleLines(
                self._mixed(lines, self.across.wheels(tracks)).reshape(-1, terms, 1), None
            )
        y = self.across.wheel_offsets(np.broadcast_to(tracks, (len(lines), tracks.shape[-1])))
        wheels = self._mixed(lines, self.pieces.road.lever(y.reshape(len(y), -1)) / 2)
        return AxleLines(wheels.reshape(-1, 2, terms).swapaxes(1, 2), ends.limits(y.reshape(-1, 2)))

    def axle_shares(self, tracks: Floats, stations: Floats) -> Floats:
        """Return each girder line's share of the axles at `stations`, whose last axis is the axle.

        A wheel beyond a skewed end line gives nothing.
        """
        ends, road = self.pieces.ends, self.pieces.road
        if ends is None:
            shares = self.across.wheels(tracks)[..., None, :]
            return np.broadcast_to(shares, (*stations.shape, len(road.y)))
        y = self.across.wheel_offsets(tracks)
        return np.asarray(ends.on_deck(stations[..., None], y[..., None, :]) @ (road.lever(y) / 2))

    def _adverse(self, lines: Floats) -> tuple[Floats, Floats]:
        """Return each strip's adverse stretches, and the integral of each term over them."""
        mixed = self._mixed(lines, self.pieces.road.lever(self.across.strips.mean(axis=1)))
        shares = _adverse_shares(mixed.reshape(*mixed.shape[:2], -1, TERMS))
        if self.pieces.ends:  # each strip stops where its middle meets the end line
            limits = self.pieces.ends.limits(self.across.strips.mean(axis=1))[:, None]
            limits = (limits - self.pieces.breaks[:-1, None]) / self.pieces.lengths[:, None]
            limits = limits.clip(0, 1)
            shares = shares.clip(limits[..., :1], limits[..., 1:])
        whole = (self.stretch * self.pieces.lengths)[..., None] / (POWERS + 1)
        integrals = shares[..., 1:] * whole
        partly = np.nonzero((shares[..., 0] > 0) | ((shares[..., 1] > 0) & (shares[..., 1] < 1)))
        integrals[partly] = np.diff(shares[partly][:, None] ** (POWERS[:, None] + 1))[..., 0]
        integrals[partly] *= whole[partly[1:]]
        return shares, integrals.reshape(mixed.shape)

    def _by_track(self, lines: Floats, pattern: Pattern) -> Floats:
        """Return a vehicle's effect on every track, from its worst positions on a few."""
        across = self.across
        placed = self._along.worst(
            self._axle_lines(lines, across.trial_tracks), pattern.vehicles, False
        )
        shape = len(lines), len(across.trial_tracks), -1
        stations, axles = placed.stations.reshape(shape), placed.axles.reshape(shape)
        by_axle = self.pieces.values(lines, stations) * axles[..., None]
        ends = self.pieces.ends
        if ends is None:
            effects = by_axle.sum(axis=2) @ across.wheels(across.tracks).T
            return np.asarray(np.maximum(effects, 0.0).max(axis=1))
        effects = np.zeros((*shape[:2], len(across.tracks)))
        for y in across.wheel_offsets(across.tracks).T:
            of_wheel = by_axle @ self.pieces.road.lever(y).T / 2
            effects += (of_wheel * ends.on_deck(stations[..., None], y)).sum(axis=2)
        along_skew = self._moved_along_skew(lines, stations, axles, ends)
        return np.asarray(np.maximum(effects.max(axis=1), along_skew))

    def _moved_along_skew(
        self, lines: Floats, stations: Floats, axles: Floats, ends: SkewedEnds
    ) -> Floats:
        """Return by track the effect of the vehicle from a trial track on either side, moved there
        parallel to the nearer end line, so that a wheel on that line stays on the deck.
        """
        tracks, trials = self.across.tracks, self.across.trial_tracks
        limits, trial_limits = (ends.limits(self.across.wheel_offsets(y)) for y in (tracks, trials))
        following = np.searchsorted(trials, tracks)
        best = np.zeros((len(lines), len(tracks)))
        for trial in np.clip([following - 1, following], 0, len(trials) - 1):
            shifts = limits - trial_limits[trial]
            is_near_end = stations[:, trial, 0] > (ends.start + ends.end) / 2
            shift = np.where(is_near_end, shifts[..., 1].min(axis=1), shifts[..., 0].max(axis=1))
            moved = stations[:, trial] + shift[..., None]
            by_line = self.pieces.values(lines, moved) * self.axle_shares(tracks, moved)
            best = np.maximum(best, (by_line.sum(axis=-1) * axles[:, trial]).sum(axis=-1))
        return best

    def _under(
        self, lines: Floats, pattern: Pattern, adverse: Floats, integrals: Floats
    ) -> Positions:
        across, width, rows = self.across, self.model.loaded_width, np.arange(len(lines))[:, None]
        bands = across.cover(across.tracks, width)
        by_band = (integrals @ lines).reshape(len(lines), -1) @ bands.reshape(len(bands), -1).T
        of_band, band = across.best_in_lanes(by_band)
        of_vehicle, track = across.best_in_lanes(self._by_track(lines, pattern))
        kinds = list(dict.fromkeys(pattern.lanes))
        gains = [
            k.vehicle_factor * of_vehicle + (k.pressure - pattern.elsewhere) * of_band
            for k in kinds
        ]
        numbers = [kinds.index(lane) for lane in pattern.lanes]
        centre, presence = across.choose(np.array(gains), sorted(numbers))
        centre = centre[:, np.argsort(np.argsort(numbers, kind="stable"))]
        factors = (centre >= 0) * presence[:, None] * self._factor
        of_axles, pressures = np.transpose(pattern.lanes)
        tracks = across.tracks[track[rows, centre]]
        placed = self._along.worst(self._axle_lines(lines, tracks), pattern.vehicles, True)
        stations, axles = (a.reshape(*centre.shape, -1) for a in (placed.stations, placed.axles))
        spare = (0, 0), (0, 0), (0, max(len(v.axles) for v in self.vehicles) - axles.shape[-1])
        extra = factors * (pressures - pattern.elsewhere)
        line_loads = np.einsum("rl,rlsk->rsk", extra, bands[band[rows, centre]])
        line_loads += self._factor * pattern.elsewhere * across.cover(np.zeros(()), np.inf)
        return Positions(
            np.where(centre >= 0, across.centres[centre], np.nan),
            placed.vehicle.reshape(centre.shape) + self.vehicles.index(pattern.vehicles[0]),
            tracks,
            np.pad(stations, spare),
            np.pad(axles * (factors * of_axles)[..., None], spare),
            line_loads,
            adverse,
            integrals.swapaxes(1, 2) @ line_loads,
        )

    def worst(self, lines: Floats, over_piers: Flags) -> Positions:
        """Return the worst position for each row. Only rows `over_piers` try all patterns."""
        adverse, integrals = self._adverse(lines)
        usual, *others = self.model.patterns
        best = self._under(lines, usual, adverse, integrals)
        rows = np.flatnonzero(over_piers)
        for pattern in others if len(rows) else ():
            placed = self._under(lines[rows], pattern, adverse[rows], integrals[rows])
            worse = self.effects(lines[rows], placed) > self.effects(lines, best)[rows]
            best.put(rows[worse], placed.picked(np.flatnonzero(worse)))
        return best

    def weights(self, position: Positions) -> Floats:
        """Return the weight of each coefficient of a line, in the effect of a single position."""
        terms, powers = self.pieces.terms_at(position.stations[0])
        shares = self.axle_shares(position.tracks[0], position.stations[0])[:, :, None]
        weights: Floats = position.spread[0].copy()
        np.add.at(weights, terms, (powers * position.axles[0, ..., None])[..., None] * shares)
        return weights

    def effects(
        self, lines: Floats, positions: Positions, sections: Floats | None = None, side: int = 0
    ) -> Floats:
        """Return the effect of each row's position on that row's lines.

        With `side` 1, an axle on a row's section counts as ahead of it; with -1, as behind.
        """
        stations, pieces = positions.stations, self.pieces
        if sections is not None:
            sections = sections[:, None, None]
            on_it = np.abs(stations - sections) < 2 * pieces.nudge
            stations = np.where(on_it, sections + side * pieces.nudge, stations)
        shares = self.axle_shares(positions.tracks, positions.stations) * positions.axles[..., None]
        of_axles = (pieces.values(lines, stations) * shares).sum(axis=(1, 2, 3))
        return np.asarray(of_axles + (positions.spread * lines).sum(axis=(1, 2)))
