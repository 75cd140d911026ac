"""Correcting a linear envelope where cracks, joints and bearings open or close under the traffic.

The traffic is applied to the nonlinear structure, first in the two governing positions. Where that
changes the answer, it is applied in the worst position of every other section too. A large
structure is corrected at a few places at a time; along a member the difference is only reported.
"""

from typing import NamedTuple

import numpy as np

from ....core import units
from ....core.kernel import Floats, Ints
from .nonlinear import NonlinearStructure, Response
from .readings import ProbePoints
from .search import Positions
from .worst import SIGNS, WorstPositions

TOLERANCE = 0.03  # of the envelope's greatest value; a smaller difference is left alone
_SEARCH_AGAIN = 0.1  # a difference from which the worst position may be another
_OTHER_LOADS = 0.05  # the change of the nodal loads that makes it another position
_FEW_PLACES = 12
_NOISE = {units.FORCE: 1.0, units.MOMENT: 1e3, units.STRESS: 1e-3, units.LENGTH: 1e-4}
_NOISE |= {units.NUMBER: 1e-8, units.ANGLE: 1e-8, units.PER_LENGTH: 1e-11}


class Departure(NamedTuple):
    """How far the effect of a traffic departs from the linear one, at one place."""

    traffic: str
    places: ProbePoints  # the one place
    linear: float
    applied: float | None  # None if no equilibrium was found
    share: float  # the difference, over the envelope's greatest value
    new_events: list[str]
    is_corrected: bool


class _Trial(NamedTuple):
    """One position applied to the nonlinear structure, and its effects at all the places."""

    position: Positions  # of one row
    loads: Floats
    response: Response
    applied: Floats | None


class _Reading:
    """Reads a quantity at some places, under positions of the traffic."""

    def __init__(
        self, worst: WorstPositions, structure: NonlinearStructure, places: ProbePoints
    ) -> None:
        self._structure, self._places = structure, places
        self._unloaded = structure.read_unloaded(places)
        self._per_nodal_load = worst.pieces.tangent.per_nodal_load(places)
        member = places.probe.member
        self._from_fibres = places.is_in_section and worst.spec.is_force_based(member or "")

    def applied(self, loads: Floats, response: Response, linear: Floats) -> Floats | None:
        """Return the nonlinear effects of a position, given its `linear` ones.

        The structure takes equivalent nodal loads, so the local effect of a load inside a section's
        element is kept from the linear answer. A force-based element's fibres already have it.
        """
        if response.records is None:
            return None
        change = self._structure.read(response.records, self._places) - self._unloaded
        return change if self._from_fibres else change + linear - loads @ self._per_nodal_load


class Correction:
    """The extremes of one traffic at some places, checked against the nonlinear structure.

    Attributes:
        values: The extremes, by sign and place.
        positions: The positions that give them, by sign.
        is_applied: Whether they differ from the linear ones.
        departures: The greatest difference that was corrected, and the greatest that was not.
    """

    def __init__(self, name: str, worst: WorstPositions, structure: NonlinearStructure) -> None:
        self._name, self._worst, self._structure = name, worst, structure
        self._places = places = worst.places
        self.values, self.positions = worst.values, worst.positions
        self.is_applied = False
        self.departures: list[Departure] = []
        self._trials: dict[bytes, _Trial] = {}
        self._worst_trials: dict[
            tuple[int, int], _Trial
        ] = {}  # by sign and row: its linear worst position
        governing = [(kind, int((s * worst.values[kind]).argmax())) for kind, s in enumerate(SIGNS)]
        may_change = bool(structure.earlier_events) or structure.has_gaps
        if not (may_change or any(self._causes_events(*entry) for entry in governing)):
            return
        self._reading = _Reading(worst, structure, places)
        self._try_entries(governing)
        is_carried = all(trial.applied is not None for trial in self._worst_trials.values())
        if not is_carried or (structure.is_large and len(places.x) > _FEW_PLACES):
            self._note_departures(may_follow=False)
            return
        every = [(kind, row) for kind in (0, 1) for row in range(len(places.x))]
        # A fibre depends on the cracks of its own section, which the governing ones do not show.
        is_local = places.is_in_section or places.probe.tendon is not None
        if may_change and (is_local or len(places.x) <= _FEW_PLACES or self._differs(TOLERANCE)):
            self._try_entries(every)
            if self._differs(_SEARCH_AGAIN):
                self._search_again(governing)
        if self._differs(TOLERANCE):
            self._take_the_worst()
        self._note_departures(may_follow=True)

    def _causes_events(self, kind: int, row: int) -> bool:
        loads = self._worst.nodal_loads(self._worst.positions[kind].picked([row]))
        if not loads.any():
            return False
        response = self._structure.response(loads)
        return response.records is None or bool(response.new_events)

    def _try(self, position: Positions) -> _Trial | None:
        loads = self._worst.nodal_loads(position)
        key = loads.astype(np.float32).tobytes()
        if loads.any() and key not in self._trials:
            response = self._structure.response(loads)
            applied = self._reading.applied(loads, response, self._worst.effects_of(position))
            self._trials[key] = _Trial(position, loads, response, applied)
        return self._trials.get(key)

    def _try_entries(self, entries: list[tuple[int, int]]) -> None:
        for kind, row in entries:
            trial = self._try(self._worst.positions[kind].picked([row]))
            if trial:
                self._worst_trials[kind, row] = trial

    def _followed(self) -> list[tuple[_Trial, Floats]]:
        trials = (t for t in self._trials.values() if self._structure.is_followed(t.response))
        return [(trial, trial.applied) for trial in trials if trial.applied is not None]

    def _scale(self) -> float:
        """Return the size of the envelope, against which differences are judged."""
        sizes = [np.abs(t.applied).max() for t in self._trials.values() if t.applied is not None]
        noise = _NOISE.get(self._places.probe.dimension, 1e-8) / TOLERANCE
        return float(max(np.abs(self._worst.values).max(), noise, *sizes))

    def _extremes(self) -> tuple[Floats, Ints]:
        """Return by sign and place the worst effect of the followed trials, and which gives it.

        An entry whose own position is not followed keeps its linear value, unless that is passed.
        """
        values = self._worst.values.copy()
        for (kind, row), trial in self._worst_trials.items():
            if self._structure.is_followed(trial.response):
                values[kind, row] = 0.0
        sources = np.full(values.shape, -1)
        for number, (_, applied) in enumerate(self._followed()):
            worse = np.array(SIGNS)[:, None] * (applied - values) > 0
            values = np.where(worse, applied, values)
            sources[worse] = number
        return values, sources

    def _differs(self, share: float) -> bool:
        return bool(np.abs(self._extremes()[0] - self._worst.values).max() > share * self._scale())

    def _search_again(self, governing: list[tuple[int, int]]) -> None:
        """Also try the positions that are worst by the stiffness of the loaded structure."""
        for trial in (
            self._worst_trials[entry] for entry in governing if entry in self._worst_trials
        ):
            if not self._structure.is_followed(trial.response):
                continue
            with self._structure.tangent_under(trial.loads) as tangent:
                positions = self._worst.search_on(tangent)
            tried = np.array([other.loads for other in self._trials.values()])
            for kind, row in np.ndindex(self.values.shape):
                position = positions[kind].picked([row])
                loads = self._worst.nodal_loads(position)
                weights = self._worst.pieces.tangent.mesh.weights
                gap = np.abs((tried - loads) * weights).sum(axis=1).min()
                if gap > _OTHER_LOADS * np.abs(loads * weights).sum():
                    self._try(position)

    def _take_the_worst(self) -> None:
        self.is_applied = True
        self.values, sources = self._extremes()
        trials = [trial for trial, _ in self._followed()]
        rows = np.arange(len(self._places.x))
        self.positions = [positions.picked(rows) for positions in self._worst.positions]
        for kind, row in np.ndindex(sources.shape):
            if sources[kind, row] >= 0:
                self.positions[kind].put([row], trials[sources[kind, row]].position)
            elif not self.values[kind, row]:
                self.positions[kind].unload(row)

    def _note_departures(self, may_follow: bool) -> None:
        linear, scale = self._worst.values, self._scale()

        def departure(kind: int, row: int, applied: float | None, events: list[str]) -> Departure:
            share = np.inf if applied is None else abs(applied - linear[kind, row]) / scale
            place = self._places.picked(np.array([row]))
            return Departure(self._name, place, linear[kind, row], applied, share, events, False)

        if self.is_applied:
            kind, row = divmod(int(np.abs(self.values - linear).argmax()), linear.shape[1])
            corrected = departure(kind, row, self.values[kind, row], [])
            self.departures.append(corrected._replace(is_corrected=True))
        left = [
            departure(kind, row, None if applied is None else applied[row], response.new_events)
            for (kind, row), (_, _, response, applied) in self._worst_trials.items()
            if not (may_follow and self._structure.is_followed(response))
        ]
        for trial, applied in () if may_follow else self._followed():
            # The governing positions may differ most at another section than their own.
            of_trial = self._worst.effects_of(trial.position)
            row = int(np.abs(applied - of_trial).argmax())
            share = abs(applied[row] - of_trial[row]) / scale
            place = self._places.picked(np.array([row]))
            left.append(Departure(self._name, place, of_trial[row], applied[row], share, [], False))
        left = [entry for entry in left if entry.share > TOLERANCE]
        self.departures += sorted(left, key=lambda entry: -entry.share)[:1]

    def coincident(self, places: ProbePoints, kind: int, rows: Ints, linear: Floats) -> Floats:
        """Correct the `linear` values of a force under some extremes, by side and by row."""
        reading, values = _Reading(self._worst, self._structure, places), linear.copy()
        for number, row in enumerate(rows):
            loads = self._worst.nodal_loads(self.positions[kind].picked([row]))
            response = self._structure.response(loads) if loads.any() else None
            if response and self._structure.is_followed(response):
                applied = reading.applied(loads, response, linear)
                assert applied is not None
                values[:, number] = applied[:, number]
        return values
