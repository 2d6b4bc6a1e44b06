"""What the files that are read together share, so that they are read alike."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable
from typing import Any


class Together:
    """The ways of writing that the files show, and the values of options that they match.

    A way of writing has a topic, such as "date order", and a reader that can tell it from its own
    file calls ``show``. One that cannot tell asks ``shown`` before it guesses or refuses.
    """

    def __init__(self, joined: bool = False) -> None:
        self.joined = joined  # whether the files' facts will meet, as in a merge or a comparison
        # Reads all the files, for what they show. It is called once, and only if a reader asks.
        self.survey: Callable[[], None] | None = None
        self.look_ahead: Callable[[Container[str]], None] | None = None  # for some formats alone
        self.is_surveying = False  # if so, the networks that readers yield are thrown away
        self.kept: dict[Hashable, Any] = {}  # what a reader keeps from one file to the next
        self._shown: dict[str, dict[Hashable, str | None]] = {}
        self._matched: set[tuple[str, str]] = set()

    def show(self, topic: str, way: Hashable, file: str | None) -> None:
        self._shown.setdefault(topic, {}).setdefault(way, file)

    def shown(self, topic: str) -> dict[Hashable, str | None]:
        """Each way that any of the files shows, with the first that does."""
        survey, self.survey = self.survey, None
        if survey is not None:
            self._surveying(survey)
        return dict(self._shown.get(topic, {}))

    def shown_so_far(self, topic: str, way: Hashable) -> str | None:
        """The first file that shows a way, of those already read. This costs no survey."""
        return self._shown.get(topic, {}).get(way)

    def read_ahead(self, formats: Container[str]) -> None:
        """Have the files of some formats read once, for what their reader keeps of them."""
        look_ahead, self.look_ahead = self.look_ahead, None
        if look_ahead is not None:
            self._surveying(look_ahead, formats)

    def _surveying(self, read: Callable[..., None], *arguments: Any) -> None:
        self.is_surveying = True
        try:
            read(*arguments)
        finally:
            self.is_surveying = False

    def match(self, option: str, value: str = "") -> None:
        """Record that an option, or one of its values, found what it names."""
        self._matched.add((option, value))

    def unmatched(self, option: str, values: Iterable[str] = ("",)) -> list[str]:
        return [value for value in values if (option, value) not in self._matched]
