"""Each method on families of growing size."""

from __future__ import annotations

from dataclasses import replace

from benchmarks.groups import consistency
from benchmarks.measure import Timing
from benchmarks.run import METHODS, Run
from benchmarks.sets import Set, nested_map, planted, scale_free

_PATIENCE = 1.0  # seconds; a solver that needs longer is not given the next size
_LIMIT = 5.0


def _families(quick: bool) -> dict[str, list[Set]]:
    families = {
        "nested maps": [nested_map(side) for side in (10, 18, 40, 100, 316, 1000)],
        "C_IA, scale-free": [scale_free("ia", "C_IA", 10**power) for power in range(2, 7)],
        "C_IA, planted, degree 10": [
            planted("ia", "C_IA", n, 10) for n in (100, 300, 1000, 3000, 10_000)
        ],
        "ORD-Horn, planted, degree 20": [
            planted("ia", "ORD-Horn", n, 20) for n in (100, 300, 1000, 3000)
        ],
    }
    return {name: sets[:2] if quick else sets for name, sets in families.items()}


def _measure(run: Run, chosen: Set, solver: str) -> Timing | None:
    if solver == "GQR":
        return run.gqr(chosen, "check", _LIMIT) if run.size(chosen) < 3000 else None
    if solver == "DPCI":
        return run.dpci(chosen) if chosen.calculus == "rcc8" else None
    return run.helly(chosen, "check", solver, limit=60 if solver == "auto" else _LIMIT)


def growing(run: Run) -> None:
    rows = run.results.rows
    for family, sets in _families(run.quick).items():
        solvers = [*METHODS, "GQR", "DPCI"]
        for chosen in sets:
            start = len(rows)
            for solver in solvers.copy():
                timing = _measure(run, chosen, solver)
                finished = timing is None or not timing.answer or (timing.seconds or 0) > _PATIENCE
                if finished and solver != "auto":
                    solvers.remove(solver)
            rows[start:] = [replace(r, family=family, size=run.size(chosen)) for r in rows[start:]]


summary = consistency.summary
PARTS = (growing,)
