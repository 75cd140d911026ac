"""Threads that stay awake between tasks, since waking one takes as long as most tasks do.

Orders and answers are counts in an array, passed by kernels that do not hold Python's lock.
"""

import threading
import time
import timeit
from collections.abc import Sequence
from functools import cache
from typing import Any

import numba
import numpy as np
from numba.extending import intrinsic

from .kernel import Call, Ints, bind, kernel

_ORDERED, _DONE = 0, 16  # on cache lines of their own
_SPIN_SECONDS = 3e-3  # before a waiting thread sleeps
_HEAD_START_SECONDS = 6e-6  # for the worker to start, so that both do not want Python's lock
_TIMED_POLLS = 100_000


def _acquiring(_: Any, counts: Any, place: Any) -> Any:
    def load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(counts)(context, builder, arguments[0]).data
        kind = context.get_value_type(numba.int64)
        return builder.load_atomic(builder.gep(data, [arguments[1]]), "seq_cst", 8, typ=kind)

    return numba.int64(counts, numba.intp), load


def _releasing(_: Any, counts: Any, place: Any) -> Any:
    def add(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(counts)(context, builder, arguments[0]).data
        one = context.get_constant(numba.int64, 1)
        builder.atomic_rmw("add", builder.gep(data, [arguments[1]]), one, "seq_cst")

    return numba.void(counts, numba.intp), add


_read, _count_up = intrinsic(_acquiring), intrinsic(_releasing)


@kernel
def _watch(counts: Ints, signal: int, wants_idle: bool, polls: int) -> bool:
    """Raise a count, unless `signal` is negative. Then see if the worker gets idle, or busy."""
    if signal >= 0:
        _count_up(counts, signal)
    for _ in range(polls):
        if (_read(counts, _ORDERED) == _read(counts, _DONE)) == wants_idle:
            return True
    return False


@cache
def polls_per_second() -> float:
    """Time the polling loop on this processor, since a kernel cannot read a clock."""
    poll = bind(_watch, np.zeros(2 * _DONE, np.int64), -1, False, _TIMED_POLLS)
    return _TIMED_POLLS / min(timeit.repeat(poll, number=1, repeat=5))


class Worker:
    """A thread that runs lists of calls."""

    def __init__(self) -> None:
        counts = np.zeros(2 * _DONE, np.int64)

        def waiting(signal: int, wants_idle: bool, seconds: float) -> Call:
            return bind(_watch, counts, signal, wants_idle, 1 + int(seconds * polls_per_second()))

        self._order = waiting(_ORDERED, True, _HEAD_START_SECONDS)
        self._await_end = waiting(-1, True, _SPIN_SECONDS)
        self._await_order = waiting(-1, False, _SPIN_SECONDS)
        self._answer_and_await_order = waiting(_DONE, False, _SPIN_SECONDS)
        self._has_order = waiting(-1, False, 0.0)
        self._calls: Sequence[Call] = ()
        self._error: Exception | None = None
        self._bell = threading.Event()
        threading.Thread(target=self._serve, name="fibrespan", daemon=True).start()

    def begin(self, calls: Sequence[Call]) -> None:
        """Start the calls on this thread, and return at once."""
        self._calls = calls
        self._order()
        if not self._bell.is_set():
            self._bell.set()

    def finish(self) -> None:
        """Wait for the calls to end, and raise the error of any that failed."""
        while not self._await_end():
            self._bell.set()  # Ctrl-C may have come before `begin` rang it
            time.sleep(1e-4)
        error = self._error
        self._calls = ()
        self._error = None
        if error:
            raise error

    def _serve(self) -> None:
        wait = self._await_order
        while True:
            while not wait():
                wait = self._await_order
                self._bell.clear()
                if not self._has_order():
                    self._bell.wait()
            self._work()
            wait = self._answer_and_await_order

    def _work(self) -> None:
        try:
            for call in self._calls:
                call()
        except Exception as error:
            self._error = error
