"""The fast law of most concrete: a parabola and a plateau, and linear softening in tension."""

from ...core.kernel import Floats, inlined, kernel
from ..creeping import creeping
from ..fibre_loop import FibreArrays, determine_state
from .shape import karsan_and_jirsa
from .unloading import STATE_SIZE, Answer, within_envelope


@inlined
def _residual_shortening(shortening: float, rising: float) -> float:
    """`shape.residual_shortening` for the parabola, which needs no division."""
    fitted = karsan_and_jirsa(shortening)
    steepest = shortening - rising * (1.0 - 0.5 * rising)
    return fitted if fitted < steepest else steepest


@inlined
def _law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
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


@kernel
def plain_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_law, arrays, task)


@inlined
def _creeping_law(strain: float, parameters: Floats, state: Floats, fibre: int) -> Answer:
    return creeping(_law, STATE_SIZE, strain, parameters, state, fibre)


@kernel
def creeping_plain_kernel(arrays: FibreArrays, task: int) -> None:
    determine_state(_creeping_law, arrays, task)
