"""A start or an end that is spread over columns: its date, time of day, zone and era."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from helly.facts.time_headers import heading
from helly.qualification.options import Options
from helly.qualification.records import is_missing
from helly.qualification.times.cells import read_cell, tidy
from helly.qualification.times.columns import Columns, Endpoint, qualifiers, sample, scale_of
from helly.qualification.times.dates import month_number
from helly.qualification.times.mixed import counted_day
from helly.qualification.times.moments import Exact, Moment, on_scale, whole
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER, ZONED_CLOCK, year_unit
from helly.qualification.times.zones import suggests_zone

_Found = tuple[list[str], Sequence[Any]] | None  # some columns, and their cells joined


class Composite:
    """The columns that go with a main one: its own, as "start time" with "start", and shared."""

    def __init__(self, columns: Columns, main: str, others: list[str], options: Options) -> None:
        self._columns, self._main = columns, main
        role, rest = heading(main).role, qualifiers(main)
        others = [name for name in others if sample(columns[name])]
        own = [name for name in others if heading(name).role == role and qualifiers(name) == rest]
        # A name such as "on" or "date" does not show which of two ends a column goes with.
        self._own = [main, *(own if role or rest or options.wants_instants else ())]
        shared = [name for name in others if heading(name).role is None and name not in self._own]
        self._all = self._own + shared

    def fill(self, endpoint: Endpoint, used: list[str]) -> None:
        """Complete the main column's endpoint, and add the columns that serve to ``used``."""
        main, dates, clocks = self._main, self._dates(), self._clocks()
        if dates and clocks and dates[0] != clocks[0] and main in dates[0] + clocks[0]:
            is_the_starts = set(dates[0]) <= set(used) and main not in dates[0]
            endpoint.cells = [None] * len(dates[1]) if is_the_starts else dates[1]
            endpoint.clocks = clocks[1]
            used += dates[0] + clocks[0]
        elif found := next((each for each in (dates, clocks) if each and main in each[0]), None):
            endpoint.cells = found[1]
            used += found[0]
        # A shared column of AM and PM may not hold of the end.
        if halves := next(filter(self._has_halves, self._own[1:]), None):
            used.append(halves)
            if endpoint.clocks is None:
                endpoint.cells = list(map(_with_half, endpoint.cells, self._columns[halves]))
            else:
                endpoint.clocks = list(map(_with_half, endpoint.clocks, self._columns[halves]))
        zones = next(filter(self._has_zones, self._all[1:]), None)
        if zones and (endpoint.clocks or scale_of(endpoint.cells) not in (NUMBER, AGE)):
            used.append(zones)
            if {"utc", "gmt"}.isdisjoint(heading(main).words):  # else it is the place's zone
                endpoint.zones = self._columns[zones]
        if eras := next(filter(self._has_eras, self._all[1:]), None):
            used.append(eras)
            endpoint.eras = self._columns[eras]

    def _named(self, part: str | None, names: list[str]) -> str | None:
        return next((name for name in names if heading(name).part == part), None)

    def _texts(self, name: str) -> list[str]:
        return [tidy(str(cell)) for cell in sample(self._columns[name])]

    def _numbers(self, name: str) -> list[Exact]:
        readings = map(read_cell, sample(self._columns[name]))
        return [each.value for each in on_scale(readings, NUMBER)]

    def _numbered(self, *parts: str) -> list[str]:
        """The columns of a year, a month and so on, as far as they follow each other."""
        names: list[str] = []
        for part in parts:
            name = self._named(part, self._all)
            if name is None and part == "year" and self._named("month", self._own):
                name = self._named(None, self._own)
            is_month = name and part == "month" and any(map(month_number, self._texts(name)))
            if name is None or not (is_month or scale_of(self._columns[name]) == NUMBER):
                break
            names.append(name)
        return names

    def _dates(self) -> _Found:
        names = self._numbered("year", "month", "day")
        if len(names) > 1 and scale_of(self._columns[self._main]) != DATE:
            return names, list(map(_joined_date, *(self._columns[name] for name in names)))
        for name in self._all:
            scale, part = scale_of(self._columns[name]), heading(name).part
            if scale == DATE and part in (None, "date", "day", "month"):
                return [name], self._columns[name]
            # Numbers under "start" may also be frames, or places in a text.
            are_days = name == self._main and all(map(counted_day, self._numbers(name)))
            is_counted = scale == NUMBER and (are_days or part in ("date", "day"))
            if is_counted and not self._named("month", self._all):
                return [name], self._columns[name]
        return None

    def _clocks(self) -> _Found:
        for name in self._own:
            is_clock = scale_of(self._columns[name]) in (CLOCK, ZONED_CLOCK)
            if is_clock and heading(name).part in (None, "time", "hour"):
                return [name], self._columns[name]
        if (names := self._numbered("hour", "minute", "second")) and names[0] in self._own:
            return names, list(map(_joined_clock, *(self._columns[name] for name in names)))
        if timed := self._named("time", self._own):
            cells, numbers = self._columns[timed], self._numbers(timed)
            is_dated = self._named("date", self._all) or scale_of(self._columns[self._main]) == DATE
            if is_dated and all(0 <= n <= 2400 for n in numbers) if numbers else scale_of(cells):
                return [timed], cells
        return None

    def _has_halves(self, name: str) -> bool:
        return all(text.replace(".", "").lower() in ("am", "pm") for text in self._texts(name))

    def _has_zones(self, name: str) -> bool:
        """A plain "zone" may be that of a site, or of a fare."""
        named = heading(name)
        if named.part != "zone" and named.words[-1:] != ("offset",):
            return False
        is_clear = not {"time", "timezone", "tz", "tzid", "utc", "gmt"}.isdisjoint(named.words)
        return is_clear or any(map(suggests_zone, self._texts(name)))

    def _has_eras(self, name: str) -> bool:
        """An "era" may be the Mesozoic, and a "unit" that of an army."""
        named, units = heading(name), list(map(year_unit, self._texts(name)))
        if named.part == "era" or named.rest & {"bc", "ad", "bce", "ce"}:
            return any(units)
        return bool(named.rest & {"unit", "units"}) and 2 * units.count(None) < len(units)


def _digits(cell: Any) -> str:
    """A part of a date as text. A frame's column with gaps holds floats."""
    part = read_cell(cell)
    if isinstance(part, Moment) and not part.precision and whole(part.value) is not None:
        return str(whole(part.value))
    return "" if part is None else tidy(str(cell))


def _joined_date(*parts: Any) -> str:
    year, month, day = (*map(_digits, parts), "")[:3]
    month = str(month_number(month) or month)
    if not year or (day and not month):  # which is no date, unless all are blank
        return f"year {year or '?'}, month {month or '?'}" if month or day else ""
    if not year.removeprefix("-").isdecimal():  # it has its era
        digits, era = re.sub(r"\D", "", year), re.sub(r"\d", "", year)
        return f"{digits:0>4}-{month or 1}-{day or 1} {era}"
    return f"{int(year):0{4 + year.startswith('-')}}-{month or 1}-{day or 1}"


def _joined_clock(*parts: Any) -> str:
    hour, *rest = map(_digits, parts)
    return hour and ":".join([hour, *(f"{part:0>2}" for part in rest or [""])])


def _with_half(clock: Any, half: Any) -> Any:
    return clock if is_missing(clock) or is_missing(half) else f"{clock} {half}"
