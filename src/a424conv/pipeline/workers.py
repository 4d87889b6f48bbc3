"""Runs a function over many parts, in this process or in several, and gives the results in order."""

import gc
import multiprocessing
import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from a424conv.diagnostics import Problem

#: How many parts for each process may be under way or waiting for their turn.
_AHEAD = 4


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
            if gc.get_count()[0] > 1_000_000 and not gc.get_freeze_count():
                # This counts a large model as old, so that the next collection does not visit it all.
                gc.freeze()
                gc.unfreeze()
            gc.enable()


class Worker:
    """A process that calls `serve(connection, *arguments)`.

    The standard library's pools wait for ever on a worker that is killed while it answers. A pipe of its own ends.
    """

    def __init__(self, serve: Callable[..., None], *arguments: Any) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=_work, args=(serve, theirs, *arguments), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def _work(serve: Callable[..., None], *arguments: Any) -> None:
    """Leave Ctrl-C to the parent, and end with it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    parent = multiprocessing.parent_process()

    def follow_parent() -> None:
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    gc.disable()
    with suppress(EOFError, ConnectionError):
        serve(*arguments)


def _answer(connection: Connection, shared: Any) -> None:
    while True:
        function, item = connection.recv()
        answer: tuple[Any, Exception | None]
        try:
            answer = function(shared, item), None
        except Exception as error:
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
            answer = None, error
        connection.send(answer)


class Workers:
    """Calls `function(shared, item)`. Each process has its own copy of `shared`, which may keep state."""

    def __init__(self, jobs: int, shared: Any) -> None:
        self.jobs, self.shared = jobs, shared
        self._workers: list[Worker] = []

    def close(self) -> None:
        while self._workers:
            self._workers.pop().stop()

    def map(self, function: Callable[[Any, Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        if self.jobs == 1:
            yield from (function(self.shared, item) for item in items)
            return
        while len(self._workers) < self.jobs:
            self._workers.append(Worker(_answer, self.shared))
        for result, error in self._answers(pickle.dumps((function, item), -1) for item in items):
            if error:
                raise error
            yield result

    def _answers(self, requests: Iterator[bytes]) -> Iterator[tuple[Any, Exception | None]]:
        idle: list[Any] = [worker.connection for worker in self._workers]
        busy: dict[Any, int] = {}
        answered: dict[int, bytes] = {}
        sent = given = 0
        request = next(requests, None)
        while request or given < sent:
            # Only a few answers wait for an earlier one, which bounds memory.
            if request and idle and sent - given < _AHEAD * self.jobs:
                busy[connection := idle.pop()] = sent
                _exchange(connection.send_bytes, request)
                sent, request = sent + 1, next(requests, None)
            elif given in answered:
                yield pickle.loads(answered.pop(given))
                given += 1
            else:
                idle += (ready := wait(list(busy)))
                answered |= {busy.pop(own): _exchange(own.recv_bytes) for own in ready}  # type: ignore[union-attr]


def _exchange(transfer: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return transfer(*arguments)
    except (EOFError, OSError):
        raise Problem.WORKER_DIED.error("a worker process was killed, perhaps for want of memory") from None
