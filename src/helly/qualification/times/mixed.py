"""Cells that take their meaning from the others: a number among dates, or among years BC."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence, Set
from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from helly.facts.stored import Stored
from helly.qualification.times import clues, moments
from helly.qualification.times.bulk import YEAR_FIRST, YEAR_LAST, may_spell_a_date
from helly.qualification.times.cells import in_unit
from helly.qualification.times.clues import Context, Guess
from helly.qualification.times.dates import parse_date
from helly.qualification.times.durations import AS_MINUTES
from helly.qualification.times.moments import DAY, HOUR, MINUTE, Moment, Reading, on_scale, whole
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER
from helly.runtime.wording import term

_AS_SHARE = Guess("with its time as a share of a day; write it as 09:30")
_AS_BC = Guess("as a year BC, with no year 0")
_AS_ISO = Guess("as an ISO year, in which 0000 is 1 BC and -0043 is 44 BC")

Readings = list[Reading]


def counted_day(value: moments.Exact) -> Moment | None:
    """The date of a number too large for a year: 45382, 202403, 20240331 or 202403310930."""
    if 10_000 <= value < 80_000:  # from 1927 to 2119
        guess = Guess("as a spreadsheet's count of days from 30 December 1899")
        return Moment(moments.midnight(1899, 12, 30) + _days(value), DATE, DAY, (guess,))
    digits = str(whole(value))
    with suppress(ValueError):
        if parts := re.fullmatch(YEAR_FIRST, digits):
            return parse_date(f"{parts[1]}T{parts[2]}" if parts[2] else parts[1])
        if re.fullmatch(r"(?:19|20)\d{4,5}", digits):
            return parse_date(f"{digits[:4]}-{digits[4:]}")
    return None


def among_numbers(readings: Readings) -> Readings:
    """Numbers that all spell dates or years are dates, or else 20240331 would follow 2025."""
    values = {each.value for each in on_scale(readings, NUMBER)}
    if not values or not may_spell_a_date(max(values)):
        return readings
    days = {value: counted_day(value) for value in values if whole(value) not in range(1000, 2200)}
    if all(days.values()) and all(len(str(whole(value))) not in (4, 5, 7) for value in days):
        guess = [Guess("as a date, year first, since it stands among years")] * (values > {*days})

        def as_date(number: Moment) -> Moment:
            day = days.get(number.value)
            return day.marked(*guess) if day else moments.months(int(number.value), 1, 12)

        return _changed(readings, NUMBER, as_date)
    if all(re.fullmatch(YEAR_LAST, str(whole(value))) for value in values):
        doubt = Guess("as a number, though it looks like a date; write YYYY-MM-DD")
        return _changed(readings, NUMBER, lambda each: each.marked(doubt))
    return readings


def among_dates(readings: Readings, cells: Sequence[Any], shown: Set[str]) -> Readings:
    """Years, compact dates and a spreadsheet's day counts as dates. Other numbers stay."""
    is_ancient = min(each.value for each in on_scale(readings, DATE)) < moments.midnight(1000)

    def as_date(number: Moment) -> Moment:
        year = whole(number.value)
        is_marked = {clues.BC, clues.AD, clues.ISO_YEAR}.intersection(number.clues)
        if not is_marked and (day := counted_day(number.value)):
            return day
        if year is None or not (is_marked or 100 <= year < 10_000 or (is_ancient and year < 100)):
            return number
        if year < 0 and not is_marked and clues.ISO_YEAR not in shown:
            return moments.months(year + 1, 1, 12, (*number.clues, _AS_BC))
        return moments.months(year, 1, 12, number.clues)

    readings = _changed(readings, NUMBER, as_date)
    for at, (cell, each) in enumerate(zip(cells, readings, strict=True)):
        if isinstance(each, Moment) and isinstance(cell, str) and len(cell) == 7:
            parts = re.fullmatch(r"\d\d(\d\d)[-/–](\d\d)", cell)
            if parts and int(parts[2]) == int(parts[1]) + 1:
                readings[at] = each.marked(Guess("as a year and a month, not as a range of years"))
    return readings


def among_text_dates(readings: Readings, cells: Sequence[Any]) -> Readings:
    """A spreadsheet of another locale takes 01/02 for a date, wrongly, and leaves 13/02 as text."""
    stored = {at: cell.value for at, cell in enumerate(cells) if isinstance(cell, Stored)}
    days = {at: value for at, value in stored.items() if isinstance(value, date)}
    if not days or any(day.day > 12 for day in days.values()):
        return readings
    if any(type(cell) is str and re.match(r"(?:(?:0?\d|1[0-2])[-/.]){2}", cell) for cell in cells):
        return readings
    doubt = "as stored, but the dates that stayed text suggest that its day and month were swapped"
    for at, day in days.items():
        if day.day != day.month and isinstance(each := readings[at], Moment):
            readings[at] = each.marked(Guess(doubt))
    return readings


def beside_dates(readings: Readings, shown: Set[str]) -> Readings:
    """A column of times of day, in which numbers may be 930, 9, or a spreadsheet's 0.375."""
    largest = max((each.value for each in on_scale(readings, NUMBER)), default=0)

    def as_clock(number: Moment) -> Reading:
        count = whole(number.value)
        if not 0 <= number.value <= 2400 or (largest > 24 and (count is None or count % 100 > 59)):
            return ValueError("is not a time of day such as 09:30")
        if largest <= 1:
            return Moment(_days(number.value), CLOCK, 0, (_AS_SHARE,))
        if count is None:
            return ValueError("could be hours and minutes or a decimal; write it as 09:30")
        if largest > 24:
            return Moment(count // 100 * HOUR + count % 100 * MINUTE, CLOCK, MINUTE)
        guess = Guess("with its time as whole hours; write it as 09:00")
        return Moment(count * HOUR, CLOCK, HOUR, (guess,))

    return _among_half_days(_changed(readings, NUMBER, as_clock), shown)


def among_clocks(
    readings: Readings, cells: Sequence[Any], shown: Set[str], context: Context
) -> Readings:
    """A plain 0, a sheet's shares of a day and times past 24:00, and 59:30 beside 1:02:03."""

    def as_clock(number: Moment) -> Moment:
        if not 0 <= number.value < 1:
            return number
        return Moment(_days(number.value), CLOCK, 0, (_AS_SHARE,) if number.value else ())

    def as_minutes(clock: Moment) -> Moment:
        if clues.TWO_FIELDS not in clock.clues:
            return clock
        value, step = (moments.simplest(Fraction(n) / 60) for n in (clock.value, clock.precision))
        return Moment(value, CLOCK, step, (*clock.clues, AS_MINUTES))

    readings = _changed(readings, NUMBER, as_clock)
    day_zero = moments.midnight(1899, 12, 31)  # a sheet shows 25:00 as a time on its first day
    for at, (cell, each) in enumerate(zip(cells, readings, strict=True)):
        is_date = isinstance(cell, Stored) and isinstance(each, Moment) and each.scale == DATE
        if is_date and isinstance(each, Moment) and 0 < int(each.value) - day_zero < 32 * DAY:
            readings[at] = Moment(int(each.value) - day_zero, CLOCK)
    if _are_minutes(on_scale(readings, CLOCK), shown, context):
        return _changed(readings, CLOCK, as_minutes)
    return _among_half_days(readings, shown)


def among_ages(
    readings: Readings, cells: Sequence[Any], shown: Set[str], context: Context
) -> Readings:
    """Plain numbers in the one unit that the ages have, or else counted back as they are."""
    units = shown & clues.AGE_UNITS.keys() or context.if_joined(clues.AGE_UNIT)

    def as_age(each: Reading, cell: Any) -> Reading:
        if each is None and str(cell).strip().lower() in ("present", "now", "today"):
            each = Moment(0, NUMBER)
        if not isinstance(each, Moment) or each.scale == AGE:
            return each
        is_plain = each.scale == NUMBER and not each.precision
        if is_plain and units and (not each.value or (each.value > 0 and len(units) == 1)):
            guess = (Guess("in the unit of the other ages"),) if each.value else ()
            return in_unit(each.value, min(units), each.clues + guess)
        if not context.ago:
            return each
        if is_plain:
            return Moment(moments.negative(each.value), NUMBER, 0, each.clues)
        what = "a year of an era" if each.scale == NUMBER else each.scale
        return ValueError(f"is {what}, and only numbers can count back with {term('ago=True')}")

    return list(map(as_age, readings, cells))


def among_years_bc(readings: Readings, shown: Set[str], context: Context) -> Readings:
    """Numbers as historians count years, so that 44 BC is -44. Dates need only the note."""
    years_bc = {each.value for each in on_scale(readings, NUMBER) if clues.BC in each.clues}

    def counted(year: Moment) -> Moment:
        if clues.BC in year.clues:
            return Moment(moments.total(year.value, -1), NUMBER, 1, year.clues)
        if year.value > 0:
            return year
        if clues.ISO_YEAR in shown:
            return year._replace(value=moments.total(year.value, -1)).marked(_AS_ISO)
        # To astronomers -44 is 45 BC, which matters only next to a year that is written BC.
        is_next = year.value in years_bc or moments.total(year.value, 1) in years_bc
        guess = _AS_BC if year.value else Guess("as lying between 1 BC and AD 1")
        return year.marked(guess) if is_next or context.together.joined else year

    def noted(day: Moment) -> Moment:
        return day.marked(_AS_ISO) if clues.ISO_YEAR in day.clues else day

    return _changed(_changed(readings, NUMBER, counted), DATE, noted)


def _changed(readings: Readings, scale: str, change: Callable[[Moment], Reading]) -> Readings:
    return [change(e) if isinstance(e, Moment) and e.scale == scale else e for e in readings]


def _days(count: moments.Exact) -> int | Fraction:
    """A spreadsheet cannot write a third of a day, so its last digit may stand for a second."""
    exact = Fraction(count) * DAY
    if isinstance(count, Decimal):
        last_digit = Fraction(10) ** max(int(count.as_tuple().exponent), -10) * DAY
        second = round(exact / moments.SECOND) * moments.SECOND
        if abs(exact - second) <= last_digit < moments.SECOND:
            return second
    return moments.simplest(exact)


def _are_minutes(clocks: list[Moment], shown: Set[str], context: Context) -> bool:
    """Whether 59:30 is minutes and seconds, as it is if the times with three fields are earlier."""
    latest = set()
    for fields in shown & {clues.TWO_FIELDS, clues.THREE_FIELDS}:
        own = [each for each in clocks if fields in each.clues]
        has_fraction = any(0 < each.precision < MINUTE for each in own)
        latest.add((fields, max((each.value for each in own), default=0), has_fraction))
    context.show(clues.LATEST_CLOCK, *latest)
    if clues.TWO_FIELDS not in shown:
        return False
    latest |= context.if_joined(clues.LATEST_CLOCK)
    short = [rest for fields, *rest in latest if fields == clues.TWO_FIELDS]
    long = [value for fields, value, _ in latest if fields == clues.THREE_FIELDS]
    return bool(long) and any(
        has_fraction or (max(long) < value and (value > DAY or max(long) < 4 * HOUR))
        for value, has_fraction in short
    )


def _among_half_days(readings: Readings, shown: Set[str]) -> Readings:
    """Beside 9:00 AM, the time 1:30 may have lost its PM."""

    def noted(clock: Moment) -> Moment:
        is_bare = clues.TWO_FIELDS in clock.clues or clues.THREE_FIELDS in clock.clues
        guess = Guess("by the 24-hour clock, though other times have AM or PM")
        return clock.marked(guess) if is_bare and HOUR <= clock.value < 12 * HOUR else clock

    return _changed(readings, CLOCK, noted) if clues.HALF_DAY in shown else readings
