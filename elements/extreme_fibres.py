"""Strain gauges on the faces of every material: how near it is to each of its limits.

Fibres lie inside the faces, so a gauge reads the strain at the outline itself: at the bottom and
the top, or in space at the corners. Where sections lie inside their element, the outer two are
carried on to its ends. Creep, shrinkage and thermal strain are left out.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.kernel import Floats, Ints, bind, fixed
from ..materials import Concrete
from ..materials.material import Material
from . import extreme_fibre_kernels as of
from .extreme_fibre_kernels import FAR, NEAR
from .limit_states import BOTTOM_CRACKING, STEP_RATIO, TENDON_YIELDING, TOP_CRACKING, YIELDING
from .quadrature import GAUSS
from .sections import FibreSections

_FIRST_CRACK = 1e-6  # the opening that counts as a crack in a material without tensile strength


class ExtremeFibreGroup(NamedTuple):
    """Gauges on a run of patches."""

    laws: Sequence[Material]
    law_of: Ints | int
    patches: slice
    reach: float  # of the three patches in each element; zero where each stands alone
    corners: Floats  # their z and y: the same in all patches, or for each
    yield_limit_state: int = YIELDING
    opening_limit_states: tuple[int, int] = (BOTTOM_CRACKING, TOP_CRACKING)
    # By patch: the share of its strain that counts towards rupture.
    rupture_shares: Floats | float = 1.0


def _properties(group: ExtremeFibreGroup, material: Material, linear_step: float) -> Floats:
    limits, own = material.limits(), np.zeros(of.PROPERTIES)
    is_tendon = group.yield_limit_state == TENDON_YIELDING
    in_compression = 0.0 if is_tendon else 1.0
    in_compression_at = limits.crushing, limits.softening, limits.yielding_in_compression
    linear = math.isinf(min(limits.yielding, *in_compression_at))
    own[of.OPENING_LEVELS : of.YIELD_LEVEL + 1] = (
        *group.opening_limit_states,
        group.yield_limit_state,
    )
    own[of.PER_CRUSHING], own[of.PER_SOFTENING] = 1 / limits.crushing, 1 / limits.softening
    own[of.PER_RUPTURE], own[of.PER_YIELD] = 1 / limits.rupture, 1 / limits.yielding
    own[of.PER_RUPTURE + 1] = in_compression / limits.rupture_in_compression
    own[of.PER_YIELD + 1] = in_compression / limits.yielding_in_compression
    own[of.PER_PARTING] = 1 / limits.parting
    own[of.CRACKING] = max(limits.cracking, _FIRST_CRACK) if limits.cracking < math.inf else 0.0
    own[of.STEP] = 2e-3 if is_tendon else linear_step if linear else 1e-4
    own[of.BEYOND] = 0.25 / GAUSS - 0.5 if group.reach == GAUSS else 0.0
    if isinstance(material, Concrete):
        own[of.PEAK_STRAIN :] = material.strain_at_peak, *material.unloading_shape
    return own


def padded_corners(corners: Floats, count: int) -> Floats:
    """So many, by repeating them."""
    return np.asarray(corners[..., np.arange(count) % corners.shape[-2], :])


def _extreme_fibres_of(group: ExtremeFibreGroup, first_row: int) -> Ints:
    own = np.arange(group.patches.stop - group.patches.start)
    extreme_fibres = np.empty((len(own), 3), dtype=np.int64)
    extreme_fibres[:, NEAR] = extreme_fibres[:, FAR] = group.patches.start + own
    extreme_fibres[:, of.ROW] = first_row + group.law_of
    if group.reach != GAUSS:
        return extreme_fibres
    extreme_fibres[:, FAR] += 2 - 2 * (own % 3)
    return np.asarray(extreme_fibres[own % 3 != 1])


class Reading(NamedTuple):
    """A gauge's place."""

    group: int
    patch: int  # counted within the group
    corner: Floats


class ExtremeFibres:
    """`read()` fills `levels`. A place counts the corners of all the gauges."""

    def __init__(
        self, sections: FibreSections, groups: Sequence[ExtremeFibreGroup], large: bool
    ) -> None:
        # With small displacements, a linear material sets no bound on a step.
        linear_step, self._groups = 1e-3 if large else math.inf, groups
        rows: list[Floats] = []
        tables, shares = [], np.ones(len(sections.patches))
        most = max(group.corners.shape[-2] for group in groups)
        corners = np.zeros((len(shares), most, 3))  # z, y, and 1 in the upper half
        for group in groups:
            tables.append(_extreme_fibres_of(group, len(rows)))
            corners[group.patches, :, :2] = padded_corners(group.corners, most)
            rows += [_properties(group, law, linear_step) for law in group.laws]
            shares[group.patches] = group.rupture_shares
        self._offsets = np.cumsum([0, *map(len, tables)])
        self.table, self._properties = np.concatenate(tables), np.array(rows)
        self._rupture_shares = shares[self.table[:, NEAR]]
        self._corners = corners[self.table[:, NEAR]]
        heights = self._corners[..., 0]
        self._corners[..., 2] = heights > heights.mean(axis=1, keepdims=True)
        self.of_group = [slice(*pair) for pair in pairwise(self._offsets.tolist())]
        # A law sees scale · strain − offset: these two, at the faces of the near and far patch.
        creeps = any(group.laws[0].creeps for group in groups)
        self.creep = np.zeros((2 * creeps, len(self.table), 2, most))
        self.creep[:1] = 1.0
        # The strain at each gauge's corners: on trial, as committed, and at its least.
        self.readings = np.zeros((3, len(self.table), most))
        self._settled = self.readings[1]
        self.ratios = np.zeros(STEP_RATIO + 1)
        self._places = np.zeros(STEP_RATIO + 1, dtype=np.int64)
        self.commit = bind(of.commit_readings, self.readings.reshape(3, -1))
        changes = np.flatnonzero(np.diff(self.table[:, of.ROW])) + 1
        runs = np.concatenate(([0], changes, [len(self.table)]))
        self.read = bind(
            of.read_extreme_fibres,
            fixed(most),
            runs,
            *(self.table, self._properties, self._rupture_shares, self._corners, self.creep),
            (sections.patches, sections.settings, sections.strains),
            *(self.readings, self.ratios, self._places),
        )

    def at(self, place: int) -> Reading:
        gauge, face = divmod(place, self._corners.shape[1])
        number = int(np.searchsorted(self._offsets, gauge, side="right")) - 1
        group = self._groups[number]
        return Reading(
            number,
            int(self.table[gauge, NEAR]) - group.patches.start,
            self._corners[gauge, face, :2],
        )

    def highest(self, level: int) -> Reading:
        return self.at(int(self._places[level]))

    def leading(self, count: int) -> list[tuple[Reading, float]]:
        """The gauges that strain fastest among those at or near a corner of their laws, each
        with the trial state's stride there."""
        own = self._properties[self.table[:, of.ROW]].T[..., None]
        strain, change = self.readings[0], self.readings[0] - self._settled
        to_crack = np.divide(
            strain, own[of.CRACKING], out=np.zeros_like(strain), where=own[of.CRACKING] > 0
        )
        level = np.maximum.reduce(
            [
                to_crack,
                -strain * own[of.PER_SOFTENING],
                strain * own[of.PER_YIELD],
                -strain * own[of.PER_YIELD + 1],
            ]
        )
        step_ratio = change / (
            np.minimum(own[of.STEP], 1e-3) + of.STRAIN_GROWTH * np.abs(self._settled)
        )
        score = (np.sign(strain) * step_ratio * np.clip(level, 0, 1) ** 20).ravel()
        best = [place for place in np.argsort(-score)[:count].tolist() if score[place] > 0]
        # A section that is strained evenly is pulled on its axis, and so stays straight.
        even = np.repeat(
            np.ptp(step_ratio, axis=1) < 1e-3 * np.abs(step_ratio[:, 0]), step_ratio.shape[1]
        )
        places = (self.at(p)._replace(corner=np.zeros(2)) if even[p] else self.at(p) for p in best)
        return list(zip(places, np.abs(step_ratio.flat[best]).tolist(), strict=True))

    def least_strains(self) -> Floats:
        """The lowest committed strain in each group."""
        return np.minimum.reduceat(self._settled.min(axis=1), self._offsets[:-1])

    def greatest_strains(self) -> Floats:
        """The largest committed tensile strain in each group."""
        return np.maximum.reduceat(
            self._settled.max(axis=1) * self._rupture_shares, self._offsets[:-1]
        )
