"""One main bar beside a joint, as a frame model. It is pushed up, towards its cover."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from ...core.errors import InputError
from ...core.quantities import NOT_NEGATIVE, Count, Number, Size, Strength, Table
from ..api.model import Model

STEEL_MODULUS = 200_000.0
_RIB_HEIGHT = 0.05  # of the bar's diameter
_UNBROKEN = 0.5  # a strain; the paper's bar does not break
_LENGTH, _ELEMENTS = 40, 80  # the bar's length in diameters, and its division


class Dowel(Table):
    """The inputs of `analyse_dowel`."""

    width: Size
    lever_arm: Size
    fc: Strength
    bar_diameter: Size
    bar_count: Count
    fy: Strength
    stirrup_ratio: Annotated[Number, NOT_NEGATIVE]
    stirrup_fy: Strength
    stirrup_spacing: Size
    first_stirrup: Size
    displacement: Size = 3.0

    @model_validator(mode="after")
    def _can_be_modelled(self) -> Self:
        if self.splitting_strength <= 0:
            raise InputError("the bars fill the whole 'width'; 'bar_count' is that of one layer")
        if self.splitting_strength / self.bed_stiffness >= self.rib_height:
            raise InputError(
                "the bars are too far apart to split the concrete between them; check 'width', "
                "'bar_count' and 'bar_diameter'"
            )
        if self.stirrup_spacing < self.bar_diameter / 2:
            raise InputError("'stirrup_spacing' is under half of 'bar_diameter'; check its unit")
        if self.displacement > self.bar_diameter:
            raise InputError("'displacement' is beyond dowel action; give at most 'bar_diameter'")
        return self

    @property
    def length(self) -> float:
        return _LENGTH * self.bar_diameter

    @property
    def rib_height(self) -> float:
        return _RIB_HEIGHT * self.bar_diameter

    @property
    def tension(self) -> float:
        return math.pi * self.bar_diameter**2 / 4 * self.fy / 2

    @property
    def bed_stiffness(self) -> float:
        """Per length: the bearing modulus of Soroushian et al., over the bar's diameter."""
        return 127 * math.sqrt(self.fc) * math.cbrt(self.bar_diameter)

    @property
    def splitting_strength(self) -> float:
        """Per length: the tensile strength of this bar's share of the concrete between the bars."""
        return 0.23 * math.cbrt(self.fc**2) * (self.width / self.bar_count - self.bar_diameter)

    @property
    def stirrup_places(self) -> list[float]:
        places = np.arange(
            self.first_stirrup, self.length - self.bar_diameter, self.stirrup_spacing
        )
        return [float(x) for x in places if self.stirrup_ratio]

    @property
    def stirrup_yield_stretch(self) -> float:
        """A plain stirrup has no bond, so its whole leg stretches."""
        return self.stirrup_fy / STEEL_MODULUS * self.lever_arm

    def _bed(self) -> list[tuple[float, float]]:
        """Settlement, into the core, crushes the concrete. A rise splits it."""
        crushing = 37.6 * math.sqrt(self.fc) * math.cbrt(self.bar_diameter**2)
        return [
            (-self.length, 0.0),
            (-self.rib_height, 0.0),
            (-self.splitting_strength / self.bed_stiffness, -self.splitting_strength),
            (crushing / self.bed_stiffness, crushing),
            (self.length, crushing),
        ]

    def _stirrups(self) -> dict[str, Any]:
        area = self.stirrup_ratio * self.width * self.stirrup_spacing / self.bar_count
        leg = {
            "stiffness": STEEL_MODULUS * area / self.lever_arm,
            "strength": area * self.stirrup_fy,
            "one_way": "positive",
        }
        return {
            f"stirrup {number}": {"member": "bar", "x": x, "springs": {"uz": leg}}
            for number, x in enumerate(self.stirrup_places, start=1)
        }

    def model(self) -> Model:
        """The joint is at x = 0, where the bar's moment is zero by antisymmetry."""
        joint = {"member": "bar", "x": 0}
        steel = {"type": "steel", "fy": self.fy, "E": STEEL_MODULUS, "hardening": 0.01}
        return Model(
            title="A main bar as a dowel",
            units={"length": "mm", "force": "N", "stress": "MPa"},
            materials={"steel": steel | {"density": 0, "eps_u": _UNBROKEN}},
            sections={
                "bar": {"shape": "circle", "material": "steel", "diameter": self.bar_diameter}
            },
            members={
                "bar": {
                    "start": [0, 0],
                    "end": [self.length, 0],
                    "section": "bar",
                    "elements": _ELEMENTS,
                    "foundation": {"curve": self._bed()},
                }
            },
            supports={"far end": {"member": "bar", "x": self.length, "fix": ["ux", "uz"]}}
            | self._stirrups(),
            stages=[
                {"name": "pull", "loads": [joint | {"fx": -self.tension}]},
                {
                    "name": "shear",
                    "loads": [joint | {"fz": 1}],
                    "until": {"probe": "displacement", "value": self.displacement},
                },
            ],
            probes={"displacement": joint | {"quantity": "uz"}},
        )
