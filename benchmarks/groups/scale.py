"""Large sparse networks, from the file to the answer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

import helly
from benchmarks.measure import Timing, race, timed
from benchmarks.run import HELLY, Run, command_timing, fresh
from benchmarks.tables import listing
from helly import Network


def maps(run: Run) -> None:
    sets = run.sets
    for chosen, rounds in (sets.map, 3), (sets.large_map, 3), (sets.huge_map, 1):
        command = [*HELLY, "check", run.file(chosen), "--json", "--threads", 1]
        (runs,) = race([command], rounds)
        timing, record = command_timing(runs[len(runs) // 2])
        run.agree(chosen.name, {"planted": "consistent", "auto": record["status"]})
        run.record(chosen.name, "check", "auto", replace(timing, answer=record["status"]))
    run.file(sets.huge_map).unlink()


def a_few_hard_labels(run: Run) -> None:
    chosen = run.sets.map
    (plain,) = run.networks(chosen)
    sources, targets, masks = plain.to_arrays()
    rng = np.random.default_rng(0)
    masks[rng.choice(len(masks), 100, replace=False)] |= rng.integers(256, size=100, dtype=np.uint8)
    widened = Network.from_arrays("rcc8", sources, targets, masks)
    with helly.settings(threads=1):
        seconds, verdict = timed(lambda: fresh(widened), lambda copy: copy.check(timeout=60))
    name = f"{chosen.name}, 100 labels widened at random"
    run.agree(name, {"planted": "consistent", "auto": verdict.status})
    run.record(name, "check", "auto", Timing(seconds, answer=verdict.status))


def scale_free(run: Run) -> None:
    for chosen in run.sets.scale_free:
        timing = run.helly(chosen, "check", limit=60)
        run.agree(chosen.name, {"planted": "consistent", "auto": timing.answer})


def timeline(run: Run) -> None:
    chosen = run.sets.scale_free[0]
    timing, record = run.command("solve", run.file(chosen), "-c", "ia", "--sparse")
    placed = {"asked": run.size(chosen), "given": len(record["solution"])}
    run.agree(f"{chosen.name}, intervals placed", placed)
    run.record(chosen.name, "solve --sparse", "auto", timing)


summary = listing
PARTS = maps, a_few_hard_labels, scale_free, timeline
