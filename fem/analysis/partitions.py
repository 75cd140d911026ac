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
    straining: list[Call]
    sweeps: list[Callable[..., object]]  # each takes its task
    resisting: list[Call]

    def responding(self, task: int) -> list[Call]:
        return [*self.straining, *self.determining_state(task), *self.resisting]

    def determining_state(self, task: int) -> list[Call]:
        return [partial(sweep, task) for sweep in self.sweeps]


def make_partitions(
    mesh: Mesh, sections: FibreSections, straining: Sequence[Call], resisting: Sequence[Call]
) -> list[Partition]:
    """Of the beams' calls. The first team also sweeps the sections of tendons and springs."""
    counts, elements = sections.patches[:, FIBRE_COUNT], len(mesh.frame.ends)
    size = min(int(counts.sum()) // _LEAST_FIBRES, elements)
    if size < 2 or (size := min(size, threads.thread_count())) < 2:
        return [Partition([*straining], [*sections.sweeps], [*resisting])]
    if not threads.can_be_divided([*straining, *resisting]):
        return [Partition([*straining], [*sections.sweeps], [*resisting])]
    element = mesh.elements_of_rows()[sections.patches[:, SECTION]]
    work = np.bincount(element, counts, elements).cumsum()
    bounds = np.r_[0, np.searchsorted(work, work[-1] * np.arange(1, size) / size) + 1, elements]
    return [
        Partition(
            [threads.only(call, own) for call in straining],
            sections.state_determinations((own.start <= element) & (element < own.stop)),
            [threads.only(call, own) for call in resisting],
        )
        for own in (range(*pair) for pair in pairwise(np.unique(bounds).tolist()))
    ]


def in_partitions(calls: list[list[Call]]) -> list[Call]:
    return calls[0] if len(calls) == 1 else [threads.together(calls)]
