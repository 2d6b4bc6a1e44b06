"""From a cell to a number or a date. What could be read in two ways is refused."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np

from helly.qualification.numerals import decimal_mark, plain_number
from helly.runtime.wording import term

NUMBER = "a number"

_ERA = re.compile(r"(?:AD (\d+))|(\d+) ?(BCE?|AD|CE)", re.IGNORECASE)
_CLOCK = r"(?:,?[ T](?P<clock>\d{1,2}:\d\d.*))?"
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?" + _CLOCK)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})" + _CLOCK)
_IN_WORDS = re.compile(r"(?:(\d\d?)[ -])?([a-z]{3,9})\.?[ -](?:(\d\d?),? )?(\d{4})" + _CLOCK, re.I)
_MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
)  # fmt: skip


class MomentReader:
    """Reads the cells of one table, which together show how its dates and decimals are written."""

    def __init__(self, cells: Iterable[Any], ago: bool) -> None:
        self._ago = ago
        self._day_first: set[bool] = set()
        self._decimal_marks: set[str] = set()
        self._first: tuple[Any, str] | None = None  # the first cell that was read, and its scale
        for text in (_tidy(cell) for cell in cells if isinstance(cell, str)):
            if parts := _YEAR_LAST.fullmatch(text):
                if int(parts[1]) > 12 or (parts[2] == "." and int(parts[3]) <= 12):
                    self._day_first.add(True)
                elif int(parts[3]) > 12:
                    self._day_first.add(False)
            elif mark := decimal_mark(text):
                self._decimal_marks.add(mark)

    def read(self, cell: Any) -> Any:
        """A number or a datetime on the table's one scale, rising with time.

        Raises ``ValueError``, with a cause that follows the cell in a sentence.
        """
        moment = self._moment(cell)
        own_scale = scale(moment)
        first_cell, first_scale = self._first = self._first or (cell, own_scale)
        if own_scale != first_scale:
            raise ValueError(f"is {own_scale}, but {first_cell} is {first_scale}")
        if self._ago and own_scale != NUMBER:
            raise ValueError(f"is a date, and only numbers can count back with {term('ago=True')}")
        return -moment if self._ago else moment

    def _moment(self, cell: Any) -> Any:
        if isinstance(cell, str):
            return self._text(_tidy(cell))
        if isinstance(cell, np.datetime64):
            cell = cell.astype("datetime64[us]").item()
            if not isinstance(cell, datetime):
                raise ValueError("is outside the years 1 to 9999; give years as numbers")
        elif isinstance(cell, np.generic):
            cell = cell.item()
        if isinstance(cell, date):
            return cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
        if isinstance(cell, bool) or not isinstance(cell, numbers.Real | Decimal):
            raise ValueError("is neither a number nor a date")
        # The float 0.1 must equal the text "0.1".
        return Decimal(repr(cell)) if isinstance(cell, float) and math.isfinite(cell) else cell

    def _text(self, text: str) -> Any:
        if plain := plain_number(text, self._decimal_marks):
            return Decimal(plain)
        if parts := _ERA.fullmatch(text):
            return Decimal(parts[1] or parts[2]) * (-1 if "BC" in text.upper() else 1)
        if parts := _YEAR_FIRST.fullmatch(text):
            return _date(parts[1], parts[2], parts[3], parts["clock"])
        if parts := _YEAR_LAST.fullmatch(text):
            day, month = parts[1], parts[3]
            if len(self._day_first) != 1 and int(day) != int(month):
                raise ValueError("could have the day or the month first; write YYYY-MM-DD")
            if self._day_first == {False}:
                day, month = month, day
            return _date(parts[4], month, day, parts["clock"])
        if parts := _IN_WORDS.fullmatch(text):
            for number, month in enumerate(_MONTHS, 1):
                if month.startswith(parts[2].lower()):
                    return _date(parts[4], str(number), parts[1] or parts[3], parts["clock"])
        raise ValueError("is neither a number nor a date such as 2024-03-31")


def scale(moment: Any) -> str:
    """Moments can be compared only with others on their scale."""
    if not isinstance(moment, datetime):
        return NUMBER
    return "a date" if moment.tzinfo is None else "a date with a time zone"


def _tidy(text: str) -> str:
    return " ".join(text.replace("−", "-").replace("’", "'").split())


def _date(year: str, month: str, day: str | None, clock: str | None) -> datetime:
    clock = (clock or "0:00").upper()
    half = clock[-2:] if clock.endswith(("AM", "PM")) else ""
    hour, _, rest = clock.removesuffix(half).replace("UTC", "Z").replace(" ", "").partition(":")
    hours = int(hour) % 12 + 12 * (half == "PM") if half else int(hour)
    try:
        return datetime.fromisoformat(f"{year}-{month:0>2}-{day or 1:0>2}T{hours:02}:{rest}")
    except ValueError:
        raise ValueError("is not a date and time that exists") from None
