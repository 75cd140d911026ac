"""What is kept of a step, and how rows of that become the records."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.kernel import Floats, Ints
from ...core.rotations import swung, turn_of
from ...elements.beam_interpolation import SHEAR, SLIPS
from ...elements.quadrature import GAUSS, curvature_shapes, section_shares, section_weights
from ...materials.fibre_loop import AXIAL_FORCE
from ..mesh.springs import Role
from ..model.timeline import ActiveSet
from .loading import Loading
from .records import MemberRecord, Records, TendonRecord, active_in, part_flags
from .structure import Structure

_NONE = np.empty(0)


class Recording:
    def __init__(self, structure: Structure) -> None:
        self._structure, self._mesh = structure, structure.mesh
        self._spread: list[tuple[Floats, Floats]] = []
        self._tendon_states: list[list[int]] = []
        self._active_sets: list[ActiveSet] = []
        mesh, sections, split = self._mesh, structure.patches.sections, self._mesh.first_tendon_row
        owned = structure.patches.of_tendon.values()
        self._tendon_patches = np.concatenate([[], *(np.r_[own] for own in owned)]).astype(np.int64)
        self._grounds = np.array([held.ground for held in mesh.frame.restraints], dtype=np.int64)
        # Each is contiguous or has one axis, so that its flat view follows it.
        self._kept = {
            "displacement": structure.kinematics.moved,
            "unbalanced": np.zeros(len(self._grounds)),
            "strains": sections.strains[:split],
            "forces": structure.beams.transformation.basic_force,
        }
        if structure.pieces:
            self._kept["piece forces"] = structure.pieces.transformation.basic_force
            self._kept["tensions"] = sections.response[split : mesh.first_slipping_row, AXIAL_FORCE]
            self._kept["tendon strains"] = np.zeros(len(self._tendon_patches))
        if mesh.internal_dofs.interpolation.centres.any():
            self._kept["twists"] = structure.beams.transformation.basic[:, 3]
        if nodal_rotations := structure.kinematics.nodal_rotations:
            self._kept["rotations"] = nodal_rotations.rotations
        if structure.joints:
            self._kept["slid"] = structure.joints.slid
        springs = zip(mesh.springs, mesh.spring_rows, strict=True)
        self._beds = [(run, rows) for run, rows in springs if run.role == Role.FOUNDATION]
        for number, (_, rows) in enumerate(self._beds):
            self._kept[f"bed {number}"] = sections.response[rows[0] : rows[-1] + 1, AXIAL_FORCE]
        self._flat = [array.reshape(-1) for array in self._kept.values()]
        self.width, self.phase = sum(map(len, self._flat)), -1

    def begin_phase(self, rate: Loading) -> None:
        self.phase += 1
        self._spread.append((self._structure.applied.spread, rate.spread))
        self._active_sets.append(self._structure.active)
        self._tendon_states.append(list(self._structure.tendon_states.values()))

    def take_up(self, records: Records, phases: int) -> None:
        """Begin with the first phases of an earlier run."""
        shape = phases, 2, *self._structure.applied.spread.shape
        self.phase, spread = phases - 1, np.empty(shape)
        for name, own in self._mesh.frame.elements.items():
            spread[:, :, own] = records.members[name].spread[:phases]
        self._spread = [(start, rate) for start, rate in spread]
        self._active_sets = [active_in(self._mesh.spec, records, n) for n in range(phases)]
        tendons = records.tendons.values()
        self._tendon_states = [[int(own.state[n]) for own in tendons] for n in range(phases)]

    def unsorted(
        self, records: Records, steps: slice, like: dict[str, Floats]
    ) -> dict[str, Floats]:
        """The arrays that gave some steps of these records. `like` has their names and shapes."""
        count = steps.stop - steps.start
        found = {name: np.zeros((count, *array.shape[1:])) for name, array in like.items()}
        found["unbalanced"] = -records.reactions[steps][:, *self._held()]
        for name, own in self._mesh.frame.elements.items():
            for key, array in vars(records.members[name]).items():
                if key in found and array.size:
                    found[key][:, own] = array[steps]
        keys = {"tendon slips": "slip", "tensions": "force", "tendon strains": "strain"}
        for name, key in keys.items() if records.tendons else ():
            found[name] = np.hstack([getattr(own, key)[steps] for own in records.tendons.values()])
        return found

    def _held(self) -> Ints:
        """The support, and the motion, of each restraint."""
        supports = {name: number for number, name in enumerate(self._mesh.spec.supports)}
        held = [(supports[r.support], r.motion) for r in self._mesh.frame.restraints]
        return np.array(held, np.int64).reshape(-1, 2).T

    def copy_to(self, row: Floats) -> None:
        """The structure's present state."""
        structure, kept = self._structure, self._kept
        structure.equations.residual.take(self._grounds, out=kept["unbalanced"], mode="clip")
        if structure.pieces:
            kept["tendon strains"][:] = structure.patches.strains(self._tendon_patches)[:, 0]
        np.concatenate(self._flat, out=row)

    def sorted(self, rows: Floats) -> dict[str, Floats]:
        """The records' arrays that go by step, each of the whole structure."""
        kept, first, mesh, count = {}, 0, self._mesh, len(rows)
        for name, array in self._kept.items():
            kept[name] = rows[:, first : first + array.size].reshape(count, *array.shape)
            first += array.size
        displacement, strains = kept["displacement"], kept["strains"]
        found = {
            "motion": self._motion(kept),
            "forces": self._forces(kept),
            "strains": strains.reshape(count, -1, 3, strains.shape[-1]),
            "unbalanced": kept["unbalanced"],
        }
        if mesh.tendons:
            found |= {k: kept[k].reshape(count, -1, 3) for k in ("tensions", "tendon strains")}
            slips = np.concatenate([layout.slips for layout in mesh.tendons.values()])
            found["tendon slips"] = displacement[:, slips]
        if mesh.slips:
            found["slips"] = displacement[:, mesh.internal_dofs.dofs[:, :SLIPS]]
        if (
            kept.keys() & {"twists", "slid"}
            or mesh.internal_dofs.interpolation.used[:, SHEAR].any()
        ):
            found["shear"] = self._shear_angles(kept)
        return found | ({"bedding": self._bedding(kept)} if self._beds else {})

    def _motion(self, kept: dict[str, Floats]) -> Floats:
        """Of each element's ends, with their true rotations."""
        frame, displacement = self._mesh.frame, kept["displacement"]
        if "rotations" in kept:
            displacement = displacement.copy()
            displacement[:, frame.rotations] = turn_of(
                kept["rotations"], displacement[:, frame.rotations]
            )
        dofs, armed = frame.dofs.reshape(len(frame.dofs), 2, -1), frame.lines.arms.any(axis=2)
        count, _, size = dofs.shape
        in_a_row = size * np.arange(count)[:, None] + np.arange(2 * size)
        if not armed.any() and np.array_equal(frame.dofs, in_a_row):
            # Along one plain girder the ends are a view of the nodes, which saves most of the time.
            nodes = displacement[:, : size * (count + 1)].reshape(-1, count + 1, size)
            return np.asarray(sliding_window_view(nodes, 2, axis=1).swapaxes(2, 3))
        motion = displacement.take(dofs, axis=1)
        if armed.any():
            whole, large = frame.space.whole(motion[:, armed]), self._structure.can_buckle
            whole[..., 0, :] += swung(frame.lines.arms[armed], whole[..., 1, :], large)
            motion[:, armed] = frame.space.own(whole)
        return motion

    def _forces(self, kept: dict[str, Floats]) -> Floats:
        """Of the elements, together with the tendons inside them."""
        mesh, size = self._mesh, self._mesh.frame.space.size
        inside = {name: layout.hosts for name, layout in mesh.tendons.items() if len(layout.hosts)}
        forces = kept["forces"][..., :size].copy() if inside else kept["forces"][..., :size]
        for name, hosts in inside.items():
            forces[:, hosts] += kept["piece forces"][:, mesh.pieces[name], :size]
        return forces

    def _shear_angles(self, kept: dict[str, Floats]) -> Floats:
        layout, modes = self._mesh.internal_dofs, self._mesh.internal_dofs.interpolation
        angles, sheared = np.zeros((*kept["forces"].shape[:2], modes.planes)), SHEAR[: modes.planes]
        angles[:, modes.used[:, sheared]] = kept["displacement"][:, layout.dofs_of(*SHEAR)]
        if joints := self._structure.joints:
            angles[:, joints.elements] += kept["slid"]
        if "twists" in kept:
            angles += kept["twists"][..., None] * modes.shear_per_twist
        return angles

    def _bedding(self, kept: dict[str, Floats]) -> Floats:
        """The straight line that best fits each element's three pressures."""
        bedding = np.zeros((*kept["forces"].shape[:2], 2))
        fit = section_weights(GAUSS)[:, None] * curvature_shapes(section_shares(GAUSS)) * (1, -1)
        for number, (run, _) in enumerate(self._beds):
            stress = kept[f"bed {number}"].reshape(len(bedding), -1, 3)
            bedding[:, run.places] -= run.law.volume / run.law.length * stress @ fit
        return bedding

    def _member(self, name: str, arrays: dict[str, Floats], spread: Floats) -> MemberRecord:
        mesh, member, own = (
            self._mesh,
            self._mesh.spec.members[name],
            self._mesh.frame.elements[name],
        )
        shears = (
            member.shear_deformation
            or member.joints
            or mesh.internal_dofs.interpolation.centres[own].any()
        )
        return MemberRecord(
            *mesh.frame.stations[name],
            arrays["motion"][:, own],
            arrays["forces"][:, own],
            arrays["strains"][:, own],
            spread[:, :, own],
            np.array(
                [part_flags(mesh.spec, name, each) for each in self._active_sets[: len(spread)]]
            ),
            arrays["slips"][:, own] if member.interface else _NONE,
            mesh.hogging.get(name, np.empty((0, 2))),
            arrays["shear"][:, own] if shears else _NONE,
            arrays["bedding"][:, own] if member.foundation else _NONE,
        )

    def records(
        self,
        steps: Sequence[tuple[int, float, float]],
        arrays: dict[str, Floats],
        cut: bool = False,
    ) -> Records:
        """`cut` leaves out a phase that has no step yet."""
        mesh, (phase, factor, time) = self._mesh, map(np.array, zip(*steps, strict=True))
        supports, phases = mesh.spec.supports, slice(phase[-1] + 1 if cut else None)
        active_sets = self._active_sets[phases]
        supported = np.array([[name in s.supports for name in supports] for s in active_sets])
        reactions = np.zeros((len(steps), len(supports), mesh.frame.space.size))
        reactions[:, *self._held()] = -arrays["unbalanced"]
        tendons, states, spread = (
            {},
            np.array(self._tendon_states[phases]),
            np.array(self._spread[phases]),
        )
        for number, (name, own) in enumerate(mesh.pieces.items()):
            slips = arrays["tendon slips"][:, own.start + number : own.stop + number + 1]
            points = arrays["tensions"][:, own], arrays["tendon strains"][:, own]
            tendons[name] = TendonRecord(
                mesh.tendons[name].stations, states[:, number], slips, *points
            )
        members = {name: self._member(name, arrays, spread) for name in mesh.frame.elements}
        reactions *= supported[phase, :, None]
        return Records(phase, factor, time, supported, reactions, members, tendons)
