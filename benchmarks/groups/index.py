"""The saved index, and adding facts to a solved network."""

from __future__ import annotations

import statistics
import time
from dataclasses import replace

import numpy as np

import helly
from benchmarks.measure import Timing, median, race, timed
from benchmarks.run import HELLY, Run, fresh
from benchmarks.tables import listing
from helly import Network


def saved_index(run: Run) -> None:
    chosen, index = run.sets.large_map, run.scratch / "map.helly"
    path, size = run.file(chosen), run.size(chosen)
    commands = {
        "check the file": ["check", path],
        "build the index": ["index", path, "-o", index],
        "open the index and query once": ["query", index, 0, size - 1],
    }
    runs = race([[*HELLY, *command, "--threads", 1] for command in commands.values()], rounds=3)
    check, build, query = map(median, runs)

    count = 10_000 if run.quick else 1_000_000
    pairs = np.random.default_rng(0).integers(size, size=(2, count))
    with helly.settings(threads=1):
        checking, _ = timed(lambda: path, lambda file: helly.read(file).check())
        opening, _ = timed(lambda: index, lambda file: helly.read(file).relation(0, size - 1))
        querying, masks = timed(lambda: index, lambda file: helly.read(file).relations(*pairs))
        unsaved = helly.read(path).relations(*pairs[:, :1000])
    run.agree(chosen.name, {"index": masks[:1000].tobytes(), "file": unsaved.tobytes()})
    timings = replace(check, seconds=checking), build, replace(query, seconds=opening)
    for task, timing in zip(commands, timings, strict=True):
        run.record(chosen.name, task, "auto", timing)
    run.record(chosen.name, f"open the index and query {count:,} pairs", "auto", Timing(querying))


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
            for expected, relation in ("accept", next(iter(held))), ("refuse", ~held):
                if not relation:
                    continue
                start, outcome = time.perf_counter(), "accept"
                try:
                    network.add_checked(source, relation, target)
                except helly.InconsistentError:
                    outcome = "refuse"
                times[outcome].append(time.perf_counter() - start)
                outcomes = {"expected": expected, "add_checked": outcome}
                run.agree(f"adding {source} {relation} {target}", outcomes)
                if outcome == "accept":
                    start = time.perf_counter()
                    network.undo()
                    times["undo"].append(time.perf_counter() - start)
    run.record(chosen.name, "check", "auto", Timing(solving))
    for step, seconds in times.items():
        note = f"median of {len(seconds)}; longest {1000 * max(seconds):.1f} ms"
        timing = Timing(statistics.median(seconds), note=note)
        run.record(chosen.name, f"{step} a fact", "auto", timing)


summary = listing
PARTS = saved_index, adding_facts
