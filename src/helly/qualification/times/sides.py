"""The start and the end of each row, put together from all the columns that tell of them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, repeat
from typing import Any, TypeGuard

from helly.qualification.records import is_missing
from helly.qualification.times import company, traits
from helly.qualification.times.bulk import exact_cells
from helly.qualification.times.cells import tidy, year_unit
from helly.qualification.times.moments import (
    DAY,
    MINUTE,
    Moment,
    Reading,
    civil,
    midnight,
    total,
    whole,
)
from helly.qualification.times.parts import Side
from helly.qualification.times.reader import MomentReader, survey
from helly.qualification.times.scales import CLOCK, DATE, NUMBER, ZONED, ZONED_CLOCK, ZONED_DATE
from helly.qualification.times.zones import column_zone

# The dates that spreadsheets, databases and pandas give to a time that has none.
_NO_DAYS = {(1899, 12, 30), (1899, 12, 31), (1900, 1, 1), (1904, 1, 1), (1970, 1, 1)}


def read_sides(sides: list[Side], reader: MomentReader) -> list[list[Reading]]:
    """For each side, a reading of each row."""
    size = len(sides[0].cells)
    cells = list(chain.from_iterable(exact_cells(side.cells) for side in sides))
    has_units = any(side.unit or side.eras is not None for side in sides)
    units = [unit for side in sides if has_units for unit in _units(side, reader.ago)]
    readings = reader.read(cells, units)
    for at, unit in enumerate(units):
        if unit == "" and isinstance(readings[at], Moment):
            readings[at] = ValueError("has an era or unit that is none such as BC, AD or Ma")
    days = [readings[at * size : (at + 1) * size] for at in range(len(sides))]
    if len(sides) == 2 and _is_clock(next(filter(None, readings), None)):
        days[1] = list(map(_end_of_day, *days))
    if all(side.clocks is None and side.zones is None for side in sides):
        return days
    cells = [
        cell
        for side in sides
        for cell in (repeat(None, size) if side.clocks is None else exact_cells(side.clocks))
    ]
    clocks = company.beside_dates(reader.parse(cells))
    clocks = company.among_half_days(clocks, survey(clocks)[1])
    zones = [[None] * size if side.zones is None else side.zones for side in sides]
    starts = list(map(_instant, days[0], clocks[:size], zones[0]))
    if len(sides) == 1:
        return [starts]
    ends = list(map(_end, days[1], clocks[size:], zones[1], days[0], starts))
    if all(side.clocks is not None for side in sides):
        for row in range(size):
            if (clocks[row] is None) != (clocks[size + row] is None):  # both are, for a whole day
                side = starts if clocks[row] is None else ends
                if isinstance(day := side[row], Moment) and day.precision >= DAY:
                    side[row] = day.marked(traits.NO_CLOCK)
    return [starts, ends]


def _is_clock(reading: Reading) -> TypeGuard[Moment]:
    return isinstance(reading, Moment) and reading.scale == CLOCK


def _end_of_day(start: Reading, end: Reading) -> Reading:
    if (
        _is_clock(end)
        and not end.value
        and end.precision
        and _is_clock(start)
        and 0 < start.value < DAY
    ):
        return end._replace(value=DAY).marked(traits.END_OF_DAY)
    return end


def _units(side: Side, ago: bool) -> Sequence[str | None]:
    """The era or unit of age of each cell. It is "" where a cell of the eras is none."""
    unit = year_unit(side.unit) if side.unit else None
    if side.eras is None:
        # Years BC that are said to count back already run the right way.
        return [None if ago and unit in (traits.BC, traits.AD) else unit] * len(side.cells)
    known = {text: year_unit(tidy(text)) or "" for text in set(map(str, side.eras))}
    return [unit if is_missing(cell) else known[str(cell)] for cell in side.eras]


def _end(day: Reading, clock: Reading, zone: Any, first_day: Reading, start: Reading) -> Reading:
    """An end that has a time of day and no date is on the start's day, or else on the next."""
    if day is not None or clock is None or not isinstance(first_day, Moment):
        return _instant(day, clock, zone)
    end = _instant(first_day, clock, zone)
    if not isinstance(start, Moment) or not isinstance(end, Moment) or end.value >= start.value:
        return end
    assert isinstance(clock, Moment)
    later = clock._replace(value=total(clock.value, DAY)).marked(traits.NEXT_DAY)
    return _instant(first_day, later, zone)


def _instant(day: Reading, clock: Reading, zone: Any) -> Reading:
    if not isinstance(day, Moment):
        return day
    if isinstance(clock, ValueError):
        return clock
    try:
        moment = day if clock is None else _on_day(day, clock)
        if zone is None or is_missing(zone) or moment.scale not in ZONED:
            return moment
        offset = column_zone(tidy(str(zone))).offset_at(moment.value, moment.scale)
    except ValueError as error:
        return error
    return moment._replace(value=total(moment.value, -offset), scale=ZONED[moment.scale])


def _on_day(day: Moment, clock: Moment) -> Moment:
    shown = day.traits + clock.traits
    if day.scale == NUMBER:
        if counted := company.counted_day(day.value):
            return _on_day(counted, clock)
        if (
            (count := whole(day.value)) is None
            or not 0 <= count < 1000
            or clock.scale in ZONED.values()
        ):
            raise ValueError("has a time of day but no date")
        return Moment(total(count * DAY, clock.value), clock.scale, clock.precision, shown)
    if clock.scale == ZONED_DATE:
        return clock
    if day.scale != DATE:
        raise ValueError("has a time of day but no date")
    since = day.value % DAY
    if clock.scale == DATE:
        *date, time = civil(clock.value)
        if tuple(date) not in _NO_DAYS and midnight(*date) != day.value - since:  # type: ignore
            raise ValueError("has two different dates")
        clock = clock._replace(value=time, scale=CLOCK)
    if since:  # the column of times repeats what the date has, perhaps more roughly
        if abs(Fraction(since) - Fraction(clock.value)) >= max(clock.precision, MINUTE):
            raise ValueError("has two different times of day")
        if since >= clock.value:
            return day
    scale = ZONED_DATE if clock.scale == ZONED_CLOCK else DATE
    return Moment(total(total(day.value, -since), clock.value), scale, clock.precision, shown)
