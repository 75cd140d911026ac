"""The whole mesh: build, check and number, once.

Fibre sections come in threes, in this order: of the elements, of the tendon pieces, of the
elements' slipping parts. In space each element has one more, for its torsion. The springs follow.
"""

from collections.abc import Collection
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...core.kernel import Flags, Floats, Ints
from ...elements.quadrature import section_positions
from ..model.limits import refuse_excess
from ..model.places import Locator
from ..model.spec import Spec
from ..model.timeline import ActiveSet
from .dofs import Activity
from .fibres import Fibres, hole_fibres, section_fibres
from .frame import Frame
from .interfaces import SlipLayout
from .internal_dofs import InternalDofs
from .section_laws import longest_element, refuse_long_elements
from .springs import foundation_runs, hinge_runs, support_runs
from .stations import SECTIONS_PER_ELEMENT, Stations, find_joints, find_key_points, place_stations
from .tendon_layout import lay_out


class Mesh:
    """A model's elements, tendon pieces and springs, with their DOFs and their rows of sections.

    Attributes:
        size: The number of DOFs.
        order: The DOFs, sorted by their nodes.
        weights: The factor on each DOF's residual in the test of convergence.
    """

    def __init__(
        self,
        spec: Spec,
        hogging: dict[str, Floats] | None = None,
        stations: dict[str, Stations] | None = None,
        hinging: Collection[str] = (),
    ) -> None:
        """Mesh a model.

        Args:
            spec: The model, in internal units.
            hogging: The stretches of each member that slips only there.
            stations: The nodes of an earlier analysis, to repeat its mesh.
            hinging: The members that rotate in a single crack.
        """
        self.spec = spec
        self.hogging = hogging or {}
        locator = Locator(spec)
        joints = find_joints(spec, locator)
        self.key_points = find_key_points(spec, locator, joints, self.hogging)
        softening = [name for name in spec.members if spec.localises(name)]
        for name in (name for name in softening if not spec.members[name].elements):
            limit = 0.0, spec.members[name].length, longest_element(spec, name) / 2
            self.key_points[name].size_limits.append(limit)
            self.key_points[name].band = spec.heights[name].top / 2  # as in a real beam
        for name in hinging:  # on each side of the crack
            self.key_points[name].band = spec.heights[name].top / 4
        self.fibres = {name: section_fibres(spec, name) for name in spec.members}
        stations = stations or self._stations()
        for name in softening:
            refuse_long_elements(spec, name, stations[name])
        self.frame = frame = Frame(spec, locator, stations, joints)
        self.internal_dofs = internal_dofs = InternalDofs(frame)
        slipping = any(member.interface for member in spec.members.values())
        self.slips = SlipLayout(frame, internal_dofs.dofs, self.hogging) if slipping else None
        self.tendons = {name: lay_out(frame, internal_dofs, name) for name in spec.tendons}
        firsts = np.cumsum([0, *(len(layout.dofs) for layout in self.tendons.values())]).tolist()
        self.pieces = {name: slice(*firsts[i : i + 2]) for i, name in enumerate(self.tendons)}
        self.first_tendon_row = SECTIONS_PER_ELEMENT * len(frame.ends)
        self.first_slipping_row: int = self.first_tendon_row + SECTIONS_PER_ELEMENT * firsts[-1]
        self.springs = [
            *(self.slips.connectors if self.slips else ()),
            *foundation_runs(frame, internal_dofs),
            *hinge_runs(frame),
            *support_runs(frame),
        ]
        self.first_torsion_row = self.first_slipping_row + slipping * self.first_tendon_row
        self.rows = self.first_torsion_row + spec.is_spatial * len(frame.ends)
        self.spring_rows = []
        for run in self.springs:
            self.spring_rows.append(self.rows + np.arange(run.amounts.size))
            self.rows += run.amounts.size
        self.size = len(frame.numbering.types)
        self.order = np.argsort(frame.numbering.nodes, kind="stable")
        self.weights = frame.numbering.weights(max(map(self.longest_span, spec.members)))

    def _stations(self) -> dict[str, Stations]:
        """The counts are checked as they grow, before anything large is made."""
        spec, stations, elements, fibres = self.spec, {}, 0, 0
        for name, marks in self.key_points.items():
            stations[name] = place_stations(spec, name, marks, spec.members[name].elements)
            count = len(stations[name].x) - 1
            elements += count
            fibres += SECTIONS_PER_ELEMENT * count * sum(f.areas.size for f in self.fibres[name])
            refuse_excess("members", "elements", elements, "give them fewer 'elements'")
            refuse_excess("members", "fibres", fibres, "give fewer 'elements' or 'layers'")
        work = elements * spec.stated_steps
        refuse_excess("stages", "elements times steps", work, "give fewer 'elements' or 'steps'")
        return stations

    def fixed_in(self, active: ActiveSet) -> Flags:
        """Flag the DOFs that a support fixes or that are not active, every tendon's among them."""
        frame = self.frame
        free = frame.moving_dofs(active)
        if self.internal_dofs.dofs.size:
            connected = self.internal_dofs.dofs[frame.acting_elements(active)]
            free[connected] |= frame.numbering.has_activity(Activity.ELEMENT)[connected]
        if self.slips:
            free[self.slips.free_dofs(active)] = True
        free[[r.ground for r in frame.restraints if r.support in active.supports]] = False
        return ~free

    def elements_of_rows(self) -> Ints:
        """Return each fibre section's element, or zero for those of tendons and springs."""
        elements, hosts = np.arange(len(self.frame.ends)), np.zeros(self.rows, dtype=np.int64)
        hosts[: self.first_tendon_row] = np.repeat(elements, SECTIONS_PER_ELEMENT)
        if self.slips:
            hosts[self.first_slipping_row : self.first_torsion_row] = hosts[: self.first_tendon_row]
        if self.spec.is_spatial:
            hosts[self.first_torsion_row + elements] = elements
        return hosts

    def section_positions(self, member: str) -> Floats:
        """Return the x of a member's integration points, with a row for each element."""
        reach = self.internal_dofs.interpolation.reach[self.frame.elements[member]]
        return section_positions(self.frame.stations[member].x, reach)

    def fibres_with_holes(self, member: str) -> list[Fibres]:
        """Return a member's fibres, and the holes in each of its sections."""
        fibres, varies = self.fibres[member], self.spec.members[member].varies
        if not (self.tendons or varies):
            return fibres
        x = self.section_positions(member)
        fibres = section_fibres(self.spec, member, x.ravel()) if varies else fibres
        return fibres + hole_fibres(self.spec, member, x.ravel(), np.repeat(x[:, 1], x.shape[1]))

    @cached_property
    def _longest_spans(self) -> dict[str, float]:
        members = self.spec.members.items()
        bounds = {n: sorted({0.0, m.length, *self.key_points[n].holds}) for n, m in members}
        return {name: max(b - a for a, b in pairwise(x)) for name, x in bounds.items()}

    def longest_span(self, member: str) -> float:
        """Return the longest distance between a member's supports, joints and ends."""
        return self._longest_spans[member]
