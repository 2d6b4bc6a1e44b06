"""One run: it measures each solver on each set once, and records what its groups make of that."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import helly
from benchmarks import answers, peers
from benchmarks.measure import Timing, run_process, timed
from benchmarks.results import Figure, Results, Row
from benchmarks.sets import Set, Sets, nested_map
from benchmarks.tables import progress_line
from helly import Network

Task = Literal["check", "close"]
HELLY = [sys.executable, "-m", "helly"]
_DENSE_UP_TO = 30_000  # variables; past this a matrix takes gigabytes
_REPEAT_UP_TO = 1.0  # seconds


def fresh(network: Network) -> Network:
    """The same facts with no answer cached."""
    variables = len(network.variables)
    return Network.from_arrays(network.calculus, *network.to_arrays(), variables=variables)


class Run:
    results: Results  # of the group in hand

    def __init__(self, quick: bool, scratch: Path) -> None:
        self.quick = quick
        self.scratch = scratch
        self.sets = Sets(quick)
        self.limit = 2.0 if quick else 10.0  # seconds, for a method or a hard network
        self._peer_limit = 2.0 if quick else 300.0
        self._files: dict[Set, Path] = {}
        self._sizes: dict[Set, int] = {}
        self._measured: dict[tuple[Any, ...], Any] = {}

    def warm_up(self) -> None:
        """Have every process start from compiled bytecode, as an installed package does."""
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(self.scratch / "bytecode")
        small = self.file(nested_map(2))
        for command in "check", "close", "solve", "reduce", "repair":
            run_process([*HELLY, command, small, "--json"]).require(0)

    def present(self, *sets: Set) -> list[Set]:
        for each in sets:
            if not each.is_present:
                self.skip(f"{each.name}: the public data is absent")
        return [each for each in sets if each.is_present]

    def file(self, chosen: Set) -> Path:
        if isinstance(chosen.source, Path):
            return chosen.source
        if chosen not in self._files:
            networks = chosen.source()
            self._sizes[chosen] = max(len(network.variables) for network in networks)
            self._files[chosen] = self.scratch / f"set-{len(self._files)}.csp"
            helly.write(networks, self._files[chosen])
        return self._files[chosen]

    def networks(self, chosen: Set) -> list[Network]:
        return list(helly.read_all(self.file(chosen), chosen.calculus))

    def size(self, chosen: Set) -> int:
        """The variables of the set's largest network."""
        self.file(chosen)
        if chosen not in self._sizes:
            self._sizes[chosen] = max(len(each.variables) for each in self.networks(chosen))
        return self._sizes[chosen]

    def helly(
        self,
        chosen: Set,
        task: Task,
        method: str = "auto",
        threads: int = 1,
        limit: float | None = None,
    ) -> Timing:
        key = chosen, task, method, threads
        timing: Timing = self._once(key, lambda: self._helly(*key, limit or self.limit))
        solver = method if threads == 1 else f"{method}, {threads} threads"
        return self.record(chosen.name, task, solver, timing)

    def _helly(self, chosen: Set, task: Task, method: str, threads: int, limit: float) -> Timing:
        """The command gives the whole-process figures. Short reasoning is then repeated here."""
        if (method == "pc" or task == "close") and self.size(chosen) > _DENSE_UP_TO:
            return Timing(note="needs an n x n matrix")
        command = [*HELLY, task, self.file(chosen), "-c", chosen.calculus, "--json"]
        command += ["--method", method, "--threads", threads, "--timeout", limit]
        finished = run_process([*command, "--count"] if task == "close" else command, 60 + limit)
        if finished.status == 2 and "memory" in finished.errors:
            return Timing(note="refused for memory")
        records = list(map(json.loads, finished.require(0, 1, 3).output.splitlines()))
        seconds = sum(record["seconds"] for record in records)
        if finished.status == 3 and finished.seconds >= limit:
            return Timing(limit, finished.seconds, finished.memory, limited=True)
        answer = answers.of_verdicts(record["status"] for record in records)
        if task == "close" or seconds < _REPEAT_UP_TO:
            networks = self.networks(chosen)
            reason: Callable[..., Any] = Network.closure if task == "close" else Network.check
            with helly.settings(threads=threads):
                seconds, found = timed(
                    lambda: list(map(fresh, networks)),
                    lambda copies: [reason(copy, method) for copy in copies],
                )
            answer = answers.of_closures(found) if task == "close" else answer
        used = " or ".join(sorted({record["method"] for record in records}))
        note = "cannot decide" if not answer else "" if used == method else f"by {used}"
        return Timing(seconds, finished.seconds, finished.memory, answer, note=note)

    def gqr(self, chosen: Set, task: Task, limit: float | None = None) -> Timing | None:
        """GQR's closure, which is also how it decides a network of a tractable class."""
        if not peers.GQR:
            self.skip("GQR: the variable GQR is not set")
            return None
        arguments = self.file(chosen), chosen.calculus, self.size(chosen), limit or self._peer_limit
        timing, closure = self._once((chosen, "gqr"), lambda: peers.gqr_closure(*arguments))
        timing = replace(timing, answer=closure) if task == "close" else timing
        return self.record(chosen.name, task, "GQR", timing)

    def dpci(self, chosen: Set, limit: float | None = None) -> Timing | None:
        if not peers.DPCI:
            self.skip("DPCI: the variable DPCI is not set")
            return None
        arguments = self.file(chosen), limit or 120
        timing = self._once((chosen, "dpci"), lambda: peers.dpci(*arguments))
        return self.record(chosen.name, "check", "DPCI", timing)

    def _once(self, key: tuple[Any, ...], measure: Callable[[], Any]) -> Any:
        if key not in self._measured:
            self._measured[key] = measure()
        return self._measured[key]

    def record(self, name: str, task: str, solver: str, timing: Timing) -> Timing:
        """Add a row, and check its answer against the other solvers' for the same task."""
        rows = [row for row in self.results.rows if (row.set, row.task) == (name, task)]
        if all(row.solver != solver for row in rows):
            for row in rows:
                given = {row.solver: row.timing.answer, solver: timing.answer}
                self.agree(f"{name}, {task}", given)
            self.results.rows.append(Row(name, task, solver, timing))
            print(progress_line(self.results.rows[-1]), file=sys.stderr, flush=True)
        return timing

    def agree(self, about: str, given: Mapping[str, object]) -> None:
        """Record a fault unless the answers, but for those that are None, are all equal."""
        if len({answer for answer in given.values() if answer is not None}) > 1:
            listed = "; ".join(f"{solver}: {answer}" for solver, answer in given.items())
            self.results.faults.append(f"{about}: the answers differ ({listed})")

    def skip(self, reason: str) -> None:
        if reason not in self.results.skipped:
            self.results.skipped.append(reason)

    def figure(self, claim: str, value: float, **details: Any) -> None:
        self.results.figures.append(Figure(claim, value, **details))

    def ratio(
        self,
        claim: str,
        over: Timing | None,
        under: Timing | None,
        of: str = "seconds",
        **rest: Any,
    ) -> None:
        """Report one time divided by another. An absent peer gives no figure."""
        if over is None or under is None:
            return
        top, bottom = getattr(over, of), getattr(under, of)
        # Where a time limit hides a time, the ratio is still of use if it errs against helly.
        if top is None or not bottom or under.limited or (over.limited and "at_most" in rest):
            self.results.faults.append(f"{claim}: there is no time to compare")
        else:
            self.figure(claim, top / bottom, lower_bound=over.limited, **rest)

    def judge_choice(self, chosen: Set, timings: Mapping[str, Timing]) -> None:
        """Report the automatic choice against the fastest method that gave an answer."""
        answered = {
            method: each for method, each in timings.items() if each.answer and each.seconds
        }
        answered.pop("auto", None)
        if answered:
            best = min(answered, key=lambda method: answered[method].seconds or 0)
            claim = f"{chosen.name}: auto's time over the best method's ({best})"
            self.ratio(claim, timings["auto"], answered[best], at_most=1.5)
