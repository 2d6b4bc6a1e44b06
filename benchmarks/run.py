"""One run: it measures each solver on each set once, and checks that the answers agree."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import helly
from benchmarks import answers, peers
from benchmarks.measure import Finished, Timing, run_process, timed
from benchmarks.results import Results, Row
from benchmarks.sets import Set, Sets, nested_map
from benchmarks.tables import progress_line
from helly import Network

Task = Literal["check", "close"]
HELLY = [sys.executable, "-m", "helly"]
METHODS = "auto", "ve", "ppc", "pc"
_DENSE_UP_TO = 30_000  # variables; past this a matrix takes gigabytes
_REPEAT_UP_TO = 1.0  # seconds


def fresh(network: Network) -> Network:
    """The same facts with no answer cached."""
    variables = len(network.variables)
    return Network.from_arrays(network.calculus, *network.to_arrays(), variables=variables)


def command_timing(finished: Finished) -> tuple[Timing, dict[str, Any]]:
    """The timing of a command that answered for one network under --json, and its answer."""
    (record,) = finished.records()
    return Timing(record["seconds"], finished.seconds, finished.memory), record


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

    def has(self, *variables: str) -> bool:
        """Whether these environment variables are set. One that is not is noted as skipped."""
        unset = [variable for variable in variables if not os.environ.get(variable)]
        for variable in unset:
            self._skip(f"the variable {variable} is not set")
        return not unset

    def exists(self, name: str, path: Path) -> bool:
        """Whether this public data is there. If not, it is noted as skipped."""
        if not path.exists():
            self._skip(f"{name}: the public data is absent")
        return path.exists()

    def present(self, *sets: Set) -> list[Set]:
        return [
            chosen
            for chosen in sets
            if not isinstance(chosen.source, Path) or self.exists(chosen.name, chosen.source)
        ]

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

    def command(self, *arguments: object) -> tuple[Timing, dict[str, Any]]:
        """Run a command of helly once, on one network and one thread."""
        command = [*HELLY, *arguments, "--json", "--threads", 1]
        return command_timing(run_process(command, 120).require(0))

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
        if method == "auto" and not timing.answer:
            self.results.faults.append(f"{chosen.name}, {task}: auto gave no answer")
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
        records = finished.require(0, 1, 3).records()
        seconds = sum(record["seconds"] for record in records)
        if finished.status == 3 and finished.seconds >= limit:
            return Timing(limit, finished.seconds, finished.memory, limited=True)
        answer = answers.of_verdicts(record["status"] for record in records)
        if task == "close" or seconds < _REPEAT_UP_TO:
            networks = self.networks(chosen)
            reason: Callable[..., Any] = Network.closure if task == "close" else Network.check
            with helly.settings(threads=threads):
                seconds, closures = timed(
                    lambda: list(map(fresh, networks)),
                    lambda copies: [reason(copy, method) for copy in copies],
                )
            answer = answers.of_closures(closures) if task == "close" else answer
        used = " or ".join(sorted({record["method"] for record in records}))
        note = "undecided" if not answer else "" if used == method else f"by {used}"
        return Timing(seconds, finished.seconds, finished.memory, answer, note=note)

    def gqr(self, chosen: Set, task: Task, limit: float | None = None) -> Timing | None:
        """GQR's closure, which is also how it decides a network of a tractable class."""
        if not self.has("GQR"):
            return None
        arguments = self.file(chosen), chosen.calculus, self.size(chosen), limit or self._peer_limit
        timing, closure = self._once((chosen, "gqr"), lambda: peers.gqr_closure(*arguments))
        timing = replace(timing, answer=closure) if task == "close" else timing
        return self.record(chosen.name, task, "GQR", timing)

    def dpci(self, chosen: Set) -> Timing | None:
        if not self.has("DPCI"):
            return None
        timing = self._once((chosen, "dpci"), lambda: peers.dpci(self.file(chosen), limit=120))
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

    def _skip(self, reason: str) -> None:
        if reason not in self.results.skipped:
            self.results.skipped.append(reason)
