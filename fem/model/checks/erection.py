"""Nothing may be loaded, stressed or connected before it stands, or be left without its bearer."""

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
    """What a load acts on, if that does not stand."""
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
            if missing := _not_there(spec, active, member, part):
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
        if (interface := spec.members[name].interface) and interface.hogging_in == stage:
            yield (
                f"members.{name}.interface: the member does not stand in stage '{stage}'; give "
                "'hogging_in' a stage in which it does"
            )


def erection_errors(spec: Spec) -> Iterator[str]:
    locator, active, cut, put_on = Locator(spec), set[str](), set[str](), set[str | None]()
    for stage, changes in (
        zip(spec.stages, spec.timeline.stages, strict=True) if spec.is_staged else ()
    ):
        place, stressed = f"stage '{stage.name}'", [j.tendon for j in stage.jackings]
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
            if not (missing := _missing_host(spec, changes.final, name)):
                continue
            active.remove(name)
            if name in stressed + changes.threaded:
                yield (
                    f"{place}, stress: tendon '{name}' runs in {missing}, which is not built yet "
                    "or is gone; build that first"
                )
            else:
                yield f"{place}, remove: tendon '{name}' runs in {missing}; remove the tendon too"
        for number, load in enumerate(stage.loads, start=1):
            if missing := missing_bearer(spec, locator, changes.final, load):
                yield (
                    f"{place}, load {number}: {missing} is not built yet, or is gone; build it "
                    "first, or move the load"
                )
