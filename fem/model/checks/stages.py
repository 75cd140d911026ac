"""Stages must ask for things that can happen, in an order that can happen."""

from collections.abc import Iterator

from ....core.errors import InputError
from ....core.quantities import given_keys
from ..load import LineLoads, Load, PointLoad, Settlement, SpreadLoad, TendonWarming, Warming
from ..places import Locator
from ..spec import Spec
from ..stage import Stage, Until
from ..timeline import INTERFACE, ActiveSet, Changes
from .frame import misplaced, needs_depth, off_member
from .names import apart, missing
from .probes import probe_errors
from .springs import springs_of
from .tendons import overstressed


def _without_alpha(spec: Spec, place: str, materials: list[str]) -> Iterator[str]:
    for name in dict.fromkeys(materials):
        if spec.materials[name].alpha is None:
            yield f"{place}: material '{name}' has no thermal expansion; add 'alpha' to it"


def _warming_errors(spec: Spec, place: str, load: Warming) -> Iterator[str]:
    warmed = spec.section_of(load.member).material_names
    inside = [t for t in spec.tendons.values() if load.member in t.member and not t.is_external]
    yield from _without_alpha(spec, place, warmed + [tendon.material for tendon in inside])
    if load.temperature is None:
        yield from needs_depth(spec, place, load.member, "a temperature gradient")
        if spec.members[load.member].is_truss:
            yield f"{place}: truss '{load.member}' does not bend; give it one 'temperature'"


def _load_errors(spec: Spec, locator: Locator, place: str, load: Load) -> Iterator[str]:
    if isinstance(load, PointLoad):
        yield from misplaced(spec, locator, place, load)
    if isinstance(load, PointLoad | LineLoads) and load.member is not None:
        yield from missing(place, "part", load.part, spec.section_of(load.member).part_names)
        if load.part and (load.fx if isinstance(load, PointLoad) else any(load.qx)):
            yield (
                f"{place}: 'part' says only what must stand, and the load acts on the member's "
                "axis; leave 'part' out of a load along x, or prestress the part with a tendon"
            )
        if load.z is not None:
            yield from needs_depth(spec, place, load.member, "'z'")
        for key in given_keys(load, "y", "z", "tx") if spec.members[load.member].is_truss else ():
            yield f"{place}: truss '{load.member}' is loaded on its axis; remove '{key}'"
    if isinstance(load, SpreadLoad):
        yield from off_member(spec, place, load.member, *(load.x or ()))
    if isinstance(load, Warming):
        yield from _warming_errors(spec, place, load)
    if isinstance(load, TendonWarming):
        yield from _without_alpha(spec, place, [spec.tendons[load.tendon].material])
    if isinstance(load, Settlement):
        for motion in spec.space.motions:
            if getattr(load, motion) and not spec.supports[load.support].holds(motion):
                yield (
                    f"{place}: support '{load.support}' does not hold {motion}, so it cannot "
                    "impose it; add it to the support's 'fix'"
                )


def _until_errors(spec: Spec, place: str, stage: Stage) -> Iterator[str]:
    if isinstance(stage.until, Until):
        try:
            for value in stage.until.value:
                spec.units.system.read(value, spec.probes[stage.until.probe].dimension)
        except InputError as error:
            yield f"{place}, until.value: {error}"
    if stage.until != "failure":
        return
    if stage is not spec.stages[-1]:
        yield f"{place}: nothing can follow a failure; make this the last stage"
    if not spec.has_all("materials", "members", "supports"):
        return
    laws = [spring.law(spec.materials) for _, spring in springs_of(spec)]
    materials = *spec.materials.values(), *(law.material for law in laws if law)
    opens = any(m.joints for m in spec.members.values())
    lifts = any(support.compression_only for support in spec.supports.values())
    if spec.geometry == "small" and not (opens or lifts) and all(m.is_linear for m in materials):
        yield (
            f"{place}: elastic materials with small geometry never fail; use a material with a "
            'strength, geometry = "large" for buckling, or until = { probe = …, value = … }'
        )


def _stressing_errors(spec: Spec) -> Iterator[str]:
    stage_names = [stage.name for stage in spec.stages]
    for name, tendon in spec.tendons.items():
        times = [i for i, s in enumerate(spec.stages) for j in s.jackings if j.tendon == name]
        threaded = [i for i, changes in enumerate(spec.timeline.stages) if name in changes.threaded]
        if not (times or threaded):
            yield f'tendons.{name}: no stage stresses it; add stress = ["{name}"] to a stage'
            continue
        times = threaded + times
        last = f"stage '{stage_names[times[-1]]}', stress"
        grouted = stage_names.index(tendon.grout) if tendon.grout else times[0]
        if tendon.type == "pretensioned" and len(times) > 1:
            yield f"{last}: pretensioned tendon '{name}' is released only once; list it once"
        if tendon.type == "bonded" and grouted < times[-1]:
            yield (
                f"{last}: tendon '{name}' is grouted in stage '{stage_names[grouted]}' and cannot "
                f'be stressed after that; give it grout = "{stage_names[times[-1]]}"'
            )


def stage_errors(spec: Spec) -> Iterator[str]:
    """Errors in the stressing, loads and targets of stages, and in probes."""
    locator = Locator(spec)
    jacked = {jacking.tendon for stage in spec.stages for jacking in stage.jackings}
    if spec.has_all("stages") and jacked.issubset(spec.names_in("tendons")):
        yield from apart(spec, _stressing_errors(spec))
    for stage in spec.stages:
        place = f"stage '{stage.name}'"
        for together in stage.stress:
            if len({jacking.tendon for jacking in together}) < len(together):
                yield f"{place}, stress: a tendon is twice in one group; list it once"
        for jacking in stage.jackings:
            tendon = spec.tendons.get(jacking.tendon)
            if tendon and jacking.force:
                yield from apart(
                    spec, overstressed(spec, f"{place}, stress", tendon, jacking.force)
                )
        for load_place, load in stage.placed_loads:
            yield from apart(spec, _load_errors(spec, locator, load_place, load))
        yield from apart(spec, _until_errors(spec, place, stage))
    for name, probe in spec.probes.items():
        yield from apart(spec, probe_errors(spec, f"probes.{name}", probe))


def _not_there(spec: Spec, active: ActiveSet, member: str, part: int | None = None) -> str | None:
    if member not in active.members:
        return f"member '{member}'"
    if part is None or (member, part) in active.parts:
        return None
    return f"part '{member}.{spec.section_of(member).parts[part].name}'"


def missing_bearer(spec: Spec, locator: Locator, active: ActiveSet, load: Load) -> str | None:
    """The member, part or support that a load acts on, if that is not active."""
    if isinstance(load, Settlement):
        return None if load.support in active.supports else f"support '{load.support}'"
    if isinstance(load, TendonWarming):
        return None
    if isinstance(load, PointLoad) and load.at is not None:
        members = [place.member for place in locator.through(load.at)]
        return None if active.members.intersection(members) else f"member '{members[0]}'"
    assert load.member is not None
    part = getattr(load, "part", None)
    number = None if part is None else spec.section_of(load.member).number_of(part)
    return _not_there(spec, active, load.member, number)


def _missing_host(spec: Spec, active: ActiveSet, tendon: str) -> str | None:
    for member in spec.tendons[tendon].member:
        for part in (None, *spec.host_parts(tendon, member)):
            missing = _not_there(spec, active, member, part)
            if missing:
                return missing
    return None


def _slip_errors(spec: Spec, place: str, changes: Changes) -> Iterator[str]:
    for active in (changes.bearing, changes.final):
        for member in active.members:
            slipping = spec.slipping_part(member)
            if {part for name, part in active.parts if name == member} <= {slipping, INTERFACE}:
                yield (
                    f"{place}: only the slipping part of '{member}' stands; build the rest with it "
                    "or before"
                )


def _hogging_errors(spec: Spec, stage: str, active: ActiveSet) -> Iterator[str]:
    for name in spec.members.keys() - active.members:
        interface = spec.members[name].interface
        if interface and interface.hogging_in == stage:
            yield (
                f"members.{name}.interface: the member does not stand in stage '{stage}'; give "
                "'hogging_in' a stage in which it does"
            )


def erection_errors(spec: Spec) -> Iterator[str]:
    """Errors in the order of building, stressing, loading and removing."""
    if not spec.is_staged:
        return
    locator = Locator(spec)
    active, cut = set[str](), set[str]()  # tendons
    put_on = set[str | None]()  # the names of loads
    for stage, changes in zip(spec.stages, spec.timeline.stages, strict=True):
        place = f"stage '{stage.name}'"
        stressed = [j.tendon for j in stage.jackings]
        yield from dict.fromkeys(_slip_errors(spec, place, changes))
        yield from sorted(_hogging_errors(spec, stage.name, changes.final))
        for name in changes.threaded:
            if name in active or spec.tendons[name].type == "pretensioned":
                yield f"{place}, build: tendon '{name}' comes in by being stressed; remove it here"
        active |= set(changes.threaded)
        for name in set(changes.cut) - active:
            yield f"{place}, remove: tendon '{name}' is not in the structure; stress it first"
        for name in set(changes.unloaded) - put_on:
            yield f"{place}, remove: no load named '{name}' is on; apply it in an earlier stage"
        cut |= set(changes.cut)
        active = (active - cut) | set(stressed)
        put_on = (put_on - set(changes.unloaded)) | {load.name for load in stage.loads}
        for name in cut.intersection(stressed + changes.threaded):
            yield f"{place}: tendon '{name}' has been removed; give its replacement another name"
        for name in sorted(active):
            missing = _missing_host(spec, changes.final, name)
            if not missing:
                continue
            active.remove(name)
            if name in stressed + changes.threaded:
                yield (
                    f"{place}, stress: tendon '{name}' runs in {missing}, which is not built yet "
                    "or is gone; build that first"
                )
            else:
                yield f"{place}, remove: tendon '{name}' runs in {missing}; remove the tendon too"
        for load_place, load in stage.placed_loads:
            missing = missing_bearer(spec, locator, changes.final, load)
            if missing:
                yield (
                    f"{load_place}: {missing} is not built yet, or is gone; build it "
                    "first, or move the load"
                )
