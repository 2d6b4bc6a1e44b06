"""The lightest facts to drop, by implicit hitting sets.

A repair must drop a fact of every conflict, so the lightest hitting set of any conflicts bounds
its weight from below. Conflicts are gathered until that bound meets a consistent result. Greedy
hitting sets do most of the gathering, and give a result to return when the time runs out.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from helly.control import current, no_time_limit, settings
from helly.edges import Edges
from helly.errors import InconsistentError, TimeLimitError
from helly.reasoning.conflict import disjoint_conflicts
from helly.reasoning.hitting import Core, HittingSets
from helly.reasoning.maximal import grow
from helly.reasoning.reasoner import Reasoner
from helly.reasoning.triangles import Neighbourhoods

Flags = NDArray[np.bool_]

# Past the time limit, this long is spent on making the answer so far consistent and maximal.
_GRACE_SECONDS = 1.0


def repair(
    edges: Edges, weights: NDArray[np.float64] | None, certain: Flags | None
) -> tuple[Flags, bool]:
    """Which facts to keep, and whether no lighter choice exists. What is kept is consistent."""
    weights = np.ones(len(edges)) if weights is None else weights
    certain = np.zeros(len(edges), bool) if certain is None else certain
    search = None
    try:
        if Reasoner(edges).is_consistent():
            return np.ones(len(edges), bool), True
        _check_certain(edges, certain)
        search = _Search(edges, weights, certain)
        kept = search.run()
    except TimeLimitError:
        with no_time_limit(), settings(timeout=_GRACE_SECONDS):
            return _best_so_far(edges, weights, certain, search), False
    with suppress(TimeLimitError):  # a fact that weighs nothing may have been dropped needlessly
        grow(edges, kept, np.flatnonzero(~kept & (weights == 0)))
    return kept, search.hitting.exact


def _check_certain(edges: Edges, certain: Flags) -> None:
    if certain.any() and not Reasoner(edges.take(certain)).is_consistent():
        raise InconsistentError("the facts marked certain are inconsistent, so no repair exists")


def _best_so_far(
    edges: Edges, weights: NDArray[np.float64], certain: Flags, search: _Search | None
) -> Flags:
    """The best consistent result known or quickly made, with what else fits put back."""
    if search is None:
        _check_certain(edges, certain)
    kept = certain.copy() if search is None or search.best is None else search.kept(search.best)
    likely = kept if search is None or search.best is not None else search.kept(search.latest)
    heaviest_first = np.argsort(-weights, kind="stable")
    with suppress(TimeLimitError):
        for wanted in likely.copy(), np.ones(len(edges), bool):
            candidates = heaviest_first[(wanted & ~kept)[heaviest_first]]
            grow(edges, kept, candidates, patience=_GRACE_SECONDS / 4)
    return kept


class _Search:
    """Facts that say the same go or stay together, so the first stands for all of them."""

    def __init__(self, edges: Edges, weights: NDArray[np.float64], certain: Flags) -> None:
        self._edges, self._weights, self._certain = edges, weights, certain
        self._around = Neighbourhoods(edges)
        self._costs = weights.copy()
        self._leaders: dict[int, int | None] = {}
        self._examined: set[int] = set()
        self.hitting = HittingSets(self._costs)
        self.latest: set[int] = set()  # hits the conflicts known, but may leave others
        self.best: set[int] | None = None  # leaves none

    def run(self) -> Flags:
        cost = self.hitting.cost
        self.best = self._until_consistent(set())
        while cost(bound := self.hitting.lightest(self.best)) < cost(self.best):
            current().poll("looking for a lighter repair", cost(bound) / cost(self.best))
            self.best = min(self.best, self._until_consistent(bound), key=cost)
        return self.kept(self.best)

    def kept(self, dropped: Iterable[int]) -> Flags:
        kept = np.ones(len(self._edges), bool)
        kept[[twin for fact in dropped for twin in self._around.twins(fact)]] = False
        return kept

    def _until_consistent(self, dropped: set[int]) -> set[int]:
        """Change a hitting set greedily, learning each conflict that it leaves, until none is."""
        while True:
            remaining = np.flatnonzero(self.kept(dropped))
            found = disjoint_conflicts(self._edges.take(remaining))
            if not found:
                return dropped
            conflicts: list[Iterable[int]] = [remaining[facts].tolist() for facts in found]
            while conflicts:
                current().poll("gathering conflicts")
                cores = list(map(self._core, conflicts))
                self.hitting.add(cores)
                suspects = sorted(set().union(*cores) - self._examined)
                self._examined.update(suspects)
                conflicts = [c for fact in suspects for c in self._around.conflicts(fact)]
            self.latest = dropped = self.hitting.greedy(dropped)

    def _core(self, conflict: Iterable[int]) -> Core:
        leaders = map(self._leader, conflict)
        return frozenset(leader for leader in leaders if leader is not None)

    def _leader(self, fact: int) -> int | None:
        """The fact that stands for this one's twins, or None if one of them is certain."""
        if fact not in self._leaders:
            twins = self._around.twins(fact)
            self._costs[twins[0]] = self._weights[twins].sum()
            self._leaders |= dict.fromkeys(twins, None if self._certain[twins].any() else twins[0])
        return self._leaders[fact]
