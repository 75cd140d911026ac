"""Running cases on a Dask cluster.

Each of its threads hands its cases to a worker process of ours. A case that hangs or crashes then
ends just as it does locally, and the cluster loses nothing by it.
"""

import logging
import pickle
import queue
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.metadata import version
from typing import Any

from ....core.errors import FibrespanError, InputError
from .job import CRASHED, Case, Outcome
from .local import Finished, Worker

_SECONDS_TO_CONNECT = 10.0
_SECONDS_WITHOUT_WORKERS = 120.0
_SECONDS_IDLE = 30.0
_SECONDS_TO_WARM = 30.0
_QUEUED_PER_THREAD = 8

# On the cluster: the processes that wait for another case, by sweep.
_idle: defaultdict[str, dict[Worker, threading.Timer]] = defaultdict(dict)
_idle_lock = threading.Lock()


def _retire(sweep: str, only: Worker | None = None) -> None:
    with _idle_lock:
        for worker in [idle for idle in _idle[sweep] if only in (None, idle)]:
            _idle[sweep].pop(worker).cancel()
            worker.close()
        if not _idle[sweep]:
            del _idle[sweep]


def _run_there(sweep: str, release: str, job: bytes, case: Case, time_limit: float) -> Outcome:
    installed = version("fibrespan")
    if installed != release:
        raise FibrespanError(f"a worker has fibrespan {installed}, not {release}")
    with _idle_lock:
        worker, timer = _idle[sweep].popitem() if _idle[sweep] else (Worker(job), None)
    if timer:
        timer.cancel()
    outcome = worker.run(case, time_limit)
    # A sweep that is killed never says that it has ended.
    timer = threading.Timer(_SECONDS_IDLE, _retire, (sweep, worker))
    timer.daemon = True
    with _idle_lock:
        _idle[sweep][worker] = timer
        timer.start()
    return outcome


def _sealed(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
    """A Dask worker shuts down if it cannot unpickle a task. This one needs fibrespan only once
    it runs, so where that is missing the task alone fails, and says why."""
    call = pickle.dumps(partial(function, *arguments))
    return lambda: pickle.loads(call)()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a cluster needs Dask, which is an optional extra: pip install "fibrespan[cluster]"'
        ) from None
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at '{address}' ({error}); check that it runs, and that "
            "the address is like tcp://host:8786"
        ) from None


def _outcome(future: Any) -> Outcome | None:
    """None if it was lost with its worker, and is being computed again."""
    from distributed import KilledWorker

    try:
        outcome: Outcome = future.result(timeout=5.0)
    except KilledWorker:
        return Outcome(CRASHED, "every worker of the cluster that took it died")
    except TimeoutError:
        return None
    return outcome


def _gather(client: Any, job: bytes, cases: dict[int, Case], time_limit: float) -> Finished:
    shared = client.id, version("fibrespan"), job
    waiting = list(reversed(cases))
    running: dict[Any, int] = {}
    done: queue.SimpleQueue[Any] = queue.SimpleQueue()
    began = staffed = time.monotonic()
    counted, threads, warm = -1.0, 0, False
    while waiting or running:
        now = time.monotonic()
        if now - counted >= 1:
            if client.status != "running":
                raise ConnectionError("the scheduler is gone")
            counted, threads = now, sum(client.nthreads().values())
            staffed = now if threads else staffed
            if now - staffed > _SECONDS_WITHOUT_WORKERS:
                raise ConnectionError(f"it has had no workers for {_SECONDS_WITHOUT_WORKERS:g} s")
        # The first case goes alone, to fill a kernel cache that workers may share.
        warm = warm or now - began > _SECONDS_TO_WARM
        while waiting and len(running) < (_QUEUED_PER_THREAD * max(threads, 1) if warm else 1):
            number = waiting.pop()
            task = _sealed(_run_there, *shared, cases[number], time_limit)
            future = client.submit(task, key=f"fibrespan-{client.id}-{number}")
            running[future] = number
            future.add_done_callback(done.put)
        try:
            future = done.get(timeout=1.0)
        except queue.Empty:
            continue
        outcome = _outcome(future)
        if outcome is None:
            done.put(future)
        else:
            warm = True
            yield running.pop(future), outcome


def _leave(client: Any) -> None:
    # Closed while it tries to reconnect, a client logs a page of tracebacks that tell nothing.
    logger = logging.getLogger("distributed.client")
    was_disabled, logger.disabled = logger.disabled, True
    with suppress(Exception):
        if client.status == "running":
            client.run(_sealed(_retire, client.id), on_error="ignore")
    with suppress(Exception):
        client.close(timeout=5)
    logger.disabled = was_disabled


def run_on_cluster(job: bytes, cases: dict[int, Case], time_limit: float, address: str) -> Finished:
    """Yield each case's number and outcome as it ends on the Dask cluster at an address."""
    client = _connect(address)
    try:
        yield from _gather(client, job, cases, time_limit)
    except Exception as error:  # Dask has many kinds, and passes on those of its workers
        reason = str(error) or type(error).__name__
        if client.status != "running":
            reason = "its scheduler no longer answers"
        raise FibrespanError(
            f"the cluster at '{address}' failed: {reason}; check that it runs, with this release "
            "of fibrespan on every worker"
        ) from error
    finally:
        _leave(client)
