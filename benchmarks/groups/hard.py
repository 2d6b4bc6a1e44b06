"""Search, on random networks near the threshold of consistency."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import helly
from benchmarks import peers
from benchmarks.measure import Timing, run_process
from benchmarks.results import Row, by_solver
from benchmarks.run import HELLY, Run
from benchmarks.sets import Set
from benchmarks.tables import duration, ratio, table

_OPTIONS = {
    "auto": ["--threads", 1],
    "auto, 2 threads": ["--threads", 2],
    "auto, 2 jobs": ["--threads", 1, "--jobs", 2],
}


def _total(timings: Sequence[Timing]) -> Timing:
    """A time-out counts as the limit, so one makes the total a lower bound."""
    solved = sum(timing.answer is not None for timing in timings)
    return Timing(
        sum(timing.seconds or 0 for timing in timings),
        sum(timing.process or 0 for timing in timings),
        max(timing.memory or 0 for timing in timings),
        limited=solved < len(timings),
        note=f"{solved} of {len(timings)}",
    )


def _helly(run: Run, chosen: Set, options: Sequence[object]) -> tuple[list[Timing], Timing]:
    """Each network's time, and the total."""
    command = [*HELLY, "check", run.file(chosen), "-c", chosen.calculus, "--json", *options]
    finished = run_process([*command, "--timeout", run.limit]).require(0, 1, 3)
    timings = [
        Timing(run.limit, limited=True)
        if record["status"] == "unknown"
        else Timing(record["seconds"], answer=record["status"])
        for record in finished.records()
    ]
    return timings, replace(_total(timings), process=finished.seconds, memory=finished.memory)


def _gqr(run: Run, chosen: Set) -> tuple[list[Timing], Timing]:
    """GQR has no time limit of its own, so each network gets a process."""
    timings, path = [], run.scratch / "hard.csp"
    for network in run.networks(chosen):
        helly.write(network, path)
        timings.append(peers.gqr_search(path, chosen.calculus, run.limit))
    return timings, _total(timings)


def search(run: Run) -> None:
    for chosen in run.sets.hard_ia, run.sets.hard_rcc8:
        measured = {solver: _helly(run, chosen, options) for solver, options in _OPTIONS.items()}
        if run.has("GQR"):
            measured["GQR"] = _gqr(run, chosen)
        count = len(run.networks(chosen))
        for solver, (timings, total) in measured.items():
            run.agree(f"{chosen.name}, networks", {"given": count, solver: len(timings)})
            run.record(chosen.name, f"check, {run.limit:g} s each", solver, total)
        for place in range(min(len(timings) for timings, _ in measured.values())):
            verdicts = {solver: timings[place].answer for solver, (timings, _) in measured.items()}
            run.agree(f"{chosen.name}, network {place}", verdicts)


def summary(rows: Sequence[Row]) -> str:
    return table(
        {
            "set": f"{name}; {task}" if solver == "auto" else "",
            "solver": solver,
            "solved": timing.note,
            "reasoning": duration(timing),
            "whole command": duration(timing, "process"),
            "GQR / helly, whole command": ratio(timings.get("GQR"), timing, "process")
            if solver != "GQR"
            else "",
        }
        for (name, task), timings in by_solver(rows).items()
        for solver, timing in timings.items()
    )


PARTS = (search,)
