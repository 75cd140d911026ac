"""The connection on which one part of a section slips along the rest."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...core.errors import InputError, choices
from ...core.quantities import NOT_NEGATIVE, POSITIVE, Length, LineLoad, Number, Size, given_keys
from ...materials.material import Material
from .spring import Connector, LoadSlip, SpringLaw, read_smeared_stiffness


def _read_stiffness(given: Any) -> Any:
    return float("inf") if given == "rigid" else read_smeared_stiffness(given)


class Connection(LoadSlip):
    """Smeared, by figures per length; or of connectors at a `spacing`, or `at` places."""

    stiffness: Annotated[float, BeforeValidator(_read_stiffness), NOT_NEGATIVE] | None = None
    strength: Annotated[LineLoad, POSITIVE] | None = None
    curve: tuple[tuple[Length, LineLoad], ...] | None = None
    connector: Connector | None = None
    spacing: Size | None = None
    at: Annotated[tuple[Length, ...], Field(min_length=1)] | None = None
    count: Annotated[Number, POSITIVE] = 1.0

    @model_validator(mode="after")
    def _has_at_most_one_law(self) -> Self:
        self._require_one_law("connector")
        if self.connector and len(given_keys(self, "spacing", "at")) != 1:
            raise InputError("place the 'connector' with exactly one of 'spacing' and 'at'")
        placed = given_keys(self, "spacing", "at", "count")
        if placed and not self.connector:
            raise InputError(f"'{placed[0]}' places a 'connector'; give the law inside that table")
        return self

    @property
    def is_given(self) -> bool:
        """Whether it has a load-slip law."""
        return bool(given_keys(self, "stiffness", "curve", "connector"))

    @property
    def is_rigid(self) -> bool:
        """Whether it allows no slip."""
        return self.stiffness == float("inf")

    def law(self, materials: Mapping[str, Material]) -> SpringLaw | None:
        """Per length, or at each place; None where it is rigid or has no stiffness."""
        if self.connector is None:
            return self.stated_law()
        law = self.connector.law(materials)
        return law._replace(area=law.area * self.count / (self.spacing or 1.0))


class Zone(Connection):
    x: tuple[Length, Length]

    @model_validator(mode="after")
    def _is_a_stretch_with_a_law(self) -> Self:
        if self.x[0] >= self.x[1]:
            raise InputError("a zone takes x = [from, to], rising")
        if not self.is_given:
            raise InputError("it has no law; add 'stiffness', 'curve' or 'connector'")
        return self


class Interface(Connection):
    """Its own law holds outside its `zones`; where there is no law, there is no connection."""

    part: str
    zones: tuple[Zone, ...] = ()
    slips: Literal["everywhere", "hogging"] = "everywhere"
    hogging_in: str | None = None

    @model_validator(mode="after")
    def _connects(self) -> Self:
        if not (self.is_given or self.zones):
            raise InputError(
                f"it has no law; {choices('', ('stiffness', 'curve', 'connector', 'zones'))}"
            )
        if self.hogging_in is not None and self.slips != "hogging":
            raise InputError("""'hogging_in' goes with slips = "hogging"; add that""")
        return self

    @property
    def connections(self) -> list[Connection]:
        """Its general law, and then its zones."""
        return [self, *self.zones]
