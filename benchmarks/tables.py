"""Results as text: Markdown tables, which read as well in a terminal as in the docs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from benchmarks.measure import Timing
from benchmarks.results import Figure, Results, Row


def number(value: float) -> str:
    """Three significant digits at least, and no exponent."""
    if value >= 100 or value == int(value):
        return f"{value:,.0f}"
    return f"{value:.3g}" if value >= 0.001 else f"{value:.6f}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    for unit, scale in ("s", 1), ("ms", 1e3):
        if seconds * scale >= 1:
            return f"{number(seconds * scale)} {unit}"
    return f"{number(seconds * 1e6)} µs"


def _amount(value: float, unit: str) -> str:
    return number(value) + (unit if unit in ("x", "%", "") else f" {unit}")


def table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    rows = [header, ["---"] * len(header), *lines]
    return "\n".join("| " + " | ".join(row) + " |" for row in rows)


def measured(figure: Figure) -> str:
    return ("over " if figure.lower_bound else "") + _amount(figure.value, figure.unit)


def figures_table(figures: Iterable[Figure], judged: bool = True) -> str:
    def cells(figure: Figure) -> list[str]:
        bounds = ("at least", figure.at_least), ("at most", figure.at_most), ("aim", figure.goal)
        target = [f"{word} {_amount(at, figure.unit)}" for word, at in bounds if at is not None]
        verdict = ""
        if judged and figure.missed:
            verdict = "not shown" if figure.lower_bound else "**missed**"
        elif judged and figure.goal is not None and figure.value < figure.goal:
            verdict = "short of the aim" if len(target) == 1 else "met; short of the aim"
        elif judged and target:
            verdict = "met"
        return [figure.claim, measured(figure), "; ".join(target), verdict]

    return table(["figure", "measured", "target", ""], map(cells, figures))


def _reasoning(timing: Timing) -> str:
    text = ("over " if timing.limited else "") + duration(timing.seconds)
    return f"{text} ({timing.note})" if text and timing.note else text or timing.note


def _cells(timing: Timing) -> list[str]:
    memory = f"{timing.memory / 1e6:,.0f} MB" if timing.memory else ""
    return [_reasoning(timing), "" if timing.limited else duration(timing.process), memory]


def progress_line(row: Row) -> str:
    shown = filter(None, [*_cells(row.timing), row.timing.answer])
    return f"  {row.set}, {row.task}, {row.solver}: {', '.join(shown)}"


def rows_table(rows: Sequence[Row]) -> str:
    """One line a measurement, with each set's name given once."""
    lines, above = [], None
    for row in rows:
        about = ["", ""] if (row.set, row.task) == above else [row.set, row.task]
        lines.append([*about, row.solver, *_cells(row.timing)])
        above = row.set, row.task
    return table(["set", "task", "solver", "reasoning", "whole process", "peak memory"], lines)


def section(results: Results, pictures: Sequence[str] = ()) -> str:
    """A group's part of the performance page."""
    parts = [
        f"Measured on {results.date} by `python -m benchmarks {results.group}`: {results.machine}."
    ]
    if results.figures:
        parts.append(figures_table(results.figures))
    parts += [f"![{results.title}]({picture})" for picture in pictures]
    if results.skipped:
        parts.append("Not measured: " + "; ".join(results.skipped) + ".")
    first = {key: at for at, key in enumerate(dict.fromkeys((r.set, r.task) for r in results.rows))}
    every_time = rows_table(sorted(results.rows, key=lambda row: first[row.set, row.task]))
    parts.append(f"<details><summary>Every time and peak</summary>\n\n{every_time}\n\n</details>")
    return "\n\n".join(parts)
