"""What the spelling of a cell shows about its table, and about the other tables of the run."""

from __future__ import annotations

from collections.abc import Hashable, Set
from typing import Any

from helly.facts.together import Together

ORDERS = DAY_FIRST, MONTH_FIRST = "day first", "month first"
POINT, COMMA = ".", ","
BC, AD = "BC", "AD"
ISO_YEAR = "ISO year"  # such as -0043, which is 44 BC
AGE_UNITS = {"BP": 1, "ka": 10**3, "Ma": 10**6, "Ga": 10**9}
DOTTED = "dotted"  # such as 01.02.2024, which by custom has the day first
TWO_FIELDS, THREE_FIELDS = "two fields", "three fields"  # 10:30 may be minutes and seconds
HALF_DAY = "half day"  # AM or PM

# The topics on which the tables of one run agree, and the clues that bear on each.
DATE_ORDER, DECIMAL_MARK, ERA, AGE_UNIT = "date order", "decimal mark", "era", "age unit"
TOPICS: dict[str, Set[str]] = {
    DATE_ORDER: {DAY_FIRST, MONTH_FIRST},
    DECIMAL_MARK: {POINT, COMMA},
    ERA: {BC},
    AGE_UNIT: AGE_UNITS.keys(),
}
LATEST_CLOCK = "latest clock"  # with two fields, and with three


class Guess(str):
    """A clue that gets a note. It ends a sentence that starts "read '...'"."""


class DoubtError(ValueError):
    """A cell has two readings, and only a clue on ``topic`` can choose."""

    def __init__(self, cause: str, topic: str) -> None:
        super().__init__(cause)
        self.topic = topic


class Context:
    """What is known of a table beyond its cells."""

    def __init__(self, together: Together, file: str | None, separator: str, ago: bool) -> None:
        self.together, self.file, self.separator, self.ago = together, file, separator, ago

    def show(self, topic: str, *ways: Hashable) -> None:
        for way in ways:
            self.together.show(self._key(topic), way, self.file)

    def shown(self, topic: str) -> set[Any]:
        """The ways of all the tables. This may read the run's other files."""
        return set(self.together.shown(self._key(topic)))

    def if_joined(self, topic: str) -> set[Any]:
        """The same, but only if their rows will be compared with this one's."""
        return self.shown(topic) if self.together.joined else set()

    def _key(self, topic: str) -> str:
        # A file with another separator comes from another locale, or another program.
        return f"{topic} {self.separator}".strip() if topic == DECIMAL_MARK else topic
