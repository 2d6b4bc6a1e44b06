"""Which columns hold a row's start, end and duration.

Headers settle most tables, so what looks into cells is imported only where they do not.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import filterfalse, islice
from typing import Any

from helly.facts.headers import named_column
from helly.facts.time_headers import INTERVAL_NAMES, heading, time_candidates
from helly.qualification.options import Options
from helly.qualification.records import is_missing
from helly.qualification.times import clues
from helly.qualification.times.scales import DATE, NUMBER, UNITS, year_unit

Columns = Mapping[str, Sequence[Any]]


class Endpoint:
    """All that a table says of its rows' starts, or of their ends."""

    clocks: Sequence[Any] | None = None  # the times of day on the dates in ``cells``
    zones: Sequence[Any] | None = None
    eras: Sequence[Any] | None = None

    def __init__(self, column: str, cells: Sequence[Any], unit: str | None = None) -> None:
        self.column, self.cells, self.unit = column, cells, unit or header_unit(column)

    @property
    def is_plain(self) -> bool:
        """Whether ``cells`` says it all."""
        return self.clocks is self.zones is self.eras is None and not year_unit(self.unit or "")


def main_columns(columns: Columns, options: Options) -> dict[str, str | None]:
    """The column for "start" and, of intervals, for "end"; None where there is none."""

    def column(given: str | None, role: str) -> str | None:
        if given is not None:
            return named_column(columns, given)
        names = time_candidates(tuple(columns), role)
        # "from" may hold places, beside a "start date".
        timed = (name for name in names if len(names) == 1 or may_hold_times(columns[name]))
        return next(timed, names[0] if names else None)

    if options.wants_instants:
        return {"start": column(options.start, "time")}
    found = {"start": column(options.start, "start"), "end": column(options.end, "end")}
    if found["start"] != found["end"] or options.start or options.end:
        return found
    if names := [name for name in columns if name == found["start"] or _names_intervals(name)]:
        from helly.qualification.times.intervals import split_interval

        names = [name for name in names if any(map(split_interval, sample(columns[name])))]
    if len(names) == 1:
        return dict.fromkeys(found, names[0])
    has_durations = duration_column(columns, is_needed=True)
    return {"start": column(None, "time") if has_durations else None, "end": None}


def lacking_role(columns: Columns, options: Options) -> str | None:
    """The role that no column fills. A duration does for one end."""
    found = main_columns(columns, options)
    lacking = [role for role, column in found.items() if column is None]
    if len(lacking) == 1 < len(found) and not getattr(options, lacking[0]):
        return None if duration_column(columns, is_needed=True) else lacking[0]
    return next(iter(lacking), None)


def sample(cells: Sequence[Any]) -> list[Any]:
    """The first few cells that are not blank."""
    return list(islice(filterfalse(is_missing, cells), 12))


def scale_of(cells: Sequence[Any]) -> str | None:
    """The scale that a column seems to have. Years among dates are dates."""
    from helly.qualification.times.cells import read_cell

    scales = [
        (DATE if each.topic == clues.DATE_ORDER else NUMBER)
        if isinstance(each, clues.DoubtError)
        else getattr(each, "scale", None)
        for each in map(read_cell, sample(cells))
    ]
    return DATE if DATE in scales else max(filter(None, scales), key=scales.count, default=None)


def may_hold_times(cells: Sequence[Any]) -> bool:
    texts = (cell for cell in sample(cells) if isinstance(cell, str))
    return not any(text.strip("0123456789-+:/., TZ") for text in texts) or bool(scale_of(cells))


def qualifiers(name: str) -> set[str]:
    """The words that tell one start from another, such as "planned"."""
    rest = heading(name).rest - {"unit", "units", "offset", "am", "pm", "ampm"}
    return {word for word in rest if word not in UNITS and not year_unit(word)}


@lru_cache(maxsize=1024)
def header_unit(name: str) -> str | None:
    """The one era or unit that ends a column's name, as in "start (Ma)" or "duration_min"."""
    words = heading(name).words
    years = set(filter(None, map(year_unit, words)))
    if years and year_unit(words[-1]):
        years = years - {"BP"} or years  # as in "ka BP"
        return years.pop() if len(years) == 1 else None
    return "BP" if words[-2:] == ("years", "ago") else UNITS.get(words[-1]) if words else None


def _names_intervals(name: str) -> bool:
    return not INTERVAL_NAMES.isdisjoint(heading(name).words)


def duration_column(columns: Columns, is_needed: bool) -> str | None:
    """A "length", or a column that is named for a unit, may be something else beside an end."""
    names = [name for name in columns if heading(name).part == "duration"]
    if not names and is_needed:
        vague = ("length",), ("seconds",), ("minutes",), ("hours",), ("days",)
        names = [name for name in columns if heading(name).words[:1] in vague]
    if len(names) > 1:
        names = [name for name in names if not qualifiers(name)]
    return names[0] if len(names) == 1 else None
