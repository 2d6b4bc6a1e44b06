"""The lightest facts to drop, by implicit hitting sets.

A repair must drop a fact of every conflict, so the lightest hitting set of any conflicts bounds
its weight from below. Conflicts are gathered until that bound meets a consistent result. Greedy
hitting sets do most of the gathering, and give a result to return when the time runs out.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from helly.errors import InconsistentError, TimeLimitError
from helly.facts.edges import Edges, Indices
from helly.reasoning.consistent_subset import grow
from helly.reasoning.questions.conflict import disjoint_conflicts
from helly.reasoning.reasoner import Reasoner
from helly.reasoning.repair.cycles import Neighbourhoods
from helly.reasoning.repair.hitting import Core, HittingSets
from helly.reasoning.repair.partition import districts
from helly.runtime.control import current, no_time_limit, settings

Flags = NDArray[np.bool_]

# Past the time limit, this long is spent on making the answer so far consistent and maximal.
_GRACE_SECONDS = 1.0
_GRACE_A_FACT = 5e-6
_WORTH_TRYING = 1.05  # times the weight of the best repair so far
_MOST_FACTS_SEARCHED_WHOLE = 20_000
_MOST_CONFLICTS = 300_000  # past this, only those that the solver names are gathered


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
        with no_time_limit(), settings(timeout=_GRACE_SECONDS + _GRACE_A_FACT * len(edges)):
            kept = _best_so_far(edges, weights, certain, search)
        return kept, bool(kept.all())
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
    grace = current().seconds_left()
    if search is None:
        _check_certain(edges, certain)
    elif search.best is None:
        with suppress(TimeLimitError), settings(timeout=max(grace / 2, 0)):
            search.best = search.until_consistent(search.hitting.greedy(search.latest))
    kept = certain.copy() if search is None or search.best is None else search.kept(search.best)
    likely = kept if search is None or search.best is not None else search.kept(search.latest)
    heaviest_first = np.argsort(-weights, kind="stable")
    with suppress(TimeLimitError):
        for wanted in likely.copy(), np.ones(len(edges), bool):
            candidates = heaviest_first[(wanted & ~kept)[heaviest_first]]
            grow(edges, kept, candidates, patience=max(grace / 4, 0))
    return kept


def _some_conflicts(edges: Edges, seed: int) -> list[Indices]:
    """Conflicts that share no fact; none only if the facts are consistent."""
    if len(edges) <= _MOST_FACTS_SEARCHED_WHOLE:
        return disjoint_conflicts(edges)
    whole = Reasoner(edges)
    if whole.is_consistent():
        return []
    found = []
    for facts in districts(edges, seed):
        current().poll("gathering conflicts")
        found += [
            facts[conflict] for conflict in disjoint_conflicts(edges.take(facts).compact()[0])
        ]
    return found or [np.asarray(whole.conflict())]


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

    def run(self, first_conflict: Indices) -> Flags:
        hitting, cost = self.hitting, self.hitting.cost
        self._learn([first_conflict.tolist()])
        self.best = self.until_consistent(hitting.greedy(()))
        while hitting.floor() < cost(self.best):
            # An exact hitting set is dear, so cheap ones first show what conflicts they can.
            known = len(hitting)
            for guess in hitting.roundings():
                if cost(guess) <= cost(self.best) * _WORTH_TRYING:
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
        kept[[twin for fact in dropped for twin in self._around.twins(fact)]] = False
        return kept

    def until_consistent(self, dropped: set[int]) -> set[int]:
        """Change a hitting set greedily, learning each conflict that it leaves, until none is."""
        while dropped != self.best:
            self.latest = dropped
            remaining = np.flatnonzero(self.kept(dropped))
            found = _some_conflicts(self._edges.take(remaining), seed=len(self.hitting))
            if not found:
                break
            self._learn([remaining[facts].tolist() for facts in found])
            dropped = self.hitting.greedy(dropped)
        return dropped

    def _learn(self, conflicts: Sequence[Iterable[int]]) -> None:
        """Take in some conflicts, and the short ones that can be reached from them."""
        while conflicts:
            cores = list(map(self._core, conflicts))
            self.hitting.add(cores)
            suspects = sorted(set().union(*cores) - self._examined)
            self._examined.update(suspects)
            conflicts = []
            for fact in suspects if len(self.hitting) < _MOST_CONFLICTS else ():
                current().poll("gathering conflicts")
                conflicts += self._around.conflicts(fact)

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
