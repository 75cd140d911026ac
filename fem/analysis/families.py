"""The families of elements that make up a structure, and the interface that they share.

The kernels in `elements/` compute forces and tangents. A family ties them to a mesh, and says what
they commit, what state they have, and what is recorded of them. A new family is a subclass of
`ElementFamily`, and one line in `Structure.__init__`.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.kernel import Call, Flags, Floats
from ...core.rotations import swung, turn_of
from ...elements.beam_interpolation import SHEAR, SLIPS
from ...elements.beams import DisplacementBeams, EnrichedBeams
from ...elements.eccentric_loads import COUPLE, EccentricLoads
from ...elements.friction import FrictionContacts
from ...elements.joint_shear import JointShear, clamped_shear
from ...elements.kinematics import Kinematics, Lines
from ...elements.law_springs import LawSprings, SpringMaps
from ...elements.limit_states import JOINT_SLIDING
from ...elements.mapped_sections import MappedElements
from ...elements.plane_transformation import PlaneTransformation
from ...elements.quadrature import GAUSS, curvature_shapes, section_shares, section_weights
from ...elements.tendon_pieces import TendonPieces
from ...materials.fibre_loop import AXIAL_FORCE, SHARE
from ...solvers.equations import Batch
from ..mesh.fibres import bending_stiffness, section_fibres
from ..mesh.mesh import Mesh
from ..mesh.springs import Role
from ..mesh.stations import jointed_elements
from ..model.timeline import ActiveSet
from .loading import Loading
from .patches import Patches
from .records import line_forces

_LEAST_SHEAR = 1.0  # N, so that round-off does not slide a joint that has no thrust yet
Arrays = dict[str, Floats]


class ElementLoad(NamedTuple):
    """An input of some elements that is kept at `values = start + load factor · rate`.

    `force_rate` gives the derivative of the internal forces by the load factor. Without it, that
    is found by a finite difference, which costs two passes over the fibres.
    """

    values: Floats
    start: Floats
    rate: Floats
    force_rate: Callable[[], Floats] | None = None


class ElementFamily:
    """All the elements of one kind in a structure. A subclass overrides only what it needs.

    Its calls are bound to its arrays, so those must only ever be changed in place.

    Attributes:
        batches: What is assembled into the equations.
        straining: The calls that fill its sections' strains, before the state determination.
        resisting: The calls that fill its batches' forces and tangents, after that.
        extra_iterations: How many more Newton iterations a step may need for its sake.
    """

    batches: Sequence[Batch] = ()
    straining: Sequence[Call] = ()
    resisting: Sequence[Call] = ()
    extra_iterations = 0

    def activate(self, active: ActiveSet) -> None:
        """Let the elements of these parts and supports act, the new ones free of stress."""

    def element_loads(self, applied: Loading, rate: Loading) -> list[ElementLoad]:
        """Return its inputs that vary in a phase in which `rate` is added to `applied`."""
        return []

    def measure(self) -> None:
        """Write the limit-state ratios that are not read from fibres."""

    def before_commit(self) -> None:
        """Prepare for the commit of the fibres."""

    def commit(self) -> None:
        """Accept the trial state, after the fibres have."""

    def state(self) -> list[np.ndarray]:
        """Return every array that must be restored to go back to a committed step."""
        return []

    def recorded(self) -> Arrays:
        """Return the arrays to copy at every step, by name. Each is contiguous or has one axis."""
        return {}

    def before_record(self) -> None:
        """Bring up to date those recorded arrays that the iterations do not fill."""

    def add_results(self, steps: Arrays, results: Arrays) -> None:
        """Add to the results, from the recorded arrays of all families with a row for each step."""


def _joined(items: Sequence[object], *names: str) -> list[np.ndarray]:
    return [np.concatenate([getattr(item, name) for item in items]) for name in names]


def _joined_lines(items: Sequence[Any]) -> Lines:
    return Lines(*_joined([item.lines for item in items], *Lines._fields))


class Beams(ElementFamily):
    """The elements of all members, trusses among them."""

    resisting: list[Call]

    def __init__(self, mesh: Mesh, patches: Patches, kinematics: Kinematics) -> None:
        self._mesh = mesh
        self._kinematics = kinematics
        self._strains = patches.sections.strains[: mesh.first_tendon_row]
        sections = patches.sections.strains, patches.sections.response
        dofs = np.hstack((mesh.frame.dofs, mesh.internal_dofs.dofs))
        self.transformation = transformation = kinematics.transformation(dofs, mesh.frame.lines)
        elements: DisplacementBeams | EnrichedBeams
        if mesh.internal_dofs.is_plain and isinstance(transformation, PlaneTransformation):
            elements = DisplacementBeams(transformation, 1.0 * mesh.frame.bends, *sections)
        else:
            firsts = mesh.first_slipping_row, mesh.first_torsion_row
            interpolation = mesh.internal_dofs.interpolation
            elements = EnrichedBeams(transformation, interpolation, firsts, sections)
        self.batches = [transformation]
        self.straining, self.resisting = elements.straining, elements.resisting

    def recorded(self) -> Arrays:
        """Return the displacements, the sections' strains and the basic forces."""
        arrays = {
            "displacement": self._kinematics.moved,
            "strains": self._strains,
            "forces": self.transformation.basic_force,
        }
        if self._mesh.internal_dofs.interpolation.centres.any():
            arrays["twists"] = self.transformation.basic[:, 3]
        if self._kinematics.nodal_rotations:
            arrays["rotations"] = self._kinematics.nodal_rotations.rotations
        return arrays

    def add_results(self, steps: Arrays, results: Arrays) -> None:
        """Add the motions, forces, strains, slips and angles of shear."""
        layout, interpolation = self._mesh.internal_dofs, self._mesh.internal_dofs.interpolation
        displacement, strains = steps["displacement"], steps["strains"]
        results["motion"] = self._end_motions(displacement, steps.get("rotations"))
        results["forces"] = steps["forces"][..., : self._mesh.frame.space.size]
        results["strains"] = strains.reshape(len(strains), -1, 3, strains.shape[-1])
        if self._mesh.slips:
            results["slips"] = displacement[:, layout.dofs[:, :SLIPS]]
        if "twists" in steps or interpolation.used[:, SHEAR].any():
            results["shear"] = np.zeros((*steps["forces"].shape[:2], interpolation.planes))
            sheared = interpolation.used[:, SHEAR[: interpolation.planes]]
            results["shear"][:, sheared] = displacement[:, layout.dofs_of(*SHEAR)]
        if "twists" in steps:
            results["shear"] += steps["twists"][..., None] * interpolation.shear_per_twist

    def _end_motions(self, displacement: Floats, rotations: Floats | None) -> Floats:
        """Return the motions of each element's ends, with their true rotations."""
        frame = self._mesh.frame
        if rotations is not None:
            displacement = displacement.copy()
            displacement[:, frame.rotations] = turn_of(rotations, displacement[:, frame.rotations])
        dofs = frame.dofs.reshape(len(frame.dofs), 2, -1)
        armed = frame.lines.arms.any(axis=2)
        count, _, size = dofs.shape
        in_a_row = size * np.arange(count)[:, None] + np.arange(2 * size)
        if not armed.any() and np.array_equal(frame.dofs, in_a_row):
            # Along one plain girder the ends are a view of the nodes, which saves most of the time.
            nodes = displacement[:, : size * (count + 1)].reshape(-1, count + 1, size)
            return np.asarray(sliding_window_view(nodes, 2, axis=1).swapaxes(2, 3))
        motion = displacement.take(dofs, axis=1)
        if armed.any():
            whole = frame.space.whole(motion[:, armed])
            large = self._kinematics.large
            whole[..., 0, :] += swung(frame.lines.arms[armed], whole[..., 1, :], large)
            motion[:, armed] = frame.space.to_dofs(whole)
        return motion


class Pieces(TendonPieces, ElementFamily):
    """The pieces of all tendons."""

    def __init__(self, mesh: Mesh, patches: Patches, kinematics: Kinematics) -> None:
        layouts = list(mesh.tendons.values())
        dofs, maps, served = _joined(layouts, "dofs", "maps", "served")
        rows = slice(mesh.first_tendon_row, mesh.first_slipping_row)
        strains, response = patches.sections.strains[rows], patches.sections.response[rows]
        transformation = kinematics.transformation(dofs, _joined_lines(layouts))
        super().__init__(transformation, maps, served, strains, response)
        self.batches = [transformation]
        self._mesh = mesh
        self._patches = patches
        self._points = np.r_[tuple(patches.of_tendon.values())]  # their patches
        self._tensions = response[:, AXIAL_FORCE]
        self._strains = np.zeros(len(self._points))
        self._shares: Floats | None = None

    def before_commit(self) -> None:
        """Leave out slack pieces: they bow, so their steel must not yield in compression."""
        if self.slack.any():
            self._shares = self._patches.settings[self._points, SHARE]
            self._patches.settings[self._points, SHARE] *= ~np.repeat(self.slack, 3)

    def commit(self) -> None:
        """Let the slack pieces act again."""
        if self._shares is not None:
            self._patches.settings[self._points, SHARE] = self._shares
            self._shares = None

    def state(self) -> list[np.ndarray]:
        """Return the strain maps, and which pieces slide and which are slack."""
        return [self.maps, self.sliding, self.slack]

    def recorded(self) -> Arrays:
        """Return the basic forces, and the tension and strain at each point."""
        forces = self.transformation.basic_force
        return {"piece forces": forces, "tensions": self._tensions, "tendon strains": self._strains}

    def before_record(self) -> None:
        """Find the strains that stress the steel."""
        self._strains[:] = self._patches.strains(self._points)[:, 0]

    def add_results(self, steps: Arrays, results: Arrays) -> None:
        """Add the tendons' results, and their forces to those of the beams that they lie in."""
        mesh = self._mesh
        for key in ("tensions", "tendon strains"):
            results[key] = steps[key].reshape(len(steps[key]), -1, 3)
        (slips,) = _joined(list(mesh.tendons.values()), "slips")
        results["tendon slips"] = steps["displacement"][:, slips]
        inside = {name: layout.hosts for name, layout in mesh.tendons.items() if len(layout.hosts)}
        if inside:
            results["forces"] = results["forces"].copy()
        for name, hosts in inside.items():
            forces = steps["piece forces"][:, mesh.pieces[name], : mesh.frame.space.size]
            results["forces"][:, hosts] += forces


class Springs(ElementFamily):
    """Connectors, foundations, supports and links, in one batch for each of these roles."""

    def __init__(
        self, mesh: Mesh, patches: Patches, kinematics: Kinematics, displacement: Floats
    ) -> None:
        self._response = patches.sections.response
        sections = patches.sections.strains, self._response
        pairs = sorted(zip(mesh.springs, mesh.spring_rows, strict=True), key=lambda p: p[0].role)
        self._foundations = [(run, rows) for run, rows in pairs if run.role == Role.FOUNDATION]
        for role, group in groupby(pairs, lambda pair: pair[0].role):
            runs, rows = map(list, zip(*group, strict=True))
            maps = np.concatenate([run.maps / run.law.length for run in runs])
            weights = np.concatenate([run.amounts * run.law.volume for run in runs])
            springs = SpringMaps(np.concatenate(rows).reshape(weights.shape), maps, weights)
            (dofs,) = _joined(runs, "dofs")
            elements: MappedElements | LawSprings
            if runs[0].lines:
                transformation = kinematics.transformation(dofs, _joined_lines(runs))
                elements = MappedElements(transformation, springs.as_sections(), sections)
                self.batches = [*self.batches, transformation]
            else:  # a support's springs lie along its node's local axes
                moved = displacement if role == Role.SUPPORT else kinematics.moved
                elements = LawSprings(dofs, springs, moved, sections)
                self.batches = [*self.batches, elements]
            self.straining = [*self.straining, *elements.straining]
            self.resisting = [*self.resisting, *elements.resisting]

    def recorded(self) -> Arrays:
        """Return the stresses in each foundation."""
        return {
            f"foundation {number}": self._response[rows[0] : rows[-1] + 1, AXIAL_FORCE]
            for number, (_, rows) in enumerate(self._foundations)
        }

    def add_results(self, steps: Arrays, results: Arrays) -> None:
        """Add the straight line that best fits each element's three foundation pressures."""
        if not self._foundations:
            return
        bedding = results["bedding"] = np.zeros((*steps["forces"].shape[:2], 2))
        fit = section_weights(GAUSS)[:, None] * curvature_shapes(section_shares(GAUSS)) * (1, -1)
        for number, (run, _) in enumerate(self._foundations):
            stress = steps[f"foundation {number}"].reshape(len(bedding), -1, 3)
            bedding[:, run.places] -= run.law.volume / run.law.length * stress @ fit


class Contacts(ElementFamily):
    """The friction contacts at the far ends of some tendon pieces."""

    def __init__(self, friction: FrictionContacts) -> None:
        self._friction = friction
        self.pieces = friction.pieces
        self.properties = friction.properties
        self.committed_slip = friction.committed_slip
        self.batches = [friction]
        self.resisting = [friction.resist]
        # The edge between stick and slip can pass only one contact in each iteration.
        self.extra_iterations = len(self.pieces)

    def commit(self) -> None:
        """Keep the slips as those at which the contacts now stick."""
        self._friction.commit()

    def state(self) -> list[np.ndarray]:
        """Return the slips, and the friction, which changes once a tendon is in service."""
        return [self.committed_slip, self.properties]


def contacts_of(mesh: Mesh, pieces: Pieces | None) -> Contacts | None:
    """Make the contacts between the pieces of the tendons that have friction, if there are any."""
    rubbing = [rows for name, rows in mesh.pieces.items() if mesh.spec.tendons[name].has_friction]
    before = [piece for rows in rubbing for piece in range(rows.start, rows.stop - 1)]
    if not (before and pieces):
        return None
    (headings,) = _joined(list(mesh.tendons.values()), "headings")
    return Contacts(FrictionContacts(pieces.transformation, np.array(before), headings))


class Joints(JointShear, ElementFamily):
    """The shear across joints. It adds to the basic forces of beams, and has no batch."""

    def __init__(self, mesh: Mesh, patches: Patches, beams: Beams, linear: bool) -> None:
        spec, frame = mesh.spec, mesh.frame
        elements, properties = [], []
        for name, member in spec.members.items():
            for element, _, joint in jointed_elements(member, frame.stations[name]):
                elements.append(frame.elements[name].start + element)
                length = frame.lines.lengths[elements[-1]]
                x = float(frame.stations[name].middles[element])
                stated = joint.strength_in(spec.section_at(name, x), spec.materials)
                strength, friction = np.inf, 0.0
                if joint.slides and not linear:
                    strength, friction = stated or _LEAST_SHEAR, joint.friction or 0.0
                stiffness = 12 * bending_stiffness(spec, section_fibres(spec, name, x)) / length
                properties.append((strength * length, friction * length, *stiffness))
        maps = mesh.internal_dofs.interpolation.joint_shear_maps(np.array(elements))
        super().__init__(beams.transformation, np.array(elements), maps, np.array(properties))
        beams.resisting.insert(-1, self.resist)  # before the transformation to nodal forces
        self._mesh = mesh
        self._patches = patches
        self._shares = mesh.internal_dofs.interpolation.joints[self.elements]

    def activate(self, active: ActiveSet) -> None:
        """Let the joints of active elements resist shear. Until then they slide freely."""
        self.commit()
        self.active[:] = self._mesh.frame.acting_elements(active)[self.elements]

    def element_loads(self, applied: Loading, rate: Loading) -> list[ElementLoad]:
        """Return the shear that line loads put on the joints."""
        mesh, rows = self._mesh, self.elements
        if not rate.spread[rows].any():
            return []
        place = mesh.frame.lines.lengths[rows], mesh.frame.lines.axes[rows], self._shares
        start, gain = (
            clamped_shear(line_forces(loading.spread[rows]), *place)[:, : mesh.frame.space.planes]
            for loading in (applied, rate)
        )
        return [ElementLoad(self.loaded, start, gain)]

    def measure(self) -> None:
        """Give the ratio of each joint's shear to its limit."""
        self._patches.provide(JOINT_SLIDING, self.ratios, self.elements, self._shares)

    def state(self) -> list[np.ndarray]:
        """Return how far each joint has slid, whether it acts, and its ratio."""
        return [self.variables, self.active, self.ratios]

    def recorded(self) -> Arrays:
        """Return the angles through which the joints have slid."""
        return {"slid": self.slid}

    def add_results(self, steps: Arrays, results: Arrays) -> None:
        """Add those angles to the beams' angles of shear."""
        if "shear" not in results:
            results["shear"] = np.zeros((*steps["forces"].shape[:2], self.slid.shape[1]))
        results["shear"][:, self.elements] += steps["slid"]


class Levers(ElementFamily):
    """The eccentric loads, whose moments change with large rotations."""

    def __init__(self, mesh: Mesh, kinematics: Kinematics, used: Flags) -> None:
        self._kinematics = kinematics
        self._nodes = used.any(axis=1)
        self._dofs = mesh.frame.rotations[self._nodes]
        self._loads = EccentricLoads(self._dofs, kinematics.moved, kinematics.nodal_rotations)
        self._loads.symmetric = not used[:, COUPLE].any()
        self.batches = [self._loads]
        self.resisting = [self._loads.resist]

    def element_loads(self, applied: Loading, rate: Loading) -> list[ElementLoad]:
        """Return the levers, whose force rate is the force of the rate's levers alone."""
        if not rate.levers.any():
            return []
        kinematics, levers = self._kinematics, self._loads.levers
        growing = EccentricLoads(self._dofs, kinematics.moved, kinematics.nodal_rotations)
        growing.levers[:] = rate.levers[self._nodes]

        def force_rate() -> Floats:
            growing.resist()
            forces = np.zeros_like(kinematics.moved)
            forces[growing.dofs] = growing.force
            if kinematics.turned:
                kinematics.turned.to_local_axes(forces)
            return forces

        return [ElementLoad(levers, levers.copy(), growing.levers, force_rate)]

    def state(self) -> list[np.ndarray]:
        """Return the levers of the loads so far."""
        return [self._loads.levers]
