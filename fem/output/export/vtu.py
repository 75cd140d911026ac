"""Members, their surfaces and tendons as a series of VTU files with a PVD index.

Values are in the model's units. No name from a model becomes a path.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import meshio
import numpy as np

from ....core import units
from ....core.atomic_write import replacing_together
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats, Ints
from ....core.rotations import swung
from ...model.probe import FORCES, TOTALS, Probe
from ...results.along import is_there
from ...results.solution import Solution
from ...results.tendon_values import section_forces
from ...results.totals import total_forces
from ..plots.geometry import Layout, Solid
from ..plots.instant import Stresses, cut_along, element_grid

SURFACE, AXIS, TENDON = range(3)
_PIECES = 60  # along the whole structure
_OVER_DEPTH = 8  # where stress may not be linear


class Piece(NamedTuple):
    """A member's axis, the surface of one of its parts, or a tendon, as cells with values."""

    kind: int
    number: int  # of its member or its tendon
    part: int
    points: Floats
    cells: dict[str, Ints]
    active: Flags  # by step
    values: dict[str, Floats]  # by step, then by point


def _lines(x: Floats) -> dict[str, Ints]:
    first = np.flatnonzero(np.diff(x))
    return {"line": np.column_stack((first, first + 1))}


def member_pieces(solution: Solution, layout: Layout, name: str, steps: Ints) -> Iterator[Piece]:
    """Yield a member's axis and the surface of each of its parts, with values at these steps."""
    spec, number = layout.spec, layout.members.index(name)
    grid = element_grid(solution.nodes(name), _PIECES, layout.extent)
    x, cut = grid.ravel(), cut_along(solution, name, grid, steps)
    shift, turn = np.moveaxis(cut.shift_and_turn(), -2, 0)
    shift, axis = shift / layout.length_unit, layout.position(name, x)
    values = {"displacement": shift, "rotation": turn}
    for names, forces in ((FORCES, section_forces(cut)), (TOTALS, total_forces(cut))):
        for (force, dimension), column in zip(
            names.items(), np.moveaxis(forces, -1, 0), strict=False
        ):
            values[force] = column / spec.units.system.size(dimension)
    yield Piece(AXIS, number, -1, axis, _lines(x), cut.is_active, values)
    stresses = Stresses.along(solution, name, grid)
    pieces = 1 if spec.is_linear(name) else _OVER_DEPTH
    for part, shape in enumerate(spec.section_of(name).parts):
        if shape.outline:
            solid = Solid(layout, name, part, x, pieces)
            section = np.repeat(np.arange(len(x)), solid.y.shape[1])
            points = solid.points.reshape(-1, 3)
            fields = {key: along[:, section] for key, along in values.items()}
            arms = points - axis[section]
            fields["displacement"] += swung(arms, fields["rotation"], spec.geometry == "large")
            stress = stresses.at(part, shape.material, solid.y, solid.z, steps)
            fields["stress"] = stress.reshape(len(steps), -1)
            cells = {"quad": solid.sides(), "triangle": solid.caps}
            yield Piece(SURFACE, number, part, points, cells, cut.part_is_active(part), fields)


def tendon_piece(solution: Solution, layout: Layout, name: str, steps: Ints) -> Piece:
    """Return a tendon's line, with its displacement, force and stress at these steps."""
    spec, unit = layout.spec, layout.length_unit
    route, stations = spec.routes[name], solution.reader.records.tendons[name].stations
    ends = np.column_stack((stations[:-1], stations[1:]))
    grid = ends if route.tendon.is_external else element_grid(stations, _PIECES, spec.extent)
    x = grid.ravel()
    points = np.array([route.point(one) for one in x])
    owners, along = map(np.array, zip(*map(route.locate, x), strict=True))
    shifts = np.empty((len(steps), len(x), 3))
    for member in route.members:
        on_it = owners == member
        if on_it.any():
            cut = cut_along(solution, member, along[on_it, None] / unit, steps)
            shifts[:, on_it] = cut.carried(points[on_it] - cut.member.position(cut.x))
    probe = Probe.model_construct(quantity="force", tendon=name)
    after, before = (
        solution.reader.ask(probe.model_copy(update={"side": side}), steps, part.ravel())
        for side, part in (("after", grid[:, :-1]), ("before", grid[:, -1]))
    )
    force = np.dstack((after.reshape(len(steps), len(grid), -1), before)).reshape(len(steps), -1)
    values = {
        "displacement": shifts / unit,
        "tendon_force": force / spec.units.system.size(units.FORCE),
        "tendon_stress": force / route.tendon.area / spec.units.system.size(units.STRESS),
    }
    active = is_there(solution, probe)[steps] | (not spec.is_staged)
    return Piece(TENDON, layout.tendons.index(name), -1, points / unit, _lines(x), active, values)


_EVERY = ("stage", "step")
_STEP_FILE = re.compile(r"step-\d{5,}\.vtu")


def _chosen_steps(solution: Solution, every: str, stage: str | None) -> dict[int, dict[str, float]]:
    """Return the stage, day and load factor of each step to export, by its number in the run."""
    if not isinstance(every, str) or every not in _EVERY:
        raise InputError(f"every: {every!r} is not valid; {choices(str(every), _EVERY)}")
    if stage is not None:
        solution.steps_of(stage)
    chosen: dict[int, dict[str, float]] = {}
    for number, name in enumerate(ending.name for ending in solution.stages):
        if stage in (None, name):
            columns = solution.steps_of(name), solution.times(name), solution.load_factors(name)
            rows = list(zip(*columns, strict=True))
            for step, day, factor in rows[-1:] if every == "stage" else rows:
                chosen.setdefault(int(step), {"stage": number, "day": day, "load_factor": factor})
    return chosen


def _mesh(pieces: list[Piece], index: int, of_step: dict[str, float]) -> meshio.Mesh:
    """Every file has the same arrays, with NaN where one does not apply."""
    shapes = {name: v.shape[2:] for piece in pieces for name, v in piece.values.items()}
    pieces = [piece for piece in pieces if piece.active[index]]

    def of_points(piece: Piece, name: str) -> Floats:
        if name in piece.values:
            return np.asarray(piece.values[name][index])
        return np.full((len(piece.points), *shapes[name]), np.nan)

    firsts = np.cumsum([0, *(len(piece.points) for piece in pieces)])
    cells = []
    cell_data = dict[str, list[Floats]]()
    for kind in dict.fromkeys(kind for piece in pieces for kind in piece.cells):
        having = [(p, first) for p, first in zip(pieces, firsts, strict=False) if kind in p.cells]
        cells.append((kind, np.vstack([piece.cells[kind] + first for piece, first in having])))
        labels = [
            {
                "kind": piece.kind,
                "member": -1 if piece.kind == TENDON else piece.number,
                "part": piece.part,
                "tendon": piece.number if piece.kind == TENDON else -1,
            }
            | of_step
            for piece, _ in having
        ]
        counts = [len(piece.cells[kind]) for piece, _ in having]
        for name in labels[0]:
            cell_data.setdefault(name, []).append(np.repeat([one[name] for one in labels], counts))
    point_data = {name: np.concatenate([of_points(p, name) for p in pieces]) for name in shapes}
    return meshio.Mesh(np.vstack([piece.points for piece in pieces]), cells, point_data, cell_data)


def write_series(solution: Solution, path: Path, every: str, stage: str | None) -> list[Path]:
    """Write a VTU file for every stage or step, and their PVD index. Return the VTU files."""
    chosen, layout = _chosen_steps(solution, every, stage), Layout(solution.definition)
    steps, folder = np.array(list(chosen)), path.with_name(f"{path.stem}-vtu")
    pieces = [p for name in layout.members for p in member_pieces(solution, layout, name, steps)]
    pieces += [tendon_piece(solution, layout, name, steps) for name in layout.tendons]
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    written = []
    with replacing_together() as drafting:  # or a failure would mix two series
        for index, (step, of_step) in enumerate(chosen.items()):
            if any(piece.active[index] for piece in pieces):
                written.append(folder / f"step-{step:05d}.vtu")
                with drafting(written[-1]) as stream:  # meshio writes only to a name
                    meshio.vtu.write(stream.name, _mesh(pieces, index, of_step))
                file = f"{folder.name}/{written[-1].name}"
                ElementTree.SubElement(
                    collection, "DataSet", timestep=str(step), part="0", file=file
                )
        if not written:
            raise InputError("nothing is active at those steps, so there is nothing to export")
        ElementTree.indent(root)
        with drafting(path) as stream:
            ElementTree.ElementTree(root).write(stream, encoding="utf-8", xml_declaration=True)
    # ParaView would group the files of an earlier export with these.
    for file_left in set(folder.iterdir()) - set(written):
        if _STEP_FILE.fullmatch(file_left.name) and file_left.is_file():
            file_left.unlink()
    return written
