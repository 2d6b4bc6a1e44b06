"""Times of day and elapsed times, as people write them."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from helly.qualification.times import clues, moments
from helly.qualification.times.moments import DAY, HOUR, MINUTE, NO_SUCH_TIME, SECOND, Moment, total
from helly.qualification.times.scales import CLOCK, DATE, ZONED
from helly.qualification.times.zones import Zone, parse_zone

LONGEST_CELL = 4000  # characters; ``int`` takes little more

_FRACTION = r"(?:[.,](?P<fraction>\d+))?"
_HALF = r" ?(?P<half>[ap])(?:\. ?)?m\b\.?"
_HOURS = r" ?(?:h|hrs|Uhr)\b"
_ZONE = r" ?(?P<zone>[-+(\[a-z].*)?"
_SECONDS = rf"(?:\.(?P<s>\d\d){_FRACTION})?"
_CLOCKS = (
    rf"(?i)T?(?P<h>\d+):(?P<m>\d\d)(?::(?P<s>\d\d))?{_FRACTION}(?:{_HALF}|{_HOURS})?{_ZONE}",
    rf"(?i)(?P<h>\d\d?)(?:\.(?P<m>\d\d){_SECONDS})?(?:{_HALF}| Uhr){_ZONE}",
    rf"(?i)T(?P<h>\d\d)(?:(?P<m>\d\d)(?P<s>\d\d)?)?{_FRACTION}{_ZONE}",
    rf"(?i)(?P<h>\d\d?) ?h ?(?P<m>\d\d)?{_ZONE}",
)
# Only a date before them shows that these are not numbers.
_AFTER_A_DATE = (
    rf"(?i)(?P<h>\d\d?)\.(?P<m>\d\d){_SECONDS}{_ZONE}",
    rf"(?i)(?P<h>\d\d)(?P<m>\d\d)(?:(?P<s>\d\d){_FRACTION})?{_ZONE}",
)
_IN_WORDS = r"(?i)(?:12(?::00)? ?)?(?:(noon|midday)|midnight)\b"
_MIDNIGHT = clues.Guess("as the midnight that starts the day; write 00:00 or 24:00")
_NOT_A_RANGE = clues.Guess("as a time with an offset from UTC, not as a range")


class Clock(NamedTuple):
    elapsed: int | Fraction
    precision: int | Fraction
    zone: Zone | None = None
    clues: tuple[str, ...] = ()
    leap: int | Fraction | None = None  # the time into a leap second, which ends at ``elapsed``

    def on(self, day: Moment | None) -> Moment:
        """This time on a day, or on its own."""
        scale, local = (
            (CLOCK, self.elapsed) if day is None else (DATE, total(day.value, self.elapsed))
        )
        shown = self.clues if day is None else day.clues + self.clues
        value = local
        if self.zone is not None:
            value, scale = total(local, -self.zone.offset_at(local, scale)), ZONED[scale]
        if self.leap is not None:
            if Fraction(value) % DAY and Fraction(local) % DAY:
                raise ValueError(f"{NO_SUCH_TIME}: a leap second is 23:59:60")
            # It takes no room on the scale, so its instants are packed, in their order, closer
            # before midnight than any other cell can be written.
            value = total(value, Fraction(self.leap - SECOND, 10 ** (LONGEST_CELL + 100)))
        return Moment(value, scale, self.precision, shown)


@lru_cache(maxsize=2048)
def parse_clock(text: str, has_date: bool = False) -> Clock | None:
    """The time, or None if the text is none. Without a date the hours may pass 24."""
    if word := re.match(_IN_WORDS, text):
        rest = text[word.end() :].strip()
        guess = (_MIDNIGHT,) if has_date and not word[1] else ()
        return Clock(12 * HOUR if word[1] else 0, MINUTE, parse_zone(rest) if rest else None, guess)
    for pattern in _CLOCKS + _AFTER_A_DATE if has_date else _CLOCKS:
        if match := re.fullmatch(pattern, text):
            return _clock(match.groupdict(), text, has_date)
    return None


def _clock(parts: dict[str, str | None], text: str, has_date: bool) -> Clock:
    hours, minutes, seconds = int(parts["h"] or 0), int(parts["m"] or 0), int(parts.get("s") or 0)
    unit = SECOND if parts.get("s") else MINUTE if parts["m"] else HOUR
    half, zone = (parts.get("half") or "").lower(), parts["zone"]
    if minutes > 59 or seconds > 60 or hours > {"a": 12, "p": 23}.get(half, hours):
        raise ValueError(NO_SUCH_TIME)
    if half:
        hours = hours % 12 + 12 * (half == "p")
    elapsed: int | Fraction = hours * HOUR + minutes * MINUTE + seconds * SECOND
    precision: int | Fraction = unit
    part: int | Fraction = 0
    if digits := parts.get("fraction"):
        step, rest = divmod(unit, 10 ** len(digits))
        precision = Fraction(unit, 10 ** len(digits)) if rest else step
        part = moments.simplest(int(digits) * Fraction(precision)) if rest else int(digits) * step
    if (has_date or zone) and elapsed + part > DAY and (hours, seconds) != (23, 60):
        raise ValueError(NO_SUCH_TIME)
    shown: tuple[str, ...] = ()
    if not (has_date or zone or half) and ":" in text:
        shown = (clues.THREE_FIELDS if unit == SECOND else clues.TWO_FIELDS,)
    elif half:
        shown = (clues.HALF_DAY,)
    elif zone and unit == MINUTE and not has_date and text[0] not in "Tt":
        later = re.fullmatch(r"-(\d\d?):\d\d", zone)
        shown = (_NOT_A_RANGE,) if later and int(later[1]) >= hours else ()
    place = parse_zone(zone) if zone else None
    if seconds == 60:
        return Clock(elapsed, precision, place, shown, part)
    return Clock(elapsed + part, precision, place, shown)
