"""This build beside another, whose Python is named by HELLY_BASELINE."""

from __future__ import annotations

import os
import shlex
import statistics
import sys
from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import helly
from benchmarks import answers
from benchmarks.measure import BenchmarkError, Finished, Timing, race
from benchmarks.results import Row, by_solver
from benchmarks.run import Run
from benchmarks.sets import DATA, ROOT, nested_map, planted
from benchmarks.tables import duration, memory, number, ratio, table

_LEAST_ROUNDS = 3
_SECONDS_PER_CASE = 3.0  # rounds go on for so long, which makes about 4 minutes in all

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
solve day.csv --seed 1
solve day.csv --all --limit=2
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
# The JSON keys that have one right value, and those of which only the length is compared.
_DETERMINED = "name", "calculus", "status", "count", "relation", "optimal", "entails"
_COUNTED = "removed", "solution"


def _determined(record: dict[str, Any], command: str) -> list[Any]:
    """What two builds must agree on. Several repairs, conflicts and scenarios can be right."""
    values = [record.get(key) for key in _DETERMINED]
    values += [len(record.get(key) or ()) for key in _COUNTED]
    constraints = record.get("constraints") or []
    if command in ("convert", "query", "minimal", "qualify"):
        values.append(sorted(constraints))
    elif command == "reduce":
        values.append(len(constraints))
    return values


def _answer(finished: Finished, arguments: Sequence[str]) -> str:
    """The exit status, and a digest of what a script printed or of a command's JSON."""
    printed = finished.output if arguments[0] == "-c" else b""
    if "--json" in arguments:
        printed = str([_determined(record, arguments[2]) for record in finished.records()]).encode()
    return f"status {finished.status} ({answers.digest(printed)})"


def _race(
    run: Run, name: str, arguments: Sequence[str], statuses: Sequence[int], once: bool
) -> dict[str, list[Finished]]:
    """Each build's runs. If a build fails, there are none, and the other cases go on."""
    baseline = str(Path(os.environ["HELLY_BASELINE"]).absolute())
    # -E keeps this run's PYTHONPATH, and so this build, from the other Python.
    isolated = ["-E", "-X", f"pycache_prefix={run.scratch / 'bytecode'}"]
    commands = [[sys.executable, *arguments], [baseline, *isolated, *arguments]]
    rounds, seconds = (1, 0.0) if once else (_LEAST_ROUNDS, _SECONDS_PER_CASE)
    try:
        ours, theirs = race(commands, rounds, seconds, statuses, ROOT / "examples")
    except BenchmarkError as error:
        run.results.faults.append(f"{name}: {error}")
        return {}
    return {"this build": ours, "baseline": theirs}


def _compare(
    run: Run, part: str, name: str, arguments: Sequence[str], statuses: Sequence[int] = (0, 1)
) -> None:
    """Record each build's fastest run, which is the one that the machine disturbed least."""
    for build, runs in _race(run, name, arguments, statuses, once=run.quick).items():
        seconds = None
        if part == "questions":
            seconds = min(sum(record["seconds"] for record in each.records()) for each in runs)
        fastest = runs[0]
        timing = Timing(seconds, fastest.seconds, fastest.memory, _answer(fastest, arguments))
        run.record(name, part, build, timing)


def _json_command(*arguments: object) -> list[str]:
    return ["-m", "helly", *map(str, arguments), "--json"]


def _compare_reading(run: Run, name: str, path: Path) -> None:
    """Time `check`, which is mostly reading here, and see that both builds read the same facts."""
    _compare(run, "reading", name, _json_command("check", path, "--threads", 1))
    convert = _json_command("convert", path)
    converted = _race(run, name, convert, (0,), once=True)
    run.agree(name, {build: _answer(runs[0], convert) for build, runs in converted.items()})


def _compare_question(run: Run, name: str, *arguments: object) -> None:
    _compare(run, "questions", name, _json_command(*arguments, "--threads", 1))


def start_up(run: Run) -> None:
    if not run.has("HELLY_BASELINE"):
        return
    for line in _START_UP.strip().splitlines():
        arguments = [word.format(scratch=run.scratch) for word in shlex.split(line)]
        statuses = (2,) if "no-such" in line else (0, 1)
        name = f"`helly {line.replace('{scratch}/', '')}`"
        _compare(run, "start-up", name, ["-m", "helly", *arguments], statuses)


def reading(run: Run) -> None:
    if not run.has("HELLY_BASELINE"):
        return
    formats = {"csp csv txt json helly": 200, "sparq": 100, "ttl xlsx": 50}
    for extensions, side in formats.items():
        chosen = nested_map(side // 5 if run.quick else side)
        (network,) = run.networks(chosen)
        for extension in extensions.split():
            helly.write(network, path := run.scratch / f"map.{extension}")
            _compare_reading(run, f".{extension}: {chosen.name}", path)
    for name, path in {
        "TimeML: TimeBank": DATA / "timebank",
        "TimeBank-Dense": DATA / "timebank-dense" / "TimebankDense.T3.txt",
        "GeoJSON: US counties": DATA / "maps" / "us-counties.geojson",
    }.items():
        if run.exists(name, path):
            _compare_reading(run, name, path)
    _small_files(run, 10 if run.quick else 500)
    _dated_rows(run, 100 if run.quick else 50_000)


def _small_files(run: Run, count: int) -> None:
    network = helly.read(ROOT / "examples" / "storm.tml")
    for extension in "csv", "csp", "json", "tml", "ttl":
        (folder := run.scratch / f"small-{extension}").mkdir()
        for at in range(count):
            helly.write(network, folder / f"{at}.{extension}")
        _compare_reading(run, f".{extension}: {count:,} small files", folder)


def _dated_rows(run: Run, count: int) -> None:
    days = [date(1900, 1, 1) + timedelta(day) for day in range(count + 2)]
    rows = (f"stay {at},{days[at]},{days[at + 2]}\n" for at in range(count))
    (path := run.scratch / "stays.csv").write_text("name,start,end\n" + "".join(rows))
    _compare(run, "reading", f"`qualify`: {count:,} dated rows", _json_command("qualify", path))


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
            _compare_question(run, name, command, file, *options, "-c", chosen.calculus)
    if run.exists("TimeBank", corpus := DATA / "timebank"):
        for command in "explain", "repair":
            _compare_question(run, f"`{command}`: TimeBank", command, corpus)


def library(run: Run) -> None:
    if run.has("HELLY_BASELINE"):
        for name, script in _LIBRARY.items():
            _compare(run, "library", name, ["-c", f"import helly\n{script}"], (0,))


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
