"""Sending work to an executor, and noticing when a Dask cluster will never do it."""

from __future__ import annotations

import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Executor, Future, wait
from importlib import import_module
from typing import Any

from helly.errors import ClusterError, HellyError

log = logging.getLogger("helly")

_POLL_SECONDS = 0.2
_SECONDS_TO_CANCEL = 1.0
_SECONDS_FOR_A_WORKER = 10.0
_SECONDS_FOR_A_REPLY = 60.0  # a busy scheduler can be silent for many seconds
_WAIT_SETTING = "distributed.scheduler.no-workers-timeout"


class WorkerLostError(HellyError):
    """A network's worker process died, and so did those that tried it again."""


class Dispatcher:
    """The calls that are under way on an executor."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def submit(self, function: Callable[[Any], Any], argument: Any) -> Future[Any]:
        return self._executor.submit(function, argument)

    def is_settled(self, future: Future[Any]) -> bool:
        """Wait a moment, and tell whether `result` would return or raise at once."""
        return future.done() or bool(wait([future], _POLL_SECONDS).done)

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        for future in futures:
            future.cancel()


def dispatcher(executor: Executor) -> Dispatcher:
    # Dask's executor has no public way to its client.
    client = getattr(executor, "_client", None)
    is_dask = client is not None and type(executor).__module__.startswith("distributed.")
    return _DaskDispatcher(executor, client) if is_dask else Dispatcher(executor)


class _DaskDispatcher(Dispatcher):
    """Dask waits for ever for a worker. This gives up, and then fails each call that is left."""

    def __init__(self, executor: Executor, client: Any) -> None:
        super().__init__(executor)
        self._distributed: Any = import_module("distributed")
        self._health = _Health(client)
        self._abandoned: list[Future[Any]] = []

    def submit(self, function: Callable[[Any], Any], argument: Any) -> Future[Any]:
        if not self._health.fault():
            # As bytes, so that a worker that cannot load the call fails the task and says why.
            call = _Call(_version(), self._distributed.protocol.pickle.dumps((function, argument)))
            try:
                return super().submit(pickle.loads, pickle.dumps(call))
            except Exception:
                if not self._health.fault():
                    raise
        failed: Future[Any] = Future()
        failed.set_exception(ClusterError(self._health.fault()))
        return failed

    def is_settled(self, future: Future[Any]) -> bool:
        return bool(self._health.fault()) or super().is_settled(future)

    def result(self, future: Future[Any]) -> Any:
        if future.cancelled() or not future.done():
            self._abandoned.append(future)
            raise ClusterError(self._health.fault() or "the Dask cluster cancelled the work")
        try:
            return future.result()
        except self._distributed.KilledWorker as error:
            message = "each worker that tried it died, perhaps for lack of memory"
            raise WorkerLostError(message) from error
        except ModuleNotFoundError as error:
            if (error.name or "").partition(".")[0] != "helly":
                raise
            found = "no helly" if error.name == "helly" else "another version of helly"
            raise _wrong_helly(found, _version()) from error
        except (OSError, CancelledError) as error:
            raise ClusterError(
                self._health.fault() or f"the Dask cluster failed: {error}"
            ) from error

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        # Each waits for the scheduler's reply, which may never come.
        unwanted = (each for each in [*self._abandoned, *futures] if self._health.is_connected())
        thread = threading.Thread(target=super().cancel, args=(unwanted,), daemon=True)
        thread.start()
        thread.join(_SECONDS_TO_CANCEL)


class _Call:
    """A pickled function and its argument. Unpickling this calls it."""

    def __init__(self, version: str, pickled: bytes) -> None:
        self._arguments = version, pickled

    def __reduce__(self) -> tuple[Any, ...]:
        return _call_in_worker, self._arguments


def _call_in_worker(version: str, pickled: bytes) -> Any:
    if version != _version():
        raise _wrong_helly(f"helly {_version()}", version)
    function, argument = pickle.loads(pickled)
    return function(argument)


def _version() -> str:
    return str(import_module("helly").__version__)


def _wrong_helly(found: str, wanted: str) -> ClusterError:
    return ClusterError(f"a Dask worker has {found}; install helly {wanted} on each")


class _Health:
    """Whether a cluster has a scheduler and a worker. It asks in the background, never waiting."""

    def __init__(self, client: Any) -> None:
        dask: Any = import_module("dask")
        chosen = dask.utils.parse_timedelta(dask.config.get(_WAIT_SETTING, None))
        self._patience = _SECONDS_FOR_A_WORKER if chosen is None else chosen
        self._client = client
        address = f" at {client.scheduler.address}" if client.scheduler else ""
        self._name = f"the Dask scheduler{address}"
        self._fault = ""
        self._question: Future[Any] | None = None
        self._asked = -_POLL_SECONDS
        self._empty_since: float | None = None

    def fault(self) -> str:
        """Why no more work will be done, or nothing. A fault is final."""
        self._fault = self._fault or self._find_fault()
        return self._fault

    def is_connected(self) -> bool:
        stream = self._client.scheduler_comm
        return self._client.status == "running" and stream is not None and not stream.closed()

    def _find_fault(self) -> str:
        import asyncio

        if not self.is_connected():
            return f"the connection to {self._name} was lost"
        waited = time.monotonic() - self._asked
        if self._question is None:
            if waited >= _POLL_SECONDS:
                loop, self._asked = self._client.loop.asyncio_loop, time.monotonic()
                self._question = asyncio.run_coroutine_threadsafe(self._workers(), loop)
            return ""
        if not self._question.done():
            patient = waited < _SECONDS_FOR_A_REPLY
            return "" if patient else f"{self._name} has not replied for {waited:.0f} s"
        question, self._question = self._question, None
        if question.cancelled() or question.exception():
            return ""  # the connection's own state tells whether this matters
        return self._lack_of_workers(question.result())

    async def _workers(self) -> int:
        """Those that have joined, or else those that the caller's own cluster has asked for."""
        joined = await self._client.scheduler.ncores()
        return len(joined or getattr(self._client.cluster, "requested", ()))

    def _lack_of_workers(self, workers: int) -> str:
        if workers:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = self._asked
            log.warning("%s has no workers; waiting %g s for one", self._name, self._patience)
        elif self._asked - self._empty_since >= self._patience:
            return f"{self._name} had no workers for {self._patience:g} s"
        return ""
