"""Digests of code and of the values that it reads, by which an edit is noticed."""

import hashlib
import json
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cached_property, partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any, get_args

import numpy as np

_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def digest(plain: Any) -> str:
    """Hash plain data. The order of keys counts, since that of a model's members does."""
    return hashlib.sha256(json.dumps(plain, default=repr).encode()).hexdigest()[:32]


def names_in(code: CodeType) -> Iterator[str]:
    """Yield the names of the globals and the attributes that some code uses."""
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from names_in(inner)


def is_library(module: str | None, home: str) -> bool:
    """Tell whether a module is ours or an installed one, outside the package of `home`."""
    package = (module or "").partition(".")[0]
    if package in ("__main__", home.partition(".")[0]):
        return False
    file = getattr(sys.modules.get(module or ""), "__file__", None) or ""
    return package in ("fibrespan", *sys.stdlib_module_names - {"builtins"}) or (
        file.startswith(_INSTALLED)
    )


def _used(scope: dict[str, Any], names: list[str], home: str, depth: int = 4) -> dict[str, Any]:
    """Pick these names from a scope, and from the user's modules in it."""
    used = {name: scope[name] for name in names if name in scope}
    for name, value in used.items():
        if home and depth and isinstance(value, ModuleType):
            is_followed = not is_library(value.__name__, home)
            used[name] = _used(vars(value), names, home, depth - 1) if is_followed else value
    return used


def _function_parts(function: FunctionType, home: str) -> list[Any]:
    code = function.__code__
    cells = zip(code.co_freevars, function.__closure__ or (), strict=True)
    enclosed = {name: cell.cell_contents for name, cell in cells}
    if home and is_library(function.__module__, home):
        return [code.co_qualname, enclosed]
    used = _used(function.__globals__ | enclosed, [*enclosed, *names_in(code)], home)
    for name, value in used.items():
        is_foreign = isinstance(value, FunctionType) and value.__module__ != function.__module__
        if is_foreign and not home and name not in enclosed:
            used[name] = value.__qualname__
    return [code, function.__defaults__, function.__kwdefaults__, used]


def _class_parts(kind: type, home: str) -> list[Any]:
    members = sorted(item for item in vars(kind).items() if not item[0].startswith(("__", "_abc")))
    keys = getattr(kind, "model_fields", {}).items()
    declared = [(key, field.default, field.annotation, field.metadata) for key, field in keys]
    return [kind.__name__, kind.__bases__, members, declared]


def traits(thing: Any, home: str = "", seen: tuple[int, ...] = ()) -> Any:
    """Return what decides a function's answers, as plain data that is the same in every process.

    Neither a pickle nor the source would do: one holds line numbers and the order of sets, and
    the other misses the constants that the function reads. Only the functions of the same module
    are followed. With `home`, the name of a module, so are all the user's classes and modules.
    """
    if thing is None or isinstance(thing, str | bytes | int | float | complex):
        return thing
    if id(thing) in seen:
        return "itself"
    inner = partial(traits, home=home, seen=(*seen, id(thing)))
    match thing:
        case np.ndarray() | np.generic():
            return inner(thing.tolist())
        case list() | tuple():
            return list(map(inner, thing))
        case set() | frozenset():
            return sorted(digest(inner(entry)) for entry in thing)
        case dict():
            return list(map(inner, list(thing.items())))
        case Enum():
            return inner(thing.value)
        case CodeType():
            return inner([thing.co_code, thing.co_consts, thing.co_names, thing.co_varnames])
        case FunctionType():
            return inner(_function_parts(thing, home))
        case MethodType() | staticmethod() | classmethod():
            return inner([thing.__func__, getattr(thing, "__self__", None)])
        case partial():
            return inner([thing.func, thing.args, thing.keywords])
        case property() | cached_property():
            return inner(thing.fget if isinstance(thing, property) else thing.func)
        case type() if (
            home and not is_library(thing.__module__, home) and "__module__" in vars(thing)
        ):
            return inner(_class_parts(thing, home))
        case type() | ModuleType():
            return thing.__name__
    if hasattr(thing, "py_func"):  # a function that numba has compiled
        return inner(thing.py_func)
    if hasattr(thing, "to_dict"):  # a model or a DataFrame
        return inner(thing.to_dict())
    if get_args(thing):  # an annotation
        return inner(get_args(thing))
    if isinstance(getattr(thing, "__name__", None), str):  # a built-in function
        return thing.__name__
    names = [field.name for field in fields(thing)] if is_dataclass(thing) else []
    attributes = {name: getattr(thing, name) for name in names} | getattr(thing, "__dict__", {})
    public = {key: value for key, value in attributes.items() if not key.startswith("_")}
    return [type(thing).__name__, inner(public), inner(vars(type(thing)).get("__call__"))]
