"""The closure of all pairs."""

from __future__ import annotations

import numpy as np

import helly
from benchmarks.measure import Timing, timed
from benchmarks.run import Run
from benchmarks.sets import Set
from helly._native import _core


def _methods(run: Run, chosen: Set) -> dict[str, Timing]:
    methods = ("auto", "pc", "ppc", "ve") if chosen.distributive else ("auto", "pc")
    return {method: run.helly(chosen, "close", method) for method in methods}


def distributive(run: Run) -> None:
    sets = run.sets
    targets = {sets.convex: 100, sets.small_map: 500, sets.counties: 2000, sets.documents: None}
    for chosen in run.present(*targets):
        gqr, ours = run.gqr(chosen, "close"), _methods(run, chosen)
        claim, target = f"{chosen.name}: closure, faster than GQR", targets[chosen]
        headline = chosen in (sets.convex, sets.counties)
        run.ratio(claim, gqr, ours["auto"], at_least=target, headline=headline)
        run.ratio(f"{claim} with `--method pc`", gqr, ours["pc"], at_least=30 if target else None)
        run.judge_choice(chosen, ours)


def general(run: Run) -> None:
    for chosen in run.present(*run.sets.general):
        gqr, ours = run.gqr(chosen, "close"), _methods(run, chosen)
        claim = f"{chosen.name}: closure, faster than GQR with `--method pc`"
        run.ratio(
            claim, gqr, ours["pc"], at_least=10, goal=50, headline=chosen == run.sets.general[0]
        )
        run.judge_choice(chosen, ours)


def two_threads(run: Run) -> None:
    chosen = run.sets.threaded
    one, two = (run.helly(chosen, "close", "pc", threads, limit=120) for threads in (1, 2))
    run.ratio(f"{chosen.name}: two threads, faster than one", one, two, at_least=1.6)


def _memory_bandwidth(size: int) -> float:
    """Bytes a second that are read and written back, as a row operation does with its target."""
    block = np.ones(size // 8, np.uint64)
    seconds, _ = timed(lambda: block, lambda row: np.bitwise_and(row, 3, out=row))
    return size / seconds


def share_of_the_machine(run: Run) -> None:
    """Dense closure against the bare row kernel in cache, and against streaming from memory."""
    bandwidth = _memory_bandwidth(1 << (24 if run.quick else 29))
    run.figure("Memory limit: bytes updated in place, one thread", bandwidth / 1e9, unit="GB/s")
    sets = run.sets
    for chosen in sets.convex, sets.small_map, sets.general[0], sets.general[2], sets.threaded:
        (network,) = run.networks(chosen)
        width = network.to_arrays()[2].itemsize
        with helly.settings(threads=1):
            seconds = run.helly(chosen, "close", "pc").seconds or np.inf
            matrix = network.closure("pc").store.matrix
        assert matrix is not None
        rate = matrix.parts[0].row_cells / seconds
        limit = _core.row_kernel_rate(width, len(network.variables))
        claim = f"{chosen.name}: `--method pc` at {rate / 1e9:.1f} billion cells a second"
        run.figure(f"{claim}, as a share of the shuffle limit", 100 * rate / limit, unit="%")
        if chosen == sets.threaded:
            share = 100 * rate * width / bandwidth
            run.figure(f"{claim}, as a share of the memory limit", share, unit="%")


PARTS = distributive, general, two_threads, share_of_the_machine
