"""The compiled laws of concrete, which differ in their envelopes and unload alike.

Shortenings are multiples of the strain at the peak, and stresses of the peak. `stiffness` is the
initial slope in those terms. A `power` selects the curve of Popovics; with none it is that of
Sargin, which for a stiffness of 2 is the parabola. Unloading follows the secant to the residual
strain that compression left behind.
"""

from ...core.kernel import Floats, inlined
from .envelopes import STIFFENING_POWER


@inlined
def curve_at(shortening: float, stiffness: float, power: float) -> tuple[float, float]:
    """The stress and its slope."""
    if power > 0.0:
        raised = shortening**power
        per_divisor = 1.0 / (power - 1.0 + raised)
        secant = power * per_divisor
        return secant * shortening, secant * (1.0 - power * raised * per_divisor)
    per_divisor = 1.0 / (1.0 + (stiffness - 2.0) * shortening)
    stress = (stiffness - shortening) * shortening * per_divisor
    return stress, (stiffness - 2.0 * shortening - (stiffness - 2.0) * stress) * per_divisor


@inlined
def karsan_and_jirsa(shortening: float) -> float:
    """The residual shortening of "Behavior of concrete under compressive loadings" (1969)."""
    fitted = (0.145 * shortening + 0.13) * shortening
    return fitted if shortening < 2.0 else 0.84 + 0.71 * (shortening - 2.0)


@inlined
def residual_shortening(shortening: float, stiffness: float, power: float, spent: float) -> float:
    """What remains after unloading. It grows no more beyond `spent`, where a falling line ends."""
    shortening = shortening if shortening < spent else spent
    shortening = shortening if shortening > 0.0 else 0.0
    fitted = karsan_and_jirsa(shortening)
    # Unloading is never steeper than first loading.
    stress, _ = curve_at(shortening if shortening < 1.0 else 1.0, stiffness, power)
    steepest = shortening - stress / stiffness
    return fitted if fitted < steepest else steepest


STATE_SIZE = 3  # the residual strain, and the modulus lost to crushing and to cracking
Answer = tuple[float, float, tuple[float, ...]]


@inlined
def within_envelope(
    strain: float, envelope: tuple[float, float, float], modulus: float, state: Floats, fibre: int
) -> Answer:
    """`envelope` has its stress and slope at this strain, and what crushing there leaves behind."""
    most, slope, left = envelope
    residual, crush_loss, crack_loss = state[0, fibre], state[1, fibre], state[2, fibre]
    compressed = strain - residual <= 0.0
    secant = modulus - (crush_loss if compressed else crack_loss)
    line = secant * (strain - residual)
    on_envelope = abs(line) > abs(most) * (1.0 + 1e-12)
    stress = most if on_envelope else line

    crushing, cracking = on_envelope & compressed, on_envelope & (not compressed)
    # Choosing between the new and the old would become a masked store, which AVX2 does slowly.
    left = left if crushing else 0.0
    residual = left if left < residual else residual
    loss = modulus - stress / (strain - residual)
    new_state = residual, loss if crushing else crush_loss, loss if cracking else crack_loss
    return stress, slope if on_envelope else secant, new_state


@inlined
def _residual_shortening(shortening: float, rising: float) -> float:
    """`residual_shortening` for the parabola, which needs no division."""
    fitted = karsan_and_jirsa(shortening)
    steepest = shortening - rising * (1.0 - 0.5 * rising)
    return fitted if fitted < steepest else steepest


@inlined
def plain_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    """The fast law of most concrete: a parabola and a plateau, and linear softening in tension."""
    strength, per_eps0, modulus = parameters[0], parameters[1], parameters[2]
    softening_intercept, softening_slope = parameters[3], parameters[4]
    eps0 = parameters[5]
    opening = strain - state[0, fibre]
    compressed = opening <= 0.0

    # Were eps0 read only where the fibre crushes, AVX2 could not vectorise the commit.
    below_peak = -strain if -strain < eps0 else eps0
    rising = below_peak * per_eps0
    parabola = -strength * rising * (2.0 - rising)
    falling = softening_intercept - softening_slope * opening
    softening = falling if falling > 0.0 else 0.0
    envelope = parabola if compressed else softening
    envelope_slope = -softening_slope if falling > 0.0 else 0.0
    envelope_slope = modulus * per_eps0 * (eps0 - below_peak) if compressed else envelope_slope

    left = -_residual_shortening(-strain * per_eps0, rising) * eps0
    return within_envelope(strain, (envelope, envelope_slope, left), modulus, state, fibre)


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
def general_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    """The law whose envelope is a curve and then a line, on either side."""
    return _respond(False, strain, parameters, state, fibre)


@inlined
def power_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    """The same with the curves that need a power, which keeps the loop from being vectorised."""
    return _respond(True, strain, parameters, state, fibre)
