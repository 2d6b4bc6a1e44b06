"""Chvátal-Gomory cuts: rows that every cover satisfies, and a fractional one does not.

Rows that are multiplied by numbers of 0 or more, added up and rounded up give such a row. Without
them, each three facts that clash in pairs would double the search.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from helly.reasoning.methods import costs
from helly.reasoning.repair.cover import Counts, Cover, Floats
from helly.reasoning.repair.relaxation import TOLERANCE

_DENOMINATOR = 720_720  # of the multipliers; each number up to 16 divides it
_LARGEST_NEED = 1000  # so that no sum of amounts comes near 64 bits
_NEARLY_WHOLE = 1e-3
_LEAST_VIOLATION = 0.05

_Row = tuple[int, tuple[int, ...], tuple[int, ...]]  # need, columns and amounts


def cuts(cover: Cover, shares: Floats, multipliers: Iterable[Floats]) -> Cover | None:
    """Short rows that these shares do not satisfy, if the multipliers give any."""
    starts = np.searchsorted(cover.rows, np.arange(len(cover.needs) + 1))
    found = dict.fromkeys(
        row
        for rows, times in _fractional_parts(multipliers)
        if (row := _rounded_sum(cover, starts, rows, times, shares))
    )
    if not found:
        return None
    needs, columns, amounts = zip(*found, strict=True)
    rows = np.repeat(np.arange(len(needs)), list(map(len, columns)))
    entries = (np.concatenate(each).astype(np.int64) for each in (columns, amounts))
    return Cover(cover.costs, np.array(needs), np.zeros(len(needs), bool), rows, *entries)


def _fractional_parts(multipliers: Iterable[Floats]) -> Iterator[tuple[Counts, Counts]]:
    """Some rows, and the numerator of each one's multiplier. Many columns give the same."""
    seen = set()
    for multiples in multipliers:
        rows = np.flatnonzero(multiples)
        scaled = multiples[rows] % 1 * _DENOMINATOR
        if not (np.abs(scaled - scaled.round()) < _NEARLY_WHOLE).all():
            continue
        times = scaled.round().astype(np.int64) % _DENOMINATOR
        rows, times = rows[times > 0], times[times > 0]
        if not 0 < len(rows) <= costs.LONGEST_CUT:
            continue
        for each in times, _DENOMINATOR - times:
            if (key := (rows.tobytes(), each.tobytes())) not in seen:
                seen.add(key)
                yield rows, each


def _rounded_sum(
    cover: Cover, starts: Counts, rows: Counts, times: Counts, shares: Floats
) -> _Row | None:
    lengths = starts[rows + 1] - starts[rows]
    entries = np.repeat(starts[rows + 1] - np.cumsum(lengths), lengths) + np.arange(lengths.sum())
    columns, places = np.unique(cover.columns[entries], return_inverse=True)
    amounts = np.zeros(len(columns), np.int64)
    np.add.at(amounts, places, cover.amounts[entries] * np.repeat(times, lengths))
    # A column is taken once at most, so its amount may be rounded down at the expense of the need.
    spared = np.where(shares[columns] > 1 - TOLERANCE, amounts % _DENOMINATOR, 0)
    need = -(-int(cover.needs[rows] @ times - spared.sum()) // _DENOMINATOR)
    amounts = np.minimum(-((spared - amounts) // _DENOMINATOR), need)
    columns, amounts = columns[amounts > 0], amounts[amounts > 0]
    if not 0 < need <= _LARGEST_NEED or len(columns) > costs.LONGEST_CUT:
        return None
    if amounts @ shares[columns] > need - _LEAST_VIOLATION:
        return None
    return need, tuple(columns.tolist()), tuple(amounts.tolist())
