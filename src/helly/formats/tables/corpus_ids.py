"""The ids in the tables of corpora, which point into a TimeML document that is kept elsewhere."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

from helly.facts.document import Document, Markup, Mention

_ID = r"(?i)(?:ei?|t|tmx)?[0-9]+(?:\.0)?"


class CorpusIds(Document):
    """Ids such as e1 hold only within their document. Any other name is the user's own."""

    def __init__(self, title: str, names: Sequence[Hashable]) -> None:
        self._title, self._names = title, names

    def markups(self) -> Sequence[Markup]:
        ids = [str(name) for name in self._names if re.fullmatch(_ID, str(name))]
        return [Markup((self._title,), "", [Mention(id, (id,)) for id in ids])] if ids else []
