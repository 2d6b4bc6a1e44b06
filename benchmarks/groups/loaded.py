"""Closure in GQR's own calculi, loaded from its files."""

from __future__ import annotations

import os
from pathlib import Path

import helly
from benchmarks import calculi, peers
from benchmarks.measure import Timing
from benchmarks.run import Run

_NETWORKS = 10


def closures(run: Run) -> None:
    if not (peers.GQR and (folder := os.environ.get("GQR_DATA_DIR"))):
        run.skip("GQR's calculi: the variables GQR and GQR_DATA_DIR are not both set")
        return
    for file, full_size in calculi.SIZES.items():
        path, size = Path(folder, file), full_size // 4 if run.quick else full_size
        calculus = helly.calculus(path)
        name = f"{path.stem}, {len(calculus.atoms)} atoms, {_NETWORKS} networks of n = {size}"
        inputs = calculi.networks(calculus, size, _NETWORKS)
        calculi.with_helly(calculus, size, inputs[0])  # neither side's time includes its tables
        times, ours = zip(*(calculi.with_helly(calculus, size, it) for it in inputs), strict=True)
        seconds, theirs = calculi.with_gqr(calculus, path.stem, size, inputs)
        run.agree(
            name, {"expected": "equal", "closures": "equal" if [*ours] == theirs else "unequal"}
        )
        gqr = run.record(name, "close", "GQR", Timing(seconds))
        auto = run.record(name, "close", "auto", Timing(sum(times)))
        run.ratio(f"{name}: closure, faster than GQR", gqr, auto)


PARTS = (closures,)
