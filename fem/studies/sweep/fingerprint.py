"""Digests by which a resumed sweep knows that it is still the same one."""

import hashlib
import json
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any

import numpy as np

from ...api.model import Model


def digest(plain: Any) -> str:
    """The order of keys counts, since that of a model's members and probes does."""
    return hashlib.sha256(json.dumps(plain, default=repr).encode()).hexdigest()[:32]


def _global_names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _global_names(inner)


def _function_traits(function: FunctionType, seen: tuple[int, ...]) -> Any:
    scope = function.__globals__
    used = {name: scope[name] for name in _global_names(function.__code__) if name in scope}
    # Its own module's functions are followed, and libraries' are not.
    for name, value in used.items():
        if isinstance(value, FunctionType) and value.__module__ != function.__module__:
            used[name] = value.__qualname__
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    defaults = function.__defaults__, function.__kwdefaults__
    return traits([function.__code__, defaults, enclosed, used], seen)


def traits(thing: Any, seen: tuple[int, ...] = ()) -> Any:
    """What decides a function's answers, as plain data that is the same in every process.

    Neither a pickle nor the source would do: one holds line numbers and the order of sets, and
    the other misses the constants that the function reads.
    """
    if thing is None or isinstance(thing, str | bytes | int | float | complex):
        return thing
    if id(thing) in seen:
        return "itself"
    inner = partial(traits, seen=(*seen, id(thing)))
    match thing:
        case np.ndarray() | np.generic():
            return inner(thing.tolist())
        case Model():
            return thing.definition.tables
        case list() | tuple():
            return list(map(inner, thing))
        case set() | frozenset():
            return sorted(digest(inner(entry)) for entry in thing)
        case dict():
            return list(map(inner, list(thing.items())))
        case CodeType():
            return inner([thing.co_code, thing.co_consts, thing.co_names])
        case FunctionType():
            return _function_traits(thing, (*seen, id(thing)))
        case MethodType():
            return inner([thing.__func__, thing.__self__])
        case partial():
            return inner([thing.func, thing.args, thing.keywords])
    if isinstance(name := getattr(thing, "__name__", None), str):  # a module, class or built-in
        return name
    attributes = getattr(thing, "__dict__", {})
    public = {key: value for key, value in attributes.items() if not key.startswith("_")}
    return [type(thing).__name__, inner(public), inner(vars(type(thing)).get("__call__"))]
