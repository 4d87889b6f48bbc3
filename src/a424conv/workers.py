"""Runs a function over many parts, in this process or in several, and gives the results in order."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from .diagnostics import Problem

_shared: Any = None


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def collector_paused() -> Iterator[None]:
    """The model has no cycles, and looking for some among millions of new objects would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if not gc.get_freeze_count():
                # This counts the new objects as old, so that the next collection does not visit them all.
                gc.freeze()
                gc.unfreeze()
            gc.enable()


def become_worker() -> None:
    """Leave Ctrl-C to the parent, and end with it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    parent = multiprocessing.parent_process()

    def follow_parent() -> None:
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _start(shared: Any) -> None:
    global _shared
    _shared = shared
    become_worker()
    gc.disable()


def _call(function: Callable[[Any, Any], Any], item: Any) -> Any:
    return function(_shared, item)


class Workers:
    """Calls `function(shared, item)`. Each process has its own copy of `shared`, which may keep state."""

    def __init__(self, jobs: int, shared: Any) -> None:
        self.jobs, self.shared = jobs, shared
        self._pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=(shared,)) if jobs > 1 else None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def map(self, function: Callable[[Any, Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        if self._pool is None:
            yield from (function(self.shared, item) for item in items)
            return
        # Only a few parts are under way at once, which bounds memory.
        running: deque[Future[Any]] = deque()
        try:
            for item in items:
                running.append(self._pool.submit(_call, function, item))
                if len(running) > 3 * self.jobs:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        except BrokenProcessPool:
            raise Problem.WORKER_DIED.error("a worker process was killed, perhaps for want of memory") from None
