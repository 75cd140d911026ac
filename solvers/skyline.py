"""A matrix stored and factorised within its skyline, without pivoting.

A tendon that spans many elements makes a few tall columns and leaves the rest short, which a
band would not. Without pivoting, the signs of the pivots count the unstable modes.
"""

import numpy as np

from ..core.kernel import Flags, Floats, Ints, bind, kernel
from .matrix import Matrix
from .ordering import Profile


@kernel
def _factorise(layout: Ints, fixed: Flags, symmetric: bool, values: Floats, factors: Floats) -> int:
    """A = L·D·U by Crout's method. Returns how many pivots are not positive.

    Row 0 of `factors` takes D·U by columns, with 1/D on the diagonal; row 1 takes L by rows.
    """
    unstable = 0
    for column in range(len(layout)):
        top, base = np.uint64(layout[column, 1]), np.uint64(layout[column, 2])
        pivot = values[0, base + np.uint64(column)]
        for row in range(top, np.uint64(column)):
            shared, other = max(top, np.uint64(layout[row, 1])), np.uint64(layout[row, 2])
            upper = values[0, base + row]
            for inner in range(shared, row):
                upper -= factors[1, other + inner] * factors[0, base + inner]
            lower = upper
            if not symmetric:
                lower = values[1, base + row]
                for inner in range(shared, row):
                    lower -= factors[1, base + inner] * factors[0, other + inner]
            lower *= factors[0, other + row]
            factors[0, base + row], factors[1, base + row] = upper, lower
            pivot -= lower * upper
        # A fixed DOF has an infinite pivot, which uncouples it from all the others.
        is_fixed = fixed[layout[column, 0]]
        factors[0, base + np.uint64(column)] = 0.0 if is_fixed else 1.0 / pivot
        unstable += not (is_fixed or pivot > 0.0)
    return unstable


@kernel
def _substitute(
    layout: Ints, factors: Floats, work: Floats, downhill: bool, load: Floats, answer: Floats
) -> float:
    """Solve with the factors, and return the work that the load does through the answer.

    `downhill` takes every pivot as positive, and so makes that work positive.
    """
    done = 0.0
    for column in range(len(layout)):
        base, value = np.uint64(layout[column, 2]), load[layout[column, 0]]
        for row in range(np.uint64(layout[column, 1]), np.uint64(column)):
            value -= factors[1, base + row] * work[row]
        work[column] = value
    for column in range(len(layout) if downhill else 0):
        if factors[0, layout[column, 2] + column] < 0.0:
            work[column] = -work[column]
    for column in range(len(layout) - 1, -1, -1):
        base = np.uint64(layout[column, 2])
        value = work[column] * factors[0, base + np.uint64(column)]
        done += value * load[layout[column, 0]]
        answer[layout[column, 0]] = value
        for row in range(np.uint64(layout[column, 1]), np.uint64(column)):
            work[row] -= factors[0, base + row] * value
    return done


class Skyline(Matrix):
    def __init__(self, profile: Profile, fixed: Flags, symmetric: bool) -> None:
        order, tops = profile
        columns = np.arange(len(order))
        diagonals = np.cumsum(columns - tops + 1) - 1
        self._bases = diagonals - columns
        self._triangle = int(diagonals[-1]) + 1
        stored = self._triangle * (1 if symmetric else 2)
        super().__init__(order, symmetric, stored)
        layout = np.column_stack((order, tops, self._bases))
        triangles = self.values[:stored].reshape(-1, self._triangle)
        factors, vector = np.zeros((2, self._triangle)), np.zeros(len(order))
        self.factorise = bind(_factorise, layout, fixed, symmetric, triangles, factors)
        self.solve, self.solve_downhill = (
            bind(_substitute, layout, factors, vector, downhill, later=(vector, vector))
            for downhill in (False, True)
        )

    def _slots(self, rows: Ints, columns: Ints) -> Ints:
        slots: Ints = self._bases[np.maximum(rows, columns)] + np.minimum(rows, columns)
        return slots if self._symmetric else slots + (rows > columns) * self._triangle
