"""The printed tables, and both beams by integration along the tendon. Units are tf and m."""

import numpy as np
from scipy.integrate import cumulative_trapezoid, trapezoid

from ...core.kernel import Floats

# The printed moments at midspan in Example 1, with the misprints in the manual corrected.
ROWS = (
    *("anchor vertical", "anchor horizontal", "friction vertical", "friction horizontal"),
    *("bearing vertical", "bearing horizontal", "total"),
)

# Method D, by the tendon's rise h in metres.
BY_RISE = {
    0.0: (0.00, -61.21, 0.00, 0.00, 0.00, 0.00, -61.22),
    0.3: (0.00, -32.58, -0.69, 1.38, -28.60, -0.01, -60.51),
    0.6: (0.00, -4.60, -1.62, 3.19, -56.69, -0.09, -59.81),
    0.9: (0.00, 22.74, -2.75, 5.42, -84.22, -0.31, -59.12),
    1.2: (-0.02, 49.45, -4.08, 8.06, -111.15, -0.72, -58.45),
    1.5: (0.02, 75.56, -5.62, 11.08, -137.43, -1.39, -57.79),
}

# The table for h = 1.0 m.
COMPONENTS = {
    "D": (-0.06, 31.71, -3.15, 6.26, -93.22, -0.42, -58.88),
    "E": (0.03, 31.24, -3.14, 6.22, -92.82, -0.42, -58.89),
}
INTERNAL_TOTALS = {"A": -58.89, "B": -58.90, "C": -58.90}

SPAN, MIDSPAN_ECCENTRICITY = 30.0, 0.65
_JACK, _FRICTION, _WOBBLE = 100.0, 0.3, 0.004
_POINTS = 30_001


def _force(x: Floats, angle: Floats) -> Floats:
    """Equation 12, from a jack at the first x."""
    turn = np.append(0.0, np.abs(np.diff(angle)).cumsum())
    length = cumulative_trapezoid(1 / np.cos(angle), x, initial=0.0)
    return np.asarray(_JACK * np.exp(-_FRICTION * turn - _WOBBLE * length))


def midspan_moments(rise: float) -> list[float]:
    """The rows of Example 1's table, from f ds = −dP and w ds = P dθ on the left half."""
    half = SPAN / 2
    x = np.linspace(0, half, _POINTS)
    below_anchor = rise * (1 - (1 - x / half) ** 2)
    angle = np.arctan(2 * rise * (half - x) / half**2)  # downwards
    force, sine, cosine = _force(x, angle), np.sin(angle), np.cos(angle)
    rows = [
        0.0,  # it goes straight into the support
        -force[-1] * (MIDSPAN_ECCENTRICITY - rise),
        trapezoid(x * sine, force),
        -trapezoid(below_anchor * cosine, force),
        trapezoid(x * force * cosine, angle),
        trapezoid(below_anchor * force * sine, angle),
    ]
    return [*rows, sum(rows)]


def two_span_moments() -> tuple[float, float]:
    """The secondary moment over the middle support, and the whole moment of prestress there."""
    low_point, sag, top_radius = 12.0, 0.6, 20.0
    first_radius = (low_point**2 + sag**2) / (2 * sag)
    both_radii = ((SPAN - low_point) ** 2 + (2 * sag) ** 2) / (4 * sag)
    x = np.linspace(0, SPAN, _POINTS)
    rising = np.minimum((x - low_point) / (both_radii - top_radius), (SPAN - x) / top_radius)
    angle = np.arcsin(np.where(x < low_point, (x - low_point) / first_radius, rising))
    height = cumulative_trapezoid(np.tan(angle), x, initial=0.0)
    primary = _force(x, angle) * np.cos(angle) * height
    secondary = -3 * trapezoid(primary * x, x) / SPAN**2  # no turn over the support
    return secondary, primary[-1] + secondary
