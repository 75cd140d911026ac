"""The loop that takes any law over a batch of fibres.

A law is `law(strain, parameters, state, fibre) -> (stress, tangent, new_state)`. It reads its
committed state from `state[:, fibre]`, which starts at zero, and writes nothing. It loads all its
values first and chooses with conditional expressions, so that the loop vectorises.

A patch is the fibres of one material in one section. Its strain at height z is
`axial − z · curvature`, less the patch's stress-free strain. In space a lateral curvature
adds the same term in y.
"""

from collections.abc import Callable

import numpy as np

from ..core.kernel import Floats, Ints, inlined
from ..core.stack import SCRATCH_SIZE, scratch

# Columns of the patch table.
SECTION, FIRST_FIBRE, FIBRE_COUNT, FIRST_STATE, MATERIAL = range(5)
# Columns of a patch's settings: its stress-free strain, and the share of it that acts.
FREE_AXIAL, FREE_CURVATURE, FREE_LATERAL, SHARE = 0, 1, 2, -1
# Columns of a section's response, and those that only a section in space has.
AXIAL_FORCE, MOMENT, AXIAL_STIFFNESS, COUPLING, BENDING_STIFFNESS = range(5)
LATERAL_MOMENT, LATERAL_COUPLING, SKEW_STIFFNESS, LATERAL_STIFFNESS = range(5, 9)
# The same columns, as the forces and the matrix that go with a section's strains.
FORCE_COLUMNS = np.array([AXIAL_FORCE, MOMENT, LATERAL_MOMENT])
STIFFNESS_COLUMNS = np.array(
    [
        [AXIAL_STIFFNESS, COUPLING, LATERAL_COUPLING],
        [COUPLING, BENDING_STIFFNESS, SKEW_STIFFNESS],
        [LATERAL_COUPLING, SKEW_STIFFNESS, LATERAL_STIFFNESS],
    ]
)
# The tasks of the loop: respond, respond with falling branches taken as flat, or keep the state.
TRIAL, TRIAL_WITHOUT_SOFTENING, COMMIT = range(3)

_LANES = 16  # fibres that the compiled loops take at once
VECTOR = np.uint64(_LANES)

# Patches, their settings, fibre heights and areas, parameters, state, section strains, response.
# In space the fibres' y follow, and the longer tuple compiles the loop apart.
FibreArrays = tuple[Ints, Floats, Floats, Floats, Floats, Floats, Floats, *tuple[Floats, ...]]
Law = Callable[[float, Floats, Floats, int], tuple[float, float, tuple[float, ...]]]


def trial(softening: bool) -> int:
    """Return the task of a trial, with or without falling branches."""
    return TRIAL if softening else TRIAL_WITHOUT_SOFTENING


@inlined
def determine_state(law: Law, arrays: FibreArrays, task: int) -> None:
    """Add every patch's forces and stiffness to its section, or commit its fibres' state."""
    patches, settings, fibres, parameters, state, strains, response = arrays[:7]
    spatial, asides = len(arrays) > 7, arrays[-1]
    least_tangent = 0.0 if task == TRIAL_WITHOUT_SOFTENING else -np.inf
    is_small = len(state) * _LANES <= SCRATCH_SIZE  # or else it is committed fibre by fibre
    waiting = scratch(len(state) if is_small else 0, _LANES)
    for patch in range(len(patches)):
        share = settings[patch, SHARE]
        if share == 0.0:
            continue
        section = patches[patch, SECTION]
        axial = strains[section, 0] - settings[patch, FREE_AXIAL]
        curvature = strains[section, 1] - settings[patch, FREE_CURVATURE]
        lateral = strains[section, 2] - settings[patch, FREE_LATERAL] if spatial else 0.0
        constants = parameters[patches[patch, MATERIAL]]
        # Unsigned indices spare the test for negative ones, which would stop vectorisation.
        first_fibre = np.uint64(patches[patch, FIRST_FIBRE])
        first_state = np.uint64(patches[patch, FIRST_STATE])
        count = np.uint64(patches[patch, FIBRE_COUNT])
        if task == COMMIT:
            # Whole vectors go in loops of fixed length, which are twice as fast as any other.
            whole = count - count % VECTOR if is_small else np.uint64(0)
            for first in range(np.uint64(0), whole, VECTOR):
                for lane in range(VECTOR):
                    index = first_fibre + first + lane
                    strain = (
                        axial
                        - fibres[0, index] * curvature
                        - (asides[0, index] * lateral if spatial else 0.0)
                    )
                    new_state = law(strain, constants, state, first_state + first + lane)[2]  # type: ignore[arg-type]
                    for variable in range(len(new_state)):
                        waiting[variable, lane] = new_state[variable]
                for variable in range(len(new_state)):
                    for lane in range(VECTOR):
                        state[variable, first_state + first + lane] = waiting[variable, lane]
            for fibre in range(whole, count):
                index = first_fibre + fibre
                strain = (
                    axial
                    - fibres[0, index] * curvature
                    - (asides[0, index] * lateral if spatial else 0.0)
                )
                new_state = law(strain, constants, state, first_state + fibre)[2]  # type: ignore[arg-type]
                for variable in range(len(new_state)):
                    state[variable, first_state + fibre] = new_state[variable]
            continue
        force = moment = stiffness = coupling = bending = 0.0
        lateral_moment = lateral_coupling = skew = lateral_bending = 0.0
        for fibre in range(count):
            height, area = fibres[0, first_fibre + fibre], fibres[1, first_fibre + fibre]
            aside = asides[0, first_fibre + fibre] if spatial else 0.0
            strain = axial - height * curvature - (aside * lateral if spatial else 0.0)
            stress, tangent, _ = law(strain, constants, state, first_state + fibre)  # type: ignore[arg-type]
            tangent = least_tangent if tangent < least_tangent else tangent
            force += stress * area
            moment -= stress * area * height
            stiffness += tangent * area
            coupling -= tangent * area * height
            bending += tangent * area * height * height
            if spatial:
                lateral_moment -= stress * area * aside
                lateral_coupling -= tangent * area * aside
                skew += tangent * area * height * aside
                lateral_bending += tangent * area * aside * aside
        response[section, AXIAL_FORCE] += share * force
        response[section, MOMENT] += share * moment
        response[section, AXIAL_STIFFNESS] += share * stiffness
        response[section, COUPLING] += share * coupling
        response[section, BENDING_STIFFNESS] += share * bending
        if spatial:
            response[section, LATERAL_MOMENT] += share * lateral_moment
            response[section, LATERAL_COUPLING] += share * lateral_coupling
            response[section, SKEW_STIFFNESS] += share * skew
            response[section, LATERAL_STIFFNESS] += share * lateral_bending
