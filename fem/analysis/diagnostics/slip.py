"""Warnings about slipping parts, as they stand at the end of a stage."""

from collections.abc import Iterator

import numpy as np

from ....core.kernel import Floats
from ...mesh.springs import Role
from ..structure import Structure

_DUCTILE_SLIP = 6.0  # mm; what EN 1994-1-1, 6.6.1.1, asks of a ductile connector
_NO_SLIP = 1e-6


def _unlimited_slip(structure: Structure) -> Iterator[str]:
    patches, spec = structure.patches, structure.mesh.spec
    groups = range(len(patches.groups) - len(structure.mesh.springs), len(patches.groups))
    for number, run in zip(groups, structure.mesh.springs, strict=True):
        connects = run.role == Role.CONNECTORS and spec.is_connected(run.name, structure.active)
        if connects and run.law.yields_without_limit:
            strains = patches.strains(patches.sections.patches_of[number])[:, 0]
            if np.abs(strains).max() * run.law.length > _DUCTILE_SLIP:
                yield (
                    f"members.{run.name}.interface: it slips by more than "
                    f"{spec.show_length(_DUCTILE_SLIP)}, at which some studs break; give "
                    "'slip_capacity'"
                )


def _slipping_at_clamps(structure: Structure, slips: Floats) -> Iterator[str]:
    frame, active = structure.mesh.frame, structure.active
    clamps = {r.dof: r.support for r in frame.restraints if r.support in active.supports}
    for name, own in frame.elements.items():
        for element, end in ((own.start, 0), (own.stop - 1, 1)):
            turn = int(frame.turns[element, end])
            about = np.abs(frame.lines.axes[element, 1]).argmax() * frame.spec.is_spatial
            if (
                (clamp := clamps.get(turn + int(about)))
                and frame.spec.is_connected(name, active)
                and abs(slips[element, end]) > _NO_SLIP
                and (frame.turns == turn).sum() == 1
            ):
                yield (
                    f"supports.{clamp}: it does not hold the slipping part of '{name}'; "
                    'if that is built in too, give the end a short zone with stiffness = "rigid"'
                )


def slip_warnings(structure: Structure) -> Iterator[str]:
    hogging = structure.mesh.hogging
    if hogging and not any(map(len, hogging.values())):
        yield (
            f"members.{next(iter(hogging))}.interface: nothing hogs, so it is rigid everywhere; "
            "leave 'slips' out, or name another stage in 'hogging_in'"
        )
    if layout := structure.mesh.slips:
        yield from _unlimited_slip(structure)
        yield from _slipping_at_clamps(structure, structure.displacement[layout.dofs])
