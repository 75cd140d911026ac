"""Cracks near the ends of pretensioned strands, which no bar crosses.

Nothing spreads such a crack, so it opens in one section, and the mesh of a transfer length makes
that section very short. Its concrete would crush at a rotation that only the mesh decides. It is
therefore judged by its mean strain over a quarter of the depth on each side, as at a segment joint.
"""

import numpy as np

from ...core.kernel import Flags, Floats, Ints
from ...elements.extreme_fibre_kernels import NEAR
from ...materials.fibre_loop import SECTION
from ..mesh.mesh import Mesh
from .bond import Strand
from .patches import Patches

_HINGE = 0.25  # of the depth, on each side of the crack
_CRACKING = 0.99, 4.0  # the strains, over that of cracking, between which a crack forms
_CRACK_GROWTH = 0.015  # what a step may add to such a strain


def _sections_near_ends(mesh: Mesh, strands: list[Strand]) -> dict[str, Flags]:
    """Flag by member the sections within a depth of either end of a transfer length."""
    members = mesh.spec.members
    near = {}
    places = set()
    for strand in strands:
        route = mesh.spec.routes[strand.name]
        for x in route.bond_stations():
            name, along = route.locate(x)
            places.add(tuple(members[name].position(along)))
    for name, member in members.items():
        if member.is_truss or mesh.spec.is_linear(name) or mesh.spec.localises(name):
            continue
        points = member.position(mesh.section_positions(name).ravel())
        distances = np.linalg.norm(points[:, None] - np.array([*places]), axis=-1).min(axis=1)
        near[name] = distances < mesh.spec.heights[name].top
    return near


def _senses_without_bars(mesh: Mesh, member: str) -> list[float]:
    """Return 1 if no bars lie in the half that sagging stretches, and −1 for hogging."""
    parts = mesh.spec.section_of(member).parts
    heights = [z for part in parts for bar in part.bars for _, z, _ in part.bar_places(bar)]
    below = mesh.spec.heights[member].top / 2 - np.array(heights)
    return [sense for sense in (1.0, -1.0) if not (sense * below > 0).any()]


class EndCracks:
    """Sets the share of the concrete's strain that counts towards failure in those sections."""

    def __init__(self, mesh: Mesh, patches: Patches, strands: list[Strand]) -> None:
        self._curvatures = patches.sections.strains[: mesh.first_tendon_row, 1]
        self._weights = mesh.internal_dofs.interpolation.weights.ravel()
        # By section: the first of those round it, the one past the last, and its unbarred senses.
        windows = np.zeros((mesh.rows, 2), dtype=np.int64)
        senses = np.zeros((mesh.rows, 2))
        for name, near in _sections_near_ends(mesh, strands).items():
            x, first = mesh.section_positions(name).ravel(), 3 * mesh.frame.elements[name].start
            reach = _HINGE * mesh.spec.heights[name].top
            rows = first + np.flatnonzero(near)
            windows[rows] = first + np.searchsorted(x, x[near, None] + (-reach, reach))
            for column, sense in enumerate(_senses_without_bars(mesh, name)):
                senses[rows, column] = sense
        cracking = np.full(len(patches.settings), np.inf)
        for owner, group, rows_of_group in patches.by_group:
            if patches.is_body(owner):
                cracking[rows_of_group] = group.material.limits().cracking
        is_concrete = cracking < np.inf
        watched = patches.extreme_fibres.table[:, NEAR]
        sections = patches.sections.patches[watched, SECTION]
        in_slab = (sections >= mesh.first_slipping_row) & is_concrete[watched]
        sections = sections - in_slab * mesh.first_slipping_row
        self._rows = np.flatnonzero(is_concrete[watched] & senses[sections].any(axis=1))
        self._sections = sections[self._rows]
        self._senses = senses[self._sections].T
        self._windows = windows[self._sections].T
        self._lengths = self._over_windows(self._weights)
        self._shares = patches.extreme_fibres.spread_shares
        hosts = [mesh.tendons[strand.name].hosts[strand.points[[0, -1]] // 3] for strand in strands]
        at_end = np.isin(self._sections // 3, hosts) & (cracking[watched[self._rows]] > 0)
        self._ends = self._rows[at_end]
        self._cracking = cracking[watched[self._ends], None]
        self._readings = patches.extreme_fibres.readings

    def step_ratio(self) -> float:
        """Return the step just measured, over one that cracks only the section at a strand's end.

        Its neighbours are hardly stronger, and a long step would leave any one of them open.
        """
        trial, committed = self._readings[:2, self._ends] / self._cracking
        forming = (trial > _CRACKING[0]) & (committed < _CRACKING[1])
        gained = trial / np.maximum(committed, _CRACKING[0]) - 1
        return float(gained[forming].max(initial=0.0)) / _CRACK_GROWTH

    def _over_windows(self, values: Floats) -> Floats:
        sums = np.concatenate(([0.0], np.cumsum(values)))
        return np.asarray(sums[self._windows[1]] - sums[self._windows[0]])

    def is_open(self, sections: Ints) -> bool:
        """Return whether the strain of any of these sections was spread, when last measured."""
        return bool((self._shares[self._rows[np.isin(self._sections, sections)]] < 1).any())

    def spread(self) -> None:
        """Set the shares from the trial curvatures. A hinge of half that length keeps them at 1."""
        # An element's strains are interpolated, so a crack in one section disturbs all three.
        local = self._curvatures.reshape(-1, 3)[self._sections // 3]
        mean = self._over_windows(self._weights * np.abs(self._curvatures)) / self._lengths
        gathered = (self._senses[..., None] * local).max(axis=(0, 2)) - mean
        self._shares[self._rows] = np.where(gathered > mean, mean / np.maximum(gathered, 1e-300), 1)
