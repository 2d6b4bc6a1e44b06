"""Dates as ISO 8601, mail, databases and people write them, with or without a time of day."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from helly.qualification.times import clues, moments
from helly.qualification.times.clocks import Clock, parse_clock
from helly.qualification.times.moments import DAY, NO_SUCH_TIME, WEEK, Moment, midnight, weekday
from helly.qualification.times.scales import DATE
from helly.qualification.times.zones import parse_zone

# In English, German, French and Spanish. The first three letters or more will do.
_MONTHS = (
    "january januar janvier enero", "february februar février febrero", "march märz mrz mars marzo",
    "april avril abril", "may mai mayo", "june juni juin junio", "july juli juillet julio",
    "august août agosto", "september septembre septiembre", "october oktober octobre octubre",
    "november novembre noviembre", "december dezember décembre diciembre",
)  # fmt: skip
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_PIVOT = 69  # two-digit years from here on are in the 1900s, as in POSIX
_SHORT_YEAR = clues.Guess("as ending in a two-digit year, from 1969 to 2068; write four digits")

_ISO_YEAR = r"(?P<year>[+-]\d{4,}|\d{4})"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
_MONTH = r"(?P<name>[^\W\d_]{3,10})\.?"
_YEAR = r"(?P<year>\d{3,4}|'?\d\d?(?!:))"
_DATES = (
    r"(?P<year>[+-]\d{4,}|\d{3,4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<year>\d{4})\. (?P<month>\d\d?)\. (?P<day>\d\d?)\.?",
    rf"(?P<first>\d\d?)(?P<mark>[-/]|\. ?)(?P<second>\d\d?)(?P=mark){_YEAR}",
    rf"(?:the )?{_DAY}(?:\.? (?:of |de )?|[-/.])?{_MONTH}(?:,? (?:de )?|[-/,])?{_YEAR}",
    rf"{_MONTH}[ /-]?{_DAY}(?:, ?|[ /.-]){_YEAR}",
    rf"(?P<year>\d{{4}})(?:, |[ /-]){_MONTH}(?:[ /-]{_DAY})?",
    rf"{_ISO_YEAR}-?W(?P<week>\d\d)(?:-?(?P<weekday>\d))?",
    rf"{_ISO_YEAR}-(?P<ordinal>\d{{3}})",
    r"(?P<year>[+-]\d{4,}|\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<year>\d{4})(?P<ordinal>\d{3})",
    rf"{_ISO_YEAR}[ -]?Q(?P<quarter>[1-4])",
    r"Q(?P<quarter>[1-4])[ /-]?(?P<year>\d{4})",
    r"(?P<year>\d{4}) ?[年년](?: ?(?P<month>\d\d?) ?[月월](?: ?(?P<day>\d\d?) ?[日일])?)?",
    rf"{_ISO_YEAR}[-/.](?P<month>\d\d?)",
    r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
    rf"{_MONTH}(?:,? |[-/])?(?P<year>\d{{1,4}})",
)
_BEFORE_CLOCK = r"(?i),? (?:at |um |à |@ |- )?(?![+-]\d)|[,:_]|-(?=\d\d\.\d\d)|(?=T)"
_ERA = (
    r"(?i)(?<![a-z])(?:(B\.? ?C\.?(?: ?E\.?)?|v\. ?Chr\.?|av\. ?J\.?-?C\.?)|"
    r"A\.? ?D\.?|C\.? ?E\.?|n\. ?Chr\.?|apr?\. ?J\.?-?C\.?)(?![a-z])"
)
_CLOCK_BEFORE_YEAR = r"(?i)([a-z]{3,} \d\d?) (\d\d?:.+) (\d{4})"  # as C's asctime writes
_CLOCK_FIRST = r"(?i)(\d\d?(?::[\d:.]+(?: ?[ap]\.?m\.?)?| ?[ap]\.?m\.?)|noon),? (?:on )?(.+)"
_IN_MAIL = r"(\d\d? \w{3} \d+ [\d:]+ )C([SD])T"  # where RFC 2822 says which CST is meant


def parse_date(text: str, order: str | None = None) -> Moment | None:
    """The date, or None if the text is none. Raises ``ValueError`` if it does not exist."""
    head, _, tail = text.partition(" ")
    is_usual = ":" in tail[1:3] and tail[-1] in "0123456789MZ"  # a date and a time, and no era
    if is_usual and (day := _day(head, order, None)) and (clock := parse_clock(tail, True)):
        return clock.on(day)
    before_christ = named_day = None
    if era := re.search(_ERA, text):
        before_christ = bool(era[1])
        text = f"{text[: era.start()].rstrip()} {text[era.end() :].lstrip()}".strip()
    text = re.sub(r"^(\d{4}):(\d\d):(?=\d\d )", r"\1-\2-", text)  # as cameras write
    if first := re.fullmatch(_CLOCK_FIRST, text):
        text = f"{first[2]} {first[1]}"
    word = re.match(r"([A-Za-z]+)\.?,? ", text)
    if word and (named_day := weekday_number(word[1])) is not None:
        text = text[word.end() :]
    if late := re.fullmatch(_CLOCK_BEFORE_YEAR, text):
        text = f"{late[1]} {late[3]} {late[2]}"
    elif text.endswith("T") and (mail := re.fullmatch(_IN_MAIL, text)):
        text = mail[1] + ("-0600" if mail[2] == "S" else "-0500")
    for index in range(len(_DATES)):
        found = _pattern(index).match(text)
        if found and (day := _named_day(found[0], order, before_christ, named_day)):
            return _with_rest(day, text[found.end() :])
    return None


def month_number(word: str) -> int | None:
    return _month_prefixes().get(word.lower().removesuffix("."))


def weekday_number(word: str) -> int | None:
    word = word.lower()
    days = (number for number, name in enumerate(_WEEKDAYS) if name.startswith(word))
    return next(days, None) if len(word) > 1 else None


@cache
def _pattern(index: int) -> re.Pattern[str]:
    return re.compile(_DATES[index] + r"(?!\d)", re.IGNORECASE)


@cache
def _month_prefixes() -> dict[str, int]:
    prefixes = {
        name[:size]: number
        for number, names in enumerate(_MONTHS, 1)
        for name in names.split()
        for size in range(3, len(name) + 1)
    }
    del prefixes["jui"]  # juin or juillet
    return prefixes


def _named_day(
    text: str, order: str | None, before_christ: bool | None, named: int | None
) -> Moment | None:
    """A date that must fall on the weekday that is named, which may show the order too."""
    try:
        day = _day(text, order, before_christ)
    except clues.DoubtError:
        ways = clues.TOPICS[clues.DATE_ORDER] if named is not None else ()
        days = [each.marked(way) for way in ways if (each := _day(text, way, before_christ))]
        days = [each for each in days if weekday(int(each.value)) == named]
        if len(days) != 1:
            raise
        return days[0]
    if day and named is not None and named != weekday(int(day.value)):
        raise ValueError(f"falls on a {_WEEKDAYS[weekday(int(day.value))].title()}")
    return day


def _with_rest(day: Moment, rest: str) -> Moment | None:
    if not rest:
        return day
    gap = re.match(_BEFORE_CLOCK, rest)
    if gap and (clock := parse_clock(rest[gap.end() :], True)):
        return clock.on(day)
    if day.precision == DAY and re.match(r" ?(?:Z|\[\D|[+-]\d\d:\d\d|\+\d|UTC|GMT)", rest):
        return Clock(0, DAY, parse_zone(rest.strip())).on(day)
    return None


@lru_cache(maxsize=1 << 16)
def _day(text: str, order: str | None, before_christ: bool | None) -> Moment | None:
    """A date with no time of day: a day, or a longer period."""
    for index in range(len(_DATES)):
        if found := _pattern(index).fullmatch(text):
            break
    else:
        return None
    parts = found.groupdict()
    has_day = bool(parts.get("day") or parts.get("first"))
    month = month_number(parts["name"]) if "name" in parts else int(parts.get("month") or 1)
    digits = parts["year"].lstrip("'")
    if month is None or (before_christ is None and len(digits) < (2 if has_day else 3)):
        return None
    year, shown = _year(digits, before_christ)
    if parts.get("first"):
        day, month, way = _day_and_month(int(parts["first"]), int(parts["second"]), order, text)
        return Moment(midnight(year, month, day), DATE, DAY, shown + way)
    if has_day:
        return Moment(midnight(year, month, int(parts["day"])), DATE, DAY, shown)
    if parts.get("week"):
        return _week(year, int(parts["week"]), parts["weekday"], shown)
    if parts.get("ordinal"):
        first = midnight(year) + (int(parts["ordinal"]) - 1) * DAY
        if not midnight(year) <= first < midnight(year + 1):
            raise ValueError(NO_SUCH_TIME)
        return Moment(first, DATE, DAY, shown)
    if parts.get("quarter"):
        return moments.months(year, 3 * int(parts["quarter"]) - 2, 3, shown)
    return moments.months(year, month, 1 if parts.get("month") or "name" in parts else 12, shown)


def _year(digits: str, before_christ: bool | None) -> tuple[int, tuple[str, ...]]:
    year = int(digits)
    if before_christ is not None:
        if year < 1:
            raise ValueError(f"{NO_SUCH_TIME}: the years of an era start at 1")
        return (1 - year, (clues.BC,)) if before_christ else (year, (clues.AD,))
    if len(digits) == 2:
        return year + (1900 if year >= _PIVOT else 2000), (_SHORT_YEAR,)
    return year, (clues.ISO_YEAR,) if year < 1 else ()


def _day_and_month(
    first: int, second: int, order: str | None, text: str
) -> tuple[int, int, tuple[str, ...]]:
    """The day and the month, and the order that they show."""
    if first > 12:
        return first, second, (clues.DAY_FIRST,)
    if second > 12:
        return second, first, (clues.MONTH_FIRST,)
    if first == second:
        return first, second, (clues.DOTTED,) if "." in text else ()
    if order is None:
        cause = "could have the day or the month first; write YYYY-MM-DD"
        raise clues.DoubtError(cause, clues.DATE_ORDER)
    return (first, second, ()) if order == clues.DAY_FIRST else (second, first, ())


def _week(year: int, week: int, day: str | None, shown: tuple[str, ...]) -> Moment:
    january_4 = midnight(year, 1, 4)  # which is always in week 1
    monday = january_4 - weekday(january_4) * DAY + (week - 1) * WEEK
    if not week or monday + 3 * DAY >= midnight(year + 1) or not 1 <= int(day or 1) <= 7:
        raise ValueError(NO_SUCH_TIME)
    return Moment(monday + (int(day or 1) - 1) * DAY, DATE, DAY if day else WEEK, shown)
