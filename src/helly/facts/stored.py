"""A cell that a workbook holds as a number, a date or a time, and not as text."""

from __future__ import annotations

import datetime

Value = int | float | datetime.datetime | datetime.date | datetime.time | datetime.timedelta


class Stored(str):
    """The cell's text, which serves as a name, with the exact ``value`` behind it.

    The text follows the cell's format. To calculate, take ``value``, and never parse the text.
    """

    value: Value

    @classmethod
    def of(cls, text: str, value: Value) -> Stored:
        cell = cls(text)
        cell.value = value
        return cell
