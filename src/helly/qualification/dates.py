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

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '])\d{3}(?:\1\d{3})*(?:(?!\1)([,.])\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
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

    def __init__(self, cells: Iterable[Any]) -> None:
        self._day_first: set[bool] = set()
        self._decimal_marks: set[str] = set()
        for text in (_tidy(cell) for cell in cells if isinstance(cell, str)):
            if found := _YEAR_LAST.fullmatch(text):
                if int(found[1]) > 12 or (found[2] == "." and int(found[3]) <= 12):
                    self._day_first.add(True)
                elif int(found[3]) > 12:
                    self._day_first.add(False)
            elif found := _GROUPED.fullmatch(text):
                if found[2]:
                    self._decimal_marks.add(found[2])
                elif found[1] in ",." and text.count(found[1]) > 1:
                    self._decimal_marks.add("," if found[1] == "." else ".")
            elif _DECIMAL_COMMA.fullmatch(text):
                self._decimal_marks.add(",")
            elif "." in text and _NUMBER.fullmatch(text):
                self._decimal_marks.add(".")

    def read(self, cell: Any) -> Any:
        """A number or a datetime. Raises ValueError, with the cause."""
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
        if found := _GROUPED.fullmatch(text):
            return self._grouped(text, found[1], found[2])
        if _NUMBER.fullmatch(text) or _DECIMAL_COMMA.fullmatch(text):
            return Decimal(text.replace(",", "."))
        if found := _ERA.fullmatch(text):
            return Decimal(found[1] or found[2]) * (-1 if "BC" in text.upper() else 1)
        if found := _YEAR_FIRST.fullmatch(text):
            return _date(found[1], found[2], found[3], found["clock"])
        if found := _YEAR_LAST.fullmatch(text):
            day, month = found[1], found[3]
            if len(self._day_first) != 1 and int(day) != int(month):
                raise ValueError("could have the day or the month first; write YYYY-MM-DD")
            if self._day_first == {False}:
                day, month = month, day
            return _date(found[4], month, day, found["clock"])
        if found := _IN_WORDS.fullmatch(text):
            for number, month in enumerate(_MONTHS, 1):
                if month.startswith(found[2].lower()):
                    return _date(found[4], str(number), found[1] or found[3], found["clock"])
        raise ValueError("is neither a number nor a date such as 2024-03-31")

    def _grouped(self, text: str, separator: str, mark: str | None) -> Decimal:
        """A number such as 1,234.5, or such as 1,234, where the other cells must decide."""
        if mark is None and separator in ",." and text.count(separator) == 1:
            marks = self._decimal_marks or ({"."} if separator == "." else set())
            if len(marks) != 1:
                raise ValueError("could be thousands or a decimal; write 1234 or 1.234")
            if separator in marks:
                return Decimal(text.replace(",", "."))
        return Decimal(text.replace(separator, "").replace(",", "."))


def kind(moment: Any) -> str:
    """Moments can be compared only with others of their kind."""
    if not isinstance(moment, datetime):
        return "a number"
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
