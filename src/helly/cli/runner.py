"""Running a command's question on each network of the input."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

from helly.batch import run_each
from helly.cli.inputs import each_network
from helly.cli.options import Shared
from helly.cli.output.report import Outcome, Report, reporting
from helly.cli.status import UNDECIDED
from helly.cli.terms import TERMS
from helly.errors import ClusterError, HellyError, InconsistentError, InputError, UndecidedError
from helly.network import Network
from helly.reasoning.verdict import Verdict
from helly.runtime.control import current
from helly.runtime.wording import counted, translated

Question = Callable[[Network], Outcome]


class Stopwatch:
    """Times the reasoning, for answers that do not come with a verdict of their own."""

    def __init__(self) -> None:
        self._start = time.perf_counter()

    def verdict(self, status: str, method: str) -> Verdict:
        return Verdict(status, method, time.perf_counter() - self._start)

    def checked(self, network: Network) -> Verdict:
        """The verdict that the work so far has reached on a network."""
        return self.verdict(*network.check()[:2])


def run(
    question: Question,
    files: Sequence[str],
    shared: Shared,
    keys: Sequence[str] = ("constraints",),
    also_read: Sequence[str] = (),
) -> None:
    """Answer a question for each network, report, and exit.

    ``keys`` are the command's JSON keys, which are null where there is no answer.
    """
    with reporting(shared, [*files, *also_read]) as report:
        answer_each(partial(attempt, question, keys), each_network(files, shared), shared, report)


def answer_each(
    question: Question, items: Iterable[Network | Exception], shared: Shared, report: Report
) -> None:
    threads = shared.threads
    if shared.jobs and not threads:
        threads = max(1, current().threads // shared.jobs)
    trimmed = partial(_answer, question, shared)
    unanswered: Counter[str] = Counter()  # by the fault of the cluster
    with _executor(shared) as executor:
        for network, outcome, error in run_each(trimmed, items, executor, threads, shared.timeout):
            if error is None:
                assert network is not None
                report.add(network, outcome)
            elif isinstance(error, ClusterError):
                unanswered[str(error)] += 1
            elif executor is not None or isinstance(error, HellyError | OSError | MemoryError):
                has_place = getattr(error, "file", None)
                report.fail(error, "" if has_place or network is None else network.name)
            else:
                raise error
    for fault, count in unanswered.items():
        report.fail(ClusterError(f"no answer for {counted(count, 'network')}: {fault}"))


def attempt(question: Question, keys: Sequence[str], network: Network) -> Outcome:
    """The answer, or else the outcome that says why there is none."""
    watch = Stopwatch()
    try:
        return question(network)
    except InconsistentError as error:
        verdict = watch.verdict("inconsistent", error.method or "auto")
        headline = "inconsistent, so there is no answer; helly explain shows why"
        return Outcome(verdict, headline, keys=dict.fromkeys(keys))
    except UndecidedError as error:
        verdict = watch.verdict("unknown", "none")
        return Outcome(verdict, f"unknown: {error}", keys=dict.fromkeys(keys), status=UNDECIDED)


def _answer(question: Question, shared: Shared, network: Network) -> Outcome:
    """Answer, perhaps in a worker, and leave out any large result that will not be shown."""
    with translated(TERMS):
        outcome = question(network)
    if not shared.json:
        outcome = replace(outcome, keys={})
    if not shared.writes and (shared.json or not outcome.listed):
        outcome = replace(outcome, result=None)
    return outcome


def _executor(shared: Shared) -> AbstractContextManager[Any]:
    if shared.scheduler is None and (shared.jobs or 1) == 1:
        return nullcontext()
    from helly.cli.workers import Processes, cluster

    if shared.scheduler is None:
        return Processes(shared.jobs or 1)
    if shared.jobs:
        raise InputError("give --jobs or --scheduler, not both")
    return cluster(shared.scheduler)
