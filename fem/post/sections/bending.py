"""Raising the curvature under a held axial force, up to the first limit."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from .response import Response, SectionState, greatest, root

Margin = Callable[[SectionState], float]
_FALLEN = 0.5  # of the peak, as in a frame
_LEAST_STEP = 2e-5  # of strain over the depth
_LANDED = 1e-8  # a margin of strain; more than this is left only by a jump
_PEAKS_TRIED = 3


class Bending:
    """`sense` is 1 for sagging and −1 for hogging. `states` run from `start` to the end, each
    step adding the share `growth` to the curvature."""

    def __init__(self, response: Response, start: SectionState, sense: int, growth: float) -> None:
        self._response, self._faces, self._force = response, response.faces, start.force
        self._sense, self._growth = sense, growth
        self.states = [start]
        self.ended, self.description = self._bend()
        self.peak = self._land_on_peak()

    def _from(self, state: SectionState, curvature: float) -> SectionState | None:
        if curvature == state.curvature:
            return state
        return self._response.balanced(self._force, curvature, state.strain)

    def _failing(self, state: SectionState) -> float:
        return float(self._faces.failing(self._response.strains(state)).max())

    def _bend(self) -> tuple[str, str]:
        sense, response = self._sense, self._response
        # Near its axial capacity a section may have no moment of this sense at all.
        base = min(sense * response.unbent(self._force).moment, 0.0)
        peak = sense * self.states[0].moment
        while True:
            last = self.states[-1]
            step = _LEAST_STEP / response.depth + self._growth * abs(last.curvature)
            state = self._from(last, curvature := last.curvature + sense * step)
            failed = state is None or self._failing(state) >= 0
            if state is None or failed:
                state = self._landing(self._failing, last, curvature)
            peak = max(peak, sense * state.moment)
            floor = base + _FALLEN * (peak - base)
            if sense * state.curvature > 0 and sense * state.moment < floor and self._spent(state):
                return self._end_fall(state, base)
            self._insert(state)
            if failed and self._failing(state) < -_LANDED:
                return "axial failure", "the axial force can no longer be held"
            if failed:
                return self._faces.failure(response.strains(state))

    def _spent(self, state: SectionState) -> bool:
        """Whether a fall is more than the dip at cracking, from which bars may recover."""
        softening = self._faces.softening(self._response.strains(state)).max() > 0
        return bool(softening) or not self._faces.is_reinforced

    def _end_fall(self, state: SectionState, base: float) -> tuple[str, str]:
        """Shorten the last step to the floor that the exact peak sets."""
        sense = self._sense
        self._insert(state)
        floor = base + _FALLEN * (sense * self._land_on_peak().moment - base)
        *_, before, after = self.states
        if sense * before.moment > floor:
            self.states.pop()
            scale = abs(before.moment - after.moment)
            self._insert(
                self._landing(lambda s: (floor - sense * s.moment) / scale, before, after.curvature)
            )
        return "softening", "the moment falls to half of its peak"

    def _landing(self, margin: Margin, before: SectionState, curvature: float) -> SectionState:
        """Where a margin reaches zero. If it jumps past, the state just before the jump."""
        nearest = before

        def margin_at(curvature: float) -> float:
            nonlocal nearest
            state = self._from(before, curvature)
            value = 1.0 if state is None else margin(state)
            if state and value <= 1e-13 and self._sense * (curvature - nearest.curvature) > 0:
                nearest = state
            return value

        if margin(before) >= 0 or margin_at(curvature) <= 0:
            return nearest
        root(margin_at, before.curvature, curvature)
        return nearest

    def _insert(self, state: SectionState) -> SectionState:
        if state not in self.states:
            self.states.append(state)
            self.states.sort(key=lambda each: self._sense * each.curvature)
        return state

    def land_on(self, margin: Margin) -> SectionState | None:
        """Add the state at which a margin first rises through zero."""
        for before, after in pairwise(self.states):
            if margin(before) < 0 <= margin(after):
                return self._insert(self._landing(margin, before, after.curvature))
        return None

    def _land_on_peak(self) -> SectionState:
        moments = np.array([self._sense * state.moment for state in self.states])
        padded, slack = np.r_[-math.inf, moments, -math.inf], 1e-10 * np.abs(moments).max()
        tops = np.flatnonzero((moments > padded[:-2] + slack) & (moments >= padded[2:] - slack))
        tried = tops[np.argsort(-moments[tops])][:_PEAKS_TRIED].tolist()
        between = [self._top_between(max(i - 1, 0), min(i + 1, len(moments) - 1)) for i in tried]
        # On a level top, the peak is its far end.
        peak = self.states[np.flatnonzero(moments >= moments.max() - slack)[-1]]
        for state in between:
            if state and self._sense * (state.moment - peak.moment) > slack:
                peak = state
        return self._insert(peak)

    def _top_between(self, first: int, last: int) -> SectionState | None:
        before, after = self.states[first], self.states[last]

        def moment_at(curvature: float) -> float:
            state = self._from(before, curvature)
            return self._sense * (state if state and self._failing(state) <= 0 else before).moment

        state = self._from(before, greatest(moment_at, before.curvature, after.curvature))
        return state if state and self._failing(state) <= 0 else None
