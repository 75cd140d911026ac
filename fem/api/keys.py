"""The keys that questions take and that summaries hold, for editors and type checkers."""

from collections.abc import Sequence
from typing import Any, Literal, NotRequired, TypedDict

from numpy.typing import NDArray

# With `str` beside them, the choices are offered, and a variable of type `str` is still accepted.
Side = Literal["before", "after"] | str
Every = Literal["stage", "step"] | str
View = Literal["3d", "plan", "elevation"] | str
Bending = Literal["sagging", "hogging"] | str
CurveKind = Literal["overview", "moment-curvature", "interaction"] | str
PlotKind = (
    Literal["overview", "model", "load-deflection", "history", "deformed", "forces", "section"]
    | Literal["tendon", "prestress", "precamber", "slip", "pressure", "envelopes"]
    | str
)
Status = Literal["completed", "stopped"]
Lengths = float | str | Sequence[float | str] | NDArray[Any]


class _InSection(TypedDict, total=False):
    part: str | None
    material: str | None
    side: Side | None


class _Owner(_InSection, total=False):
    member: str | None
    support: str | None
    tendon: str | None


class _Coordinates(_InSection, total=False):
    x: Lengths | None
    y: Lengths | None
    z: Lengths | None


class Place(_Owner, total=False):
    """Where a quantity is read. A length is a number in the model's units, or text such as "2 m".

    Attributes:
        member: The member. Give exactly one of `member`, `support` and `tendon`.
        support: The support, for a reaction.
        tendon: The tendon.
        x: The distance along the member or the tendon.
        y: The place across the section, in a model in space.
        z: The height in the section, for a stress, a strain or the displacement of a point.
        part: One part of the section.
        material: The material of the bar at `z`, for its stress or strain.
        side: "before" or "after" `x`, where the value jumps there.
    """

    x: float | str | None
    y: float | str | None
    z: float | str | None


class Places(_Owner, _Coordinates):
    """The keys of `Place`, where `x`, `y` and `z` may be lists or arrays that broadcast."""


class TablePlaces(_Coordinates, total=False):
    """The keys of `Places`, where `member`, `support` or `tendon` may also be a list of names."""

    member: str | Sequence[str] | None
    support: str | Sequence[str] | None
    tendon: str | Sequence[str] | None


class PlotOptions(TypedDict, total=False):
    """The options of a plot. One that does not apply to the kind of plot is refused.

    Attributes:
        stage: The stage to show; by default the last.
        step: The step within that stage, or within the whole analysis if no stage is given.
        member: One member alone.
        part: The part of the section whose forces are drawn.
        section_alone: Whether the forces drawn leave out the tendons. By default they are totals.
        x: The place of a section along its member, such as 2600 or "2.6 m".
        tendon: One tendon alone.
        probe: The probe to plot against the load or the days.
        name: The traffic or the combination whose envelopes are drawn.
        magnification: The factor on the displacements.
        view: "3d", "plan" or "elevation"; for forces, also "developed".
    """

    stage: str | None
    step: int | None
    member: str | None
    part: str | None
    section_alone: bool | None
    x: float | str | None
    tendon: str | None
    probe: str | None
    name: str | None
    magnification: float | None
    view: View | None


class StageSummary(TypedDict):
    """The fields of a `StageResult`."""

    name: str
    ended: str
    time: float
    load_factor: float
    peak_load_factor: float
    probes: dict[str, float]
    steps: int


class EventSummary(TypedDict):
    """The fields of an `Event`."""

    kind: str
    description: str
    stage: str
    step: int
    load_factor: float
    time: float
    member: str | None
    tendon: str | None
    x: float | None
    support: str | None


class TrafficSummary(TypedDict):
    """The stage that a traffic or combination follows, and the extremes of its envelopes."""

    stage: str
    envelopes: list[dict[str, Any]]
    warnings: list[str]


class Summary(TypedDict):
    """What `Results.summary` returns. The last two keys are there if the model has any."""

    status: Status
    title: str
    units: dict[str, str]
    stages: list[StageSummary]
    events: list[EventSummary]
    warnings: list[str]
    traffic: NotRequired[dict[str, TrafficSummary]]
    combinations: NotRequired[dict[str, TrafficSummary]]


class ModeSummary(TypedDict, total=False):
    """One mode, with a `frequency` and `mass_shares` in vibration, or a `factor` in buckling."""

    mode: int
    frequency: float
    mass_shares: list[float]
    factor: float
    kind: str


class ModesSummary(TypedDict):
    """What `Vibration.summary` and `Buckling.summary` return. Only the first has a `mass`."""

    stage: str
    modes: list[ModeSummary]
    warnings: list[str]
    mass: NotRequired[float]


class ComparisonSummary(TypedDict):
    """What `Comparison.summary` returns. A figure has "measured", "computed" and "error"."""

    figures: dict[str, dict[str, float]]
    rms_error: float
    max_error: float
    notes: list[str]
    warnings: list[str]


class SectionSummary(TypedDict):
    """What `SectionAnalysis.summary` returns. Curves are by "sagging" and "hogging"."""

    section: str
    stage: str | None
    units: dict[str, str]
    axis: float
    angle: float
    weight: float
    gross: dict[str, float | None]
    transformed: dict[str, float | None]
    tendons: dict[str, dict[str, float]]
    moment_curvature: dict[str, dict[str, Any]] | None
    interaction: dict[str, dict[str, Any]] | None
    warnings: list[str]
