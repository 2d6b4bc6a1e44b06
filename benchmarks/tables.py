"""Timings as text: Markdown tables, which read as well in a terminal as in the docs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from benchmarks.measure import Timing
from benchmarks.results import Row

Clock = Literal["seconds", "process"]


def number(value: float) -> str:
    """Three significant digits at least, and no exponent."""
    if value >= 100 or value == int(value):
        return f"{value:,.0f}"
    return f"{value:.3g}" if value >= 0.001 else f"{value:.6f}"


def duration(timing: Timing | None, clock: Clock = "seconds") -> str:
    if timing is None or (seconds := getattr(timing, clock)) is None:
        return ""
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{'over ' if timing.limited else ''}{number(seconds * scale)} {unit}"


def memory(timing: Timing) -> str:
    return f"{timing.memory / 1e6:,.0f} MB" if timing.memory else ""


def ratio(top: Timing | None, bottom: Timing | None, clock: Clock = "seconds") -> str:
    """One time divided by another. A time limit on one side makes it a bound."""
    if top is None or bottom is None:
        return ""
    numerator, denominator = getattr(top, clock), getattr(bottom, clock)
    if not numerator or not denominator:
        return ""
    if top.limited and bottom.limited:
        return f"{number(numerator / denominator)}x, with time-outs on both sides"
    bound = "over " if top.limited else "under " if bottom.limited else ""
    return f"{bound}{number(numerator / denominator)}x"


def table(lines: Iterable[Mapping[str, str]]) -> str:
    """Each line maps headings to cells. A column with nothing in it is left out."""
    lines = list(lines)
    if not lines:
        return "Not measured."
    headings = [heading for heading in lines[0] if any(line[heading] for line in lines)]
    cells = [headings, ["---"] * len(headings), *([line[h] for h in headings] for line in lines)]
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def listing(rows: Iterable[Row]) -> str:
    """One line per row, for a group that has no peer."""
    return table(
        {
            "set": row.set,
            "task": f"{row.task} ({row.timing.note})" if row.timing.note else row.task,
            "reasoning": duration(row.timing),
            "whole command": duration(row.timing, "process"),
            "peak memory": memory(row.timing),
        }
        for row in rows
    )


def progress_line(row: Row) -> str:
    timing = row.timing
    cells = duration(timing), duration(timing, "process"), memory(timing), timing.note
    shown = ", ".join(filter(None, [*cells, timing.answer]))
    return f"  {row.set}, {row.task}, {row.solver}: {shown}"
