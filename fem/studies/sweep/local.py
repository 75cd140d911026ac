"""Running cases on this machine, in processes that are replaced when a case hangs or kills one.

Each is a fresh interpreter that never imports the user's script. `multiprocessing` would import it
again, and without a `__main__` guard that starts the sweep again in every worker.
"""

import json
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import IO, Any

from ....core.errors import FibrespanError
from .job import CRASHED, TIMED_OUT, Case, Outcome

_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("NUMBA", "OMP", "OPENBLAS", "MKL")}
_ONE_THREAD |= {"FIBRESPAN_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
# The pipes are moved aside first, so that nothing printed or asked for can disturb them.
_START = f"""
import os, pickle, sys
orders, news = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.path[:] = pickle.load(orders)
from {__package__}.serving import serve
serve(orders, news)
"""
_SECONDS_TO_START = 300.0
_SECONDS_TO_WARM = 2.0  # of analysis, by when a case has met its kernels


def _forward(stream: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    with stream, suppress(ValueError):
        for line in stream:
            inbox.put(json.loads(line))
    inbox.put(["gone", None])


def _cause(code: int | None) -> str:
    with suppress(ValueError):
        if code is not None and code < 0:
            return f"was ended by {signal.Signals(-code).name}"
    return f"exited with code {code}"


class Worker:
    """A process that analyses cases. `notify` hears "compiling", and "warm" once the kernels are in
    the cache."""

    def __init__(self, job: bytes, notify: Callable[[str], None] = lambda _: None) -> None:
        self._job, self._notify = job, notify
        self._process: subprocess.Popen[bytes] | None = None
        self._closed, self._lock = False, threading.Lock()

    def run(self, case: Case, time_limit: float) -> Outcome:
        """Analyse a case. A process may be killed from outside, so only a second death is blamed on
        the case."""
        outcome = self._attempt(case, time_limit)
        return self._attempt(case, time_limit) if outcome.status == CRASHED else outcome

    def close(self) -> None:
        """End the process for good. Any thread may call this."""
        self._closed = True
        self._stop()

    def _attempt(self, case: Case, time_limit: float) -> Outcome:
        if self._process is None:
            self._start()
        self._send(case)
        spent, paused = 0.0, False
        while paused or spent < time_limit:
            since = time.monotonic()
            kind, content = self._next(math.inf if paused else time_limit - spent)
            spent += 0 if paused else time.monotonic() - since
            paused = {"pause": True, "go on": False}.get(kind, paused)
            if kind == "outcome":
                return Outcome(**content)
            if kind == "gone":
                return Outcome(CRASHED, f"its process {_cause(self._stop(grace=5))}")
            if kind == "compiling":
                self._notify(kind)
            if spent > _SECONDS_TO_WARM:
                self._notify("warm")
        self._stop()
        ended = f"not finished within the time limit of {time_limit:g} s"
        return Outcome(TIMED_OUT, ended, time_limit=time_limit)

    def _next(self, seconds: float) -> Any:
        with suppress(queue.Empty):
            return self._inbox.get(timeout=min(seconds, 1.0))
        return "nothing", None

    def _start(self) -> None:
        with self._lock:
            if self._closed:
                raise FibrespanError("the sweep has ended")
            # In a session of its own, Ctrl-C reaches only the parent.
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD,
                start_new_session=True,
            )
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=_forward, args=(process.stdout, self._inbox), daemon=True).start()
        self._send(sys.path)
        self._send(self._job)
        try:
            kind, reason = self._inbox.get(timeout=_SECONDS_TO_START)
        except queue.Empty:
            kind, reason = "late", f"it was not ready within {_SECONDS_TO_START:g} s"
        if kind != "ready":
            code = self._stop(grace=5 if kind == "gone" else 0)
            raise FibrespanError(f"a worker could not start: {reason or 'it ' + _cause(code)}")

    def _send(self, order: Any) -> None:
        process = self._process
        if process is not None and process.stdin is not None:
            with suppress(OSError, ValueError):  # its death comes as news
                process.stdin.write(pickle.dumps(order))
                process.stdin.flush()

    def _stop(self, grace: float = 0) -> int | None:
        with self._lock:
            process, self._process = self._process, None
        if process is None or process.stdin is None:
            return None
        with suppress(subprocess.TimeoutExpired):
            process.wait(grace)
        process.kill()
        with suppress(OSError):
            process.stdin.close()
        return process.wait()


Finished = Generator[tuple[int, Outcome], None, None]


def run_locally(
    job: bytes, cases: dict[int, Case], time_limit: float, count: int, compiling: Callable[[], None]
) -> Finished:
    """Yield each case's number and outcome as it ends. One worker goes ahead to fill the kernel
    cache, so that the others only load from it."""
    waiting: queue.SimpleQueue[int] = queue.SimpleQueue()
    finished: queue.SimpleQueue[tuple[int, Outcome] | Exception | None] = queue.SimpleQueue()
    warm = threading.Event()
    for number in cases:
        waiting.put(number)

    def work(worker: Worker) -> None:
        try:
            if worker is not workers[0]:
                warm.wait()
            with suppress(queue.Empty):
                while True:
                    number = waiting.get_nowait()
                    outcome = worker.run(cases[number], time_limit)
                    finished.put((number, outcome))
                    if outcome.status != "refused":
                        warm.set()
        except Exception as error:
            finished.put(error)

    def notify(news: str) -> None:
        warm.set() if news == "warm" else finished.put(None)

    workers = [Worker(job, notify) for _ in range(min(count, len(cases)))]
    try:
        for worker in workers:
            threading.Thread(target=work, args=(worker,), daemon=True).start()
        left = len(cases)
        while left:
            try:
                news = finished.get(timeout=1.0)  # on Windows, an endless wait ignores Ctrl-C
            except queue.Empty:
                continue
            if isinstance(news, Exception):
                raise news
            if news is None:
                compiling()
            else:
                left -= 1
                yield news
    finally:
        for worker in workers:
            worker.close()
        warm.set()
