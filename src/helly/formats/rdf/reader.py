"""Reading linked data: OWL-Time's interval properties and GeoSPARQL's topological ones."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote

import numpy as np

from helly.calculi import Calculus, calculus
from helly.errors import InputError
from helly.facts import Origins
from helly.facts.edges import Edges
from helly.formats.common.labels import fits, resolve
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.common.vocabularies import (
    GEO_NAMESPACE,
    GEOSPARQL,
    OWL_TIME,
    OWL_TIME_INSTANTS,
    TIME_NAMESPACE,
    in_rcc5,
)
from helly.formats.rdf.triples import OWN_NAMESPACE, triples
from helly.network import Network, network_of
from helly.runtime.wording import counted

TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
_PROPERTIES = {TIME_NAMESPACE + name: ("ia", to) for name, to in OWL_TIME.items()} | {
    GEO_NAMESPACE + name: ("rcc8", to) for name, to in GEOSPARQL.items()
}
_HAS_INSTANT = {TIME_NAMESPACE + name for name in ("hasBeginning", "hasEnd", "inside")}
_OF_INSTANT = tuple(TIME_NAMESPACE + name for name in ("inXSD", "inTemporalPosition", "inDateTime"))
_OTHER_TIME = {"inside", "hasInside", "equals", "disjoint", "notDisjoint"}
_DISTINCTIVE = {name.casefold() for name in (*OWL_TIME, *GEOSPARQL)} - OWL_TIME_INSTANTS.keys()
_SAME_AS = "http://www.w3.org/2002/07/owl#sameAs"
_INHERITING = ("#subPropertyOf", "#equivalentProperty", "#inverseOf")
_RANDOM_LABEL = re.compile(r"[0-9a-f]{24,32}")


class Statement(NamedTuple):
    source: str
    property: str
    relation: str
    target: str
    line: int | None


class Graph:
    """The triples of a file that bear on facts, sorted by the calculus that they speak in."""

    def __init__(self, source: Source, request: Request) -> None:
        self.statements: dict[str, list[Statement]] = defaultdict(list)  # "": the caller's labels
        self.instants: set[str] = set()
        self.intervals: set[str] = set()
        self.same: list[Statement] = []
        self.passed_over: dict[str, list[int | None]] = defaultdict(list)  # lines, by reason
        self.size = 0
        self._labels, self._stem = request.labels, source.stem
        self._anonymous: dict[str, str] = {}
        self._meaning = cache(self._find_meaning)
        for triple, line in triples(source, request.format):
            self.size += 1
            self._add(triple, triple.predicate.value, line)

    def _name(self, term: Any) -> str | None:
        kind = type(term).__name__
        if kind == "NamedNode":
            iri: str = term.value
            return unquote(iri[len(OWN_NAMESPACE) :]) if iri.startswith(OWN_NAMESPACE) else iri
        if kind != "BlankNode":
            return None
        label = term.value
        if _RANDOM_LABEL.fullmatch(label):
            label = self._anonymous.setdefault(label, f"[{len(self._anonymous) + 1}]")
        return f"_:{self._stem}:{label}"  # the blank nodes of two files are never the same

    def _find_meaning(self, iri: str) -> tuple[str, str] | str | None:
        """The calculus and relation, or why the property is passed over; None if no fact."""
        name = _local(iri)
        family, relation = _PROPERTIES.get(iri, ("", None))
        relation = self._labels.get(iri.casefold(), self._labels.get(name.casefold(), relation))
        if relation is not None:
            return family, relation
        if iri == GEO_NAMESPACE + "sfCrosses":
            return "sfCrosses never holds of two regions"
        if iri.startswith(TIME_NAMESPACE) and name in _OTHER_TIME:
            return f"time:{name} is no relation between two intervals"
        near = (TIME_NAMESPACE + "interval", *(GEO_NAMESPACE + at for at in ("sf", "eh", "rcc8")))
        if iri.startswith(near) or name.casefold() in _DISTINCTIVE:
            return f"<{iri}> is not a property of OWL-Time or GeoSPARQL; check its spelling"
        return None

    def _add(self, triple: Any, iri: str, line: int | None) -> None:
        meaning = self._meaning(iri)
        if isinstance(meaning, str):
            self.passed_over[meaning].append(line)
        if not (meaning or iri == TYPE or iri.startswith(("http://www.w3.org/200", *_OF_INSTANT))):
            return
        source, target = self._name(triple.subject), self._name(triple.object)
        if source is None or target is None:
            if isinstance(meaning, tuple):
                self.passed_over[f"{_local(iri)} has a literal where a name belongs"].append(line)
            elif source is not None and iri.startswith(_OF_INSTANT):
                self.instants.add(source)
        elif isinstance(meaning, tuple):
            self.statements[meaning[0]].append(Statement(source, iri, meaning[1], target, line))
        elif iri in _HAS_INSTANT:
            self.instants.add(target)
        elif iri.startswith(_OF_INSTANT) or (iri, target) == (TYPE, TIME_NAMESPACE + "Instant"):
            self.instants.add(source)
        elif iri == TYPE and target.startswith(TIME_NAMESPACE) and target.endswith("Interval"):
            self.intervals.add(source)
        elif iri == _SAME_AS and source != target:
            self.same.append(Statement(source, iri, "", target, line))
        elif iri.endswith(_INHERITING) and target in _PROPERTIES and not self._meaning(source):
            reason = f"<{source}> gives facts only if --label says what it means"
            self.passed_over[reason].append(line)

    def pass_over(self, statements: Iterable[Statement], reason: str) -> None:
        for statement in statements:
            self.passed_over[reason].append(statement.line)


def read(source: Source, request: Request) -> Iterator[Network]:
    graph = Graph(source, request)
    groups = {
        "time": _temporal(graph, source, request),
        "space": _spatial(graph, source, request),
    }
    groups = {key: group for key, group in groups.items() if group[1]}
    if own := graph.statements[""]:
        texts = list({statement.relation for statement in own})
        home = next((key for key, (c, _) in groups.items() if c and fits(c, texts)), "labels")
        groups.setdefault(home, (request.calculus, []))[1].extend(own)
    networks = [
        _network(found, statements, source, request, f" ({key})" if len(groups) > 1 else "")
        for key, (found, statements) in groups.items()
    ]
    for network in networks:
        known = set(network.variables)
        twins = (each for each in graph.same if each.source in known and each.target in known)
        graph.pass_over(twins, "owl:sameAs does not join two variables; see --label")
    for reason, lines in graph.passed_over.items():
        source.note(f"passed over {counted(len(lines), 'triple')}: {reason}", lines[0])
    if not networks and graph.size:
        why = f"; {source.notes[-1].message}" if graph.passed_over else ""
        raise InputError(f"no triple states a relation of OWL-Time or GeoSPARQL{why}")
    yield from networks or [Network(request.calculus or "ia", source.stem)]


def _temporal(
    graph: Graph, source: Source, request: Request
) -> tuple[Calculus | None, list[Statement]]:
    wanted = request.calculus and request.calculus.name
    if wanted not in (None, "ia", "pa"):
        graph.pass_over(graph.statements["ia"], f"OWL-Time states no {wanted} facts")
        return None, []
    kept, orders = [], []
    for each in graph.statements["ia"]:
        ends = {each.source, each.target}
        is_order = _local(each.property) in OWL_TIME_INSTANTS
        if ends & graph.instants and not is_order:
            graph.pass_over([each], "an instant is not an interval")
        elif is_order and not ends & graph.intervals:
            orders.append(each)
            kept.append(each)
        elif wanted == "pa":
            graph.pass_over([each], "an interval is not a point")
        else:
            kept.append(each)
    of_instants = [each for each in orders if {each.source, each.target} & graph.instants]
    if wanted == "pa" or (wanted is None and of_instants and len(orders) == len(kept)):
        points = {"b": "<", "bi": ">"}
        return calculus("pa"), [
            each._replace(relation=points.get(each.relation, each.relation)) for each in kept
        ]
    if mixed := [each for each in kept if {each.source, each.target} & graph.instants]:
        # An instant that is only before or after things can be widened without changing that.
        source.note(
            f"an instant is not an interval, but in {counted(len(mixed), 'triple')} of before or "
            "after, one stands for a very short interval",
            mixed[0].line,
        )
    return calculus("ia"), kept


def _spatial(
    graph: Graph, source: Source, request: Request
) -> tuple[Calculus | None, list[Statement]]:
    statements, rcc8 = graph.statements["rcc8"], calculus("rcc8")
    wanted = request.calculus and request.calculus.name
    if wanted in (None, "rcc8"):
        return rcc8, statements
    if wanted != "rcc5":
        graph.pass_over(statements, f"GeoSPARQL states no {wanted} facts")
        return None, []
    coarse, weakened = [], 0
    for each in statements:
        relation, exact = in_rcc5(list(rcc8.relation(each.relation)))
        coarse.append(each._replace(relation=relation))
        weakened += not exact
    if weakened:
        source.note(f"weakened {counted(weakened, 'triple')}: rcc5 does not see boundaries")
    return request.calculus, coarse


def _network(
    known: Calculus | None, statements: list[Statement], source: Source, request: Request, part: str
) -> Network:
    statements.sort(key=lambda each: each.line or 0)
    texts: dict[str, int] = {}
    numbers: dict[Any, int] = {}
    codes = np.array([texts.setdefault(each.relation, len(texts)) for each in statements], np.int32)
    names = (name for each in statements for name in (each.source, each.target))
    ends = np.array([numbers.setdefault(name, len(numbers)) for name in names], np.int32)
    lines = np.array([each.line or 0 for each in statements], np.uint32)
    found, labels = resolve(list(texts), codes, lines, Request.of(request.calculus), known)
    edges = Edges(found, len(numbers), ends[0::2].copy(), ends[1::2].copy(), labels)
    return network_of(edges, list(numbers), Origins(source.name, lines), source.stem + part)


def _local(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/")) + 1 :]
