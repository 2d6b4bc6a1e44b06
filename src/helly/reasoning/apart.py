"""Which pairs of measured regions need a fact that they are apart, for an answer to be exact.

The measured atoms are a scenario, and two scenarios of RCC that agree on the variables they share
hold together. So a connected group of other variables needs only the pairs among the measured
regions that it borders on, and a question about two variables needs the pairs between their two
borders. A pair whose fact was removed needs its triangles with the neighbours of its ends: a
third region that is apart from both allows any atom.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np

from helly.calculi.domain import Regions
from helly.errors import TooLargeError
from helly.facts.edges import Edges, Indices
from helly.facts.measured import (
    Keys,
    Measured,
    among,
    apart_mask,
    distinct_keys,
    ends,
    key_pairs,
    pair_keys,
)
from helly.objects.graphs import Ints, components, expand, offsets
from helly.reasoning.methods.pairs import ascending, repeated_label
from helly.runtime.limits import MAX_FACTS
from helly.runtime.memory import reserve

_BYTES_PER_PAIR = 64  # while they are listed and sorted
_NONE: Keys = np.zeros(0, np.int64)


class Apart:
    """The pairs that are apart in a network with measured regions, listed only as needed."""

    def __init__(self, edges: Edges, measured: Sequence[Measured]) -> None:
        self._edges = edges
        self._measured = measured
        self._surroundings = [
            _Surroundings(edges, one, [other for other in measured if other is not one])
            for one in measured
        ]
        self._needed = distinct_keys(*(each.needed() for each in self._surroundings))

    def holds(self, sources: Indices, targets: Indices) -> Ints:
        """Which of some pairs are apart without a fact."""
        return reduce(np.logical_or, (each.apart(sources, targets) for each in self._measured))

    def needed(self) -> Edges:
        """With these, the facts have the same solutions on their stated pairs as with all."""
        return apart_facts(self._edges, self._needed)

    def asked(self, sources: Indices, targets: Indices) -> Edges:
        """What must follow ``needed``, to give some pairs their strongest relations."""
        keys = distinct_keys(*(each.between(sources, targets) for each in self._surroundings))
        return apart_facts(self._edges, keys[~among(keys, self._needed)])

    def every(self) -> Edges:
        return apart_facts(
            self._edges, distinct_keys(*(each.every() for each in self._surroundings))
        )


def apart_facts(edges: Edges, keys: Keys) -> Edges:
    labels = repeated_label(edges.calculus, apart_mask(edges.calculus), len(keys))
    return Edges(edges.calculus, edges.size, *key_pairs(keys), labels)


def outer_borders(edges: Edges, measured: Measured) -> tuple[dict[int, int], dict[int, set[int]]]:
    """Of the variables that were not measured: one that leads each group, and its border."""
    places, borders = _Surroundings(edges, measured, []).borders
    leaders: dict[int, int] = {}
    joined = {}
    for variable in np.flatnonzero(places >= edges.size).tolist():
        if (leader := leaders.setdefault(int(places[variable]), variable)) != variable:
            joined[variable] = leader
    return joined, {leader: set(borders.row(place).tolist()) for place, leader in leaders.items()}


class _Lists:
    """A list of variables for each row."""

    def __init__(self, size: int, rows: Ints, items: Ints) -> None:
        rows, self.items = key_pairs(distinct_keys(rows.astype(np.int64) << 32 | items))
        self.starts = offsets(size, rows)

    def row(self, row: int) -> Indices:
        return self.items[self.starts[row] : self.starts[row + 1]]

    def beside(self, variables: Ints, rows: Ints) -> tuple[Indices, Indices]:
        """Each variable, paired with all the items of its row."""
        _reserve(int((self.starts[rows + 1] - self.starts[rows]).sum()))
        owners, positions = expand(self.starts, rows)
        return variables[owners], self.items[positions]


class _Surroundings:
    """How the facts of a network bear on one set of measured regions."""

    def __init__(self, edges: Edges, measured: Measured, others: Sequence[Measured]) -> None:
        self._size = edges.size
        self._measured = measured
        self._others = others
        found = measured.found
        if measured.leads(edges):
            self._stated, self._removed = edges.take(slice(len(found), None)), found.take([])
        else:
            self._stated, self._removed = edges, _lacking(edges, found)

    def needed(self) -> Keys:
        measured, keys = self._measured, []
        if len(self._stated) or self._others:
            places, _ = self.borders
            outer = np.unique(places[places >= self._size])
            keys += [self._apart(*ends(self._stated)), self._between_borders(outer, outer)]
        # A tolerance may leave a region touching a part, and apart from the whole.
        doubted = self._removed if measured.exact else self._removed + _nested(measured.found)
        if len(doubted):
            neighbours = _Lists(self._size, *_both_ways(measured.found))
            keys.append(self._apart(*neighbours.beside(*_both_ways(doubted))))
        return np.concatenate([_NONE, *keys])

    def between(self, sources: Indices, targets: Indices) -> Keys:
        if self._measured.has(sources).all() and self._measured.has(targets).all():
            return self._apart(sources, targets)
        places, _ = self.borders
        return self._between_borders(
            *key_pairs(distinct_keys(pair_keys(places[sources], places[targets])))
        )

    def every(self) -> Keys:
        members = self._measured.members
        _reserve(len(members) ** 2 // 2)
        firsts, seconds = np.triu_indices(len(members), 1)
        return self._apart(members[firsts], members[seconds])

    @cached_property
    def borders(self) -> tuple[Indices, _Lists]:
        """A place for each variable, and the measured regions on the border of each place.

        A measured region is its own place and border. Other places are numbered after the
        variables. Another measurement ties its regions together as if each had a fact to one hub.
        """
        size, members = self._size, self._measured.members
        hubs = [np.full_like(each.members, size + at) for at, each in enumerate(self._others)]
        firsts = np.concatenate([self._stated.sources, *hubs])
        seconds = np.concatenate([self._stated.targets, *(each.members for each in self._others)])
        first_in, second_in = self._measured.has(firsts), self._measured.has(seconds)
        outside, crossing = ~(first_in | second_in), first_in != second_in
        count, groups = components(size + len(hubs), firsts[outside], seconds[outside])
        places = groups + np.int32(size)
        places[members] = members
        inner = np.where(first_in, firsts, seconds)[crossing]
        outer = np.where(first_in, seconds, firsts)[crossing]
        rows, items = np.concatenate([members, places[outer]]), np.concatenate([members, inner])
        return places, _Lists(size + count, rows, items)

    def _between_borders(self, firsts: Ints, seconds: Ints) -> Keys:
        _, borders = self.borders
        rows, variables = borders.beside(seconds, firsts)
        return self._apart(*borders.beside(variables, rows))

    def _apart(self, sources: Indices, targets: Indices) -> Keys:
        apart = self._measured.apart(sources, targets)
        return pair_keys(sources[apart], targets[apart])


def _lacking(edges: Edges, wanted: Edges) -> Edges:
    """Those of the wanted facts, which have a pair each, that the edges do not state."""
    edges, wanted = ascending(edges), ascending(wanted)
    keys, own = pair_keys(*ends(wanted)), pair_keys(*ends(edges))
    order = np.argsort(keys)
    at = order.take(np.searchsorted(keys[order], own), mode="clip")
    lacking = np.ones(len(wanted), bool)
    lacking[at[(keys[at] == own) & (wanted.labels[at] == edges.labels)]] = False
    return wanted.take(lacking)


def _nested(found: Edges) -> Edges:
    domain = found.calculus.tables.domain
    assert isinstance(domain, Regions)
    return found.take(found.labels & domain.from_rcc8(0b11111000) != 0)  # EQ and all after it


def _both_ways(edges: Edges) -> tuple[Indices, Indices]:
    return np.concatenate(ends(edges)), np.concatenate(ends(edges)[::-1])


def _reserve(pairs: int) -> None:
    what = f"listing {pairs:,} pairs of measured regions"
    if pairs > MAX_FACTS:
        raise TooLargeError(f"{what} is past the limit of {MAX_FACTS:,} facts")
    reserve(pairs * _BYTES_PER_PAIR, what, "ask about fewer of them")
