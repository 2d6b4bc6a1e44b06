"""The ``owl:sameAs`` links of linked data, where its facts meet those of other networks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from helly.facts import Note
from helly.facts.document import Document
from helly.facts.identity import blank_nodes_apart
from helly.facts.links import SAME_TAG, Linked, between
from helly.network.network import Network
from helly.runtime.wording import counted, some

_APART = Note(
    "the inputs of RDF were read one by one, so the end points, geometries, classes and "
    "subproperties of each do not bear on the triples of the others"
)


def add_links(merged: Network, of_parts: Iterable[Document | None]) -> None:
    """Make a fact of equality of each link that leads from one variable to another."""
    if not (documents := _linked(of_parts)):
        return
    links = _links(documents, merged.store.variables)
    used = between(links, set(merged.store.variables)) if links else []
    equal = merged.calculus.identity.mask
    for source, target, file, line in used:
        merged.store.add(source, equal, target, (file, line, SAME_TAG, 1.0, False))
    readings = {reading for document in documents for reading in document.readings}
    has_context = any(document.has_context for document in documents)
    if has_context and len(readings) > 1 and _APART not in merged.notes:
        merged.notes.append(_APART)
    if merged.store.document is None:
        stated = set(used)
        left = [link for link in links if link not in stated]
        merged.store.document = Linked(left, readings, has_context)


def unused_links(first: Network, second: Network) -> list[Note]:
    """A note if links say that variables of one side are those of the other."""
    documents = _linked([first.store.document, second.store.document])
    if not (links := _links(documents, first.store.variables)):
        return []
    used = between(links, {*first.store.variables, *second.store.variables})
    named = some(dict.fromkeys(name for link in used for name in link[:2]), 2)
    cause = f"names are compared as they are, though {SAME_TAG} joins some"
    return [Note(f"{cause} in {counted(len(used), 'triple')}: {named}")] if used else []


def _linked(documents: Iterable[Document | None]) -> list[Linked]:
    return [document for document in documents if isinstance(document, Linked)]


def _links(documents: list[Linked], variables: Sequence[Any]) -> list[tuple[Any, ...]]:
    """The links of all, with their blank nodes named as they are among some variables."""
    if not (links := [link for document in documents for link in document.links]):
        return []
    ones, others, *places = zip(*links, strict=True)
    _, ones_apart, others_apart = blank_nodes_apart([variables, ones, others])
    return list(dict.fromkeys(zip(ones_apart, others_apart, *places, strict=True)))
