"""Reading linked data: OWL-Time's relations and end points, and GeoSPARQL's relations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.errors import InputError
from helly.facts import Origins
from helly.facts.builder import Ends
from helly.facts.edges import pack
from helly.facts.links import Linked
from helly.formats.common.labels import resolve
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.rdf import properties
from helly.formats.rdf.dataset import Batch, Dataset, Topic
from helly.formats.rdf.graph import PLACE_BITS, Graph
from helly.formats.rdf.topics import topics
from helly.formats.rdf.triples import SYNTAXES, checked_bytes
from helly.formats.rdf.vocabularies import INTERVALS, SAME_AS, SILENT, TYPE
from helly.network import Network
from helly.runtime.wording import counted


class _Pool:
    """The files whose facts will meet. Each is parsed once, and copies are one file."""

    def __init__(self) -> None:
        self._graphs: dict[bytes, Graph] = {}
        self._reading: tuple[Dataset, list[dict[str, Topic]]] | None = None

    def graph(self, source: Source, request: Request) -> Graph:
        data = checked_bytes(source, request.format)
        if data not in self._graphs:
            wanted = properties.wanted_by(request)
            self._graphs[data] = Graph(data, request.format, source.stem, len(self._graphs), wanted)
            self._reading = None
        return self._graphs[data]

    def reading(self, request: Request) -> tuple[Dataset, list[dict[str, Topic]]]:
        """All the triples, and the facts that each file states."""
        if self._reading is None:
            dataset = Dataset(list(self._graphs.values()), request)
            found = topics(dataset, request)
            if not dataset.is_plain or any(b"%" in data for data in self._graphs):
                from helly.formats.rdf import doubts

                doubts.note_all(dataset, found)
            self._reading = dataset, _by_file(found, len(self._graphs))
        return self._reading


def read(source: Source, request: Request) -> Iterator[Network]:
    together = request.together
    if together.is_surveying and not together.joined:
        return
    pool = together.kept.setdefault(_Pool, _Pool()) if together.joined else _Pool()
    graph = pool.graph(source, request)
    if together.is_surveying:
        return
    if together.joined:
        together.read_ahead(SYNTAXES)  # the other files join the pool as they are read
    dataset, shares = pool.reading(request)
    _note(source, dataset, graph)
    own = shares[graph.number]
    for name, topic in own.items():
        title = f"{source.stem} ({name})" if len(own) > 1 else source.stem
        network = _network(topic, graph, source, title, bool(dataset.labels))
        yield _linked(network, dataset, graph, source.name)
    if own:
        return
    # Beside others, a file may give only a schema, types, other names or end points.
    only_links = graph.properties.keys() - SILENT - {TYPE} == {SAME_AS}
    if graph.properties and not (together.joined and (only_links or any(shares))):
        why = "".join(f"; {note.message}" for note in source.take_notes()[-3:])
        raise InputError(f"no triple states a relation of OWL-Time or GeoSPARQL{why}")
    known = next((topic.calculus for share in shares for topic in share.values()), request.calculus)
    yield _linked(Network(known or INTERVALS.calculus, source.stem), dataset, graph, source.name)


def _linked(network: Network, dataset: Dataset, graph: Graph, file: str) -> Network:
    """The network, with what a merge needs of the triples that are no facts."""
    links: list[tuple[Any, ...]] = []
    if dataset.has_links and (rows := dataset.same_by_file[graph.number]):
        named, lines = set(network.store.variables), graph.lines.tolist()
        first = graph.number << PLACE_BITS
        links = [
            (one, other, file, lines[place - first] or None)
            for one, other, place in rows
            if other not in named or one not in named
        ]
        if graph.blank_labels:
            links = [(*graph.identity([one, other]), *rest) for one, other, *rest in links]
    has_context = bool(network.captions) or dataset.has_context
    network.store.document = Linked(links, [dataset.key], has_context)
    return network


def _note(source: Source, dataset: Dataset, graph: Graph) -> None:
    for (before, after), places in dataset.remarks[graph.number].items():
        source.note(before + counted(len(set(places)), "triple") + after, graph.line(min(places)))
    properties.enter(graph, source.ledger, dataset.meant, dataset.wider)
    if graph.syntax == "jsonld":
        stating = graph.properties.keys() & {*dataset.relating, SAME_AS}
        if len(graphs := set().union(*(graph.properties[iri].graphs for iri in stating))) > 1:
            source.note(f"the triples of {len(graphs):,} graphs are pooled, as if all held at once")


def _by_file(found: dict[str, Topic], files: int) -> list[dict[str, Topic]]:
    if files == 1:
        return [{name: topic for name, topic in found.items() if topic.batches}]
    shares: list[dict[str, Topic]] = [{} for _ in range(files)]
    for name, topic in found.items():
        for batch in topic.batches:
            for number, rows in groupby(batch.rows, lambda row: row[2] >> PLACE_BITS):
                share = shares[number].setdefault(name, topic._replace(batches=[]))
                share.batches.append(batch._replace(rows=list(rows)))
    return shares


def _network(topic: Topic, graph: Graph, source: Source, name: str, has_labels: bool) -> Network:
    batches = topic.batches
    rows = [row for batch in batches for row in batch.rows]
    places = np.fromiter(map(itemgetter(2), rows), np.int64, len(rows))
    order = places.argsort(kind="stable")
    codes = np.arange(len(batches), dtype=np.int32).repeat([len(b.rows) for b in batches])[order]
    lines = graph.lines[places[order] - (graph.number << PLACE_BITS)]
    relations = [batch.relation for batch in batches]
    if topic.calculus is None or has_labels:  # the caller's own relations may be wrong
        known, labels = resolve(relations, codes, lines, Request.of(), topic.calculus)
    else:
        known = topic.calculus
        labels = pack(known, map(known.tables.mask, relations))[codes]
    ends = Ends.of(list(map(itemgetter(0), rows)), list(map(itemgetter(1), rows)))
    origins = Origins(source.name, lines, _tags(batches, order))
    identity = graph.identity if graph.blank_labels else None
    network = to_network(ends.take(order), known, labels, origins, name, identity=identity)
    if captions := topic.captions:
        captioned = [each for each in ends.names if each in captions]
        network.captions = dict(
            zip(graph.identity(captioned), map(captions.__getitem__, captioned), strict=True)
        )
    return network


def _tags(batches: list[Batch], order: NDArray[np.intp]) -> NDArray[np.object_] | None:
    if not any(batch.tags for batch in batches):
        return None
    tags: list[str | None] = []
    for batch in batches:
        tags += map((batch.tags or {}).get, map(itemgetter(2), batch.rows))
    return np.fromiter(tags, object, len(order))[order]
