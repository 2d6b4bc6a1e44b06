"""Triples that give a thing another name: owl:sameAs, and a thing's one time or geometry."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import itemgetter

from helly.facts.links import SAME_TAG, between, groups
from helly.formats.rdf.dataset import Batch, Dataset, names
from helly.formats.rdf.graph import Row
from helly.formats.rdf.vocabularies import OWL, RDF, SAME_AS


class Links:
    """The links that lead, through any others, from one variable to another.

    Each is a fact of equality, so that every name stays a variable and explanations cite the link.
    A link that only gives one variable a further name says nothing, and adds no variable.
    """

    def __init__(self, dataset: Dataset, variables: set[str], extents: Sequence[Row] = ()) -> None:
        same = dataset.links(SAME_AS)
        # Two things can fill one time or place, so only sameAs can contradict their difference.
        self.different = list(_different(dataset, same, variables)) if same else []
        used = between([*same, *extents], variables | names(self.different))
        of_extents = set(extents) if used else set()
        self.same = [row for row in used if row not in of_extents]
        self.extents = [row for row in used if row in of_extents]

    def batches(self, equal: str, unequal: str, extent: str = "") -> list[Batch]:
        parts = (
            (equal, self.same, SAME_TAG),
            (equal, self.extents, extent),
            (unequal, self.different, "owl:differentFrom"),
        )
        return [tagged(*part) for part in parts if part[1]]


def tagged(relation: str, rows: list[Row], tag: str) -> Batch:
    return Batch(relation, rows, {row[2]: tag for row in rows})


def sole(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The triples whose subject has no other object, and the rest."""
    if len(set(map(itemgetter(0), rows))) == len(rows):
        return rows, []
    counts = Counter(source for source, _ in {row[:2] for row in rows})
    return [row for row in rows if counts[row[0]] == 1], [row for row in rows if counts[row[0]] > 1]


def _different(dataset: Dataset, same: list[Row], variables: set[str]) -> Iterator[Row]:
    """The names of one variable that are said to differ."""
    pairs = dataset.links(OWL + "differentFrom") + dataset.denied.get(SAME_AS, [])
    lists = dataset.links(OWL + "members", OWL + "distinctMembers")
    if not (pairs or lists):
        return
    leaders = groups(same)
    of_variables = {leaders[name] for name in leaders.keys() & variables}
    leaders = {name: leader for name, leader in leaders.items() if leader in of_variables}
    yield from (
        row for row in pairs if row[0] in leaders and leaders[row[0]] == leaders.get(row[1])
    )
    all_different = dataset.members({OWL + "AllDifferent"})
    first, rest = dataset.objects(RDF + "first"), dataset.objects(RDF + "rest")
    for node, cell, place in lists:
        by_leader = defaultdict(list)
        while node in all_different and (member := first.pop(cell, None)):
            by_leader[leaders.get(member, member)].append(member)
            cell = rest.get(cell, "")
        for members in by_leader.values():
            yield from ((one, other, place) for one, other in pairwise(dict.fromkeys(members)))
