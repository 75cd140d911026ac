"""Where an answer that is linear about a stage's end deserves a second look."""

from collections.abc import Iterator

import numpy as np

from ....core import units
from ...analysis.records import SLIDING
from ...model.probe import Probe
from ...model.road import stage_of
from ...model.timeline import ActiveSet
from .effects import TrafficAnalysis
from .readings import Places

_SOFTENED = {"cracking", "yielding", "tendon yielding", "connector yielding", "spring yielding"}
_SOFTENED |= {"concrete softening", "joint opening", "joint sliding", "lift-off"}
_TOLD = 3
_SLACK = 10.0  # mm
_LIKELY_GAPS = 100.0, 100_000.0  # mm, between wheels


def active_for(study: TrafficAnalysis, name: str) -> list[ActiveSet]:
    """The structure under each of its traffics, and after its last stage."""
    spec = study.spec
    stages = {stage_of(spec, spec.traffic[each]) for each in study.traffic_in(name)}
    stages.add(study.stages_in(name)[-1])
    return [
        changes.final
        for stage, changes in zip(spec.stages, spec.timeline.stages, strict=True)
        if stage.name in stages
    ]


def bearings_of(study: TrafficAnalysis, name: str) -> list[str]:
    """The supports that stand throughout, and hold something up."""
    every = active_for(study, name)
    return [
        support
        for support, own in study.spec.supports.items()
        if own.holds("uz") and all(support in active.supports for active in every)
    ]


def _softened(study: TrafficAnalysis, name: str) -> Iterator[str]:
    stage, stages = study.stages_in(name)[0], [each.name for each in study.spec.stages]
    earlier = stages[: stages.index(stage) + 1]
    for event in study.results.events:
        if event.kind in _SOFTENED and event.stage in earlier:
            yield (
                f"traffic '{name}' is taken as linear about the end of stage '{stage}', which "
                f"follows the {event.description}; stiffness then depends on the load, so check "
                "the worst position in a stage of its own"
            )
            return


def _held_by_friction(study: TrafficAnalysis, name: str, probe: Probe | None) -> Iterator[str]:
    if probe is None or probe.tendon is None:
        return
    slides = study.moving(name).tangent.structure.tendon_states[probe.tendon] == SLIDING
    if slides and study.spec.tendons[probe.tendon].rubs_in_service:
        yield (
            f"tendons.{probe.tendon}: friction is taken to hold it under traffic '{name}'; where "
            "it slips, the change in its force spreads along it, so check the worst position in "
            "a stage of its own"
        )


def _lifting(study: TrafficAnalysis, name: str) -> Iterator[str]:
    results, stage, pulled = study.results, study.stages_in(name)[-1], []
    for support in bearings_of(study, name):
        if study.spec.supports[support].holds("ry"):  # a clamp is no bearing
            continue
        probe = Probe.model_construct(quantity="Rz", support=support)
        most, least = study.effects(name, Places(probe, np.zeros(1), np.zeros(1, bool))).values[
            :, 0
        ]
        if name in study.spec.traffic:
            least += results.reader.ask(probe, results.steps_of(stage)[-1:])[0, 0]
        if least < -1e-6 * abs(most):
            pulled.append((least, support))
    if pulled:
        show = study.spec.units.system.show
        told = ", ".join(
            f"'{s}' ({show(force, units.FORCE)})" for force, s in sorted(pulled)[:_TOLD]
        )
        more = f" and {len(pulled) - _TOLD} more" * (len(pulled) > _TOLD)
        yield f"under '{name}' a bearing could lift, and is taken as held down: {told}{more}"


def _misplaced(study: TrafficAnalysis, name: str) -> Iterator[str]:
    moving, show = study.moving(name), study.spec.show_length
    road, traffic = moving.road, moving.traffic
    gaps = {"spacings": [least for least, _ in traffic.spacings], "track": [traffic.track]}
    for key, own in gaps.items():
        for gap in [gap for gap in own if gap and np.clip(gap, *_LIKELY_GAPS) != gap][:1]:
            yield f"traffic.{name}: {show(gap)} is unlikely for '{key}'; check its unit"
    room = road.end - road.start if moving.overhang is None else moving.overhang
    wheels = np.add.outer(moving.across.tracks, (-traffic.track / 2, traffic.track / 2))
    reach = np.append(moving.across.strips, wheels)
    beyond = max(road.y[0] - reach.min(), reach.max() - road.y[-1])
    if study.spec.is_spatial and beyond > room + _SLACK:
        edge = "lies far beside its members"
        if moving.overhang is not None:
            edge = f"reaches {show(beyond - room)} beyond the deck's edge"
        yield f"traffic.{name}: its road {edge}; check 'carriageway' and 'lanes'"


def _mismatched(study: TrafficAnalysis, name: str) -> Iterator[str]:
    if name not in study.spec.combinations:
        return
    stages = [each.name for each in study.spec.stages]
    counted = [
        stage
        for case in study.spec.combinations[name].cases
        for stage in (stages[: stages.index(case.after) + 1] if case.after else [case.stage])
        if stage
    ]
    for stage in [stage for stage in stages if counted.count(stage) > 1][:1]:
        yield (
            f"combinations.{name}: several cases count stage '{stage}', so their factors add up; "
            "'after' includes its own stage and all before it"
        )
    first, *others = active_for(study, name)
    if any(each != first for each in others):
        yield (
            f"combinations.{name}: the structure changes between its traffic and stage "
            f"'{study.stages_in(name)[-1]}'; check the traffic's 'stage'"
        )


def linearity_warnings(study: TrafficAnalysis, traffic: str, probe: Probe | None) -> list[str]:
    return [*_softened(study, traffic), *_held_by_friction(study, traffic, probe)]


def state_warnings(study: TrafficAnalysis, name: str, probe: Probe | None = None) -> list[str]:
    each = (
        text
        for traffic in dict.fromkeys(study.traffic_in(name))
        for text in (*_misplaced(study, traffic), *linearity_warnings(study, traffic, probe))
    )
    return [*each, *_mismatched(study, name), *_lifting(study, name)]
