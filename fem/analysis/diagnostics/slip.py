"""Warnings about parts that slip on one another."""

from collections.abc import Iterator

import numpy as np

from ....core.diagnostics import ModelWarning
from ...mesh.springs import Role
from ..structure import Structure

_DUCTILE_SLIP = 6.0  # mm; what EN 1994-1-1, 6.6.1.1, asks of a ductile connector
_NO_SLIP = 1e-6


def _unlimited_slip(structure: Structure) -> Iterator[ModelWarning]:
    patches, spec, springs = structure.patches, structure.mesh.spec, structure.mesh.springs
    # The groups of the springs are the last.
    for run, rows in zip(springs, patches.sections.patches_of[-len(springs) :], strict=False):
        connects = run.role == Role.CONNECTORS and spec.is_connected(run.name, structure.active)
        slip = np.abs(patches.strains(rows)[:, 0]).max() * run.law.length if connects else 0.0
        if slip > _DUCTILE_SLIP and run.law.yields_without_limit:
            text = (
                f"it slips by more than {spec.show_length(_DUCTILE_SLIP)}, at which some studs "
                "break; give 'slip_capacity'"
            )
            yield ModelWarning("unlimited-slip", f"members.{run.name}.interface", text)


def slip_warnings(structure: Structure) -> Iterator[ModelWarning]:
    """Yield the warnings about interfaces at the end of a stage."""
    mesh, frame, active = structure.mesh, structure.mesh.frame, structure.active
    if mesh.hogging and not any(map(len, mesh.hogging.values())):
        text = (
            "nothing hogs, so it is rigid everywhere; leave 'slips' out, or name another stage in "
            "'hogging_in'"
        )
        yield ModelWarning("no-hogging", f"members.{next(iter(mesh.hogging))}.interface", text)
    if not mesh.slips:
        return
    yield from _unlimited_slip(structure)
    slipped = np.abs(structure.displacement[mesh.slips.dofs]) > _NO_SLIP
    clamps = {r.dof: r.support for r in frame.restraints if r.support in active.supports}
    for name, rows in frame.elements.items():
        for element, end in ((rows.start, 0), (rows.stop - 1, 1)):
            rotation = int(frame.turns[element, end])
            axis = int(np.abs(frame.lines.axes[element, 1]).argmax()) if mesh.spec.is_spatial else 0
            clamp = clamps.get(rotation + axis)
            slips = clamp and slipped[element, end] and mesh.spec.is_connected(name, active)
            if slips and (frame.turns == rotation).sum() == 1:
                text = (
                    f"it does not hold the slipping part of '{name}'; if that is built in too, "
                    'give the end a short zone with stiffness = "rigid"'
                )
                yield ModelWarning("slip-at-fixed-end", f"supports.{clamp}", text)
