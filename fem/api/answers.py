"""What `Results` returns for losses, equivalent loads, modes, influence lines and comparisons."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any, overload

from ...core.diagnostics import ModelWarning
from ...core.kernel import Floats
from ...core.units import Units
from ..output.tables.data_table import Column, DataTable
from ..results import losses
from .keys import ComparisonSummary, Lengths, ModesSummary, ModeSummary, View

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from ..post.measured import comparison
    from ..post.modes import modes
    from ..post.prestress.equivalent import EquivalentLoad
    from ..post.traffic import influence_line


class Tabular(ABC):
    """A result that has a table, and so can be written as CSV or become a DataFrame."""

    @abstractmethod
    def table(self) -> DataTable:
        """Return the result as a table."""

    def to_csv(self, path: str | PathLike[str]) -> None:
        """Write `table()` as CSV, with the units in the headings.

        Args:
            path: The file to write.
        """
        self.table().to_csv(path)

    def to_dataframe(self) -> "DataFrame":
        """Return `table()` as a pandas DataFrame, with the units in `attrs["units"]`."""
        return self.table().to_dataframe()


@dataclass(frozen=True)
class Losses(losses.Losses, Tabular):
    """The force along a tendon after each loss, in the model's units.

    Attributes:
        x: Places along the tendon.
        forces: The force at each `x`, in order of time, under labels such as
            "prestress: after anchor set".
        jacks: A reading for each end of each stressing.
        units: The model's units.
    """

    units: Units = field(repr=False)

    def table(self) -> DataTable:
        """Return a table with a row for each `x`, and a column for each entry of `forces`."""
        forces = (Column(label, self.units.force) for label in self.forces)
        rows = zip(*(values.tolist() for values in (self.x, *self.forces.values())), strict=True)
        return DataTable("Tendon forces", (Column("x", self.units.length), *forces), rows)


@dataclass(frozen=True)
class EquivalentLoads(Tabular):
    """What tendons put on the undeformed frame, in the model's units. The forces balance.

    Attributes:
        stage: The stage at whose end the tendon forces are taken.
        forces: The anchor, friction and bearing forces.
        warnings: Reasons to take a second look.
    """

    stage: str
    forces: tuple["EquivalentLoad", ...]
    warnings: tuple[ModelWarning, ...]
    _units: Units
    _keys: tuple[str, ...]  # of the numbers that each force has

    def __repr__(self) -> str:
        return f"<EquivalentLoads at the end of {self.stage!r}, forces: {len(self.forces)}>"

    def to_loads(self) -> list[dict[str, Any]]:
        """Return a stage's `loads`, for the same frame with small geometry and no tendons."""
        keys = "member", "x", *(key for key in self._keys if key[0] in "fm")
        return [{key: getattr(force, key) for key in keys} for force in self.forces]

    def table(self) -> DataTable:
        """Return a table with a row for each force."""
        length, force = self._units.length, self._units.force
        labels = {"f": force, "m": f"{force}·{length}"}
        names = "tendon", "kind", "member"
        measures = (Column(key, labels.get(key[0], length)) for key in self._keys)
        rows = ([getattr(load, key) for key in names + self._keys] for load in self.forces)
        return DataTable(f"Equivalent loads after '{self.stage}'", (*names, *measures), rows)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the forces to a CSV file, as `to_csv` does.

        Args:
            path: The file to write.
        """
        self.to_csv(path)


class Modes(Tabular):
    """Mode shapes of vibration or of buckling, numbered from 1.

    Attributes:
        stage: The stage about whose end they are taken.
        kinds: For each mode, the actions that hold most of its strain energy.
        warnings: Reasons to take a second look.
    """

    def __init__(self, data: "modes.Vibration | modes.Buckling") -> None:
        self._data = data
        self.stage, self.kinds, self.warnings = data.stage, data.kinds, data.warnings

    @overload
    def shape(  # type: ignore[overload-overlap]
        self, mode: int, quantity: str, /, *, member: str, x: float | str,
        y: float | str | None = None, z: float | str | None = None,
    ) -> float: ...  # fmt: skip
    @overload
    def shape(
        self, mode: int, quantity: str, /, *, member: str, x: Lengths,
        y: Lengths | None = None, z: Lengths | None = None,
    ) -> Floats: ...  # fmt: skip
    def shape(
        self, mode: int, quantity: str, /, *, member: str, x: Any, y: Any = None, z: Any = None
    ) -> float | Floats:
        """Read a mode's shape. The greatest displacement of any member's axis is 1 unit of length.

        Args:
            mode: The number of the mode, from 1.
            quantity: "ux", "uy", "uz", "rx", "ry" or "rz", in the global axes.
            member: The member.
            x: The distance along it, or a list of them.
            y: The place across the section; by default on the axis.
            z: The height in the section; by default on the axis.

        Returns:
            A length in the model's units, or an angle in radians; an array if a list was given.
        """
        return self._data.shape(mode, quantity, {"member": member, "x": x, "y": y, "z": z})

    def plot(self, view: View | None = None) -> "Figure":
        """Draw the shapes.

        Args:
            view: In space, "3d", "plan" or "elevation".

        Returns:
            A matplotlib figure with a panel for each mode.
        """
        from ..output.plots.mode_shapes import mode_shapes

        return mode_shapes(self._data, view)


class Vibration(Modes):
    """Natural modes, with the attributes and methods of `Modes`.

    Attributes:
        frequencies: The natural frequencies in hertz, rising.
        mass: The mass of all that vibrates, in kilograms.
        mass_shares: For each mode, its effective mass along the global x, y and z, over `mass`.
    """

    def __init__(self, data: "modes.Vibration") -> None:
        super().__init__(data)
        self.frequencies = data.frequencies
        self.mass, self.mass_shares = data.mass, data.mass_shares

    def __repr__(self) -> str:
        return f"<Vibration after {self.stage!r}: {self.frequencies.round(4).tolist()} Hz>"

    def table(self) -> DataTable:
        """Return a table of each mode's frequency, period, effective masses and kind."""
        axes = [0, 1, 2] if self._data.solution.spec.is_spatial else [0, 2]
        shares = (Column(f"mass in {'xyz'[axis]}", "%") for axis in axes)
        columns = Column("frequency", "Hz"), Column("period", "s"), *shares
        rows = (
            (n + 1, f, 1 / f, *(100 * self.mass_shares[n, axes]).tolist(), self.kinds[n])
            for n, f in enumerate(self.frequencies.tolist())
        )
        return DataTable(
            f"Natural modes after stage '{self.stage}'", ("mode", *columns, "kind"), rows
        )

    def summary(self) -> ModesSummary:
        """Return the dictionary that `fibrespan modes --json` prints."""
        shares = self.mass_shares.tolist()
        rows = [
            ModeSummary(mode=n + 1, frequency=frequency, mass_shares=shares[n], kind=self.kinds[n])
            for n, frequency in enumerate(self.frequencies.tolist())
        ]
        return {"stage": self.stage, "modes": rows, "warnings": [*self.warnings], "mass": self.mass}


class Buckling(Modes):
    """Buckling modes, with the attributes and methods of `Modes`.

    Attributes:
        factors: The factors on the chosen loads, rising. Empty if those cause no buckling.
    """

    def __init__(self, data: "modes.Buckling") -> None:
        super().__init__(data)
        self.factors = data.factors

    def __repr__(self) -> str:
        return f"<Buckling after {self.stage!r}: factors {self.factors.round(4).tolist()}>"

    def table(self) -> DataTable:
        """Return a table of each mode's factor and kind."""
        rows = ((mode["mode"], mode["factor"], mode["kind"]) for mode in self.summary()["modes"])
        return DataTable(f"Buckling after stage '{self.stage}'", ("mode", "factor", "kind"), rows)

    def summary(self) -> ModesSummary:
        """Return the dictionary that `fibrespan modes --buckling --json` prints."""
        factors = enumerate(self.factors.tolist())
        rows = [ModeSummary(mode=n + 1, factor=factor, kind=self.kinds[n]) for n, factor in factors]
        return {"stage": self.stage, "modes": rows, "warnings": [*self.warnings]}


class InfluenceLine(Tabular):
    """A quantity under one unit of force, acting downwards on the road, in the model's units.

    Attributes:
        name: The traffic whose road it is.
        x: Distances along the road. One is there twice where the line may jump.
        values: The quantity with the load at each `x`, on the road's centre line.
        warnings: Reasons to take a second look.
    """

    def __init__(self, data: "influence_line.InfluenceLine") -> None:
        self._data = data
        self.name, self.warnings = data.name, data.warnings
        self.x, self.values = data.x, data.values

    def __repr__(self) -> str:
        quantity = self._data.places.probe.quantity
        return f"<InfluenceLine of {quantity}, {self.values.min():.6g} to {self.values.max():.6g}>"

    @overload
    def at(self, x: float | str, y: float | str = 0.0) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def at(self, x: Lengths, y: Lengths = 0.0) -> Floats: ...
    def at(self, x: Lengths, y: Lengths = 0.0) -> float | Floats:
        """Read the line with the load anywhere. On the section, it counts as a stage's load would.

        Args:
            x: The distance of the load along the road, or a list of them.
            y: Its distance from the road's centre line.

        Returns:
            The quantity per unit of force; an array if a list was given.
        """
        return self._data.at(x, y)

    def table(self) -> DataTable:
        """Return a table of the line on each girder, or on the centre line and the outer tracks."""
        from ..output.tables.of_traffic import influence_table

        return influence_table(self._data)

    def plot(self) -> "Figure":
        """Return a matplotlib figure of the lines that `table` holds."""
        from ..output.plots.traffic import influence_sheet

        return influence_sheet(self._data)


class Comparison(Tabular):
    """A measured curve beside the computed one, in the model's units and signs.

    Attributes:
        measured: Rows of the probe's measured value, and the load or the days.
        computed: The same rows from the analysis.
        figures: By name, the measured value, the computed one, and the error as a ratio.
        rms_error: The root mean square error along the curve, over the greatest reading.
        max_error: The greatest error along the curve, over the greatest reading.
        notes: How the measured data were understood.
        warnings: Reasons to take a second look.
    """

    def __init__(self, data: "comparison.Comparison") -> None:
        self.data = data
        self.measured, self.computed, self.figures = data.measured, data.computed, data.figures
        self.rms_error, self.max_error = data.rms_error, data.max_error
        self.notes, self.warnings = data.notes, data.warnings

    def __repr__(self) -> str:
        return f"<Comparison with {self.data.name!r}, RMS error {self.rms_error:.1%}>"

    def _repr_html_(self) -> str:
        from ..output.report.document import comparison_html

        return comparison_html(self.data)

    def table(self) -> DataTable:
        """Return a table of the figures and of the errors along the curve, in per cent."""
        from ..output.tables.summary import comparison_table

        return comparison_table(self.data)

    def plot(self) -> "Figure":
        """Return a matplotlib figure of the measured curve over the computed one."""
        from ..output.plots.comparison import comparison_sheet

        return comparison_sheet(self.data)

    def summary(self) -> ComparisonSummary:
        """Return the dictionary that `fibrespan compare --json` prints."""
        keys = "measured", "computed", "error"
        return ComparisonSummary(
            figures={name: dict(zip(keys, row, strict=True)) for name, row in self.figures.items()},
            rms_error=self.rms_error,
            max_error=self.max_error,
            notes=self.notes,
            warnings=[*self.warnings],
        )
