"""What one group measured in one run."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

from benchmarks.measure import BenchmarkError, Timing

VERSION = 2


@dataclass(frozen=True)
class Row:
    set: str
    task: str
    solver: str
    timing: Timing
    size: int | None = None  # the variables, where the set is one of a growing family
    family: str | None = None


@dataclass
class Results:
    group: str
    machine: str
    date: str
    quick: bool = False
    rows: list[Row] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # answers that differ, and programs that failed

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        text = json.dumps({"version": VERSION, **asdict(self)}, indent=1)
        (folder / f"{self.group}.json").write_text(text + "\n")

    @classmethod
    def load(cls, path: Path) -> Results:
        fields = json.loads(path.read_text())
        if fields.pop("version") != VERSION:
            raise BenchmarkError(f"{path} is from another version of the benchmarks; measure again")
        rows = [Row(**row | {"timing": Timing(**row["timing"])}) for row in fields.pop("rows")]
        return cls(**fields, rows=rows)


def by_solver(rows: Iterable[Row]) -> dict[tuple[str, str], dict[str, Timing]]:
    """For each set and task, in the order measured, the timing of each solver."""
    timings: dict[tuple[str, str], dict[str, Timing]] = {}
    for row in rows:
        timings.setdefault((row.set, row.task), {})[row.solver] = row.timing
    return timings
