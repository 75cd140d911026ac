"""The analysis of one cross-section, from whatever holds it."""

from collections.abc import Mapping
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core import units
from ...core.errors import InputError, counting_from_one
from ..model.definition import Definition
from ..model.input.files import in_file, read_tables
from ..output.tables.data_table import DataTable
from ..output.tables.of_sections import curve_table
from ..post.sections.analysis import SectionCurves
from ..post.sections.cross_section import CrossSection
from ..post.sections.curves import SectionCurve, as_plain
from ..post.sections.properties import properties, weight
from ..post.sections.source import find_section, from_keys
from ..results.solution import Solution, read_solution
from .keys import Bending, CurveKind, SectionSummary
from .model import Model, Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

Source = Model | Results | Mapping[str, Any] | str | PathLike[str]


class SectionAnalysis:
    """One cross-section. Questions and answers are in the model's units.

    Attributes:
        gross: The properties of its shapes alone.
        transformed: The same with bars, bonded tendons and ducts.
        weight: Its self-weight per length.
        axis: The height above the soffit at which N acts, and about which My is taken.
        warnings: What was left out or simplified. Each curve has warnings too.
    """

    def __init__(self, section: CrossSection) -> None:
        self.cross_section = section
        self._curves = SectionCurves(section)
        self.gross = properties(section, transformed=False)
        self.transformed, self.warnings = self._curves.transformed, self._curves.warnings
        self.weight = weight(section)
        self.axis = section.axis / section.spec.units.system.size(units.LENGTH)

    def __repr__(self) -> str:
        return f"<SectionAnalysis: {self.cross_section.place}>"

    def moment_curvature(
        self, N: float | str = 0.0, *, bending: Bending = "sagging"
    ) -> SectionCurve:
        """Bend the section from no moment to its first limit.

        Args:
            N: The constant axial force, tension positive, such as -500 or "-2 MN".
            bending: "sagging" or "hogging".

        Returns:
            The curve. Its `points` are those reached of "decompression", "cracking", "yielding",
            "peak" and "ultimate".
        """
        return self._curves.moment_curvature(N, bending)

    def interaction(self, *, bending: Bending = "sagging") -> SectionCurve:
        """Find the peak moment under each axial force.

        Args:
            bending: "sagging" or "hogging".

        Returns:
            The curve. Its `points` are "squash", "balance", "bending" and "tension", of which the
            middle two may be absent.
        """
        return self._curves.interaction(bending)

    def summary(self, N: float | str = 0.0) -> SectionSummary:
        """Gather the properties, the tendons and all the curves.

        Args:
            N: The axial force of the moment-curvature curves.

        Returns:
            The dictionary that `fibrespan section --json` prints.
        """
        section, system = self.cross_section, self.cross_section.spec.units.system
        curves, warnings = self._curves.curves("overview", N)
        plain = {kind: {b: as_plain(c) for b, c in pair.items()} for kind, pair in curves.items()}
        tendons = {
            tendon.name: {
                "y": (tendon.aside + section.middle) / system.size(units.LENGTH),
                "z": (tendon.height + section.centroid) / system.size(units.LENGTH),
                "force": tendon.force / system.size(units.FORCE),
                "bonded": tendon.bonded,
            }
            for tendon in section.tendons
        }
        return {
            "section": section.name,
            "stage": section.stage,
            "units": asdict(system),
            "axis": self.axis,
            "angle": section.angle,
            "weight": self.weight,
            "gross": asdict(self.gross),
            "transformed": asdict(self.transformed),
            "tendons": tendons,
            "moment_curvature": plain.get("moment-curvature"),
            "interaction": plain.get("interaction"),
            "warnings": [*warnings],
        }

    def plot(self, kind: CurveKind = "overview", *, N: float | str = 0.0) -> "Figure":
        """Draw the curves, in sagging and in hogging.

        Args:
            kind: "moment-curvature", "interaction", or "overview" for both beside the outline.
            N: The axial force of the moment-curvature curves.

        Returns:
            A matplotlib figure.
        """
        from ..output.plots.section_curves import section_curves

        return section_curves(self.cross_section, kind, *self._curves.curves(kind, N))

    def table(self, kind: CurveKind = "overview", *, N: float | str = 0.0) -> DataTable:
        """Tabulate the curves, in sagging and in hogging.

        Args:
            kind: "moment-curvature", "interaction", or "overview" for both.
            N: The axial force of the moment-curvature curves.

        Returns:
            A table with a row for each state of each curve.
        """
        curves, warnings = self._curves.curves(kind, N)
        if not curves:
            raise InputError(warnings[-1])
        return curve_table(self.cross_section, curves)

    def to_dataframe(self, kind: CurveKind = "overview", *, N: float | str = 0.0) -> "DataFrame":
        """Convert what `table` returns to a pandas DataFrame.

        Args:
            kind: "moment-curvature", "interaction", or "overview" for both.
            N: The axial force of the moment-curvature curves.

        Returns:
            A DataFrame in the model's units, which `attrs["units"]` names.
        """
        return self.table(kind, N=N).to_dataframe()

    def save(
        self, path: str | PathLike[str], kind: CurveKind = "overview", *, N: float | str = 0.0
    ) -> None:
        """Write what `table` returns as CSV, with the units in the headings.

        Args:
            path: The file to write, whose name ends in `.csv`.
            kind: "moment-curvature", "interaction", or "overview" for both.
            N: The axial force of the moment-curvature curves.
        """
        if Path(path).suffix.lower() != ".csv":
            raise InputError(f"{path}: curves are written as CSV; end the name in .csv")
        self.table(kind, N=N).to_csv(path)


def _read(source: Source) -> tuple[Definition | Solution, bool]:
    if isinstance(source, Model):
        return source.definition, True
    if isinstance(source, Results):
        return source.solution, True
    if isinstance(source, Mapping):
        return from_keys(source)
    if not isinstance(source, str | PathLike):
        raise InputError(
            f"{source!r:.60} holds no section; give a model, its results, a file's path, or a "
            "dictionary with units, materials and sections"
        )
    path = Path(source)
    if path.suffix.lower() == ".h5":
        return read_solution(path), True
    try:
        with counting_from_one():
            return from_keys(read_tables(path))
    except InputError as error:
        raise in_file(path, error) from None


def _run(definition: Definition) -> Solution:
    return Model.from_definition(definition).run().solution


def analyse_section(
    source: Source,
    /,
    section: str | None = None,
    *,
    member: str | None = None,
    x: float | str | None = None,
    stage: str | None = None,
    axis: float | str | None = None,
    angle: float | str = 0.0,
) -> SectionAnalysis:
    """Analyse one cross-section: its properties, moment-curvature and N-M interaction.

    Args:
        source: A model, its results, or the path of either; or a file or a dictionary with only
            units, materials and sections.
        section: The section's name. It may be left out if there is only one.
        member: With `x`, and in place of a name, the member that has the section.
        x: A place along the member. The tendons that pass there are included.
        stage: The stage at whose end the tendon forces are taken; by default, after all losses.
        axis: Where N acts and My is taken: "centroid", "top", "bottom" or a height. By default it
            is the member's axis, or else the centroid.
        angle: The direction of bending, turned from the top towards y. At "90 deg", sagging is a
            positive Mz.

    Returns:
        The section. Its curves are computed when they are asked for.
    """
    located = find_section(*_read(source), _run, section, member, x, stage, axis, angle)
    return SectionAnalysis(located)
