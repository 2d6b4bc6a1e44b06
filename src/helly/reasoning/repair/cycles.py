"""The shortest conflicts that a fact is in, found from its neighbours without the solver.

A cycle clashes if the composition along it misses the closing label, which is true in any
calculus. One check gives one conflict, and a hitting set needs thousands, so most come from here.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from helly.facts.edges import Edges, triples, unpack
from helly.reasoning.methods import costs

_Row = dict[int, dict[int, list[int]]]  # neighbour -> mask towards it -> the facts that say so


class Neighbourhoods:
    """The facts around each variable, gathered when first asked for."""

    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        ends = np.concatenate([edges.sources, edges.targets])
        self._order = np.argsort(ends)
        self._starts = np.concatenate([[0], np.cumsum(np.bincount(ends, minlength=edges.size))])
        self._rows: dict[int, _Row] = {}
        self._converse = cache(edges.calculus.tables.converse)
        self._compose = cache(edges.calculus.tables.compose)

    def twins(self, fact: int) -> list[int]:
        """The facts that say just what this one does, itself among them, in order."""
        source, mask, target = self._triple(fact)
        return [fact] if source == target else self._row(source)[target][mask]

    def conflicts(self, fact: int) -> Iterator[tuple[int, ...]]:
        """The clashing pairs, triangles and squares that hold this fact, less later twins."""
        source, mask, target = self._triple(fact)
        if source == target or not mask:
            return
        from_source, from_target = self._row(source), self._row(target)
        for other, facts in from_source[target].items():
            if other and not other & mask:
                yield fact, facts[0]
        thirds = from_source.keys() & from_target.keys()
        for third in thirds:
            for second_mask, seconds in from_target[third].items():
                possible = self._compose(mask, second_mask)
                for closing_mask, closings in from_source[third].items():
                    if possible and closing_mask and not possible & closing_mask:
                        yield fact, seconds[0], closings[0]
        if costs.worth_listing_squares(len(thirds), len(from_source) * len(from_target)):
            yield from self._squares(fact, source, mask, target)

    def _squares(self, fact: int, source: int, mask: int, target: int) -> Iterator[tuple[int, ...]]:
        full, from_source = self._edges.calculus.tables.full, self._row(source)
        for third, labels in self._row(target).items():
            if third == source:
                continue
            for second_mask, seconds in labels.items():
                halfway = self._compose(mask, second_mask)
                if halfway in (0, full) or any(not halfway & m for m in from_source.get(third, ())):
                    continue  # it says nothing, or a triangle clashes already
                from_third = self._row(third)
                for fourth in (from_third.keys() & from_source.keys()) - {target}:
                    for third_mask, thirds in from_third[fourth].items():
                        possible = self._compose(halfway, third_mask)
                        for closing_mask, closings in from_source[fourth].items():
                            if not possible & closing_mask:
                                yield fact, seconds[0], thirds[0], closings[0]

    def _triple(self, fact: int) -> tuple[int, int, int]:
        edges = self._edges
        mask = unpack(edges.labels[fact : fact + 1])[0]
        return int(edges.sources[fact]), mask, int(edges.targets[fact])

    def _row(self, variable: int) -> _Row:
        if variable not in self._rows:
            ends = self._order[self._starts[variable] : self._starts[variable + 1]]
            facts = np.sort(ends % len(self._edges))
            stated = zip(facts.tolist(), triples(self._edges.take(facts)), strict=True)
            row = self._rows[variable] = {}
            for fact, (source, mask, target) in stated:
                if source != variable:
                    mask, target = self._converse(mask), source
                if target != variable:
                    row.setdefault(target, {}).setdefault(mask, []).append(fact)
        return self._rows[variable]
