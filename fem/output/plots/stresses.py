"""Stress at many points of a member's sections at once, in the model's units."""

import numpy as np

from ....core import units
from ....core.kernel import Floats, Ints
from ...mesh.fibres import Fibres
from ...results.cut import Cut
from ...results.fibre_values import FibreValues
from ...results.solution import Solution
from .instant import cut_along


class Stresses:
    """The stress at many points of a cut, which must hold every step."""

    def __init__(self, solution: Solution, cut: Cut) -> None:
        self._system, self._cut, self._values = solution.spec.units.system, cut, FibreValues(cut)

    @classmethod
    def along(cls, solution: Solution, member: str, grid: Floats) -> "Stresses":
        """Return the stresses at points of a member that are listed by element."""
        return cls(solution, cut_along(solution, member, grid, solution.steps_of(None)))

    def at(self, part: int, material: str, y: Floats, z: Floats, steps: Ints) -> Floats:
        """Return the stress by step, section and point. `y` and `z` have a row for each section."""
        cut, unit = self._cut, self._system.size(units.LENGTH)
        heights = z * unit - np.reshape(cut.levels.centroid, (-1, 1))
        asides = y * unit - np.reshape(cut.levels.middle, (-1, 1)) if cut.spec.is_spatial else None
        fibres = Fibres(part, material, heights, np.ones(z.shape[1]), None, None, asides)
        return np.asarray(self._values.response(fibres)[0][steps] / self._system.size(units.STRESS))
