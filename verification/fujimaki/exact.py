"""Newmark's partial-interaction equations with a creeping slab, solved in closed form.

With slab tension N, slip s, sagging moment M and free shortening ε, in the Laplace domain:

    N′ = C s        s′ = a N + b M − ε        curvature = M / ΣEI + b N

N is zero at a free end. Where a slipping zone meets a rigid one the slip is zero and N jumps,
because the first rigid connector takes a concentrated force.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import InputError
from .girder import Girder
from .laplace import Complexes, History, Reals, checked, creep
from .pieces import Pieces, decay_per_span

# As λℓ falls the exponentials become nearly polynomials, and rounding grows as (λℓ)⁻⁴.
_LEAST_DECAY = 0.2


@dataclass(frozen=True)
class ExactHistory(History):
    """A history with the slip: the slab's displacement to the right less the steel's, in mm."""

    slip: Reals


def exact_history(girder: Girder, positions: ArrayLike, times: ArrayLike) -> ExactHistory:
    """The girder's state at `positions` (mm) and `times` (days; 0 and `math.inf` allowed)."""
    places = checked("positions", positions, girder.spans * girder.span)
    days = checked("times", times, math.inf)
    decay = abs(decay_per_span(girder, girder.compliance(girder.slab_modulus).a))
    if decay < _LEAST_DECAY:
        least = girder.connector_stiffness * (_LEAST_DECAY / decay) ** 2
        raise InputError(
            f"connector_stiffness is {girder.connector_stiffness:g} N/mm per mm, too low to solve "
            f"accurately; give more than {least:.3g}, or take the slab as unconnected"
        )
    rows = creep(girder, partial(_elastic, girder, Pieces(girder), places / girder.span), days)
    deflection, force, slip, moments = np.split(rows, places.size * np.arange(1, 4), axis=1)
    return ExactHistory(days, places, deflection, force, moments, slip)


def _elastic(
    girder: Girder, pieces: Pieces, places: Reals, modulus: complex, shortening: complex
) -> Complexes:
    """Deflections, slab forces, slips and support moments, end to end in one array."""
    a, b, bending = girder.compliance(modulus)
    decay = decay_per_span(girder, a)
    slipping = np.flatnonzero(pieces.slips)
    supports = list(range(1, girder.spans))

    # Case 0 is the load and the shortening. Then come a unit moment at each inner support, and
    # each exponential of each slipping piece; their amplitudes are solved for.
    moments = np.zeros((girder.spans + 2 * slipping.size, pieces.count, 5), dtype=complex)
    moments[0] = girder.dead_load * girder.span**2 * pieces.simple_moment()
    moments[supports] = pieces.support_shapes()
    forces = np.asarray(-b / a * moments, dtype=complex)
    forces[0, :, 0] += shortening / a
    forces[0, slipping, 0] += 2 * forces[0, slipping, 2] / decay**2
    for order, piece in enumerate(slipping):
        case = girder.spans + 2 * order
        forces[case, piece, 3] = forces[case + 1, piece, 4] = 1
    curvatures = np.asarray((bending * moments + b * forces) * girder.span**2, dtype=complex)

    conditions = [pieces.deflection(curvatures, decay, support) for support in supports]
    conditions += _interface_conditions(pieces, forces, decay)
    amounts = np.ones(len(moments), dtype=complex)
    if conditions:
        matrix = np.array(conditions)
        matrix /= abs(matrix[:, 1:]).max(axis=1, keepdims=True)
        amounts[1:] = np.linalg.solve(matrix[:, 1:], -matrix[:, 0])

    located = [(x, pieces.containing(x)) for x in places]
    per_slope = pieces.slips / (girder.connector_stiffness * girder.span)
    cases = [pieces.deflection(curvatures, decay, x) for x in places]
    cases += [pieces.value(forces, decay, x, piece) for x, piece in located]
    cases += [pieces.slope(forces, decay, x, piece) * per_slope[piece] for x, piece in located]
    return np.concatenate([np.array(cases) @ amounts, [0], amounts[supports], [0]])


def _interface_conditions(pieces: Pieces, forces: Complexes, decay: complex) -> list[Complexes]:
    """Two quantities for each slipping piece that must vanish, in each case."""
    conditions = []
    for piece in map(int, np.flatnonzero(pieces.slips)):
        start, end = pieces.starts[piece], pieces.ends[piece]
        if piece == 0:
            conditions.append(pieces.value(forces, decay, start, piece))
        elif not pieces.slips[piece - 1]:
            conditions.append(pieces.slope(forces, decay, start, piece))
        if piece == pieces.count - 1:
            conditions.append(pieces.value(forces, decay, end, piece))
        elif not pieces.slips[piece + 1]:
            conditions.append(pieces.slope(forces, decay, end, piece))
        else:
            conditions += [
                measure(forces, decay, end, piece) - measure(forces, decay, end, piece + 1)
                for measure in (pieces.value, pieces.slope)
            ]
    return conditions
