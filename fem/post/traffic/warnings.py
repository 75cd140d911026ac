"""Where an answer that is linear about a stage's end deserves a second look."""

from collections.abc import Iterator

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ...analysis.records import SLIDING
from ...model.probe import Probe
from ...model.road import stage_of
from ...model.timeline import ActiveSet
from .effects import TrafficAnalysis
from .readings import ProbePoints

_SOFTENED = {"cracking", "yielding", "tendon yielding", "connector yielding", "spring yielding"}
_SOFTENED |= {"concrete softening", "joint opening", "joint sliding", "lift-off"}
_MOST_LISTED = 3
_SLACK = 10.0  # mm
_LIKELY_GAPS = 100.0, 100_000.0  # mm, between wheels


def active_for(analysis: TrafficAnalysis, name: str) -> list[ActiveSet]:
    """Return what is active under each of its traffics, and after its last stage."""
    spec = analysis.spec
    stages = {stage_of(spec, spec.traffic[traffic]) for traffic in analysis.traffic_in(name)}
    stages.add(analysis.stages_in(name)[-1])
    pairs = zip(spec.stages, spec.timeline.stages, strict=True)
    return [changes.final for stage, changes in pairs if stage.name in stages]


def bearings_of(analysis: TrafficAnalysis, name: str) -> list[str]:
    """Return the supports that are active throughout, and hold something up."""
    every = active_for(analysis, name)
    return [
        key
        for key, support in analysis.spec.supports.items()
        if support.holds("uz") and all(key in active.supports for active in every)
    ]


def linearity_warnings(
    analysis: TrafficAnalysis, traffic: str, probe: Probe | None
) -> list[ModelWarning]:
    """Warn where the response to a traffic is not linear: after softening, and with friction."""
    stage, index = analysis.stages_in(traffic)[0], analysis.solution.stage_index
    earlier = (event for event in analysis.solution.events if index(event.stage) <= index(stage))
    events = [event for event in earlier if event.kind in _SOFTENED]
    warnings: list[ModelWarning] = []
    if events:
        text = (
            f"traffic '{traffic}' is taken as linear about the end of stage '{stage}', which "
            f"follows the {events[0].description}; stiffness then depends on the load, so check "
            "the worst position in a stage of its own"
        )
        warnings.append(ModelWarning("traffic-after-softening", "", text))
    tendon = probe.tendon if probe else None
    if tendon and analysis.spec.tendons[tendon].rubs_in_service:
        text = (
            f"friction is taken to hold it under traffic '{traffic}'; where it slips, the change "
            "in its force spreads along it, so check the worst position in a stage of its own"
        )
        if analysis.moving(traffic).tangent.structure.tendon_states[tendon] == SLIDING:
            warnings.append(ModelWarning("tendon-held-by-friction", f"tendons.{tendon}", text))
    return warnings


def _lifting(analysis: TrafficAnalysis, name: str) -> Iterator[ModelWarning]:
    step, pulled = analysis.solution.steps_of(analysis.stages_in(name)[-1])[-1:], []
    for support in bearings_of(analysis, name):
        if analysis.spec.supports[support].holds("ry"):  # a clamp is no bearing
            continue
        probe = Probe.model_construct(quantity="Rz", support=support)
        most, least = analysis.effects(name, ProbePoints.at(probe)).values[:, 0]
        if name in analysis.spec.traffic:
            least += analysis.solution.reader.ask(probe, step)[0, 0]
        if least < -1e-6 * abs(most):
            pulled.append((least, support))
    if pulled:
        pulled.sort(key=lambda pair: np.float32(pair[0]))  # round-off must not decide the order
        show, worst = analysis.spec.units.system.show, pulled[:_MOST_LISTED]
        text = f"under '{name}' a bearing could lift, and is taken as held down: "
        text += ", ".join(f"'{support}' ({show(force, units.FORCE)})" for force, support in worst)
        if len(pulled) > len(worst):
            text += f" and {len(pulled) - len(worst)} more"
        yield ModelWarning("bearing-could-lift", "", text)


def _misplaced(analysis: TrafficAnalysis, name: str) -> Iterator[ModelWarning]:
    moving, show = analysis.moving(name), analysis.spec.show_length
    road, traffic = moving.road, moving.traffic
    given = {"spacings": [least for least, _ in traffic.spacings], "track": [traffic.track]}
    for key, gaps in given.items():
        for gap in [gap for gap in gaps if gap and np.clip(gap, *_LIKELY_GAPS) != gap][:1]:
            text = f"{show(gap)} is unlikely for '{key}'; check its unit"
            yield ModelWarning("unlikely-wheel-spacing", f"traffic.{name}", text)
    room = road.end - road.start if moving.overhang is None else moving.overhang
    wheels = np.add.outer(moving.across.tracks, (-traffic.track / 2, traffic.track / 2))
    reach = np.append(moving.across.strips, wheels)
    beyond = max(road.y[0] - reach.min(), reach.max() - road.y[-1])
    if analysis.spec.is_spatial and beyond > room + _SLACK:
        edge = "lies far beside its members"
        if moving.overhang is not None:
            edge = f"reaches {show(beyond - room)} beyond the deck's edge"
        text = f"its road {edge}; check 'carriageway' and 'lanes'"
        yield ModelWarning("road-off-deck", f"traffic.{name}", text)


def _mismatched(analysis: TrafficAnalysis, name: str) -> Iterator[ModelWarning]:
    stages = [stage.name for stage in analysis.spec.stages]
    counted = [
        stage
        for case in analysis.spec.combinations[name].cases
        for stage in (stages[: stages.index(case.after) + 1] if case.after else [case.stage])
    ]
    for stage in [stage for stage in stages if counted.count(stage) > 1][:1]:
        text = (
            f"several cases count stage '{stage}', so their factors add up; 'after' includes its "
            "own stage and all before it"
        )
        yield ModelWarning("stage-counted-twice", f"combinations.{name}", text)
    if len(set(active_for(analysis, name))) > 1:
        last = analysis.stages_in(name)[-1]
        text = (
            f"the structure changes between its traffic and stage '{last}'; "
            "check the traffic's 'stage'"
        )
        yield ModelWarning("structure-changes-in-combination", f"combinations.{name}", text)


def state_warnings(
    analysis: TrafficAnalysis, name: str, probe: Probe | None = None
) -> list[ModelWarning]:
    """Return all the warnings of a traffic or combination, and of a probe under it."""
    warnings: list[ModelWarning] = []
    for traffic in dict.fromkeys(analysis.traffic_in(name)):
        warnings += [*_misplaced(analysis, traffic), *linearity_warnings(analysis, traffic, probe)]
    if name in analysis.spec.combinations:
        warnings += _mismatched(analysis, name)
    return [*warnings, *_lifting(analysis, name)]
