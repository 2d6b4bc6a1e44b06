"""Explaining, repairing and reducing."""

from __future__ import annotations

import json
from functools import partial

import numpy as np

import helly
from benchmarks import answers
from benchmarks.measure import Timing, run_process, timed
from benchmarks.run import HELLY, Run, fresh
from benchmarks.sets import DATA
from helly import Network


def one_wrong_fact(run: Run) -> None:
    """A cell is said to be disconnected from its block's block, which no fact about them denies."""
    chosen = run.sets.map
    (network,) = run.networks(chosen)
    sources, targets, masks = network.to_arrays()
    inside = np.flatnonzero(masks & network.calculus.relation("TPP|NTPP").mask)
    block = dict(zip(sources[inside].tolist(), targets[inside].tolist(), strict=True))
    cell = int(sources[inside[len(inside) // 2]])
    network.add(cell, "DC", block[block[cell]])
    name = f"{chosen.name}, with one wrong fact"
    with helly.settings(threads=1):
        checking, verdict = timed(lambda: fresh(network), Network.check)
        explaining, conflict = timed(lambda: fresh(network), Network.conflict)
    found = "inconsistent" if conflict and not conflict.is_consistent() else "no conflict"
    run.agree(name, {"planted": "inconsistent", "check": verdict.status, "explain": found})
    check = run.record(name, "check", "auto", Timing(checking))
    explain = run.record(name, "explain", "auto", Timing(explaining))
    run.ratio(f"{name}: time to explain over time to check", explain, check, at_most=5)


def complete_counties(run: Run) -> None:
    """All pairs of the counties: the file states each connected pair, so the rest are DC."""
    for chosen in run.present(run.sets.small_map if run.quick else run.sets.counties):
        (network,) = run.networks(chosen)
        complete = network.scenario() if run.quick else _with_disconnections(network)
        name = f"{chosen.name}, all {len(complete):,} pairs stated"
        with helly.settings(threads=1):
            closing, closure = timed(partial(fresh, complete), lambda copy: copy.closure("pc"))
            reducing, prime = timed(partial(fresh, complete), Network.reduce)
        closures = {"before": closure, "reduced": prime.closure("pc")}
        run.agree(name, {key: answers.of_closures([each]) for key, each in closures.items()})
        close = run.record(name, "close", "pc", Timing(closing))
        reduce = run.record(name, "reduce", "auto", Timing(reducing, note=f"{len(prime):,} kept"))
        run.ratio(f"{name}: time to reduce over time to close", reduce, close, at_most=10)


def _with_disconnections(network: Network) -> Network:
    sources, targets, masks = network.to_arrays()
    unstated = np.ones((len(network.variables),) * 2, bool)
    unstated[sources, targets] = unstated[targets, sources] = False
    firsts, seconds = np.nonzero(np.triu(unstated, 1))
    apart = np.full(len(firsts), network.calculus.relation("DC").mask, masks.dtype)
    columns = (sources, firsts), (targets, seconds), (masks, apart)
    return Network.from_arrays(network.calculus, *map(np.concatenate, columns))


def sparse_map(run: Run) -> None:
    chosen = run.sets.map
    command = [*HELLY, "reduce", run.file(chosen), "--json", "--threads", 1]
    finished = run_process(command, 120).require(0)
    record = json.loads(finished.output)
    note = f"{len(record['constraints']):,} kept"
    timing = Timing(record["seconds"], finished.seconds, finished.memory, note=note)
    run.record(chosen.name, "reduce", "auto", timing)
    claim = f"{chosen.name}, reduced: peak memory as a share of one n x n matrix"
    run.figure(claim, 100 * finished.memory / run.size(chosen) ** 2, unit="%", at_most=10)


def published_sizes(run: Run) -> None:
    if not (DATA.parent / "expected.json").is_file():
        run.skip("the geologic time scale and the footprints: the public data is absent")
        return
    expected = json.loads((DATA.parent / "expected.json").read_text())["data"]
    tasks = [
        ("geologic time scale", "geologic-time/isc2020.ttl", "repair", "fewest_removals"),
        ("footprints, first set", "rcc8/Footprint_1.csp", "reduce", "prime_facts"),
        ("footprints", "rcc8/Footprint_2.csp", "reduce", "prime_facts"),
    ]
    for name, file, task, key in tasks:
        finished = run_process([*HELLY, task, DATA / file, "--json", "--threads", 1]).require(0)
        record = json.loads(finished.output)
        listed, what = ("removed", "dropped") if task == "repair" else ("constraints", "kept")
        count = len(record[listed])
        run.agree(f"{name}, facts {what}", {"expected": expected[file][key], task: count})
        run.agree(f"{name}, optimal", {"expected": True, task: record.get("optimal")})
        note = f"{count:,} {what}"
        timing = Timing(record["seconds"], finished.seconds, finished.memory, note=note)
        run.record(name, task, "auto", timing)
        run.figure(f"{name}: `{task}` from its file, {note}", finished.seconds, unit="s")


PARTS = one_wrong_fact, complete_counties, sparse_map, published_sizes
