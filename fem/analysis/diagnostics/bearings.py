"""The warning for a support that holds a girder down, as a bearing could not."""

from collections.abc import Iterator

from ....core import units
from ....core.diagnostics import ModelWarning
from ...mesh.frame import Frame, Restraint
from ..structure import Structure

_REAL_PULL = 0.005  # of what the supports carry
_STEEPEST = 0.2  # the sine of a girder's slope


def _is_plain_bearing(frame: Frame, restraint: Restraint, acting: list[Restraint]) -> bool:
    """Whether a support lies under a girder, lets it rotate, and says nothing about a pull."""
    spec = frame.spec
    support = spec.supports[restraint.support]
    spring = support.spring("uz")
    if "compression_only" in support.model_fields_set:
        return False
    if spring and (spring.one_way or not spring.stiffness):
        return False
    if any(spec.supports[r.support].holds("ry") for r in acting if r.node == restraint.node):
        return False
    place = frame.locator.place_of(support)
    on_axis = spec.members[place.member].position(place.x)
    meeting = [place] if support.on else [place, *frame.locator.through(on_axis)]
    members = [(spec.members[name], x) for name, x, _ in meeting]
    return all(not m.is_truss and abs(m.axes(x)[0, 2]) < _STEEPEST for m, x in members)


def pulling_bearings(structure: Structure, stage: str) -> Iterator[ModelWarning]:
    """Warn of each bearing that pulls at the end of a stage, while the structure bears down."""
    frame, residual = structure.mesh.frame, structure.equations.residual
    vertical = frame.space.motions.index("uz")
    if not any(residual[r.ground] > 0 for r in frame.restraints if r.motion == vertical):
        return
    acting = frame.acting_restraints(structure.active)
    reactions = [(r, -float(residual[r.ground])) for r in acting if r.motion == vertical]
    carried = sum(force for _, force in reactions)
    # Without any weight, prestress or settlement alone must pull somewhere.
    if carried <= max(_REAL_PULL * sum(abs(force) for _, force in reactions), 1.0):
        return
    for restraint, force in reactions:
        if -force > _REAL_PULL * carried and _is_plain_bearing(frame, restraint, acting):
            pull = frame.spec.units.system.show(-force, units.FORCE)
            text = (
                f"it holds the girder down with {pull} at the end of stage '{stage}', where a "
                "bearing would lift off; give it compression_only = true, or compression_only = "
                "false if it is tied down"
            )
            yield ModelWarning("bearing-pulls", f"supports.{restraint.support}", text)
