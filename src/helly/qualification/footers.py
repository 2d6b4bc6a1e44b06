"""The rows of a table that are not objects: totals, and the lines of text below the last row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from copy import copy
from itertools import pairwise
from typing import Any

from helly.facts import Note
from helly.qualification.records import Records, is_missing
from helly.qualification.times.bulk import Ticks
from helly.qualification.times.clues import Context
from helly.qualification.times.layout import Layout
from helly.qualification.times.scales import AGE, NUMBER

_LABEL = (
    r"(?i)[ *]*(?P<sure>(?:grand|sub|overall)[ -]?)?"
    r"(?:(?P<total>totals?|totale|totaal|summe|gesamt|insgesamt|合計|合计|итого)|sum|"
    r"(?P<mean>average|mean|median))(?: \(.*\)|: .*| (?:of|for) .*)?[ *:]*"
    r"|(?P<group>.* (?:sub)?total)"
)
_HINTS = ("tota", "sum", "gesamt", "average", "mean", "median", "合", "итого")


def without_footers(
    records: Records, layout: Layout, context: Context
) -> tuple[Records, list[Note]]:
    """The other rows, and a note for each total and footer. These must not spoil the naming."""
    if records.keys_are_names or records.geometries is not None or not records.size:
        return records, []
    columns, times = records.columns, layout.used
    names = [next(iter(columns)), *[name for name in columns if name not in times][:1]]
    names += [name for name in columns if name.lower() in ("name", "id")]
    labels = {row: label for name in dict.fromkeys(names) for row, label in _labels(columns[name])}
    last = records.size - 1
    while last > 0 and (last in labels or _is_text(records, last, times)):
        last -= 1
    # Amid the rows, "sum" and "mean" are names.
    labels = {row: m for row, m in labels.items() if row > last or m["total"] or m["group"]}
    totals = _totals(labels, layout, context) if labels else []
    causes = {row: f"left out {labels[row].string!r} as a row of totals" for row in totals}
    notes = []
    for row in range(last + 1, records.size):
        if row not in labels:
            text = next(cells[row] for cells in columns.values() if not is_missing(cells[row]))
            causes[row] = f"left out {str(text)[:80]!r}: it has no {times[0]}"
        elif row not in causes and labels[row]["total"]:
            doubt = f"kept {labels[row].string!r}, as it is no total of the other rows"
            notes.append(Note(doubt, records.file, records.line(row)))
    notes += [Note(causes[row], records.file, records.line(row)) for row in sorted(causes)]
    if not causes:
        return records, notes
    rows = [row for row in range(records.size) if row not in causes]
    kept = copy(records)
    kept.size = len(rows)
    kept.columns = {name: _taken(cells, rows) for name, cells in columns.items()}
    kept.keys = records.keys and _taken(records.keys, rows)
    kept.lines = records.lines and _taken(records.lines, rows)
    kept.positions = _taken(records.positions or range(records.size), rows)
    return kept, notes


def _labels(cells: Sequence[Any]) -> list[tuple[int, re.Match[str]]]:
    texts = [] if isinstance(cells, Ticks) else [cell for cell in cells if isinstance(cell, str)]
    joined = "\n".join(texts).lower()
    if not any(hint in joined for hint in _HINTS):
        return []
    found = {label.string: label for label in map(re.compile(_LABEL).fullmatch, texts) if label}
    return [(row, found[c]) for row, c in enumerate(cells) if isinstance(c, str) and c in found]


def _totals(labels: dict[int, re.Match[str]], layout: Layout, context: Context) -> list[int]:
    """The labelled rows that are no intervals, or that sum up their group or all other rows."""
    from helly.qualification.times.endpoints import read_endpoints
    from helly.qualification.times.moments import DAY, Moment

    readings: list[Any] = read_endpoints(layout, context)
    plain = (each for row, each in enumerate(readings[0]) if row not in labels)
    scale = next((each.scale for each in plain if isinstance(each, Moment)), None)
    rows = {
        row: [float(min(max(each.value, -(10**99)), 10**99)) for each in own]
        for row, own in enumerate(zip(*readings, strict=True))
        if all(isinstance(each, Moment) and scale in (None, each.scale) for each in own)
    }
    others = [times for row, times in rows.items() if row not in labels]
    rounding = 0.5 if scale in (NUMBER, AGE) else DAY  # of a mean
    whole, totals = _summaries(others), []
    for previous, row in pairwise([-1, *sorted(labels)]):
        own, is_mean = rows.get(row, []), bool(labels[row]["mean"])
        group = _summaries([rows[at] for at in range(previous + 1, row) if at in rows])
        slack = rounding if is_mean else 1e-12 * abs(sum(own))
        fits = (
            all(
                any(abs(time - value) <= slack for value in column[is_mean])
                for time, column in zip(own, summaries, strict=False)
            )
            for summaries in (whole, group)
            if summaries
        )
        if labels[row]["sure"] or len(set(own)) < len(readings) or any(fits):
            totals.append(row)
    return totals


def _summaries(rows: list[list[float]]) -> list[tuple[list[float], list[float]]]:
    """For each column, what a total may be, and what a mean."""
    columns = [sorted(column) for column in zip(*rows, strict=True)]
    size, half = len(rows), len(rows) // 2
    return [([sum(c), c[0], c[-1]], [sum(c) / size, (c[half] + c[~half]) / 2]) for c in columns]


def _is_text(records: Records, row: int, times: Sequence[str]) -> bool:
    filled = [name for name, cells in records.columns.items() if not is_missing(cells[row])]
    if records.lines is None or len(filled) != 1 or len(records.columns) == 1:
        return False
    return filled[0] not in times or bool(re.search(r"[^\W\d]{4}", records.columns[filled[0]][row]))


def _taken(cells: Sequence[Any], rows: list[int]) -> Any:
    return cells[rows] if isinstance(cells, Ticks) else [cells[row] for row in rows]
