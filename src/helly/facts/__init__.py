"""Facts: as a user sees one, as arrays, and as a network stores them."""

from helly.facts.fact import Fact, Note, Origins

__all__ = ["Fact", "Note", "Origins"]
