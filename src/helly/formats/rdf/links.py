"""Triples that give a thing another name: owl:sameAs, and a thing's one time or geometry."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from operator import itemgetter

from helly.formats.rdf.dataset import Batch, Dataset, reached
from helly.formats.rdf.graph import Row
from helly.formats.rdf.vocabularies import OWL, RDF, SAME_AS


class Links:
    """The links that lead, through any others, from one variable to another.

    Each is a fact of equality, so that every name stays a variable and explanations cite the link.
    A link that only gives one variable a further name says nothing, and adds no variable.
    """

    def __init__(self, dataset: Dataset, variables: set[str], extents: Sequence[Row] = ()) -> None:
        same = [row for row in dataset.links(SAME_AS) if row[0] != row[1]]
        uses = Counter(map(itemgetter(0), chain(same, extents)))
        uses.update(map(itemgetter(1), chain(same, extents)))
        leading = variables.union(name for name, times in uses.items() if times > 1)
        onward = [row for row in extents if row[1] in leading and row[0] in leading]
        leaders = groups(same + onward)
        sizes = Counter(leaders[name] for name in leaders.keys() & variables)
        self.same = [row for row in same if sizes[leaders[row[0]]] > 1]
        self.extents = [row for row in onward if sizes[leaders[row[0]]] > 1]
        # Two things can fill one time or place, so only sameAs can contradict their difference.
        self.different = list(_different(dataset, groups(self.same))) if self.same else []

    def batches(self, equal: str, unequal: str, extent: str = "") -> list[Batch]:
        parts = (
            (equal, self.same, "owl:sameAs"),
            (equal, self.extents, extent),
            (unequal, self.different, "owl:differentFrom"),
        )
        return [tagged(*part) for part in parts if part[1]]


def tagged(relation: str, rows: list[Row], tag: str) -> Batch:
    return Batch(relation, rows, {row[2]: tag for row in rows})


def groups(rows: Iterable[Row]) -> dict[str, str]:
    """For each name, one that stands for all those that the rows join it to."""
    neighbours = defaultdict(list)
    for one, other, _ in rows:
        neighbours[one].append(other)
        neighbours[other].append(one)
    leaders: dict[str, str] = {}
    for name in neighbours:
        if name not in leaders:
            leaders.update(dict.fromkeys(reached([name], neighbours), name))
    return leaders


def sole(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The triples whose subject has no other object, and the rest."""
    if len(set(map(itemgetter(0), rows))) == len(rows):
        return rows, []
    counts = Counter(source for source, _ in {row[:2] for row in rows})
    return [row for row in rows if counts[row[0]] == 1], [row for row in rows if counts[row[0]] > 1]


def _different(dataset: Dataset, leaders: dict[str, str]) -> Iterator[Row]:
    """The pairs that are said to differ, and also to be the same."""
    for row in dataset.links(OWL + "differentFrom") + dataset.denied.get(SAME_AS, []):
        if row[0] in leaders and leaders[row[0]] == leaders.get(row[1]):
            yield row
    all_different = dataset.members(OWL + "AllDifferent")
    first, rest = dataset.objects(RDF + "first"), dataset.objects(RDF + "rest")
    for node, cell, place in dataset.links(OWL + "members", OWL + "distinctMembers"):
        by_leader = defaultdict(list)
        while node in all_different and (member := first.pop(cell, None)):
            by_leader[leaders.get(member, member)].append(member)
            cell = rest.get(cell, "")
        for members in by_leader.values():
            yield from ((one, other, place) for one, other in pairwise(dict.fromkeys(members)))
