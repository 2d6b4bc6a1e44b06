"""What HiGHS makes of a cover that may take parts of columns. It is advice, and proves nothing."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

from helly.reasoning.repair.cover import Cover, Flags, Floats, Integers
from helly.runtime.control import current

TOLERANCE = 1e-6
_STAGE = "looking for a lighter repair"
_SECONDS_PER_POLL = 0.1
_SECONDS_TO_STOP = 0.5
_LARGEST_COST = 1 << 8  # as HiGHS sees it
_PENALTY = 1 << 20  # for missing the need of a tight row, either way
_PRICE_BITS = 60


class Relaxation:
    """A linear program in floating point. Each solution starts from the last."""

    def __init__(self, cover: Cover) -> None:
        self.largest: int = np.abs(cover.costs).max(initial=1)
        self._columns = np.arange(len(cover.costs), dtype=np.int32)
        self._highspy: Any = import_module("highspy")
        self._solver = solver = self._highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("time_limit", max(current().seconds_left(), 0.0))
        solver.HandleUserInterrupt = True
        size = len(self._columns)
        solver.addVars(size, np.zeros(size), np.ones(size))
        costs = (cover.costs / self.largest).astype(float) * _LARGEST_COST
        solver.changeColsCost(size, self._columns, costs)
        self.add_rows(cover)
        # Two dear columns for each tight row keep the program feasible, so that it has prices.
        rows = np.repeat(np.flatnonzero(cover.tight), 2)
        count = len(rows)
        bounds = np.zeros(count), np.full(count, np.inf)
        entries = np.arange(count), rows, np.tile([1.0, -1.0], count // 2)
        solver.addCols(count, np.full(count, _PENALTY), *bounds, count, *entries)

    def add_rows(self, cover: Cover) -> None:
        count, most = len(cover.needs), np.where(cover.tight, cover.needs, np.inf)
        entries = np.searchsorted(cover.rows, np.arange(count)), cover.columns, cover.amounts
        self._solver.addRows(count, cover.needs, most, len(cover.rows), *entries)

    def restrict(self, taken: Flags, allowed: Flags) -> None:
        self._solver.changeColsBounds(len(taken), self._columns, taken, allowed)

    def solve(self) -> Floats:
        """How much of each column the cheapest cover takes."""
        # In another thread, so that this one hears Ctrl-C and reports progress.
        thread = threading.Thread(target=self._solver.run, daemon=True)
        thread.start()
        try:
            while True:
                thread.join(_SECONDS_PER_POLL)
                current().poll(_STAGE)
                if not thread.is_alive():
                    return _finite(self._solver.getSolution().col_value, len(self._columns))
        except BaseException:
            self._solver.cancelSolve()
            thread.join(_SECONDS_TO_STOP)
            raise

    def prices(self, tight: Flags) -> Integers:
        """The last solution's dual, in the units of the costs. Only a tight row's is negative."""
        duals = _finite(self._solver.getSolution().row_dual, len(tight))
        priced = np.flatnonzero((duals > 0) | (tight & (duals < 0)))
        scaled = np.ldexp(duals[priced] / _LARGEST_COST, _PRICE_BITS).tolist()
        prices = np.zeros(len(duals), object)
        prices[priced] = [int(dual) * self.largest >> _PRICE_BITS for dual in scaled]
        return prices

    def multipliers(self, columns: Flags) -> Iterator[Floats]:
        """For each of these columns that is basic, the multiples of rows that give its share."""
        status, basic = self._solver.getBasicVariables()
        if status == self._highspy.HighsStatus.kOk:
            for position in np.flatnonzero(np.isin(basic, np.flatnonzero(columns))).tolist():
                current().poll(_STAGE)
                yield self._solver.getBasisInverseRow(position)[1]


def _finite(values: list[float], size: int) -> Floats:
    """So many numbers, even from a solver that gave up."""
    found = np.array(values[:size]) if len(values) >= size else np.zeros(size)
    return np.where(np.isfinite(found), found, 0.0)
