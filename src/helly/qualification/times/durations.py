"""Durations as people write them, and the end that one gives to a row."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from helly.qualification.times import clues, moments
from helly.qualification.times.moments import Exact, Moment, Reading, product, simplest, total
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER, UNITS


class Duration(NamedTuple):
    months: Exact  # apart, since months differ in length
    nanoseconds: Exact

    def times(self, count: Exact) -> Duration:
        """Some of a unit."""
        return Duration(product(count, int(self.months)), product(count, int(self.nanoseconds)))


_YEAR = Duration(12, 0)
_SIZES = moments.WEEK, moments.DAY, moments.HOUR, moments.MINUTE, 10**9, 10**6, 10**3, 1
_EACH = _YEAR, Duration(1, 0), *(Duration(0, size) for size in _SIZES)
DURATIONS = dict(zip(dict.fromkeys(UNITS.values()), _EACH, strict=True))
AS_MINUTES = clues.Guess("as minutes and seconds; write hours too")

_AMOUNT = r"\d+(?:[.,]\d+)?"
_ISO = r"(?i)P(?=.)(?:(#)Y)?(?:(#)M)?(?:(#)W)?(?:(#)D)?(?:T(?=.)(?:(#)H)?(?:(#)M)?(?:(#)S)?)?"
_ISO_UNITS = ("y", "mo", "w", "d", "h", "min", "s")
_TERM = rf"({_AMOUNT}) ?([^\W\d_]+)(?:\.?,? |\.?$|(?=\d))"


@lru_cache(maxsize=2048)
def parse_duration(text: str) -> Duration | None:
    """Such as PT1H30M, 90 min, 1h 30m or 2 days 03:00:00. None if the text is none."""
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
    parts = [DURATIONS[UNITS[u.lower()]].times(Fraction(n.replace(",", "."))) for n, u in terms]
    return Duration(*(simplest(sum(amounts, Fraction())) for amounts in zip(*parts, strict=True)))


def other_end(
    known: Moment, sign: int, given: Duration | Reading, unit: str | None, known_unit: str | None
) -> Moment:
    """The moment a duration later, or earlier. The units are those that the headers give."""
    duration, guesses = (given, ()) if isinstance(given, Duration) else _of(given, unit, known)
    if known.scale not in (NUMBER, AGE):
        return Moment(_on_calendar(known, duration, sign), known.scale, 0, guesses)
    step = DURATIONS.get(known_unit or "", _YEAR)
    if known_unit not in DURATIONS and unit in DURATIONS and not isinstance(given, Duration):
        step = DURATIONS[unit]
        guesses += () if step == _YEAR else (clues.Guess("in the unit of the start"),)
    if duration.months if step.nanoseconds else duration.nanoseconds:
        raise ValueError(f"is not in {known_unit or 'years'}, but the row's time is {NUMBER}")
    count = Fraction(duration.months or duration.nanoseconds) / int(step.months or step.nanoseconds)
    # Years are added as astronomers count them, since no year 0 lies between the eras.
    value = total(total(known.value, clues.BC in known.clues), simplest(count * sign))
    has_era = known.scale == NUMBER and known.precision
    return Moment(total(value, -1) if has_era and value < 1 else value, known.scale, 0, guesses)


def _of(given: Reading, unit: str | None, known: Moment) -> tuple[Duration, tuple[str, ...]]:
    """The duration of a cell that was read as a time or a number, and what was guessed."""
    if not isinstance(given, Moment):
        raise given or ValueError("is blank")
    if given.scale == CLOCK:
        is_short = clues.TWO_FIELDS in given.clues
        if is_short and (AS_MINUTES in known.clues or unit == "minutes"):
            return Duration(0, simplest(Fraction(given.value) / 60)), ()
        guess = clues.Guess("as hours and minutes; write seconds too")
        is_doubtful = is_short and clues.THREE_FIELDS in known.clues
        return Duration(0, given.value), (guess,) if is_doubtful else ()
    if given.scale == AGE:
        return _YEAR.times(moments.negative(given.value)), given.clues
    if given.scale != NUMBER:
        raise ValueError("is not a length of time")
    if unit in DURATIONS:
        return DURATIONS[unit].times(given.value), given.clues
    if known.scale not in (NUMBER, AGE):
        raise ValueError("has no unit; write it as in 90 min, or name the column duration (min)")
    units = [each for each in (unit, *known.clues) if each in clues.AGE_UNITS]
    years = clues.AGE_UNITS[units[0]] if known.scale == AGE and units else 1
    return _YEAR.times(product(given.value, years)), given.clues


def _on_calendar(known: Moment, duration: Duration, sign: int) -> Exact:
    value = known.value
    if duration.months:
        count = moments.whole(duration.months)
        if count is None or known.scale != DATE:
            raise ValueError("has no fixed length here; write it in days")
        year, month, day, clock = moments.civil(value)
        years, month = divmod(month - 1 + sign * count, 12)
        try:
            value = moments.midnight(year + years, month + 1, day) + clock
        except ValueError:
            raise ValueError("leads to a day that its month lacks; write it in days") from None
    return total(value, product(duration.nanoseconds, sign))
