"""What a command found for each network, printed in words or as JSON, and its exit status."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from helly.cli.options import Shared
from helly.cli.output.destination import Destination
from helly.cli.output.listing import print_facts, print_json
from helly.cli.output.terminal import complain, progress_bar, say, tell
from helly.cli.status import DONE, INCONSISTENT, exit_status, worse
from helly.errors import HellyError
from helly.network import Network
from helly.reasoning.verdict import Verdict
from helly.runtime.wording import counted

NO_REASONING = Verdict("unknown", "none", 0.0)


@dataclass(eq=False, repr=False)
class Outcome:
    """A command's answer for one network."""

    verdict: Verdict  # of the input
    headline: str = ""  # follows the network's name
    lines: list[str] = field(default_factory=list)  # follow the headline, indented
    keys: dict[str, Any] = field(default_factory=dict)  # for --json; a Network becomes its facts
    result: Network | None = None  # what -o writes
    listed: bool = True  # whether the result's facts are printed when there is no -o
    status: int | None = None  # the exit status, where the verdict does not give it
    totals: dict[str, int] = field(default_factory=dict)  # added up for the summary


class Report:
    """Prints each outcome as it comes. Make one with `reporting`."""

    def __init__(self, shared: Shared, destination: Destination, quiet: bool) -> None:
        self.status = DONE
        self.destination = destination
        self.remarks: list[str] = []  # they end the summary
        self._json = shared.json and not quiet
        self._in_words = not shared.json and not quiet
        self._verdicts: Counter[str] = Counter()
        self._totals: Counter[str] = Counter()
        self._failures = 0
        self._answers = 0

    def add(self, network: Network, outcome: Outcome, *, again: bool = False) -> None:
        """Report on a network; ``again`` marks a further answer for the last one."""
        verdict = outcome.verdict
        if self._json:
            record = {"name": network.name, "calculus": network.calculus.name}
            print_json(
                record | verdict._asdict() | {"seconds": round(verdict.seconds, 7)} | outcome.keys
            )
        elif self._in_words:
            show = tell if self.destination.is_standard_output else say
            title = f"{network.name}: " if network.name else ""
            show(title + outcome.headline, *(f"  {line}" for line in outcome.lines))
            if outcome.result is not None and outcome.listed and not self.destination.wanted:
                print_facts(outcome.result)
        self._answers += 1
        if outcome.result is not None:
            try:
                self.destination.add(outcome.result.name, outcome.result)
            except HellyError as error:
                self.fail(error)
        if not again:
            self._verdicts["read" if verdict == NO_REASONING else verdict.status] += 1
        self._totals.update(outcome.totals)
        by_verdict = INCONSISTENT if verdict.status == "inconsistent" else DONE
        self.status = worse(self.status, by_verdict if outcome.status is None else outcome.status)

    def fail(self, error: BaseException, about: str = "") -> None:
        """Report an error that ends the work on one file or network, and go on."""
        complain(error, about)
        self._failures += 1
        self.status = worse(self.status, exit_status(error))

    def finish(self) -> None:
        networks = self._verdicts.total()
        if networks and networks + self._failures > 1 and self._in_words:
            order = "consistent", "inconsistent", "unknown"
            parts = [f"{self._verdicts[key]:,} {key}" for key in order if self._verdicts[key]]
            summary = counted(networks, "network") + (f": {', '.join(parts)}" if parts else "")
            more = [f"{what}: {total:,}" for what, total in self._totals.items()] + self.remarks
            more += [counted(self._failures, "error")] if self._failures else []
            (tell if self.destination.is_standard_output else say)("; ".join([summary, *more]))
        self.destination.finish(self._answers)


@contextmanager
def reporting(
    shared: Shared, inputs: Sequence[str] = (), quiet: bool = False, extension: str = ""
) -> Iterator[Report]:
    """A report with a progress bar. Leaving the block writes -o and exits with the status.

    ``inputs`` and ``extension`` are as for `Destination`. A ``quiet`` report prints only errors.
    """
    report = Report(shared, Destination(shared, inputs, extension), quiet)
    with progress_bar():
        yield report
        report.finish()
    raise SystemExit(report.status)
