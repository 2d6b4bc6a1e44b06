"""What one group measured in one run. Its ratios never mix with another run's times."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from benchmarks.measure import Timing

VERSION = 1


@dataclass(frozen=True)
class Row:
    set: str
    task: str
    solver: str
    timing: Timing
    size: int | None = None  # the variables, where the set is one of a growing family
    family: str | None = None


@dataclass(frozen=True)
class Figure:
    """A number to report, with the bound that it should keep to, if any."""

    claim: str
    value: float
    unit: str = "x"
    at_least: float | None = None
    at_most: float | None = None
    lower_bound: bool = False  # the other side ran out of time, so the true value is higher
    goal: float | None = None  # a further aim, beyond the target
    headline: bool = False

    @property
    def missed(self) -> bool:
        too_low = self.at_least is not None and self.value < self.at_least
        return too_low or (self.at_most is not None and self.value > self.at_most)


@dataclass
class Results:
    group: str
    title: str
    machine: str
    date: str
    quick: bool
    rows: list[Row] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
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
            raise ValueError(f"{path} is from another version of the benchmarks; measure again")
        fields["rows"] = [
            Row(**row | {"timing": Timing(**row["timing"])}) for row in fields["rows"]
        ]
        fields["figures"] = [Figure(**figure) for figure in fields["figures"]]
        return cls(**fields)
