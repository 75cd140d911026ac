"""Where an answer that is linear about a stage's end deserves a second look."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ...analysis.records import SLIDING
from ...model.probe import Probe
from ...model.road import stage_of
from ...model.spec import Spec
from ...model.timeline import INTERFACE, ActiveSet
from .correction import Departure
from .effects import TrafficAnalysis
from .readings import ProbePoints
from .skewed_ends import is_skewed

_MOST_LISTED = 3
_RUN_AGAIN = "this file is from an earlier release, and running its model again corrects that"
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
    analysis: TrafficAnalysis, traffic: str, probe: Probe | None, is_checked: bool
) -> list[ModelWarning]:
    """Warn where the response to a traffic is not linear: after softening, and with friction.

    `is_checked` says whether the answer has been compared with the nonlinear structure.
    """
    stage, events = analysis.stages_in(traffic)[0], analysis.nonlinear(traffic).earlier_events
    warnings: list[ModelWarning] = []
    if events:
        text = (
            f"traffic '{traffic}' is taken as linear about the end of stage '{stage}', which "
            f"follows the {events[0].description}; stiffness then depends on the load, so check "
            "the worst position in a stage of its own"
        )
        if is_checked and analysis.nonlinear(traffic).is_large:
            text = (
                f"traffic '{traffic}' follows the {events[0].description}, so stiffness depends on "
                "the load; envelopes of up to 12 sections, asked for by 'x', are corrected for "
                "that, but in so large a model the others are linear"
            )
        elif is_checked:
            text = (
                f"traffic '{traffic}' follows the {events[0].description}, so stiffness depends on "
                "the load; its envelopes are checked against the nonlinear structure at its own "
                "size, but a combination's factors only scale them"
            )
        elif analysis.spec.result_format == 1:
            text += f". Where it closes a crack the answer is far off; {_RUN_AGAIN}"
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


def _described(spec: Spec, departure: Departure) -> tuple[str, str, str]:
    """Return the quantity and its place, its linear value and its applied one, in words."""
    probe, show = departure.places.probe, spec.units.system.show
    place = f"{probe.quantity} of '{getattr(probe, probe.owner)}'"
    if probe.support is None:
        place += f" at x = {spec.show_length(departure.places.x[0])}"
    size = max(abs(departure.linear), abs(departure.applied or 0.0))
    values = (
        v if abs(v) > 1e-4 * size else 0.0 for v in (departure.linear, departure.applied or 0)
    )
    linear, applied = (show(float(f"{value:.4g}"), probe.dimension) for value in values)
    return place, linear, applied


def departure_warnings(spec: Spec, departures: Sequence[Departure]) -> list[ModelWarning]:
    """Give for each traffic the greatest departure from linearity, corrected and not corrected."""
    greatest = {(d.traffic, d.is_corrected): d for d in sorted(departures, key=lambda d: d.share)}
    warnings = []
    for departure in greatest.values():
        place, linear, applied = _described(spec, departure)
        code = "traffic-beyond-linear"
        if departure.is_corrected:
            code = "traffic-opens-or-closes"
            text = (
                "cracks, joints or bearings open or close under it, so its envelopes come from "
                f"nonlinear analyses, and do not scale with the load: it changes {place} by "
                f"{applied}, where the tangent stiffness gives {linear}"
            )
        elif departure.applied is None:
            text = (
                f"no equilibrium was found with it in its worst position for {place}, so the "
                f"envelope's linear {linear} is in doubt; run that position to failure"
            )
        elif not departure.new_events:
            text = (
                "cracks, joints or bearings open or close under it, which this envelope leaves "
                f"out: applied as a load it changes {place} by {applied}, and not by {linear}; "
                "ask for a few sections by 'x', which are then corrected"
            )
        else:
            text = (
                f"it causes {' and '.join(departure.new_events)} by "
                f"itself, which its envelopes leave out: applied as a load it changes {place} by "
                f"{applied}, and not by {linear}; apply the worst position in a stage of its own"
            )
        warnings.append(ModelWarning(code, f"traffic.{departure.traffic}", text))
    return warnings


def _lifting(analysis: TrafficAnalysis, name: str) -> Iterator[ModelWarning]:
    step, pulled = analysis.solution.steps_of(analysis.stages_in(name)[-1])[-1:], []
    for support in bearings_of(analysis, name):
        if analysis.spec.supports[support].holds("ry"):  # a clamp is no bearing
            continue
        probe = Probe.model_construct(quantity="Rz", support=support)
        most, least = analysis.effects(name, ProbePoints.at(probe), is_linear=True).values[:, 0]
        if name in analysis.spec.traffic:
            least += analysis.solution.reader.ask(probe, step)[0, 0]
        if least < -1e-6 * abs(most):
            pulled.append((least, support))
    if pulled:
        pulled.sort(key=lambda pair: np.float32(pair[0]))  # round-off must not decide the order
        show, worst = analysis.spec.units.system.show, pulled[:_MOST_LISTED]
        text = f"under '{name}' a bearing could lift, and is taken as held down: "
        may_lift = all(analysis.spec.supports[key].compression_only for _, key in pulled)
        if may_lift and name in analysis.spec.traffic and analysis.spec.result_format != 1:
            text = f"under '{name}' a bearing lifts, which would otherwise have to pull: "
        text += ", ".join(f"'{support}' ({show(force, units.FORCE)})" for force, support in worst)
        if len(pulled) > len(worst):
            text += f" and {len(pulled) - len(worst)} more"
        yield ModelWarning("bearing-could-lift", "", text)


def skew_warnings(analysis: TrafficAnalysis, name: str) -> Iterator[ModelWarning]:
    """Warn that an old result file loses the shares of loads that fall beyond a girder's end."""
    if analysis.spec.result_format == 1 and is_skewed(analysis.moving(name).road):
        text = (
            "a wheel or a lane load near a skewed end may lose all of its force or gain some, so "
            f"end reactions and end shears are wrong; {_RUN_AGAIN}"
        )
        yield ModelWarning("load-lost-at-skewed-end", f"traffic.{name}", text)


def _misplaced(analysis: TrafficAnalysis, name: str) -> Iterator[ModelWarning]:
    yield from skew_warnings(analysis, name)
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


def _of_hl93(analysis: TrafficAnalysis, name: str, probe: Probe | None) -> Iterator[ModelWarning]:
    moving = analysis.moving(name)
    traffic, model = moving.traffic, moving.model
    if traffic.model not in ("HL-93", "HL-93M"):
        return
    has_one_lane = len(model.patterns[0].lanes) == 1 and not moving.road.is_grillage
    is_presence_stated = traffic.multiple_presence or traffic.distribution_moment
    if has_one_lane and traffic.factor != 1 and not is_presence_stated:
        text = (
            f"its 'factor' of {traffic.factor:g} is multiplied by {model.presence[0]:g}, the "
            "multiple presence of one lane. A girder's distribution factor already holds that, so "
            "give it as 'distribution_moment' and 'distribution_shear'; for any other factor, "
            "state 'multiple_presence'"
        )
        yield ModelWarning("factor-with-multiple-presence", f"traffic.{name}", text)
    is_old = analysis.spec.result_format == 1
    if is_old and probe and probe.quantity != "Rz" and moving.in_pier(ProbePoints.at(probe))[0]:
        text = f"two trucks are not tried for this effect in a pier, so it may be low; {_RUN_AGAIN}"
        yield ModelWarning("one-truck-on-pier", f"traffic.{name}", text)


def _has_weight(spec: Spec, index: int) -> bool:
    """Return whether a stage applies loads, or the weight of parts that were not yet acting."""
    before = spec.timeline.stages[index - 1].final.parts if index else frozenset()
    parts = spec.timeline.stages[index].final.parts - before
    names = (spec.section_of(m).parts[part].material for m, part in parts if part != INTERFACE)
    return bool(spec.stages[index].loads) or any(spec.materials[name].density for name in names)


def _factored_prestress(spec: Spec, name: str) -> Iterator[ModelWarning]:
    names = [stage.name for stage in spec.stages]
    for case in spec.combinations[name].cases:
        stage = case.after or case.stage
        factors = [factor for factor in (case.factor, case.favourable) if factor not in (1, None)]
        if stage is None or not factors:
            continue
        last = names.index(stage)
        counted = range(0 if case.after else last, last + 1)
        if any(spec.stages[n].stress for n in counted) and any(
            _has_weight(spec, n) for n in counted
        ):
            text = (
                f"its case {'after' if case.after else 'of'} stage '{stage}' multiplies prestress "
                f"by {factors[0]:g} together with weight. N, Vz, My and the stresses hold the "
                "factored primary prestress, so design for N_total, Vz_total and My_total. Those "
                "still hold any secondary prestress, factored; to give that its own factor, stress "
                "the tendons in a stage of their own, and combine the stages one by one"
            )
            yield ModelWarning("prestress-factored-with-weight", f"combinations.{name}", text)
            return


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
        warnings += [*_misplaced(analysis, traffic), *_of_hl93(analysis, traffic, probe)]
        warnings += linearity_warnings(analysis, traffic, probe, analysis.spec.result_format != 1)
    if name in analysis.spec.combinations:
        warnings += [*_mismatched(analysis, name), *_factored_prestress(analysis.spec, name)]
    return [*warnings, *_lifting(analysis, name)]
