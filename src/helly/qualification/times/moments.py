"""The exact value of a cell that gives a time, and the calendar that it is counted in."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from helly.qualification.times.scales import DATE

# These compare exactly with each other. For arithmetic use ``total``, ``negative`` and ``product``,
# since a Decimal's own operators round.
Exact = int | Decimal | Fraction

SECOND = 10**9
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
WEEK = 7 * DAY

NO_SUCH_TIME = "is not a date and time that exists"

_UNROUNDED = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
_EPOCH = date(1970, 1, 1).toordinal()
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097  # after which dates and weekdays repeat


class Moment(NamedTuple):
    """A point on a scale. As a number, a year of an era is astronomical: 1 BC is 0."""

    value: Exact  # the first instant of what was written
    scale: str
    precision: Exact = 0  # how long what was written lasts, such as a month's days; 0 for a point
    clues: tuple[str, ...] = ()  # what its spelling shows or assumes, from ``clues.py``

    def marked(self, *clues: str) -> Moment:
        return self._replace(clues=self.clues + clues) if clues else self


# What came of a cell: None if it gives no time, or an error whose text follows it in a sentence.
Reading = Moment | ValueError | None


def on_scale(readings: Iterable[Reading], scale: str) -> list[Moment]:
    return [each for each in readings if isinstance(each, Moment) and each.scale == scale]


def total(first: Exact, second: Exact) -> Exact:
    if not isinstance(first, Decimal) and not isinstance(second, Decimal):
        return first + second
    if isinstance(first, Fraction) or isinstance(second, Fraction):
        return Fraction(first) + Fraction(second)
    return _UNROUNDED.add(first, second)


def negative(value: Exact) -> Exact:
    return value.copy_negate() if isinstance(value, Decimal) else -value


def product(value: Exact, factor: int) -> Exact:
    return _UNROUNDED.multiply(value, factor) if isinstance(value, Decimal) else value * factor


def whole(value: Exact) -> int | None:
    """The value as an int, if it is one of a size that a calendar has."""
    return int(value) if -(10**30) < value < 10**30 and value == int(value) else None


def simplest(value: Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


def midnight(year: int, month: int = 1, day: int = 1) -> int:
    """The first instant of a day, in any year."""
    cycles, year = divmod(year - 1, _CYCLE_YEARS)
    try:
        return (date(year + 1, month, day).toordinal() - _EPOCH + cycles * _CYCLE_DAYS) * DAY
    except (ValueError, OverflowError):
        raise ValueError(NO_SUCH_TIME) from None


def months(year: int, month: int, count: int, clues: tuple[str, ...] = ()) -> Moment:
    """A run of months, such as a quarter or a year."""
    first = midnight(year, month)
    years, next_month = divmod(month - 1 + count, 12)
    return Moment(first, DATE, midnight(year + years, next_month + 1) - first, clues)


def civil(value: Exact) -> tuple[int, int, int, int | Fraction]:
    """The year, month and day of an instant, and the time since its midnight."""
    days, clock = divmod(Fraction(value) if isinstance(value, Decimal) else value, DAY)
    cycles, days = divmod(days + _EPOCH - 1, _CYCLE_DAYS)
    day = date.fromordinal(days + 1)
    return day.year + cycles * _CYCLE_YEARS, day.month, day.day, clock


def weekday(first_instant: int) -> int:
    """Monday is 0."""
    return (first_instant // DAY + 3) % 7
