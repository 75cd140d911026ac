"""Every name that is used must be defined; and a check that fails must not stop the others."""

from collections.abc import Collection, Iterable, Iterator

from ....core.errors import InputError, choices
from ..spec import Spec
from ..stage import Until


def apart(spec: Spec, errors: Iterable[str]) -> Iterator[str]:
    """The errors of one check. In a model that is refused already, it may fail in any way."""
    try:
        yield from errors
    except InputError as error:
        yield from str(error).split("\n")
    except Exception:
        if not spec.is_partial:
            raise


def missing(place: str, kind: str, name: str | None, defined: Collection[str]) -> Iterator[str]:
    """An error if a name is given and is not among those defined."""
    if name is not None and name not in defined:
        yield f"{place}: there is no {kind} named '{name}'; {choices(name, defined)}"


def missing_owner(spec: Spec, place: str, item: object) -> Iterator[str]:
    """Errors for any member, support, tendon, section or material that an item names in vain."""
    for kind in ("member", "support", "tendon", "section", "material"):
        named = getattr(item, kind, None)
        for name in named if isinstance(named, tuple) else (named,):
            yield from missing(place, kind, name, spec.names_in(f"{kind}s"))


def missing_names(spec: Spec) -> Iterator[str]:
    """An error for each name that the model uses and does not define."""
    for name, section in spec.sections.items():
        for part in section.parts:
            for item in (part, *part.bars):
                yield from missing_owner(spec, f"sections.{name}", item)
    for table in ("members", "supports", "tendons", "probes"):
        for name, entry in getattr(spec, table).items():
            yield from missing_owner(spec, f"{table}.{name}", entry)
    for name, support in spec.supports.items():
        yield from missing_owner(spec, f"supports.{name}.on", support.on)
    stage_names = [stage.name for stage in spec.stages]
    for name, tendon in spec.tendons.items():
        yield from missing(f"tendons.{name}.grout", "stage", tendon.grout, stage_names)
    for index, stage in enumerate(spec.stages):
        place = f"stage '{stage.name}'"
        if stage.name in stage_names[:index]:
            yield f"{place}: two stages have this name; rename one"
        for jacking in stage.jackings:
            yield from missing_owner(spec, f"{place}, stress", jacking)
        for load_place, load in stage.placed_loads:
            yield from missing_owner(spec, load_place, load)
        if isinstance(stage.until, Until):
            yield from missing(
                f"{place}, until", "probe", stage.until.probe, spec.names_in("probes")
            )
