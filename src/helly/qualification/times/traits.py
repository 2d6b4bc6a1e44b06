"""What the spelling of one cell shows about its table, and what reading it had to assume."""

from __future__ import annotations

from typing import NamedTuple

DATE_ORDER = "date order"
DAY_FIRST = "day first"
MONTH_FIRST = "month first"

DECIMAL_MARK = "decimal mark"
POINT = "."
COMMA = ","

YEAR_COUNT = "year count"
BC = "BC"
AD = "AD"
ISO_YEAR = "ISO year"  # such as -0043, which is 44 BC

AGE_UNIT = "age unit"
AGE_UNITS = {"BP": 1, "ka": 10**3, "Ma": 10**6, "Ga": 10**9}

# The ways of writing that the tables of one run share, by topic.
TOPICS = {
    DATE_ORDER: {DAY_FIRST, MONTH_FIRST},
    DECIMAL_MARK: {POINT, COMMA},
    YEAR_COUNT: {BC},
    AGE_UNIT: set(AGE_UNITS),
}

DOTTED = "dotted"  # such as 01.02.2024, which by custom has the day first
TWO_FIELDS = "two fields"  # such as 10:30, which may be minutes and seconds
THREE_FIELDS = "three fields"
HALF_DAY = "half day"  # AM or PM

# Each guess is the end of a sentence that starts "read '...'".
SHORT_YEAR = "as ending in a two-digit year, from 1969 to 2068; write four digits"
APPROXIMATE = "as exact, though it is marked as uncertain"
MIDNIGHT = "as the midnight that starts the day; write 00:00 or 24:00"
OFFSET_OR_RANGE = "as a time with an offset from UTC, not as a range"
SERIAL = "as a spreadsheet's count of days from 30 December 1899"
COMPACT = "as a date, year first, since it stands among years"
PLAIN_BC = "as a year BC, with no year 0"
ISO_BC = "as an ISO year, in which 0000 is 1 BC and -0043 is 44 BC"
YEAR_ZERO = "as lying between 1 BC and AD 1, though there is no year 0"
SHORT_RANGE = "as a year and a month, not as a range of years"
MINUTES = "as minutes and seconds; write hours too"
BARE_AGE = "in the unit of the other ages"
BARE_HOUR = "with its time as whole hours; write it as 09:00"
DAY_SHARE = "with its time as a share of a day; write it as 09:30"
THOUSANDS = "as thousands, since commas separate the cells"
DECIMAL = "as a decimal, though the point could group thousands"
NEXT_DAY = "as a time on the next day, since it is before the start"
BARE_LENGTH = "in the unit of the start"
HOURS = "as hours and minutes; write seconds too"
END_OF_DAY = "as the midnight that ends the day; write 24:00"
NO_HALF = "by the 24-hour clock, though other times have AM or PM"
NO_CLOCK = "as the first instant of that day, since its time is blank"
SWAPPED = "as stored, but the dates that stayed text suggest that its day and month were swapped"
YEAR_LAST = "as a number, though it looks like a date; write YYYY-MM-DD"
GUESSES = (
    SHORT_YEAR, APPROXIMATE, MIDNIGHT, OFFSET_OR_RANGE, SERIAL, COMPACT, PLAIN_BC, ISO_BC,
    YEAR_ZERO, SHORT_RANGE, MINUTES, BARE_AGE, BARE_HOUR, DAY_SHARE, THOUSANDS, DECIMAL, NEXT_DAY,
    BARE_LENGTH, HOURS, END_OF_DAY, NO_HALF, NO_CLOCK, SWAPPED, YEAR_LAST,
)  # fmt: skip


class Style(NamedTuple):
    """How a table is written, as far as that is known."""

    date_order: str | None = None
    decimal_mark: str | None = None


class DoubtError(ValueError):
    """A cell has two readings, and the style does not choose. ``usual`` is the customary way."""

    def __init__(self, cause: str, topic: str, usual: str | None = None) -> None:
        super().__init__(cause)
        self.topic = topic
        self.usual = usual
