"""A dataset's facts, sorted into those of time, of space, and of the caller's own labels."""

from __future__ import annotations

from contextlib import suppress

from helly.calculi import Calculus, calculus
from helly.errors import InputError
from helly.formats.common.inference import fits, infer
from helly.formats.common.request import Request
from helly.formats.rdf.dataset import Batch, Dataset, Topic, names
from helly.formats.rdf.vocabularies import (
    BY_CALCULUS,
    GEO,
    GEOSPARQL,
    INSTANTS,
    INTERVALS,
    RELATIONS,
    TIME,
)
from helly.runtime.wording import term

_RELATIONS = {
    each.namespace: {each.namespace + name: relation for name, relation in each.relations.items()}
    for each in (INTERVALS, GEOSPARQL)
}
_OVERRIDDEN = {*_RELATIONS[TIME], *_RELATIONS[GEO]}  # a label on one keeps it in its network


def topics(dataset: Dataset, request: Request) -> dict[str, Topic]:
    if plain := _plain(dataset, request):
        return plain
    labelled = [
        Batch(relation, rows)
        for iri, relation in sorted(dataset.labels.items())
        if iri not in _OVERRIDDEN and (rows := dataset.inherited(iri))
    ]
    texts = [batch.relation for batch in labelled]
    asked = request.calculus.name if request.calculus else None
    found = {}
    for name, usual, read in ("time", INTERVALS, _time), ("space", GEOSPARQL, _space):
        fitting = labelled if labelled and fits(request.calculus or usual.calculus, texts) else []
        if topic := read(dataset, asked, names(*(batch.rows for batch in fitting))):
            found[name] = topic._replace(batches=[batch for batch in topic.batches if batch.rows])
    if labelled:
        homes = (t for t in found.values() if t.batches and t.calculus and fits(t.calculus, texts))
        if home := next(homes, None):
            home.batches.extend(labelled)
        else:
            found["labels"] = _only_labels(dataset, labelled, request.calculus)
    stating = [name for name in found if found[name].batches]
    if stating[1:] and "time" in stating and not _relates_times(dataset, found["time"], labelled):
        rows = [row for batch in found.pop("time").batches for row in batch.rows]
        dataset.pass_over(rows, f"end points give facts of time if {term('calculus=')} asks for ia")
    return found


def _plain(dataset: Dataset, request: Request) -> dict[str, Topic]:
    """The quick way, for triples that are all relations of intervals or all of regions."""
    for name, vocabulary in ("time", INTERVALS), ("space", GEOSPARQL):
        relations = _RELATIONS[vocabulary.namespace]
        if dataset.meant and dataset.meant <= relations.keys() and not dataset.labels:
            known = calculus(vocabulary.calculus)
            batches = [Batch(relations[iri], dataset.links(iri)) for iri in sorted(dataset.meant)]
            if request.calculus in (None, known) and all(batch.rows for batch in batches):
                return {name: Topic(known, batches)}
    return {}


def _relates_times(dataset: Dataset, time: Topic, labelled: list[Batch]) -> bool:
    """Whether time is a subject of the data, and not only the dates of its places."""
    if any(batch is each for batch in time.batches for each in labelled):
        return True
    orders = {iri for iri in RELATIONS if iri.startswith(TIME)} | {TIME + "hasInside"}
    return any(iri in dataset.denied or dataset.inherited(iri) for iri in orders)


def _time(dataset: Dataset, asked: str | None, things: set[str]) -> Topic | None:
    if not dataset.speaks(TIME):
        return None
    from helly.formats.rdf import times

    claims = times.claims(dataset)
    if BY_CALCULUS.get(asked or INTERVALS.calculus) in (INTERVALS, INSTANTS):
        return times.Times(dataset, claims, things).topic(asked) if claims else None
    stated = (row for claim in claims if not claim.is_owning for row in claim.rows)
    dataset.pass_over(stated, f"OWL-Time states no {asked} facts")
    return None


def _space(dataset: Dataset, asked: str | None, things: set[str]) -> Topic | None:
    if not dataset.speaks(GEO):
        return None
    from helly.formats.rdf import places

    stated, labelled = places.claims(dataset)
    name = asked or GEOSPARQL.calculus
    if BY_CALCULUS.get(name) is GEOSPARQL:
        return places.topic(dataset, stated, labelled, things, name) if stated or labelled else None
    rows = (row for batch in stated + labelled for row in batch.rows)
    dataset.pass_over(rows, f"GeoSPARQL states no {asked} facts")
    return None


def _only_labels(dataset: Dataset, labelled: list[Batch], known: Calculus | None) -> Topic:
    with suppress(InputError):  # it is raised again, with its line, when the labels are read
        known = known or infer([batch.relation for batch in labelled])
    if known is None or not dataset.has_links:
        return Topic(known, labelled)
    from helly.formats.rdf.links import Links

    links = Links(dataset, names(*(batch.rows for batch in labelled)))
    return Topic(known, labelled + links.batches(str(known.identity), str(~known.identity)))
