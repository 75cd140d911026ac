"""The bond of pretensioned strands, which slip where cracked concrete cannot anchor them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.kernel import Floats, Ints, bind
from ...elements import strand_bond
from ...elements.limit_states import STRAND_SLIP
from ...elements.strand_bond import LIMIT, SLIP, TRIAL_SLIP, BondLimit, crack_strain
from ...materials.creeping import EXTRA_STATE, OFFSET
from ...materials.fibre_loop import FIRST_STATE, FREE_AXIAL, SECTION, SHARE
from ..mesh.mesh import Mesh
from ..model.timeline import ActiveSet
from .families import Arrays, ElementFamily, Pieces
from .patches import Patches


class _Concrete(NamedTuple):
    """The concrete round one point of a strand."""

    patch: int
    levers: Floats  # its strain there, per unit axial strain and per unit curvature
    cracking: float
    law: int  # its index into the sections' states, or −1 if it does not creep
    fibre: int  # the nearest one's column in that state


def _bodies(patches: Patches) -> dict[int, list[tuple[int, int]]]:
    """Return by element each part's group, and its first row of that element's sections."""
    bodies = defaultdict(list)
    for number, (owner, _, _) in enumerate(patches.by_group):
        has_outline = owner.fibres is not None and owner.fibres.corners is not None
        if owner.elements is not None and has_outline and patches.is_body(owner):
            for index, element in enumerate(owner.elements.tolist()):
                bodies[element].append((number, 3 * index))
    return bodies


def _concrete_round(
    patches: Patches, bodies: list[tuple[int, int]], section: int, place: Floats
) -> _Concrete:
    """Find the part that holds a place (z, y) in one of an element's three sections."""

    def distance(body: tuple[int, int]) -> float:
        fibres = patches.owners[body[0]].fibres
        assert fibres is not None and fibres.corners is not None
        corners = fibres.corners[body[1] + section] if fibres.corners.ndim > 2 else fibres.corners
        return float(max(corners[:, 0].min() - place[0], place[0] - corners[:, 0].max()))

    number, first = min(bodies, key=distance) if len(bodies) > 1 else bodies[0]
    row = first + section
    _, group, rows = patches.by_group[number]
    across = 0 * group.heights if group.asides is None else group.asides - place[1]
    distances = np.where(group.areas > 0, np.hypot(group.heights - place[0], across), math.inf)
    nearest = int((distances[row] if distances.ndim > 1 else distances).argmin())
    sections, patch = patches.sections, rows.start + row
    return _Concrete(
        patch,
        np.append(1.0, -place)[: sections.strains.shape[1]],
        crack_strain(group.material),
        sections.state_of[number][0] if group.material.creeps else -1,
        int(sections.patches[patch, FIRST_STATE]) + nearest,
    )


class Strand(NamedTuple):
    """The points of one tendon that lie in concrete that can crack, and near enough to an end."""

    name: str
    limit: BondLimit
    points: Ints  # counted within the tendon
    embedment: Floats
    concrete: list[_Concrete]


def strand_ends(mesh: Mesh, patches: Patches, name: str, transfer_length: float) -> Strand:
    """Return the points at which a pretensioned tendon with this transfer length could slip."""
    layout = mesh.tendons[name]
    limit = BondLimit(mesh.spec.materials[layout.route.tendon.material], transfer_length)
    x = layout.points.ravel()
    embedment = layout.route.embedment(x)
    places = np.column_stack((layout.heights.ravel(), layout.route.offsets(x)[:, 1]))
    near = np.flatnonzero((embedment > 0) & (embedment < limit.longest_development)).tolist()
    bodies = _bodies(patches)
    concrete = {
        p: _concrete_round(patches, bodies[layout.hosts[p // 3]], p % 3, places[p]) for p in near
    }
    points = np.array([p for p in near if concrete[p].cracking < math.inf], dtype=np.int64)
    return Strand(name, limit, points, embedment[points], [concrete[p] for p in points])


class StrandPoints:
    """The points of some strands in one row, and the strains at which they slip.

    Attributes:
        patches: The patch of each point.
        spans: The points of each strand.
    """

    def __init__(self, patches: Patches, strands: list[Strand]) -> None:
        self._sections = patches.sections
        self._strands = strands
        self.patches = np.concatenate([patches.of_tendon[s.name].start + s.points for s in strands])
        ends = np.cumsum([len(strand.points) for strand in strands])
        self.spans = [slice(end - len(s.points), end) for s, end in zip(strands, ends, strict=True)]
        concrete = [point for strand in strands for point in strand.concrete]
        columns = map(np.array, zip(*concrete, strict=True))
        self._hosts, self._levers, self._cracking, self._laws, self._fibres = columns
        self._creeping_laws = sorted(set(self._laws.tolist()) - {-1})

    def strains_at_cracking(self) -> Floats:
        """Return the strain that each point would have as its concrete cracks, after all losses."""
        settings = self._sections.settings
        free = (settings[self._hosts, :SHARE] * self._levers).sum(axis=1)
        for law in self._creeping_laws:
            creeps = self._laws == law
            free[creeps] += self._sections.states[law][OFFSET - EXTRA_STATE, self._fibres[creeps]]
        return np.asarray(free + self._cracking - settings[self.patches, FREE_AXIAL])

    def slip_strains(self, at_cracking: Floats) -> Floats:
        """Return the strain at which each point slips."""
        pairs = zip(self._strands, self.spans, strict=True)
        return np.concatenate(
            [s.limit.slip_strain(s.embedment, at_cracking[at]) for s, at in pairs]
        )


class Bond(ElementFamily):
    """The slip of strands near their ends. It changes the pieces' strains, and has no batch."""

    def __init__(self, mesh: Mesh, patches: Patches, pieces: Pieces, strands: list[Strand]) -> None:
        self._mesh = mesh
        self._patches = patches
        self.strands = strands
        self._points = StrandPoints(patches, strands)
        count = len(self._points.patches)
        self._state = np.zeros((3, count))
        self._state[LIMIT] = math.inf
        self._at_cracking = np.full(count, math.inf)
        self._ratios = np.zeros(count)
        sections = patches.sections
        where = self._points.patches, sections.patches
        strains = sections.settings, sections.strains
        self.straining = [bind(strand_bond.let_slip, *where, *strains, self._state, self._ratios)]
        areas = [mesh.spec.tendons[strand.name].area for strand in strands for _ in strand.points]
        hardening = strand_bond.SLIP_HARDENING * np.array(areas)
        resist = bind(strand_bond.resist_slip, *where, hardening, self._state, sections.response)
        pieces.resisting = [resist, *pieces.resisting]
        hosts = [point.patch for strand in strands for point in strand.concrete]
        self._host_sections = sections.patches[hosts, SECTION]
        self._is_watched = np.ones(count)

    def activate(self, active: ActiveSet) -> None:
        """Report no slip at a free end without tensile strength, which opens under no stress."""
        self._is_watched[:] = ~np.isin(self._host_sections, self._patches.held_tips())

    def measure(self) -> None:
        """Give the ratio of each point's strain to that at which it slips."""
        self._ratios *= self._is_watched
        greatest = self._ratios.argmax()
        patch = self._points.patches[greatest]
        self._patches.extreme_fibres.set_ratio(STRAND_SLIP, self._ratios[greatest], patch)

    def commit(self) -> None:
        """Keep the slips."""
        self._state[SLIP] = self._state[TRIAL_SLIP]

    def follow_losses(self) -> None:
        """Bring the limits up to date, once a step and its creep have been committed."""
        is_released = self._patches.settings[self._points.patches, SHARE] != 0
        at_cracking = np.where(is_released, self._points.strains_at_cracking(), math.inf)
        if not np.array_equal(at_cracking, self._at_cracking):
            self._at_cracking[:] = at_cracking
            limits = self._points.slip_strains(at_cracking)
            self._state[LIMIT] = np.where(is_released, limits, math.inf)

    def state(self) -> list[np.ndarray]:
        """Return the limits and the slips."""
        return [self._state, self._at_cracking, self._ratios, self._is_watched]

    def recorded(self) -> Arrays:
        """Return each point's slip, as a strain."""
        return {"bond slips": self._state[TRIAL_SLIP]}

    def add_results(self, steps: Arrays, results: Arrays) -> None:
        """Add to the tendons' slips: a point that slips draws in the strand from the nearer end."""
        if not steps["bond slips"].any():
            return
        for strand, span in zip(self.strands, self._points.spans, strict=True):
            layout = self._mesh.tendons[strand.name]
            x = layout.points.ravel()[strand.points, None]
            start, *_, end = layout.route.bond_stations()
            before = layout.stations < x
            drawn = np.where(x < (start + end) / 2, before, before - 1.0)
            lengths = layout.served.ravel()[strand.points, None]
            first = self._mesh.pieces[strand.name].start + list(self._mesh.tendons).index(
                strand.name
            )
            stations = slice(first, first + len(layout.stations))
            results["tendon slips"][:, stations] += steps["bond slips"][:, span] @ (lengths * drawn)


def _strands(mesh: Mesh, patches: Patches) -> Iterator[Strand]:
    for name, tendon in mesh.spec.tendons.items():
        if tendon.transfer_length:
            yield strand_ends(mesh, patches, name, tendon.transfer_length)


def bond_of(mesh: Mesh, patches: Patches, pieces: Pieces | None) -> Bond | None:
    """Make the bond of the strands that can slip, if there are any. In format 1 none could."""
    if pieces is None or mesh.spec.result_format == 1:
        return None
    strands = [strand for strand in _strands(mesh, patches) if len(strand.points)]
    return Bond(mesh, patches, pieces, strands) if strands else None
