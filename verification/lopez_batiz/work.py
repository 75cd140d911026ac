"""The paper's work equations, minimised numerically. Nothing here uses the closed forms."""

from collections.abc import Callable
from math import cos, pi, radians, sin, tan
from typing import NamedTuple

from scipy.optimize import minimize_scalar

_NU_0 = 0.7
_NEARLY = 1 - 1e-7  # at the very end of an angle's range the shear does no work


def _least(function: Callable[[float], float], low: float, high: float) -> float:
    inside = minimize_scalar(
        function, bounds=(low, high), method="bounded", options={"xatol": 1e-9}
    )
    return min(float(inside.fun), function(low), function(high))


class Beam(NamedTuple):
    """The fields are the arguments of `lopez_batiz_strength`."""

    width: float
    lever_arm: float
    fc: float
    bar_area: float
    fy: float
    stirrup_ratio: float
    stirrup_fy: float
    friction: float
    strut_angle: float
    splitting_length: float
    compression: float

    def least_monolithic(self) -> float:
        """The least upper bound over all inclined cracks, in N."""

        def at_crack(beta: float) -> float:  # the ranges are those of equation 3
            low, high = pi / 2 - beta, _NEARLY * (pi - beta)
            return _least(lambda alpha: self._inclined_crack(alpha, beta), low, high)

        return _least(at_crack, radians(self.strut_angle), pi / 2)

    def least_joint(self) -> float:
        """The least upper bound over all directions of sliding, in N."""
        return _least(self._sliding, 0, _NEARLY * pi / 2)  # equation 4

    def _inclined_crack(self, alpha: float, beta: float) -> float:
        """Q from equations 5 to 9, for a unit displacement at α to a crack at β."""
        web = self.width * self.lever_arm
        across, along = sin(alpha + beta), -cos(alpha + beta)
        concrete = (1 - sin(alpha)) / 2 * web / sin(beta) * _NU_0 * self.fc
        bars = along * self.bar_area * self.fy / 2
        stirrups = across * self.stirrup_ratio * self.stirrup_fy * web / tan(beta)
        return (concrete + bars + stirrups + along * self.compression) / across

    def _sliding(self, alpha: float) -> float:
        """Q from equations 2, 5 and 12 to 17, for a unit displacement at α to the joint."""
        slope = tan(radians(self.strut_angle))
        contact = max(self.lever_arm - 2 * self.splitting_length * slope, 0)
        nu = self.friction / 1.4 * _NU_0
        concrete = (1 - sin(alpha)) / 2 * self.width * contact * nu * self.fc
        bars = sin(alpha) * self.bar_area * self.fy / 2
        yielding = self.width * self.lever_arm / slope
        stirrups = cos(alpha) * self.stirrup_ratio * self.stirrup_fy * yielding
        return (concrete + bars + stirrups + sin(alpha) * self.compression) / cos(alpha)
