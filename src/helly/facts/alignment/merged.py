"""The document of a network that was merged from annotations."""

from __future__ import annotations

from collections.abc import Sequence

from helly.facts.document import Aliases, Document
from helly.facts.markup import Markup


class Merged(Document):
    """The markups of merged networks, so that the result can be compared and merged again."""

    def __init__(self, markups: Sequence[Markup], aliases: Aliases, base: Document | None) -> None:
        self._markups, self._aliases = markups, aliases
        self.base = base  # of the only part that holds a text, if its variables kept their names

    def markups(self) -> Sequence[Markup]:
        return self._markups

    def aliases(self) -> Aliases:
        return self._aliases
