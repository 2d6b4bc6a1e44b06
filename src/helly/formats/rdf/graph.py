"""The triples of a file that bear on facts, sorted by what they say."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote

from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.rdf.triples import OWN_NAMESPACE, triples
from helly.formats.rdf.vocabularies import GEO, GEOSPARQL, INSTANTS, INTERVALS, TIME, TYPE
from helly.runtime.wording import term

_PROPERTIES = {
    vocabulary.namespace + name: (vocabulary.namespace, relation)
    for vocabulary in (INTERVALS, GEOSPARQL)
    for name, relation in vocabulary.relations.items()
}
_HAS_INSTANT = {TIME + name for name in ("hasBeginning", "hasEnd", "inside")}
_OF_INSTANT = tuple(TIME + name for name in ("inXSD", "inTemporalPosition", "inDateTime"))
_OTHER_TIME = {"inside", "hasInside", "equals", "disjoint", "notDisjoint"}
_SAME_AS = "http://www.w3.org/2002/07/owl#sameAs"
_INHERITING = ("#subPropertyOf", "#equivalentProperty", "#inverseOf")
# How the IRIs of RDF Schema, OWL and OWL-Time start: the properties that say what a node is.
_SCHEMAS = "http://www.w3.org/200"
# A property that starts so, or has such a local name, is probably a misspelling.
_TELLING_STARTS = (TIME + "interval", GEO + "sf", GEO + "eh", GEO + "rcc8")
_TELLING_NAMES = {
    name.casefold()
    for name in (*INTERVALS.relations, *GEOSPARQL.relations)
    if name not in INSTANTS.relations
}
_RANDOM_LABEL = re.compile(r"[0-9a-f]{24,32}")  # what the parser calls a node with no label


class Statement(NamedTuple):
    source: str
    property: str
    relation: str
    target: str
    line: int | None


class Graph:
    def __init__(self, source: Source, request: Request) -> None:
        # By namespace, or under "" where only the caller's labels give the property a meaning.
        self.statements: dict[str, list[Statement]] = defaultdict(list)
        self.instants: set[str] = set()
        self.intervals: set[str] = set()
        self.same_as: list[Statement] = []
        self.passed_over: dict[str, list[int | None]] = defaultdict(list)  # lines, by reason
        self.size = 0
        self._labels = request.labels
        self._stem = source.stem
        self._anonymous: dict[str, str] = {}
        self._meaning = cache(self._find_meaning)
        for triple, line in triples(source, request.format):
            self.size += 1
            self._add(triple, triple.predicate.value, line)

    def pass_over(self, statements: Iterable[Statement], reason: str) -> None:
        for statement in statements:
            self.passed_over[reason].append(statement.line)

    def _name(self, node: Any) -> str | None:
        kind = type(node).__name__
        if kind == "NamedNode":
            iri: str = node.value
            return unquote(iri[len(OWN_NAMESPACE) :]) if iri.startswith(OWN_NAMESPACE) else iri
        if kind != "BlankNode":
            return None
        label = node.value
        if _RANDOM_LABEL.fullmatch(label):
            label = self._anonymous.setdefault(label, f"[{len(self._anonymous) + 1}]")
        return f"_:{self._stem}:{label}"  # the blank nodes of two files are never the same

    def _find_meaning(self, iri: str) -> tuple[str, str] | str | None:
        """The namespace and relation, or why the property is passed over; None if no fact."""
        name = local_name(iri)
        namespace, relation = _PROPERTIES.get(iri, ("", None))
        relation = self._labels.get(iri.casefold(), self._labels.get(name.casefold(), relation))
        if relation is not None:
            return namespace, relation
        if iri == GEO + "sfCrosses":
            return "sfCrosses never holds of two regions"
        if iri.startswith(TIME) and name in _OTHER_TIME:
            return f"time:{name} is no relation between two intervals"
        if iri.startswith(_TELLING_STARTS) or name.casefold() in _TELLING_NAMES:
            return f"<{iri}> is not a property of OWL-Time or GeoSPARQL; check its spelling"
        return None

    def _add(self, triple: Any, iri: str, line: int | None) -> None:
        meaning = self._meaning(iri)
        if isinstance(meaning, str):
            self.passed_over[meaning].append(line)
        if not (meaning or iri == TYPE or iri.startswith(_SCHEMAS)):
            return
        source, target = self._name(triple.subject), self._name(triple.object)
        if source is None or target is None:
            if isinstance(meaning, tuple):
                reason = f"{local_name(iri)} has a literal where a name belongs"
                self.passed_over[reason].append(line)
            elif source is not None and iri.startswith(_OF_INSTANT):
                self.instants.add(source)
        elif isinstance(meaning, tuple):
            namespace, relation = meaning
            self.statements[namespace].append(Statement(source, iri, relation, target, line))
        elif iri in _HAS_INSTANT:
            self.instants.add(target)
        elif iri.startswith(_OF_INSTANT) or (iri == TYPE and target == INSTANTS.node_type):
            self.instants.add(source)
        elif iri == TYPE and target.startswith(TIME) and target.endswith("Interval"):
            self.intervals.add(source)
        elif iri == _SAME_AS and source != target:
            self.same_as.append(Statement(source, iri, "", target, line))
        elif iri.endswith(_INHERITING) and target in _PROPERTIES and not self._meaning(source):
            reason = f"<{source}> gives facts only if {term('labels=')} says what it means"
            self.passed_over[reason].append(line)


def local_name(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/")) + 1 :]
