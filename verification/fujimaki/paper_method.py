"""The paper's own method: equations 3 to 30, corrected, for any number of equal spans.

Each span is first simply supported. Its slab force is that of full interaction (4, 5), except in
the slipping zones, where it is that of a sine-shaped moment (12) plus a sinh term that joins the
two (14 to 16). A curvature that is linear between supports then restores continuity (19, 20).
That last part, and the force from the slab's shortening, see no slip.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .girder import Girder
from .laplace import Complexes, History, Reals, checked, creep
from .pieces import Pieces, decay_per_span


def paper_history(girder: Girder, positions: ArrayLike, times: ArrayLike) -> History:
    """The girder's state at `positions` (mm) and `times` (days; 0 and `math.inf` allowed).

    The paper gives the continuity curvature but not its moment or slab force. They are taken
    here from the section with full interaction, whose uniform stiffness that curvature assumes.
    """
    places = checked("positions", positions, girder.spans * girder.span)
    days = checked("times", times, math.inf)
    rows = creep(girder, partial(_elastic, girder, Pieces(girder), places / girder.span), days)
    deflection, force, moments = np.split(rows, places.size * np.arange(1, 3), axis=1)
    return History(days, places, deflection, force, moments)


def _elastic(
    girder: Girder, pieces: Pieces, places: Reals, modulus: complex, shortening: complex
) -> Complexes:
    """Deflections, slab forces and support moments, end to end in one array."""
    a, b, bending = girder.compliance(modulus)
    decay = decay_per_span(girder, a)
    softened = a + (math.pi / girder.span) ** 2 / girder.connector_stiffness
    supports = list(range(1, girder.spans))

    # Case 0 is the simply supported spans; the others are a unit moment at each inner support.
    moments = np.zeros((girder.spans, pieces.count, 5), dtype=complex)
    moments[0] = girder.dead_load * girder.span**2 * pieces.simple_moment()
    moments[supports] = pieces.support_shapes()
    forces = np.asarray(-b / a * moments, dtype=complex)
    forces[0, pieces.slips] *= a / softened
    forces[0, :, 0] += shortening / a
    midspan_moment = girder.dead_load * girder.span**2 / 8
    forces[0] += b * midspan_moment * (1 / softened - 1 / a) * _joining_terms(pieces, decay)
    curvatures = np.asarray((bending * moments + b * forces) * girder.span**2, dtype=complex)

    amounts = np.ones(girder.spans, dtype=complex)
    if supports:
        gaps = np.array([pieces.deflection(curvatures, decay, support) for support in supports])
        amounts[1:] = np.linalg.solve(gaps[:, 1:], -gaps[:, 0])

    cases = [pieces.deflection(curvatures, decay, x) for x in places]
    cases += [pieces.value(forces, decay, x, pieces.containing(x)) for x in places]
    return np.concatenate([np.array(cases) @ amounts, [0], amounts[supports], [0]])


def _joining_terms(pieces: Pieces, decay: complex) -> Complexes:
    """In each slipping zone, the sinh that is 0 at the support and sin kπ at contraflexure.

    Equation 23 carries the end span's sinh into the next span, where it grows as exp(λℓ) and
    joins nothing. Here every zone has its own.
    """
    field = np.zeros((pieces.count, 5), dtype=complex)
    for piece in np.flatnonzero(pieces.slips):
        at_start, at_end = np.sin(np.pi * (np.array([pieces.starts, pieces.ends])[:, piece] % 1))
        across = np.exp(-decay * pieces.lengths[piece])
        field[piece, 3] = (at_start - across * at_end) / (1 - across**2)
        field[piece, 4] = (at_end - across * at_start) / (1 - across**2)
    return field


@dataclass(frozen=True)
class Limits:
    """Slab forces in N, tension positive and without the prestress; sagging curvatures in 1/mm."""

    initial_force: float
    final_force: float
    initial_curvature: float
    final_curvature: float


def section_limits(girder: Girder, moment: float) -> Limits:
    """The limits under a sustained sagging `moment`, in N mm. `slip_zone` is not consulted.

    With E the slab's modulus (E₁, then E₁ρ/(ρ + 1)), n = E_g/E and ε its free shortening:

        N / (E A_c) = ε / D − m₂ / [m₁ (1 + r_b/n) (D + r_a Z/n)]                   (27, 28)
        D = 1 + r_a/n + r_a / [m₁ (n + r_b)]
        e φ = ε / [1 + m₁ (1 + r_b/n)(1 + n/r_a)]
              + m₂ (1 + n/r_a + Z) / [1 + m₁ (1 + r_b/n)(1 + n/r_a + Z)]            (29, 30)

    t = 0 is the day of connection, when ε is 0. The printed 27 and 29 have a term in ε₀, which is
    the solution continued back to the day of prestressing; it vanishes when τ₁ = 0.

    Equations 27 to 30 assume that the moment at the section does not change, that the load's
    share of the slab force varies as sin(πx/ℓ), and that the shortening's share does not vary
    at all. So they are exact

    - with a rigid interface, at every section of a statically determinate girder, under any load
      and shortening; and at every section of a continuous one when there is no shortening;
    - with any C, on a simple span under a half-sine load, when there is no shortening;
    - as C → 0, under any load, when there is no shortening.
    """
    initial = _state(girder, moment, girder.slab_modulus, 0.0)
    final = _state(girder, moment, girder.final_modulus, girder.free_shortening)
    return Limits(initial[0], final[0], initial[1], final[1])


def _state(girder: Girder, moment: float, modulus: float, shortening: float) -> tuple[float, float]:
    lever = girder.centroid_distance
    steel_stiffness = girder.steel_modulus * girder.steel_area
    n = girder.steel_modulus / modulus
    r_a = girder.slab_area / girder.steel_area
    r_b = girder.slab_inertia / girder.steel_inertia
    m1 = girder.steel_inertia / (lever**2 * girder.steel_area)
    m2 = moment / (lever * steel_stiffness)
    z = steel_stiffness / girder.connector_stiffness * (math.pi / girder.span) ** 2

    restraint = 1 + r_a / n + r_a / (m1 * (n + r_b))
    bending, axial = m1 * (1 + r_b / n), 1 + n / r_a
    strain = shortening / restraint - m2 / (bending * (restraint + r_a * z / n))
    turn = shortening / (1 + bending * axial) + m2 * (axial + z) / (1 + bending * (axial + z))
    return strain * modulus * girder.slab_area, turn / lever
