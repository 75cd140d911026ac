"""The uncracked, linear structure under its tendon forces alone, as they are at some step.

Its section forces are the total effect of prestress; less the primary ones, the secondary. It is
built in the same order as the real one, so each change of force acts on what then stood.
"""

from collections.abc import Collection

import numpy as np

from ...core.kernel import Floats, Ints
from ..analysis.linear_frame import LinearFrame
from ..analysis.records import Records, active_in
from ..mesh.mesh import Mesh
from ..mesh.stations import Stations
from ..model.spec import Spec
from ..model.timeline import NOTHING
from .tendon_values import TendonValues


def mesh_of(spec: Spec, records: Records) -> Mesh:
    """The one that was analysed."""
    stations = {name: Stations(r.stations, r.merged) for name, r in records.members.items()}
    hogging = {
        name: records.members[name].hogging
        for name, member in spec.members.items()
        if member.interface and member.interface.slips == "hogging"
    }
    return Mesh(spec, hogging, stations)


class PrestressedFrame:
    def __init__(self, spec: Spec, records: Records, tendons: Collection[str] = ()) -> None:
        """Under these tendons, or under all."""
        self._tendons = tendons or spec.tendons
        self._spec, self._records, self._mesh = spec, records, mesh_of(spec, records)
        self._linear = LinearFrame(self._mesh)
        self._active_sets = [
            active_in(spec, records, phase) for phase in range(len(records.supported))
        ]
        self._solved: dict[int, Floats] = {}

    def basic_forces(self, member: str, steps: Ints) -> Floats:
        """Of the member's elements, together with the tendons inside them."""
        if not self._solved.keys() >= set(steps.tolist()):
            self._follow(steps)
        return np.array([self._solved[step][self._mesh.frame.elements[member]] for step in steps])

    def _follow(self, wanted: Ints) -> None:
        active_sets = [
            self._active_sets[phase] for phase in self._records.phase[: wanted.max() + 1]
        ]
        changes = [s for s in range(len(active_sets) - 1) if active_sets[s] != active_sets[s + 1]]
        steps, linear, mesh = np.union1d(wanted, changes).astype(np.int64), self._linear, self._mesh
        assert linear.pieces
        linear.displacement[:], pieces, size = (
            0.0,
            linear.pieces.transformation,
            mesh.frame.space.size,
        )
        linear.stand(NOTHING)
        beams, loads = linear.beams.transformation, (self._pulls(steps), self._imposed(steps))
        for step, pulls, imposed in zip(steps.tolist(), *loads, strict=True):
            linear.stand(active_sets[step])
            linear.equations.load[:] = 0.0
            for transformation, basic in ((pieces, pulls), (beams, imposed)):
                if basic.any():
                    transformation.basic_force[...] = basic
                    transformation.resist()
                    np.subtract.at(linear.equations.load, transformation.dofs, transformation.force)
            if mesh.frame.turned:
                mesh.frame.turned.to_own_axes(linear.equations.load)
            linear.solve()
            self._solved[step] = forces = (beams.basic_force + imposed)[:, :size]
            for name, layout in mesh.tendons.items():
                if len(layout.hosts):
                    forces[layout.hosts] += pulls[mesh.pieces[name], :size]

    def _imposed(self, steps: Ints) -> Floats:
        """Basic forces that the beams carry besides their tendons' pulls, by step."""
        return np.zeros((len(steps), 1, 1))

    def _pulls(self, steps: Ints) -> Floats:
        """The pieces' basic forces, by step."""
        found = []
        for name, layout in self._mesh.tendons.items():
            values, piece = (
                TendonValues(self._spec, self._records, name),
                np.arange(len(layout.dofs)),
            )
            force = values.force_and_strain(layout.points.ravel(), np.repeat(piece, 3), steps)[0]
            work = force.reshape(len(steps), -1, 3) * layout.served * (name in self._tendons)
            found.append(np.einsum("spg,pgb->spb", work, layout.maps))
        return np.concatenate(found, axis=1)
