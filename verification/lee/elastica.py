"""The frame as an extensible elastica, solved by shooting, with no elements. In cm and kN."""

import math
from functools import cache

import numpy as np
from scipy.integrate import odeint
from scipy.interpolate import CubicSpline
from scipy.optimize import fsolve

from ...core.kernel import Floats

_SIDE, _LOADED_AT, _EA, _EI = 120.0, 24.0, 720.0 * 6, 720.0 * 2
_LAST_SWAY = 92.0  # until here the sway only grows, and so can stand for the way along the path


def _slopes(state: Floats, _: float, fx: float, fz: float) -> list[float]:
    """Of x, z, the angle and the moment."""
    cos, sin = math.cos(state[2]), math.sin(state[2])
    stretch = 1 + (fx * cos + fz * sin) / _EA
    return [stretch * cos, stretch * sin, state[3] / _EI, stretch * (fx * sin - fz * cos)]


def _shoot(start: Floats) -> tuple[Floats, Floats]:
    """The states under the load and at the wall, from the foot's values and the load."""
    turn, fx, fz, load = start

    def along(state: Floats, length: float, vertical: float) -> Floats:
        return np.asarray(odeint(_slopes, state, (0, length), (fx, vertical), rtol=1e-10)[-1])

    corner = along(np.array([0, 0, math.pi / 2 + turn, 0]), _SIDE, fz)
    loaded = along(corner - (0, 0, math.pi / 2, 0), _LOADED_AT, fz)
    return loaded, along(loaded, _SIDE - _LOADED_AT, fz + load)


def _residuals(start: Floats, sway: float) -> list[float]:
    loaded, wall = _shoot(start)
    return [wall[0] - _SIDE, wall[1] - _SIDE, wall[3], loaded[0] - _LOADED_AT - sway]


@cache
def exact_path() -> tuple[Floats, Floats]:
    """The downward deflections of the loaded point, and the loads."""
    # At first the sway is of the second order, and at last it has all but stopped.
    roots = math.sqrt(_LAST_SWAY) * np.sin(np.linspace(0, math.pi / 2, 81)[1:])
    solutions, points = [np.array([0.0, -0.01, -0.1, 0.1])], []
    for root in roots:
        guess = 2 * solutions[-1] - solutions[-2] if len(solutions) > 2 else solutions[-1]
        solutions.append(fsolve(_residuals, guess, (root**2,), xtol=1e-7, epsfcn=1e-10))
        points.append((_SIDE - _shoot(solutions[-1])[0][1], solutions[-1][3]))
    deflections, loads = CubicSpline(roots, points)(np.linspace(roots[0], roots[-1], 4000)).T
    return deflections, loads


def limit_points(deflections: Floats, loads: Floats) -> dict[str, float]:
    """Where a path turns: twice in load, and twice in deflection."""
    onwards, rising = np.diff(deflections) > 0, np.diff(loads) > 0
    back = int(onwards.argmin())
    return {
        "Peak load, kN": float(loads[rising.argmin()]),
        "Deflection where it snaps back, cm": float(deflections[back]),
        "Deflection where it advances again, cm": float(deflections[back:].min()),
        "Least load, kN": float(loads.min()),
    }
