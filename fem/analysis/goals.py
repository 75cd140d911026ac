"""What a stage's `until` asks for, in the solver's terms."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...solvers.path import Goal
from ..mesh.mesh import Mesh
from ..model.places import Place
from ..model.probe import Probe
from ..model.spec import Spec
from ..model.stage import Until
from .history import History
from .records import Records

# Reads a probe at the last step of some records, which it asks for with or without earlier steps.
ProbeReader = Callable[[Spec, Probe, Callable[[bool], Records]], float]


def _dof_behind(mesh: Mesh, probe: Probe) -> int | None:
    """The unknown that a probe reads, if it is just that."""
    frame, motions = mesh.frame, mesh.frame.space.motions
    if probe.quantity not in motions or probe.member is None or probe.x is None:
        return None
    member, spec = mesh.spec.members[probe.member], mesh.spec
    adds_up = not (spec.is_spatial and spec.geometry == "large")
    if probe.quantity.startswith("r") and (member.hinges or member.is_truss or not adds_up):
        return None
    point = member.position(probe.x, *spec.offsets(probe.member, probe.x, probe.z, probe.y))
    if probe.z is not None and member.hinges:
        return None
    dofs, arm = frame.attach(Place(probe.member, probe.x, point), "probe")
    dof = int(dofs[motions.index(probe.quantity)])
    return None if arm.any() or (frame.turned and frame.turned.turns(dof)) else dof


def probe_goals(mesh: Mesh, history: History, until: Until, read_probe: ProbeReader) -> list[Goal]:
    probe = mesh.spec.probes[until.probe]
    targets = [mesh.spec.units.system.read(value, probe.dimension) for value in until.value]
    if (dof := _dof_behind(mesh, probe)) is not None:
        control = np.zeros(mesh.size)
        control[dof] = 1.0
        return [Goal(target, control) for target in targets]

    def read(factor: float) -> float:
        return read_probe(mesh.spec, probe, partial(history.on_trial, factor))

    return [Goal(target, read=read) for target in targets]
