"""Weighted covering problems, in integers."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
Integers = NDArray[np.object_]  # Python's, which neither round nor overflow


class Cover(NamedTuple):
    """Take the cheapest columns that give each row what it needs, and no more if it is tight."""

    costs: Integers  # of each column
    needs: Counts  # of each row
    tight: Flags
    rows: Counts  # of each entry, in order
    columns: Counts
    amounts: Counts  # what the entry's column gives its row; positive

    @classmethod
    def of(cls, row_count: int, columns: Collection[list[int]], costs: list[int]) -> Cover:
        """The problem in which each row needs one of the columns that list it."""
        rows = np.fromiter(chain.from_iterable(columns), np.int64)
        numbers = np.repeat(np.arange(len(columns)), list(map(len, columns)))
        order = np.argsort(rows, kind="stable")
        needs, tight = np.ones(row_count, np.int64), np.zeros(row_count, bool)
        entries = rows[order], numbers[order], np.ones_like(rows)
        return cls(np.array(costs, object), needs, tight, *entries)

    def lacking(self, taken: Flags) -> Counts:
        """What each row needs beyond these columns; negative if it has too much."""
        lacking = self.needs.copy()
        np.subtract.at(lacking, self.rows, self.amounts * taken[self.columns])
        return lacking

    def may_lie_between(self, taken: Flags, allowed: Flags) -> bool:
        """Whether each row alone leaves room for a cover. Of equal sets: whether it is one."""
        if (self.lacking(allowed) > 0).any():
            return False
        return not (self.tight.any() and (self.lacking(taken)[self.tight] < 0).any())

    def reduced_costs(self, prices: Integers) -> Integers:
        """Each column's cost, less the price of what it gives."""
        priced = np.flatnonzero((prices != 0)[self.rows])
        reduced = self.costs.copy()
        worth = prices[self.rows[priced]] * self.amounts[priced]
        np.subtract.at(reduced, self.columns[priced], worth)
        return reduced

    def part(self, rows: Flags, columns: Flags) -> Cover:
        entries = rows[self.rows] & columns[self.columns]
        return Cover(
            self.costs[columns],
            self.needs[rows],
            self.tight[rows],
            (np.cumsum(rows) - 1)[self.rows[entries]],
            (np.cumsum(columns) - 1)[self.columns[entries]],
            self.amounts[entries],
        )

    def with_rows(self, more: Cover) -> Cover:
        shifted = more._replace(rows=more.rows + len(self.needs))
        pairs: Iterable[Any] = zip(self[1:], shifted[1:], strict=True)
        return Cover(self.costs, *(np.concatenate(pair) for pair in pairs))
