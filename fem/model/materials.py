"""The materials that a model may name: ours, users' laws, and those known only from a result file.

A result file holds no code. For each user's law it has a record of its constants and of its
response. A class of that name is used only if it gives the same, and otherwise a placeholder is.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NoReturn

import numpy as np

from ... import materials as laws
from ...core import units
from ...core.errors import InputError, choices
from ...core.quantities import one_of, units_in_force
from ...materials import ageing, user_law
from ...materials.concrete import Hoops
from ...materials.law_checks import checked_response
from ...materials.material import Limits, Material
from ...materials.user_law import LawName
from ...materials.written import WrittenTable

MATERIALS: list[Any] = list(laws.BUILT_IN)
_TYPES = [law.model_fields["type"].default for law in MATERIALS]
_read_built_in = one_of("type", MATERIALS)
_BASES = {base.__name__: base for law in MATERIALS for base in law.__mro__}
_PROPERTIES = "initial_modulus", "is_linear", "rupture_is_assumed", "flows_freely"
_READERS = {
    "creep": ageing.read_creep,
    "shrinkage": ageing.read_shrinkage,
    "relaxation": ageing.read_relaxation,
    "hoops": Hoops.model_validate,
}


def law_name(given: Any) -> LawName | None:
    """Return the user's law that a `type` names, if it names one. Built-in names come first."""
    return user_law.named(given) if isinstance(given, str) and given not in _TYPES else None


def read_material(given: Any) -> Any:
    """Read a material's table in the units in force. A user's law is compiled and checked."""
    written = given.get("type") if isinstance(given, Mapping) else None
    name = law_name(written)
    if name is not None and name.law is None:
        return _placeholder(name, given)
    if name is not None:
        material = name.law.named(name, given)
        checked_response(material)
        return material
    if isinstance(written, str) and "#" in written:
        raise InputError(
            f"the law '{written}' is not defined, or has changed; define its class, and remove "
            "the digest from '#' on to use it as it is now"
        )
    if isinstance(written, str) and written not in _TYPES:
        valid = dict.fromkeys([*_TYPES, *map(user_law.title_of, user_law.DEFINED.values())])
        raise InputError(f"unknown type {written!r:.60}; {choices(written, valid)}")
    return _read_built_in(given)


def law_record(name: LawName, keys: Mapping[str, Any]) -> dict[str, Any]:
    """Describe a user's law with these keys as plain data, for a result file."""
    if name.law is None:
        return dict(name.record)
    material = name.law.named(name, keys)
    base = next(kind for kind in name.law.__mro__ if kind in _BASES.values())
    values = {key: getattr(material, key) for key in base.model_fields if key != "type"}
    return {
        "base": base.__name__,
        "values": {
            key: value.as_written() if isinstance(value, WrittenTable) else value
            for key, value in values.items()
        },
        **{key: np.asarray(getattr(material, key)).item() for key in _PROPERTIES},
        "limits": list(map(float, material.limits())),
        "tensile_strength": float(material.tensile_strength()),
        "relaxation_strength": material.relaxation_strength(),
        "response": checked_response(material).tolist(),
    }


def _agree(saved: Any, now: Any) -> bool:
    """Compare two records, with room for the round-off of another processor."""
    if isinstance(saved, dict) and isinstance(now, dict):
        return all(_agree(saved.get(key), now.get(key)) for key in saved | now)
    if isinstance(saved, list) and isinstance(now, list | tuple) and len(saved) == len(now):
        return all(map(_agree, saved, now))
    if isinstance(saved, float) and isinstance(now, float):
        return bool(np.isclose(saved, now, rtol=1e-7, atol=0.0))
    return bool(saved == now)


def _is_same_law(name: LawName, keys: Mapping[str, Any], record: dict[str, Any]) -> bool:
    try:
        now = law_record(name, keys)
    except (ValueError, TypeError):
        return False
    saved = np.array(record["response"])
    # A stress near zero has the round-off of the larger ones before it.
    is_near = np.abs(now["response"] - saved) <= 1e-8 * np.abs(saved).max(axis=0)
    return bool(is_near.all()) and _agree(record | {"response": None}, now | {"response": None})


def _subclasses(kind: Any) -> Iterator[type[Material]]:
    for subclass in reversed(kind.__subclasses__()):
        yield subclass
        yield from _subclasses(subclass)


def saved_law(keys: Mapping[str, Any], record: dict[str, Any]) -> LawName:
    """Find the defined law that gives a result file's record, or else name a placeholder."""
    missing = LawName(keys["type"])
    namesakes = [law for law in _subclasses(Material) if user_law.title_of(law) == missing.stem]
    names = [user_law.name_of(law) for law in namesakes if law.is_users()]
    for name in sorted(names, key=lambda name: name != missing):
        if _is_same_law(name, keys, record):
            return name
    missing.record = record
    return missing


class _Placeholder(Material):
    """A law that is known only by its record. It has its constants, but cannot give a stress."""

    @property
    def _record(self) -> Any:
        return self._name and self._name.record

    initial_modulus = property(lambda self: self._record["initial_modulus"])
    is_linear = property(lambda self: self._record["is_linear"])
    rupture_is_assumed = property(lambda self: self._record["rupture_is_assumed"])
    flows_freely = property(lambda self: self._record["flows_freely"])

    def limits(self) -> Limits:
        return Limits(*self._record["limits"])

    def tensile_strength(self) -> float:
        return float(self._record["tensile_strength"])

    def relaxation_strength(self) -> Any:
        return self._record["relaxation_strength"]

    def kernel(self, creeping: bool = False) -> NoReturn:
        raise InputError(
            f"this needs the law '{self.type}', which was not defined when the results were "
            "opened, or gave another response than in the analysis; define or import that class "
            "as it was, and then open the results again"
        )

    def as_written(self, units: units.Units | None = None) -> NoReturn:
        self.kernel()


@cache
def _placeholder_class(base: type) -> Any:
    """It derives from the same built-in law as the missing one, for the checks that ask."""
    bases = (_Placeholder,) if base is Material else (_Placeholder, base)
    return type("Placeholder", bases, {"__module__": __name__})


def _placeholder(name: LawName, keys: Mapping[str, Any]) -> Any:
    values = {
        key: _READERS[key](value) if isinstance(value, dict) else value
        for key, value in name.record["values"].items()
    }
    if "points" in values:
        values["points"] = tuple(map(tuple, values["points"]))
    if "density" in keys:  # a deck makes a weightless copy
        values["density"] = units_in_force().read(keys["density"], units.DENSITY)
    kind = _placeholder_class(_BASES[name.record["base"]])
    return kind.model_construct(**values).known_as(name)
