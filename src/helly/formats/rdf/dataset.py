"""The triples of the files that are read as one, by what they mean."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from helly.calculi import Calculus
from helly.facts.links import reached
from helly.formats.common.request import Request
from helly.formats.rdf import properties
from helly.formats.rdf.graph import PLACE_BITS, Graph, Row
from helly.formats.rdf.vocabularies import (
    BETWEEN_THINGS,
    OWL,
    RDF,
    RDFS,
    RELATIONS,
    SAME_AS,
    TIES,
    TIME,
    TYPE,
    USED,
    local_name,
)

# Under this key go the triples of subproperties of hasTime. Like hasEnd, one may give only a part.
SOME_TIME = "some time"
_CONTAINERS = (RDF + "Bag", RDF + "Seq", RDF + "Alt")


class Batch(NamedTuple):
    """Facts of one relation."""

    relation: str
    rows: list[Row]
    tags: Mapping[int, str] | None = None  # by place: what else a fact rests on


class Topic(NamedTuple):
    """What becomes one network in each file."""

    calculus: Calculus | None
    batches: list[Batch]
    captions: Mapping[str, str] | None = None


class Dataset:
    """Each file keeps its own facts, but all of them say what a property or a thing is."""

    def __init__(self, graphs: Sequence[Graph], request: Request) -> None:
        self.graphs = graphs
        self.key = hash(tuple(graph.data for graph in graphs))
        # By file: the places of the triples that each message is about.
        self.remarks: list[dict[tuple[str, str], list[int]]] = [{} for _ in graphs]
        iris = {iri for graph in graphs for iri in graph.properties}
        # Many files have nothing but relations, and are spared the search for the rest.
        self.is_plain = iris <= RELATIONS
        below = {} if self.is_plain else properties.narrower(self._stated)
        self.labels = properties.labelled(iris.union(below), graphs, request)
        roots = (iris.union(below) & USED).union(self.labels)
        self._heirs = {root: properties.heirs(root, below, self.labels) for root in roots}
        if has_time := self._heirs.get(TIME + "hasTime"):
            self._heirs |= {TIME + "hasTime": has_time[:1], SOME_TIME: has_time[1:]}
        self.meant = {iri for heirs in self._heirs.values() for iri, _ in heirs}
        self.relating = BETWEEN_THINGS
        if below or self.labels:
            roots = self._heirs.keys() & BETWEEN_THINGS.union(self.labels)
            self.relating = BETWEEN_THINGS | {iri for root in roots for iri, _ in self._heirs[root]}
        self.has_links = SAME_AS in self._heirs and SAME_AS not in self.labels
        # Whether there are triples that would bear on the relations of another file.
        self.has_context = bool(self.meant & TIES or self.meant - USED - self.labels.keys())
        self.wider = {wide for wide in below if any(iri in self.relating for iri, _ in below[wide])}
        for graph in graphs:
            graph.keep(self.meant)
        self._lists = {RDF + "nil"}
        if not self.is_plain:
            self._lists.update(row[0] for row in self._stated(RDF + "rest"))
            self._lists.update(row[0] for row in self._stated(TYPE) if row[1] in _CONTAINERS)
        self._with_lists: set[str] = set()  # the properties that have one for an object
        self._pass_over_what_is_no_thing()

    def links(self, *iris: str) -> list[Row]:
        """The triples between things that state these properties, unless labels override them."""
        rows = []
        for iri in iris:
            if iri in self._heirs and iri not in self.labels:
                rows += self.inherited(iri)
        return rows

    def inherited(self, root: str) -> list[Row]:
        rows = []
        for iri, is_inverse in self._heirs.get(root, ()):
            stated = self._stated(iri)
            if iri in self._with_lists:
                stated = [row for row in stated if row[1] not in self._lists]
            rows += [(row[1], row[0], row[2]) for row in stated] if is_inverse else stated
        return rows

    def literals(self, *iris: str) -> list[Row]:
        heirs = [heir for iri in iris if iri in self._heirs for heir, _ in self._heirs[iri]]
        return [row for heir in heirs for row in self._stated(heir, literals=True)]

    def members(self, classes: Set[str]) -> set[str]:
        """The things of these classes and of their subclasses."""
        if self.typed and self._subclasses:
            classes = reached(classes, self._subclasses)
        return {row[0] for kind, rows in self.typed.items() if kind in classes for row in rows}

    @cached_property
    def typed(self) -> dict[str, list[Row]]:
        by_class = defaultdict(list)
        for row in self.links(TYPE):
            by_class[row[1]].append(row)
        return by_class

    @cached_property
    def denied(self) -> dict[str, list[Row]]:
        """By property, the triples that negative property assertions deny."""
        rows = defaultdict(list)
        for iri, row in self.described(OWL, "sourceIndividual assertionProperty targetIndividual"):
            if (iri in RELATIONS or iri == SAME_AS) and iri not in self.labels:
                rows[iri].append(row)
            elif iri in self.relating:
                self.pass_over([row], f"no relation says that {properties.short(iri)} is false")
        return dict(rows)

    @cached_property
    def same_by_file(self) -> list[list[Row]]:
        rows: list[list[Row]] = [[] for _ in self.graphs]
        for row in self.links(SAME_AS):
            rows[row[2] >> PLACE_BITS].append(row)
        return rows

    def described(self, namespace: str, parts: str) -> Iterator[tuple[str, Row]]:
        """The triples that others describe, by properties for subject, predicate and object."""
        subject, predicate, value = (namespace + part for part in parts.split())
        if rows := self.links(predicate):
            subjects, values = self.objects(subject), self.objects(value)
            for node, iri, place in rows:
                if node in subjects and node in values:
                    yield iri, (subjects[node], values[node], place)

    def objects(self, iri: str) -> dict[str, str]:
        """By subject, the object of a property that has only one."""
        return {row[0]: row[1] for row in self.links(iri)}

    def pairs(self, iri: str) -> set[tuple[str, str]]:
        return {row[:2] for row in self._stated(iri)}

    @cached_property
    def mentioned(self) -> set[str]:
        """The properties with a meaning that any triple may state or deny."""
        return {*self._heirs, *self.denied}

    def speaks(self, namespace: str) -> bool:
        """Whether any triple may be about a vocabulary."""
        return any(iri.startswith(namespace) for iri in self.mentioned)

    def shown(self, name: str) -> str:
        """A thing, in a message."""
        return (f"_:{local_name(name)}" if name.startswith("_:") else local_name(name)) or name

    def line(self, place: int) -> int | None:
        return self.graphs[place >> PLACE_BITS].line(place)

    def remark(self, rows: Iterable[Row], before: str, after: str) -> None:
        """Have each file note its share of some triples, with their count between two texts."""
        for _, _, place in rows:
            self.remarks[place >> PLACE_BITS].setdefault((before, after), []).append(place)

    def pass_over(self, rows: Iterable[Row], reason: str) -> None:
        self.remark(rows, "passed over ", f": {reason}")

    def _stated(self, iri: str, literals: bool = False) -> list[Row]:
        rows = []
        for graph in self.graphs:
            if each := graph.properties.get(iri):
                rows += each.literals if literals else each.links
        return rows

    @cached_property
    def _subclasses(self) -> dict[str, list[str]]:
        below = defaultdict(list)
        equivalents = self.links(OWL + "equivalentClass")
        for narrow, wide, _ in self.links(RDFS + "subClassOf") + equivalents:
            below[wide].append(narrow)
        for one, other, _ in equivalents:
            below[one].append(other)
        return below

    def _pass_over_what_is_no_thing(self) -> None:
        for iri in sorted(self.relating & self.meant):
            name = properties.short(iri)
            if rows := self._stated(iri, literals=True):
                self.pass_over(rows, f"{name} has a literal where a name belongs")
            if not self._lists.isdisjoint(map(itemgetter(1), self._stated(iri))):
                self._with_lists.add(iri)
                rows = [row for row in self._stated(iri) if row[1] in self._lists]
                self.pass_over(rows, f"{name} has a list where one name belongs")


def names(*batches: Collection[Row]) -> set[str]:
    """The things that some triples are about."""
    found: set[str] = set()
    for rows in batches:
        found.update(map(itemgetter(0), rows), map(itemgetter(1), rows))
    return found
