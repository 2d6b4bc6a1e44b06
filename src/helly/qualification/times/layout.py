"""How a table lays out the times of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from helly.facts.time_headers import heading
from helly.qualification.options import Options
from helly.qualification.times.columns import (
    Columns,
    Endpoint,
    duration_column,
    header_unit,
    main_columns,
    qualifiers,
    scale_of,
)
from helly.qualification.times.scales import CLOCK, UNITS, ZONED_CLOCK


class Layout:
    """The endpoints of a table that lacks no role, and its durations, which give a missing end."""

    def __init__(self, columns: Columns, size: int, options: Options) -> None:
        mains = list(main_columns(columns, options).values())
        self.used = [name for name in mains if name]
        self.durations: Endpoint | None = None
        if len(mains) == 2 and mains[0] and mains[0] == mains[1]:
            self._split(columns[mains[0]], header_unit(mains[0]))
            return
        self.endpoints = [
            Endpoint(main, columns[main]) if main else Endpoint(role, [None] * size)
            for role, main in zip(("start", "end"), mains, strict=False)
        ]
        for endpoint, main in zip(self.endpoints, mains, strict=True):
            others = [name for name in columns if main and name not in mains]
            if others := [name for name in others if _may_complete(name, endpoint.column)]:
                from helly.qualification.times.composite import Composite

                Composite(columns, endpoint.column, others, options).fill(endpoint, self.used)
        if len(mains) == 2:
            start, end = self.endpoints
            if start.clocks and not end.clocks and scale_of(end.cells) in (CLOCK, ZONED_CLOCK):
                end.cells, end.clocks = [None] * size, end.cells
            start.unit, end.unit = start.unit or end.unit, end.unit or start.unit
            if name := duration_column(columns, is_needed=None in mains):
                self.durations = Endpoint(name, columns[name])
                self.used.append(name)

    def _split(self, cells: Sequence[Any], unit: str | None) -> None:
        from helly.qualification.times.intervals import split_interval

        rows = [split_interval(cell) or (cell, None, None) for cell in cells]
        starts, ends, durations = ([row[at] for row in rows] for at in range(3))
        self.endpoints = [Endpoint("start", starts, unit), Endpoint("end", ends, unit)]
        self.durations = Endpoint("duration", durations) if any(durations) else None


def _may_complete(name: str, main: str) -> bool:
    named = heading(name)
    is_length = named.part == "duration" or (named.part is None and header_unit(name) in UNITS)
    return qualifiers(name) <= qualifiers(main) and not is_length
