"""Whole columns at once, where all their cells are written in one plain way."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from helly.qualification.times import traits
from helly.qualification.times.cells import exact_float
from helly.qualification.times.company import may_spell_a_date
from helly.qualification.times.moments import SECOND, Moment, negative
from helly.qualification.times.reader import MomentReader
from helly.qualification.times.scales import DATE, NUMBER, ZONED_DATE

_NUMBER = r"-?(?:[1-9][0-9]{0,17}|0)(?:[.,][0-9]+)?"
_YEAR = r"[1-9][0-9]{0,17}(?: ?(?:BCE?|AD|CE))?|AD [1-9][0-9]{0,17}"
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
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: Any) -> Any:
        try:
            return self._cells[row]
        except (ValueError, OverflowError):  # a year that Python's dates do not reach
            return np.datetime64(int(self.counts[row]) * self.tick // SECOND, "s")

    def take(self, rows: list[int]) -> Ticks:
        return Ticks(
            self._cells[rows], self.counts[rows], self.missing[rows], self.tick, self.scale
        )

    def moments(self) -> list[Moment | None]:
        cells = zip(self.counts.tolist(), self.missing.tolist(), strict=True)
        return [None if gap else Moment(count * self.tick, self.scale) for count, gap in cells]


def exact_cells(cells: Sequence[Any]) -> Sequence[Any]:
    """The cells in a form that has lost nothing."""
    return cells.moments() if isinstance(cells, Ticks) else cells


class Plain(NamedTuple):
    values: NDArray[Any]  # a row for each row; where a cell is blank, any value
    scale: str
    blank: NDArray[np.bool_]


def plain_values(columns: list[Sequence[Any]], reader: MomentReader) -> Plain | None:
    """None if the cells need a closer look."""
    if ticks := [column for column in columns if isinstance(column, Ticks)]:
        found = _ticks(ticks) if len(ticks) == len(columns) and not reader.ago else None
        blank = np.concatenate([column.missing for column in ticks])
    else:
        cells = list(chain.from_iterable(columns))
        kinds = set(map(type, cells)) - {type(None)}
        if kinds not in ({str}, {int}, {float}, {int, float}, {datetime}):
            return None
        blank = np.array([cell is None or cell == "" or cell != cell for cell in cells], bool)
        filler = cells[int(blank.argmin())]
        for at in np.flatnonzero(blank).tolist():
            cells[at] = filler
        if blank.all():
            found = None
        elif kinds == {datetime}:
            found = None if reader.ago else _datetimes(cells)
        elif kinds == {float} and reader.file is None and not reader.together.joined:
            found = _counted(np.array(cells), reader)  # floats order rightly among themselves
        elif (numbers := _texts(cells, reader) if str in kinds else _numbers(cells)) is not None:
            found = _counted(numbers, reader)
        elif reader.ago:
            found = None
        else:
            found = _iso_dates(cells) or _years(cells, reader)
    if found is None:
        return None
    return Plain(found[0].reshape(len(columns), -1).T, found[1], blank.reshape(len(columns), -1).T)


def value_array(values: list[Any]) -> NDArray[Any]:
    """Whole numbers of 64 bits sort fastest. Others stay Python's own, and exact."""
    if set(map(type, values)) == {int} and min(values) > -(2**63) and max(values) < 2**63:
        return np.array(values, np.int64)
    return np.fromiter(values, object, len(values))


def _ticks(columns: list[Ticks]) -> tuple[Any, str] | None:
    if any(each.scale != columns[0].scale for each in columns):
        return None
    parts = []
    for each in columns:
        counts = np.where(each.missing, 0, each.counts)
        fits = max(-int(counts.min()), int(counts.max())) * each.tick < 2**63
        parts.append((counts if fits else counts.astype(object)) * each.tick)
    return np.concatenate(parts), columns[0].scale


def _datetimes(cells: list[datetime]) -> tuple[Any, str] | None:
    zone = cells[0].tzinfo and UTC
    epoch, tick = datetime(1970, 1, 1, tzinfo=zone), timedelta(microseconds=1)
    try:
        values = value_array([(cell - epoch) // tick * 1000 for cell in cells])
    except TypeError:  # some have a zone, and some none
        return None
    return values, ZONED_DATE if zone else DATE


def _numbers(cells: list[Any]) -> NDArray[Any]:
    return value_array([cell if type(cell) is int else exact_float(cell) for cell in cells])


def _texts(cells: list[str], reader: MomentReader) -> NDArray[Any] | None:
    if not all(map(re.compile(_NUMBER).fullmatch, cells)):
        return None
    joined = " ".join(cells)
    marks = [mark for mark in (traits.POINT, traits.COMMA) if mark in joined]
    if not marks:
        return np.fromiter(map(int, cells), np.int64, len(cells))
    if len(marks) > 1 or not re.search(r"[.,](?![0-9]{3}\b)|\b0[.,]", joined):
        return None  # a mark may group thousands
    reader.together.show(reader.topic(traits.DECIMAL_MARK), marks[0], reader.file)
    return np.fromiter(map(Decimal, joined.replace(",", ".").split()), object, len(cells))


def _counted(values: NDArray[Any], reader: MomentReader) -> tuple[Any, str] | None:
    topic = traits.AGE_UNIT if reader.ago else traits.YEAR_COUNT
    if reader.together.joined and (reader.ago or values.min() < 0) and reader.together.shown(topic):
        return None  # the other tables have units or eras
    if not reader.ago:
        return None if may_spell_a_date(values.max(keepdims=True).item()) else (values, NUMBER)
    if values.dtype == object:
        return np.fromiter(map(negative, values), object, len(values)), NUMBER
    return -values, NUMBER


def _years(cells: list[str], reader: MomentReader) -> tuple[Any, str] | None:
    if not all(map(re.compile(_YEAR).fullmatch, cells)):
        return None
    years = [int(cell.strip(" ABCDE")) * (-1 if "B" in cell else 1) for cell in cells]
    if min(years) < 0:
        reader.together.show(traits.YEAR_COUNT, traits.BC, reader.file)
    return np.array(years, np.int64), NUMBER


def _iso_dates(cells: list[str]) -> tuple[Any, str] | None:
    is_utc = cells[0].endswith("Z")
    if not all(map(re.compile(_ISO % (("Z", "") if is_utc else ("", "?"))).fullmatch, cells)):
        return None
    try:
        values = np.array([cell[:-1] for cell in cells] if is_utc else cells, "datetime64[ns]")
    except ValueError:  # such as 24:00, or a day that does not exist
        return None
    return values.view(np.int64), ZONED_DATE if is_utc else DATE
