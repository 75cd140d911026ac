"""The nodes, line elements and sets of an Abaqus input file, flat or as an assembly of parts.

meshio's reader gives a set to the wrong elements where an ELSET is named twice or left out, keeps
only the last *NODE block, and ignores where an instance is placed.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ....core.errors import InputError
from ....core.kernel import Floats
from ....core.rotations import quaternion, rotated, unit
from ..limits import MOST
from .line_mesh import LineMesh, line_mesh
from .text import decode_text

_UNREAD = ("INCLUDE", "SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")
_LINES = dict.fromkeys(("B21", "B23", "B31", "B33", "T2D2", "T3D2", "PIPE21", "PIPE31"), 2)
_LINES |= dict.fromkeys(("B22", "B32", "T2D3", "T3D3", "PIPE22", "PIPE32"), 3)
_SETS = "NSET", "ELSET"


class _Block(NamedTuple):
    line: int
    keyword: str
    options: dict[str, str]
    rows: list[list[str]]


def _blocks(text: str) -> Iterator[_Block]:
    block = _Block(1, "", {}, [])
    carried = ""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        fields = [entry.strip().strip('"') for entry in (carried + line).split(",")]
        if not line or line.startswith("**"):
            continue
        if not fields[0].startswith("*"):
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                block.rows.append(fields)
        elif line.endswith(","):
            carried += line
        else:
            carried = ""
            yield block
            pairs = (entry.partition("=") for entry in fields[1:])
            options = {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
            block = _Block(number, " ".join(fields[0][1:].upper().split()), options, [])
    yield block


def _numbers(fields: list[str]) -> list[float]:
    return [float(entry.upper().replace("D", "E") or 0) for entry in fields]


def _padded(values: list[float], count: int) -> Floats:
    if len(values) > count:
        raise ValueError(f"a line has {len(values)} numbers, where {count} are expected")
    return np.pad(values, (0, count - len(values)))


class _Label(NamedTuple):
    """A node or an element. Each instance numbers its own."""

    instance: str  # in capitals; empty for the scope in which the label is written
    number: int

    def __repr__(self) -> str:
        return f"{self.instance}.{self.number}".lstrip(".")

    def within(self, instance: str) -> "_Label":
        return _Label(self.instance or instance, self.number)


def _label(text: str) -> _Label:
    instance, _, number = text.rpartition(".")
    return _Label(instance.replace('"', "").upper(), int(number))


@dataclass
class _Scope:
    """A part, an instance or the assembly, each of which has its own numbers and names of sets."""

    name: str = ""
    part: str = ""  # of an instance, in capitals
    placing: list[list[float]] = field(default_factory=list)  # a translation, then a rotation
    nodes: dict[_Label, list[float]] = field(default_factory=dict)
    elements: dict[_Label, list[_Label]] = field(default_factory=dict)
    sets: dict[tuple[str, str], list[_Label]] = field(default_factory=dict)  # by kind and capitals

    def placed(self, points: Floats) -> Floats:
        """Move points of three coordinates from the part to the assembly."""
        if self.placing:
            points = points + _padded(self.placing[0], 3)
        if len(self.placing) > 1:
            rotation = _padded(self.placing[1], 7)
            start, end, degrees = rotation[:3], rotation[3:6], rotation[6]
            if degrees:
                turn = quaternion(math.radians(degrees) * unit(end - start))
                points = start + rotated(turn, points - start)
        return points


class _AbaqusFile:
    def __init__(self) -> None:
        self._assembly = _Scope()
        self._scope = self._assembly
        self._parts: dict[str, _Scope] = {}
        self._instances: dict[str, _Scope] = {}
        self._spellings: dict[tuple[str, str], str] = {}  # names are the same in either case

    def _set(self, kind: str, name: str) -> list[_Label]:
        self._spellings.setdefault((kind, name.upper()), name)
        return self._scope.sets.setdefault((kind, name.upper()), [])

    def _members(self, kind: str, text: str, instance: str) -> list[_Label]:
        """Return what a number or a set's name stands for. Either may follow "instance."."""
        prefix, _, rest = text.replace('"', "").upper().partition(".")
        if rest and prefix in self._instances:
            instance = prefix
            text = rest
        if text.isdigit():
            return [_Label(instance, int(text))]
        scope = self._instances[instance] if instance else self._scope
        if (kind, text.upper()) not in scope.sets:
            raise InputError(f"there is no {kind} named '{text}' before it; correct it")
        return [label.within(instance) for label in scope.sets[kind, text.upper()]]

    def _define(
        self, block: _Block, kind: str, known: dict[_Label, Any], values: list[Any]
    ) -> None:
        labels = [_Label("", int(row[0])) for row in block.rows]
        for label, value in zip(labels, values, strict=True):
            if known.setdefault(label, value) is not value:
                raise InputError(f"number {label} is used twice; correct it")
        if kind in block.options:
            self._set(kind, block.options[kind]).extend(labels)

    def _begin(self, scopes: dict[str, _Scope], scope: _Scope) -> None:
        if scopes.setdefault(scope.name.upper(), scope) is not scope:
            raise InputError(f"the name '{scope.name}' is used twice; rename one")
        self._scope = scope

    def _begin_instance(self, block: _Block) -> None:
        part_name = block.options["PART"].upper()
        if part_name not in self._parts:
            raise InputError(f"there is no part named '{block.options['PART']}'; correct it")
        part = self._parts[part_name]
        placing = [_numbers(row) for row in block.rows]
        if len(placing) > 2:
            raise ValueError("it has more lines than a translation and a rotation")
        if len(placing) == 2 and any(placing[1][6:]) and placing[1][:3] == placing[1][3:6]:
            raise ValueError("the two points of its axis of rotation are the same")
        sets = {key: list(labels) for key, labels in part.sets.items()}
        mesh = dict(part.nodes), dict(part.elements), sets
        self._begin(self._instances, _Scope(block.options["NAME"], part_name, placing, *mesh))
        self._scope.placed(np.zeros((1, 3)))  # a wrong line is reported here, with its number

    def _read_set(self, block: _Block) -> None:
        _, kind, options, rows = block
        instance = options.get("INSTANCE", "").upper()
        if instance and instance not in self._instances:
            raise InputError(f"there is no instance named '{options['INSTANCE']}'; correct it")
        labels = self._set(kind, options[kind])
        if kind == "NSET" and "ELSET" in options:  # the nodes of those elements
            for owner, number in self._members("ELSET", options["ELSET"], instance):
                scope = self._instances[owner] if owner else self._scope
                labels += [node.within(owner) for node in scope.elements[_Label("", number)]]
        for row in rows:
            if "GENERATE" not in options:
                labels += [m for text in row if text for m in self._members(kind, text, instance)]
                continue
            numbers = range(int(row[0]), int(row[1]) + 1, int(row[2]) if row[2:] else 1)
            if not 0 < len(numbers) <= MOST["values"]:
                raise ValueError(f"it would generate {len(numbers)} numbers")
            labels += [_Label(instance, number) for number in numbers]

    def read(self, block: _Block) -> None:
        _, keyword, options, rows = block
        if keyword in _UNREAD or options.get("SYSTEM", "R").upper() != "R" or "INPUT" in options:
            raise InputError("this is not read; export one file that lists every node and element")
        if keyword == "PART":
            self._begin(self._parts, _Scope(options["NAME"]))
        elif keyword == "INSTANCE":
            self._begin_instance(block)
        elif keyword in ("END PART", "END INSTANCE", "ASSEMBLY"):
            self._scope = self._assembly
        elif keyword == "NODE":
            points = [_numbers(row[1:4]) for row in rows]
            counts = {len(point) for point in (*points, *self._scope.nodes.values())}
            if counts - {2} and counts - {3}:
                raise InputError("give every node two coordinates, or every node three")
            self._define(block, "NSET", self._scope.nodes, points)
        elif keyword == "ELEMENT":
            kind = options.get("TYPE", "").upper().rstrip("HOSR")
            if kind not in _LINES:
                raise InputError(
                    f"elements of type '{kind}' are no members; export the lines alone"
                )
            order = (1, 2) if _LINES[kind] == 2 else (1, 3, 2)  # the middle node is listed second
            cells = [[_label(row[index]) for index in order] for row in rows]
            self._define(block, "ELSET", self._scope.elements, cells)
        elif keyword in _SETS:
            self._read_set(block)

    def _groups(
        self, kind: str, instances: dict[str, _Scope]
    ) -> Iterator[tuple[str, list[_Label]]]:
        """An instance's set is "instance.set". Its bare name serves too, for all the instances of
        one part, unless the assembly or another part has a set of that name."""
        for key, name in self._spellings.items():
            if key[0] != kind:
                continue
            owners = {prefix: scope for prefix, scope in instances.items() if key in scope.sets}
            parts = {scope.part or prefix for prefix, scope in owners.items()}
            if key in self._assembly.sets:
                yield name, self._assembly.sets[key]
            for prefix, scope in owners.items():
                labels = [label.within(prefix) for label in scope.sets[key]]
                yield f"{scope.name}.{name}", labels
                if len(parts) == 1 and key not in self._assembly.sets:
                    yield name, labels

    def mesh(self) -> LineMesh:
        instances = self._instances or self._parts  # parts may be exported without an assembly
        nodes: dict[_Label, list[float]] = {}
        cells: dict[_Label, list[_Label]] = {}
        is_plane = True
        for prefix, scope in (instances | {"": self._assembly}).items():
            if scope.nodes:
                given = np.array(list(scope.nodes.values()))
                points = scope.placed(np.pad(given, ((0, 0), (0, 3 - given.shape[1]))))
                labels = (label.within(prefix) for label in scope.nodes)
                nodes.update(zip(labels, points.tolist(), strict=True))
                is_plane &= not scope.elements or given.shape[1] == 2
            for label, cell in scope.elements.items():
                cells[label.within(prefix)] = [node.within(prefix) for node in cell]
        groups = self._groups("ELSET", instances), self._groups("NSET", instances)
        mesh = line_mesh(nodes, cells, *groups)
        if is_plane and not mesh.points[:, 2].any():
            return mesh._replace(points=mesh.points[:, :2])
        return mesh


def read_abaqus(content: bytes) -> LineMesh:
    """Read an Abaqus input file, with each instance in its place."""
    file = _AbaqusFile()
    # Comments may be in any code page.
    for block in _blocks(decode_text(re.sub(rb"(?m)^\*\*[^\r\n]*", b"", content))):
        place = f"line {block.line}, *{block.keyword}"
        try:
            file.read(block)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        except (ValueError, LookupError, OverflowError) as error:
            reason = f"{error} is missing" if isinstance(error, KeyError) else error
            raise InputError(f"{place}: its data cannot be read ({reason}); correct it") from None
    return file.mesh()
