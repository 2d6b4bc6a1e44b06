"""Lightest hitting sets: facts to drop such that each known conflict loses one.

Weights are summed exactly, so "lighter" never depends on rounding. HiGHS is asked only where a
greedy set does not meet a quick lower bound.
"""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from helly.reasoning.methods.costs import ROUNDING_SHARES
from helly.reasoning.repair.cover import cover

Core = frozenset[int]  # the facts of a conflict that may be dropped

# HiGHS works in floating point, and past this ratio it could overlook the lighter facts.
_WIDEST_RATIO = 1e9


class HittingSets:
    """The conflicts found so far. Groups that share no fact are solved apart, and remembered."""

    def __init__(self, weights: NDArray[np.float64]) -> None:
        self._weights = weights
        self._cores: dict[Core, None] = {}
        self._solved: dict[frozenset[Core], set[int]] = {}
        self.exact = True

    def __len__(self) -> int:
        return len(self._cores)

    def add(self, cores: Iterable[Core]) -> None:
        self._cores |= dict.fromkeys(cores)

    def cost(self, facts: Iterable[int]) -> Fraction:
        return _total(self._weights[list(facts)].tolist())

    def greedy(self, start: Collection[int]) -> set[int]:
        """A light hitting set, made by adding to ``start`` and then dropping what is not needed."""
        return self._greedy(list(self._cores), start)

    def roundings(self) -> list[set[int]]:
        """Several light hitting sets, from the lightest one that may take parts of facts."""
        holding = _cores_by_fact(self._cores)
        weights = self._weights[list(holding)]
        shares = cover(len(self), list(holding.values()), weights / weights.max())
        rounded = (frozenset(compress(holding, shares > least)) for least in ROUNDING_SHARES)
        return list(map(self.greedy, dict.fromkeys(rounded)))

    def lower_bound(self) -> Fraction:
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
        holding = _cores_by_fact(cores)
        weights = dict(zip(holding, self._weights[list(holding)].tolist(), strict=True))
        chosen = {fact for fact in holding if fact in start}
        hits = [len(core & chosen) for core in cores]

        def rank(fact: int) -> tuple[float, int]:
            gain = sum(not hits[core] for core in holding[fact])
            return weights[fact] / gain if gain else math.inf, -fact  # ties go to the later fact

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
        facts = list(holding)
        weights = self._weights[facts]
        least = weights[weights > 0].min()
        unit = max(least, weights.max() / _WIDEST_RATIO)
        self.exact &= bool(unit == least)
        start = [fact in guess for fact in facts]
        shares = cover(len(cores), list(holding.values()), weights / unit, start)
        return min(guess, set(compress(facts, shares > 0.5)), key=self.cost)

    def _lower_bound(self, cores: Sequence[Core]) -> Fraction:
        """Each conflict in turn takes what it can from its facts' weights."""
        left: dict[int, float] = {}
        taken = []
        for core in sorted(cores, key=len):
            taken.append(min(left.setdefault(fact, self._weights[fact]) for fact in core))
            for fact in core:
                left[fact] -= taken[-1]
        return _total(taken)


def _total(weights: Iterable[float]) -> Fraction:
    """An exact sum, in which a heavy fact cannot swallow a light one."""
    return sum((Fraction(weight) * count for weight, count in Counter(weights).items()), Fraction())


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
