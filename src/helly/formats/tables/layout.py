"""Which row of a table of facts is its header, and which column has which role."""

from __future__ import annotations

import re
from itertools import pairwise, starmap

from helly.errors import InputError
from helly.facts.headers import (
    age_in,
    column_key,
    fact_roles,
    holds_no_names,
    is_relation,
    may_name_an_end,
    numbered_stem,
)
from helly.formats.common.inference import looks_like_relation
from helly.formats.common.request import Request
from helly.formats.common.schemes import is_scheme_label
from helly.formats.tables import contexts
from helly.formats.tables.body import Layout
from helly.formats.tables.grid import Rows
from helly.formats.tables.table import Sample, Table
from helly.runtime.wording import some, term

_ENDS = ("source", "target")


def is_label(cell: str, request: Request) -> bool:
    return is_scheme_label(cell) or looks_like_relation(cell, request)


def find_header(rows: Rows, request: Request) -> int | None:
    """The first row that names columns, unless facts come before it."""
    for index, row in enumerate(rows):
        if len(row) < 2:
            continue
        if contexts.is_header(rows, index, request):
            return index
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
        if not index and len(cells) > 2 and _numbers_two_ends(rows, request):
            return index
    return None


def _numbers_two_ends(rows: Rows, request: Request) -> bool:
    """Whether the first row is like "id, event1, event2", above rows with no such names."""
    stems = filter(None, starmap(numbered_stem, pairwise(rows[0])))
    stem = next(filter(may_name_an_end, stems), None)
    if stem is None or len(rows) < 2 or any(is_label(cell, request) for cell in rows[0]):
        return False
    return not any(column_key(cell).startswith(stem) for row in rows[1:] for cell in row)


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
        columns = contexts.sheet_columns(rows[header], request, rows[header + 1 :])
        return Layout(columns or _named_columns(table, header, request), header + 1, rows[header])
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
        return _under_any_header({"source": filled[0], "target": filled[1]}, start, body)
    source, middle, last = filled[:3]
    # Names such as b and d are atoms too, so only a longer label shows that relations come last.
    if not labels(middle) and any(len(cell) > 1 or not cell.isalpha() for cell in labels(last)):
        columns = {"source": source, "target": middle, "relation": last}
    else:
        columns = {"source": source, "relation": middle, "target": last}
    first = body[0][columns["relation"] :][:1]
    is_fact = first and len(first[0]) > 1 and is_label(first[0], request)
    if is_fact or not labels(columns["relation"]):
        return Layout(columns, start)
    return _under_any_header(columns, start, body)


def _refuse_dated_rows(table: Table, request: Request) -> None:
    """Raise at a row such as "name, start, end", unless facts come before it."""
    for index, row in enumerate(table.sample.rows):
        if len(row) > 2:
            if any(is_label(cell, request) for cell in row):
                return
            from helly.facts.time_headers import suggest_dates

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
    if len(free) + 1 == len(missing) and columns.get("tag") == 0 and "source" in missing:
        free.insert(0, columns.pop("tag"))  # as in "id, relation, target"
        if columns.get("relation", 1) != 1:
            table.note(f"the column {names[0]!r} was read as the source", table.line(header))
    if len(free) > len(missing) == 2:
        free = _likely_ends(keys, free, columns.get("relation", -1))
    if missing and (len(free) != len(missing) or any(holds_no_names(names[at]) for at in free)):
        raise InputError(
            f"cannot tell which of the columns {some(filter(None, names), 8)} is the "
            f"{missing[0]}; name them source, relation and target",
            line=table.line(header),
        )
    columns |= zip(missing, free, strict=False)
    if missing == ["target"] and free[0] < min(
        columns["source"], columns.get("relation", len(names))
    ):
        table.note(f"the column {names[free[0]]!r} was read as the target", table.line(header))
    if "relation" not in columns and request.relation is None:
        body = table.sample.rows[header + 1 :]
        for at in (at for at, name in enumerate(names) if name and at not in columns.values()):
            if 2 * sum(at < len(row) and is_label(row[at], request) for row in body) > len(body):
                return columns | {"relation": at}
    return columns


def _likely_ends(keys: list[str], free: list[int], relation: int) -> list[int]:
    """Two columns with names such as event1 and event2, or else the two around the relation."""
    numbered = [
        [first, second]
        for first, second in pairwise(free)
        if numbered_stem(keys[first], keys[second]) is not None
    ]
    if len(numbered) == 1:
        return numbered[0]
    around = [relation - 1, relation + 1]
    return around if not numbered and set(around) <= set(free) else free


def _under_ages(columns: dict[str, int], start: int, row: list[str]) -> Layout | None:
    """The layout of pairs under a header such as "older unit, younger unit"."""
    names = [age_in(cell) or "" for cell in row]
    roles = fact_roles(names)
    return Layout(roles, start + 1, names) if roles.keys() == columns.keys() else None


def _under_any_header(columns: dict[str, int], start: int, rows: Rows) -> Layout:
    """The layout of rows whose first may be a header of names that give no roles.

    It is surely one if it numbers a word such as "context" above bare numbers. If it is likely
    one, it is passed over with a note.
    """
    first, *rest = ([*row, *[""] * max(columns.values())] for row in rows)
    source, target = (first[columns[end]] for end in _ENDS)
    names = [row[columns[end]] for row in rest for end in _ENDS if row[columns[end]]]
    if not (names and source and target) or source in names or target in names:
        return Layout(columns, start)
    if "relation" not in columns and (turned := _under_ages(columns, start, rows[0])):
        return turned
    stem = numbered_stem(source, target)
    if stem and not any(column_key(name).startswith(stem) for name in names):
        are_digits = all(map(str.isdigit, names))
        if may_name_an_end(stem) and are_digits:
            return Layout(columns, start + 1, rows[0])
        is_usual = len(names) > 1 and (numbered_stem(*names[:2]) or "").isalpha()  # pit1, pit2
        is_header = are_digits or (may_name_an_end(stem) and not is_usual)
    elif "relation" in columns:
        keys = "".join(map(column_key, first))
        is_series = re.fullmatch(r"abc|spo|(\D*)0\1[1]\1[2]|(\D*)1\2[2]\2[3]", keys)
        # Among names of one letter, "a,b,c" is a fact.
        is_header = bool(is_series) and (keys[0].isdigit() or max(map(len, [source, *names])) > 1)
        are_words = min(map(len, filter(None, first))) > 1
        is_header |= are_words and may_name_an_end(source) and may_name_an_end(target)
    else:
        are_words = not (source[-1].isdigit() or target[-1].isdigit())
        is_plain = len(rest) > 1 or all(map(str.isdigit, names))
        are_numbers = 4 * sum(name[-1].isdigit() for name in names) > 3 * len(names)
        is_header = are_words and are_numbers and is_plain
    return Layout(columns, start + is_header)
