"""The facts that GeoSPARQL states, of regions and of the points and lines among them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from helly.calculi import calculus
from helly.facts.links import groups, reached
from helly.formats.rdf.dataset import Batch, Dataset, Topic, names
from helly.formats.rdf.graph import Row
from helly.formats.rdf.links import Links, sole, tagged
from helly.formats.rdf.shapes import Shape, shapes
from helly.formats.rdf.vocabularies import (
    DEFAULT_GEOMETRIES,
    GEO,
    GEOSPARQL,
    LINE,
    POINT,
    SAME_AS,
    coarsened,
)
from helly.runtime.wording import some

_PART, _WHOLE, _MEETS = (
    GEOSPARQL.relations[f"sf{n}"] for n in ("Within", "Contains", "Intersects")
)
_WITHIN, _AROUND = ("TPP", "NTPP", _PART), ("TPPi", "NTPPi", _WHOLE)
_CAPTIONS = {Shape.POINT: POINT, Shape.LINE: LINE}
# What stands in the place of a relation where there is none.
_CROSSES, _DENIED = "crosses", "denied"
_REASONS = {
    _CROSSES: "sfCrosses never holds of two regions",
    _DENIED: "this denial says nothing of a region around a point or a line",
}


def claims(dataset: Dataset) -> tuple[list[Batch], list[Batch]]:
    """The triples as facts of regions: those that the standard defines, and the caller's."""
    stated, labelled = [Batch(_CROSSES, dataset.links(GEO + "sfCrosses"))], []
    for name, relation in GEOSPARQL.relations.items():
        if (iri := GEO + name) not in dataset.mentioned:
            continue
        if iri in dataset.labels:
            labelled.append(Batch(dataset.labels[iri], dataset.inherited(iri)))
        stated.append(Batch(relation, dataset.links(iri)))
        if rows := dataset.denied.get(iri):
            stated.append(Batch(_opposite(relation), rows))
    return [batch for batch in stated if batch.rows], [batch for batch in labelled if batch.rows]


def topic(
    dataset: Dataset, stated: list[Batch], labelled: list[Batch], others: set[str], asked: str
) -> Topic:
    """``others`` are the things that the caller's own properties relate."""
    geometries = _geometries(dataset)
    own = shapes(dataset)
    links: list[Batch] = []
    if geometries or dataset.has_links or dataset.links(GEO + "hasBoundingBox"):
        variables = others | names(*(batch.rows for batch in stated + labelled))
        links, boxes = _links(dataset, geometries, variables)
        stated = stated + boxes
    kinds = _spread(dataset, own, geometries, stated) if own else {}
    if empty := {name for name, shape in kinds.items() if shape is Shape.EMPTY}:
        stated = [_without_empty(dataset, batch, empty) for batch in stated]
        kinds = {name: shape for name, shape in kinds.items() if name not in empty}
    batches = [*_Thinning(dataset, kinds, stated + links).batches(stated), *links, *labelled]
    captions = {name: _CAPTIONS[shape] for name, shape in kinds.items()}
    if asked != GEOSPARQL.calculus:
        coarse = [(batch, *_coarsened(batch.relation, asked)) for batch in batches]
        weakened = (row for batch, _, exact in coarse if not exact for row in batch.rows)
        dataset.remark(weakened, "weakened ", f": {asked} does not see boundaries")
        batches = [batch._replace(relation=relation) for batch, relation, _ in coarse]
    return Topic(calculus(asked), batches, captions)


_coarsened = cache(coarsened)


@cache
def _opposite(relation: str) -> str:
    return str(~calculus(GEOSPARQL.calculus).relation(relation))


def _geometries(dataset: Dataset) -> list[Row]:
    """From each feature to the geometries that may stand for it: the default, if it has one."""
    defaults = dataset.links(*DEFAULT_GEOMETRIES)
    if not (rows := dataset.links(GEO + "hasGeometry")):
        return defaults
    settled = {row[0] for row in defaults}
    summaries = {row[:2] for row in dataset.links(GEO + "hasBoundingBox", GEO + "hasCentroid")}
    return defaults + [row for row in rows if row[0] not in settled and row[:2] not in summaries]


def _links(
    dataset: Dataset, geometries: list[Row], variables: set[str]
) -> tuple[list[Batch], list[Batch]]:
    """The facts that tie things to their other names and geometries, and to their boxes."""
    extents = sole(geometries)[0]
    links = Links(dataset, variables, extents)
    known = variables | names(links.same, links.extents)
    boxes = [row for row in dataset.links(GEO + "hasBoundingBox") if known.issuperset(row[:2])]
    used = {row[:2] for row in extents + boxes if row[1] in known}
    rows = dataset.links(*DEFAULT_GEOMETRIES, GEO + "hasGeometry", GEO + "hasCentroid")
    dataset.pass_over(
        (row for row in rows if row[1] in known and row[0] in known and row[:2] not in used),
        "a feature equals a geometry only if that is its one default geometry, or its only one",
    )
    batches = links.batches("EQ", _opposite("EQ"), "geo:hasGeometry")
    return batches, [tagged(_PART, boxes, "geo:hasBoundingBox")] if boxes else []


def _spread(
    dataset: Dataset, own: dict[str, Shape], geometries: list[Row], stated: list[Batch]
) -> dict[str, Shape]:
    """The things that are no regions: by their geometry, their other names, or what holds them."""
    if all(shape is Shape.REGION for shape in own.values()):
        return {}
    found = dict(own)
    for feature, geometry, _ in geometries:
        if feature not in own:  # with several geometries, the fullest counts
            shape = own.get(geometry, Shape.REGION if feature in found else None)
            if shape is not None:
                found[feature] = max(shape, found.get(feature, shape))
    equal = [row for batch in stated if batch.relation == "EQ" for row in batch.rows]
    leaders = groups(dataset.links(SAME_AS) + sole(geometries)[0] + equal)
    of_group: dict[str, Shape] = {}
    for name in leaders.keys() & found.keys():
        of_group[leaders[name]] = max(found[name], of_group.get(leaders[name], Shape.EMPTY))
    found |= {name: of_group[leader] for name, leader in leaders.items() if leader in of_group}
    parts = defaultdict(list)
    for part, whole, _ in _parts(stated):
        if found.get(part, Shape.EMPTY) is Shape.EMPTY:
            parts[whole].append(part)
    for shape in Shape.LINE, Shape.POINT:
        found |= dict.fromkeys(reached([n for n in found if found[n] is shape], parts), shape)
    return {name: shape for name, shape in found.items() if shape is not Shape.REGION}


def _without_empty(dataset: Dataset, batch: Batch, empty: set[str]) -> Batch:
    """An empty geometry mostly marks a shape that is unknown, but it is disjoint from itself."""
    if batch.relation != "DC":
        return batch
    both = (row for row in batch.rows if empty.issuperset(row[:2]))
    dataset.pass_over(both, "empty geometries are disjoint even if they are equal")
    return batch._replace(rows=[row for row in batch.rows if not empty.issuperset(row[:2])])


def _parts(batches: list[Batch]) -> Iterator[Row]:
    """Each part with its whole. Equal things are parts of each other."""
    for relation, rows, _ in batches:
        if relation in _WITHIN or relation == "EQ":
            yield from rows
        if relation in _AROUND or relation == "EQ":
            yield from ((target, source, place) for source, target, place in rows)


class _Thinning:
    """Reads a point or a line as a small region around it, and keeps what is true of that.

    A line within a region may run along its edge, so what lies on the line may only touch the
    region. Such a thing is a part of the line only if nothing else holds it or its own parts.
    """

    def __init__(self, dataset: Dataset, kinds: dict[str, Shape], batches: list[Batch]) -> None:
        self._dataset = dataset
        self._kinds = kinds
        wholes, parts = defaultdict(list), defaultdict(list)
        for part, whole, _ in _parts(batches) if kinds else ():
            if whole in kinds or part in kinds:
                wholes[part].append(whole)
                parts[whole].append(part)
        forks = (part for part in wholes if len(set(wholes[part]) - {part}) > 1)
        self._held_twice = reached(forks, wholes)
        lines = (name for name, shape in kinds.items() if shape is Shape.LINE)
        on_lines = (part for line in lines for part in parts.get(line, ()) if part != line)
        self._on_lines = reached(on_lines, parts)

    def batches(self, stated: list[Batch]) -> Iterator[Batch]:
        dataset, kinds = self._dataset, self._kinds
        doubted: list[Row] = []
        for batch in stated:
            by_relation = self._by_relation(batch) if kinds else {batch.relation: batch.rows}
            for relation, rows in by_relation.items():
                if relation in _REASONS:
                    dataset.pass_over(rows, _REASONS[relation])
                    continue
                yield batch._replace(relation=relation, rows=rows)
                if kinds and relation not in ("DC", "EQ"):
                    doubted += [row for row in rows if row[0] in kinds or row[1] in kinds]
        examples = some(sorted(map(dataset.shown, names(doubted) & kinds.keys())))
        dataset.remark(
            doubted,
            "a point or a line is no region, so ",
            f" kept only what would hold of a small region around it: {examples}",
        )

    def _by_relation(self, batch: Batch) -> dict[str, list[Row]]:
        found = defaultdict(list)
        for row in batch.rows:
            is_thin = row[0] in self._kinds or row[1] in self._kinds
            found[self._kept(batch.relation, *row[:2]) if is_thin else batch.relation].append(row)
        return found

    def _kept(self, relation: str, source: str, target: str) -> str:
        if relation in ("DC", "EQ"):
            return relation
        if relation in _WITHIN or relation in _AROUND:
            part, whole = (source, target) if relation in _WITHIN else (target, source)
            if self._kinds.get(whole) is Shape.LINE and part in self._held_twice:
                return _MEETS
            if whole not in self._kinds and relation in ("NTPP", "NTPPi"):
                return relation
            return _PART if relation in _WITHIN else _WHOLE
        if relation == "EC":
            thin = [name for name in (source, target) if name in self._kinds]
            return relation if len(thin) == 1 and thin[0] not in self._on_lines else _MEETS
        return _DENIED if "DC" in relation else _MEETS
