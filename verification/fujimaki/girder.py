"""The girder that the reference solutions share, in N, mm, MPa and days, and the paper's tables.

Each input is printed, reconstructed (inferred from the paper's results) or assumed.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...core.errors import InputError
from ...core.units import GRAVITY
from ...design.checks import require_choice, require_not_negative, require_positive


class Compliance(NamedTuple):
    """The section's flexibilities at one slab modulus (equations 17 and 18).

    With a sagging moment M and a slab tension N, the curvature is `bending` M + b N. The slip
    grows along the girder at the rate a N + b M, less the slab's free shortening.
    """

    a: complex
    b: complex
    bending: complex


@dataclass(frozen=True, kw_only=True)
class Girder:
    """A steel girder and a three-element slab over equal spans, connected and loaded at t = 0.

    The slab is a spring E₁ in series with a spring E₂ and a dashpot η in parallel. Prestressed
    alone, it shortens by ε₀ [β + (1 − β) exp(−κ age)]. Only the part of this that comes after
    connection acts on the girder, and the tendons' own stiffness is left out.

    Attributes:
        connector_stiffness: C, in N/mm per mm of girder; `math.inf` for a rigid interface.
        slip_zone: Where C applies. "hogging" is where the dead load would give a hogging moment
            with full interaction; the interface is rigid elsewhere.
        dead_load: In N/mm, downwards, on every span.
        prestrain: ε₀, the slab's elastic shortening when it is prestressed.
        prestrain_growth: β, its final shortening over ε₀.
        prestrain_rate: κ, per day.
        connection_age: τ₁, the days from prestressing to connection.
    """

    spans: int
    span: float
    slab_area: float
    slab_inertia: float
    steel_area: float
    steel_inertia: float
    centroid_distance: float
    steel_modulus: float
    slab_modulus: float
    kelvin_modulus: float
    viscosity: float
    connector_stiffness: float
    dead_load: float
    slip_zone: Literal["hogging", "everywhere"] = "everywhere"
    prestrain: float = 0.0
    prestrain_growth: float = 1.0
    prestrain_rate: float = 0.0
    connection_age: float = 0.0

    def __post_init__(self) -> None:
        if type(self.spans) is not int or not 1 <= self.spans <= 5:
            raise InputError(f"spans is {self.spans!r}; give a whole number from 1 to 5")
        require_choice("slip_zone", self.slip_zone, ("hogging", "everywhere"))
        sizes = dict(vars(self))
        del sizes["slip_zone"]
        if self.connector_stiffness == math.inf:
            del sizes["connector_stiffness"]
        may_be_zero = ("dead_load", "prestrain", "prestrain_rate", "connection_age")
        require_not_negative(**{name: sizes.pop(name) for name in may_be_zero})
        require_positive(**sizes)
        if self.prestrain and not self.prestrain_rate:
            raise InputError("prestrain is given, so prestrain_rate must be greater than zero")

    @property
    def midspans(self) -> list[float]:
        """The position of the middle of each span, in mm."""
        return [(number + 0.5) * self.span for number in range(self.spans)]

    @property
    def final_modulus(self) -> float:
        """The slab's modulus once creep has ended, in MPa."""
        return 1 / (1 / self.slab_modulus + 1 / self.kelvin_modulus)

    @property
    def free_shortening(self) -> float:
        """The strain by which the slab alone would still shorten after the day of connection."""
        remaining = math.exp(-self.prestrain_rate * self.connection_age)
        return self.prestrain * (self.prestrain_growth - 1) * remaining

    def compliance(self, slab_modulus: complex) -> Compliance:
        """The section's flexibilities at this slab modulus."""
        bending = 1 / (self.steel_modulus * self.steel_inertia + slab_modulus * self.slab_inertia)
        axial = 1 / (self.steel_modulus * self.steel_area) + 1 / (slab_modulus * self.slab_area)
        lever = self.centroid_distance
        return Compliance(lever**2 * bending + axial, lever * bending, bending)


_KGF_PER_CM2 = GRAVITY / 100  # in MPa

# Printed, in the paper's units of kgf, cm and days. κ is printed as 3.0 × 10³.
TABLE_1 = {
    "E1": 3.0e5,
    "E2": 1.05e5,
    "rho": 0.35,
    "n": 7.0,
    "alpha": 0.57,
    "beta": 2.19,
    "kappa": 3.0e-3,
    "eta": 5.9e7,
    "r_a": 16.93,
    "r_b": 0.133,
    "m1": 0.357,
    "m2": 7.24e-5,
}
# Printed: for each ξ, ψ_D at the middle of the first and second of four spans.
TABLE_2 = {
    0.1: (1.2395, -0.2758),
    1.0: (1.0939, -0.2854),
    2.0: (0.8294, -0.2748),
    5.0: (0.4344, -0.2568),
    10.0: (0.3258, -0.2238),
}
# Printed, in kgf and cm.
TABLE_3 = {"A_c": 8000.0, "A_g": 475.0, "I_c": 507e3, "I_g": 3815e3, "e": 150.0, "w": 10.0}
# Printed under equation 2: C₀, in kgf/cm per cm.
REFERENCE_STIFFNESS = 20e3

# Reconstructed: Table 1's m₂ with Table 3 and M = wℓ²/8 gives 29.4 m.
SPAN = 30_000.0
# Reconstructed: fitted to the first entry of Table 2, which is therefore no prediction.
FREE_SHORTENING = 123e-6


def table_2_girder(flexibility: float, spans: int = 4) -> Girder:
    """The girder of Table 2 at one flexibility constant ξ; 0 is a rigid interface.

    It is assumed that Table 3's section and load, which are printed for the design example, are
    also those of Table 2, and that the slab is connected on the day it is prestressed.
    """
    require_not_negative(flexibility=flexibility)
    stiffness = REFERENCE_STIFFNESS / flexibility**2 if flexibility else float("inf")
    return Girder(
        spans=spans,
        span=SPAN,
        slab_area=TABLE_3["A_c"] * 1e2,
        slab_inertia=TABLE_3["I_c"] * 1e4,
        steel_area=TABLE_3["A_g"] * 1e2,
        steel_inertia=TABLE_3["I_g"] * 1e4,
        centroid_distance=TABLE_3["e"] * 10,
        steel_modulus=TABLE_1["n"] * TABLE_1["E1"] * _KGF_PER_CM2,
        slab_modulus=TABLE_1["E1"] * _KGF_PER_CM2,
        kelvin_modulus=TABLE_1["E2"] * _KGF_PER_CM2,
        viscosity=TABLE_1["eta"] * _KGF_PER_CM2,
        connector_stiffness=stiffness * _KGF_PER_CM2,
        slip_zone="hogging",
        dead_load=TABLE_3["w"] * GRAVITY / 10,
        prestrain=FREE_SHORTENING / (TABLE_1["beta"] - 1),
        prestrain_growth=TABLE_1["beta"],
        prestrain_rate=TABLE_1["kappa"],
        connection_age=0.0,
    )
