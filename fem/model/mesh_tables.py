"""A line mesh written out as members, with the supports, loads and stages that name its groups."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import BeforeValidator, Field

from ...core import units
from ...core.errors import InputError, choices
from ...core.kernel import Floats
from ...core.quantities import Table
from ...core.rotations import cross, size_of
from .deck import Passing
from .input.line_mesh import LineMesh
from .mesh_file import read_mesh
from .spec import UnitNames
from .writing_out import Tables, laid_over, read_as, table_of, with_each

_IN_LINE = 2e-5  # of a run's length; a fifth of the reach within which members are joined
_FLAT = 1e-6  # of the mesh's size


def is_straight(points: Floats) -> bool:
    """Whether the points lie in order on the line from the first to the last."""
    offsets = np.pad(points - points[0], ((0, 0), (0, 3 - points.shape[1])))
    chord = offsets[-1]
    aside = size_of(cross(offsets, chord)).max()
    return bool(aside <= _IN_LINE * chord @ chord and (np.diff(offsets @ chord) > 0).all())


def runs(mesh: LineMesh, cells: list[int], ends: set[int], merge: bool) -> Iterator[list[int]]:
    """The nodes of each member: two, or three for an arc. No member runs through one of `ends`."""
    at: dict[int, list[int]] = defaultdict(list)
    arcs = {
        cell
        for cell in cells
        if mesh.middles[cell] >= 0
        and not is_straight(mesh.points[np.insert(mesh.lines[cell], 1, mesh.middles[cell])])
    }
    left = dict.fromkeys(cells)
    for cell in (cell for cell in cells if cell not in arcs and merge):
        for node in mesh.lines[cell].tolist():
            at[node].append(cell)

    def extended(run: list[int]) -> list[int]:
        while run[-1] not in ends:
            for cell in (cell for cell in at[run[-1]] if cell in left):
                longer = [*run, int(mesh.lines[cell].sum()) - run[-1]]
                if is_straight(mesh.points[longer]):
                    del left[cell]
                    run = longer
                    break
            else:
                break
        return run

    while left:
        cell = next(iter(left))
        del left[cell]
        start, end = mesh.lines[cell].tolist()
        if cell in arcs:
            yield [start, int(mesh.middles[cell]), end]
        else:
            yield extended(extended([end, start])[::-1])


def crossings(members: list[list[int]]) -> set[int]:
    """Nodes that lie inside several members. One of them must end there for all to be joined."""
    inner, counts = np.unique([node for run in members for node in run[1:-1]], return_counts=True)
    return set(inner[counts > 1].tolist())


class Group(Passing):
    withheld = ("start", "end", "through", "radius")


def _unit_size(unit: Any) -> float:
    if not isinstance(unit, str):
        raise InputError(f'give the name of a unit, such as "m", not {unit!r:.60}')
    return units.unit_size(unit, units.LENGTH)


class MeshKeys(Table):
    all_axes: ClassVar[tuple[str, ...]] = "xyz", "zxy", "yzx", "xy", "xz", "yz"
    file: Path
    length: Annotated[float, BeforeValidator(_unit_size)]
    axes: Annotated[str, Field(strict=True)] = "xyz"
    groups: Annotated[dict[str, Group], Field(min_length=1)]
    ignore: tuple[str, ...] = ()


def _in_model_axes(keys: MeshKeys, mesh: LineMesh) -> Floats:
    """`axes` lists the file's own that become [x, y, z], or [x, z]."""
    if keys.axes not in keys.all_axes:
        valid = "'xyz', or 'zxy' where y is up, for a model in space; 'xy' or 'xz' for a plane one"
        raise InputError(f"mesh.axes: '{keys.axes}' is not valid; give {valid}")
    points = np.pad(mesh.points, ((0, 0), (0, 3 - mesh.points.shape[1])))
    sizes = np.ptp(points[mesh.lines.ravel()], axis=0)
    for axis, size in zip("xyz", sizes, strict=True):
        if axis not in keys.axes and size > _FLAT * sizes.max():
            raise InputError(
                f"mesh.axes: the lines do not lie in a plane '{keys.axes}', as their {axis} varies"
            )
    return points[:, ["xyz".index(axis) for axis in keys.axes]]


def _cells(keys: MeshKeys, mesh: LineMesh) -> dict[str, list[int]]:
    """The cells of each group that makes members. Raises if a line is dropped or doubled."""
    for key, names in (("groups", keys.groups), ("ignore", keys.ignore)):
        for name in (name for name in names if name not in mesh.of_lines):
            cure = choices(name, mesh.of_lines) if mesh.of_lines else "it has none; name some"
            raise InputError(f"mesh.{key}: {keys.file.name} has no group of lines '{name}'; {cure}")
    owners: dict[frozenset[int], str] = {}
    for name in keys.groups:
        for cell in mesh.of_lines[name]:
            start, end = mesh.points[mesh.lines[cell]].tolist()
            place = f"mesh.groups.{name}: the line from {start} to {end}"
            if start == end:
                raise InputError(f"{place} has no length; remove it")
            nodes = frozenset((*mesh.lines[cell], mesh.middles[cell]))
            if nodes in owners:
                raise InputError(f"{place} is also in '{owners[nodes]}'; keep it once")
            owners[nodes] = name
    every = [frozenset(row) for row in np.column_stack((mesh.lines, mesh.middles)).tolist()]
    known = {every[cell] for name in keys.ignore for cell in mesh.of_lines[name]} | owners.keys()
    left = [cell for cell, nodes in enumerate(every) if nodes not in known]
    if left:
        start = mesh.points[mesh.lines[left[0], 0]].tolist()
        groups = [f"'{name}'" for name, cells in mesh.of_lines.items() if left[0] in cells]
        cure = "list their group in" if groups else "export them in a group, and list that in"
        raise InputError(
            f"mesh: {len(left)} of its lines would be lost, such as that from "
            f"{start} in {' and '.join(groups) or 'no group'}"
            f"; {cure} 'groups' or in 'ignore'"
        )
    return {name: mesh.of_lines[name].tolist() for name in keys.groups}


def _runs(keys: MeshKeys, mesh: LineMesh) -> dict[str, list[list[int]]]:
    cells = _cells(keys, mesh)
    ends = set[int]()

    def of(name: str) -> list[list[int]]:
        return list(runs(mesh, cells[name], ends, keys.groups[name].passed.get("type") != "truss"))

    # The groups listed first run through a crossing, and the later ones end at it.
    by_group: dict[str, list[list[int]]] = {}
    for name in cells:
        earlier = [run for group in by_group.values() for run in group]
        ends = crossings(earlier + of(name))
        by_group[name] = of(name)
        ends = set()
    return by_group


def _numbered(name: str, things: list[Any]) -> Tables:
    if len(things) == 1:
        return {name: things[0]}
    return {f"{name}_{number}": thing for number, thing in enumerate(things, 1)}


class _Groups:
    """Replaces a group's name by its points or its members."""

    def __init__(self, mesh: LineMesh, points: Floats, members: dict[str, list[str]]) -> None:
        self._mesh, self._points, self._members = mesh, points, members

    def placed(self, place: str, item: Any) -> list[Any]:
        if not isinstance(item, dict):
            return [item]
        name = item.get("at")
        if isinstance(name, str):
            known = self._mesh.of_points
            if name not in known:
                cure = choices(name, known) if known else "it has none; name some"
                raise InputError(f"{place}: the mesh has no group of points '{name}'; {cure}")
            points = self._points[known[name]]
            # Where two instances meet, each has a node, and the two differ by round-off.
            reach = _FLAT * np.ptp(self._points[self._mesh.lines.ravel()], axis=0).max()
            return [
                item | {"at": point.tolist()}
                for index, point in enumerate(points)
                if (np.abs(points[:index] - point).max(axis=1) > reach).all()
            ]
        name = item.get("member")
        members = self.named("", name)
        if len(members) == 1:
            return [item]
        if "x" in item:
            raise InputError(
                f"{place}: group '{name}' makes {len(members)} members, so 'x' is unclear; "
                f"name one of '{members[0]}' to '{members[-1]}'"
            )
        return [item | {"member": member} for member in members]

    def named(self, _: str, name: Any) -> list[Any]:
        if not isinstance(name, str):
            return [name]
        group, dot, part = (name, "", "") if name in self._members else name.rpartition(".")
        return [f"{member}{dot}{part}" for member in self._members.get(group, ())] or [name]


def with_mesh(tables: Tables) -> Tables:
    """The tables with the mesh written out as members, so that they no longer need its file."""
    if "mesh" not in tables:
        return tables
    keys = read_as(MeshKeys, tables["mesh"], "mesh")
    unit = read_as(UnitNames, tables.get("units", {}), "units").system.size(units.LENGTH)
    try:
        mesh = read_mesh(keys.file)
    except InputError as error:
        raise InputError(f"mesh.file: {keys.file}: {error}") from None
    if mesh.points.shape[1] == 2 and "axes" not in keys.model_fields_set:
        raise InputError('mesh: its points have two coordinates; add axes = "xy" or "xyz"')
    points = _in_model_axes(keys, mesh) * (keys.length / unit)
    members = Tables()
    names = {}
    for group, group_runs in _runs(keys, mesh).items():
        made = []
        for run in group_runs:
            start, *inner, end = points[run]
            made.append({"start": start.tolist(), "end": end.tolist()} | keys.groups[group].passed)
            if len(inner) == 1 and not is_straight(points[run]):
                made[-1]["through"] = inner[0].tolist()
        numbered = _numbered(group, made)
        for name in members.keys() & numbered:
            raise InputError(f"mesh.groups: two groups make a member '{name}'; rename one")
        members = members | numbered
        names[group] = list(numbered)
    groups = _Groups(mesh, points, names)
    supports = Tables()
    for name, support in table_of(tables, "supports").items():
        numbered = _numbered(name, groups.placed(f"supports.{name}", support))
        for twice in supports.keys() & numbered:
            raise InputError(f"supports: two would have the name '{twice}'; rename one")
        supports |= numbered
        if len(numbered) > 1 and names.setdefault(name, list(numbered)) != list(numbered):
            raise InputError(f"supports.{name}: a group of lines has this name; rename one")
    whole = {key: value for key, value in tables.items() if key != "mesh"}
    whole |= {"members": laid_over(members, tables, "members"), "supports": supports}
    return with_each(with_each(whole, ("build", "remove"), groups.named), ("loads",), groups.placed)
