"""The rule of Fujimaki et al.: an interface slips only where full interaction gives hogging."""

import numpy as np

from ...core.kernel import Floats
from ..analysis.records import Log, Records
from ..model.spec import Spec
from ..results.cut import Cut

_SAMPLES = 8  # in each element


def _first_in_service(spec: Spec, member: str) -> int:
    """Find the first loaded stage with the slab connected and its final members and supports.

    Props and cantilevers hog in other places.
    """
    finals = [changes.final for changes in spec.timeline.stages]
    connected = [index for index, final in enumerate(finals) if spec.is_connected(member, final)]
    weighs = any(spec.materials[part.material].density for part in spec.section_of(member).parts)
    for index in connected:
        now, last = finals[index], finals[connected[-1]]
        loaded = weighs or any(stage.loads for stage in spec.stages[: index + 1])
        if loaded and (now.members, now.supports) == (last.members, last.supports):
            return index
    return len(finals) - 1


def deciding_stages(spec: Spec) -> dict[str, int]:
    """Return for each member that follows the rule the stage whose moments set its zones."""
    stages = [stage.name for stage in spec.stages]
    deciding = {}
    for name, member in spec.members.items():
        if member.interface and member.interface.slips == "hogging":
            stated = member.interface.hogging_in
            deciding[name] = stages.index(stated) if stated else _first_in_service(spec, name)
    return deciding


def hogging_zones(spec: Spec, records: Records, log: Log, member: str, stage: int) -> Floats:
    """Return the ends of each stretch that hogs in that stage, before its days pass."""
    counts = np.array([(p.stage, p.action == "days") <= (stage, False) for p in log.phases])
    step = np.flatnonzero(counts[records.phase])[-1:]
    nodes = records.members[member].stations
    samples = np.arange(_SAMPLES * (len(nodes) - 1) + 1) / _SAMPLES
    x = np.interp(samples, np.arange(len(nodes)), nodes)
    moment = Cut(spec, records, member, x, False, step).forces_with_tendons()[0, :, 2]
    moment += 1e-7 * np.abs(moment).max()  # so that round-off at a pinned end does not hog
    before = np.flatnonzero(np.diff(moment < 0))
    crossings = x[before] + np.diff(x)[before] * moment[before] / -np.diff(moment)[before]
    bounds = np.concatenate((x[:1][moment[:1] < 0], crossings, x[-1:][moment[-1:] < 0]))
    return bounds.reshape(-1, 2)
