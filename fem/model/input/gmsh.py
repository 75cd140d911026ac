"""Gmsh's formats 2.2 and 4.1, as text or binary.

meshio's reader fails on Mesh.SaveAll and Mesh.SaveParametric, loses a reversed curve from its
group, and keeps only the first unnamed group of a curve.
"""

import re
import struct
from collections.abc import Iterator
from typing import Any

from ....core.errors import InputError
from .line_mesh import LineMesh, line_mesh, no_members
from .text import decode_text

_POINT = 15
_NODE_COUNTS = {_POINT: 1, 1: 2, 8: 3}  # by the type of element
_OTHER_TYPES = {2: "triangle", 3: "quad", 4: "tetra", 5: "hexahedron", 9: "triangle6", 26: "line4"}
_HEADING = re.compile(rb"(?m)^[ \t]*\$(\w+)[ \t\r]*\n")
_NAME = re.compile(r'\s*(\d)\s+(-?\d+)\s+"?(.*?)"?\s*')


def _sections(content: bytes) -> Iterator[tuple[str, bytes]]:
    heading = _HEADING.search(content)
    while heading:
        end = content.find(b"$End" + heading[1], heading.end())
        if end < 0:
            raise InputError(
                f"it is not a whole Gmsh file, as '$End{heading[1].decode()}' is missing; export "
                "it again"
            )
        yield heading[1].decode(), content[heading.end() : end]
        heading = _HEADING.search(content, end + 1)


class _Numbers:
    """The numbers of one section, in order. `byte_order` is empty if they are text."""

    def __init__(self, body: bytes, byte_order: str, size_bytes: int) -> None:
        self._body = body
        self._byte_order = byte_order
        self._size_code = "I" if size_bytes == 4 else "Q"
        self._words = [] if byte_order else body.decode().split()
        self._position = 0

    def take(self, codes: str, times: int = 1) -> list[Any]:
        """Read numbers by their codes: "i" is an int, "n" a size_t and "d" a double."""
        if not 0 <= times <= len(self._body):
            raise ValueError(f"it cannot hold {times} entries")
        codes *= times
        if self._byte_order:
            layout = self._byte_order + codes.replace("n", self._size_code)
            values = struct.unpack_from(layout, self._body, self._position)
            self._position += struct.calcsize(layout)
            return list(values)
        words = self._words[self._position : self._position + len(codes)]
        if len(words) < len(codes):
            raise ValueError("it ends early")
        self._position += len(codes)
        return [float(w) if code == "d" else int(w) for code, w in zip(codes, words, strict=True)]

    def count_as_text(self) -> int:
        """Read the count that begins a section of format 2.2, which is always text."""
        if not self._byte_order:
            return int(self.take("i")[0])
        self._position = self._body.index(b"\n") + 1
        return int(self._body[: self._position])

    def require_end(self) -> None:
        """Raise if numbers are left, since some count was then wrong."""
        if (
            self._body[self._position :].strip()
            if self._byte_order
            else self._words[self._position :]
        ):
            raise ValueError("it holds more than its counts say")


class _GmshFile:
    def __init__(self) -> None:
        self.names: dict[tuple[int, int], str] = {}  # by dimension and physical tag
        self._physical_tags: dict[tuple[int, int], list[int]] = {}  # by dimension and entity
        self._nodes: dict[int, list[float]] = {}
        self._cells: list[list[int]] = []
        self._groups: dict[tuple[int, int], list[int]] = {}  # nodes of points, and cells of curves

    def _add_node(self, tag: int, point: list[float]) -> None:
        if self._nodes.setdefault(tag, point) is not point:
            raise ValueError(f"node {tag} is defined twice")

    def _add_element(self, numbers: _Numbers, code: str, kind: int, tags: list[int]) -> None:
        if kind not in _NODE_COUNTS:
            raise no_members(_OTHER_TYPES.get(kind, f"type {kind}"))
        nodes = numbers.take(code, _NODE_COUNTS[kind])
        dimension = 0 if kind == _POINT else 1
        for tag in filter(None, tags):  # a reversed curve has a negative one
            entry = len(self._cells) if dimension else nodes[0]
            self._groups.setdefault((dimension, abs(tag)), []).append(entry)
        if dimension:
            self._cells.append(nodes)

    def read_names(self, body: bytes) -> None:
        for line in filter(str.strip, decode_text(body).strip().split("\n")[1:]):
            match = _NAME.fullmatch(line)
            if match is None:
                raise ValueError(f"{line!r} is not a dimension, a tag and a name")
            self.names[int(match[1]), abs(int(match[2]))] = match[3]

    def read_nodes_2(self, numbers: _Numbers, is_parametric: bool) -> None:
        for _ in range(numbers.count_as_text()):
            tag, *point = numbers.take("iddd")
            self._add_node(tag, point)
            if is_parametric:
                dimension, _ = numbers.take("ii")
                numbers.take("d", dimension if dimension < 3 else 0)

    def read_elements_2(self, numbers: _Numbers, is_binary: bool) -> None:
        left = numbers.count_as_text()
        while left > 0:
            if is_binary:
                kind, count, tag_count = numbers.take("iii")
            else:
                count = 1
                _, kind, tag_count = numbers.take("iii")
            for _ in range(count):
                if is_binary:
                    numbers.take("i")  # the element's number
                self._add_element(numbers, "i", kind, numbers.take("i", tag_count)[:1])
            left -= count

    def read_entities_4(self, numbers: _Numbers) -> None:
        for dimension, count in enumerate(numbers.take("nnnn")):
            for _ in range(count):
                entity, *_, tag_count = numbers.take("iddddddn" if dimension else "idddn")
                self._physical_tags[dimension, entity] = numbers.take("i", tag_count)
                if dimension:
                    numbers.take("i", numbers.take("n")[0])  # its boundary

    def read_nodes_4(self, numbers: _Numbers) -> None:
        for _ in range(numbers.take("nnnn")[0]):
            dimension, _, is_parametric, count = numbers.take("iiin")
            for tag in numbers.take("n", count):
                self._add_node(tag, numbers.take("d", 3 + dimension if is_parametric else 3)[:3])

    def read_elements_4(self, numbers: _Numbers) -> None:
        for _ in range(numbers.take("nnnn")[0]):
            dimension, entity, kind, count = numbers.take("iiin")
            tags = self._physical_tags.get((dimension, entity), [])
            for _ in range(count):
                numbers.take("n")  # the element's number
                self._add_element(numbers, "n", kind, tags)

    def mesh(self) -> LineMesh:
        if self.names and self._cells and not self._groups:
            raise InputError(
                "it names groups but puts nothing in them, as Mesh.SaveAll does in format 2.2; "
                "export it without that option, or in format 4.1"
            )
        of_points, of_lines = (
            [
                (self.names.get(key, str(key[1])), entries)
                for key, entries in self._groups.items()
                if key[0] == dimension
            ]
            for dimension in (0, 1)
        )
        return line_mesh(self._nodes, dict(enumerate(self._cells)), of_lines, of_points)


def _read_format(body: bytes) -> tuple[bool, str, int]:
    """Return whether it is format 2, the byte order if it is binary, and the bytes of a size_t."""
    line, _, one = body.lstrip().partition(b"\n")
    version, file_type, size_bytes = map(float, line.split())
    if not (2 <= version < 3 or version == 4.1):
        raise ValueError(f"its format is {version:g}, and those that are read are 2.2 and 4.1")
    if not file_type:
        return version < 3, "", int(size_bytes)
    return version < 3, "<" if one.startswith(b"\1") else ">", int(size_bytes)


def read_gmsh(content: bytes) -> LineMesh:
    """Read the lines and the physical groups of a Gmsh file."""
    if not re.match(rb"\$MeshFormat\s+\S+ 1 ", content):
        content = decode_text(content).encode()
    file = _GmshFile()
    sections = list(_sections(content))
    name = "MeshFormat"
    try:
        is_format_2, byte_order, size_bytes = _read_format(dict(sections)[name])
        for name, body in sections:
            if name == "PartitionedEntities":
                raise InputError("it is partitioned; export it whole")
            if name == "PhysicalNames":
                file.read_names(body)
            if name not in ("Entities", "Nodes", "ParametricNodes", "Elements"):
                continue
            numbers = _Numbers(body, byte_order, size_bytes)
            if name == "Entities":
                file.read_entities_4(numbers)
            elif name == "Elements" and is_format_2:
                file.read_elements_2(numbers, bool(byte_order))
            elif name == "Elements":
                file.read_elements_4(numbers)
            elif is_format_2:
                file.read_nodes_2(numbers, name == "ParametricNodes")
            else:
                file.read_nodes_4(numbers)
            numbers.require_end()
    except InputError:
        raise
    except (ValueError, KeyError, struct.error) as error:
        reason = "it is missing" if isinstance(error, KeyError) else f"{error!s:.100}"
        raise InputError(
            f"it is not a valid gmsh mesh (${name}: {reason}); export it again"
        ) from None
    return file.mesh()
