"""The kernels that find extreme-fibre strains, and the limit-state ratios that follow from them.

The rows of one law lie in a run. Only the run's extremes are kept, and the ratios follow from them.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, inlined, kernel, shared
from ..materials.concrete import residual_shortening
from ..materials.fibre_loop import FREE_AXIAL, FREE_CURVATURE, FREE_LATERAL, SECTION, SHARE
from .limit_states import CRUSHING, PARTING, RUPTURE, SOFTENING, STEP_RATIO, STRAIN, TENDON_YIELDING

STRAIN_GROWTH = 0.06  # what a step may add to a strain, beyond a law's `STEP`
# Columns of the table: the patch, the one at its element's other end, and the row of properties.
NEAR, FAR, ROW = range(3)
# Columns of the properties. Opening has a limit state for the bottom and one for the top. Rupture
# and yield are in tension and then in compression. The shape of unloading follows the peak strain.
OPENING_STATES, YIELD_STATE, PER_RUPTURE, PER_YIELD = 0, 2, 3, 5
PER_CRUSHING, PER_SOFTENING, PER_PARTING, CRACKING, STEP, BEYOND, PEAK_STRAIN, SHAPE = range(7, 15)
PROPERTIES = SHAPE + 3

Extreme = tuple[float, int]  # a value and its place


@inlined
def _higher(extreme: Extreme, value: float, place: int) -> Extreme:
    return (value, place) if value > extreme[0] else extreme


@shared
def _raise_ratio(ratios: Floats, places: Ints, index: int, scale: float, extreme: Extreme) -> None:
    if scale * extreme[0] > ratios[index]:
        ratios[index], places[index] = scale * extreme[0], extreme[1]


@shared
def _opening(law: Floats, strain: float, least: float) -> float:
    """Return the strain beyond the permanent shortening that compression has left behind."""
    peak = law[PEAK_STRAIN]
    if not (peak > 0.0 and least < 0.0):
        return strain
    left = residual_shortening(-least / peak, law[SHAPE], law[SHAPE + 1], law[SHAPE + 2])
    return float(strain + peak * left)


@kernel
def read_extreme_fibres(
    count: tuple[int, ...],
    runs: Ints,
    table: Ints,
    properties: Floats,
    rupture_shares: Floats,
    spread_shares: Floats,
    corners: Floats,
    creep: Floats,
    sections: tuple[Ints, Floats, Floats],
    readings: Floats,
    ratios: Floats,
    places: Ints,
) -> None:
    """Fill the trial `readings`, the greatest ratio of each limit state, and the place of each.

    `count` has the length of the number of corners. `ExtremeFibres` describes the other arrays.
    """
    patches, settings, strains = sections
    faces = len(count)
    for index in range(len(ratios)):
        ratios[index] = 0.0
    for run in range(len(runs) - 1):
        law = properties[table[runs[run], ROW]]
        cracking, beyond, step = law[CRACKING], law[BEYOND], law[STEP]
        stretched = shortened = counted_stretch = counted_shortening = step_ratio = 0.0, 0
        crushed = 0.0, 0
        bottom = top = -math.inf if cracking < math.inf else math.inf, 0
        for row in range(np.uint64(runs[run]), np.uint64(runs[run + 1])):
            one = np.uint64(table[row, NEAR])
            other = np.uint64(table[row, FAR])
            acts = settings[one, SHARE] != 0.0 or settings[other, SHARE] != 0.0
            here, there = np.uint64(patches[one, SECTION]), np.uint64(patches[other, SECTION])
            spread = spread_shares[row]
            counted = spread * rupture_shares[row]
            near_axial = strains[here, 0] - settings[one, FREE_AXIAL]
            near_curvature = strains[here, 1] - settings[one, FREE_CURVATURE]
            far_axial = strains[there, 0] - settings[other, FREE_AXIAL]
            far_curvature = strains[there, 1] - settings[other, FREE_CURVATURE]
            near_lateral = far_lateral = 0.0
            if strains.shape[1] > 2:
                near_lateral = strains[here, 2] - settings[one, FREE_LATERAL]
                far_lateral = strains[there, 2] - settings[other, FREE_LATERAL]
            for face in range(faces):
                height, aside = corners[row, face, 0], corners[row, face, 1]
                near = near_axial - height * near_curvature - aside * near_lateral
                far = far_axial - height * far_curvature - aside * far_lateral
                if len(creep):
                    near = creep[0, row, NEAR, face] * near - creep[1, row, NEAR, face]
                    far = creep[0, row, FAR, face] * far - creep[1, row, FAR, face]
                strain = near + beyond * (near - far) if acts else 0.0
                place = faces * int(row) + face
                committed, least = readings[1, row, face], readings[2, row, face]
                readings[0, row, face] = strain
                if strain > 0.0:
                    stretched = _higher(stretched, strain, place)
                    counted_stretch = _higher(counted_stretch, strain * counted, place)
                else:
                    shortened = _higher(shortened, -strain, place)
                    crushed = _higher(crushed, -strain * spread, place)
                    counted_shortening = _higher(counted_shortening, -strain * counted, place)
                change = abs(strain - committed)
                fitting = step + STRAIN_GROWTH * abs(committed)
                if change > step_ratio[0] * fitting or (change > 0.0 and not step_ratio[0]):
                    step_ratio = _higher(step_ratio, change / fitting, place)
                if not acts:  # a part that was removed keeps its least strain, but cannot crack
                    continue
                # What compression left behind is at most its least strain.
                if corners[row, face, 2]:
                    if strain - least > top[0]:
                        top = _higher(top, _opening(law, strain, least), place)
                elif strain - least > bottom[0]:
                    bottom = _higher(bottom, _opening(law, strain, least), place)
        _raise_ratio(ratios, places, CRUSHING, law[PER_CRUSHING], crushed)
        _raise_ratio(ratios, places, SOFTENING, law[PER_SOFTENING], shortened)
        _raise_ratio(ratios, places, STEP_RATIO, 1.0, step_ratio)
        for side in range(2):
            counting, whole = (
                (counted_shortening, shortened) if side else (counted_stretch, stretched)
            )
            _raise_ratio(ratios, places, RUPTURE, law[PER_RUPTURE + side], counting)
            _raise_ratio(ratios, places, STRAIN, 1.0, counting)
            yielding = counting if law[YIELD_STATE] == TENDON_YIELDING else whole
            _raise_ratio(ratios, places, int(law[YIELD_STATE]), law[PER_YIELD + side], yielding)
            opening, place = top if side else bottom
            if math.isfinite(opening):
                opened = 1.0 + (opening - cracking) / max(cracking, 1e-4), place
                _raise_ratio(ratios, places, int(law[OPENING_STATES + side]), 1.0, opened)
                _raise_ratio(ratios, places, PARTING, law[PER_PARTING], (opening, place))


@kernel
def commit_readings(readings: Floats) -> None:
    """Make the trial strains the committed ones, and keep the least that each has been."""
    for face in range(readings.shape[1]):
        readings[1, face] = readings[0, face]
        readings[2, face] = min(readings[2, face], readings[0, face])
