"""The uncracked, linear structure under its tendon forces alone, as they are at some step.

Its section forces are the total effect of prestress; less the primary ones, the secondary. It is
built in the same order as the real one, so each change of force acts on what was then active.
"""

from collections.abc import Collection

import numpy as np

from ...core.kernel import Floats, Ints
from ..analysis.linearised import LinearFrame
from ..analysis.records import Records, active_in
from ..mesh.mesh import Mesh
from ..mesh.stations import Stations
from ..model.spec import Spec
from .cut import as_resultants
from .tendon_values import TendonValues


def mesh_of(spec: Spec, records: Records) -> Mesh:
    """Rebuild the mesh that gave these records."""
    stations = {name: Stations(r.stations, r.merged) for name, r in records.members.items()}
    hogging = {
        name: records.members[name].hogging
        for name, member in spec.members.items()
        if member.interface and member.interface.slips == "hogging"
    }
    return Mesh(spec, hogging, stations)


def resultants_of(forces: Floats) -> Floats:
    """Return the force and the moment in the section's axes, from its section forces."""
    six = np.zeros((*forces.shape[:-1], 6))
    six[..., : forces.shape[-1]] = forces
    return as_resultants(six.reshape(*forces.shape[:-1], 2, 3))


class PrestressedFrame:
    """The elastic frame under the forces of some `tendons`, or of all."""

    def __init__(self, spec: Spec, records: Records, tendons: Collection[str] = ()) -> None:
        self._tendons = tendons or spec.tendons
        self._spec, self._records = spec, records
        self._mesh = mesh_of(spec, records)
        self._linear = LinearFrame(self._mesh)
        self._active_sets = [active_in(spec, records, n) for n in range(len(records.supported))]
        self._solved: dict[int, Floats] = {}

    def basic_forces(self, member: str, steps: Ints) -> Floats:
        """Return those of the member's elements with the tendons inside them, by step."""
        if not self._solved.keys() >= set(steps.tolist()):
            self._solve(steps)
        return np.array([self._solved[step][self._mesh.frame.elements[member]] for step in steps])

    def _solve(self, wanted: Ints) -> None:
        """Solve these steps, and each earlier one after which the structure changes."""
        linear, mesh, structure = self._linear, self._mesh, self._linear.structure
        active = [self._active_sets[phase] for phase in self._records.phase[: wanted.max() + 1]]
        changes = [step for step in range(len(active) - 1) if active[step] != active[step + 1]]
        steps = np.union1d(wanted, changes).astype(np.int64)
        beams, pieces = structure.transformations[:2]
        size = mesh.frame.space.size
        linear.reset()
        by_step = zip(steps.tolist(), self._pulls(steps), self._imposed(steps), strict=True)
        for step, pulls, imposed in by_step:
            if active[step] != structure.active:
                linear.activate(active[step])
            loads = np.zeros(mesh.size)
            for transformation, basic in ((pieces, pulls), (beams, imposed)):
                if basic.any():
                    transformation.basic_force[...] = basic
                    transformation.resist()
                    np.subtract.at(loads, transformation.dofs, transformation.force)
            if mesh.frame.turned:
                mesh.frame.turned.to_local_axes(loads)
            linear.equilibrate(loads)
            self._solved[step] = forces = (beams.basic_force + imposed)[:, :size]
            for name, layout in mesh.tendons.items():
                if len(layout.hosts):
                    forces[layout.hosts] += pulls[mesh.pieces[name], :size]

    def _imposed(self, steps: Ints) -> Floats:
        """Return the basic forces that the beams carry besides their tendons' pulls, by step."""
        return np.zeros((len(steps), 1, 1))

    def _pulls(self, steps: Ints) -> Floats:
        """Return the basic forces of the tendon pieces, by step."""
        pulls = []
        for name, layout in self._mesh.tendons.items():
            values = TendonValues(self._spec, self._records, name)
            pieces = np.repeat(np.arange(len(layout.dofs)), 3)
            force = values.force_and_strain(layout.points.ravel(), pieces, steps)[0]
            work = force.reshape(len(steps), -1, 3) * layout.served * (name in self._tendons)
            pulls.append(np.einsum("spg,pgb->spb", work, layout.maps))
        return np.concatenate(pulls, axis=1)
