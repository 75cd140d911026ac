"""Running kernels side by side. Each thread has its own rows, so their count changes no answer."""

import os
import threading
import time
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cache, partial
from typing import Any, NamedTuple

import numba
import numpy as np

from .errors import InputError
from .kernel import Call, bind
from .workers import Worker

_MOST_THREADS = 8  # beyond this, solving the equations on one thread takes most of the time
_ALLOWANCE, _MOST_CREDIT = 0.004, 0.03  # seconds that threads may lose: at first, and at most
_PAUSE = 40  # times what they lost


class Each(NamedTuple):
    """An array that has so many `rows` for each element."""

    array: np.ndarray
    rows: int = 1


def _for_elements(argument: Any, elements: range | None) -> Any:
    if isinstance(argument, Each):
        array, rows = argument
        return array if elements is None else array[rows * elements.start : rows * elements.stop]
    if isinstance(argument, tuple):
        return tuple(_for_elements(entry, elements) for entry in argument)
    return argument


def bind_each(compiled: Any, *arguments: Any) -> Call:
    """As `bind`, for a kernel that treats every element apart, so that `only` can divide it."""
    call: Any = bind(compiled, *_for_elements(arguments, None))
    call.parts = compiled, arguments
    return call  # type: ignore[no-any-return]


def can_be_divided(calls: Sequence[Call]) -> bool:
    """Tell whether every call was made by `bind_each`."""
    return all(hasattr(call, "parts") for call in calls)


def only(call: Any, elements: range) -> Call:
    """Restrict a call that `bind_each` made to a range of elements."""
    compiled, arguments = call.parts
    return bind(compiled, *_for_elements(arguments, elements))


def usable_cores() -> int:
    """Count the cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count() -> int:
    """Return the number of threads that the environment asks for, or else that of cores."""
    for variable in ("FIBRESPAN_THREADS", "NUMBA_NUM_THREADS"):
        given = os.environ.get(variable, "").strip()
        if given.isdecimal() and int(given):
            return min(int(given), 256)
        if given:
            raise InputError(f"{variable} is {given!r:.40}; set it to a whole number from 1")
    return min(usable_cores(), _MOST_THREADS)


class Ledger:
    """Whether threads pay. On a busy machine each waits for the others' turn on a core, and they
    are many times slower than one alone."""

    def __init__(self) -> None:
        self._credit = _ALLOWANCE
        self._paused_until = 0.0

    def allows_threads(self, now: float) -> bool:
        """Tell whether threads may be used at this time, in seconds."""
        return now >= self._paused_until

    def note(self, saved: float, now: float) -> None:
        """Record the seconds that threads saved, and pause them if they have lost too many."""
        self._credit = min(self._credit + saved, _MOST_CREDIT)
        if self._credit < 0:
            self._paused_until = now + _PAUSE * min(_ALLOWANCE - self._credit, _MOST_CREDIT)
            self._credit = _ALLOWANCE


@cache
def _pool(process: int) -> tuple[threading.Lock, list[Worker], Ledger]:
    """A forked process has lost its parent's threads, and needs its own."""
    return threading.Lock(), [], Ledger()


def _in_turn(partitions: Sequence[Sequence[Call]]) -> None:
    for calls in partitions:
        for call in calls:
            call()


def _side_by_side(partitions: Sequence[Sequence[Call]]) -> None:
    lock, workers, ledger = _pool(os.getpid())
    if lock.locked() or not ledger.allows_threads(time.perf_counter()):
        _in_turn(partitions)
        return
    with lock, ExitStack() as finishing:
        workers += (Worker() for _ in range(len(workers) + 1, len(partitions)))
        start = time.perf_counter()
        for worker, calls in zip(workers, partitions[1:], strict=False):
            finishing.callback(worker.finish)
            worker.begin(calls)
        cpu_start = time.thread_time()
        _in_turn(partitions[:1])
        alone = len(partitions) * (time.thread_time() - cpu_start)
    now = time.perf_counter()
    ledger.note(alone - (now - start), now)


def together(partitions: Sequence[Sequence[Call]]) -> Call:
    """Make the call that runs each partition's calls in turn, on a thread each while that pays."""
    # Only compiled code runs side by side.
    return partial(_in_turn if numba.config.DISABLE_JIT else _side_by_side, partitions)
