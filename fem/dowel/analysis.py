"""Running a dowel, and reading its splitting length."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from pydantic import ValidationError

from ...core.errors import FibrespanError, InputError
from ...core.kernel import Floats
from ...core.quantities import errors_of
from ...design.checks import outside
from ..api.model import Results
from .dowel import STEEL_MODULUS, Dowel


@dataclass(frozen=True)
class DowelAction:
    """One bar at the displacement that was asked for, in N and mm.

    Attributes:
        splitting_length: L_cr, from the joint to where the deflection is 0.05 of the diameter.
        force: The shear across the joint in that bar.
        stirrup_yields_at: The displacement at which the first stirrup yields; None if it does not.
        bar_yields_at: The same for the bar's outer fibre.
        results: The frame analysis: member "bar", stages "pull" and "shear".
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
    """Push a main bar towards its cover at a joint, in N, mm and MPa.

    Source: Lopez-Batiz, sections 2 and 3. The bar is a fibre beam under half its yield force, on
    a bed of concrete that splits, and held by stirrups that yield. The paper prints no law for
    either; `docs/verification/lopez_batiz.md` lists those that are assumed.

    Args:
        width: b, of the beam.
        lever_arm: H′, between the top and bottom bars; the length of a stirrup's leg.
        fc: F_c.
        bar_diameter: d_b.
        bar_count: The bars in one layer, which share the width and the stirrups equally.
        fy: σ_y, their yield stress.
        stirrup_ratio: ρ_w, the area of a stirrup's legs over b times the spacing.
        stirrup_fy: σ_wy.
        stirrup_spacing: Between the stirrups.
        first_stirrup: S, from the joint to the first of them.
        displacement: y_d, of the bar at the joint, from the concrete on one side.
    """
    try:
        dowel = Dowel(**locals())
    except ValidationError as error:
        lines = (line.removeprefix("model: ") for line in errors_of(error))
        raise InputError("\n".join(lines)) from None
    results = dowel.model().run()
    displacements = results.history("displacement", stage=results.stages[-1].name)
    if displacements[-1] < 0.999 * dowel.displacement:
        raise FibrespanError(
            f"the dowel reached only {displacements[-1]:.3g} mm: {results.stages[-1].ended}"
        )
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
    """The place at which the values first rise to the level."""
    if values.max() < level:
        return None
    first = int(np.argmax(values >= level))
    around = slice(max(first - 1, 0), first + 1)
    return float(np.interp(level, values[around], places[around]))


def _warnings(dowel: Dowel, splitting_length: float, strain: float) -> Iterator[str]:
    studied = "the range studied by Lopez-Batiz"
    yield from outside("bar_diameter", dowel.bar_diameter, 16, 32, studied)
    yield from outside("fy", dowel.fy, 392, 981, studied)
    yield from outside("fc", dowel.fc, 19.6, 49, studied)
    yield from outside("first_stirrup", dowel.first_stirrup, 20, 80, studied)
    yield from outside("ρ_w σ_wy", dowel.stirrup_ratio * dowel.stirrup_fy, 0.78, 2.75, studied)
    if splitting_length > dowel.length / 2:
        yield "the crack passes half of the 40 diameters that are modelled, so it may be longer"
    if strain > 0.05:
        yield f"the bar's strain reaches {strain:.1%}, at which some steels break"
