"""What a dataset says, or may mean to say, that becomes no fact."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from urllib.parse import unquote

from helly.facts.identity import composed
from helly.formats.rdf.dataset import Dataset, Topic, names
from helly.formats.rdf.graph import Row
from helly.formats.rdf.properties import is_familiar, short
from helly.formats.rdf.vocabularies import (
    DATES,
    GEO_CLASSES,
    LINE_KINDS,
    OWL,
    POINT_KINDS,
    RDF,
    RDFS,
    REGION_KINDS,
    SAME_AS,
    SERIALIZATIONS,
    SF,
    TIME_CLASSES,
    local_name,
    terms,
)
from helly.runtime.wording import some

_CLASSES = {
    *TIME_CLASSES,
    *GEO_CLASSES,
    *terms(SF, f"{POINT_KINDS} {LINE_KINDS} {REGION_KINDS} Geometry GeometryCollection"),
}
_DESCRIPTIONS = (
    (RDF, "subject predicate object"),
    (OWL, "annotatedSource annotatedProperty annotatedTarget"),
)


def note_all(dataset: Dataset, topics: dict[str, Topic]) -> None:
    _note_values(dataset, [name for name in topics if topics[name].batches] or topics)
    _note_mentions(dataset)
    _note_axioms(dataset)
    _note_classes(dataset)
    if any(b"%" in graph.data for graph in dataset.graphs):
        _note_encodings(dataset, [b.rows for topic in topics.values() for b in topic.batches])


def _note_values(dataset: Dataset, topics: Collection[str]) -> None:
    """Values can contradict the facts as soon as two things have them."""
    for topic, iris, what in (
        ("time", DATES, "dates and durations"),
        ("space", SERIALIZATIONS, "coordinates"),
    ):
        rows = dataset.links(*iris) + dataset.literals(*iris) if topic in topics else []
        if len({row[0] for row in rows}) > 1:
            dataset.pass_over(rows, f"{what} are not compared with each other or with the facts")


def _note_mentions(dataset: Dataset) -> None:
    """To describe a triple is not to state it."""
    mentioned = defaultdict(list)
    for namespace, parts in _DESCRIPTIONS:
        for iri, row in dataset.described(namespace, parts):
            if iri in dataset.relating or iri == SAME_AS:
                mentioned[iri].append(row)
    for iri, rows in mentioned.items():
        stated = dataset.pairs(iri)
        unstated = (row for row in rows if row[:2] not in stated)
        dataset.pass_over(unstated, "a triple that is only reified or quoted is not stated")


def _note_axioms(dataset: Dataset) -> None:
    """Rules from which an OWL reasoner would draw further triples of a relation."""
    relating = dataset.relating
    rows = [row for row in dataset.links(OWL + "propertyChainAxiom") if row[0] in relating]
    valued = {row[0] for row in dataset.links(OWL + "hasValue")}
    rows += [r for r in dataset.links(OWL + "onProperty") if r[0] in valued and r[1] in relating]
    dataset.pass_over(rows, "owl:propertyChainAxiom and owl:hasValue are not applied")


def _note_classes(dataset: Dataset) -> None:
    for kind, rows in dataset.typed.items():
        if kind not in _CLASSES and not kind.startswith((OWL, RDFS)) and is_familiar(kind):
            reason = f"OWL-Time and GeoSPARQL have no class {short(kind)}; check its spelling"
            dataset.pass_over(rows, reason)


def _note_encodings(dataset: Dataset, batches: list[list[Row]]) -> None:
    """IRIs that differ as texts are different, but these are likely meant as one."""
    variables = names(*batches)
    spellings = defaultdict(set)
    for name in variables:
        if "%" in name and ":" in name:
            decoded = composed(unquote(name, errors="surrogateescape"))
            spellings[decoded].update({name, decoded} & variables)
    joined = {frozenset(row[:2]) for row in dataset.links(SAME_AS)}
    if twins := {n for ns in spellings.values() if len(ns) > 1 and ns not in joined for n in ns}:
        dataset.remark(
            (row for rows in batches for row in rows if not twins.isdisjoint(row[:2])),
            "in ",
            ", IRIs that differ only by percent-encoding are different variables, which owl:sameAs "
            f"can join: {some(sorted(map(local_name, twins)), 4)}",
        )
