"""Strongest relations of a distributive network, from the elimination of all its variables."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.calculi import Calculus
from helly.facts.edges import Edges, Indices, Labels
from helly.reasoning.methods.elimination import Elimination, eliminate
from helly.reasoning.methods.kernels import algebra
from helly.reasoning.methods.matrix import Matrix
from helly.reasoning.methods.pairs import repeated_label
from helly.runtime.control import current

_SAMPLE = 16
_COMPLETION_BYTES = 1 << 26
_MOST_HUBS = 1 << 27
_MERGES_A_STEP = 3


def ranks(order: Indices) -> Indices:
    """The position of each variable in an order."""
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order), dtype=np.int32)
    return rank


@dataclass(frozen=True)
class Factor:
    """Rank r has the entries ``starts[r]`` to ``starts[r + 1] - 1``, each to a later rank."""

    calculus: Calculus
    rank: Indices
    starts: NDArray[np.int64]
    later: Indices
    labels: Labels

    @classmethod
    def of(cls, edges: Edges) -> Factor:
        return cls.from_elimination(eliminate(edges))

    @classmethod
    def from_elimination(cls, done: Elimination) -> Factor:
        rank = ranks(done.order)
        return cls(done.core.calculus, rank, done.starts, rank[done.neighbours], done.labels)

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
        """By the cheapest of: a climb a pair, all climbs once, or the targets' whole columns."""
        size, hubs = len(self.rank), 0
        if len(sources) > 4 * _SAMPLE:
            cost, reach = self._climb_cost(sources, targets)
            shared = reach * (len(self.later) + size + 3 * len(sources)) / _MERGES_A_STEP
            if shared < cost and reach * size < _MOST_HUBS:
                cost, hubs = shared, int(reach * size)
            asked = np.zeros(size, bool)
            asked[targets] = True
            if self._completion_cost(int(np.count_nonzero(asked))) < cost:
                return self._by_columns(sources, targets, asked)
        return self._kernel.strongest(sources, targets, hubs, current())

    def needed(self, edges: Edges) -> NDArray[np.bool_]:
        """Facts of this network that the others certainly do not entail."""
        if not len(edges):
            return np.zeros(0, bool)
        size = edges.size
        cubic = self._completion_cost(size) + size * size * self._row_cost(size) / 2
        climbs = self._climb_cost(edges.sources, edges.targets)[0] + len(edges) ** 2 / size
        return self._kernel.needed(edges, cubic < climbs, current()).view(bool)

    # Costs count steps of a climb, each about as long as a row operation on 128 bytes.
    def _row_cost(self, columns: int) -> float:
        if self.labels.ndim > 1:
            return columns + 64
        return 2 + columns * self.labels.itemsize / 128

    def _completion_cost(self, columns: int) -> float:
        return (len(self.later) + len(self.rank)) * self._row_cost(columns)

    def _climb_cost(self, sources: Indices, targets: Indices) -> tuple[float, float]:
        """The cost of climbing for each pair, and how many variables a climb reaches."""
        step = max(1, len(sources) // _SAMPLE)
        sample = np.concatenate([sources[::step], targets[::step]])
        reached, steps = self._kernel.climb(sample)
        return 2 * len(sources) * steps / len(sample), len(reached) / len(sample)

    def _by_columns(self, sources: Indices, targets: Indices, asked: NDArray[np.bool_]) -> Labels:
        chosen = np.flatnonzero(asked).astype(np.int32)
        column = (np.cumsum(asked, dtype=np.int32) - 1)[targets]
        labels = repeated_label(self.calculus, 0, len(sources))
        width = 64 * max(1, _COMPLETION_BYTES // (64 * len(asked) * labels[:1].nbytes))
        for first in range(0, len(chosen), width):
            matrix = self._kernel.columns(chosen[first : first + width], current())
            here = (column >= first) & (column < first + width)
            labels[here] = matrix.cells(sources[here], column[here] - first)
        return labels
