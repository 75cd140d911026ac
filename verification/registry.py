"""The list of cases, and running one."""

from dataclasses import dataclass
from importlib import import_module

from ..core.errors import InputError, choices
from .case import PUBLICATIONS, Case, Findings

# Each is a folder here whose `__init__.py` defines `CASE`.
CASES: list[str] = list(PUBLICATIONS)


@dataclass(frozen=True)
class Outcome:
    name: str
    case: Case
    findings: Findings

    @property
    def fails(self) -> bool:
        """Whether any comparison fails."""
        return any(comparison.verdict == "fails" for comparison in self.findings.comparisons)

    def records(self) -> list[dict[str, str | float]]:
        """What `fibrespan verify --json` prints."""
        return [
            {
                "case": self.name,
                "quantity": comparison.quantity,
                "computed": float(comparison.computed),
                "reference": float(comparison.reference),
                "kind": comparison.kind,
                "tolerance": float(comparison.tolerance),
                "verdict": comparison.verdict,
            }
            for comparison in self.findings.comparisons
        ]


def load_case(name: str) -> Case:
    """Import the case of this name, or raise `InputError` if there is none."""
    if name not in CASES:
        raise InputError(f"there is no verification case named {name!r}; {choices(name, CASES)}")
    case: Case = import_module(f".{name}", __package__).CASE
    return case


def run_case(name: str) -> Outcome:
    """Run the case of this name."""
    case = load_case(name)
    return Outcome(name, case, case.run())
