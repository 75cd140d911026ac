"""A law given as a table of strains and stresses.

Strain is an elastic part plus a plastic part for each side, tension and compression. The elastic
curve has the table's initial slope, and stiffens at each stress where the table grows steeper than
ever before. Plastic strain then never shrinks, which is why no cycle creates energy.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, Self, Unpack

from pydantic import BeforeValidator, model_validator

from ..core.errors import InputError, place_of
from ..core.kernel import Floats, inlined
from ..core.quantities import Number, Stress
from .material import CommonKeys, Limits, Material, Value

_Point = tuple[float, float]
# The parameters start with these, and go on with the tension side and the compression side.
_COMPRESSION_START, _TENSION_IS_STIFFER, _TENSION_START = range(3)
# A side starts with these, and goes on with the points of its table and of its elastic curve.
_TABLE_COUNT, _ELASTIC_COUNT, _SPENT_STRAIN, _FIRST_POINT = range(4)
_SAME_SLOPE = 1e-9  # relative


@inlined
def _interpolate(
    known: float, parameters: Floats, first_known: int, first_wanted: int, count: int
) -> tuple[float, float]:
    """One coordinate of a polyline from the other, and the slope. Never below zero."""
    # On a corner the inner segment answers, whatever the round-off, because unloading follows it.
    inside, offset = known * (1.0 - 1e-12), 0
    for point in range(1, count - 1):
        offset = 2 * point if inside > parameters[first_known + 2 * point] else offset
    start, height = parameters[first_known + offset], parameters[first_wanted + offset]
    run = parameters[first_known + offset + 2] - start
    slope = (parameters[first_wanted + offset + 2] - height) / run
    wanted = height + slope * (known - start)
    return max(wanted, 0.0), 0.0 if wanted < 0.0 else slope


@inlined
def _law(
    strain: float, parameters: Floats, state: Floats, fibre: int
) -> tuple[float, float, tuple[float, float]]:
    stretched, shortened = state[0, fibre], state[1, fibre]
    elastic_strain = strain - stretched + shortened
    # At zero the stiffer side answers, or a table with one empty side would start as a mechanism.
    starts_pulled = parameters[_TENSION_IS_STIFFER] > 0.0
    pulled = starts_pulled if elastic_strain == 0.0 else elastic_strain > 0.0
    side = _TENSION_START if pulled else int(parameters[_COMPRESSION_START])
    table_count = int(parameters[side + _TABLE_COUNT])
    elastic_count = int(parameters[side + _ELASTIC_COUNT])
    table = side + _FIRST_POINT
    curve = table + 2 * table_count

    along_table = abs(elastic_strain) + (stretched if pulled else shortened)
    envelope, envelope_slope = _interpolate(along_table, parameters, table, table + 1, table_count)
    elastic, modulus = _interpolate(
        abs(elastic_strain), parameters, curve, curve + 1, elastic_count
    )
    recoverable, _ = _interpolate(envelope, parameters, curve + 1, curve, elastic_count)
    # The margin keeps a fibre that sits on the table elastic, as unloading needs.
    yielding = elastic - envelope > 1e-13 * modulus * along_table
    stress = envelope if yielding else elastic

    # Strain beyond the point where the stress has fallen to zero is a gap, which closes again.
    plastic = min(along_table, parameters[side + _SPENT_STRAIN]) - recoverable
    new_state = (
        plastic if yielding & pulled else stretched,
        plastic if yielding & (not pulled) else shortened,
    )
    return stress if pulled else -stress, envelope_slope if yielding else modulus, new_state


class _Side(NamedTuple):
    """The tension or the compression side of a table, from the origin outwards, all positive."""

    points: list[_Point]

    @property
    def slopes(self) -> list[float]:
        return [(end[1] - start[1]) / (end[0] - start[0]) for start, end in pairwise(self.points)]

    @property
    def modulus(self) -> float:
        """The slope with which it first takes load."""
        return next((slope for slope in self.slopes if slope > 0), 0.0)

    @property
    def strength(self) -> float:
        return max(stress for _, stress in self.points)

    @property
    def rupture_strain(self) -> float:
        return self.points[-1][0] if self.strength else math.inf

    @property
    def yield_strain(self) -> float:
        """The first corner at which the slope drops."""
        for (strain, _), (before, after) in zip(
            self.points[1:-1], pairwise(self.slopes), strict=True
        ):
            if after < before * (1 - _SAME_SLOPE):
                return strain
        return math.inf

    @property
    def spent_strain(self) -> float:
        """Where the stress has fallen back to zero, if need be with the last segment extended."""
        for index, ((strain, stress), slope) in enumerate(
            zip(self.points[1:], self.slopes, strict=True), start=2
        ):
            if slope < 0 and (stress == 0 or index == len(self.points)):
                return strain - stress / slope
        return math.inf

    def elastic_curve(self) -> list[_Point]:
        """Stress against the strain that unloading recovers, from the end of any initial slack."""
        if not self.strength:
            return self.points
        curve, steepest = [self.points[0]], 0.0
        for (strain, stress), slope in zip(self.points[1:], self.slopes, strict=True):
            steepest = max(steepest, slope)
            last_strain, last_stress = curve[-1]
            if slope < 0:
                break
            if steepest == 0:
                curve = [(strain, 0.0)]
            elif slope > 0:
                curve.append((last_strain + (stress - last_stress) / steepest, stress))
        return curve

    def check_recovery(self, sign: int) -> None:
        """Refuse a rise after a fall that no unloading rule could follow."""
        fallen = False
        for (strain, stress), slope in zip(self.points[:-1], self.slopes, strict=True):
            if fallen and slope > 0 and stress == 0:
                raise InputError(
                    f"points: the stress has fallen to zero and rises again from the strain "
                    f"{sign * strain:.6g}; end the table there, or keep some stress"
                )
            if fallen and slope > self.modulus * (1 + _SAME_SLOPE):
                raise InputError(
                    f"points: after a fall, the table rises from the strain {sign * strain:.6g} "
                    f"more steeply than at its start; flatten that segment"
                )
            fallen = fallen or slope < 0

    def parameters(self) -> tuple[float, ...]:
        curve = self.elastic_curve()
        coordinates = [value for point in self.points + curve for value in point]
        return len(self.points), len(curve), self.spent_strain, *coordinates


def _pair(given: Any) -> Any:
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != 2:
        raise InputError(f"must be a pair [strain, stress], not {given!r:.60}")
    return given


class Multilinear(Material):
    """Straight lines from the origin through `points`, each `[strain, stress]`, by rising strain.

    Without negative points, compression mirrors tension. Each side fails at its last point,
    unless all its stresses are zero.
    """

    type: Literal["multilinear"] = "multilinear"
    """The name of the law."""
    points: tuple[Annotated[tuple[Number, Stress], BeforeValidator(_pair)], ...]
    """Pairs of `[strain, stress]` by rising strain. The origin need not be listed, and without
    negative points compression mirrors tension."""

    fibre_law = staticmethod(_law)
    state_size = 2

    if TYPE_CHECKING:

        def __init__(
            self, *, points: Sequence[Sequence[Value]] | Floats, **keys: Unpack[CommonKeys]
        ) -> None: ...

    @model_validator(mode="after")
    def _table_is_usable(self) -> Self:
        for index, (strain, stress) in enumerate(self.points):
            if stress != 0 and strain * stress <= 0:
                place = place_of(("points", index))
                raise InputError(
                    f"{place}: the stress must have the sign of its strain, "
                    f"{strain:.6g}; tension is positive, and the table passes through [0, 0]"
                )
        for index, ((before, _), (strain, _)) in enumerate(pairwise(self.points), start=1):
            if strain <= before:
                place = place_of(("points", index))
                raise InputError(
                    f"{place}: the strain {strain:.6g} is not above the one "
                    f"before, {before:.6g}; list the points by rising strain, with no vertical step"
                )
        if not any(stress for _, stress in self.points):
            raise InputError("points: none has any stress; give at least one [strain, stress]")
        if self.points[-1][0] <= 0:
            raise InputError(
                "points: none has a positive strain; add the tension side, or [1, 0] for a "
                "material that takes no tension"
            )
        tension, compression = self._sides()
        tension.check_recovery(+1)
        compression.check_recovery(-1)
        return self

    def _sides(self) -> tuple[_Side, _Side]:
        origin = [(0.0, 0.0)]
        tension = [(strain, stress) for strain, stress in self.points if strain > 0]
        compression = [(-strain, -stress) for strain, stress in self.points[::-1] if strain < 0]
        return _Side(origin + tension), _Side(origin + (compression or tension))

    @property
    def initial_modulus(self) -> float:
        """The slope with which it first takes load, in MPa."""
        return max(side.modulus for side in self._sides())

    @property
    def may_stiffen(self) -> bool:
        """A table may rise again after a plateau."""
        return True

    def tensile_strength(self) -> float:
        """Return the greatest stress of the table."""
        return self._sides()[0].strength

    def _constants(self) -> tuple[float, ...]:
        tension, compression = self._sides()
        first = tension.parameters()
        tension_is_stiffer = float(tension.slopes[0] >= compression.slopes[0])
        return _TENSION_START + len(first), tension_is_stiffer, *first, *compression.parameters()

    def limits(self) -> Limits:
        """Each side yields at the first corner where its slope drops, and fails at its last
        point."""
        tension, compression = self._sides()
        return Limits(
            rupture=tension.rupture_strain,
            rupture_in_compression=compression.rupture_strain,
            yielding=tension.yield_strain,
            yielding_in_compression=compression.yield_strain,
        )
