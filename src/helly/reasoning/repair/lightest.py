"""The lightest facts to drop, by implicit hitting sets.

A repair must drop a fact of every conflict, so the lightest hitting set of any conflicts bounds
its weight from below. Conflicts are gathered until that bound meets a consistent result. Greedy
hitting sets do most of the gathering, and give a result to return when the time runs out.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from helly.errors import InconsistentError, TimeLimitError
from helly.facts.edges import Edges, Indices
from helly.reasoning.consistent_subset import grow
from helly.reasoning.methods import costs
from helly.reasoning.questions.conflict import disjoint_conflicts
from helly.reasoning.reasoner import Reasoner
from helly.reasoning.repair.cycles import Neighbourhoods
from helly.reasoning.repair.hitting import Core, HittingSets
from helly.reasoning.repair.partition import partition
from helly.runtime.control import current, no_time_limit, settings

Flags = NDArray[np.bool_]


def repair(
    edges: Edges, weights: NDArray[np.float64] | None, certain: Flags | None
) -> tuple[Flags, bool]:
    """Which facts to keep, and whether no lighter choice exists. What is kept is consistent."""
    weights = np.ones(len(edges)) if weights is None else weights
    certain = np.zeros(len(edges), bool) if certain is None else certain
    search = None
    try:
        if (conflict := Reasoner(edges).conflict()) is None:
            return np.ones(len(edges), bool), True
        _check_certain(edges, certain)
        search = _Search(edges, weights, certain)
        kept = search.run(conflict)
    except TimeLimitError:
        with no_time_limit(), settings(timeout=costs.overtime(len(edges))):
            kept = _best_so_far(edges, weights, certain, search)
        return kept, bool(kept.all())
    with suppress(TimeLimitError):  # a fact that weighs nothing may have been dropped needlessly
        grow(edges, kept, np.flatnonzero(~kept & (weights == 0)))
    return kept, True


def _check_certain(edges: Edges, certain: Flags) -> None:
    if certain.any() and not Reasoner(edges.take(certain)).is_consistent():
        raise InconsistentError("the facts marked certain are inconsistent, so no repair exists")


def _best_so_far(
    edges: Edges, weights: NDArray[np.float64], certain: Flags, search: _Search | None
) -> Flags:
    """The best consistent result known or quickly made, with what else fits put back."""
    overtime = max(current().seconds_left(), 0)
    if search is None:
        _check_certain(edges, certain)
    elif search.best is None:
        with suppress(TimeLimitError), settings(timeout=overtime * costs.OVERTIME_TO_FINISH):
            search.best = search.until_consistent(search.hitting.greedy(search.latest))
    if search is not None and search.best is not None:
        kept = likely = search.kept(search.best)
    else:
        kept = certain.copy()
        likely = kept if search is None else search.kept(search.latest)
    heaviest_first = np.argsort(-weights, kind="stable")
    with suppress(TimeLimitError):
        for wanted in likely.copy(), np.ones(len(edges), bool):
            candidates = heaviest_first[(wanted & ~kept)[heaviest_first]]
            grow(edges, kept, candidates, timeout=overtime * costs.OVERTIME_PER_CHECK)
    return kept


def _some_conflicts(edges: Edges, seed: int) -> list[Indices]:
    """Conflicts that share no fact; none only if the facts are consistent."""
    if len(edges) <= costs.MOST_FACTS_UNPARTITIONED:
        return disjoint_conflicts(edges)
    whole = Reasoner(edges)
    if whole.is_consistent():
        return []
    conflicts = []
    for positions in partition(edges, seed):
        current().poll("gathering conflicts")
        part, _ = edges.take(positions).compact()
        conflicts += [positions[conflict] for conflict in disjoint_conflicts(part)]
    return conflicts or [np.asarray(whole.conflict())]


class _Search:
    """Twins, which are facts that say the same, go or stay together. The first represents them."""

    def __init__(self, edges: Edges, weights: NDArray[np.float64], certain: Flags) -> None:
        self._edges, self._weights, self._certain = edges, weights, certain
        self._neighbourhoods = Neighbourhoods(edges)
        # Every weight is a whole number of the lightest one's last binary digit.
        _, exponent = np.frexp(weights.min(where=weights > 0, initial=1.0))
        self._shift = sys.float_info.mant_dig - int(exponent)
        self._twin_weights: dict[int, int] = {}  # a representative's is that of all its twins
        self._representatives: dict[int, int | None] = {}
        self._examined: set[int] = set()
        self.hitting = HittingSets(self._twin_weights)
        self.latest: set[int] = set()  # hits the conflicts known, but may leave others
        self.best: set[int] | None = None  # leaves none

    def run(self, first_conflict: Indices) -> Flags:
        hitting, cost = self.hitting, self.hitting.cost
        self._learn([first_conflict.tolist()])
        self.best = self.until_consistent(hitting.greedy(()))
        while hitting.lower_bound() < cost(self.best):
            # An exact hitting set is expensive, so cheap ones first show what conflicts they can.
            known = len(hitting)
            for guess in hitting.roundings():
                if cost(guess) <= cost(self.best) * Fraction(costs.WORTH_TRYING):
                    self.best = min(self.best, self.until_consistent(guess), key=cost)
            if len(hitting) > known:
                continue
            bound = hitting.lightest(self.best)
            if cost(bound) >= cost(self.best):
                break
            self.best = min(self.best, self.until_consistent(bound), key=cost)
            if cost(bound) >= cost(self.best):
                break
        return self.kept(self.best)

    def kept(self, dropped: Iterable[int]) -> Flags:
        kept = np.ones(len(self._edges), bool)
        kept[[twin for fact in dropped for twin in self._neighbourhoods.twins(fact)]] = False
        return kept

    def until_consistent(self, dropped: set[int]) -> set[int]:
        """Change a hitting set greedily, learning each conflict that it leaves, until none is."""
        while dropped != self.best:
            self.latest = dropped
            remaining = np.flatnonzero(self.kept(dropped))
            conflicts = _some_conflicts(self._edges.take(remaining), seed=len(self.hitting))
            if not conflicts:
                break
            self._learn([remaining[conflict].tolist() for conflict in conflicts])
            dropped = self.hitting.greedy(dropped)
        return dropped

    def _learn(self, conflicts: Sequence[Iterable[int]]) -> None:
        """Take in some conflicts, and the short ones that can be reached from them."""
        while conflicts:
            cores = list(map(self._core, conflicts))
            self.hitting.add(cores)
            suspects = sorted(set().union(*cores) - self._examined)
            self._examined.update(suspects)
            if len(self.hitting) >= costs.MOST_CONFLICTS:
                return
            conflicts = []
            for fact in suspects:
                current().poll("gathering conflicts")
                conflicts += self._neighbourhoods.conflicts(fact)

    def _core(self, conflict: Iterable[int]) -> Core:
        facts = map(self._representative, conflict)
        return frozenset(fact for fact in facts if fact is not None)

    def _representative(self, fact: int) -> int | None:
        """The fact that represents this one's twins, or None if one of them is certain."""
        if fact not in self._representatives:
            twins = self._neighbourhoods.twins(fact)
            ratios = map(float.as_integer_ratio, self._weights[twins].tolist())
            self._twin_weights[twins[0]] = sum((n << self._shift) // d for n, d in ratios)
            representative = None if self._certain[twins].any() else twins[0]
            self._representatives |= dict.fromkeys(twins, representative)
        return self._representatives[fact]
