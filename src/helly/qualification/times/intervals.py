"""Cells that hold a whole interval, such as 1914–1918 or 2024-03-31T09:00/PT1H."""

from __future__ import annotations

import re
from typing import Any

from helly.qualification.records import is_missing
from helly.qualification.times.scales import year_unit

_BETWEEN = (
    r"(.+?)(?: ?[–—] ?| - | to | until |--|\.\.)(.*)",
    r"([^/]*[-TPW][^/]*|\d{4}(?:\d{4})?)/([^/]*)",
    r"([^-/]+)-([^-/]*)",
)


def split_interval(cell: Any) -> tuple[Any, Any, str | None] | None:
    """The start, the end and the duration, of which a cell gives two."""
    if hasattr(cell, "left") and hasattr(cell, "right"):  # pandas's Interval
        return cell.left, cell.right, None
    if hasattr(cell, "to_timestamp") and not is_missing(cell):  # and its Period
        return cell, cell + 1, None
    if not isinstance(cell, str) or not re.search(r"\d", cell):
        return None
    parts = next(filter(None, (re.fullmatch(form, cell.strip()) for form in _BETWEEN)), None)
    if parts is None:
        return None
    start, end = parts[1].strip(), parts[2].strip()
    if re.match(r"PT?\d", start):
        return None, end, start
    return (start, None, end) if re.match(r"PT?\d", end) else (*_completed(start, end), None)


def _completed(start: str, end: str) -> tuple[str, str]:
    """Each side with what only the other spells out, as in 27–14 BC and 1914–18."""
    tail = re.fullmatch(r"[\d.,]+ ?(\D+)", end)
    if tail and year_unit(tail[1]) and re.fullmatch(r"[\d.,]+", start):
        return f"{start} {tail[1]}", end
    if re.fullmatch(r"\d{4}", start) and re.fullmatch(r"\d\d", end):
        return start, start[:2] + end
    iso = re.fullmatch(r"(\d{4}-\d\d-\d\d(?:T[\d:]+)?)(Z|[+-][\d:]+)?", start)
    if iso and re.fullmatch(r"\d\d(?:[-T:]\d\d)*", end) and len(end) < len(iso[1]):
        if ":" in end and "T" not in end:
            return start, f"{iso[1][:10]}T{end}{iso[2] or ''}"
        day = end.partition("T")[0]
        return start, iso[1][: 10 - len(day)] + end + (iso[2] or "")
    if iso and iso[2] and re.fullmatch(r"[\d-]+T[\d:.]+", end):
        return start, end + iso[2]  # in ISO 8601, the start's zone holds for the end too
    return start, end
