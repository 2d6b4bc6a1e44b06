"""The executors behind ``--jobs`` and ``--scheduler``."""

from __future__ import annotations

import logging
import multiprocessing
import os
import queue
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any

from helly.cli.output.terminal import warn
from helly.errors import InputError, import_extra
from helly.runtime.executors import WorkerLostError, log

_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2
_ATTEMPTS = 2
_DASK_LOGGERS = "distributed", "tornado", "asyncio", "concurrent"


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The workers of a Dask scheduler, which itself gives a lost worker's tasks to the others."""
    distributed = import_extra("distributed", "dask")
    _silence_dask()
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    log.addFilter(_show)
    try:
        yield client.get_executor(pure=False)
    finally:
        log.removeFilter(_show)
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)


def _silence_dask() -> None:
    """It logs each lost connection with a traceback, where helly gives one message."""
    warnings.filterwarnings("ignore", module="distributed")
    for name in *_DASK_LOGGERS, *logging.root.manager.loggerDict:
        if name.partition(".")[0] in _DASK_LOGGERS:
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)


def _show(record: logging.LogRecord) -> bool:
    warn(record.getMessage())
    return False


class Processes(Executor):
    """Worker processes, each fed by a thread.

    Unlike the standard pool, it outlives the death of a worker, as when a network takes all the
    memory, and it stops at once on shutdown, as Ctrl-C needs.
    """

    def __init__(self, count: int) -> None:
        self._tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._stopped = False
        # Forking spares each worker the imports. It is safe only before any thread starts.
        start = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
        self._workers = [_Worker(start) for _ in range(count)]
        for slot in range(count):
            threading.Thread(target=self._feed, args=(slot,), daemon=True).start()

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._tasks.put((future, (function, args, kwargs)))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._stopped = True
            for worker in self._workers:
                self._tasks.put(None)
                worker.stop()

    def _feed(self, slot: int) -> None:
        for future, call in iter(self._tasks.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(self._run(slot, call))
                except Exception as error:
                    future.set_exception(error)

    def _run(self, slot: int, call: Any) -> Any:
        for _ in range(_ATTEMPTS):
            with suppress(EOFError, OSError):
                self._workers[slot].pipe.send(call)
                return self._workers[slot].pipe.recv()
            with self._lock:
                if not self._stopped:
                    self._workers[slot].stop()
                    self._workers[slot] = _Worker("spawn")
        raise WorkerLostError("its worker process died twice, perhaps for lack of memory")


class _Worker:
    def __init__(self, start: str) -> None:
        context: Any = multiprocessing.get_context(start)
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


def _serve(pipe: Connection) -> None:
    from contextvars import Context

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears it too, and stops us
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            function, args, kwargs = pipe.recv()
            # An empty context, so that a forked worker does not draw its parent's progress bar.
            pipe.send(Context().run(function, *args, **kwargs))


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
