"""What the columns that hold times may be called."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from helly.facts.headers import column_key, column_phrase

_STARTS = "start begin from starts begins started beginning onset"
_TIME_COLUMNS = {
    "start": _STARTS,
    "end": "end finish to ends finishes ended finished stop until",
    "time": f"time date year {_STARTS}",
}


def time_column(names: Collection[str], role: str) -> str | None:
    """The column for "start", "end" or "time": named by a word, or the only one that holds it."""
    words = _TIME_COLUMNS[role].split()
    by_phrase = {column_phrase(name): name for name in names}
    for word in words:
        if word in by_phrase:
            return by_phrase[word]
    for word in words:
        compounds = {word + unit for unit in ("date", "time", "year")}
        holders = [
            name
            for phrase, name in by_phrase.items()
            if word in phrase.split() or phrase in compounds
        ]
        if holders:
            return holders[0] if len(holders) == 1 else None
    return None


def suggest_dates(names: Sequence[str]) -> bool:
    """Whether one name begins like a start and one like an end. "from" and "to" do not tell."""
    keys = list(map(column_key, names))
    for role in "start", "end":
        words = tuple(word for word in _TIME_COLUMNS[role].split() if word not in ("from", "to"))
        if not any(key.startswith(words) for key in keys):
            return False
    return True
