"""Sharing a large structure's beams and their fibres among threads."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core import threads
from ...core.kernel import Call
from ...elements.sections import FibreSections
from ...materials.fibre_loop import FIBRE_COUNT, SECTION
from ..mesh.mesh import Mesh

_LEAST_FIBRES = 50_000  # for each thread; fewer do not repay waking it


class Partition(NamedTuple):
    """The calls of one thread: those of a run of beams, and of their fibres."""

    straining: list[Call]
    determining_state: Callable[[int], list[Call]]  # for a task: a trial, or the commit
    resisting: list[Call]

    def responding(self, task: int) -> list[Call]:
        """Return the calls that take its beams from displacements to forces."""
        return [*self.straining, *self.determining_state(task), *self.resisting]


def make_partitions(
    mesh: Mesh, sections: FibreSections, straining: Sequence[Call], resisting: Sequence[Call]
) -> list[Partition]:
    """Divide the beams' calls. The first partition also has the tendons' and springs' fibres."""
    counts, elements = sections.patches[:, FIBRE_COUNT], len(mesh.frame.ends)
    size = min(int(counts.sum()) // _LEAST_FIBRES, elements)
    if size > 1:
        size = min(size, threads.thread_count())
    if size < 2 or not threads.can_be_divided([*straining, *resisting]):
        return [Partition([*straining], sections.state_determinations, [*resisting])]
    element = mesh.elements_of_rows()[sections.patches[:, SECTION]]
    work = np.bincount(element, counts, elements).cumsum()
    bounds = np.r_[0, np.searchsorted(work, work[-1] * np.arange(1, size) / size) + 1, elements]
    return [
        Partition(
            [threads.only(call, rows) for call in straining],
            partial(
                sections.state_determinations,
                chosen=(rows.start <= element) & (element < rows.stop),
            ),
            [threads.only(call, rows) for call in resisting],
        )
        for rows in (range(*pair) for pair in pairwise(np.unique(bounds).tolist()))
    ]


def in_partitions(calls: list[list[Call]]) -> list[Call]:
    """Return the calls that run each partition's calls, side by side if there are several."""
    return calls[0] if len(calls) == 1 else [threads.together(calls)]
