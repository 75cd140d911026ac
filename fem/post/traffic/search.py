"""The position of all the traffic that makes each of some influence lines' effects greatest."""

from typing import NamedTuple

import numpy as np

from ....core.kernel import Flags, Floats, Ints
from ...model.load_models import LoadModel, Pattern
from ...model.traffic import Traffic
from .influence import POWERS, TERMS, Pieces
from .lanes import LaneLayout
from .vehicles import Driver

_DIRECTIONS = {"both": (1, -1), "forward": (1,), "backward": (-1,)}
_INSIDE = np.array([1e-4, 1 - 1e-4])  # a line is often zero at the very end of a piece


class Positions(NamedTuple):
    """Every array is by row first. Loads include all factors."""

    centres: Floats  # lane: its y, or NaN if it is empty
    vehicles: Ints  # lane: among the vehicles of all patterns
    tracks: Floats  # lane: the y of its vehicle
    stations: Floats  # lane, axle
    axles: Floats  # lane, axle
    line_loads: Floats  # strip, line: the load per length, where the strip is adverse
    adverse: Floats  # strip, piece, (from, to): as shares of the piece
    spread: Floats  # term, line: the weight of each coefficient in the lane loads' effect


def _adverse_shares(lines: Floats) -> Floats:
    """Where polynomials are positive, given that each changes sign at most once."""
    first, last = np.moveaxis(lines @ (_INSIDE ** POWERS[:, None]), -1, 0)
    shares = np.stack((0 * first, 1.0 * ((first > 0) | (last > 0))), axis=-1)
    crossing = np.nonzero((first > 0) != (last > 0))
    own, rising = lines[crossing].T, last[crossing] > 0
    root = np.full(len(rising), 0.5)
    for step in 0.5 ** np.arange(2, 24):
        root -= np.where((np.polyval(own[::-1], root) > 0) == rising, step, -step)
    shares[(*crossing, 1 - rising)] = root
    return shares


class Search:
    def __init__(
        self, pieces: Pieces, traffic: Traffic, model: LoadModel, across: LaneLayout
    ) -> None:
        self.pieces, self.model, self.across, self._factor = pieces, model, across, traffic.factor
        self._driver = Driver(pieces, _DIRECTIONS[traffic.direction], model.drops_axles)
        self.vehicles = [vehicle for pattern in model.patterns for vehicle in pattern.vehicles]
        self.stretch = pieces.road.stretch(pieces.middles, across.strips.mean(axis=1))

    def _mixed(self, lines: Floats, shares: Floats) -> Floats:
        """By row and y: the line of a load that is shared like this."""
        return np.asarray(shares @ lines.swapaxes(1, 2))

    def _adverse(self, lines: Floats) -> tuple[Floats, Floats]:
        """For each strip: its adverse stretches, and the integral of each term over them."""
        mixed = self._mixed(lines, self.pieces.road.lever(self.across.strips.mean(axis=1)))
        shares = _adverse_shares(mixed.reshape(*mixed.shape[:2], -1, TERMS))
        whole = (self.stretch * self.pieces.lengths)[..., None] / (POWERS + 1)
        integrals = shares[..., 1:] * whole
        partly = np.nonzero((shares[..., 0] > 0) | ((shares[..., 1] > 0) & (shares[..., 1] < 1)))
        integrals[partly] = np.diff(shares[partly][:, None] ** (POWERS[:, None] + 1))[..., 0]
        integrals[partly] *= whole[partly[1:]]
        return shares, integrals.reshape(mixed.shape)

    def _by_track(self, lines: Floats, pattern: Pattern) -> Floats:
        """A vehicle's effect on every track, from its worst positions on a few."""
        across = self.across
        mixed = self._mixed(lines, across.wheels(across.probes))
        found = self._driver.worst(mixed.reshape(-1, mixed.shape[-1]), pattern.vehicles, False)
        stations, axles = (a.reshape(*mixed.shape[:2], -1) for a in (found.stations, found.axles))
        by_line = (self.pieces.values(lines, stations) * axles[..., None]).sum(axis=2)
        return np.asarray(np.maximum(by_line @ across.wheels(across.tracks).T, 0.0).max(axis=1))

    def _under(
        self, lines: Floats, pattern: Pattern, adverse: Floats, integrals: Floats
    ) -> Positions:
        across, width, rows = self.across, self.model.loaded_width, np.arange(len(lines))[:, None]
        bands = across.cover(across.bands, width)
        by_band = (integrals @ lines).reshape(len(lines), -1) @ bands.reshape(len(bands), -1).T
        of_band, band = across.best_in_lanes(by_band)
        of_vehicle, track = across.best_in_lanes(self._by_track(lines, pattern))
        kinds = list(dict.fromkeys(pattern.lanes))
        order = sorted(range(len(pattern.lanes)), key=lambda n: kinds.index(pattern.lanes[n]))
        gains = [
            k.vehicle_factor * of_vehicle + (k.pressure - pattern.elsewhere) * of_band
            for k in kinds
        ]
        centre, presence = across.choose(
            np.array(gains), [kinds.index(pattern.lanes[n]) for n in order]
        )
        centre = centre[:, np.argsort(order)]
        factors = (centre >= 0) * presence[:, None] * self._factor
        of_axles, pressures = np.transpose(pattern.lanes)
        tracks = across.tracks[track[rows, centre]]
        mixed = self._mixed(lines, across.wheels(tracks))
        found = self._driver.worst(mixed.reshape(centre.size, -1), pattern.vehicles, True)
        stations, axles = (a.reshape(*centre.shape, -1) for a in (found.stations, found.axles))
        spare = (0, 0), (0, 0), (0, max(len(v.axles) for v in self.vehicles) - axles.shape[-1])
        extra = factors * (pressures - pattern.elsewhere)
        line_loads = np.einsum("rl,rlsk->rsk", extra, bands[band[rows, centre]])
        line_loads += self._factor * pattern.elsewhere * across.cover(np.zeros(()), np.inf)
        return Positions(
            np.where(centre >= 0, across.centres[centre], np.nan),
            found.vehicle.reshape(centre.shape) + self.vehicles.index(pattern.vehicles[0]),
            tracks,
            np.pad(stations, spare),
            np.pad(axles * (factors * of_axles)[..., None], spare),
            line_loads,
            adverse,
            integrals.swapaxes(1, 2) @ line_loads,
        )

    def worst(self, lines: Floats, over_piers: Flags) -> Positions:
        adverse, integrals = self._adverse(lines)
        usual, *others = self.model.patterns
        best = self._under(lines, usual, adverse, integrals)
        for pattern in others if len(own := np.flatnonzero(over_piers)) else ():
            found = self._under(lines[own], pattern, adverse[own], integrals[own])
            worse = self.effects(lines[own], found) > self.effects(lines, best)[own]
            for kept, new in zip(best, found, strict=True):
                kept[own[worse]] = new[worse]
        return best

    def effects(
        self, lines: Floats, positions: Positions, sections: Floats | None = None, side: int = 0
    ) -> Floats:
        """With `side` 1, an axle on a row's section counts as ahead of it; with -1, as behind."""
        stations, pieces = positions.stations, self.pieces
        if sections is not None:
            sections = sections[:, None, None]
            on_it = np.abs(stations - sections) < 2 * pieces.nudge
            stations = np.where(on_it, sections + side * pieces.nudge, stations)
        by_line = (pieces.values(lines, stations) * positions.axles[..., None]).sum(axis=2)
        of_axles = (by_line * self.across.wheels(positions.tracks)).sum(axis=(1, 2))
        return np.asarray(of_axles + (positions.spread * lines).sum(axis=(1, 2)))
