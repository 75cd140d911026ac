"""Why a path ends, and how collapse and stagnation are recognised."""

from enum import Enum, auto

from .stepper import Watch

_NOTHING = 1e-10  # of the initial stiffness


class End(Enum):
    """The reasons for which a path ends."""

    GOAL = auto()
    LIMIT = auto()
    UNSTABLE = auto()
    LOAD_FELL = auto()
    SOFTENED = auto()
    SPENT = auto()
    PLATEAU = auto()
    NO_EFFECT = auto()
    NO_EQUILIBRIUM = auto()
    ENDLESS = auto()


class Collapse:
    """Recognises collapse from the course of the load.

    A load is a load factor, positive in the sense in which the path began. A reach is the
    displacement through which the loads work, and includes what earlier phases left.
    """

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self.peak = self._reach_at_peak = 0.0
        self._plateau = (0.0, 0.0, 0.0)
        self._level_steps = self._idle_steps = 0

    def note(self, load: float, reach: float) -> None:
        """Keep track of the peak load."""
        if load > self.peak:
            self.peak, self._reach_at_peak = load, reach

    def ending(
        self, load: float, travelled: float, reach: float, ratios: list[float]
    ) -> End | None:
        """Return an end if the load has fallen away, or stayed level as displacement grew."""
        watch = self._watch
        softened = watch.softened_at is not None and ratios[watch.softened_at] > 1
        if watch.passes_peaks:
            # Only the displacement control now holds up the loads of earlier phases.
            return End.SPENT if softened and load < -1e-3 * self.peak < 0 else None
        # It moves under no load, and no strain that it might reach would mean anything.
        is_idle = max(self.peak, abs(load)) < _NOTHING * travelled
        self._idle_steps = self._idle_steps + 1 if is_idle else 0
        if self._idle_steps > 2 and watch.ends_on_plateau:
            return End.PLATEAU
        if not self.peak:  # a cycle is still taking off the load of the one before
            return None
        if softened and load < 0.8 * self.peak:
            return End.SOFTENED
        # The dip after a snap can be deep, but a structure that recovers does so before this.
        has_fallen = load < 0.5 * self.peak
        if has_fallen and reach > 10 * self._reach_at_peak:
            return End.LOAD_FELL
        climbing = watch.patient_for, watch.softened_at
        patience = sum(ratios[state] for state in climbing if state is not None)
        from_load, from_travelled, from_patience = self._plateau
        has_changed = abs(load - from_load) > 1e-5 * max(load, 1e-4 * travelled)
        if has_changed or patience > 1.001 * from_patience:
            self._plateau = (load, travelled, patience)
            self._level_steps = 0
            return None
        # Among snaps, one step can come back to the same load by chance.
        self._level_steps += 1
        if self._level_steps > 1 and travelled > 1.05 * from_travelled and watch.ends_on_plateau:
            return End.LOAD_FELL if has_fallen else End.PLATEAU
        return None


class Stagnation:
    """Recognises when many iterations have added next to nothing to a path."""

    def __init__(self, allowed: int, iterations: int, length: float) -> None:
        self._allowed = allowed
        self._start = length
        self._since = iterations, 0.0  # the iterations, and the length added, at the last gain

    def has_stalled(self, iterations: int, length: float) -> bool:
        """Return whether the allowed iterations have passed without a gain of a tenth."""
        if length - self._start > 1.1 * self._since[1]:
            self._since = iterations, length - self._start
        return iterations - self._since[0] > self._allowed
