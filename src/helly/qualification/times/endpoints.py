"""The start and the end of each row, put together from all the columns that tell of them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, TypeGuard

from helly.qualification.records import is_missing
from helly.qualification.times import clues, mixed, moments, scales
from helly.qualification.times.cells import exact_cells, tidy
from helly.qualification.times.clues import Context, Guess
from helly.qualification.times.columns import Endpoint, sample
from helly.qualification.times.durations import other_end, parse_duration
from helly.qualification.times.layout import Layout
from helly.qualification.times.moments import DAY, Moment, Reading, total
from helly.qualification.times.reader import read_cells, read_times, survey
from helly.qualification.times.scales import CLOCK, DATE, NUMBER, ZONED, ZONED_DATE, year_unit
from helly.qualification.times.zones import column_zone

# The dates that spreadsheets, databases and pandas give to a time that has none.
_NO_DAYS = {(1899, 12, 30), (1899, 12, 31), (1900, 1, 1), (1904, 1, 1), (1970, 1, 1)}


def read_endpoints(layout: Layout, context: Context) -> list[list[Reading]]:
    """A reading of each row's start and, of intervals, one of its end."""
    endpoints, size = layout.endpoints, len(layout.endpoints[0].cells)
    cells = list(chain.from_iterable(exact_cells(each.cells) for each in endpoints))
    is_plain = all(each.is_plain for each in endpoints)
    units = [] if is_plain else [unit for each in endpoints for unit in _units(each, context.ago)]
    readings = read_times(cells, context, units, len(endpoints) == 2)
    for at in [at for at, unit in enumerate(units) if unit == "" and readings[at]]:
        readings[at] = ValueError("has an era or unit that is none such as BC, AD or Ma")
    found = [readings[at * size : (at + 1) * size] for at in range(len(endpoints))]
    if len(found) == 2 and _is_clock(next(filter(None, readings), None)):
        found[1] = list(map(_end_of_day, *found))
    if any(each.clocks for each in endpoints):
        found = _with_clocks(found, layout, context)
    elif zones := _zones(found, layout, context):
        found = [list(map(_in_zone, *each)) for each in zip(found, zones, strict=True)]
    if layout.durations:
        _complete(found, layout.durations, endpoints[0].unit, context)
    return found


def _is_clock(reading: Reading) -> TypeGuard[Moment]:
    return isinstance(reading, Moment) and reading.scale == CLOCK


def _end_of_day(start: Reading, end: Reading) -> Reading:
    is_midnight = _is_clock(end) and not end.value and end.precision
    if is_midnight and _is_clock(end) and _is_clock(start) and 0 < start.value < DAY:
        guess = Guess("as the midnight that ends the day; write 24:00")
        return end._replace(value=DAY).marked(guess)
    return end


def _units(endpoint: Endpoint, ago: bool) -> Sequence[str | None]:
    """The era or unit of age of each cell. It is "" where a cell of the eras is none."""
    unit = year_unit(endpoint.unit or "")
    if endpoint.eras is not None:
        known = {text: year_unit(tidy(text)) or "" for text in set(map(str, endpoint.eras))}
        return [unit if is_missing(cell) else known[str(cell)] for cell in endpoint.eras]
    # Years BC that count back, or that have signs, already run the right way.
    if unit in (clues.BC, clues.AD) and (
        ago or any(tidy(str(cell)).startswith("-") for cell in endpoint.cells)
    ):
        unit = None
    return [unit] * len(endpoint.cells)


def _zones(days: list[list[Reading]], layout: Layout, context: Context) -> list[Any]:
    """The zone of each cell. There are none where they cannot change a relation."""
    zones = [each.zones or [None] * len(each.cells) for each in layout.endpoints]
    if not any(map(sample, zones)):
        return []
    found = [each for each in chain(*days) if isinstance(each, Moment)]
    if context.together.joined or not all(each.scale in ZONED for each in found):
        return zones
    names = {str(zone) for zone in chain(*zones) if not is_missing(zone)}
    has_one = len(names) == 1 and all(each.zones for each in layout.endpoints)
    is_added_to = layout.durations and None in chain(*days)  # perhaps as the clocks change
    are_days = all(not int(each.value) % DAY and not 0 < each.precision < DAY for each in found)
    return [] if (has_one and not is_added_to) or are_days else zones


def _with_clocks(
    days: list[list[Reading]], layout: Layout, context: Context
) -> list[list[Reading]]:
    size = len(days[0])
    cells = chain(*(exact_cells(each.clocks or [None] * size) for each in layout.endpoints))
    clocks = read_cells(list(cells), context)
    clocks = mixed.beside_dates(clocks, survey(clocks, context)[1])
    found = [list(map(_on_day, days[0], clocks))]
    # An end that has a time of day and no date is on the start's day, or else on the next.
    undated = [row for row in range(size * (len(days) - 1)) if clocks[size + row]]
    undated = [row for row in undated if days[1][row] is None]
    for row in undated:
        days[1][row] = days[0][row]
    found += [list(map(_on_day, each, clocks[size:])) for each in days[1:]]
    if zones := _zones(found, layout, context):
        found = [list(map(_in_zone, *each)) for each in zip(found, zones, strict=True)]
    for row in undated:
        start, end, clock = found[0][row], found[1][row], clocks[size + row]
        if isinstance(start, Moment) and isinstance(end, Moment) and end.value < start.value:
            assert isinstance(clock, Moment)
            guess = Guess("as a time on the next day, since it is before the start")
            later = _on_day(
                days[0][row], clock._replace(value=total(clock.value, DAY)).marked(guess)
            )
            found[1][row] = _in_zone(later, zones[1][row]) if zones else later
    for row in range(size if len(days) == 2 and all(e.clocks for e in layout.endpoints) else 0):
        if (clocks[row] is None) != (clocks[size + row] is None):  # both are, for a whole day
            blank = found[clocks[row] is not None]
            if isinstance(day := blank[row], Moment) and day.precision >= DAY:
                guess = Guess("as the first instant of that day, since its time is blank")
                blank[row] = day.marked(guess)
    return found


def _on_day(day: Reading, clock: Reading) -> Reading:
    if not isinstance(day, Moment) or clock is None:
        return day
    if isinstance(clock, ValueError) or clock.scale == ZONED_DATE:
        return clock
    if day.scale == NUMBER:
        count = moments.whole(day.value)
        if count is not None and 0 <= count < 1000 and clock.scale == CLOCK:  # day 1, day 2...
            return clock._replace(value=total(count * DAY, clock.value))
        day = mixed.counted_day(day.value) or day
    if day.scale != DATE:
        return ValueError("has a time of day but no date")
    since = int(day.value) % DAY
    if clock.scale == DATE:
        year, month, number, time = moments.civil(clock.value)
        if (year, month, number) not in _NO_DAYS and clock.value // DAY != day.value // DAY:
            return ValueError("has two different dates")
        clock = clock._replace(value=time, scale=CLOCK)
    if since:  # the column of times repeats what the date has, perhaps more roughly
        if abs(since - Fraction(clock.value)) >= max(clock.precision, moments.MINUTE):
            return ValueError("has two different times of day")
        if since >= clock.value:
            return day
    value = total(int(day.value) - since, clock.value)
    scale = ZONED_DATE if clock.scale == scales.ZONED_CLOCK else DATE
    return Moment(value, scale, clock.precision, day.clues + clock.clues)


def _in_zone(local: Reading, zone: Any) -> Reading:
    if not isinstance(local, Moment) or local.scale not in ZONED or is_missing(zone):
        return local
    try:
        offset = column_zone(tidy(str(zone))).offset_at(local.value, local.scale)
    except ValueError as error:
        return error
    return local._replace(value=total(local.value, -offset), scale=ZONED[local.scale])


def _complete(
    found: list[list[Reading]], durations: Endpoint, unit: str | None, context: Context
) -> None:
    """Fill in the ends that are lacking. Beside both ends, a duration may be working time."""
    rows = [row for row, pair in enumerate(zip(*found, strict=True)) if pair.count(None) == 1]
    cells = exact_cells(durations.cells) if rows else ()
    readings = read_cells(cells, context)
    for row in rows:
        at = found[1][row] is None
        known, cell = found[not at][row], cells[row]
        if isinstance(known, Moment) and readings[row] is not None:
            given = parse_duration(tidy(cell)) if isinstance(cell, str) else None
            try:
                units = durations.unit or unit, unit
                found[at][row] = other_end(known, 1 if at else -1, given or readings[row], *units)
            except ValueError as error:
                found[at][row] = ValueError(f"has the duration {str(cell)[:40]!r}, which {error}")
