"""Which pairs of measured regions need a fact that they are apart, for an answer to be exact.

Any atoms that hold together on the stated pairs have a solution in which two regions meet only if
a part of one, or itself, is stated to meet a part of the other. So a pair that is apart needs its
fact only if the other facts could make such a chain. Take the shortest. It does not pass through a
measured region that one end was measured to hold, since the end meets all that this part meets.
That leaves a fact on the pair itself, and chains through variables that were not measured, from a
region that may hold one of them. With a tolerance, or once a measured fact is removed, a whole
also needs its pairs with the neighbours of a part.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np

from helly.errors import TooLargeError
from helly.facts.edges import Edges, Indices, constrained
from helly.facts.measured import (
    Keys,
    Measured,
    among,
    apart_mask,
    distinct_keys,
    ends,
    held_mask,
    holding_mask,
    key_pairs,
    pair_keys,
)
from helly.objects.graphs import Ints, components, expand, offsets
from helly.reasoning.methods.matrix import reserve_list
from helly.reasoning.methods.pairs import ascending, repeated_label, unconstrained
from helly.runtime.limits import MAX_FACTS
from helly.runtime.memory import reserve

_BYTES_PER_PAIR = 64  # while they are listed and sorted


class Apart:
    """The pairs that are apart in a network with measured regions, listed only as needed."""

    def __init__(self, edges: Edges, measured: Sequence[Measured]) -> None:
        self._edges = edges
        self._measured = measured
        self._largest = max(measured, key=lambda each: len(each.members))
        self._surroundings = [_Surroundings(edges, each) for each in measured]
        self._needed = distinct_keys(*(each.needed() for each in self._surroundings))

    def holds(self, sources: Indices, targets: Indices) -> Ints:
        """Which of some pairs are apart without a fact."""
        return reduce(np.logical_or, (each.apart(sources, targets) for each in self._measured))

    def needed(self) -> Edges:
        """With these, the facts have the same solutions on their stated pairs as with all."""
        return apart_facts(self._edges, self._needed)

    def asked(self, pairs: Edges, in_full: bool = True) -> Edges:
        """What must follow ``needed``, to tell which atoms of their labels some pairs can have.

        Unless ``in_full``, that one region holds the other is tried on only one of its neighbours.
        """
        keys = distinct_keys(*(each.asked(pairs, in_full) for each in self._surroundings))
        return apart_facts(self._edges, keys[~among(keys, self._needed)])

    def around(self, sources: Indices, targets: Indices) -> tuple[Indices, Indices, Indices]:
        """Two regions that are apart and may hold the ends of a pair, after the pair's position."""
        found = (each.around(sources, targets) for each in self._surroundings)
        positions, firsts, seconds = map(np.concatenate, zip(*found, strict=True))
        return positions, firsts, seconds

    def count_members(self) -> int:
        """Of the largest measurement."""
        return len(self._largest.members)

    def others(self) -> Edges:
        """All pairs that the largest measurement does not have apart, each from its lower end."""
        size, measured = self._edges.size, self._largest
        variables = np.arange(size, dtype=np.int32)
        outer = variables[~measured.has(variables)]
        _reserve(len(outer) * size)
        firsts, seconds = np.repeat(outer, size), np.tile(variables, len(outer))
        keys = distinct_keys(measured.found_keys, pair_keys(firsts, seconds)[firsts != seconds])
        return unconstrained(self._edges, *key_pairs(keys))

    def every(self) -> Edges:
        return apart_facts(
            self._edges, distinct_keys(*(each.every() for each in self._surroundings))
        )


class MostlyApart:
    """The relations of all pairs, as those of the few that need not be apart."""

    def __init__(self, others: Edges) -> None:
        self._others = others  # each from its lower variable

    def count(self) -> int:
        size = self._others.size
        return size * (size - 1) // 2 - len(self._others) + len(constrained(self._others))

    def edges(self) -> Edges:
        others, size = self._others, self._others.size
        count = size * (size - 1) // 2
        reserve_list(others.calculus, count)
        numbers = np.arange(size, dtype=np.int32)
        later = np.concatenate([numbers[row + 1 :] for row in range(size)])
        labels = repeated_label(others.calculus, apart_mask(others.calculus), count)
        rows = others.sources.astype(np.int64)
        labels[rows * (2 * size - rows - 1) // 2 + others.targets - rows - 1] = others.labels
        sources = np.repeat(numbers, numbers[::-1])
        return constrained(Edges(others.calculus, size, sources, later, labels))


def apart_facts(edges: Edges, keys: Keys) -> Edges:
    labels = repeated_label(edges.calculus, apart_mask(edges.calculus), len(keys))
    return Edges(edges.calculus, edges.size, *key_pairs(keys), labels)


def stated_and_removed(edges: Edges, measured: Measured) -> tuple[Edges, Edges]:
    """Some facts, among which are all that were not measured; and the measured ones that lack."""
    found = measured.found
    if measured.leads(edges):
        return edges.take(slice(len(found), None)), found.take([])
    edges, found = ascending(edges), ascending(found)
    keys, own = pair_keys(*ends(found)), pair_keys(*ends(edges))
    order = np.argsort(keys)
    at = order.take(np.searchsorted(keys[order], own), mode="clip")
    is_measured = (keys[at] == own) & (found.labels[at] == edges.labels)
    is_removed = np.ones(len(found), bool)
    is_removed[at[is_measured]] = False
    return edges.take(~is_measured), found.take(is_removed)


def wholes_and_parts(edges: Edges) -> tuple[Indices, Indices]:
    """Each variable that may hold another, by the label of one fact, and that other."""
    calculus, (sources, targets) = edges.calculus, ends(edges)
    down, up = (edges.labels & mask(calculus) != 0 for mask in (holding_mask, held_mask))
    return np.append(sources[down], targets[up]), np.append(targets[down], sources[up])


def meeting(edges: Edges) -> tuple[Indices, Indices]:
    """The pairs that may meet, each in both directions."""
    return _both_ways(edges.take(edges.labels != apart_mask(edges.calculus)))


class _Lists:
    """A list of variables for each row."""

    def __init__(self, size: int, rows: Ints, items: Ints) -> None:
        rows, self._items = key_pairs(distinct_keys(rows.astype(np.int64) << 32 | items))
        self._starts = offsets(size, rows)

    def beside(self, variables: Ints, rows: Ints) -> tuple[Indices, Indices]:
        """Each variable, paired with all the items of its row."""
        _reserve(int((self._starts[rows + 1] - self._starts[rows]).sum()))
        owners, positions = expand(self._starts, rows)
        return variables[owners], self._items[positions]

    def beside_first(self, variables: Ints, rows: Ints) -> tuple[Indices, Indices]:
        has_any = self._starts[rows + 1] > self._starts[rows]
        return variables[has_any], self._items[self._starts[rows[has_any]]]


class _Surroundings:
    """How the facts of a network bear on one set of measured regions.

    Each variable has a place. Those that were not measured share one if they may hold each other,
    through any number of steps. A measured region is its own place, holder and border.
    """

    def __init__(self, edges: Edges, measured: Measured) -> None:
        self._size = edges.size
        self._measured = measured
        self._stated, self._removed = stated_and_removed(edges, measured)

    def needed(self) -> Keys:
        measured = self._measured
        if measured.exact and not len(self._stated) and not len(self._removed):
            return np.zeros(0, np.int64)
        keys = [self._apart(*ends(self._stated))]
        wholes, parts = wholes_and_parts(self._stated)
        if (is_measured := measured.has(wholes)).any():
            keys.append(self._holding(wholes[is_measured], parts[is_measured], in_full=True))
        if not measured.exact or (self._removed.labels == apart_mask(self._stated.calculus)).any():
            keys.append(self._apart(*self._neighbours.beside(*wholes_and_parts(measured.found))))
        return np.concatenate(keys)

    def asked(self, pairs: Edges, in_full: bool) -> Keys:
        _, *holders = self.around(*self._once(*ends(pairs)))
        return np.append(pair_keys(*holders), self._holding(*wholes_and_parts(pairs), in_full))

    def around(self, sources: Indices, targets: Indices) -> tuple[Indices, Indices, Indices]:
        positions = np.arange(len(sources), dtype=np.int32)
        positions, firsts = self._holders.beside(positions, self._places[sources])
        rows, seconds = self._holders.beside(
            np.arange(len(firsts)), self._places[targets[positions]]
        )
        apart = self._measured.apart(firsts[rows], seconds)
        return positions[rows[apart]], firsts[rows[apart]], seconds[apart]

    def every(self) -> Keys:
        members = self._measured.members
        _reserve(len(members) ** 2 // 2)
        firsts, seconds = np.triu_indices(len(members), 1)
        return self._apart(members[firsts], members[seconds])

    def _holding(self, wholes: Indices, parts: Indices, in_full: bool) -> Keys:
        """The pairs that count if some variables hold others."""
        wholes, parts = self._once(wholes, parts)
        parts, holders = self._holders.beside(parts, wholes)
        beside = self._borders.beside if in_full else self._borders.beside_first
        holders, regions = beside(*self._once(holders, parts))
        keys = self._apart(holders, regions)
        if len(self._removed):
            lost = among(pair_keys(holders, regions), np.sort(pair_keys(*ends(self._removed))))
            further = self._neighbours.beside(holders[lost], regions[lost])
            keys = np.append(keys, self._apart(*further))
        return keys

    def _once(self, firsts: Indices, seconds: Indices) -> tuple[Indices, Indices]:
        """The distinct pairs of places of some pairs."""
        places = self._places
        return key_pairs(distinct_keys(places[firsts].astype(np.int64) << 32 | places[seconds]))

    @cached_property
    def _places(self) -> Indices:
        """For each variable, one that stands for its place."""
        wholes, parts = wholes_and_parts(self._stated)
        outside = ~(self._measured.has(wholes) | self._measured.has(parts))
        count, groups = components(self._size, wholes[outside], parts[outside])
        leaders = np.empty(count, np.int32)
        leaders[groups] = np.arange(self._size)
        return leaders[groups]

    @cached_property
    def _holders(self) -> _Lists:
        """The measured regions that may hold a variable of each place."""
        has, members = self._measured.has, self._measured.members
        wholes, parts = wholes_and_parts(self._stated)
        inward = has(wholes) & ~has(parts)
        places = np.append(members, self._places[parts[inward]])
        return _Lists(self._size, places, np.append(members, wholes[inward]))

    @cached_property
    def _borders(self) -> _Lists:
        """The holders of all that may meet a variable of each place."""
        members, (firsts, seconds) = self._measured.members, meeting(self._stated)
        outer = ~self._measured.has(firsts)
        places, regions = self._holders.beside(*self._once(firsts[outer], seconds[outer]))
        return _Lists(self._size, np.append(members, places), np.append(members, regions))

    @cached_property
    def _neighbours(self) -> _Lists:
        return _Lists(self._size, *_both_ways(self._measured.found))

    def _apart(self, sources: Indices, targets: Indices) -> Keys:
        apart = self._measured.apart(sources, targets)
        return pair_keys(sources[apart], targets[apart])


def _both_ways(edges: Edges) -> tuple[Indices, Indices]:
    return np.concatenate(ends(edges)), np.concatenate(ends(edges)[::-1])


def _reserve(pairs: int) -> None:
    what = f"listing {pairs:,} pairs of measured regions"
    if pairs > MAX_FACTS:
        raise TooLargeError(f"{what} is past the limit of {MAX_FACTS:,} facts")
    reserve(pairs * _BYTES_PER_PAIR, what, "ask about fewer of them")
