"""Moment against curvature under a constant axial force, from no moment to the first limit."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from ....core.diagnostics import ModelWarning
from ....core.kernel import Floats
from ....elements import limit_states
from .cross_section import CrossSection
from .curves import SectionCurve, assumed_ruptures, in_units
from .response import Response, SectionState, greatest, root

Margin = Callable[[SectionState], float]  # rises through zero as something happens
_GROWTH = 0.04
_FALLEN = 0.5  # of the peak, as in a frame
_LEAST_STEP = 2e-5  # of strain over the depth
_JUMP = 1e-6  # a margin to a limit state; more than this is left only by a jump
_ROUND_OFF = 1e-9  # of a margin
_ZERO_STRAIN, _CRACKING_STRAIN = 1e-12, 1e-4  # the latter only scales a margin
_PEAKS_TRIED = 3


class Bending:
    """Raises the curvature under a constant axial force, up to the first limit.

    `sense` is 1 for sagging and −1 for hogging. `states` run from `start` to the end, and each step
    adds the share `growth` to the curvature.
    """

    def __init__(self, response: Response, start: SectionState, sense: int, growth: float) -> None:
        self._response, self._faces = response, response.faces
        self._force = start.force
        self._sense, self._growth = sense, growth
        self.states = [start]
        self.ended, self.description = self._bend()
        self.peak = self._locate_peak()

    def _from(self, state: SectionState, curvature: float) -> SectionState | None:
        if curvature == state.curvature:
            return state
        return self._response.balanced(self._force, curvature, state.strain)

    def _bend(self) -> tuple[str, str]:
        sense, response = self._sense, self._response
        # Near its axial capacity a section may have no moment of this sense at all.
        base = min(sense * response.unbent(self._force).moment, 0.0)
        peak = sense * self.states[0].moment
        while True:
            last = self.states[-1]
            step = _LEAST_STEP / response.depth + self._growth * abs(last.curvature)
            curvature = last.curvature + sense * step
            state = self._from(last, curvature)
            failed = state is None or self._faces.failing(state) >= 0
            if state is None or failed:
                state = self._zero_of(self._faces.failing, last, curvature)
            peak = max(peak, sense * state.moment)
            floor = base + _FALLEN * (peak - base)
            if sense * state.curvature > 0 and sense * state.moment < floor and self._spent(state):
                return self._end_fall(state, base)
            self._insert(state)
            if failed and self._faces.failing(state) < -_JUMP:
                return "axial failure", "the axial force can no longer be held"
            if failed:
                return self._faces.failure(state)

    def _spent(self, state: SectionState) -> bool:
        """Whether a fall is more than the dip at cracking, from which bars may recover."""
        softening = self._faces.margin(state, [limit_states.SOFTENING]) > 0
        return bool(softening) or not self._faces.is_reinforced

    def _end_fall(self, state: SectionState, base: float) -> tuple[str, str]:
        """Shorten the last step to the floor that the exact peak sets."""
        sense = self._sense
        self._insert(state)
        floor = base + _FALLEN * (sense * self._locate_peak().moment - base)
        *_, before, after = self.states
        if sense * before.moment > floor:
            self.states.pop()
            scale = abs(before.moment - after.moment)
            end = self._zero_of(
                lambda s: (floor - sense * s.moment) / scale, before, after.curvature
            )
            self._insert(end)
        return "softening", "the moment falls to half of its peak"

    def _zero_of(self, margin: Margin, before: SectionState, curvature: float) -> SectionState:
        """Return where a margin reaches zero or, if it jumps past, the state just before that."""
        nearest = before

        def margin_at(curvature: float) -> float:
            nonlocal nearest
            state = self._from(before, curvature)
            value = 1.0 if state is None else margin(state)
            if state and value <= 1e-11 and self._sense * (curvature - nearest.curvature) > 0:
                nearest = state
            return value

        if margin(before) >= 0 or margin_at(curvature) <= 0:
            return nearest
        root(margin_at, before.curvature, curvature)
        return nearest

    def _insert(self, state: SectionState) -> SectionState:
        if state not in self.states:
            self.states.append(state)
            self.states.sort(key=lambda state: self._sense * state.curvature)
        return state

    def locate(self, margin: Margin) -> SectionState | None:
        """Add and return the state at which a margin first rises through zero, if there is one."""
        for before, after in pairwise(self.states):
            if margin(before) < 0 <= margin(after):
                return self._insert(self._zero_of(margin, before, after.curvature))
        return None

    def _locate_peak(self) -> SectionState:
        moments = np.array([self._sense * state.moment for state in self.states])
        padded = np.r_[-math.inf, moments, -math.inf]
        slack = 1e-10 * np.abs(moments).max()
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

        def intact(curvature: float) -> SectionState | None:
            state = self._from(before, curvature)
            return state if state and self._faces.failing(state) <= 0 else None

        ends = before.curvature, after.curvature
        return intact(greatest(lambda at: self._sense * (intact(at) or before).moment, *ends))


def _without_moment(section: CrossSection, response: Response, force: float) -> SectionState | None:
    """Prestress, or a force off the centre of stiffness, bends a section that has no moment."""
    lever = float(section.placed(section.axis, section.middle)[0])
    unbent = response.unbent(force)
    moment = unbent.moment + unbent.force * lever
    if abs(moment) <= 1e-14 * -response.capacities[0].force * section.depth:
        return unbent
    bending = Bending(response, unbent, -1 if moment > 0 else 1, _GROWTH)
    return bending.locate(lambda state: -(state.moment + state.force * lever) / moment)


def moment_curvature(
    section: CrossSection, response: Response, force: float, sense: int
) -> SectionCurve:
    """Return the curve under an axial force. `sense` is 1 for sagging and −1 for hogging."""
    faces = response.faces
    warnings, named = [], {}
    start = _without_moment(section, response, force)
    if start is None:
        text = (
            "the section cannot hold its axial force and prestress without a moment, so its "
            "curves start from no curvature"
        )
        warnings.append(ModelWarning("no-unloaded-state", "", text))
        start = response.unbent(force)
    bending = Bending(response, start, sense, _GROWTH)

    def at_height(height: float) -> str:
        z = section.spec.show_length(round(height + section.centroid, 6))
        return "" if section.angle else f" at z = {z}"  # at an angle, a face is a corner or a bar

    face = 0 if sense > 0 else 1  # the one that the bending stretches

    def of_concrete(state: SectionState) -> Floats:
        return np.where(faces.is_concrete, faces.read(state).readings[0, :, face], -math.inf)

    if of_concrete(start).max() < -_ZERO_STRAIN:
        state = bending.locate(lambda state: of_concrete(state).max() / _CRACKING_STRAIN)
        if state:
            group = faces.groups[of_concrete(state).argmax()]
            assert group.faces
            text = f"{group.name} is free of stress{at_height(group.faces[face])}"
            named["decompression"] = state, text
    cracking = [limit_states.TOP_CRACKING if face else limit_states.BOTTOM_CRACKING]
    yielding = [limit_states.YIELDING, limit_states.TENDON_YIELDING]
    for name, verb, watched in ("cracking", "cracks", cracking), ("yielding", "yields", yielding):
        margin = partial(faces.margin, watched=watched)
        state = bending.locate(margin) if margin(start) < -_ROUND_OFF else None
        _, group, height = faces.governing(state or start, watched)
        text = f"{group.name} {verb}{at_height(height)}"
        if state:
            named[name] = state, text
        elif margin(start) > _ROUND_OFF:
            text += " with no moment, under N and prestress alone"
            warnings.append(ModelWarning(f"{name}-without-moment", "", text))
    strands = [group for group in faces.groups if group.slip_strain < math.inf]

    def slipping(state: SectionState) -> list[float]:
        return [strand.excess_strain(*state[:2]) / strand.slip_strain for strand in strands]

    state = bending.locate(lambda state: max(slipping(state))) if strands else None
    if state:
        strand = strands[int(np.argmax(slipping(state)))]
        named["slip"] = state, f"{strand.name} slips, as bond can anchor no more stress"
    last, ending = bending.states[-1], bending.description
    if bending.ended not in ("softening", "axial failure"):
        ending += at_height(faces.governing(last, limit_states.LIMITS)[2])
    named |= {"peak": (bending.peak, "the greatest moment"), "ultimate": (last, ending)}
    if bending.ended == "strain":
        warnings.append(ModelWarning("no-limit", "", f"{ending}, so the peak is not a capacity"))
    warnings += assumed_ruptures(response, last, if_hardening=False)
    forces = [force] * len(bending.states)
    return in_units(section, response, bending.states, forces, named, bending.ended, warnings)
