"""Telling a force from the solver's round-off, which would only clutter a table."""

from ....core import units
from ...model.probe import OUT_OF_PLANE, QUANTITIES
from ...results.solution import Solution

_SHARE = 1e-7  # of the greatest force at work; ten times the solver's tolerance


class RoundOff:
    """At the end of one stage. Prestress counts as at work, since it can leave no reactions."""

    def __init__(self, results: Solution, stage: str) -> None:
        spec = results.spec
        self._extent = spec.extent / spec.units.system.size(units.LENGTH)
        reactions = (
            abs(results.value(quantity, support=name, stage=stage))
            / self._extent**kind.dimension.length
            for name in spec.supports
            for quantity, kind in QUANTITIES["support"].items()
            if spec.is_spatial or quantity not in OUT_OF_PLANE
        )
        prestress = (t.force / spec.units.system.size(units.FORCE) for t in spec.tendons.values())
        self._least_force = _SHARE * max((*reactions, *prestress), default=0.0)

    def least(self, dimension: units.Dimension) -> float:
        return float(self._least_force * self._extent**dimension.length)

    def dropped(self, value: float, dimension: units.Dimension) -> float:
        if dimension not in (units.FORCE, units.MOMENT):
            return value
        return value if abs(value) > self.least(dimension) else 0.0
