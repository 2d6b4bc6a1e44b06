"""Writing facts as triples of OWL-Time or GeoSPARQL."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import IO, Any
from urllib.parse import quote

import numpy as np

from helly.calculi import Relation
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.edges import distinct
from helly.formats.common import vocabularies as known
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.rows import name_texts
from helly.formats.rdf.reader import TYPE
from helly.formats.rdf.triples import OWN_NAMESPACE, SYNTAXES
from helly.network import Network
from helly.runtime.wording import counted, some

_VOCABULARIES = {
    "pa": ("time", known.TIME_NAMESPACE, known.OWL_TIME_INSTANTS),
    "ia": ("time", known.TIME_NAMESPACE, known.OWL_TIME),
    "rcc5": ("geo", known.GEO_NAMESPACE, known.GEOSPARQL),
    "rcc8": ("geo", known.GEO_NAMESPACE, known.GEOSPARQL),
}


def _write(syntax: str, networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    oxigraph = import_extra("pyoxigraph", "rdf")
    network, edges = networks[0], networks[0].store.edges
    if network.calculus.name not in _VOCABULARIES:
        raise InputError(f"OWL-Time and GeoSPARQL cannot hold {network.calculus.name} facts")
    prefix, namespace, vocabulary = _VOCABULARIES[network.calculus.name]
    masks, codes = distinct(edges.labels)
    relations = [Relation(network.calculus, mask) for mask in masks]
    stated = [_properties(relation, vocabulary) for relation in relations]
    properties = [[oxigraph.NamedNode(namespace + name) for name in names] for names, _ in stated]
    nodes = [_node(oxigraph, name, at) for at, name in enumerate(name_texts(network))]

    def triples() -> Iterator[Any]:
        if network.calculus.name == "pa":
            typed, instant = oxigraph.NamedNode(TYPE), oxigraph.NamedNode(f"{namespace}Instant")
            yield from (oxigraph.Triple(node, typed, instant) for node in nodes)
        for start in range(0, len(codes), 1 << 16):
            columns = (c[start : start + (1 << 16)] for c in (edges.sources, codes, edges.targets))
            for source, code, target in zip(*(c.tolist() for c in columns), strict=True):
                for each in properties[code]:
                    yield oxigraph.Triple(nodes[source], each, nodes[target])

    form = getattr(oxigraph.RdfFormat, SYNTAXES[syntax])
    oxigraph.serialize(triples(), stream, form, prefixes={prefix: namespace})
    notes = lost_weights(networks, "RDF") + lost_variables(networks, "RDF")
    uses = np.bincount(codes, minlength=len(masks))
    for action, written in (("wrote a weaker relation for", True), ("left out", False)):
        lost = [
            at for at, (names, exact) in enumerate(stated) if not exact and bool(names) == written
        ]
        if lost:
            facts, which = (
                counted(int(uses[lost].sum()), "fact"),
                some(relations[at] for at in lost),
            )
            notes.append(Note(f"{action} {facts} that no property states: {which}"))
    return notes


write_turtle = partial(_write, "turtle")
write_ntriples = partial(_write, "ntriples")
write_rdfxml = partial(_write, "rdfxml")
write_jsonld = partial(_write, "jsonld")


def _properties(relation: Relation, vocabulary: dict[str, str]) -> tuple[list[str], bool]:
    """The few properties that together say most of a relation, and whether they say all of it."""
    found = relation.calculus
    if found.name == "rcc5":
        coarse = {name: known.in_rcc5(to.split("|")) for name, to in vocabulary.items()}
        vocabulary = {name: to for name, (to, exact) in coarse.items() if exact}
    said, names = found.universal, []
    meanings = {name: found.relation(to) for name, to in vocabulary.items()}
    for name in sorted(meanings, key=lambda name: len(meanings[name])):
        if relation <= meanings[name] and not said <= meanings[name]:
            said &= meanings[name]
            names.append(name)
    return names, said == relation


def _node(oxigraph: Any, name: str, number: int) -> Any:
    if name.startswith("_:"):
        return oxigraph.BlankNode(f"b{number}")
    if not name.startswith((OWN_NAMESPACE, "time:", "geo:")):
        try:
            return oxigraph.NamedNode(name)
        except ValueError:
            pass
    # A dot or two alone would be read as a step in a path.
    return oxigraph.NamedNode(OWN_NAMESPACE + quote(name, safe="").replace(".", "%2E"))
