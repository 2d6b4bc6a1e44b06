"""Large sparse networks, from the file to the answer."""

from __future__ import annotations

import json

import numpy as np

import helly
from benchmarks.measure import Timing, race, run_process, timed
from benchmarks.run import HELLY, Run, fresh
from helly import Network, generate


def million_regions(run: Run) -> None:
    sets = run.sets
    for chosen in sets.map, sets.large_map:
        run.helly(chosen, "check")
    files = run.file(sets.map), run.file(sets.large_map)
    small, large = race([[*HELLY, "check", file, "--threads", 1] for file in files], rounds=3)
    about = f"{sets.large_map.name}, checked from its file"
    run.figure(f"{about}: time", large.process or 0, unit="s", headline=True)
    peak = (large.memory or 0) / 1e6
    run.figure(f"{about}: peak memory", peak, unit="MB", at_most=1000, headline=True)
    run.ratio(
        f"{about}: time over that of the {sets.map.name}", large, small, "process", at_most=15
    )
    for counties in run.present(sets.counties):
        claim = f"{about}: faster than GQR on the {counties.name}"
        run.ratio(claim, run.gqr(counties, "check"), large, "process", at_least=10)


def ten_million_regions(run: Run) -> None:
    chosen = run.sets.huge_map
    timing = run.helly(chosen, "check", limit=120)
    run.agree(chosen.name, {"planted": "consistent", "auto": timing.answer or "unknown"})
    about = f"{chosen.name}, checked from its file"
    run.figure(f"{about}: time", timing.process or 0, unit="s")
    run.figure(f"{about}: peak memory", (timing.memory or 0) / 1e6, unit="MB", at_most=4000)
    run.file(chosen).unlink()


def scale_free(run: Run) -> None:
    for chosen in run.sets.scale_free:
        timing = run.helly(chosen, "check", limit=60)
        run.agree(chosen.name, {"planted": "consistent", "auto": timing.answer})
        claim = f"{chosen.name}, checked from its file: time"
        run.figure(claim, timing.process or 0, unit="s", lower_bound=timing.limited)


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
    timing = run.record(name, "check", "auto", Timing(seconds, answer=verdict.status))
    run.ratio(f"{name}: time over the plain map's", timing, run.helly(chosen, "check"), at_most=5)


def timeline(run: Run) -> None:
    n = 2000 if run.quick else 100_000
    network, path = generate.scale_free("ia", n, "C_IA"), run.scratch / "timeline.csp"
    helly.write(network, path)
    command = [*HELLY, "solve", path, "-c", "ia", "--sparse", "--json", "--threads", 1]
    finished = run_process(command, 120).require(0)
    record = json.loads(finished.output)
    name = f"C_IA, scale-free, n = {n:,}"
    run.agree(f"{name}, intervals placed", {"asked": n, "given": len(record["solution"])})
    timing = Timing(record["seconds"], finished.seconds, finished.memory)
    run.record(name, "solve --sparse", "auto", timing)
    run.figure(f"{name}: a timeline from its file", finished.seconds, unit="s", at_most=10)


PARTS = million_regions, ten_million_regions, scale_free, a_few_hard_labels, timeline
