"""Building and removing: what is new is born free of stress, and what goes leaves its forces."""

from functools import cached_property
from typing import Any

import numpy as np

from ..model.checks.erection import missing_bearer
from ..model.load import TendonWarming
from ..model.timeline import ActiveSet, Changes, Part
from .linear_frame import LinearFrame
from .loading import Loading, loading_of, self_weight
from .phases import Phases
from .snapshot import as_parts
from .stressing import Stressing


class Erection:
    def __init__(self, phases: Phases, stressing: Stressing) -> None:
        self._phases, self._stressing, self._structure = phases, stressing, phases.structure
        self._mesh = phases.structure.mesh
        self._weighed: frozenset[Part] = frozenset()
        self._loads_on: list[tuple[int, int, float]] = []  # a stage, its load, and the factor

    def state(self) -> dict[str, Any]:
        return {"weighed": sorted(self._weighed), "loads on": list(self._loads_on)}

    def take_up(self, said: dict[str, Any]) -> None:
        self._weighed = as_parts(said["weighed"])
        self._loads_on = [(stage, number, factor) for stage, number, factor in said["loads on"]]

    def change(self, changes: Changes) -> Loading:
        """Build and remove, and return the weight that is yet to come on."""
        self._raise(changes.bearing)
        formwork = Loading.none(self._mesh)
        if wet := changes.built.parts - changes.bearing.parts:
            hung = frozenset(part for part in wet if part[0] not in changes.bearing.members)
            if hung:
                formwork = self._formwork_loads(changes, hung)
            if weight := self._weigh(changes.built.parts - hung).plus(formwork):
                self._phases.complete("weight", weight)
            self._raise(changes.built)
        self._stressing.thread(changes.threaded)
        if changes.final != changes.built or changes.cut or changes.unloaded:
            self._remove(changes)
        weight = self._weigh(changes.final.parts)
        return weight.plus(formwork, -1.0) if wet else weight

    def note_loads(self) -> None:
        """Of the present stage, once they are on."""
        journal = self._phases.journal
        self._loads_on += [
            (journal.index, n, journal.load_factor) for n in range(len(journal.stage.loads))
        ]

    @cached_property
    def _linear(self) -> LinearFrame:
        return LinearFrame(self._mesh)

    def _weigh(self, parts: frozenset[Part]) -> Loading:
        new, self._weighed = parts - self._weighed, self._weighed | parts
        return self_weight(self._mesh, new)

    def _formwork_loads(self, changes: Changes, hung: frozenset[Part]) -> Loading:
        """What wet members put on those that they hang from."""
        formwork, rest = Loading.none(self._mesh), np.zeros(self._mesh.size)
        self._linear.hang(changes.bearing, changes.built, rest, self_weight(self._mesh, hung).nodal)
        bearing = self._mesh.frame.moving_dofs(changes.bearing)
        formwork.nodal[bearing] = self._linear.equations.residual[bearing]
        return formwork

    def _raise(self, active: ActiveSet) -> None:
        structure, frame = self._structure, self._mesh.frame
        if active == structure.active:
            return
        if active.members - structure.active.members and structure.displacement.any():
            # New members go on from the old ones along their tangents, or bridge between them.
            self._linear.hang(
                structure.active, active, structure.displacement, 0 * structure.displacement
            )
            new = frame.moving_dofs(active) & ~frame.moving_dofs(structure.active)
            structure.displacement[new] = self._linear.displacement[new]
        structure.stand(active)
        self._phases.mark("build")

    def _remove(self, changes: Changes) -> None:
        """The forces of what has gone are put on as loads, and then let go."""
        mesh, structure = self._mesh, self._structure
        rate = Loading.none(mesh).plus(self_weight(mesh, self._weighed - changes.final.parts), -1.0)
        self._weighed &= changes.final.parts
        staying = []
        for stage, number, factor in self._loads_on:
            load = mesh.spec.stages[stage].loads[number]
            orphaned = isinstance(load, TendonWarming) and load.tendon in changes.cut
            if (
                orphaned
                or missing_bearer(mesh.spec, mesh.frame.locator, changes.final, load)
                or load.name in changes.unloaded
            ):
                off = loading_of(mesh, (load,), stage)
                off.imposed *= mesh.fixed_in(changes.final)
                rate = rate.plus(off, -factor)
            else:
                staying.append((stage, number, factor))
        self._loads_on = staying
        self._stressing.cut(changes.cut)
        structure.stand(changes.final)
        structure.measure()  # so that the strain of what has gone is no part of the first stride
        structure.patches.extreme_fibres.commit()
        left_behind = np.where(structure.equations.fixed, 0.0, structure.equations.residual)
        structure.applied.nodal -= left_behind
        rate.nodal += left_behind
        self._phases.complete("remove", rate)
