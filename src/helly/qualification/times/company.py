"""What a cell means in the company of the others: a number among dates, or among years BC."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from helly.facts.stored import Stored
from helly.qualification.times import traits
from helly.qualification.times.cells import in_unit
from helly.qualification.times.dates import parse_date
from helly.qualification.times.moments import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    Exact,
    Moment,
    Reading,
    midnight,
    months,
    on_scale,
    simplest,
    total,
    whole,
)
from helly.qualification.times.scales import CLOCK, DATE, NUMBER

_SERIALS = range(10_000, 80_000)  # from 1927 to 2119; smaller numbers are years
_DAY_ZERO = midnight(1899, 12, 30)
_COMPACT = r"((?:[12]\d{3}|9999)\d{4})(\d{4}|\d{6})?"
_YEAR_LAST = r"(?:[0-3]?\d[01]\d|[01]?\d[0-3]\d)(?:19|20)\d\d"


def changed(
    readings: list[Reading], scale: str, change: Callable[[Moment], Reading]
) -> list[Reading]:
    """The readings, with those on one scale changed."""
    return [
        change(each) if isinstance(each, Moment) and each.scale == scale else each
        for each in readings
    ]


def compact_date(value: Exact) -> Moment | None:
    """The date that a number such as 202403, 20240331 or 202403310930 spells."""
    digits = str(whole(value))
    if re.fullmatch(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])", digits):
        return months(int(digits[:4]), int(digits[4:]), 1)
    if parts := re.fullmatch(_COMPACT, digits):
        with suppress(ValueError):
            return parse_date(f"{parts[1]}T{parts[2]}" if parts[2] else parts[1], None)
    return None


def may_spell_a_date(value: Exact) -> bool:
    return value > 10**6 and bool(
        compact_date(value) or re.fullmatch(_YEAR_LAST, str(whole(value)))
    )


def among_numbers(readings: list[Reading]) -> list[Reading]:
    """Numbers that all spell dates or years are dates, or else 20240331 would follow 2025."""
    values = [each.value for each in on_scale(readings, NUMBER)]
    if not values or not may_spell_a_date(max(values)):
        return readings
    long = {value for value in values if whole(value) not in range(1000, 3000)}
    if all(map(compact_date, long)):
        guess = (traits.COMPACT,) if len(long) < len(set(values)) else ()
        return changed(
            readings,
            NUMBER,
            lambda each: (
                day.marked(*guess)
                if (day := compact_date(each.value))
                else months(int(each.value), 1, 12, each.traits)
            ),
        )
    if all(re.fullmatch(_YEAR_LAST, str(whole(value))) for value in values):
        return changed(readings, NUMBER, lambda each: each.marked(traits.YEAR_LAST))
    return readings


def among_dates(
    readings: list[Reading], cells: Sequence[Any], shown: Collection[str]
) -> list[Reading]:
    """Years, compact dates and a spreadsheet's day counts as dates. Other numbers stay."""
    is_ancient = min(each.value for each in on_scale(readings, DATE)) < midnight(1000)

    def as_date(number: Moment) -> Moment:
        year = whole(number.value)
        is_marked = {traits.BC, traits.AD, traits.ISO_YEAR}.intersection(number.traits)
        if not is_marked and (day := counted_day(number.value)):
            return day
        if year is None or not (is_marked or 100 <= year < 10_000 or (is_ancient and year < 100)):
            return number
        if year < 0 and not is_marked and traits.ISO_YEAR not in shown:
            return months(year + 1, 1, 12, (*number.traits, traits.PLAIN_BC))
        return months(year, 1, 12, number.traits)

    readings = changed(readings, NUMBER, as_date)
    for at, (cell, each) in enumerate(zip(cells, readings, strict=True)):
        if isinstance(each, Moment) and isinstance(cell, str) and len(cell) == 7:
            parts = re.fullmatch(r"\d\d(\d\d)[-/–](\d\d)", cell)
            if parts and int(parts[2]) == int(parts[1]) + 1:
                readings[at] = each.marked(traits.SHORT_RANGE)
    return readings


def among_text_dates(readings: list[Reading], cells: Sequence[Any]) -> list[Reading]:
    """A spreadsheet of another locale takes 01/02 for a date, wrongly, and leaves 13/02 as text."""
    stored = {
        at: cell.value
        for at, cell in enumerate(cells)
        if isinstance(cell, Stored) and isinstance(cell.value, date)
    }
    if not stored or any(day.day > 12 for day in stored.values()):
        return readings
    if any(type(cell) is str and re.match(r"(?:(?:0?\d|1[0-2])[-/.]){2}", cell) for cell in cells):
        return readings
    for at, day in stored.items():
        if day.day != day.month and isinstance(each := readings[at], Moment):
            readings[at] = each.marked(traits.SWAPPED)
    return readings


def counted_day(value: Exact) -> Moment | None:
    """The date of a number that is too large for a year."""
    if _SERIALS.start <= value < _SERIALS.stop:
        return Moment(_DAY_ZERO + _days(value), DATE, DAY, (traits.SERIAL,))
    if len(digits := str(whole(value))) == 7 and re.match(r"(?:19|20)", digits):
        with suppress(ValueError):
            return parse_date(digits, None)
    return compact_date(value)


def _days(count: Exact) -> int | Fraction:
    """A spreadsheet cannot write a third of a day, so its last digit may stand for a second."""
    exact = Fraction(count) * DAY
    if isinstance(count, Decimal):
        last_digit = Fraction(10) ** max(int(count.as_tuple().exponent), -10) * DAY
        second = round(exact / SECOND) * SECOND
        if abs(exact - second) <= last_digit < SECOND:
            return second
    return simplest(exact)


def beside_dates(readings: list[Reading]) -> list[Reading]:
    """The numbers of a column of times of day: 930, 9, or a spreadsheet's 0.375."""
    are_hours = all(each.value <= 24 for each in on_scale(readings, NUMBER))
    are_shares = all(each.value <= 1 for each in on_scale(readings, NUMBER))

    def as_clock(number: Moment) -> Reading:
        count = whole(number.value)
        if not 0 <= number.value <= 2400 or (not are_hours and (count is None or count % 100 > 59)):
            return ValueError("is not a time of day such as 09:30")
        if count is not None and not are_hours:
            return Moment(count // 100 * HOUR + count % 100 * MINUTE, CLOCK, MINUTE)
        if are_shares:
            return Moment(_days(number.value), CLOCK, 0, (traits.DAY_SHARE,))
        if count is None:
            return ValueError("could be hours and minutes or a decimal; write it as 09:30")
        return Moment(count * HOUR, CLOCK, HOUR, (traits.BARE_HOUR,))

    return changed(readings, NUMBER, as_clock)


def among_half_days(readings: list[Reading], shown: Collection[str]) -> list[Reading]:
    """Beside 9:00 AM, the time 1:30 may have lost its PM."""

    def noted(clock: Moment) -> Moment:
        is_bare = traits.TWO_FIELDS in clock.traits or traits.THREE_FIELDS in clock.traits
        return (
            clock.marked(traits.NO_HALF) if is_bare and HOUR <= clock.value < 12 * HOUR else clock
        )

    return changed(readings, CLOCK, noted) if traits.HALF_DAY in shown else readings


def among_clocks(
    readings: list[Reading], cells: Sequence[Any], shown: Collection[str]
) -> list[Reading]:
    """A plain 0, a sheet's shares of a day and times past 24:00, and 59:30 beside 1:02:03."""

    def as_clock(number: Moment) -> Moment:
        if not 0 <= number.value < 1:
            return number
        return Moment(_days(number.value), CLOCK, 0, (traits.DAY_SHARE,) if number.value else ())

    readings = changed(readings, NUMBER, as_clock)
    for at, (cell, each) in enumerate(zip(cells, readings, strict=True)):
        if not isinstance(cell, Stored) or not isinstance(each, Moment) or each.scale != DATE:
            continue
        if midnight(1900) <= each.value < midnight(1900, 2):  # a sheet's first days
            readings[at] = Moment(total(each.value, -midnight(1899, 12, 31)), CLOCK)
    if traits.TWO_FIELDS not in shown or traits.THREE_FIELDS not in shown:
        return among_half_days(readings, shown)
    short = [each for each in on_scale(readings, CLOCK) if traits.TWO_FIELDS in each.traits]
    longest = max(
        each.value for each in on_scale(readings, CLOCK) if traits.THREE_FIELDS in each.traits
    )
    latest = max(each.value for each in short)
    has_fraction = any(0 < each.precision < MINUTE for each in short)
    if not (longest < latest and (latest > DAY or longest < 4 * HOUR)) and not has_fraction:
        return among_half_days(readings, shown)

    def as_minutes(clock: Moment) -> Moment:
        if traits.TWO_FIELDS not in clock.traits:
            return clock
        value, precision = (
            simplest(Fraction(each) / 60) for each in (clock.value, clock.precision)
        )
        return Moment(value, CLOCK, precision, (*clock.traits, traits.MINUTES))

    return changed(readings, CLOCK, as_minutes)


def among_ages(readings: list[Reading], units: Collection[str]) -> list[Reading]:
    """Plain numbers in the one unit that the ages have. Zero is the present in any."""

    def as_age(number: Moment) -> Moment:
        if number.precision or number.value < 0 or (number.value and len(units) > 1):
            return number
        guess = (traits.BARE_AGE,) if number.value else ()
        return in_unit(number.value, min(units), number.traits + guess)

    return changed(readings, NUMBER, as_age)


def among_years_bc(readings: list[Reading], shown: Collection[str]) -> list[Reading]:
    """Numbers as historians count years, so that 44 BC is -44. Dates need only the note."""

    def counted(year: Moment) -> Moment:
        if traits.BC in year.traits:
            return Moment(total(year.value, -1), NUMBER, 1, year.traits)
        if year.value > 0 or year.precision:
            return year
        if traits.ISO_YEAR in shown:
            return year._replace(value=total(year.value, -1)).marked(traits.ISO_BC)
        return year.marked(traits.PLAIN_BC if year.value else traits.YEAR_ZERO)

    def noted(day: Moment) -> Moment:
        return day.marked(traits.ISO_BC) if traits.ISO_YEAR in day.traits else day

    readings = changed(readings, NUMBER, counted)
    return changed(readings, DATE, noted) if traits.ISO_YEAR in shown else readings
