"""From one cell, of text or a Python value, to a moment."""

from __future__ import annotations

import numbers
import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from helly.facts.stored import Stored
from helly.qualification.numerals import decimal_mark, plain_number
from helly.qualification.records import is_missing
from helly.qualification.times import clues, moments
from helly.qualification.times.bulk import Ticks, exact_float
from helly.qualification.times.clocks import LONGEST_CELL, parse_clock
from helly.qualification.times.dates import parse_date
from helly.qualification.times.durations import DURATIONS, parse_duration
from helly.qualification.times.moments import DAY, Exact, Moment, Reading, midnight, simplest
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER, UNITS, ZONED, year_unit
from helly.qualification.times.zones import nanoseconds

# What people and programs write where they have no time to give.
PLACEHOLDERS = frozenset((
    "", "-", "--", "?", "??", "..", "...", "n/a", "na", "n.a.", "#n/a", "<na>", "nan", "nat",
    "null", "none", "nil", "\\n", "unknown", "n.d.", "tbd", "tba", "tbc", "present", "now", "today",
    "current", "ongoing", "open", "incumbent", "0000-00-00", "0000-00-00 00:00:00", "inf", "-inf",
    "infinity", "-infinity",
))  # fmt: skip
_SAME = {
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},  # full-width forms
    **dict.fromkeys(map(ord, "−‐‑‒–—"), ord("-")),
    ord("’"): ord("'"),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\ufeff")),
}
_WITH_UNIT = r"([\d.,' -]*\d) ?(\D+)|(\D+?) ?(\d[\d.,' ]*)"
_APPROXIMATE = (
    r"(?i)(?:(?:c|ca|approx)\.? ?(?=\d|AD)|(?:circa|about|around) |[~≈] ?)(.+)|(.+?) ?[?~]"
)
_RANGE = r"(?i)\d.*(?:[-/]| to |\.\.|±).*\d|\d0'?s\b|century|^(?:before|after|[<>])"
_DECADE = r"(?:1\d|20)\d0s"
_NEITHER = "is neither a number nor a date"
_AS_EXACT = clues.Guess("as exact, though it is marked as uncertain")


def read_cell(cell: Any, way: str | None = None) -> Reading:
    """The moment, None if the cell gives none, or why it cannot be read.

    That is a ``DoubtError`` if it takes a ``way``: the order of dates, or the decimal mark.
    """
    try:
        if isinstance(cell, Stored):
            return _value(cell.value)
        if isinstance(cell, str):
            return _cell_text(tidy(cell), way)
        return None if is_missing(cell) else _value(cell)
    except ValueError as error:
        return error.with_traceback(None)


def exact_cells(cells: Sequence[Any]) -> Sequence[Any]:
    """A column in a form that has lost nothing."""
    if not isinstance(cells, Ticks):
        return cells
    counts = zip(cells.counts.tolist(), cells.missing.tolist(), strict=True)
    return [None if gap else Moment(count * cells.tick, cells.scale) for count, gap in counts]


def tidy(text: str) -> str:
    return " ".join((text if text.isascii() else text.translate(_SAME)).split())


def in_unit(count: Exact, unit: str, shown: tuple[str, ...] = ()) -> Moment:
    """A number of years as a year of an era, or as an age."""
    if unit in clues.AGE_UNITS:
        return Moment(moments.product(count, -clues.AGE_UNITS[unit]), AGE, 0, (*shown, unit))
    if count < 0:
        raise ValueError("has both a minus sign and an era")
    if not count:  # which no era has, so it lies between the two
        return Moment(0, NUMBER, 1)
    year = moments.total(1, moments.negative(count)) if unit == clues.BC else count
    return Moment(year, NUMBER, 1, (*shown, unit))


def _cell_text(text: str, way: str | None) -> Moment | None:
    if len(text) > LONGEST_CELL:
        raise ValueError(f"is longer than {LONGEST_CELL:,} characters")
    if text.lower() in PLACEHOLDERS:
        return None
    if moment := _text(text, way):
        return moment
    rough = re.fullmatch(_APPROXIMATE, text)
    if rough and (moment := _text(rough[1] or rough[2], way)):
        return moment.marked(_AS_EXACT)
    advice = "; a cell holds one time, not a range" if re.search(_RANGE, text) else ""
    raise ValueError(f"{_NEITHER} such as 2024-03-31{advice}")


def _text(text: str, way: str | None) -> Moment | None:
    if ":" not in text and "/" not in text and (number := _number(text, way)):
        return number
    has_letters = not text[-1].isdigit() or not text[0].isdigit()
    parts = re.fullmatch(_WITH_UNIT, text) if has_letters and ":" not in text else None
    if parts and (unit := year_unit(parts[2] or parts[3])):
        digits = parts[1] or parts[4]
        if unit in ("BC", "AD", "BP") and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
            digits = re.sub(r"\D", "", digits)  # such years are whole
        if count := _number(digits, way):
            return in_unit(count.value, unit, count.clues)
    if day := parse_date(text, way):
        return day
    duration = parse_duration(text) if has_letters or " " in text else None
    if not (duration and text.endswith(("m", "s"))) and (clock := parse_clock(text)):
        return clock.on(None)  # 9h30 is a time of day, and 9h 30m a duration
    if duration and not duration.months and not re.fullmatch(_DECADE, text):
        return Moment(duration.nanoseconds, CLOCK)
    if text[0] in "+-" and (clock := parse_clock(text[1:])) and not clock.zone:
        return Moment(-clock.elapsed if text[0] == "-" else clock.elapsed, CLOCK, 0, clock.clues)
    return None


def _number(text: str, mark: str | None) -> Moment | None:
    if text.removeprefix("-").isdecimal():
        is_iso = text == "0000" or (text.startswith("-0") and len(text) > 4)
        return Moment(int(text), NUMBER, 0, (clues.ISO_YEAR,) if is_iso else ())
    try:
        # With no mark known, offering both makes a doubt of 1.200 as of 1,200.
        plain = plain_number(text, {mark} if mark else clues.TOPICS[clues.DECIMAL_MARK])
    except ValueError as error:
        raise clues.DoubtError(str(error), clues.DECIMAL_MARK) from None
    if plain is None:
        return None
    shown = decimal_mark(text)
    return Moment(Decimal(plain), NUMBER, 0, (shown,) if shown else ())


def _value(cell: Any) -> Moment:
    if type(cell) is int:
        return Moment(cell, NUMBER)
    if isinstance(cell, Moment):
        return cell
    if hasattr(cell, "to_timestamp"):  # pandas's Period
        cell = cell.to_timestamp(how="start")
    if hasattr(cell, "asm8"):  # pandas's times hold nanoseconds, and years past 9999, only here
        moment = _numpy_time(cell.asm8)
        is_zoned = getattr(cell, "tzinfo", None) is not None
        return moment._replace(scale=ZONED[DATE]) if is_zoned else moment
    if isinstance(cell, datetime | time):
        value = ((cell.hour * 60 + cell.minute) * 60 + cell.second) * moments.SECOND
        value, scale = value + cell.microsecond * 1000, CLOCK
        if isinstance(cell, datetime):
            value, scale = value + midnight(cell.year, cell.month, cell.day), DATE
        if (offset := cell.utcoffset()) is not None:
            return Moment(value - nanoseconds(offset), ZONED[scale])
        if cell.tzinfo is not None:
            raise ValueError("needs a date to have an offset in its time zone")
        return Moment(value, scale)
    if isinstance(cell, date):
        return Moment(midnight(cell.year, cell.month, cell.day), DATE, DAY)
    if isinstance(cell, timedelta):
        return Moment(nanoseconds(cell), CLOCK)
    if isinstance(cell, np.datetime64 | np.timedelta64):
        return _numpy_time(cell)
    return Moment(_exact_number(cell), NUMBER)


def _exact_number(cell: Any) -> Exact:
    if isinstance(cell, float | np.floating):
        return exact_float(cell)
    if isinstance(cell, bool) or not isinstance(cell, numbers.Real | Decimal):
        raise ValueError(_NEITHER)
    if isinstance(cell, numbers.Rational):
        return simplest(Fraction(int(cell.numerator), int(cell.denominator)))
    return Decimal(str(cell))


def _numpy_time(cell: Any) -> Moment:
    unit, step = np.datetime_data(cell.dtype)
    count = int(cell.astype(np.int64)) * step
    is_date = isinstance(cell, np.datetime64)
    if unit in ("Y", "M"):
        if not is_date:
            raise ValueError("has no fixed length; give it in days or a smaller unit")
        years, month = (count, 0) if unit == "Y" else divmod(count, 12)
        return moments.months(1970 + years, month + 1, 12 if unit == "Y" else 1)
    if unit in ("ps", "fs", "as"):
        size = Fraction(1, 1000 ** (1 + "pfa".index(unit[0])))
    else:
        size = Fraction(DURATIONS[UNITS.get(unit.lower(), "nanoseconds")].nanoseconds)
    return Moment(simplest(count * size), DATE if is_date else CLOCK, simplest(size))
