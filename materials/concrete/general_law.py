"""The law of concrete whose envelope is a curve and then a line, on either side.

It is compiled with and without the curves that need a power, because a call to `pow` keeps the
fibre loop from being vectorised.
"""

from ...core.kernel import Floats, inlined, kernel
from ..creeping import creeping
from ..fibre_loop import FibreArrays, determine_state
from .shape import curve_at, residual_shortening
from .tension import STIFFENING_POWER
from .unloading import STATE_SIZE, Answer, within_envelope


@inlined
def _compression(shortening: float, power: float, parameters: Floats) -> tuple[float, float]:
    peak, per_eps0, stiffness = parameters[0], parameters[1], parameters[6]
    curve_end, fall, floor = parameters[9], parameters[10], parameters[11]
    on_curve = shortening < curve_end
    along = shortening if on_curve else curve_end
    curve, curve_slope = curve_at(along if along > 0.0 else 0.0, stiffness, power)
    line = curve - fall * (shortening - along)
    falling = line > floor
    stress = curve if on_curve else line if falling else floor
    slope = curve_slope if on_curve else -fall if falling else 0.0
    return -peak * stress, peak * per_eps0 * slope


@inlined
def _tension(opening: float, powers: bool, parameters: Floats) -> tuple[float, float]:
    intercept, fall = parameters[3], parameters[4]
    strength, cracking, curve_end = parameters[12], parameters[13], parameters[14]
    line = intercept - fall * opening
    stress, slope = line if line > 0.0 else 0.0, -fall if line > 0.0 else 0.0
    if powers and 0.0 < opening < curve_end:
        along = opening if opening > cracking else cracking
        stress = strength * (cracking / along) ** STIFFENING_POWER
        slope = -STIFFENING_POWER * stress / along
    return stress, slope


@inlined
def _respond(powers: bool, strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    per_eps0, modulus, eps0 = parameters[1], parameters[2], parameters[5]
    stiffness, power, spent = parameters[6], parameters[7] if powers else 0.0, parameters[8]
    opening, shortening = strain - state[0, fibre], -strain * per_eps0
    compressed = opening <= 0.0

    pushed, pushed_slope = _compression(shortening, power, parameters)
    pulled, pulled_slope = _tension(opening, powers, parameters)
    envelope = pushed if compressed else pulled
    envelope_slope = pushed_slope if compressed else pulled_slope

    left = -residual_shortening(shortening, stiffness, power, spent) * eps0
    return within_envelope(strain, (envelope, envelope_slope, left), modulus, state, fibre)


@inlined
def _law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    return _respond(False, strain, parameters, state, fibre)


@inlined
def _power_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    return _respond(True, strain, parameters, state, fibre)


@inlined
def _creeping_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    return creeping(_law, STATE_SIZE, strain, parameters, state, fibre)


@inlined
def _creeping_power_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    return creeping(_power_law, STATE_SIZE, strain, parameters, state, fibre)


@kernel
def general_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_law, arrays, task)


@kernel
def creeping_general_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_creeping_law, arrays, task)


@kernel
def powers_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_power_law, arrays, task)


@kernel
def creeping_powers_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_creeping_power_law, arrays, task)
