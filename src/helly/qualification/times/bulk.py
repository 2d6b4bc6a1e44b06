"""Whole columns at once, where all their cells are written in one plain way.

Most tables need nothing more, so this imports none of the modules that read single cells.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.qualification.times import clues
from helly.qualification.times.scales import DATE, NUMBER, ZONED_DATE

# Numbers that may be dates, such as 20240331 and 31032024.
YEAR_FIRST = r"((?:[12]\d{3}|9999)(?:0[1-9]|1[0-2])[0-3]\d)(\d{4}|\d{6})?"
YEAR_LAST = r"(?:[0-3]?\d[01]\d|[01]?\d[0-3]\d)(?:19|20)\d\d"

_NUMBER = r"[-+]?(?:[1-9][0-9]{0,17}|0)(?:[.,][0-9]+)?"
_YEAR = r"[1-9][0-9]{0,17}(?: ?(?:BCE?|AD|CE))?|AD [1-9][0-9]{0,17}"
_NO_GROUP = r"(?a)[.,](?:(?!\d{3}\b)|(?<=\b0.)|(?<=\d{4}.))"  # a mark that groups no thousands
_GROUPED = r"-?(?:[1-9][0-9]{0,2}(?:\%s[0-9]{3}){0,5}|0)(?:\%s[0-9]+)?"
_ISO = r"(?a)(?!0000)\d{4}-\d\d(?:-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?%s)%s)%s"
_OFFSET = r"(?:Z| UTC| ?[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)"
_LOCAL = (
    r"(?a)(\d\d?|[A-Za-z]+)([-/. ])(\d\d?|[A-Za-z]+)(?:,(?= ))?\2(\d{4})"
    r"(?: (\d\d?):(\d\d)(?::(\d\d))?( [AP]M)?)?"
)
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: at for at, name in enumerate(_MONTHS.split(), 1) for size in (3, 9)}

_Values = tuple[NDArray[Any], str] | None  # with their scale


class Ticks(Sequence[Any]):
    """A frame's column of times as its own counts, since its cells may lack their nanoseconds."""

    def __init__(self, cells: Any, counts: Any, missing: Any, tick: int, scale: str) -> None:
        self._cells = cells
        self.counts, self.missing, self.tick, self.scale = counts, missing, tick, scale

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, list):
            parts = self._cells[row], self.counts[row], self.missing[row]
            return Ticks(*parts, self.tick, self.scale)
        try:
            return self._cells[row]
        except (ValueError, OverflowError):  # a year that Python's dates do not reach
            return np.datetime64(int(self.counts[row]) * self.tick // 10**9, "s")


def plain_values(
    columns: list[Sequence[Any]], context: clues.Context
) -> tuple[NDArray[Any], NDArray[np.bool_], str] | None:
    """The values and the blanks of each row, and the scale. None if cells need a closer look."""
    if ticks := [column for column in columns if isinstance(column, Ticks)]:
        if len(ticks) < len(columns) or ticks[0].scale != ticks[-1].scale:
            return None
        blank = np.concatenate([each.missing for each in ticks])
        parts = [_scaled(np.where(each.missing, 0, each.counts), each.tick) for each in ticks]
        found: _Values = np.concatenate(parts), ticks[0].scale
    else:
        cells = list(chain.from_iterable(columns))
        kinds = set(map(type, cells)) - {type(None)}
        if kinds not in ({str}, {int}, {float}, {int, float}, {datetime}):
            return None
        blank = np.array([cell is None or cell == "" or cell != cell for cell in cells], bool)
        filler = cells[int(blank.argmin())]
        for at in np.flatnonzero(blank).tolist():
            cells[at] = filler
        found = None if blank.all() else _values(cells, kinds, context)
    if found is None or (context.ago and found[1] != NUMBER):
        return None
    return found[0].reshape(len(columns), -1).T, blank.reshape(len(columns), -1).T, found[1]


def value_array(values: list[Any]) -> NDArray[Any]:
    """Whole numbers of 64 bits sort fastest. Others stay Python's own, and exact."""
    if set(map(type, values)) == {int} and min(values) > -(2**63) and max(values) < 2**63:
        return np.array(values, np.int64)
    return np.fromiter(values, object, len(values))


def exact_float(cell: Any) -> int | Decimal:
    """The float 0.1 must equal the text "0.1", and the float 2**60 the int."""
    return int(cell) if cell.is_integer() and abs(int(cell)) < 2**64 else Decimal(str(cell))


def may_spell_a_date(value: Any) -> bool:
    is_long = 10**6 < value < 10**14 and value == int(value)
    return is_long and bool(re.fullmatch(f"{YEAR_FIRST}|{YEAR_LAST}", str(int(value))))


def _values(cells: list[Any], kinds: set[type], context: clues.Context) -> _Values:
    if kinds == {datetime}:
        return _datetimes(cells)
    if kinds == {float} and context.file is None and not context.together.joined:
        return _numbers(np.array(cells), context)  # floats order rightly among themselves
    if kinds != {str}:
        exact = [cell if type(cell) is int else exact_float(cell) for cell in cells]
        return _numbers(value_array(exact), context)
    first = cells[0].removeprefix("-")
    if first[:4].isdigit() and first[4:5] in ("-", "/"):
        return _iso_dates(cells)
    if sum(map(first.count, "-/. ")) > 1 and (dates := _local_dates(cells, context)):
        return dates
    if _all_match(_NUMBER, cells):
        return _numerals(" ".join(cells), None, context)
    joined = " ".join(cells)
    for group, mark in (",", "."), (".", ","):
        is_grouped = group in joined and re.search(rf"\{group}[0-9]{{3}}[.,]", joined)
        if is_grouped and _all_match(_GROUPED % (group, mark), cells):
            return _numerals(joined.replace(group, ""), mark, context)
    return None if context.ago else _era_years(cells, context)


def _all_match(pattern: str, cells: list[str]) -> bool:
    return all(map(re.compile(pattern).fullmatch, cells))


def _numerals(text: str, mark: str | None, context: clues.Context) -> _Values:
    """The numbers between the spaces of a text, whose decimal mark may be known."""
    marks = [each for each in (clues.POINT, clues.COMMA) if each in text]
    if marks and not mark and (len(marks) > 1 or not re.search(_NO_GROUP, text)):
        return None
    context.show(clues.DECIMAL_MARK, *mark or marks)
    if not marks:
        return _numbers(np.fromiter(map(int, text.split()), np.int64), context)
    return _numbers(np.fromiter(map(Decimal, text.replace(",", ".").split()), object), context)


def _numbers(values: NDArray[Any], context: clues.Context) -> _Values:
    if context.ago:
        if context.if_joined(clues.AGE_UNIT):
            return None
        if values.dtype != object:
            return -values, NUMBER
        # A Decimal's own minus rounds.
        negated = (-each if type(each) is int else each.copy_negate() for each in values)
        return np.fromiter(negated, object, len(values)), NUMBER
    if values.min() < 0 and context.if_joined(clues.ERA):
        return None
    return None if may_spell_a_date(values.max(keepdims=True).item()) else (values, NUMBER)


def _era_years(cells: list[str], context: clues.Context) -> _Values:
    if not _all_match(_YEAR, cells):
        return None
    years = [int(cell.strip(" ABCDE")) * (-1 if "B" in cell else 1) for cell in cells]
    if min(years) < 0:
        context.show(clues.ERA, clues.BC)
    return np.array(years, np.int64), NUMBER


def _iso_dates(cells: list[str]) -> _Values:
    if "/" in cells[0]:
        cells = [cell.replace("/", "-", 2) if cell[4:8:3] == "//" else cell for cell in cells]
    is_zoned = bool(cells[0][16:].strip("0123456789:."))
    if not _all_match(_ISO % ((_OFFSET, "", "") if is_zoned else ("", "?", "?")), cells):
        return None
    try:
        if is_zoned:
            texts = "\n".join(cells).replace(" UTC", "Z").replace(" +", "+").replace(" -", "-")
            return _datetimes(list(map(datetime.fromisoformat, texts.split("\n"))))
        return _scaled(np.array(cells, "datetime64[us]").view(np.int64), 1000), DATE
    except ValueError:  # such as 24:00, or a day that does not exist
        return None


def _local_dates(cells: list[str], context: clues.Context) -> _Values:
    """Dates such as 31/03/2024 9:30 and Mar 31, 2024, if they show their order."""
    found: list[Any] = list(map(re.compile(_LOCAL).fullmatch, cells))
    if not all(found):
        return None
    days, marks, months, *rest, halves = zip(*(each.groups("0") for each in found), strict=True)
    shown = []
    try:
        years, hours, minutes, seconds = (list(map(int, column)) for column in rest)
        if days[0].isalpha() or months[0].isalpha():
            days, months = (months, days) if days[0].isalpha() else (days, months)
            pair = list(map(int, days)), [_MONTH_NUMBERS[month.lower()] for month in months]
        else:
            pair = list(map(int, days)), list(map(int, months))
            shown = [way for way, own in zip(clues.ORDERS, pair, strict=True) if max(own) > 12]
            if " " in marks or not (shown or set(marks) == {"."}):
                return None
            if shown == [clues.MONTH_FIRST] and "." not in marks:
                pair = pair[::-1]
        for at in (at for at, half in enumerate(halves) if half != "0"):
            hours[at] = hours[at] % 12 + 12 * (halves[at] == " PM") if hours[at] < 13 else -1
        dates = list(map(datetime, years, pair[1], pair[0], hours, minutes, seconds))
    except (KeyError, ValueError):
        return None
    context.show(clues.DATE_ORDER, *shown)
    return _datetimes(dates)


def _datetimes(cells: list[datetime]) -> _Values:
    zone = cells[0].tzinfo and UTC
    epoch, tick = datetime(1970, 1, 1, tzinfo=zone), timedelta(microseconds=1)
    try:
        counts = np.array([(cell - epoch) // tick for cell in cells], np.int64)
    except TypeError:  # some have a zone, and some none
        return None
    return _scaled(counts, 1000), ZONED_DATE if zone else DATE


def _scaled(counts: NDArray[np.int64], tick: int) -> NDArray[Any]:
    fits = max(-int(counts.min()), int(counts.max())) * tick < 2**63
    return (counts if fits else counts.astype(object)) * tick
