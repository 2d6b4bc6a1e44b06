"""What a network keeps of the input that it was read from."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

Aliases = Mapping[Hashable, Sequence[Hashable]]  # from a name to the variables that it may mean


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


class Document:
    """The part of an input that facts cannot hold, such as a TimeML text or a layer's shapes.

    A format subclasses this, and finds its own kind again with ``isinstance``. Networks that are
    derived from a network share its document, so it must not change, and it is pickled with them.
    """

    __slots__ = ()

    def markups(self) -> Sequence[Markup]:
        """What the variables mark in a text. Only comparing, merging and writing ask."""
        return ()

    def marks_as(self, other: Document | None) -> bool:
        """A quick test that another has the same mentions under the same ids. It may miss."""
        return other is self

    def aliases(self) -> Aliases:
        """Other names for variables, such as an event's id for its instances."""
        return {}
