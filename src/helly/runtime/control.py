"""The time limit, thread count and progress report that hold for the work in hand."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from helly.errors import InputError, TimeLimitError

Progress = Callable[[str, float], None]
MAX_THREADS = 256


class Control(NamedTuple):
    threads: int
    deadline: float = math.inf
    progress: Progress | None = None

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def poll(self, stage: str = "", done: float = -1.0) -> None:
        """Report progress, as a share or -1 when unknown, and raise if the time is spent."""
        if self.progress is not None and stage:
            self.progress(stage, done)
        if self.seconds_left() <= 0:
            raise TimeLimitError("the time limit ran out")

    def reserve(self, needed: float) -> None:
        """Raise if a kernel's next allocation, in bytes, would not fit in memory."""
        from helly.runtime.memory import reserve

        reserve(needed)


def _usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, 16)


_DEFAULT = Control(_usable_cores())
_current = ContextVar("control", default=_DEFAULT)


def current() -> Control:
    return _current.get()


@contextmanager
def settings(
    *, threads: int | None = None, timeout: float | None = None, progress: Progress | None = None
) -> Iterator[None]:
    """Set the threads, a time limit and a progress callback for a block of work.

    Parameters
    ----------
    threads
        1 to 256. The default is the number of usable cores, up to 16.
    timeout
        Seconds for the whole block. An inner limit never extends an outer one.
    progress
        Called as ``progress(stage, done)`` several times a second during long work, with the
        share done, or -1 when that is unknown.

    Raises
    ------
    InputError
        If ``threads`` or ``timeout`` is out of range.

    Examples
    --------
    >>> import helly
    >>> with helly.settings(threads=1, timeout=10):
    ...     helly.Network("pa").is_consistent()
    True
    """
    if threads is not None and not 1 <= threads <= MAX_THREADS:
        raise InputError(f"threads must be between 1 and {MAX_THREADS}, not {threads}")
    if timeout is not None and not timeout >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {timeout}")
    outer = current()
    deadline = math.inf if timeout is None else time.monotonic() + timeout
    inner = Control(
        threads or outer.threads, min(outer.deadline, deadline), progress or outer.progress
    )
    token = _current.set(inner)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def no_time_limit() -> Iterator[None]:
    """Lift the time limit, to finish the best answer so far once it is spent."""
    token = _current.set(current()._replace(deadline=math.inf))
    try:
        yield
    finally:
        _current.reset(token)
