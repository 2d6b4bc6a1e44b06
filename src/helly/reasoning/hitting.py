"""Lightest hitting sets: facts to drop such that each known conflict loses one."""

from __future__ import annotations

import heapq
import math
import threading
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.control import current
from helly.errors import TimeLimitError, UndecidedError

Core = frozenset[int]  # the facts of a conflict that may be dropped

# HiGHS works in floating point, and past this ratio it could overlook the lighter facts.
_WIDEST_RATIO = 1e9
_SECONDS_TO_STOP = 0.5


class HittingSets:
    """The conflicts found so far. Groups that share no fact are solved apart, and remembered."""

    def __init__(self, weights: NDArray[np.float64]) -> None:
        self._weights = weights
        self._cores: dict[Core, None] = {}
        self._solved: dict[frozenset[Core], set[int]] = {}
        self.exact = True

    def add(self, cores: Iterable[Core]) -> None:
        self._cores |= dict.fromkeys(cores)

    def cost(self, facts: Iterable[int]) -> float:
        return math.fsum(self._weights[list(facts)].tolist())

    def greedy(self, start: Collection[int]) -> set[int]:
        """A light hitting set, made by adding to ``start`` and then shedding what is idle."""
        return self._greedy(list(self._cores), start)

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
        ceiling = self.cost(guess)
        if ceiling <= self._floor(cores):
            return guess
        holding = {f: c for f, c in _cores_by_fact(cores).items() if self._weights[f] <= ceiling}
        facts = list(holding)
        costs = self._weights[facts]
        unit = max(costs[costs > 0].min(), costs.max() / _WIDEST_RATIO)
        self.exact &= bool(unit == costs[costs > 0].min())
        start = [fact in guess for fact in facts]
        taken = _cover(len(cores), list(holding.values()), costs / unit, start)
        return min(guess, {facts[column] for column in taken}, key=self.cost)

    def _floor(self, cores: Sequence[Core]) -> float:
        """A lower bound: each conflict in turn takes what it can from its facts' weights."""
        left: dict[int, float] = {}
        taken = []
        for core in sorted(cores, key=len):
            for fact in core - left.keys():
                left[fact] = float(self._weights[fact])
            taken.append(min(left[fact] for fact in core))
            for fact in core:
                left[fact] -= taken[-1]
        return math.fsum(taken)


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


def _cover(
    rows: int, columns: Sequence[list[int]], costs: NDArray[np.float64], start: Sequence[bool]
) -> list[int]:
    """The cheapest columns that cover every row, from HiGHS."""
    highspy: Any = import_module("highspy")
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = rows, len(columns)
    model.row_lower_, model.row_upper_ = np.ones(rows), np.full(rows, highspy.kHighsInf)
    model.col_lower_, model.col_upper_ = np.zeros(len(columns)), np.ones(len(columns))
    model.col_cost_ = costs
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
    model.a_matrix_.start_ = np.cumsum([0, *map(len, columns)])
    model.a_matrix_.index_ = [row for column in columns for row in column]
    model.a_matrix_.value_ = np.ones(sum(map(len, columns)))

    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
    for name, value in (options | {"time_limit": max(current().seconds_left(), 0.0)}).items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    solution = highspy.HighsSolution()
    solution.col_value = np.array(start, float)
    solver.setSolution(solution)
    # It runs in a thread of its own, so that this one hears Ctrl-C and reports progress.
    solver.HandleUserInterrupt = True
    thread = threading.Thread(target=solver.run, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            thread.join(0.1)
            current().poll("looking for a lighter repair")
    finally:
        solver.cancelSolve()
        thread.join(_SECONDS_TO_STOP)
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise TimeLimitError("the time limit ran out")
    if status != highspy.HighsModelStatus.kOptimal:
        raise UndecidedError(f"HiGHS gave up: {solver.modelStatusToString(status)}")
    return list(np.flatnonzero(np.array(solver.getSolution().col_value) > 0.5).tolist())
