"""Search, on random networks near the threshold of consistency."""

from __future__ import annotations

import json
from collections.abc import Sequence

import helly
from benchmarks import peers
from benchmarks.measure import Timing, run_process
from benchmarks.run import HELLY, Run
from benchmarks.sets import Set

# A time-out counts as the limit, which hides how slow a solver is. So each network gets a longer
# limit, and the totals are given for both.
_LONGER = 3


def _capped(each: Sequence[Timing], limit: float) -> Timing:
    return Timing(sum(min(timing.seconds or 0, limit) for timing in each))


def _solved(each: Sequence[Timing], limit: float) -> int:
    return sum(not timing.limited and (timing.seconds or 0) <= limit for timing in each)


def _total(each: Sequence[Timing], process: float, memory: int | None) -> Timing:
    solved = sum(timing.answer is not None for timing in each)
    seconds = sum(timing.seconds or 0 for timing in each)
    return Timing(seconds, process, memory, note=f"{solved} of {len(each)} solved")


def _helly(run: Run, chosen: Set, solver: str, *options: object) -> tuple[list[Timing], Timing]:
    """Each network's time, and the total. A time-out counts as the limit."""
    command = [*HELLY, "check", run.file(chosen), "-c", chosen.calculus, "--json", *options]
    finished = run_process([*command, "--timeout", _LONGER * run.limit]).require(0, 1, 3)
    each = [
        Timing(_LONGER * run.limit, limited=True)
        if record["status"] == "unknown"
        else Timing(record["seconds"], answer=record["status"])
        for record in map(json.loads, finished.output.splitlines())
    ]
    run.agree(f"{chosen.name}, networks", {"given": len(run.networks(chosen)), solver: len(each)})
    total = _total(each, finished.seconds, finished.memory)
    return each, run.record(chosen.name, "check", solver, total)


def _gqr(run: Run, chosen: Set) -> list[Timing]:
    each = []
    for network in run.networks(chosen):
        helly.write(network, path := run.scratch / "hard.csp")
        each.append(peers.gqr_search(path, chosen.calculus, _LONGER * run.limit))
    process = sum(timing.process or 0 for timing in each)
    total = _total(each, process, max(timing.memory or 0 for timing in each))
    solver = f"GQR `{' '.join(peers.GQR_SEARCH)}`"
    run.record(chosen.name, "check", solver, total)
    return each


def _compare(run: Run, chosen: Set, target: float) -> None:
    one, one_total = _helly(run, chosen, "auto", "--threads", 1)
    two, _ = _helly(run, chosen, "auto, 2 threads", "--threads", 2)
    jobs, jobs_total = _helly(run, chosen, "auto, 2 jobs", "--threads", 1, "--jobs", 2)
    solvers = {"one thread": one, "two threads": two, "two jobs": jobs}
    if peers.GQR:
        solvers["GQR"] = gqr = _gqr(run, chosen)
        for limit in run.limit, _LONGER * run.limit:
            about, theirs = f"{chosen.name}, {limit:g} s each", _capped(gqr, limit)
            claim = f"{about}: search, faster than GQR"
            headline = limit == run.limit
            run.ratio(claim, theirs, _capped(one, limit), at_least=target, headline=headline)
            run.ratio(f"{claim} with two threads", theirs, _capped(two, limit), goal=20)
            claim = f"{about}: solved of {len(one)}, against GQR's {_solved(gqr, limit)}"
            run.figure(claim, _solved(one, limit), unit="", at_least=_solved(gqr, limit))
    else:
        run.skip("GQR: the variable GQR is not set")
    claim = f"{chosen.name}: `--jobs 2`, faster than one process"
    run.ratio(claim, one_total, jobs_total, "process", at_least=1.7)
    for place, timings in enumerate(zip(*solvers.values(), strict=False)):
        verdicts = {solver: each.answer for solver, each in zip(solvers, timings, strict=True)}
        run.agree(f"{chosen.name}, network {place}", verdicts)


def intervals(run: Run) -> None:
    _compare(run, run.sets.hard_ia, target=10)


def regions(run: Run) -> None:
    _compare(run, run.sets.hard_rcc8, target=3)


PARTS = intervals, regions
