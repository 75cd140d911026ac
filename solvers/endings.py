"""Why a path ends, and telling from its load that the structure has collapsed."""

from enum import Enum, auto

from .stepper import Watch

_NOTHING = 1e-10  # a stiffness, over the first


class End(Enum):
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
    """Loads are load factors in the sense in which the path set out. A reach is the displacement
    through which they work, and includes what earlier phases left."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self.peak = self._reach_at_peak = 0.0
        self._plateau = (0.0, 0.0, 0.0)
        self._level_steps = self._idle_steps = 0

    def note(self, load: float, reach: float) -> None:
        if load > self.peak:
            self.peak, self._reach_at_peak = load, reach

    def ending(
        self, load: float, travelled: float, reach: float, ratios: list[float]
    ) -> End | None:
        """Whether the load has fallen away, or stayed put while the displacement went on."""
        watch = self._watch
        softened = watch.softened_at is not None and ratios[watch.softened_at] > 1
        if watch.passes_peaks:
            # Only the rig now holds up the loads of earlier phases.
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
        # The dip after cracking can be deep, but bars end it long before this.
        has_fallen = load < 0.5 * self.peak
        if has_fallen and reach > 10 * self._reach_at_peak:
            return End.LOAD_FELL
        patience = sum(
            ratios[at] for at in (watch.patient_for, watch.softened_at) if at is not None
        )
        from_load, from_travelled, from_patience = self._plateau
        if (
            abs(load - from_load) > 1e-5 * max(load, 1e-4 * travelled)
            or patience > 1.001 * from_patience
        ):
            self._plateau, self._level_steps = (load, travelled, patience), 0
            return None
        # Among cracks, one step can come back to the same load by chance.
        self._level_steps += 1
        if self._level_steps > 1 and travelled > 1.05 * from_travelled and watch.ends_on_plateau:
            return End.LOAD_FELL if has_fallen else End.PLATEAU
        return None


class Stagnation:
    """Tells when many iterations have added next to nothing to a path."""

    def __init__(self, allowed: int, effort: int, length: float) -> None:
        self._allowed, self._start = allowed, length
        self._since = effort, 0.0  # the effort, and the length added, at the last gain

    def is_lost(self, effort: int, length: float) -> bool:
        if length - self._start > 1.1 * self._since[1]:
            self._since = effort, length - self._start
        return effort - self._since[0] > self._allowed
