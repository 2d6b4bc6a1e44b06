"""What an annotation marks in its text."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple


class Mention(NamedTuple):
    """An event or a time that an annotation marks. Its ids hold only within that annotation."""

    id: str
    instances: tuple[str, ...]  # the ids that facts use: its own, or those of its instances
    kind: str = ""  # only mentions of one kind can be the same
    span: tuple[int, int] | None = None  # in characters of the text
    words: str = ""
    role: str = ""  # what it is to the document, such as its creation time
    value: str = ""  # what else tells it where it has no span, such as its date
    traits: tuple[Hashable, ...] = ()  # of each instance, where there are several


class Markup(NamedTuple):
    """One annotation of one text."""

    titles: tuple[str, ...]  # what the text is called: by its own id, and by its file
    text: str  # empty where the input does not hold it
    mentions: Sequence[Mention]
    variables: Mapping[str, Hashable] = {}  # of the instances whose variable has another name
