"""From one cell, of text or a Python value, to a moment."""

from __future__ import annotations

import numbers
import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from helly.facts.stored import Stored
from helly.qualification.numerals import decimal_mark, plain_number
from helly.qualification.records import is_missing
from helly.qualification.times import traits
from helly.qualification.times.clocks import LONGEST_CELL, parse_clock
from helly.qualification.times.dates import ANNO_DOMINI, BEFORE_CHRIST, parse_date, usual_date
from helly.qualification.times.lengths import UNITS, parse_length
from helly.qualification.times.moments import (
    DAY,
    SECOND,
    Exact,
    Moment,
    midnight,
    month_start,
    negative,
    product,
    simplest,
    total,
)
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER, ZONED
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
_AGE_UNIT = (
    r"(?:cal\.? ?)?(?:(?P<BP>(?:(?:a|yrs?|years) )?(?:cal\.? ?)?B\.?P\.?|years ago|ya)|"
    r"(?:(?P<ka>k)|(?P<Ma>m)|(?P<Ga>g))(?:a|yr|ya)(?: (?:cal )?BP| ago)?)"
)
_UNIT = rf"(?i)(?:cal\.? ?)?(?:(?P<BC>{BEFORE_CHRIST})|(?P<AD>{ANNO_DOMINI}))|{_AGE_UNIT}"
_WITH_UNIT = r"([\d.,' -]*\d) ?(\D+)|(\D+?) ?(\d[\d.,' ]*)"
_APPROXIMATE = (
    r"(?i)(?:(?:c|ca|approx)\.? ?(?=\d|AD)|(?:circa|about|around) |[~≈] ?)(.+)|(.+?) ?[?~]"
)
_RANGE = r"(?i)\d.*(?:[-/]| to |\.\.|±).*\d|\d0'?s\b|century|^(?:before|after|[<>])"
_DECADE = r"(?:1\d|20)\d0s"
_USUAL_NUMBER = re.compile(
    r"(-?[1-9][0-9]{0,30}(?:([.,])(?![0-9]{3}\b)[0-9]{1,30})?)(?: (BCE?|AD|CE|BP|[kM]a))?"
)
_NEITHER = "is neither a number nor a date"
_NUMPY_UNITS = {
    **{
        unit: Fraction(UNITS[unit.lower()].nanoseconds)
        for unit in ["W", "D", "h", "m", "s", "ms", "us", "ns"]
    },
    **{unit: Fraction(1, 1000**power) for power, unit in enumerate(("ps", "fs", "as"), 1)},
}


def parse_cell(cell: Any, style: traits.Style) -> Moment | None:
    """The moment, or None if the cell gives none.

    Raises ``ValueError``, with a cause that follows the cell in a sentence: a ``DoubtError`` if a
    fuller style would settle it.
    """
    if not isinstance(cell, str):
        return None if is_missing(cell) else _value(cell)
    if isinstance(cell, Stored):
        return _value(cell.value)
    if moment := usual_date(cell, style.date_order) or _usual_number(cell):
        return moment
    text = tidy(cell)
    if len(text) > LONGEST_CELL:
        raise ValueError(f"is longer than {LONGEST_CELL:,} characters")
    if text.lower() in PLACEHOLDERS:
        return None
    if moment := _text(text, style):
        return moment
    rough = re.fullmatch(_APPROXIMATE, text)
    if rough and (moment := _text(rough[1] or rough[2], style)):
        return moment._replace(traits=(*moment.traits, traits.APPROXIMATE))
    if re.search(_RANGE, text):
        raise ValueError(f"{_NEITHER} such as 2024-03-31; a cell holds one time, not a range")
    raise ValueError(f"{_NEITHER} such as 2024-03-31")


def tidy(text: str) -> str:
    return " ".join((text if text.isascii() else text.translate(_SAME)).split())


@lru_cache(maxsize=256)
def year_unit(text: str) -> str | None:
    """The era or unit of age that a text spells: BC, AD or a key of ``AGE_UNITS``."""
    if text[:1].lower() not in "abcgkmnvy":  # most headers need not wait for the pattern
        return None
    unit = re.fullmatch(_UNIT, text)
    return unit and unit.lastgroup


def in_unit(count: Exact, unit: str, shown: tuple[str, ...] = ()) -> Moment:
    """A number of years as a year of an era, or as an age."""
    if unit in traits.AGE_UNITS:
        return Moment(product(negative(count), traits.AGE_UNITS[unit]), AGE, 0, (*shown, unit))
    if count < 0:
        raise ValueError("has both a minus sign and an era")
    if not count:
        return Moment(0, NUMBER, 1, (traits.YEAR_ZERO,))
    year = total(1, negative(count)) if unit == traits.BC else count
    return Moment(year, NUMBER, 1, (*shown, unit))


def _usual_number(text: str) -> Moment | None:
    """What ``_text`` gives for the numbers that fill large tables, in fewer steps; else None."""
    if not (usual := _USUAL_NUMBER.fullmatch(text)):
        return None
    digits, mark, unit = usual.groups()
    if unit:
        value = Decimal(digits.replace(",", ".")) if mark else int(digits)
        return in_unit(value, year_unit(unit) or "", (mark,) if mark else ())
    if mark:
        return Moment(Decimal(digits.replace(",", ".")), NUMBER, 0, (mark,))
    return Moment(int(digits), NUMBER)


def _text(text: str, style: traits.Style) -> Moment | None:
    if ":" not in text and "/" not in text and (number := _number(text, style.decimal_mark)):
        return number
    has_letters = not text[-1].isdigit() or not text[0].isdigit()
    if has_letters and (parts := re.fullmatch(_WITH_UNIT, text)):
        digits = parts[1] or parts[4]
        if unit := year_unit(parts[2] or parts[3]):
            if unit in ("BC", "AD", "BP") and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
                digits = re.sub(r"\D", "", digits)  # such years are whole
            if count := _number(digits, style.decimal_mark):
                return in_unit(count.value, unit, count.traits)
    if day := parse_date(text, style.date_order):
        return day
    if not text.endswith(("m", "s")) or not (length := parse_length(text)):
        if clock := parse_clock(text):
            return clock.on(None)
        length = parse_length(text)
    if length and not length.months and not re.fullmatch(_DECADE, text):
        return Moment(length.nanoseconds, CLOCK)
    if text[0] in "+-" and (clock := parse_clock(text[1:])) and not clock.zone:
        return Moment(-clock.elapsed if text[0] == "-" else clock.elapsed, CLOCK, 0, clock.traits)
    return None


def _number(text: str, mark: str | None) -> Moment | None:
    if text.isdecimal() or (text[0] == "-" and text[1:].isdecimal()):
        is_iso = text == "0000" or (text.startswith("-0") and len(text) > 4)
        return Moment(int(text), NUMBER, 0, (traits.ISO_YEAR,) if is_iso else ())
    try:
        # With no mark known, offering both makes a doubt of 1.200 as of 1,200.
        plain = plain_number(text, {mark} if mark else {traits.POINT, traits.COMMA})
    except ValueError as error:
        usual = traits.POINT if "." in text else None
        raise traits.DoubtError(str(error), traits.DECIMAL_MARK, usual) from None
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
        value = ((cell.hour * 60 + cell.minute) * 60 + cell.second) * SECOND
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


def exact_float(cell: Any) -> Exact:
    """The float 0.1 must equal the text "0.1", and the float 2**60 the int."""
    return int(cell) if cell.is_integer() and abs(int(cell)) < 2**64 else Decimal(str(cell))


def _exact_number(cell: Any) -> Exact:
    if isinstance(cell, float | np.floating):
        return exact_float(cell)
    if isinstance(cell, Decimal):
        return cell
    if isinstance(cell, numbers.Rational) and not isinstance(cell, bool):
        return simplest(Fraction(int(cell.numerator), int(cell.denominator)))
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool):
        return Decimal(str(cell))
    raise ValueError(_NEITHER)


def _numpy_time(cell: Any) -> Moment:
    unit, step = np.datetime_data(cell.dtype)
    count = int(cell.astype(np.int64)) * step
    is_date = isinstance(cell, np.datetime64)
    if unit in _NUMPY_UNITS:
        size = _NUMPY_UNITS[unit]
        return Moment(simplest(count * size), DATE if is_date else CLOCK, simplest(size))
    if not is_date:
        raise ValueError("has no fixed length; give it in days or a smaller unit")
    each = 12 if unit == "Y" else 1
    first = month_start(1970, 1 + count * each)
    return Moment(first, DATE, month_start(1970, 1 + (count + 1) * each) - first)
