"""The model, its results and their envelopes. Each leads to the next, so they share a file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack, cast, overload

import numpy as np

from ...core.diagnostics import ModelWarning
from ...core.errors import InputError
from ...core.kernel import Floats
from ..model.definition import read_definition
from ..output.tables.data_table import DataTable
from ..results.solution import Solution, StageResult, read_solution
from . import keys
from .answers import (
    Buckling,
    Comparison,
    EquivalentLoads,
    InfluenceLine,
    Losses,
    Tabular,
    Vibration,
)
from .keys import Place, Places
from .model_tables import ModelTables

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from ..post.prestress.methods import PrestressMethods
    from ..post.traffic import envelopes
    from ..post.traffic.effects import TrafficAnalysis
    from ..post.traffic.position import LoadedLane

    Measured = str | PathLike[str] | DataFrame | Floats


class Model(ModelTables):
    """A checked, immutable model. Its keyword arguments are the keys of a model file."""

    def _repr_html_(self) -> str:
        from ..output.report.document import model_html

        return model_html(self.definition)

    def check(self) -> list[ModelWarning]:
        """Mesh the model without analysing it.

        Returns:
            The warnings that are known before the analysis.

        Raises:
            InputError: If the structure is a mechanism.
        """
        from ..analysis.staging import prepare
        from ..mesh.mesh import Mesh

        return prepare(Mesh(self.definition.spec)).warnings

    def plot(self, *, view: keys.View | None = None) -> "Figure":
        """Draw the members, supports and tendons.

        Args:
            view: "3d", "plan" or "elevation"; by default, every view.

        Returns:
            A matplotlib figure.
        """
        from ..output.plots.structure import model

        return model(self.definition, view)

    def run(
        self,
        progress: Callable[[str, int, float], None] | None = None,
        *,
        checkpoint: str | PathLike[str] | None = None,
        resume: bool = False,
    ) -> "Results":
        """Analyse every stage.

        Args:
            progress: Called after each converged step, with the stage's name, the step and the
                load factor.
            checkpoint: A file in which a long or interrupted run keeps its work.
            resume: Whether to go on from the last finished stage in `checkpoint`.

        Returns:
            The results. An analysis that cannot go on does not raise: its `status` is "stopped".

        Raises:
            InputError: If the structure is a mechanism.
            Interrupted: On Ctrl-C. It holds the steps that had converged.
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
    """Read and check a model file.

    Args:
        path: A TOML or JSON file.

    Returns:
        The model.

    Raises:
        InputError: With a line for each error in the file.
    """
    return Model.from_definition(read_definition(path))


class Results:
    """Every converged step of an analysis. Questions and answers are in the model's units.

    Attributes:
        model: The model that was run.
        status: "completed" if every stage ended as asked, otherwise "stopped".
        events: First cracking, first yield and failure, in order.
        warnings: Reasons to take a second look.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.model = Model.from_definition(solution.definition)
        self.status = cast(keys.Status, solution.status)
        self.events = solution.events
        self.warnings = solution.warnings

    def __repr__(self) -> str:
        title, ending = self.solution.spec.title, self.solution.log.endings[-1]
        return f"<Results of {title!r}, {self.status}: {ending}>"

    def _repr_html_(self) -> str:
        from ..output.report.document import results_html

        return results_html(self.solution)

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (self.solution,)

    @property
    def stages(self) -> list[StageResult]:
        """How each stage that was begun has ended, and its probes then."""
        return self.solution.stages

    @overload
    def value(
        self, quantity: str, /, *, stage: str | None = ..., step: int = ..., **place: Unpack[Place]
    ) -> float: ...
    @overload
    def value(
        self,
        quantity: str,
        /,
        *,
        stage: str | None = ...,
        step: int = ...,
        **place: Unpack[Places],
    ) -> Floats: ...
    def value(
        self, quantity: str, /, *, stage: str | None = None, step: int = -1, **place: Any
    ) -> float | Floats:
        """Read a probe, or a quantity at a place, at one step.

        Args:
            quantity: A probe's name; or a quantity such as "uz", "My", "stress" or "Rz".
            stage: The stage; by default, the whole analysis.
            step: One of the steps that `history` lists; by default the last.
            **place: Where a quantity is read, by the keys of `Place`. `x`, `y` and `z` may be
                lists or arrays.

        Returns:
            A number in the model's units; or an array, if a list was given.
        """
        value: float | Floats = self.solution.value(quantity, stage=stage, step=step, **place)
        return value

    def history(
        self, quantity: str, /, *, stage: str | None = None, **place: Unpack[Places]
    ) -> Floats:
        """Read a probe, or a quantity at a place, at every step.

        Args:
            quantity: A probe's name, or a quantity as for `value`.
            stage: The stage; by default, the whole analysis.
            **place: Where a quantity is read, by the keys of `Places`.

        Returns:
            An array in the model's units, with the steps along its first axis. Entry 0 is the
            state before the first step.
        """
        return self.solution.history(quantity, stage=stage, **place)

    def load_factors(self, stage: str | None = None) -> Floats:
        """Read the load factor at the steps that `history` lists.

        Args:
            stage: The stage; by default, the whole analysis.

        Returns:
            The factors. In a stage without loads, how far each operation has gone, from 0 to 1.
        """
        return self.solution.load_factors(stage)

    def times(self, stage: str | None = None) -> Floats:
        """Read the time at the steps that `history` lists.

        Args:
            stage: The stage; by default, the whole analysis.

        Returns:
            The days since the first stage began.
        """
        return self.solution.times(stage)

    def nodes(self, member: str) -> Floats:
        """Locate the nodes of a member.

        Args:
            member: The member's name.

        Returns:
            The `x` of each node, in the model's units.
        """
        return self.solution.nodes(member)

    def losses(self, tendon: str) -> Losses:
        """Follow the force in a tendon through its losses.

        Args:
            tendon: The tendon's name.

        Returns:
            The force along it after each loss, and the readings at its jacks.
        """
        return Losses(**vars(self.solution.losses(tendon)), units=self.solution.spec.units.system)

    def equivalent_loads(
        self, tendon: str | None = None, *, stage: str | None = None, divisions: int | None = None
    ) -> EquivalentLoads:
        """Express prestress as loads on the frame.

        Args:
            tendon: One tendon; by default, all.
            stage: The stage at whose end the tendon forces are taken; by default the last.
            divisions: The number of equal lengths in which the forces along a tendon are gathered;
                by default, they are gathered between the nodes.

        Returns:
            The anchor, friction and bearing forces.
        """
        from ..post.prestress import equivalent
        from ..post.prestress.state import at_end_of

        spec, instant = self.solution.spec, at_end_of(self.solution, stage, tendon)
        forces = equivalent.equivalent_loads(instant, divisions)
        warnings = tuple(equivalent.equivalent_load_warnings(instant))
        names = tuple(equivalent.number_keys(spec.is_spatial))
        return EquivalentLoads(instant.stage, forces, warnings, spec.units.system, names)

    def prestress_methods(
        self,
        tendon: str | None = None,
        *,
        member: str,
        x: float | str,
        side: keys.Side | None = None,
        stage: str | None = None,
        about: Literal["axis", "anchor"] | str = "axis",
    ) -> "PrestressMethods":
        """Compute the section forces of prestress at one section by five methods.

        Args:
            tendon: One tendon; by default, all.
            member: The member of the section.
            x: Its distance along the member.
            side: "before" or "after" a kink or a support at `x`.
            stage: The stage at whose end the tendon forces are taken; by default the last.
            about: The level of the components' moments: the member's "axis", or the first "anchor".

        Returns:
            The forces by each method, and their components, in the model's units.
        """
        from ..post.prestress.methods import prestress_methods
        from ..post.prestress.state import at_end_of

        instant = at_end_of(self.solution, stage, tendon)
        return prestress_methods(self.solution.definition, instant, member, x, side, about)

    def vibration(
        self,
        count: int = 6,
        *,
        stage: str | None = None,
        masses: str | Sequence[str] | Mapping[str, float] | None = None,
    ) -> Vibration:
        """Find the lowest natural frequencies and their shapes.

        Args:
            count: The number of modes.
            stage: The stage about whose end the structure vibrates; by default the last that does
                not go to failure.
            masses: The loads or stages whose weight vibrates with the structure. A dictionary
                gives the share of each that does.

        Returns:
            The modes, with frequencies in hertz.
        """
        from ..post.modes.vibration import vibration

        return Vibration(vibration(self.solution, count, stage, masses))

    def buckling(
        self, count: int = 3, *, stage: str | None = None, loads: str | Sequence[str] | None = None
    ) -> Buckling:
        """Find the lowest factors on loads at which the structure would buckle.

        Args:
            count: The number of modes.
            stage: The stage at whose end the stiffness is taken; by default the last that does
                not go to failure.
            loads: The loads or stages to multiply; by default, the weight and all loads.

        Returns:
            The modes and their factors.
        """
        from ..post.modes.buckling import buckling

        return Buckling(buckling(self.solution, count, stage, loads))

    def envelope(
        self, quantity: str, /, *, name: str | None = None, **place: Unpack[Places]
    ) -> "Envelope":
        """Find the greatest and the least value of a probe or a quantity under traffic.

        Args:
            quantity: A probe's name, or a quantity as for `value`.
            name: The traffic or the combination. It may be left out if there is only one.
            **place: The keys of `Places`. A `member` without `x` means all along it.

        Returns:
            The envelope, in the model's units.
        """
        from ..post.traffic import envelopes

        return Envelope(envelopes.Envelope(self._traffic(), name, quantity, dict(place)))

    def influence_line(
        self, quantity: str, /, *, name: str | None = None, **place: Unpack[Place]
    ) -> InfluenceLine:
        """Find the influence line of a probe or a quantity, for a load on a road.

        Args:
            quantity: A probe's name, or a quantity as for `value`.
            name: The traffic whose road it is. It may be left out if there is only one.
            **place: Where a quantity is read, by the keys of `Place`.

        Returns:
            The line, in the model's units per unit of force.
        """
        from ..post.traffic import influence_line

        line = influence_line.InfluenceLine(self._traffic(), name, quantity, dict(place))
        return InfluenceLine(line)

    def _traffic(self) -> "TrafficAnalysis":
        from ..post.traffic.effects import TrafficAnalysis

        return self.solution.derived(TrafficAnalysis)

    def plot(
        self, kind: keys.PlotKind = "overview", **options: Unpack[keys.PlotOptions]
    ) -> "Figure":
        """Draw the results.

        | Kind | Shows | Options |
        |---|---|---|
        | "overview" | the panels that say most about the model | stage, probe |
        | "model" | members, supports and tendons | view |
        | "load-deflection" | the load against a probe | stage, probe |
        | "history" | probes against days or stages | stage, probe |
        | "deformed" | the deformed shape | stage, step, magnification, view |
        | "forces" | total section forces | stage, step, member, part, section_alone, view |
        | "section" | strains and stresses in one section | stage, step, member, x |
        | "tendon" | the tendon force after each loss | tendon |
        | "prestress" | primary and secondary moments | stage, step, member, view |
        | "precamber" | the heights to build to | stage, member |
        | "slip" | the slip of interfaces | stage, step, member |
        | "pressure" | the pressure on foundations | stage, step, member |
        | "envelopes" | the envelopes of traffic | name |

        Args:
            kind: The kind of plot.
            **options: Those keys of `PlotOptions` that apply to it.

        Returns:
            A matplotlib figure that belongs to no window. Its `savefig` writes it to a file.
        """
        from ..output.plots import draw

        return draw(self.solution, kind, **options)

    def export(
        self, path: str | PathLike[str], *, every: keys.Every = "stage", stage: str | None = None
    ) -> list[Path]:
        """Write a series of VTU files, which ParaView opens.

        Args:
            path: The index of the series, a `.pvd` file. The VTU files go in a folder beside it.
            every: Whether a file is written for the end of each "stage", or for each "step".
            stage: One stage alone; by default, all.

        Returns:
            The paths of the VTU files.
        """
        from ..output.export.vtu import write_series

        if Path(path).suffix.lower() != ".pvd":
            raise InputError(f"{path}: give a file name that ends in .pvd")
        return write_series(self.solution, Path(path), every, stage)

    def table(
        self, *quantities: str, every: keys.Every | None = None, stage: str | None = None,
        **place: Unpack[keys.TablePlaces],
    ) -> DataTable:  # fmt: skip
        """Tabulate probes, or quantities along members or tendons or at supports.

        Args:
            *quantities: Names of probes, or quantities of one kind of place; by default all probes.
            every: "step" or "stage". By default, probes are read at every step, and quantities
                at the end of each stage.
            stage: One stage alone; by default, all.
            **place: The keys of `TablePlaces`. By default a quantity is read at the nodes and
                between them, in every member, tendon or support that has it.

        Returns:
            A table in the model's units, whose rows begin with the stage, the step, the time and
            the load factor. What is not active has no row, or for a probe an empty cell.
        """
        from ..output.tables.of_results import results_table

        return results_table(self.solution, quantities, every, stage, place)

    def to_csv(
        self, path: str | PathLike[str], /, *quantities: str, every: keys.Every | None = None,
        stage: str | None = None, **place: Unpack[keys.TablePlaces],
    ) -> None:  # fmt: skip
        """Write what `table` returns as CSV, with the units in the headings.

        Args:
            path: The file to write, whose name ends in `.csv`.
            *quantities: Names of probes, or quantities; by default all probes.
            every: "step" or "stage", as for `table`.
            stage: One stage alone; by default, all.
            **place: The keys of `TablePlaces`, as for `table`.
        """
        if Path(path).suffix.lower() != ".csv":
            raise InputError(f"{path}: give a file name that ends in .csv")
        self.table(*quantities, every=every, stage=stage, **place).to_csv(path)

    def to_dataframe(
        self, *quantities: str, every: keys.Every | None = None, stage: str | None = None,
        **place: Unpack[keys.TablePlaces],
    ) -> "DataFrame":  # fmt: skip
        """Convert what `table` returns to a pandas DataFrame.

        Args:
            *quantities: Names of probes, or quantities; by default all probes.
            every: "step" or "stage", as for `table`.
            stage: One stage alone; by default, all.
            **place: The keys of `TablePlaces`, as for `table`.

        Returns:
            A DataFrame in the model's units, which `attrs["units"]` names.
        """
        return self.table(*quantities, every=every, stage=stage, **place).to_dataframe()

    def stage_table(self) -> DataTable:
        """Return a table of the stages: the time at the end, the load factors and the ending."""
        from ..output.tables.summary import stage_table

        return stage_table(self.solution)

    def event_table(self) -> DataTable:
        """Return a table of the events: when each happened, what it was, and where."""
        from ..output.tables.summary import event_table

        return event_table(self.solution)

    def compare(
        self,
        path: "Measured | Sequence[Sequence[float]]",
        probe: str | None = None,
        *,
        against: Literal["load", "load factor", "days"] | str | None = None,
        stage: str | None = None,
        columns: Sequence[str] | None = None,
        zeroed: bool | None = None,
        reverse: bool | None = None,
    ) -> Comparison:
        """Set a measured curve beside that of a probe, with error figures.

        Args:
            path: The measured curve: a CSV file, a DataFrame or an array. Headings may name units,
                as in "load [kN]", and so may a DataFrame's `attrs["units"]`; otherwise they are the
                model's. An array has a row for each reading: the probe, and then what it is
                `against`, by default the load.
            probe: What was measured; by default the probe that a heading names, or the only one
                that fits.
            against: "load", which is the total of the stage's forces; "load factor"; "days"; or
                another probe. By default the headings tell.
            stage: By default, the last with loads; for days, the whole analysis.
            columns: The headings of the probe's column and of the other one.
            zeroed: Whether the gauge was zeroed at the start. By default the first reading tells.
            reverse: Whether the gauge's sign is the opposite of the model's. By default it is
                taken so if the two curves run opposite ways under load.

        Returns:
            The two curves and their errors. Its `notes` say how each default was settled.
        """
        from ..post.measured.comparison import compare

        options = probe, against, stage, columns, zeroed, reverse
        return Comparison(compare(self.solution, path, *options))

    def report(
        self,
        path: str | PathLike[str],
        *,
        measured: "Measured | Comparison | Sequence[Measured | Comparison]" = (),
        stage: str | Sequence[str] | None = None,
    ) -> list[ModelWarning]:
        """Write a report as one HTML file.

        Args:
            path: The file to write, whose name ends in `.html`.
            measured: A measured curve, or a list of them: what `compare` takes or returns.
            stage: The stage or stages to show in full; by default, up to 12.

        Returns:
            The warnings that the report opens with.
        """
        from ..output.report.document import write_report

        is_one = isinstance(measured, str | PathLike | Comparison | np.ndarray)
        curves: Any = [measured] if is_one or hasattr(measured, "items") else measured
        comparisons = [(c if isinstance(c, Comparison) else self.compare(c)).data for c in curves]
        return write_report(self.solution, Path(path), comparisons, stage)

    def summary(self) -> keys.Summary:
        """Return the dictionary that `fibrespan run --json` prints, in the model's units."""
        from ..output.tables.summary import missing_laws, omissions

        spec = self.solution.spec
        warnings = [*self.warnings, *omissions(self.solution)]
        summary = {
            "status": self.status,
            "title": spec.title,
            "units": asdict(spec.units.system),
            "stages": [asdict(stage) for stage in self.stages],
            "events": [asdict(event) for event in self.events],
            "warnings": warnings,
        }
        if spec.traffic or spec.combinations:
            from ..post.traffic.summary import summaries

            try:
                summary |= summaries(self._traffic())
            except InputError as error:
                if str(error) not in missing_laws(spec, spec.materials).values():
                    raise
                for name in (*spec.traffic, *spec.combinations):
                    text = f"'{name}' has no envelopes: {error}"
                    warnings.append(ModelWarning("no-envelope", "", text))
        return cast(keys.Summary, summary)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model and every step to an HDF5 file, which `read_results` opens.

        Args:
            path: The file to write.
        """
        self.solution.save(Path(path))


def read_results(path: str | PathLike[str]) -> Results:
    """Open a result file.

    Args:
        path: A file that `Results.save` or `fibrespan run` has written.

    Returns:
        The results, with their model.

    Raises:
        InputError: If the file is damaged, of another kind, or of a later format.
    """
    return Results(read_solution(Path(path)))


class Extreme:
    """The greatest or the least value of an envelope, in the model's units.

    Attributes:
        value: The value.
        x: Its place along the member or tendon; None for a reaction.
        side: "before" or "after" that place; None for a reaction.
    """

    def __init__(self, data: "envelopes.Extreme") -> None:
        self._data = data
        self.value, self.x, self.side = data.value, data.x, data.side

    def __repr__(self) -> str:
        return f"<Extreme {self.value:.6g}" + (">" if self.x is None else f" at x = {self.x:.6g}>")

    @property
    def coincident(self) -> dict[str, tuple[float, float]]:
        """Each section force or reaction, just before and just after an axle on the section."""
        return self._data.coincident

    @property
    def lanes(self) -> list["LoadedLane"]:
        """The vehicle in each loaded lane, with the places and loads of its axles."""
        return self._data.lanes

    @property
    def loads(self) -> list[dict[str, Any]]:
        """The traffic in this position, with its factors, as a stage's `loads`."""
        return self._data.loads

    def model_to_failure(self) -> Model:
        """Return a model of the stages that the traffic follows, and then its loads to failure."""
        from ..post.traffic.handover import model_to_failure

        envelope = self._data.envelope
        return Model.from_definition(model_to_failure(envelope.analysis, envelope.name, self.loads))


class Envelope(Tabular):
    """The greatest and least values of a quantity under traffic, in the model's units.

    Attributes:
        name: The traffic or the combination.
        quantity: The quantity.
        x: Places along the member or tendon. One is there twice where the value may jump.
        side: For each place, "before" or "after" it.
        max: The greatest value at each place.
        min: The least value at each place.
        maximum: The greatest of all, with the position of the traffic.
        minimum: The least of all.
        warnings: Reasons to take a second look.
    """

    def __init__(self, data: "envelopes.Envelope") -> None:
        self.data = data
        self.name, self.quantity, self.warnings = data.name, data.probe.quantity, data.warnings
        self.x, self.side, self.max, self.min = data.x, data.side, data.max, data.min
        self.maximum, self.minimum = map(Extreme, data.extremes)

    def __repr__(self) -> str:
        return f"<Envelope of {self.quantity}, {self.min.min():.6g} to {self.max.max():.6g}>"

    def table(self) -> DataTable:
        """Return a table of the greatest and least at each x, with coincident forces and axles."""
        from ..output.tables.of_traffic import envelope_table

        return envelope_table(self.data)

    def plot(self) -> "Figure":
        """Return a matplotlib figure of the envelope. That of a reaction has none."""
        from ..output.plots.traffic import envelopes_sheet

        return envelopes_sheet([[self.data]])


class Interrupted(KeyboardInterrupt):
    """A `KeyboardInterrupt` that holds the steps that had converged, as stopped `results`."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.results = results

    def __str__(self) -> str:
        return "the converged steps are in this exception's `results`"
