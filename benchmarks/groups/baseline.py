"""This build beside another, whose Python is named by HELLY_BASELINE."""

from __future__ import annotations

import json
import os
import shlex
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

import helly
from benchmarks import answers
from benchmarks.measure import BenchmarkError, Finished, Timing, race
from benchmarks.results import Row, by_solver
from benchmarks.run import Run
from benchmarks.sets import DATA, ROOT, nested_map, planted
from benchmarks.tables import duration, memory, number, ratio, table

_ROUNDS = 3
_NOISE = 1.05  # a larger ratio gets as many rounds again, on both sides

# Each runs in the examples folder.
_START_UP = """
--help
--version
check --help
algebra --help
generate map --help
check day.csv
check alibi.csv
check day.csv --json --method=pc --timeout=5 --threads=1
check -c ia --format csv --strict --label earlier=before -- day.csv
check day.csv alibi.csv --jobs 2
check day.csv --no-such-option
check no-such-file.csv
close day.csv
close day.csv --sparse --count -cia
minimal points.txt
query day.csv breakfast lunch
query day.csv lunch --must before
solve day.csv
solve day.csv --all --limit=2 --seed 1
explain alibi.csv
explain points.txt start end
repair predicted.csv
reduce day.csv --to sparq
compare gold.csv predicted.csv --document match
convert storm.tml --to csv
index day.csv -o {scratch}/day.helly
qualify reigns.csv
qualify island.geojson sightings.csv --merge
draw day.csv -o {scratch}/day.svg
algebra laws pa
generate planted -c ia -n 10 -d 3
"""
_LIBRARY = {
    "import helly": "print(helly.__name__)",
    "add 20,000 facts one at a time, and check": """
network = helly.Network("ia")
for step in range(20_000):
    network.add(step, "b|m", step + 1)
print(network.is_consistent(), len(list(network)))
""",
    "add_checked and relation, 1,000 times": """
network = helly.Network("ia")
for step in range(1000):
    network.add_checked(step, "d", step + 1)
    print(network.relation(0, step + 1))
""",
    "build and close 1,000 small networks": """
for _ in range(1000):
    network = helly.Network("rcc8")
    for step in range(5):
        network.add(step, "TPP", step + 1)
    print(len(network.closure()))
""",
}
# The keys that have one right value. Of a repair, a conflict or a scenario there can be several.
_DETERMINED = "name", "calculus", "status", "count", "variables", "facts", "optimal", "entails"


def _answer(finished: Finished, arguments: Sequence[str]) -> str:
    """The exit status, and a digest of what two builds must both print."""
    printed = finished.output if arguments[0] == "-c" else b""
    if "--json" in arguments:
        keys = [*_DETERMINED]
        if arguments[2] in ("convert", "query", "minimal"):
            keys.append("constraints")
        values = [[record.get(key) for key in keys] for record in finished.records()]
        printed = json.dumps(values).encode()
    return f"status {finished.status} ({answers.digest(printed)})"


def _compare(run: Run, part: str, name: str, arguments: Sequence[str], *statuses: int) -> None:
    """Record each build's fastest run, which is the one that the machine disturbed least."""
    # -E keeps this run's PYTHONPATH, and so this build, from the other Python.
    bytecode = f"pycache_prefix={run.scratch / 'bytecode'}"
    other = [str(Path(os.environ["HELLY_BASELINE"]).absolute()), "-E", "-X", bytecode]
    commands = [[sys.executable, *arguments], [*other, *arguments]]
    rounds, folder = 1 if run.quick else _ROUNDS, ROOT / "examples"
    try:
        ours, theirs = race(commands, rounds, statuses or (0, 1), folder)
        if not run.quick and ours[0].seconds > _NOISE * theirs[0].seconds:
            again = race(commands, rounds, statuses or (0, 1), folder)
            ours, theirs = ours + again[0], theirs + again[1]
    except BenchmarkError as error:
        run.results.faults.append(f"{name}: {error}")
        return
    for solver, runs in ("this build", ours), ("baseline", theirs):
        seconds = None
        if part == "questions":
            seconds = min(sum(record["seconds"] for record in each.records()) for each in runs)
        best = min(runs, key=lambda finished: finished.seconds)
        timing = Timing(seconds, best.seconds, best.memory, _answer(best, arguments))
        run.record(name, part, solver, timing)


def _compare_command(run: Run, part: str, name: str, *arguments: object) -> None:
    _compare(run, part, name, ["-m", "helly", *map(str, arguments), "--json", "--threads", "1"])


def start_up(run: Run) -> None:
    if not run.has("HELLY_BASELINE"):
        return
    for line in _START_UP.strip().splitlines():
        arguments = [word.format(scratch=run.scratch) for word in shlex.split(line)]
        statuses = (2,) if "no-such" in line else (0, 1)
        name = f"`helly {line.replace('{scratch}/', '')}`"
        _compare(run, "start-up", name, ["-m", "helly", *arguments], *statuses)


def reading(run: Run) -> None:
    """Checking these networks is quick, so most of the time goes to reading them."""
    if not run.has("HELLY_BASELINE"):
        return
    formats = {"csp csv txt json helly": 200, "sparq": 100, "ttl xlsx": 50}
    for extensions, side in formats.items():
        chosen = nested_map(side // 5 if run.quick else side)
        (network,) = run.networks(chosen)
        for extension in extensions.split():
            helly.write(network, path := run.scratch / f"map.{extension}")
            _compare_command(run, "reading", f".{extension}: {chosen.name}", "check", path)
    for name, path in {
        "TimeML: TimeBank": DATA / "timebank",
        "TimeBank-Dense": DATA / "timebank-dense" / "TimebankDense.T3.txt",
        "GeoJSON: US counties": DATA / "maps" / "us-counties.geojson",
    }.items():
        if run.exists(name, path):
            _compare_command(run, "reading", name, "check", path)


def questions(run: Run) -> None:
    if not run.has("HELLY_BASELINE"):
        return
    sets = run.sets
    for chosen, question in [
        (sets.map, "check"),
        (sets.scale_free[0], "check"),
        (sets.ord_horn, "check"),
        (sets.searched, "check"),
        (sets.documents, "check"),
        (sets.counties, "close --count"),
        (sets.convex, "close --count"),
        (sets.any_intervals, "close --count"),
        (sets.any_regions, "close --count"),
        (sets.convex, "minimal --sparse"),
        (planted("ia", "any", 20, 5), "minimal"),
        (sets.map, "query 0 1000"),
        (sets.convex, "solve --sparse"),
        (sets.counties, "explain 0 1000"),
        (sets.counties, "reduce"),
        (sets.documents, "reduce"),
        (sets.documents, "compare {file}"),
    ]:
        if run.present(chosen):
            file = run.file(chosen)
            command, *options = (word.format(file=file) for word in question.split())
            name = f"`{question.removesuffix(' {file}')}`: {chosen.name}"
            _compare_command(run, "questions", name, command, file, *options, "-c", chosen.calculus)
    if run.exists("TimeBank", corpus := DATA / "timebank"):
        for command in "explain", "repair":
            _compare_command(run, "questions", f"`{command}`: TimeBank", command, corpus)


def library(run: Run) -> None:
    if run.has("HELLY_BASELINE"):
        for name, script in _LIBRARY.items():
            _compare(run, "library", name, ["-c", f"import helly\n{script}"], 0)


def summary(rows: Sequence[Row]) -> str:
    """Each ratio is this build's time over the baseline's, so over 1x is slower."""
    lines = []
    ratios: dict[str, list[float]] = {}
    for (name, part), timings in by_solver(rows).items():
        ours, theirs = timings["this build"], timings["baseline"]
        assert ours.process and theirs.process
        ratios.setdefault(part, []).append(ours.process / theirs.process)
        lines.append(
            {
                "part": part,
                "case": name,
                "this build": f"{duration(ours, 'process')}, {memory(ours)}",
                "baseline": f"{duration(theirs, 'process')}, {memory(theirs)}",
                "this / baseline": ratio(ours, theirs, "process"),
                "reasoning alone": ratio(ours, theirs),
            }
        )
    means = [
        f"{part}: geometric mean {number(statistics.geometric_mean(each))}x, "
        f"highest {number(max(each))}x"
        for part, each in ratios.items()
    ]
    return "\n".join([table(lines), "", *means]).strip()


PARTS = start_up, reading, questions, library
