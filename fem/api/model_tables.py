"""The tables of a model: giving them, reading them back, and changing a copy."""

from functools import partial
from typing import Any, Self

from ..model.definition import Definition, define


class ModelTables:
    """A checked, immutable model. Its keyword arguments are the keys of a model file."""

    def __init__(self, /, **keys: Any) -> None:
        self.definition = define(keys)

    @classmethod
    def from_definition(cls, definition: Definition) -> Self:
        """The model of a definition that has been checked already."""
        model = cls.__new__(cls)
        model.definition = definition
        return model

    def __repr__(self) -> str:
        spec = self.definition.spec
        counts = ", ".join(
            f"{t}: {len(getattr(spec, t))}" for t in ("members", "tendons", "stages")
        )
        return f"<Model {spec.title!r}, {counts}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ModelTables) and self.definition.tables == other.definition.tables

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self.definition.tables), ()

    def __hash__(self) -> int:
        return hash(self.definition.spec.title)

    def to_dict(self) -> dict[str, Any]:
        """The keys as they were given. Edit the copy and pass it to `Model(**keys)`."""
        return self.definition.to_dict()
