"""Which row of a table is its header, and which column plays which part."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from helly.errors import InputError
from helly.formats.common.labels import looks_like_relation
from helly.formats.common.request import Request
from helly.formats.common.vocabularies import TIMEML
from helly.formats.tables.delimited import Rows
from helly.runtime.wording import some

# The names of columns, without case, spaces and punctuation. An earlier name wins over a later.
_NAMES = {
    "source": "source sourceid src from subject first left head arg1 younger later above upper",
    "relation": "relation relations rel relationship relationtype reltype predicate constraint "
    "label type",
    "target": "target targetid tgt dst destination to object second right tail arg2 older earlier "
    "below lower",
    "weight": "weight confidence probability score",
    "certain": "certain",
    "tag": "tag lid linkid id",
    "document": "document doc docid documentid",
}
_ROLES = {
    name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())
}
_ENDS = ("source", "target")
LATER_FIRST = frozenset(["younger", "later", "above", "upper"])
ASK_FOR_HEADER = "add a header that names the columns source, relation and target"


class Layout(NamedTuple):
    columns: dict[str, int]  # by role; a table of bare pairs has no relation
    start: int  # the first row of facts
    header: list[str] | None = None


def column_key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def is_label(cell: str, request: Request) -> bool:
    return cell.upper() in TIMEML or looks_like_relation(cell, request)


def find_header(rows: Rows, request: Request) -> int | None:
    """The first row that names columns, unless facts come before it."""
    for index, row in enumerate(rows):
        cells = [cell for cell in row if cell]
        roles = _roles(cells)
        sure = "relation" in roles and column_key(cells[roles["relation"]]).startswith("rel")
        named_ends = sum(end in roles for end in _ENDS)
        if len(cells) > 2 and is_label(cells[1], request):
            # "later, earlier, url" and "a, b, relation" are headers all the same.
            names_an_end = named_ends == 2 and 1 in (roles["source"], roles["target"])
            if not (names_an_end or (sure and len(cells[1]) == 1)):
                return None
        if ("relation" in roles and len(cells) > 2) or sure + named_ends >= 2:
            return index
    return None


def sense(rows: Rows, separator: str, request: Request) -> int:
    """How many rows read as a header or a fact, when split at this separator."""
    header = find_header(rows, request)
    if header is not None:
        named = len(_roles(rows[header]))
        fitting = sum(1 < len(row) <= len(rows[header]) for row in rows[header:])
        # A title such as "Order from top to bottom" names columns only between spaces.
        return 0 if separator == " " and 2 * named <= len(rows[header]) else fitting + named
    total = 0
    for row in rows:
        cells = [cell for cell in row if cell]
        if separator == " " and any(cell[-1] in ",;" for cell in cells[:1]):
            continue
        middle = " ".join(cells[1:-1]) if separator == " " else "".join(cells[1:2])
        total += len(cells) > 2 and is_label(middle, request)
    return total


def find_layout(rows: Rows, request: Request) -> Layout:
    """The layout that the first rows show. An error's line is the number of a row, from 1."""
    header = find_header(rows, request)
    if header is not None:
        return Layout(_named_columns(rows, header, request), header + 1, rows[header])
    if dated := _dated_header(rows, request):
        raise InputError("these are dated rows, not facts; helly qualify relates them", line=dated)
    start = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), None)
    if start is None:
        raise InputError("found no facts; expected rows such as 'a before b' or 'a,<,b'", line=1)
    body = rows[start:]
    filled = sorted({at for row in body for at, cell in enumerate(row) if cell})

    def labels(column: int) -> list[str]:
        cells = (row[column] for row in body if column < len(row))
        return [cell for cell in cells if is_label(cell, request)]

    first = [at for at, cell in enumerate(body[0]) if cell]
    if len(filled) == 2 or (len(first) == 2 and request.relation and not labels(filled[1])):
        return _pairs(rows, start, filled[0], filled[1])
    source, middle, last = filled[:3]
    at_end = labels(last)
    # Names such as b and d are atoms too, so only a longer label shows that relations come last.
    if not labels(middle) and any(len(cell) > 1 or not cell.isalpha() for cell in at_end):
        return Layout({"source": source, "target": middle, "relation": last}, start)
    return Layout({"source": source, "relation": middle, "target": last}, start)


def _dated_header(rows: Rows, request: Request) -> int | None:
    """The number of a row such as "name, start, end", unless facts come before it."""
    for number, row in enumerate(rows, 1):
        if len(row) > 2:
            if any(is_label(cell, request) for cell in row):
                return None
            if sum(column_key(cell).startswith(("start", "begin", "end")) for cell in row) == 2:
                return number
    return None


def _roles(row: list[str]) -> dict[str, int]:
    found = sorted(
        (_ROLES[key], at) for at, key in enumerate(map(column_key, row)) if key in _ROLES
    )
    return {role: at for (role, _), at in reversed(found)}


def _named_columns(rows: Rows, header: int, request: Request) -> dict[str, int]:
    names = rows[header]
    columns = _roles(names)
    keys = list(map(column_key, names))
    for at in columns.values():
        if keys.count(keys[at]) > 1:
            raise InputError(f"two columns are named {names[at]!r}", line=header + 1)
    free = [at for at, name in enumerate(names) if name and at not in columns.values()]
    missing = [end for end in _ENDS if end not in columns]
    if len(free) + 1 == len(missing) and columns.get("tag") == 0:
        free.insert(0, columns.pop("tag"))  # as in "id, relation, target"
    if len(free) > len(missing) == 2:
        free = _likely_ends(keys, free, columns["relation"])
    if missing and len(free) != len(missing):
        raise InputError(
            f"cannot tell which of the columns {some(filter(None, names), 8)} is the "
            f"{missing[0]}; name them source, relation and target",
            line=header + 1,
        )
    columns |= zip(missing, free, strict=False)
    if "relation" not in columns and request.relation is None:
        body = rows[header + 1 :]
        for at in free:
            if 2 * sum(at < len(row) and is_label(row[at], request) for row in body) > len(body):
                return columns | {"relation": at}
    return columns


def _likely_ends(keys: list[str], free: list[int], relation: int) -> list[int]:
    """Two columns with names such as event1 and event2, or else the two around the relation."""
    twins = [
        [first, second]
        for first, second in pairwise(free)
        if keys[first][:-1] == keys[second][:-1]
        and keys[first][-1:] + keys[second][-1:] in ("12", "ab")
    ]
    if len(twins) == 1:
        return twins[0]
    around = [relation - 1, relation + 1]
    return around if not twins and set(around) <= set(free) else free


def _pairs(rows: Rows, start: int, source: int, target: int) -> Layout:
    columns = {"source": source, "target": target}
    first, rest = rows[start], rows[start + 1 :]
    cells = [cell for row in rest for cell in row if cell]
    # Words above columns of numbers are a header, whatever they say.
    numbered = len(rest) > 1 and 4 * sum(cell[-1].isdigit() for cell in cells) > 3 * len(cells)
    if numbered and not any(cell[-1:].isdigit() or cell in cells for cell in first):
        return Layout(columns, start + 1)
    return Layout(columns, start)
