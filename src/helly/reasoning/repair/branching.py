"""The cheapest cover, by a branch and bound in which only integers decide.

Put any price on each row, negative only if it is tight. A cover then costs the price of all that
the rows need, plus the reduced costs of its columns, plus the price of what rows get beyond their
needs. That bounds the cost from below, and rules out whatever alone would use up the gap to the
best cover known. HiGHS suggests prices, cuts and branches, so its errors can only cost time.
"""

from __future__ import annotations

import math

import numpy as np

from helly.reasoning.methods import costs
from helly.reasoning.repair.cover import Cover, Flags, Floats, Integers
from helly.reasoning.repair.cuts import cuts
from helly.reasoning.repair.relaxation import TOLERANCE, Relaxation

_STEP = 1 << 32  # covers' costs are multiples of this, which leaves room for fractional prices
_RESOLUTION = 1 << 20  # HiGHS sees a gap well if the largest cost is at most this many times it


def cheapest(cover: Cover, known: Flags) -> Flags:
    """A cheapest cover, which is the known one unless another costs less."""
    unit = math.gcd(*cover.costs) or 1
    cover = cover._replace(costs=cover.costs // unit * _STEP)
    found = _Tree(cover, cover.costs[known].sum() - _STEP).search()
    return known if found is None else found


class _Tree:
    """A depth-first search for the cheapest cover that costs at most ``limit``."""

    def __init__(self, cover: Cover, limit: int) -> None:
        self._cover, self._limit = cover, limit
        self._best: Flags | None = None
        self._rounds = 0
        self._relaxation = Relaxation(cover)
        self._pseudocosts = _Pseudocosts(len(cover.costs))

    def search(self) -> Flags | None:
        size = len(self._cover.costs)
        # Each node: the columns taken and allowed, its parent's bound, and the branch that made it.
        nodes: list[tuple[Flags, Flags, int, tuple[int, int, float] | None]]
        nodes = [(np.zeros(size, bool), np.ones(size, bool), self._limit, None)]
        while nodes:
            taken, allowed, above, branch = nodes.pop()
            if above > self._limit or not self._is_open(taken, allowed):
                continue
            self._relaxation.restrict(taken, allowed)
            shares = self._relaxation.solve()
            self._offer(shares > 0.5)
            prices = self._relaxation.prices(self._cover.tight)
            reduced = self._cover.reduced_costs(prices)
            bound = prices @ self._cover.needs + reduced[taken | (allowed & (reduced < 0))].sum()
            if branch:
                self._pseudocosts.record(*branch, (bound - above) / self._relaxation.largest)
            if (gap := self._limit - bound) < 0:
                continue
            free = allowed & ~taken
            taken, allowed = taken | (free & (reduced < -gap)), allowed & ~(free & (reduced > gap))
            free = allowed & ~taken
            if not self._is_open(taken, allowed):
                continue
            too_fine = (gap + _STEP) * _RESOLUTION < self._relaxation.largest
            if too_fine or (branch is None and 2 * free.sum() < size):
                self._search_within(taken, free, prices, gap)
                continue
            if branch is None and self._cut(shares):
                nodes.append((taken, allowed, bound, None))
                continue
            column = self._pseudocosts.choose(shares, free)
            with_it, without_it = taken.copy(), allowed.copy()
            with_it[column], without_it[column] = True, False
            nodes.append((taken, without_it, bound, (column, 0, shares[column])))
            nodes.append((with_it, allowed, bound, (column, 1, 1 - shares[column])))
        return self._best

    def _is_open(self, taken: Flags, allowed: Flags) -> bool:
        """Whether a choice is left. If just one set of columns is, it is offered."""
        if (taken == allowed).all():
            self._offer(taken)
            return False
        return self._cover.may_lie_between(taken, allowed)

    def _offer(self, taken: Flags) -> None:
        cost = self._cover.costs[taken].sum()
        if cost <= self._limit and self._cover.may_lie_between(taken, taken):
            self._best, self._limit = taken, cost - _STEP

    def _cut(self, shares: Floats) -> bool:
        """Add rows that rule out these shares, if any are found."""
        self._rounds += 1
        if self._rounds > costs.CUT_ROUNDS:
            return False
        fractional = (shares > TOLERANCE) & (shares < 1 - TOLERANCE)
        if more := cuts(self._cover, shares, self._relaxation.multipliers(fractional)):
            self._cover = self._cover.with_rows(more)
            self._relaxation.add_rows(more)
        return more is not None

    def _search_within(self, taken: Flags, free: Flags, prices: Integers, gap: int) -> None:
        """Solve what is left of a node as a cover of its own, with costs on the scale of the gap.

        A row priced above the gap is tight. Every cover pays the same for such a row, so that
        comes off the costs, and HiGHS then sees differences that were lost in their last digits.
        """
        cover = self._cover
        tight, needs = cover.tight | (prices > gap), cover.lacking(taken)
        free = free.copy()
        free[cover.columns[tight[cover.rows] & (cover.amounts > needs[cover.rows])]] = False
        if (needs[tight] < 0).any():
            return
        paid = np.where(tight & (needs > 0), prices, 0)
        rest = cover._replace(costs=cover.reduced_costs(paid), needs=needs, tight=tight)
        limit = self._limit - cover.costs[taken].sum() - paid @ needs
        found = _Tree(rest.part(needs > 0, free), limit).search()
        if found is not None:
            whole = taken.copy()
            whole[free] = found
            self._offer(whole)


class _Pseudocosts:
    """How much leaving out or taking each column has raised the bound, for each unit of change."""

    def __init__(self, size: int) -> None:
        self._gains, self._trials = np.zeros((2, size)), np.zeros((2, size))

    def record(self, column: int, side: int, change: float, gain: float) -> None:
        if change > TOLERANCE:
            self._gains[side, column] += max(gain, 0) / change
            self._trials[side, column] += 1

    def choose(self, shares: Floats, free: Flags) -> int:
        """The free column that promises most on both sides."""
        usual = (self._gains.sum(1) + TOLERANCE) / (self._trials.sum(1) + 1)
        down, up = (self._gains + usual[:, None]) / (self._trials + 1)
        candidates = np.flatnonzero(free)
        return int(candidates[(down * shares * up * (1 - shares))[candidates].argmax()])
