"""The columns of dated rows that are not used, and whether they say something about time."""

from __future__ import annotations

import re
from typing import Any

from helly.facts.stored import Stored
from helly.facts.time_headers import heading
from helly.qualification.times import traits
from helly.qualification.times.cells import tidy, year_unit
from helly.qualification.times.dates import month_number, weekday_number
from helly.qualification.times.lengths import UNITS
from helly.qualification.times.moments import Moment
from helly.qualification.times.reader import attempt
from helly.qualification.times.samples import sample
from helly.qualification.times.scales import NUMBER
from helly.qualification.times.zones import suggests_zone

# A column with one of these words is about the record, and not about what it records.
BOOKKEEPING = frozenset((
    "created", "modified", "updated", "edited", "accessed", "retrieved", "exported", "dtstamp",
    "reminder", "show",
))  # fmt: skip
_TIMING = frozenset((
    "earliest", "latest", "deadline", "due", "predecessor", "predecessors", "successor",
    "successors", "before", "after", "recurrence", "recurring", "repeat", "repeats", "rrule",
    "allday", "weekday", "dates", "times", "years", "days",
))  # fmt: skip
_WORDS = (
    "am",
    "pm",
    "julian",
    "gregorian",
    "hijri",
    "ah",
    "morning",
    "afternoon",
    "evening",
    "night",
)
_NO = frozenset(("false", "no", "n", "0", "none", "off"))


def tells_of_time(name: str, cells: Any) -> bool:
    """Whether a column's name or its first cells say something about time."""
    named = heading(name)
    if not BOOKKEEPING.isdisjoint(named.words) or not (first := sample(cells)):
        return False
    is_flag = isinstance(first[0], bool | str) and str(first[0]).lower() in _NO
    if is_flag and {str(cell).lower() for cell in cells} <= {"", *_NO}:
        return False  # such as "All day event", where none is
    if named.part not in (None, "era", "zone", "second") or not _TIMING.isdisjoint(named.words):
        return True
    if {"unit", "units"}.intersection(named.words) and all(str(cell) in UNITS for cell in first):
        return len(set(map(str, cells))) > 1
    style = traits.Style(traits.DAY_FIRST, traits.POINT)
    readings = [attempt(cell, style) for cell in first if _may_be_a_time(cell, named.role)]
    moments = [each for each in readings if isinstance(each, Moment)]
    if named.role and moments and not named.is_of_a_place:
        return True
    # Numbers of versions and sections look like dates with two-digit years.
    timed = [each for each in moments if each.scale != NUMBER or each.precision]
    timed = [each for each in timed if traits.SHORT_YEAR not in each.traits]
    texts = [tidy(cell) for cell in first if isinstance(cell, str) and len(cell) < 40]
    return 2 * len(timed) > len(first) or (
        len(texts) == len(first) and all(map(_is_of_time, texts))
    )


def _may_be_a_time(cell: Any, role: str | None) -> bool:
    if not isinstance(cell, str) or isinstance(cell, Stored):
        return True
    if re.fullmatch(r"[\d.,]+ ?m|\d{4}-\d{3}", cell):
        return False  # metres, and the numbers of files
    return bool(re.search(r"\d" if role else r"\d[^\d.,]|\d\.\d+\.|^\D{2,9} \d", cell))


def _is_of_time(text: str) -> bool:
    is_named = len(text) > 2 and (month_number(text) or weekday_number(text) is not None)
    is_unit = year_unit(text) and text not in ("MA", "GA")  # those are states
    is_word = text.replace(".", "").lower() in _WORDS
    return bool(is_named or is_unit or is_word or suggests_zone(text))
