"""Which row of a table of facts is its header, and which column has which role."""

from __future__ import annotations

from itertools import pairwise

from helly.errors import InputError
from helly.facts.headers import column_key, fact_roles, is_relation
from helly.facts.time_headers import suggest_dates
from helly.formats.common.inference import looks_like_relation
from helly.formats.common.request import Request
from helly.formats.common.vocabularies import TIMEML
from helly.formats.tables.body import Layout
from helly.formats.tables.grid import Rows
from helly.formats.tables.table import Sample, Table
from helly.runtime.wording import some, term

_ENDS = ("source", "target")


def is_label(cell: str, request: Request) -> bool:
    return cell.upper() in TIMEML or looks_like_relation(cell, request)


def find_header(rows: Rows, request: Request) -> int | None:
    """The first row that names columns, unless facts come before it."""
    for index, row in enumerate(rows):
        cells = [cell for cell in row if cell]
        roles = fact_roles(cells)
        names_relation = "relation" in roles and is_relation(cells[roles["relation"]])
        named_ends = sum(end in roles for end in _ENDS)
        if len(cells) > 2 and is_label(cells[1], request):
            # "later, earlier, url" and "a, b, relation" are headers all the same.
            names_an_end = named_ends == 2 and 1 in (roles["source"], roles["target"])
            if not (names_an_end or (names_relation and len(cells[1]) == 1)):
                return None
        if ("relation" in roles and len(cells) > 2) or names_relation + named_ends >= 2:
            return index
    return None


def is_prose(sample: Sample) -> bool:
    """Whether a row is two names around a relation that may have several words."""
    if sample.header is None:
        return True
    names = sample.rows[sample.header]
    return len(names) == 3 and is_relation(names[1])


def find_layout(table: Table, request: Request) -> Layout:
    """The roles that the header gives, or without one, that the first rows show."""
    rows, header, _ = table.sample
    if header is not None:
        return Layout(_named_columns(table, header, request), header + 1, rows[header])
    start = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), None)
    if start is None:
        cause = "found no facts; expected rows such as 'a before b' or 'a,<,b'"
        raise InputError(cause, line=table.line(0) if rows else None)
    body = rows[start:]
    filled = sorted({at for row in body for at, cell in enumerate(row) if cell})
    if len(filled) > 2:
        _refuse_dated_rows(table, request)

    def labels(column: int) -> list[str]:
        cells = (row[column] for row in body if column < len(row))
        return [cell for cell in cells if is_label(cell, request)]

    opens_with_a_pair = sum(map(bool, body[0])) == 2
    if len(filled) == 2 or (opens_with_a_pair and request.relation and not labels(filled[1])):
        return Layout({"source": filled[0], "target": filled[1]}, start + _heads_numbers(body))
    source, middle, last = filled[:3]
    # Names such as b and d are atoms too, so only a longer label shows that relations come last.
    if not labels(middle) and any(len(cell) > 1 or not cell.isalpha() for cell in labels(last)):
        return Layout({"source": source, "target": middle, "relation": last}, start)
    return Layout({"source": source, "relation": middle, "target": last}, start)


def _refuse_dated_rows(table: Table, request: Request) -> None:
    """Raise at a row such as "name, start, end", unless facts come before it."""
    for index, row in enumerate(table.sample.rows):
        if len(row) > 2:
            if any(is_label(cell, request) for cell in row):
                return
            if suggest_dates(row):
                cause = f"these are dated rows, not facts; {term('helly.qualify()')} relates them"
                raise InputError(cause, line=table.line(index))


def _named_columns(table: Table, header: int, request: Request) -> dict[str, int]:
    names = table.sample.rows[header]
    columns = fact_roles(names)
    keys = list(map(column_key, names))
    for at in columns.values():
        if keys.count(keys[at]) > 1:
            raise InputError(f"two columns are named {names[at]!r}", line=table.line(header))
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
            line=table.line(header),
        )
    columns |= zip(missing, free, strict=False)
    if "relation" not in columns and request.relation is None:
        body = table.sample.rows[header + 1 :]
        for at in free:
            if 2 * sum(at < len(row) and is_label(row[at], request) for row in body) > len(body):
                return columns | {"relation": at}
    return columns


def _likely_ends(keys: list[str], free: list[int], relation: int) -> list[int]:
    """Two columns with names such as event1 and event2, or else the two around the relation."""
    numbered = [
        [first, second]
        for first, second in pairwise(free)
        if keys[first][:-1] == keys[second][:-1]
        and keys[first][-1:] + keys[second][-1:] in ("12", "ab")
    ]
    if len(numbered) == 1:
        return numbered[0]
    around = [relation - 1, relation + 1]
    return around if not numbered and set(around) <= set(free) else free


def _heads_numbers(rows: Rows) -> bool:
    """Whether the first row is words above columns of numbers: a header, whatever it says."""
    first, *rest = rows
    cells = [cell for row in rest for cell in row if cell]
    numbered = len(rest) > 1 and 4 * sum(cell[-1].isdigit() for cell in cells) > 3 * len(cells)
    return numbered and not any(cell[-1:].isdigit() or cell in cells for cell in first)
