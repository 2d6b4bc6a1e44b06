"""The columns that are not used: which of them could change when a row starts or ends."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from helly.facts.time_headers import heading
from helly.qualification.times import scales
from helly.qualification.times.columns import Endpoint, may_hold_times, qualifiers, sample, scale_of
from helly.qualification.times.scales import CLOCK, DATE, NUMBER, UNITS, ZONED_CLOCK, year_unit

# The words of headers that tell rival starts and ends apart.
_VERSIONS = frozenset((
    "planned", "scheduled", "expected", "estimated", "baseline", "actual", "earliest", "latest",
    "early", "late", "max",
))  # fmt: skip
# A column with one of these words is about the record, and not about what it records.
_BOOKKEEPING = frozenset((
    "created", "modified", "updated", "edited", "accessed", "retrieved", "exported", "dtstamp",
    "reminder", "version",
))  # fmt: skip
_STATED = ("before",), ("after",), ("relation",)
_WEEKDAYS = {
    name[:size]
    for name in ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
    for size in (3, 9)
}
_REPEATS = frozenset(("recurrence", "recurring", "repeat", "repeats", "rrule"))
_NO = frozenset(("", "false", "no", "n", "0", "none", "nan", "never", "off"))
_RECKONINGS = frozenset(("ah", "am", "pm", "julian", "gregorian"))
_ZONES = "utc", "gmt", "local", "cet", "cest", "est", "edt", "cst", "cdt", "pst", "pdt"


def lacking_part(values: Any, scale: str) -> str | None:
    """What another column could add to these times: a "date", a "clock", or to numbers a "part"."""
    if scale in (DATE, scales.ZONED_DATE):
        return None if (values[:1000] % (86_400 * 10**9)).any() else "clock"
    are_hours = scale == NUMBER and values.size and 0 <= values.min() <= values.max() <= 24
    return "date" if are_hours or scale in (CLOCK, ZONED_CLOCK) else "part"


def bears_on_times(name: str, cells: Sequence[Any], start: Endpoint, lacking: str | None) -> bool:
    """Any other column only describes its row, as a date of birth does a reign."""
    named, first = heading(name), sample(cells)
    texts = [str(cell).strip() for cell in first if not hasattr(cell, "geom_type")]
    if not texts or named.part == "duration" or not _BOOKKEEPING.isdisjoint(named.words):
        return False
    if all(map(_is_reckoning, texts)):
        return True
    if named.words in _STATED or not _REPEATS.isdisjoint(named.words):
        return not _NO.issuperset(str(cell).lower() for cell in cells)
    has_units = UNITS.keys() >= {*texts} or any(map(_is_reckoning, texts))
    if (has_units and named.rest & {"unit", "units"}) or (lacking != "part" and _are_zones(texts)):
        return len(set(map(str, cells))) > 1
    if named.role or named.rest & {"earliest", "latest"}:
        is_rival = qualifiers(name) <= _VERSIONS | qualifiers(start.column)
        if is_rival and "offset" not in named.rest and (named.part or may_hold_times(cells)):
            return True
    if lacking == "clock":
        is_clock = ":" in texts[0] or texts[0].lower().endswith((" am", " pm"))
        is_length = isinstance(first[0], timedelta)
        return is_clock and not is_length and scale_of(cells) in (CLOCK, ZONED_CLOCK)
    if lacking == "part":
        return not named.rest and not named.role and named.part not in (None, "era", "zone")
    if lacking == "date":
        is_named = named.part in ("date", "year", "month", "day") or "week" in named.words
        has_digits = sum(map(str.isdigit, texts[0])) > 3 and not texts[0].isdigit()
        are_weekdays = _WEEKDAYS.issuperset(text.lower() for text in texts)
        is_named &= "all" not in named.words  # a calendar's flag for whole days
        return is_named or are_weekdays or (has_digits and scale_of(cells) == DATE)
    return False


def _is_reckoning(text: str) -> bool:
    """An era, a unit of age, a calendar or a half of the day. MA and GA are states."""
    is_unit = year_unit(text) and text not in ("MA", "GA")
    return bool(is_unit) or text.replace(".", "").lower() in _RECKONINGS


def _are_zones(texts: list[str]) -> bool:
    if not all("/" in t or t.startswith(("+", "-0", "UTC")) or t.endswith("T") for t in texts):
        return False
    from helly.qualification.times.zones import suggests_zone

    return all(map(suggests_zone, texts))


def may_be_unlike(start: Endpoint, end: Endpoint) -> bool:
    """Whether headers show two ends not to belong together, as a planned and an actual one."""
    first, second = (set(heading(each.column).words) for each in (start, end))
    pairs = [(first & words, second & words) for words in (_VERSIONS, {*_ZONES})]
    has_two_units = start.unit in UNITS and start.unit != end.unit
    return has_two_units or any(one and other and one != other for one, other in pairs)
