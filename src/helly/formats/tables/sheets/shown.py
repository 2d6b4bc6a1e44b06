"""The text of a workbook's cell that serves as a name: what people see, but never rounded."""

from __future__ import annotations

import datetime
import re
from functools import lru_cache
from typing import Any, NamedTuple

from helly.formats.tables.grid import DIGITS_KEPT, tidy

_DECORATION = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')


class _Format(NamedTuple):
    digits: int  # the least before the decimal point
    decimals: int  # and after it
    has_words: bool
    is_part_of_date: bool


def shown(cell: Any) -> tuple[str, str]:
    """The text of a cell that has a value, and any reason to doubt it as a name."""
    value = cell.value
    if isinstance(value, str):
        # The format escapes a carriage return, and a text that looks like such an escape.
        is_escaped = "_x00" in value
        return tidy(
            value.replace("_x000D_", "\r").replace("_x005F_", "_") if is_escaped else value
        ), ""
    if isinstance(value, bool):
        return str(value).upper(), ""
    format = _format(cell.number_format)
    if isinstance(value, datetime.date | datetime.time):
        doubt = "is held as a date; a spreadsheet makes one of a name such as 1-2"
        return value.isoformat().removesuffix("T00:00:00"), doubt * format.is_part_of_date
    if isinstance(value, datetime.timedelta):
        return str(value), ""
    doubt = ""
    if format.has_words:
        doubt = f"lacks the words that its number format {cell.number_format} shows"
    elif abs(value) >= 10**DIGITS_KEPT:
        doubt = f"is held as a number, of which a spreadsheet keeps {DIGITS_KEPT} digits"
    return _number(value, format), doubt


def _number(value: float, format: _Format) -> str:
    """Zeros that a format adds are part of the name, as in 007 and 1.10. 7.00 is still 7."""
    if abs(value) < 10**DIGITS_KEPT:
        value = float(f"{value:.{DIGITS_KEPT}g}")
    if value == int(value):
        return str(int(value)).zfill(format.digits)
    whole, point, fraction = (text := str(value)).partition(".")
    if "e" in text:
        return text
    return whole.zfill(format.digits) + point + fraction.ljust(format.decimals, "0")


@lru_cache(maxsize=256)
def _format(code: str) -> _Format:
    first = code.partition(";")[0]
    bare = _DECORATION.sub("", first).strip().lower()
    literals = "".join(part for part in _DECORATION.findall(first) if part[0] in '"\\')
    zeros = re.fullmatch(r"[#,]*(0*)(?:\.(0*)#*)?", bare)
    digits, decimals = map(len, zeros.groups("")) if zeros else (0, 0)
    is_part_of_date = ("d" in bare) != ("y" in bare) and "h" not in bare
    return _Format(digits, decimals, any(map(str.isalnum, literals)), is_part_of_date)
