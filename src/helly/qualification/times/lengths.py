"""Lengths of time as people write them, and the moment that one leads to."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from helly.qualification.times.moments import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    WEEK,
    Exact,
    Moment,
    civil,
    midnight,
    product,
    simplest,
    total,
    whole,
)
from helly.qualification.times.scales import AGE, DATE, NUMBER


class Length(NamedTuple):
    months: Exact  # apart, since months differ in length
    nanoseconds: Exact

    def times(self, count: Exact) -> Length:
        """Some of a unit."""
        return Length(product(count, int(self.months)), product(count, int(self.nanoseconds)))


YEAR = Length(12, 0)
_NAMES = {
    YEAR: "y yr yrs year years",
    Length(1, 0): "mo mon mons month months",
    Length(0, WEEK): "w wk wks week weeks",
    Length(0, DAY): "d day days",
    Length(0, HOUR): "h hr hrs hour hours",
    Length(0, MINUTE): "m min mins minute minutes",
    Length(0, SECOND): "s sec secs second seconds",
    Length(0, 10**6): "ms msec millisecond milliseconds",
    Length(0, 10**3): "us µs μs microsecond microseconds",
    Length(0, 1): "ns nanosecond nanoseconds",
}
UNITS = {name: unit for unit, names in _NAMES.items() for name in names.split()}
_AMOUNT = r"\d+(?:[.,]\d+)?"
_ISO = r"(?i)P(?=.)(?:(#)Y)?(?:(#)M)?(?:(#)W)?(?:(#)D)?(?:T(?=.)(?:(#)H)?(?:(#)M)?(?:(#)S)?)?"
_ISO_UNITS = ("y", "mo", "w", "d", "h", "min", "s")
_TERM = rf"({_AMOUNT}) ?([^\W\d_]+)(?:\.?,? |\.?$|(?=\d))"


@lru_cache(maxsize=2048)
def parse_length(text: str) -> Length | None:
    """Such as PT1H30M, 90 min, 1h 30m or 2 days 03:00:00. None if the text is no length."""
    if iso := re.fullmatch(_ISO.replace("#", _AMOUNT), text):
        terms = [term for term in zip(iso.groups(), _ISO_UNITS, strict=True) if term[0]]
    elif words := re.fullmatch(rf"(?P<terms>(?:{_TERM})+)(?P<clock>\d+:\d\d:{_AMOUNT})?", text):
        terms = re.findall(_TERM, words["terms"])
        if any(re.fullmatch(r"[1-9]\d{0,2},\d{3}", amount) for amount, _ in terms):
            return None  # thousands or a decimal
        if words["clock"]:
            terms += zip(words["clock"].split(":"), _ISO_UNITS[-3:], strict=True)
    else:
        return None
    if any(unit.lower() not in UNITS or unit == "M" for _, unit in terms):
        return None
    parts = [UNITS[unit.lower()].times(Fraction(size.replace(",", "."))) for size, unit in terms]
    return Length(*(simplest(sum(amounts, Fraction())) for amounts in zip(*parts, strict=True)))


def unit_name(unit: Length) -> str:
    return _NAMES[unit].split()[-1]


def moved(start: Moment, length: Length, sign: int = 1) -> Moment:
    """The moment a length later, or earlier. Raises ``ValueError`` if there is no one such."""
    value = start.value
    if start.scale in (NUMBER, AGE):
        if length.nanoseconds:
            raise ValueError(f"is not in years, but the row's time is {NUMBER}")
        return start._replace(value=total(value, simplest(Fraction(length.months) * sign / 12)))
    if length.months:
        count = whole(length.months)
        if count is None or start.scale != DATE:
            raise ValueError("has no fixed length here; write it in days")
        year, month, day, clock = civil(value)
        years, month = divmod(month - 1 + sign * count, 12)
        try:
            value = midnight(year + years, month + 1, day) + clock
        except ValueError:
            raise ValueError("leads to a day that its month lacks; write it in days") from None
    return start._replace(value=total(value, product(length.nanoseconds, sign)))
