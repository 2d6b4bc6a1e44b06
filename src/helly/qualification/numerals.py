"""Numbers as people write them: with a decimal point or comma, and with thousands grouped."""

from __future__ import annotations

import re
from collections.abc import Set

_UNGROUPED = re.compile(r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,4})?|\d+,\d+)")
# The zero of 0,500 shows a decimal, but that of 0,500.5 is padding.
_GROUPED = re.compile(
    r"[+-]?(?=[1-9]|\d+\D\d+\D)\d{1,3}([,. '])\d{3}(?:\1\d{3})*(?:(?!\1)([,.])\d+)?"
)


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows its writer to use, if it shows any."""
    if "." not in text and "," not in text:
        return None
    if grouped := _GROUPED.fullmatch(text):
        separator, mark = grouped.groups()
        if mark is None and text.count(separator) > 1:
            return {".": ",", ",": "."}.get(separator)
        return mark
    if _UNGROUPED.fullmatch(text):
        return "," if "," in text else "."
    return None


def plain_number(text: str, decimal_marks: Set[str]) -> str | None:
    """A number as ``float`` and ``Decimal`` take it, or None if the text is no number.

    The decimal marks of the other cells decide what 1,234 means. If they do not, this raises
    ``ValueError``, with a cause that follows the cell in a sentence.
    """
    grouped = _GROUPED.fullmatch(text)
    if not grouped:
        return text.replace(",", ".") if _UNGROUPED.fullmatch(text) else None
    separator, mark = grouped.groups()
    as_thousands = text.replace(separator, "").replace(",", ".")
    if mark or separator not in ",." or text.count(separator) > 1:
        return as_thousands
    as_decimal = text.replace(",", ".")
    marks = decimal_marks or {"."} & {separator}
    if len(marks) != 1:
        raise ValueError(f"could be thousands or a decimal; write {as_decimal} or {as_thousands}")
    return as_decimal if separator in marks else as_thousands
