"""The envelopes that are reported unasked: along the road's members, and of the reactions."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, NamedTuple, cast

from ...model.road import girders_of
from .effects import TrafficAnalysis
from .envelopes import Envelope, Extreme, envelope
from .warnings import active_for, bearings_of, state_warnings


class Report(NamedTuple):
    members: list[list[Envelope]]  # by quantity
    supports: list[Envelope]
    warnings: list[str]

    def envelopes(self) -> Iterator[Envelope]:
        yield from (each for row in self.members for each in row)
        yield from self.supports


def reachable(study: TrafficAnalysis) -> list[str]:
    """The traffic and combinations whose stages were completed."""
    results = study.results
    done = {
        each.name for each in results.stages[: len(results.stages) - (results.status == "stopped")]
    }
    return [name for name in study.names if done.issuperset(study.stages_in(name))]


def report(study: TrafficAnalysis, name: str) -> Report:
    if name not in study.reports:
        spec, active = study.spec, active_for(study, name)
        roads = (girders_of(spec, spec.traffic[each]) for each in study.traffic_in(name))
        members = list(dict.fromkeys(m for road in roads for chain in road for m in chain))
        has_road = bool(members)
        members = members or [m for m, own in spec.members.items() if own.type != "rigid"]
        members = [m for m in members if all(m in each.members for each in active)]
        known = [member for member in members if study.has_forces(name, member)]
        beams = [member for member in known if not spec.members[member].is_truss]
        asked = {"N": [] if has_road else known}
        asked |= dict.fromkeys(("My", "Vz", *["T"] * spec.is_spatial), beams) | {"uz": members}
        left_out = [
            f"members.{member}: it lies on a foundation, so '{name}' has no envelopes of its "
            "section forces; use supports with 'springs', or apply the loads in a stage"
            for member in members
            if member not in known
        ]
        rows = ([envelope(study, name, q, {"member": m}) for m in own] for q, own in asked.items())
        study.reports[name] = Report(
            [row for row in rows if row],
            [envelope(study, name, "Rz", {"support": s}) for s in bearings_of(study, name)],
            left_out + state_warnings(study, name),
        )
    return cast(Report, study.reports[name])


def _told(extreme: Extreme) -> dict[str, Any]:
    place = {} if extreme.x is None else {"x": extreme.x, "side": extreme.side}
    coincident = {name: list(pair) for name, pair in extreme.coincident.items()}
    lanes = [asdict(lane) for lane in extreme.lanes]
    return {"value": extreme.value, **place, "coincident": coincident, "lanes": lanes}


def _entry(own: Envelope) -> dict[str, Any]:
    place = own._probe.model_dump(include={"quantity", "member", "support"}, exclude_none=True)
    return place | {"max": _told(own.maximum), "min": _told(own.minimum)}


def summaries(study: TrafficAnalysis) -> dict[str, Any]:
    """The keys that the summary of a run gains."""
    found: dict[str, Any] = {
        key: {} for key in ("traffic", "combinations") if getattr(study.spec, key)
    }
    for name in reachable(study):
        own = report(study, name)
        found["traffic" if name in study.spec.traffic else "combinations"][name] = {
            "stage": study.stages_in(name)[-1],
            "envelopes": [_entry(each) for each in own.envelopes()],
            "warnings": own.warnings,
        }
    return found
