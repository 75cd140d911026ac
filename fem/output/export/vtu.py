"""A series of VTU files and their PVD index. No name from a model becomes a path."""

import re
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from ....core.atomic_write import replacing_together
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...results.solution import Solution
from ..plots.layout import Layout
from .pieces import TENDON, Piece, member_pieces, tendon_piece

_EVERY = ("stage", "step")
_OWN_FILE = re.compile(r"step-\d{5,}\.vtu")


def _moments(results: Solution, every: str, stage: str | None) -> dict[int, dict[str, float]]:
    """By the step of the whole analysis, what is said of it."""
    if not isinstance(every, str) or every not in _EVERY:
        raise InputError(f"every: {every!r} is not valid; {choices(str(every), _EVERY)}")
    if stage is not None:
        results.steps_of(stage)
    found: dict[int, dict[str, float]] = {}
    for number, name in enumerate(each.name for each in results.stages):
        if stage in (None, name):
            own = [
                *zip(
                    results.steps_of(name),
                    results.times(name),
                    results.load_factors(name),
                    strict=True,
                )
            ]
            for step, day, factor in own[-1:] if every == "stage" else own:
                found.setdefault(int(step), {"stage": number, "day": day, "load_factor": factor})
    return found


def _mesh(pieces: list[Piece], index: int, said: dict[str, float]) -> meshio.Mesh:
    """Every file has the same arrays, with NaN where one does not apply."""
    shapes = {name: v.shape[2:] for piece in pieces for name, v in piece.values.items()}
    pieces = [piece for piece in pieces if piece.stands[index]]

    def of_points(piece: Piece, name: str) -> Floats:
        if name in piece.values:
            return np.asarray(piece.values[name][index])
        return np.full((len(piece.points), *shapes[name]), np.nan)

    firsts = np.cumsum([0, *(len(piece.points) for piece in pieces)])
    cells, cell_data = [], dict[str, list[Floats]]()
    for kind in dict.fromkeys(kind for piece in pieces for kind in piece.cells):
        own = [(p, first) for p, first in zip(pieces, firsts, strict=False) if kind in p.cells]
        cells.append((kind, np.vstack([piece.cells[kind] + first for piece, first in own])))
        labels = [
            {
                "kind": piece.kind,
                "member": -1 if piece.kind == TENDON else piece.number,
                "part": piece.part,
                "tendon": piece.number if piece.kind == TENDON else -1,
            }
            | said
            for piece, _ in own
        ]
        counts = [len(piece.cells[kind]) for piece, _ in own]
        for name in labels[0]:
            cell_data.setdefault(name, []).append(np.repeat([one[name] for one in labels], counts))
    point_data = {name: np.concatenate([of_points(p, name) for p in pieces]) for name in shapes}
    return meshio.Mesh(np.vstack([piece.points for piece in pieces]), cells, point_data, cell_data)


def write_series(results: Solution, path: Path, every: str, stage: str | None) -> list[Path]:
    moments, layout = _moments(results, every, stage), Layout(results.definition)
    steps, folder = np.array(list(moments)), path.with_name(f"{path.stem}-vtu")
    pieces = [p for name in layout.members for p in member_pieces(results, layout, name, steps)]
    pieces += [tendon_piece(results, layout, name, steps) for name in layout.tendons]
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection, written = ElementTree.SubElement(root, "Collection"), []
    with replacing_together() as drafting:  # or a failure would mix two series
        for index, (step, said) in enumerate(moments.items()):
            if any(piece.stands[index] for piece in pieces):
                written.append(folder / f"step-{step:05d}.vtu")
                with drafting(written[-1]) as stream:  # meshio writes only to a name
                    meshio.vtu.write(stream.name, _mesh(pieces, index, said))
                file = f"{folder.name}/{written[-1].name}"
                ElementTree.SubElement(
                    collection, "DataSet", timestep=str(step), part="0", file=file
                )
        if not written:
            raise InputError("nothing stands at those steps, so there is nothing to export")
        ElementTree.indent(root)
        with drafting(path) as stream:
            ElementTree.ElementTree(root).write(stream, encoding="utf-8", xml_declaration=True)
    # ParaView would group the files of an earlier export with these.
    for file_left in set(folder.iterdir()) - set(written):
        if _OWN_FILE.fullmatch(file_left.name) and file_left.is_file():
            file_left.unlink()
    return written
