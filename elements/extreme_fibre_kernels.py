"""The kernels that read the gauges.

Gauges of one law lie in a run. Only the run's extremes are kept, and levels follow from those.
"""

import math

import numpy as np

from ..core.kernel import Floats, Ints, inlined, kernel, shared
from ..materials.concrete import residual_shortening
from ..materials.fibre_loop import FREE_AXIAL, FREE_CURVATURE, FREE_LATERAL, SECTION, SHARE
from .limit_states import CRUSHING, PARTING, RUPTURE, SOFTENING, STEP_RATIO, STRAIN

STRAIN_GROWTH = 0.06  # what a step may add to a strain, beyond a law's own `STEP`
# Columns of a gauge: its patch, the one at its element's other end, and its row of properties.
NEAR, FAR, ROW = range(3)
# Columns of the properties. The opening levels are of the bottom and the top; rupture and yield are
# in tension and then in compression; and the shape of unloading follows the peak strain.
OPENING_LEVELS, YIELD_LEVEL, PER_RUPTURE, PER_YIELD = 0, 2, 3, 5
PER_CRUSHING, PER_SOFTENING, PER_PARTING, CRACKING, STEP, BEYOND, PEAK_STRAIN = range(7, 14)
PROPERTIES = PEAK_STRAIN + 4

Extreme = tuple[float, int]  # a value and its place


@inlined
def _higher(extreme: Extreme, value: float, place: int) -> Extreme:
    return (value, place) if value > extreme[0] else extreme


@shared
def _raise_level(ratios: Floats, places: Ints, level: int, scale: float, extreme: Extreme) -> None:
    if scale * extreme[0] > ratios[level]:
        ratios[level], places[level] = scale * extreme[0], extreme[1]


@shared
def _opening(own: Floats, strain: float, least: float) -> float:
    """The strain beyond what compression has left behind."""
    peak, shape = own[PEAK_STRAIN], PEAK_STRAIN + 1
    if not (peak > 0.0 and least < 0.0):
        return strain
    left = residual_shortening(-least / peak, own[shape], own[shape + 1], own[shape + 2])
    return float(strain + peak * left)


@kernel
def read_extreme_fibres(
    count: tuple[int, ...],
    runs: Ints,
    extreme_fibres: Ints,
    properties: Floats,
    rupture_shares: Floats,
    corners: Floats,
    creep: Floats,
    sections: tuple[Ints, Floats, Floats],
    readings: Floats,
    ratios: Floats,
    places: Ints,
) -> None:
    (patches, settings, strains), faces = sections, len(count)
    for level in range(len(ratios)):
        ratios[level] = 0.0
    for run in range(len(runs) - 1):
        own = properties[extreme_fibres[runs[run], ROW]]
        cracking, beyond, step = own[CRACKING], own[BEYOND], own[STEP]
        stretched = shortened = torn = squashed = step_ratio = 0.0, 0
        bottom = top = -math.inf if cracking else math.inf, 0
        for gauge in range(np.uint64(runs[run]), np.uint64(runs[run + 1])):
            one, other = (
                np.uint64(extreme_fibres[gauge, NEAR]),
                np.uint64(extreme_fibres[gauge, FAR]),
            )
            acts = settings[one, SHARE] != 0.0 or settings[other, SHARE] != 0.0
            here, there = np.uint64(patches[one, SECTION]), np.uint64(patches[other, SECTION])
            counted = rupture_shares[gauge]
            near_axial = strains[here, 0] - settings[one, FREE_AXIAL]
            near_bend = strains[here, 1] - settings[one, FREE_CURVATURE]
            far_axial = strains[there, 0] - settings[other, FREE_AXIAL]
            far_bend = strains[there, 1] - settings[other, FREE_CURVATURE]
            near_sway = far_sway = 0.0
            if strains.shape[1] > 2:
                near_sway = strains[here, 2] - settings[one, FREE_LATERAL]
                far_sway = strains[there, 2] - settings[other, FREE_LATERAL]
            for face in range(faces):
                height, aside = corners[gauge, face, 0], corners[gauge, face, 1]
                near = near_axial - height * near_bend - aside * near_sway
                far = far_axial - height * far_bend - aside * far_sway
                if len(creep):
                    near = creep[0, gauge, NEAR, face] * near - creep[1, gauge, NEAR, face]
                    far = creep[0, gauge, FAR, face] * far - creep[1, gauge, FAR, face]
                strain, place = (
                    near + beyond * (near - far) if acts else 0.0,
                    faces * int(gauge) + face,
                )
                settled, least = readings[1, gauge, face], readings[2, gauge, face]
                readings[0, gauge, face] = strain
                if strain > 0.0:
                    stretched = _higher(stretched, strain, place)
                    torn = _higher(torn, strain * counted, place)
                else:
                    shortened = _higher(shortened, -strain, place)
                    squashed = _higher(squashed, -strain * counted, place)
                change, fitting = abs(strain - settled), step + STRAIN_GROWTH * abs(settled)
                if change > step_ratio[0] * fitting or (change > 0.0 and not step_ratio[0]):
                    step_ratio = _higher(step_ratio, change / fitting, place)
                # What compression left behind is at most its least strain.
                if corners[gauge, face, 2]:
                    if strain - least > top[0]:
                        top = _higher(top, _opening(own, strain, least), place)
                elif strain - least > bottom[0]:
                    bottom = _higher(bottom, _opening(own, strain, least), place)
        _raise_level(ratios, places, CRUSHING, own[PER_CRUSHING], shortened)
        _raise_level(ratios, places, SOFTENING, own[PER_SOFTENING], shortened)
        _raise_level(ratios, places, STEP_RATIO, 1.0, step_ratio)
        for side in range(2):
            counting, whole = (squashed, shortened) if side else (torn, stretched)
            _raise_level(ratios, places, RUPTURE, own[PER_RUPTURE + side], counting)
            _raise_level(ratios, places, STRAIN, 1.0, counting)
            _raise_level(ratios, places, int(own[YIELD_LEVEL]), own[PER_YIELD + side], whole)
            opening, place = top if side else bottom
            if math.isfinite(opening):
                opened = 1.0 + (opening - cracking) / max(cracking, 1e-4), place
                _raise_level(ratios, places, int(own[OPENING_LEVELS + side]), 1.0, opened)
                _raise_level(ratios, places, PARTING, own[PER_PARTING], (opening, place))


@kernel
def commit_readings(readings: Floats) -> None:
    for face in range(readings.shape[1]):
        readings[1, face] = readings[0, face]
        readings[2, face] = min(readings[2, face], readings[0, face])
