"""Writing facts as triples of OWL-Time or GeoSPARQL."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress
from typing import IO, Any
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Relation, calculus
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.edges import distinct
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.rows import name_texts
from helly.formats.rdf.end_points import Role, meaning, of_intervals
from helly.formats.rdf.triples import OWN_NAMESPACE, SYNTAXES
from helly.formats.rdf.vocabularies import (
    BY_CALCULUS,
    GEOSPARQL,
    INSTANT,
    INSTANTS,
    INTERVALS,
    LINE,
    POINT,
    TIME,
    TYPE,
    Vocabulary,
    coarsened,
)
from helly.network import Network
from helly.runtime.wording import counted, some

Way = tuple[str, bool]  # a property, and whether it runs from the fact's target to its source

_FACTS_AT_ONCE = 1 << 16
_SHARED_ENDS = {"s|eq|si": "hasBeginning", "f|eq|fi": "hasEnd"}
_OF_THIN = ("sfDisjoint", "sfTouches", "sfEquals", "sfIntersects")  # rcc8's are for regions alone


def _write(syntax: str, networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    oxigraph = import_extra("pyoxigraph", "rdf")
    network = networks[0]
    edges = network.store.edges
    vocabulary = BY_CALCULUS.get(network.calculus.name)
    if vocabulary is None:
        raise InputError(f"OWL-Time and GeoSPARQL cannot hold {network.calculus.name} facts")
    namespace = vocabulary.namespace
    masks, codes = distinct(edges.labels)
    cases = [(Relation(network.calculus, mask), False, False) for mask in masks]
    is_thin = _thin_variables(network, vocabulary)
    if is_thin.any():
        keys = 4 * codes.astype(np.int64) + 2 * is_thin[edges.sources] + is_thin[edges.targets]
        keys, positions = np.unique(keys, return_inverse=True)
        codes = positions.astype(np.int32)
        cases = [(cases[key >> 2][0], bool(key & 2), bool(key & 1)) for key in keys.tolist()]
    # No property says that two intervals begin or end together, but an instant that both have does.
    shared = {
        code: oxigraph.NamedNode(TIME + _SHARED_ENDS[str(relation)])
        for code, (relation, *thin) in enumerate(cases)
        if vocabulary is INTERVALS and str(relation) in _SHARED_ENDS and not any(thin)
    }
    is_stated = network.store.origins.files is not None
    said = [
        ([], True) if code in shared else _properties(vocabulary, *case, is_stated)
        for code, case in enumerate(cases)
    ]
    properties = [
        [(oxigraph.NamedNode(namespace + name), is_inverse) for name, is_inverse in ways]
        for ways, _ in said
    ]
    nodes = [_node(oxigraph, name, at) for at, name in enumerate(name_texts(network))]

    def triples() -> Iterator[Any]:
        if vocabulary is not GEOSPARQL:
            has_type, instant = map(oxigraph.NamedNode, (TYPE, TIME + "Instant"))
            instants = nodes if vocabulary is INSTANTS else compress(nodes, is_thin.tolist())
            yield from (oxigraph.Triple(node, has_type, instant) for node in instants)
        for start in range(0, len(codes), _FACTS_AT_ONCE):
            part = slice(start, start + _FACTS_AT_ONCE)
            columns = (column[part].tolist() for column in (edges.sources, codes, edges.targets))
            for source, code, target in zip(*columns, strict=True):
                for predicate, is_inverse in properties[code]:
                    if is_inverse:
                        yield oxigraph.Triple(nodes[target], predicate, nodes[source])
                    else:
                        yield oxigraph.Triple(nodes[source], predicate, nodes[target])
        for at in np.flatnonzero(np.isin(codes, list(shared))).tolist() if shared else ():
            instant = oxigraph.BlankNode(f"t{at}")
            for owner in edges.sources[at], edges.targets[at]:
                yield oxigraph.Triple(nodes[owner], shared[codes[at]], instant)

    form = getattr(oxigraph.RdfFormat, SYNTAXES[syntax])
    oxigraph.serialize(triples(), stream, form, prefixes={vocabulary.prefix: namespace})
    notes = lost_weights(networks, "RDF") + lost_variables(networks, "RDF")
    uses = np.bincount(codes, minlength=len(cases))
    weakened = [code for code, (names, exact) in enumerate(said) if names and not exact]
    left_out = [code for code, (names, exact) in enumerate(said) if not names and not exact]
    for action, lost in (("wrote a weaker relation for", weakened), ("left out", left_out)):
        if lost:
            facts = counted(int(uses[lost].sum()), "fact")
            which = some(dict.fromkeys(cases[code][0] for code in lost))
            notes.append(Note(f"{action} {facts} that no property states: {which}"))
    return notes


write_turtle = partial(_write, "turtle")
write_ntriples = partial(_write, "ntriples")
write_rdfxml = partial(_write, "rdfxml")
write_jsonld = partial(_write, "jsonld")


def _thin_variables(network: Network, vocabulary: Vocabulary) -> NDArray[np.bool_]:
    """Which variables stand for instants among intervals, or for points or lines among regions."""
    marks = {INTERVALS.calculus: (INSTANT,), GEOSPARQL.calculus: (POINT, LINE)}
    is_thin = np.zeros(len(network.store.variables), bool)
    for name, caption in network.captions.items():
        number = network.store.names.find(name)
        if number is not None and caption in marks.get(vocabulary.calculus, ()):
            is_thin[number] = True
    return is_thin


def _properties(
    vocabulary: Vocabulary, relation: Relation, source: bool, target: bool, is_stated: bool
) -> tuple[list[Way], bool]:
    """The few properties that together say most of a relation, and whether they say all of it.

    ``source`` and ``target`` say which of the two is thin.
    """
    known = relation.calculus
    said = known.universal
    texts = {(name, False): text for name, text in vocabulary.relations.items()}
    if vocabulary is INTERVALS and (source or target):
        texts, possible = _of_instants(source, target)
        said = known.relation(possible)
        if not relation.mask & said.mask and relation.mask:
            return [], False
        relation &= said
    elif source or target:
        # A part of a line may lie on a region's edge, where it is not within the region.
        held = _OF_THIN + (("sfWithin", "sfContains") if is_stated else ())
        texts = {way: text for way, text in texts.items() if way[0] in held}
    if known.name != vocabulary.calculus:
        coarse = {way: coarsened(text, known.name) for way, text in texts.items()}
        texts = {way: text for way, (text, exact) in coarse.items() if exact}
    meanings = {way: known.relation(text) for way, text in texts.items()}
    ways = []
    for way in sorted(meanings, key=lambda way: len(meanings[way])):
        if relation <= meanings[way] and not said <= meanings[way]:
            said &= meanings[way]
            ways.append(way)
    return ways, said == relation


def _of_instants(source: bool, target: bool) -> tuple[dict[Way, str], str]:
    """The properties that may have an instant at an end, and all the relations that it can have."""
    roles = [Role.SHORT if is_instant else Role.WHOLE for is_instant in (source, target)]
    names = INSTANTS.relations
    texts = {(name, False): of_intervals(meaning(name), *roles) for name in names}
    if source != target:
        for name in "hasBeginning", "hasEnd", "inside":
            owned = calculus(INTERVALS.calculus).relation(
                of_intervals(meaning(name), Role.WHOLE, Role.SHORT)
            )
            texts[name, source] = str(owned.converse if source else owned)
    return texts, of_intervals(meaning("before") | meaning("before", True), *roles)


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
