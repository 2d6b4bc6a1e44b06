"""The ids in the tables of corpora, which point into a TimeML document that is kept elsewhere."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from helly.facts.document import Document

if TYPE_CHECKING:
    from helly.facts.markup import Markup


class CorpusIds(Document):
    """Names that fit the corpus's ``pattern`` of ids mark mentions. Any other is the user's own."""

    def __init__(self, title: str, names: Sequence[Hashable], pattern: str) -> None:
        self._title, self._names, self._pattern = title, names, pattern

    def markups(self) -> Sequence[Markup]:
        from helly.facts.markup import Markup, Mention

        ids = list(filter(re.compile(self._pattern).fullmatch, map(str, self._names)))
        return [Markup((self._title,), "", [Mention(id, (id,)) for id in ids])] if ids else []
