"""The columns that complete a start or an end: its time of day, month, zone or era."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from helly.facts.time_headers import Heading, heading
from helly.qualification.records import is_missing
from helly.qualification.times import traits
from helly.qualification.times.cells import tidy, year_unit
from helly.qualification.times.company import counted_day
from helly.qualification.times.dates import month_number
from helly.qualification.times.lengths import UNITS
from helly.qualification.times.moments import Moment, whole
from helly.qualification.times.reader import attempt
from helly.qualification.times.samples import kind, sample, sample_moments
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER, ZONED_CLOCK
from helly.qualification.times.zones import is_zone, suggests_zone

Columns = Mapping[str, Sequence[Any]]

_NUMBERED = ("year", "month", "day", "hour", "minute", "second")


@dataclass
class Side:
    """All that the table says of its rows' starts, or of their ends."""

    column: str  # the one that messages name
    cells: Sequence[Any]
    clocks: Sequence[Any] | None = None  # the times of day on the dates in ``cells``
    zones: Sequence[Any] | None = None
    eras: Sequence[Any] | None = None
    unit: str | None = None  # that the header gives


class Parts:
    """The columns that go with a main one: its own, as "start time" with "start", or all rows'."""

    def __init__(
        self, columns: Columns, main: str, mains: Sequence[str | None], used: list[str]
    ) -> None:
        self._columns, self._main, self._used = columns, main, used
        role, rest = heading(main).role, qualifiers(main)
        others = [name for name in columns if name not in mains and qualifiers(name) <= rest]
        own = [n for n in others if heading(n).role == role and qualifiers(n) == rest]
        # A name such as "on" or "date" does not show which of two ends a column goes with.
        self._own = [main, *(own if role or rest or len(mains) == 1 else ())]
        shared = [name for name in others if heading(name).role is None and name not in self._own]
        self._all = self._own + shared

    def side(self, is_joined: bool) -> Side:
        side = Side(self._main, self._columns[self._main], unit=header_unit(self._main))
        dates, clocks = self._dates(), self._clocks()
        if dates and clocks and dates[0] != clocks[0] and self._main in dates[0] + clocks[0]:
            is_the_starts = set(dates[0]) <= set(self._used) and self._main not in dates[0]
            side.cells = [None] * len(dates[1]) if is_the_starts else dates[1]
            side.clocks = clocks[1]
            self._used += dates[0] + clocks[0]
        elif dates and self._main in dates[0]:
            side.cells = dates[1]
            self._used += dates[0]
        elif clocks and self._main in clocks[0] and len(clocks[0]) > 1:
            side.cells = clocks[1]
            self._used += clocks[0]
        if halves := next(filter(self._has_halves, self._all), None):
            self._used.append(halves)
            if side.clocks is None:
                side.cells = list(map(_with_half, side.cells, self._columns[halves]))
            else:
                side.clocks = list(map(_with_half, side.clocks, self._columns[halves]))
        side.zones, side.eras = self._zones(side, is_joined), self._eras()
        return side

    def _has_halves(self, name: str) -> bool:
        """Whether a column says AM or PM of one side. One for both may not hold of the end."""
        cells = sample(self._columns[name]) if name in self._own[1:] else []
        words = {str(cell).replace(".", "").lower() for cell in cells}
        return bool(words) and words <= {"am", "pm"}

    def _named(self, part: str | None, names: list[str]) -> str | None:
        held = (name for name in names if sample(self._columns[name]))
        return next((name for name in held if heading(name).part == part), None)

    def _numbered(self, parts: Sequence[str]) -> list[str]:
        """The columns of a year, a month and so on, as far as they follow each other."""
        names: list[str] = []
        for part in parts:
            name = self._named(part, self._all)
            if name is None and part == "year" and self._named("month", self._own):
                name = self._named(None, self._own)
            cells = self._columns[name] if name else ()
            is_month = part == "month" and any(month_number(str(cell)) for cell in sample(cells))
            if name is None or not (is_month or kind(cells) == NUMBER):
                break
            names.append(name)
        return names

    def _dates(self) -> tuple[list[str], Sequence[Any]] | None:
        if len(self._all) == 1:
            return None
        names = self._numbered(_NUMBERED[:3])
        is_whole = kind(self._columns[self._main]) == DATE
        if len(names) > 1 and not is_whole:
            return names, list(map(_joined_date, *(self._columns[name] for name in names)))
        for name in self._all:
            scale, part = kind(self._columns[name]), heading(name).part
            is_counted = part in ("date", "day") or (
                name == self._main and _are_days(self._columns[name])
            )
            if scale == DATE and part in (None, "date", "day", "month"):
                return [name], self._columns[name]
            if scale == NUMBER and is_counted and not self._named("month", self._all):
                return [name], self._columns[name]
        return None

    def _clocks(self) -> tuple[list[str], Sequence[Any]] | None:
        if len(self._all) == 1:
            return None
        for name in self._own:
            cells = self._columns[name]
            if kind(cells) in (CLOCK, ZONED_CLOCK) and heading(name).part in (None, "time", "hour"):
                return [name], cells
        if (names := self._numbered(_NUMBERED[3:])) and names[0] in self._own:
            return names, list(map(_joined_clock, *(self._columns[name] for name in names)))
        if name := self._named("time", self._own):
            cells = self._columns[name]
            numbers = [each.value for each in sample_moments(cells) if each.scale == NUMBER]
            is_dated = self._named("date", self._all) or kind(self._columns[self._main]) == DATE
            are_clocks = is_dated and all(0 <= value <= 2400 for value in numbers)
            if are_clocks if numbers else kind(cells):
                return [name], cells
        return None

    def _zones(self, side: Side, is_joined: bool) -> Sequence[Any] | None:
        offsets = (name for name in self._all[1:] if heading(name).words[-1:] == ("offset",))
        name = self._named("zone", self._all[1:]) or next(offsets, None)
        if name is None or (side.clocks is None and kind(side.cells) in (NUMBER, AGE)):
            return None
        cells = self._columns[name]
        texts = [tidy(str(cell)) for cell in sample(cells)]
        is_vague = {"time", "timezone", "tz", "tzid", "utc", "gmt"}.isdisjoint(heading(name).words)
        if is_vague and not any(map(suggests_zone, texts)):
            return None  # a zone of a site, or of a fare
        self._used.append(name)
        # Times that are all in one zone compare among themselves, whichever it is.
        is_alone = not is_joined and heading(name).role is None and not any(map(is_zone, texts))
        return None if is_alone and len(set(map(str, cells))) == 1 else cells

    def _eras(self) -> Sequence[Any] | None:
        for name in self._all[1:]:
            cells = sample(self._columns[name]) if _is_named_for_eras(heading(name)) else ()
            if any(year_unit(tidy(str(cell))) for cell in cells):
                self._used.append(name)
                return self._columns[name]
        return None


def _are_days(cells: Sequence[Any]) -> bool:
    """Whether numbers are dates, as 20240331 is, rather than frames or places in a text."""
    return all(counted_day(each.value) for each in sample_moments(cells))


def _is_named_for_eras(name: Heading) -> bool:
    words = {"unit", "units", "bc", "ad", "bce", "ce"}
    return name.part == "era" or (bool(name.rest) and name.rest <= words)


@lru_cache(maxsize=1024)
def qualifiers(name: str) -> frozenset[str]:
    """The words that tell one start from another, such as "planned"."""
    rest = heading(name).rest - {"unit", "units", "offset", "am", "pm", "ampm"}
    return frozenset(word for word in rest if word not in UNITS and not year_unit(word))


@lru_cache(maxsize=1024)
def header_unit(name: str) -> str | None:
    """The one era or unit that ends a column's name, as in "start (Ma)" or "duration_min"."""
    words = heading(re.sub(r"\b(\w)\.(?=\w\b|\W|$)", r"\1", name)).words
    years = [unit for word in words if (unit := year_unit(word))]
    if years and year_unit(words[-1]):
        years = [unit for unit in years if unit != "BP"] or years  # as in "ka BP"
        return years[0] if len(set(years)) == 1 else None
    if words[-2:] == ("years", "ago"):
        return "BP"
    return words[-1] if words and words[-1] in UNITS else None


def _digits(cell: Any) -> str:
    """A part of a date as text. A frame's column with gaps holds floats."""
    part = attempt(cell, traits.Style())
    if isinstance(part, Moment) and not part.precision and whole(part.value) is not None:
        return str(whole(part.value))
    return "" if part is None else tidy(str(cell))


def _joined_date(*parts: Any) -> str:
    year, month, day = (*map(_digits, parts), "")[:3]
    month = str(month_number(month) or month)
    if not year or (day and not month):
        return " ".join(
            filter(None, (f"day {day}" * bool(day), f"month {month}" * bool(month), year))
        )
    if not year.removeprefix("-").isdecimal():  # it has its era
        digits, era = re.sub(r"\D", "", year), re.sub(r"\d", "", year)
        return f"{digits:0>4}-{month or 1}-{day or 1} {era}"
    return f"{int(year):0{4 + year.startswith('-')}}-{month or 1}-{day or 1}"


def _with_half(clock: Any, half: Any) -> Any:
    return clock if is_missing(clock) or is_missing(half) else f"{clock} {half}"


def _joined_clock(*parts: Any) -> str:
    hour, *rest = map(_digits, parts)
    return hour and ":".join([hour, *(f"{part:0>2}" for part in rest or [""])])
