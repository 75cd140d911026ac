"""Inside a worker process: cases come in on one pipe, and news goes out on another."""

import gc
import json
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from dataclasses import asdict
from importlib import import_module
from typing import Any, BinaryIO

from numba.core import event

from ....core.kernel import on_compile
from .job import describe


class _Pauses(event.Listener):  # type: ignore[misc]
    """Compiling or loading kernels is no part of a case's time."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell, self._depth = tell, 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1:
            self._tell("pause")

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._tell("go on")


def _listen(orders: BinaryIO, inbox: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes however the parent ends, and then even a hanging case must end too."""
    try:
        while True:
            inbox.put(pickle.load(orders))
    finally:
        os._exit(0)


def serve(orders: BinaryIO, news: BinaryIO) -> None:
    """Load the job, and then analyse each case that comes, until the parent ends."""

    def tell(kind: str, content: Any = None) -> None:
        news.write(json.dumps([kind, content]).encode() + b"\n")
        news.flush()

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(orders, inbox), daemon=True).start()
    try:
        job = pickle.loads(inbox.get())
        import_module("...driver.driver", __package__)
    except Exception as error:
        tell("unable", describe(error))
        return
    gc.freeze()  # the libraries hold no garbage, and searching them takes time
    tell("ready")
    with (
        event.install_listener("numba:compiler_lock", _Pauses(tell)),
        on_compile(lambda: tell("compiling")),
    ):
        while True:
            outcome = job.outcome(inbox.get())
            sys.stdout.flush()
            tell("outcome", asdict(outcome))
