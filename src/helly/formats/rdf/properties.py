"""What a file's own properties mean, and the account of those that mean nothing."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from helly.facts.ledger import Ledger
from helly.formats.common.request import Request
from helly.formats.rdf.graph import Graph, Row
from helly.formats.rdf.vocabularies import (
    BETWEEN_THINGS,
    OWL,
    PREFIXES,
    RDFS,
    SAME_AS,
    SILENT,
    TYPE,
    USED,
    local_name,
    terms,
)
from helly.runtime.wording import term

# The namespaces that we know, however they are misspelled, and their prefixes left undeclared.
_FAMILIAR = (
    r"(?:time|geo|gsp|geosparql|sf|owl|rdfs):|[^#]*?"
    r"(?:w3\.org/(?:2006/time(?!zone)|tr/owl-time|2002/07/owl|2000/01/rdf-schema)"
    r"|opengis\.net/(?:\w+/)*?(?:geosparql|sf\b))"
)
_FAMILIAR_WORDS = ("time", "geo", "gsp", "sf", "owl", "rdfs", "rdf-schema")
# The relations of time and space in other vocabularies, by a part of their namespaces.
_OTHER_RELATIONS = {
    "crm": r"(?:P(?:10|86|89|11[4-9]|12[0-2]|13[23]|17[3-6]|18[2-5])|AP2[2-8])i?(?:_|$)",
    "schema.org/": r"geo(?:Contains|Cover|Cross|Disjoint|Equals|Intersect|Overlap|Touch|Within)",
    "ontology/spatialrelations/": r"contains|disjoint|equals|partiallyOverlaps|touches|within",
    "geovocab.org/spatial": r"[A-Z]+i?$",
}
# The names that only OWL-Time and GeoSPARQL would give a property.
_TELLING_NAMES = {
    name.casefold()
    for name in map(local_name, BETWEEN_THINGS)
    if name.startswith(("interval", "sf", "eh", "rcc8"))
}
_JSON_LD_KEYWORDS = terms(
    "@",
    "base container context direction graph id import included index json language list nest none "
    "prefix propagate protected reverse set type value version vocab",
)
# The keys that describe a thing in words, which a context often leaves out.
SILENT_KEYS = ("name", "label", "title", "description", "comment", "note", "$schema")


def is_familiar(iri: str) -> bool:
    """Whether an IRI is, or may be meant as, one of a vocabulary that we know."""
    folded = iri.lower()
    # Few files need the pattern, which is slow to compile.
    return any(word in folded for word in _FAMILIAR_WORDS) and bool(re.match(_FAMILIAR, folded))


def short(iri: str) -> str:
    """A property or class as a message names it, which is also a way to give it a label."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    if ":" not in iri or len(iri) > 58:
        return local_name(iri)
    return f"<{iri}>"


def wanted_by(request: Request) -> Callable[[str], bool]:
    """A test for the properties whose triples are sure, or likely, to be needed."""
    labelled = {local_name(label.strip("<>")) for label in request.labels}
    return lambda iri: iri in USED or local_name(iri).casefold() in labelled


def labelled(iris: Iterable[str], graphs: Collection[Graph], request: Request) -> dict[str, str]:
    """The relation that the caller gave each property, by the most exact of its spellings."""
    if not request.labels:
        return {}
    prefixes = [*(pair for graph in graphs for pair in _abbreviations(graph)), *PREFIXES.items()]
    found = {}
    for iri in {*iris, *BETWEEN_THINGS, SAME_AS}:
        spellings = (iri, f"<{iri}>", *_abbreviated(iri, prefixes), local_name(iri))
        if meanings := [each for each in map(request.meaning, spellings) if each is not None]:
            found[iri] = meanings[0]
    return found


def _abbreviated(iri: str, prefixes: list[tuple[str, str]]) -> Iterator[str]:
    for prefix, namespace in prefixes:
        if iri.startswith(namespace):
            yield prefix if iri == namespace else f"{prefix}:{iri.removeprefix(namespace)}"


def _abbreviations(graph: Graph) -> Iterator[tuple[str, str]]:
    """A file's prefixes, and the terms of its JSON-LD context, each with its IRI."""
    yield from graph.prefixes.items()
    if graph.syntax == "rdfxml":  # the parser forgets them with the element that has them
        text = graph.data.decode()
        entities = dict(re.findall(r"""<!ENTITY\s+(\S+)\s+["']([^"']*)""", text))
        for prefix, iri in set(re.findall(r"""xmlns:?([\w.-]*)\s*=\s*["']([^"']*)""", text)):
            yield prefix, entities.get(iri.strip("&;"), iri)
    elif graph.syntax == "jsonld":
        for name, value in _context_terms(graph.data).items():
            iri = value.get("@id") if isinstance(value, dict) else value
            if isinstance(iri, str):
                prefix, _, rest = iri.partition(":")
                yield name, graph.prefixes[prefix] + rest if prefix in graph.prefixes else iri


def _context_terms(data: bytes) -> dict[str, Any]:
    import json

    found: dict[str, Any] = {}

    def gather(node: dict[str, Any]) -> dict[str, Any]:
        contexts = node.get("@context")
        for context in contexts if isinstance(contexts, list) else [contexts]:
            found.update(context if isinstance(context, dict) else {})
        return node

    with suppress(ValueError):
        json.loads(data, object_hook=gather)
    return found


def narrower(links: Callable[[str], list[Row]]) -> dict[str, list[tuple[str, bool]]]:
    """For each property, those whose triples are its own too, and whether they are inverted."""
    below = defaultdict(list)
    for narrow, wide, _ in links(RDFS + "subPropertyOf"):
        below[wide].append((narrow, False))
    for iri, inverts in (OWL + "equivalentProperty", False), (OWL + "inverseOf", True):
        for one, other, _ in links(iri):
            below[one].append((other, inverts))
            below[other].append((one, inverts))
    for iri, kind, _ in links(TYPE):
        if kind == OWL + "SymmetricProperty":
            below[iri].append((iri, True))
    for one, other, _ in links(SAME_AS):
        if one in USED or other in USED:
            below[one].append((other, False))
            below[other].append((one, False))
    return dict(below)


def heirs(
    root: str, below: Mapping[str, list[tuple[str, bool]]], labels: Collection[str]
) -> list[tuple[str, bool]]:
    """The properties that mean what one does. One with a meaning of its own inherits none."""
    found, seen = [(root, False)], set()
    for iri, is_inverse in found:
        for heir, inverts in below.get(iri, ()):
            step = heir, is_inverse != inverts
            if step not in seen and heir not in USED and heir not in labels:
                seen.add(step)
                found.append(step)
    return found


def enter(graph: Graph, ledger: Ledger, meant: Collection[str], wider: Collection[str]) -> None:
    """Account for each property that is, or may be meant as, one of a vocabulary that we know."""
    account = ledger.account("triple", SILENT_KEYS)
    for iri, each in graph.properties.items():
        if iri not in meant and iri not in SILENT and (reason := _doubt(iri, graph, wider)):
            account.count(short(iri), each.count, graph.line(each.place), reason)
    if graph.syntax == "jsonld":
        # Its parser drops the keys and ids that only look like keywords.
        found = re.findall(rb'"(@[A-Za-z]+)"\s*:|"@id"\s*:\s*"(@[A-Za-z]+)"', graph.data)
        keys = ledger.account("unknown keyword", _JSON_LD_KEYWORDS)
        for (key, name), times in Counter(found).items():
            keys.count((key or name).decode(), times)


def _doubt(iri: str, graph: Graph, wider: Collection[str]) -> str | None:
    """Why a property that has no meaning here may have been meant to have one."""
    name, hint = local_name(iri), f"{term('labels=')} can say what it means"
    if is_familiar(iri) or name.casefold() in _TELLING_NAMES:
        return "OWL-Time, GeoSPARQL and OWL have no such property; check its spelling"
    if iri in wider:
        return f"it is wider than a relation; {hint}"
    if any(part in iri and re.match(names, name) for part, names in _OTHER_RELATIONS.items()):
        return f"it is a relation of another vocabulary; {hint}"
    if graph.syntax != "jsonld":
        return None
    if name == "id" and "[1]" in graph.blank_labels.values():
        return 'it names a thing only if the @context has "id": "@id"'
    return None if ":" in iri else "the @context does not map it to an IRI"
