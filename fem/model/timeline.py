"""What is active in each stage. Whatever no stage builds is there from the start."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...core.errors import InputError, choices
from .member import Member
from .section import Section
from .stage import Stage

INTERFACE = -1  # stands among the numbers of a member's parts
Part = tuple[str, int]


class ActiveSet(NamedTuple):
    parts: frozenset[Part]
    supports: frozenset[str]

    @property
    def members(self) -> set[str]:
        """The members that have an active part."""
        return {member for member, part in self.parts if part != INTERFACE}


NOTHING = ActiveSet(frozenset(), frozenset())


class Item(NamedTuple):
    """A name in `build` or `remove`, once it is known what it names."""

    table: str  # members, parts, supports, tendons or loads
    name: str
    part: int = 0


class Changes(NamedTuple):
    """What is active as a stage goes on: under its wet concrete, once that has set, and at last."""

    bearing: ActiveSet
    built: ActiveSet
    final: ActiveSet
    threaded: list[str]
    cut: list[str]
    unloaded: list[str]


class Timeline:
    """The active parts and supports at the `start`, and the changes of each of the `stages`."""

    def __init__(
        self,
        members: Mapping[str, Member],
        sections: Mapping[str, Section],
        supports: Collection[str],
        tendons: Collection[str],
        stages: Sequence[Stage],
    ) -> None:
        self._members, self._sections = members, sections
        self._known: dict[str, list[Item]] = {}
        if any(stage.build or stage.remove for stage in stages):
            loads = sorted({load.name for stage in stages for load in stage.loads if load.name})
            for name, item in self._items(supports=supports, tendons=tendons, loads=loads):
                for written in (name, f"{item.table}.{name}"):
                    self._known.setdefault(written, []).append(item)
        self._listed = [
            (
                self._find(stage.name, "build", stage.build),
                self._find(stage.name, "remove", stage.remove),
            )
            for stage in stages
        ]
        built = [item for items, _ in self._listed for item in items]
        self._cast_apart = {(item.name, item.part) for item in built if item.table == "parts"}
        first_mention = {
            item: key for pair in reversed(self._listed) for key in (1, 0) for item in pair[key]
        }
        self.start = ActiveSet(
            frozenset(p for m in members if Item("members", m) not in built for p in self._with(m)),
            frozenset(s for s in supports if first_mention.get(Item("supports", s)) != 0),
        )
        self.stages: list[Changes] = []
        self._gone: set[Part] = set()
        for stage, listed in zip(stages, self._listed, strict=True):
            before = self.stages[-1].final if self.stages else self.start
            self.stages.append(self._change(f"stage '{stage.name}'", before, *listed))

    def _items(self, **names: Collection[str]) -> Iterator[tuple[str, Item]]:
        for name, member in self._members.items():
            yield name, Item("members", name)
            if member.interface:
                yield f"{name}.interface", Item("parts", name, INTERFACE)
            for number, part in enumerate(self._sections[member.section].parts):
                if part.name:
                    yield f"{name}.{part.name}", Item("parts", name, number)
        yield from ((name, Item(table, name)) for table in names for name in names[table])

    def is_built_in_parts(self, member: str) -> bool:
        """Whether its section is ever less than whole."""
        listed = (item for pair in self._listed for items in pair for item in items)
        return any(item.table == "parts" and item.name == member for item in listed)

    def _find(self, stage: str, key: str, names: tuple[str, ...]) -> list[Item]:
        for name in names:
            place = f"stage '{stage}', {key}"
            matches = self._known.get(name, [])
            if not matches:
                short = [
                    n for n, items in self._known.items() if not n.startswith(f"{items[0].table}.")
                ]
                raise InputError(f"{place}: nothing is named '{name}'; {choices(name, short)}")
            if len(matches) > 1:
                spelled = " or ".join(f"'{item.table}.{name}'" for item in matches)
                raise InputError(f"{place}: '{name}' names more than one thing; write {spelled}")
            if key == "build" and matches[0].table == "loads":
                raise InputError(f"{place}: '{name}' is a load; put it under 'loads'")
        return list(dict.fromkeys(self._known[name][0] for name in names))

    def _all_of(self, member: str) -> set[Part]:
        first = INTERFACE if self._members[member].interface else 0
        section = self._sections[self._members[member].section]
        return {(member, number) for number in range(first, len(section.parts))}

    def _with(self, member: str) -> set[Part]:
        """The parts that come with a member."""
        return self._all_of(member) - self._cast_apart

    def _change(
        self, place: str, before: ActiveSet, build: list[Item], remove: list[Item]
    ) -> Changes:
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
            if self._members[part[0]].wet and part[0] not in before.members
        }
        built = ActiveSet(before.parts | new | apart, before.supports | supports)
        going: set[Part] = set()
        for item in remove:
            parts = self._all_of(item.name) if item.table == "members" else {(item.name, item.part)}
            if item.table in ("members", "parts"):
                going |= parts & built.parts
            there = item.name in built.supports if item.table == "supports" else parts & built.parts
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
