"""Nothing may be loaded, stressed or connected before it is built, or lose what carries it."""

from collections.abc import Iterator

from ..load import Load, PointLoad, Settlement, TendonWarming
from ..places import Locator
from ..spec import Spec
from ..timeline import INTERFACE, ActiveSet, Changes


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
