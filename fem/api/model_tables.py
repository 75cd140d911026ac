"""The tables of a model: giving them, reading them back, and changing a copy."""

import ast
import inspect
from functools import cache, partial
from itertools import pairwise
from textwrap import dedent
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, Self, TypedDict, Unpack

from ...core.quantities import Table
from ...materials.material import Material
from ..model.definition import Definition, define
from ..model.input.input_table import (
    EMPTY,
    NONE,
    ByName,
    InputTable,
    Keys,
    Many,
    Named,
    Nested,
    One,
    Rows,
    unpacked,
)
from . import tables

_Materials = ByName[Material | tables.MaterialTable]
_Sections = ByName[tables.Shape | tables.Section]


class ModelChanges(TypedDict, total=False):
    """The keys that `Model.replace` takes, which are those of `Model`."""

    units: tables.Units | Keys
    materials: _Materials
    sections: _Sections
    stages: Rows[tables.Stage]
    members: ByName[tables.Member] | None
    supports: ByName[tables.Support] | None
    tendons: ByName[tables.Tendon] | None
    probes: ByName[tables.Probe] | None
    traffic: ByName[tables.Traffic] | None
    combinations: ByName[tables.Combination] | None
    decks: ByName[tables.Deck] | None
    mesh: tables.Mesh | Keys | None
    title: str | None
    geometry: Literal["large", "small"] | None
    format: Literal[1] | None


class ModelTables(InputTable):
    """A checked, immutable model. Its keyword arguments are the keys of a model file.

    Each key can be read back as an attribute, with its values as they were written.
    """

    units: Nested[tables.Units, tables.Units | Keys]
    """The units of bare numbers and of all output."""
    materials: Nested[MappingProxyType[str, tables.MaterialTable], _Materials]
    """The materials, by name."""
    sections: Nested[MappingProxyType[str, tables.AnyShape | tables.Section], _Sections]
    """The cross-sections by name, each one shape or several `parts`."""
    stages: Many[tables.Stage]
    """The stages of construction and of loading, in order."""
    members: Named[tables.Member] = EMPTY
    """The members, by name. They are required, unless a deck or a mesh makes them."""
    supports: Named[tables.Support] = EMPTY
    """The supports, by name."""
    tendons: Named[tables.Tendon] = EMPTY
    """The tendons, by name."""
    probes: Named[tables.Probe] = EMPTY
    """The quantities that are reported at the end of every stage, by name."""
    traffic: Named[tables.Traffic] = EMPTY
    """The moving loads, by name."""
    combinations: Named[tables.Combination] = EMPTY
    """The factored sums of stages and traffic, by name."""
    decks: Named[tables.Deck] = EMPTY
    """The grillages by name, which make members and bearings."""
    mesh: One[tables.Mesh] = NONE
    """A file of lines, whose groups make members."""
    title: str = ""
    """The title of reports and plots."""
    geometry: Literal["large", "small"] = "large"
    """With "large" the elements are corotational, and can buckle; "small" is first-order theory."""
    format: Literal[1] = 1
    """The version of these keys."""

    def _state_of(self, keys: dict[str, Any]) -> dict[str, Any]:
        return {"definition": define(unpacked(keys, ModelTables))}

    @property
    def definition(self) -> Definition:
        """The model as the rest of the program takes it."""
        definition: Definition = vars(self)["definition"]
        return definition

    @property
    def _keys(self) -> dict[str, Any]:
        return self.definition.tables

    @classmethod
    def from_definition(cls, definition: Definition) -> Self:
        """The model of a definition that has been checked already."""
        model = cls.__new__(cls)
        vars(model)["definition"] = definition
        return model

    def __repr__(self) -> str:
        spec = self.definition.spec
        counts = ", ".join(
            f"{table}: {len(getattr(spec, table))}" for table in ("members", "tendons", "stages")
        )
        return f"<Model {spec.title!r}, {counts}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._keys), ()

    if TYPE_CHECKING:

        def replace(self, /, **changes: Unpack[ModelChanges]) -> Self:  # type: ignore[override]
            """A checked copy in which these keys have new values, each as a whole."""


# The class that users write for a table of `fem.model`, where its name is another.
_WRITTEN_AS: dict[str, type[InputTable]] = {
    "Spec": ModelTables,
    "UnitNames": tables.Units,
    "LineLoads": tables.LineLoad,
    "Warming": tables.TemperatureLoad,
    "TendonWarming": tables.TendonTemperature,
    "TurningSpring": tables.Spring,
    "MeshKeys": tables.Mesh,
    "Group": tables.MeshGroup,
}


def written_as(table: type[Table]) -> type[InputTable] | None:
    """The class in which users write a checked table. Materials are written as themselves."""
    return _WRITTEN_AS.get(table.__name__) or getattr(tables, table.__name__, None)


@cache
def _attribute_docstrings(kind: type) -> dict[str, str]:
    definition = ast.parse(dedent(inspect.getsource(kind))).body[0]
    texts = {}
    for statement, following in pairwise(ast.iter_child_nodes(definition)):
        match statement, following:
            case ast.AnnAssign(target=ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                texts[key] = text
    return texts


def descriptions(table: type[Table]) -> dict[str, str]:
    """The docstring of each key of a table, and under "" the table's own, each on one line."""
    written = written_as(table) or table
    texts = {"": written.__doc__ or ""}
    for kind in reversed((*written.__mro__, *table.__mro__)):
        if {Table, InputTable} & set(kind.__mro__):
            texts |= _attribute_docstrings(kind)
    return {key: " ".join(text.split()) for key, text in texts.items()}
