"""The envelopes that are reported by default: along the road's members, and of the reactions."""

from dataclasses import asdict
from typing import Any, NamedTuple, cast

from ....core.diagnostics import ModelWarning
from ...model.probe import TOTALS
from ...model.road import girders_of
from .effects import TrafficAnalysis
from .envelopes import Envelope, Extreme
from .warnings import active_for, bearings_of, departure_warnings, state_warnings


class DefaultEnvelopes(NamedTuple):
    """The default envelopes of one traffic or combination."""

    members: list[list[Envelope]]  # by quantity
    every: list[Envelope]  # those of the members, and then those of the reactions
    warnings: list[ModelWarning]


def reachable(analysis: TrafficAnalysis) -> list[str]:
    """Return the names of the traffic and combinations whose stages were completed."""
    solution = analysis.solution
    completed = solution.stages[:-1] if solution.status == "stopped" else solution.stages
    names = {stage.name for stage in completed}
    return [name for name in analysis.names if names.issuperset(analysis.stages_in(name))]


def default_envelopes(analysis: TrafficAnalysis, name: str) -> DefaultEnvelopes:
    """Return the default envelopes of a traffic or combination. They are computed once."""
    if name not in analysis.reports:
        spec, active_sets = analysis.spec, active_for(analysis, name)
        roads = (girders_of(spec, spec.traffic[traffic]) for traffic in analysis.traffic_in(name))
        on_road = list(dict.fromkeys(m for road in roads for girder in road for m in girder))
        members = on_road or [m for m, member in spec.members.items() if member.type != "rigid"]
        members = [m for m in members if all(m in active.members for active in active_sets)]
        known = [member for member in members if analysis.has_forces(name, member)]
        beams = [member for member in known if not spec.members[member].is_truss]
        asked = {"N": [] if on_road else known, "My": beams, "Vz": beams}
        asked |= {"T": beams if spec.is_spatial else [], "uz": members}
        text = (
            f"it lies on a foundation, so '{name}' has no envelopes of its section forces; use "
            "supports with 'springs', or apply the loads in a stage"
        )
        left_out = (m for m in members if m not in known)
        warnings = [ModelWarning("no-envelope", f"members.{m}", text) for m in left_out]
        if spec.tendons:
            asked = {q if q == "uz" else f"{q}_total": names for q, names in asked.items()}
        # In a large model, two envelopes show how far the tangent stiffness is off.
        checked = {(q, m) for q in ("My", "My_total", "uz") for m in beams[:1]}
        is_large = analysis.is_large(name)
        rows = [
            [
                Envelope(
                    analysis,
                    name,
                    quantity,
                    {"member": m},
                    is_large and (quantity, m) not in checked,
                )
                for m in names
            ]
            for quantity, names in asked.items()
            if names
        ]
        every = [envelope for row in rows for envelope in row]
        for support in bearings_of(analysis, name):
            every.append(Envelope(analysis, name, "Rz", {"support": support}, is_large))
        warnings += state_warnings(analysis, name)
        warnings += departure_warnings(spec, [entry for e in every for entry in e.departures])
        analysis.reports[name] = DefaultEnvelopes(rows, every, warnings)
    return cast(DefaultEnvelopes, analysis.reports[name])


def _extreme_summary(extreme: Extreme) -> dict[str, Any]:
    place = {} if extreme.x is None else {"x": extreme.x, "side": extreme.side}
    coincident = {name: list(pair) for name, pair in extreme.coincident.items()}
    lanes = [asdict(lane) for lane in extreme.lanes]
    return {"value": extreme.value, **place, "coincident": coincident, "lanes": lanes}


def _envelope_summary(envelope: Envelope) -> dict[str, Any]:
    place = envelope.probe.model_dump(include={"quantity", "member", "support"}, exclude_none=True)
    greatest, least = map(_extreme_summary, envelope.extremes)
    return place | {"max": greatest, "min": least}


def _listed(analysis: TrafficAnalysis, name: str) -> list[Envelope]:
    """Return the default envelopes, and those of the section alone for each total among them."""
    every = default_envelopes(analysis, name).every
    probes = [envelope.probe for envelope in every if envelope.probe.quantity in TOTALS]
    alone = [
        Envelope(
            analysis,
            name,
            probe.quantity.removesuffix("_total"),
            {"member": probe.member},
            analysis.is_large(name),
        )
        for probe in probes
    ]
    if analysis.spec.result_format == 1:  # its entries keep their places in the list
        return [*alone, *every[len(alone) :], *every[: len(alone)]]
    return [*every, *alone]


def summaries(analysis: TrafficAnalysis) -> dict[str, Any]:
    """Return the keys "traffic" and "combinations" of the summary of a run."""
    spec = analysis.spec
    summary: dict[str, Any] = {key: {} for key in ("traffic", "combinations") if getattr(spec, key)}
    for name in reachable(analysis):
        envelopes = default_envelopes(analysis, name)
        summary["traffic" if name in spec.traffic else "combinations"][name] = {
            "stage": analysis.stages_in(name)[-1],
            "envelopes": list(map(_envelope_summary, _listed(analysis, name))),
            "warnings": envelopes.warnings,
        }
    return summary
