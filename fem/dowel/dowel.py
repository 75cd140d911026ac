"""One main bar beside a joint, as a frame model that is pushed up, towards its cover."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from ...core.diagnostics import ModelWarning
from ...core.errors import FibrespanError, InputError
from ...core.kernel import Floats
from ...core.quantities import (
    NOT_NEGATIVE,
    Count,
    Number,
    Size,
    Strength,
    Table,
    validated,
)
from ...design.checks import outside, unmet
from ..api.model import Model, Results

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
        """The length of bar that is modelled, in mm."""
        return _LENGTH * self.bar_diameter

    @property
    def rib_height(self) -> float:
        """The deflection at which the concrete has split, in mm."""
        return _RIB_HEIGHT * self.bar_diameter

    @property
    def tension(self) -> float:
        """The bar's axial force, which is half of its yield force, in N."""
        return math.pi * self.bar_diameter**2 / 4 * self.fy / 2

    @property
    def bed_stiffness(self) -> float:
        """The bearing modulus of Soroushian et al. times the bar's diameter, in N/mm²."""
        return 127 * math.sqrt(self.fc) * math.cbrt(self.bar_diameter)

    @property
    def splitting_strength(self) -> float:
        """The tensile strength of this bar's share of the concrete between the bars, in N/mm."""
        return 0.23 * math.cbrt(self.fc**2) * (self.width / self.bar_count - self.bar_diameter)

    @property
    def stirrup_places(self) -> list[float]:
        """The x of each stirrup, in mm."""
        end = self.length - self.bar_diameter
        places = np.arange(self.first_stirrup, end, self.stirrup_spacing)
        return [float(x) for x in places if self.stirrup_ratio]

    @property
    def stirrup_yield_stretch(self) -> float:
        """A stirrup's elongation at yield, in mm. It has no bond, so its whole leg stretches."""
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
        """Build the frame. The joint is at x = 0, where the moment is zero by antisymmetry."""
        joint = {"member": "bar", "x": 0}
        steel = {"type": "steel", "fy": self.fy, "E": STEEL_MODULUS, "hardening": 0.01}
        circle = {"shape": "circle", "material": "steel", "diameter": self.bar_diameter}
        bar = {"start": [0, 0], "end": [self.length, 0], "section": "bar", "elements": _ELEMENTS}
        far_end = {"member": "bar", "x": self.length, "fix": ["ux", "uz"]}
        until = {"probe": "displacement", "value": self.displacement}
        return Model(
            title="A main bar as a dowel",
            units={"length": "mm", "force": "N", "stress": "MPa"},
            materials={"steel": steel | {"density": 0, "eps_u": _UNBROKEN}},
            sections={"bar": circle},
            members={"bar": bar | {"foundation": {"curve": self._bed()}}},
            supports={"far end": far_end} | self._stirrups(),
            stages=[
                {"name": "pull", "loads": [joint | {"fx": -self.tension}]},
                {"name": "shear", "loads": [joint | {"fz": 1}], "until": until},
            ],
            probes={"displacement": joint | {"quantity": "uz"}},
        )


@dataclass(frozen=True)
class DowelAction:
    """One bar at the displacement that was asked for, in N and mm.

    Attributes:
        splitting_length: L_cr, in mm, from the joint to where the deflection is 0.05 of the
            bar's diameter.
        force: The shear across the joint in that bar, in N.
        stirrup_yields_at: The displacement at which the first stirrup yields, in mm, or None.
        bar_yields_at: The displacement at which the bar's outer fibre yields, in mm, or None.
        warnings: Of inputs outside the paper's study, a crack over 20 diameters long, or a
            strain over 5%.
        results: The frame analysis, with the member "bar" and the stages "pull" and "shear".
    """

    splitting_length: float
    force: float
    stirrup_yields_at: float | None
    bar_yields_at: float | None
    warnings: tuple[str, ...]
    results: Results = field(repr=False, compare=False)


def analyse_dowel(
    *,
    width: float,
    lever_arm: float,
    fc: float,
    bar_diameter: float,
    bar_count: int,
    fy: float,
    stirrup_ratio: float,
    stirrup_fy: float,
    stirrup_spacing: float,
    first_stirrup: float,
    displacement: float = 3.0,
) -> DowelAction:
    """Push a main bar towards its cover at a joint, and find how far the concrete splits.

    Source: Lopez-Batiz, sections 2 and 3. The bar is a fibre beam under half its yield force, on
    a bed of concrete that splits, and held by stirrups that yield. The paper prints no law for
    either; `docs/validation/lopez_batiz.md` lists those that are assumed.

    The result is about half of the paper's bound of 0.4 H′, and a shorter crack makes a joint
    stronger. Do not use it to justify less than the default `splitting_length` of
    `design.lopez_batiz_strength`.

    Args:
        width: b, of the beam, in mm.
        lever_arm: H′, in mm, between the top and bottom bars; the length of a stirrup's leg.
        fc: F_c, the concrete's compressive strength, in MPa.
        bar_diameter: d_b, in mm.
        bar_count: The bars in one layer, which share the width and the stirrups equally.
        fy: σ_y, their yield stress, in MPa.
        stirrup_ratio: ρ_w, the area of a stirrup's legs over b times the spacing.
        stirrup_fy: σ_wy, the stirrups' yield stress, in MPa.
        stirrup_spacing: The distance between the stirrups, in mm.
        first_stirrup: S, in mm, from the joint to the first of them.
        displacement: y_d, in mm, of the bar at the joint, from the concrete on one side.

    Returns:
        The splitting length, the bar's shear force, and the frame's results.

    Raises:
        InputError: An input cannot be used, or the bars are too close or too far apart.
        FibrespanError: The analysis stopped short of `displacement`.
    """
    dowel = validated(Dowel, locals())
    results = dowel.model().run()
    displacements = results.history("displacement", stage=results.stages[-1].name)
    if displacements[-1] < 0.999 * dowel.displacement:
        reason = results.stages[-1].ended
        raise FibrespanError(f"the dowel reached only {displacements[-1]:.3g} mm: {reason}")
    x = np.linspace(0, dowel.length, 801)
    split = _first_reaching(-dowel.rib_height, -results.value("uz", member="bar", x=x), x) or 0.0
    stirrup_yields_at = None
    if dowel.stirrup_places:
        stretch = results.history("uz", member="bar", x=dowel.first_stirrup, stage="shear")
        stirrup_yields_at = _first_reaching(dowel.stirrup_yield_stretch, stretch, displacements)
    # The push sags the bar, so its soffit is the face that yields first.
    strains = results.history("strain", member="bar", x=results.nodes("bar"), z=0, stage="shear")
    return DowelAction(
        splitting_length=split,
        force=results.stages[-1].load_factor,
        stirrup_yields_at=stirrup_yields_at,
        bar_yields_at=_first_reaching(dowel.fy / STEEL_MODULUS, strains.max(axis=1), displacements),
        warnings=(*_warnings(dowel, split, strains.max()), *results.warnings),
        results=results,
    )


def _first_reaching(level: float, values: Floats, places: Floats) -> float | None:
    """Return the place at which the values first rise to the level."""
    if values.max() < level:
        return None
    first = int(np.argmax(values >= level))
    around = slice(max(first - 1, 0), first + 1)
    return float(np.interp(level, values[around], places[around]))


def _warnings(dowel: Dowel, splitting_length: float, strain: float) -> Iterator[ModelWarning]:
    studied = "the range studied by Lopez-Batiz"
    yield from outside("bar_diameter", dowel.bar_diameter, 16, 32, studied)
    yield from outside("fy", dowel.fy, 392, 981, studied)
    yield from outside("fc", dowel.fc, 19.6, 49, studied)
    yield from outside("first_stirrup", dowel.first_stirrup, 20, 80, studied)
    yield from outside("ρ_w σ_wy", dowel.stirrup_ratio * dowel.stirrup_fy, 0.78, 2.75, studied)
    if splitting_length > dowel.length / 2:
        text = "the crack passes half of the 40 diameters that are modelled, so it may be longer"
        yield unmet(text)
    if strain > 0.05:
        yield unmet(f"the bar's strain reaches {strain:.1%}, at which some steels break")
