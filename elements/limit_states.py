"""The limit states that an analysis watches, each declared once.

A limit-state ratio reaches 1 when its limit state is reached. The constants below are indices,
both into `LIMIT_STATES` and into every array of ratios. Those that a step reaches together are
reported in this order.
"""

from typing import NamedTuple


class LimitState(NamedTuple):
    """Something that can happen to a structure.

    Attributes:
        name: A name that no other limit state has.
        kind: The kind of its event in the results; empty if no real structure reaches it.
        description: The text of its event, in which {place} and {material} are filled in.
        ends_run: Whether loading stops there. Otherwise it is reported when first reached.
    """

    name: str
    kind: str
    description: str
    ends_run: bool


LIMIT_STATES: list[LimitState] = []


def _declare(name: str, description: str, kind: str | None = None, ends_run: bool = False) -> int:
    """Add a limit state and return its index. Unless a `kind` is given, the name is the kind."""
    LIMIT_STATES.append(LimitState(name, name if kind is None else kind, description, ends_run))
    return len(LIMIT_STATES) - 1


CRUSHING = _declare("crushing", "concrete crushed in {place}", ends_run=True)
RUPTURE = _declare("rupture", "{material} ruptured in {place}", ends_run=True)
_RUNAWAY = "the strain in {place} reached 100% with no failure; check the loads' size"
STRAIN = _declare("strain", _RUNAWAY, kind="", ends_run=True)
BOTTOM_CRACKING = _declare("bottom cracking", "first cracking at the bottom of {place}", "cracking")
TOP_CRACKING = _declare("top cracking", "first cracking at the top of {place}", "cracking")
YIELDING = _declare("yielding", "first yield of {material} in {place}")
TENDON_YIELDING = _declare("tendon yielding", "first yield of tendon {place}")
_SLIPPING = "first slip of tendon {place}, where bond can anchor no more stress"
STRAND_SLIP = _declare("strand slip", _SLIPPING)
CONNECTOR_YIELDING = _declare("connector yielding", "first yield of the connectors in {place}")
SPRING_YIELDING = _declare("spring yielding", "first yield of {material} {place}")
SOFTENING = _declare("concrete softening", "concrete first passed its peak stress in {place}")
PARTING = _declare("fracture", "a crack first carried no stress at its mouth, in {place}")
JOINT_OPENING = _declare("joint opening", "first opening of a joint, in {place}")
JOINT_SLIDING = _declare("joint sliding", "a joint slid, in {place}")
LIFTING = _declare("lift-off", "first lift-off from {material} {place}")

# One more ratio follows those of the limit states: the step's strain over what suits one step.
STEP_RATIO = len(LIMIT_STATES)
LIMITS = [index for index, state in enumerate(LIMIT_STATES) if state.ends_run]
EVENTS = [index for index, state in enumerate(LIMIT_STATES) if not state.ends_run]

# The strains that EN 1992-1-1 asks of class B bars and of strand. Beyond them, a rupture strain
# that was only assumed is warned of.
USUAL_BAR_STRAIN, USUAL_STRAND_STRAIN = 0.05, 0.035
