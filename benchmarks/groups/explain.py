"""Explaining, repairing and reducing."""

from __future__ import annotations

import json
from dataclasses import replace
from functools import partial

import numpy as np

import helly
from benchmarks import answers
from benchmarks.measure import Timing, timed
from benchmarks.run import Run, fresh
from benchmarks.sets import DATA
from benchmarks.tables import listing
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
    explained = "inconsistent" if conflict and not conflict.is_consistent() else "no conflict"
    run.agree(name, {"planted": "inconsistent", "check": verdict.status, "explain": explained})
    run.record(name, "check", "auto", Timing(checking))
    run.record(name, "explain", "auto", Timing(explaining))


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
        run.record(name, "close --method pc", "auto", Timing(closing))
        run.record(name, "reduce", "auto", Timing(reducing, note=f"{len(prime):,} kept"))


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
    timing, record = run.command("reduce", run.file(chosen))
    note = f"{len(record['constraints']):,} kept"
    run.record(chosen.name, "reduce", "auto", replace(timing, note=note))


def published_sizes(run: Run) -> None:
    path = DATA.parent / "expected.json"
    if not run.exists("the geologic time scale and the footprints", path):
        return
    expected = json.loads(path.read_text())["data"]
    tasks = [
        ("geologic time scale", "geologic-time/isc2020.ttl", "repair", "fewest_removals"),
        ("footprints, first set", "rcc8/Footprint_1.csp", "reduce", "prime_facts"),
        ("footprints", "rcc8/Footprint_2.csp", "reduce", "prime_facts"),
    ]
    for name, file, task, key in tasks:
        timing, record = run.command(task, DATA / file)
        listed, what = ("removed", "dropped") if task == "repair" else ("constraints", "kept")
        count = len(record[listed])
        run.agree(f"{name}, facts {what}", {"expected": expected[file][key], task: count})
        run.agree(f"{name}, optimal", {"expected": True, task: record.get("optimal")})
        run.record(name, task, "auto", replace(timing, note=f"{count:,} {what}"))


summary = listing
PARTS = one_wrong_fact, complete_counties, sparse_map, published_sizes
