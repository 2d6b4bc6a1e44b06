"""The triples of one file, by property."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from itertools import count
from typing import Any
from urllib.parse import unquote

from helly.facts.identity import Identity, as_blank_nodes, composed
from helly.formats.rdf.triples import OWN_NAMESPACE, Triples, with_plain_literals
from helly.formats.rdf.vocabularies import RDF

# Subject, object and place. A place is a file's number, then the position among its kept triples.
Row = tuple[str, str, int]
PLACE_BITS = 32

_RANDOM_LABEL = re.compile(r"[0-9a-f]{24,32}")  # what the parser calls a node with no label
_QUOTED_PARTS = ("subject", "predicate", "object")


class Property:
    """The triples of one property. Unless they are kept, they are only counted."""

    def __init__(self, place: int, is_kept: bool) -> None:
        self.place = place  # of the first, which has one even if it is not kept
        self.is_kept = is_kept
        self.count = 0
        self.links: list[Row] = []
        self.literals: list[Row] = []
        self.graphs: set[Any] = set()  # those that hold its triples, in JSON-LD


class Graph:
    def __init__(
        self, data: bytes, syntax: str, stem: str, number: int, wanted: Callable[[str], bool]
    ) -> None:
        self.data = data
        self.syntax = syntax
        self.stem = stem
        self.number = number
        self._wanted = wanted
        if (parsed := self._parse()).faults:
            self.data = with_plain_literals(data, syntax)
            (parsed if self.data == data else self._parse()).faults.raise_any()

    def keep(self, iris: Collection[str]) -> None:
        """Read the file again if it has triples of these properties that were only counted."""
        if any(iri in iris and not each.is_kept for iri, each in self.properties.items()):
            wanted = self._wanted
            self._wanted = lambda iri: iri in iris or wanted(iri)
            self._parse()

    def line(self, place: int) -> int | None:
        return self.lines.item(place - (self.number << PLACE_BITS)) or None

    @cached_property
    def identity(self) -> Identity:
        """From the names in rows to variables."""
        labels = self.blank_labels
        return as_blank_nodes(labels, self.stem, self.data) if labels else list

    def _parse(self) -> Triples:
        self.properties: dict[str, Property] = {}
        self.blank_labels: dict[str, str] = {}  # by the names that they have in rows
        self._anonymous = count(1)
        self._offsets: list[int] = []  # by place
        # The name of each node by its text, which is quicker than asking a node for its kind.
        self._iris: dict[str, str] = {}
        self._blanks: dict[str, str] = {}
        parsed = self._parsed = Triples(self.data, self.syntax)
        parsed.hand_to(self._take)
        self.lines = parsed.lines(self._offsets)
        if self.syntax == "jsonld" and b'""' in self.data:
            self._take_empty_texts_for_literals()
        self.prefixes = parsed.prefixes
        del self._offsets, self._iris, self._blanks, self._parsed
        return parsed

    def _take(self, triples: Iterator[Any]) -> None:
        literal, quoted, offset = self._parsed.literal, self._parsed.quoted, self._parsed.offset
        known, name_of, offsets = self._iris.get, self._name, self._offsets
        has_graphs = self.syntax == "jsonld"
        as_written: dict[str, Property] = {}
        place = (self.number << PLACE_BITS) + len(offsets)
        for triple in triples:
            iri = triple.predicate.value
            entry = as_written.get(iri)
            if entry is None:
                entry = as_written[iri] = self._property(iri, place)
                if not entry.is_kept:
                    offsets.append(offset())
                    place += 1
            entry.count += 1
            if not entry.is_kept:
                continue
            subject, target = triple.subject, triple.object
            source, kind = known(text := subject.value) or name_of(subject, text), type(target)
            if kind is literal:
                entry.literals.append((source, target.value, place))
            elif kind is not quoted:
                name = known(text := target.value) or name_of(target, text)
                entry.links.append((source, name, place))
            else:
                for part, name in self._quoted(target):
                    self._property(RDF + part, place).links.append((source, name, place))
            if has_graphs:
                entry.graphs.add(triple.graph_name)
            offsets.append(offset())
            place += 1

    def _take_empty_texts_for_literals(self) -> None:
        """To JSON-LD an empty text names the document, but a program means a missing value."""
        for each in self.properties.values():
            each.literals += [row for row in each.links if not row[1]]
            each.links = [row for row in each.links if row[1]]

    def _property(self, iri: str, place: int) -> Property:
        iri = _plain(iri)
        if iri not in self.properties:
            self.properties[iri] = Property(place, self._wanted(iri))
        return self.properties[iri]

    def _quoted(self, triple: Any) -> Iterator[tuple[str, str]]:
        """A quoted triple, as RDF's older reification would describe it."""
        for part, node in zip(_QUOTED_PARTS, triple, strict=True):
            if type(node).__name__ in ("NamedNode", "BlankNode"):
                yield part, self._name(node, node.value)

    def _name(self, node: Any, text: str) -> str:
        if type(node) is self._parsed.named:
            name = text if text.isascii() and not text.startswith(OWN_NAMESPACE) else _plain(text)
            if "/" in text:  # so it is no blank node's label
                self._iris[text] = name
            return name
        if text not in self._blanks:
            label = f"[{next(self._anonymous)}]" if _RANDOM_LABEL.fullmatch(text) else text
            self._blanks[text] = name = f"_:{self.number}:{label}"
            self.blank_labels[name] = label
        return self._blanks[text]


def _plain(iri: str) -> str:
    return composed(unquote(iri[len(OWN_NAMESPACE) :]) if iri.startswith(OWN_NAMESPACE) else iri)
