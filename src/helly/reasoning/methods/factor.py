"""Strongest relations of a distributive network, from the elimination of all its variables.

A pair's strongest relation is the intersection over all walks between its variables. Elimination
has folded every dip in the order into an entry, so walks that climb and then descend suffice.
That makes a query two climbs, with no n x n matrix.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.calculi import Calculus
from helly.facts.edges import Edges, Indices, Labels
from helly.reasoning.methods import costs
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import Elimination, eliminate
from helly.reasoning.methods.kernels import algebra
from helly.reasoning.methods.matrix import Matrix
from helly.reasoning.methods.pairs import label_bytes, repeated_label
from helly.runtime.control import current


def ranks(order: Indices) -> Indices:
    """The position of each variable in an order."""
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order), dtype=np.int32)
    return rank


@dataclass(frozen=True, eq=False, repr=False)
class Factor:
    """Rank r has the entries ``starts[r]`` to ``starts[r + 1] - 1``, each to a later rank."""

    calculus: Calculus
    rank: Indices
    starts: NDArray[np.int64]
    later: Indices
    labels: Labels

    @classmethod
    def of(cls, facts: Classified, budget: float = math.inf) -> Factor:
        return cls.from_elimination(eliminate(facts, budget=budget))

    @classmethod
    def from_elimination(cls, elimination: Elimination) -> Factor:
        order, starts, neighbours, labels, core = elimination
        rank = ranks(order)
        return cls(core.calculus, rank, starts, rank[neighbours], labels)

    def new_kernel(self, spare_variables: int = 0) -> _core.Factor:
        arrays = self.rank, self.starts, self.later, self.labels
        return _core.Factor(algebra(self.calculus), *arrays, spare_variables)

    @cached_property
    def _kernel(self) -> _core.Factor:
        return self.new_kernel()

    def matrix(self) -> Matrix:
        size = len(self.rank)
        columns = self._kernel.columns(np.arange(size, dtype=np.int32), current())
        return Matrix(self.calculus, size, (columns,))

    def strongest(self, sources: Indices, targets: Indices) -> Labels:
        """By the cheapest of: two climbs per pair, all climbs once, or the targets' columns."""
        hubs = 0
        if len(sources) > costs.FEW_CLIMBS:
            size, entries = len(self.rank), len(self.later)
            cost, reach = self._sample_climbs(sources, targets)
            shared = costs.shared_climbs(size, entries, len(sources), reach)
            if shared < cost and reach * size < costs.MOST_HUBS:
                cost, hubs = shared, int(reach * size)
            asked = np.zeros(size, bool)
            asked[targets] = True
            columns = int(np.count_nonzero(asked))
            if costs.completion(size, entries, columns, label_bytes(self.calculus)) < cost:
                return self._by_columns(sources, targets, asked)
        return self._kernel.strongest(sources, targets, hubs, current())

    def needed(self, edges: Edges) -> NDArray[np.bool_]:
        """Facts of this network that the others certainly do not entail."""
        if not len(edges):
            return np.zeros(0, bool)
        climbs, _ = self._sample_climbs(edges.sources, edges.targets)
        by_climbs = costs.needed_by_climbs(edges.size, len(edges), climbs)
        by_closure = costs.needed_by_closure(
            edges.size, len(self.later), label_bytes(self.calculus)
        )
        return self._kernel.needed(edges, by_closure < by_climbs, current()).view(bool)

    def _sample_climbs(self, sources: Indices, targets: Indices) -> tuple[float, float]:
        """The cost of climbing for each pair, and how many variables a climb reaches."""
        step = max(1, len(sources) // costs.CLIMBS_SAMPLED)
        sample = np.concatenate([sources[::step], targets[::step]])
        reached, steps = self._kernel.climb(sample)
        return 2 * len(sources) * steps / len(sample), len(reached) / len(sample)

    def _by_columns(self, sources: Indices, targets: Indices, asked: NDArray[np.bool_]) -> Labels:
        chosen = np.flatnonzero(asked).astype(np.int32)
        column = (np.cumsum(asked, dtype=np.int32) - 1)[targets]
        labels = repeated_label(self.calculus, 0, len(sources))
        width = costs.columns_per_batch(len(asked), label_bytes(self.calculus))
        for first in range(0, len(chosen), width):
            matrix = self._kernel.columns(chosen[first : first + width], current())
            in_batch = (column >= first) & (column < first + width)
            labels[in_batch] = matrix.cells(sources[in_batch], column[in_batch] - first)
        return labels
