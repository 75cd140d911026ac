"""One computed value beside a value from elsewhere, and the verdict on the two."""

from dataclasses import dataclass, replace
from typing import Literal, Self

Kind = Literal["closed form", "published calculation", "measured", "other program"]
Verdict = Literal["agrees", "known difference", "fails"]


@dataclass(frozen=True)
class KnownDifference:
    """Why a value misses its tolerance, and the difference beyond which it fails all the same."""

    reason: str
    bound: float

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise ValueError("a known difference needs a reason")


@dataclass(frozen=True)
class Comparison:
    """A computed value and its reference, which never comes from this program.

    Attributes:
        quantity: What is compared, with its unit; unique within the case.
        tolerance: The largest |computed − reference| that agrees, in the quantity's unit.
    """

    quantity: str
    computed: float
    reference: float
    kind: Kind
    tolerance: float
    known: KnownDifference | None = None

    def __post_init__(self) -> None:
        if self.known and not self.tolerance < self.known.bound < float("inf"):
            raise ValueError(f"{self.quantity}: the bound must be finite and above the tolerance")

    @classmethod
    def relative(
        cls,
        quantity: str,
        computed: float,
        reference: float,
        kind: Kind,
        tolerance: float,
        known: KnownDifference | None = None,
    ) -> Self:
        """The same, with the tolerance and any bound given as fractions of the reference."""
        size = abs(reference)
        known = known and replace(known, bound=known.bound * size)
        return cls(quantity, computed, reference, kind, tolerance * size, known)

    @property
    def difference(self) -> float:
        """The computed value less the reference."""
        return self.computed - self.reference

    @property
    def verdict(self) -> Verdict:
        """Whether the difference is within the tolerance, or else within a known bound."""
        if abs(self.difference) <= self.tolerance:
            return "agrees"
        if self.known and abs(self.difference) <= self.known.bound:
            return "known difference"
        return "fails"
