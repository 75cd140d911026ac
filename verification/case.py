"""What a case is made of."""

import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import resources
from typing import Literal, NamedTuple

from matplotlib.figure import Figure
from pydantic import TypeAdapter

from ..fem import Model, read_model
from .comparison import Comparison

PUBLICATIONS = tomllib.loads(
    (resources.files(__package__) / "publications.toml").read_text("utf-8")
)


class Input(NamedTuple):
    """One input of a case. A reconstructed input is inferred from the publication's own results."""

    name: str
    value: str
    origin: Literal["printed", "reconstructed", "assumed"]


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


class Plot(NamedTuple):
    """A plot of a case. `draw` fills an empty figure, and is called only to write a page."""

    name: str
    caption: str
    draw: Callable[[Figure], None]


@dataclass(frozen=True)
class Findings:
    """What a case computes. `tables` show values that have no reference to be judged against."""

    comparisons: Sequence[Comparison]
    tables: Sequence[Table] = ()
    plots: Sequence[Plot] = ()

    def __add__(self, other: "Findings") -> "Findings":
        return Findings(
            [*self.comparisons, *other.comparisons],
            [*self.tables, *other.tables],
            [*self.plots, *other.plots],
        )


@dataclass(frozen=True, kw_only=True)
class Case:
    """One publication. `notes` hold what a reader needs to judge the figures."""

    authors: str
    title: str
    inputs: Sequence[Input]
    notes: Sequence[str] = ()
    run: Callable[[], Findings]

    @property
    def citation(self) -> str:
        """The authors and the title."""
        return f"{self.authors}: {self.title}"


def published_case(name: str, run: Callable[[], Findings]) -> Case:
    """The case that `run` computes, as the table `name` of publications.toml describes it."""
    return TypeAdapter(Case).validate_python(PUBLICATIONS[name] | {"run": run})


def shipped_model(case: str, name: str) -> Model:
    """The model file `name`.toml in a case's folder."""
    with resources.as_file(resources.files(__package__) / case / f"{name}.toml") as path:
        return read_model(path)
