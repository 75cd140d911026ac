"""The one way to compile a kernel, with its options and its disk cache."""

import hashlib
import operator
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numba.core import event
from numpy.typing import NDArray

from .atomic_write import try_writing_in

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Call = Callable[[], Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])

_KERNEL_FOLDERS = ("core", "materials", "elements", "solvers")
# Full fastmath would assume that no NaN occurs, and a diverged iteration must be seen.
# Kernels allocate nothing, so they need no reference counting, which slows every call.
_OPTIONS = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "_nrt": False,
    "nogil": True,
}
_MOST_ACCEPTED = 4
_entry_points: dict[Hashable, Callable[..., Any]] = {}


@cache
def cache_folder() -> Path | None:
    """Where compiled kernels are kept, or None if that place cannot be written to.

    numba does not notice an edit to a callee in another file, so the folder is named by a hash
    of every source that can hold one.
    """
    root = Path(__file__).resolve().parent.parent
    digest = hashlib.sha256(numba.__version__.encode())
    for name in _KERNEL_FOLDERS:
        for source in sorted((root / name).rglob("*.py")):
            digest.update(source.read_bytes())
    base = (
        os.environ.get("FIBRESPAN_CACHE_DIR")
        or os.environ.get("NUMBA_CACHE_DIR")
        or platformdirs.user_cache_dir("fibrespan")
    )
    folder = Path(base) / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try_writing_in(folder)
    except OSError:
        return None
    return folder


def kernel(function: _Function) -> _Function:
    """Compile a function over preallocated arrays, and cache it on disk."""
    folder = cache_folder()
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        return cast(_Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = users_folder


def inlined(function: _Function) -> _Function:
    """Compile a function into each kernel that calls it."""
    return cast(_Function, numba.njit(inline="always", **_OPTIONS)(function))


def shared(function: _Function) -> _Function:
    """Compile a function once, and inline its machine code; many calls then compile quickly."""
    return cast(_Function, numba.njit(forceinline=True, **_OPTIONS)(function))


def guarded(function: Callable[..., Any]) -> Any:
    """Compile a user's function. It may allocate, its indices are checked, and it is not cached."""
    options = _OPTIONS | {"fastmath": False, "_nrt": True, "boundscheck": True}
    return numba.njit(forceinline=True, **options)(function)


def uncached(function: _Function) -> _Function:
    """Compile a kernel that calls a user's code, whose edits the disk cache would miss."""
    return cast(_Function, numba.njit(**_OPTIONS)(function))


def fixed(size: int) -> tuple[int, ...]:
    """A size that a kernel reads with `len`. Each is compiled apart, so its loops are unrolled."""
    return (0,) * size


def aligned(values: Floats) -> Floats:
    """A copy whose rows each start on a cache line, if their length is a multiple of eight."""
    room = np.empty(values.size + 8)
    first = -room.ctypes.data % 64 // 8
    copy = room[first : first + values.size].reshape(values.shape)
    copy[...] = values
    return copy


def _type_key(argument: Any) -> Hashable:
    if type(argument) is np.ndarray:
        return argument.dtype, argument.ndim, argument.flags.carray
    if isinstance(argument, tuple):
        return tuple(map(_type_key, argument))
    return type(argument).__name__


def _checking(call: Callable[..., Any], samples: tuple[Any, ...]) -> Callable[..., Any]:
    """Guard a compiled call, which would truncate a float and misread another kind of array."""
    kinds = [type(sample) for sample in samples]
    if all(kind is float for kind in kinds):
        return call  # numba itself refuses a wrong count, and anything that is not a number
    if kinds == [int]:
        return lambda number: call(operator.index(number))
    expected = _type_key(samples)
    accepted: dict[tuple[int, ...], object] = {}  # the arguments are kept, so their ids stay theirs

    def checked(*arguments: Any) -> Any:
        # Most calls pass the same few arrays again, which need no second look.
        identities = tuple(map(id, arguments))
        if identities not in accepted:
            if _type_key(arguments) != expected:
                raise TypeError(f"the kernel takes {expected}, not {_type_key(arguments)}")
            if len(accepted) == _MOST_ACCEPTED:
                accepted.clear()
            accepted[identities] = arguments
        return call(*arguments)

    return checked


def bind(compiled: Any, *arguments: Any, later: tuple[Any, ...] = ()) -> Callable[..., Any]:
    """Tie a kernel to its arrays, which must then be changed in place only.

    A bound call skips numba's look-up by type, which costs more than the work on a small model.
    `later` has samples of the trailing arguments that each call will supply; a call with arguments
    of other types raises `TypeError`.
    """
    if numba.config.DISABLE_JIT:
        return partial(compiled, *arguments)
    key = compiled, _type_key(arguments + later)
    if key not in _entry_points:
        _entry_points[key] = compiled.compile(tuple(map(numba.typeof, arguments + later)))
    return _checking(partial(_entry_points[key], *arguments), later)


@contextmanager
def on_compile(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` whenever a kernel has to be compiled, as opposed to loaded from the cache."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            notify()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
