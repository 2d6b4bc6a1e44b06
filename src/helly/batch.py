"""One piece of work on each of many networks: here, in other processes, or on a Dask cluster.

Files are read by the caller and networks are sent, so workers need no shared file system, and
the networks of one file spread over the workers as well as many files do.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple

from helly.errors import HellyError
from helly.network import Network
from helly.runtime.control import current, settings

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

    from helly.runtime.executors import Dispatcher

# Hard networks differ a thousandfold in time, so many must be under way behind a slow one.
_MAX_NETWORKS_SENT = 1024
_MAX_FACTS_SENT = 50_000_000

Source = Network | str | os.PathLike[str]


class Result(NamedTuple):
    """What came of one network, or of a file that could not be read. It is true if its value is."""

    network: Network | None
    value: Any = None
    error: Exception | None = None

    def __bool__(self) -> bool:
        return bool(self.value)


def map_networks(
    function: Callable[[Network], Any],
    sources: Source | Iterable[Source],
    *,
    executor: Executor | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    **reading: Any,
) -> Iterator[Result]:
    """Call a function on each network of some files, folders and networks, in order.

    It yields ``(network, value, error)``. A bad file, or a call that raises, sets ``error``, and
    the rest go on. Each result is true if its value is, and false after an error.

    Parameters
    ----------
    function
        Takes one network.
    sources
        Networks, and paths of files and folders.
    executor
        Any ``concurrent.futures`` executor, such as a Dask client's ``get_executor()``. If a
        Dask cluster loses its scheduler, or has no worker for 10 seconds, each network that is
        left gets an ``error`` that says so.
    threads
        For each call. With an executor the default is one.
    timeout
        Seconds for each network, or None for no limit.
    **reading
        Passed to ``read_all``.

    Raises
    ------
    InputError
        If ``threads`` or ``timeout`` is out of range.

    Examples
    --------
    >>> import helly
    >>> files = ["examples/day.csv", "examples/alibi.csv"]
    >>> [result.value for result in helly.map_networks(helly.Network.is_consistent, files)]
    [True, False]
    """
    if isinstance(sources, Network | str | os.PathLike):
        sources = [sources]
    return run_each(function, _read_each(sources, **reading), executor, threads, timeout)


def _read_each(
    sources: Iterable[Source], strict: bool = False, format: str | None = None, **reading: Any
) -> Iterator[Network | Exception]:
    """The networks, with the error in place of each that cannot be read.

    The paths are read together, unless they come from an iterator, which may have no end.
    """
    from helly.formats.common.request import Request
    from helly.formats.inputs import Inputs, Item, with_notes_attached

    def items(batch: Collection[Source]) -> Iterator[Item]:
        paths = [source for source in batch if not isinstance(source, Network)]
        try:
            request = Request.of(format=format or "", **reading)
        except HellyError as error:
            yield from (source if isinstance(source, Network) else error for source in batch)
            return
        inputs = Inputs([(path, request) for path in paths], strict)
        positions = count()
        for source in batch:
            yield from [source] if isinstance(source, Network) else inputs.items(next(positions))
        yield from inputs.unmatched()

    for batch in [sources] if isinstance(sources, Collection) else ([each] for each in sources):
        yield from with_notes_attached(items(batch))


def run_each(
    function: Callable[[Network], Any],
    items: Iterable[Network | Exception],
    executor: Executor | None,
    threads: int | None,
    timeout: float | None,
) -> Iterator[Result]:
    """The result of each item, in order. An item that is an error stays one."""
    with settings(threads=threads, timeout=timeout):  # refuse bad values once, not for each item
        work = partial(_call, function, threads or (1 if executor else None), timeout)
    if executor is not None:
        return _in_parallel(work, items, executor)
    return (
        Result(item, *work(item)) if isinstance(item, Network) else Result(None, error=item)
        for item in items
    )


def _call(
    function: Callable[[Network], Any], threads: int | None, timeout: float | None, network: Network
) -> tuple[Any, Exception | None]:
    try:
        with settings(threads=threads, timeout=timeout):
            return function(network), None
    except Exception as error:
        return None, error


def _in_parallel(
    work: Callable[[Network], Any], items: Iterable[Network | Exception], executor: Executor
) -> Iterator[Result]:
    from concurrent.futures import Future

    from helly.runtime.executors import dispatcher

    calls = dispatcher(executor)
    sent: deque[tuple[Network | None, Future[Any]]] = deque()
    facts = finished = 0

    def oldest() -> Result:
        nonlocal facts, finished
        network, future = sent[0]
        result = _collect(calls, network, future, f"{finished:,} networks done")
        sent.popleft()
        facts -= len(network or ())
        finished += 1
        return result

    try:
        for item in items:
            if isinstance(item, Network):
                sent.append((item, calls.submit(work, item)))
                facts += len(item)
            else:
                sent.append((None, Future()))
                sent[-1][1].set_result((None, item))
            while sent and (
                sent[0][1].done()
                or len(sent) >= _MAX_NETWORKS_SENT
                or (facts > _MAX_FACTS_SENT and len(sent) > 1)
            ):
                yield oldest()
        while sent:
            yield oldest()
    finally:
        calls.cancel(future for _, future in sent)


def _collect(calls: Dispatcher, network: Network | None, future: Future[Any], stage: str) -> Result:
    while not calls.is_settled(future):
        if progress := current().progress:
            progress(stage, -1.0)
    try:
        return Result(network, *calls.result(future))
    except Exception as error:  # the worker was lost, or the value could not be sent back
        return Result(network, error=error)
