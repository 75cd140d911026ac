"""Runs one bridge and its variants, and says what is wrong with them."""

from random import Random
from time import process_time
from typing import NamedTuple

from fibrespan import fem

from ..endings import PHYSICAL
from . import statics
from .designs import bridge, kind_and_form
from .shapes import Keys
from .variants import from_the_other_end, strengths, with_strength

LIMITS = (*PHYSICAL, "joint sliding")
STRENGTH_CHANGE = 0.001
LOAD_TOLERANCE = 0.01
REACTION_TOLERANCE = 0.001
TOTALS_TOLERANCE = 0.005
REVERSED = "reversed"


class Ending(NamedTuple):
    """How a run ended. `limit` is the kind of its last event, or None if that was no limit."""

    limit: str | None
    load_factor: float
    description: str


class Trial(NamedTuple):
    """What became of one bridge."""

    seed: int
    ending: Ending
    variants: dict[str, Ending]
    reactions: statics.Discrepancy
    totals: statics.Discrepancy
    seconds: float

    def changes(self) -> dict[str, float]:
        """The relative change of the failure load in each variant, if the bridge has one."""
        if not self.ending.limit:
            return {}
        return {
            name: ending.load_factor / self.ending.load_factor - 1 if ending.limit else -1
            for name, ending in self.variants.items()
        }

    def faults(self) -> list[str]:
        """A sentence for each check that it fails."""
        faults = [] if self.ending.limit else [f"no physical limit: {self.ending.description}"]
        for name, change in self.changes().items():
            if not abs(change) < LOAD_TOLERANCE:
                faults.append(f"{name} gives {change:+.1%}: {self.variants[name].description}")
        if not self.reactions.size < REACTION_TOLERANCE:
            faults.append(f"the reactions miss {self.reactions.place}")
        if not self.totals.size < TOTALS_TOLERANCE:
            faults.append(f"statics differs from {self.totals.place}")
        return faults

    def line(self) -> str:
        """One line of figures, which ends with any faults."""
        kind, form = kind_and_form(self.seed)
        changes = ", ".join(f"{name} {change:+.2%}" for name, change in self.changes().items())
        return (
            f"{self.seed:3} {kind}, {form}: {self.ending.limit or 'stopped'} at "
            f"{self.ending.load_factor:.3f}; {changes or 'no variants'}; "
            f"reactions {self.reactions.size:.3%}; totals {self.totals.size:.3%}; "
            f"{self.seconds:.1f} s" + "".join(f" | FAULT {fault}" for fault in self.faults())
        )


def _ending(results: fem.Results) -> Ending:
    stage = results.stages[-1]
    kind = results.events[-1].kind if results.events else None
    at_limit = results.status == "completed" and kind in LIMITS and stage.peak_load_factor > 0
    return Ending(
        kind if at_limit else None, stage.peak_load_factor, f"{stage.name}: {stage.ended}"
    )


def variants_of(seed: int, which: str) -> dict[str, Keys]:
    """The bridge reversed, and with a change in "all" its strengths or in "one"; or "none"."""
    if which == "none":
        return {}
    keys = bridge(seed)
    dice = Random(f"variants {seed}")
    changes = [(name, dice.choice([-1, 1]) * STRENGTH_CHANGE) for name in strengths(keys)]
    if which == "one":
        changes = [dice.choice(changes)]
    return {REVERSED: from_the_other_end(keys)} | {
        f"{name}*{1 + change}": with_strength(keys, name, 1 + change) for name, change in changes
    }


def run_trial(seed: int, which: str = "one") -> Trial:
    """Run a bridge, check its statics, and run the variants that `which` names."""
    start = process_time()
    keys = bridge(seed)
    results = fem.Model(**keys).run()
    reactions, totals = statics.check(keys, results)
    variants = {
        name: _ending(fem.Model(**variant).run())
        for name, variant in variants_of(seed, which).items()
    }
    return Trial(seed, _ending(results), variants, reactions, totals, process_time() - start)
