"""Write results into docs/performance.csv, and from it the tables of the docs and the README.

A group that has no new rows keeps those that it has, so groups can be measured apart.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from benchmarks import plots
from benchmarks.groups import PUBLISHED
from benchmarks.headline import headline
from benchmarks.measure import BenchmarkError, Timing
from benchmarks.results import Results, Row

Number = TypeVar("Number", int, float)

DATA_FILE = "docs/performance.csv"
_COLUMNS = (
    *("group", "set", "task", "solver", "reasoning_seconds", "command_seconds", "peak_bytes"),
    *("timed_out", "answer", "note", "family", "variables", "date", "machine"),
)


def publish(measured: Sequence[Results], root: Path) -> None:
    for results in measured:
        if results.quick or results.faults:
            reason = "is a quick run" if results.quick else "has faults"
            raise BenchmarkError(f"{results.group} {reason}, so nothing was published")
    groups = read_data(root / DATA_FILE)
    groups |= {results.group: results for results in measured if results.rows}
    _write_data(root / DATA_FILE, [groups[name] for name in PUBLISHED if name in groups])
    for path, text in pages(root).items():
        path.write_text(text, encoding="utf-8")
    for results in measured:
        plots.draw(results, root / "docs" / "images")


def pages(root: Path) -> dict[Path, str]:
    """The performance page and the README, with the tables that the data file gives."""
    groups = read_data(root / DATA_FILE)
    blocks = {name: PUBLISHED[name].summary(results.rows) for name, results in groups.items()}
    blocks["machine"] = _machines(groups.values())
    del blocks["growth"]  # the page shows its plot
    page, readme = root / "docs" / "performance.md", root / "README.md"
    return {page: _filled(page, blocks), readme: _filled(readme, {"headline": headline(groups)})}


def _machines(groups: Iterable[Results]) -> str:
    runs: dict[str, list[str]] = {}
    for results in groups:
        runs.setdefault(f"on {results.date}: {results.machine}.", []).append(f"`{results.group}`")
    if len(runs) == 1:
        return f"Measured {next(iter(runs))}"
    return "\n".join(f"- {', '.join(names)} measured {run}" for run, names in runs.items())


def _filled(path: Path, blocks: Mapping[str, str]) -> str:
    text = path.read_text(encoding="utf-8")
    for name, content in blocks.items():
        marker = f"<!-- benchmarks: {name} -->"
        block = re.search(f"{marker}\n(.*?)<!-- /benchmarks -->", text, re.DOTALL)
        if block is None:
            raise BenchmarkError(f"{path}: the marker {marker} or its end is missing")
        text = f"{text[: block.start(1)]}{content}\n{text[block.end(1) :]}"
    return text


def _write_data(path: Path, groups: Iterable[Results]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(_COLUMNS)
        for results in groups:
            for row in results.rows:
                timing = row.timing
                times = [time and f"{time:.4g}" for time in (timing.seconds, timing.process)]
                cells = [results.group, row.set, row.task, row.solver, *times, timing.memory]
                cells += ["yes" if timing.limited else "", timing.answer, timing.note]
                writer.writerow([*cells, row.family, row.size, results.date, results.machine])


def read_data(path: Path) -> dict[str, Results]:
    groups: dict[str, Results] = {}
    with path.open(encoding="utf-8", newline="") as file:
        for line in csv.DictReader(file):
            timing = Timing(
                _optional(float, line["reasoning_seconds"]),
                _optional(float, line["command_seconds"]),
                _optional(int, line["peak_bytes"]),
                line["answer"] or None,
                bool(line["timed_out"]),
                line["note"],
            )
            size, family = _optional(int, line["variables"]), line["family"] or None
            name = line["group"]
            results = groups.setdefault(name, Results(name, line["machine"], line["date"]))
            results.rows.append(
                Row(line["set"], line["task"], line["solver"], timing, size, family)
            )
    return groups


def _optional(parse: Callable[[str], Number], cell: str) -> Number | None:
    return parse(cell) if cell else None
