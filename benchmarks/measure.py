"""Time a call, or a whole process."""

from __future__ import annotations

import gc
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Input = TypeVar("Input")
Output = TypeVar("Output")

_LAUNCHER = [sys.executable, "-I", "-S", str(Path(__file__).with_name("launcher.py"))]
_MOST_REPEATS = 15
REPEAT_FOR = 0.6  # seconds; work that is shorter is repeated, and its median taken


class BenchmarkError(Exception):
    """A program under measurement failed."""


@dataclass(frozen=True)
class Timing:
    """What one solver took for one task."""

    seconds: float | None = None  # reasoning alone; None where the solver gave up for `note`
    process: float | None = None  # from start to exit, the file's reading included
    memory: int | None = None  # the process's peak, in bytes
    answer: str | None = None  # None where nothing was decided
    limited: bool = False  # the time limit ran out, so the true time is longer
    note: str = ""


@dataclass(frozen=True)
class Finished:
    seconds: float
    memory: int
    status: int
    killed: bool
    output: bytes
    errors: str
    marked: float | None  # when the first line that starts with the mark was printed

    def require(self, *statuses: int) -> Finished:
        if self.status not in statuses or "Traceback" in self.errors:
            raise BenchmarkError(f"exit status {self.status}: {self.errors.strip()[-2000:]}")
        return self

    def records(self) -> list[dict[str, Any]]:
        """What a command of helly printed under --json."""
        return [json.loads(line) for line in self.output.splitlines()]


def run_process(
    command: Sequence[Any], limit: float = 600, cwd: Path | None = None, mark: bytes | None = None
) -> Finished:
    """Run a command, and kill it after ``limit`` seconds."""
    with tempfile.NamedTemporaryFile("r") as report, tempfile.TemporaryFile("w+") as errors:
        arguments = [*_LAUNCHER, report.name, str(limit), *map(str, command)]
        start, head, marked = time.perf_counter(), b"", None
        with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=errors, cwd=cwd) as child:
            assert child.stdout is not None
            while mark is not None and marked is None and (line := child.stdout.readline()):
                head += line
                marked = time.perf_counter() - start if line.startswith(mark) else None
            output = head + child.stdout.read()
        errors.seek(0)
        if child.returncode:
            raise BenchmarkError(f"cannot run {command[0]}: {errors.read().splitlines()[-1:]}")
        seconds, memory, status = map(float, report.read().split())
        killed = status < 0 and seconds >= limit
        return Finished(seconds, int(memory), int(status), killed, output, errors.read(), marked)


def race(
    commands: Sequence[Sequence[Any]],
    rounds: int,
    seconds: float = 0,
    statuses: Sequence[int] = (0, 1),
    cwd: Path | None = None,
) -> list[list[Finished]]:
    """Each command's runs, fastest first, over at least so many rounds and so many seconds.

    The commands take turns, so that drift affects all alike.
    """
    turns: list[list[Finished]] = []
    end = time.perf_counter() + seconds
    while len(turns) < rounds or time.perf_counter() < end:
        turns.append([run_process(command, cwd=cwd).require(*statuses) for command in commands])
    return [sorted(runs, key=lambda run: run.seconds) for runs in zip(*turns, strict=True)]


def median(runs: Sequence[Finished]) -> Timing:
    return Timing(process=statistics.median(run.seconds for run in runs), memory=runs[0].memory)


def timed(prepare: Callable[[], Input], work: Callable[[Input], Output]) -> tuple[float, Output]:
    """The median time of ``work``, on a fresh input each time, and its last result."""
    times: list[float] = []
    began = time.perf_counter()
    while True:
        fresh = prepare()
        gc.disable()
        try:
            start = time.perf_counter()
            result = work(fresh)
            times.append(time.perf_counter() - start)
        finally:
            gc.enable()
        spent = time.perf_counter() - began
        if len(times) == _MOST_REPEATS or (spent > REPEAT_FOR and (len(times) > 2 or times[0] > 2)):
            return statistics.median(times), result
        del fresh, result
