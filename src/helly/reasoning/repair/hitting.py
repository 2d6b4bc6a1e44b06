"""Lightest hitting sets: facts to drop such that each known conflict loses one.

Weights are integers, so "lighter" never depends on rounding. A search is made only where a
greedy set does not meet a quick lower bound.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import compress

import numpy as np

from helly.reasoning.methods.costs import ROUNDING_SHARES
from helly.reasoning.repair.branching import cheapest
from helly.reasoning.repair.cover import Cover
from helly.reasoning.repair.relaxation import Relaxation

Core = frozenset[int]  # the facts of a conflict that may be dropped


class HittingSets:
    """The conflicts found so far. Groups that share no fact are solved apart, and remembered."""

    def __init__(self, weights: Mapping[int, int]) -> None:
        self._weights = weights
        self._cores: dict[Core, None] = {}
        self._solved: dict[frozenset[Core], set[int]] = {}

    def __len__(self) -> int:
        return len(self._cores)

    def add(self, cores: Iterable[Core]) -> None:
        self._cores |= dict.fromkeys(cores)

    def cost(self, facts: Iterable[int]) -> int:
        return sum(map(self._weights.__getitem__, facts))

    def greedy(self, start: Collection[int]) -> set[int]:
        """A light hitting set, made by adding to ``start`` and then dropping what is not needed."""
        return self._greedy(list(self._cores), start)

    def roundings(self) -> list[set[int]]:
        """Several light hitting sets, from the lightest one that may take parts of facts."""
        holding = _cores_by_fact(self._cores)
        shares = Relaxation(self._cover(len(self), holding)).solve()
        rounded = (frozenset(compress(holding, shares > least)) for least in ROUNDING_SHARES)
        return list(map(self.greedy, dict.fromkeys(rounded)))

    def lower_bound(self) -> int:
        """A quick lower bound on the weight of a hitting set."""
        return self._lower_bound(list(self._cores))

    def lightest(self, hint: Collection[int]) -> set[int]:
        """A lightest hitting set. Where ``hint`` is as light as any, it is followed."""
        solved = {}
        for group in _groups(self._cores):
            key = frozenset(group)
            solved[key] = self._solved.get(key) or self._solve(group, hint)
        self._solved = solved
        return set().union(*solved.values())

    def _greedy(self, cores: Sequence[Core], start: Collection[int]) -> set[int]:
        holding, weights = _cores_by_fact(cores), self._weights
        chosen = {fact for fact in holding if fact in start}
        hits = [len(core & chosen) for core in cores]

        def rank(fact: int) -> tuple[float, int]:
            gain = sum(not hits[core] for core in holding[fact])
            return weights[fact] // gain if gain else math.inf, -fact  # ties go to the later fact

        queue = [rank(fact) for fact in holding]
        heapq.heapify(queue)
        while queue and queue[0][0] < math.inf:
            stale = heapq.heappop(queue)
            fact = -stale[1]
            if (fresh := rank(fact)) != stale:
                heapq.heappush(queue, fresh)
                continue
            chosen.add(fact)
            for core in holding[fact]:
                hits[core] += 1
        for fact in sorted(chosen, key=lambda fact: (-weights[fact], len(holding[fact]), fact)):
            if all(hits[core] > 1 for core in holding[fact]):
                chosen.remove(fact)
                for core in holding[fact]:
                    hits[core] -= 1
        return chosen

    def _solve(self, cores: Sequence[Core], hint: Collection[int]) -> set[int]:
        guess = min(self._greedy(cores, hint), self._greedy(cores, ()), key=self.cost)
        upper_bound = self.cost(guess)
        if upper_bound <= self._lower_bound(cores):
            return guess
        holding = {
            fact: numbers
            for fact, numbers in _cores_by_fact(cores).items()
            if self._weights[fact] <= upper_bound
        }
        known = np.array([fact in guess for fact in holding])
        return set(compress(holding, cheapest(self._cover(len(cores), holding), known)))

    def _cover(self, cores: int, holding: Mapping[int, list[int]]) -> Cover:
        return Cover.of(cores, holding.values(), [self._weights[fact] for fact in holding])

    def _lower_bound(self, cores: Sequence[Core]) -> int:
        """Each conflict in turn takes what it can from its facts' weights."""
        left: dict[int, int] = {}
        bound = 0
        for core in sorted(cores, key=len):
            if taken := min(left.setdefault(fact, self._weights[fact]) for fact in core):
                bound += taken
                for fact in core:
                    left[fact] -= taken
        return bound


def _cores_by_fact(cores: Iterable[Core]) -> dict[int, list[int]]:
    holding = defaultdict(list)
    for number, core in enumerate(cores):
        for fact in core:
            holding[fact].append(number)
    return holding


def _groups(known: Iterable[Core]) -> Iterable[list[Core]]:
    cores = list(known)
    holding = _cores_by_fact(cores)
    seen: set[int] = set()
    for first in range(len(cores)):
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for number in group:
            for fact in cores[number]:
                fresh = [other for other in holding.pop(fact, ()) if other not in seen]
                seen.update(fresh)
                group += fresh
        yield [cores[number] for number in group]
