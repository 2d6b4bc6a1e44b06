"""Closure in GQR's own calculi, loaded from its files."""

from __future__ import annotations

import os
import random
import re
import time
from collections.abc import Iterable, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

import helly
from benchmarks import answers, peers
from benchmarks.measure import Timing, run_process
from benchmarks.results import Row, by_solver
from benchmarks.run import Run
from benchmarks.tables import duration, ratio, table

# The variables of each network: fewer where labels are wide.
_SIZES = {
    "point-branching.spec": 200,
    "occ.spec": 200,
    "rcc8+point.combination": 200,
    "rcc23.spec": 100,
    "opra1.spec": 100,
    "point+point+point.combination": 100,
    "opra2.spec": 60,
    "allen+allen.combination": 40,
    "opra4.spec": 30,
}
_NETWORKS = 10
_FACT = re.compile(rb"\s*(\d+)\s+(\d+)\s*\((.*)\)\s*")

Labels = dict[tuple[int, int], int]  # of each pair i < j that is not universal


def _networks(calculus: helly.Calculus, size: int) -> list[Labels]:
    """A tree of tight labels, which spreads far, and more and more wide ones, which cut it."""
    rng, atoms, networks = random.Random(calculus.name), range(len(calculus.atoms)), []
    for number in range(1, _NETWORKS + 1):
        labels = {}
        for child in range(1, size):
            parent = rng.randrange(max(0, child - 3), child)
            labels[parent, child] = sum({1 << atom for atom in rng.choices(atoms, k=2)})
        others = [pair for pair in combinations(range(size), 2) if pair not in labels]
        for pair in rng.sample(others, min(len(others), size * number**2 // _NETWORKS)):
            labels[pair] = sum(1 << atom for atom in rng.sample(atoms, len(atoms) * 3 // 4))
        networks.append(labels)
    return networks


def _labels(facts: Iterable[Any]) -> Labels:
    forward = (((i, j), r) if i < j else ((j, i), r.converse) for i, r, j in facts if i != j)
    return {pair: relation.mask for pair, relation in forward if ~relation}


def _answer(closures: Iterable[Labels | None]) -> str:
    listed = [None if labels is None else sorted(labels.items()) for labels in closures]
    pairs = sum(len(labels or ()) for labels in listed)
    return f"{listed.count(None)} refuted, {pairs:,} pairs ({answers.digest(str(listed).encode())})"


def _helly(calculus: helly.Calculus, size: int, networks: Sequence[Labels]) -> Timing:
    """Processor time, which is what GQR reports."""
    seconds, closures = 0.0, []
    for labels in networks:
        sources, targets = zip(*labels, strict=True)
        masks = list(labels.values())
        network = helly.Network.from_arrays(calculus, sources, targets, masks, variables=size)
        start = time.process_time()
        try:
            with helly.settings(threads=1):
                closure = network.closure()
        except helly.InconsistentError:
            closure = None
        seconds += time.process_time() - start
        closures.append(None if closure is None else _labels(closure))
    return Timing(seconds, answer=_answer(closures))


def _gqr(calculus: helly.Calculus, name: str, path: Path) -> Timing:
    """The time that GQR reports, and the closures that it prints in a second run."""
    command = [peers.GQR, "pc", "-C", name]
    seconds = peers.gqr_seconds(run_process([*command, path]))
    closures: list[list[Any] | None] = []
    for line in run_process([*command, "-S", path]).require(0).output.splitlines():
        if verdict := peers.GQR_VERDICT.fullmatch(line):
            closures.append([] if verdict[1] == b"1" else None)
        elif (fact := _FACT.fullmatch(line)) and (facts := closures[-1]) is not None:
            facts.append((int(fact[1]), calculus.relation(fact[3].decode().split()), int(fact[2])))
    answer = _answer(None if facts is None else _labels(facts) for facts in closures)
    return Timing(seconds, answer=answer)


def _write(calculus: helly.Calculus, size: int, networks: Sequence[Labels], path: Path) -> None:
    with path.open("w") as file:
        for number, labels in enumerate(networks):
            print(f"{size - 1} #network{number}", file=file)
            for (i, j), mask in labels.items():
                print(i, j, "(", *calculus.relation(mask), ")", file=file)
            print(".", file=file)


def closures(run: Run) -> None:
    if not run.has("GQR", "GQR_DATA_DIR"):
        return
    one_chain = [{(0, 1): 1, (1, 2): 1}]
    _helly(helly.calculus("pa"), 3, one_chain)  # so that no calculus pays for the imports
    for file, full_size in _SIZES.items():
        path = Path(os.environ["GQR_DATA_DIR"], file)
        size = full_size // 4 if run.quick else full_size
        start = time.process_time()
        calculus = helly.calculus(path)
        _helly(calculus, 3, one_chain)  # builds the kernel's tables
        loading = time.process_time() - start
        name = f"{path.stem}, {len(calculus.atoms)} atoms, n = {size}"
        networks = _networks(calculus, size)
        _write(calculus, size, networks, written := run.scratch / "loaded.csp")
        run.record(name, "load", "auto", Timing(loading))
        run.record(name, "close", "auto", _helly(calculus, size, networks))
        run.record(name, "close", "GQR", _gqr(calculus, path.stem, written))


def summary(rows: Sequence[Row]) -> str:
    tasks = by_solver(rows)
    return table(
        {
            "calculus": name,
            "helly, loading": duration(tasks.get((name, "load"), {}).get("auto")),
            "helly": duration(ours := timings["auto"]),
            "GQR": duration(gqr := timings.get("GQR")),
            "GQR / helly": ratio(gqr, ours),
        }
        for (name, task), timings in tasks.items()
        if task == "close"
    )


PARTS = (closures,)
