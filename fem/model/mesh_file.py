"""Reading a mesh file of any format. VTK and MED files are read through meshio."""

import contextlib
import io
import re
import tempfile
import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from ...core.atomic_write import temporary_folder
from ...core.errors import InputError
from .input.abaqus import read_abaqus
from .input.gmsh import read_gmsh
from .input.line_mesh import LineMesh, line_mesh, no_members
from .input.text import decode_text, read_bytes

_FORMATS = ".msh", ".inp", ".vtu", ".vtk", ".med"
_INDEXING = "vtkOriginalCellIds", "vtkOriginalPointIds"  # whole numbers that are no groups


def _tidied_vtk(content: bytes) -> bytes:
    """meshio needs plain text, and a newline after the last array, which Gmsh does not write."""
    if not re.search(rb"(?im)^BINARY\s*$", content[:400]):
        content = decode_text(content).lstrip().encode()
    return content + b"\n"


def _through_meshio(content: bytes, kind: str) -> Any:
    """`meshio.read` ends the process on a bad file, so each format's own reader is called."""
    try:
        with tempfile.TemporaryDirectory(dir=temporary_folder()) as folder:
            copy = Path(folder, f"mesh.{kind}")
            copy.write_bytes(_tidied_vtk(content) if kind == "vtk" else content)
            try:
                with contextlib.redirect_stderr(io.StringIO()), warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    return import_module(f"meshio.{kind}").read(str(copy))
            except Exception as error:  # its readers raise every kind
                reason = f" ({str(error).strip():.100})" if str(error).strip() else ""
                raise InputError(
                    f"it is not a valid {kind} mesh{reason}; export it again"
                ) from None
    except OSError as error:
        raise InputError(
            f"no temporary copy of it can be written ({error.strerror}); set TMPDIR to another "
            "folder"
        ) from None


def _groups(mesh: Any, block: int) -> Iterator[tuple[str, Any]]:
    """MED's groups by their names, and other whole numbers as "array=value"."""
    for key, arrays in mesh.cell_data.items():
        tags = np.asarray(arrays[block])
        if tags.size != len(tags) or tags.dtype.kind not in "iu" or key in _INDEXING:
            continue
        for tag in np.unique(tags).tolist():
            families = getattr(mesh, "cell_tags", {}).get(tag, [])
            names = families if key == "cell_tags" else [f"{key}={tag}"]
            yield from ((name, np.flatnonzero(tags == tag)) for name in names)


def _point_groups(mesh: Any) -> Iterator[tuple[str, Any]]:
    for number, block in enumerate(mesh.cells):
        if block.type == "vertex":
            yield from ((name, block.data[cells]) for name, cells in _groups(mesh, number))
    for key, tags in mesh.point_data.items():
        if tags.size == len(tags) and tags.dtype.kind in "iu" and key not in _INDEXING:
            for tag in np.unique(tags).tolist():
                families = getattr(mesh, "point_tags", {}).get(tag, [])
                names = families if key == "point_tags" else [f"{key}={tag}"]
                yield from ((name, np.flatnonzero(tags == tag)) for name in names)


def _from_meshio(mesh: Any) -> LineMesh:
    cells = list[list[int]]()
    of_lines = list[tuple[str, Any]]()
    for number, block in enumerate(mesh.cells):
        if block.type in ("line", "line3"):
            of_lines += [(name, len(cells) + rows) for name, rows in _groups(mesh, number)]
            cells += block.data.tolist()
        elif block.type != "vertex":
            raise no_members(block.type)
    return line_mesh(
        dict(enumerate(mesh.points.tolist())),
        dict(enumerate(cells)),
        ((name, rows.tolist()) for name, rows in of_lines),
        ((name, np.ravel(points).tolist()) for name, points in _point_groups(mesh)),
    )


def read_mesh(path: Path) -> LineMesh:
    """Read a mesh file. Raises unless its cells are lines and points."""
    suffix = path.suffix.lower()
    if suffix not in _FORMATS:
        raise InputError(f"its name must end in one of {', '.join(_FORMATS)}; convert it first")
    content = read_bytes(path)
    if suffix == ".msh":
        return read_gmsh(content)
    if suffix == ".inp":
        return read_abaqus(content)
    return _from_meshio(_through_meshio(content, suffix[1:]))
