"""Whole columns at once, where all their cells are written in one plain way."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.qualification.times import traits
from helly.qualification.times.company import may_spell_a_date
from helly.qualification.times.moments import Moment
from helly.qualification.times.reader import MomentReader
from helly.qualification.times.scales import DATE, NUMBER, ZONED_DATE

_NUMBER = r"-?(?:[1-9][0-9]{0,17}|0)(?:\.[0-9]+)?"
# The years are those that nanoseconds in 64 bits reach.
_ISO = (
    r"(?:1[7-9]|2[01])[0-9]{2}-[0-9]{2}-[0-9]{2}"
    r"(?:[T ][0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]{1,9})?)?%s)%s"
)


class Ticks(Sequence[Any]):
    """A frame's column of times as its own counts, since its cells may lack their nanoseconds."""

    def __init__(
        self,
        cells: Any,
        counts: NDArray[np.int64],
        missing: NDArray[np.bool_],
        tick: int,
        scale: str,
    ) -> None:
        self._cells = cells
        self.counts, self.missing, self.tick, self.scale = counts, missing, tick, scale

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[Any]:
        yield from self._cells

    def __getitem__(self, row: Any) -> Any:
        return self._cells[row]

    def take(self, rows: list[int]) -> Ticks:
        return Ticks(self[rows], self.counts[rows], self.missing[rows], self.tick, self.scale)

    def moments(self, size: int | None = None) -> list[Moment | None]:
        cells = zip(self.counts[:size].tolist(), self.missing[:size].tolist(), strict=True)
        return [None if gap else Moment(count * self.tick, self.scale) for count, gap in cells]


def exact_cells(cells: Sequence[Any], size: int | None = None) -> Sequence[Any]:
    """All the cells, or the first few, in a form that has lost nothing."""
    return cells.moments(size) if isinstance(cells, Ticks) else cells[:size]


def plain_values(columns: list[Sequence[Any]], reader: MomentReader) -> tuple[Any, str] | None:
    """An array with a row for each row, and its scale; or None if the cells need a closer look."""
    if all(ticks := [isinstance(column, Ticks) for column in columns]):
        found = None if reader.ago else _ticks(columns)
    elif any(ticks):
        return None
    else:
        cells = list(chain.from_iterable(columns))
        kinds = set(map(type, cells))
        found = _numbers(cells, kinds, reader)
        if found is None and kinds == {str} and not reader.ago:
            found = _iso_dates(cells)
    return found and (found[0].reshape(len(columns), -1).T, found[1])


def _ticks(columns: list[Any]) -> tuple[Any, str] | None:
    if any(each.missing.any() or each.scale != columns[0].scale for each in columns):
        return None
    parts = []
    for each in columns:
        fits = max(-int(each.counts.min()), int(each.counts.max())) * each.tick < 2**63
        parts.append((each.counts if fits else each.counts.astype(object)) * each.tick)
    return np.concatenate(parts), columns[0].scale


def _numbers(cells: list[Any], kinds: set[type], reader: MomentReader) -> tuple[Any, str] | None:
    values: Any
    if kinds == {int} and min(cells) > -(2**63) and max(cells) < 2**63:
        values = np.array(cells, np.int64)
    elif kinds != {str} or not all(map(re.compile(_NUMBER).fullmatch, cells)):
        return None
    elif "." not in (joined := " ".join(cells)):
        values = np.fromiter(map(int, cells), np.int64, len(cells))
    elif re.search(r"\.(?![0-9]{3}\b)|\b0\.", joined):  # else all points may group thousands
        reader.together.show(reader.topic(traits.DECIMAL_MARK), traits.POINT, reader.file)
        values = np.fromiter(map(Decimal, cells), object, len(cells))
    else:
        return None
    if reader.together.joined and (reader.ago or values.min() < 0):
        return None  # the other tables may have units or eras
    if not reader.ago:
        return None if may_spell_a_date(values.max(keepdims=True).item()) else (values, NUMBER)
    if values.dtype == object:
        return np.fromiter(map(Decimal.copy_negate, values), object, len(values)), NUMBER
    return -values, NUMBER


def _iso_dates(cells: list[str]) -> tuple[Any, str] | None:
    is_utc = cells[0].endswith("Z")
    if not all(map(re.compile(_ISO % (("Z", "") if is_utc else ("", "?"))).fullmatch, cells)):
        return None
    try:
        values = np.array([cell[:-1] for cell in cells] if is_utc else cells, "datetime64[ns]")
    except ValueError:  # such as 24:00, or a day that does not exist
        return None
    return values.view(np.int64), ZONED_DATE if is_utc else DATE
