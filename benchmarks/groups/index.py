"""The saved index, and adding facts to a solved network."""

from __future__ import annotations

import statistics
import time

import numpy as np

import helly
from benchmarks.measure import Timing, race, run_process, timed
from benchmarks.run import HELLY, Run, fresh
from helly import Network


def saved_index(run: Run) -> None:
    chosen, index = run.sets.large_map, run.scratch / "map.helly"
    path, size = run.file(chosen), run.size(chosen)
    built = run_process([*HELLY, "index", path, "-o", index, "--threads", 1]).require(0)
    run.record(chosen.name, "index", "auto", Timing(None, built.seconds, built.memory))
    commands = [["check", path], ["query", index, 0, size - 1]]
    check, query = race([[*HELLY, *each, "--threads", 1] for each in commands], rounds=3)
    run.record(chosen.name, "check", "auto", check)
    run.record(chosen.name, "one query", "the index, by command", query)

    count = 10_000 if run.quick else 1_000_000
    pairs = np.random.default_rng(0).integers(size, size=(2, count))
    with helly.settings(threads=1):
        checking, _ = timed(lambda: path, lambda file: helly.read(file).check())
        opening, _ = timed(lambda: index, lambda file: helly.read(file).relation(0, size - 1))
        querying, masks = timed(lambda: index, lambda file: helly.read(file).relations(*pairs))
        unsaved = helly.read(path).relations(*pairs[:, :1000])
    run.agree(chosen.name, {"index": masks[:1000].tobytes(), "file": unsaved.tobytes()})
    in_python = run.record(chosen.name, "check", "the file, read in Python", Timing(checking))
    one = run.record(chosen.name, "one query", "the index, opened in Python", Timing(opening))
    many = run.record(chosen.name, f"{count:,} queries", "the index", Timing(querying))
    about, against = f"index of the {chosen.name}", "over checking the file"
    run.ratio(f"{about}: time to open and query once, {against}", one, in_python, at_most=0.1)
    run.ratio(f"{about}: the same as commands, Python's start included", query, check, "process")
    run.ratio(f"{about}: time for {count:,} random pairs, {against}", many, in_python, at_most=2)


def adding_facts(run: Run) -> None:
    """Facts about regions two steps apart: one that narrows the pair, and one that it excludes."""
    chosen = run.sets.map
    (network,) = run.networks(chosen)
    sources, targets, _ = network.to_arrays()
    onward = np.arange(len(network.variables))
    onward[sources] = targets
    picked = np.random.default_rng(0).choice(len(sources), 200, replace=False)
    pairs = zip(sources[picked].tolist(), onward[targets[picked]].tolist(), strict=True)
    times: dict[str, list[float]] = {"accept": [], "refuse": [], "undo": []}
    with helly.settings(threads=1):
        solving, _ = timed(lambda: fresh(network), Network.check)
        for source, target in pairs:
            held = network.relation(source, target)
            for outcome, relation in ("accept", next(iter(held))), ("refuse", ~held):
                if not relation:
                    continue
                start, found = time.perf_counter(), "accept"
                try:
                    network.add_checked(source, relation, target)
                except helly.InconsistentError:
                    found = "refuse"
                times[found].append(time.perf_counter() - start)
                run.agree(f"adding {source} {relation} {target}", {"due": outcome, "got": found})
                if found == "accept":
                    start = time.perf_counter()
                    network.undo()
                    times["undo"].append(time.perf_counter() - start)
    again = run.record(chosen.name, "check", "auto", Timing(solving))
    for step, each in times.items():
        note = f"median of {len(each)}; the longest took {1000 * max(each):.1f} ms"
        timing = run.record(chosen.name, step, "auto", Timing(statistics.median(each), note=note))
        claim = f"{chosen.name}: {step} a fact, faster than solving again"
        run.ratio(claim, again, timing, at_least=None if step == "undo" else 100)


PARTS = saved_index, adding_facts
