"""A user's law: the name by which a model holds its class, and the compiling of its `update`.

Nothing of it is cached on disk. In a process, compiled code is kept under a digest of the class
and of every function and value that it uses, so an edit to any of them compiles it afresh.
"""

import numbers
import re
from collections import namedtuple
from collections.abc import Callable
from functools import cache
from types import CellType, FunctionType, ModuleType
from typing import Any, NamedTuple, Self

import numba
import numpy as np

from ..core.errors import InputError
from ..core.fingerprint import digest, is_library, names_in, traits
from ..core.kernel import guarded
from ..core.stack import scratch

MOST_STATE_VARIABLES = 256
# This takes a user's `update` to the form of the fibre loop's laws.
_ADAPTER = """
def law(strain, p, state, fibre):
    copy = scratch(1, {size})[0]
    for variable in range({size}):
        copy[variable] = state[variable, fibre]
    stress, tangent, new = update(keys(p), strain, copy)
    if len(new) != {size}:
        raise InputError({wrong_size!r})
    return float(stress), float(tangent), ({new_state},)
"""
# The newest class of each module and qualified name, and the names that models have used.
DEFINED: dict[tuple[str, str], Any] = {}
_names: dict[str, "LawName"] = {}


def title_of(law: Any) -> str:
    """Return the default that a class gives its key `type`, or else the name of the class."""
    declared, *inherited = (
        kind.model_fields["type"].default
        for kind in law.__mro__
        if "type" in getattr(kind, "model_fields", ())
    )
    return (
        declared if isinstance(declared, str) and declared not in inherited else str(law.__name__)
    )


class Update(NamedTuple):
    """A law's `update` with the values that its globals had, and the names that it may read."""

    function: Any
    names: tuple[str, ...]


class LawName(str):
    """The `type` of a user's law in a model's tables. It reads "title#digest".

    Attributes:
        law: The class, or None if a result file names a law that is not defined here.
        update: Its stress update, unless it keeps that of a built-in law.
        record: What the result file says of a law that is not defined.
    """

    law: Any = None
    update: Update | None = None
    record: Any = None

    @property
    def stem(self) -> str:
        """The name without the digest."""
        return self.partition("#")[0]

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        if self.law is None:
            return LawName, (str(self),), vars(self)
        import cloudpickle  # which can send a class that has no module to be imported from

        return _unpickled, (str(self), cloudpickle.dumps(self.law))


def _unpickled(name: str, pickled: bytes) -> LawName:
    import cloudpickle

    if name not in _names and name_of(cloudpickle.loads(pickled)) != name:
        raise InputError(f"the law '{name}' has changed since its model was made; make that again")
    return _names[name]


def name_of(law: Any) -> LawName:
    """Name a class as it is now, with the present values of the globals that it uses."""
    name = LawName(f"{title_of(law)}#{digest(traits(law, law.__module__))[:12]}")
    name.law = law
    if name in _names:
        name.update = _names[name].update
    elif law.has_update():
        names: set[str] = set()
        function = _frozen(law.update, law.__module__, names, {})
        name.update = Update(function, tuple(sorted(names)))
    _names[name] = name
    return name


def named(given: str) -> LawName | None:
    """Find the user's law that a `type` names, with or without its digest."""
    if isinstance(given, LawName):
        return given
    title = given.partition("#")[0]
    laws = [law for law in DEFINED.values() if title_of(law) == title]
    if given != title:
        return _names.get(given) or next((n for n in map(name_of, laws) if n == given), None)
    if len(laws) > 1:
        places = " and ".join(f"{law.__module__}.{law.__qualname__}" for law in laws)
        raise InputError(f"the type '{title}' names {places}; give an object of the one you mean")
    return name_of(laws[0]) if laws else None


def _frozen(value: Any, home: str, names: set[str], done: dict[int, Any]) -> Any:
    """Copy what compiled code will read, and have the user's functions in it compiled too."""
    if isinstance(value, np.ndarray):
        return value.copy()
    if isinstance(value, ModuleType) and not is_library(value.__name__, home):
        copy = ModuleType(value.__name__)
        for name in names.intersection(vars(value)):
            inner = vars(value)[name]
            setattr(copy, name, inner if inner is value else _frozen(inner, home, names, done))
        return copy
    function = getattr(value, "py_func", value)
    if not isinstance(function, FunctionType) or is_library(function.__module__, home):
        return value
    if id(function) not in done:
        code, used = function.__code__, set(names_in(function.__code__))
        names |= used
        scope = {"__name__": __name__}
        cells = tuple(CellType() for _ in code.co_freevars)
        done[id(function)] = guarded(FunctionType(code, scope, None, function.__defaults__, cells))
        for name in used.intersection(function.__globals__):
            scope[name] = _frozen(function.__globals__[name], home, names, done)
        for cell, source in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = _frozen(source.cell_contents, home, names, done)
    return done[id(function)]


def _expression(value: Any, constants: list[float], is_whole: bool = False) -> str | None:
    """Add a value's numbers to the constants, and return the code that reads it back."""
    if value is None or isinstance(value, str):
        return repr(value and str(value))
    if isinstance(value, numbers.Real | np.bool_):
        constants.append(float(value))
        kind = "int" if is_whole and isinstance(value, numbers.Integral) else "float"
        return f"{'bool' if isinstance(value, bool | np.bool_) else kind}(p[{len(constants) - 1}])"
    if isinstance(value, tuple | list | np.ndarray):
        entries = [_expression(entry, constants) for entry in value]
        return None if None in entries else f"({''.join(f'{entry}, ' for entry in entries)})"
    return None


def layout_of(material: Any, update: Update) -> tuple[tuple[tuple[str, str], ...], list[float]]:
    """Return the code for each attribute that `update` may read, and the constants behind them."""
    fields, constants, layout = type(material).model_fields, [0.0], []
    for name in update.names:
        if not name.startswith("_") and (name in fields or hasattr(type(material), name)):
            is_whole = name not in fields or "float" not in repr(fields[name].annotation)
            code = _expression(getattr(material, name), constants, is_whole)
            if code:
                layout.append((name, code))
    return tuple(layout), constants


@cache
def compiled_law(title: str, update: Any, layout: tuple[tuple[str, str], ...], size: int) -> Any:
    """Compile a user's `update` into a law for the fibre loop, or say why that cannot be done."""
    wrong_size = f"{title}: 'update' must return as many state variables as state_size = {size}"
    scope: dict[str, Any] = {"scratch": scratch, "update": update, "InputError": InputError}
    scope["Keys"] = namedtuple("Keys", [name for name, _ in layout])
    new_state = ", ".join(f"float(new[{variable}])" for variable in range(size)) or "0.0"
    source = _ADAPTER.format(size=size, wrong_size=wrong_size, new_state=new_state)
    exec(f"def keys(p): return Keys({', '.join(code for _, code in layout)})\n{source}", scope)
    keys = scope["keys"] = guarded(scope["keys"])
    law = guarded(scope["law"])
    if numba.config.DISABLE_JIT:
        return law
    number, row = numba.float64, numba.float64[::1]
    answer = _returned(title, update, _returned(title, keys, row), number, row)
    is_triple = isinstance(answer, numba.types.BaseTuple) and len(answer) == 3
    if not is_triple or not isinstance(answer[2], numba.types.BaseTuple | numba.types.Array):
        raise InputError(
            f"{title}: 'update' must return stress, tangent, state, with the state as a tuple or "
            f"an array, not {answer}"
        )
    if isinstance(answer[2], numba.types.BaseTuple) and len(answer[2]) != size:
        raise InputError(f"{wrong_size}, not {len(answer[2])}")
    _returned(title, law, number, row, numba.float64[:, ::1], numba.uint64)
    return law


def _returned(title: str, function: Callable[..., Any], *types: Any) -> Any:
    """Compile a function for arguments of these types, and return the type of its answer."""
    dispatcher: Any = function
    try:
        dispatcher.compile(types)
    except Exception as error:  # numba raises many kinds
        reason = re.sub(r"\x1b\[\d*m|Failed in nopython.*\n", "", str(error)).partition("During")
        raise InputError(
            f"{title}: numba cannot compile 'update': {' '.join(reason[0].split())[:400]} "
            f"{' '.join(re.findall(r'File .*, line [0-9]+', str(error))[:1])}; use only numbers, "
            "tuples, arrays, math, numpy and plain functions, and read only public keys and "
            "properties of self, not its methods"
        ) from None
    return dispatcher.overloads[types].signature.return_type
