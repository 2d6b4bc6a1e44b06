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
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.rows import name_texts
from helly.formats.rdf.triples import OWN_NAMESPACE, SYNTAXES
from helly.formats.rdf.vocabularies import BY_CALCULUS, TYPE, Vocabulary, coarsened
from helly.network import Network
from helly.runtime.wording import counted, some

_FACTS_AT_ONCE = 1 << 16


def _write(syntax: str, networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    oxigraph = import_extra("pyoxigraph", "rdf")
    network = networks[0]
    edges = network.store.edges
    vocabulary = BY_CALCULUS.get(network.calculus.name)
    if vocabulary is None:
        raise InputError(f"OWL-Time and GeoSPARQL cannot hold {network.calculus.name} facts")
    namespace = vocabulary.namespace
    masks, codes = distinct(edges.labels)
    relations = [Relation(network.calculus, mask) for mask in masks]
    stated = [_properties(relation, vocabulary) for relation in relations]
    properties = [[oxigraph.NamedNode(namespace + name) for name in names] for names, _ in stated]
    nodes = [_node(oxigraph, name, at) for at, name in enumerate(name_texts(network))]

    def triples() -> Iterator[Any]:
        if vocabulary.node_type:
            has_type, node_type = map(oxigraph.NamedNode, (TYPE, vocabulary.node_type))
            yield from (oxigraph.Triple(node, has_type, node_type) for node in nodes)
        for start in range(0, len(codes), _FACTS_AT_ONCE):
            part = slice(start, start + _FACTS_AT_ONCE)
            columns = (column[part].tolist() for column in (edges.sources, codes, edges.targets))
            for source, code, target in zip(*columns, strict=True):
                for predicate in properties[code]:
                    yield oxigraph.Triple(nodes[source], predicate, nodes[target])

    form = getattr(oxigraph.RdfFormat, SYNTAXES[syntax])
    oxigraph.serialize(triples(), stream, form, prefixes={vocabulary.prefix: namespace})
    notes = lost_weights(networks, "RDF") + lost_variables(networks, "RDF")
    uses = np.bincount(codes, minlength=len(masks))
    weakened = [code for code, (names, exact) in enumerate(stated) if names and not exact]
    left_out = [code for code, (names, exact) in enumerate(stated) if not names and not exact]
    for action, lost in (("wrote a weaker relation for", weakened), ("left out", left_out)):
        if lost:
            facts = counted(int(uses[lost].sum()), "fact")
            which = some(relations[code] for code in lost)
            notes.append(Note(f"{action} {facts} that no property states: {which}"))
    return notes


write_turtle = partial(_write, "turtle")
write_ntriples = partial(_write, "ntriples")
write_rdfxml = partial(_write, "rdfxml")
write_jsonld = partial(_write, "jsonld")


def _properties(relation: Relation, vocabulary: Vocabulary) -> tuple[list[str], bool]:
    """The few properties that together say most of a relation, and whether they say all of it."""
    calculus = relation.calculus
    texts = vocabulary.relations
    if calculus.name != vocabulary.calculus:
        coarse = {name: coarsened(text, calculus.name) for name, text in texts.items()}
        texts = {name: text for name, (text, exact) in coarse.items() if exact}
    meanings = {name: calculus.relation(text) for name, text in texts.items()}
    said = calculus.universal
    names = []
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
