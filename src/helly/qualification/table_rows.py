"""The rows of a table that are not objects: totals, footers and repeats of the header."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from helly.facts import Note
from helly.facts.headers import named_column
from helly.qualification.records import Records, is_missing
from helly.qualification.times.bulk import Ticks
from helly.runtime.faults import Faults

_TOTAL = (
    r"(?i)[ *]*(?:(?:grand|sub|overall)[ -]?)?(?:totals?|totale|totaal|sum|summe|gesamt|"
    r"insgesamt|average|mean|median|合計|合计|итого)(?: \(.*\)|: .*| (?:of|for) .*)?[ *:]*"
    r"|.* (?:sub)?total"
)
_TOTAL_HINTS = ("tota", "sum", "gesamt", "average", "mean", "median", "合", "итого")


@dataclass
class TableRecords(Records):
    """The rows of a text or a sheet."""

    separator: str = ""
    faults: Faults = field(default_factory=Faults)  # of rows that could not be split


def without_summaries(records: Records, times: Sequence[str]) -> tuple[Records, list[Note]]:
    """The other rows, and a note for each total and footer. These must not spoil the naming."""
    if records.keys_are_names or records.geometries is not None or not records.size:
        return records, []
    columns = records.columns
    labels = [name for name in columns if name not in times][:1]
    labels += filter(None, (named_column(columns, usual) for usual in ("name", "id")))
    causes: dict[int, str] = {}
    for name in dict.fromkeys([next(iter(columns)), *labels]):
        for row in _totals(columns[name]):
            causes[row] = (
                f"left out {columns[name][row]!r} as a row of totals; if it is none, rename it"
            )
    for row in reversed(range(1, records.size if records.lines else 0)):
        filled = [name for name, cells in columns.items() if not is_missing(cells[row])]
        if row in causes:
            continue
        if len(filled) != 1 or len(columns) == 1 or not _is_prose(filled[0], row, records, times):
            break
        causes[row] = f"left out {str(columns[filled[0]][row])[:80]!r}: it has no {times[0]}"
    if not causes:
        return records, []
    notes = [Note(causes[row], records.file, records.line(row)) for row in sorted(causes)]
    rows = [row for row in range(records.size) if row not in causes]
    kept = replace(records, size=len(rows))
    kept.columns = {name: _taken(cells, rows) for name, cells in columns.items()}
    kept.keys = records.keys and _taken(records.keys, rows)
    kept.lines = records.lines and _taken(records.lines, rows)
    kept.positions = _taken(records.positions or range(records.size), rows)
    return kept, notes


def _is_prose(name: str, row: int, records: Records, times: Sequence[str]) -> bool:
    return name not in times or bool(re.search(r"[^\W\d]{4}", records.columns[name][row]))


def _totals(cells: Sequence[Any]) -> list[int]:
    if isinstance(cells, Ticks):
        return []
    texts = [cell for cell in cells if isinstance(cell, str)]
    joined = "\n".join(texts).lower()
    if not any(hint in joined for hint in _TOTAL_HINTS):
        return []
    labels = set(filter(re.compile(_TOTAL).fullmatch, texts))
    return [row for row, cell in enumerate(cells) if isinstance(cell, str) and cell in labels]


def _taken(cells: Sequence[Any], rows: list[int]) -> Sequence[Any]:
    return cells.take(rows) if isinstance(cells, Ticks) else [cells[row] for row in rows]
