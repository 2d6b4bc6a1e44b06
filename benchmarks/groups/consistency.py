"""Deciding consistency: elimination against path consistency, whole and partial."""

from __future__ import annotations

from collections.abc import Sequence

from benchmarks.measure import Timing
from benchmarks.results import Row, by_solver
from benchmarks.run import METHODS, Run
from benchmarks.tables import duration, table


def methods(run: Run) -> None:
    sets = run.sets
    real = [sets.counties, sets.footprints, sets.areas, sets.documents]
    generated = [sets.convex, sets.ord_horn, sets.small_map, sets.map, *sets.scale_free[:2]]
    for chosen in run.present(*real, *generated):
        for method in METHODS:
            run.helly(chosen, "check", method)
        if chosen in real:
            run.gqr(chosen, "check")
        if chosen in (sets.counties, sets.map):  # on complete networks, DPCI takes minutes
            run.dpci(chosen)


def _cell(timing: Timing | None) -> str:
    return "undecided" if timing and timing.note == "undecided" else duration(timing)


def summary(rows: Sequence[Row]) -> str:
    return table(
        {"set": name} | {solver: _cell(timings.get(solver)) for solver in (*METHODS, "GQR", "DPCI")}
        for (name, _), timings in by_solver(rows).items()
    )


PARTS = (methods,)
