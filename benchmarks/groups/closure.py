"""The closure of all pairs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

import helly
from benchmarks.measure import Timing, timed
from benchmarks.results import Row, by_solver
from benchmarks.run import Run
from benchmarks.tables import duration, ratio, table
from helly._native import _core
from helly.reasoning.methods.matrix import Matrix


def methods(run: Run) -> None:
    sets = run.sets
    for chosen in run.present(
        *(sets.counties, sets.areas, sets.documents, sets.small_map, sets.convex),
        *(sets.ord_horn, sets.any_intervals, sets.any_regions, sets.any_directions),
    ):
        run.gqr(chosen, "close")
        for method in ("auto", "pc", "ppc", "ve") if chosen.distributive else ("auto", "pc"):
            run.helly(chosen, "close", method)


def two_threads(run: Run) -> None:
    for threads in 1, 2:
        run.helly(run.sets.threaded, "close", "pc", threads, limit=120)


def hardware_limits(run: Run) -> None:
    """The time that dense closure's cells would take at two rates: that of the bare row kernel in
    the cache, and that of updating an array too large for the cache."""
    block = np.ones(1 << (21 if run.quick else 26), np.uint64)
    streaming, _ = timed(lambda: block, lambda row: np.bitwise_and(row, 3, out=row))
    sets = run.sets
    for chosen in sets.small_map, sets.convex, sets.any_intervals, sets.any_regions, sets.threaded:
        (network,) = run.networks(chosen)
        width = network.to_arrays()[2].itemsize
        with helly.settings(threads=1):
            matrix = network.closure("pc").store.matrix
        assert isinstance(matrix, Matrix)
        cells = matrix.parts[0].row_cells
        rates = {
            "kernel limit": _core.row_kernel_rate(width, len(network.variables)),
            "memory limit": block.nbytes / streaming / width,
        }
        for limit, rate in rates.items():
            note = f"computed: {cells:,.0f} cells at {rate / 1e9:.1f} billion per second"
            run.record(chosen.name, "close", limit, Timing(cells / rate, note=note))


def summary(rows: Sequence[Row]) -> str:
    return table(
        {
            "set": name,
            "auto": duration(ours := timings.get("auto")),
            "pc": duration(timings.get("pc")),
            "pc, 2 threads": duration(timings.get("pc, 2 threads")),
            "GQR": duration(gqr := timings.get("GQR")),
            "GQR / auto": ratio(gqr, ours),
            "as whole commands": ratio(gqr, ours, "process"),
        }
        for (name, _), timings in by_solver(rows).items()
    )


PARTS = methods, two_threads, hardware_limits
