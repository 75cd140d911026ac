"""What is read from a mesh file: its points, its lines, and its named groups of either."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ....core.errors import InputError
from ....core.kernel import Floats, Ints

Groups = Iterable[tuple[str, Iterable[Any]]]  # a name may recur, and its labels then add up


class LineMesh(NamedTuple):
    """Points and cells, which are counted from zero."""

    points: Floats
    lines: Ints  # each cell's two ends
    middles: Ints  # its middle node, or −1
    of_lines: dict[str, Ints]  # the cells of each group
    of_points: dict[str, Ints]


def no_members(kind: str) -> InputError:
    """Return the error for cells that are not lines of two or three nodes."""
    return InputError(
        f"it has cells of the kind '{kind}', which are no members; export the lines alone, with "
        "two or three nodes each"
    )


def _gathered(groups: Groups, indices: Mapping[Any, int]) -> dict[str, Ints]:
    gathered: dict[str, dict[int, None]] = {}
    for name, labels in groups:
        gathered.setdefault(name, {}).update(dict.fromkeys(indices[label] for label in labels))
    return {name: np.array(list(entries), int) for name, entries in gathered.items() if entries}


def line_mesh(
    nodes: Mapping[Any, Sequence[float]],
    cells: Mapping[Any, Sequence[Any]],
    of_lines: Groups,
    of_points: Groups,
) -> LineMesh:
    """Make a mesh from labelled nodes and cells. A cell lists its ends, and then its middle."""
    if not cells:
        raise InputError("it has no line cells; mesh the members' axes, and export those")
    node_indices = {label: index for index, label in enumerate(nodes)}
    cell_indices = {label: index for index, label in enumerate(cells)}
    try:
        rows = [[*(node_indices[node] for node in cell), -1][:3] for cell in cells.values()]
        groups = _gathered(of_lines, cell_indices), _gathered(of_points, node_indices)
    except KeyError as error:
        raise InputError(f"node or element {error} is used but not defined; correct it") from None
    points = np.array(list(nodes.values()), float)
    if not (np.abs(points) < 1e30).all():
        raise InputError("a coordinate is not a usable number; export it again")
    table = np.array(rows)
    return LineMesh(points, table[:, :2], table[:, 2], *groups)
