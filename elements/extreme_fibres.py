"""The strain at the extreme fibres of every material, and the ratios of its limit states.

A frame and a section on its own both find their limit states here. The fibres that are integrated
lie inside the outline, so the strain is taken at the outline itself: at the bottom and the top, or
in space at the corners. Where sections lie inside their element, the outer two are extrapolated to
its ends. Creep, shrinkage and thermal strain are left out.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.kernel import Floats, Ints, bind, fixed
from ..materials import Concrete
from ..materials.material import Limits, Material
from . import extreme_fibre_kernels as of
from .extreme_fibre_kernels import FAR, NEAR
from .limit_states import BOTTOM_CRACKING, STEP_RATIO, TENDON_YIELDING, TOP_CRACKING, YIELDING
from .quadrature import GAUSS
from .sections import FibreSections

_FIRST_CRACK = 1e-6  # the opening that counts as a crack in a material without tensile strength


class ExtremeFibreGroup(NamedTuple):
    """The extreme fibres of consecutive patches of one material."""

    laws: Sequence[Material]
    law_of: Ints | int
    patches: slice
    reach: float  # of the three patches in each element; zero where each stands alone
    corners: Floats  # their z and y: the same in all patches, or for each
    yield_limit_state: int = YIELDING
    opening_limit_states: tuple[int, int] = (BOTTOM_CRACKING, TOP_CRACKING)
    # By patch: the share of its strain that counts towards rupture, and towards a tendon's yield.
    rupture_shares: Floats | float = 1.0


def _limits_in_a_frame(material: Material) -> Limits:
    limits = material.limits()
    return limits._replace(cracking=max(limits.cracking, _FIRST_CRACK))


def _properties(group: ExtremeFibreGroup, law: Material, limits: Limits, large: bool) -> Floats:
    row = np.zeros(of.PROPERTIES)
    is_tendon = group.yield_limit_state == TENDON_YIELDING
    row[of.OPENING_STATES : of.YIELD_STATE] = group.opening_limit_states
    row[of.YIELD_STATE] = group.yield_limit_state
    row[of.PER_CRUSHING] = 1 / limits.crushing
    row[of.PER_SOFTENING] = 1 / limits.softening
    row[of.PER_RUPTURE] = 1 / limits.rupture
    row[of.PER_YIELD] = 1 / limits.yielding
    if not is_tendon:  # a tendon goes slack rather than fail in compression
        row[of.PER_RUPTURE + 1] = 1 / limits.rupture_in_compression
        row[of.PER_YIELD + 1] = 1 / limits.yielding_in_compression
    row[of.PER_PARTING] = 1 / limits.parting
    row[of.CRACKING] = limits.cracking
    row[of.STEP] = 2e-3 if is_tendon else 1e-4
    bounds = limits.yielding, limits.crushing, limits.softening, limits.yielding_in_compression
    if math.isinf(min(bounds)) and not is_tendon:
        # With small displacements, a linear material sets no bound on a step.
        row[of.STEP] = 1e-3 if large else math.inf
    row[of.BEYOND] = 0.25 / GAUSS - 0.5 if group.reach == GAUSS else 0.0
    if isinstance(law, Concrete):
        row[of.PEAK_STRAIN :] = law.strain_at_peak, *law.unloading_shape
    return row


def padded_corners(corners: Floats, count: int) -> Floats:
    """Return `count` corners, by repeating those given."""
    return np.asarray(corners[..., np.arange(count) % corners.shape[-2], :])


def _table_of(group: ExtremeFibreGroup, first_row: int) -> Ints:
    patches = np.arange(group.patches.stop - group.patches.start)
    table = np.empty((len(patches), 3), dtype=np.int64)
    table[:, NEAR] = table[:, FAR] = group.patches.start + patches
    table[:, of.ROW] = first_row + group.law_of
    if group.reach != GAUSS:
        return table
    table[:, FAR] += 2 - 2 * (patches % 3)
    return np.asarray(table[patches % 3 != 1])


class Reading(NamedTuple):
    """The place of one extreme fibre."""

    group: int
    patch: int  # counted within the group
    corner: Floats  # its z and y


class ExtremeFibres:
    """The extreme fibres of some sections. `read()` updates them, and `commit()` keeps them.

    Attributes:
        table: A row for each patch that is watched; `of_group` has the rows of each group.
        readings: The strain by row and corner: on trial, as committed, and at its least.
        spread_shares: By row, the share of its strain that counts towards any failure.
        ratios: The greatest ratio of each limit state, and then the step ratio.
        creep: A law that creeps sees scale · strain − offset. These are the scale and the
            offset by row, by near and far patch, and by corner.
    """

    def __init__(
        self,
        sections: FibreSections,
        groups: Sequence[ExtremeFibreGroup],
        large: bool,
        limits_of: Callable[[Material], Limits] = _limits_in_a_frame,
    ) -> None:
        """`large` bounds the steps of linear materials too. `limits_of` gives a law's limits."""
        self._groups = groups
        rows: list[Floats] = []
        tables = []
        shares = np.ones(len(sections.patches))
        most = max(group.corners.shape[-2] for group in groups)
        corners = np.zeros((len(shares), most, 3))  # z, y, and 1 in the upper half
        for group in groups:
            tables.append(_table_of(group, len(rows)))
            corners[group.patches, :, :2] = padded_corners(group.corners, most)
            rows += [_properties(group, law, limits_of(law), large) for law in group.laws]
            shares[group.patches] = group.rupture_shares
        self._offsets = np.cumsum([0, *map(len, tables)])
        self.table = np.concatenate(tables)
        self._properties = np.array(rows)
        self._rupture_shares = shares[self.table[:, NEAR]]
        self.spread_shares = np.ones(len(self.table))
        self._corners = corners[self.table[:, NEAR]]
        heights = self._corners[..., 0]
        self._corners[..., 2] = heights > heights.mean(axis=1, keepdims=True)
        self.of_group = [slice(*pair) for pair in pairwise(self._offsets.tolist())]
        creeps = any(group.laws[0].creeps for group in groups)
        self.creep = np.zeros((2 * creeps, len(self.table), 2, most))
        self.creep[:1] = 1.0
        self.readings = np.zeros((3, len(self.table), most))
        self.ratios = np.zeros(STEP_RATIO + 1)
        self._places = np.zeros(STEP_RATIO + 1, dtype=np.int64)
        self.commit = bind(of.commit_readings, self.readings.reshape(3, -1))
        changes = np.flatnonzero(np.diff(self.table[:, of.ROW])) + 1
        runs = np.concatenate(([0], changes, [len(self.table)]))
        counted = self._rupture_shares, self.spread_shares
        constants = runs, self.table, self._properties, *counted, self._corners
        state = self.creep, (sections.patches, sections.settings, sections.strains), self.readings
        self.read = bind(
            of.read_extreme_fibres, fixed(most), *constants, *state, self.ratios, self._places
        )

    def _at(self, place: int) -> Reading:
        """A place counts the corners of all the rows."""
        row, corner = divmod(place, self._corners.shape[1])
        group = int(np.searchsorted(self._offsets, row, side="right")) - 1
        patch = int(self.table[row, NEAR]) - self._groups[group].patches.start
        return Reading(group, patch, self._corners[row, corner, :2])

    def _properties_by_row(self) -> Floats:
        return self._properties[self.table[:, of.ROW]].T[..., None]

    def highest(self, limit_state: int) -> Reading:
        """Return the extreme fibre at which the ratio of a limit state is greatest."""
        return self._at(int(self._places[limit_state]))

    def set_ratio(self, limit_state: int, ratio: float, patch: int) -> None:
        """Set a ratio that `read` does not find, at the watched patch that is at or before one."""
        row = np.where(self.table[:, NEAR] <= patch, self.table[:, NEAR], -1).argmax()
        self.ratios[limit_state] = ratio
        self._places[limit_state] = row * self._corners.shape[1]

    def leading(self, count: int) -> list[tuple[Reading, float]]:
        """Return the fibres that strain fastest among those that crack, soften or yield, or are
        about to. Each comes with the step ratio of the trial state there."""
        law = self._properties_by_row()
        strain, committed, _ = self.readings
        in_tension = np.maximum(strain / law[of.CRACKING], strain * law[of.PER_YIELD])
        in_compression = -strain * np.maximum(law[of.PER_SOFTENING], law[of.PER_YIELD + 1])
        ratio = np.maximum(in_tension, in_compression)
        fitting = np.minimum(law[of.STEP], 1e-3) + of.STRAIN_GROWTH * np.abs(committed)
        step_ratio = (strain - committed) / fitting
        score = (np.sign(strain) * step_ratio * np.clip(ratio, 0, 1) ** 20).ravel()
        best = [place for place in np.argsort(-score)[:count].tolist() if score[place] > 0]
        # A section that is strained evenly is pulled on its axis, and so stays straight.
        is_even = np.ptp(step_ratio, axis=1) < 1e-3 * np.abs(step_ratio[:, 0])
        even = np.repeat(is_even, step_ratio.shape[1])
        fibres = (
            self._at(p)._replace(corner=np.zeros(2)) if even[p] else self._at(p) for p in best
        )
        return list(zip(fibres, np.abs(step_ratio.flat[best]).tolist(), strict=True))

    def strain_range(self) -> tuple[float, float]:
        """Return the least and the greatest uniform strain that can be added to the trial strains
        before a fibre crushes, ruptures or reaches a strain of 100%."""
        law = self._properties_by_row()
        shortest = 1 / np.maximum(law[of.PER_CRUSHING], law[of.PER_RUPTURE + 1]).clip(min=1.0)
        longest = 1 / law[of.PER_RUPTURE].clip(min=1.0)
        return float((-shortest - self.readings[0]).max()), float(
            (longest - self.readings[0]).min()
        )

    def greatest_strains(self) -> Floats:
        """Return the largest committed strain that counts towards rupture, by group."""
        counted = self.readings[1].max(axis=1) * self._rupture_shares
        return np.maximum.reduceat(counted, self._offsets[:-1])
