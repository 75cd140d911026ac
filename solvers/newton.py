"""Newton's method for one step, under load or displacement control, with a line search."""

import math
from collections.abc import Callable
from enum import IntEnum

import numpy as np

from ..core.kernel import Flags, Floats, bind, kernel
from .system import System

TOLERANCE = 1e-8  # the largest out-of-balance force over the largest force at work
_SLIGHT = 1e-4
_PATIENCE = 4  # iterations that may fail to halve the error
_LINE_SEARCH_TRIES, _LINE_SEARCH_EXTENSION = 8, 4
_LINE_SEARCH_TOLERANCE = 0.6  # of the first slope
_ZIGZAG = 4  # iterations of a slow descent, after which the line through them is searched
_ROUNDING = 3e-16
_SMOOTH = 0.02  # of a step's motion: the most that its tangent may have missed
# Rows of the vectors. A tangent is the displacement per load factor, and the miss is how far the
# last step ended from where its tangent pointed.
_BASE, _BASE_TANGENT, _TANGENT, _CORRECTION, _MISS = range(5)

# What a step prescribes: weights · displacement, or with None the load factor.
Control = Floats | None


class Descent(IntEnum):
    """How to go downhill in energy where the tangent leads uphill, as at a snap.

    Each value is the number of further iterations that it may take.
    """

    NONE = 0
    QUICK = 35  # with negative pivots taken as positive, which leaves the rest to Newton
    SAFE = 150  # with falling branches taken as flat, which is too stiff and so is slow


@kernel
def _predict(vectors: Floats, displacement: Floats, rise: float, misses: float) -> None:
    for dof in range(len(displacement)):
        ahead = rise * vectors[_BASE_TANGENT, dof] + (misses * vectors[_MISS, dof] if misses else 0)
        displacement[dof] = vectors[_BASE, dof] + ahead


@kernel
def _correct(vectors: Floats, displacement: Floats, share: float) -> None:
    for dof in range(len(displacement)):
        displacement[dof] += share * vectors[_CORRECTION, dof]


@kernel
def _rebase(
    vectors: Floats, displacement: Floats, weights: Floats, fixed: Flags, rise: float
) -> bool:
    """Make the trial state the base, and return whether the step to it was smooth."""
    moved = missed = 0.0
    for dof in range(len(displacement)):
        motion = displacement[dof] - vectors[_BASE, dof]
        miss = 0.0 if fixed[dof] else motion - rise * vectors[_BASE_TANGENT, dof]
        vectors[_MISS, dof] = miss
        moved += (motion / weights[dof]) ** 2
        missed += (miss / weights[dof]) ** 2
        vectors[_BASE, dof] = displacement[dof]
        vectors[_BASE_TANGENT, dof] = vectors[_TANGENT, dof]
    return missed < _SMOOTH**2 * moved


class Newton:
    """Holds the base, which is the last committed state, and the trial state of a step."""

    def __init__(self, system: System, displacement_controlled: bool, factor: float = 0.0) -> None:
        self._system = system
        self._equations = system.equations
        self._displacement_controlled = displacement_controlled
        self._displacement = system.equations.displacement
        self._factorise = system.equations.matrix.factorise
        self._solve = system.equations.matrix.solve
        self._imposes = bool(system.equations.imposed_rate.any())
        vectors = np.zeros((5, len(self._displacement)))
        self._base, self.base_tangent, self._tangent, self._correction, _ = vectors
        self._predict = bind(_predict, vectors, self._displacement, later=(0.0, 0.0))
        self._correct = bind(_correct, vectors, self._displacement, later=(0.0,))
        weights, fixed = self._equations.weights, self._equations.fixed
        self._rebase = bind(_rebase, vectors, self._displacement, weights, fixed, later=(0.0,))
        self._smooth_rise = 0.0  # that of the last step, if it was smooth
        self.factor = self.base_factor = factor
        self.sense = 0.0  # the sign of the load factor's first change
        self.predictor: Floats | None = None  # a motion that replaces the tangent in the next step
        self.iterations = self.unstable_modes = 0  # of the last step
        self.has_descended = False  # likewise
        self.total_iterations = 0  # of all steps
        self.base_is_stable = True

    def start(self) -> bool:
        """Take the present state as the base, and say whether it has a tangent."""
        self._system.evaluate(self.factor, softening=False)
        self.unstable_modes = self._factorise()
        self._find_tangent()
        self.rebase()
        return bool(np.isfinite(self._tangent).all())

    def rebase(self) -> None:
        """Take the converged trial state as the base of the next step."""
        rise = self.factor - self.base_factor
        # A step that needed no correction missed by round-off, which is not worth repeating.
        is_smooth = self._rebase(rise) and self.iterations and not self.unstable_modes
        self._smooth_rise = rise if is_smooth else 0.0
        self.base_factor = self.factor
        self.predictor = None
        self.base_is_stable = not self.unstable_modes

    def value(self, control: Control) -> float:
        """Return the value of a control in the trial state."""
        return self.factor if control is None else float(control.dot(self._displacement))

    def base_value(self, control: Control) -> float:
        """Return the value of a control at the base."""
        return self.base_factor if control is None else float(control.dot(self._base))

    def motion(self) -> Floats:
        """Return the displacement from the base to the trial state."""
        return np.asarray(self._displacement - self._base)

    def base_rate(self, control: Control) -> float:
        """Return the derivative of a control by the load factor, at the base."""
        return 1.0 if control is None else float(control.dot(self.base_tangent))

    def predict(self, rise: float, curving: bool = False) -> float:
        """Go along the base's tangent by this much load factor, and return the error there.

        `curving` also bends as the last step did, if that was smooth and as long.
        """
        self._predict(rise, float(curving and abs(rise - self._smooth_rise) < 1e-6 * abs(rise)))
        self.factor = self.base_factor + rise
        return self._system.evaluate(self.factor)

    def displace(self, motion: Floats, rise: float = 0.0) -> float:
        """Go from the base by a motion and a rise of load factor, and return the error there."""
        self._displacement[:] = self._base + motion
        self.factor = self.base_factor + rise
        return self._system.evaluate(self.factor)

    def settle(self, motion: Floats, rise: float) -> bool:
        """Go there as `displace` does, and then downhill to an equilibrium under that load."""
        ways = Descent.QUICK, Descent.SAFE
        return any(self._converge(None, self.displace(motion, rise), descend) for descend in ways)

    def motion_under(self, forces: Floats) -> Floats:
        """Return the motion from the base under forces, with falling branches taken as flat."""
        self._factorise_base()
        motion = np.zeros_like(forces)
        self._solve(forces, motion)
        return motion

    def step(self, control: Control, advance: float, descend: Descent = Descent.NONE) -> bool:
        """Find equilibrium with the control moved on from the base by `advance`."""
        if control is None:
            return self._converge(None, self.predict(advance, curving=not descend), descend)
        predictor = self.predictor
        rate = self.base_rate(control) if predictor is None else float(control.dot(predictor))
        if not (rate and math.isfinite(advance / rate)):
            return False
        if predictor is not None:
            return self._converge(control, self.displace(advance / rate * predictor), descend)
        return self._converge(control, self.predict(advance / rate), descend)

    def jump(self, control: Control, advance: float, descends_at_once: bool) -> bool:
        """Take a step to the next equilibrium, though a snap may lie in the way."""
        if descends_at_once:
            ways = [Descent.QUICK, Descent.SAFE]
        else:
            ways = [Descent.NONE, Descent.SAFE, Descent.QUICK]
        return any(self.step(control, advance, descend) for descend in ways)

    def adjust_to(self, control: Control, target: float) -> bool:
        """Move a converged trial state the last small way to a target."""
        rate = 1.0 if control is None else float(control.dot(self._tangent))
        rise = (target - self.value(control)) / rate if rate else 0.0
        self._displacement += rise * self._tangent
        self.factor = target if control is None else self.factor + rise
        return self._converge(control, self._system.evaluate(self.factor), Descent.NONE)

    def is_stable(self) -> bool:
        """Return whether the trial state is stable, leaving material softening aside."""
        if not (self.unstable_modes and self._system.can_buckle):
            return True
        self._system.evaluate(self.factor, softening=False)
        modes = self._factorise()
        if modes == 1 and self._displacement_controlled:
            # Past a peak, the one unstable mode is the one that the loads drive.
            self._solve(self._equations.load_rate, self._correction)
            onwards = self.motion() / self._equations.weights**2
            return bool((self.sense or self.factor) * onwards.dot(self._correction) < 0)
        return not modes

    def softest_mode(self) -> Floats:
        """Find the motion that the base resists least, by inverse iteration."""
        self._factorise_base()
        mode: Floats = np.cos(1.0 + np.arange(len(self._base)) ** 2)
        for _ in range(3):
            self._solve(mode / np.abs(mode).max() / self._equations.weights**2, mode)
        return mode

    def _factorise_base(self) -> None:
        self.predict(0.0)
        self._system.evaluate(self.factor, softening=False)
        self._factorise()

    def _find_tangent(self, solve: Callable[..., float] | None = None) -> None:
        (solve or self._solve)(self._system.residual_rate(self.factor), self._tangent)
        if self._imposes:
            self._tangent += self._equations.imposed_rate

    def _converge(self, control: Control, error: float, descend: Descent) -> bool:
        previous, best, stalled = error, math.inf, 0
        met_softening = self.has_descended = False
        passed: list[tuple[Floats, float]] = []
        for iteration in range(self._system.most_iterations + descend):
            if error == math.inf:
                return False
            self.iterations = iteration
            self.total_iterations += 1
            # After a slight correction at the same load, the last factors serve for the tangent.
            is_settled = error <= TOLERANCE and iteration and previous < _SLIGHT
            if not (is_settled and control is None and not met_softening):
                self.unstable_modes = self._factorise()
            if error <= TOLERANCE:
                self._find_tangent()
                return True
            # Among softening fibres, plain Newton cycles where it does not converge at once.
            stalled += 1
            if error < 0.5 * best:
                best, stalled = error, 0
            met_softening |= self.unstable_modes > 0
            if stalled > _PATIENCE and met_softening and not descend:
                return False
            rise, slope = self._find_correction(control, self._solve)
            precision = _ROUNDING if stalled < 2 else 30 * _ROUNDING
            is_slow = iteration and error > 0.1 * previous
            if is_slow and self._equations.is_round_off(self._correction, precision):
                self._find_tangent()
                return True
            if descend and self.leads_uphill(control):
                rise, slope = self._find_way_down(control, descend)
            if not math.isfinite(rise):
                return False
            recent_error, previous = max(error, previous), error
            error = self._move(1.0, rise)
            if descend or error > 0.9 * recent_error:
                error = self._search_line(error, slope, rise, extend=bool(descend))
            if descend is Descent.SAFE and self.has_descended and not iteration % _ZIGZAG:
                if len(passed) > 1:
                    error = self._follow_valley(error, *passed.pop(0))
                passed.append((self._displacement.copy(), self.factor))
        return False

    def _follow_valley(self, error: float, displacement: Floats, factor: float) -> float:
        """Go on along the line from an earlier iterate, for as long as the energy falls.

        A tangent that is too stiff zigzags down a long snap. This is the method of parallel
        tangents, which takes the direction that the zigzag has on average.
        """
        self._correction[:] = self._displacement - displacement
        slope = float(self._correction.dot(self._equations.residual))
        if error <= TOLERANCE or not slope > 0:
            return error
        rise = self.factor - factor
        return self._search_line(self._move(1.0, rise), slope, rise, extend=True)

    def _find_way_down(self, control: Control, descend: Descent) -> tuple[float, float]:
        self.has_descended = True
        if descend is Descent.QUICK:
            return self._find_correction(control, self._equations.matrix.solve_downhill)
        self._system.evaluate(self.factor, softening=False)
        self._factorise()
        return self._find_correction(control, self._solve)

    def _find_correction(
        self, control: Control, solve: Callable[..., float]
    ) -> tuple[float, float]:
        """Solve for the correction.

        Return the change of load factor that keeps the control, and the slope of the energy along
        the correction, in which the control does no work.
        """
        slope = solve(self._equations.residual, self._correction)
        if control is None:
            return 0.0, slope
        self._find_tangent(solve)
        rate = float(control.dot(self._tangent))
        rise = -float(control.dot(self._correction)) / rate if rate else math.nan
        self._correction += rise * self._tangent
        return rise, float(self._correction.dot(self._equations.residual))

    def leads_uphill(self, control: Control) -> bool:
        """Return whether the tangent has an unstable mode that the control leaves free."""
        restrained = control is not None and self.unstable_modes == 1
        if restrained and self._equations.load_rate.dot(self._tangent) < 0:
            return False
        return self.unstable_modes > 0

    def _move(self, share: float, rise: float) -> float:
        self._correct(share)
        self.factor += share * rise
        return self._system.evaluate(self.factor)

    def _search_line(self, error: float, first_slope: float, rise: float, extend: bool) -> float:
        """Move along the correction to near where the energy stops falling."""

        def slope() -> float:
            if error <= TOLERANCE or error == math.inf:
                return 0.0 if error <= TOLERANCE else -math.inf
            return float(self._correction.dot(self._equations.residual))

        def slope_after(share: float) -> float:
            nonlocal error
            error = self._move(share, rise)
            return slope()

        _line_search(slope_after, first_slope, slope(), extend)
        return error


def _line_search(
    slope_after: Callable[[float], float], first_slope: float, slope: float, extend: bool
) -> None:
    """Move from the end of a correction to near where the energy stops falling.

    A slope is the rate at which the energy falls: `first_slope` at the correction's start, and
    `slope` at its end. `slope_after` moves on by a share of it. Only `extend` goes past the end.
    """
    if not first_slope > 0:
        return
    low, low_slope = 0.0, first_slope
    high, high_slope = math.inf, 0.0
    share = 1.0
    for _ in range(_LINE_SEARCH_TRIES):
        if abs(slope) <= _LINE_SEARCH_TOLERANCE * first_slope:
            return
        if slope > 0:
            low, low_slope = share, slope
        else:
            high, high_slope = share, slope
        if high < math.inf:
            better = low + (high - low) * min(max(low_slope / (low_slope - high_slope), 0.1), 0.9)
        elif extend:
            better = _LINE_SEARCH_EXTENSION * share
        else:
            return
        slope, share = slope_after(better - share), better
