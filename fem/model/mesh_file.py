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
from .abaqus_mesh import read_abaqus
from .input.text import decode_text, read_bytes

# `meshio.read` ends the process on a bad file, so each format's own reader is called.
_READERS = {".msh": "gmsh", ".inp": "abaqus", ".vtu": "vtu", ".vtk": "vtk", ".med": "med"}
_INDEXING = ("gmsh:geometrical", "vtkOriginalCellIds")  # whole numbers that are no groups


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
    if (kind := _READERS.get(path.suffix.lower())) is None:
        raise InputError(f"its name must end in one of {', '.join(_READERS)}; convert it first")
    content = _plain_text(read_bytes(path), kind)
    if kind == "abaqus":
        # Comments may be in any code page.
        return read_abaqus(decode_text(re.sub(rb"(?m)^\*\*[^\r\n]*", b"", content)))
    if kind == "gmsh" and not content.rstrip().rpartition(b"\n")[2].startswith(b"$End"):
        raise InputError("it is not a whole Gmsh file, which ends in '$End…'; export it again")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        (copy := Path(folder, f"mesh{path.suffix.lower()}")).write_bytes(content)
        try:
            with contextlib.redirect_stderr(io.StringIO()):
                return import_module(f"meshio.{kind}").read(str(copy))
        except Exception as error:  # its readers raise every kind
            said = f" ({str(error).strip():.100})" if str(error).strip() else ""
            raise InputError(f"it is not a valid {kind} mesh{said}; export it again") from None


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
                own = [n for n, at in mesh.field_data.items() if at.tolist() == [tag, dimension]]
                names = own or [str(tag)] * bool(tag)
            elif key == "cell_tags":  # MED's families
                names = getattr(mesh, "cell_tags", {}).get(tag, [])
            yield from ((name, np.flatnonzero(tags == tag)) for name in names)


def _point_groups(mesh: Any) -> Iterator[tuple[str, Any]]:
    yield from mesh.point_sets.items()
    for number, block in enumerate(mesh.cells):
        if block.type == "vertex":
            yield from ((name, block.data[own]) for name, own in _groups(mesh, number, 0))
    for key, tags in mesh.point_data.items():
        if tags.size == len(tags) and tags.dtype.kind in "iu":
            for tag in np.unique(tags).tolist():
                families = getattr(mesh, "point_tags", {}).get(tag, [])
                names = families if key == "point_tags" else [f"{key}={tag}"]
                yield from ((name, np.flatnonzero(tags == tag)) for name in names)


def _gathered(pairs: Any) -> dict[str, Ints]:
    groups: dict[str, list[int]] = {}
    for name, own in pairs:
        groups.setdefault(name, []).extend(np.ravel(own).tolist())
    return {name: np.array(list(dict.fromkeys(own)), int) for name, own in groups.items() if own}


def read_mesh(path: Path) -> LineMesh:
    mesh, cells, named = _parsed(path), list[list[int]](), list[tuple[str, Any]]()
    for number, block in enumerate(mesh.cells):
        if block.type in ("line", "line3"):
            named += [(n, len(cells) + np.asarray(own, int)) for n, own in _groups(mesh, number, 1)]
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
