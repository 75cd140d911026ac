"""A mesh file's points, and its named groups of lines and of points, read through meshio."""

import contextlib
import io
import re
import tempfile
import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.kernel import Floats, Ints
from .input.text import decode_text, read_bytes

_UNREAD = ("INCLUDE", "SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")
_LINES = dict.fromkeys(("B21", "B23", "B31", "B33", "T2D2", "T3D2", "PIPE21", "PIPE31"), 2)
_LINES |= dict.fromkeys(("B22", "B32", "T2D3", "T3D3", "PIPE22", "PIPE32"), 3)
# `meshio.read` ends the process on a bad file, so each format's own reader is called.
_READERS = {".msh": "gmsh", ".inp": "abaqus", ".vtu": "vtu", ".vtk": "vtk", ".med": "med"}
_INDEXING = ("gmsh:geometrical", "vtkOriginalCellIds")  # whole numbers that are no groups


class _Block(NamedTuple):
    line: int
    keyword: str
    options: dict[str, str]
    rows: list[list[str]]


def _blocks(text: str) -> Iterator[_Block]:
    block = _Block(1, "", {}, [])
    carried = ""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        fields = [field.strip().strip('"') for field in (carried + line).split(",")]
        if not line or line.startswith("**"):
            continue
        if not fields[0].startswith("*"):
            if any(fields):
                block.rows.append(fields if fields[-1] else fields[:-1])
        elif line.endswith(","):
            carried += line
        else:
            carried = ""
            yield block
            pairs = (field.partition("=") for field in fields[1:])
            options = {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
            block = _Block(number, fields[0][1:].strip().upper(), options, [])
    yield block


class _AbaqusFile:
    def __init__(self) -> None:
        self.nodes: dict[int, list[float]] = {}
        self.elements: dict[int, list[int]] = {}
        self.sets: dict[str, dict[str, list[int]]] = {"NSET": {}, "ELSET": {}}

    def _set(self, kind: str, name: str) -> list[int]:
        """Names are the same in either case."""
        same = (known for known in self.sets[kind] if known.upper() == name.upper())
        return self.sets[kind].setdefault(next(same, name), [])

    def _define(self, block: _Block, kind: str, known: dict[int, Any], values: list[Any]) -> None:
        for row, value in zip(block.rows, values, strict=True):
            if known.setdefault(int(row[0]), value) is not value:
                raise InputError(f"number {row[0]} is used twice; export one part")
        if kind in block.options:
            self._set(kind, block.options[kind]).extend(int(row[0]) for row in block.rows)

    def read(self, block: _Block) -> None:
        _, keyword, options, rows = block
        placed = (keyword == "INSTANCE" and rows) or options.get("SYSTEM", "R").upper() != "R"
        if keyword in _UNREAD or placed or "INPUT" in options:
            raise InputError("this is not read; export a flat file, without parts and assemblies")
        if keyword == "NODE":
            points = [[float(c.upper().replace("D", "E") or 0) for c in row[1:4]] for row in rows]
            if len({len(point) for point in (*points, *self.nodes.values())}) > 1:
                raise InputError("give every node two coordinates, or every node three")
            self._define(block, "NSET", self.nodes, points)
        elif keyword == "ELEMENT":
            kind = options.get("TYPE", "").upper().rstrip("HOSR")
            if kind not in _LINES:
                raise InputError(
                    f"elements of type '{kind}' are no members; export the lines alone"
                )
            # A middle node stands between the ends here, and after them in meshio.
            order = (1, 2) if _LINES[kind] == 2 else (1, 3, 2)
            self._define(block, "ELSET", self.elements, [[int(r[i]) for i in order] for r in rows])
        elif keyword in self.sets:
            labels = self._set(keyword, options[keyword])
            for row in rows:
                if "GENERATE" in options:
                    labels += range(int(row[0]), int(row[1]) + 1, int(row[2]) if row[2:] else 1)
                    continue
                named = {name.upper(): listed for name, listed in self.sets[keyword].items()}
                labels += [n for f in row for n in ([int(f)] if f.isdigit() else named[f.upper()])]


def _read_abaqus(text: str) -> Any:
    """The nodes, line elements and sets of an Abaqus input file, as a meshio mesh.

    meshio's reader gives a set to the wrong elements where an ELSET is named twice or left out,
    keeps only the last *NODE block, and ignores where an instance is placed.
    """
    from meshio import Mesh

    file = _AbaqusFile()
    instances = 0
    for block in _blocks(text):
        place = f"line {block.line}, *{block.keyword}"
        instances += block.keyword == "INSTANCE"
        if instances > 1:
            raise InputError(f"{place}: only one is read; export without parts and assemblies")
        try:
            file.read(block)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        except (ValueError, LookupError) as error:
            raise InputError(f"{place}: its data cannot be read ({error}); correct it") from None
    nodes = {label: index for index, label in enumerate(file.nodes)}
    try:
        cells = list[Any]()
        places = dict[int, tuple[int, int]]()
        for kind, count in (("line", 2), ("line3", 3)):
            labels = {n: e for n, e in file.elements.items() if len(e) == count}
            if labels:
                places |= {label: (len(cells), index) for index, label in enumerate(labels)}
                cells.append((kind, [[nodes[node] for node in ends] for ends in labels.values()]))
        point_sets = {
            name: [nodes[n] for n in labels] for name, labels in file.sets["NSET"].items()
        }
        cell_sets = {
            name: [[places[n][1] for n in labels if places[n][0] == b] for b in range(len(cells))]
            for name, labels in file.sets["ELSET"].items()
        }
    except KeyError as error:
        raise InputError(f"node or element {error} is used but not defined; correct it") from None
    return Mesh(list(file.nodes.values()), cells, point_sets=point_sets, cell_sets=cell_sets)


class LineMesh(NamedTuple):
    points: Floats
    lines: Ints  # each cell's two ends
    middles: Ints  # its middle node, or −1
    of_lines: dict[str, Ints]  # the cells of each group
    of_points: dict[str, Ints]


def _plain_text(content: bytes, kind: str) -> bytes:
    """Text as meshio needs it, however an editor saved it. Binary files are left as they are."""
    if kind != "gmsh" or re.match(rb"\$MeshFormat\s+\S+ 1 ", content):
        return content
    lines = [line.strip() for line in decode_text(content).split("\n")]
    return "".join(f"{line}\n" for line in lines if line).encode()


def _parsed(path: Path) -> Any:
    kind = _READERS.get(path.suffix.lower())
    if kind is None:
        raise InputError(f"its name must end in one of {', '.join(_READERS)}; convert it first")
    content = _plain_text(read_bytes(path), kind)
    if kind == "abaqus":
        # Comments may be in any code page.
        return _read_abaqus(decode_text(re.sub(rb"(?m)^\*\*[^\r\n]*", b"", content)))
    if kind == "gmsh" and not content.rstrip().rpartition(b"\n")[2].startswith(b"$End"):
        raise InputError("it is not a whole Gmsh file, which ends in '$End…'; export it again")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        copy = Path(folder, f"mesh{path.suffix.lower()}")
        copy.write_bytes(content)
        try:
            with contextlib.redirect_stderr(io.StringIO()):
                return import_module(f"meshio.{kind}").read(str(copy))
        except Exception as error:  # its readers raise every kind
            reason = f" ({str(error).strip():.100})" if str(error).strip() else ""
            raise InputError(f"it is not a valid {kind} mesh{reason}; export it again") from None


def _groups(mesh: Any, block: int, dimension: int) -> Iterator[tuple[str, Any]]:
    """Sets by their names, Gmsh's physical groups, and other whole numbers as "array=value"."""
    for name, sets in mesh.cell_sets.items():
        if not name.startswith("gmsh:") and block < len(sets) and sets[block] is not None:
            yield name, sets[block]
    for key, arrays in mesh.cell_data.items():
        tags = np.asarray(arrays[block])
        if tags.size != len(tags) or tags.dtype.kind not in "iu" or key in _INDEXING:
            continue
        for tag in np.unique(tags).tolist():
            names = [f"{key}={tag}"]
            if key == "gmsh:physical":
                physical = [
                    n for n, at in mesh.field_data.items() if at.tolist() == [tag, dimension]
                ]
                names = physical or ([str(tag)] if tag else [])
            elif key == "cell_tags":  # MED's families
                names = getattr(mesh, "cell_tags", {}).get(tag, [])
            yield from ((name, np.flatnonzero(tags == tag)) for name in names)


def _point_groups(mesh: Any) -> Iterator[tuple[str, Any]]:
    yield from mesh.point_sets.items()
    for number, block in enumerate(mesh.cells):
        if block.type == "vertex":
            yield from ((name, block.data[cells]) for name, cells in _groups(mesh, number, 0))
    for key, tags in mesh.point_data.items():
        if tags.size == len(tags) and tags.dtype.kind in "iu":
            for tag in np.unique(tags).tolist():
                families = getattr(mesh, "point_tags", {}).get(tag, [])
                names = families if key == "point_tags" else [f"{key}={tag}"]
                yield from ((name, np.flatnonzero(tags == tag)) for name in names)


def _gathered(pairs: Any) -> dict[str, Ints]:
    groups: dict[str, list[int]] = {}
    for name, indices in pairs:
        groups.setdefault(name, []).extend(np.ravel(indices).tolist())
    return {
        name: np.array(list(dict.fromkeys(indices)), int)
        for name, indices in groups.items()
        if indices
    }


def read_mesh(path: Path) -> LineMesh:
    """Read a mesh file. Raises unless its cells are lines and points."""
    mesh = _parsed(path)
    cells = list[list[int]]()
    named = list[tuple[str, Any]]()
    for number, block in enumerate(mesh.cells):
        if block.type in ("line", "line3"):
            named += [
                (n, len(cells) + np.asarray(indices, int))
                for n, indices in _groups(mesh, number, 1)
            ]
            cells += [[*cell, -1][:3] for cell in block.data.tolist()]
        elif block.type != "vertex":
            raise InputError(
                f"it has cells of the kind '{block.type}', which are no members; export the lines "
                "alone"
            )
    if not cells:
        raise InputError("it has no line cells; mesh the members' axes, and export those")
    table, points = np.array(cells), np.asarray(mesh.points, dtype=float)
    if not np.isfinite(points).all() or table[:, :2].min() < 0 or table.max() >= len(points):
        raise InputError("a cell names a point that is missing or not a number; export it again")
    return LineMesh(
        points, table[:, :2], table[:, 2], _gathered(named), _gathered(_point_groups(mesh))
    )
