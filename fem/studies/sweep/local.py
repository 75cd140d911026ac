"""Running cases on this machine."""

import os
import queue
import threading
from collections.abc import Callable, Generator
from contextlib import suppress

from .job import Case, Outcome
from .worker import Worker

Finished = Generator[tuple[int, Outcome], None, None]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_locally(
    job: bytes, cases: dict[int, Case], time_limit: float, count: int, compiling: Callable[[], None]
) -> Finished:
    """One worker goes ahead to fill the kernel cache, so that the others only load from it."""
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
