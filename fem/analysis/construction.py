"""Building and removing parts: new ones start free of stress, and those that go release forces."""

from functools import cached_property
from typing import Any

import numpy as np

from ..model.checks.stages import missing_bearer
from ..model.load import TendonWarming
from ..model.timeline import ActiveSet, Changes, Part
from .linearised import LinearFrame
from .loading import Loading, loading_of, self_weight
from .phases import PhaseRunner
from .stressing import TendonWork


class Construction:
    """Builds and removes parts, and keeps track of the weights and loads that they carry."""

    def __init__(self, phases: PhaseRunner) -> None:
        self._phases = phases
        self._structure = phases.structure
        self._mesh = phases.structure.mesh
        self._weighed: frozenset[Part] = frozenset()
        self._applied_loads: list[tuple[int, int, float]] = []  # a stage, its load, and the factor

    def metadata(self) -> dict[str, Any]:
        """Return its part of a snapshot."""
        return {"weighed": sorted(self._weighed), "loads on": list(self._applied_loads)}

    def restore(self, metadata: dict[str, Any]) -> None:
        """Go on from what `metadata` returned, in which JSON may have made lists of tuples."""
        self._weighed = frozenset(map(tuple, metadata["weighed"]))
        self._applied_loads = list(map(tuple, metadata["loads on"]))

    def change(self, changes: Changes) -> Loading:
        """Build and remove, and return the weight that is yet to come on."""
        self._build(changes.bearing)
        formwork = Loading.none(self._mesh)
        wet = changes.built.parts - changes.bearing.parts
        if wet:
            hung = frozenset(part for part in wet if part[0] not in changes.bearing.members)
            if hung:
                formwork = self._formwork_loads(changes, hung)
            weight = self._weigh(changes.built.parts - hung).plus(formwork)
            if weight:
                self._phases.complete("weight", weight)
            self._build(changes.built)
        for name in changes.threaded:
            TendonWork(self._structure, name).install()
        if changes.final != changes.built or changes.cut or changes.unloaded:
            self._remove(changes)
        weight = self._weigh(changes.final.parts)
        return weight.plus(formwork, -1.0) if wet else weight

    def note_loads(self) -> None:
        """Keep the factor that the present stage's loads have reached, for their removal."""
        journal = self._phases.journal
        for number in range(len(journal.stage.loads)):
            self._applied_loads.append((journal.index, number, journal.load_factor))

    @cached_property
    def _linear(self) -> LinearFrame:
        return LinearFrame(self._mesh)

    def _weigh(self, parts: frozenset[Part]) -> Loading:
        new = parts - self._weighed
        self._weighed = self._weighed | parts
        return self_weight(self._mesh, new)

    def _formwork_loads(self, changes: Changes, hung: frozenset[Part]) -> Loading:
        """Return the loads that wet members put on those that they hang from."""
        formwork = Loading.none(self._mesh)
        rest = np.zeros(self._mesh.size)
        self._linear.hang(changes.bearing, changes.built, rest, self_weight(self._mesh, hung).nodal)
        bearing = self._mesh.frame.moving_dofs(changes.bearing)
        formwork.nodal[bearing] = self._linear.equations.residual[bearing]
        return formwork

    def _build(self, active: ActiveSet) -> None:
        structure, frame = self._structure, self._mesh.frame
        if active == structure.active:
            return
        if active.members - structure.active.members and structure.displacement.any():
            # New members go on from the old ones along their tangents, or bridge between them.
            no_loads = np.zeros(self._mesh.size)
            self._linear.hang(structure.active, active, structure.displacement, no_loads)
            new = frame.moving_dofs(active) & ~frame.moving_dofs(structure.active)
            structure.displacement[new] = self._linear.displacement[new]
        structure.activate(active)
        self._phases.mark("build")

    def _remove(self, changes: Changes) -> None:
        """Replace what is removed by the forces that it exerted, and take those off."""
        mesh, structure = self._mesh, self._structure
        rate = Loading.none(mesh).plus(self_weight(mesh, self._weighed - changes.final.parts), -1.0)
        self._weighed &= changes.final.parts
        staying = []
        for stage, number, factor in self._applied_loads:
            load = mesh.spec.stages[stage].loads[number]
            orphaned = isinstance(load, TendonWarming) and load.tendon in changes.cut
            unborne = missing_bearer(mesh.spec, mesh.frame.locator, changes.final, load)
            if orphaned or unborne or load.name in changes.unloaded:
                off = loading_of(mesh, (load,), stage)
                off.imposed *= mesh.fixed_in(changes.final)
                rate = rate.plus(off, -factor)
            else:
                staying.append((stage, number, factor))
        self._applied_loads = staying
        for name in changes.cut:
            TendonWork(structure, name).cut()
        structure.activate(changes.final)
        structure.measure()  # so that the strain of what has gone is not in the first step ratio
        structure.patches.extreme_fibres.commit()
        left_behind = np.where(structure.equations.fixed, 0.0, structure.equations.residual)
        structure.applied.nodal -= left_behind
        rate.nodal += left_behind
        self._phases.complete("remove", rate)
