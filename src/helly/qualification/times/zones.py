"""Time zones as people write them, and the instant that a local time is in one."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple

from helly.qualification.times.moments import HOUR, MINUTE, SECOND, Exact, civil
from helly.qualification.times.scales import DATE

# Hours east of UTC, of the abbreviations that have one meaning in common use.
_ABBREVIATIONS = {
    name: hours
    for hours, names in {
        -10: "HST", -9: "AKST", -8: "AKDT PST", -7: "PDT MST", -6: "MDT", -5: "EST", -4: "EDT",
        0: "Z UT UTC GMT WET", 1: "CET MEZ WEST WAT", 2: "CEST MESZ EET SAST", 3: "EEST EAT",
        8: "HKT SGT AWST", 9: "JST KST", 10: "AEST", 11: "AEDT", 12: "NZST", 13: "NZDT",
    }.items()
    for name in names.split()
}  # fmt: skip
_ZONE = (
    r"(?i)(?:\(?(?P<letters>[a-z]{1,5})(?![\w/])\)?|\(?(?:UTC|GMT|UT)|\()? ?"
    r"(?:(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d)(?::?(?P<seconds>[0-5]\d))?)?\)?"
    r"(?: [a-z(].*)?)?"  # the zone's name in words adds nothing to an offset
)
_NAMED = r"(.*?) ?[\[(]?!?([A-Za-z]+(?:/[\w+-]+){1,2})[\])]?"
_LIKE_A_ZONE = r"UTC|GMT|[CE]ET|MES?Z|(?!WEST|EAST)[A-Z]{1,2}[SD]T"
_TAGS = r"(?:\[!?[a-z_][\w-]*=[\w-]+\])+$"  # of RFC 9557, on how to show the instant
_UNKNOWN = "has a time zone that is unknown or has several meanings; write an offset such as +02:00"


class Zone(NamedTuple):
    offset: int | None  # nanoseconds east of UTC
    rules: tzinfo | None = None

    def offset_at(self, local: Exact, scale: str) -> int:
        """The offset of a local time. Raises ``ValueError`` unless there is exactly one."""
        if self.rules is None or scale != DATE:
            if self.offset is None:
                raise ValueError("needs a date to have an offset in its time zone")
            return self.offset
        year, month, day, clock = civil(local)
        wall = datetime(min(max(year, 4), 9996), month, day, tzinfo=self.rules)
        wall += timedelta(seconds=clock // SECOND)
        before, after = (nanoseconds(wall.replace(fold=fold).utcoffset()) for fold in (0, 1))
        if self.offset is not None:
            if self.offset not in (before, after):
                raise ValueError(f"has an offset that {self.rules} does not have then")
            return self.offset
        if before != after:
            what = "comes twice" if before > after else "is skipped"
            raise ValueError(f"{what} in {self.rules}, as the clocks change; write its offset")
        return before


def nanoseconds(length: timedelta | None) -> int:
    if length is None:
        return 0
    return (length.days * 86_400 + length.seconds) * SECOND + length.microseconds * 1000


@lru_cache(maxsize=256)
def parse_zone(text: str) -> Zone:
    """Such as Z, +02:00, UTC+2, CEST, Europe/Berlin or +01:00[Europe/Berlin]."""
    text = re.sub(_TAGS, "", text).strip()
    if named := re.fullmatch(_NAMED, text):
        rules = _rules(named[2])
        if not named[1]:
            return Zone(None, rules)
        if named[1].upper() in ("Z", "-00:00"):  # the instant is known, and no local time is given
            return Zone(0)
        return Zone(parse_zone(named[1]).offset, rules)
    if bracketed := re.fullmatch(r"([^[]*?) ?\[!?([^[]+)\]", text):
        return parse_zone(bracketed[1] or bracketed[2])
    parts = re.fullmatch(_ZONE, text)
    letters = (parts and parts["letters"]) or ""
    hours = _ABBREVIATIONS.get(letters.upper())
    if parts and parts["sign"] and (hours == 0 or not letters) and int(parts["hours"]) < 24:
        size = int(parts["hours"]) * HOUR + int(parts["minutes"] or 0) * MINUTE
        size += int(parts["seconds"] or 0) * SECOND
        return Zone(-size if parts["sign"] == "-" else size)
    if parts and not parts["sign"] and hours is not None:
        return Zone(hours * HOUR)
    raise ValueError(_UNKNOWN)


def column_zone(text: str) -> Zone:
    """In a column of zones, a plain number such as 2 or -3.5 counts hours."""
    if re.fullmatch(r"[+-]?(?:1[0-4]|\d)(?:\.(?:0|5|25|75)0?)?", text):
        return Zone(round(float(text) * 4) * 15 * MINUTE)
    return parse_zone(text)


def suggests_zone(text: str) -> bool:
    """Whether a cell is meant as a zone: "IST" is, though it is refused, and "West" is not."""
    if text.isalpha():
        return bool(re.fullmatch(_LIKE_A_ZONE, text))
    with suppress(ValueError):
        return any(mark in text for mark in "+-/") and bool(parse_zone(text))
    return False


def _rules(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    for spelling in name, name.title():
        with suppress(LookupError, ValueError, OSError):
            return ZoneInfo(spelling)
    raise ValueError(f"names {name}, which is not among this system's time zones")
