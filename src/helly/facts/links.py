"""Links that say that two names are of one thing, as ``owl:sameAs`` does."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from itertools import chain
from operator import itemgetter
from typing import Any, TypeVar

from helly.facts.document import Document

Link = TypeVar("Link", bound=tuple[Any, ...])  # two names, and then where it is stated
SAME_TAG = "owl:sameAs"


class Linked(Document):
    """What linked data leaves for a merge, whose other parts may name the same things."""

    def __init__(
        self, links: Sequence[tuple[Any, ...]], readings: Collection[int], has_context: bool
    ) -> None:
        self.links = links  # those that are no facts, each with its file and line
        self.readings = readings  # a number for each set of files that were read as one
        self.has_context = has_context  # whether it says more that bears on the facts of others


def between(links: Sequence[Link], variables: Set[Any]) -> list[Link]:
    """The links that lead, through any others, from one variable to another."""
    # Most links of a large file are the only one to name their object.
    uses = Counter(chain(map(itemgetter(0), links), map(itemgetter(1), links)))
    links = [link for link in links if uses[link[1]] > 1 or link[1] in variables]
    if not links:
        return []
    neighbours = _neighbours(links)
    dead_ends = list(neighbours.keys() - variables)
    while dead_ends:
        name = dead_ends.pop()
        if name not in variables and name in neighbours and len(neighbours[name]) < 2:
            for other in neighbours.pop(name):
                neighbours[other].remove(name)
                dead_ends.append(other)
    leaders = _leaders(neighbours)
    sizes = Counter(map(leaders.__getitem__, leaders.keys() & variables))
    joined = {name for name, leader in leaders.items() if sizes[leader] > 1}
    return [
        link for link in links if link[0] in joined and link[1] in joined and link[0] != link[1]
    ]


def groups(links: Iterable[Link]) -> dict[Any, Any]:
    """For each name, one that stands for all those that the links join it to."""
    return _leaders(_neighbours(links))


def reached(starts: Iterable[Any], steps: Mapping[Any, Iterable[Any]]) -> set[Any]:
    """The starts, and all that any number of steps lead to."""
    found = set(starts)
    waiting = list(found)
    while waiting:
        for name in steps.get(waiting.pop(), ()):
            if name not in found:
                found.add(name)
                waiting.append(name)
    return found


def _neighbours(links: Iterable[Link]) -> dict[Any, set[Any]]:
    neighbours = defaultdict(set)
    for one, other in map(itemgetter(0, 1), links):
        if one != other:
            neighbours[one].add(other)
            neighbours[other].add(one)
    return neighbours


def _leaders(neighbours: Mapping[Any, set[Any]]) -> dict[Any, Any]:
    leaders: dict[Any, Any] = {}
    for name in neighbours:
        if name not in leaders:
            leaders.update(dict.fromkeys(reached([name], neighbours), name))
    return leaders
