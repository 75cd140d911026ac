"""What stands in each stage. Whatever no stage builds is there from the start."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ...core.errors import InputError, choices

if TYPE_CHECKING:
    from .spec import Spec

INTERFACE = -1  # stands among the numbers of a member's parts
Part = tuple[str, int]


class ActiveSet(NamedTuple):
    parts: frozenset[Part]
    supports: frozenset[str]

    @property
    def members(self) -> set[str]:
        return {member for member, part in self.parts if part != INTERFACE}


NOTHING = ActiveSet(frozenset(), frozenset())


class Item(NamedTuple):
    """A name in `build` or `remove`, once it is known what it names."""

    table: str  # members, parts, supports, tendons or loads
    name: str
    part: int = 0


class Changes(NamedTuple):
    """What stands as a stage goes on: under its wet concrete, once that has set, and at last."""

    bearing: ActiveSet
    built: ActiveSet
    final: ActiveSet
    threaded: list[str]
    cut: list[str]
    unloaded: list[str]


def _items(spec: "Spec") -> Iterator[tuple[str, Item]]:
    for name, member in spec.members.items():
        yield name, Item("members", name)
        if member.interface:
            yield f"{name}.interface", Item("parts", name, INTERFACE)
        for number, part in enumerate(spec.section_of(name).parts):
            if part.name:
                yield f"{name}.{part.name}", Item("parts", name, number)
    yield from ((name, Item("supports", name)) for name in spec.supports)
    yield from ((name, Item("tendons", name)) for name in spec.tendons)
    named = {load.name for stage in spec.stages for load in stage.loads if load.name}
    yield from ((name, Item("loads", name)) for name in sorted(named))


class Timeline:
    def __init__(self, spec: "Spec") -> None:
        self._spec = spec
        self._known: dict[str, list[Item]] = {}
        for name, item in _items(spec) if spec.is_staged else ():
            for written in (name, f"{item.table}.{name}"):
                self._known.setdefault(written, []).append(item)
        self._listed = [
            (
                self._find(stage.name, "build", stage.build),
                self._find(stage.name, "remove", stage.remove),
            )
            for stage in spec.stages
        ]
        built = [item for items, _ in self._listed for item in items]
        self._cast_apart = {(item.name, item.part) for item in built if item.table == "parts"}
        first_mention = {
            item: key for pair in reversed(self._listed) for key in (1, 0) for item in pair[key]
        }
        self.start = ActiveSet(
            frozenset(
                p for m in spec.members if Item("members", m) not in built for p in self._with(m)
            ),
            frozenset(s for s in spec.supports if first_mention.get(Item("supports", s)) != 0),
        )
        self.stages: list[Changes] = []
        self._gone: set[Part] = set()
        for stage, listed in zip(spec.stages, self._listed, strict=True):
            before = self.stages[-1].final if self.stages else self.start
            self.stages.append(self._change(f"stage '{stage.name}'", before, *listed))

    def is_built_in_parts(self, member: str) -> bool:
        """Whether its section is ever less than whole."""
        listed = (item for pair in self._listed for items in pair for item in items)
        return any(item.table == "parts" and item.name == member for item in listed)

    def _find(self, stage: str, key: str, names: tuple[str, ...]) -> list[Item]:
        for name in names:
            place, found = f"stage '{stage}', {key}", self._known.get(name, [])
            if not found:
                short = [
                    n for n, items in self._known.items() if not n.startswith(f"{items[0].table}.")
                ]
                raise InputError(f"{place}: nothing is named '{name}'; {choices(name, short)}")
            if len(found) > 1:
                spelled = " or ".join(f"'{item.table}.{name}'" for item in found)
                raise InputError(f"{place}: '{name}' names more than one thing; write {spelled}")
            if key == "build" and found[0].table == "loads":
                raise InputError(f"{place}: '{name}' is a load; put it under 'loads'")
        return list(dict.fromkeys(self._known[name][0] for name in names))

    def _all_of(self, member: str) -> set[Part]:
        numbers = range(
            -bool(self._spec.members[member].interface), len(self._spec.section_of(member).parts)
        )
        return {(member, number) for number in numbers}

    def _with(self, member: str) -> set[Part]:
        """The parts that come with a member."""
        return self._all_of(member) - self._cast_apart

    def _change(
        self, place: str, before: ActiveSet, build: list[Item], remove: list[Item]
    ) -> Changes:
        spec = self._spec
        new = {part for item in build if item.table == "members" for part in self._with(item.name)}
        apart = {(item.name, item.part) for item in build if item.table == "parts"}
        supports = {item.name for item in build if item.table == "supports"}
        for name in (
            *(m for m, _ in (new | apart) & (before.parts | self._gone)),
            *supports & before.supports,
        ):
            raise InputError(
                f"{place}, build: '{name}', or that part of it, is built already; list it once"
            )
        carriers = ActiveSet(before.parts | new, frozenset()).members
        # A part cast on a member, and a member that is `wet`, weigh before they act.
        wet = {part for part in apart if part[0] in carriers}
        wet |= {
            part
            for part in new | apart
            if spec.members[part[0]].wet and part[0] not in before.members
        }
        built = ActiveSet(before.parts | new | apart, before.supports | supports)
        going: set[Part] = set()
        for item in remove:
            own = self._all_of(item.name) if item.table == "members" else {(item.name, item.part)}
            if item.table in ("members", "parts"):
                going |= own & built.parts
            there = item.name in built.supports if item.table == "supports" else own & built.parts
            if item.table not in ("tendons", "loads") and not there:
                raise InputError(
                    f"{place}, remove: '{item.name}', or that part of it, is not there; build it "
                    "first"
                )
        self._gone |= going
        final = ActiveSet(built.parts - going, built.supports - set(_named(remove, "supports")))
        tendons = _named(build, "tendons"), _named(remove, "tendons")
        return Changes(
            built._replace(parts=built.parts - wet), built, final, *tendons, _named(remove, "loads")
        )


def _named(items: list[Item], table: str) -> list[str]:
    return [item.name for item in items if item.table == table]
