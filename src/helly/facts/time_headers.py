"""What the columns that hold times may be called."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from helly.facts.headers import column_key, column_phrase

# An earlier word wins over a later one.
_STARTS = "start begin from starts begins started beginning onset"
_ROLE_WORDS = {
    "start": _STARTS.split(),
    "end": ["end", "finish", "to", "ends", "finishes", "ended", "finished", "stop", "until"],
    "time": f"time date year {_STARTS}".split(),
}
_ROLES = {word: role for role in ("start", "end") for word in _ROLE_WORDS[role]}
# The parts of a time that a column may hold. Of several words in a name, an earlier one tells.
_PARTS = {
    word: part
    for part, words in {
        "duration": "duration dur elapsed",
        "zone": "zone timezone tz tzid",
        "era": "era",
        "date": "date datetime timestamp",
        "year": "year yr",
        "month": "month",
        "day": "day",
        "time": "time clock",
        "hour": "hour",
        "minute": "minute",
        "second": "second",
    }.items()
    for word in words.split()
}
# The names of a column whose cells are whole intervals, such as 1914–1918.
INTERVAL_NAMES = {"interval", "span", "period", "dates", "years", "range", "reign", "time"}
_HINTS = (*_ROLES, *INTERVAL_NAMES, "date", "year", "month", "day", "hour", "clock")
_MAIN_PARTS = (None, "date", "year", "month", "day", "time", "hour")
_FILLERS = frozenset((
    "at", "on", "of", "in", "the", "dt", "utc", "gmt", "local", "yyyy", "yy", "mm", "dd", "hh",
    "ss", "iso",
))  # fmt: skip
# With one of these words, a "start" or an "end" is no time.
_OTHER_THINGS = frozenset((
    "id", "station", "stop", "place", "location", "city", "node", "point", "lat", "lon", "lng", "x",
    "y", "error", "err", "uncertainty", "reason",
))  # fmt: skip


class Heading(NamedTuple):
    """A column's name, taken apart: "Planned start date" is ("start", "date", {"planned"})."""

    role: str | None
    part: str | None
    rest: frozenset[str]
    words: tuple[str, ...]

    @property
    def is_no_time(self) -> bool:
        return self.part is None and not self.rest.isdisjoint(_OTHER_THINGS)


@lru_cache(maxsize=1024)
def heading(name: str) -> Heading:
    words: list[str] = []
    if "." in name:  # as in B.C., and in ELAN's ss.msec, which are seconds
        name = re.sub(r"\b(\w)\.(?=\w\b|\W|$)", r"\1", re.sub(r"ss\.ms(ec)?", "ss", name))
    if not name[1:].islower():  # as in startTime
        name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)
    for word in [name.casefold()] if name.isalnum() else re.findall(r"[^\W_]+", name.casefold()):
        word = word[2:] if word in ("dtstart", "dtend") else word
        splits = (word.partition(first)[1:] for first in _ROLES if word.startswith(first))
        compound = next((pair for pair in splits if pair[1] in _PARTS), None)
        words += compound if compound and word != "today" else [word]
    marker = next((word for word in words if word in _ROLES), None)
    part = next((part for word, part in _PARTS.items() if word in words), None)
    rest = {word for word in words if word != marker and word not in _PARTS} - _FILLERS
    if "offset" in rest and (part in ("zone", "time") or {"utc", "gmt"} & set(words)):
        part, rest = "zone", rest - {"offset"}
    return Heading(marker and _ROLES[marker], part, frozenset(rest), tuple(words))


@lru_cache(maxsize=64)
def time_candidates(names: tuple[str, ...], role: str) -> tuple[str, ...]:
    """The columns that may be the main one for "start", "end" or "time", the likeliest first."""
    headings = {name: heading(str(name)) for name in names}
    found = [name] if (name := _by_word(names, role)) else []
    for wanted in ("start", None) if role == "time" else (role,):
        own = [
            name
            for name, each in headings.items()
            if each.role == wanted and each.part in _MAIN_PARTS and (wanted or each.part)
        ]
        own.sort(key=lambda name: _MAIN_PARTS.index(headings[name].part))
        found += [name for name in own if not headings[name].rest]
        own = [name for name in own if not headings[name].is_no_time] or own
        timed = [name for name in own if headings[name].part] or own
        if len({headings[name].rest for name in timed}) == 1:
            found += timed
    return tuple(sorted(dict.fromkeys(found), key=lambda name: headings[name].is_no_time))


def _by_word(names: Collection[str], role: str) -> str | None:
    """The column that is named by one of the role's words, or the only one that holds it."""
    by_phrase = {column_phrase(name): name for name in names}
    for word in _ROLE_WORDS[role]:
        if word in by_phrase:
            return by_phrase[word]
    for word in _ROLE_WORDS[role]:
        compounds = {word + unit for unit in ("date", "time", "year")}
        holders = [
            name
            for phrase, name in by_phrase.items()
            if word in phrase.split() or phrase in compounds
        ]
        if holders:
            return holders[0] if len(holders) == 1 else None
    return None


def may_name_a_time(text: str) -> bool:
    """A quick test of a row in lower case, which spares most rows of data a closer look."""
    return any(hint in text for hint in _HINTS)


def suggest_dates(names: Sequence[str]) -> bool:
    """Whether one name begins like a start and one like an end. "from" and "to" do not tell."""
    keys = list(map(column_key, names))
    for role in "start", "end":
        words = tuple(word for word in _ROLE_WORDS[role] if word not in ("from", "to"))
        if not any(key.startswith(words) for key in keys):
            return False
    return True
