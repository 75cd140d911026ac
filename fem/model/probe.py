"""Probes: a quantity and its place. Questions to the results use the same words."""

from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from ...core import units
from ...core.errors import InputError, choices
from ...core.quantities import Length, Table, given_keys
from .space import MOTIONS


class Quantity(NamedTuple):
    dimension: units.Dimension
    needs: tuple[str, ...] = ()
    may_have: tuple[str, ...] = ()


_OF_A_FIBRE = {"needs": ("x", "z"), "may_have": ("y", "part", "material", "side")}
_OF_A_CUT = {"needs": ("x",), "may_have": ("side",)}
_OF_A_PART = {"needs": ("x",), "may_have": ("side", "part")}
# In the order of the results' arrays: what bends a member towards z, and then towards y.
FORCES = {"N": units.FORCE, "Vz": units.FORCE, "My": units.MOMENT}
FORCES |= {"T": units.MOMENT, "Vy": units.FORCE, "Mz": units.MOMENT}
# The same across the whole cut, with the tendons.
TOTALS = {f"{name}_total": dimension for name, dimension in FORCES.items()}
_SHARES = "total", "primary", "secondary", "prestress"
QUANTITIES = {
    "member": {
        **dict.fromkeys(MOTIONS[:3], Quantity(units.LENGTH, ("x",), ("y", "z"))),
        "precamber": Quantity(units.LENGTH, ("x",), ("part",)),
        "slip": Quantity(units.LENGTH, ("x",)),
        "pressure": Quantity(units.LINE_LOAD, **_OF_A_CUT),
        "opening": Quantity(units.LENGTH, ("x",)),
        "sliding": Quantity(units.LENGTH, ("x",)),
        **dict.fromkeys(MOTIONS[3:], Quantity(units.ANGLE, **_OF_A_CUT)),
        **{
            name: Quantity(dimension, **(_OF_A_CUT if name in ("T", "Vy") else _OF_A_PART))
            for name, dimension in FORCES.items()
        },
        "curvature": Quantity(units.PER_LENGTH, **_OF_A_CUT),
        "lateral_curvature": Quantity(units.PER_LENGTH, **_OF_A_CUT),
        "stress": Quantity(units.STRESS, **_OF_A_FIBRE),
        "strain": Quantity(units.NUMBER, **_OF_A_FIBRE),
    }
    | {
        f"{name}_{share}": Quantity(dimension, **_OF_A_CUT)
        for name, dimension in FORCES.items()
        for share in _SHARES
    },
    "support": {
        **dict.fromkeys(("Rx", "Ry", "Rz"), Quantity(units.FORCE)),
        **dict.fromkeys(("RMx", "RMy", "RMz"), Quantity(units.MOMENT)),
    },
    "tendon": {
        "force": Quantity(units.FORCE, **_OF_A_CUT),
        "stress": Quantity(units.STRESS, **_OF_A_CUT),
        "strain": Quantity(units.NUMBER, **_OF_A_CUT),
        "eccentricity": Quantity(units.LENGTH, ("x",)),
        "slip": Quantity(units.LENGTH, ("x",)),
    },
}
OUT_OF_PLANE = {"uy", "rx", "rz", "Vy", "T", "Mz", "Ry", "RMx", "RMz", "lateral_curvature"}
OUT_OF_PLANE |= {f"{name}_{share}" for name in ("T", "Vy", "Mz") for share in _SHARES}


class Probe(Table):
    quantity: str
    member: str | None = None
    support: str | None = None
    tendon: str | None = None
    x: Length | None = None
    y: Length | None = None
    z: Length | None = None
    part: str | None = None
    material: str | None = None
    side: Literal["before", "after"] | None = None

    @model_validator(mode="after")
    def _place_suits_the_quantity(self) -> Self:
        if len(given_keys(self, *QUANTITIES)) != 1:
            raise InputError("give exactly one of 'member', 'support' and 'tendon'")
        if self.quantity not in QUANTITIES[self.owner]:
            raise InputError(
                f"a {self.owner} has no quantity '{self.quantity}'; "
                f"{choices(self.quantity, QUANTITIES[self.owner])}"
            )
        _, needs, may_have = QUANTITIES[self.owner][self.quantity]
        given = given_keys(self, "x", "y", "z", "part", "material", "side")
        for key in needs:
            if key not in given:
                raise InputError(f"'{self.quantity}' needs the key '{key}'; add it")
        for key in given:
            if key not in needs + may_have:
                raise InputError(f"'{key}' does not apply to '{self.quantity}'; remove it")
        return self

    @property
    def owner(self) -> str:
        """What it is placed on: "member", "support" or "tendon"."""
        return "member" if self.member is not None else given_keys(self, *QUANTITIES)[0]

    @property
    def dimension(self) -> units.Dimension:
        """The dimension of its quantity."""
        return QUANTITIES[self.owner][self.quantity].dimension
