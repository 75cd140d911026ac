"""First cracking and first yield, watched separately in each part of a section of several parts."""

import math
from typing import NamedTuple

import numpy as np

from ...core.kernel import Flags
from ...elements.extreme_fibre_kernels import NEAR
from ...elements.limit_states import BOTTOM_CRACKING, EVENTS, STEP_RATIO, TOP_CRACKING, YIELDING
from ...materials.fibre_loop import SHARE
from ..mesh.springs import Role
from .events import LocatedEvent, limit_state_event, part_name
from .structure import Structure

_BY_PART = BOTTOM_CRACKING, TOP_CRACKING, YIELDING
_NEARLY = 0.8  # below this, the whole structure's ratio stands in for that of each part
_FIRST = STEP_RATIO + 1  # the index of the first part's ratio


class _Selection(NamedTuple):
    """One material in all the parts of one name, and the limit states that it can reach."""

    patches: Flags
    limit_states: set[int]


def _selections(structure: Structure) -> list[_Selection]:
    """Members of a single part make one selection together, whatever their materials."""
    spec, patches = structure.mesh.spec, structure.patches
    selections: dict[tuple[str, str] | None, _Selection] = {}
    for number in patches.monitored:
        owner, group, rows = patches.by_group[number]
        if owner.role not in (Role.MEMBER, Role.JOINT):
            continue
        part = part_name(spec, owner)
        empty = _Selection(np.zeros(len(patches.settings), dtype=bool), set())
        selection = selections.setdefault((part, owner.material) if part else None, empty)
        selection.patches[rows] = True
        limits = group.material.limits()
        if limits.cracking < math.inf:
            selection.limit_states.update((BOTTOM_CRACKING, TOP_CRACKING))
        if min(limits.yielding, limits.yielding_in_compression) < math.inf:
            selection.limit_states.add(YIELDING)
    return list(selections.values()) if any(selections) else []


class PartEvents:
    """Extends a structure's ratios, so that a crack in a slab does not hide one in its girder.

    Attributes:
        pending: The indices of the ratios whose events have not happened yet.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        # An old result file is run again with the steps that it had, which more events would alter.
        is_old = structure.mesh.spec.result_format == 1
        selections = [] if is_old else _selections(structure)
        self._watched = [(s.patches, state) for s in selections for state in sorted(s.limit_states)]
        self.pending = [state for state in EVENTS if not (selections and state in _BY_PART)]
        self.pending[:0] = range(_FIRST, _FIRST + len(self._watched))

    def measure(self) -> list[float]:
        """Return the trial state's limit-state ratios, followed by those of the parts."""
        ratios = self._structure.measure()
        if not self._watched:
            return ratios
        last_read = None
        for index, (patches, limit_state) in enumerate(self._watched, start=_FIRST):
            ratio = ratios[limit_state]
            if ratio > _NEARLY and index in self.pending:
                if patches is not last_read:
                    self._read_only(patches)
                    last_read = patches
                ratio = float(self._structure.patches.extreme_fibres.ratios[limit_state])
            ratios.append(ratio)
        if last_read is not None:
            self._structure.measure()
        return ratios

    def event(self, index: int) -> LocatedEvent:
        """Return the event of one of those ratios, where that is greatest in the trial state."""
        if index < _FIRST:
            return limit_state_event(self._structure, index)
        patches, limit_state = self._watched[index - _FIRST]
        self._read_only(patches)
        event = limit_state_event(self._structure, limit_state)
        self._structure.measure()
        return event

    def _read_only(self, selected: Flags) -> None:
        """Read the extreme fibres as if no other patches had ever been active."""
        patches = self._structure.patches
        fibres = patches.extreme_fibres
        shares, least_strains = patches.settings[:, SHARE].copy(), fibres.readings[2].copy()
        patches.settings[~selected, SHARE] = 0.0
        fibres.readings[2, ~selected[fibres.table[:, NEAR]]] = 0.0
        fibres.read()
        patches.settings[:, SHARE] = shares
        fibres.readings[2] = least_strains
