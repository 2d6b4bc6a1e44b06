"""Close seeded networks in GQR's own calculi with helly and with GQR, and compare every pair.

Run ``python -m benchmarks.calculi`` with GQR set to the program and GQR_DATA_DIR to its calculi.
Times are processor time on one thread, as GQR reports them.
The exit status is 1 if a closure differs or a calculus could not be compared.
"""

from __future__ import annotations

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

import helly

# The variables of each network: fewer where labels are wide.
SIZES = {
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
Labels = dict[tuple[int, int], int]  # of each pair i < j that is not universal

_VERDICT = re.compile(r"#.*: ([01])")
_FACT = re.compile(r"\s*(\d+)\s+(\d+)\s*\((.*)\)\s*")


def networks(calculus: helly.Calculus, size: int, count: int) -> list[Labels]:
    """A tree of tight labels, which spreads far, and more and more wide ones, which cut it."""
    chance, atoms, made = random.Random(calculus.name), range(len(calculus.atoms)), []
    for number in range(count):
        labels = {
            (chance.randrange(max(0, j - 3), j), j): sum(
                {1 << a for a in chance.choices(atoms, k=2)}
            )
            for j in range(1, size)
        }
        others = [pair for pair in combinations(range(size), 2) if pair not in labels]
        for pair in chance.sample(others, min(len(others), size * (number + 1) ** 2 // count)):
            labels[pair] = sum(1 << a for a in chance.sample(atoms, len(atoms) * 3 // 4))
        made.append(labels)
    return made


def with_helly(calculus: helly.Calculus, size: int, labels: Labels) -> tuple[float, Labels | None]:
    sources, targets = zip(*labels, strict=True)
    masks = list(labels.values())
    network = helly.Network.from_arrays(calculus, sources, targets, masks, variables=size)
    start = time.process_time()
    try:
        with helly.settings(threads=1):
            closed = network.closure()
    except helly.InconsistentError:
        return time.process_time() - start, None
    return time.process_time() - start, _ordered(closed)


def _ordered(facts) -> Labels:
    turned = (((i, j), r) if i < j else ((j, i), r.converse) for i, r, j in facts if i != j)
    return {pair: r.mask for pair, r in turned if ~r}


def with_gqr(
    calculus: helly.Calculus, name: str, size: int, inputs: list[Labels]
) -> tuple[float, list[Labels | None]]:
    """The time that GQR reports, and the closures that it prints in a second run."""
    with tempfile.NamedTemporaryFile("w", suffix=".csp") as file:
        for number, labels in enumerate(inputs):
            print(f"{size - 1} #network{number}", file=file)
            for (i, j), mask in labels.items():
                print(i, j, "(", *calculus.relation(mask), ")", file=file)
            print(".", file=file, flush=True)
        command = [os.environ["GQR"], "pc", "-C", name]
        timed, printed = (
            subprocess.run([*command, *more, file.name], capture_output=True, text=True, check=True)
            for more in ([], ["-S"])
        )
    closures: list[list | None] = []
    for line in printed.stdout.splitlines():
        if verdict := _VERDICT.fullmatch(line):
            closures.append([] if verdict[1] == "1" else None)
        elif (fact := _FACT.fullmatch(line)) and closures[-1] is not None:
            closures[-1].append((int(fact[1]), calculus.relation(fact[3].split()), int(fact[2])))
    seconds = float(timed.stdout.rpartition("CSPs processing time:")[2].split()[0])
    return seconds, [None if facts is None else _ordered(facts) for facts in closures]


def compare(path: Path, size: int, count: int) -> tuple[list[str], bool]:
    """A row of the table, and whether all closures are equal."""
    start = time.process_time()
    calculus = helly.calculus(path)
    loading = time.process_time() - start
    inputs = networks(calculus, size, count)
    preparing, _ = with_helly(calculus, 3, {(0, 1): 1, (1, 2): 1})  # builds the kernel's tables
    times, ours = zip(*(with_helly(calculus, size, labels) for labels in inputs), strict=True)
    seconds, theirs = with_gqr(calculus, path.stem, size, inputs)
    equal = sum(a == b for a, b in zip(ours, theirs, strict=True))
    closed = [labels for labels in ours if labels is not None]
    cells = [path.stem, len(calculus.atoms), size, f"{equal} of {count}", count - len(closed)]
    cells += [f"{sum(map(len, closed)):,}", f"{loading + preparing:.3f}"]
    cells += [f"{sum(times):.4f}", f"{seconds:.4f}", f"{seconds / sum(times):.1f}x"]
    return list(map(str, cells)), equal == count


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.calculi", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small networks")
    options = parser.parse_args()
    if not (os.environ.get("GQR") and os.environ.get("GQR_DATA_DIR")):
        print("not measured: set GQR and GQR_DATA_DIR to compare loaded calculi with GQR")
        return 0
    heads = "calculus, atoms, variables, equal closures, refuted, constrained pairs, loading (s)"
    columns = [*heads.split(", "), "helly (s)", "GQR (s)", "ratio"]
    print("|", " | ".join(columns), "|\n" + "|---" * len(columns) + "|")
    with_helly(helly.calculus("pa"), 2, {(0, 1): 1})  # so that no row pays for the imports
    faults = 0
    for name, size in SIZES.items():
        path = Path(os.environ["GQR_DATA_DIR"], name)
        try:
            cells, equal = compare(path, size // 3 if options.quick else size, 10)
        except (helly.HellyError, subprocess.CalledProcessError, OSError) as error:
            cells, equal = [path.stem, f"not compared: {error}"], False
        print("|", " | ".join(cells), "|", flush=True)
        faults += not equal
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
