"""The model and its results as users hold them. Each leads to the other, so they share a file."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core.errors import InputError
from ...core.kernel import Floats
from ..model.input.files import in_file, tables_and_errors
from ..results.losses import Losses
from ..results.solution import Solution, StageResult, read_solution
from .model_tables import ModelTables

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..output.report.document import Measured
    from ..post.measured.comparison import Comparison
    from ..post.modes.modes import Buckling, Vibration
    from ..post.prestress.equivalent import EquivalentLoads
    from ..post.prestress.methods import PrestressMethods
    from ..post.traffic.envelopes import Envelope
    from ..post.traffic.influence_line import InfluenceLine


class Model(ModelTables):
    """A checked, immutable model. Its keyword arguments are the keys of a model file."""

    def _repr_html_(self) -> str:
        from ..output.report.notebook import model_html

        return model_html(self.definition)

    def check(self) -> list[str]:
        """Mesh the model without analysing it. Raises for a mechanism; returns any warnings."""
        from ..analysis.staging import prepare
        from ..mesh.mesh import Mesh

        return prepare(Mesh(self.definition.spec)).warnings

    def plot(self, *, view: str | None = None) -> "Figure":
        """Its members, supports and tendons, in every view or in "3d", "plan" or "elevation"."""
        from ..output.plots.model import model

        return model(self.definition, view)

    def run(
        self,
        progress: Callable[[str, int, float], None] | None = None,
        *,
        checkpoint: str | PathLike[str] | None = None,
        resume: bool = False,
    ) -> "Results":
        """Analyse every stage. An analysis that cannot go on returns with status "stopped".

        `progress(stage, step, load_factor)` is called after each converged step. Ctrl-C raises
        `Interrupted`, which holds those steps. A long or interrupted run keeps its work in the
        file `checkpoint`, and `resume` goes on from the last finished stage there.
        """
        from ..driver.driver import AnalysisInterrupted, analyse

        if resume and checkpoint is None:
            raise InputError("resume: name the file to resume from, with checkpoint=…")
        path = None if checkpoint is None else Path(checkpoint)
        try:
            return Results(analyse(self.definition, progress, path, resume))
        except AnalysisInterrupted as interruption:
            raise Interrupted(Results(interruption.solution)) from None


def read_model(path: str | PathLike[str]) -> Model:
    """Read and check a TOML or JSON model file."""
    faults: list[str] = []
    try:
        tables, faults = tables_and_errors(Path(path))
        model = Model(**tables)
    except InputError as error:
        faults.append(str(error))
    if faults:
        raise in_file(path, "\n".join(faults))
    return model


class Results:
    """Every converged step of an analysis. Questions and answers are in the model's units.

    Attributes:
        model: The model that was run.
        status: "completed" if every stage ended as asked, otherwise "stopped".
        events: First cracking, first yield and failure, in order.
        warnings: Reasons to take a second look.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution, self.model = solution, Model.from_definition(solution.definition)
        self.status, self.events = solution.status, solution.events
        self.warnings = solution.warnings

    def __repr__(self) -> str:
        title, ending = self.solution.spec.title, self.solution.log.endings[-1]
        return f"<Results of {title!r}, {self.status}: {ending}>"

    def _repr_html_(self) -> str:
        from ..output.report.notebook import results_html

        return results_html(self.solution)

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (self.solution,)

    @property
    def stages(self) -> list[StageResult]:
        """One for each stage that was begun."""
        return self.solution.stages

    def value(
        self, quantity: str, /, *, stage: str | None = None, step: int = -1, **place: Any
    ) -> Any:
        """A probe by its name, or a quantity at a place given by a probe's keys.

        It is taken at the end of `stage`, or of the analysis. `step` picks another of the steps
        that `history` lists. `x`, `y` and `z` may be lists, and the answer is then an array.
        """
        return self.solution.value(quantity, stage=stage, step=step, **place)

    def history(self, quantity: str, /, *, stage: str | None = None, **place: Any) -> Floats:
        """The same at every step of a stage or of the analysis, from the state before the first."""
        return self.solution.history(quantity, stage=stage, **place)

    def load_factors(self, stage: str | None = None) -> Floats:
        """The load factor at the steps that `history` lists."""
        return self.solution.load_factors(stage)

    def times(self, stage: str | None = None) -> Floats:
        """The days since the first stage began, at the steps that `history` lists."""
        return self.solution.times(stage)

    def nodes(self, member: str) -> Floats:
        """The x of a member's nodes."""
        return self.solution.nodes(member)

    def losses(self, tendon: str) -> Losses:
        """A tendon's force along its length after each loss, and the readings at its jacks."""
        return self.solution.losses(tendon)

    def equivalent_loads(
        self, tendon: str | None = None, *, stage: str | None = None, divisions: int | None = None
    ) -> "EquivalentLoads":
        """The anchor, friction and bearing forces of a tendon, or of all, at the end of `stage`.

        Forces along a tendon are gathered between the nodes, or in `divisions` equal lengths.
        """
        from ..post.prestress.equivalent import equivalent_loads
        from ..post.prestress.instant import at_end_of

        return equivalent_loads(at_end_of(self.solution, stage, tendon), divisions)

    def prestress_methods(
        self,
        tendon: str | None = None,
        *,
        member: str,
        x: float | str,
        side: str | None = None,
        stage: str | None = None,
        about: str = "axis",
    ) -> "PrestressMethods":
        """N, Vz and My of prestress at a section by five methods, and their components.

        The components' moments are `about` the member's "axis", or the first "anchor"'s level.
        """
        from ..post.prestress.instant import at_end_of
        from ..post.prestress.methods import prestress_methods

        return prestress_methods(
            self.solution.definition,
            at_end_of(self.solution, stage, tendon),
            member,
            x,
            side,
            about,
        )

    def vibration(
        self, count: int = 6, *, stage: str | None = None, masses: Any = None
    ) -> "Vibration":
        """The lowest natural frequencies and their shapes, about the state at the end of `stage`.

        `masses` names loads or stages whose weight also vibrates; a dict gives each a share.
        """
        from ..post.modes.vibration import vibration

        return vibration(self.solution, count, stage, masses)

    def buckling(
        self, count: int = 3, *, stage: str | None = None, loads: Any = None
    ) -> "Buckling":
        """The lowest factors on loads at which the state at the end of `stage` would buckle.

        `loads` names loads or stages; by default they are the weight and all loads.
        """
        from ..post.modes.buckling import buckling

        return buckling(self.solution, count, stage, loads)

    def envelope(self, quantity: str, /, *, name: str | None = None, **place: Any) -> "Envelope":
        """The greatest and least of a probe or a quantity, under the traffic or the combination
        of that `name`. With a `member` and no `x`, all along it."""
        from ..post.traffic.effects import TrafficAnalysis
        from ..post.traffic.envelopes import envelope

        return envelope(self.solution.derived(TrafficAnalysis), name, quantity, place)

    def influence_line(
        self, quantity: str, /, *, name: str | None = None, **place: Any
    ) -> "InfluenceLine":
        """Of a probe or a quantity, for a load on the road of the traffic of that `name`."""
        from ..post.traffic.effects import TrafficAnalysis
        from ..post.traffic.influence_line import InfluenceLine

        return InfluenceLine(self.solution.derived(TrafficAnalysis), name, quantity, place)

    def plot(self, kind: str = "overview", **options: Any) -> "Figure":
        """A matplotlib figure; `docs/commands.md` lists the kinds and their options."""
        from ..output.plots import draw

        return draw(self.solution, kind, **options)

    def export(
        self, path: str | PathLike[str], *, every: str = "stage", stage: str | None = None
    ) -> list[Path]:
        """Write a `.pvd` index and, in a folder beside it, a VTU file for `every` "stage" or
        "step"; of one `stage` if that is given. Returns the VTU files."""
        from ..output.export.vtu import write_series

        if Path(path).suffix.lower() != ".pvd":
            raise InputError(f"{path}: give a file name that ends in .pvd")
        return write_series(self.solution, Path(path), every, stage)

    def to_csv(
        self,
        path: str | PathLike[str],
        /,
        *quantities: str,
        every: str | None = None,
        stage: str | None = None,
        **place: Any,
    ) -> None:
        """Write probes, by default all; or quantities, by default all along every member or tendon
        or at every support. `every` is "stage" or "step"; `docs/report.md` has the columns."""
        from ..output.tables.of_results import results_table
        from ..output.tables.writing import write_csv

        if Path(path).suffix.lower() != ".csv":
            raise InputError(f"{path}: give a file name that ends in .csv")
        write_csv(path, *results_table(self.solution, quantities, every, stage, **place))

    def compare(
        self,
        path: str | PathLike[str],
        probe: str | None = None,
        *,
        against: str | None = None,
        stage: str | None = None,
        columns: Sequence[str] | None = None,
        zeroed: bool | None = None,
        reverse: bool | None = None,
    ) -> "Comparison":
        """A measured curve from a CSV file beside that of a probe, with error figures."""
        from ..post.measured.comparison import compare

        return compare(self.solution, Path(path), probe, against, stage, columns, zeroed, reverse)

    def report(
        self,
        path: str | PathLike[str],
        *,
        measured: "Measured | Sequence[Measured]" = (),
        stage: str | Sequence[str] | None = None,
    ) -> list[str]:
        """Write one HTML file, and return the warnings that it opens with. `measured` takes CSV
        files or what `compare` returns, and `stage` those to show in full."""
        from ..output.report.document import write_report

        return write_report(self.solution, Path(path), measured, stage)

    def summary(self) -> dict[str, Any]:
        """What `fibrespan run --json` prints."""
        return {
            "status": self.status,
            "title": self.solution.spec.title,
            "units": asdict(self.solution.spec.units.system),
            "stages": [asdict(stage) for stage in self.stages],
            "events": [asdict(event) for event in self.events],
            "warnings": list(self.warnings),
            **self._traffic_summaries(),
        }

    def _traffic_summaries(self) -> dict[str, Any]:
        if not (self.solution.spec.traffic or self.solution.spec.combinations):
            return {}
        from ..post.traffic.effects import TrafficAnalysis
        from ..post.traffic.summary import summaries

        return summaries(self.solution.derived(TrafficAnalysis))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model and every step to an HDF5 file, which `read_results` opens."""
        self.solution.save(Path(path))


def read_results(path: str | PathLike[str]) -> Results:
    """Open a result file."""
    return Results(read_solution(Path(path)))


class Interrupted(KeyboardInterrupt):
    """A `KeyboardInterrupt` that holds the steps that had converged, as stopped `results`."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.results = results

    def __str__(self) -> str:
        return "the converged steps are in this exception's `results`"
