"""What a network keeps of the input that it was read from."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from helly.facts.markup import Markup

Aliases = Mapping[Hashable, Sequence[Hashable]]  # from a name to the variables that it may mean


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
